//! The prices of a pass over the grid, in nanoseconds.

use crate::degree::Support;
use crate::det::exact::integers::IntegerMatrix;
use crate::det::exact::kernels::Kernel;
use crate::number::LANES;

/// One pass modulo one prime, by the cheaper way to fill the lanes.
#[derive(Clone, Copy, Debug)]
pub struct PassCost {
    /// Whether lanes take different primes, as they must where points are few.
    pub mixes_primes: bool,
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
        let (terms, entries) = (matrix.integers.len() as f64, kernel.entries(matrix));
        let (solving, words) = (kernel.cost(matrix), mean_words(matrix));
        let monomials = matrix.pattern.monomials.len() as f64;
        // With one prime the coefficients are reduced once, and points share most of the evaluation.
        let lanes = LANES as f64;
        let by_points = solving + 0.15 * entries + 0.05 * terms + monomials.min(200.0);
        let one_prime = 2000.0 + (4.0 + 8.0 * words) * terms + (points / lanes).ceil() * lanes * by_points;
        // With several, each term is reduced and evaluated for each lane.
        let by_primes = solving + 0.1 * entries + (0.7 + 0.4 * words) * terms + monomials + 50.0;
        let mixed = (points * primes as f64 / lanes).ceil() * lanes * by_primes / primes as f64;
        let tables: f64 = support.axes.iter().map(|axis| 60.0 * axis.length as f64).sum();
        let rest = 1000.0 + tables + points * kernel.outputs(matrix) as f64 * (1.0 + interpolation(support));
        match mixed < one_prime {
            true => Self { mixes_primes: true, at_point: by_primes, whole: mixed + rest },
            false => Self { mixes_primes: false, at_point: by_points, whole: one_prime + rest },
        }
    }
}

/// The words in an integer beyond what needs no reduction, from a sample.
fn mean_words(matrix: &IntegerMatrix) -> f64 {
    let sample = matrix.integers.iter().step_by(matrix.integers.len() / 61 + 1);
    let bits: usize =
        sample.clone().map(|integer| dashu_base::BitTest::bit_len(integer).saturating_sub(23)).sum();
    bits as f64 / 64.0 / sample.count().max(1) as f64
}

/// The interpolation of one coefficient, modulo one prime.
pub fn interpolation(support: &Support) -> f64 {
    support.axes.iter().filter(|axis| axis.length > 1).map(|axis| 3.0 + 0.12 * axis.length as f64).sum()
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
