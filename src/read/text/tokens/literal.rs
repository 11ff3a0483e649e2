//! Numbers as they are typed: `2.5`, `5.8D-09`, `3.*^-3`, `1_000`, `2im`.

use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use crate::error::{Error, Result};
use crate::number::Number;
use crate::poly::Budget;
use crate::read::limits;
use crate::read::text::dialect::Dialect;

pub(in crate::read::text) fn is_superscript(c: char) -> bool {
    "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺".contains(c)
}

pub(in crate::read) fn continues_name(c: char) -> bool {
    c.is_ascii_alphanumeric()
        || c == '_'
        || (!c.is_ascii() && c.is_alphanumeric() && !is_superscript(c) && !"ᵀ½¼¾⅓⅔".contains(c))
}

/// The integer that superscript characters spell, saturated.
pub(in crate::read::text) fn superscript_value(text: &str) -> Option<i64> {
    let digits = text.strip_prefix(['⁻', '⁺']).unwrap_or(text);
    let mut digits =
        digits.chars().map(|c| "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().position(|digit| digit == c).map(|d| d as i64));
    let first = digits.next()??;
    let size = digits.try_fold(first, |size, digit| Some(size.saturating_mul(10).saturating_add(digit?)))?;
    Some(if text.starts_with('⁻') { -size } else { size })
}

/// The length of the digits, point and exponent that `text` starts with.
pub(in crate::read::text) fn real_length(text: &str, dialect: Dialect) -> usize {
    let bytes = text.as_bytes();
    let is_digit = |at: usize| bytes.get(at).is_some_and(u8::is_ascii_digit);
    let digits_from = |mut at: usize| {
        while is_digit(at) || (bytes.get(at) == Some(&b'_') && at > 0 && is_digit(at - 1) && is_digit(at + 1))
        {
            at += 1;
        }
        at
    };
    let mut end = digits_from(0);
    match bytes[end..] {
        [b'.', b'*', b'*' | b'^', ..] => end += 1,
        // The point belongs to an operator, or to a continuation.
        [b'.', b'*' | b'/' | b'^' | b'\'', ..] => {}
        [b'.', b'.', ..] if !text[end..].starts_with("....") => {}
        [b'.', ..] => end = digits_from(end + 1),
        _ => {}
    }
    // Mathematica's mark of precision: 2.5`16.
    if bytes.get(end) == Some(&b'`') {
        end += bytes[end..].iter().take_while(|byte| b"`.0123456789".contains(byte)).count();
    }
    let mark = match bytes[end..] {
        [b'*', b'^', ..] => 2,
        [b'e' | b'E', ..] => 1,
        [b'd' | b'D', ..] if !matches!(dialect, Dialect::Latex | Dialect::Julia | Dialect::Mathematica) => 1,
        [b'f', ..] if dialect == Dialect::Julia => 1,
        _ => return end,
    };
    let sign = text[end + mark..].chars().next().filter(|c| "+-−".contains(*c)).map_or(0, char::len_utf8);
    if is_digit(end + mark + sign) { digits_from(end + mark + sign) } else { end }
}

/// The length of the number that `text` starts with, its imaginary suffix included.
pub(in crate::read::text) fn length(text: &str, dialect: Dialect) -> usize {
    let end = real_length(text, dialect);
    let rest = &text[end..];
    let after = rest.strip_prefix("im").or_else(|| rest.strip_prefix(['i', 'j']));
    after.filter(|after| !after.starts_with(continues_name)).map_or(end, |after| text.len() - after.len())
}

/// The value of a text that [`length`] measured.
pub(in crate::read::text) fn value(text: &str, budget: &mut Budget) -> Result<Number> {
    if text.len() < 19
        && let Ok(integer) = text.parse::<i64>()
    {
        return Ok(integer.into());
    }
    if let Some((whole, fraction)) = text.split_once('.')
        && text.len() < 20
        && let Some(digits) = whole
            .bytes()
            .chain(fraction.bytes())
            .try_fold(0u64, |all, byte| byte.is_ascii_digit().then(|| all * 10 + u64::from(byte - b'0')))
    {
        return Ok(short_decimal(digits, fraction.len() as u32));
    }
    let real = text.trim_end_matches(['i', 'j', 'm']);
    let (mantissa, exponent) = real.split_at(real.find(['e', 'E', 'd', 'D', 'f', '*']).unwrap_or(real.len()));
    let mantissa = mantissa.split('`').next().unwrap_or_default();
    let digits = || mantissa.bytes().filter(u8::is_ascii_digit);
    let count = limits::DIGITS.check(digits().count())?;
    let size = exponent.bytes().filter(u8::is_ascii_digit);
    let size =
        size.fold(0usize, |size, digit| size.saturating_mul(10).saturating_add(usize::from(digit - b'0')));
    let size = limits::EXPONENT.check(size)? as i64;
    let decimals =
        mantissa.split_once('.').map_or(0, |(_, tail)| tail.bytes().filter(u8::is_ascii_digit).count());
    let place = if exponent.contains(['-', '−']) { -size } else { size } - decimals as i64;
    let number = if count < 20 && (-19..=0).contains(&place) {
        short_decimal(digits().fold(0, |all, digit| all * 10 + u64::from(digit - b'0')), -place as u32)
    } else {
        let words = (count as f64 + size as f64) / 19.0;
        budget.spend(words / 4.0 + words * words / 256.0)?;
        let digits: IBig = digits()
            .map(char::from)
            .collect::<String>()
            .parse()
            .map_err(|_| Error::input("expected digits"))?;
        Number::decimal(digits, place)
    };
    Ok(if real.len() < text.len() { number * Number::i() } else { number })
}

fn short_decimal(digits: u64, decimals: u32) -> Number {
    Number::rational(RBig::from_parts(digits.into(), UBig::from(10u64.pow(decimals))))
}
