//! Condition numbers ‖V‖·‖V⁻¹‖, right however large.
//!
//! A double-precision SVD cannot find a singular value below ε times the largest. But the largest
//! is always well determined, so V and V⁻¹ are both formed accurately, and their norms multiplied.

use nalgebra::DMatrix;
use ndarray::{Array2, ArrayView2};
use num_complex::Complex64;

use super::axis::Axis;
use super::nodes::MOST_POINTS;
use super::precision::refine;
use super::{Basis, Nodes, separated};
use crate::error::Result;
use crate::names::named_variants;
use crate::number::{ComplexBall, Wide, WideBall, WideComplex};

/// A matrix norm.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Norm {
    /// The largest column sum.
    One,
    /// The largest singular value.
    #[default]
    Two,
    /// The largest row sum.
    Infinity,
}

named_variants!(Norm, "norm": One => "1", Two => "2", Infinity => "inf");

impl Norm {
    pub(super) fn of(self, matrix: &Array2<WideComplex>) -> Wide {
        let largest = matrix.fold(Wide::ZERO, |most, z| most.max(z.abs()));
        let exponent = largest.parts().1;
        // Entries that cannot matter are dropped, so that no subnormal number slows the SVD.
        let kept = |z: Complex64| if z.l1_norm() < 1e-30 { Complex64::ZERO } else { z };
        let scaled = matrix.map(|entry| kept(entry.to_complex(-exponent)));
        let row_sum = |matrix: ArrayView2<'_, Complex64>| {
            matrix.outer_iter().map(|row| row.iter().map(|z| z.norm()).sum()).fold(0.0, f64::max)
        };
        let n = scaled.nrows();
        let norm = match self {
            Self::One => row_sum(scaled.t()),
            Self::Infinity => row_sum(scaled.view()),
            Self::Two if scaled.iter().all(|z| z.im == 0.0) => {
                DMatrix::from_fn(n, n, |i, j| scaled[(i, j)].re).singular_values_unordered().max()
            }
            Self::Two => DMatrix::from_fn(n, n, |i, j| scaled[(i, j)]).singular_values_unordered().max(),
        };
        Wide::new(norm, exponent)
    }
}

/// The centres, where they give any norm to nine digits: it is off by at most n times the widest radius.
fn centres(matrix: &Array2<WideBall>) -> Option<Array2<WideComplex>> {
    let (largest, widest) = matrix.fold((Wide::ZERO, Wide::ZERO), |(largest, widest), entry| {
        (largest.max(entry.centre.abs()), widest.max(entry.radius))
    });
    (widest * Wide::from(1e9 * matrix.nrows() as f64) < largest).then(|| matrix.map(|entry| entry.centre))
}

/// About how many products V and V⁻¹ take.
pub(super) fn products(points: usize) -> f64 {
    5.0 * (points as f64).powi(2)
}

/// The condition number of V, whose entry (i, j) is basis function j at node i, to eight digits.
///
/// It is that of the true nodes, not of their roundings to doubles.
///
/// ```
/// use polydet::basis::{Basis, Nodes, Norm, condition};
/// let kappa = condition(Basis::Monomial, &Nodes::integer(), 27, Norm::Two)?;
/// assert_eq!(format!("{kappa:.4}"), "1.2726e44");
/// # Ok::<(), polydet::Error>(())
/// ```
///
/// # Errors
/// Where `points` is zero or more than a list holds. More than 1000 points are past the limit.
pub fn condition(basis: Basis, nodes: &Nodes, points: usize, norm: Norm) -> Result<Wide> {
    nodes.check_count(points, MOST_POINTS)?;
    if basis == Basis::Lagrange {
        return Ok(Wide::ONE);
    }
    if basis == Basis::Monomial && nodes.is_unity() {
        // V is √n times a unitary matrix, and all its entries have modulus 1.
        return Ok(if norm == Norm::Two { Wide::ONE } else { Wide::from(points as f64) });
    }
    let in_balls = |form: fn(&Axis<ComplexBall>) -> Option<Array2<WideBall>>| {
        refine(points, products(points), |bits| centres(&form(&Axis::new(basis, nodes, points, bits)?)?))
    };
    // Each matrix comes from 53 bits where that is known to be enough, and otherwise from balls.
    let rounded = separated::rounded_axis(basis, nodes, points);
    let inverse = match rounded.as_ref().and_then(separated::inverse) {
        Some(inverse) => inverse,
        None => in_balls(|axis| axis.inverse(|ball| ball.rounded()))?,
    };
    let matrix = match rounded.and_then(|axis| axis.matrix(|entry| entry)) {
        Some(matrix) => matrix,
        None => in_balls(|axis| axis.matrix(|ball| ball.rounded()))?,
    };
    Ok(norm.of(&matrix) * norm.of(&inverse))
}
