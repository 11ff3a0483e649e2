//! A polynomial with delays, as the sum Σ pⱼ(s)·exp(−τⱼ·s). Both pⱼ and τⱼ may hold parameters.

use std::cmp::Ordering;

use dashu_ratio::RBig;

use crate::error::{Error, Result};
use crate::number::{Number, Wide};
use crate::poly::Polynomial;
use crate::poly::delay::{Exponent, is_delay, total_exponent};
use crate::poly::{Monomial, Variables};

/// One term p(s)·exp(−τ·s).
#[derive(Clone, Debug)]
pub(in crate::control) struct Term {
    pub delay: Polynomial,
    pub factor: Polynomial,
}

/// The terms, whose delays are distinct and whose factors are not zero.
pub(in crate::control) fn terms(polynomial: &Polynomial, variable: &str) -> Result<Vec<Term>> {
    let polynomial = polynomial.clone().merged();
    let exponents: Vec<_> = polynomial.variables().iter().map(|name| Exponent::of(name)).collect();
    let mut groups = Vec::<(Vec<Exponent>, Vec<_>)>::new();
    for (monomial, number) in polynomial.sparse_terms() {
        let total = total_exponent(&exponents, monomial);
        let term = (
            Monomial::new(monomial.factors().filter(|factor| exponents[factor.0].is_none())),
            number.clone(),
        );
        match groups.iter_mut().find(|group| group.0 == total) {
            Some(group) => group.1.push(term),
            None => groups.push((total, vec![term])),
        }
    }
    let term = |(total, terms): (Vec<Exponent>, _)| {
        let delay = total.iter().map(|exponent| time(exponent, variable)).sum::<Result<_>>()?;
        Ok(Term { delay, factor: Polynomial::from_terms(polynomial.table().clone(), terms) })
    };
    groups.into_iter().map(term).collect()
}

/// The τ of exp(−τ·s).
fn time(exponent: &Exponent, variable: &str) -> Result<Polynomial> {
    if exponent.power(variable) != 1 || !exponent.number().is_real() {
        return Err(Error::input(format!(
            "{} is not a delay in {variable}, the variable of the roots",
            exponent.name()
        )));
    }
    let mut parameters = exponent.powers().iter().filter(|factor| factor.0 != variable);
    parameters.try_fold(Polynomial::from(-exponent.number()), |product, (name, power)| match u32::try_from(*power) {
        Ok(power) => Ok(product * Polynomial::variable(name).pow(power)),
        Err(_) => Err(Error::input(format!(
            "{} divides by {name}, which is not covered; add ⟨set={name}=VALUE⟩, or give the delay a name of its own",
            exponent.name()
        ))),
    })
}

/// The delay variables that occur.
pub(in crate::control) fn delay_names(polynomial: &Polynomial) -> Vec<&str> {
    polynomial.occurring().into_iter().filter(|name| is_delay(name)).collect()
}

/// The first Taylor coefficient at s = 0 that is not zero, and its order. There must be a term.
pub(in crate::control) fn at_origin(terms: &[Term], variable: &str) -> (usize, Polynomial) {
    let mut series = terms
        .iter()
        .map(|term| (term.factor.collect_in(variable), vec![Polynomial::from(1)]))
        .collect::<Vec<_>>();
    for order in 0.. {
        let mut sum = Polynomial::default();
        for (term, (factor, exponential)) in terms.iter().zip(&mut series) {
            sum = sum
                + factor
                    .range(..=order)
                    .map(|(power, x)| x * &exponential[(order - power) as usize])
                    .sum::<Polynomial>();
            exponential.push(next_in_series(&exponential[order as usize], &term.delay, order + 1));
        }
        if !sum.is_zero() {
            return (order as usize, sum);
        }
    }
    unreachable!("exponentials with distinct delays are independent over the polynomials")
}

/// (−τ)ᵏ/k!, from the term before it.
fn next_in_series(last: &Polynomial, delay: &Polynomial, order: u32) -> Polynomial {
    last * delay * Number::rational(RBig::NEG_ONE / RBig::from(order))
}

/// The polynomial with each exponential replaced by its series up to s^order.
pub(in crate::control) fn truncated(
    polynomial: &Polynomial,
    variable: &str,
    order: u32,
) -> Result<Polynomial> {
    let expand = |Term { delay, factor }| {
        let (step, mut series) = (delay * Polynomial::variable(variable), vec![Polynomial::from(1)]);
        (1..=order).for_each(|power| series.push(next_in_series(&series[power as usize - 1], &step, power)));
        factor * series.into_iter().sum::<Polynomial>()
    };
    Ok(terms(polynomial, variable)?.into_iter().map(expand).sum())
}

/// p(−s, 1/z₁, 1/z₂, …) times the least powers of the `delays` z that make it a polynomial.
pub(super) fn mirror(polynomial: &Polynomial, variable: &str, delays: &[&str]) -> Polynomial {
    let table: &Variables = polynomial.table();
    let tops: Vec<_> =
        table.iter().map(|name| delays.contains(&&**name).then(|| polynomial.degree(name))).collect();
    let index = table.index_of(variable).unwrap_or(usize::MAX);
    let reflect = |(monomial, number): &(Monomial, Number)| {
        let power = |(at, top): (usize, &Option<u32>)| {
            (at, top.map_or(monomial.power(at), |top| top - monomial.power(at)))
        };
        (
            Monomial::new(tops.iter().enumerate().map(power)),
            if monomial.power(index) % 2 == 1 { -number } else { number.clone() },
        )
    };
    Polynomial::from_terms(table.clone(), polynomial.sparse_terms().iter().map(reflect).collect())
}

/// Coprime factors with no repeated factor, each with its multiplicity. None is constant.
pub(super) fn distinct_factors(polynomial: &Polynomial) -> Result<Vec<(Polynomial, usize)>> {
    let polynomial = polynomial.without_monomial(&polynomial.common_monomial());
    let Some(&name) = polynomial.occurring().iter().min_by_key(|name| polynomial.degree(name)) else {
        return Ok(Vec::new());
    };
    let content = polynomial.content(&[name])?;
    let mut factors = polynomial.quotient(&content)?.square_free_factors(name)?;
    factors.extend(distinct_factors(&content)?);
    Ok(factors)
}

/// How a real number compares with zero.
pub(in crate::control) fn sign(number: &Number) -> Ordering {
    number.to_wide().0.partial_cmp(&Wide::ZERO).expect("an exact number is finite")
}

/// The refusal of an equation whose highest power of s is delayed wherever it stands.
pub(super) fn advanced(variable: &str) -> Error {
    Error::input(format!(
        "the equation is of advanced type, which is not covered: it holds an advance, or its highest power of {variable} is delayed more than a lower one; it has roots arbitrarily far to the right"
    ))
}
