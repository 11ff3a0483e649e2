//! How far a box can grow about its centre.
//!
//! A witness bounds the factor from above, and a proof on a grown box from below. The scout usually
//! finds the worst point at once, so that one proof just short of it is all that is needed.

use std::ops::RangeInclusive;

use dashu_base::Abs;
use dashu_ratio::RBig;

use super::budget::Budget;
use super::decimals::{centre, double, grown, middle, multiples_around, width};
use super::family::{Family, Member};
use super::point::{Doubt, Flaw, Verdict, Witness};
use super::probe::Probe;
use super::proof::prove;
use super::scout::{LEAST_FACTOR, Ray, Scout};
use crate::control::Remarks;
use crate::control::sweep::exactly;
use crate::error::Result;
use crate::number::Wide;

/// A box that is stable at this many times its size is grown no more.
const REACH: f64 = 1e6;
const MOST_ROUNDS: usize = 120;

/// The greatest factor by which a box can grow about its centre and stay stable.
#[derive(Clone, Debug)]
pub struct Margin {
    low: f64,
    high: f64,
    worst: Option<Witness>,
    doubt: Option<Doubt>,
}

impl Margin {
    /// Proved bounds, which differ by under 10⁻⁶ of the factor unless there is a [`doubt`](Self::doubt).
    /// The upper one is infinite where no point was found that is not stable.
    pub fn bounds(&self) -> RangeInclusive<f64> {
        self.low..=self.high
    }

    /// A point that is not stable, in the box grown by the upper bound.
    pub fn worst(&self) -> Option<&Witness> {
        self.worst.as_ref()
    }

    /// What kept the bounds apart.
    pub fn doubt(&self) -> Option<&Doubt> {
        self.doubt.as_ref()
    }

    /// Takes a witness if it is nearer the centre than the worst so far.
    fn consider(&mut self, witness: Witness, ranges: &[[RBig; 2]]) {
        let factor = offsets(&witness, ranges).into_iter().map(Abs::abs).fold(RBig::ZERO, RBig::max);
        let factor = double(&to_digits(&factor, 12)[1]);
        if factor < self.high {
            (self.high, self.worst) = (factor, Some(witness));
        }
    }
}

/// How many half-widths a witness is from the centre along each axis.
fn offsets(witness: &Witness, ranges: &[[RBig; 2]]) -> Vec<RBig> {
    let offset = |(value, range): (RBig, &[RBig; 2])| match range[0] == range[1] {
        true => RBig::ZERO,
        false => (value - middle(range)) * RBig::from(2) / width(range),
    };
    witness.point.rationals().into_iter().zip(ranges).map(offset).collect()
}

/// The decimals of this many significant digits below and above a value.
fn to_digits(value: &RBig, digits: i64) -> [RBig; 2] {
    let decades = if value.is_zero() { 0 } else { Wide::from_rational(value).log10().floor() as i64 };
    multiples_around(value, decades + 1 - digits)
}

/// The gap that is left below a factor: under 10⁻⁶ relatively and, up to 20, absolutely too.
fn gap(factor: f64) -> f64 {
    f64::clamp(6e-7, 3e-8 * factor, 6e-7 * factor)
}

/// An exact witness at the end of a ray, or a little past it.
fn confirm(family: &Family, budget: &Budget, ranges: &[[RBig; 2]], ray: &Ray) -> Result<Option<Witness>> {
    let short = |share: &f64| (share * 1e6).round() / 1e6;
    let short = Ray { direction: ray.direction.iter().map(short).collect(), ..*ray };
    for (ray, excess, digits) in [(&short, -1e-10, 8), (&short, 1e-9, 9), (ray, 1e-11, 12), (ray, 1e-7, 9)] {
        let [_, factor] = to_digits(&exactly(ray.factor * (1.0 + excess)), digits);
        budget.spend(family.member_cost())?;
        if let Member::Unstable(witness) = family.member(&ray.point(ranges, &factor))?
            && witness.flaw == Flaw::Root
        {
            return Ok(Some(witness));
        }
    }
    Ok(None)
}

/// The margin of a box on which this verdict was reached.
pub(super) fn margin(
    family: &Family,
    probe: &Probe,
    budget: &Budget,
    ranges: &[[RBig; 2]],
    verdict: &Verdict,
    remarks: &mut Remarks,
) -> Result<Margin> {
    let low = f64::from(matches!(verdict, Verdict::Stable));
    let mut margin = Margin { low, high: f64::INFINITY, worst: None, doubt: None };
    if let Member::Unstable(witness) = family.member(&centre(ranges))? {
        margin.consider(witness, ranges);
        return Ok(margin);
    }
    let scout = Scout::new(probe, budget, ranges);
    let mut ray = budget.within(budget.left() / 4, || scout.nearest(REACH))?;
    let mut found = if let Verdict::Unstable(witness) = verdict { Some(witness.clone()) } else { None };
    // No proof is tried at or above a factor that was undecided.
    let mut ceiling = f64::INFINITY;
    for round in 0..MOST_ROUNDS {
        // Lower the upper bound by the last witness, and by the worst point near it.
        if let Some(witness) = found.take() {
            let start = Ray::through(&offsets(&witness, ranges).iter().map(double).collect::<Vec<_>>());
            ray = ray.map(Ok).or(start.map(|start| scout.improved(start))).transpose()?;
            margin.consider(witness, ranges);
        }
        if let Some(ray) = ray.take()
            && let Some(witness) = confirm(family, budget, ranges, &ray)?
        {
            margin.consider(witness, ranges);
        }
        let top = margin.high.min(ceiling);
        if margin.low >= REACH
            || top <= 2.0 * LEAST_FACTOR
            || top.is_finite() && top - margin.low <= 1.5 * gap(top)
        {
            break;
        }
        // Aim just below it, but bisect in every other round once that has failed twice.
        let target =
            match (ceiling <= margin.high && ceiling.is_finite() || round >= 2 && round % 2 == 0, margin.low)
            {
                (false, _) => (top - gap(top.min(REACH))).min(REACH),
                (true, low) if low > 0.0 => (low * top.min(REACH)).sqrt(),
                (true, _) => top.min(REACH) / 8.0,
            };
        let [_, target] = to_digits(&exactly(target), 9);
        let ranges = grown(ranges, &target);
        match budget.within(budget.left() / 2, || prove(family, probe, budget, &ranges, &[], remarks))? {
            Verdict::Stable => margin.low = margin.low.max(double(&target)),
            Verdict::Unstable(witness) => found = Some(witness),
            Verdict::Open(doubt) => {
                ceiling = double(&target);
                margin.doubt = margin.doubt.filter(|_| doubt.obstacle.is_a_limit()).or(Some(doubt));
            }
        }
        if budget.is_spent() && found.is_none() && margin.doubt.is_some() {
            break;
        }
    }
    if margin.high - margin.low <= 1e-6 * margin.low {
        margin.doubt = None;
    }
    Ok(margin)
}
