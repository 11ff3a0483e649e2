//! The two kinds of complex number in the root finder: short with a wide exponent, and long.

use std::ops::{Add, Mul, Sub};

use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;
use num_complex::Complex64;

use crate::number::{Wide, power_of_two, split_double};

/// mantissa · 2^exponent. A product or an inverse is within 4u of its modulus.
#[derive(Clone, Copy, Debug)]
pub(super) struct Short {
    /// Its larger part is in ±[1, 2), unless both are zero.
    mantissa: Complex64,
    exponent: i64,
}

impl Short {
    /// Its exponent is below any other, so that sums need no special case.
    pub const ZERO: Self = Self { mantissa: Complex64::ZERO, exponent: i64::MIN / 4 };
    pub const ONE: Self = Self { mantissa: Complex64::ONE, exponent: 0 };

    #[inline]
    pub fn new(value: Complex64, exponent: i64) -> Self {
        let size = value.re.abs().max(value.im.abs());
        if size < f64::MIN_POSITIVE {
            return Self::ZERO;
        }
        let shift = split_double(size).1;
        Self { mantissa: value * power_of_two(-shift), exponent: exponent + shift }
    }

    pub fn from_parts(re: Wide, im: Wide) -> Self {
        let ((re, re_exponent), (im, im_exponent)) = (re.parts(), im.parts());
        Self::new(re.into(), re_exponent) + Self::new(Complex64::new(0.0, im), im_exponent)
    }

    pub fn is_zero(self) -> bool {
        self.mantissa == Complex64::ZERO
    }

    /// The binary logarithm of the modulus, less at most 1.5.
    #[inline]
    pub fn exponent(self) -> i64 {
        self.exponent
    }

    pub fn modulus(self) -> Wide {
        Wide::new(self.mantissa.norm_sqr().sqrt(), self.exponent)
    }

    /// 1/self, and zero for zero.
    #[inline]
    pub fn inverse(self) -> Self {
        if self.is_zero() {
            return self;
        }
        Self::new(self.mantissa.conj() * self.mantissa.norm_sqr().recip(), -self.exponent)
    }

    /// The mantissa for an exponent that is no less. What is far too small to matter does not underflow.
    #[inline]
    fn mantissa_at(self, exponent: i64) -> Complex64 {
        self.mantissa * power_of_two((self.exponent - exponent).max(-200))
    }
}

impl Add for Short {
    type Output = Self;
    #[inline]
    fn add(self, other: Self) -> Self {
        let top = self.exponent.max(other.exponent);
        Self::new(self.mantissa_at(top) + other.mantissa_at(top), top)
    }
}

impl Sub for Short {
    type Output = Self;
    #[inline]
    fn sub(self, other: Self) -> Self {
        self + Self { mantissa: -other.mantissa, ..other }
    }
}

impl Mul for Short {
    type Output = Self;
    #[inline]
    fn mul(self, other: Self) -> Self {
        Self::new(self.mantissa * other.mantissa, self.exponent + other.exponent)
    }
}

/// (re + i·im) · 2^exponent, exactly.
#[derive(Clone, Debug, Default)]
pub(in crate::control) struct Long {
    re: IBig,
    im: IBig,
    exponent: i64,
}

/// ⌊integer · 2^shift⌋.
fn shifted(integer: &IBig, shift: i64) -> IBig {
    let size = shift.unsigned_abs() as usize;
    if shift >= 0 { integer << size } else { integer >> size }
}

impl Long {
    /// The low bits in which [`Self::moved`] marks a point.
    pub const MARK_BITS: usize = 12;

    /// Each part cut to a multiple of 2^exponent, which moves it by under two such units.
    pub(super) fn from_rationals(re: &RBig, im: &RBig, exponent: i64) -> Self {
        let cut = |part: &RBig| shifted(part.numerator(), -exponent) / part.denominator();
        Self { re: cut(re), im: cut(im), exponent }
    }

    pub(super) fn exponent(&self) -> i64 {
        self.exponent
    }

    /// self + other, with each part of each rounded down to a multiple of 2^exponent.
    pub(super) fn add_at(&self, other: &Self, exponent: i64) -> Self {
        let (own, others) = (self.exponent - exponent, other.exponent - exponent);
        let sum = |a, b| shifted(a, own) + shifted(b, others);
        Self { re: sum(&self.re, &other.re), im: sum(&self.im, &other.im), exponent }
    }

    pub(super) fn times(&self, other: &Self) -> Self {
        let (a, b, c, d) = (&self.re, &self.im, &other.re, &other.im);
        Self { re: a * c - b * d, im: a * d + b * c, exponent: self.exponent + other.exponent }
    }

    /// self − other, rounded once.
    pub(super) fn minus(&self, other: &Self) -> Short {
        let negated = Self { re: -&other.re, im: -&other.im, exponent: other.exponent };
        self.add_at(&negated, self.exponent.min(other.exponent)).to_short()
    }

    /// self + step to the step's own precision. The odd number 2·mark + 1 fills the bits below
    /// that, so points with different marks are distinct and none is zero.
    pub(super) fn moved(&self, step: Short, mark: usize) -> Self {
        const STEP_BITS: i64 = 56;
        let exponent = if step.is_zero() { self.exponent } else { step.exponent } - STEP_BITS;
        let step = step.mantissa * power_of_two(STEP_BITS);
        let sum = self
            .add_at(&Self { re: (step.re as i64).into(), im: (step.im as i64).into(), exponent }, exponent);
        Self {
            re: (sum.re << Self::MARK_BITS) + (2 * mark + 1),
            im: sum.im << Self::MARK_BITS,
            exponent: exponent - Self::MARK_BITS as i64,
        }
    }

    /// The real and imaginary parts, rounded.
    pub fn to_wide(&self) -> (Wide, Wide) {
        let round = |part| Wide::from_integer(part).shifted(self.exponent);
        (round(&self.re), round(&self.im))
    }

    pub(super) fn to_short(&self) -> Short {
        let (re, im) = self.to_wide();
        Short::from_parts(re, im)
    }

    /// The real and imaginary parts, exactly.
    pub fn to_rationals(&self) -> (RBig, RBig) {
        let denominator = UBig::ONE << (-self.exponent).max(0) as usize;
        let exact = |part| RBig::from_parts(shifted(part, self.exponent.max(0)), denominator.clone());
        (exact(&self.re), exact(&self.im))
    }

    /// |z| − 1, within a few roundings however near the unit circle z lies.
    pub fn beyond_unit_circle(&self) -> Wide {
        let conjugate = Self { im: -&self.im, ..self.clone() };
        let excess = self.times(&conjugate).minus(&Self { re: IBig::ONE, ..Self::default() });
        Wide::new(excess.mantissa.re, excess.exponent) / (self.to_short().modulus() + Wide::ONE)
    }
}
