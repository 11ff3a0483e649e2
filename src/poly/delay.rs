//! Delays, as variables of a polynomial that are named by their exponentials.
//!
//! A sum in an exponent becomes a product, so exp(−s·(T + 0.4)) is the variable `exp(-s*T)` times
//! the variable `exp(-0.4*s)`. Any ring operation is right on such variables as they stand. What
//! depends on their being independent, such as whether a term is zero, needs related.rs.

pub(crate) use super::exponent::{Exponent, total_exponent};
pub(crate) use super::related::{are_related, common_measure, on_common_bases};

use super::{Polynomial, RationalFunction, Variables};
use crate::error::{Error, Result};
use crate::number::Number;

/// The names that the variable of a delay's exponent may have.
const TRANSFORM_VARIABLES: [&str; 5] = ["s", "lambda", "λ", "z", "p"];

/// Whether this variable is an exponential.
pub(crate) fn is_delay(name: &str) -> bool {
    Exponent::of(name).is_some()
}

/// The variables that are no exponentials, and those that stand in an exponent.
pub(crate) fn symbols(names: &[String]) -> Variables {
    Variables::new(names.iter().flat_map(|name| match Exponent::of(name) {
        Some(exponent) => exponent.powers().iter().map(|factor| factor.0.clone()).collect(),
        None => vec![name.clone()],
    }))
}

/// The variable that every one of these delays is a delay in. `None` where there is no delay.
pub(crate) fn transform_variable(names: &[String]) -> Option<&'static str> {
    let exponents: Vec<_> = names.iter().filter_map(|name| Exponent::of(name)).collect();
    common_variable(&exponents).filter(|_| !exponents.is_empty())
}

fn common_variable(exponents: &[Exponent]) -> Option<&'static str> {
    TRANSFORM_VARIABLES.into_iter().find(|name| exponents.iter().all(|exponent| exponent.power(name) == 1))
}

/// exp(−`variable`·`time`), for a real time.
pub(crate) fn fixed_delay(variable: &str, time: &Number) -> Result<Polynomial> {
    Exponent::product(&Exponent::split(&-time, [(variable.into(), 1)]))
}

/// Refuses a delay among these variables, which `what` cannot take.
pub(crate) fn refuse(names: &[String], what: &str) -> Result<()> {
    match names.iter().find(|name| is_delay(name)) {
        Some(name) => Err(Error::input(format!("{what} does not cover delays, and the input holds {name}"))),
        None => Ok(()),
    }
}

/// exp(`argument`), where the argument is zero or the transform variable times a real sum of
/// products and quotients of numbers and parameters.
pub(crate) fn exponential(argument: &RationalFunction) -> Result<RationalFunction> {
    let bad =
        |cause: &str| Err(Error::input(format!("exp(…) must be a delay, such as exp(-s*T), but {cause}")));
    if argument.polynomials().flat_map(Polynomial::occurring).any(is_delay) {
        return bad("its exponent holds another exponential");
    }
    let mut below = Vec::new();
    for (factor, power) in &argument.denominator {
        let ([name], 1) = (&factor.occurring()[..], factor.sparse_terms().len()) else {
            return bad("its exponent has a sum in a denominator");
        };
        below.push((name.to_string(), -i64::from(*power)));
    }
    let (names, mut exponents) = (argument.numerator.variables(), Vec::new());
    for (monomial, number) in argument.numerator.sparse_terms() {
        if !number.is_real() {
            return bad("its exponent is not real");
        }
        let above = monomial.factors().map(|(index, power)| (names[index].clone(), i64::from(power)));
        exponents.extend(Exponent::split(number, above.chain(below.iter().cloned())));
    }
    if common_variable(&exponents).is_none() {
        return bad("its exponent is not s times a time");
    }
    Ok(Exponent::product(&exponents)?.into())
}

/// exp(−`variable`·`time`): what an input or output delay multiplies a transfer function by.
pub(crate) fn dead_time(variable: &str, time: &RationalFunction) -> Result<RationalFunction> {
    if time.as_constant().is_some_and(|time| time.to_complex().re < 0.0) {
        return Err(Error::input("a delay cannot be negative"));
    }
    let numerator = -time.numerator.checked_mul(&Polynomial::variable(variable))?;
    exponential(&RationalFunction { numerator, denominator: time.denominator.clone() })
}

impl Polynomial {
    /// Whether the variable occurs, be it only in an exponent.
    pub(crate) fn depends_on(&self, variable: &str) -> bool {
        self.degree(variable) > 0 || self.has_in_exponent(variable)
    }

    /// Whether the variable occurs in the exponent of a delay.
    pub(crate) fn has_in_exponent(&self, variable: &str) -> bool {
        self.variables().iter().any(|name| is_in_exponent(name, variable) && self.degree(name) > 0)
    }

    /// Whether a delay occurs.
    pub(crate) fn has_delay(&self) -> bool {
        self.variables().iter().any(|name| is_delay(name) && self.degree(name) > 0)
    }

    /// The polynomial with a variable fixed in each exponent, and only there. `None` where no
    /// exponent holds it.
    pub(crate) fn with_exponents_fixed(&self, variable: &str, value: &Number) -> Result<Option<Self>> {
        if !self.variables().iter().any(|name| is_in_exponent(name, variable)) {
            return Ok(None);
        }
        let image = |name: &String| match Exponent::of(name) {
            _ if self.degree(name) == 0 => Ok(Self::from(1)),
            Some(exponent) => Exponent::product(&exponent.fixed(variable, value)?),
            None => Ok(Self::variable(name)),
        };
        let images = self.variables().iter().map(image).collect::<Result<Vec<_>>>()?;
        Ok(Some(self.with_monomials(&images)?.merged()))
    }
}

/// Whether this is a delay that holds the variable.
pub(crate) fn is_in_exponent(name: &str, variable: &str) -> bool {
    Exponent::of(name).is_some_and(|exponent| exponent.power(variable) != 0)
}
