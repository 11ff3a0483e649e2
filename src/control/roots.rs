//! Roots of an exact polynomial, with error bounds and a proved verdict on stability.

use std::cmp::Ordering;

use dashu_ratio::RBig;

use super::isolate::{ACCURATE_BITS, Disc, check_degree, isolate};
use super::remarks::Remarks;
pub use super::root::{Root, Side};
use super::sweep::exactly;
use crate::det::Work;
use crate::error::Result;
use crate::names::named_variants;
use crate::number::Wide;
use crate::poly::{Monomial, Polynomial};
use crate::spectrum::Located;

/// The nanoseconds to round a root to its digits.
const ROUNDING_COST: f64 = 5000.0;

/// Where the roots of a stable system lie.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Time {
    /// In the open left half-plane.
    #[default]
    Continuous,
    /// Inside the unit circle.
    Discrete,
}

named_variants!(Time, "kind of time": Continuous => "continuous", Discrete => "discrete");

/// The roots of an equation, or the poles or zeros of a system, and the verdict on stability.
#[derive(Clone, Debug)]
pub struct Roots {
    roots: Vec<Root>,
    time: Time,
    pub(super) remarks: Remarks,
    /// Where these are the roots of a transfer function's determinant, its poles.
    pub(super) poles: Option<Box<Roots>>,
    in_floating_point: usize,
    reason: Option<String>,
    right_of: Option<f64>,
    /// Roots that are known, but not right of that line.
    unlisted: Vec<Root>,
}

impl Roots {
    /// The roots of a nonzero polynomial in this variable alone.
    pub(super) fn of(polynomial: &Polynomial, variable: &str, time: Time) -> Result<Self> {
        Self::near(polynomial, variable, time, &[])
    }

    /// As [`Self::of`], and sooner if these are the roots of a nearby polynomial.
    pub(super) fn near(polynomial: &Polynomial, variable: &str, time: Time, nearby: &[Root]) -> Result<Self> {
        let nonzero = nearby.iter().filter(|root| !(root.re.is_zero() && root.im.is_zero()));
        let guesses: Vec<_> = nonzero.map(|root| (root.real(), root.imaginary())).collect();
        check_degree(polynomial.degree(variable).into(), "the determinant")?;
        let nonzero = polynomial.without_monomial(&polynomial.common_monomial());
        let zeros = (polynomial.degree(variable) - nonzero.degree(variable)) as usize;
        let origin = if time == Time::Discrete { Side::Stable } else { Side::Boundary };
        let mut roots = vec![Root::new(&Disc::default(), zeros, origin); zeros];
        for (factor, multiplicity) in nonzero.square_free_factors(variable)? {
            // A root on the boundary is its own mirror image, so it is a root of this gcd.
            let symmetric = factor.gcd(&time.mirror(&factor, variable))?;
            for (part, is_symmetric) in [(factor.quotient(&symmetric)?, false), (symmetric, true)] {
                for root in simple_roots(&part, &guesses, is_symmetric, time, multiplicity)? {
                    roots.extend(std::iter::repeat_n(root, multiplicity));
                }
            }
        }
        Ok(Self::listing(roots, time))
    }

    pub(super) fn listing(roots: Vec<Root>, time: Time) -> Self {
        let (remarks, reason, right_of, unlisted) = (Remarks::default(), None, None, Vec::new());
        Self { roots, time, remarks, poles: None, in_floating_point: 0, reason, right_of, unlisted }.sorted()
    }

    /// Lists only the roots whose printed real part is above a finite line. The others still count for the verdict.
    pub(super) fn cut_at(mut self, line: f64) -> Self {
        let least = exactly(line);
        self.unlisted.extend(self.roots.extract_if(.., |root| root.re <= least));
        Self { right_of: Some(line), ..self }
    }

    /// Where the list is not of all roots: it holds every one whose real part is above this.
    pub fn right_of(&self) -> Option<f64> {
        self.right_of
    }

    /// The listed roots, and any others that the verdict rests on.
    pub(crate) fn judged(&self) -> impl Iterator<Item = &Root> {
        self.roots.iter().chain(&self.unlisted)
    }

    fn sorted(mut self) -> Self {
        let key = |root: &Root| match self.time {
            Time::Continuous => (RBig::ZERO, root.re.clone(), root.im.clone()),
            Time::Discrete => (root.re.sqr() + root.im.sqr(), root.re.clone(), root.im.clone()),
        };
        self.roots.sort_by_cached_key(|root| std::cmp::Reverse(key(root)));
        self
    }

    /// With further roots, which are none of these, that floating point has proved.
    pub(super) fn and(mut self, located: Vec<Located>) -> Self {
        let round = |Located { centre, radius, side, multiplicity }| {
            let side = match side {
                Ordering::Less => Side::Stable,
                Ordering::Equal => Side::Boundary,
                Ordering::Greater => Side::Unstable,
            };
            std::iter::repeat_n(Root::new(&Disc::new(centre, radius, 128), multiplicity, side), multiplicity)
        };
        let before = self.roots.len();
        self.roots.extend(Work::map(located, ROUNDING_COST, round).into_iter().flatten());
        self.in_floating_point += self.roots.len() - before;
        self.sorted()
    }

    /// With the reason for the route that found them.
    pub(super) fn because(self, reason: String) -> Self {
        Self { reason: Some(reason), ..self }
    }

    /// How many of the roots were proved in floating point, straight from the matrix. The others come
    /// from an exact determinant. The promises are the same for both.
    pub fn in_floating_point(&self) -> usize {
        self.in_floating_point
    }

    /// Why floating point or exact arithmetic found the roots, in a sentence.
    pub fn reason(&self) -> &str {
        self.reason.as_deref().unwrap_or("exact arithmetic was named, is needed, or is quick here")
    }

    /// With these remarks before its own.
    pub(super) fn with(self, remarks: Remarks) -> Self {
        Self { remarks: remarks.and(&self.remarks), ..self }
    }

    /// Whether these are roots, poles or zeros, with any notes on how the model was read.
    pub fn remarks(&self) -> &Remarks {
        &self.remarks
    }

    /// The poles, where these are the roots of a transfer function's determinant.
    pub fn poles(&self) -> Option<&Self> {
        self.poles.as_deref()
    }

    /// The roots, least stable first. A repeated root is listed once for each time it occurs.
    pub fn as_slice(&self) -> &[Root] {
        &self.roots
    }

    /// Whether every root lies strictly on the stable side, or `None` where that cannot be told.
    /// A transfer function is judged by its [`poles`](Self::poles).
    pub fn is_stable(&self) -> Option<bool> {
        if let Some(poles) = self.poles() {
            return poles.is_stable();
        }
        let any = |side| self.judged().any(|root| root.side() == side);
        if any(Side::Unstable) || any(Side::Boundary) {
            Some(false)
        } else {
            (!any(Side::Unknown)).then_some(true)
        }
    }

    /// The kind of time that the verdict is for.
    pub fn time(&self) -> Time {
        self.time
    }
}

impl<'a> IntoIterator for &'a Roots {
    type Item = &'a Root;
    type IntoIter = std::slice::Iter<'a, Root>;
    fn into_iter(self) -> Self::IntoIter {
        self.roots.iter()
    }
}

impl Time {
    /// Where stable roots lie, as in "every pole is …".
    pub(crate) fn stable_side(self) -> &'static str {
        match self {
            Self::Continuous => "in the open left half-plane",
            Self::Discrete => "inside the unit circle",
        }
    }

    /// The polynomial whose roots are the mirror images in the boundary: −s̄, or 1/z̄.
    fn mirror(self, polynomial: &Polynomial, variable: &str) -> Polynomial {
        let Some(index) = polynomial.table().index_of(variable) else { return polynomial.clone() };
        let degree = polynomial.degree(variable);
        let terms =
            polynomial.sparse_terms().iter().map(|(monomial, number)| match (self, monomial.power(index)) {
                (Self::Continuous, power) if power % 2 == 1 => (monomial.clone(), -number.conjugate()),
                (Self::Continuous, _) => (monomial.clone(), number.conjugate()),
                (Self::Discrete, power) => (Monomial::new([(index, degree - power)]), number.conjugate()),
            });
        Polynomial::from_terms(polynomial.table().clone(), terms.collect())
    }

    /// How far the centre lies past the boundary.
    fn excess(self, disc: &Disc) -> Wide {
        match self {
            Self::Continuous => disc.centre.to_wide().0,
            Self::Discrete => disc.centre.beyond_unit_circle(),
        }
    }
}

pub(super) fn is_real(polynomial: &Polynomial) -> bool {
    polynomial.sparse_terms().iter().all(|term| term.1.is_real())
}

/// The roots of a square-free polynomial. Unless it is `symmetric`, none is on the boundary.
fn simple_roots(
    polynomial: &Polynomial,
    guesses: &[(Wide, Wide)],
    symmetric: bool,
    time: Time,
    multiplicity: usize,
) -> Result<Vec<Root>> {
    let real = is_real(polynomial);
    // A distance from a mirror is wanted to all its digits, unless it is proved zero.
    let known = |disc: &Disc, distance: Wide, mirrored: bool| {
        disc.radius.shifted(ACCURATE_BITS) <= distance.abs() || mirrored && disc.touches(distance)
    };
    let small_enough = |disc: &Disc| {
        known(disc, time.excess(disc), symmetric) && (!real || known(disc, disc.centre.to_wide().1, true))
    };
    let mut roots = Vec::new();
    for disc in isolate(polynomial, guesses, small_enough)? {
        let (excess, im) = (time.excess(&disc), disc.centre.to_wide().1);
        let side = match disc.touches(excess) {
            true if symmetric => Side::Boundary,
            true => Side::Unknown,
            false if excess < Wide::ZERO => Side::Stable,
            false => Side::Unstable,
        };
        let root = Root::new(&disc, multiplicity, side);
        if !real || disc.touches(im) {
            roots.push(root);
        } else if im > Wide::ZERO {
            roots.extend([root.conjugate(), root]);
        }
    }
    Ok(roots)
}
