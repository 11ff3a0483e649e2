//! The interval that nodes and bases live on.

use std::fmt;
use std::str::FromStr;

use crate::error::{Error, Result};
use crate::number::{Number, Wide};

/// A real interval with exact ends, written `low:high`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Interval {
    low: Number,
    high: Number,
}

impl Interval {
    /// The interval from `low` to `high`.
    ///
    /// # Errors
    /// Unless both are real and `low` is below `high`.
    pub fn new(low: impl Into<Number>, high: impl Into<Number>) -> Result<Self> {
        let interval = Self { low: low.into(), high: high.into() };
        if !(interval.low.is_real() && interval.high.is_real()) {
            return Err(Error::input(format!("the ends of the interval {interval} must be real")));
        }
        if interval.width().to_wide().0 <= Wide::ZERO {
            return Err(Error::input(format!("the interval {interval} must start below its end")));
        }
        Ok(interval)
    }

    /// [low, 1], the usual home of a family or a basis.
    pub(super) fn up_to_one(low: i32) -> Self {
        Self { low: low.into(), high: Number::ONE }
    }

    /// The lower end.
    pub fn low(&self) -> &Number {
        &self.low
    }

    /// The upper end.
    pub fn high(&self) -> &Number {
        &self.high
    }

    pub(super) fn width(&self) -> Number {
        &self.high - &self.low
    }
}

impl FromStr for Interval {
    type Err = Error;
    fn from_str(text: &str) -> Result<Self> {
        let Some((low, high)) = text.split_once(':') else {
            return Err(Error::input(format!("`{text}` is not an interval; write its ends as in 0:1")));
        };
        let end = |end: &str| {
            end.parse::<Number>()
                .map_err(|_| Error::input(format!("`{end}` in the interval `{text}` is not a number")))
        };
        Self::new(end(low)?, end(high)?)
    }
}

impl fmt::Display for Interval {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.low, self.high)
    }
}
