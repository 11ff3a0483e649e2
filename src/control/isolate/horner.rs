//! Values of an exact polynomial with a proved error bound, at whatever precision that takes.

use crate::error::{Error, Result};
use crate::number::{ComplexBall, ComplexFloat, Number, Wide, WideComplex};

const FIRST_BITS: usize = 192;
const MOST_BITS: usize = 1 << 18;

/// p(z) lies within `error` of `value`, apart from the rounding of `value` itself.
#[derive(Clone, Copy, Debug)]
pub(super) struct Value {
    pub value: WideComplex,
    pub error: Wide,
    /// The precision that it took, where the next evaluation nearby starts.
    pub bits: usize,
}

impl Value {
    pub const UNKNOWN: Self = Self { value: WideComplex::ZERO, error: Wide::ZERO, bits: FIRST_BITS };
}

pub(super) struct Horner<'a> {
    exact: &'a [Number],
    /// Each coefficient rounded to 53 bits.
    pub rounded: Vec<WideComplex>,
    /// Each coefficient to `bits` bits.
    enclosures: Vec<ComplexBall>,
    bits: usize,
}

impl<'a> Horner<'a> {
    /// From the coefficients, lowest power first.
    pub fn new(exact: &'a [Number]) -> Result<Self> {
        let enclosures: Vec<_> = exact.iter().map(|number| number.to_ball(FIRST_BITS)).collect();
        let rounded: Vec<_> = enclosures.iter().map(|enclosure| enclosure.centre.rounded()).collect();
        if !enclosures.iter().all(|enclosure| enclosure.is_accurate(60)) {
            return Err(Error::limit(
                "the irrational parts of a coefficient cancel past the limit of 10,000 digits; write them as decimals",
            ));
        }
        Ok(Self { exact, rounded, enclosures, bits: FIRST_BITS })
    }

    /// p(z) to 55 bits, or else within `negligible`, starting at a precision of `bits`.
    pub fn evaluate(&mut self, z: &ComplexFloat, mut bits: usize, negligible: Wide) -> Value {
        loop {
            if bits > self.bits {
                self.bits = 2 * bits;
                self.enclosures = self.exact.iter().map(|number| number.to_ball(self.bits)).collect();
            }
            let result = self.at_precision(z, bits);
            if result.error <= negligible.max(result.value.abs().shifted(-55)) || bits >= MOST_BITS {
                return result;
            }
            bits += bits / 2;
        }
    }

    /// Horner's rule in fixed point. The unit of step k is 2^−bits·max|aⱼzʲ| / |z|ᵏ, and the step
    /// moves each part by under two units.
    fn at_precision(&self, z: &ComplexFloat, bits: usize) -> Value {
        let modulus = z.abs();
        let slope = modulus.log2();
        let sizes = self.rounded.iter().enumerate().map(|(k, a)| a.exponent() as f64 + k as f64 * slope);
        let lowest = sizes.fold(f64::MIN, f64::max) - bits as f64;
        let (mut sum, mut error) = (ComplexFloat::default(), Wide::ZERO);
        for (k, coefficient) in self.enclosures.iter().enumerate().rev() {
            let unit = (lowest - k as f64 * slope) as i64;
            // Invariant: the sum is within `error` of Σ aⱼzʲ⁻ᵏ over j ≥ k.
            sum = sum.times(z).add_at(&coefficient.centre, unit);
            error = error * modulus + Wide::new(3.0, unit) + coefficient.radius;
        }
        Value { value: sum.rounded(), error, bits }
    }
}
