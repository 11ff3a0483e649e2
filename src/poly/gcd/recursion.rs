//! The gcd of polynomials that share a table and hold no π, by way of gcds in fewer variables.

use std::cmp::Reverse;

use super::image::Lowered;
use super::meter::Meter;
use super::modular::scaled_gcd;
use crate::error::{Error, Result};
use crate::number::Number;
use crate::poly::Polynomial;

/// Euclid's algorithm is dense and quadratic.
const MOST_DEGREE: u32 = 20_000;

/// The quotient by a divisor. Besides the limit, it fails only where square roots are too tangled
/// for a coefficient to be inverted.
pub(super) fn divide(dividend: &Polynomial, divisor: &Polynomial, meter: &Meter) -> Result<Polynomial> {
    meter.divide(dividend, divisor)?.ok_or_else(|| {
        Error::limit("dividing by a sum of so many square roots is past the limit; write some as decimals")
    })
}

pub(super) fn gcd(a: &Polynomial, b: &Polynomial, meter: &Meter) -> Result<Polynomial> {
    if a.is_zero() || b.is_zero() {
        return Ok((a + b).primitive());
    }
    let (left, right) = (a.common_monomial(), b.common_monomial());
    let monomial = Polynomial::from_terms(a.table().clone(), vec![(left.gcd(&right), Number::ONE)]);
    if a.sparse_terms().len() == 1 || b.sparse_terms().len() == 1 {
        return Ok(monomial);
    }
    let (a, b) = (a.without_monomial(&left).primitive(), b.without_monomial(&right).primitive());
    Ok(monomial * gcd_without_monomials(&a, &b, meter)?)
}

fn degrees(polynomial: &Polynomial) -> Vec<u32> {
    let mut degrees = vec![0; polynomial.variables().len()];
    for (variable, power) in polynomial.sparse_terms().iter().flat_map(|term| term.0.factors()) {
        degrees[variable] = degrees[variable].max(power);
    }
    degrees
}

/// A proved bound on the gcd's degree in each variable, from one image in it.
fn degree_bounds(a: &Polynomial, b: &Polynomial, own: &[Vec<u32>; 2], meter: &Meter) -> Result<Vec<u32>> {
    let mut bounds: Vec<u32> = own[0].iter().zip(&own[1]).map(|(a, b)| *a.min(b)).collect();
    let mut open: Vec<usize> = (0..bounds.len()).filter(|&variable| bounds[variable] > 0).collect();
    for &variable in &open {
        let (high, name) = (own[0][variable].max(own[1][variable]), &a.variables()[variable]);
        if high > MOST_DEGREE {
            return Err(Error::limit(format!(
                "a common factor is sought at degree {high} in {name}, over the limit of {MOST_DEGREE}; substitute a new variable for the high power"
            )));
        }
    }
    let lowered = Lowered::new(&[a, b])?;
    let mut reductions = lowered.reductions(meter);
    while !open.is_empty()
        && let Some(reduction) = reductions.next().transpose()?
    {
        for variable in std::mem::take(&mut open) {
            match reduction.degree(bounds.len(), variable)? {
                Some(degree) => bounds[variable] = degree,
                None => open.push(variable),
            }
        }
    }
    Ok(bounds)
}

/// The gcd of primitive polynomials that no variable divides.
fn gcd_without_monomials(a: &Polynomial, b: &Polynomial, meter: &Meter) -> Result<Polynomial> {
    let own = [a, b].map(degrees);
    let (names, bounds) = (a.variables(), degree_bounds(a, b, &own, meter)?);
    // Nearly always the two are coprime, or one divides the other.
    if bounds.iter().all(|&bound| bound == 0) {
        return Ok(Polynomial::from(1).into_over(a.table()));
    }
    for (divisor, dividend, degrees) in [(a, b, &own[0]), (b, a, &own[1])] {
        if *degrees == bounds && meter.divide(dividend, divisor)?.is_some() {
            return Ok(divisor.clone());
        }
    }
    // A gcd that lacks a variable divides every coefficient in it.
    let coefficients = |p: &Polynomial, variable: usize| p.collect_in(&names[variable]).into_values();
    let content = |variable| gcd_of_all(coefficients(a, variable).chain(coefficients(b, variable)), meter);
    if let Some(absent) = (0..names.len()).find(|&at| bounds[at] == 0 && own[0][at].max(own[1][at]) > 0) {
        return content(absent);
    }
    // A short leading coefficient keeps the scaled gcd near the gcd, and a high degree spreads its terms.
    let lead_length = |at: usize| {
        let length =
            |p: &Polynomial, top: u32| p.sparse_terms().iter().filter(|term| term.0.power(at) == top).count();
        length(a, own[0][at]).min(length(b, own[1][at]))
    };
    let shared = (0..names.len()).filter(|&at| bounds[at] > 0);
    let main =
        shared.clone().min_by_key(|&at| (lead_length(at), Reverse(bounds[at]))).expect("a bound is not zero");
    let [lead_a, lead_b] = [a, b].map(|p| coefficients(p, main).next_back().expect("it is not zero"));
    let lead = gcd(&lead_a, &lead_b, meter)?.primitive();
    let extra = degrees(&lead);
    let scaled_bound = |at: usize| (at, bounds[at].saturating_add(extra[at]).min(own[0][at]).min(own[1][at]));
    let others: Vec<_> = shared.filter(|&at| at != main).map(scaled_bound).collect();
    // A common divisor that has no content, and no lower a degree in `main` than the gcd, is the
    // gcd but for its content.
    let accept = |candidate: Polynomial| {
        let candidate =
            divide(&candidate, &gcd_of_all(coefficients(&candidate, main), meter)?, meter)?.primitive();
        let divides = meter.divide(b, &candidate)?.is_some() && meter.divide(a, &candidate)?.is_some();
        Ok(divides.then_some(candidate))
    };
    let primitive = scaled_gcd([a, b, &lead], main, &others, meter, accept)?;
    Ok(if lead.as_constant().is_some() { primitive } else { content(main)? * primitive })
}

/// The shortest go first, since the gcd is then soon 1.
fn gcd_of_all(polynomials: impl Iterator<Item = Polynomial>, meter: &Meter) -> Result<Polynomial> {
    let mut all: Vec<_> = polynomials.collect();
    all.sort_by_key(|polynomial| polynomial.sparse_terms().len());
    all.iter().try_fold(Polynomial::default(), |common, next| gcd(&common, next, meter))
}
