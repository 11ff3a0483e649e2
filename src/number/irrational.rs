//! The irrational factors that an exact number may hold: powers of π, square roots and i = √−1.
//!
//! Square roots of integers are linearly independent over the rationals unless the product of two
//! radicands is a square (Besicovitch). That takes gcds to tell, and no factoring.

use std::collections::BTreeMap;

use dashu_base::{BitTest, Gcd, SquareRootRem, UnsignedAbs};
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use super::ball::RealBall;

/// Primes of up to this many bits are found by trial division.
const SMALL_BITS: usize = 16;

/// π^pi · ∏ √root.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Unit {
    pub pi: i64,
    /// Ascending: −1, small primes, and large non-squares that have no small factor. In a number
    /// there is at most one large root. Those of different units may share factors, so treat roots
    /// as independent symbols only after [`Number::independent_parts`](super::Number::independent_parts).
    pub roots: Vec<IBig>,
}

fn is_large(root: &IBig) -> bool {
    root.bit_len() > SMALL_BITS
}

fn exact_root(square: &UBig) -> Option<UBig> {
    let (root, rest) = square.sqrt_rem();
    rest.is_zero().then_some(root)
}

impl Unit {
    pub fn root(radicand: IBig) -> Self {
        Self { pi: 0, roots: vec![radicand] }
    }

    pub fn is_one(&self) -> bool {
        self.pi == 0 && self.roots.is_empty()
    }

    pub fn is_imaginary(&self) -> bool {
        self.roots.first() == Some(&IBig::NEG_ONE)
    }

    /// Whether this is 1 or i.
    pub fn is_complex_rational(&self) -> bool {
        self.pi == 0 && self.roots.len() == usize::from(self.is_imaginary())
    }

    /// The product of the positive radicands: the unit is π^pi · √radicand, perhaps times i.
    pub fn radicand(&self) -> UBig {
        self.roots.iter().map(UnsignedAbs::unsigned_abs).product()
    }

    /// The bits that the modulus adds to a number's length.
    pub fn bits(&self) -> f64 {
        let roots = self.roots.iter().map(|root| root.bit_len() as f64 / 2.0).sum::<f64>();
        roots + self.pi.unsigned_abs() as f64 * std::f64::consts::PI.log2()
    }

    /// −1 and the small primes, and then the large roots.
    pub fn small_and_large(&self) -> (&[IBig], &[IBig]) {
        self.roots.split_at(self.roots.partition_point(|root| !is_large(root)))
    }

    pub fn has_large_root(&self) -> bool {
        self.roots.last().is_some_and(is_large)
    }

    /// self · other = integer · unit.
    pub fn times(&self, other: &Self) -> (IBig, Self) {
        let mut roots = self.roots.clone();
        let mut integer = IBig::ONE;
        for root in &other.roots {
            match roots.binary_search(root) {
                Ok(at) => integer *= roots.remove(at),
                Err(at) => roots.insert(at, root.clone()),
            }
        }
        (integer, Self { pi: self.pi + other.pi, roots })
    }

    /// Joins the large roots into one, and gives the integer that comes out: √(ga)·√(gb) = g·√(ab).
    fn join_large_roots(&mut self) -> UBig {
        let (mut integer, mut joined) = (UBig::ONE, UBig::ONE);
        for root in self.roots.split_off(self.small_and_large().0.len()) {
            let root = root.unsigned_abs();
            let common = (&joined).gcd(&root);
            joined = joined / &common * (root / &common);
            integer *= common;
        }
        match exact_root(&joined) {
            Some(root) => integer *= root,
            None => self.roots.push(joined.into()),
        }
        integer
    }

    /// √square = integer · unit, for a positive square.
    pub fn split_square_root(mut square: UBig) -> (UBig, Self) {
        let (mut integer, mut unit) = (UBig::ONE, Self::default());
        for divisor in 2..1u32 << SMALL_BITS {
            if square < UBig::from(divisor * divisor) {
                break;
            }
            if &square % divisor == 0 {
                let count = square.remove(&UBig::from(divisor)).unwrap_or(0);
                integer *= UBig::from(divisor).pow(count / 2);
                if count % 2 == 1 {
                    unit.roots.push(divisor.into());
                }
            }
        }
        match exact_root(&square) {
            Some(root) => integer *= root,
            None => unit.roots.push(square.into()),
        }
        (integer, unit)
    }

    /// The modulus, given π, at the precision of that.
    pub fn modulus(&self, pi: &RealBall) -> RealBall {
        let radicand = RealBall::from_ratio(&self.radicand().into(), &UBig::ONE, pi.bits());
        let root = radicand.sqrt().expect("the radicand is positive");
        let raised = pi.pow(self.pi.unsigned_abs());
        root * if self.pi >= 0 { raised } else { raised.inverse().expect("π is not zero") }
    }
}

/// The same sum as nonzero multiples of ascending units that are linearly independent.
pub(super) fn collect(parts: impl IntoIterator<Item = (Unit, RBig)>) -> Vec<(Unit, RBig)> {
    let mut sums = BTreeMap::<Unit, RBig>::new();
    for (mut unit, mut factor) in parts {
        if unit.small_and_large().1.len() > 1 {
            factor = factor * unit.join_large_roots();
        }
        *sums.entry(unit).or_default() += factor;
    }
    let mut parts: Vec<_> = sums.into_iter().collect();
    // Two radicands that differ by a square are above p²q for large primes, or else equal.
    if parts.iter().any(|(unit, _)| unit.roots.last().is_some_and(|root| root.bit_len() > 3 * SMALL_BITS)) {
        parts = merge_proportional(parts);
    }
    parts.retain(|(_, factor)| !factor.is_zero());
    parts
}

/// Adds up the parts whose large radicands are g·a² and g·b², as multiples of √g.
fn merge_proportional(parts: Vec<(Unit, RBig)>) -> Vec<(Unit, RBig)> {
    // Such radicands are squares modulo the same small primes, so few pairs need a gcd.
    let characters = |root: &UBig| {
        [3u32, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43, 47].map(|prime| {
            let residue = root % prime;
            (1..=prime / 2).any(|x| x * x % prime == residue)
        })
    };
    let (mut merged, mut classes) = (Vec::new(), BTreeMap::<_, Vec<(UBig, RBig)>>::new());
    for (mut unit, factor) in parts {
        let Some(root) = unit.roots.pop_if(|root| is_large(root)).map(UnsignedAbs::unsigned_abs) else {
            merged.push((unit, factor));
            continue;
        };
        let class = classes.entry((unit, characters(&root))).or_default();
        let absorbed = class.iter_mut().find_map(|(known, sum)| {
            let common = (&*known).gcd(&root);
            let (a, b) = (exact_root(&(&*known / &common))?, exact_root(&(&root / &common))?);
            (*known, *sum) = (common, &*sum * a + &factor * b);
            Some(())
        });
        class.extend(absorbed.is_none().then_some((root, factor)));
    }
    for ((small, _), class) in classes {
        merged.extend(class.into_iter().map(|(root, sum)| (small.times(&Unit::root(root.into())).1, sum)));
    }
    merged.sort_by(|a, b| a.0.cmp(&b.0));
    merged
}

/// Pairwise coprime integers, of whose powers each of some large radicands is a product.
///
/// Those that are not squares have independent roots: any choice of their signs is an automorphism.
pub(super) struct CoprimeBasis(Vec<UBig>);

impl CoprimeBasis {
    pub fn of<'a>(units: impl Iterator<Item = &'a Unit>) -> Self {
        let distinct: std::collections::BTreeSet<_> =
            units.flat_map(|unit| unit.small_and_large().1).collect();
        let mut waiting: Vec<UBig> = distinct.into_iter().map(UnsignedAbs::unsigned_abs).collect();
        let mut basis = Vec::<UBig>::new();
        // Invariant: the basis is coprime, and each radicand is a product of it and of what waits.
        // Splitting ga and gb into g, a and b lowers the product of them all, so this ends.
        while let Some(next) = waiting.pop() {
            let shared =
                basis.iter().map(|known| known.gcd(&next)).enumerate().find(|common| !common.1.is_one());
            match shared {
                None => basis.push(next),
                Some((at, common)) => {
                    let pieces = [basis.swap_remove(at) / &common, next / &common, common];
                    waiting.extend(pieces.into_iter().filter(|piece| !piece.is_one()));
                }
            }
        }
        basis.sort_unstable();
        Self(basis)
    }

    /// The same multiple of one of those units, with large roots from the basis alone.
    pub fn rewrite(&self, (unit, factor): &(Unit, RBig)) -> (Unit, RBig) {
        let (small, large) = unit.small_and_large();
        let (mut roots, mut integer) = (small.to_vec(), UBig::ONE);
        let mut rest: UBig = large.iter().map(UnsignedAbs::unsigned_abs).product();
        for element in &self.0 {
            let count = rest.remove(element).unwrap_or(0);
            integer *= element.pow(count / 2);
            match (count % 2 == 1).then(|| exact_root(element)) {
                Some(Some(root)) => integer *= root,
                Some(None) => roots.push(element.clone().into()),
                None => {}
            }
        }
        (Unit { pi: unit.pi, roots }, factor * integer)
    }
}
