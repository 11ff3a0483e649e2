//! The factors that greatest common divisors reveal, and the places where a model is undefined.

use crate::control::boundary::real_multiple;
use crate::control::isolate::check_degree;
use crate::control::{Characteristic, Sweep};
use crate::error::Result;
use crate::number::{Number, Wide};
use crate::poly::Polynomial;

use super::tolerances::stand_ins;

/// Longer polynomials are left whole: factors only help, and their gcds could take long.
const MOST_TERMS: usize = 400;

/// Primitive factors with their multiplicities, whose product is the polynomial up to a constant.
/// Factors come apart where they differ in their variables or their multiplicity.
pub(super) fn factors(polynomial: &Polynomial) -> Result<Vec<(Polynomial, usize)>> {
    let monomial = polynomial.common_monomial();
    let variable =
        |(at, power): (usize, u32)| (Polynomial::variable(&polynomial.variables()[at]), power as usize);
    let mut found: Vec<_> = monomial.factors().map(variable).collect();
    let mut pending = vec![polynomial.without_monomial(&monomial)];
    'pending: while let Some(part) = pending.pop() {
        let names = part.occurring();
        let Some(&lowest) = names.iter().min_by_key(|name| part.degree(name)) else { continue };
        if part.terms().len() > MOST_TERMS {
            found.push((part.primitive(), 1));
            continue;
        }
        for name in &names {
            let content = part.content(&[name])?;
            if content.as_constant().is_none() {
                pending.extend([part.quotient(&content)?, content]);
                continue 'pending;
            }
        }
        match part.degree(lowest) {
            1 => found.push((part.primitive(), 1)),
            _ => found
                .extend(part.square_free_factors(lowest)?.iter().map(|(p, count)| (p.primitive(), *count))),
        }
    }
    Ok(found)
}

/// Whether the first term of a real polynomial is negative.
pub(super) fn leads_negative(polynomial: &Polynomial) -> bool {
    polynomial.sparse_terms().first().is_some_and(|term| term.1.to_wide().0 < Wide::ZERO)
}

/// A real polynomial without its square factors. Where it is not negative, nor is the whole.
pub(super) fn odd_part(polynomial: &Polynomial) -> Result<Polynomial> {
    let odd = factors(polynomial)?.into_iter().filter(|factor| factor.1 % 2 == 1);
    let product = odd.fold(Polynomial::from(1), |product, factor| product * factor.0);
    Ok(if leads_negative(&product) == leads_negative(polynomial) { product } else { -product })
}

/// A characteristic polynomial, taken apart.
pub(super) struct Parts {
    pub variable: String,
    /// The distinct factors that have roots.
    pub modes: Vec<Polynomial>,
    /// Real polynomials in the parameters that vanish just where the model is undefined or singular.
    pub guards: Vec<Polynomial>,
}

impl Parts {
    /// Fails where the equation has other free variables than these, or a delay, which `question` cannot have.
    pub fn new(equation: &Characteristic, parameters: &[&str], question: &str) -> Result<Self> {
        equation.refuse_delay(question)?;
        let sweeps = stand_ins(parameters)?;
        let variable = equation.root_variable(&sweeps.iter().collect::<Vec<&Sweep>>())?;
        for name in parameters.iter().chain([&variable]) {
            check_degree(equation.polynomial.degree(name).into(), &format!("the determinant, in {name},"))?;
        }
        let factors = factors(&equation.polynomial)?.into_iter().map(|factor| factor.0);
        let (modes, scalars): (Vec<_>, Vec<_>) = factors.partition(|factor| factor.degree(variable) > 0);
        let mut guards = Vec::new();
        for factor in scalars.iter().chain(&equation.denominators) {
            for guard in guards_of(factor, parameters)? {
                if !guards.contains(&guard) {
                    guards.push(guard);
                }
            }
        }
        Ok(Self { variable: variable.into(), modes, guards })
    }
}

/// Real polynomials in the parameters, one of which is zero just where this one is identically zero.
fn guards_of(polynomial: &Polynomial, parameters: &[&str]) -> Result<Vec<Polynomial>> {
    let mut others = polynomial.occurring();
    others.retain(|name| !parameters.contains(name));
    let common = polynomial.content(&others)?;
    let mut coefficients = vec![polynomial.quotient(&common)?];
    for name in others {
        coefficients = coefficients.iter().flat_map(|part| part.collect_in(name).into_values()).collect();
    }
    let mut guards: Vec<_> = factors(&common)?.iter().map(|factor| real_multiple(&factor.0)).collect();
    if coefficients.iter().all(|coefficient| coefficient.as_constant().is_none()) {
        let squares = coefficients.iter().map(|part| part * part.map_coefficients(Number::conjugate));
        guards.push(squares.sum::<Polynomial>().primitive());
    }
    Ok(guards)
}
