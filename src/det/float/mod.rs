//! Determinants in floating point: one file a method, over a common sampler.

mod circles;
mod dft;
mod estimates;
mod evidence;
mod fourier;
mod kronecker;
mod nodes;
mod problem;
mod radii;
mod residual;
mod rounding;
mod sampler;
mod scaling;
mod support;
mod tensor;
mod twofold;

pub(super) use circles::Circles;
pub(super) use evidence::{Evidence, Tally};
pub(super) use problem::Problem;
pub(super) use residual::residual;
pub(super) use sampler::factoring_cost;
pub(super) use twofold::TwofoldCircles;

use super::options::{Method, Options};
use super::work::Work;
use crate::basis::Recovery;
use crate::degree::Pattern;
use crate::error::Result;
use crate::poly::{BoundedPolynomial, PolyMatrix};
use rounding::Rounder;

/// The determinant by a named floating-point method.
pub(super) fn by_named_method(
    matrix: &PolyMatrix,
    options: &Options,
    work: &Work,
) -> Result<(BoundedPolynomial, Evidence)> {
    if options.method == Method::Kronecker {
        return kronecker::determinant(matrix, options, work);
    }
    let problem = Problem::new(matrix, options, work);
    problem.matrix.pattern.check_powers()?;
    let mut rounder = Rounder::new(&problem)?;
    let evidence = match options.method {
        Method::Lagrange => tensor::recover(&problem, Recovery::Lagrange, &mut rounder),
        Method::Vandermonde => tensor::recover(&problem, Recovery::Vandermonde, &mut rounder),
        Method::Newton => tensor::recover(&problem, Recovery::Newton, &mut rounder),
        Method::Support => support::recover(&problem, &mut rounder),
        _ => return fourier::determinant(&problem, rounder),
    }?;
    Ok(rounder.finish(evidence))
}

/// The number of coefficients that a named method would find.
pub(super) fn points_of_named_method(matrix: &PolyMatrix, options: &Options) -> Result<f64> {
    let substituted =
        (options.method == Method::Kronecker).then(|| matrix.kronecker_substitution()).transpose()?;
    let matrix = substituted.as_ref().unwrap_or(matrix);
    let pattern = Pattern::of(matrix).0;

    let length = |(low, high): (u64, u64)| {
        (high - if matches!(options.method, Method::Fourier | Method::Kronecker) { low } else { 0 } + 1)
            as f64
    };
    let points = match options.method {
        Method::Support => {
            crate::degree::Support::downward_closed(&pattern).map_or(0.0, |support| support.count())
        }
        _ => (0..pattern.axes).map(|axis| pattern.axis_range(axis).map_or(0.0, length)).product(),
    };
    sampler::check_size(&pattern, points)?;
    Ok(points)
}
