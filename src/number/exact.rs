//! Exact numbers: rationals, and rational combinations of i, square roots and powers of π.

use std::borrow::Cow;
use std::hash::{Hash, Hasher};
use std::ops::Neg;

use dashu_base::BitTest;
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;
use num_complex::Complex64;

use super::irrational::{self, CoprimeBasis, Unit};
use super::power_of_ten;
use super::wide::{exact_double, exact_ratio};

/// A real or complex number, kept exactly: 0.1 is 1/10, and `sqrt(3)` squares to 3.
///
/// ```
/// use polydet::Number;
/// let tenth = Number::try_from(0.1)?;
/// assert_eq!(tenth * Number::from(10), Number::from(1));
/// # Ok::<(), polydet::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Number(Form);

/// A number takes the first form that holds it. A double needs no allocation in either, short of
/// a real one with bits beyond 2^±127.
#[derive(Clone, Debug, PartialEq)]
enum Form {
    Rational(RBig),
    Other(Compound),
}

/// An enum of its own, which keeps a number as small as a rational.
#[derive(Clone, Debug, PartialEq)]
enum Compound {
    Doubles(Complex64),
    /// Nonzero multiples of ascending units that are linearly independent.
    Sum(Box<[(Unit, RBig)]>),
}

impl Number {
    /// Zero.
    pub const ZERO: Self = Self(Form::Rational(RBig::ZERO));
    /// One.
    pub const ONE: Self = Self(Form::Rational(RBig::ONE));

    /// The imaginary unit.
    pub fn i() -> Self {
        Self::stored(Complex64::I)
    }

    /// π.
    pub fn pi() -> Self {
        Self::from_parts([(Unit { pi: 1, roots: Vec::new() }, RBig::ONE)])
    }

    #[inline]
    pub(crate) fn rational(value: impl Into<RBig>) -> Self {
        Self(Form::Rational(value.into()))
    }

    /// The binary value of a finite complex double.
    #[inline]
    pub(crate) fn stored(value: Complex64) -> Self {
        match value.im == 0.0 {
            true => Self::rational(exact_ratio(value.re)),
            // Adding zero turns −0 into 0.
            false => Self(Form::Other(Compound::Doubles(value + 0.0))),
        }
    }

    /// re + i·im.
    pub(crate) fn complex(re: RBig, im: RBig) -> Self {
        if im.is_zero() {
            return Self::rational(re);
        }
        if let Some((re, im)) = exact_double(&re).zip(exact_double(&im)) {
            return Self::stored(Complex64::new(re, im));
        }
        Self(Form::Other(Compound::Sum(complex_parts(re, im).into())))
    }

    /// digits · 10^exponent. The caller limits the exponent.
    pub(crate) fn decimal(digits: IBig, exponent: i64) -> Self {
        let power = power_of_ten(exponent.unsigned_abs() as usize);
        if exponent >= 0 {
            Self::rational(digits * power)
        } else {
            Self::rational(RBig::from_parts(digits, power))
        }
    }

    /// The sum of these multiples of units.
    pub(crate) fn from_parts(parts: impl IntoIterator<Item = (Unit, RBig)>) -> Self {
        let mut parts = irrational::collect(parts);
        if !parts.iter().all(|(unit, _)| unit.is_complex_rational()) {
            return Self(Form::Other(Compound::Sum(parts.into())));
        }
        let im = parts.pop_if(|(unit, _)| unit.is_imaginary()).unwrap_or_default().1;
        Self::complex(parts.pop().unwrap_or_default().1, im)
    }

    /// The nonzero multiples of units that add up to this number.
    pub(crate) fn parts(&self) -> Cow<'_, [(Unit, RBig)]> {
        match &self.0 {
            Form::Rational(value) if value.is_zero() => Cow::Borrowed(&[]),
            Form::Rational(value) => Cow::Owned(vec![(Unit::default(), value.clone())]),
            Form::Other(Compound::Doubles(z)) => {
                Cow::Owned(complex_parts(exact_ratio(z.re), exact_ratio(z.im)))
            }
            Form::Other(Compound::Sum(parts)) => Cow::Borrowed(parts),
        }
    }

    /// The [`parts`](Self::parts) of each number, over radicands that are pairwise coprime and not
    /// squares. Only then may each root be given either sign, or an axis of its own.
    pub(crate) fn independent_parts<'a>(
        numbers: impl IntoIterator<Item = &'a Self>,
    ) -> Vec<Cow<'a, [(Unit, RBig)]>> {
        let mut all: Vec<_> = numbers.into_iter().map(Self::parts).collect();
        let basis = CoprimeBasis::of(all.iter().flat_map(|parts| parts.iter().map(|part| &part.0)));
        for parts in all.iter_mut().filter(|parts| parts.iter().any(|part| part.0.has_large_root())) {
            *parts = parts.iter().map(|part| basis.rewrite(part)).collect();
        }
        all
    }

    #[inline]
    pub(crate) fn as_rational(&self) -> Option<&RBig> {
        match &self.0 {
            Form::Rational(value) => Some(value),
            Form::Other(_) => None,
        }
    }

    /// The value, where both its parts are exactly doubles.
    #[inline]
    pub(crate) fn as_doubles(&self) -> Option<Complex64> {
        match &self.0 {
            Form::Rational(value) => exact_double(value).map(Complex64::from),
            Form::Other(Compound::Doubles(z)) => Some(*z),
            Form::Other(Compound::Sum(_)) => None,
        }
    }

    /// The parts of a number that is held as a sum, and none of any other.
    #[inline]
    fn summed(&self) -> &[(Unit, RBig)] {
        if let Form::Other(Compound::Sum(parts)) = &self.0 { parts } else { &[] }
    }

    /// The real and imaginary parts, where both are rational.
    pub(crate) fn as_complex_rational(&self) -> Option<(RBig, RBig)> {
        match &self.0 {
            Form::Rational(value) => Some((value.clone(), RBig::ZERO)),
            Form::Other(Compound::Doubles(z)) => Some((exact_ratio(z.re), exact_ratio(z.im))),
            Form::Other(Compound::Sum(_)) if !self.is_complex_rational() => None,
            Form::Other(Compound::Sum(parts)) => {
                let ((_, im), re) = parts.split_last()?;
                Some((re.first().map_or(RBig::ZERO, |part| part.1.clone()), im.clone()))
            }
        }
    }

    /// Whether the real and imaginary parts are rational.
    #[inline]
    pub(crate) fn is_complex_rational(&self) -> bool {
        self.summed().iter().all(|(unit, _)| unit.is_complex_rational())
    }

    /// Whether this is zero.
    #[inline]
    pub fn is_zero(&self) -> bool {
        self.as_rational().is_some_and(RBig::is_zero)
    }

    /// Whether the imaginary part is zero.
    #[inline]
    pub fn is_real(&self) -> bool {
        !matches!(self.0, Form::Other(Compound::Doubles(_)))
            && !self.summed().iter().any(|part| part.0.is_imaginary())
    }

    /// The complex conjugate.
    pub(crate) fn conjugate(&self) -> Self {
        match &self.0 {
            Form::Rational(_) => self.clone(),
            Form::Other(Compound::Doubles(z)) => Self::stored(z.conj()),
            Form::Other(Compound::Sum(parts)) => flipped(parts, &IBig::NEG_ONE),
        }
    }

    /// Whether no numerator has more than 50 significant bits: a typed number, as opposed to a computed double.
    pub(crate) fn is_short(&self) -> bool {
        let short = |x: &RBig| x.numerator().bit_len() <= 50 + x.numerator().trailing_zeros().unwrap_or(0);
        match &self.0 {
            Form::Rational(value) => short(value),
            Form::Other(Compound::Doubles(z)) => (z.re.to_bits() | z.im.to_bits()).trailing_zeros() >= 3,
            Form::Other(Compound::Sum(parts)) => parts.iter().all(|part| short(&part.1)),
        }
    }

    /// The least common denominator of the parts.
    pub(crate) fn denominator(&self) -> Cow<'_, UBig> {
        match &self.0 {
            Form::Rational(value) => Cow::Borrowed(value.denominator()),
            Form::Other(_) => Cow::Owned(self.parts().iter().fold(UBig::ONE, |multiple, (_, factor)| {
                super::least_common_multiple(multiple, factor.denominator())
            })),
        }
    }
}

fn complex_parts(re: RBig, im: RBig) -> Vec<(Unit, RBig)> {
    let parts = [(Unit::default(), re), (Unit::root(IBig::NEG_ONE), im)];
    parts.into_iter().filter(|part| !part.1.is_zero()).collect()
}

/// The image of a sum under √radicand → −√radicand, for a root that is independent of the others.
pub(super) fn flipped(parts: &[(Unit, RBig)], radicand: &IBig) -> Number {
    let flip = |(unit, factor): &(Unit, RBig)| {
        (unit.clone(), if unit.roots.contains(radicand) { -factor } else { factor.clone() })
    };
    Number::from_parts(parts.iter().map(flip))
}

/// A large radicand may hide a square factor, so that equal numbers differ in form.
impl PartialEq for Number {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        let may_hide = |number: &Self| number.summed().iter().any(|part| part.0.has_large_root());
        self.0 == other.0 || may_hide(self) && may_hide(other) && (self - other).is_zero()
    }
}

impl Eq for Number {}

impl Hash for Number {
    fn hash<H: Hasher>(&self, state: &mut H) {
        match &self.0 {
            Form::Rational(value) => value.hash(state),
            Form::Other(Compound::Doubles(z)) => [z.re, z.im].map(f64::to_bits).hash(state),
            Form::Other(Compound::Sum(parts)) => {
                parts.iter().filter(|part| !part.0.has_large_root()).for_each(|part| part.hash(state));
            }
        }
    }
}

impl Default for Number {
    fn default() -> Self {
        Self::ZERO
    }
}

impl From<i64> for Number {
    fn from(value: i64) -> Self {
        Self::rational(value)
    }
}

impl From<i32> for Number {
    fn from(value: i32) -> Self {
        Self::rational(value)
    }
}

impl Neg for &Number {
    type Output = Number;
    #[inline]
    fn neg(self) -> Number {
        -self.clone()
    }
}

impl Neg for Number {
    type Output = Number;
    #[inline]
    fn neg(self) -> Number {
        match self.0 {
            Form::Rational(value) => Number::rational(-value),
            Form::Other(Compound::Doubles(z)) => Number::stored(-z),
            Form::Other(Compound::Sum(parts)) => {
                Number(Form::Other(Compound::Sum(parts.into_iter().map(|(unit, x)| (unit, -x)).collect())))
            }
        }
    }
}
