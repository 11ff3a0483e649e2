//! Determinants in floating point: one file a method, over a common sampler.

mod circles;
mod dft;
mod fourier;
mod kronecker;
mod nodes;
mod residual;
mod rounding;
mod sampler;
mod scaling;
mod support;
mod tensor;

pub(super) use circles::Circles;
pub(super) use residual::residual;
pub(super) use rounding::Tally;
pub(super) use sampler::factoring_cost;

use super::report::Passes;
use super::work::Work;
use super::{Method, Options};
use crate::basis::{Nodes, Recovery};
use crate::degree::Pattern;
use crate::error::{Error, Result};
use crate::eval::SplitMatrix;

use crate::poly::{BoundedPolynomial, PolyMatrix, Variables};
use rounding::Rounder;

/// A matrix ready for floating-point passes.
pub(super) struct Problem<'a> {
    pub variables: &'a Variables,
    pub matrix: SplitMatrix,
    pub options: &'a Options,
    pub work: &'a Work,
    /// Every coefficient of the determinant is a multiple of one over this, where it is known.
    denominator: Option<dashu_int::UBig>,
}

impl<'a> Problem<'a> {
    pub fn new(exact: &'a PolyMatrix, options: &'a Options, work: &'a Work) -> Self {
        let matrix = SplitMatrix::new(exact);
        let denominator =
            if matrix.is_integer { Some(1u8.into()) } else { rounding::common_denominator(exact) };
        Self { variables: exact.table(), matrix, options, work, denominator }
    }

    /// The nodes of each of `axes` axes: one choice serves all.
    fn nodes(&self, axes: usize, default: Nodes) -> Result<Vec<Nodes>> {
        match &self.options.nodes[..] {
            [] => Ok(vec![default; axes]),
            [one] => Ok(vec![one.clone(); axes]),
            several if several.len() == axes => Ok(several.to_vec()),
            several => Err(Error::input(format!(
                "{} sets of nodes are given, but the {} method has {axes} here; give one set, or one for each axis",
                several.len(),
                self.options.method
            ))),
        }
    }

    /// The least and greatest power of each variable. `None` for a determinant that is zero by structure.
    fn degree_ranges(&self) -> Option<Vec<(u64, u64)>> {
        let pattern = &self.matrix.pattern;
        if self.variables.is_empty() {
            pattern.greatest(|_| 0)?;
        }
        (0..self.variables.len()).map(|axis| pattern.axis_range(axis)).collect()
    }
}

/// The determinant by a named floating-point method.
pub(super) fn by_named_method(
    matrix: &PolyMatrix,
    options: &Options,
    work: &Work,
) -> Result<(BoundedPolynomial, Passes)> {
    if options.method == Method::Kronecker {
        return kronecker::determinant(matrix, options, work);
    }
    let problem = Problem::new(matrix, options, work);
    problem.matrix.pattern.check_powers()?;
    let mut rounder = Rounder::new(&problem)?;
    let passes = match options.method {
        Method::Lagrange => tensor::recover(&problem, Recovery::Lagrange, &mut rounder),
        Method::Vandermonde => tensor::recover(&problem, Recovery::Vandermonde, &mut rounder),
        Method::Newton => tensor::recover(&problem, Recovery::Newton, &mut rounder),
        Method::Support => support::recover(&problem, &mut rounder),
        _ => return fourier::determinant(&problem, rounder),
    }?;
    Ok(rounder.finish(passes))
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
