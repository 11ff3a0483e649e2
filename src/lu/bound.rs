//! A bound on the error of a determinant, from the computed factors.
//!
//! The true matrix is LU + E, with |Eᵢⱼ| ≤ rᵢ·cⱼ covering evaluation and elimination. Write
//! U = DŨ. Then det(LU + E) = det(D + G), where G = L⁻¹EŨ⁻¹ and |Gᵢⱼ| ≤ aᵢ·bⱼ for a = |L⁻¹|r and
//! b = |Ũ⁻ᵀ|c. Expanding in principal minors of G, each bounded by Hadamard's inequality:
//!
//! - |det(D + G) − det D| ≤ |det D|·τ/(1 − τ), where τ = Σ aₖbₖ/|dₖ| < 1;
//! - |det(D + G) − det D| ≤ ∏(|dₖ| + √n·aₖbₖ) − ∏|dₖ|, always.

use num_complex::Complex64;

use super::batch::{Batch, Sample};
use super::couplings::SLACK;
use crate::number::{
    COMPLEX_PRODUCT_ERROR, ComplexLanes, Lanes, Ring, Vectors, Wide, lanes_in, power_of_two, split_double,
};

/// Products of eight pivots stay in range while each is within this factor of 1.
const PIVOT_RANGE: f64 = 1e30;

impl<S: Vectors> Batch<S> {
    /// Writes these lanes' determinants by the first formula. Gives τ, which is not under 1 where that fails.
    /// `first_order` is a sharper bound on the first term of the formula, with its inverses' error.
    #[inline(always)]
    pub(super) fn relative_samples(
        &self,
        first_order: Option<(Lanes<S>, Lanes<S>)>,
        lanes: u32,
        samples: &mut [Sample],
    ) -> Lanes<S> {
        let zero = self.signs.constant(0.0);
        let mut product = ComplexLanes { re: self.signs, im: zero };
        let one = zero.constant(1.0);
        let (mut tau, mut most, mut least, mut exponents) = (zero, zero, one, zero);
        // Invariant: product·2^exponents is the signed product of the pivots so far, and τ their share.
        for k in 0..self.order {
            let pivot = self.row(k)[k];
            // A zero pivot has the reciprocal 0, but then its square is under the range.
            let (square, inverse) = (pivot.norm_squared(), self.reciprocals[k].norm_above());
            (tau, most, least) = (tau.plus(self.couplings[k], inverse), most + square, least.min(square));
            product = self.ring.mul(product, pivot);
            // Scaling by a power of two is exact.
            if k % 8 == 7 || k + 1 == self.order {
                let (scales, shifts) = product.norm_above().normaliser();
                exponents = exponents + shifts;
                product = ComplexLanes { re: product.re * scales, im: product.im * scales };
            }
        }
        // A pivot out of range may have lost digits to underflow or overflow; τ = 1 refuses the lane.
        let tau = zero.constant(PIVOT_RANGE * PIVOT_RANGE).if_greater(most + one / least, tau, one);
        // τ/(1 − τ) = τ + τ²/(1 − τ). The first term may give way to the sharp one, with its own error.
        let relative = match first_order {
            Some((sharp, doubt)) => {
                (sharp * zero.constant(SLACK)).plus(doubt, tau).min(tau) + tau * tau / (one - tau)
            }
            None => tau / (one - tau),
        };
        let errors = (relative + zero.constant(self.product_error())) * product.norm_squared().sqrt();
        for lane in lanes_in(lanes) {
            let exponent = exponents.values[lane] as i32;
            samples[lane] =
                Sample { value: product.lane(lane), error: errors.values[lane], exponent: exponent.into() };
        }
        tau
    }

    /// The relative error of the product of the pivots: one product for each.
    #[inline(always)]
    fn product_error(&self) -> f64 {
        COMPLEX_PRODUCT_ERROR * self.order as f64
    }

    /// One lane's determinant by the second formula. Its error is NaN where even that fails.
    pub(super) fn absolute_sample(&self, lane: usize) -> Sample {
        let spread = (self.order as f64).sqrt();
        let (mut value, mut exponent) = (Complex64::from(self.signs.values[lane]), 0);
        let (mut size, mut error) = (Wide::ONE, Wide::ZERO);
        // Invariant: size = ∏|dₖ| and error = ∏(|dₖ| + changeₖ) − size, formed with no subtraction.
        for k in 0..self.order {
            let pivot = self.row(k)[k].lane(lane);
            let (modulus, change) =
                (Wide::from(pivot.norm()), Wide::from(spread * self.couplings[k].values[lane]));
            (size, error) = (size * modulus, error * (modulus + change) + size * change);
            value *= pivot;
            let shift = split_double(value.l1_norm()).1;
            (value, exponent) = (value * power_of_two(-shift), exponent + shift);
        }
        let error = (error + size * Wide::from(self.product_error())).padded();
        // One exponent serves both; a value that underflows beside its error is negligible.
        let top = size.max(error).parts().1;
        let value = if value == Complex64::ZERO { value } else { value * power_of_two(exponent - top) };
        Sample { value, error: error.shifted(-top).to_f64(), exponent: top }
    }
}
