//! The arithmetic that every basis formula is written in: exact rationals, balls or floats.

use dashu_ratio::RBig;

use crate::number::{Number, Wide};

/// A field that typed numbers can enter, exactly or with a record of what they lose.
pub(super) trait Rigorous: Field {
    /// A typed number at a working precision, or `None` where this field does not hold it.
    fn from_number(number: &Number, bits: usize) -> Option<Self>;
    /// exp(2πik/order) for k below `count`, or `None` where this field does not hold them.
    fn roots_of_unity(order: usize, count: usize, bits: usize) -> Option<Vec<Self>>;
    fn imaginary_part(&self) -> Self;
}

/// The four operations.
pub(super) trait Field: Clone + Send + Sync {
    /// An exact small integer.
    fn integer(value: i64) -> Self;
    fn plus(&self, other: &Self) -> Self;
    fn negated(&self) -> Self;
    fn times(&self, other: &Self) -> Self;
    /// `None` where the value cannot be told from zero.
    fn inverse(&self) -> Option<Self>;
    /// The modulus, to about 15 digits.
    fn size(&self) -> Wide;
    /// Whether this is known to be exactly zero.
    fn vanishes(&self) -> bool;

    fn minus(&self, other: &Self) -> Self {
        self.plus(&other.negated())
    }
}

/// Σ aᵢ bᵢ.
pub(super) fn dot<'a, F: Field + 'a>(a: impl IntoIterator<Item = &'a F>, b: &[F]) -> F {
    a.into_iter()
        .zip(b)
        .filter(|(_, b)| !b.vanishes())
        .fold(F::integer(0), |sum, (a, b)| sum.plus(&a.times(b)))
}

impl Rigorous for RBig {
    fn from_number(number: &Number, _: usize) -> Option<Self> {
        number.as_rational().cloned()
    }

    fn roots_of_unity(_: usize, _: usize, _: usize) -> Option<Vec<Self>> {
        None
    }

    fn imaginary_part(&self) -> Self {
        Self::ZERO
    }
}

impl Field for RBig {
    fn integer(value: i64) -> Self {
        value.into()
    }

    fn plus(&self, other: &Self) -> Self {
        self + other
    }

    fn negated(&self) -> Self {
        -self
    }

    fn times(&self, other: &Self) -> Self {
        self * other
    }

    fn inverse(&self) -> Option<Self> {
        (!self.is_zero()).then(|| Self::ONE / self)
    }

    fn size(&self) -> Wide {
        Wide::from_rational(self).abs()
    }

    fn vanishes(&self) -> bool {
        self.is_zero()
    }
}
