//! One pass on circles: on N roots of unity the transform is the DFT, with condition 1.
//!
//! The coefficient of xᵉ lands at index e mod N, so N need only cover the span of the powers.
//! A real matrix takes conjugate values at conjugate points, so half of one axis is enough.

use std::ops::Range;

use super::dft::Dft;
use super::evidence::Evidence;
use super::nodes::AxisNodes;
use super::problem::Problem;
use super::rounding::{Disc, Rounder};
use super::sampler::{align, check_size};
use crate::basis::Nodes;
use crate::degree::Points;
use crate::error::{Error, Result};
use crate::lu::{Health, Sample};
use crate::number::{ROUNDOFF, Wide};
use crate::poly::BoundedPolynomial;

/// Rounding goes to threads in runs of this many coefficients.
const VALUES_A_TASK: usize = 1024;

/// The coefficients from one pass, on circles of radii 2^shifts.
pub(super) struct Spectrum<'a> {
    ranges: &'a [(u64, u64)],
    shifts: &'a [i64],
    /// One for each determinant taken. Their values have been transformed, but not divided by N.
    samples: Vec<Sample>,
    /// For each variable and its descending powers, what they add to the place of a coefficient:
    /// twice its index in `samples`, and 1 more where it is the second part of the value.
    places: Vec<Vec<usize>>,
    error: f64,
    exponent: i64,
    is_real: bool,
    pub health: Health,
}

pub(super) fn lengths_of(ranges: &[(u64, u64)]) -> Vec<usize> {
    ranges.iter().map(|&(low, high)| (high - low + 1) as usize).collect()
}

impl<'a> Spectrum<'a> {
    /// For a determinant with each variable's powers in these ranges.
    pub fn new(problem: &Problem, ranges: &'a [(u64, u64)], shifts: &'a [i64]) -> Result<Self> {
        let (lengths, is_real) = (lengths_of(ranges), problem.matrix.is_real);
        check_size(&problem.matrix.pattern, lengths.iter().map(|&length| length as f64).product())?;
        // Step 1: sample, on half of one axis if the matrix is real, and bring all to one exponent.
        let halved = lengths.iter().position(|&length| length > 2).filter(|_| is_real);
        let mut used = lengths.clone();
        halved.inspect(|&axis| used[axis] = lengths[axis] / 2 + 1);
        let nodes: Vec<_> = (0..lengths.len())
            .map(|axis| AxisNodes::circle(lengths[axis], used[axis], shifts[axis]))
            .collect();
        let (mut samples, health) = problem.sample(&nodes, Points::in_box(&used))?;
        let exponent = align(&mut samples);

        // Step 2: one bound for all. A coefficient is a mean of the samples times roots of unity, so
        // it inherits their mean error. A sample that stands for its conjugate too counts twice.
        let total = lengths.iter().product::<usize>() as f64;
        let (slab, mirrored) = halved.map_or((samples.len(), 0..0), |axis| {
            (used[axis + 1..].iter().product(), 1..lengths[axis].div_ceil(2))
        });
        let (mut errors, mut squares) = (0.0, 0.0);
        for (index, slab) in samples.chunks(slab).enumerate() {
            let weight =
                if halved.is_some_and(|axis| mirrored.contains(&(index % used[axis]))) { 2.0 } else { 1.0 };
            errors += weight * slab.iter().map(|sample| sample.error).sum::<f64>();
            squares += weight * slab.iter().map(|sample| sample.value.norm_sqr()).sum::<f64>();
        }
        let dft = |axis: usize| Dft { length: lengths[axis], roots: &nodes[axis].values };
        // By Parseval no axis raises the root mean square, so their roundings add. 2u are for the
        // division by the number of points.
        let roundings = (0..lengths.len()).map(|axis| dft(axis).error()).sum::<f64>() + 2.0;
        let error = 1.001 * (errors / total + roundings * ROUNDOFF * (squares / total).sqrt());

        let step = |axis: usize| used[axis + 1..].iter().product::<usize>();
        // Step 3: transform. The halved axis goes last, when its lines have real transforms.
        for axis in (0..lengths.len()).filter(|&axis| Some(axis) != halved).chain(halved) {
            dft(axis).apply(&mut samples, step(axis), problem.work)?;
        }
        // Step 4: find where each power landed, from the highest down.
        let places = |axis: usize| {
            let (length, step, first) =
                (lengths[axis], 2 * step(axis), ranges[axis].1 as usize % lengths[axis]);
            let place = |k| if k < used[axis] { k * step } else { (length - k) * step + 1 };
            (0..first + 1).rev().chain((first + 1..length).rev()).map(place).collect()
        };
        let places = (0..lengths.len()).map(places).collect();
        Ok(Self { ranges, shifts, samples, places, error, exponent, is_real, health })
    }

    /// The number of determinants taken.
    pub fn points(&self) -> usize {
        self.samples.len()
    }

    /// The number of coefficients.
    pub fn len(&self) -> usize {
        self.places.iter().map(Vec::len).product()
    }

    /// Visits a run of the coefficients, counted by descending powers.
    #[inline]
    pub fn for_each(&self, run: Range<usize>, mut visit: impl FnMut(&[u32], Disc)) {
        let (error, scale) = (Wide::from(self.error), (self.len() as f64).recip());
        let mut powers = vec![0; self.places.len()];
        let (line, shift) =
            (self.places.last().map_or(&[0][..], |line| line), self.shifts.last().map_or(0, |&shift| shift));
        let mut start = run.start;
        // A line at a time: only the last power changes along it.
        while start < run.end {
            let (mut rest, mut at, mut exponent) = (start, 0, self.exponent);
            for (axis, places) in self.places.iter().enumerate().rev() {
                powers[axis] = self.ranges[axis].1 as u32 - (rest % places.len()) as u32;
                (at, rest) = (at + places[rest % places.len()], rest / places.len());
                exponent -= self.shifts[axis] * i64::from(powers[axis]);
            }
            let line = &line[start % line.len()..];
            for place in line.iter().take(run.end - start).map(|place| at - line[0] + place) {
                let value = self.samples[place / 2].value * scale;
                let re = Wide::new(if place % 2 == 0 { value.re } else { value.im }, exponent);
                let im = if self.is_real { Wide::ZERO } else { Wide::new(value.im, exponent) };
                visit(&powers, (re, im, error.shifted(exponent)));
                powers.last_mut().into_iter().for_each(|power| *power = power.wrapping_sub(1));
                exponent += shift;
            }
            start += line.len();
        }
    }
}

impl Evidence {
    /// What passes on roots of unity have in common.
    pub(super) fn on_circles(ranges: &[(u64, u64)]) -> Self {
        let (nodes, conditions) = (vec![Nodes::unity(); ranges.len()], vec![Wide::ONE; ranges.len()]);
        Self { grid: lengths_of(ranges), nodes, conditions, ..Self::default() }
    }
}

pub(super) fn determinant(problem: &Problem, rounder: Rounder) -> Result<(BoundedPolynomial, Evidence)> {
    if let Some(other) =
        problem.nodes(problem.variables.len(), Nodes::unity())?.iter().find(|nodes| !nodes.is_unity())
    {
        return Err(Error::input(format!(
            "the fourier method runs on roots of unity, not on `{other}`; use lagrange for other nodes"
        )));
    }
    let Some(ranges) = problem.degree_ranges() else { return Ok(rounder.finish(Evidence::default())) };
    let shifts = vec![0; ranges.len()];
    let spectrum = Spectrum::new(problem, &ranges, &shifts)?;
    let mut parts = vec![rounder; spectrum.len().div_ceil(VALUES_A_TASK)];
    problem.work.for_chunks(&mut parts, 1, 30.0 * VALUES_A_TASK as f64, |task, part| {
        let run = task * VALUES_A_TASK..spectrum.len().min((task + 1) * VALUES_A_TASK);
        part[0].reserve(run.len());
        spectrum.for_each(run, |powers, disc| part[0].push(powers, disc));
        problem.work.advance(0)
    })?;
    let evidence =
        Evidence { points: spectrum.points(), health: spectrum.health, ..Evidence::on_circles(&ranges) };
    Ok(Rounder::finish_all(parts, evidence))
}
