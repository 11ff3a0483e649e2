//! A parameter and the range that it moves over.

use std::ops::RangeInclusive;

use dashu_ratio::RBig;

use crate::error::{Error, Result};
use crate::number::{Number, Wide};

const MOST_STEPS: usize = 2000;

/// A parameter, its range, and the number of steps wherever it is sampled.
#[derive(Clone, Debug, PartialEq)]
pub struct Sweep {
    name: String,
    low: f64,
    high: f64,
    pub(super) steps: usize,
}

impl Sweep {
    /// A sweep of 200 steps. An end with at most 15 digits is that decimal: 0.1 is 1/10.
    ///
    /// # Errors
    /// Where the ends are not finite and ascending.
    pub fn new(name: &str, range: RangeInclusive<f64>) -> Result<Self> {
        let (low, high) = range.into_inner();
        if !(low.is_finite() && high.is_finite() && low < high) {
            return Err(Error::input(format!(
                "the range of {name} is {low}:{high}, but it must be finite, with the low end first"
            )));
        }
        Ok(Self { name: name.into(), low, high, steps: 200 })
    }

    /// As [`Self::new`], where either end may be infinite. Stable intervals then reach as far, and a
    /// locus covers a finite part that holds every change of stability.
    ///
    /// # Errors
    /// Where the ends are not ascending.
    pub fn unbounded(name: &str, range: RangeInclusive<f64>) -> Result<Self> {
        match range.into_inner() {
            (low, high) if low < high => Ok(Self { name: name.into(), low, high, steps: 200 }),
            (low, high) => Self::new(name, low..=high),
        }
    }

    pub(super) fn is_bounded(&self) -> bool {
        self.low.is_finite() && self.high.is_finite()
    }

    /// Refuses an infinite end, which `what` cannot have.
    pub(super) fn check_bounded(&self, what: &str) -> Result<()> {
        let Self { name, low, high, .. } = self;
        match self.is_bounded() {
            true => Ok(()),
            false => Err(Error::input(format!(
                "the range of {name} is {low}:{high}, but {what} needs finite ends"
            ))),
        }
    }

    /// The finite part that reaches a power of ten past these values, and past any finite end.
    pub(super) fn around(&self, values: impl Iterator<Item = f64>) -> Self {
        let sizes = values.chain([self.low, self.high]).map(f64::abs).filter(|size| size.is_normal());
        let reach = 10f64.powf((3.0 * sizes.reduce(f64::max).unwrap_or(10.0)).log10().ceil()).min(f64::MAX);
        Self { low: self.low.max(-reach), high: self.high.min(reach), ..self.clone() }
    }

    /// Sets the number of steps of a locus or a region. Stable intervals do not depend on it.
    ///
    /// # Errors
    /// Where there are no steps, or more than 2000.
    pub fn steps(self, steps: usize) -> Result<Self> {
        match steps {
            0 => Err(Error::input("a sweep needs at least one step")),
            1..=MOST_STEPS => Ok(Self { steps, ..self }),
            _ => Err(Error::limit(format!(
                "{steps} steps are over the limit of {MOST_STEPS}; narrow the range instead"
            ))),
        }
    }

    /// The parameter's name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The parameter's range.
    pub fn range(&self) -> RangeInclusive<f64> {
        self.low..=self.high
    }

    /// The exact ends, which are finite.
    pub(super) fn ends(&self) -> [RBig; 2] {
        [self.low, self.high].map(exactly)
    }

    /// The value `part`/`whole` of the way along, which between the ends is a short decimal.
    pub(super) fn at(&self, part: usize, whole: usize) -> f64 {
        if part == 0 || part == whole {
            return if part == 0 { self.low } else { self.high };
        }
        let [low, high] = self.ends();
        let value =
            Wide::from_rational(&(&low + (high - &low) * RBig::from(part) / RBig::from(whole))).to_f64();
        format!("{value:.14e}").parse().unwrap_or(value).clamp(self.low, self.high)
    }

    /// The middle of each step.
    pub(super) fn middles(&self) -> Vec<f64> {
        (0..self.steps).map(|step| self.at(2 * step + 1, 2 * self.steps)).collect()
    }
}

/// Reads `k=0:100`. An end may be any real constant, such as `2*pi`, or `inf` or `-inf`.
impl std::str::FromStr for Sweep {
    type Err = Error;
    fn from_str(text: &str) -> Result<Self> {
        let end = |text: &str| match &*text.trim().to_lowercase() {
            "inf" | "+inf" | "∞" => Some(f64::INFINITY),
            "-inf" | "-∞" => Some(f64::NEG_INFINITY),
            _ => {
                let number = text.parse::<Number>().ok().filter(Number::is_real)?;
                Some(number.to_complex().re).filter(|end| end.is_finite())
            }
        };
        let parts = text.split_once('=').and_then(|(name, range)| {
            let (low, high) = range.split_once(':').filter(|ends| !ends.1.contains(':'))?;
            Some((name.trim(), end(low)?..=end(high)?))
        });
        let (name, range) = parts.ok_or_else(|| {
            Error::input(format!("⟨over={text}⟩: expected NAME=LOW:HIGH, such as k=0:100 or k=0:inf"))
        })?;
        Self::unbounded(name, range)
    }
}

/// The rational number that a finite double stands for.
pub(super) fn exactly(value: f64) -> RBig {
    Number::try_from(value)
        .ok()
        .and_then(|number| number.as_rational().cloned())
        .expect("the value is finite")
}
