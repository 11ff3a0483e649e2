//! A rectangle of two parameters, with enclosures of the conditions for stability on it.

use super::budget::Budget;
use super::decimals::{Ranges, halves};
use crate::basis::enclosure::{Enclosable, Enclosure};
use crate::error::Result;

/// The most coefficients of one condition that are computed in integers.
const MOST_EXACT: f64 = 5e5;

pub(super) struct Patch<'a> {
    pub ranges: Ranges,
    /// The conditions that are not yet proved positive here.
    open: Vec<(&'a Enclosable<'a>, Enclosure)>,
}

impl<'a> Patch<'a> {
    pub fn new(conditions: &'a [Enclosable<'a>], ranges: Ranges, budget: &Budget) -> Result<Self> {
        let enclose = |condition: &'a Enclosable| {
            Ok((condition, condition.rounded(&ranges, &|operations| budget.spend(operations))?))
        };
        Ok(Self { open: conditions.iter().map(enclose).collect::<Result<_>>()?, ranges })
    }

    /// Stable where every condition is positive throughout, and not stable where one is nowhere positive.
    pub fn verdict(&mut self, budget: &Budget) -> Result<Option<bool>> {
        if self.fails() {
            return Ok(Some(false));
        }
        for (condition, enclosure) in &mut self.open {
            budget.spend(500 + 4 * enclosure.coefficients.len())?;
            if enclosure.is_blurred() && condition.size() <= MOST_EXACT {
                *enclosure = condition.exact(&self.ranges, &|operations| budget.spend(operations))?;
            }
        }
        self.open.retain(|(_, enclosure)| !enclosure.coefficients.iter().all(|c| c.middle > c.radius));
        Ok(if self.fails() { Some(false) } else { self.open.is_empty().then_some(true) })
    }

    fn fails(&self) -> bool {
        self.open.iter().any(|(_, enclosure)| enclosure.coefficients.iter().all(|c| c.middle <= -c.radius))
    }

    /// The lower and the upper half of y, for the lower and then the upper half of x.
    pub fn quarters(self, budget: &Budget) -> Result<impl Iterator<Item = Self> + use<'a>> {
        let cost = |enclosure: &Enclosure| {
            enclosure.coefficients.len() * (enclosure.degrees[0] + 2 * enclosure.degrees[1])
        };
        budget.spend(self.open.iter().map(|open| cost(&open.1)).sum())?;
        Ok(self.halves(0).into_iter().flat_map(|half| half.halves(1)))
    }

    fn halves(self, axis: usize) -> [Self; 2] {
        let mut patches = halves(&self.ranges, axis).map(|ranges| Self { ranges, open: Vec::new() });
        for (condition, enclosure) in self.open {
            patches
                .iter_mut()
                .zip(enclosure.halves(axis))
                .for_each(|(patch, half)| patch.open.push((condition, half)));
        }
        patches
    }
}
