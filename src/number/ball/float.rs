//! Binary floating-point numbers of any length. An operation is exact unless it is told where to cut.

use std::array::from_fn;

use dashu_base::{BitTest, Sign};
use dashu_int::{IBig, UBig, Word};
use dashu_ratio::RBig;
use num_complex::Complex64;

use super::short::WideComplex;
use crate::number::{Wide, power_of_two};

/// parts · 2^exponent: one part for a real number, and two for a complex one.
#[derive(Clone, Debug)]
pub(crate) struct Dyadic<const N: usize> {
    pub(super) parts: [IBig; N],
    pub(super) exponent: i64,
}

/// A real number m · 2^e, for an integer m of any length.
pub(crate) type Float = Dyadic<1>;
/// A complex number (a + i·b) · 2^e, for integers of any length.
pub(crate) type ComplexFloat = Dyadic<2>;

/// ⌊integer · 2^shift⌋.
pub(super) fn shifted(integer: &IBig, shift: i64) -> IBig {
    let size = shift.unsigned_abs() as usize;
    if shift >= 0 { integer << size } else { integer >> size }
}

/// (m, e) with m · 2^e within 3u of the integer, without allocating.
fn leading(integer: &IBig) -> (f64, i64) {
    let (sign, words) = integer.as_sign_words();
    let (top, rest) = (words.iter().rev(), words.len().saturating_sub(128 / Word::BITS as usize));
    let size =
        top.take(words.len() - rest).fold(0.0, |sum, &word| sum * (Word::MAX as f64 + 1.0) + word as f64);
    (if sign == Sign::Negative { -size } else { size }, rest as i64 * i64::from(Word::BITS))
}

impl<const N: usize> Default for Dyadic<N> {
    fn default() -> Self {
        Self { parts: [IBig::ZERO; N], exponent: 0 }
    }
}

impl<const N: usize> Dyadic<N> {
    /// integer · 2^exponent.
    pub fn new(integer: impl Into<IBig>, exponent: i64) -> Self {
        let mut parts = [IBig::ZERO; N];
        parts[0] = integer.into();
        Self { parts, exponent }
    }

    /// Exactly this finite value.
    pub fn from_wide(value: Wide) -> Self {
        let (mantissa, exponent) = value.parts();
        Self::new((mantissa * power_of_two(52)) as i64, exponent - 52)
    }

    pub fn is_zero(&self) -> bool {
        self.parts.iter().all(IBig::is_zero)
    }

    /// The place of the last bit.
    pub fn exponent(&self) -> i64 {
        self.exponent
    }

    /// No part is above 2^top in size.
    pub(super) fn top(&self) -> i64 {
        self.exponent + self.parts.iter().map(IBig::bit_len).fold(0, usize::max) as i64
    }

    /// The value within 4u of its modulus.
    pub fn rounded(&self) -> WideComplex {
        let (re, re_place) = leading(&self.parts[0]);
        let (im, im_place) = self.parts.get(1).map_or((0.0, 0), leading);
        let place = re_place.max(im_place);
        let value = Complex64::new(re * power_of_two(re_place - place), im * power_of_two(im_place - place));
        WideComplex::new(value, place + self.exponent)
    }

    /// The modulus within 6u.
    pub fn abs(&self) -> Wide {
        self.rounded().abs()
    }

    pub fn negated(&self) -> Self {
        Self { parts: from_fn(|k| -&self.parts[k]), exponent: self.exponent }
    }

    /// Each part rounded down to a multiple of 2^exponent.
    pub fn cut_at(&self, exponent: i64) -> Self {
        Self { parts: from_fn(|k| shifted(&self.parts[k], self.exponent - exponent)), exponent }
    }

    /// A bound on what [`Self::cut_at`] moves: a unit for each part that has bits below the cut.
    pub(super) fn lost_at(&self, exponent: i64) -> Wide {
        let is_cut =
            |part: &&IBig| part.trailing_zeros().is_some_and(|low| self.exponent + (low as i64) < exponent);
        if exponent <= self.exponent {
            return Wide::ZERO;
        }
        Wide::new(self.parts.iter().filter(is_cut).count() as f64, exponent)
    }

    /// self + other, with each part of each rounded down to a multiple of 2^exponent.
    pub fn add_at(&self, other: &Self, exponent: i64) -> Self {
        let (own, others) = (self.exponent - exponent, other.exponent - exponent);
        Self { parts: from_fn(|k| shifted(&self.parts[k], own) + shifted(&other.parts[k], others)), exponent }
    }

    /// The exact difference, whose length is the span of both.
    pub fn minus(&self, other: &Self) -> Self {
        let exponent = self.exponent.min(other.exponent);
        let (own, others) = (self.exponent - exponent, other.exponent - exponent);
        Self { parts: from_fn(|k| shifted(&self.parts[k], own) - shifted(&other.parts[k], others)), exponent }
    }

    pub fn times(&self, other: &Self) -> Self {
        let part = |k: usize| match (&self.parts[..], &other.parts[..]) {
            ([a, b], [c, d]) if !(b.is_zero() && d.is_zero()) => {
                if k == 0 {
                    a * c - b * d
                } else {
                    a * d + b * c
                }
            }
            (own, others) => &own[0] * &others[k],
        };
        Self { parts: from_fn(part), exponent: self.exponent + other.exponent }
    }

    /// The square of the modulus.
    pub fn norm(&self) -> Float {
        Float::new(self.parts.iter().map(IBig::sqr).sum::<UBig>(), 2 * self.exponent)
    }

    /// The real part.
    pub fn re(&self) -> Float {
        Float::new(self.parts[0].clone(), self.exponent)
    }
}

impl Float {
    /// The value within u(1 + 2⁻¹⁰), and exactly where it fits in 53 bits.
    pub fn to_wide(&self) -> Wide {
        Wide::from_integer(&self.parts[0]).shifted(self.exponent)
    }

    pub fn to_rational(&self) -> RBig {
        let denominator = UBig::ONE << (-self.exponent).max(0) as usize;
        RBig::from_parts(shifted(&self.parts[0], self.exponent.max(0)), denominator)
    }
}

impl ComplexFloat {
    /// (re + i·im) · 2^exponent.
    pub fn from_integers(re: impl Into<IBig>, im: impl Into<IBig>, exponent: i64) -> Self {
        Self { parts: [re.into(), im.into()], exponent }
    }

    /// The imaginary part.
    pub fn im(&self) -> Float {
        Float::new(self.parts[1].clone(), self.exponent)
    }

    /// The real and imaginary parts, each rounded on its own.
    pub fn to_wide(&self) -> (Wide, Wide) {
        self.parts.each_ref().map(|part| Wide::from_integer(part).shifted(self.exponent)).into()
    }

    /// The real and imaginary parts, exactly.
    pub fn to_rationals(&self) -> (RBig, RBig) {
        (self.re().to_rational(), self.im().to_rational())
    }

    /// |z| − 1, within a few roundings however near the unit circle z lies.
    pub fn beyond_unit_circle(&self) -> Wide {
        self.norm().minus(&Float::new(1, 0)).to_wide() / (self.abs() + Wide::ONE)
    }
}
