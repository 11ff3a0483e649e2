//! Determinants with bounds, from twofold factors LU = PA + E with |Eᵢⱼ| ≤ √εᵢ·√εⱼ.
//!
//! The lesser of two bounds is taken:
//!
//! - Hadamard's, which holds at a singular point too: ∏Nᵢ·Σδ/Nᵢ, where δ = √n·max ε bounds a row of E,
//!   and Nᵢ is the norm of row i and 2δ more.
//! - |det U|·τ/(1 − τ), with τ as for an LU in doubles. It takes two triangular inverses, so it is
//!   sought only where Hadamard's is loose.

use super::factors::Factors;
use super::sum::{PRODUCT_ERROR, Scalar, Twofold};
use crate::lu::Triangle;
use crate::number::{Complexes, Lanes, ROUNDOFF, Ring, Vectors, Wide, outlined};

/// Covers the rounding of the bound itself.
const SLACK: f64 = 1.01;
/// Hadamard's bound will do while ∏Nᵢ is within about this many bits of the determinants.
const HADAMARD_BITS: f64 = 13.0;

/// The determinant is within `error` of value·2^exponent.
#[derive(Clone, Copy, Default)]
pub(super) struct Sample {
    pub value: Scalar,
    pub exponent: i64,
    pub error: Wide,
}

/// Space for the inverses of L and Ũᵀ.
pub(super) struct Inverses<S: Vectors>([Triangle<S>; 2]);

impl<S: Vectors> Inverses<S> {
    #[inline(always)]
    pub fn new(simd: S, order: usize) -> Self {
        Self([Triangle::new(simd, order), Triangle::new(simd, order)])
    }

    /// τ/(1 − τ), or infinity where τ or the inverses' own error is not under a half.
    #[inline(always)]
    fn relative_error(&mut self, factors: &Factors<S>) -> Lanes<S> {
        let (n, ring) = (factors.order, Complexes { simd: factors.simd });
        let [zero, half, one] = [ring.constant(0.0).re, ring.constant(0.5).re, ring.constant(1.0).re];
        let mut reciprocals = Vec::with_capacity(n);
        for pivot in &factors.pivots {
            reciprocals.push(pivot.high.reciprocal());
        }
        let (reciprocals, mut doubt) = (&reciprocals[..], zero);
        for (triangle, is_lower) in self.0.iter_mut().zip([true, false]) {
            triangle.fill(
                n,
                #[inline(always)]
                |rows| {
                    let own =
                        rows.map(|i| if is_lower { factors.lower_row(i) } else { factors.upper_column(i) });
                    #[inline(always)]
                    move |h, m| {
                        if is_lower { own[h][m].high } else { ring.mul(own[h][m].high, reciprocals[m]) }
                    }
                },
            );
            let weights = triangle.values.as_flattened_mut();
            weights.fill(zero);
            for (weight, error) in weights.iter_mut().zip(&factors.errors) {
                *weight = error.sqrt();
            }
            doubt = doubt + triangle.weigh_inverse().sqrt();
        }
        // Each part of a sum of n products meets 2n roundings, and an element of Ũ ten; 1.5 > √2.
        let doubt = doubt * zero.constant(1.5 * (2.0 * n as f64 + 10.0) * ROUNDOFF);
        let (a, b) = (self.0[0].values.as_flattened(), self.0[1].values.as_flattened());
        let mut tau = zero;
        for k in 0..n {
            tau = tau.plus(a[k] * b[k], reciprocals[k].norm_above());
        }
        // A NaN fails both comparisons.
        let (tau, none) = (tau * zero.constant(SLACK) / (one - doubt), zero.constant(f64::INFINITY));
        half.if_greater(doubt, half.if_greater(tau, tau / (one - tau), none), none)
    }
}

impl<S: Vectors> Factors<S> {
    /// Writes the determinant of each lane. An error is not finite where something overflowed.
    #[inline(always)]
    pub fn samples(&self, inverses: &mut Inverses<S>, samples: &mut [Sample]) {
        let (n, zero) = (self.order, self.signs.constant(0.0));
        let row_error = self.errors[n - 1] * zero.constant((n as f64).sqrt());
        let (mut product, mut exponents) = (Twofold::real(self.signs), zero);
        let (mut volume, mut volume_exponents, mut shares) = (zero.constant(1.0), zero, zero);
        // Invariant: times 2 to their exponents, `product` is that of the pivots so far, and `volume` of the Nᵢ.
        for (pivot, square) in self.pivots.iter().zip(&self.row_squares) {
            product = product.times(pivot);
            let (scales, shifts) = product.high.norm_above().normaliser();
            for part in product.parts_mut() {
                *part = *part * scales;
            }
            let norm = square.sqrt() + row_error + row_error;
            let (volume_scales, volume_shifts) = (volume * norm).normaliser();
            (volume, shares) = (volume * norm * volume_scales, shares + row_error / norm);
            (exponents, volume_exponents) = (exponents + shifts, volume_exponents + volume_shifts);
        }
        let excess = (volume_exponents - exponents).values.as_ref().iter().sum::<f64>() / S::WIDTH as f64;
        let relative = match excess > HADAMARD_BITS {
            true => outlined!(self.simd, inverses.relative_error(self)),
            false => zero.constant(f64::INFINITY),
        };
        let (size, hadamard) = (product.high.norm_above(), volume * shares);
        for (lane, sample) in samples.iter_mut().enumerate() {
            let exponent = exponents.values[lane] as i64;
            let size = Wide::new(size.values[lane], exponent);
            let absolute = Wide::new(hadamard.values[lane], volume_exponents.values[lane] as i64);
            let sharp = size * Wide::from(relative.values[lane]);
            let error = if sharp < absolute { sharp } else { absolute };
            let error = (error + size * Wide::from(n as f64 * PRODUCT_ERROR)) * Wide::from(SLACK);
            *sample = Sample { value: product.lane(lane), exponent, error };
        }
    }
}
