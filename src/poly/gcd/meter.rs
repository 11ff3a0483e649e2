//! The limit on the work of one gcd or division.

use std::cell::Cell;

use crate::error::{Error, Result};
use crate::number::Number;
use crate::poly::Polynomial;

/// A step is a product modulo a prime, so this is about half a minute.
const MOST_STEPS: f64 = 6e9;
/// The steps of updating one term of a remainder whose numbers are short.
const STEPS_PER_TERM: f64 = 50.0;

#[derive(Default)]
pub(super) struct Meter(Cell<f64>);

impl Meter {
    /// Refuses unless this many more steps are within the limit.
    pub fn expect(&self, steps: f64) -> Result<()> {
        let total = self.0.get() + steps;
        if total <= MOST_STEPS {
            return Ok(());
        }
        Err(Error::limit(format!(
            "cancelling a common factor takes at least {total:.2e} steps, over the limit of {MOST_STEPS:e}; \
             fix some variables at values, or write the numbers with fewer digits"
        )))
    }

    pub fn spend(&self, steps: f64) -> Result<()> {
        self.0.set(self.0.get() + steps);
        self.expect(0.0)
    }

    /// The exact quotient, if there is one and the divisor's leading coefficient has an inverse.
    pub fn divide(&self, dividend: &Polynomial, divisor: &Polynomial) -> Result<Option<Polynomial>> {
        let words = |number: &Number| number.power_bits(1) / 64.0;
        let terms = divisor.sparse_terms();
        let (count, length) = (terms.len() as f64, terms.iter().map(|term| words(&term.1)).sum::<f64>());
        let go_on = |next: &Number| self.spend(count * STEPS_PER_TERM + length * words(next) / 16.0).is_ok();
        let quotient = dividend.divide_while(divisor, go_on);
        self.expect(0.0).map(|()| quotient)
    }
}
