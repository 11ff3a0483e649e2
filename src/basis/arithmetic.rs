//! The arithmetic that every basis formula is written in: exact rationals, balls or floats.

use dashu_ratio::RBig;

use crate::number::{ComplexBall, Number, RealBall, Wide, WideComplex};

/// A field that typed numbers can enter, exactly or with a record of what they lose.
pub(super) trait Rigorous: Arithmetic {
    /// A typed number at a working precision, or `None` where this field does not hold it.
    fn from_number(number: &Number, bits: usize) -> Option<Self>;
    /// exp(2πik/order) for k below `count`, or `None` where this field does not hold them.
    fn roots_of_unity(order: usize, count: usize, bits: usize) -> Option<Vec<Self>>;
    /// The zeros of the Legendre polynomial of this degree, or `None` where this field does not hold them.
    fn gauss_nodes(count: usize, bits: usize) -> Option<Vec<Self>>;
    fn imaginary_part(&self) -> Self;
    fn conjugate(&self) -> Self;
}

/// The four operations.
pub(super) trait Arithmetic: Clone + Send + Sync {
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
pub(super) fn dot<'a, F: Arithmetic + 'a>(a: impl IntoIterator<Item = &'a F>, b: &[F]) -> F {
    a.into_iter()
        .zip(b)
        .filter(|(_, b)| !b.vanishes())
        .fold(F::integer(0), |sum, (a, b)| sum.plus(&a.times(b)))
}

/// Sums and products by the operators on references.
macro_rules! by_operators {
    () => {
        fn plus(&self, other: &Self) -> Self {
            self + other
        }

        fn negated(&self) -> Self {
            -self
        }

        fn times(&self, other: &Self) -> Self {
            self * other
        }
    };
}

impl Rigorous for RBig {
    fn from_number(number: &Number, _: usize) -> Option<Self> {
        number.as_rational().cloned()
    }

    fn roots_of_unity(_: usize, _: usize, _: usize) -> Option<Vec<Self>> {
        None
    }

    fn gauss_nodes(_: usize, _: usize) -> Option<Vec<Self>> {
        None
    }

    fn imaginary_part(&self) -> Self {
        Self::ZERO
    }

    fn conjugate(&self) -> Self {
        self.clone()
    }
}

impl Arithmetic for RBig {
    fn integer(value: i64) -> Self {
        value.into()
    }

    by_operators!();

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

impl Rigorous for ComplexBall {
    fn from_number(number: &Number, bits: usize) -> Option<Self> {
        Some(number.to_ball(bits))
    }

    fn roots_of_unity(order: usize, count: usize, bits: usize) -> Option<Vec<Self>> {
        let (sin, cos) = RealBall::pi(bits).shifted(1).over(order as u64).sin_cos();
        let (root, one) = (Self::from_parts(cos, sin), Self::integer(1).with_bits(bits));
        let mut power = one.clone();
        // A whole number of quarter turns is exact, so the error grows only from the last one.
        let next = |k: usize| {
            let on_axis = (4 * k).is_multiple_of(order);
            power = if on_axis { one.clone().turned(4 * k / order) } else { &power * &root };
            power.clone()
        };
        Some((0..count).map(next).collect())
    }

    fn gauss_nodes(count: usize, bits: usize) -> Option<Vec<Self>> {
        Some(super::gauss::points(count, bits)?.into_iter().map(Self::from).collect())
    }

    fn imaginary_part(&self) -> Self {
        self.im().into()
    }

    fn conjugate(&self) -> Self {
        Self::conjugate(self)
    }
}

impl Arithmetic for ComplexBall {
    fn integer(value: i64) -> Self {
        Self::integer(value)
    }

    by_operators!();

    fn inverse(&self) -> Option<Self> {
        Self::inverse(self)
    }

    fn size(&self) -> Wide {
        self.centre.abs()
    }

    fn vanishes(&self) -> bool {
        self.is_zero()
    }
}

impl Arithmetic for WideComplex {
    fn integer(value: i64) -> Self {
        Self::real((value as f64).into())
    }

    fn plus(&self, other: &Self) -> Self {
        *self + *other
    }

    fn negated(&self) -> Self {
        -*self
    }

    fn times(&self, other: &Self) -> Self {
        *self * *other
    }

    fn inverse(&self) -> Option<Self> {
        (!self.is_zero()).then(|| Self::ONE / *self)
    }

    fn size(&self) -> Wide {
        self.abs()
    }

    fn vanishes(&self) -> bool {
        self.is_zero()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_root_of_unity_has_its_order() {
        for order in [1, 2, 3, 7, 12] {
            let root = ComplexBall::roots_of_unity(order, 2, 200).unwrap().remove(1);
            let off = root.pow(order as u64) - ComplexBall::integer(1);
            assert!(off.lower_bound().is_zero() && off.radius < Wide::ONE.shifted(-180));
        }
    }
}
