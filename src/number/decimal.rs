//! Decimal digits of exact and bounded numbers. Every printed bound covers the printing too.

use std::fmt;

use dashu_base::{BitTest, DivRem, Sign, UnsignedAbs};
use dashu_int::{IBig, UBig};

use super::Wide;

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
        None => UBig::from(5u8).pow(exponent) << exponent,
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
    format!("{minus}{}{point}{}e{exponent}", &digits[..1], &digits[1..])
}

/// digits · 10^place as a person writes it: 0.054654 and 12000, but 1.5e-9 and 3.1e417.
pub(super) fn natural(digits: &IBig, place: i64) -> String {
    if digits.is_zero() {
        return "0".into();
    }
    let all = digits.unsigned_abs().to_string();
    let kept = all.trim_end_matches('0');
    let place = place + (all.len() - kept.len()) as i64;
    let before_point = kept.len() as i64 + place;
    let minus = if digits.sign() == Sign::Negative { "-" } else { "" };
    if place > 5 || before_point < -4 || (place > 0 && before_point > 16) {
        with_exponent(digits.sign(), kept, place)
    } else if place >= 0 {
        format!("{minus}{kept}{}", "0".repeat(place as usize))
    } else if before_point > 0 {
        let (whole, fraction) = kept.split_at(before_point as usize);
        format!("{minus}{whole}.{fraction}")
    } else {
        format!("{minus}0.{}{kept}", "0".repeat(-before_point as usize))
    }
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
    let digits = (10f64.powf(logarithm - place + margin).ceil() as u32).to_string();
    let kept = digits.trim_end_matches('0');
    with_exponent(Sign::Positive, kept, place as i64 + (digits.len() - kept.len()) as i64)
}

/// All the digits of a ratio whose decimal ends within `most` significant digits.
pub(crate) fn terminating_decimal(numerator: &IBig, denominator: &UBig, most: usize) -> Option<String> {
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
    fn bounds_round_up_and_values_to_nearest() {
        assert_eq!(upward(Wide::from(3.11e-7)), "3.2e-7");
        assert_eq!(upward(Wide::from(9.95)), "1e1");
        assert_eq!(scientific(Wide::from(-9.996e5), 3), "-1.00e6");
        assert_eq!(scientific(Wide::from(0.1), 17), "1.0000000000000001e-1");
    }
}
