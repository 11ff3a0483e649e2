//! Greatest common divisors and square-free factors, exactly.
//!
//! π is transcendental, so it is treated as one more variable. The coefficients then lie in a
//! field, the rationals with some square roots.
//!
//! Primes and points only guide the search: every gcd is proved by a bound on its degree and by division.

mod image;
mod meter;
mod modular;
mod normal;
mod recursion;
mod sparse;
#[cfg(test)]
mod tests;

use dashu_ratio::RBig;

use self::meter::Meter;
use self::recursion::{divide, gcd};
use super::{Monomial, Polynomial, Variables};
use crate::error::Result;
use crate::number::{Number, Unit};

/// The name of π as a variable. No text can spell it.
const PI: &str = "(pi)";

impl Polynomial {
    /// The variables that really occur.
    pub(crate) fn occurring(&self) -> Vec<&str> {
        self.variables().iter().map(String::as_str).filter(|name| self.degree(name) > 0).collect()
    }

    /// The greatest common divisor, up to a constant.
    pub(crate) fn gcd(&self, other: &Self) -> Result<Self> {
        let names = self.table().union(other.table());
        let table = names.union(&Variables::new([PI]));
        Ok(gcd(&self.pi_as_variable(&table).0, &other.pi_as_variable(&table).0, &Meter::default())?
            .pi_as_number(0, &names))
    }

    /// The greatest factor that is free of these variables, up to a constant.
    pub(crate) fn content(&self, variables: &[&str]) -> Result<Self> {
        variables.iter().try_fold(self.clone(), |rest, name| {
            rest.collect_in(name).values().try_fold(Self::default(), |common, next| common.gcd(next))
        })
    }

    /// The quotient by a divisor that [`Self::gcd`] gave, or a product of such.
    pub(crate) fn quotient(&self, divisor: &Self) -> Result<Self> {
        let names = self.table().union(divisor.table());
        let table = names.union(&Variables::new([PI]));
        let ((top, up), (bottom, down)) = (self.pi_as_variable(&table), divisor.pi_as_variable(&table));
        Ok(divide(&top, &bottom, &Meter::default())?.pi_as_number(up - down, &names))
    }

    /// Coprime factors without repeated roots, each with its multiplicity (Musser's algorithm).
    /// Their product is this polynomial in one variable, up to a constant.
    pub(crate) fn square_free_factors(&self, variable: &str) -> Result<Vec<(Self, usize)>> {
        let whole = self.primitive();
        let mut repeated = whole.gcd(&whole.derivative(variable))?;
        let mut distinct = whole.quotient(&repeated)?;
        let (mut factors, mut multiplicity) = (Vec::new(), 1);
        // Invariant: `distinct` has each factor of at least this multiplicity once, and `repeated` has
        // it as often as it exceeds that.
        while distinct.degree(variable) > 0 {
            let again = distinct.gcd(&repeated)?;
            factors.push((distinct.quotient(&again)?, multiplicity));
            (repeated, distinct, multiplicity) = (repeated.quotient(&again)?, again, multiplicity + 1);
        }
        factors.retain(|factor| factor.0.degree(variable) > 0);
        Ok(factors)
    }

    pub(crate) fn derivative(&self, variable: &str) -> Self {
        let Some(index) = self.table().index_of(variable) else { return Self::default() };
        let once = Monomial::new([(index, 1)]);
        let terms = self.sparse_terms().iter().filter_map(|(monomial, number)| {
            Some((monomial.checked_div(&once)?, number * Number::from(i64::from(monomial.power(index)))))
        });
        Self::from_terms(self.table().clone(), terms.collect())
    }

    /// (q, k) with self = π^k·q, where q has the variable [`PI`] in place of π.
    fn pi_as_variable(&self, table: &Variables) -> (Self, i64) {
        let (pi, polynomial) = (table.index_of(PI).expect("the table names π"), self.over(table));
        if polynomial.sparse_terms().iter().all(|term| term.1.is_complex_rational()) {
            return (polynomial.into_owned(), 0);
        }
        let mut parts = Vec::new();
        for (monomial, number) in polynomial.sparse_terms() {
            parts.extend(number.parts().iter().map(|part| (monomial, part.clone())));
        }
        let lowest = parts.iter().map(|(_, (unit, _))| unit.pi).min().unwrap_or(0);
        let terms = parts.into_iter().map(|(monomial, (unit, factor))| {
            let mut factors: Vec<_> = monomial.factors().chain([(pi, (unit.pi - lowest) as u32)]).collect();
            factors.sort_unstable();
            (Monomial::new(factors), Number::from_parts([(Unit { pi: 0, ..unit }, factor)]))
        });
        (Self::from_terms(table.clone(), terms.collect()), lowest)
    }

    /// π^shift · self over the table `names`, with the variable [`PI`] a number again.
    fn pi_as_number(&self, shift: i64, names: &Variables) -> Self {
        if shift == 0 && self.degree(PI) == 0 {
            return self.clone().into_over(names);
        }
        let raised = |pi| Number::from_parts([(Unit { pi, roots: Vec::new() }, RBig::ONE)]);
        let parts =
            self.collect_in(PI).into_iter().map(|(power, part)| part * raised(i64::from(power) + shift));
        parts.sum::<Self>().into_over(names)
    }
}
