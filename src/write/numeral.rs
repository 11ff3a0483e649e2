//! One coefficient, spelled in a format.

use dashu_base::{BitTest, UnsignedAbs};
use dashu_int::UBig;
use dashu_ratio::RBig;

use super::Format;
use crate::number::{Coefficient, Digits, Number, Unit, terminating_decimal};
use crate::poly::Style;

/// A decimal of up to this many digits is printed in place of the fraction that it equals.
const LONGEST_DECIMAL: usize = 40;
/// A fraction whose two parts have up to this many bits together is printed in place of its digits.
const SHORT_FRACTION_BITS: usize = 48;

/// A number as a sum of signed parts, such as 1 − 2i. Zero has none.
pub(super) struct Numeral(Vec<Part>);

struct Part {
    negative: bool,
    size: Size,
    unit: Unit,
}

enum Size {
    /// The digits, and whether they are the whole value.
    Decimal(String, bool),
    Fraction(UBig, UBig),
}

impl Numeral {
    /// The number exactly, with decimals where they end soon, unless `fractions` are wanted.
    pub fn exact(number: &Number, fractions: bool) -> Self {
        let part = |(unit, value): &(Unit, RBig)| {
            let (numerator, denominator) = (value.numerator().unsigned_abs(), value.denominator());
            let decimal = match denominator.is_one() {
                true => Some(numerator.to_string()),
                false if fractions => None,
                false => terminating_decimal(&numerator.clone().into(), denominator, LONGEST_DECIMAL),
            };
            let size = decimal
                .map_or_else(|| Size::Fraction(numerator, denominator.clone()), |d| Size::Decimal(d, true));
            Part { negative: *value < RBig::ZERO, size, unit: unit.clone() }
        };
        Self(number.parts().iter().map(part).collect())
    }

    /// A computed coefficient whose printed `digits` are these.
    pub fn computed(coefficient: &Coefficient, style: Style, digits: impl FnOnce() -> Digits) -> Self {
        if style == Style::Exact
            && let Some(number) = coefficient.exact()
        {
            return Self::exact(&number, true);
        }
        let digits = digits();
        let bits = |(_, value): &(Unit, RBig)| value.numerator().bit_len() + value.denominator().bit_len();
        let is_short = |number: &Number| {
            number.parts().iter().all(|part| bits(part) <= SHORT_FRACTION_BITS) && number.parts().len() <= 2
        };
        match (digits.error != "0")
            .then(|| coefficient.exact_if_short(SHORT_FRACTION_BITS))
            .flatten()
            .filter(is_short)
        {
            Some(number) => Self::exact(&number, false),
            None => Self::decimal(&digits.real, digits.imaginary.as_deref(), digits.error == "0"),
        }
    }

    pub fn decimal(real: &str, imaginary: Option<&str>, exact: bool) -> Self {
        let parts = [(Some(real), Unit::default()), (imaginary, Unit::root((-1).into()))];
        let part = |(digits, unit): (Option<&str>, Unit)| {
            let digits = digits.filter(|digits| *digits != "0")?;
            let size = Size::Decimal(digits.trim_start_matches('-').into(), exact);
            Some(Part { negative: digits.starts_with('-'), size, unit })
        };
        Self(parts.into_iter().filter_map(part).collect())
    }

    /// The whole number, with its sign.
    pub fn spell(&self, format: Format) -> String {
        let mut text = String::new();
        for part in &self.0 {
            push_sign(&mut text, part.negative);
            text += &part.spell(format);
        }
        if text.is_empty() { "0".into() } else { text }
    }

    /// (negative, text) as a factor of a term. The text of 1 is empty.
    pub fn factor(&self, format: Format) -> (bool, String) {
        match &self.0[..] {
            [] => (false, "0".into()),
            [part] => {
                (part.negative, Some(part.spell(format)).filter(|text| text != "1").unwrap_or_default())
            }
            _ => (false, enclosed(&self.spell(format), format)),
        }
    }
}

/// Adds the sign that begins a sum or continues it.
pub(super) fn push_sign(text: &mut String, negative: bool) {
    *text += match (text.is_empty(), negative) {
        (true, true) => "-",
        (true, false) => "",
        (false, true) => " - ",
        (false, false) => " + ",
    };
}

pub(super) fn enclosed(text: &str, format: Format) -> String {
    if format == Format::Latex { format!("\\left({text}\\right)") } else { format!("({text})") }
}

pub(super) fn times(format: Format) -> &'static str {
    if format == Format::Latex { " " } else { "*" }
}

pub(super) fn raised(base: &str, power: i64, format: Format) -> String {
    let mut text = String::new();
    push_raised(&mut text, base, power, format);
    text
}

#[inline]
pub(super) fn push_raised(text: &mut String, base: &str, power: i64, format: Format) {
    *text += base;
    match format {
        _ if power == 1 => return,
        Format::Latex => *text += "^{",
        Format::Python => *text += "**",
        _ => text.push('^'),
    }
    push_power(text, power);
    if format == Format::Latex {
        text.push('}');
    }
}

/// Adds an integer that is nearly always short.
#[inline]
pub(super) fn push_power(text: &mut String, power: i64) {
    let digit = |value: i64| char::from(b'0' + value as u8);
    match power {
        0..10 => text.push(digit(power)),
        10..100 => text.extend([digit(power / 10), digit(power % 10)]),
        _ => *text += &power.to_string(),
    }
}

/// 1.5e-9 as 1.5 \times 10^{-9}.
pub(super) fn latex_decimal(digits: &str) -> String {
    match digits.split_once('e') {
        Some((mantissa, exponent)) => {
            format!("{mantissa} \\times 10^{{{}}}", exponent.trim_start_matches('+'))
        }
        None => digits.into(),
    }
}

/// Whether a double holds these digits.
fn fits_double(digits: &str) -> bool {
    let mantissa = digits.split('e').next().unwrap_or_default().trim_start_matches(['0', '.']);
    mantissa.bytes().filter(u8::is_ascii_digit).count() <= 15 && digits.parse().is_ok_and(f64::is_normal)
}

/// MATLAB reads a bare decimal as a double, and only guesses the fraction that a short one meant.
fn matlab_decimal(digits: &str, exact: bool) -> String {
    const MOST_BARE: usize = 4;
    const MOST_ZEROS: usize = 40;
    let (mantissa, exponent) = digits.split_once('e').unwrap_or((digits, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let place = exponent.parse::<i64>().unwrap_or(0) - fraction.len() as i64;
    let all = format!("{whole}{fraction}");
    let (significant, zeros) = (all.trim_start_matches('0'), place.unsigned_abs() as usize);
    match place {
        _ if significant.is_empty()
            || fits_double(digits) && (place == 0 || significant.len() <= MOST_BARE) =>
        {
            digits.into()
        }
        _ if !exact && significant.len() <= 32 => format!("vpa('{digits}')"),
        _ if !exact => format!("vpa('{digits}', {})", significant.len()),
        _ if zeros > MOST_ZEROS => format!("sym('{significant}')*sym(10)^({place})"),
        ..0 => format!("sym('{significant}/1{}')", "0".repeat(zeros)),
        _ => format!("sym('{significant}{}')", "0".repeat(zeros)),
    }
}

/// Python refuses decimal literals of more than 4,300 digits.
fn python_integer(integer: &UBig) -> String {
    if integer.bit_len() > 14_000 { format!("{integer:#x}") } else { integer.to_string() }
}

impl Size {
    fn spell(&self, format: Format) -> String {
        let integer = |digits: &str| digits.parse::<UBig>().ok();
        match (self, format) {
            (Self::Decimal(digits, _), Format::Latex) => latex_decimal(digits),
            (Self::Decimal(digits, exact), Format::Python) => match integer(digits) {
                Some(integer) => python_integer(&integer),
                None if *exact => format!("sp.Rational(\"{digits}\")"),
                None if fits_double(digits) => digits.clone(),
                None => format!("sp.Float(\"{digits}\")"),
            },
            (Self::Decimal(digits, exact), Format::Matlab) => matlab_decimal(digits, *exact),
            (Self::Decimal(digits, _), _) => digits.clone(),
            (Self::Fraction(p, q), Format::Latex) => format!("\\frac{{{p}}}{{{q}}}"),
            (Self::Fraction(p, q), Format::Python) => {
                format!("sp.Rational({}, {})", python_integer(p), python_integer(q))
            }
            (Self::Fraction(p, q), Format::Matlab) => format!("sym('{p}/{q}')"),
            (Self::Fraction(p, q), _) => format!("{p}/{q}"),
        }
    }
}

impl Part {
    fn spell(&self, format: Format) -> String {
        let size = self.size.spell(format);
        if self.unit.is_one() {
            return size;
        }
        let radicand = self.unit.radicand();
        let (root, pi, i) = match format {
            Format::Latex => (format!("\\sqrt{{{radicand}}}"), "\\pi", "\\mathrm{i}"),
            Format::Python => (format!("sp.sqrt({})", python_integer(&radicand)), "sp.pi", "sp.I"),
            Format::Matlab => (format!("sqrt(sym('{radicand}'))"), "sym(pi)", "1i"),
            _ => (format!("sqrt({radicand})"), "pi", "1i"),
        };
        let suffix = self.unit.is_imaginary()
            && i == "1i"
            && size.bytes().all(|byte| b"0123456789.e-".contains(&byte));
        let factors = [
            if suffix { Some(size + "i") } else { (size != "1").then_some(size) },
            (!radicand.is_one()).then_some(root),
            (self.unit.pi != 0).then(|| raised(pi, self.unit.pi, format)),
            (self.unit.is_imaginary() && !suffix).then(|| i.into()),
        ];
        factors.into_iter().flatten().collect::<Vec<_>>().join(times(format))
    }
}
