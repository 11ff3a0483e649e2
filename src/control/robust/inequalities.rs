//! Strict polynomial inequalities, shortened without changing where they all hold.

use super::factors::{factors, leads_negative};
use crate::error::Result;
use crate::number::Wide;
use crate::poly::{Monomial, Polynomial};

/// The positive multiple with coprime integer coefficients.
fn normalised(polynomial: &Polynomial) -> Polynomial {
    if leads_negative(polynomial) { -polynomial.primitive() } else { polynomial.primitive() }
}

/// Polynomials that are all positive just where these are, the shortest first. Where that is plainly
/// nowhere, they are just −1.
pub(super) fn simplified(conditions: Vec<Polynomial>) -> Result<Vec<Polynomial>> {
    let mut conditions: Vec<_> = conditions.iter().map(normalised).collect();
    // Each step changes one condition and assumes the others, so the conjunction stays as it is.
    let mut is_changed = true;
    while std::mem::take(&mut is_changed) {
        conditions.sort_by_cached_key(|p| (p.terms().len(), total_degree(p), p.occurring().join(" ")));
        for at in (0..conditions.len()).rev() {
            let condition = conditions.remove(at);
            let known = Known::new(&conditions);
            let shorter = known.shortened(&condition)?;
            if shorter.is_zero() || known.is_positive(&-&shorter) {
                return Ok(vec![Polynomial::from(-1)]);
            }
            let is_implied = known.implies(&shorter);
            is_changed |= is_implied || shorter != condition;
            if !is_implied {
                conditions.insert(at, shorter);
            }
        }
    }
    Ok(conditions)
}

fn total_degree(polynomial: &Polynomial) -> u32 {
    polynomial.terms().map(|term| term.0.iter().sum()).max().unwrap_or(0)
}

/// What some conditions say plainly.
struct Known<'a> {
    conditions: &'a [Polynomial],
    /// The variables that are not zero, each with whether it is negative, if that is known.
    nonzero: Vec<(&'a str, Option<bool>)>,
}

impl<'a> Known<'a> {
    fn new(conditions: &'a [Polynomial]) -> Self {
        let mut nonzero = Vec::new();
        for condition in conditions {
            let is_lone = condition.terms().len() == 1 && total_degree(condition) == 1;
            for (at, _) in condition.common_monomial().factors() {
                nonzero
                    .push((condition.variables()[at].as_str(), is_lone.then(|| leads_negative(condition))));
            }
        }
        nonzero.sort_by_key(|variable| variable.1.is_none());
        Self { conditions, nonzero }
    }

    /// A condition without the factors that are known to be positive, and with −1 for each negative one.
    fn shortened(&self, condition: &Polynomial) -> Result<Polynomial> {
        if condition.is_zero() {
            return Ok(condition.clone());
        }
        let mut rest = condition.clone();
        for known in self.conditions.iter().filter(|known| known.as_constant().is_none()) {
            while let Some(quotient) = quotient(&rest, known) {
                rest = quotient;
            }
        }
        for (factor, count) in factors(&rest)? {
            let divides_another = || self.conditions.iter().any(|known| quotient(known, &factor).is_some());
            let spare = match count {
                _ if self.is_positive(&factor) => count,
                2.. if count % 2 == 1 || divides_another() => count / 2 * 2,
                _ => count.saturating_sub(2),
            };
            if spare > 0 {
                rest = rest.quotient(&factor.pow(spare as u32))?;
            }
        }
        Ok(normalised(&rest))
    }

    /// Whether a polynomial is plainly positive, or plainly no less than a multiple of a condition.
    fn implies(&self, polynomial: &Polynomial) -> bool {
        let exceeds = |known: &Polynomial| {
            let table = polynomial.table().union(known.table());
            let (own, known) = (polynomial.over(&table), known.over(&table));
            let ratios = known.sparse_terms().iter().take(4).filter_map(|(monomial, number)| {
                let same = own.sparse_terms().iter().find(|term| term.0 == *monomial)?;
                Some(&same.1 * number.inverse()?).filter(|ratio| ratio.to_wide().0 > Wide::ZERO)
            });
            ratios.into_iter().any(|ratio| self.signs(&(&*own - &*known * ratio)).all(|sign| sign.is_some()))
        };
        self.is_positive(polynomial) || self.conditions.iter().any(exceeds)
    }

    fn is_positive(&self, polynomial: &Polynomial) -> bool {
        self.signs(polynomial).try_fold(false, |any, strict| Some(any | strict?)) == Some(true)
    }

    /// For each term that is plainly not negative, whether it is positive.
    fn signs(&self, polynomial: &Polynomial) -> impl Iterator<Item = Option<bool>> {
        let sign = move |monomial: &Monomial, mut is_negative: bool| {
            let mut is_strict = true;
            for (at, power) in monomial.factors() {
                let known = self.nonzero.iter().find(|variable| variable.0 == polynomial.variables()[at]);
                is_strict &= known.is_some();
                if power % 2 == 1 {
                    is_negative ^= known?.1?;
                }
            }
            (!is_negative).then_some(is_strict)
        };
        polynomial.sparse_terms().iter().map(move |term| sign(&term.0, term.1.to_wide().0 < Wide::ZERO))
    }
}

/// The exact quotient, where there is one and the divisor is no longer than the dividend.
fn quotient(dividend: &Polynomial, divisor: &Polynomial) -> Option<Polynomial> {
    let fits = divisor.terms().len() <= dividend.terms().len()
        && divisor.occurring().iter().all(|name| divisor.degree(name) <= dividend.degree(name));
    fits.then(|| dividend.divide_exactly(divisor))?
}
