//! Polynomials in a parameter that vanish wherever stability can change.
//!
//! Roots move continuously, so they change sides only through 0, through ∞, or as a pair ±iω.
//! With p(s) = e(s²) + s·o(s²), a pair ±s is a common root of e and o. Their resultant is, up to
//! sign, the last Hurwitz determinant but one.

use super::Time;
use super::isolate::check_degree;
use super::remarks::Remarks;
use super::resultant::sylvester;
use super::roots::is_real;
use crate::det::Options;
use crate::error::Result;
use crate::number::Number;
use crate::poly::{PolyMatrix, Polynomial};

/// A real polynomial in the parameter with the same real roots as this one, and perhaps others.
pub(super) fn real_multiple(polynomial: &Polynomial) -> Polynomial {
    match is_real(polynomial) {
        true => polynomial.clone(),
        false => polynomial * polynomial.map_coefficients(Number::conjugate),
    }
}

/// The coefficients, lowest power first, of a real polynomial whose roots are in the left half-plane
/// just where those of this one are stable.
pub(super) fn half_plane_coefficients(
    polynomial: &Polynomial,
    variable: &str,
    time: Time,
) -> Vec<Polynomial> {
    // Conjugate roots lie on the same side, so p·p̄ is stable just where p is.
    let real = real_multiple(&polynomial.primitive());
    let mut coefficients = match time {
        Time::Continuous => real.collect_in(variable),
        Time::Discrete => bilinear(&real, variable).collect_in(variable),
    };
    (0..=real.degree(variable)).map(|power| coefficients.remove(&power).unwrap_or_default()).collect()
}

/// The leading minor of this order of the Hurwitz matrix, whose entry (i, j) is aₙ₋₁₊ᵢ₋₂ⱼ.
pub(super) fn hurwitz_determinant(
    coefficients: &[Polynomial],
    order: usize,
    options: &Options,
    remarks: &mut Remarks,
) -> Result<Polynomial> {
    let entry = |i: usize, j: usize| {
        let power = (coefficients.len() + i).checked_sub(2 * j + 2);
        power.and_then(|power| coefficients.get(power)).cloned().unwrap_or_default()
    };
    remarks.determinant(&PolyMatrix::from_fn(order, order, entry), options)
}

/// The conditions for a root at 0, at ∞ and at ±iω; in discrete time at 1, at −1 and at e^±iθ.
/// Where one is identically zero, no interval is stable.
pub(super) fn conditions(
    polynomial: &Polynomial,
    variable: &str,
    parameter: &str,
    time: Time,
    options: &Options,
    remarks: &mut Remarks,
) -> Result<Vec<Polynomial>> {
    let coefficients = half_plane_coefficients(polynomial, variable, time);
    let degree = coefficients.len() - 1;
    let ends = [0, degree].map(|power| coefficients[power].clone());
    if degree < 2 || ends.iter().any(Polynomial::is_zero) {
        return Ok(ends.into());
    }
    let [even, odd] = [0, 1].map(|parity| {
        let terms = (0..).zip(&coefficients).filter(|term| term.0 % 2 == parity);
        terms
            .map(|(power, coefficient)| Polynomial::variable(variable).pow(power / 2) * coefficient)
            .sum::<Polynomial>()
    });
    let share = |rows: &Polynomial, entries: &Polynomial| {
        u64::from(rows.degree(variable)) * u64::from(entries.degree(parameter))
    };
    check_degree(share(&even, &odd) + share(&odd, &even), "the Hurwitz determinant")?;
    let matrix = sylvester(&even.into(), &odd.into(), variable)?.try_into()?;
    Ok(ends.into_iter().chain([remarks.determinant(&matrix, options)?]).collect())
}

/// (1 − s)ⁿ·p((1 + s)/(1 − s)), which takes the unit disc to the left half-plane.
fn bilinear(polynomial: &Polynomial, variable: &str) -> Polynomial {
    let (s, coefficients) = (Polynomial::variable(variable), polynomial.collect_in(variable));
    let (mut sum, mut scale) = (Polynomial::default(), Polynomial::from(1));
    for power in (0..=polynomial.degree(variable)).rev() {
        sum = sum * (1 + &s) + &scale * coefficients.get(&power).cloned().unwrap_or_default();
        scale = scale * (1 - &s);
    }
    sum
}
