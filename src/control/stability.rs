//! The stable intervals of one parameter.
//!
//! The real roots of the boundary conditions cut the range into cells. Stability is the same all
//! through a cell, so one exact test decides it, however narrow the cell is.

use std::ops::Range;

use dashu_ratio::RBig;

use super::boundary::{conditions, real_multiple};
use super::isolate::{check_degree, isolate};
use super::roots::Roots;
use super::sweep::exactly;
use super::{Characteristic, Sweep, Time};
use crate::error::{Error, Result};
use crate::number::{Number, Wide};
use crate::poly::Polynomial;

/// A real root, between two rationals with no other root between them.
struct Cut {
    below: RBig,
    above: RBig,
    nearest: f64,
}

/// The real roots of some nonzero real polynomials within the sweep, ascending, with its two ends.
fn cuts(polynomials: &[Polynomial], sweep: &Sweep) -> Result<Vec<Cut>> {
    let (name, [low, high]) = (sweep.name(), sweep.ends());
    check_degree(polynomials.iter().map(|p| u64::from(p.degree(name))).sum(), "the stability boundary")?;
    // As roots of one polynomial, the ends and the cuts get disjoint discs.
    let minus = |end: &RBig| Polynomial::variable(name) - Number::rational(end.clone());
    let product =
        polynomials.iter().fold(minus(&low) * minus(&high), |product, next| product * next.primitive());
    let monomial = product.common_monomial();
    let factors = product.without_monomial(&monomial).square_free_factors(name)?;
    let square_free = factors.into_iter().fold(Polynomial::from(1), |product, factor| product * factor.0);
    let mut discs = isolate(&square_free, &[], |_| true)?;
    discs.extend((!monomial.is_one()).then(Default::default));
    let mut cuts = Vec::new();
    for disc in discs.iter().filter(|disc| disc.touches(disc.centre.to_wide().1)) {
        let (centre, radius) = (disc.centre.to_rationals().0, disc.radius.to_rational());
        let cut = Cut {
            below: &centre - &radius,
            above: &centre + radius,
            nearest: Wide::from_rational(&centre).to_f64(),
        };
        if cut.above >= low && cut.below <= high {
            cuts.push(cut);
        }
    }
    cuts.sort_by(|a, b| a.below.cmp(&b.below));
    let last = cuts.len() - 1;
    (cuts[0].nearest, cuts[last].nearest) = sweep.range().into_inner();
    Ok(cuts)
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
        self.intervals(self.root_variable(&[sweep])?, sweep)
    }

    /// As [`Self::stable_intervals`], where the determinant has just these two variables.
    pub(super) fn intervals(&self, variable: &str, sweep: &Sweep) -> Result<Vec<Range<f64>>> {
        let parameter = sweep.name();
        for name in [variable, parameter] {
            check_degree(self.polynomial.degree(name).into(), &format!("the determinant, in {name},"))?;
        }
        // Modes that the parameter does not move need one test, and no boundary.
        let (fixed, moving) = self.split(parameter)?;
        if !self.is_stable(&fixed, variable)? {
            return Ok(Vec::new());
        }
        let mut boundary = conditions(&moving.polynomial, variable, parameter, self.time, &self.options)?;
        if boundary.iter().any(Polynomial::is_zero) {
            return Ok(Vec::new());
        }
        for denominator in &self.denominators {
            let others: Vec<_> =
                denominator.occurring().into_iter().filter(|&name| name != parameter).collect();
            boundary.push(real_multiple(&denominator.content(&others)?));
        }
        let mut intervals = Vec::<Range<f64>>::new();
        let mut follows_stable = false;
        for cell in cuts(&boundary, sweep)?.windows(2) {
            // The middle half keeps the test clear of the boundary.
            let margin = (&cell[1].below - &cell[0].above) / RBig::from(4);
            let inside = RBig::simplest_in(&cell[0].above + &margin, &cell[1].below - margin);
            let stable = moving.is_stable_at(variable, parameter, inside)?;
            match intervals.last_mut() {
                _ if !stable => {}
                Some(last) if follows_stable && moving.is_harmless(&cell[0], variable, parameter)? => {
                    last.end = cell[1].nearest;
                }
                _ => intervals.push(cell[0].nearest..cell[1].nearest),
            }
            follows_stable = stable;
        }
        Ok(intervals)
    }

    /// Whether a cut is a decimal at which the degree merely drops, and what is left is stable.
    fn is_harmless(&self, cut: &Cut, variable: &str, parameter: &str) -> Result<bool> {
        let point = exactly(cut.nearest);
        let fixed = self.polynomial.substitute(parameter, &Number::rational(point.clone()))?;
        let drops = fixed.degree(variable) < self.polynomial.degree(variable);
        Ok(drops
            && (&cut.below..=&cut.above).contains(&&point)
            && self.is_stable_at(variable, parameter, point)?)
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
