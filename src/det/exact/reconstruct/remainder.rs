//! Chinese remaindering by Garner's mixed radix: x = d₀ + d₁p₀ + d₂p₀p₁ + …, with |dₖ| ≤ pₖ/2.

use dashu_int::IBig;

use crate::det::work::Work;
use crate::error::Result;
use crate::number::{Field, LANES, Lanes, Residues, Ring, Simd, WithSimd, dispatch};

/// The product of this many primes fits in an `i128`.
const PRIMES_A_GROUP: usize = 5;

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

    /// A function from an index to its integer.
    pub fn integers(&self) -> impl Fn(usize) -> IBig + Sync {
        let product =
            |group: &[Field]| IBig::from(group.iter().map(|field| i128::from(field.prime)).product::<i128>());
        let radices: Vec<IBig> = self.fields.chunks(PRIMES_A_GROUP).map(product).collect();
        move |index| {
            // Horner's rule from the top, with each group of digits joined in 128 bits first.
            let mut integer = IBig::ZERO;
            for (group, fields) in self.fields.chunks(PRIMES_A_GROUP).enumerate().rev() {
                let digit = |k: usize| {
                    i128::from(self.digits[(group * PRIMES_A_GROUP + k) * self.count + index] as i64)
                };
                let value =
                    (0..fields.len()).rev().fold(0, |high, k| high * i128::from(fields[k].prime) + digit(k));
                integer = if integer.is_zero() { value.into() } else { integer * &radices[group] + value };
            }
            integer
        }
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
        // Four integers at a time. Lanes past the last read the next prime's residues, and are not stored.
        for at in (0..*count).step_by(LANES) {
            let own = fields.len() * *count + at;
            let (mut rest, mut earlier) = (Lanes::load(simd, &digits[own..]), at);
            for chain in place_values.chunks(Residues::<S>::CHAIN) {
                for &place_value in chain {
                    rest = rest.minus(Lanes::load(simd, &digits[earlier..]), ring.constant(place_value));
                    earlier += *count;
                }
                rest = ring.settle(rest);
            }
            let digit = ring.mul(rest, inverse);
            match *count - at {
                LANES.. => digit.store(&mut digits[own..]),
                fewer => digits[own..own + fewer].copy_from_slice(&digit.values[..fewer]),
            }
        }
    }
}
