//! Decimal digits of exact and bounded numbers. Every printed bound covers the printing too.

mod finite;
mod integer;

pub(super) use finite::Finite;
pub(super) use integer::push_natural;

use std::fmt::{self, Write};

use dashu_base::{BitTest, DivRem, Sign, UnsignedAbs};
use dashu_int::{IBig, UBig};

use super::Wide;
use finite::power_of_five;
use integer::natural_digits;

/// A printed number: the true value lies within `error` of `real` + i·`imaginary`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Digits {
    pub real: String,
    /// Absent for a real number.
    pub imaginary: Option<String>,
    pub error: String,
}

pub(crate) fn power_of_ten(exponent: usize) -> UBig {
    match 10u128.checked_pow(exponent.min(40) as u32) {
        Some(power) => power.into(),
        None => &*power_of_five(exponent) << exponent,
    }
}

/// The nearest integer to a ratio over 10^place, and a bound on what the rounding moved.
pub(super) fn round_at(numerator: &IBig, denominator: &UBig, place: i64) -> (IBig, Wide) {
    let power = power_of_ten(place.unsigned_abs() as usize);
    let (size, divisor, unit) = if place < 0 {
        (numerator.unsigned_abs() * &power, denominator.clone(), Wide::from_natural(&power))
    } else {
        (numerator.unsigned_abs(), denominator * power, Wide::ONE)
    };
    let (mut digits, mut rest) = size.div_rem(&divisor);
    if &rest << 1 > divisor {
        digits += 1u8;
        rest = divisor - rest;
    }
    let moved = Wide::from_natural(&rest) / (Wide::from_natural(denominator) * unit);
    (IBig::from_parts(numerator.sign(), digits), moved.padded())
}

/// The place of the last of `significant` digits of a nonzero size, or one more beside a power of ten.
pub(super) fn last_place(size: Wide, significant: usize) -> i64 {
    size.log10().floor() as i64 + 1 - significant as i64
}

/// `significant` digits in the form 1.25e-7.
fn scientific(value: Wide, significant: usize) -> String {
    if value.is_zero() {
        return "0".into();
    }
    let (numerator, denominator) = value.to_ratio();
    let mut place = last_place(value, significant) - 1;
    loop {
        let digits = round_at(&numerator, &denominator, place).0.unsigned_abs().to_string();
        if digits.len() <= significant {
            return with_exponent(numerator.sign(), &digits, place);
        }
        place += 1;
    }
}

fn with_exponent(sign: Sign, digits: &str, place: i64) -> String {
    let minus = if sign == Sign::Negative { "-" } else { "" };
    let point = if digits.len() > 1 { "." } else { "" };
    let exponent = place + digits.len() as i64 - 1;
    let mut text = String::with_capacity(digits.len() + 8);
    text.extend([minus, &digits[..1], point, &digits[1..]]);
    write!(text, "e{exponent}").expect("a String takes any text");
    text
}

/// digits · 10^place as a person writes it: 0.054654 and 12000, but 1.5e-9 and 3.1e417.
pub(super) fn natural(digits: &IBig, place: i64) -> String {
    if digits.is_zero() {
        return "0".into();
    }
    placed(digits.sign(), &natural_digits(&digits.unsigned_abs()), place)
}

/// As [`natural`], for digits that are not all zero.
fn placed(sign: Sign, all: &str, place: i64) -> String {
    let kept = all.trim_end_matches('0');
    let place = place + (all.len() - kept.len()) as i64;
    let before_point = kept.len() as i64 + place;
    let minus = if sign == Sign::Negative { "-" } else { "" };
    if place > 5 || before_point < -4 || (place > 0 && before_point > 16) {
        with_exponent(sign, kept, place)
    } else if place >= 0 {
        [minus, kept, &"00000"[..place as usize]].concat()
    } else if before_point > 0 {
        let (whole, fraction) = kept.split_at(before_point as usize);
        [minus, whole, ".", fraction].concat()
    } else {
        [minus, "0.", &"0000"[..-before_point as usize], kept].concat()
    }
}

/// A finite decimal whole if it has at most `most` digits or is an integer, and otherwise rounded to `significant`.
pub(super) fn rounded(value: &Finite, significant: usize, most: usize) -> Digits {
    let (mut digits, place) = (value.digits().into_bytes(), -(value.decimals() as i64));
    let text = |digits: &[u8]| String::from_utf8_lossy(digits).into_owned();
    let real = |digits: &[u8], place| placed(value.sign, &String::from_utf8_lossy(digits), place);
    if place == 0 {
        let minus = if value.sign == Sign::Negative { "-" } else { "" };
        return Digits { real: [minus, &text(&digits)].concat(), imaginary: None, error: "0".into() };
    }
    if digits.len() <= most {
        return Digits { real: real(&digits, place), imaginary: None, error: "0".into() };
    }
    let (head, tail) = digits.split_at_mut(significant);
    let (last_place, mut overflows) = (place + tail.len() as i64, false);
    // The tail ends in a digit that is not 0. Rounding up moves by its complement, which does too.
    if *tail > b"5"[..] {
        overflows = increment(head);
        tail.iter_mut().for_each(|digit| *digit = b'0' + b'9' - *digit);
        increment(tail);
    }
    let real = if overflows { real(b"1", last_place + significant as i64) } else { real(head, last_place) };
    // The bound is the first two digits of the move, rounded up.
    let moved = &tail[tail.iter().take_while(|&&digit| digit == b'0').count()..];
    let (two, rest) = moved.split_at(moved.len().min(2));
    let bound =
        two.iter().fold(0, |all, digit| 10 * all + u32::from(digit - b'0')) + u32::from(!rest.is_empty());
    Digits { real, imaginary: None, error: short(bound, place + rest.len() as i64) }
}

/// Adds 1 to the last digit, and says whether a carry is left over.
fn increment(digits: &mut [u8]) -> bool {
    digits.iter_mut().rev().all(|digit| {
        *digit = if *digit == b'9' { b'0' } else { *digit + 1 };
        *digit == b'0'
    })
}

/// digits · 10^place, for a few digits that are not all zero.
fn short(digits: u32, place: i64) -> String {
    let digits = natural_digits(&digits.into());
    let kept = digits.trim_end_matches('0');
    with_exponent(Sign::Positive, kept, place + (digits.len() - kept.len()) as i64)
}

/// Two digits of a bound, rounded up.
pub(crate) fn upward(bound: Wide) -> String {
    if bound.is_zero() {
        return "0".into();
    }
    let logarithm = bound.log10();
    let place = logarithm.floor() - 1.0;
    // The margin covers the error of the logarithm, which grows with the exponent.
    let margin = 1e-12 + 1e-14 * logarithm.abs();
    short(10f64.powf(logarithm - place + margin).ceil() as u32, place as i64)
}

/// All the digits of a ratio whose decimal ends within `most` significant digits.
pub(crate) fn terminating_decimal(numerator: &IBig, denominator: &UBig, most: usize) -> Option<String> {
    // A long binary fraction is turned away before its digits are made.
    if Finite::of(numerator, denominator)
        .is_some_and(|value| value.decimals() > 0 && value.least_digits() > most)
    {
        return None;
    }
    let twos = denominator.trailing_zeros()?;
    let odd = denominator >> twos;
    let fives = (odd.bit_len() as f64 / 5f64.log2()) as usize;
    let decimals = twos.max(fives);
    let (digits, rest) = (numerator * power_of_ten(decimals)).div_rem(denominator);
    if !rest.is_zero() {
        return None;
    }
    let mut significant = (&digits).unsigned_abs();
    significant.remove(&UBig::from(10u8));
    let short = significant.bit_len() <= most.saturating_mul(3) || significant < power_of_ten(most);
    short.then(|| natural(&digits, -(decimals as i64)))
}

impl fmt::Display for Wide {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if !self.is_finite() {
            return write!(f, "{}", self.to_f64());
        }
        let significant = f.precision().map_or(17, |decimals| decimals + 1);
        f.pad_integral(true, "", &scientific(*self, significant))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn decimals_read_as_a_person_writes_them() {
        let text = |n: i64, d: u64| terminating_decimal(&n.into(), &d.into(), 20);
        assert_eq!(text(-27327, 500000).unwrap(), "-0.054654");
        assert_eq!(text(3, 2_000_000_000).unwrap(), "1.5e-9");
        assert_eq!(text(36, 3).unwrap(), "12");
        assert_eq!(text(1, 125).unwrap(), "0.008");
        assert_eq!(text(1, 3), None);
    }

    #[test]
    fn finite_decimals_round_as_any_ratio_does() {
        let nines = power_of_ten(30) - 1u8;
        for (k, size) in
            (1..400).map(|k| (k, if k % 7 == 0 { nines.clone() } else { UBig::from(15u8).pow(k % 90) * k }))
        {
            let numerator = IBig::from_parts(if k % 2 == 0 { Sign::Negative } else { Sign::Positive }, size);
            let denominator = &*power_of_five(k % 67) << (k % 71);
            let (value, exact) = (
                Finite::of(&numerator, &denominator).unwrap(),
                dashu_ratio::RBig::from_parts(numerator, denominator),
            );
            let mut fraction = String::new();
            value.push_fraction(&mut fraction);
            assert_eq!(fraction, exact.to_string());
            let digits = rounded(&value, 17, 20);
            let [printed, bound] =
                [digits.real, digits.error].map(|text| text.parse::<crate::Number>().unwrap());
            let moved = dashu_base::Abs::abs(printed.as_rational().unwrap() - &exact);
            let (bound, times) = (bound.as_rational().unwrap(), |k: u64| dashu_ratio::RBig::from(k));
            assert!(moved <= *bound && bound * times(10) <= &moved * times(11), "{exact}");
            assert!(moved * times(2 * 10u64.pow(16)) <= dashu_base::Abs::abs(exact));
        }
        assert!(Finite::of(&1.into(), &30u8.into()).is_none());
    }

    #[test]
    fn bounds_round_up_and_values_to_nearest() {
        assert_eq!(upward(Wide::from(3.11e-7)), "3.2e-7");
        assert_eq!(upward(Wide::from(9.95)), "1e1");
        assert_eq!(scientific(Wide::from(-9.996e5), 3), "-1.00e6");
        assert_eq!(scientific(Wide::from(0.1), 17), "1.0000000000000001e-1");
    }
}
