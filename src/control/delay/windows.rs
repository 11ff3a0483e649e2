//! The stable windows of one delay and its multiples.
//!
//! The number of unstable roots is known without delay, and changes only at the delays
//! (θ + 2πk)/ω of each family of crossings, always by the same amount.

use std::cmp::Ordering;
use std::f64::consts::TAU;

use dashu_ratio::RBig;

use super::cells::{BITS, Cut, Direction, Span, Windows, compare, double, stable_cells};
use super::equation::Equation;
use super::frequencies::{Family, SHIFT, families};
use super::terms::{Term, advanced, distinct_factors, sign, terms};
use crate::control::remarks::Remarks;
use crate::control::sweep::exactly;
use crate::control::{Roots, Side, Sweep, Time};
use crate::error::{Error, Result};
use crate::number::{Number, RealBall};
use crate::poly::Polynomial;
use crate::poly::delay::{common_measure, fixed_delay};

/// The most crossings within a sweep.
const MOST_CROSSINGS: f64 = 100_000.0;
/// The highest multiple of the delay.
const MOST_MULTIPLE: u32 = 400;

/// The delay h = slope·T + offset of which the others are multiples. The slope is positive.
struct Base {
    slope: Number,
    offset: Number,
}

impl Base {
    fn delay_at(&self, value: &RBig) -> Number {
        &self.slope * Number::rational(value.clone()) + &self.offset
    }

    fn value_at(&self, delay: &RealBall) -> RealBall {
        (delay - &self.offset.to_ball(BITS).re())
            * self.slope.to_ball(BITS).re().inverse().expect("it is positive")
    }
}

impl Equation<'_> {
    /// For a sweep of a parameter that stands in an exponent.
    pub fn windows(&self, sweep: &Sweep, remarks: &mut Remarks) -> Result<Windows> {
        let (variable, name, (low, high)) = (self.variable, sweep.name(), sweep.range().into_inner());
        let (base, p) = commensurate(&terms(self.polynomial, variable)?, name)?;
        if !low.is_finite() || sign(&base.delay_at(&exactly(low))).is_lt() {
            return Err(negative(sweep));
        }
        if self.cancellation.at_origin > 0 || self.denominators.iter().any(|factor| factor.degree(name) > 0) {
            return Err(Error::input(format!(
                "a root at {variable} = 0 cancels through the delay, or {name} stands in a denominator, and the windows of such a model are not covered; fix {name} with ⟨set={name}=VALUE⟩"
            )));
        }
        let Some(p) = moving_factor(&p, variable, remarks)? else { return Ok(Windows::default()) };
        let families =
            if p.degree(SHIFT) == 0 { Vec::new() } else { families(&p, variable, self.options, remarks)? };
        let at_first = self.unstable_at_first(&p, &families)?;
        // Only the crossings before this are needed.
        let is_endless = families.iter().all(|family| family.change == 0);
        let horizon = match is_endless {
            true if at_first > 0 || families.is_empty() => low,
            true => high,
            false => double(&base.value_at(&horizon(&families))).max(low),
        };
        let last = high.min(horizon + horizon.abs() / 16.0);
        let is_short = last < high && !(is_endless && at_first == 0);
        let period = |family: &Family| TAU / double(&family.frequency) / base.slope.to_complex().re;
        let count: f64 = families.iter().map(|family| (last - low) / period(family)).sum();
        let skipped = families
            .iter()
            .map(|family| base.delay_at(&exactly(low)).to_complex().re * double(&family.frequency));
        if count.is_infinite() {
            return Err(Error::limit(format!(
                "roots touch the axis again and again and never pass it, so there is no limit to the number of windows; give {name} a finite range"
            )));
        }
        if count > MOST_CROSSINGS || skipped.fold(0.0, f64::max) > 1e15 {
            return Err(Error::limit(format!(
                "roots meet the axis {count:.1e} times along the range, or too often before it, over the limit of {MOST_CROSSINGS}; give {name} a shorter range"
            )));
        }
        let end = if last > low { exactly(last) } else { exactly(low) + RBig::ONE };
        let span = Span { ends: [exactly(low), end], shown: [low, if is_short { last } else { high }] };
        // Each family's crossings up to the start of the range change the count there.
        let (mut cuts, mut firsts, mut unstable) = (Vec::new(), Vec::new(), at_first);
        for family in &families {
            let cut = |turns: i64| {
                let angle = &family.angle + &(RealBall::pi(BITS) * RealBall::integer(2 * turns));
                Cut {
                    at: base.value_at(&(angle * family.frequency.inverse().expect("it is positive"))),
                    change: Some(2 * family.change),
                    is_certain: family.is_certain,
                    frequency: Some(double(&family.frequency)),
                    period: Some(period(family)),
                }
            };
            let estimate =
                (base.delay_at(&span.ends[0]).to_complex().re * double(&family.frequency) / TAU) as i64;
            let place = |turns: i64| compare(&cut(turns).at, &span.ends[0]);
            let next =
                ((estimate - 2).max(0)..).find(|&turns| place(turns).is_gt()).expect("the places ascend");
            unstable += 2 * family.change * (next - i64::from(family.angle.is_zero()));
            let first = cut(if next > 0 && place(next - 1).is_eq() { next - 1 } else { next });
            firsts.extend(first.crossing(Direction::Back).filter(|first| first.value <= high));
            cuts.extend(
                (next..).map(cut).take_while(|cut| last > low && compare(&cut.at, &span.ends[1]).is_lt()),
            );
        }
        let mut count = |before: Option<i64>, cuts: &[Cut], _: &dyn Fn() -> RBig| {
            Ok(before.unwrap_or(unstable) + cuts.iter().filter_map(|cut| cut.change).sum::<i64>())
        };
        let mut windows = stable_cells(sweep, &span, cuts, &mut count)?;
        firsts.retain(|first| !windows.crossings.contains(first));
        windows.crossings.extend(firsts);
        windows.crossings.sort_by(|a, b| a.value.total_cmp(&b.value));
        Ok(windows)
    }

    /// The number of unstable roots at delays between 0 and the first crossing after it.
    fn unstable_at_first(&self, p: &Polynomial, families: &[Family]) -> Result<i64> {
        let undelayed = Roots::of(&p.substitute(SHIFT, &Number::ONE)?, self.variable, Time::Continuous)?;
        let on = |side| undelayed.into_iter().filter(|root| root.side() == side).count() as i64;
        if on(Side::Boundary) + on(Side::Unknown) == 0 {
            return Ok(on(Side::Unstable));
        }
        // Roots start on the axis, so count them at a delay that has moved them off it.
        let first = |family: &Family| {
            (if family.angle.is_zero() { TAU } else { double(&family.angle) }) / double(&family.frequency)
        };
        let first = exactly(families.iter().map(first).reduce(f64::min).unwrap_or(1.0).clamp(0.0, 1e99));
        let delay = Number::rational(RBig::simplest_in(&first / RBig::from(4), first / RBig::from(2)));
        let shift = fixed_delay(self.variable, &delay)?;
        self.unstable(&p.collect_in(SHIFT).into_iter().map(|(power, factor)| factor * shift.pow(power)).sum())
    }
}

/// The refusal of a range that begins at a negative delay.
pub(in crate::control) fn negative(sweep: &Sweep) -> Error {
    Error::input(format!(
        "at {} = {} the delay is negative, which is an advance and not covered; begin the range where it is 0",
        sweep.name(),
        sweep.range().start()
    ))
}

/// The terms as a polynomial in s and z = exp(−s·h), over the exponential of the shortest delay.
fn commensurate(terms: &[Term], name: &str) -> Result<(Base, Polynomial)> {
    let refusal = |cause: String| {
        Error::input(format!(
            "{cause}, and windows are found only for one delay and its multiples; fix {name} with ⟨set={name}=VALUE⟩ to find roots or stable gains"
        ))
    };
    if terms.iter().any(|term| term.factor.degree(name) > 0 || term.delay.degree(name) > 1) {
        return Err(refusal(format!("{name} stands outside the exponents too, or to a power in one")));
    }
    let line = |term: &Term| {
        let parts = term.delay.collect_in(name);
        [1, 0].map(|power| parts.get(&power).and_then(Polynomial::as_constant).unwrap_or_default())
    };
    let lines: Vec<_> = terms.iter().map(line).collect();
    let by_slope = |a: &&[Number; 2], b: &&[Number; 2]| sign(&(&a[0] - &b[0]));
    let (least, most) =
        lines.iter().min_by(by_slope).zip(lines.iter().max_by(by_slope)).expect("there is a term");
    let (slope, offset) = (&most[0] - &least[0], &most[1] - &least[1]);
    let share = |line: &[Number; 2]| {
        let share = (&line[0] - &least[0]) * slope.inverse()?;
        share.as_rational().cloned().filter(|_| &share * &offset == &line[1] - &least[1])
    };
    let shares = lines.iter().map(share).collect::<Option<Vec<_>>>();
    let shares =
        shares.ok_or_else(|| refusal(format!("the model has a delay that is independent of {name}")))?;
    let unit = shares.iter().fold(RBig::ONE, |unit, share| common_measure(&unit, share));
    let term = |(term, share): (&Term, &RBig)| {
        let multiple =
            u32::try_from((share / &unit).numerator()).ok().filter(|&multiple| multiple <= MOST_MULTIPLE)?;
        Some(&term.factor * Polynomial::variable(SHIFT).pow(multiple))
    };
    let p = terms.iter().zip(&shares).map(term).sum::<Option<Polynomial>>().ok_or_else(|| {
        Error::limit(format!(
            "the longest delay is {} times their common measure, over the limit of {MOST_MULTIPLE}; round the delays",
            unit.denominator()
        ))
    })?;
    let unit = Number::rational(unit);
    Ok((Base { slope: slope * &unit, offset: offset * unit }, p))
}

/// The product of the distinct factors whose roots the delay moves, or `None` where some root is
/// not stable at any delay.
fn moving_factor(p: &Polynomial, variable: &str, remarks: &mut Remarks) -> Result<Option<Polynomial>> {
    // Far from 0 the roots follow those of the leading coefficient, at Re s = −ln|z|/h.
    let lead = p.collect_in(variable).pop_last().expect("it is not zero").1;
    if !lead.common_monomial().is_one() {
        return Err(advanced(variable));
    }
    let chains = Roots::of(&lead, SHIFT, Time::Discrete)?;
    if chains.into_iter().any(|root| root.side() == Side::Stable) {
        remarks.note(
            "the equation is of neutral type, and any delay above 0 gives it infinitely many unstable roots",
        );
        return Ok(None);
    }
    if chains.into_iter().any(|root| root.side() != Side::Unstable) {
        return Err(Error::input(format!(
            "the equation is of neutral type, since its highest power of {variable} is delayed too, and infinitely many of its roots approach the imaginary axis; that case is not decided"
        )));
    }
    let fixed = p.content(&[SHIFT])?;
    let is_at_origin = p.substitute(variable, &Number::ZERO)?.substitute(SHIFT, &Number::ONE)?.is_zero();
    match Roots::of(&fixed, variable, Time::Continuous)?.is_stable() {
        Some(true) if !is_at_origin => {}
        None => {
            return Err(Error::limit(
                "cannot tell: a root is nearer the axis than the limit of precision shows",
            ));
        }
        _ => {
            remarks.note("a root that the delay does not move is not stable");
            return Ok(None);
        }
    }
    let factors = distinct_factors(&p.quotient(&fixed)?)?.into_iter().map(|factor| factor.0);
    let moving = factors.map(|factor| factor.quotient(&factor.content(&[variable])?));
    moving.into_iter().try_fold(Polynomial::from(1), |product, factor| Ok(product * factor?)).map(Some)
}

/// A delay past which none is stable, where some family has a change.
///
/// A family has made within 1 of hω/2π crossings, so the count is at least 2·Σ(d·hω/2π − |d|).
/// And Σ d·ω is positive: it is the integral over ω of the number of roots z in the unit disc.
fn horizon(families: &[Family]) -> RealBall {
    let weighted = families.iter().map(|family| &family.frequency * &RealBall::integer(family.change));
    let rate = weighted.fold(RealBall::integer(0), |sum, next| sum + next);
    let slack = RealBall::integer(7 * families.iter().map(|family| family.change.abs()).sum::<i64>());
    let inverse = rate.inverse().filter(|_| rate.sign() == Some(Ordering::Greater));
    inverse.map_or_else(|| RealBall::integer(1).shifted(1000), |inverse| slack * inverse)
}
