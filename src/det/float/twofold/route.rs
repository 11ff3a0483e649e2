//! When twofold precision is tried, and its circles. All choices here are heuristics: they affect the
//! time, never whether a bound holds.

use super::constants::Rounded;
use super::entries::{Entries, Values};
use super::grid::Grid;
use super::pass::folded_coefficients;
use super::sum::is_fused;
use super::window::Window;
use crate::degree::Pattern;
use crate::det::float::estimates::{Estimate, Estimates, Nonzero};
use crate::det::float::evidence::Evidence;
use crate::det::float::fourier::lengths_of;
use crate::det::float::rounding::Rounder;
use crate::det::options::Options;
use crate::det::plan::{Plan, milliseconds};
use crate::det::work::Work;
use crate::error::Result;
use crate::limits::{MOST_BYTES, MOST_SECONDS};
use crate::lu::Backend;
use crate::names::counted;
use crate::number::{HeldList, ROUNDOFF};
use crate::poly::{BoundedPolynomial, PolyMatrix};

/// A model whose exact determinant takes fewer nanoseconds than this stays exact.
const LEAST_EXACT_COST: f64 = 5e6;
/// The route is tried where it should take under this share of the exact route's time.
const TRIED_SHARE: f64 = 0.5;
/// It gives up before it has spent this share.
const SPENT_SHARE: f64 = 0.6;
const STEPS: &str = "LU and a Fourier transform with two doubles a number, on";
/// No square in an LU up to this order can overflow.
const LARGEST_ORDER: usize = 200;
/// A direct transform of a longer axis loses too many digits.
const LONGEST_AXIS: usize = 2000;
/// The nanoseconds that each circle takes for a term of the matrix, and for one of the determinant.
const A_TERM: f64 = 40.0;
const A_COEFFICIENT: f64 = 120.0;

/// The determinant of a matrix with long entries in several variables, by LUs of about 106 bits.
pub(in crate::det) struct TwofoldCircles<'a> {
    matrix: &'a PolyMatrix,
    options: &'a Options,
    pattern: Pattern,
    numbers: HeldList<'a>,
    ranges: Vec<(u64, u64)>,
    is_real: bool,
    /// The nanoseconds of the exact route; infinite where it is past the limits.
    exact_cost: f64,
}

impl<'a> TwofoldCircles<'a> {
    /// `None` unless the route suits the matrix and should be well under the cost of the exact plan, if there is one.
    pub fn new(matrix: &'a PolyMatrix, options: &'a Options, exact: Option<&Plan>) -> Option<Self> {
        let exact_cost = exact.map_or(f64::INFINITY, |plan| plan.nanoseconds);
        let is_reachable = options.checked_tolerance().is_ok_and(|tolerance| tolerance > 32.0 * ROUNDOFF);
        if exact_cost < LEAST_EXACT_COST || !is_reachable || !(2..=24).contains(&matrix.variables().len()) {
            return None;
        }
        // Typed decimals stay exact too, even beside a few computed numbers.
        let long = matrix.coefficients().filter(|number| !number.is_short()).count();
        (4 * long >= matrix.coefficients().count()).then_some(())?;
        Self::beside(matrix, options, exact_cost).filter(|route| route.cost() < route.share(TRIED_SHARE))
    }

    /// `None` where the route cannot run, or is past the limits.
    pub(super) fn beside(matrix: &'a PolyMatrix, options: &'a Options, exact_cost: f64) -> Option<Self> {
        let (pattern, numbers) = Pattern::of(matrix);
        if !(1..=LARGEST_ORDER).contains(&pattern.rows) || !is_fused(options.backend == Backend::Portable) {
            return None;
        }
        let ranges = (0..pattern.axes).map(|axis| pattern.axis_range(axis)).collect::<Option<Vec<_>>>()?;
        let lengths = lengths_of(&ranges);
        let coefficients: f64 = lengths.iter().map(|&length| length as f64).product();
        if lengths.iter().any(|&length| length > LONGEST_AXIS) || 400.0 * coefficients > MOST_BYTES {
            return None;
        }
        // Each thread holds its own layers.
        let most_layers = (0..pattern.axes).map(|axis| Grid::layers(&pattern, axis).len()).max()?;
        let fits = 256.0 * (pattern.rows.pow(2) * (most_layers + 2)) as f64 <= MOST_BYTES / 16.0;
        let is_real = numbers.is_real();
        fits.then_some(Self { matrix, options, pattern, numbers, ranges, is_real, exact_cost })
    }

    fn share(&self, of_exact: f64) -> f64 {
        (of_exact * self.exact_cost).min(MOST_SECONDS * 1e9)
    }

    pub fn plan(&self) -> Plan {
        let reason = match self.exact_cost.is_finite() {
            true => format!("exact arithmetic would take {}", milliseconds(self.exact_cost)),
            false => "exact arithmetic is past the limits".into(),
        };
        let terms = lengths_of(&self.ranges).iter().product::<usize>() as f64;
        Plan { route: "twofold", steps: format!("{STEPS} circles"), reason, terms, nanoseconds: self.cost() }
    }

    /// The nanoseconds expected. Fitted to dense matrices with random signs, whose coefficients fall away
    /// towards the corners by about `spread` bits.
    fn cost(&self) -> f64 {
        let (n, lengths) = (self.pattern.rows as f64, lengths_of(&self.ranges));
        let spread: f64 =
            lengths.iter().map(|&length| n / 2.0 * (1.0 + (length - 1) as f64 / n).log2()).sum();
        let later_circles = ((spread - 35.0) / 60.0).max(0.0);
        let first = self.circle_cost(&Grid::new(&self.pattern, &lengths, self.is_real));
        2.0 * A_TERM * self.numbers.len() as f64 + first * (1.0 + later_circles)
    }

    fn circle_cost(&self, grid: &Grid) -> f64 {
        let coefficients = lengths_of(&self.ranges).iter().product::<usize>();
        100_000.0 + A_TERM * self.numbers.len() as f64 + A_COEFFICIENT * coefficients as f64 + grid.cost()
    }

    /// `nonzero` gives evidence of which terms are there, and is asked only if some coefficient cannot be
    /// told from zero. `None` where the tolerance is not met within the budget.
    pub fn run(
        &self,
        work: &Work,
        nonzero: impl FnOnce() -> Nonzero,
    ) -> Result<Option<(BoundedPolynomial, Evidence, Plan)>> {
        let rounder = Rounder::inexact(self.matrix.table(), self.is_real, self.options)?;
        let (allowance, mut estimates) = (rounder.allowance, Estimates::new(rounder, &self.ranges));
        let values: Vec<_> = self.numbers.iter().map(|number| Rounded::parts(&number.number())).collect();
        let (mut evidence, mut nonzero) = (Evidence::on_circles(&self.ranges), Some(nonzero));
        let (mut window, mut shifts) = (Window(self.ranges.clone()), self.balancing_shifts(&values));
        let (mut spent, mut tried, mut depth) = (0.0, Vec::new(), None);
        loop {
            let grid = Grid::new(&self.pattern, &lengths_of(&window.0), self.is_real);
            spent += self.circle_cost(&grid);
            if spent > self.share(SPENT_SHARE) || tried.contains(&(window.clone(), shifts.clone())) {
                return Ok(None);
            }
            let Some(entries) = Entries::new(&self.pattern, &values, &grid, &shifts) else { return Ok(None) };
            let Some(sums) = folded_coefficients(&entries, self.is_real, work)? else { return Ok(None) };
            // How many bits the noise of a pass lies under its largest term, as the first one shows.
            let depth = *depth.get_or_insert_with(|| {
                let largest = sums.iter().map(|sum| sum.0.hypot(sum.1).max(sum.2).parts().1).max();
                largest.unwrap_or(0) - sums.iter().map(|sum| sum.2.parts().1).min().unwrap_or(0)
            });
            window.unfold(sums, &grid, &shifts, &mut estimates);
            evidence.points += grid.lines() * grid.steps;
            evidence.radii.push(shifts.clone());
            // Where not even the largest term is resolved, the matrix is too near singular for other radii to help.
            if !estimates.all.iter().any(|estimate| estimate.looseness <= allowance) {
                return Ok(None);
            }
            evidence.zeros_by_primes |= estimates.settle_zeros(&mut nonzero)?;
            let Some(target) = estimates.next_target(allowance) else {
                let steps = format!("{STEPS} {}", counted(evidence.radii.len() as f64, "circle"));
                let (polynomial, evidence) = estimates.finish(evidence);
                return Ok(Some((polynomial, evidence, Plan { steps, ..self.plan() })));
            };
            let Some(next) = estimates.aim_at(target, &shifts) else { return Ok(None) };
            let target = &estimates.all[target];
            let height = |estimate: &Estimate| estimate.size() as i64 + estimate.lift(&next);
            let known = estimates.all.iter().filter(|estimate| estimate.is_known());
            let noise = known.map(height).fold(height(target), i64::max) - depth;
            tried.push((window, shifts));
            (window, shifts) = (Window::around(target, &estimates, &next, noise), next);
        }
    }

    /// Radii on which the powers of each variable have alike coefficients: the slope, by least
    /// squares, of the terms' exponents against the power.
    fn balancing_shifts(&self, values: &Values) -> Vec<i64> {
        let mut sums = vec![(0.0, 0.0); self.pattern.monomials.len()];
        for (&monomial, parts) in self.pattern.terms.iter().zip(values) {
            let (count, exponents) = &mut sums[monomial as usize];
            *exponents += parts.iter().flatten().map(|part| part.exponent).max().unwrap_or(0) as f64;
            *count += 1.0;
        }
        let slope = |axis: usize| {
            let powers =
                || self.pattern.monomials.iter().map(|monomial| f64::from(monomial.power(axis))).zip(&sums);
            let mean = powers().map(|(power, sum)| power * sum.0).sum::<f64>() / values.len() as f64;
            let variance: f64 = powers().map(|(power, sum)| (power - mean).powi(2) * sum.0).sum();
            powers().map(|(power, sum)| (power - mean) * sum.1).sum::<f64>() / variance.max(0.5)
        };
        (0..self.pattern.axes).map(|axis| -slope(axis).round() as i64).collect()
    }
}
