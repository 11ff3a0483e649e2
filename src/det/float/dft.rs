//! The discrete Fourier transform of one axis of the samples, in place: yₖ = Σⱼ xⱼ·ω⁻ʲᵏ.
//!
//! Short axes are summed directly, one line to a lane, which takes less time than planning an FFT.
//! With sⱼ, dⱼ = xⱼ ± x₋ⱼ, the sums P = Σ sⱼ·cos and Q = Σ dⱼ·sin give y±ₖ = P ∓ iQ.

use ndarray::{ArrayViewMut1, ArrayViewMut3, Axis};
use num_complex::Complex64;
use rustfft::{Fft, FftPlanner};
use smallvec::SmallVec;

use crate::det::work::Work;
use crate::error::Result;
use crate::lu::Sample;
use crate::number::{ComplexLanes, Complexes, LANES, Lanes, Ring, Simd, WithSimd, dispatch};

const LONGEST_DIRECT: usize = 300;
/// An FFT of length N errs by at most this many u·log₂(2N) in the 2-norm, relatively. Higham's
/// bound for radix 2 is 6.7; measured errors of every length stay under 1.
const FFT_ERROR: f64 = 8.0;
/// Lines go to threads in runs of about this many values.
const VALUES_A_TASK: usize = 2048;

/// One axis of a grid on roots of unity.
#[derive(Clone, Copy)]
pub(super) struct Dft<'a> {
    pub length: usize,
    /// All the roots, or for a halved axis those up to the middle. The values at the other roots
    /// are then the conjugates, and place k gets the real results yₖ and y₋ₖ as its two parts.
    pub roots: &'a [Complex64],
}

impl Dft<'_> {
    /// The most error of yₖ/N, in units of u times the root mean square of the xⱼ.
    ///
    /// In a direct sum a term meets N/2 + 3 roundings and a root that is right to 3u, and
    /// |sⱼ·cos| + |dⱼ·sin| is at most twice the root mean square of xⱼ and x₋ⱼ.
    pub fn error(self) -> f64 {
        match self.length {
            0..=1 => 0.0,
            2..=LONGEST_DIRECT => (self.length / 2 + 6) as f64,
            _ => FFT_ERROR * libm::log2(2.0 * self.length as f64),
        }
    }

    /// Transforms the values of every line, whose elements are `step` apart.
    pub fn apply(self, samples: &mut [Sample], step: usize, work: &Work) -> Result<()> {
        if self.length == 1 {
            return Ok(());
        }
        let (known, count) = (self.roots.len(), samples.len());
        let shape = (count / (known * step), known, step);
        let mut all = ArrayViewMut3::from_shape(shape, samples).expect("whole lines");
        let (axis, slices) = if shape.0 > step { (0, shape.0) } else { (2, step) };
        let slices_a_task = VALUES_A_TASK.div_ceil(count / slices).next_multiple_of(LANES);
        let mut tasks: Vec<_> = all.axis_chunks_iter_mut(Axis(axis), slices_a_task).collect();
        let cost = (count / tasks.len() * (4 + self.length.min(LONGEST_DIRECT) / 16)) as f64;
        let fft = (self.length > LONGEST_DIRECT).then(|| FftPlanner::new().plan_fft_forward(self.length));
        work.for_chunks(&mut tasks, 1, cost, |_, task| {
            let lines = task[0].lanes_mut(Axis(1)).into_iter();
            match &fft {
                Some(fft) => self.by_fft(&**fft, lines),
                None => dispatch(work.portable, DirectSums { dft: self, lines }),
            }
            work.advance(0)
        })
    }

    fn is_halved(self) -> bool {
        self.roots.len() < self.length
    }

    fn by_fft<'a>(self, fft: &dyn Fft<f64>, lines: impl Iterator<Item = Line<'a>>) {
        let mut values = vec![Complex64::ZERO; self.length + fft.get_inplace_scratch_len()];
        let (values, scratch) = values.split_at_mut(self.length);
        for mut line in lines {
            values.iter_mut().zip(&line).for_each(|(value, sample)| *value = sample.value);
            (line.len()..self.length).for_each(|k| values[k] = values[self.length - k].conj());
            fft.process_with_scratch(values, scratch);
            for (k, sample) in line.iter_mut().enumerate() {
                sample.value = values[k];
                if self.is_halved() && k > 0 {
                    sample.value.im = values[self.length - k].re;
                }
            }
        }
    }
}

type Line<'a> = ArrayViewMut1<'a, Sample>;

struct DirectSums<'a, I> {
    dft: Dft<'a>,
    lines: I,
}

impl<'a, I: Iterator<Item = Line<'a>>> WithSimd for DirectSums<'_, I> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(mut self, simd: S) {
        let (Dft { length, roots }, is_halved) = (self.dft, self.dft.is_halved());
        let (ring, half) = (Complexes { simd }, length / 2);
        let roots: Vec<_> =
            (0..length).map(|k| roots.get(k).copied().unwrap_or_else(|| roots[length - k].conj())).collect();
        let zero = ring.constant(0.0);
        let mut pairs = vec![[zero; 2]; half + 1];
        loop {
            let mut lines: SmallVec<[Line; LANES]> = self.lines.by_ref().take(LANES).collect();
            let Some(last) = lines.len().checked_sub(1) else { return };
            let lanes: [&Line; LANES] = std::array::from_fn(|lane| &lines[lane.min(last)]);
            for (j, pair) in pairs.iter_mut().enumerate() {
                let x = ring.gather(|lane| lanes[lane][j].value);
                *pair = if j == 0 || 2 * j == length {
                    [x, zero]
                } else {
                    let y = match is_halved {
                        true => ComplexLanes { re: x.re, im: -x.im },
                        false => ring.gather(|lane| lanes[lane][length - j].value),
                    };
                    [
                        ComplexLanes { re: x.re + y.re, im: x.im + y.im },
                        ComplexLanes { re: x.re - y.re, im: x.im - y.im },
                    ]
                };
            }
            for k in 0..=half {
                let (mut p, mut q, mut at) = (zero, zero, 0);
                for &[sum, difference] in &pairs {
                    p = ring.plus_real(p, sum, Lanes::splat(simd, roots[at].re));
                    q = ring.plus_real(q, difference, Lanes::splat(simd, roots[at].im));
                    at = (at + k).min((at + k).wrapping_sub(length));
                }
                let mut own = ComplexLanes { re: p.re + q.im, im: p.im - q.re };
                let mirrored = ComplexLanes { re: p.re - q.im, im: p.im + q.re };
                if is_halved {
                    own.im = mirrored.re;
                }
                for (lane, line) in lines.iter_mut().enumerate() {
                    if !is_halved && k > 0 {
                        line[length - k].value = mirrored.lane(lane);
                    }
                    line[k].value = own.lane(lane);
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::number::{ROUNDOFF, Random, root_of_unity};

    /// The transform of one harmonic is known exactly, and its input is right to 3u.
    #[test]
    fn transforms_err_far_less_than_their_bounds() {
        let mut random = Random(5);
        for length in (2..600).chain([1021, 4099, 10007]) {
            let roots: Vec<_> = (0..length).map(|k| root_of_unity(k, length)).collect();
            let harmonic = random.next() as usize % length;
            for known in [length, length / 2 + 1] {
                let dft = Dft { length, roots: &roots[..known] };
                let sample = |k| Sample { value: roots[k * harmonic % length], ..Sample::default() };
                let mut line: Vec<_> = (0..known).map(sample).collect();
                dft.apply(&mut line, 1, &Work::silent()).unwrap();
                let result = |k: usize| match line.get(k) {
                    Some(sample) if !dft.is_halved() => sample.value,
                    Some(sample) => sample.value.re.into(),
                    None => line[length - k].value.im.into(),
                };
                let errors = (0..length).map(|k| result(k) - if k == harmonic { length as f64 } else { 0.0 });
                let error = errors.map(|z| z.norm_sqr()).sum::<f64>().sqrt() / length as f64;
                let bound = dft.error().min(FFT_ERROR * (2.0 * length as f64).log2());
                assert!(error <= (3.0 + bound / 8.0) * ROUNDOFF, "{known} of {length}: {error:e}");
            }
        }
    }
}
