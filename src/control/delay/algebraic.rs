//! The roots of a polynomial in one variable, as long balls.

use super::cells::BITS;
use super::terms::mirror;
use crate::control::isolate::{check_degree, isolate};
use crate::error::Result;
use crate::number::{ComplexBall, RealBall, Wide};
use crate::poly::Polynomial;

/// Each distinct root of a nonzero polynomial, and whether it lies on a line or circle. The roots
/// must be symmetric about that, and `distance` gives a centre's from it. The root 0 counts as off it.
pub(super) fn distinct_roots(
    polynomial: &Polynomial,
    variable: &str,
    distance: fn(&ComplexBall) -> Wide,
) -> Result<Vec<(ComplexBall, bool)>> {
    check_degree(polynomial.degree(variable).into(), "the condition for a crossing")?;
    let monomial = polynomial.common_monomial();
    let factors = polynomial.without_monomial(&monomial).square_free_factors(variable)?;
    let square_free = factors.into_iter().fold(Polynomial::from(1), |product, factor| product * factor.0);
    let is_on = |disc: &ComplexBall| disc.touches(distance(disc));
    let discs = isolate(&square_free, &[], |disc| !is_on(disc) || disc.is_accurate(BITS))?;
    let mut roots: Vec<_> = discs
        .into_iter()
        .map(|disc| (is_on(&disc), disc))
        .map(|(on, disc)| (disc.with_bits(BITS), on))
        .collect();
    roots.extend((!monomial.is_one()).then(|| (ComplexBall::default(), false)));
    Ok(roots)
}

/// The real roots of a nonzero real polynomial.
pub(super) fn real_roots(polynomial: &Polynomial, variable: &str) -> Result<Vec<RealBall>> {
    let roots = distinct_roots(polynomial, variable, |disc| disc.centre.to_wide().1)?;
    Ok(roots
        .into_iter()
        .filter(|(root, is_real)| *is_real || root.is_zero())
        .map(|root| root.0.re())
        .collect())
}

/// Each ω > 0 at which a nonzero real polynomial has the root iω.
pub(super) fn positive_frequencies(polynomial: &Polynomial, variable: &str) -> Result<Vec<RealBall>> {
    let symmetric = polynomial.gcd(&mirror(polynomial, variable, &[]))?;
    let roots = distinct_roots(&symmetric, variable, |disc| disc.centre.to_wide().0)?;
    let on_axis = roots.into_iter().filter(|root| root.1).map(|root| root.0.im());
    Ok(on_axis.filter(|frequency| frequency.centre.to_wide() > Wide::ZERO).collect())
}

/// The value of a polynomial whose coefficients come lowest power first.
pub(super) fn horner(coefficients: &[ComplexBall], point: &ComplexBall) -> ComplexBall {
    coefficients.iter().rev().fold(ComplexBall::integer(0), |sum, coefficient| sum * point + coefficient)
}
