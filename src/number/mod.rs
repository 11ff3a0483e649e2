//! Scalars: exact input coefficients, floats with a wide exponent, and results with bounds.

mod access;
mod algebra;
mod ball;
mod coefficient;
mod decimal;
mod doubles;
mod enclosure;
mod exact;
mod field;
mod held;
mod irrational;
mod lanes;
mod ring;
mod simd;
#[cfg(test)]
mod tests;
mod vectors;
mod wide;
#[cfg(target_arch = "x86_64")]
mod x86;

pub(crate) use ball::{ComplexBall, ComplexFloat, Float, RealBall, WideBall, WideComplex};
pub use coefficient::Coefficient;
pub(crate) use decimal::{Digits, power_of_ten, terminating_decimal, upward};
pub(crate) use doubles::{Doubles, typed_double, typed_single};
pub use exact::Number;
pub(crate) use field::{
    Field, LARGE_PRIME_BITS, Random, SMALL_PRIME_BITS, primes, primes_for_transforms, random_prime,
};
pub(crate) use held::{DoubleList, Held, HeldList};
pub(crate) use irrational::Unit;
pub(crate) use lanes::{Lanes, for_tiles, lanes_in, swap_lane};
pub(crate) use ring::{ComplexLanes, Complexes, LIMB_BITS, Reals, Residues, Ring, nearest_integer};
pub(crate) use simd::{WithSimd, WithVectors, dispatch, dispatch_up_to, outlined, width_up_to};
pub(crate) use vectors::{LANES, Simd, Vectors};
pub use wide::Wide;
pub(crate) use wide::{power_of_two, split_double};

/// The unit roundoff u = 2⁻⁵³: the largest relative error of one operation on doubles.
pub(crate) const ROUNDOFF: f64 = f64::EPSILON / 2.0;
/// The relative error of one complex product: √5·u, rounded up.
pub(crate) const COMPLEX_PRODUCT_ERROR: f64 = 2.3 * ROUNDOFF;

/// Implements a binary operator for every mix of values and references, given `&T op &T`.
macro_rules! forward_operator {
    ($type:ty: $($trait:ident $method:ident),*) => {$(
        impl std::ops::$trait<$type> for $type {
            type Output = $type;
            fn $method(self, other: $type) -> $type {
                std::ops::$trait::$method(&self, &other)
            }
        }
        impl std::ops::$trait<&$type> for $type {
            type Output = $type;
            fn $method(self, other: &$type) -> $type {
                std::ops::$trait::$method(&self, other)
            }
        }
        impl std::ops::$trait<$type> for &$type {
            type Output = $type;
            fn $method(self, other: $type) -> $type {
                std::ops::$trait::$method(self, &other)
            }
        }
    )*};
}
pub(crate) use forward_operator;

pub(crate) fn least_common_multiple(a: dashu_int::UBig, b: &dashu_int::UBig) -> dashu_int::UBig {
    if b.is_one() || (&a % b).is_zero() {
        return a;
    }
    let common = dashu_base::Gcd::gcd(&a, b);
    a * (b / common)
}

/// exp(2πik/n) within 3u, and exactly on the axes: the angle is first brought within π/4 of one.
pub(crate) fn root_of_unity(k: usize, n: usize) -> num_complex::Complex64 {
    let quarter = (8 * k + n) / (2 * n);
    let rest = (4 * k) as f64 - (quarter * n) as f64;
    let (sin, cos) = libm::sincos(std::f64::consts::FRAC_PI_2 * (rest / n as f64));
    let (re, im) = [(cos, sin), (-sin, cos), (-cos, -sin), (sin, -cos)][quarter % 4];
    num_complex::Complex64::new(re, im)
}

/// The integer as a double, where that is exact. The sign takes no branch, since signs are often random.
#[inline]
pub(crate) fn small_double(integer: &dashu_int::IBig) -> Option<f64> {
    let (sign, words) = integer.as_sign_words();
    let size = match words {
        [] => 0.0,
        [word] if u128::from(*word) >> 53 == 0 => *word as i64 as f64,
        _ => return None,
    };
    Some(f64::from_bits(size.to_bits() | u64::from(sign == dashu_base::Sign::Negative) << 63))
}
