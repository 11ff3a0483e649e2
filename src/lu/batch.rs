//! Four complex matrices on their way to determinants with bounds.

use nalgebra::DMatrix;
use num_complex::Complex64;

use super::{Backend, Triangles, scalar};
use crate::eval::{Evaluator, Layout};
use crate::number::{ComplexLanes, Complexes, LANES, Lanes, Ring, Simd, outlined};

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

/// Space to factor four matrices, one to a lane.
pub(crate) struct Batch<S> {
    pub(super) ring: Complexes<S>,
    pub(super) order: usize,
    pub(super) stride: usize,
    /// Column `order` holds each row's evaluation error and its index, so that both follow its swaps.
    pub(super) entries: Vec<ComplexLanes<S>>,
    /// Where each row of the factors starts in `entries`.
    pub(super) starts: Vec<usize>,
    pub(super) signs: Lanes<S>,
    pub(super) reciprocals: Vec<ComplexLanes<S>>,
    /// One column of an inverse.
    pub(super) strip: Vec<ComplexLanes<S>>,
    pub(super) row_errors: Vec<Lanes<S>>,
    pub(super) column_errors: Vec<Lanes<S>>,
    pub(super) couplings: Vec<Lanes<S>>,
    /// The moduli of U, row after row.
    pub(super) sizes: Vec<Lanes<S>>,
}

/// The row length that a [`Batch`] of this order needs. It is odd, which spreads a column over the cache.
pub(crate) fn batch_stride(order: usize) -> usize {
    if order < 16 { order + 1 } else { (order + 1) | 1 }
}

impl<S: Simd> Batch<S> {
    #[inline(always)]
    pub fn new(ring: Complexes<S>, order: usize, layout: &Layout) -> Self {
        let zero = ring.constant(0.0);
        Self {
            ring,
            order,
            stride: batch_stride(order),
            entries: vec![zero; layout.size],
            starts: vec![0; order],
            signs: zero.re,
            reciprocals: vec![zero; order],
            strip: vec![zero; order],
            row_errors: vec![zero.re; order],
            column_errors: vec![zero.re; order],
            couplings: vec![zero.re; order],
            sizes: Vec::new(),
        }
    }

    /// The determinants at the evaluator's current points.
    #[inline(always)]
    pub fn determinants(
        &mut self,
        triangles: &mut Triangles<S>,
        evaluator: &Evaluator<Complexes<S>>,
        errors: &EvaluationErrors,
        backend: Backend,
        mut health: Option<&mut Health>,
    ) -> [Sample; LANES] {
        let mut factor = backend.scalar_factor();
        let mut first_try: Option<([Sample; LANES], Lanes<S>)> = None;
        loop {
            let simd = self.ring.simd;
            evaluator.write(&mut self.entries);
            for (i, (&error, start)) in errors.rows.iter().zip(&mut self.starts).enumerate() {
                *start = i * self.stride;
                self.entries[*start + self.order] =
                    self.ring.gather([Complex64::new(error, i as f64); LANES]);
            }
            let originals = health.is_some().then(|| std::array::from_fn(|lane| self.lane(lane)));
            match factor {
                None => outlined!(simd, self.factor_batched()),
                Some(factor) => self.factor_each_lane(factor),
            }
            // Other libraries order their sums and divide as they please.
            let doubt = self.find_couplings(triangles, factor.is_none());
            let first_order = match &errors.entries {
                Some(entries) if first_try.is_none() => {
                    Some((outlined!(simd, self.first_order_error(entries, factor.is_none())), doubt))
                }
                _ => None,
            };
            let (mut samples, tau) = outlined!(simd, self.relative_samples(first_order));
            if let (Some(health), Some(originals)) = (health.take(), originals) {
                self.examine(originals, tau.values, health);
            }
            let holds = |tau: Lanes<S>, lane: usize| tau.values[lane] < MOST_RELATIVE_ERROR;
            if let Some((earlier, earlier_tau)) = first_try {
                for lane in 0..LANES {
                    if holds(earlier_tau, lane) {
                        samples[lane] = earlier[lane];
                    } else if !holds(tau, lane) {
                        samples[lane] = self.absolute_sample(lane);
                    }
                }
                return samples;
            }
            if (0..LANES).all(|lane| holds(tau, lane)) {
                return samples;
            }
            (factor, first_try) =
                (Some(scalar::with_complete_pivoting as scalar::Factor), Some((samples, tau)));
        }
    }

    fn lane(&self, lane: usize) -> DMatrix<Complex64> {
        DMatrix::from_fn(self.order, self.order + 1, |i, j| self.entries[self.starts[i] + j].lane(lane))
    }

    fn factor_each_lane(&mut self, factor: scalar::Factor) {
        for lane in 0..LANES {
            let mut matrix = self.lane(lane);
            self.signs.values[lane] = factor(&mut matrix);
            for (j, column) in matrix.column_iter().enumerate() {
                column
                    .iter()
                    .enumerate()
                    .for_each(|(i, &value)| self.entries[i * self.stride + j].set_lane(lane, value));
            }
        }
        for (k, reciprocal) in self.reciprocals.iter_mut().enumerate() {
            *reciprocal = self.entries[k * self.stride + k].reciprocal();
        }
    }

    fn examine(&self, originals: [DMatrix<Complex64>; LANES], tau: [f64; LANES], health: &mut Health) {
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
