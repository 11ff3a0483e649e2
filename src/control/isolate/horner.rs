//! Values of an exact polynomial with a proved error bound, at whatever precision that takes.

use super::complex::{Long, Short};
use crate::error::{Error, Result};
use crate::number::{Number, Wide};

const FIRST_BITS: usize = 192;
const MOST_BITS: usize = 1 << 18;

/// p(z) lies within `error` of `value`, apart from the rounding of `value` itself.
#[derive(Clone, Copy, Debug)]
pub(super) struct Value {
    pub value: Short,
    pub error: Wide,
    /// The precision that it took, where the next evaluation nearby starts.
    pub bits: usize,
}

impl Value {
    pub const UNKNOWN: Self = Self { value: Short::ZERO, error: Wide::ZERO, bits: FIRST_BITS };
}

pub(super) struct Horner<'a> {
    exact: &'a [Number],
    /// Each coefficient rounded once to 53 bits.
    pub rounded: Vec<Short>,
    /// A centre and a radius for each coefficient, to `bits` bits.
    enclosures: Vec<(Long, Wide)>,
    bits: usize,
}

impl<'a> Horner<'a> {
    /// From the coefficients, lowest power first.
    pub fn new(exact: &'a [Number]) -> Result<Self> {
        let enclosures: Vec<_> = exact.iter().map(|number| enclose(number, FIRST_BITS)).collect();
        let rounded: Vec<_> = enclosures.iter().map(|enclosure| enclosure.0.to_short()).collect();
        if enclosures.iter().zip(&rounded).any(|(disc, value)| disc.1.shifted(60) > value.modulus()) {
            return Err(Error::limit(
                "the irrational parts of a coefficient cancel past the limit of 10,000 digits; write them as decimals",
            ));
        }
        Ok(Self { exact, rounded, enclosures, bits: FIRST_BITS })
    }

    /// p(z) to 55 bits, or else within `negligible`, starting at a precision of `bits`.
    pub fn evaluate(&mut self, z: &Long, mut bits: usize, negligible: Wide) -> Value {
        loop {
            if bits > self.bits {
                self.bits = 2 * bits;
                self.enclosures = self.exact.iter().map(|number| enclose(number, self.bits)).collect();
            }
            let result = self.at_precision(z, bits);
            if result.error <= negligible.max(result.value.modulus().shifted(-55)) || bits >= MOST_BITS {
                return result;
            }
            bits += bits / 2;
        }
    }

    /// Horner's rule in fixed point. The unit of step k is 2^−bits·max|aⱼzʲ| / |z|ᵏ, and the step
    /// moves each part by under two units.
    fn at_precision(&self, z: &Long, bits: usize) -> Value {
        let modulus = z.to_short().modulus();
        let slope = modulus.log2();
        let sizes = self.rounded.iter().enumerate().map(|(k, a)| a.exponent() as f64 + k as f64 * slope);
        let lowest = sizes.fold(f64::MIN, f64::max) - bits as f64;
        let (mut sum, mut error) = (Long::default(), Wide::ZERO);
        for (k, (coefficient, radius)) in self.enclosures.iter().enumerate().rev() {
            let unit = (lowest - k as f64 * slope) as i64;
            sum = sum.times(z).add_at(coefficient, unit);
            error = error * modulus + Wide::new(3.0, unit) + *radius;
        }
        Value { value: sum.to_short(), error, bits }
    }
}

fn enclose(number: &Number, bits: usize) -> (Long, Wide) {
    if number.is_zero() {
        return (Long::default(), Wide::ZERO);
    }
    let (re, im, radius) = number.enclose_relatively(bits);
    let unit = Wide::from_rational(&re).hypot(Wide::from_rational(&im)).parts().1 - bits as i64;
    (Long::from_rationals(&re, &im, unit), radius + Wide::new(3.0, unit))
}
