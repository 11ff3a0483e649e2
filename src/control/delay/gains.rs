//! The stable values of a gain, or of any other parameter outside the exponents, for fixed delays.

use std::ops::Range;

use super::algebraic::{positive_frequencies, real_roots};
use super::boundary::{Boundary, Gained, condition};
use super::cells::{Cut, Windows, stable_cells};
use super::equation::Equation;
use super::factored::Factored;
use super::function::ordered;
use super::span::Gains;
use super::terms::{advanced, at_origin, distinct_factors, terms};
use crate::control::Sweep;
use crate::control::remarks::Remarks;
use crate::error::Result;
use crate::poly::Polynomial;

type Undelayed<'a> = dyn Fn(Polynomial, &mut Remarks) -> Result<Vec<Range<f64>>> + 'a;

impl Equation<'_> {
    /// The product of the distinct factors that hold the gain and the variable, and the values at
    /// which the model is undefined or has a root at 0. `None` where no gain is stable.
    fn moving(&self, gain: &str, remarks: &mut Remarks) -> Result<Option<(Polynomial, Vec<Cut>)>> {
        let all = terms(self.polynomial, self.variable)?;
        let degrees: Vec<_> = ordered(all.clone())?.iter().map(|term| term.1.degree(self.variable)).collect();
        if degrees.iter().any(|&degree| degree > degrees[0]) {
            return Err(advanced(self.variable));
        }
        let (origin, lowest) = at_origin(&all, self.variable);
        let fixed = self.polynomial.content(&[gain])?;
        if origin > self.cancellation.at_origin || self.unstable(&fixed)? > 0 {
            remarks.note(format!("a root that {gain} does not move is not stable"));
            return Ok(None);
        }
        let alone = |polynomial: &Polynomial| {
            let others: Vec<_> = polynomial.occurring().into_iter().filter(|&name| name != gain).collect();
            polynomial.content(&others)
        };
        let (scale, mut cuts) = (alone(self.polynomial)?, Vec::new());
        let undefined =
            self.denominators.iter().map(alone).chain([Ok(scale.clone())]).map(|factor| (factor, None));
        for (condition, frequency) in undefined.chain([(lowest.quotient(&scale), Some(0.0))]) {
            let cut = |at| Cut { at, change: None, is_certain: true, frequency, period: None };
            cuts.extend(real_roots(&condition?, gain)?.into_iter().map(cut));
        }
        let rest = self.polynomial.quotient(&fixed)?.quotient(&scale)?;
        let factors = distinct_factors(&rest)?.into_iter();
        Ok(Some((factors.fold(Polynomial::from(1), |product, factor| product * factor.0), cuts)))
    }

    /// For a sweep of a parameter that stands in no exponent. Where it moves only a factor without
    /// delays, `undelayed` gives the intervals of that.
    pub fn gains(&self, sweep: &Sweep, remarks: &mut Remarks, undelayed: &Undelayed) -> Result<Windows> {
        let (variable, gain) = (self.variable, sweep.name());
        let Some((moving, exact)) = self.moving(gain, remarks)? else { return Ok(Windows::default()) };
        if !moving.has_delay() {
            let rest = self.polynomial.quotient(&self.polynomial.content(&[gain])?)?;
            return Ok(Windows { intervals: undelayed(rest, remarks)?, crossings: Vec::new() });
        }
        let condition = condition(&moving, [variable, gain], self.options, remarks)?;
        if condition.vanishes() {
            // A factor is its own mirror image, so its roots are never all on the left.
            return Ok(Windows::default());
        }
        let (gained, condition) =
            (Gained::new(&moving, variable, gain)?, Factored::new(&condition, variable, self.work)?);
        let algebraic = positive_frequencies(condition.plain(), variable)?;
        let boundary = Boundary { gained: &gained, condition, algebraic, work: self.work };
        let gains = Gains { equation: self, moving, sweep, boundary, exact };
        let Some((span, top)) = gains.extent()? else { return Ok(Windows::default()) };
        let cuts = [gains.boundary.cuts(top, Some(&span.ball()))?, gains.exact.clone()].concat();
        self.work.begin("stable gains", cuts.len() + 1)?;
        stable_cells(sweep, &span, cuts, &mut |before, cuts, inside| {
            self.work.advance(cuts.len())?;
            match (before, cuts) {
                (Some(before), [Cut { change: Some(change), .. }]) => Ok(before + change),
                _ => gains.unstable_at(inside()),
            }
        })
    }
}
