//! Ratios whose decimals end, as all do that come of typed decimals and doubles. They need no gcd to
//! reach lowest terms, and no division to be rounded.

use std::borrow::Cow;
use std::sync::OnceLock;

use dashu_base::{BitTest, Sign, UnsignedAbs};
use dashu_int::{IBig, UBig, Word};

use super::integer::{natural_digits, push_natural};

const LOG2_5: f64 = 2.321_928_094_887_362;

pub(super) fn power_of_five(exponent: usize) -> Cow<'static, UBig> {
    static POWERS: [OnceLock<UBig>; 512] = [const { OnceLock::new() }; 512];
    let power = || UBig::from(5u8).pow(exponent);
    POWERS.get(exponent).map_or_else(|| Cow::Owned(power()), |known| Cow::Borrowed(known.get_or_init(power)))
}

/// ± numerator / (2^twos · 5^fives), in lowest terms.
pub(in crate::number) struct Finite {
    pub sign: Sign,
    numerator: UBig,
    twos: usize,
    fives: usize,
}

impl Finite {
    /// The ratio, where it is not zero and its denominator has no prime but 2 and 5.
    pub fn of(numerator: &IBig, denominator: &UBig) -> Option<Self> {
        /// The fives that one word holds.
        const AT_ONCE: usize = 27;
        let twos = denominator.trailing_zeros()?;
        let mut fives = ((denominator.bit_len() - twos) as f64 / LOG2_5) as usize;
        // The lowest word turns nearly all others away before a long power is made.
        let odd = denominator >> twos;
        if odd.as_words()[0] != Word::wrapping_pow(5, fives as u32) || odd != *power_of_five(fives) {
            return None;
        }
        let common = numerator.trailing_zeros()?.min(twos);
        let mut size = numerator.unsigned_abs() >> common;
        // A word's worth is 1 modulo 5, so the sum of the words tells whether there is any five to take out.
        while fives > 0 && size.as_words().iter().map(|word| word % 5).sum::<Word>() % 5 == 0 {
            // The fives of the rest modulo 5²⁷ are those of the whole, up to 27.
            let mut rest = &size % 5u64.pow(AT_ONCE as u32);
            let mut found = 0;
            while found < fives.min(AT_ONCE) && rest.is_multiple_of(5) {
                (rest, found) = (rest / 5, found + 1);
            }
            if found > 0 {
                size /= 5u64.pow(found as u32);
                fives -= found;
            }
            if found < AT_ONCE {
                break;
            }
        }
        Some(Self { sign: numerator.sign(), numerator: size, twos: twos - common, fives })
    }

    /// The bits of the numerator and the denominator together, or one fewer.
    pub fn bits(&self) -> usize {
        self.numerator.bit_len() + self.twos + (self.fives as f64 * LOG2_5) as usize
    }

    /// The number of decimals, which is 0 for an integer.
    pub fn decimals(&self) -> usize {
        self.twos.max(self.fives)
    }

    /// At least this many digits follow the leading zeros of a value that is no integer.
    pub fn least_digits(&self) -> usize {
        let scale = (self.decimals() - self.twos) as f64 + (self.decimals() - self.fives) as f64 * LOG2_5;
        (((self.numerator.bit_len() - 1) as f64 + scale) * std::f64::consts::LOG10_2) as usize
    }

    /// The digits of the size times 10^decimals. The last is not 0, unless the value is an integer.
    pub fn digits(&self) -> String {
        match self.fives.checked_sub(self.twos) {
            Some(twos) => natural_digits(&(&self.numerator << twos)),
            None => natural_digits(&(&self.numerator * &*power_of_five(self.twos - self.fives))),
        }
    }

    /// Adds the text `-3/8`, or that of an integer.
    pub fn push_fraction(&self, text: &mut String) {
        *text += if self.sign == Sign::Negative { "-" } else { "" };
        push_natural(text, self.numerator.as_words());
        if self.decimals() > 0 {
            let zeros = self.twos.min(self.fives);
            text.push('/');
            push_natural(text, (&*power_of_five(self.fives - zeros) << (self.twos - zeros)).as_words());
            text.extend(std::iter::repeat_n('0', zeros));
        }
    }
}
