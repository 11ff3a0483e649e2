//! The matrix whose rank drops at the poles of a state space.

use crate::error::Result;
use crate::poly::{Budget, PolyMatrix, Polynomial, RationalFunction, RationalMatrix};

/// s·E − A, where E is I unless it is given.
pub(super) fn pencil(
    a: &RationalMatrix,
    e: Option<&RationalMatrix>,
    variable: &str,
) -> Result<RationalMatrix> {
    if let Some(a) = a.as_polynomial()
        && e.is_none_or(|e| e.as_polynomial().is_some())
    {
        return Ok(PolyMatrix::pencil(variable, e.and_then(RationalMatrix::as_polynomial), a)?.into());
    }
    let (order, s) = (a.shape().0, RationalFunction::from(Polynomial::variable(variable)));
    let entry = |at: usize| {
        let (i, j) = (at / order, at % order);
        let slope = e.map_or_else(|| Polynomial::from(i32::from(i == j)).into(), |e| e.entry(i, j));
        let RationalFunction { numerator, denominator } = a.entry(i, j);
        let constant = RationalFunction { numerator: -numerator, denominator };
        if slope.numerator.is_zero() {
            return Ok(constant);
        }
        let budget = &mut Budget::new(0);
        RationalFunction::sum(vec![s.product(&slope, budget)?, constant], budget)
    };
    Ok(RationalMatrix::from_entries(order, order, (0..order * order).map(entry).collect::<Result<_>>()?))
}
