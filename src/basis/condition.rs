//! Condition numbers ‖V‖·‖V⁻¹‖, right however large.
//!
//! A double-precision SVD cannot find a singular value below ε times the largest. But the largest
//! is always well determined, so V and V⁻¹ are both formed in ball arithmetic and only then rounded.

use nalgebra::DMatrix;
use ndarray::{Array2, ArrayView2};

use super::axis::Axis;
use super::ball::Ball;
use super::float::Disc;
use super::nodes::MOST_POINTS;
use super::precision::refine;
use super::{Basis, Nodes};
use crate::error::Result;
use crate::names::named_variants;
use crate::number::Wide;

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
    /// The norm to eight digits, or `None` where the entries are not known well enough for that.
    pub(super) fn of(self, matrix: &Array2<Disc>) -> Option<Wide> {
        let (largest, widest) = matrix.fold((Wide::ZERO, Wide::ZERO), |(largest, widest), entry| {
            (largest.max(entry.centre.abs()), widest.max(entry.radius))
        });
        // The error in any of the norms is at most n · widest, and the norm at least `largest`.
        if widest * Wide::from(1e9 * matrix.nrows() as f64) >= largest {
            return None;
        }
        let exponent = largest.parts().1;
        // Entries that cannot matter are dropped, so that no subnormal number slows the SVD.
        let negligible = largest.shifted(-100);
        let scaled = matrix.map(|entry| entry.without_noise(negligible).centre.to_complex(-exponent));
        let row_sum = |matrix: ArrayView2<'_, num_complex::Complex64>| {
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
        Some(Wide::new(norm, exponent))
    }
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
    refine(points, products(points), |bits| {
        let axis = Axis::<Ball>::new(basis, nodes, points, bits)?;
        let round = |ball: Ball| ball.to_disc();
        Some(norm.of(&axis.inverse(round)?)? * norm.of(&axis.matrix(round)?)?)
    })
}
