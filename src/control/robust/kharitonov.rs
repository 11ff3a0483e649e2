//! A proof for any number of parameters, which treats the coefficients as independent intervals.
//!
//! By Kharitonov's theorem such a family of one degree is stable just where four members are. That
//! is the whole truth where each parameter is in one coefficient, and may be too much to ask elsewhere.

use dashu_ratio::RBig;

use crate::control::{Roots, Time};
use crate::error::Result;
use crate::number::Number;
use crate::poly::Polynomial;

/// Whether the four polynomials are stable, for the coefficients `a` of a family, lowest power first.
pub(super) fn is_stable_as_intervals(
    a: &[Polynomial],
    names: &[String],
    ranges: &[[RBig; 2]],
) -> Result<bool> {
    let bounds: Option<Vec<_>> = a.iter().map(|coefficient| bounds(coefficient, names, ranges)).collect();
    let Some(bounds) = bounds.filter(|bounds| bounds.iter().all(|[low, _]| *low > RBig::ZERO)) else {
        return Ok(false);
    };
    for turn in 0..4 {
        // The ends go low, low, high, high, from each of the four starts.
        let term = |(power, ends): (usize, &[RBig; 2])| {
            Polynomial::variable("s").pow(power as u32)
                * Number::rational(ends[(power + turn) % 4 / 2].clone())
        };
        if Roots::of(&bounds.iter().enumerate().map(term).sum(), "s", Time::Continuous)?.is_stable()
            != Some(true)
        {
            return Ok(false);
        }
    }
    Ok(true)
}

/// Bounds on a rational polynomial, by interval arithmetic on its terms.
fn bounds(polynomial: &Polynomial, names: &[String], ranges: &[[RBig; 2]]) -> Option<[RBig; 2]> {
    let mut sum = [RBig::ZERO, RBig::ZERO];
    for (monomial, number) in polynomial.sparse_terms() {
        let mut term = [number.as_rational()?.clone(), number.as_rational()?.clone()];
        for (at, power) in monomial.factors() {
            let range = &ranges[names.iter().position(|name| *name == polynomial.variables()[at])?];
            for _ in 0..power {
                let mut products = [0, 1, 2, 3].map(|k| &term[k / 2] * &range[k % 2]);
                products.sort();
                let [least, _, _, most] = products;
                term = [least, most];
            }
        }
        sum = [&sum[0] + &term[0], &sum[1] + &term[1]];
    }
    Some(sum)
}
