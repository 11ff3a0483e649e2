//! Cyclic convolution modulo a prime by the number-theoretic transform.
//!
//! One sequence fills all four lanes. For θ of order L = 4m, lane l holds the sequence modulo xᵐ − θˡᵐ,
//! and the substitution x = θˡy makes that yᵐ − 1. So the lanes share the roots of one transform of length m.

use crate::number::{Field, LANES, Lanes, Residues, Ring, Simd, Vectors, outlined};

/// The powers of θ come in runs of this length, each a table times one factor.
const RUN: usize = 16;

/// The nanoseconds for one transform.
pub fn cost(length: usize) -> f64 {
    0.17 * length as f64 * f64::from(length.ilog2())
}

/// The transforms of one length, which is a power of two and 64 at least.
pub struct Transform<S: Vectors> {
    ring: Residues<S>,
    forward: Roots<S>,
    backward: Roots<S>,
    inverse_length: f64,
}

/// The powers of θ, or of its inverse.
struct Roots<S: Vectors> {
    /// Those of θ⁴, by bit-reversed power, so that each block of butterflies takes the next.
    butterflies: Vec<f64>,
    /// θˡᵏᵐ in lane l of vector k: the transform of length 4.
    quarters: [Lanes<S>; LANES],
    /// θˡᵏ, likewise.
    twists: [Lanes<S>; RUN + 1],
}

impl<S: Simd> Roots<S> {
    fn new(ring: Residues<S>, field: Field, root: u64, length: usize) -> Self {
        // The second half of each doubling is the first times a root of twice the order.
        let mut table = vec![1];
        while 2 * LANES * table.len() < length {
            let step = field.pow(root, (length / 4 / table.len()) as u64);
            (0..table.len()).for_each(|k| table.push(field.mul(table[k], step)));
        }
        let powers = |k: usize| ring.gather(|lane| field.centered(field.pow(root, (lane * k) as u64)));
        Self {
            butterflies: table.into_iter().map(|power| field.centered(power)).collect(),
            quarters: std::array::from_fn(|k| powers(k * length / LANES)),
            twists: std::array::from_fn(powers),
        }
    }

    /// Multiplies lane l of vector k by factor·θˡᵏ. The values are settled, or sums of up to 25 such.
    #[inline(always)]
    fn twist(&self, ring: Residues<S>, values: &mut [Lanes<S>], factor: f64) {
        let mut factor = ring.constant(factor);
        for run in values.as_chunks_mut::<RUN>().0 {
            for (value, &twist) in run.iter_mut().zip(&self.twists) {
                *value = ring.mul(*value, ring.mul(factor, twist));
            }
            factor = ring.mul(factor, self.twists[RUN]);
        }
    }

    /// The transform of length 4.
    #[inline(always)]
    fn across(&self, ring: Residues<S>, four: [f64; LANES]) -> Lanes<S> {
        let mut sum = ring.constant(four[0]);
        for (&value, &quarter) in four[1..].iter().zip(&self.quarters[1..]) {
            sum = sum.plus(ring.constant(value), quarter);
        }
        ring.settle(sum)
    }
}

impl<S: Simd> Transform<S> {
    /// `None` where the length does not divide p − 1.
    pub fn new(ring: Residues<S>, field: Field, length: usize) -> Option<Self> {
        assert!(length >= LANES * RUN);
        let root = field.root_of_unity(length)?;
        let [forward, backward] =
            [root, field.inverse(root)].map(|root| Roots::new(ring, field, root, length));
        Some(Self { ring, forward, backward, inverse_length: field.centered(field.inverse(length as u64)) })
    }

    /// Space for one spectrum.
    pub fn space(&self) -> Vec<Lanes<S>> {
        vec![self.ring.constant(0.0); 2 * self.forward.butterflies.len()]
    }

    /// The spectrum of a settled sequence, which is padded with zeros or cut. A level adds one residue to
    /// each value, so the 23 levels that a prime can have need no reduction.
    pub fn forward(&self, sequence: &[f64], spectrum: &mut [Lanes<S>]) {
        let (ring, roots, quarter) = (self.ring, &self.forward, spectrum.len());
        outlined!(ring.simd(), {
            let term = |at: usize| sequence.get(at).copied().unwrap_or(0.0);
            for (k, value) in spectrum.iter_mut().enumerate() {
                *value = roots
                    .across(ring, [term(k), term(k + quarter), term(k + 2 * quarter), term(k + 3 * quarter)]);
            }
            roots.twist(ring, spectrum, 1.0);
            for level in (0..quarter.ilog2()).rev() {
                for (block, &root) in spectrum.chunks_exact_mut(2 << level).zip(&roots.butterflies) {
                    let (low, high) = block.split_at_mut(1 << level);
                    for (a, b) in low.iter_mut().zip(high) {
                        let turned = ring.mul(*b, ring.constant(root));
                        (*a, *b) = (*a + turned, *a - turned);
                    }
                }
            }
        });
    }

    /// The settled spectrum of a sequence that others are to be convolved with.
    pub fn filter(&self, sequence: &[f64]) -> Vec<Lanes<S>> {
        let mut spectrum = self.space();
        self.forward(sequence, &mut spectrum);
        outlined!(self.ring.simd(), self.ring.settle_all(&mut spectrum));
        spectrum
    }

    /// Fills `terms` with the settled convolution of two sequences, from index `first` on. The spectrum is spoilt.
    pub fn convolve(&self, spectrum: &mut [Lanes<S>], filter: &[Lanes<S>], first: usize, terms: &mut [f64]) {
        let (ring, roots, quarter) = (self.ring, &self.backward, spectrum.len());
        outlined!(ring.simd(), {
            for (value, &factor) in spectrum.iter_mut().zip(filter) {
                *value = ring.mul(*value, factor);
            }
            // The steps of `forward`, undone in the reverse order.
            for level in 0..quarter.ilog2() {
                for (block, &root) in spectrum.chunks_exact_mut(2 << level).zip(&roots.butterflies) {
                    let (low, high) = block.split_at_mut(1 << level);
                    for (a, b) in low.iter_mut().zip(high) {
                        (*a, *b) = (ring.settle(*a + *b), ring.mul(*a - *b, ring.constant(root)));
                    }
                }
            }
            roots.twist(ring, spectrum, self.inverse_length);
            for value in &mut *spectrum {
                *value = roots.across(ring, value.values);
            }
            for (at, term) in (first..).zip(terms) {
                *term = spectrum[at & (quarter - 1)].values[at >> quarter.ilog2()];
            }
        });
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::number::{Random, SMALL_PRIME_BITS, WithSimd, dispatch, primes_for_transforms};

    struct AgainstPlainSums(usize);

    impl WithSimd for AgainstPlainSums {
        type Output = ();
        fn with_simd<S: Simd>(self, simd: S) {
            let (length, mut random) = (self.0, Random(5));
            let field = primes_for_transforms(SMALL_PRIME_BITS, length, Vec::new()).next().unwrap();
            let transform = Transform::new(Residues::new(simd, |_| field), field, length).unwrap();
            let [a, b] = [length - 3, length]
                .map(|count| (0..count).map(|_| field.random_nonzero(&mut random)).collect::<Vec<_>>());
            let centered = |values: &[u64]| values.iter().map(|&x| field.centered(x)).collect::<Vec<_>>();
            let (mut spectrum, mut found) = (transform.space(), vec![0.0; length - 5]);
            transform.forward(&centered(&a), &mut spectrum);
            transform.convolve(&mut spectrum, &transform.filter(&centered(&b)), 5, &mut found);
            for (k, found) in (5..).zip(found) {
                let sum = field.dot(a.iter().enumerate().map(|(i, &x)| (x, b[(k + length - i) % length])));
                assert_eq!(field.of_centered(found), sum);
            }
        }
    }

    #[test]
    fn a_convolution_is_the_cyclic_sum_of_products() {
        for (length, portable) in [(64, true), (128, false), (1024, false)] {
            dispatch(portable, AgainstPlainSums(length));
        }
    }
}
