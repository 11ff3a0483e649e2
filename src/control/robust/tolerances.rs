//! The question: a box of parameters, and how much to ask of it.

use std::ops::RangeInclusive;

use dashu_ratio::RBig;

use super::decimals::{Ranges, double, multiples_around};
use crate::control::Sweep;
use crate::control::sweep::exactly;
use crate::error::{Error, Result};
use crate::number::{Number, Wide};

/// A parameter that may have any value in a closed range.
#[derive(Clone, Debug, PartialEq)]
pub struct Uncertain {
    name: String,
    ends: [RBig; 2],
}

impl Uncertain {
    /// An end with at most 15 digits is that decimal: 0.1 is 1/10. The ends may be equal.
    ///
    /// # Errors
    /// Where an end is not finite, or the high end comes first.
    pub fn new(name: &str, range: RangeInclusive<f64>) -> Result<Self> {
        match range.into_inner() {
            (low, high) if low.is_finite() && high.is_finite() && low <= high => {
                Ok(Self { name: name.into(), ends: [low, high].map(exactly) })
            }
            (low, high) => Err(Error::input(format!(
                "the range of {name} is {low}:{high}, but a box needs finite ends, with the low end first"
            ))),
        }
    }

    /// The parameter's name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The range, rounded to doubles.
    pub fn range(&self) -> RangeInclusive<f64> {
        double(&self.ends[0])..=double(&self.ends[1])
    }
}

/// Reads `m=1:3`, or `m=2+-50%` or `m=2+-1` for the same. The ends are exact, as in `1/3`; one that
/// is irrational, such as `2*pi`, is rounded outwards at its 30th digit.
impl std::str::FromStr for Uncertain {
    type Err = Error;
    fn from_str(text: &str) -> Result<Self> {
        let real = |text: &str| text.parse::<Number>().ok().filter(Number::is_real);
        let ends = |range: &str| match range.split_once(':') {
            Some((low, high)) => Some([real(low)?, real(high).filter(|_| !high.contains(':'))?]),
            None => {
                let (centre, spread) = range.split_once("+-").or(range.split_once('±'))?;
                let centre = real(centre)?;
                let spread = match spread.trim().strip_suffix('%') {
                    Some(percent) if centre.to_wide().0 < Wide::ZERO => {
                        real(percent)? * &centre * real("-0.01")?
                    }
                    Some(percent) => real(percent)? * &centre * real("0.01")?,
                    None => real(spread)?,
                };
                Some([&centre - &spread, centre + spread])
            }
        };
        let parts = text.split_once('=').and_then(|(name, range)| Some((name.trim(), ends(range)?)));
        let (name, [low, high]) = parts.ok_or_else(|| {
            Error::input(format!(
                "⟨over={text}⟩: expected NAME=LOW:HIGH with finite ends, such as m=1:3, or a tolerance, such as m=2+-10%"
            ))
        })?;
        let outwards = |end: &Number, side: usize| match end.as_rational() {
            Some(exact) => exact.clone(),
            None => {
                let (value, _, error) = end.enclose_relatively(128);
                let place = Wide::from_rational(&value).abs().log10().floor() as i64 - 29;
                let error = if side == 0 { -error } else { error };
                multiples_around(&(value + error.padded().to_rational()), place)[side].clone()
            }
        };
        let ends = [outwards(&low, 0), outwards(&high, 1)];
        // Doubles may not tell the ends apart, so their order is checked again.
        Self::new(name, double(&ends[0])..=double(&ends[1]))?;
        match ends[0] <= ends[1] {
            true => Ok(Self { name: name.into(), ends }),
            false => Err(Error::input(format!("⟨over={text}⟩: the low end must come first"))),
        }
    }
}

/// A box of uncertain parameters, for [`Model::robust`](crate::control::Model::robust).
#[derive(Clone, Debug, PartialEq)]
#[must_use]
pub struct Tolerances {
    parameters: Vec<Uncertain>,
    pub(super) wants_margin: bool,
    budget: f64,
}

impl Tolerances {
    /// The box in which each parameter takes any value of its range, whatever the others do.
    pub fn new(parameters: impl IntoIterator<Item = Uncertain>) -> Self {
        Self { parameters: parameters.into_iter().collect(), wants_margin: false, budget: 2e9 }
    }

    /// Also asks how far the box can grow about its centre.
    pub fn margin(self, wanted: bool) -> Self {
        Self { wants_margin: wanted, ..self }
    }

    /// Sets the arithmetic operations after which the answer is "cannot tell". The default, 2·10⁹,
    /// takes some seconds. A margin gets as many again.
    pub fn budget(self, operations: f64) -> Self {
        Self { budget: operations, ..self }
    }

    /// The parameters, in the order given.
    pub fn parameters(&self) -> &[Uncertain] {
        &self.parameters
    }

    pub(crate) fn operations(&self) -> f64 {
        self.budget
    }

    pub(super) fn names(&self) -> Vec<&str> {
        self.parameters.iter().map(Uncertain::name).collect()
    }

    pub(super) fn ranges(&self) -> Ranges {
        self.parameters.iter().map(|parameter| parameter.ends.clone()).collect()
    }
}

/// Sweeps that stand for these parameters, where only their names matter.
pub(super) fn stand_ins(names: &[&str]) -> Result<Vec<Sweep>> {
    names.iter().map(|name| Sweep::new(name, 0.0..=1.0)).collect()
}
