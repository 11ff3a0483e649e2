//! Complex numbers in two doubles a part, good to about 2⁻¹⁰⁰ of their modulus.

use std::ops::{Add, Mul, Neg, Sub};

use num_complex::Complex64;

use crate::number::{Held, ROUNDOFF, Wide, power_of_two, split_double};

/// A bound on the error of a product over |a|·|b|, of a sum over |a| + |b|, and of a conversion.
pub(super) const TWOFOLD_ERROR: f64 = 32.0 * ROUNDOFF * ROUNDOFF;

/// high + low, where each part of `low` is at most half a unit in the last place of `high`'s.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Twofold {
    pub high: Complex64,
    pub low: Complex64,
}

/// |re| + |im|, which is at least the modulus.
#[inline(always)]
pub(super) fn size(z: Complex64) -> f64 {
    z.re.abs() + z.im.abs()
}

/// The modulus within 2u, for parts under 2⁵⁰⁰; what is under 2⁻⁵⁰⁰ may count as zero.
#[inline(always)]
pub(super) fn modulus(z: Complex64) -> f64 {
    z.norm_sqr().sqrt()
}

impl Twofold {
    pub const ONE: Self = Self { high: Complex64::ONE, low: Complex64::ZERO };

    /// A number as a mantissa near 1 and an exponent of two.
    #[inline]
    pub fn split(number: Held) -> (Self, i64) {
        let (re, im, exponent) = number.to_twofold();
        (Self { high: Complex64::new(re[0], im[0]), low: Complex64::new(re[1], im[1]) }, exponent)
    }

    /// a + b exactly (Knuth's two-sum).
    #[inline(always)]
    pub fn sum(a: Complex64, b: Complex64) -> Self {
        let high = a + b;
        let taken = high - a;
        Self { high, low: (a - (high - taken)) + (b - taken) }
    }

    /// self · 2^exponent, exactly but for underflow.
    #[inline]
    pub fn shifted(self, exponent: i64) -> Self {
        let factor = power_of_two(exponent);
        Self { high: self.high * factor, low: self.low * factor }
    }

    #[inline(always)]
    pub fn conjugate(self) -> Self {
        Self { high: self.high.conj(), low: self.low.conj() }
    }

    pub fn real_part(self) -> Self {
        Self { high: self.high.re.into(), low: self.low.re.into() }
    }

    /// self − other, within 2u of its size and `TWOFOLD_ERROR` of theirs.
    #[inline(always)]
    pub fn minus(self, other: Self) -> Complex64 {
        (self.high - other.high) + (self.low - other.low)
    }

    /// Integers and an exponent, with self = (re + i·im) · 2^exponent within 2⁻¹⁰⁹ of its modulus.
    pub fn to_integers(self) -> (i128, i128, i64) {
        let exponent = split_double(size(self.high)).1 - 112;
        let integer = |part: f64| Wide::new(part, -exponent).to_f64() as i128;
        let Self { high, low } = self;
        (integer(high.re) + integer(low.re), integer(high.im) + integer(low.im), exponent)
    }
}

impl From<Complex64> for Twofold {
    #[inline(always)]
    fn from(high: Complex64) -> Self {
        Self { high, low: Complex64::ZERO }
    }
}

impl Neg for Twofold {
    type Output = Self;
    #[inline(always)]
    fn neg(self) -> Self {
        Self { high: -self.high, low: -self.low }
    }
}

impl Add for Twofold {
    type Output = Self;
    #[inline(always)]
    fn add(self, other: Self) -> Self {
        let top = Self::sum(self.high, other.high);
        Self::sum(top.high, top.low + (self.low + other.low))
    }
}

impl Sub for Twofold {
    type Output = Self;
    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl Mul for Twofold {
    type Output = Self;
    /// a·b = a·Re b + (i·a)·Im b, where a fused multiply-add gives what each product of high parts lost.
    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        #[inline(always)]
        fn scaled(z: Complex64, by: f64) -> (Complex64, Complex64) {
            let product = z * by;
            (product, Complex64::new(z.re.mul_add(by, -product.re), z.im.mul_add(by, -product.im)))
        }
        let (a, b) = (self.high, other.high);
        let (first, second) = (scaled(a, b.re), scaled(Complex64::new(-a.im, a.re), b.im));
        let top = Self::sum(first.0, second.0);
        Self::sum(top.high, (top.low + (first.1 + second.1)) + (a * other.low + self.low * b))
    }
}
