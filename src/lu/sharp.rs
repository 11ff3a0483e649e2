//! A sharper bound, entry by entry, at about twice the cost.
//!
//! det(LU + E)/det(LU) − 1 is tr((LU)⁻¹E), which is at most Σᵢⱼ |(LU)⁻¹|ⱼᵢ·|Eᵢⱼ|, plus terms of
//! higher order, which the τ of [`super::bound`] keeps under τ²/(1 − τ).

use super::batch::Batch;
use super::products::{Strided, subtract_products};
use crate::number::{Lanes, ROUNDOFF, Ring, Vectors};

impl<S: Vectors> Batch<S> {
    /// The first-order bound, where entry (i, j) of the matrix before its row swaps was evaluated
    /// within `evaluation[i·n + j]`. With `is_in_order`, the sums ran over ascending steps, as the
    /// batched kernel's do, so that a product is rounded only with those before it.
    #[inline(always)]
    pub(super) fn first_order_error(&mut self, evaluation: &[f64], is_in_order: bool) -> Lanes<S> {
        let (n, ring, start) = (self.order, self.ring, |i: usize| self.slots[i] * self.stride);
        let (zero, a) = (ring.constant(0.0), &self.entries[..]);
        // |U|, from above.
        self.sizes.clear();
        for m in 0..n {
            for element in &a[start(m)..][m..n] {
                self.sizes.push(element.norm_above());
            }
        }
        let mut total = zero.re;
        for i in 0..n {
            // Column i of the inverse, by substitution forward and back.
            let column = &mut self.strip[..n];
            column[..i].fill(zero);
            column[i] = ring.constant(1.0);
            for k in i + 1..n {
                let sum = subtract_products(
                    ring,
                    [[zero]],
                    Strided::line(&a[start(k) + i..]),
                    Strided::line(&column[i..]),
                    k - i,
                );
                column[k] = sum[0][0];
            }
            for k in (0..n).rev() {
                let solved = ring.mul(column[k], self.reciprocals[k]);
                column[k] = solved;
                for (j, element) in column[..k].iter_mut().enumerate() {
                    *element = ring.minus(*element, a[start(j) + k], solved);
                }
            }
            // Row i of the errors of elimination, in units of u. Zero multipliers round nothing.
            let errors = &mut self.elimination_errors[..n];
            errors.fill(zero.re);
            let (mut roundings, mut upper) =
                (zero.re.constant(if is_in_order { 2.5 } else { 4.0 * i as f64 + 10.0 }), &self.sizes[..]);
            // Invariant: `roundings` is the most that product m of this row can have met.
            for m in 0..=i {
                let multiplier = if m < i { a[start(i) + m].norm_above() } else { zero.re.constant(1.0) };
                let row = upper.split_off(..n - m).expect("a triangle of sizes");
                for (error, &size) in errors[m..].iter_mut().zip(row) {
                    *error = error.plus(multiplier * roundings, size);
                }
                if m < i {
                    errors[m] = errors[m].plus(multiplier * row[0], zero.re.constant(DIVISION_ERROR));
                    roundings = multiplier.if_equal(zero.re, roundings, roundings + zero.re.constant(2.0));
                }
            }
            // Add |(LU)⁻¹|ⱼᵢ·|Eᵢⱼ|. Lanes may have exchanged rows differently, so each looks up its own.
            let sources = self.labels[self.slots[i]].row.values;
            for j in 0..n {
                let of_lane =
                    |lane: usize| evaluation.get(sources[lane] as usize * n + j).copied().unwrap_or(f64::NAN);
                let evaluated = Lanes::from_fn(ring.simd, of_lane);
                total =
                    total.plus(column[j].norm_above(), evaluated.plus(errors[j], zero.re.constant(ROUNDOFF)));
            }
        }
        total
    }
}

/// A multiplier is a reciprocal, right to 4u, times a number, which adds √5·u.
const DIVISION_ERROR: f64 = 6.3;
