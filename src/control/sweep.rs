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

    /// The exact ends.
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

/// The rational number that a finite double stands for.
pub(super) fn exactly(value: f64) -> RBig {
    Number::try_from(value)
        .ok()
        .and_then(|number| number.as_rational().cloned())
        .expect("the value is finite")
}
