//! Cramer's rule: A⁻¹B is the Schur complement of A in [A B; −I 0].

use super::fraction::{Fraction, from_blocks, zeros};
use super::{sized, square_size};
use crate::det::Options;
use crate::det::exact::bordered_determinants;
use crate::error::{Error, Result};
use crate::poly::{PolyMatrix, RationalMatrix};

fn bordered(matrix: &RationalMatrix, rhs: &RationalMatrix) -> RationalMatrix {
    let (order, columns) = rhs.shape();
    from_blocks([[matrix, rhs], [&(-PolyMatrix::identity(order)).into(), &zeros(order, columns)]])
}

/// The solution X of `matrix`·X = `rhs`, over the determinant of `matrix`.
///
/// ```
/// use polydet::{Options, PolyMatrix, control};
/// let (matrix, rhs): (PolyMatrix, PolyMatrix) = ("[s, -1; k, s + 3]".parse()?, "[0; 1]".parse()?);
/// let x = control::solve(&matrix, &rhs, &Options::new())?;
/// assert_eq!(x.numerators()[(1, 0)].to_string(), "s");
/// assert_eq!(x.denominator().to_string(), "s^2 + 3*s + k");
/// # Ok::<(), polydet::Error>(())
/// ```
///
/// # Errors
/// Where the shapes do not match, the determinant is identically zero, or a limit is passed.
pub fn solve(
    matrix: impl Into<RationalMatrix>,
    rhs: impl Into<RationalMatrix>,
    options: &Options,
) -> Result<Fraction> {
    let (matrix, rhs) = (matrix.into(), rhs.into());
    let order = square_size("the matrix", &matrix)?;
    if rhs.shape().0 != order {
        return Err(Error::input(format!(
            "{} and {}, but they must have the same number of rows",
            sized("the matrix", &matrix),
            sized("the right-hand side", &rhs)
        )));
    }
    let (blocks, multipliers) = bordered(&matrix, &rhs).cleared()?;
    let singular = "the matrix is singular: its determinant is identically zero, so it has no inverse";
    Fraction::schur_complement(&blocks, &multipliers, order, singular, options)
}

/// The inverse, as the adjugate over the determinant.
///
/// # Errors
/// Where the matrix is not square, its determinant is identically zero, or a limit is passed.
pub fn inverse(matrix: impl Into<RationalMatrix>, options: &Options) -> Result<Fraction> {
    let matrix = matrix.into();
    let identity = PolyMatrix::identity(square_size("the matrix", &matrix)?);
    solve(matrix, identity, options)
}

/// The exact adjugate, with A·adj A = det A·I. A singular matrix has one too.
///
/// ```
/// use polydet::{Options, PolyMatrix, control};
/// let singular: PolyMatrix = "[s, 1; s^2, s]".parse()?;
/// assert_eq!(control::adjugate(&singular, &Options::new())?, "[s, -1; -s^2, s]".parse()?);
/// # Ok::<(), polydet::Error>(())
/// ```
///
/// # Errors
/// Where the matrix is not square or a limit is passed.
pub fn adjugate(matrix: &PolyMatrix, options: &Options) -> Result<PolyMatrix> {
    let order = matrix.square_size()?;
    let blocks = bordered(&matrix.into(), &PolyMatrix::identity(order).into()).try_into()?;
    Ok(PolyMatrix::from_entries(order, order, bordered_determinants(&blocks, order, options)?.value.1))
}
