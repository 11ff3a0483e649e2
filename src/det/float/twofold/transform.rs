//! The discrete Fourier transform of one axis in twofold precision, by direct sums: yₖ = Σⱼ xⱼ·ω⁻ʲᵏ.

use super::constants::CONSTANT_ERROR;
use super::sum::{ADD, Scalar, Sum, Twofold, sum_error};
use crate::det::work::Work;
use crate::error::Result;
use crate::number::{Lanes, Vectors, WithVectors, dispatch_up_to};

/// Lines go to threads in runs of this many, which fill vectors of any width.
const LINES_A_TASK: usize = 16;

/// The most error of a yₖ over Σ|xⱼ|, for this many xⱼ. The bound of its sum is at most 1.09 times that.
pub(super) fn transform_error(known: usize) -> f64 {
    1.1 * sum_error(2 * known) + CONSTANT_ERROR
}

/// Transforms the first axis of a tensor, and makes it the last. It has `known` values, and is zero at
/// the other roots.
pub(super) fn transform(
    values: &[Scalar],
    known: usize,
    roots: &[Scalar],
    work: &Work,
) -> Result<Vec<Scalar>> {
    let mut results = vec![Scalar::default(); values.len() / known * roots.len()];
    let chunk = LINES_A_TASK * roots.len();
    work.for_chunks(&mut results, chunk, (chunk * known) as f64, |task, results| {
        let sums = Sums { values, known, roots, first: task * LINES_A_TASK, results };
        dispatch_up_to(LINES_A_TASK, work.portable, sums);
        work.advance(0)
    })?;
    Ok(results)
}

/// The lines from `first` on, one to a lane.
struct Sums<'a> {
    values: &'a [Scalar],
    known: usize,
    roots: &'a [Scalar],
    first: usize,
    results: &'a mut [Scalar],
}

impl WithVectors for Sums<'_> {
    type Output = ();

    #[inline(always)]
    fn with_vectors<S: Vectors>(self, simd: S) {
        let (length, lines, zero) =
            (self.roots.len(), self.values.len() / self.known, Lanes::splat(simd, 0.0));
        let mut line = vec![Twofold::real(zero); self.known];
        for (group, results) in self.results.chunks_mut(S::WIDTH * length).enumerate() {
            let (first, count, mut bound) = (self.first + group * S::WIDTH, results.len() / length, zero);
            for (element, values) in line.iter_mut().zip(self.values.chunks_exact(lines)) {
                for (lane, &value) in values[first..][..count].iter().enumerate() {
                    element.set_lane(lane, value);
                }
                bound = bound + element.high.norm_above();
            }
            for k in 0..length {
                // Invariant: `at` is −jk modulo the length.
                let (mut sum, mut at) = (Sum::new(bound), 0);
                for element in &line {
                    sum.take::<ADD>(element, &Twofold::splat(simd, self.roots[at]));
                    at = if at < k { at + length - k } else { at - k };
                }
                let sum = sum.finish();
                for lane in 0..count {
                    results[lane * length + k] = sum.lane(lane);
                }
            }
        }
    }
}
