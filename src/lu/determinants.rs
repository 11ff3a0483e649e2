//! From one vector of points to determinants with bounds: evaluate, factor, bound, and try again
//! with complete pivoting where the bound is poor.

use nalgebra::DMatrix;
use num_complex::Complex64;

use super::batch::{Batch, EvaluationErrors, Health, Label, Sample};
use super::{Backend, scalar};
use crate::eval::Evaluator;
use crate::number::{Complexes, Lanes, Vectors, lanes_in, outlined};

/// A lane whose relative bound is over this is factored again with complete pivoting.
const MOST_RELATIVE_ERROR: f64 = 0.1;

impl<S: Vectors> Batch<S> {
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
            // Evaluate, and label each row, so that its error follows it through the exchanges.
            evaluator.write(&mut self.entries);
            for (i, ((&error, label), slot)) in
                (0..).zip(errors.rows.iter().zip(&mut self.labels).zip(&mut self.slots))
            {
                *slot = i as usize;
                *label = Label { error: Lanes::splat(simd, error), row: Lanes::splat(simd, f64::from(i)) };
            }
            let originals =
                health.is_some().then(|| (0..samples.len()).map(|lane| self.lane(lane)).collect());
            // Factor: the true matrix, permuted, is now LU + E in each open lane.
            match factor {
                None => outlined!(simd, self.factor_batched()),
                Some(factor) => self.factor_each_lane(factor, open),
            }
            // Bound E and its effect. Only the batched kernel is known to sum in order.
            let doubt = self.find_couplings(factor.is_none());
            // The sharp bound looks errors up by their columns, which complete pivoting exchanges.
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
            // A lane closes only on a comparison that NaN fails.
            open &= !tau.constant(MOST_RELATIVE_ERROR).greater_lanes(tau);
            // After the second try, what is still open takes the bound that needs no small τ.
            if !std::mem::take(&mut is_first_try) {
                return lanes_in(open).for_each(|lane| samples[lane] = self.absolute_sample(lane));
            }
            factor = Some(scalar::with_complete_pivoting);
        }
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

    /// Takes in the growth and the condition of each lane's factorisation.
    fn examine(&self, originals: Vec<DMatrix<Complex64>>, tau: &[f64], health: &mut Health) {
        for (lane, original) in originals.into_iter().enumerate() {
            health.see(original, self.lane(lane), tau[lane]);
        }
    }
}

impl Health {
    /// For one matrix and its factors, each with its column of labels.
    fn see(&mut self, original: DMatrix<Complex64>, factors: DMatrix<Complex64>, tau: f64) {
        let largest =
            |matrix: &DMatrix<Complex64>| matrix.iter().map(|z| z.norm_sqr()).fold(0.0, f64::max).sqrt();
        let order = original.nrows();
        let (original, upper) =
            (original.remove_column(order), factors.remove_column(order).upper_triangle());
        self.growth = self.growth.max(largest(&upper) / largest(&original));
        // A condition number costs an inverse, so it is sought only where the bound is the weakest yet.
        let weakness = if tau.is_nan() { f64::INFINITY } else { tau };
        if weakness > self.weakest {
            self.weakest = weakness;
            self.condition = self.condition.max(scalar::condition(original));
        }
    }
}
