//! The digits of an integer, written straight into a text.

use std::fmt::Write;

use dashu_int::{UBig, Word};

/// Past this many words, the library's divide and conquer is quicker than repeated division.
const MOST_WORDS: usize = 64;
/// The largest power of ten in a word. Its top bit is set, as division by a reciprocal needs.
const BASE: u64 = 10u64.pow(19);
const RECIPROCAL: u64 = (u128::MAX / BASE as u128) as u64;

/// (high·2⁶⁴ + low) divided by [`BASE`], and the rest, for high < BASE: Möller and Granlund's method.
#[inline]
fn divide(high: u64, low: u64) -> (u64, u64) {
    let estimate = u128::from(high) * u128::from(RECIPROCAL) + (u128::from(high) << 64 | u128::from(low));
    let quotient = ((estimate >> 64) as u64).wrapping_add(1);
    let rest = low.wrapping_sub(quotient.wrapping_mul(BASE));
    // The estimate is at most one too large, and very rarely one too small.
    let over = u64::from(rest > estimate as u64);
    let (quotient, rest) = (quotient.wrapping_sub(over), rest.wrapping_add(BASE & over.wrapping_neg()));
    if rest >= BASE { (quotient + 1, rest - BASE) } else { (quotient, rest) }
}

/// The eight digits of a number under 10⁸, by halving lanes of one word: 4 + 4, then 2 + 2, then 1 + 1.
#[inline]
fn eight_digits(value: u64) -> [u8; 8] {
    let fours = (value / 10_000) | ((value % 10_000) << 32);
    let hundreds = ((fours * 10_486) >> 20) & 0x7f_0000_007f;
    let twos = hundreds | ((fours - 100 * hundreds) << 16);
    let tens = ((twos * 103) >> 10) & 0xf_000f_000f_000f;
    ((tens | ((twos - 10 * tens) << 8)) + 0x3030_3030_3030_3030).to_le_bytes()
}

/// The 24 digits of a word, with zeros first.
#[inline]
fn padded(word: u64) -> [[u8; 8]; 3] {
    const EIGHT: u64 = 100_000_000;
    [word / (EIGHT * EIGHT), word / EIGHT % EIGHT, word % EIGHT].map(eight_digits)
}

#[inline]
fn push_last(text: &mut String, word: u64, count: usize) {
    let digits = padded(word);
    // The mask changes no digit, and shows the compiler that each is one byte of UTF-8.
    text.extend(digits.as_flattened()[24 - count..].iter().map(|&digit| char::from(digit & 0x7f)));
}

#[inline]
fn push_word(text: &mut String, word: u64) {
    match word {
        0..10 => text.push(char::from(b'0' + word as u8)),
        10..100 => text.extend([word / 10, word % 10].map(|digit| char::from(b'0' + digit as u8))),
        _ => push_last(text, word, word.ilog10() as usize + 1),
    }
}

/// Adds the number whose words these are, lowest first.
#[allow(clippy::useless_conversion, reason = "a word has 32 bits on some targets")]
pub(in crate::number) fn push_natural(text: &mut String, words: &[Word]) {
    match *words {
        [] => text.push('0'),
        [word] => push_word(text, word.into()),
        _ if words.len() > MOST_WORDS || Word::BITS != 64 => {
            write!(text, "{}", UBig::from_words(words)).expect("a String takes any text");
        }
        _ => {
            let mut rest: smallvec::SmallVec<[u64; MOST_WORDS]> =
                words.iter().map(|&word| word.into()).collect();
            let mut groups = smallvec::SmallVec::<[u64; MOST_WORDS]>::new();
            // Each pass divides what is left by BASE, which gives the next 19 digits from the right.
            while rest.len() > 1 {
                let mut carry = 0;
                for word in rest.iter_mut().rev() {
                    (*word, carry) = divide(carry, *word);
                }
                groups.push(carry);
                if rest.last() == Some(&0) {
                    rest.pop();
                }
            }
            text.reserve(20 * words.len());
            push_word(text, rest[0]);
            groups.iter().rev().for_each(|&group| push_last(text, group, 19));
        }
    }
}

pub(super) fn natural_digits(natural: &UBig) -> String {
    let mut text = String::new();
    push_natural(&mut text, natural.as_words());
    text
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn digits_agree_with_the_library() {
        for base in [2u8, 3, 10] {
            for power in
                (0..200).chain((200..3300).step_by(61)).map(|exponent| UBig::from(base).pow(exponent))
            {
                for value in [&power - 1u8, &power + 1u8, power] {
                    assert_eq!(natural_digits(&value), value.to_string());
                }
            }
        }
        for half in 0..10_000 {
            let value = half * 10_000 + (9_999 - half);
            assert_eq!(eight_digits(value), format!("{value:08}").as_bytes());
        }
    }
}
