//! Exact numbers: rationals, and rational combinations of i, square roots and powers of π.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::ops::{Add, Mul, Neg, Sub};

use dashu_base::{Abs, UnsignedAbs};
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;
use num_complex::Complex64;

use super::{ComplexBall, RealBall, Unit, Wide, forward_operator, power_of_ten};
use crate::error::{Error, Result};

/// A real or complex number, kept exactly: 0.1 is 1/10, and `sqrt(3)` squares to 3.
///
/// ```
/// use polydet::Number;
/// let tenth = Number::try_from(0.1)?;
/// assert_eq!(tenth * Number::from(10), Number::from(1));
/// # Ok::<(), polydet::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Number(Form);

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum Form {
    Rational(RBig),
    /// Nonzero multiples of ascending units, at least one of which is not 1.
    Sum(Box<[(Unit, RBig)]>),
}

impl Number {
    /// Zero.
    pub const ZERO: Self = Self(Form::Rational(RBig::ZERO));
    /// One.
    pub const ONE: Self = Self(Form::Rational(RBig::ONE));

    /// The imaginary unit.
    pub fn i() -> Self {
        Self::from_parts([(Unit::root(IBig::NEG_ONE), RBig::ONE)])
    }

    pub(crate) fn pi() -> Self {
        Self::from_parts([(Unit { pi: 1, roots: Vec::new() }, RBig::ONE)])
    }

    pub(crate) fn rational(value: impl Into<RBig>) -> Self {
        Self(Form::Rational(value.into()))
    }

    /// digits · 10^exponent. The caller limits the exponent.
    pub(crate) fn decimal(digits: IBig, exponent: i64) -> Self {
        let power = power_of_ten(exponent.unsigned_abs() as usize);
        if exponent >= 0 {
            Self::rational(digits * power)
        } else {
            Self::rational(RBig::from_parts(digits, power))
        }
    }

    /// The numbers that an array of doubles stands for.
    ///
    /// Where every value has at most 15 significant digits, somebody typed them, and they are
    /// those decimals. Otherwise they were computed, and they are the stored binary values.
    pub(crate) fn from_doubles(values: &[f64]) -> Result<Vec<Self>> {
        if let Some(at) = values.iter().position(|value| !value.is_finite()) {
            let place = if values.len() > 1 { format!(" (value {})", at + 1) } else { String::new() };
            return Err(Error::input(format!("{}{place} is not a finite number", values[at])));
        }
        let typed: Option<Vec<_>> = values.iter().map(|&value| Self::short_decimal(value)).collect();
        let stored = |&value: &f64| Self::rational(Wide::from(value).to_rational());
        Ok(typed.unwrap_or_else(|| values.iter().map(stored).collect()))
    }

    /// As [`Self::from_doubles`], for complex values.
    pub(crate) fn from_complex_doubles(values: &[Complex64]) -> Result<Vec<Self>> {
        let flat: Vec<f64> = values.iter().flat_map(|z| [z.re, z.im]).collect();
        let i = Self::i();
        Ok(Self::from_doubles(&flat)?.chunks(2).map(|pair| &pair[0] + &pair[1] * &i).collect())
    }

    fn short_decimal(value: f64) -> Option<Self> {
        if value.fract() == 0.0 && value.abs() <= 2f64.powi(53) {
            return Some(Self::from(value as i64));
        }
        let text = format!("{value:e}");
        let (mantissa, exponent) = text.split_once('e')?;
        let decimals = mantissa.split_once('.').map_or(0, |(_, tail)| tail.len()) as i64;
        let digits: i64 = mantissa.replace('.', "").parse().ok()?;
        let exponent: i64 = exponent.parse().ok()?;
        (decimals < 15).then(|| Self::decimal(digits.into(), exponent - decimals))
    }

    /// The sum of these multiples of units.
    pub(crate) fn from_parts(parts: impl IntoIterator<Item = (Unit, RBig)>) -> Self {
        let mut sums = BTreeMap::<Unit, RBig>::new();
        for (unit, factor) in parts {
            *sums.entry(unit).or_default() += factor;
        }
        let mut parts: Vec<_> = sums.into_iter().filter(|(_, factor)| !factor.is_zero()).collect();
        if parts.iter().all(|(unit, _)| unit.is_one()) {
            return parts.pop().map_or(Self::ZERO, |(_, factor)| Self::rational(factor));
        }
        Self(Form::Sum(parts.into()))
    }

    /// The nonzero multiples of units that add up to this number.
    pub(crate) fn parts(&self) -> Cow<'_, [(Unit, RBig)]> {
        match &self.0 {
            Form::Rational(value) if value.is_zero() => Cow::Borrowed(&[]),
            Form::Rational(value) => Cow::Owned(vec![(Unit::default(), value.clone())]),
            Form::Sum(parts) => Cow::Borrowed(parts),
        }
    }

    #[inline]
    pub(crate) fn as_rational(&self) -> Option<&RBig> {
        match &self.0 {
            Form::Rational(value) => Some(value),
            Form::Sum(_) => None,
        }
    }

    /// The real and imaginary parts, where both are rational.
    pub(crate) fn as_complex_rational(&self) -> Option<(RBig, RBig)> {
        let (re, im, radius) = self.enclose(0);
        radius.is_zero().then_some((re, im))
    }

    /// Whether the real and imaginary parts are rational.
    pub(crate) fn is_complex_rational(&self) -> bool {
        match &self.0 {
            Form::Rational(_) => true,
            Form::Sum(parts) => parts.iter().all(|(unit, _)| unit.pi == 0 && unit.radicand().is_one()),
        }
    }

    /// Whether this is zero.
    #[inline]
    pub fn is_zero(&self) -> bool {
        self.as_rational().is_some_and(RBig::is_zero)
    }

    /// Whether the imaginary part is zero.
    #[inline]
    pub fn is_real(&self) -> bool {
        match &self.0 {
            Form::Rational(_) => true,
            Form::Sum(parts) => !parts.iter().any(|(unit, _)| unit.is_imaginary()),
        }
    }

    /// The image under √radicand → −√radicand.
    fn flipped(&self, radicand: &IBig) -> Self {
        let flip = |(unit, factor): &(Unit, RBig)| {
            let factor = if unit.roots.contains(radicand) { -factor } else { factor.clone() };
            (unit.clone(), factor)
        };
        Self::from_parts(self.parts().iter().map(flip))
    }

    /// The complex conjugate.
    pub(crate) fn conjugate(&self) -> Self {
        self.flipped(&IBig::NEG_ONE)
    }

    /// 1/self, or `None` for zero and for sums such as 1 + π, whose inverse has no such form.
    pub(crate) fn inverse(&self) -> Option<Self> {
        // Each conjugate doubles the number of parts.
        const MOST_PARTS: usize = 256;
        let (mut numerator, mut denominator) = (Self::ONE, self.clone());
        loop {
            let parts = denominator.parts();
            if let [(unit, factor)] = &*parts {
                let inverse = Unit { pi: -unit.pi, roots: unit.roots.clone() };
                let square: IBig = unit.roots.iter().product();
                return Some(numerator * Self::from_parts([(inverse, RBig::ONE / (factor * square))]));
            }
            let root = parts.iter().find_map(|(unit, _)| unit.roots.last())?;
            let conjugate = denominator.flipped(root);
            numerator = numerator * &conjugate;
            denominator = &denominator * conjugate;
            if numerator.parts().len() > MOST_PARTS {
                return None;
            }
        }
    }

    /// The principal square root of a rational number.
    pub(crate) fn sqrt(&self) -> Option<Self> {
        let value = self.as_rational()?;
        if value.is_zero() {
            return Some(Self::ZERO);
        }
        let square = value.numerator().unsigned_abs() * value.denominator();
        let (integer, unit) = Unit::split_square_root(square);
        let root = Self::from_parts([(unit, RBig::from_parts(integer.into(), value.denominator().clone()))]);
        Some(if *value < RBig::ZERO { root * Self::i() } else { root })
    }

    /// The caller limits the size of the result.
    pub(crate) fn pow(&self, power: u32) -> Self {
        if let Some(value) = self.as_rational() {
            return Self::rational(value.pow(power as _));
        }
        (0..u32::BITS - power.leading_zeros()).rev().fold(Self::ONE, |raised, bit| {
            let square = &raised * &raised;
            if power >> bit & 1 == 1 { square * self } else { square }
        })
    }

    /// (re, im, radius): a disc that holds the number, about 2^−bits of its largest part wide.
    /// The radius is zero just when the number is a complex rational.
    pub(crate) fn enclose(&self, bits: usize) -> (RBig, RBig, Wide) {
        let (mut re, mut im, mut radius) = (RBig::ZERO, RBig::ZERO, Wide::ZERO);
        for (unit, factor) in self.parts().iter() {
            let mut value = factor.clone();
            if unit.pi != 0 || !unit.radicand().is_one() {
                value *= unit.modulus(bits + 1).centre.to_rational();
                radius = radius + Wide::from_rational(&value.clone().abs()).shifted(-(bits as i64));
            }
            *(if unit.is_imaginary() { &mut im } else { &mut re }) += value;
        }
        (re, im, radius)
    }

    /// As [`Self::enclose`], but 2^−bits of the number itself wide, however its parts cancel.
    /// Cancellation past some 10,000 digits leaves the disc wider.
    pub(crate) fn enclose_relatively(&self, bits: usize) -> (RBig, RBig, Wide) {
        const MOST_CANCELLED_BITS: usize = 1 << 15;
        let mut spare = 32;
        loop {
            let (re, im, radius) = self.enclose(bits + spare);
            let size = Wide::from_rational(&re).hypot(Wide::from_rational(&im));
            if radius.shifted(bits as i64) <= size || spare >= MOST_CANCELLED_BITS {
                return (re, im, radius);
            }
            spare *= 4;
        }
    }

    /// A disc that holds the number, at this working precision. Its radius is about 2^−bits of the
    /// modulus, unless irrational parts cancel past some 10,000 digits.
    pub(crate) fn to_ball(&self, bits: usize) -> ComplexBall {
        if let Some(value) = self.as_rational() {
            return ComplexBall::from_rational(value, bits);
        }
        let (re, im, radius) = self.enclose_relatively(bits);
        ComplexBall::from_parts(RealBall::from_rational(&re, bits), RealBall::from_rational(&im, bits))
            .widened(radius)
    }

    /// The real and imaginary parts, within 1.01u of the modulus.
    #[inline]
    pub(crate) fn to_wide(&self) -> (Wide, Wide) {
        if let Some(value) = self.as_rational() {
            return (Wide::from_rational(value), Wide::ZERO);
        }
        let (re, im, _) = self.enclose_relatively(64);
        (Wide::from_rational(&re), Wide::from_rational(&im))
    }

    /// The value rounded to doubles.
    pub fn to_complex(&self) -> Complex64 {
        let (re, im) = self.to_wide();
        Complex64::new(re.to_f64(), im.to_f64())
    }

    /// The least common denominator of the parts.
    pub(crate) fn denominator(&self) -> Cow<'_, UBig> {
        match &self.0 {
            Form::Rational(value) => Cow::Borrowed(value.denominator()),
            Form::Sum(parts) => Cow::Owned(parts.iter().fold(UBig::ONE, |multiple, (_, factor)| {
                super::least_common_multiple(multiple, factor.denominator())
            })),
        }
    }
}

impl Default for Number {
    fn default() -> Self {
        Self::ZERO
    }
}

impl From<i64> for Number {
    fn from(value: i64) -> Self {
        Self::rational(value)
    }
}

impl From<i32> for Number {
    fn from(value: i32) -> Self {
        Self::rational(value)
    }
}

/// A double of at most 15 significant digits is that decimal; any other is its binary value.
impl TryFrom<f64> for Number {
    type Error = Error;
    fn try_from(value: f64) -> Result<Self> {
        Ok(Self::from_doubles(&[value])?.remove(0))
    }
}

/// Reads both parts as a double is read.
impl TryFrom<Complex64> for Number {
    type Error = Error;
    fn try_from(value: Complex64) -> Result<Self> {
        Ok(Self::from_complex_doubles(&[value])?.remove(0))
    }
}

impl Add for &Number {
    type Output = Number;
    fn add(self, other: Self) -> Number {
        match (self.as_rational(), other.as_rational()) {
            (Some(a), Some(b)) => Number::rational(a + b),
            _ => Number::from_parts(self.parts().iter().chain(other.parts().iter()).cloned()),
        }
    }
}

impl Sub for &Number {
    type Output = Number;
    fn sub(self, other: Self) -> Number {
        self + -other
    }
}

impl Mul for &Number {
    type Output = Number;
    fn mul(self, other: Self) -> Number {
        if let (Some(a), Some(b)) = (self.as_rational(), other.as_rational()) {
            return Number::rational(a * b);
        }
        let (left, right) = (self.parts(), other.parts());
        Number::from_parts(left.iter().flat_map(|(a, x)| {
            right.iter().map(move |(b, y)| {
                let (integer, unit) = a.times(b);
                (unit, x * y * integer)
            })
        }))
    }
}

impl Neg for &Number {
    type Output = Number;
    fn neg(self) -> Number {
        match &self.0 {
            Form::Rational(value) => Number::rational(-value),
            Form::Sum(parts) => Number(Form::Sum(parts.iter().map(|(unit, x)| (unit.clone(), -x)).collect())),
        }
    }
}

impl Neg for Number {
    type Output = Number;
    fn neg(self) -> Number {
        -&self
    }
}

forward_operator!(Number: Add add, Sub sub, Mul mul);

#[cfg(test)]
mod tests {
    use super::*;

    fn sqrt(value: i64) -> Number {
        Number::from(value).sqrt().unwrap()
    }

    #[test]
    fn roots_multiply_and_invert_exactly() {
        assert_eq!(sqrt(6) * sqrt(-10), Number::from(2) * sqrt(15) * Number::i());
        let sum = sqrt(2) + sqrt(3) + Number::i();
        assert_eq!(sum.inverse().unwrap() * sum, Number::ONE);
        assert_eq!(Number::pi().inverse().unwrap() * Number::pi(), Number::ONE);
        assert_eq!((Number::pi() + Number::ONE).inverse(), None);
        assert_eq!(Number::ZERO.inverse(), None);
    }

    #[test]
    fn cancellation_costs_no_digits() {
        // π − 3.14159265358979323846264338327950 = 2.884197169399375e-33
        let digits: IBig = "314159265358979323846264338327950".parse().unwrap();
        let rest = (Number::pi() - Number::decimal(digits, -32)).to_complex().re;
        approx::assert_relative_eq!(rest * 1e33, 2.884197169399375, max_relative = 1e-15);
    }

    #[test]
    fn doubles_are_decimals_only_where_all_are_short() {
        assert_eq!(Number::from_doubles(&[0.1, -2.5e-7]).unwrap()[1], Number::decimal((-25).into(), -8));
        assert_ne!(Number::from_doubles(&[0.1, 0.1 + 0.2]).unwrap()[0], Number::decimal(1.into(), -1));
        assert!(Number::try_from(f64::NAN).is_err());
    }
}
