//! Coefficients and roots of unity, rounded to two doubles.

use dashu_base::{BitTest, Sign, UnsignedAbs};
use dashu_ratio::RBig;
use num_complex::Complex64;

use super::sum::{Scalar, UNIT};
use crate::number::{ComplexBall, Number, RealBall, power_of_two};

/// The error of a coefficient or of a root, over its modulus.
pub(super) const CONSTANT_ERROR: f64 = 2.0 * UNIT;
/// A quotient is taken to this many bits, or one more.
const QUOTIENT_BITS: i64 = 120;

/// (high + low)·2^exponent, with |high| from 1 to 2.
#[derive(Clone, Copy)]
pub(super) struct Rounded {
    pair: [f64; 2],
    pub exponent: i64,
}

impl Rounded {
    /// Within 1.001·u² relatively. `None` for zero.
    fn new(value: &RBig) -> Option<Self> {
        let (size, denominator) = (value.numerator().unsigned_abs(), value.denominator());
        let shift = QUOTIENT_BITS + denominator.bit_len() as i64 - size.bit_len() as i64;
        let quotient = match usize::try_from(shift) {
            Ok(up) => (size << up) / denominator,
            Err(_) => size / (denominator << shift.unsigned_abs() as usize),
        };
        let quotient = i128::try_from(quotient).expect("at most 121 bits");
        let (top, high) = (i64::from(quotient.checked_ilog2()?), quotient as f64);
        let scale = power_of_two(-top) * if value.sign() == Sign::Negative { -1.0 } else { 1.0 };
        Some(Self { pair: [high * scale, (quotient - high as i128) as f64 * scale], exponent: top - shift })
    }

    /// The real and imaginary parts of a number.
    pub fn parts(number: &Number) -> [Option<Self>; 2] {
        if let Some(value) = number.as_rational() {
            return [Self::new(value), None];
        }
        let (re, im, _) = number.enclose_relatively(QUOTIENT_BITS as usize);
        [Self::new(&re), Self::new(&im)]
    }

    /// The two doubles times 2^shift, which is exact but for underflow.
    pub fn shifted(self, shift: i64) -> [f64; 2] {
        self.pair.map(|part| part * power_of_two(self.exponent + shift))
    }
}

/// exp(2πik/n) for each k under n.
pub(super) fn roots_of_unity(n: usize) -> Vec<Scalar> {
    const BITS: usize = 160;
    let (sin, cos) = RealBall::pi(BITS).shifted(1).over(n as u64).sin_cos();
    let (turn, mut power) = (ComplexBall::from_parts(cos, sin), ComplexBall::integer(1).with_bits(BITS));
    let mut roots: Vec<Scalar> = Vec::with_capacity(n);
    for _ in 0..=n / 2 {
        assert!(power.is_accurate(QUOTIENT_BITS as usize), "a product adds only its rounding to the radius");
        let (re, im) = (power.re(), power.im());
        let [re, im] = [re, im]
            .map(|part| Rounded::new(&part.centre.to_rational()).map_or([0.0; 2], |part| part.shifted(0)));
        roots.push([0, 1].map(|part| Complex64::new(re[part], im[part])));
        power = &power * &turn;
    }
    for k in n / 2 + 1..n {
        roots.push(roots[n - k].map(|part| part.conj()));
    }
    roots
}
