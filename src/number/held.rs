//! Coefficients as a matrix holds them: exact numbers, or doubles that have stayed doubles.

use std::borrow::Cow;
use std::hash::{Hash, Hasher};

use num_complex::Complex64;

use super::doubles::{Doubles, is_small_integer};
use super::exact::Number;
use super::wide::split_double;

/// Finite doubles, real or complex, and what they stand for.
#[derive(Clone, Debug)]
pub(crate) struct DoubleList {
    pub rule: Doubles,
    re: Vec<f64>,
    /// Empty where all are real. Parts past its end are zero.
    im: Vec<f64>,
}

impl DoubleList {
    pub fn new(rule: Doubles, capacity: usize) -> Self {
        Self { rule, re: Vec::with_capacity(capacity), im: Vec::new() }
    }

    #[inline]
    pub fn push(&mut self, value: Complex64) {
        if value.im != 0.0 {
            self.im.resize(self.re.len(), 0.0);
            self.im.push(value.im);
        }
        // Adding zero turns −0 into 0.
        self.re.push(value.re + 0.0);
    }

    #[inline]
    pub fn get(&self, at: usize) -> Complex64 {
        Complex64::new(self.re[at], self.im.get(at).copied().unwrap_or(0.0))
    }

    /// Rearranges the values from `start` on: each takes the one at its source.
    pub fn rearrange(&mut self, start: usize, sources: impl Iterator<Item = usize> + Clone) {
        if !self.im.is_empty() {
            self.im.resize(self.re.len(), 0.0);
        }
        for parts in [&mut self.re, &mut self.im].into_iter().filter(|parts| !parts.is_empty()) {
            let moved: smallvec::SmallVec<[f64; 32]> = sources.clone().map(|at| parts[at]).collect();
            parts[start..][..moved.len()].copy_from_slice(&moved);
        }
    }

    /// The values, where all are real.
    pub fn as_reals(&self) -> Option<&[f64]> {
        self.im.is_empty().then_some(&self.re)
    }

    /// Whether both rules give the same numbers.
    pub fn suits_either_rule(&self) -> bool {
        self.re.iter().chain(&self.im).all(|&part| is_small_integer(part))
    }

    pub fn is_integer(&self) -> bool {
        // A run is tested whole, which lets the test use vectors.
        let all = |run: &[f64]| run.iter().fold(true, |all, &part| all & is_whole(part));
        self.re.chunks(64).chain(self.im.chunks(64)).all(all)
    }

    pub fn held(&self) -> impl Iterator<Item = Held<'_>> {
        (0..self.re.len()).map(|at| Held::Double(self.get(at), self.rule))
    }
}

#[inline]
fn is_whole(value: f64) -> bool {
    /// Doubles from here on are integers, so adding it rounds to one.
    const ALL_WHOLE: f64 = (1u64 << 52) as f64;
    (value.abs() >= ALL_WHOLE) | ((value.abs() + ALL_WHOLE) - ALL_WHOLE == value.abs())
}

/// One coefficient. Those of one matrix are all of one kind, and only they can be compared.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Held<'a> {
    Exact(&'a Number),
    Double(Complex64, Doubles),
}

impl<'a> Held<'a> {
    #[inline]
    pub fn number(self) -> Cow<'a, Number> {
        match self {
            Self::Exact(number) => Cow::Borrowed(number),
            Self::Double(z, rule) => Cow::Owned(rule.number(z.re, z.im)),
        }
    }

    /// Whether the real and the imaginary part are integers.
    #[inline]
    pub fn is_integer(self) -> bool {
        match self {
            Self::Exact(number) => number.as_rational().map_or_else(
                || number.is_complex_rational() && number.denominator().is_one(),
                |x| x.is_int(),
            ),
            Self::Double(z, _) => is_whole(z.re) && is_whole(z.im),
        }
    }

    /// As [`Number::is_short`].
    #[inline]
    pub fn is_short(self) -> bool {
        match self {
            Self::Exact(number) => number.is_short(),
            Self::Double(z, rule) => {
                rule == Doubles::Typed || (z.re.to_bits() | z.im.to_bits()).trailing_zeros() >= 3
            }
        }
    }

    /// The value, where both its parts are exactly doubles.
    #[inline]
    pub fn as_doubles(self) -> Option<Complex64> {
        match self {
            Self::Double(z, Doubles::Computed) => Some(z),
            Self::Double(z, _) if z.im == 0.0 && is_small_integer(z.re) => Some(z),
            _ => self.number().as_doubles(),
        }
    }

    /// About log₂ of the size.
    #[inline]
    pub fn exponent(self) -> i64 {
        match self {
            Self::Exact(number) => number.to_twofold().2,
            Self::Double(z, _) => split_double(z.re.abs().max(z.im.abs())).1,
        }
    }

    /// As [`Number::to_twofold`].
    #[inline]
    pub fn to_twofold(self) -> ([f64; 2], [f64; 2], i64) {
        match self {
            Self::Double(z, rule) if z.im == 0.0 && (rule == Doubles::Computed || is_small_integer(z.re)) => {
                let (mantissa, exponent) = split_double(z.re);
                ([mantissa, 0.0], [0.0; 2], exponent)
            }
            _ => self.number().to_twofold(),
        }
    }

    /// Where this, or with `conjugates` its conjugate, is ±`other`: whether the sign is minus.
    #[inline]
    pub fn is_opposite(self, other: Self, conjugates: bool) -> Option<bool> {
        if let (Self::Double(z, _), Self::Double(other, _)) = (self, other) {
            let image = if conjugates { z.conj() } else { z };
            return (image == other || -image == other).then_some(image != other);
        }
        let (own, other) = (self.number(), other.number());
        let image = if conjugates { Cow::Owned(own.conjugate()) } else { own };
        if image == other { Some(false) } else { (-&*image == *other).then_some(true) }
    }
}

/// The coefficient of each term of a matrix.
pub(crate) enum HeldList<'a> {
    Exact(Vec<&'a Number>),
    Doubles(Cow<'a, DoubleList>),
}

impl<'a> HeldList<'a> {
    pub fn len(&self) -> usize {
        match self {
            Self::Exact(numbers) => numbers.len(),
            Self::Doubles(doubles) => doubles.re.len(),
        }
    }

    #[inline]
    pub fn get(&self, term: usize) -> Held<'a> {
        match self {
            Self::Exact(numbers) => Held::Exact(numbers[term]),
            Self::Doubles(doubles) => Held::Double(doubles.get(term), doubles.rule),
        }
    }

    pub fn iter(&self) -> impl Iterator<Item = Held<'a>> + Clone {
        (0..self.len()).map(|term| self.get(term))
    }

    pub fn is_real(&self) -> bool {
        match self {
            Self::Exact(numbers) => numbers.iter().all(|number| number.is_real()),
            Self::Doubles(doubles) => doubles.im.is_empty(),
        }
    }

    /// Those of these terms.
    pub fn select(&self, terms: &[usize]) -> Self {
        match self {
            Self::Exact(numbers) => Self::Exact(terms.iter().map(|&term| numbers[term]).collect()),
            Self::Doubles(doubles) => {
                let mut chosen = DoubleList::new(doubles.rule, terms.len());
                terms.iter().for_each(|&term| chosen.push(doubles.get(term)));
                Self::Doubles(Cow::Owned(chosen))
            }
        }
    }
}

impl Hash for HeldList<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        match self {
            Self::Exact(numbers) => numbers.hash(state),
            Self::Doubles(list) => list.re.iter().chain(&list.im).for_each(|part| part.to_bits().hash(state)),
        }
    }
}
