//! Chinese remaindering by Garner's mixed radix: x = d₀ + d₁p₀ + d₂p₀p₁ + …, with |dₖ| ≤ pₖ/2.

use dashu_base::Sign;
use dashu_int::{IBig, UBig, Word};
use smallvec::SmallVec;

use crate::det::work::Work;
use crate::error::Result;
use crate::number::{Field, LANES, Lanes, Residues, Ring, Simd, WithSimd, dispatch, for_tiles};

/// The product of this many primes fits in an `i128`.
const PRIMES_IN_128_BITS: usize = 5;

/// The digits of a list of integers, prime by prime.
pub struct MixedRadix {
    count: usize,
    pub fields: Vec<Field>,
    /// `count` digits for each prime, then `LANES` spare values.
    digits: Vec<f64>,
}

impl MixedRadix {
    pub fn new(count: usize) -> Self {
        Self { count, fields: Vec::new(), digits: Vec::new() }
    }

    /// log₂ of the product of the primes.
    pub fn bits(&self) -> f64 {
        self.fields.iter().map(|field| (field.prime as f64).log2()).sum()
    }

    pub fn digits(&self, prime: usize) -> &[f64] {
        &self.digits[prime * self.count..][..self.count]
    }

    /// Takes in the residues modulo more primes, laid out as the digits are.
    pub fn extend(&mut self, fields: &[Field], residues: Vec<f64>, work: &Work) -> Result<()> {
        if self.fields.is_empty() {
            self.digits = residues;
        } else {
            self.digits.truncate(self.fields.len() * self.count);
            self.digits.extend(residues);
        }
        for &field in fields {
            dispatch(work.portable, NextDigit { radix: self, field });
            self.fields.push(field);
            work.advance(0)?;
        }
        Ok(())
    }

    /// The integer at an index.
    pub fn integer(&self, index: usize) -> IBig {
        let digit = |k: usize| self.digits[k * self.count + index] as i64;
        let prime = |k: usize| self.fields[k].prime as i64;
        let Some(top) = (0..self.fields.len()).rfind(|&k| digit(k) != 0) else { return IBig::ZERO };
        if top < PRIMES_IN_128_BITS {
            return (0..=top)
                .rev()
                .fold(0, |high, k| high * i128::from(prime(k)) + i128::from(digit(k)))
                .into();
        }
        // The top digit outweighs the rest. So with its sign taken out, Horner's rule stays positive.
        let (sign, mut words) = (digit(top).signum(), SmallVec::<[Word; 32]>::new());
        for k in (0..top + 1).step_by(2).rev() {
            let (radix, pair) = match k < top {
                true => (prime(k) * prime(k + 1), digit(k) + prime(k) * digit(k + 1)),
                false => (1, digit(k)),
            };
            let mut carry = i128::from(sign * pair);
            for word in &mut words {
                carry += (u128::from(*word) * u128::from(radix as u64)) as i128;
                (*word, carry) = (carry as Word, carry >> Word::BITS);
            }
            while carry > 0 {
                words.push(carry as Word);
                carry >>= Word::BITS;
            }
        }
        IBig::from_parts(if sign < 0 { Sign::Negative } else { Sign::Positive }, UBig::from_words(&words))
    }
}

/// dₖ = (residue − Σⱼ dⱼ·p₀⋯pⱼ₋₁)/(p₀⋯pₖ₋₁) modulo pₖ, in place of the residue.
struct NextDigit<'a> {
    radix: &'a mut MixedRadix,
    field: Field,
}

impl WithSimd for NextDigit<'_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        let (field, MixedRadix { count, fields, digits }) = (self.field, self.radix);
        if fields.is_empty() {
            return;
        }
        let ring = Residues::new(simd, |_| field);
        let mut product = 1;
        let mut place_value = |earlier: &Field| {
            let next = field.mul(product, earlier.prime);
            field.centered(std::mem::replace(&mut product, next))
        };
        let place_values: Vec<f64> = fields.iter().map(&mut place_value).collect();
        let inverse = ring.constant(field.centered(field.inverse(product)));
        // Several vectors of integers at a time. Lanes past the last integer read the next prime's
        // residues, and are not stored.
        let own = fields.len() * *count;
        for_tiles!(vector in 0..count.div_ceil(LANES), H in [8, 1] => {
            let (at, mut rest) = (vector * LANES, [inverse; H]);
            for (h, rest) in rest.iter_mut().enumerate() {
                *rest = Lanes::load(simd, &digits[own + at + h * LANES..]);
            }
            let mut earlier = at;
            for chain in place_values.chunks(Residues::<S>::CHAIN) {
                for &place_value in chain {
                    for (rest, digits) in rest.iter_mut().zip(digits[earlier..][..H * LANES].as_chunks().0) {
                        *rest = rest.minus(Lanes::new(simd, *digits), ring.constant(place_value));
                    }
                    earlier += *count;
                }
                ring.settle_all(&mut rest);
            }
            for (at, rest) in (at..).step_by(LANES).zip(rest) {
                let digit = ring.mul(rest, inverse);
                match *count - at {
                    LANES.. => digit.store(&mut digits[own + at..]),
                    fewer => digits[own + at..][..fewer].copy_from_slice(&digit.values[..fewer]),
                }
            }
        });
    }
}
