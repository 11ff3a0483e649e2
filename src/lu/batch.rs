//! Complex matrices, one to a lane, on their way to determinants with bounds.

use nalgebra::DMatrix;
use num_complex::Complex64;

use super::couplings::Triangles;
use super::{Backend, scalar};
use crate::eval::{Evaluator, Layout};
use crate::number::{ComplexLanes, Complexes, Lanes, Ring, Vectors, lanes_in, outlined};

/// Added to every evaluation error of a matrix whose entries are at most about 1. It covers all underflow.
pub(crate) const NEGLIGIBLE: f64 = 1e-140;
/// A lane whose relative bound is over this is factored again with complete pivoting.
const MOST_RELATIVE_ERROR: f64 = 0.1;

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
    weakest: f64,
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
    pub(super) triangles: Triangles<S>,
}

/// The row length that a [`Batch`] of this order needs. An odd one spreads a column over the cache.
pub(crate) fn batch_stride(order: usize) -> usize {
    if order < 16 { order } else { order | 1 }
}

/// The large parts of a [`Batch`], reserved but not yet touched. A helper thread's own heap is all
/// fresh pages, which are slow to touch, so the caller reserves them.
pub(crate) struct Room<S: Vectors> {
    order: usize,
    size: usize,
    entries: Vec<ComplexLanes<S>>,
    triangles: Triangles<S>,
}

impl<S: Vectors> Room<S> {
    pub fn new(order: usize, &Layout { size, .. }: &Layout) -> Self {
        Self { order, size, entries: Vec::with_capacity(size), triangles: Triangles::new(order) }
    }
}

impl<S: Vectors> Batch<S> {
    #[inline(always)]
    pub fn new(ring: Complexes<S>, Room { order, size, mut entries, triangles }: Room<S>) -> Self {
        let zero = ring.constant(0.0);
        entries.resize(size, zero);
        Self {
            ring,
            order,
            stride: batch_stride(order),
            entries,
            labels: vec![Label { error: zero.re, row: zero.re }; order],
            slots: vec![0; order],
            signs: zero.re,
            reciprocals: vec![zero; order],
            strip: vec![zero; order],
            elimination_errors: vec![zero.re; order],
            couplings: vec![zero.re; order],
            sizes: Vec::new(),
            triangles,
        }
    }

    /// The determinants at the evaluator's current points, one for each of `samples`.
    #[inline(always)]
    pub fn determinants(
        &mut self,
        evaluator: &Evaluator<Complexes<S>>,
        errors: &EvaluationErrors,
        backend: Backend,
        mut health: Option<&mut Health>,
        samples: &mut [Sample],
    ) {
        let simd = self.ring.simd;
        let (mut factor, mut is_first_try) = (backend.scalar_factor(), true);
        // One bit for each lane that has no bound yet.
        let mut open = (1 << samples.len()) - 1;
        while open != 0 {
            evaluator.write(&mut self.entries);
            for (i, ((&error, label), slot)) in
                (0..).zip(errors.rows.iter().zip(&mut self.labels).zip(&mut self.slots))
            {
                *slot = i as usize;
                *label = Label { error: Lanes::splat(simd, error), row: Lanes::splat(simd, f64::from(i)) };
            }
            let originals =
                health.is_some().then(|| (0..samples.len()).map(|lane| self.lane(lane)).collect());
            match factor {
                None => outlined!(simd, self.factor_batched()),
                Some(factor) => self.factor_each_lane(factor, open),
            }
            // Other libraries order their sums and divide as they please.
            let doubt = self.find_couplings(factor.is_none());
            let first_order = match &errors.entries {
                Some(entries) if is_first_try => {
                    Some((outlined!(simd, self.first_order_error(entries, factor.is_none())), doubt))
                }
                _ => None,
            };
            let tau = outlined!(simd, self.relative_samples(first_order, open, samples));
            if let (Some(health), Some(originals)) = (health.take(), originals) {
                self.examine(originals, tau.values.as_ref(), health);
            }
            open &= !tau.constant(MOST_RELATIVE_ERROR).greater_lanes(tau);
            if !std::mem::take(&mut is_first_try) {
                return lanes_in(open).for_each(|lane| samples[lane] = self.absolute_sample(lane));
            }
            factor = Some(scalar::with_complete_pivoting);
        }
    }

    /// Row i of the factors.
    #[inline(always)]
    pub(super) fn row(&self, i: usize) -> &[ComplexLanes<S>] {
        &self.entries[self.slots[i] * self.stride..][..self.order]
    }

    /// One lane's matrix, with its labels as one more column.
    fn lane(&self, lane: usize) -> DMatrix<Complex64> {
        DMatrix::from_fn(self.order, self.order + 1, |i, j| {
            let Label { error, row } = &self.labels[self.slots[i]];
            self.row(i)
                .get(j)
                .map_or(Complex64::new(error.values[lane], row.values[lane]), |entry| entry.lane(lane))
        })
    }

    fn factor_each_lane(&mut self, factor: scalar::Factor, lanes: u32) {
        for lane in lanes_in(lanes) {
            let mut matrix = self.lane(lane);
            self.signs.values[lane] = factor(&mut matrix);
            for (i, Label { error, row }) in self.labels.iter_mut().enumerate() {
                (0..self.order)
                    .for_each(|j| self.entries[i * self.stride + j].set_lane(lane, matrix[(i, j)]));
                Complex64 { re: error.values[lane], im: row.values[lane] } = matrix[(i, self.order)];
            }
        }
        for (k, reciprocal) in self.reciprocals.iter_mut().enumerate() {
            *reciprocal = self.entries[k * self.stride + k].reciprocal();
        }
    }

    fn examine(&self, originals: Vec<DMatrix<Complex64>>, tau: &[f64], health: &mut Health) {
        let largest =
            |matrix: &DMatrix<Complex64>| matrix.iter().map(|z| z.norm_sqr()).fold(0.0, f64::max).sqrt();
        for (lane, original) in originals.into_iter().enumerate() {
            let original = original.remove_column(self.order);
            let upper = self.lane(lane).remove_column(self.order).upper_triangle();
            health.growth = health.growth.max(largest(&upper) / largest(&original));
            let weakness = if tau[lane].is_nan() { f64::INFINITY } else { tau[lane] };
            if weakness > health.weakest {
                health.weakest = weakness;
                health.condition = health.condition.max(scalar::condition(original));
            }
        }
    }
}
