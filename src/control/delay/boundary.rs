//! The values of a gain k at which f(s, k), with fixed delays, has a root on the imaginary axis.
//!
//! There f(s, k) and f(−s, k) share the root k, so s is a root of their resultant. That has delays
//! itself, and its roots near the axis are found as any others are.

use std::cmp::Ordering;

use super::algebraic::horner;
use super::cells::{BITS, Cut, double};
use super::disc::{may_vanish, nearest};
use super::expansion::Enclosed;
use super::factored::{Factored, MOST_ROOTS};
use super::frequencies::eliminated;
use super::function::{dense, numbers, ordered, part};
use super::search::roots_in;
use super::terms::{delay_names, mirror, terms};
use super::winding::{Counter, Rectangle};
use crate::control::remarks::Remarks;
use crate::det::{Options, Work};
use crate::error::{Error, Result};
use crate::number::{ComplexBall, Number, RealBall, Wide};
use crate::poly::Polynomial;

/// f(s, k), by ascending delay from 0 and then by the powers of s and of k.
pub(super) struct Gained {
    terms: Vec<(Number, Vec<Vec<ComplexBall>>)>,
    /// In k.
    pub degree: usize,
}

impl Gained {
    pub fn new(polynomial: &Polynomial, variable: &str, gain: &str) -> Result<Self> {
        let balls = |in_gain: &Polynomial| match in_gain.is_zero() {
            true => Ok(Vec::new()),
            false => Ok(numbers(in_gain, gain)?.iter().map(|x| x.to_ball(BITS)).collect()),
        };
        let term = |(delay, factor): (Number, Polynomial)| {
            Ok((delay, dense(&factor, variable)?.iter().map(balls).collect::<Result<_>>()?))
        };
        let terms = ordered(terms(polynomial, variable)?)?.into_iter().map(term).collect::<Result<_>>()?;
        Ok(Self { terms, degree: polynomial.degree(gain) as usize })
    }

    pub fn longest_delay(&self) -> f64 {
        self.terms[self.terms.len() - 1].0.to_complex().re
    }

    /// The function for all gains in a ball.
    pub fn over(&self, gains: &ComplexBall) -> Enclosed<ComplexBall> {
        let at = |rows: &[Vec<ComplexBall>]| rows.iter().map(|row| horner(row, gains)).collect();
        Enclosed(self.terms.iter().map(|(delay, rows)| part(delay, at(rows), BITS)).collect())
    }

    /// The coefficient of k^power.
    pub fn coefficient(&self, power: usize) -> Enclosed<ComplexBall> {
        let parts = self.terms.iter().filter_map(|(delay, rows)| {
            let mut all: Vec<_> =
                rows.iter().map(|row| row.get(power).cloned().unwrap_or_default()).collect();
            all.truncate(all.iter().rposition(|coefficient| !coefficient.is_zero())? + 1);
            Some(part(delay, all, BITS))
        });
        Enclosed(parts.collect())
    }
}

/// The resultant in k of f and its mirror image. Where f is linear in k, the roots at which k would
/// be infinite are taken out.
pub(super) fn condition(
    f: &Polynomial,
    [variable, gain]: [&str; 2],
    options: &Options,
    remarks: &mut Remarks,
) -> Result<Polynomial> {
    let delays = delay_names(f);
    let mut condition = eliminated([f, &mirror(f, variable, &delays)], gain, options, remarks)?;
    if f.degree(gain) == 1 && !condition.is_zero() {
        let lead = f.collect_in(gain).pop_last().expect("it is not zero").1;
        let mut common = lead.gcd(&mirror(&lead, variable, &delays))?;
        while common.as_constant().is_none() {
            common = common.gcd(&condition)?;
            condition = condition.quotient(&common)?;
        }
    }
    Ok(condition)
}

/// Finds the cuts at frequencies above 0.
pub(super) struct Boundary<'a> {
    pub gained: &'a Gained,
    pub condition: Factored<'a>,
    /// The positive frequencies of the condition's factor without delays.
    pub algebraic: Vec<RealBall>,
    pub work: &'a Work,
}

impl Boundary<'_> {
    /// Every cut within the `gains` at a frequency up to `top`, and perhaps some others. Without
    /// `gains`, f must be linear in k, and the cuts are for all gains.
    pub fn cuts(&self, top: f64, gains: Option<&RealBall>) -> Result<Vec<Cut>> {
        let mut points: Vec<_> = self
            .algebraic
            .iter()
            .map(|frequency| (ComplexBall::from(frequency.clone()).turned(1), true))
            .collect();
        for function in self.condition.functions() {
            let counter = Counter::new(function, MOST_ROOTS, self.work);
            let search = |nudge: f64| {
                let width = nudge * top.min(1.0 / function.longest_delay());
                roots_in(&counter, Rectangle::new([-width, 1.1 * width], [-width, top + width]), 1)
                    .transpose()
            };
            let found = [0.31, 0.173, 0.047].into_iter().find_map(search).ok_or_else(too_many)??;
            // A lone root in a disc about a point of the axis is its own mirror image.
            let near = found.into_iter().filter(|found| found.disc.touches(found.disc.centre.to_wide().0));
            points.extend(near.map(|found| (found.disc, found.count == 1 && function.is_symmetric())));
        }
        let powers: Vec<_> = (0..=self.gained.degree).map(|power| self.gained.coefficient(power)).collect();
        let mut cuts = Vec::new();
        for (point, is_on_axis) in points {
            self.work.advance(0)?;
            let series = powers
                .iter()
                .map(|power| power.taylor(&point, 2))
                .collect::<Option<Vec<_>>>()
                .ok_or_else(too_many)?;
            let [values, slopes] =
                [0, 1].map(|order| series.iter().map(|series| series[order].clone()).collect::<Vec<_>>());
            let is_certain = is_on_axis && values.len() == 2;
            for at in real_gains(&values, gains)? {
                // ds/dk = −(∂f/∂k)/(∂f/∂s).
                let speed =
                    horner(&slopes, &at.clone().into()).inverse().map(|inverse| -&(inverse * &values[1]));
                let direction =
                    speed.and_then(|speed| speed.re().sign()).filter(|sign| is_certain && sign.is_ne());
                let change = direction.map(|sign| if sign == Ordering::Greater { 2 } else { -2 });
                cuts.push(Cut { at, change, is_certain, frequency: Some(nearest(&point).im), period: None });
            }
        }
        Ok(cuts)
    }
}

fn too_many() -> Error {
    Error::limit(format!(
        "roots may pass the axis at more frequencies than the limit of {MOST_ROOTS}, or at two that are too close to tell apart; narrow the range"
    ))
}

/// Narrow intervals that hold every real root within the `range` of a polynomial with complex balls
/// as its coefficients. One that cannot be told from 0 is centred there.
fn real_gains(coefficients: &[ComplexBall], range: Option<&RealBall>) -> Result<Vec<RealBall>> {
    let undecided = || {
        Error::limit(
            "cannot tell at which gain roots pass the axis, within the limit of precision; write the numbers with fewer digits",
        )
    };
    let centred = |gain: RealBall| match gain.sign() {
        None => RealBall::integer(0).widened(gain.upper_bound()),
        Some(_) => gain,
    };
    if let [constant, slope] = coefficients
        && let Some(inverse) = slope.inverse()
    {
        let gain = -&(constant * &inverse);
        return Ok(may_vanish(&gain.im().into()).then(|| centred(gain.re())).into_iter().collect());
    }
    let (polynomial, range) = (Enclosed::polynomial(coefficients.to_vec()), range.ok_or_else(undecided)?);
    let (mut pending, mut found, mut steps) = (vec![range.clone()], Vec::new(), 0);
    while let Some(gains) = pending.pop() {
        steps += 1;
        let (middle, radius) = (gains.midpoint(), gains.radius);
        let near = polynomial.about(&middle.clone().into(), usize::MAX);
        let sizes = near.sizes().expect("long numbers do not overflow").remove(0);
        if sizes.bound(radius.to_f64(), Some(0)) < sizes.least[0] {
            continue;
        }
        // Newton's step with the slopes over the whole interval keeps every root of it.
        let [value, slope, ..] = &near.0[0].coefficients[..] else { unreachable!("f holds the gain") };
        let bend = (sizes.slope(radius.to_f64()) - sizes.least[1]).padded();
        let step = slope.midpoint().widened(bend).inverse().map(|inverse| (value * &inverse).re());
        match step.filter(|step| step.radius < radius.shifted(-2)) {
            Some(step) if (&step - &RealBall::integer(0).widened(radius)).lower_bound().is_zero() => {
                pending.push(middle - step)
            }
            Some(_) => {}
            None if gains.is_accurate(64) || radius < range.radius.shifted(-140) => {
                found.push(centred(gains))
            }
            None if steps > 20_000 || !double(&middle).is_finite() => return Err(undecided()),
            None => {
                let half = RealBall::from_rational(&radius.shifted(-1).to_rational(), BITS);
                pending.extend(
                    [&middle - &half, &middle + &half].map(|centre| centre.widened(radius * Wide::from(0.5))),
                );
            }
        }
    }
    Ok(found)
}
