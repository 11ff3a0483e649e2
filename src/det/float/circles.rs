//! Several circles chosen from the data, keeping the best estimate of each coefficient.
//!
//! A pass on radii r resolves the coefficients whose |aₑ|·rᵉ is near the largest. The choice of the
//! next radii is a heuristic: it affects how soon the tolerance is met, never whether a bound holds.

use rustc_hash::FxHashSet;

use super::evidence::Evidence;
use super::fourier::{Spectrum, lengths_of};
use super::problem::Problem;
use super::rounding::{Disc, Rounder, Verdict};
use super::sampler::{check_size, point_cost};
use crate::degree::Pattern;
use crate::error::Result;
use crate::number::ROUNDOFF;
use crate::poly::BoundedPolynomial;

const MOST_CIRCLES: usize = 64;
/// A coefficient with no more error over value than this has a known size.
const SIZE_KNOWN: f64 = 0.5;
/// An unseen coefficient is guessed to be this many bits under its bound.
const GUESS_BELOW: f64 = 12.0;

struct Estimate {
    powers: Vec<u32>,
    disc: Disc,
    /// Error over value; 0 once it is exact.
    looseness: f64,
    is_zero: bool,
    times_aimed_at: usize,
}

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
pub(in crate::det) struct Circles {
    rounder: Rounder,
    estimates: Vec<Estimate>,
}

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
        nonzero: impl FnOnce() -> Result<Option<FxHashSet<Vec<u32>>>>,
    ) -> Result<Option<(BoundedPolynomial, Evidence)>> {
        let Some(ranges) = problem.degree_ranges() else { return Ok(None) };
        let mut circles = Self { rounder: Rounder::new(problem)?, estimates: Vec::new() };
        let allowance = if needs_exact { 0.0 } else { circles.rounder.allowance };
        let (mut evidence, mut nonzero) = (Evidence::on_circles(&ranges), Some(nonzero));
        let mut shifts = vec![0; ranges.len()];
        // Invariant: each estimate is the smallest disc yet seen around its coefficient, and holds it.
        while evidence.radii.len() < MOST_CIRCLES.min(most_circles as usize) {
            let spectrum = match Spectrum::new(problem, &ranges, &shifts) {
                Err(error) if error.kind() == crate::ErrorKind::Limit => return Ok(None),
                other => other?,
            };
            circles.keep_best(&spectrum);
            (evidence.points, evidence.health) =
                (evidence.points + spectrum.points(), evidence.health.worst(spectrum.health));
            evidence.radii.push(shifts.clone());
            // No circle can prove a zero, so the primes are asked, once.
            let has_unseen = circles.estimates.iter().any(|estimate| estimate.looseness >= 1.0);
            if let Some(present) = nonzero.take_if(|_| has_unseen).map(|ask| ask()).transpose()?.flatten() {
                evidence.zeros_by_primes = circles.mark_zeros(&present);
            }
            let Some(target) = circles.next_target(allowance) else {
                return Ok(Some(circles.finish(evidence)));
            };
            // Aim at what is still loose, and give up on radii already tried or a target often missed.
            circles.estimates[target].times_aimed_at += 1;
            shifts = circles.radii_for(target, shifts);
            if evidence.radii.contains(&shifts) || circles.estimates[target].times_aimed_at > 6 {
                break;
            }
        }
        Ok(None)
    }

    fn keep_best(&mut self, spectrum: &Spectrum) {
        let mut index = 0;
        spectrum.for_each(0..spectrum.len(), |powers, disc| {
            if index == self.estimates.len() {
                self.estimates.push(Estimate {
                    powers: powers.to_vec(),
                    disc,
                    looseness: f64::INFINITY,
                    is_zero: false,
                    times_aimed_at: 0,
                });
            }
            let estimate = &mut self.estimates[index];
            if !estimate.is_zero && disc.2 <= estimate.disc.2 {
                estimate.disc = disc;
                (estimate.looseness, estimate.is_zero) = match self.rounder.judge(disc) {
                    Verdict::Exact(re, im, _) => (0.0, re == 0 && im == 0),
                    Verdict::Inexact(relative) => (relative, false),
                };
            }
            index += 1;
        });
    }

    /// Says whether any coefficient became zero.
    fn mark_zeros(&mut self, present: &FxHashSet<Vec<u32>>) -> bool {
        let absent = self
            .estimates
            .iter_mut()
            .filter(|estimate| estimate.looseness >= 1.0 && !present.contains(&estimate.powers));
        absent.map(|estimate| (estimate.looseness, estimate.is_zero) = (0.0, true)).count() > 0
    }

    /// The loosest coefficient of known size, since it lies furthest out; or else any unseen one.
    fn next_target(&self, allowance: f64) -> Option<usize> {
        let priority = |&index: &usize| {
            Some(self.estimates[index].looseness).filter(|&looseness| looseness <= SIZE_KNOWN).unwrap_or(0.0)
        };
        let loose = (0..self.estimates.len()).filter(|&index| self.estimates[index].looseness > allowance);
        loose.max_by(|a, b| priority(a).total_cmp(&priority(b)))
    }

    /// Walks the radii, one axis at a time, to where the target is the largest share of Σ|aₑ|·rᵉ:
    /// the face of the Newton polytope that it lies on.
    fn radii_for(&self, target: usize, mut shifts: Vec<i64>) -> Vec<i64> {
        let size = |estimate: &Estimate| match estimate.looseness <= SIZE_KNOWN {
            true => estimate.disc.0.hypot(estimate.disc.1).log2(),
            false => estimate.disc.2.log2() - GUESS_BELOW,
        };
        let target = &self.estimates[target];
        let known: Vec<_> = self
            .estimates
            .iter()
            .filter(|estimate| !estimate.is_zero && estimate.looseness <= SIZE_KNOWN)
            .collect();
        let offset = |estimate: &Estimate, axis: usize| {
            f64::from(estimate.powers[axis]) - f64::from(target.powers[axis])
        };
        // log₂ of each known term over the target, at the current radii.
        let height = |estimate: &&Estimate| {
            size(estimate) - size(target)
                + (0..shifts.len()).map(|axis| offset(estimate, axis) * shifts[axis] as f64).sum::<f64>()
        };
        let mut heights: Vec<f64> = known.iter().map(height).collect();
        let total = |heights: &[f64], axis: usize, step: i64| {
            let moved = || {
                heights
                    .iter()
                    .zip(&known)
                    .map(|(height, estimate)| height + offset(estimate, axis) * step as f64)
                    .chain([0.0])
            };
            let top = moved().fold(0.0, f64::max);
            top + moved().map(|height| (height - top).exp2()).sum::<f64>().log2()
        };
        let mut has_moved = true;
        while std::mem::take(&mut has_moved) {
            for (axis, shift) in shifts.iter_mut().enumerate() {
                let here = total(&heights, axis, 0);
                let trials = [1, -1, 4, -4]
                    .map(|step| (total(&heights, axis, step) + 0.2 * (step as f64).abs(), step));
                if let Some((_, step)) =
                    trials.into_iter().filter(|trial| trial.0 < here).min_by(|a, b| a.0.total_cmp(&b.0))
                {
                    heights
                        .iter_mut()
                        .zip(&known)
                        .for_each(|(height, estimate)| *height += offset(estimate, axis) * step as f64);
                    (*shift, has_moved) = (*shift + step, true);
                }
            }
        }
        shifts
    }

    fn finish(mut self, evidence: Evidence) -> (BoundedPolynomial, Evidence) {
        for estimate in self.estimates.iter().filter(|estimate| !estimate.is_zero) {
            self.rounder.push(&estimate.powers, estimate.disc);
        }
        self.rounder.finish(evidence)
    }
}
