//! Exact numbers rounded: to balls of any precision, to 53 bits, and to pairs of doubles.
//!
//! The parts of a number are linearly independent, so a sum of them is not zero, and a rising
//! precision gets past any cancellation among them.

use dashu_ratio::RBig;
use num_complex::Complex64;

use super::ball::{ComplexBall, Float, RealBall};
use super::exact::Number;
use super::irrational::Unit;
use super::wide::Wide;

/// The sum of these multiples of the moduli of units, within 2^−bits of itself.
fn accurate_sum(parts: &[&(Unit, RBig)], bits: usize) -> RealBall {
    // A power multiplies the relative error of π by up to 2⁶³.
    let mut spare = 80;
    loop {
        let working = bits + spare;
        let has_pi = parts.iter().any(|part| part.0.pi != 0);
        let pi = if has_pi { RealBall::pi(working) } else { RealBall::integer(1).with_bits(working) };
        let terms =
            parts.iter().map(|(unit, factor)| RealBall::from_rational(factor, working) * unit.modulus(&pi));
        let sum = terms.fold(RealBall::integer(0), |sum, term| sum + term);
        if sum.is_accurate(bits + 2) {
            return sum.with_bits(bits);
        }
        spare *= 2;
    }
}

impl Number {
    /// The parts that make up the real part, and those of the imaginary part, each through `sum`.
    fn map_sides<T>(&self, sum: impl Fn(&[&(Unit, RBig)]) -> T) -> (T, T) {
        let parts = self.parts();
        let (im, re): (Vec<_>, Vec<_>) = parts.iter().partition(|part| part.0.is_imaginary());
        (sum(&re), sum(&im))
    }

    /// (re, im, radius): a disc that holds the number, within 2^−bits of its modulus. A part that
    /// is rational is exact, and the radius is zero just when both are.
    pub(crate) fn enclose_relatively(&self, bits: usize) -> (RBig, RBig, Wide) {
        let (re, im) = self.map_sides(|parts| match parts {
            [(unit, value)] if unit.is_complex_rational() => (value.clone(), Wide::ZERO),
            _ => {
                let sum = accurate_sum(parts, bits);
                (sum.centre.to_rational(), sum.radius)
            }
        });
        (re.0, im.0, (re.1 + im.1).padded())
    }

    /// A disc that holds the number, within about 2^−bits of its modulus, at that working precision.
    pub(crate) fn to_ball(&self, bits: usize) -> ComplexBall {
        if let Some(value) = self.as_rational() {
            return ComplexBall::from_rational(value, bits);
        }
        let (re, im) = self.map_sides(|parts| match parts {
            [(unit, value)] if unit.is_complex_rational() => RealBall::from_rational(value, bits),
            _ => accurate_sum(parts, bits),
        });
        ComplexBall::from_parts(re, im)
    }

    /// The real and imaginary parts, each within 1.01u.
    #[inline]
    pub(crate) fn to_wide(&self) -> (Wide, Wide) {
        match self.as_rational() {
            Some(value) => (Wide::from_rational(value), Wide::ZERO),
            None => self.as_doubles().map_or_else(|| self.sum_to_wide(), |z| (z.re.into(), z.im.into())),
        }
    }

    fn sum_to_wide(&self) -> (Wide, Wide) {
        self.map_sides(|parts| match parts {
            [(unit, value)] if unit.is_complex_rational() => Wide::from_rational(value),
            _ => accurate_sum(parts, 64).centre.to_wide(),
        })
    }

    /// The value rounded to doubles.
    pub fn to_complex(&self) -> Complex64 {
        let (re, im) = self.to_wide();
        Complex64::new(re.to_f64(), im.to_f64())
    }

    /// (re, im, exponent), each part as [high, low] with |low| at most half an ulp of high. The
    /// number is (re + i·im)·2^exponent within 2⁻¹⁰⁴ of its modulus, and the larger high is in
    /// ±[1, 2). Zero gives zeros.
    #[inline]
    pub(crate) fn to_twofold(&self) -> ([f64; 2], [f64; 2], i64) {
        let [re, im] = match self.as_doubles() {
            Some(z) if z.im == 0.0 => {
                let (mantissa, exponent) = Wide::from(z.re).parts();
                return ([mantissa, 0.0], [0.0; 2], exponent);
            }
            Some(z) => [z.re, z.im].map(|part| [part.into(), Wide::ZERO]),
            None => self.highs_and_lows(),
        };
        let exponent = re[0].abs().max(im[0].abs()).parts().1;
        let scaled = |part: Wide| part.shifted(-exponent).to_f64();
        (re.map(scaled), im.map(scaled), exponent)
    }

    fn highs_and_lows(&self) -> [[Wide; 2]; 2] {
        let short = |x: &RBig| {
            Some((super::small_double(x.numerator())?, super::small_double(x.denominator().as_ibig())?))
        };
        if let Some((numerator, denominator)) = self.as_rational().and_then(short) {
            // The remainder of a rounded quotient is a double.
            let high = numerator / denominator;
            return [
                [high, (-high).mul_add(denominator, numerator) / denominator].map(Wide::from),
                [Wide::ZERO; 2],
            ];
        }
        let centre = self.to_ball(128).centre;
        [centre.re(), centre.im()].map(|part| {
            let rough = part.to_wide();
            let rest = if rough.is_zero() { rough } else { part.minus(&Float::from_wide(rough)).to_wide() };
            // Dekker's sum, which is exact, leaves the low part under half an ulp.
            let high = rough + rest;
            [high, rest - (high - rough)]
        })
    }
}
