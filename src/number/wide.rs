//! A double's 53 bits with a 64-bit exponent: value = mantissa · 2^exponent.

use std::cmp::Ordering;
use std::ops::{Add, Div, Mul, Neg, Sub};

use dashu_base::{BitTest, Sign, UnsignedAbs};
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

/// A floating-point number that neither overflows nor underflows.
///
/// Each operation rounds as a double's does. `{:.3}` prints four significant digits.
///
/// ```
/// use polydet::Wide;
/// let huge = Wide::from(1e300) * Wide::from(1e300);
/// assert_eq!(format!("{huge:.2}"), "1.00e600");
/// assert_eq!(huge.to_f64(), f64::INFINITY);
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Wide {
    /// In ±[1, 2), or else zero, infinite or NaN with exponent 0.
    mantissa: f64,
    exponent: i64,
}

/// 2^exponent, flushed to zero below the normal doubles and infinite above them.
#[inline]
pub(crate) fn power_of_two(exponent: i64) -> f64 {
    f64::from_bits(((exponent.clamp(-1023, 1024) + 1023) as u64) << 52)
}

/// (m, e) with value = m · 2^e and 1 ≤ |m| < 2, for a normal double.
#[inline]
fn split_normal(value: f64) -> Option<(f64, i64)> {
    const EXPONENT_BITS: u64 = 0x7ff << 52;
    let (bits, biased) = (value.to_bits(), (value.to_bits() >> 52 & 0x7ff) as i64);
    (1..0x7ff).contains(&biased).then(|| (f64::from_bits(bits & !EXPONENT_BITS | 1023 << 52), biased - 1023))
}

/// (m, e) with value = m · 2^e and 1 ≤ |m| < 2. Zero, infinities and NaN give (value, 0).
#[inline]
pub(crate) fn split_double(value: f64) -> (f64, i64) {
    Wide::new(value, 0).parts()
}

/// The value of a finite double, without a gcd.
#[inline]
pub(super) fn exact_ratio(value: f64) -> RBig {
    RBig::try_from(value).expect("the value is finite")
}

/// The double that is exactly this value, if there is one.
#[inline]
pub(super) fn exact_double(value: &RBig) -> Option<f64> {
    let (numerator, twos) = (value.numerator(), binary_places(value.denominator())?);
    if let Some(small) = super::small_double(numerator).filter(|_| twos <= 1022) {
        return Some(small * power_of_two(-twos));
    }
    let fits = numerator.bit_len() <= 53 + numerator.trailing_zeros().unwrap_or(0);
    let wide = fits.then(|| Wide::from_integer(numerator).shifted(-twos))?;
    Some(wide.to_f64()).filter(|&double| Wide::from(double) == wide)
}

/// k, where the denominator is 2ᵏ.
#[inline]
fn binary_places(denominator: &UBig) -> Option<i64> {
    denominator.trailing_zeros().filter(|twos| twos + 1 == denominator.bit_len()).map(|twos| twos as i64)
}

impl Wide {
    /// Zero.
    pub const ZERO: Self = Self { mantissa: 0.0, exponent: 0 };
    /// One.
    pub const ONE: Self = Self { mantissa: 1.0, exponent: 0 };

    /// value · 2^exponent, exactly.
    #[inline]
    pub(crate) fn new(value: f64, exponent: i64) -> Self {
        if let Some((mantissa, shift)) = split_normal(value) {
            return Self { mantissa, exponent: exponent + shift };
        }
        match split_normal(value * power_of_two(64)) {
            Some((mantissa, shift)) => Self { mantissa, exponent: exponent + shift - 64 },
            None => Self { mantissa: value, exponent: 0 },
        }
    }

    /// The mantissa and the exponent: (m, e) with self = m · 2^e and 1 ≤ |m| < 2, or (0, 0) for zero.
    ///
    /// ```
    /// assert_eq!(polydet::Wide::from(-12.0).parts(), (-1.5, 3));
    /// ```
    #[inline]
    pub fn parts(self) -> (f64, i64) {
        (self.mantissa, self.exponent)
    }

    /// self · 2^exponent, exactly.
    #[inline]
    pub(crate) fn shifted(self, exponent: i64) -> Self {
        Self::new(self.mantissa, self.exponent + exponent)
    }

    /// The nearest double: infinite or zero outside a double's range.
    #[inline]
    pub fn to_f64(self) -> f64 {
        let half = self.exponent / 2;
        self.mantissa * power_of_two(half) * power_of_two(self.exponent - half)
    }

    /// The mantissa for an exponent that is no less. What is far too small to matter does not underflow.
    #[inline]
    fn mantissa_at(self, exponent: i64) -> f64 {
        self.mantissa * power_of_two((self.exponent - exponent).max(-200))
    }

    /// The absolute value.
    #[inline]
    pub fn abs(self) -> Self {
        Self { mantissa: self.mantissa.abs(), ..self }
    }

    /// Whether this is zero.
    #[inline]
    pub fn is_zero(self) -> bool {
        self.mantissa == 0.0
    }

    pub(crate) fn is_finite(self) -> bool {
        self.mantissa.is_finite()
    }

    /// The decimal logarithm of the absolute value; −∞ for zero.
    pub fn log10(self) -> f64 {
        self.log2() * std::f64::consts::LOG10_2
    }

    pub(crate) fn log2(self) -> f64 {
        self.mantissa.abs().log2() + self.exponent as f64
    }

    pub(crate) fn sqrt(self) -> Self {
        let odd = self.exponent & 1;
        Self::new((self.mantissa * power_of_two(odd)).sqrt(), (self.exponent - odd) / 2)
    }

    /// self/other as a double, held within about 2^±1023.
    #[inline]
    pub(crate) fn over(self, other: Self) -> f64 {
        self.mantissa / other.mantissa * power_of_two((self.exponent - other.exponent).clamp(-1022, 1023))
    }

    /// √(self² + other²), within 2u relatively.
    #[inline]
    pub(crate) fn hypot(self, other: Self) -> Self {
        if other.is_zero() { self.abs() } else { (self * self + other * other).sqrt() }
    }

    pub(crate) fn max(self, other: Self) -> Self {
        if other > self { other } else { self }
    }

    /// Enlarges a bound enough to cover a few thousand roundings made in computing it.
    #[inline]
    pub(crate) fn padded(self) -> Self {
        self * Self::from(1.0 + 1e-12)
    }

    /// The integer within u(1 + 2⁻¹⁰) relatively, and exactly where it fits in 53 bits.
    #[inline(always)]
    pub(crate) fn from_integer(integer: &IBig) -> Self {
        match super::small_double(integer).and_then(split_normal) {
            Some((mantissa, exponent)) => Self { mantissa, exponent },
            None => Self::from_any_integer(integer),
        }
    }

    #[inline(never)]
    fn from_any_integer(integer: &IBig) -> Self {
        let size = Self::from_natural(&integer.unsigned_abs());
        if integer.sign() == Sign::Negative { -size } else { size }
    }

    pub(crate) fn from_natural(natural: &UBig) -> Self {
        let dropped = natural.bit_len().saturating_sub(64);
        let top = u64::try_from(natural >> dropped).expect("64 bits are left");
        Self::new(top as f64, dropped as i64)
    }

    /// The quotient within u(1 + 2⁻⁹) relatively.
    #[inline]
    pub(crate) fn from_ratio(numerator: &IBig, denominator: &UBig) -> Self {
        if let Some(twos) = binary_places(denominator) {
            return Self::from_integer(numerator).shifted(-twos);
        }
        if numerator.bit_len() <= 53 && denominator.bit_len() <= 53 {
            return Self::from_integer(numerator) / Self::from_natural(denominator);
        }
        let shift = 66 + denominator.bit_len() as i64 - numerator.bit_len() as i64;
        let quotient = match usize::try_from(shift) {
            Ok(up) => (numerator << up) / denominator,
            Err(_) => numerator / (denominator << shift.unsigned_abs() as usize),
        };
        Self::from_integer(&quotient).shifted(-shift)
    }

    #[inline]
    pub(crate) fn from_rational(value: &RBig) -> Self {
        Self::from_ratio(value.numerator(), value.denominator())
    }

    /// The exact value as a numerator and a power of two. It must be finite.
    pub(crate) fn to_ratio(self) -> (IBig, UBig) {
        debug_assert!(self.is_finite());
        let integer = IBig::from((self.mantissa * power_of_two(52)) as i64);
        match usize::try_from(self.exponent - 52) {
            Ok(up) => (integer << up, UBig::ONE),
            Err(_) => (integer, UBig::ONE << (52 - self.exponent) as usize),
        }
    }

    /// The exact value, which must be finite.
    pub(crate) fn to_rational(self) -> RBig {
        let (numerator, denominator) = self.to_ratio();
        RBig::from_parts(numerator, denominator)
    }
}

impl From<f64> for Wide {
    #[inline]
    fn from(value: f64) -> Self {
        Self::new(value, 0)
    }
}

impl Neg for Wide {
    type Output = Self;
    #[inline]
    fn neg(self) -> Self {
        Self { mantissa: -self.mantissa, ..self }
    }
}

impl Add for Wide {
    type Output = Self;
    #[inline]
    fn add(self, other: Self) -> Self {
        if self.is_zero() {
            return other;
        }
        if other.is_zero() {
            return self;
        }
        let top = self.exponent.max(other.exponent);
        Self::new(self.mantissa_at(top) + other.mantissa_at(top), top)
    }
}

impl Sub for Wide {
    type Output = Self;
    #[inline]
    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl Mul for Wide {
    type Output = Self;
    #[inline]
    fn mul(self, other: Self) -> Self {
        Self::new(self.mantissa * other.mantissa, self.exponent + other.exponent)
    }
}

impl Div for Wide {
    type Output = Self;
    #[inline]
    fn div(self, other: Self) -> Self {
        Self::new(self.mantissa / other.mantissa, self.exponent - other.exponent)
    }
}

impl PartialOrd for Wide {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        if self.is_finite() && other.is_finite() {
            (*self - *other).mantissa.partial_cmp(&0.0)
        } else {
            self.mantissa.partial_cmp(&other.mantissa)
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn arithmetic_matches_doubles_at_any_scale() {
        let samples = [0.0, 1.0, -1.5, 0.1, 3e-20, -7e19, 5e-324];
        for (a, b) in samples.into_iter().flat_map(|a| samples.map(|b| (a, b))) {
            let (x, y) = (Wide::new(a, 5000), Wide::new(b, 5000));
            assert_eq!((x + y).shifted(-5000).to_f64(), a + b);
            assert_eq!((x * y).shifted(-10000).to_f64(), a * b);
            assert_eq!(x.partial_cmp(&y), a.partial_cmp(&b));
        }
    }

    #[test]
    fn long_ratios_round_once() {
        let third = Wide::from_ratio(&-IBig::from(10).pow(500), &(UBig::from(10u8).pow(500) * 3u8));
        assert_eq!(third.to_f64(), -1.0 / 3.0);
        assert_eq!(Wide::from_rational(&third.to_rational()), third);
    }
}
