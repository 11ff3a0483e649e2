//! Exact numbers taken apart and put together, for a caller with arithmetic of its own.

use dashu_int::IBig;
use dashu_ratio::RBig;

use super::exact::Number;
use super::irrational::Unit;
use crate::error::{Error, Result};

/// The longest power that is computed.
const MOST_BITS: f64 = 1e7;

impl Number {
    fn as_integer(&self) -> Option<&IBig> {
        self.as_rational().filter(|value| value.is_int()).map(RBig::numerator)
    }

    /// The value, where it is an integer that fits.
    pub fn to_i128(&self) -> Option<i128> {
        self.as_integer()?.try_into().ok()
    }

    /// An integer of any length in two's complement, lowest byte first; `None` for any other number.
    /// Zero may have no bytes.
    pub fn to_le_bytes(&self) -> Option<Vec<u8>> {
        Some(self.as_integer()?.to_le_bytes().into())
    }

    /// The integer that [`Self::to_le_bytes`] gives these bytes for.
    pub fn from_le_bytes(bytes: &[u8]) -> Self {
        Self::rational(IBig::from_le_bytes(bytes))
    }

    /// The numerator and the positive denominator in lowest terms, where the number is rational.
    ///
    /// ```
    /// let (numerator, denominator) = "-0.75".parse::<polydet::Number>()?.to_ratio().unwrap();
    /// assert_eq!((numerator.to_i128(), denominator.to_i128()), (Some(-3), Some(4)));
    /// # Ok::<(), polydet::Error>(())
    /// ```
    pub fn to_ratio(&self) -> Option<(Self, Self)> {
        let value = self.as_rational()?;
        Some((Self::rational(value.numerator().clone()), Self::rational(value.denominator().clone())))
    }

    /// Any number as a sum of terms q · √d · πᵏ, each as (q, d, k). The ratio q is not zero, and the
    /// integer d is negative where the term is imaginary. Zero has no terms.
    ///
    /// ```
    /// use polydet::Number;
    /// let number: Number = "1/2 + sqrt(-12)*pi".parse()?;
    /// assert_eq!(number.summands(), [("1/2".parse()?, 1.into(), 0), (2.into(), (-3).into(), 1)]);
    /// # Ok::<(), polydet::Error>(())
    /// ```
    pub fn summands(&self) -> Vec<(Self, Self, i64)> {
        let term = |(unit, factor): &(Unit, RBig)| {
            (Self::rational(factor.clone()), Self::rational(unit.roots.iter().product::<IBig>()), unit.pi)
        };
        self.parts().iter().map(term).collect()
    }

    /// The quotient. It is `None` for a divisor of zero, and for one such as 1 + π, which leaves no
    /// sum of [`summands`](Self::summands).
    pub fn checked_div(&self, divisor: &Self) -> Option<Self> {
        Some(self * divisor.inverse()?)
    }

    /// This number raised to a power.
    ///
    /// # Errors
    /// A limit error where the result would have millions of digits.
    pub fn checked_pow(&self, power: u32) -> Result<Self> {
        self.check_power(power, "this power")?;
        Ok(self.pow(power))
    }

    pub(crate) fn check_power(&self, power: u32, what: impl std::fmt::Display) -> Result<()> {
        let bits = self.power_bits(power);
        if bits <= MOST_BITS {
            return Ok(());
        }
        Err(Error::limit(format!(
            "{what} makes a number of {bits:.1e} bits, over the limit of {MOST_BITS:e}; leave it symbolic"
        )))
    }
}
