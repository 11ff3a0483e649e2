//! The cost model, in nanoseconds on one core of a 3 GHz processor with AVX2.
//!
//! Only ratios matter to the choice of a route. The constants were fitted to the benchmark.

use super::integer::IntegerMatrix;
use super::pass::Kernel;
use crate::degree::Support;

/// The bits that one prime adds to a modulus.
const BITS_A_PRIME: f64 = 24.9;
/// One multiply-add of one lane, in the dense kernels.
const MULTIPLY_ADD: f64 = 0.075;
/// Forming, sorting and adding one product of two terms with short integers.
const TERM_PRODUCT: f64 = 30.0;

/// Making one term of the result.
pub(super) const RESULT_TERM: f64 = 70.0;

/// The primes whose product tells apart the signed integers of this many bits.
pub(super) fn primes_for(bits: f64) -> usize {
    ((bits.max(0.0) + 1.1) / BITS_A_PRIME).ceil() as usize
}

/// Evaluation and elimination at one point, modulo one prime.
pub(super) fn at_one_point(matrix: &IntegerMatrix, kernel: &Kernel) -> f64 {
    let pattern = &matrix.pattern;
    let (terms, entries) = (pattern.terms.len() as f64, (pattern.rows * pattern.columns) as f64);
    match kernel {
        Kernel::Pencil(_) => {
            let n = matrix.order as f64;
            1.2 * MULTIPLY_ADD * n.powi(3) + 3.0 * entries + 40.0 * n + terms
        }
        Kernel::Eliminate(sparse) => {
            let (rest, sparse_cost) =
                sparse.as_ref().map_or((matrix.shape(), 0), |steps| (steps.rest, steps.cost()));
            let entries = sparse.as_ref().map_or(entries, |steps| steps.size() as f64);
            let [n, rows, columns] = [rest.order, rest.rows, rest.columns].map(|size| size as f64);
            let dense = rows * columns * n - (rows + columns) * n * n / 2.0 + n.powi(3) / 3.0;
            let evaluation = 0.15 * entries + 0.05 * terms + pattern.monomials.len().min(200) as f64;
            MULTIPLY_ADD * (dense + sparse_cost as f64)
                + 0.6 * n * (rows + columns) / 2.0
                + 4.0 * n
                + evaluation
        }
    }
}

/// The interpolation of one coefficient, modulo one prime.
pub(super) fn interpolation(support: &Support) -> f64 {
    support.axes.iter().filter(|axis| axis.length > 1).map(|axis| 6.0 + 0.12 * axis.length as f64).sum()
}

/// A whole pass modulo one prime.
pub(super) fn one_prime(matrix: &IntegerMatrix, kernel: &Kernel, support: &Support, points: f64) -> f64 {
    let tables: f64 = support.axes.iter().map(|axis| 60.0 * axis.length as f64).sum();
    let at_point = at_one_point(matrix, kernel) + kernel.outputs(matrix) as f64 * interpolation(support);
    2000.0 + tables + 4.0 * matrix.integers.len() as f64 + points * at_point
}

/// Chinese remaindering for one coefficient.
pub(super) fn remaindering(primes: f64) -> f64 {
    30.0 + 6.0 * primes + 0.15 * primes * primes
}

/// The check modulo a large prime.
pub(super) fn check(matrix: &IntegerMatrix, points: f64) -> f64 {
    let n = matrix.order as f64;
    15_000.0 + 0.5 * n.powi(3) + 15.0 * n * n + 700.0 * n + 4.0 * matrix.integers.len() as f64 + 10.0 * points
}

/// One probe of a degree that can take this many values.
pub(super) fn probe(matrix: &IntegerMatrix, point_cost: f64, length: f64) -> f64 {
    15_000.0 + 40.0 * matrix.integers.len() as f64 + length * (point_cost + 60.0 + 0.12 * length)
}

/// One product of a term of this many bits with a term of that many.
pub(super) fn term_product(long_bits: f64, short_bits: f64) -> f64 {
    let beyond_inline = if long_bits > 120.0 { 40.0 } else { 0.0 };
    TERM_PRODUCT + beyond_inline + (long_bits / 64.0) * (1.0 + short_bits / 64.0) * 0.5
}
