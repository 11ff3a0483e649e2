//! The prices of a pass over the grid, in nanoseconds, and so the way to fill the lanes.

use dashu_base::BitTest;

use super::chirp::transform_length;
use crate::degree::Support;
use crate::det::exact::integers::IntegerMatrix;
use crate::det::exact::kernels::Kernel;
use crate::det::exact::reconstruct::AxisTables;
use crate::det::exact::transform;
use crate::number::{LANES, SMALL_PRIME_BITS};

/// The most values that one prime's table of series may hold.
const LARGEST_TABLE: f64 = 5e7;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Filling {
    Points,
    /// With (prime, point) pairs, as it must be where points are few.
    Primes,
    /// With points, after this axis has been evaluated by transforms.
    Table(usize),
}

/// One pass modulo one prime, by the cheapest way to fill the lanes.
#[derive(Clone, Copy, Debug)]
pub struct PassCost {
    pub filling: Filling,
    /// Evaluation and the kernel.
    pub at_point: f64,
    pub whole: f64,
}

impl PassCost {
    pub fn new(
        matrix: &IntegerMatrix,
        kernel: &Kernel,
        support: &Support,
        points: f64,
        primes: usize,
    ) -> Self {
        let (terms, entries) = (kernel.terms(matrix), kernel.entries(matrix));
        let (solving, words, lanes) = (kernel.cost(matrix), mean_words(matrix), LANES as f64);
        let monomials = matrix.pattern.monomials.len() as f64;
        let varying = support.axes.iter().filter(|axis| axis.length > 1).count();
        // With one prime the coefficients are reduced once. Points in several variables share most of the evaluation.
        let reducing = 2000.0 + (4.0 + 12.0 * words) * terms;
        let own_share = if varying > 1 { monomials.powf(1.0 / varying as f64 - 1.0) } else { 1.0 };
        let at_point = solving + 0.15 * entries + own_share * (0.06 * terms + 1.3 * monomials) + 8.0;
        let whole = reducing + (points / lanes).ceil() * lanes * at_point;
        let by_points = Self { filling: Filling::Points, at_point, whole };
        // With several primes, each term is reduced and evaluated for each lane.
        let at_point = solving + 0.1 * entries + (0.7 + 0.4 * words) * terms + monomials + 50.0;
        let whole = (points * primes as f64 / lanes).ceil() * lanes * at_point / primes as f64;
        let by_primes = Self { filling: Filling::Primes, at_point, whole };
        let by_table = longest_series(matrix, support).map(|(axis, degree)| {
            let (series, nodes) = (entries.max(terms / degree as f64), support.axes[axis].length as f64);
            let (length, at_point) = (transform_length(degree), solving + 1.5 * series + 15.0);
            let transforms = (series + 1.0) * (1.0 + (nodes / (length - degree) as f64).ceil());
            let whole = reducing + transforms * transform::cost(length) + 20.0 * nodes + points * at_point;
            let share =
                if series * nodes > LARGEST_TABLE { 0.0 } else { share_with_transform(length, primes) };
            Self {
                filling: Filling::Table(axis),
                at_point,
                whole: share * whole + (1.0 - share) * by_points.whole,
            }
        });
        let cheaper = |best: Self, next: Self| if next.whole < best.whole { next } else { best };
        let best = by_table.into_iter().fold(cheaper(by_points, by_primes), cheaper);
        let tables: f64 = support.axes.iter().map(|axis| 60.0 * axis.length as f64).sum();
        let coefficients = points * kernel.outputs(matrix) as f64;
        Self {
            whole: best.whole + 1000.0 + tables + coefficients * (1.0 + interpolation(support, primes)),
            ..best
        }
    }
}

/// The longest axis and the entries' degree in it, where that is high enough for transforms to gain.
fn longest_series(matrix: &IntegerMatrix, support: &Support) -> Option<(usize, usize)> {
    const LEAST_DEGREE: u32 = 32;
    let axis = (0..support.axes.len()).max_by_key(|&axis| support.axes[axis].length)?;
    let degree = matrix.pattern.monomials.iter().map(|monomial| monomial.power(axis)).max()?;
    let is_long = support.axes[axis].length > 2 && (LEAST_DEGREE..1 << 22).contains(&degree);
    is_long.then_some((axis, degree as usize))
}

/// Of so many primes, the share that can have a transform of this length: those that are 1 modulo it.
fn share_with_transform(length: usize, primes: usize) -> f64 {
    let available = f64::from(1 << SMALL_PRIME_BITS) / length as f64 / 10.0;
    (available.floor() / primes as f64).min(1.0)
}

/// The words in an integer beyond what needs no reduction, from a sample.
fn mean_words(matrix: &IntegerMatrix) -> f64 {
    let sample = matrix.integers.iter().step_by(matrix.integers.len() / 61 + 1);
    let bits: usize = sample.clone().map(|integer| integer.bit_len().saturating_sub(23)).sum();
    bits as f64 / 64.0 / sample.count().max(1) as f64
}

/// The interpolation of one coefficient, modulo one of so many primes.
pub fn interpolation(support: &Support, primes: usize) -> f64 {
    let along = |nodes: usize| {
        let plain = 3.0 + 0.12 * nodes as f64;
        AxisTables::transform_length(nodes).map_or(plain, |length| {
            let share = share_with_transform(length, primes);
            share * 5.0 * transform::cost(length) / nodes as f64 + (1.0 - share) * plain
        })
    };
    support.axes.iter().filter(|axis| axis.length > 1).map(|axis| along(axis.length)).sum()
}

/// Laying the terms out, and the first touch of the kernel's memory.
pub fn setup(matrix: &IntegerMatrix, kernel: &Kernel) -> f64 {
    let a_term = if kernel.axes().is_empty() { 10.0 } else { 40.0 };
    a_term * kernel.terms(matrix) + 25.0 * kernel.footprint(matrix)
}

/// The check at one witness.
pub fn check(matrix: &IntegerMatrix, points: f64) -> f64 {
    let n = matrix.order as f64;
    15_000.0 + 0.5 * n.powi(3) + 15.0 * n * n + 700.0 * n + 4.0 * matrix.integers.len() as f64 + 10.0 * points
}

/// One probe of a degree that can take this many values.
pub fn probe(matrix: &IntegerMatrix, point_cost: f64, length: f64) -> f64 {
    15_000.0 + 40.0 * matrix.integers.len() as f64 + length * (point_cost + 60.0 + 0.12 * length)
}
