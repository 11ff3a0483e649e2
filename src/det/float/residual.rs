//! A fit is checked at points that it did not use.

use num_complex::Complex64;

use super::nodes::AxisNodes;
use super::problem::Problem;
use crate::degree::Points;
use crate::error::Result;
use crate::number::{Random, Wide};
use crate::poly::BoundedPolynomial;

const POINTS: usize = 4;

/// The greatest |p(x) − det M(x)| over Σ|coefficients|, at a few points of the unit torus.
/// `None` for the zero polynomial.
pub(in crate::det) fn residual(problem: &Problem, polynomial: &BoundedPolynomial) -> Result<Option<f64>> {
    let mut random = Random(0);
    let mut angle = || std::f64::consts::TAU * (random.next() as f64 / u64::MAX as f64);
    let angles: Vec<[f64; POINTS]> =
        problem.variables.iter().map(|_| std::array::from_fn(|_| angle())).collect();
    let nodes: Vec<_> =
        angles.iter().map(|angles| AxisNodes::near_unit_circle(&angles.map(Complex64::cis))).collect();
    let (samples, _) = problem.sample(&nodes, Points::diagonal(nodes.len(), POINTS))?;
    let discs: Vec<_> = polynomial.terms().map(|term| term.coefficient().to_disc()).collect();
    let total = discs.iter().fold(Wide::ZERO, |sum, disc| sum + disc.0.hypot(disc.1));
    let relative = |re: Wide, im: Wide| Complex64::new((re / total).to_f64(), (im / total).to_f64());
    let at_point = |point: usize| {
        let phase = |powers: &[u32]| {
            powers.iter().zip(&angles).map(|(&power, angles)| f64::from(power) * angles[point]).sum()
        };
        let terms = polynomial
            .terms()
            .zip(&discs)
            .map(|(term, disc)| relative(disc.0, disc.1) * Complex64::cis(phase(term.powers())));
        let (re, im, _) = samples[point].to_coefficient(false).to_disc();
        (terms.sum::<Complex64>() - relative(re, im)).norm()
    };
    Ok((!total.is_zero()).then(|| (0..POINTS).map(at_point).fold(0.0, f64::max)))
}
