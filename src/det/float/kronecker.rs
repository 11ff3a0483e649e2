//! Dingle's method: substitute down to one variable, interpolate there, and recover the powers.

use super::evidence::Evidence;
use super::problem::Problem;
use super::rounding::Rounder;
use super::{fourier, tensor};
use crate::basis::{Nodes, Recovery};
use crate::degree::Pattern;
use crate::det::Options;
use crate::det::work::Work;
use crate::error::{Error, Result};
use crate::poly::{BoundedPolynomial, Monomial, PolyMatrix, Polynomial};

/// The power of z that stands for each variable: 1 for the last, and wₐ = wₐ₊₁·(dₐ₊₁ + 1).
fn weights(degrees: &[u64]) -> Vec<u64> {
    let mut weights = vec![1u64; degrees.len()];
    (1..degrees.len())
        .rev()
        .for_each(|axis| weights[axis - 1] = weights[axis].saturating_mul(degrees[axis] + 1));
    weights
}

impl PolyMatrix {
    /// The matrix in its last variable alone, by Kronecker's substitution.
    ///
    /// Each other variable becomes a power high enough that no two terms of the determinant meet.
    ///
    /// ```
    /// let matrix: polydet::PolyMatrix = "[x, y; y, 1]".parse()?;
    /// assert_eq!(matrix.kronecker_substitution()?, "[y^3, y; y, 1]".parse()?);
    /// # Ok::<(), polydet::Error>(())
    /// ```
    ///
    /// # Errors
    /// Where the matrix is not square, or a power would pass 2³².
    pub fn kronecker_substitution(&self) -> Result<Self> {
        self.square_size()?;
        self.substituted(&weights(&Pattern::of(self).0.degrees()))
    }

    fn substituted(&self, weights: &[u64]) -> Result<Self> {
        let term = |(monomial, number): &(Monomial, crate::Number)| {
            let power: f64 =
                monomial.factors().map(|(axis, power)| weights[axis] as f64 * f64::from(power)).sum();
            if power > f64::from(u32::MAX) {
                return Err(Error::limit(format!(
                    "the substitution needs a power of {power:.1e}, over the limit of 4.3e9; use ⟨method=auto⟩"
                )));
            }
            Ok((Monomial::new([(weights.len().saturating_sub(1), power as u32)]), number.clone()))
        };
        let entry = |entry: &Polynomial| {
            Ok(Polynomial::from_terms(
                self.table().clone(),
                entry.sparse_terms().iter().map(term).collect::<Result<_>>()?,
            ))
        };
        Ok(Self::from_entries(
            self.shape().0,
            self.shape().1,
            self.entries().iter().map(entry).collect::<Result<_>>()?,
        ))
    }
}

pub(super) fn determinant(
    matrix: &PolyMatrix,
    options: &Options,
    work: &Work,
) -> Result<(BoundedPolynomial, Evidence)> {
    let degrees = Pattern::of(matrix).0.degrees();
    let weights = weights(&degrees);
    let substituted = matrix.substituted(&weights)?;
    let problem = Problem::new(&substituted, options, work);
    problem.matrix.pattern.check_powers()?;
    let mut rounder = Rounder::new(&problem)?;
    let (univariate, evidence) = if problem.nodes(1, Nodes::unity())?[0].is_unity() {
        fourier::determinant(&problem, rounder)?
    } else {
        let evidence = tensor::recover(&problem, Recovery::Newton, &mut rounder)?;
        rounder.finish(evidence)
    };
    let digits = |term: crate::Term| {
        let power = u64::from(term.powers().first().copied().unwrap_or(0));
        weights.iter().zip(&degrees).map(move |(weight, degree)| (power / weight % (degree + 1)) as u32)
    };
    let powers = univariate.terms().flat_map(digits).collect();
    let coefficients = univariate.terms().map(|term| term.coefficient().clone()).collect();
    Ok((BoundedPolynomial::new(matrix.table().clone(), powers, coefficients), evidence))
}
