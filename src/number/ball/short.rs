//! Complex numbers of 53 bits with a wide exponent, bare and with an error bound.

use std::ops::{Add, Div, Mul, Neg, Sub};

use num_complex::Complex64;

use crate::number::{ROUNDOFF, Wide, power_of_two, split_double};

/// A term this many binary places below the other is left out of a sum, so that nothing is subnormal.
const NEGLIGIBLE_BITS: i64 = 400;

/// mantissa · 2^exponent. It rounds as a complex double does, and as a real one where the imaginary
/// parts are zero. A product or an inverse is within 4u of its modulus.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct WideComplex {
    /// Its larger part is in ±[1, 2), unless both are zero.
    mantissa: Complex64,
    exponent: i64,
}

impl WideComplex {
    /// Its exponent is below any other, so that sums need no special case.
    pub const ZERO: Self = Self { mantissa: Complex64::ZERO, exponent: i64::MIN / 4 };
    pub const ONE: Self = Self { mantissa: Complex64::ONE, exponent: 0 };

    /// value · 2^exponent, for a value that is far from overflow and underflow.
    #[inline]
    pub fn new(value: Complex64, exponent: i64) -> Self {
        let size = value.re.abs().max(value.im.abs());
        if size < f64::MIN_POSITIVE {
            return Self::ZERO;
        }
        let shift = split_double(size).1;
        Self { mantissa: value * power_of_two(-shift), exponent: exponent + shift }
    }

    pub fn real(value: Wide) -> Self {
        let (mantissa, exponent) = value.parts();
        Self::new(mantissa.into(), exponent)
    }

    /// Exactly re + i·im, unless one part is negligible beside the other.
    pub fn from_parts(re: Wide, im: Wide) -> Self {
        let (mantissa, exponent) = im.parts();
        Self::real(re) + Self::new(Complex64::new(0.0, mantissa), exponent)
    }

    pub fn re(self) -> Wide {
        Wide::new(self.mantissa.re, self.exponent)
    }

    pub fn im(self) -> Wide {
        Wide::new(self.mantissa.im, self.exponent)
    }

    pub fn is_zero(self) -> bool {
        self.mantissa == Complex64::ZERO
    }

    pub fn is_real(self) -> bool {
        self.mantissa.im == 0.0
    }

    /// The value over 2^[`exponent`](Self::exponent).
    pub fn mantissa(self) -> Complex64 {
        self.mantissa
    }

    /// The binary logarithm of the modulus, less at most 1.5.
    #[inline]
    pub fn exponent(self) -> i64 {
        self.exponent
    }

    /// The modulus within 2u, and exactly for a real number.
    #[inline]
    pub fn abs(self) -> Wide {
        let size = if self.is_real() { self.mantissa.re.abs() } else { self.mantissa.norm_sqr().sqrt() };
        Wide::new(size, self.exponent)
    }

    pub fn conjugate(self) -> Self {
        Self { mantissa: self.mantissa.conj(), ..self }
    }

    /// 1/self, and zero for zero.
    #[inline]
    pub fn reciprocal(self) -> Self {
        if self.is_zero() {
            return self;
        }
        Self::new(self.mantissa.conj() * self.mantissa.norm_sqr().recip(), -self.exponent)
    }

    /// The nearest doubles to self · 2^exponent.
    pub fn to_complex(self, exponent: i64) -> Complex64 {
        Complex64::new(self.re().shifted(exponent).to_f64(), self.im().shifted(exponent).to_f64())
    }

    /// The mantissa for an exponent that is no less.
    #[inline]
    fn mantissa_at(self, exponent: i64) -> Complex64 {
        let below = exponent - self.exponent;
        self.mantissa * if below > NEGLIGIBLE_BITS { 0.0 } else { power_of_two(-below) }
    }
}

impl Default for WideComplex {
    fn default() -> Self {
        Self::ZERO
    }
}

impl From<Complex64> for WideComplex {
    fn from(z: Complex64) -> Self {
        Self::from_parts(z.re.into(), z.im.into())
    }
}

impl Neg for WideComplex {
    type Output = Self;
    #[inline]
    fn neg(self) -> Self {
        Self { mantissa: -self.mantissa, ..self }
    }
}

impl Add for WideComplex {
    type Output = Self;
    #[inline]
    fn add(self, other: Self) -> Self {
        let top = self.exponent.max(other.exponent);
        Self::new(self.mantissa_at(top) + other.mantissa_at(top), top)
    }
}

impl Sub for WideComplex {
    type Output = Self;
    #[inline]
    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl Mul for WideComplex {
    type Output = Self;
    #[inline]
    fn mul(self, other: Self) -> Self {
        Self::new(self.mantissa * other.mantissa, self.exponent + other.exponent)
    }
}

/// The divisor must not be zero.
impl Div for WideComplex {
    type Output = Self;
    #[inline]
    fn div(self, other: Self) -> Self {
        let quotient =
            if other.is_real() { self.mantissa / other.mantissa.re } else { self.mantissa / other.mantissa };
        Self::new(quotient, self.exponent - other.exponent)
    }
}

/// A value that lies within `radius` of `centre`.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct WideBall {
    pub centre: WideComplex,
    pub radius: Wide,
}

impl WideBall {
    /// A ball that holds all within `radius` of re + i·im.
    pub fn new(re: Wide, im: Wide, radius: Wide) -> Self {
        let centre = WideComplex::from_parts(re, im);
        let dropped = (re - centre.re()).abs() + (im - centre.im()).abs();
        Self { centre, radius: if dropped.is_zero() { radius } else { (radius + dropped).padded() } }
    }

    /// Σ aᵢ bᵢ with a running error bound: u for each real product or sum, √5 u for a complex product.
    pub fn dot<'a>(a: impl IntoIterator<Item = &'a Self>, b: &[Self]) -> Self {
        let (mut centre, mut carried, mut rounded) = (WideComplex::ZERO, Wide::ZERO, Wide::ZERO);
        for (a, b) in a.into_iter().zip(b) {
            let (a_size, b_size) = (a.centre.abs(), b.centre.abs());
            let roundings = if a.centre.is_real() || b.centre.is_real() { 1.0 } else { 2.25 };
            centre = centre + a.centre * b.centre;
            // What the radii can move the product, and then the sizes that this step's roundings act on.
            carried = carried + a_size * b.radius + a.radius * (b_size + b.radius);
            rounded = rounded + a_size * b_size * Wide::from(roundings) + centre.abs();
        }
        Self { centre, radius: (carried + rounded * Wide::from(ROUNDOFF)).padded() }
    }

    /// Sets each part of the centre that is within `noise` of zero to zero.
    pub fn without_noise(self, noise: Wide) -> Self {
        let clean = |part: Wide| if part.abs() <= noise { Wide::ZERO } else { part };
        self.about(WideComplex::from_parts(clean(self.centre.re()), clean(self.centre.im())))
    }

    /// A ball about another centre that holds this one.
    pub fn about(self, centre: WideComplex) -> Self {
        Self { centre, radius: ((centre - self.centre).abs() + self.radius).padded() }
    }
}
