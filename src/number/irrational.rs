//! The irrational factors that an exact number may hold: powers of π, square roots and i = √−1.

use dashu_base::{SquareRoot, UnsignedAbs};
use dashu_int::{IBig, UBig};

use super::RealBall;

/// π^pi · ∏ √root. Distinct units are linearly independent over the rationals.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Unit {
    pub pi: i64,
    /// Ascending and distinct: −1, primes, and large non-squares that trial division left whole.
    pub roots: Vec<IBig>,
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

    /// The product of the positive radicands: the unit is π^pi · √radicand, perhaps times i.
    pub fn radicand(&self) -> UBig {
        self.roots.iter().map(UnsignedAbs::unsigned_abs).product()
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

    /// √square = integer · unit, for a positive square.
    pub fn split_square_root(mut square: UBig) -> (UBig, Self) {
        const LARGEST_TRIAL_DIVISOR: u32 = 1 << 16;
        let (mut integer, mut unit) = (UBig::ONE, Self::default());
        for divisor in 2..LARGEST_TRIAL_DIVISOR {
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
        let root = square.sqrt();
        if root.sqr() == square {
            integer *= root;
        } else {
            unit.roots.push(square.into());
        }
        (integer, unit)
    }

    /// The modulus, within 2^−bits relatively.
    pub fn modulus(&self, bits: usize) -> RealBall {
        // A power multiplies the relative error of its base.
        let working = bits + 72;
        let radicand = RealBall::from_ratio(&self.radicand().into(), &UBig::ONE, working);
        let root = radicand.sqrt().expect("the radicand is positive");
        if self.pi == 0 {
            return root;
        }
        let raised = RealBall::pi(working).pow(self.pi.unsigned_abs());
        root * if self.pi > 0 { raised } else { raised.inverse().expect("π is not zero") }
    }
}
