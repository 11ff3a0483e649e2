//! A heuristic search for the unstable point nearest the centre of a box.
//!
//! A point is the centre plus `factor` times a `direction` in half-widths, whose largest entry is ±1.
//! Samples find some unstable point, bisection pulls it in, and a pattern search turns its direction.

use dashu_ratio::RBig;

use super::budget::Budget;
use super::decimals::{double, middle, width};
use super::probe::Probe;
use crate::control::sweep::exactly;
use crate::error::Result;
use crate::number::Random;

/// Every vertex is tried up to this many, and as many random ones beyond.
const MOST_VERTICES: usize = 1024;
const INNER_SAMPLES: usize = 256;
/// The number of samples from which the pattern search starts.
const STARTS: usize = 3;
/// The relative precision of a factor.
const PRECISION: f64 = 1e-11;
/// A ray is pulled in no further than to this factor.
pub(super) const LEAST_FACTOR: f64 = 1e-15;

/// A point that seems unstable.
#[derive(Clone, Debug)]
pub(super) struct Ray {
    pub direction: Vec<f64>,
    pub factor: f64,
}

impl Ray {
    /// The ray through a point that is this many half-widths from the centre along each axis.
    pub fn through(offsets: &[f64]) -> Option<Self> {
        let factor = offsets.iter().fold(0.0, |most, offset| offset.abs().max(most));
        factor
            .is_normal()
            .then(|| Self { direction: offsets.iter().map(|offset| offset / factor).collect(), factor })
    }

    /// The exact point in this direction at another factor.
    pub fn point(&self, ranges: &[[RBig; 2]], factor: &RBig) -> Vec<RBig> {
        let along = |(range, share): (&[RBig; 2], &f64)| {
            middle(range) + width(range) * factor * exactly(*share) / RBig::from(2)
        };
        ranges.iter().zip(&self.direction).map(along).collect()
    }
}

pub(super) struct Scout<'a> {
    probe: &'a Probe,
    budget: &'a Budget,
    /// The centre and the half-width of each range.
    axes: Vec<(f64, f64)>,
}

impl<'a> Scout<'a> {
    pub fn new(probe: &'a Probe, budget: &'a Budget, ranges: &[[RBig; 2]]) -> Self {
        let axis = |range| (double(&middle(range)), double(&(width(range) / RBig::from(2))));
        Self { probe, budget, axes: ranges.iter().map(axis).collect() }
    }

    fn slack(&self, direction: &[f64], factor: f64) -> Result<f64> {
        self.budget.spend(self.probe.cost)?;
        let along = |(&(centre, half), share): (&(f64, f64), &f64)| centre + factor * share * half;
        Ok(self.probe.slack(&self.axes.iter().zip(direction).map(along).collect::<Vec<_>>()))
    }

    fn seems_unstable(&self, direction: &[f64], factor: f64) -> Result<bool> {
        Ok(self.slack(direction, factor)? < 0.0)
    }

    /// A point of the box with all but no slack, found by descents from random starts. This is how
    /// a pocket is found that no sample would hit.
    pub fn pocket(&self) -> Result<Option<Ray>> {
        const DESCENTS: usize = 8;
        const MOST_ROUNDS: usize = 150;
        let mut random = Random(29);
        for _ in 0..DESCENTS {
            let mut best: Vec<f64> =
                self.axes.iter().map(|_| (random.next() % 201) as f64 / 100.0 - 1.0).collect();
            let (mut least, mut step) = (self.slack(&best, 1.0)?, 0.5);
            for _ in 0..MOST_ROUNDS {
                let before = least;
                for (axis, sign) in self.moves() {
                    let mut offsets = best.clone();
                    offsets[axis] = (offsets[axis] + sign * step).clamp(-1.0, 1.0);
                    let slack = self.slack(&offsets, 1.0)?;
                    if slack < least {
                        (best, least) = (offsets, slack);
                    }
                }
                step /= if least == before { 2.0 } else { 1.0 };
                // A slack that dwarfs the step is not on its way to zero.
                if step < 1e-9 || least > 1e4 * step || self.budget.is_spent() {
                    break;
                }
            }
            if least < 1e-12 {
                return Ok(Ray::through(&best));
            }
        }
        Ok(None)
    }

    /// Each axis, forwards and backwards.
    fn moves(&self) -> impl Iterator<Item = (usize, f64)> {
        (0..self.axes.len()).flat_map(|axis| [(axis, 1.0), (axis, -1.0)])
    }

    /// The vertices, and then other points, that seem unstable in the box grown by a factor.
    pub fn samples(&self, factor: f64) -> Result<Vec<Ray>> {
        let (count, mut random, mut found) = (self.axes.len(), Random(17), Vec::new());
        let vertices = 2f64.powi(count as i32).min(MOST_VERTICES as f64) as usize;
        for sample in (0..vertices + INNER_SAMPLES).take_while(|_| !self.budget.is_spent()) {
            let mut offset = |axis: usize| match sample {
                _ if sample >= vertices => (random.next() % 2001) as f64 / 1000.0 - 1.0,
                _ if count <= MOST_VERTICES.ilog2() as usize => (sample >> axis & 1) as f64 * 2.0 - 1.0,
                _ => (random.next() & 1) as f64 * 2.0 - 1.0,
            };
            let offsets: Vec<f64> = (0..count).map(&mut offset).collect();
            if self.seems_unstable(&offsets, factor)? {
                found.extend(Ray::through(&offsets).map(|ray| Ray { factor: ray.factor * factor, ..ray }));
            }
        }
        Ok(found)
    }

    /// The nearest point found, in a box that grows up to `reach` times.
    pub fn nearest(&self, reach: f64) -> Result<Option<Ray>> {
        let mut factor = 1.0;
        let mut rays = self.samples(factor)?;
        while rays.is_empty() && factor < reach {
            factor = (4.0 * factor).min(reach);
            rays = self.samples(factor)?;
        }
        let mut pulled = Vec::new();
        for ray in rays.into_iter().take_while(|_| !self.budget.is_spent()) {
            // Only one that beats the best so far is worth a bisection.
            let factor = pulled.last().map_or(ray.factor, |best: &Ray| ray.factor.min(0.999 * best.factor));
            if self.seems_unstable(&ray.direction, factor)? {
                pulled.push(self.pulled_in(Ray { factor, ..ray })?);
            }
        }
        let turned = pulled.into_iter().rev().take(STARTS).map(|ray| self.improved(ray));
        Ok(turned.collect::<Result<Vec<_>>>()?.into_iter().min_by(|a, b| a.factor.total_cmp(&b.factor)))
    }

    /// A ray that ends just past the boundary.
    pub fn pulled_in(&self, mut ray: Ray) -> Result<Ray> {
        const MOST_STEPS: usize = 100;
        let mut stable = 0.0;
        for _ in 0..MOST_STEPS {
            let between = 0.5 * (stable + ray.factor);
            if ray.factor - stable <= PRECISION * ray.factor || ray.factor <= LEAST_FACTOR {
                break;
            }
            *(if self.seems_unstable(&ray.direction, between)? { &mut ray.factor } else { &mut stable }) =
                between;
        }
        Ok(ray)
    }

    /// Turns a ray along one axis after another, in ever smaller steps, while that shortens it.
    pub fn improved(&self, ray: Ray) -> Result<Ray> {
        const MOST_ROUNDS: usize = 200;
        let (mut best, mut step) = (self.pulled_in(ray)?, 2.0);
        for _ in 0..MOST_ROUNDS {
            let before = best.factor;
            for (axis, sign) in self.moves() {
                let mut offsets = best.direction.clone();
                offsets[axis] = (offsets[axis] + sign * step).clamp(-1.0, 1.0);
                let factor = best.factor * (1.0 - 10.0 * PRECISION);
                if let Some(turned) = Ray::through(&offsets)
                    && self.seems_unstable(&turned.direction, factor)?
                {
                    best = self.pulled_in(Ray { factor, ..turned })?;
                }
            }
            if best.factor == before {
                step /= 2.0;
            }
            if step < 1e-6 || best.factor <= LEAST_FACTOR || self.budget.is_spent() {
                break;
            }
        }
        Ok(best)
    }
}
