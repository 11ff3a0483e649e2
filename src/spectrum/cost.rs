//! Estimates of time, in nanoseconds on one core, and of memory.

use super::block::Block;
use super::shape::Shape;
use crate::limits::MOST_BYTES;

/// What any block costs, however small.
const BLOCK: f64 = 20_000.0;
/// The conversions and passes that each term meets.
const TERM: f64 = 100.0;

/// A complex matrix takes about this many times as long.
fn weight(is_real: bool) -> f64 {
    if is_real { 1.0 } else { 3.0 }
}

pub(super) fn eigenvectors(order: usize, is_real: bool) -> f64 {
    let n = order as f64;
    weight(is_real) * n * n * (300.0 + 0.7 * n)
}

/// The reduction, one proof, and the determinant of the leading matrix.
pub(super) fn block(block: &Block, shape: &Shape) -> f64 {
    let (n, states) = (block.order() as f64, shape.states() as f64);
    let reduction = match shape.degree() {
        0 => weight(block.is_real) * n * n * (40.0 + 0.15 * n),
        _ => {
            let proof = weight(block.is_real) * states * states * (100.0 + 0.3 * states);
            eigenvectors(shape.states(), block.is_real) + proof
        }
    };
    BLOCK + TERM * block.numbers.len() as f64 + reduction
}

/// A full block of long numbers takes two primes for each row, and an elimination or a reduction for each.
/// Of any other block nothing is claimed.
pub(super) fn least_exact(block: &Block, shape: &Shape) -> f64 {
    let n = block.order() as f64;
    let long = block.numbers.iter().step_by(7).filter(|number| !number.is_short()).count();
    let each_prime = if shape.degree() == 0 { 0.015 } else { 0.05 } * n * n * shape.states() as f64;
    if 7.0 * long as f64 > n * n / 4.0 { 2.0 * n * each_prime } else { 0.0 }
}

/// Whether the matrices of a proof, some twenty doubles for each entry, are within the limit.
pub(super) fn fits(shape: &Shape) -> bool {
    160.0 * (shape.states() as f64).powi(2) <= MOST_BYTES
}
