//! Several circles chosen from the data, keeping the best estimate of each coefficient.
//!
//! A pass on radii r resolves the coefficients whose |aₑ|·rᵉ is near the largest. The choice of the
//! next radii is a heuristic: it affects how soon the tolerance is met, never whether a bound holds.

use super::estimates::{Estimates, Nonzero};
use super::evidence::Evidence;
use super::fourier::{Spectrum, lengths_of};
use super::problem::Problem;
use super::rounding::Rounder;
use super::sampler::{check_size, point_cost};
use crate::degree::Pattern;
use crate::error::Result;
use crate::number::ROUNDOFF;
use crate::poly::BoundedPolynomial;

const MOST_CIRCLES: usize = 64;
/// What the route is expected to take.
#[derive(Clone, Copy)]
pub(in crate::det) struct Forecast {
    /// In nanoseconds.
    pub circle_cost: f64,
    pub circles: f64,
    /// That every coefficient is resolved.
    pub odds: f64,
}

impl Forecast {
    pub fn cost(self) -> f64 {
        self.circle_cost * self.circles
    }
}

/// The floating-point route of the automatic method.
pub(in crate::det) struct Circles;

impl Circles {
    /// A heuristic, fitted to dense matrices with random signs. `None` where the bounds cannot be
    /// expected to meet the tolerance, or the grid is past the limits.
    pub fn forecast(pattern: &Pattern, tolerance: f64) -> Option<Forecast> {
        let n = pattern.rows as f64;
        let terms_an_entry = pattern.terms.len() as f64 / pattern.cells.len().max(1) as f64;
        // How far under the largest term on a circle another can be, and still be resolved.
        let room = tolerance / (40.0 * ROUNDOFF * (n + 1.0).powf(2.5) * terms_an_entry.max(1.0));
        if room < 0.25 {
            return None;
        }
        let ranges = (0..pattern.axes).map(|axis| pattern.axis_range(axis)).collect::<Option<Vec<_>>>()?;
        let lengths: Vec<f64> = lengths_of(&ranges).into_iter().map(|length| length as f64).collect();
        let points: f64 = lengths.iter().product();
        check_size(pattern, 2.0 * points).ok()?;
        // The log of the central coefficients over those at the corners.
        let spread: f64 = lengths.iter().map(|length| n / 2.0 * (1.0 + (length - 1.0) / n).ln()).sum();
        let steps = spread / (8.0 * room).ln();
        let axes = lengths.iter().filter(|&&length| length > 1.0).count();
        Some(Forecast {
            circle_cost: 40_000.0
                + 30.0 * pattern.terms.len() as f64
                + points * (point_cost(pattern) + 300.0),
            circles: if steps < 0.8 { 1.0 } else { (1.0 + 1.5 * steps).powi(axes as i32) },
            // By chance, one coefficient in k is k times smaller than its neighbours.
            odds: (-2.0 * points / room).exp().max(f64::MIN_POSITIVE),
        })
    }

    /// Tries up to `most_circles` circles. `nonzero` gives evidence of which terms are there, and is
    /// asked only if some coefficient cannot be told from zero. `None` where the tolerance is not met.
    pub fn run(
        problem: &Problem,
        most_circles: f64,
        needs_exact: bool,
        nonzero: impl FnOnce() -> Nonzero,
    ) -> Result<Option<(BoundedPolynomial, Evidence)>> {
        let Some(ranges) = problem.degree_ranges() else { return Ok(None) };
        let rounder = Rounder::new(problem)?;
        let allowance = if needs_exact { 0.0 } else { rounder.allowance };
        let mut estimates = Estimates::new(rounder, &ranges);
        let (mut evidence, mut nonzero) = (Evidence::on_circles(&ranges), Some(nonzero));
        let mut shifts = vec![0; ranges.len()];
        while evidence.radii.len() < MOST_CIRCLES.min(most_circles as usize) {
            let spectrum = match Spectrum::new(problem, &ranges, &shifts) {
                Err(error) if error.kind() == crate::ErrorKind::Limit => return Ok(None),
                other => other?,
            };
            let mut index = 0;
            spectrum.for_each(0..spectrum.len(), |_, disc| {
                estimates.keep_best(index, disc);
                index += 1;
            });
            (evidence.points, evidence.health) =
                (evidence.points + spectrum.points(), evidence.health.worst(spectrum.health));
            evidence.radii.push(shifts.clone());
            evidence.zeros_by_primes |= estimates.settle_zeros(&mut nonzero)?;
            let Some(target) = estimates.next_target(allowance) else {
                return Ok(Some(estimates.finish(evidence)));
            };
            // Aim at what is still loose, and give up on radii already tried or a target often missed.
            match estimates.aim_at(target, &shifts) {
                Some(next) if !evidence.radii.contains(&next) => shifts = next,
                _ => break,
            }
        }
        Ok(None)
    }
}
