//! The roots of the determinant of a square matrix in one variable, by the cheaper route.

use super::remarks::Remarks;
use super::roots::{Roots, Time};
use crate::det::Options;
use crate::error::Result;
use crate::poly::PolyMatrix;

/// The roots of a matrix that has no other variable, or `None` where its determinant is identically zero.
pub(super) fn matrix_roots(
    matrix: &PolyMatrix,
    variable: &str,
    time: Time,
    options: &Options,
) -> Result<Option<Roots>> {
    let mut remarks = Remarks::default();
    let determinant = remarks.determinant(matrix, options)?;
    if determinant.is_zero() {
        return Ok(None);
    }
    Ok(Some(Roots::of(&determinant, variable, time)?.with(remarks)))
}

/// Whether [`matrix_roots`] would try floating point. A locus then takes each step from the matrix,
/// and not from one exact determinant in two variables.
pub(super) fn prefers_floating_point(_matrix: &PolyMatrix, _options: &Options) -> bool {
    false
}
