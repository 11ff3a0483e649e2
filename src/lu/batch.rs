//! The space in which complex matrices, one to a lane, become determinants with bounds.

use num_complex::Complex64;

use super::triangle::Triangle;
use crate::number::{ComplexLanes, Complexes, Lanes, Ring, Vectors};

/// Added to every evaluation error of a matrix whose entries are at most about 1. It covers all underflow.
pub(crate) const NEGLIGIBLE: f64 = 1e-140;

/// The determinant is within error·2^exponent of value·2^exponent.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Sample {
    pub value: Complex64,
    pub error: f64,
    pub exponent: i64,
}

/// Bounds on the errors of the evaluated entries.
#[derive(Clone, Debug)]
pub(crate) struct EvaluationErrors {
    /// The greatest in each row.
    pub rows: Vec<f64>,
    /// Each entry's, row after row, where the sharper bound is wanted.
    pub entries: Option<Vec<f64>>,
}

/// The worst that the factorisations of a pass met.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Health {
    /// max |U| / max |A|.
    pub growth: f64,
    /// The 1-norm condition number, sought where the bounds are weakest.
    pub condition: f64,
    pub(super) weakest: f64,
}

impl Health {
    pub fn worst(self, other: Self) -> Self {
        Self {
            growth: self.growth.max(other.growth),
            condition: self.condition.max(other.condition),
            weakest: self.weakest.max(other.weakest),
        }
    }
}

/// What follows a row through its exchanges.
#[derive(Clone, Copy)]
pub(super) struct Label<S: Vectors> {
    /// The greatest error of its evaluation.
    pub error: Lanes<S>,
    /// Its index in the matrix as given.
    pub row: Lanes<S>,
}

/// Space to factor one matrix in each lane.
pub(crate) struct Batch<S: Vectors> {
    pub(super) ring: Complexes<S>,
    pub(super) order: usize,
    pub(super) stride: usize,
    pub(super) entries: Vec<ComplexLanes<S>>,
    /// One for each row of `entries`.
    pub(super) labels: Vec<Label<S>>,
    /// For each row of the factors, the row of `entries` that holds it.
    pub(super) slots: Vec<usize>,
    pub(super) signs: Lanes<S>,
    pub(super) reciprocals: Vec<ComplexLanes<S>>,
    /// One column of an inverse.
    pub(super) strip: Vec<ComplexLanes<S>>,
    /// One row of the errors of elimination.
    pub(super) elimination_errors: Vec<Lanes<S>>,
    pub(super) couplings: Vec<Lanes<S>>,
    /// The moduli of U, row after row.
    pub(super) sizes: Vec<Lanes<S>>,
    /// L and Ũᵀ side by side in single precision, and apart in double. Each is made when first needed.
    pub(super) singles: Option<[Triangle<S::Singles>; 1]>,
    pub(super) doubles: Option<[Triangle<S>; 2]>,
}

/// The row length that a [`Batch`] of this order needs. An odd one spreads a column over the cache.
pub(crate) fn batch_stride(order: usize) -> usize {
    if order < 16 { order } else { order | 1 }
}

impl<S: Vectors> Batch<S> {
    /// For matrices of this order, which the evaluator writes as `size` elements.
    #[inline(always)]
    pub fn new(ring: Complexes<S>, order: usize, size: usize) -> Self {
        let zero = ring.constant(0.0);
        Self {
            ring,
            order,
            stride: batch_stride(order),
            entries: vec![zero; size],
            labels: vec![Label { error: zero.re, row: zero.re }; order],
            slots: vec![0; order],
            signs: zero.re,
            reciprocals: vec![zero; order],
            strip: vec![zero; order],
            elimination_errors: vec![zero.re; order],
            couplings: vec![zero.re; order],
            sizes: Vec::new(),
            singles: None,
            doubles: None,
        }
    }

    /// Row i of the factors.
    #[inline(always)]
    pub(super) fn row(&self, i: usize) -> &[ComplexLanes<S>] {
        &self.entries[self.slots[i] * self.stride..][..self.order]
    }
}
