//! The one multiple of a polynomial that stands for them all.

use dashu_base::{Gcd, UnsignedAbs};
use dashu_int::UBig;
use dashu_ratio::RBig;

use crate::number::{Number, least_common_multiple};
use crate::poly::Polynomial;

impl Polynomial {
    /// The multiple whose coefficients have coprime integer parts, with a positive integer
    /// leading wherever the leading coefficient has an inverse.
    pub(crate) fn primitive(&self) -> Self {
        let Some((_, lead)) = self.sparse_terms().first() else { return Self::default() };
        match lead.as_rational() {
            Some(lead) if *lead > RBig::ZERO => self.with_coprime_parts(),
            Some(_) => -self.with_coprime_parts(),
            None => self.monic().with_coprime_parts(),
        }
    }

    fn with_coprime_parts(&self) -> Self {
        let (mut divisor, mut multiple) = (UBig::ZERO, UBig::ONE);
        for (_, number) in self.sparse_terms() {
            for (_, part) in number.parts().iter() {
                if !divisor.is_one() {
                    divisor = divisor.gcd(part.numerator().unsigned_abs());
                }
                multiple = least_common_multiple(multiple, part.denominator());
            }
        }
        let scale = Number::rational(RBig::from_parts(multiple.into(), divisor));
        self.map_coefficients(|number| number * &scale)
    }

    /// The multiple that leads with 1, wherever the leading coefficient has an inverse.
    pub(crate) fn monic(&self) -> Self {
        let scale = self.sparse_terms().first().and_then(|term| term.1.inverse()).unwrap_or(Number::ONE);
        self.map_coefficients(|number| number * &scale)
    }
}
