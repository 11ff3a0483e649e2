//! The products aₖbₖ of [`super::bound`], from the computed factors.
//!
//! Elimination changes entry (i, j) by at most u·Σₘ wₘ·|lᵢₘ||uₘⱼ|, which Cauchy's inequality splits
//! into a row's part rᵢ and a column's cⱼ. Where the sums ran in order, a product meets two roundings
//! for each one before it, so wₘ = 2m + 9 with the division. Otherwise wₘ = 4·min(i, j) + 18.
//!
//! A bound needs few digits, so L and Ũᵀ are first inverted side by side in single precision. That
//! is safe because [`super::triangle`] bounds the error of an inverse after the fact, in any precision.

use super::batch::Batch;
use super::triangle::Triangle;
use crate::number::{ComplexLanes, Lanes, ROUNDOFF, Ring, Vectors, outlined};

/// Covers the rounding of the bound itself.
pub(super) const SLACK: f64 = 1.01;
/// Inverses that may be further off than this, relatively, are not used.
const MOST_INVERSE_ERROR: f64 = 0.4;
/// Single precision is too coarse for the inverses of larger matrices.
const LARGEST_IN_SINGLES: usize = 72;
/// Single precision is used only where every cⱼ is over this, so that what underflows is negligible.
const LEAST_FLOOR_IN_SINGLES: f64 = 1e-10;

/// How a value for L and a value for U are held in K vectors of the instructions T.
trait Precision<S: Vectors, T: Vectors, const K: usize>: Copy {
    const ROUNDOFF: f64;
    const LEAST_FLOOR: f64;
    fn pack(self, both: [Lanes<S>; 2]) -> [Lanes<T>; K];
    fn unpack(self, packed: [Lanes<T>; K]) -> [Lanes<S>; 2];
}

#[derive(Clone, Copy)]
struct Double;

impl<S: Vectors> Precision<S, S, 2> for Double {
    const ROUNDOFF: f64 = ROUNDOFF;
    const LEAST_FLOOR: f64 = 0.0;
    #[inline(always)]
    fn pack(self, both: [Lanes<S>; 2]) -> [Lanes<S>; 2] {
        both
    }
    #[inline(always)]
    fn unpack(self, packed: [Lanes<S>; 2]) -> [Lanes<S>; 2] {
        packed
    }
}

#[derive(Clone, Copy)]
struct Single<S: Vectors>(S, S::Singles);

impl<S: Vectors> Precision<S, S::Singles, 1> for Single<S> {
    const ROUNDOFF: f64 = f32::EPSILON as f64 / 2.0;
    const LEAST_FLOOR: f64 = LEAST_FLOOR_IN_SINGLES;
    #[inline(always)]
    fn pack(self, [lower, upper]: [Lanes<S>; 2]) -> [Lanes<S::Singles>; 1] {
        [Lanes::new(self.1, self.0.narrow(lower.values, upper.values))]
    }
    #[inline(always)]
    fn unpack(self, [packed]: [Lanes<S::Singles>; 1]) -> [Lanes<S>; 2] {
        let [lower, upper] = self.0.widen(packed.values);
        [Lanes::new(self.0, lower), Lanes::new(self.0, upper)]
    }
}

impl<S: Vectors> Batch<S> {
    /// Fills `couplings`, which are NaN in a lane whose inverses are too far off. Gives ε, such that
    /// substitution in doubles finds the first-order term of [`super::sharp`] within ε·τ.
    #[inline(always)]
    pub(super) fn find_couplings(&mut self, is_in_order: bool) -> Lanes<S> {
        let (simd, order, one) = (self.ring.simd, self.order, self.signs.constant(1.0));
        // δ was measured on â, not a, and the errors of substitution compound: each costs a factor,
        // and δ/(1 − 2δ) covers both.
        if let Some(singles) = simd.singles().filter(|_| order <= LARGEST_IN_SINGLES) {
            let mut space = self.singles.take().unwrap_or_else(|| [Triangle::new(singles, order)]);
            let doubt = outlined!(simd, self.couple(Single(simd, singles), &mut space, is_in_order));
            self.singles = Some(space);
            // Overflow, NaN or too small a floor in any lane fails this, and doubles take over.
            if doubt.is_under(MOST_INVERSE_ERROR) {
                return doubt * doubt.constant(ROUNDOFF / Single::<S>::ROUNDOFF) / (one - doubt - doubt);
            }
        }
        let mut space = self.doubles.take().unwrap_or_else(|| [(); 2].map(|()| Triangle::new(simd, order)));
        let doubt = outlined!(simd, self.couple(Double, &mut space, is_in_order));
        self.doubles = Some(space);
        doubt / (one - doubt - doubt)
    }

    /// Fills `couplings` in one precision. Gives the sum of the two triangles' δ.
    #[inline(always)]
    fn couple<T: Vectors, P: Precision<S, T, K>, const K: usize>(
        &mut self,
        precision: P,
        triangles: &mut [Triangle<T>; K],
        is_in_order: bool,
    ) -> Lanes<S> {
        let (n, ring, zero) = (self.order, self.ring, self.signs.constant(0.0));
        let (a, slots, reciprocals) = (&self.entries[..], &self.slots[..n], &self.reciprocals[..n]);
        let (stride, labels) = (self.stride, &self.labels[..n]);
        let row = |i: usize| &a[slots[i] * stride..][..n];
        let (mut sums, mut evaluation) = (precision.pack([zero, zero]), zero);
        for (k, triangle) in triangles.iter_mut().enumerate() {
            // Step 1: the weights wₘ for L, and wₘ·|dₘ|² for Ũ, since uₘⱼ = dₘ·ũₘⱼ.
            let (mut weight, step) = if is_in_order { (9.0, 2.0) } else { (1.0, 0.0) };
            for (m, own) in triangle.column_weights.as_flattened_mut()[..n].iter_mut().enumerate() {
                let lower = zero.constant(weight);
                (*own, weight) =
                    (precision.pack([lower, lower * row(m)[m].norm_squared()])[k], weight + step);
            }
            // Step 2: take in L and Ũᵀ. Forming and narrowing an element errs by a few roundings.
            triangle.fill(
                n,
                #[inline(always)]
                |pair| {
                    let own = [row(pair[0]), row(pair[1])];
                    #[inline(always)]
                    move |h, m| {
                        let (lower, upper) =
                            (own[h][m], ring.mul(a[slots[m] * stride + pair[h]], reciprocals[m]));
                        ComplexLanes {
                            re: precision.pack([lower.re, upper.re])[k],
                            im: precision.pack([lower.im, upper.im])[k],
                        }
                    }
                },
            );
            // Step 3: rᵢ and cⱼ are the weighted 2-norms, diagonal included. Out of order the weight is
            // split instead, by 4·min(i, j) + 18 ≤ √(4i + 18)·√(4j + 18).
            let (steps, step) = if is_in_order { (1.0, 0.0) } else { (18.0, 4.0) };
            let (mut steps, step) = (sums[k].constant(steps), sums[k].constant(step));
            let own = &triangle.column_weights.as_flattened()[..n];
            for (norm, &own) in triangle.values.as_flattened_mut().iter_mut().zip(own) {
                *norm = ((*norm + own) * steps).sqrt();
                (sums[k], steps) = (sums[k] + *norm, steps + step);
            }
        }
        for label in labels {
            evaluation = evaluation + label.error;
        }
        let [_, typical] = precision.unpack(sums);
        // Step 4: an evaluation error ρᵢ is (ρᵢ/μ)·μ for any μ, so ρᵢ/μ joins rᵢ and no cⱼ may be under
        // μ. Then |Eᵢⱼ| ≤ u·rᵢ·cⱼ. This μ keeps ρᵢ/(u·μ) within 16n, and every cⱼ within n·μ.
        let floor =
            typical.max(evaluation * zero.constant(1.0 / (16.0 * ROUNDOFF))) * zero.constant(1.0 / n as f64);
        let per_error = zero.constant(1.0 / ROUNDOFF) / floor;
        let (least, mut doubts) = (precision.pack([zero, floor]), sums);
        for (k, triangle) in triangles.iter_mut().enumerate() {
            for (norm, &slot) in triangle.values.as_flattened_mut().iter_mut().zip(slots) {
                *norm = least[k].max(*norm) + precision.pack([labels[slot].error * per_error, zero])[k];
            }
            // Step 5: â and b̂, in place of r and c.
            doubts[k] = triangle.weigh_inverse().sqrt();
        }
        // Step 6: γ. Each part of a sum of n products meets 2n roundings, and T itself a few; 1.5 > √2.
        let [lower, upper] = precision.unpack(doubts);
        let doubt = (lower + upper) * zero.constant(1.5 * (2.0 * n as f64 + 8.0) * P::ROUNDOFF);
        let (one, unusable) = (zero.constant(1.0), zero.constant(f64::NAN));
        let doubt = floor.if_greater(zero.constant(P::LEAST_FLOOR), doubt, unusable);
        // Step 7: aₖbₖ ≤ âₖb̂ₖ/(1 − δ), as (1 − δ₁)(1 − δ₂) ≥ 1 − δ₁ − δ₂. The product is taken in doubles.
        let slack = zero.constant(MOST_INVERSE_ERROR).if_greater(
            doubt,
            zero.constant(SLACK * ROUNDOFF) / (one - doubt),
            unusable,
        );
        let values = triangles.each_ref().map(|triangle| &triangle.values.as_flattened()[..n]);
        for (i, coupling) in self.couplings[..n].iter_mut().enumerate() {
            let [lower, upper] = precision.unpack(std::array::from_fn(|k| values[k][i]));
            *coupling = lower * upper * slack;
        }
        doubt
    }
}
