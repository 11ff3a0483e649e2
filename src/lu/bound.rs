//! A bound on the error of a determinant, from the computed factors.
//!
//! The true matrix is LU + E, with |Eᵢⱼ| ≤ rᵢ·cⱼ covering evaluation and elimination. Write
//! U = DŨ. Then det(LU + E) = det(D + G), where G = L⁻¹EŨ⁻¹ and |Gᵢⱼ| ≤ aᵢ·bⱼ for a = |L⁻¹|r and
//! b = |Ũ⁻ᵀ|c. Expanding in principal minors of G, each bounded by Hadamard's inequality:
//!
//! - |det(D + G) − det D| ≤ |det D|·τ/(1 − τ), where τ = Σ aₖbₖ/|dₖ| < 1;
//! - |det(D + G) − det D| ≤ ∏(|dₖ| + √n·aₖbₖ) − ∏|dₖ|, always.

use num_complex::Complex64;

use super::products::{Strided, subtract_products};
use super::{Batch, Sample};
use crate::number::{
    ComplexLanes, Complexes, LANES, Lanes, ROUNDOFF, Ring, Simd, Wide, for_tiles, power_of_two, split_double,
};

/// Covers the rounding of the bound itself, and the error of the computed L⁻¹ and Ũ⁻¹.
const SLACK: f64 = 1.01;
/// The computed inverses are right to about this, relatively, or the bound is not used.
const MOST_INVERSE_ERROR: f64 = 1e-3;
/// Products of eight pivots stay in range while each is within this factor of 1.
const PIVOT_RANGE: f64 = 1e30;

impl<S: Simd> Batch<S> {
    /// Fills `couplings` with aₖbₖ, and gives the relative error of the inverses behind them. They
    /// are NaN in a lane where that is too large.
    ///
    /// Elimination changes entry (i, j) by at most u·Σₘ wₘ·|lᵢₘ||uₘⱼ|, which Cauchy's inequality
    /// splits into a row's part and a column's. With `is_in_order` a product meets two roundings for
    /// each one before it, so wₘ = 2m + 9 with the division. Otherwise wₘ = 4·min(i, j) + 18.
    #[inline(always)]
    pub(super) fn find_couplings(&mut self, is_in_order: bool) -> Lanes<S> {
        let (n, stride, ring) = (self.order, self.stride, self.ring);
        let zero = self.signs.constant(0.0);
        let (rows, columns) = (&mut self.row_errors[..n], &mut self.column_errors[..n]);
        columns.fill(zero);
        let (mut evaluation, mut typical) = (zero, zero);
        for i in 0..n {
            let row = &self.entries[i * stride..][..=n];
            let weight = |m: usize| if is_in_order { 2.0 * m as f64 + 9.0 } else { 1.0 };
            let (own, mut squares) = (zero.constant(weight(i)), zero.constant(weight(i)));
            let (mut earlier, step) = (zero.constant(weight(0)), zero.constant(weight(1) - weight(0)));
            for element in &row[..i] {
                (squares, earlier) = (squares.plus(element.norm_squared(), earlier), earlier + step);
            }
            for (sum, element) in columns[i..].iter_mut().zip(&row[i..]) {
                *sum = sum.plus(element.norm_squared(), own);
            }
            let steps = zero.constant(if is_in_order { 1.0 } else { 4.0 * i as f64 + 18.0 });
            (rows[i], columns[i]) = ((squares * steps).sqrt(), (columns[i] * steps).sqrt());
            (evaluation, typical) = (evaluation + row[n].re, typical + columns[i]);
            self.reciprocals[i] = row[i].reciprocal();
        }
        // An evaluation error ρᵢ is (ρᵢ/μ)·μ for any μ, so no cⱼ may be under μ.
        let floor =
            typical.max(evaluation * zero.constant(1.0 / (16.0 * ROUNDOFF))) * zero.constant(1.0 / n as f64);
        let inverse_floor = zero.constant(1.0) / floor;
        for i in 0..n {
            rows[i] =
                (rows[i] * zero.constant(ROUNDOFF)).plus(self.entries[i * stride + n].re, inverse_floor);
            columns[i] = columns[i].max(floor);
        }
        let (lower, upper) =
            (Strided::rows(&self.entries, 0, stride), Strided::columns(&self.entries, 0, stride));
        weigh_inverse::<S, false>(ring, lower, &self.reciprocals, rows, &mut self.strip, &mut self.couplings);
        weigh_inverse::<S, true>(ring, upper, &self.reciprocals, columns, &mut self.strip, rows);
        let (mut lower_size, mut upper_size) = (zero, zero);
        for (a, &b) in self.couplings.iter().zip(&*rows) {
            (lower_size, upper_size) = (lower_size + *a, upper_size + b);
        }
        let doubt = lower_size.plus(upper_size * inverse_floor, zero.constant(2.0 * ROUNDOFF * n as f64));
        let slack = zero.constant(MOST_INVERSE_ERROR).if_greater(
            doubt,
            zero.constant(SLACK),
            zero.constant(f64::NAN),
        );
        for (a, &b) in self.couplings.iter_mut().zip(&*rows) {
            *a = *a * b * slack;
        }
        doubt
    }

    /// The determinants by the first formula, and τ, which is not under 1 where that fails.
    /// `first_order` is a sharper bound on the first term of the formula, with its inverses' error.
    #[inline(always)]
    pub(super) fn relative_samples(
        &self,
        first_order: Option<(Lanes<S>, Lanes<S>)>,
    ) -> ([Sample; LANES], Lanes<S>) {
        let zero = self.signs.constant(0.0);
        let mut product = ComplexLanes { re: self.signs, im: zero };
        let (mut tau, mut extreme, mut exponents) = (zero, zero, [0; LANES]);
        for k in 0..self.order {
            let pivot = self.entries[k * self.stride + k];
            let size = pivot.norm_squared().sqrt();
            let inverse = zero.constant(1.0) / size;
            (tau, extreme) = (tau.plus(self.couplings[k], inverse), extreme + size + inverse);
            product = self.ring.mul(product, pivot);
            if k % 8 == 7 || k + 1 == self.order {
                let mut scales = product.norm_above();
                for (scale, exponent) in scales.values.iter_mut().zip(&mut exponents) {
                    let shift = split_double(*scale).1;
                    (*scale, *exponent) = (power_of_two(-shift), *exponent + shift);
                }
                product = ComplexLanes { re: product.re * scales, im: product.im * scales };
            }
        }
        let one = zero.constant(1.0);
        let tau = zero.constant(PIVOT_RANGE).if_greater(extreme, tau, one);
        let relative = match first_order {
            Some((sharp, doubt)) => {
                (sharp * zero.constant(SLACK)).plus(doubt, tau).min(tau) + tau * tau / (one - tau)
            }
            None => tau / (one - tau),
        };
        let errors = (relative + zero.constant(self.product_error())) * product.norm_squared().sqrt();
        let sample = |lane: usize| Sample {
            value: product.lane(lane),
            error: errors.values[lane],
            exponent: exponents[lane],
        };
        ([sample(0), sample(1), sample(2), sample(3)], tau)
    }

    /// The relative error of the product of the pivots: √5·u for each complex product.
    #[inline(always)]
    fn product_error(&self) -> f64 {
        2.3 * ROUNDOFF * self.order as f64
    }

    /// One lane's determinant by the second formula. Its error is NaN where even that fails.
    pub(super) fn absolute_sample(&self, lane: usize) -> Sample {
        let spread = (self.order as f64).sqrt();
        let (mut value, mut exponent) = (Complex64::from(self.signs.values[lane]), 0);
        let (mut size, mut error) = (Wide::ONE, Wide::ZERO);
        for k in 0..self.order {
            let pivot = self.entries[k * self.stride + k].lane(lane);
            let (modulus, change) =
                (Wide::from(pivot.norm()), Wide::from(spread * self.couplings[k].values[lane]));
            (size, error) = (size * modulus, error * (modulus + change) + size * change);
            value *= pivot;
            let shift = split_double(value.l1_norm()).1;
            (value, exponent) = (value * power_of_two(-shift), exponent + shift);
        }
        let error = (error + size * Wide::from(self.product_error())).padded();
        let top = size.max(error).parts().1;
        let value = if value == Complex64::ZERO { value } else { value * power_of_two(exponent - top) };
        Sample { value, error: error.shifted(-top).to_f64(), exponent: top }
    }
}

/// sums = |T⁻¹|·weights for the unit lower triangle T of `lines`, or with `SCALED` for that
/// triangle with each column m times `scales[m]`. The inverse is formed two columns at a time.
#[inline(always)]
fn weigh_inverse<S: Simd, const SCALED: bool>(
    ring: Complexes<S>,
    lines: Strided<ComplexLanes<S>>,
    scales: &[ComplexLanes<S>],
    weights: &[Lanes<S>],
    strip: &mut [ComplexLanes<S>],
    sums: &mut [Lanes<S>],
) {
    let n = weights.len();
    let (zero, one) = (ring.constant(0.0), ring.constant(1.0));
    let at = |i: usize, m: usize| i * lines.across + m * lines.along;
    sums.copy_from_slice(weights);
    for j in (0..n.saturating_sub(1)).step_by(2) {
        let unit = |m: usize| if SCALED { scales[m] } else { one };
        let below = ring.minus(zero, lines.elements[at(j + 1, j)], unit(j));
        sums[j + 1] = sums[j + 1].plus(below.norm_above(), weights[j]);
        strip[..4].copy_from_slice(&[
            unit(j),
            zero,
            if SCALED { ring.mul(below, scales[j + 1]) } else { below },
            unit(j + 1),
        ]);
        for_tiles!(i in j + 2..n, H in [2, 1] => {
            let known = Strided::columns(strip, 0, 2);
            let tile = subtract_products(ring, [[zero; 2]; H], Strided { start: at(i, j), ..lines }, known, i - j);
            for (h, mut pair) in tile.into_iter().enumerate() {
                let place = 2 * (i + h - j);
                for w in 0..2 {
                    if h == 1 {
                        pair[w] = ring.minus(pair[w], lines.elements[at(i + 1, i)], strip[place - 2 + w]);
                    }
                    sums[i + h] = sums[i + h].plus(pair[w].norm_above(), weights[j + w]);
                    strip[place + w] = if SCALED { ring.mul(pair[w], scales[i + h]) } else { pair[w] };
                }
            }
        });
    }
}
