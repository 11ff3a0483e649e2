//! Integers cut into pieces that the kernels can multiply, so that a residue is a short dot product.

use dashu_base::{BitTest, Sign};
use dashu_int::{IBig, Word};

use super::matrix::short_double;
use crate::number::{LIMB_BITS, Lanes, Residues, Ring, Vectors};

/// Limbs come singly or in groups of so many, which hold a double, so that the loop over them is foreseeable.
const GROUP: usize = 4;

/// A list of integers, each as Σ limb·2^(24k) from its lowest limb that is not zero.
pub struct Limbs {
    /// For each integer, its first k and its number of limbs. Empty where each is just its lowest limb.
    spans: Vec<(u32, u32)>,
    /// The limbs have their integer's sign.
    limbs: Vec<f32>,
    longest: usize,
}

impl Limbs {
    pub fn new(integers: &[IBig]) -> Self {
        let mut limbs = Vec::with_capacity(integers.len());
        limbs.extend(integers.iter().map_while(short_double).map(|short| short as f32));
        if limbs.len() == integers.len() {
            return Self { spans: Vec::new(), limbs, longest: 1 };
        }
        limbs.clear();
        let (mut spans, mut longest) = (Vec::with_capacity(integers.len()), 0);
        for integer in integers {
            let ((sign, words), word_bits) = (integer.as_sign_words(), Word::BITS as usize);
            let word = |index: usize| u128::from(words.get(index).copied().unwrap_or(0));
            let limb = |k: usize| {
                let (index, offset) = (k * LIMB_BITS / word_bits, k * LIMB_BITS % word_bits);
                ((word(index) | word(index + 1) << word_bits) >> offset) as i32 & ((1 << LIMB_BITS) - 1)
            };
            let first = integer.trailing_zeros().unwrap_or(0) / LIMB_BITS;
            let count = match integer.bit_len().div_ceil(LIMB_BITS).saturating_sub(first) {
                0 | 1 => 1,
                count => count.next_multiple_of(GROUP),
            };
            let sign = if sign == Sign::Negative { -1 } else { 1 };
            limbs.extend((first..first + count).map(|k| (sign * limb(k)) as f32));
            spans.push((first as u32, count as u32));
            longest = longest.max(first + count);
        }
        Self { spans, limbs, longest }
    }

    /// Gives `take` the index and the residue of each integer in turn, unsettled but with room for two products.
    #[inline(always)]
    pub fn reduce<S: Vectors>(&self, ring: Residues<S>, mut take: impl FnMut(usize, Lanes<S>)) {
        if self.spans.is_empty() {
            for (index, &limb) in self.limbs.iter().enumerate() {
                take(index, ring.constant(limb.into()));
            }
            return;
        }
        let powers = ring.limb_places(self.longest);
        let mut rest = &self.limbs[..];
        for (index, &(first, count)) in self.spans.iter().enumerate() {
            let (limbs, powers) = (&rest[..count as usize], &powers[first as usize..]);
            let mut sum = ring.constant(0.0);
            if let [limb] = limbs {
                sum = ring.constant((*limb).into()) * powers[0];
            }
            for (done, (limbs, powers)) in
                (0..).zip(limbs.as_chunks::<GROUP>().0.iter().zip(powers.as_chunks::<GROUP>().0))
            {
                if done % (Residues::<S>::CHAIN / GROUP) == Residues::<S>::CHAIN / GROUP - 1 {
                    sum = ring.settle(sum);
                }
                for k in 0..GROUP {
                    sum = sum.plus(ring.constant(limbs[k].into()), powers[k]);
                }
            }
            take(index, sum);
            rest = &rest[count as usize..];
        }
    }
}
