//! From a suspicious point to a witness that is exact and short.

use dashu_ratio::RBig;
use rustc_hash::FxHashSet;

use super::budget::Budget;
use super::decimals::{double, near, shortest_decimal, tenth_power, width};
use super::family::{Family, Member};
use super::point::{Doubt, Flaw, Obstacle, Witness};
use super::probe::Probe;
use crate::error::Result;

/// A point with less slack than this may be on the boundary, for all that doubles show.
const MARGINAL: f64 = 1e-11;
/// Points are rounded to at most this many digits of the width of the box.
const MOST_DIGITS: usize = 16;

/// Tests points of a box exactly, and keeps the first reason to doubt it.
pub(super) struct Examiner<'a> {
    pub family: &'a Family<'a>,
    pub probe: &'a Probe,
    pub budget: &'a Budget,
    pub ranges: &'a [[RBig; 2]],
    pub doubt: Option<Doubt>,
    /// The number of times that a doubt arose.
    pub doubts: usize,
    /// The points that proved to be no witness.
    tried: FxHashSet<Vec<RBig>>,
    /// The suspicions passed over since the last examination.
    passed_over: usize,
}

impl<'a> Examiner<'a> {
    pub fn new(
        family: &'a Family<'a>,
        probe: &'a Probe,
        budget: &'a Budget,
        ranges: &'a [[RBig; 2]],
    ) -> Self {
        Self {
            family,
            probe,
            budget,
            ranges,
            doubt: None,
            doubts: 0,
            tried: FxHashSet::default(),
            passed_over: 0,
        }
    }

    pub fn note_doubt(&mut self, obstacle: Obstacle, point: &[RBig]) {
        self.doubts += 1;
        let digits = if obstacle == Obstacle::Cancellation { None } else { Some(8) };
        let point = digits.map_or_else(|| point.to_vec(), |digits| self.rounded(point, digits));
        self.doubt.get_or_insert(Doubt { point: self.family.point(&point), obstacle });
    }

    fn rounded(&self, point: &[RBig], digits: usize) -> Vec<RBig> {
        near(self.ranges, point, &tenth_power(digits)).iter().map(shortest_decimal).collect()
    }

    pub fn slack(&self, point: &[f64]) -> Result<f64> {
        self.budget.spend(self.probe.cost)?;
        Ok(self.probe.slack(point))
    }

    fn is_suspect(&self, point: &[RBig]) -> Result<bool> {
        self.budget.spend(300 * point.len())?;
        Ok(self.slack(&point.iter().map(double).collect::<Vec<_>>())? < MARGINAL
            && !self.tried.contains(point))
    }

    fn member(&self, point: &[RBig]) -> Result<Member> {
        self.budget.spend(self.family.member_cost())?;
        self.family.member(point)
    }

    /// Whether a suspicion is worth exact tests. The more of them have failed, the fewer are.
    pub fn is_due(&mut self) -> bool {
        self.passed_over += 1;
        let is_due = self.passed_over > (self.tried.len() / 8).pow(2);
        if is_due {
            self.passed_over = 0;
        }
        is_due
    }

    /// The witness with the fewest digits near a point, or else one at a simple fraction.
    pub fn around(&mut self, point: &[RBig]) -> Result<Option<Witness>> {
        let fraction = |[low, high]: [RBig; 2]| if low == high { low } else { RBig::simplest_in(low, high) };
        for attempt in 1..=MOST_DIGITS + 3 {
            let candidate = match attempt.saturating_sub(MOST_DIGITS) {
                0 => self.rounded(point, attempt),
                late => near(self.ranges, point, &tenth_power(3 * late)).into_iter().map(fraction).collect(),
            };
            if self.is_suspect(&candidate)?
                && let Some(witness) = self.at(&candidate)?
            {
                return Ok(Some(witness));
            }
        }
        Ok(None)
    }

    /// A witness at a point. Where the model is undefined there or a root cancels, a neighbour with
    /// a root to show is better. Any point that is neither stable nor a witness leaves a doubt.
    pub fn at(&mut self, point: &[RBig]) -> Result<Option<Witness>> {
        let member = match self.member(point)? {
            Member::Unstable(witness) if witness.flaw == Flaw::Root => return Ok(Some(witness)),
            other => other,
        };
        self.tried.insert(point.to_vec());
        let obstacle = match member {
            Member::Stable => return Ok(None),
            Member::Unstable(witness) => return Ok(self.beside(point)?.or(Some(witness))),
            Member::Cancels => Obstacle::Cancellation,
            Member::Undecided => Obstacle::Touch,
        };
        let beside = self.beside(point)?;
        if beside.is_none() {
            self.note_doubt(obstacle, point);
        }
        Ok(beside)
    }

    fn beside(&self, point: &[RBig]) -> Result<Option<Witness>> {
        for digits in [1, 3, 6, 12] {
            for (axis, range) in self.ranges.iter().enumerate() {
                let step = width(range) * tenth_power(digits);
                for value in [&point[axis] - &step, &point[axis] + &step] {
                    let mut neighbour = point.to_vec();
                    neighbour[axis] = value.clamp(range[0].clone(), range[1].clone());
                    if self.is_suspect(&neighbour)?
                        && let Member::Unstable(witness) = self.member(&neighbour)?
                        && witness.flaw == Flaw::Root
                    {
                        return Ok(Some(witness));
                    }
                }
            }
        }
        Ok(None)
    }
}
