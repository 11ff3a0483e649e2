//! Runs of plain terms, such as `+ 3*x^2*y - 0.5*x`, which are most of a long input.
//!
//! A run is one token, and one node of the tree. The lexer only measures it, and its numbers are
//! made when it is evaluated.

/// One signed term of a run: a number, factors, or both.
pub(in crate::read::text) struct Term<'a> {
    pub is_negative: bool,
    /// Empty for 1.
    pub number: &'a str,
    /// Such as `x^2*y`.
    pub factors: &'a str,
    /// The spaces on each side of the sign.
    pub gap: u8,
}

fn digits_end(bytes: &[u8], mut at: usize) -> usize {
    while bytes.get(at).is_some_and(u8::is_ascii_digit) {
        at += 1;
    }
    at
}

/// The end of digits with an optional fraction and exponent. `2e3` may be a product, and ends after the 2.
fn number_end(bytes: &[u8], start: usize) -> usize {
    let whole = digits_end(bytes, start);
    let end = if let [b'.', b'0'..=b'9', ..] = bytes[whole..] { digits_end(bytes, whole + 1) } else { whole };
    match bytes[end..] {
        [b'e' | b'E', b'0'..=b'9', ..] if end > whole => digits_end(bytes, end + 2),
        [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..] if end > start => digits_end(bytes, end + 2),
        _ => end,
    }
}

/// Reads the term at the start of `text`, hands each (name, power) to `factor`, and gives the text
/// after it. There is none unless a sign with like spaces on both sides leads it, and what follows
/// binds no tighter than a sum.
#[inline]
pub(in crate::read::text) fn next<'a>(
    text: &'a str,
    factor: impl FnMut(&'a str, u32) -> bool,
) -> Option<(Term<'a>, &'a str)> {
    let (sign, gap) = match *text.as_bytes() {
        [b' ', sign @ (b'+' | b'-'), b' ', ..] => (sign, 1),
        [sign @ (b'+' | b'-'), ..] => (sign, 0),
        _ => return None,
    };
    unsigned(text, 1 + 2 * usize::from(gap), (sign == b'-', gap), factor)
}

/// As [`next`], for the first term of a sum, which has a minus or no sign.
#[inline]
pub(in crate::read::text) fn first<'a>(
    text: &'a str,
    factor: impl FnMut(&'a str, u32) -> bool,
) -> Option<(Term<'a>, &'a str)> {
    let is_negative = text.starts_with('-');
    unsigned(text, is_negative.into(), (is_negative, 0), factor)
}

/// The term from `start` on, which follows this sign and gap.
#[inline]
fn unsigned<'a>(
    text: &'a str,
    start: usize,
    (is_negative, gap): (bool, u8),
    mut factor: impl FnMut(&'a str, u32) -> bool,
) -> Option<(Term<'a>, &'a str)> {
    let bytes = text.as_bytes();
    let mut at = number_end(bytes, start);
    let (number, factors_start) = (&text[start..at], at + usize::from(at > start));
    while at == start || bytes.get(at) == Some(&b'*') {
        let first = at + usize::from(at > start);
        if !bytes.get(first)?.is_ascii_alphabetic() {
            return None;
        }
        at = first + 1;
        while bytes.get(at).is_some_and(|byte| byte.is_ascii_alphanumeric() || *byte == b'_') {
            at += 1;
        }
        let name = &text[first..at];
        let digits = match bytes[at..] {
            [b'^', ..] => at + 1,
            [b'*', b'*', ..] => at + 2,
            _ => at,
        };
        let mut power = 1;
        if digits > at {
            at = Some(digits_end(bytes, digits)).filter(|end| (1..8).contains(&(end - digits)))?;
            power = bytes[digits..at].iter().fold(0, |power, digit| power * 10 + u32::from(digit - b'0'));
        }
        if !factor(name, power) {
            return None;
        }
    }
    let ends = match bytes[at..] {
        [b' ', b'+' | b'-', b' ', ..] | [b',' | b';' | b']' | b')' | b'}', ..] => true,
        [b'+' | b'-', next, ..] => next.is_ascii_alphanumeric(),
        _ => false,
    };
    ends.then(|| (Term { is_negative, number, factors: &text[factors_start.min(at)..at], gap }, &text[at..]))
}
