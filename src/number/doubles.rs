//! The numbers that doubles stand for.

use num_complex::Complex64;

use super::exact::Number;
use crate::error::{Error, Result};

/// What the doubles of one array or file stand for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Doubles {
    /// Every value has at most 15 significant digits, so somebody typed them: they are those decimals.
    Typed,
    /// They are the stored binary values.
    Computed,
}

impl Doubles {
    /// The rule for all these values, which are finite.
    pub fn of(values: impl IntoIterator<Item = f64>) -> Self {
        if values.into_iter().all(|value| short_decimal(value).is_some()) {
            Self::Typed
        } else {
            Self::Computed
        }
    }

    /// The rule for all these values, and an error unless they are finite.
    pub fn checked(values: impl Iterator<Item = f64> + Clone) -> Result<Self> {
        let Some((at, value)) = values.clone().enumerate().find(|value| !value.1.is_finite()) else {
            return Ok(Self::of(values));
        };
        let place = if values.count() > 1 { format!(" (value {})", at + 1) } else { String::new() };
        Err(Error::input(format!("{value}{place} is not a finite number")))
    }

    /// re + i·im, for values that the rule was made from.
    #[inline]
    pub fn number(self, re: f64, im: f64) -> Number {
        if re == 0.0 && im == 0.0 {
            return Number::ZERO;
        }
        if self == Self::Computed {
            return Number::stored(Complex64::new(re, im));
        }
        let typed = |value: f64| {
            let (digits, exponent) = short_decimal(value).expect("every value is short");
            Number::decimal(digits.into(), exponent)
        };
        if im == 0.0 { typed(re) } else { typed(re) + typed(im) * Number::i() }
    }

    /// Typed values as integers over one power of ten: its exponent, and the integers. `None` where
    /// one would have over 15 digits.
    pub fn with_common_decimals(values: &[f64]) -> Option<(usize, impl Iterator<Item = i64>)> {
        let mut decimals = 0;
        for &value in values {
            while digits_at(value, *POWERS_OF_TEN.get(decimals)?).is_none() {
                decimals += 1;
            }
        }
        // A value that fits fewer decimals fits these, unless it grows too long.
        let power = POWERS_OF_TEN[decimals];
        let fits = values.iter().all(|value| value.abs() * power < MOST_DIGITS - 1.0);
        fits.then(|| (decimals, values.iter().map(move |value| nearest(value * power))))
    }
}

/// Those that are exactly doubles. So a division by one rounds as reading the decimal does.
const POWERS_OF_TEN: [f64; 23] = {
    let (mut powers, mut exponent) = ([1.0; 23], 1);
    while exponent < powers.len() {
        (powers[exponent], exponent) = (powers[exponent - 1] * 10.0, exponent + 1);
    }
    powers
};
/// No two decimals with fewer digits than this number round to the same normal double.
const MOST_DIGITS: f64 = 1e15;

#[inline]
fn nearest(value: f64) -> i64 {
    (value + 0.5f64.copysign(value)) as i64
}

/// The integer of up to 15 digits whose quotient by this power of ten rounds to the value.
#[inline]
fn digits_at(value: f64, power: f64) -> Option<i64> {
    let digits = nearest(value * power);
    ((digits as f64).abs() < MOST_DIGITS && digits as f64 / power == value).then_some(digits)
}

/// Whether the value is an integer up to 2⁵³, which is itself under either rule.
#[inline]
pub(crate) fn is_small_integer(value: f64) -> bool {
    (value as i64) as f64 == value && value.abs() <= (1u64 << 53) as f64
}

/// The double that stands for a decimal such as `2.5e-3` under [`Doubles::Typed`], if one does.
#[inline]
pub(crate) fn typed_double(text: &str) -> Option<f64> {
    const MOST: usize = 15;
    let (mut digits, mut point) = (0i64, text.len());
    for (at, byte) in text.bytes().enumerate() {
        match byte {
            b'0'..=b'9' if at < MOST => digits = 10 * digits + i64::from(byte - b'0'),
            b'.' if at < MOST => point = at + 1,
            _ => {
                let mantissa = text.split(['e', 'E']).next()?.trim_matches(['0', '.']);
                let is_short = mantissa.bytes().filter(u8::is_ascii_digit).count() <= MOST;
                return text.parse().ok().filter(|value: &f64| is_short && value.is_normal());
            }
        }
    }
    Some(if point == text.len() { digits as f64 } else { digits as f64 / POWERS_OF_TEN[text.len() - point] })
}

/// The decimal of at most six digits that a single is the rounding of, as a double. Where every
/// single of an array has one, they were typed and stand for those.
pub(crate) fn typed_single(single: f32) -> Option<f64> {
    if single == 0.0 {
        return Some(0.0);
    }
    format!("{single:.5e}").parse().ok().filter(|&short: &f64| short as f32 == single)
}

/// (digits, exponent), where the value is an integer up to 2⁵³ or the rounding of a decimal of 15 digits.
#[inline]
fn short_decimal(value: f64) -> Option<(i64, i64)> {
    if is_small_integer(value) {
        return Some((value as i64, 0));
    }
    let decimals = 14 - value.abs().log10().floor() as i64;
    if let Some(&power) = POWERS_OF_TEN.get(decimals as usize)
        && let Some(digits) = digits_at(value, power)
    {
        return Some((digits, -decimals));
    }
    shortest_decimal(value)
}

/// The same from the shortest digits that read back as the value.
fn shortest_decimal(value: f64) -> Option<(i64, i64)> {
    let text = format!("{value:e}");
    let (mantissa, exponent) = text.split_once('e')?;
    let decimals = mantissa.split_once('.').map_or(0, |(_, tail)| tail.len()) as i64;
    let (digits, exponent): (i64, i64) = (mantissa.replace('.', "").parse().ok()?, exponent.parse().ok()?);
    (decimals < 15).then_some((digits, exponent - decimals))
}

/// A double of at most 15 significant digits is that decimal; any other is its binary value.
impl TryFrom<f64> for Number {
    type Error = Error;
    fn try_from(value: f64) -> Result<Self> {
        Ok(Doubles::checked([value].into_iter())?.number(value, 0.0))
    }
}

/// Reads both parts as a double is read.
impl TryFrom<Complex64> for Number {
    type Error = Error;
    fn try_from(value: Complex64) -> Result<Self> {
        Ok(Doubles::checked([value.re, value.im].into_iter())?.number(value.re, value.im))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::number::Random;

    #[test]
    fn doubles_are_decimals_only_where_all_are_short() {
        assert_eq!(Doubles::of([0.1, -2.5e-7]).number(-2.5e-7, 0.0), Number::decimal((-25).into(), -8));
        assert_ne!(Doubles::of([0.1, 0.1 + 0.2]).number(0.1, 0.0), Number::decimal(1.into(), -1));
        assert!(Number::try_from(f64::NAN).is_err());
    }

    #[test]
    fn a_typed_double_stands_for_its_text() {
        let mut random = Random(4);
        for _ in 0..5000 {
            let digits = (random.next() % 10u64.pow(1 + (random.next() % 17) as u32)).max(1);
            let (decimals, exponent) = (random.next() as usize % 18, (random.next() % 640) as i64 - 320);
            let padded = format!("{digits:0>0$}", decimals + 1);
            let plain =
                format!("{}.{}", &padded[..padded.len() - decimals], &padded[padded.len() - decimals..]);
            for (text, exponent) in [(format!("{plain}e{exponent}"), exponent), (plain, 0)] {
                let meant = Number::decimal(digits.into(), exponent - decimals as i64);
                let found = typed_double(&text).map(|value| Doubles::Typed.number(value, 0.0));
                assert!(
                    found.map_or(digits >= 10u64.pow(15) || exponent.abs() > 280, |x| x == meant),
                    "{text}"
                );
            }
        }
    }

    #[test]
    fn common_decimals_give_the_typed_digits() {
        let common = |values: &[f64]| {
            Doubles::with_common_decimals(values)
                .map(|(decimals, digits)| (decimals, digits.collect::<Vec<_>>()))
        };
        assert_eq!(common(&[3.0, -0.07, 1.1, 0.0001]), Some((4, vec![30_000, -700, 11_000, 1])));
        assert_eq!(common(&[1e14, 0.5]), None);
        assert_eq!(common(&[1e-30]), None);
    }

    #[test]
    fn the_quick_test_agrees_with_the_shortest_digits() {
        let mut random = Random(3);
        let number = |(digits, exponent): (i64, i64)| Number::decimal(digits.into(), exponent);
        for _ in 0..5000 {
            let digits = random.next() % 10u64.pow(1 + (random.next() % 17) as u32);
            let value: f64 = format!("{digits}e-{}", random.next() % 30).parse().unwrap();
            if value.fract() != 0.0 {
                assert_eq!(short_decimal(value).map(number), shortest_decimal(value).map(number), "{value}");
            }
        }
    }
}
