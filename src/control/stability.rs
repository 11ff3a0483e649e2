//! The stable intervals of one parameter.
//!
//! The real roots of the boundary conditions cut the range into cells. Stability is the same all
//! through a cell, so one exact test decides it, however narrow the cell is.

use std::ops::Range;

use dashu_ratio::RBig;

use super::boundary::{conditions, real_multiple};
use super::cuts::{Cut, Cuts};
use super::delay::{Crossing, Windows, negative};
use super::isolate::check_degree;
use super::remarks::Remarks;
use super::roots::Roots;
use super::{Characteristic, Sweep, Time};
use crate::error::{Error, Result};
use crate::poly::Polynomial;
use crate::poly::delay::is_in_exponent;

/// The stable intervals of a parameter, and what they are about.
#[derive(Clone, Debug)]
pub struct Stability {
    pub(super) sweep: Sweep,
    pub(super) time: Time,
    pub(super) intervals: Vec<Range<f64>>,
    pub(super) remarks: Remarks,
    crossings: Vec<Crossing>,
}

impl Stability {
    /// The parameter and its range.
    pub fn sweep(&self) -> &Sweep {
        &self.sweep
    }

    /// The kind of time that the verdict is for.
    pub fn time(&self) -> Time {
        self.time
    }

    /// The intervals, as [`Characteristic::stable_intervals`] describes them.
    pub fn intervals(&self) -> &[Range<f64>] {
        &self.intervals
    }

    /// For an equation with delays: where roots meet the axis at the ends of the intervals, ascending.
    /// Where the parameter is the delay, the first crossing of each frequency is among them too.
    pub fn crossings(&self) -> &[Crossing] {
        &self.crossings
    }

    /// The sweep itself, or else a finite part of it that holds every change of stability.
    #[cfg_attr(not(feature = "plot"), allow(dead_code, reason = "for the picture"))]
    pub(crate) fn finite_sweep(&self) -> Sweep {
        let ends = self.intervals.iter().flat_map(|interval| [interval.start, interval.end]);
        if self.sweep.is_bounded() { self.sweep.clone() } else { self.sweep.around(ends) }
    }

    /// Whether stability is that of roots or of poles, with any notes on how the model was read.
    pub fn remarks(&self) -> &Remarks {
        &self.remarks
    }
}

impl Characteristic {
    /// The intervals of the sweep in which every root is strictly stable, ascending.
    ///
    /// They come from the exact boundary conditions, so none is missed. Each end is an end of the
    /// sweep, or else a point that is not stable, rounded to a double. Two intervals that meet at
    /// such a point stay apart.
    ///
    /// # Errors
    /// Where the parameter is not in the matrix, another is left free, or a limit is passed.
    pub fn stable_intervals(&self, sweep: &Sweep) -> Result<Vec<Range<f64>>> {
        Ok(self.stability(sweep)?.intervals)
    }

    /// [`Self::stable_intervals`], with the remarks that belong beside them.
    ///
    /// # Errors
    /// As there.
    pub fn stability(&self, sweep: &Sweep) -> Result<Stability> {
        let mut remarks = self.remarks.clone();
        let (variable, name) = (self.checked_variable(&[sweep])?, sweep.name());
        let undelayed = |polynomial, remarks: &mut Remarks| {
            self.with_polynomial(polynomial).intervals(variable, sweep, remarks)
        };
        let Windows { intervals, crossings } = if self.polynomial.has_in_exponent(name) {
            self.with_delays(variable, |equation| equation.windows(sweep, &mut remarks))?
        } else if *sweep.range().start() < 0.0 && self.names.iter().any(|delay| is_in_exponent(delay, name)) {
            return Err(negative(sweep));
        } else if self.is_delayed() {
            self.with_delays(variable, |equation| equation.gains(sweep, &mut remarks, &undelayed))?
        } else {
            Windows { intervals: self.intervals(variable, sweep, &mut remarks)?, crossings: Vec::new() }
        };
        Ok(Stability { sweep: sweep.clone(), time: self.time, intervals, remarks, crossings })
    }

    /// The sweep itself, or else a finite part of it that holds every change of stability.
    pub(super) fn bounded(&self, variable: &str, sweep: &Sweep, remarks: &mut Remarks) -> Result<Sweep> {
        if sweep.is_bounded() {
            return Ok(sweep.clone());
        }
        let intervals = self.intervals(variable, sweep, remarks)?;
        let part = sweep.around(intervals.iter().flat_map(|interval| [interval.start, interval.end]));
        let (low, high) = part.range().into_inner();
        remarks.note(format!("{} runs from {low} to {high}; stability does not change beyond", sweep.name()));
        Ok(part)
    }

    /// As [`Self::stable_intervals`], where the determinant has just these two variables.
    pub(super) fn intervals(
        &self,
        variable: &str,
        sweep: &Sweep,
        remarks: &mut Remarks,
    ) -> Result<Vec<Range<f64>>> {
        let parameter = sweep.name();
        for name in [variable, parameter] {
            check_degree(self.polynomial.degree(name).into(), &format!("the determinant, in {name},"))?;
        }
        // Modes that the parameter does not move need one test, and no boundary.
        let (fixed, moving) = self.split(parameter)?;
        if !self.is_stable(&fixed, variable)? {
            return Ok(Vec::new());
        }
        // Cut wherever a root may cross, and wherever the model is undefined.
        let crossing =
            conditions(&moving.polynomial, variable, parameter, self.time, &self.options, remarks)?;
        if crossing.iter().any(Polynomial::is_zero) {
            return Ok(Vec::new());
        }
        let undefined = self.undefined_at(parameter)?;
        let cuts = Cuts::new(&[&crossing[..], &undefined].concat(), sweep)?;
        // Test each cell, and join two stable cells where the point between them is stable too.
        let mut intervals = Vec::<Range<f64>>::new();
        let mut follows_stable = false;
        for (start, end) in cuts.cells() {
            let stable = moving.is_stable_at(variable, parameter, Cut::between(start, end))?;
            if stable {
                let vanishes = |polynomial: &Polynomial| cuts.vanishes(polynomial, start);
                let joins = follows_stable
                    && !any(&undefined, vanishes)?
                    && moving.only_loses_degree(variable, parameter, vanishes, remarks)?;
                match intervals.last_mut() {
                    Some(last) if joins => last.end = end.nearest()?,
                    _ => intervals.push(start.nearest()?..end.nearest()?),
                }
            }
            follows_stable = stable;
        }
        Ok(intervals)
    }

    /// Real polynomials in the parameter that vanish where a denominator of the model does.
    fn undefined_at(&self, parameter: &str) -> Result<Vec<Polynomial>> {
        let in_parameter = |denominator: &Polynomial| {
            let mut others = denominator.occurring();
            others.retain(|&name| name != parameter);
            Ok(real_multiple(&denominator.content(&others)?))
        };
        self.denominators.iter().map(in_parameter).collect()
    }

    /// Whether the equation is stable at a point between two stable cells, at which `vanishes`
    /// tests a real polynomial in the parameter.
    ///
    /// The roots there are limits of stable roots, so they are stable unless they lie on the axis.
    /// The boundary conditions of the terms that are left decide that.
    fn only_loses_degree(
        &self,
        variable: &str,
        parameter: &str,
        vanishes: impl Fn(&Polynomial) -> Result<bool>,
        remarks: &mut Remarks,
    ) -> Result<bool> {
        if self.time == Time::Discrete {
            // Infinity is outside the unit circle, so no stable root leaves that way.
            return Ok(false);
        }
        let mut left = self.polynomial.clone();
        for (power, coefficient) in self.polynomial.collect_in(variable).into_iter().rev() {
            if !vanishes(&real_multiple(&coefficient))? {
                break;
            }
            left = left - coefficient * Polynomial::variable(variable).pow(power);
        }
        if left.is_zero() || left == self.polynomial {
            return Ok(false);
        }
        Ok(!any(&conditions(&left, variable, parameter, self.time, &self.options, remarks)?, vanishes)?)
    }

    fn is_stable_at(&self, variable: &str, parameter: &str, value: RBig) -> Result<bool> {
        let Some(point) = self.at(parameter, value)? else { return Ok(false) };
        // Infinity lies outside the unit circle, so no cut marks a root's way through it.
        let escapes = self.time == Time::Discrete
            && point.polynomial.degree(variable) < self.polynomial.degree(variable);
        Ok(!escapes && self.is_stable(&point.polynomial, variable)?)
    }

    fn is_stable(&self, polynomial: &Polynomial, variable: &str) -> Result<bool> {
        Roots::of(polynomial, variable, self.time)?.is_stable().ok_or_else(|| {
            Error::limit("cannot tell: a root is nearer the boundary than the limit of some 4,000 digits shows; write the numbers with fewer digits")
        })
    }
}

fn any(polynomials: &[Polynomial], test: impl Fn(&Polynomial) -> Result<bool>) -> Result<bool> {
    polynomials.iter().try_fold(false, |found, polynomial| Ok(found || test(polynomial)?))
}
