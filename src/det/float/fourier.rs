//! One pass on circles: on N roots of unity the transform is the FFT, with condition 1.
//!
//! The coefficient of xᵉ lands at index e mod N, so N need only cover the span of the powers.
//! A real matrix takes conjugate values at conjugate points, so half of one axis is enough.

use std::ops::Range;

use num_complex::Complex64;
use rustfft::{Fft, FftPlanner};

use super::Problem;
use super::nodes::AxisNodes;
use super::rounding::{Disc, Rounder};
use super::sampler::{align, check_size, point_cost};
use crate::basis::Nodes;
use crate::degree::Points;
use crate::det::report::Passes;
use crate::det::work::Work;
use crate::error::{Error, Result};
use crate::lu::Health;
use crate::number::{ROUNDOFF, Wide};
use crate::poly::BoundedPolynomial;

/// An FFT of length N errs by at most this many u·log₂(2N) in the 2-norm, relatively. Higham's
/// bound for radix 2 is 6.7; measured errors of every length stay under 1.
const FFT_ERROR: f64 = 8.0;

/// Transforms and rounding go to threads in runs of about this many values.
const VALUES_A_TASK: usize = 1024;

/// The coefficients from one pass, on circles of radii 2^shifts.
pub(super) struct Spectrum<'a> {
    ranges: &'a [(u64, u64)],
    shifts: &'a [i64],
    values: Vec<Complex64>,
    /// How far apart in `values` the powers of each variable are.
    strides: Vec<usize>,
    error: f64,
    exponent: i64,
    is_real: bool,
    pub health: Health,
    /// The number of determinants taken.
    pub points: usize,
}

pub(super) fn lengths_of(ranges: &[(u64, u64)]) -> Vec<usize> {
    ranges.iter().map(|&(low, high)| (high - low + 1) as usize).collect()
}

impl<'a> Spectrum<'a> {
    /// For a determinant with each variable's powers in these ranges.
    pub fn new(problem: &Problem, ranges: &'a [(u64, u64)], shifts: &'a [i64]) -> Result<Self> {
        let (lengths, is_real) = (lengths_of(ranges), problem.matrix.is_real);
        check_size(&problem.matrix.pattern, lengths.iter().map(|&length| length as f64).product())?;
        let halved = lengths.iter().position(|&length| length > 2).filter(|_| is_real);
        let mut used = lengths.clone();
        halved.inspect(|&axis| used[axis] = lengths[axis] / 2 + 1);
        let nodes: Vec<_> = (0..lengths.len())
            .map(|axis| AxisNodes::circle(lengths[axis], used[axis], shifts[axis]))
            .collect();
        // Another thread plans the transforms, and so is awake by the time that there are tiles.
        let (sampled, ffts) = problem.work.join(
            used.iter().product::<usize>() as f64 * point_cost(&problem.matrix.pattern),
            || problem.sample(&nodes, &Points::in_box(&used)),
            || {
                let mut planner = FftPlanner::new();
                lengths.iter().map(|&length| planner.plan_fft_forward(length)).collect::<Vec<_>>()
            },
        );
        let (mut samples, health) = sampled?;
        let exponent = align(&mut samples);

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
        let stages: f64 =
            lengths.iter().filter(|&&length| length > 1).map(|&length| libm::log2(2.0 * length as f64)).sum();
        // The last 2u are for the division by the number of points.
        let error =
            1.001 * (errors / total + (FFT_ERROR * stages + 2.0) * ROUNDOFF * (squares / total).sqrt());

        let points = samples.len();
        let mut values: Vec<Complex64> =
            samples.into_iter().map(|sample| sample.value * total.recip()).collect();
        // Each transform moves its axis to the end, so the last in memory are those already done.
        let (mut strides, mut done) = (vec![0; lengths.len()], 1);
        for axis in (0..lengths.len()).rev().filter(|&axis| lengths[axis] > 1) {
            values = transform(&*ffts[axis], &values, used[axis], done, problem.work)?;
            strides.iter_mut().for_each(|stride| *stride *= lengths[axis]);
            (strides[axis], done) = (1, done * lengths[axis]);
        }
        Ok(Self { ranges, shifts, values, strides, error, exponent, is_real, health, points })
    }

    /// The number of coefficients.
    pub fn len(&self) -> usize {
        self.values.len()
    }

    /// Visits a run of the coefficients, counted by descending powers.
    #[inline]
    pub fn for_each(&self, run: Range<usize>, mut visit: impl FnMut(&[u32], Disc)) {
        let (lengths, error) = (lengths_of(self.ranges), Wide::from(self.error));
        let mut powers = vec![0; lengths.len()];
        let (length, stride, shift) = match lengths.len().checked_sub(1) {
            Some(last) => (lengths[last], self.strides[last], self.shifts[last]),
            None => (1, 0, 0),
        };
        let mut start = run.start;
        // A line at a time: only the last power changes along it.
        while start < run.end {
            let (mut rest, mut at, mut exponent) = (start, 0, self.exponent);
            for (axis, power) in powers.iter_mut().enumerate().rev() {
                *power = self.ranges[axis].1 as u32 - (rest % lengths[axis]) as u32;
                rest /= lengths[axis];
                at += *power as usize % lengths[axis] * self.strides[axis];
                exponent -= self.shifts[axis] * i64::from(*power);
            }
            let mut place = powers.last().map_or(0, |&power| power as usize % length);
            let (line, count) =
                (&self.values[at - place * stride..], (length - start % length).min(run.end - start));
            for _ in 0..count {
                let value = line[place * stride];
                let im = if self.is_real { Wide::ZERO } else { Wide::new(value.im, exponent) };
                visit(&powers, (Wide::new(value.re, exponent), im, error.shifted(exponent)));
                powers.last_mut().into_iter().for_each(|power| *power = power.wrapping_sub(1));
                (place, exponent) = (place.checked_sub(1).unwrap_or(length - 1), exponent + shift);
            }
            start += count;
        }
    }
}

/// The FFT along an axis whose elements are `step` apart, which becomes the last axis. Only
/// `known` of each line's values are given, and the rest are their conjugates.
fn transform(
    fft: &dyn Fft<f64>,
    values: &[Complex64],
    known: usize,
    step: usize,
    work: &Work,
) -> Result<Vec<Complex64>> {
    let length = fft.len();
    let lines = VALUES_A_TASK.div_ceil(length);
    let mut output = vec![Complex64::ZERO; values.len() / known * length];
    work.for_chunks(&mut output, lines * length, 20.0 * (lines * length) as f64, |task, output| {
        for (index, line) in (task * lines..).zip(output.chunks_exact_mut(length)) {
            let given = values[index / step * known * step + index % step..].iter().step_by(step);
            line[..known].iter_mut().zip(given).for_each(|(slot, value)| *slot = *value);
            (known..length).for_each(|k| line[k] = line[length - k].conj());
        }
        fft.process(output);
        Ok(())
    })?;
    Ok(output)
}

impl Passes {
    /// What passes on roots of unity have in common.
    pub(super) fn on_circles(ranges: &[(u64, u64)]) -> Self {
        let (nodes, conditions) = (vec![Nodes::unity(); ranges.len()], vec![Wide::ONE; ranges.len()]);
        Self { grid: lengths_of(ranges), nodes, conditions, ..Self::default() }
    }
}

pub(super) fn determinant(problem: &Problem, rounder: Rounder) -> Result<(BoundedPolynomial, Passes)> {
    if let Some(other) =
        problem.nodes(problem.variables.len(), Nodes::unity())?.iter().find(|nodes| !nodes.is_unity())
    {
        return Err(Error::input(format!(
            "the fourier method runs on roots of unity, not on `{other}`; use lagrange for other nodes"
        )));
    }
    let Some(ranges) = problem.degree_ranges() else { return Ok(rounder.finish(Passes::default())) };
    let shifts = vec![0; ranges.len()];
    let spectrum = Spectrum::new(problem, &ranges, &shifts)?;
    let mut parts = vec![rounder; spectrum.len().div_ceil(VALUES_A_TASK)];
    problem.work.for_chunks(&mut parts, 1, 100.0 * VALUES_A_TASK as f64, |task, part| {
        let run = task * VALUES_A_TASK..spectrum.len().min((task + 1) * VALUES_A_TASK);
        part[0].reserve(run.len());
        spectrum.for_each(run, |powers, disc| part[0].push(powers, disc));
        Ok(())
    })?;
    let passes = Passes { points: spectrum.points, health: spectrum.health, ..Passes::on_circles(&ranges) };
    Ok(Rounder::finish_all(parts, passes))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::number::{Random, root_of_unity};

    /// The transform of one harmonic is known exactly, and its input is right to 3u.
    #[test]
    fn the_fft_errs_far_less_than_its_bound() {
        let (mut planner, mut random) = (FftPlanner::new(), Random(5));
        for length in (2..300).chain([1021, 4099, 10007]) {
            let harmonic = random.next() as usize % length;
            let wave: Vec<_> = (0..length).map(|k| root_of_unity(k * harmonic % length, length)).collect();
            let mut spectrum =
                transform(&*planner.plan_fft_forward(length), &wave, length, 1, &Work::silent()).unwrap();
            spectrum[harmonic] -= length as f64;
            let error = spectrum.iter().map(|z| z.norm_sqr()).sum::<f64>().sqrt() / length as f64;
            assert!(
                error <= (3.0 + FFT_ERROR / 8.0 * (2.0 * length as f64).log2()) * ROUNDOFF,
                "{length}: {error:e}"
            );
        }
    }
}
