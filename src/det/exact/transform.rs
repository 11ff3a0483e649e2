//! Cyclic convolution modulo a prime by the number-theoretic transform, one sequence a lane.

use crate::number::{Field, Lanes, Residues, Ring, Simd, outlined};

/// The roots of unity for one length, which is a power of two.
pub struct Transform {
    /// By bit-reversed power, so that each block of butterflies takes the next.
    roots: Vec<f64>,
    inverse_roots: Vec<f64>,
    inverse_length: f64,
}

impl Transform {
    /// The nanoseconds for one transform of a vector of sequences.
    pub fn cost(length: usize) -> f64 {
        0.6 * length as f64 * f64::from(length.ilog2())
    }

    /// `None` where the length does not divide p − 1.
    pub fn new(field: Field, length: usize) -> Option<Self> {
        let root = field.root_of_unity(length)?;
        // The second half of each doubling is the first times a root of twice the order.
        let table = |root: u64| -> Vec<f64> {
            let mut table = vec![1];
            while 2 * table.len() < length {
                let step = field.pow(root, (length / 4 / table.len()) as u64);
                (0..table.len()).for_each(|k| table.push(field.mul(table[k], step)));
            }
            table.into_iter().map(|power| field.centered(power)).collect()
        };
        let inverse_length = field.centered(field.inverse(length as u64));
        Some(Self { roots: table(root), inverse_roots: table(field.inverse(root)), inverse_length })
    }

    pub fn length(&self) -> usize {
        2 * self.roots.len()
    }

    /// From settled values to their spectrum, in bit-reversed order. A level adds one residue to
    /// each value, so the 25 levels that a prime can have need no reduction.
    pub fn forward<S: Simd>(&self, ring: Residues<S>, values: &mut [Lanes<S>]) {
        outlined!(ring.simd(), {
            for level in (0..values.len().ilog2()).rev() {
                for (block, &root) in values.chunks_exact_mut(2 << level).zip(&self.roots) {
                    let (low, high) = block.split_at_mut(1 << level);
                    for (a, b) in low.iter_mut().zip(high) {
                        let turned = ring.mul(*b, ring.constant(root));
                        (*a, *b) = (*a + turned, *a - turned);
                    }
                }
            }
        });
    }

    /// The spectrum of one sequence that all lanes share, with the division by the length in it.
    pub fn filter<S: Simd>(&self, ring: Residues<S>, sequence: &[f64], spare: &mut [Lanes<S>]) -> Vec<f64> {
        outlined!(ring.simd(), {
            spare.fill(ring.constant(0.0));
            for (value, &term) in spare.iter_mut().zip(sequence) {
                *value = ring.mul(ring.constant(term), ring.constant(self.inverse_length));
            }
            self.forward(ring, spare);
            ring.settle_all(spare);
        });
        spare.iter().map(|value| value.values[0]).collect()
    }

    /// From a spectrum to the settled convolution of its sequence with the filter's.
    pub fn convolve<S: Simd>(&self, ring: Residues<S>, values: &mut [Lanes<S>], filter: &[f64]) {
        outlined!(ring.simd(), {
            for (value, &factor) in values.iter_mut().zip(filter) {
                *value = ring.mul(*value, ring.constant(factor));
            }
            // The butterflies of `forward`, undone in the reverse order.
            for level in 0..values.len().ilog2() {
                for (block, &root) in values.chunks_exact_mut(2 << level).zip(&self.inverse_roots) {
                    let (low, high) = block.split_at_mut(1 << level);
                    for (a, b) in low.iter_mut().zip(high) {
                        (*a, *b) = (ring.settle(*a + *b), ring.mul(*a - *b, ring.constant(root)));
                    }
                }
            }
        });
    }
}
