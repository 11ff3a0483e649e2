//! Complex numbers of 53 bits with a wide exponent, bare and with an error bound.

use std::ops::{Add, Div, Mul, Neg, Sub};

use num_complex::Complex64;

use super::field::Field;
use crate::number::{Coefficient, ROUNDOFF, Wide};

/// Rounds as a complex double does, and as a real one where the imaginary parts are zero.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Float {
    pub re: Wide,
    pub im: Wide,
}

impl Float {
    pub const ZERO: Self = Self::real(Wide::ZERO);
    pub const ONE: Self = Self::real(Wide::ONE);

    pub const fn real(re: Wide) -> Self {
        Self { re, im: Wide::ZERO }
    }

    pub fn is_real(self) -> bool {
        self.im.is_zero()
    }

    pub fn abs(self) -> Wide {
        self.re.hypot(self.im)
    }

    /// The nearest doubles to self · 2^exponent.
    pub fn to_complex(self, exponent: i64) -> Complex64 {
        Complex64::new(self.re.shifted(exponent).to_f64(), self.im.shifted(exponent).to_f64())
    }
}

impl From<Complex64> for Float {
    fn from(z: Complex64) -> Self {
        Self { re: z.re.into(), im: z.im.into() }
    }
}

impl Neg for Float {
    type Output = Self;
    #[inline]
    fn neg(self) -> Self {
        Self { re: -self.re, im: -self.im }
    }
}

impl Add for Float {
    type Output = Self;
    #[inline]
    fn add(self, other: Self) -> Self {
        Self { re: self.re + other.re, im: self.im + other.im }
    }
}

impl Sub for Float {
    type Output = Self;
    #[inline]
    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl Mul for Float {
    type Output = Self;
    #[inline]
    fn mul(self, other: Self) -> Self {
        if self.is_real() && other.is_real() {
            return Self::real(self.re * other.re);
        }
        Self { re: self.re * other.re - self.im * other.im, im: self.re * other.im + self.im * other.re }
    }
}

impl Div for Float {
    type Output = Self;
    #[inline]
    fn div(self, other: Self) -> Self {
        if other.is_real() {
            return Self { re: self.re / other.re, im: self.im / other.re };
        }
        self * Self { im: -other.im, ..other } / Self::real(other.re * other.re + other.im * other.im)
    }
}

impl Field for Float {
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
        (!self.vanishes()).then(|| Self::ONE / *self)
    }

    fn size(&self) -> Wide {
        self.abs()
    }

    fn vanishes(&self) -> bool {
        *self == Self::ZERO
    }
}

/// A value that lies within `radius` of `centre`.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Disc {
    pub centre: Float,
    pub radius: Wide,
}

impl Disc {
    /// Σ aᵢ bᵢ with a running error bound: u for each real product or sum, √5 u for a complex product.
    pub fn dot<'a>(a: impl IntoIterator<Item = &'a Self>, b: &[Self]) -> Self {
        let (mut centre, mut carried, mut rounded) = (Float::ZERO, Wide::ZERO, Wide::ZERO);
        for (a, b) in a.into_iter().zip(b) {
            let (a_size, b_size) = (a.centre.abs(), b.centre.abs());
            let roundings = if a.centre.is_real() || b.centre.is_real() { 1.0 } else { 2.25 };
            centre = centre + a.centre * b.centre;
            carried = carried + a_size * b.radius + a.radius * (b_size + b.radius);
            rounded = rounded + a_size * b_size * Wide::from(roundings) + centre.abs();
        }
        Self { centre, radius: (carried + rounded * Wide::from(ROUNDOFF)).padded() }
    }

    /// Sets each part of the centre that is within `noise` of zero to zero.
    pub fn without_noise(self, noise: Wide) -> Self {
        let clean = |part: Wide| if part.abs() <= noise { Wide::ZERO } else { part };
        self.about(Float { re: clean(self.centre.re), im: clean(self.centre.im) })
    }

    /// A disc about another centre that holds this one.
    pub fn about(self, centre: Float) -> Self {
        Self { centre, radius: ((centre - self.centre).abs() + self.radius).padded() }
    }
}

impl From<&Coefficient> for Disc {
    fn from(coefficient: &Coefficient) -> Self {
        let (re, im, radius) = coefficient.to_disc();
        Self { centre: Float { re, im }, radius }
    }
}

impl From<Disc> for Coefficient {
    fn from(disc: Disc) -> Self {
        Self::disc(disc.centre.re, disc.centre.im, disc.radius)
    }
}
