//! The roots of the determinant of a square matrix in one variable, by the cheaper route.

#[cfg(test)]
mod families;
#[cfg(test)]
mod tests;

use super::remarks::Remarks;
use super::roots::{Roots, Time};
use crate::det::{Options, Reduced, Work};
use crate::error::Result;
use crate::names::counted;
use crate::poly::{PolyMatrix, Polynomial};
use crate::spectrum::{Boundary, Found, near_one_another};

/// The roots of a matrix that has no other variable, or `None` where its determinant is identically zero.
pub(super) fn matrix_roots(
    matrix: &PolyMatrix,
    variable: &str,
    time: Time,
    options: &Options,
) -> Result<Option<Roots>> {
    by_route(Reduced::for_roots(matrix, options), matrix, variable, time, options)
}

/// Whether [`matrix_roots`] would try floating point. A locus then takes each step from the matrix,
/// and not from one exact determinant in two variables.
pub(super) fn prefers_floating_point(matrix: &PolyMatrix, options: &Options) -> bool {
    Reduced::for_roots(matrix, options).is_some()
}

/// Floating point takes the blocks that it can prove, and exact arithmetic the others.
fn by_route(
    reduced: Option<Reduced>,
    matrix: &PolyMatrix,
    variable: &str,
    time: Time,
    options: &Options,
) -> Result<Option<Roots>> {
    let exactly = |blocks: &[(&PolyMatrix, usize)], zeros: usize| {
        let (mut remarks, mut product) =
            (Remarks::default(), Polynomial::variable(variable).pow(zeros as u32));
        for &(block, copies) in blocks {
            product = product.checked_mul(&remarks.determinant(block, options)?.pow(copies as u32))?;
        }
        (!product.is_zero()).then(|| Ok(Roots::of(&product, variable, time)?.with(remarks))).transpose()
    };
    let Some(reduced) = reduced else { return exactly(&[(matrix, 1)], 0) };
    let boundary = if time == Time::Discrete { Boundary::UnitCircle } else { Boundary::ImaginaryAxis };
    let Found { roots: located, zeros, unproved, mut reason } =
        reduced.roots(boundary, &Work::new(options))?;
    if !located.is_empty() || unproved.is_empty() {
        let blocks: Vec<_> = unproved.iter().map(|(block, copies)| (block, *copies)).collect();
        let Some(others) = exactly(&blocks, zeros)? else { return Ok(None) };
        let points = others.as_slice().iter().map(|root| ((root.real(), root.imaginary()), 0));
        if near_one_another(points.chain(located.iter().map(|root| (root.centre.to_wide(), 1))).collect())
            .is_empty()
        {
            let mut why = reduced.reason();
            if !blocks.is_empty() {
                why += &format!("; {} took it, since {reason}", counted(blocks.len() as f64, "block"));
            }
            return Ok(Some(others.and(located).because(why)));
        }
        reason = "two blocks may share a root";
    }
    let why = format!("floating point was tried, but {reason}");
    Ok(exactly(&[(matrix, 1)], 0)?.map(|roots| roots.because(why)))
}
