//! Integers cut into pieces that the kernels can multiply, so that a residue is a short dot product.

use dashu_base::{BitTest, Sign};
use dashu_int::{IBig, Word};

use crate::number::{Lanes, Residues, Ring, Vectors};

/// A limb is no longer than a residue.
const LIMB_BITS: usize = 24;

/// A list of integers, each as Σ limb·2^(24k) from its lowest limb that is not zero.
pub struct Limbs {
    /// For each integer, its first k and its number of limbs.
    spans: Vec<(u32, u32)>,
    /// The limbs have their integer's sign.
    limbs: Vec<f64>,
    longest: usize,
}

impl Limbs {
    pub fn new(integers: &[IBig]) -> Self {
        let (mut spans, mut limbs, mut longest) = (Vec::with_capacity(integers.len()), Vec::new(), 0);
        for integer in integers {
            let ((sign, words), word_bits) = (integer.as_sign_words(), Word::BITS as usize);
            let word = |index: usize| u128::from(words.get(index).copied().unwrap_or(0));
            let limb = |k: usize| {
                let (index, offset) = (k * LIMB_BITS / word_bits, k * LIMB_BITS % word_bits);
                ((word(index) | word(index + 1) << word_bits) >> offset) as i32 & ((1 << LIMB_BITS) - 1)
            };
            let first = integer.trailing_zeros().unwrap_or(0) / LIMB_BITS;
            let end = (integer.bit_len() + 1).div_ceil(LIMB_BITS).max(first + 1);
            let end = (first + 1..end).rev().find(|&k| limb(k) != 0).unwrap_or(first) + 1;
            let sign = if sign == Sign::Negative { -1 } else { 1 };
            limbs.extend((first..end).map(|k| f64::from(sign * limb(k))));
            spans.push((first as u32, (end - first) as u32));
            longest = longest.max(end);
        }
        Self { spans, limbs, longest }
    }

    /// Gives `take` the index and the settled residue of each integer in turn.
    #[inline(always)]
    pub fn reduce<S: Vectors>(&self, ring: Residues<S>, mut take: impl FnMut(usize, Lanes<S>)) {
        let (base, mut power) = (ring.settle(ring.constant(f64::from(1 << LIMB_BITS))), ring.constant(1.0));
        let mut powers = Vec::with_capacity(self.longest);
        for _ in 0..self.longest {
            powers.push(power);
            power = ring.mul(power, base);
        }
        let mut rest = &self.limbs[..];
        for (index, &(first, count)) in self.spans.iter().enumerate() {
            let (limbs, mut sum) = (&rest[..count as usize], ring.constant(0.0));
            for (done, (&limb, &power)) in (1..).zip(limbs.iter().zip(&powers[first as usize..])) {
                sum = sum.plus(ring.constant(limb), power);
                ring.settle_after(done, std::slice::from_mut(&mut sum));
            }
            take(index, ring.settle(sum));
            rest = &rest[count as usize..];
        }
    }
}
