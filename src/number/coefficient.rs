//! A computed number with an error bound that holds.

use dashu_base::{BitTest, Sign};
use dashu_int::{IBig, UBig};
use dashu_ratio::Relaxed;
use num_complex::Complex64;

use super::decimal::{self, Digits, Finite, terminating_decimal};
use super::{Number, ROUNDOFF, Wide, WideBall};

/// A computed number: exact, or a floating-point value with a bound on its error.
///
/// The true value lies within [`error`](Self::error) of [`real`](Self::real) + i·[`imaginary`](Self::imaginary).
#[derive(Clone, Debug)]
pub struct Coefficient(Value);

/// The common values are held in 24 bytes, since a large result's time goes to touching new memory.
#[derive(Clone, Debug)]
enum Value {
    Integer(IBig),
    /// Not yet in lowest terms, since most callers never need that.
    Ratio(Box<Relaxed>),
    Exact(Box<Number>),
    /// The parts of a real value and of its radius.
    Interval([f64; 2], [i32; 2]),
    /// (real, imaginary, radius).
    Disc(Box<(Wide, Wide, Wide)>),
}

/// An exact decimal prints whole when it has at most this many more digits than were asked for.
const SPARE_DIGITS: usize = 3;

impl Coefficient {
    /// A value within `radius` of re + i·im, all finite. Pass a zero `im` for a real value.
    #[inline]
    pub(crate) fn disc(re: Wide, im: Wide, radius: Wide) -> Self {
        debug_assert!(re.is_finite() && im.is_finite() && radius.is_finite());
        let (value, error) = (re.parts(), radius.parts());
        Self(match (value.1.try_into(), error.1.try_into()) {
            (Ok(a), Ok(b)) if im.is_zero() => Value::Interval([value.0, error.0], [a, b]),
            _ => Value::Disc(Box::new((re, im, radius))),
        })
    }

    #[inline]
    pub(crate) fn ratio(numerator: IBig, denominator: UBig) -> Self {
        Self(match denominator.is_one() {
            true => Value::Integer(numerator),
            false => Value::Ratio(Box::new(Relaxed::from_parts(numerator, denominator))),
        })
    }

    /// (real, imaginary, error).
    pub(crate) fn to_disc(&self) -> (Wide, Wide, Wide) {
        let (re, im) = match &self.0 {
            &Value::Interval([value, radius], [a, b]) => {
                return (Wide::new(value, a.into()), Wide::ZERO, Wide::new(radius, b.into()));
            }
            Value::Disc(disc) => return **disc,
            Value::Integer(integer) => (Wide::from_ratio(integer, &UBig::ONE), Wide::ZERO),
            Value::Ratio(ratio) => (Wide::from_ratio(ratio.numerator(), ratio.denominator()), Wide::ZERO),
            Value::Exact(number) => number.to_wide(),
        };
        let small_integer = re.abs() < Wide::new(1.0, 53) && self.integer().is_some();
        let rounding = if small_integer { 0.0 } else { 1.02 * ROUNDOFF };
        (re, im, re.hypot(im) * Wide::from(rounding))
    }

    /// The real part.
    pub fn real(&self) -> Wide {
        self.to_disc().0
    }

    /// The imaginary part.
    pub fn imaginary(&self) -> Wide {
        self.to_disc().1
    }

    /// A bound on the distance to the true value. For an exact value it is the rounding to 53 bits.
    pub fn error(&self) -> Wide {
        self.to_disc().2
    }

    /// The real part as a double: infinite or zero outside a double's range.
    pub fn to_f64(&self) -> f64 {
        self.real().to_f64()
    }

    /// The value as a pair of doubles: infinite or zero outside a double's range.
    pub fn to_complex(&self) -> Complex64 {
        let (re, im, _) = self.to_disc();
        Complex64::new(re.to_f64(), im.to_f64())
    }

    /// The value, where it is known exactly.
    pub fn exact(&self) -> Option<Number> {
        match &self.0 {
            Value::Integer(integer) => Some(Number::rational(integer.clone())),
            Value::Ratio(ratio) => Some(Number::rational(ratio.clone().canonicalize())),
            Value::Exact(number) => Some(Number::clone(number)),
            Value::Interval(..) | Value::Disc(_) => None,
        }
    }

    pub(crate) fn is_exact(&self) -> bool {
        !matches!(self.0, Value::Interval(..) | Value::Disc(_))
    }

    /// (numerator, denominator) of an exact rational value, perhaps not in lowest terms.
    #[inline]
    fn parts(&self) -> Option<(&IBig, &UBig)> {
        static ONE: UBig = UBig::ONE;
        let ratio = match &self.0 {
            Value::Integer(integer) => return Some((integer, &ONE)),
            Value::Ratio(ratio) => ratio,
            Value::Exact(number) => number.as_rational()?.as_relaxed(),
            Value::Interval(..) | Value::Disc(_) => return None,
        };
        Some((ratio.numerator(), ratio.denominator()))
    }

    fn finite(&self) -> Option<Finite> {
        self.parts().and_then(|(numerator, denominator)| Finite::of(numerator, denominator))
    }

    /// Where the value is held as an integer: whether it is negative, and a writer of its digits.
    #[inline]
    pub(crate) fn plain_integer(&self) -> Option<(bool, impl FnOnce(&mut String))> {
        let (sign, words) = self.parts().filter(|parts| parts.1.is_one())?.0.as_sign_words();
        Some((sign == Sign::Negative, move |text: &mut String| decimal::push_natural(text, words)))
    }

    /// The nanoseconds that printing takes, roughly.
    pub(crate) fn printing_cost(&self) -> f64 {
        let Some((numerator, denominator)) = self.parts() else { return 1000.0 };
        let words = (numerator.bit_len() + denominator.bit_len()) as f64 / 64.0;
        (if denominator.is_one() { 50.0 } else { 500.0 }) + words * (30.0 + words)
    }

    /// For a value whose decimals end: [`Self::digits`], and a writer of its fraction in lowest terms.
    pub(crate) fn as_decimal(&self, significant: usize) -> Option<(Digits, impl FnOnce(&mut String))> {
        let finite = self.finite()?;
        let digits = finite_digits(&finite, significant).unwrap_or_else(|| self.digits(significant));
        Some((digits, move |text: &mut String| finite.push_fraction(text)))
    }

    /// The exact value, unless it is plain that its numerator and denominator have over `bits` together.
    pub(crate) fn exact_if_short(&self, bits: usize) -> Option<Number> {
        if self.finite().is_some_and(|finite| finite.bits() > bits) { None } else { self.exact() }
    }

    /// The value, where it is known to be an integer.
    pub(crate) fn integer(&self) -> Option<IBig> {
        let (numerator, denominator) = self.parts()?;
        if denominator.is_one() {
            return Some(numerator.clone());
        }
        (numerator % denominator).is_zero().then(|| numerator / denominator)
    }

    /// Integers and short decimals whole, other exact values to `significant` digits, and a
    /// floating-point value to the digits that its bound supports.
    pub(crate) fn digits(&self, significant: usize) -> Digits {
        if let Some(digits) = self.finite().and_then(|finite| finite_digits(&finite, significant)) {
            return digits;
        }
        if let Some(integer) = self.integer() {
            return Digits { real: integer.to_string(), imaginary: None, error: "0".into() };
        }
        match &self.0 {
            Value::Ratio(ratio) => exact_digits(ratio, &Relaxed::ZERO, Wide::ZERO, significant),
            Value::Exact(number) => {
                let (re, im, radius) = number.enclose_relatively(4 * significant + 8);
                exact_digits(re.as_relaxed(), im.as_relaxed(), radius, significant)
            }
            _ => {
                let (re, im, radius) = self.to_disc();
                disc_digits(re, im, radius, radius)
            }
        }
    }

    /// As [`Self::digits`], but a floating-point value keeps all 17 digits, noise included.
    pub(crate) fn raw_digits(&self) -> Digits {
        if self.is_exact() {
            return self.digits(17);
        }
        let (re, im, radius) = self.to_disc();
        disc_digits(re, im, radius, Wide::ZERO)
    }
}

/// `None` for a long binary fraction, all of whose digits would cost more than one division.
fn finite_digits(value: &Finite, significant: usize) -> Option<Digits> {
    const MOST_DIGITS: usize = 900;
    (value.least_digits() <= MOST_DIGITS)
        .then(|| decimal::rounded(value, significant, significant + SPARE_DIGITS))
}

/// Rounds at the leading place of `noise`, but keeps from one to 17 digits.
fn disc_digits(re: Wide, im: Wide, radius: Wide, noise: Wide) -> Digits {
    let size = re.hypot(im);
    let mut error = radius;
    let mut print = |part: Wide| {
        if part.is_zero() {
            return "0".to_string();
        }
        let (finest, coarsest) = (decimal::last_place(size, 17), decimal::last_place(size, 1));
        let place =
            if noise.is_zero() { finest } else { decimal::last_place(noise, 1).clamp(finest, coarsest) };
        let (numerator, denominator) = part.to_ratio();
        let (digits, moved) = decimal::round_at(&numerator, &denominator, place);
        error = error + moved;
        decimal::natural(&digits, place)
    };
    let (real, imaginary) = (print(re), (!im.is_zero()).then(|| print(im)));
    Digits { real, imaginary, error: decimal::upward(error) }
}

fn exact_digits(re: &Relaxed, im: &Relaxed, radius: Wide, significant: usize) -> Digits {
    let mut error = radius;
    let mut print = |part: &Relaxed| {
        let (numerator, denominator) = (part.numerator(), part.denominator());
        if denominator.is_one() && radius.is_zero() || part.is_zero() {
            return numerator.to_string();
        }
        let whole = terminating_decimal(numerator, denominator, significant + SPARE_DIGITS);
        whole.unwrap_or_else(|| {
            let place = decimal::last_place(Wide::from_ratio(numerator, denominator), significant);
            let (digits, moved) = decimal::round_at(numerator, denominator, place);
            error = error + moved;
            decimal::natural(&digits, place)
        })
    };
    let (real, imaginary) = (print(re), (!im.is_zero()).then(|| print(im)));
    Digits { real, imaginary, error: decimal::upward(error) }
}

impl From<Number> for Coefficient {
    fn from(number: Number) -> Self {
        Self(Value::Exact(Box::new(number)))
    }
}

impl From<&Coefficient> for WideBall {
    fn from(coefficient: &Coefficient) -> Self {
        let (re, im, radius) = coefficient.to_disc();
        Self::new(re, im, radius)
    }
}

impl From<WideBall> for Coefficient {
    fn from(ball: WideBall) -> Self {
        Self::disc(ball.centre.re(), ball.centre.im(), ball.radius)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn printing_is_inside_the_bound() {
        let third = Coefficient::ratio(2.into(), 6u8.into()).digits(17);
        assert_eq!((&*third.real, &*third.error), ("0.33333333333333333", "3.4e-18"));
        let rough = Coefficient::disc(1.23456789.into(), Wide::ZERO, 2e-5.into()).digits(17);
        assert_eq!((&*rough.real, &*rough.error), ("1.23457", "2.3e-5"));
    }
}
