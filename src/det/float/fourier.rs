//! One pass on circles: on N roots of unity the transform is the FFT, with condition 1.
//!
//! The coefficient of xᵉ lands at index e mod N, so N need only cover the span of the powers.
//! A real matrix takes conjugate values at conjugate points, so half of one axis is enough.

use num_complex::Complex64;
use rustfft::FftPlanner;

use super::Problem;
use super::rounding::Rounder;
use super::sampler::{AxisNodes, align, check_size};
use crate::basis::Nodes;
use crate::degree::Points;
use crate::det::report::Passes;
use crate::error::{Error, Result};
use crate::lu::Health;
use crate::number::{ROUNDOFF, Wide};

/// An FFT of length N errs by at most this many u·log₂(2N) in the 2-norm, relatively. Higham's
/// bound for radix 2 is 6.7; measured errors of every length stay under 1.
const FFT_ERROR: f64 = 8.0;

/// The coefficients from one pass, on circles of radii 2^shifts.
pub(super) struct Spectrum<'a> {
    ranges: &'a [(u64, u64)],
    shifts: &'a [i64],
    values: Vec<Complex64>,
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
        let (mut samples, health) = problem.sample(&nodes, &Points::in_box(&used))?;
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
            lengths.iter().filter(|&&length| length > 1).map(|&length| (2.0 * length as f64).log2()).sum();
        // The last 2u are for the division by the number of points.
        let error =
            1.001 * (errors / total + (FFT_ERROR * stages + 2.0) * ROUNDOFF * (squares / total).sqrt());

        let (points, mut planner) = (samples.len(), FftPlanner::new());
        let mut values: Vec<Complex64> = samples.iter().map(|sample| sample.value * total.recip()).collect();
        for axis in (0..lengths.len()).filter(|&axis| lengths[axis] > 1 && Some(axis) != halved).chain(halved)
        {
            values =
                transform(&mut planner, values, used[axis], lengths[axis], used[axis + 1..].iter().product());
        }
        Ok(Self { ranges, shifts, values, error, exponent, is_real, health, points })
    }

    /// Visits each coefficient by descending powers, as (powers, (real, imaginary, error)).
    pub fn for_each(&self, mut visit: impl FnMut(&[u32], (Wide, Wide, Wide))) {
        let lengths = lengths_of(self.ranges);
        let mut powers: Vec<u32> = self.ranges.iter().map(|range| range.1 as u32).collect();
        let tops: Vec<usize> =
            powers.iter().zip(&lengths).map(|(&power, length)| power as usize % length).collect();
        let (mut places, error) = (tops.clone(), Wide::from(self.error));
        loop {
            let value = self.values
                [places.iter().zip(&lengths).fold(0, |index, (place, length)| index * length + place)];
            let exponent = powers
                .iter()
                .zip(self.shifts)
                .fold(self.exponent, |sum, (&power, shift)| sum - shift * i64::from(power));
            let im = if self.is_real { Wide::ZERO } else { Wide::new(value.im, exponent) };
            visit(&powers, (Wide::new(value.re, exponent), im, error.shifted(exponent)));
            let mut step_down = |&axis: &usize| {
                let has_lower = u64::from(powers[axis]) > self.ranges[axis].0;
                (powers[axis], places[axis]) = match has_lower {
                    true => (powers[axis] - 1, places[axis].checked_sub(1).unwrap_or(lengths[axis] - 1)),
                    false => (self.ranges[axis].1 as u32, tops[axis]),
                };
                has_lower
            };
            if !(0..lengths.len()).rev().any(|axis| step_down(&axis)) {
                return;
            }
        }
    }
}

/// The FFT along an axis whose elements are `step` apart. Only `known` of its `length` values are
/// given, and the rest are their conjugates.
fn transform(
    planner: &mut FftPlanner<f64>,
    mut values: Vec<Complex64>,
    known: usize,
    length: usize,
    step: usize,
) -> Vec<Complex64> {
    /// Lines are gathered this many at a time, to stay in the cache.
    const LINES: usize = 32;
    let fft = planner.plan_fft_forward(length);
    if step == 1 && known == length {
        fft.process(&mut values);
        return values;
    }
    let mut output = vec![Complex64::ZERO; values.len() / known * length];
    let mut lines = vec![Complex64::ZERO; LINES.min(step) * length];
    let mut scratch = vec![Complex64::ZERO; fft.get_inplace_scratch_len()];
    for (input, output) in values.chunks_exact(known * step).zip(output.chunks_exact_mut(length * step)) {
        for first in (0..step).step_by(LINES) {
            let lines = &mut lines[..LINES.min(step - first) * length];
            for (at, line) in (first..).zip(lines.chunks_exact_mut(length)) {
                line[..known]
                    .iter_mut()
                    .zip(input[at..].iter().step_by(step))
                    .for_each(|(slot, value)| *slot = *value);
                (known..length).for_each(|k| line[k] = line[length - k].conj());
            }
            fft.process_with_scratch(lines, &mut scratch);
            for (at, line) in (first..).zip(lines.chunks_exact(length)) {
                output[at..].iter_mut().step_by(step).zip(line).for_each(|(slot, value)| *slot = *value);
            }
        }
    }
    output
}

impl Passes {
    /// What passes on roots of unity have in common.
    pub(super) fn on_circles(ranges: &[(u64, u64)]) -> Self {
        let (nodes, conditions) = (vec![Nodes::unity(); ranges.len()], vec![Wide::ONE; ranges.len()]);
        Self { grid: lengths_of(ranges), nodes, conditions, ..Self::default() }
    }
}

pub(super) fn recover(problem: &Problem, rounder: &mut Rounder) -> Result<Passes> {
    if let Some(other) =
        problem.nodes(problem.variables.len(), Nodes::unity())?.iter().find(|nodes| !nodes.is_unity())
    {
        return Err(Error::input(format!(
            "the fourier method runs on roots of unity, not on `{other}`; use lagrange for other nodes"
        )));
    }
    let Some(ranges) = problem.degree_ranges() else { return Ok(Passes::default()) };
    let shifts = vec![0; ranges.len()];
    let spectrum = Spectrum::new(problem, &ranges, &shifts)?;
    rounder.reserve(spectrum.values.len());
    spectrum.for_each(|powers, disc| rounder.push(powers, disc));
    Ok(Passes { points: spectrum.points, health: spectrum.health, ..Passes::on_circles(&ranges) })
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
            let wave = (0..length).map(|k| root_of_unity(k * harmonic % length, length)).collect();
            let mut spectrum = transform(&mut planner, wave, length, length, 1);
            spectrum[harmonic] -= length as f64;
            let error = spectrum.iter().map(|z| z.norm_sqr()).sum::<f64>().sqrt() / length as f64;
            assert!(
                error <= (3.0 + FFT_ERROR / 8.0 * (2.0 * length as f64).log2()) * ROUNDOFF,
                "{length}: {error:e}"
            );
        }
    }
}
