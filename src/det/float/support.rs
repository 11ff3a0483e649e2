//! Quaeghebeur's method: one linear system V·c = F over a set of monomials P.
//!
//! P holds every monomial below each of its own. The point for x^p takes node pₐ on each axis a,
//! which makes V invertible whatever the nodes.
//!
//! With R the computed inverse and α ≥ ‖I − VR‖∞, the error is V⁻¹r for the residual r, so it is
//! at most |R|·(|r| + α/(1 − α)·‖r‖∞). Where α is not small, only Cauchy's bound on c is left.

use nalgebra::{DMatrix, DVector};
use num_complex::Complex64;

use super::evidence::Evidence;
use super::nodes::AxisNodes;
use super::problem::Problem;
use super::rounding::Rounder;
use super::sampler::align;
use crate::basis::Nodes;
use crate::degree::{Points, Support};
use crate::error::{Error, Result};
use crate::lu::NEGLIGIBLE;
use crate::number::{ROUNDOFF, Wide};

/// The system takes time in the cube of this.
const MOST_MONOMIALS: f64 = 1500.0;

pub(super) fn recover(problem: &Problem, rounder: &mut Rounder) -> Result<Evidence> {
    let axes = problem.variables.len();
    let nodes = problem.nodes(axes, Nodes::unity())?;
    let pattern = problem.matrix.pattern.with_monomials(axes, |monomial| monomial.without(axes));
    let Some(support) = pattern.greatest(|_| 0).and(Support::downward_closed(&pattern)) else {
        return Ok(Evidence::default());
    };
    if support.count() > MOST_MONOMIALS {
        let count = support.count();
        return Err(Error::limit(format!(
            "the support has {count:.3e} monomials, over this method's limit of {MOST_MONOMIALS}; use ⟨method=auto⟩"
        )));
    }
    let points = support.points();
    let axis_nodes = |(nodes, &count): (&Nodes, &usize)| {
        AxisNodes::of(nodes, count).map(|axis| if points.is_box { axis } else { spread_out(axis) })
    };
    let axis_nodes = nodes.iter().zip(&points.lengths).map(axis_nodes).collect::<Result<Vec<_>>>()?;
    let (mut samples, health) = problem.sample(&axis_nodes, points.clone())?;
    let exponent = align(&mut samples);
    let (system, entry_error) = system(&axis_nodes, &points);
    let values = DVector::from_iterator(points.len(), samples.iter().map(|sample| sample.value));
    let value_errors = DVector::from_iterator(points.len(), samples.iter().map(|sample| sample.error));
    let solution = solve(&system, entry_error, &values, value_errors);

    let cauchy = cauchy_bound(problem);
    for index in (0..points.len()).rev() {
        let powers = points.get(index);
        let exponent = powers
            .iter()
            .zip(&axis_nodes)
            .fold(exponent, |sum, (&power, axis)| sum - axis.shift * i64::from(power));
        let value = Some(solution.coefficients[index]).filter(|value| value.is_finite()).unwrap_or_default();
        let (re, im) = (Wide::new(value.re, exponent), Wide::new(value.im, exponent));
        let error = solution
            .errors
            .as_ref()
            .map_or((re.hypot(im) + cauchy).padded(), |errors| Wide::new(errors[index], exponent));
        rounder.push(powers, (re, im, error));
    }
    let conditions = solution.condition.map(Wide::from).into_iter().collect();
    Ok(Evidence {
        grid: points.lengths.clone(),
        points: points.len(),
        nodes,
        conditions,
        health,
        ..Evidence::default()
    })
}

/// Leja's order, since most points of a set that is no box use only the first few nodes.
fn spread_out(axis: AxisNodes) -> AxisNodes {
    let nodes = &axis.values;
    let mut order: Vec<(usize, f64)> = (0..nodes.len()).map(|k| (k, 0.0)).collect();
    for done in 1..order.len() {
        let last = nodes[order[done - 1].0];
        order[done..].iter_mut().for_each(|(k, distance)| *distance += (nodes[*k] - last).norm().ln());
        let farthest = (done..order.len()).max_by(|&a, &b| order[a].1.total_cmp(&order[b].1)).unwrap_or(done);
        order.swap(done, farthest);
    }
    axis.reordered(&order.into_iter().map(|node| node.0).collect::<Vec<_>>())
}

/// V, and the relative error of its entries.
fn system(nodes: &[AxisNodes], points: &Points) -> (DMatrix<Complex64>, f64) {
    let entry = |point: usize, monomial: usize| {
        let factors = nodes.iter().zip(points.get(point)).zip(points.get(monomial));
        factors.map(|((axis, &k), &power)| axis.values[k as usize].powu(power)).product()
    };
    let error: f64 =
        nodes.iter().zip(&points.lengths).map(|(axis, &length)| axis.error_a_factor() * length as f64).sum();
    (DMatrix::from_fn(points.len(), points.len(), entry), 1.01 * error * ROUNDOFF)
}

struct Solution {
    coefficients: DVector<Complex64>,
    errors: Option<DVector<f64>>,
    /// In the ∞-norm, where the inverse is good enough to tell.
    condition: Option<f64>,
}

fn solve(
    system: &DMatrix<Complex64>,
    entry_error: f64,
    values: &DVector<Complex64>,
    value_errors: DVector<f64>,
) -> Solution {
    let n = values.len();
    let lu = system.clone().lu();
    let coefficients = lu.solve(values).unwrap_or_else(|| DVector::zeros(n));
    let Some(inverse) =
        lu.try_inverse().filter(|inverse| inverse.iter().chain(&coefficients).all(|z| z.is_finite()))
    else {
        return Solution { coefficients, errors: None, condition: None };
    };
    let sizes = |matrix: &DMatrix<Complex64>| matrix.map(|z| z.norm() + NEGLIGIBLE);
    let (system_sizes, inverse_sizes) = (sizes(system), sizes(&inverse));
    // A complex dot product of n terms errs by at most γ times the dot product of the moduli.
    let gamma = 1.5 * (n as f64 + 8.0) * ROUNDOFF;
    let row_sums = inverse_sizes.column_sum();
    // α ≥ ‖I − VR‖∞: each column of R solves a system within 3γ·|L||U| of V, whose entries err too.
    let alpha = 3.0 * gamma * (sizes(&lu.l()) * (sizes(&lu.u()) * &row_sums)).max()
        + entry_error * (&system_sizes * &row_sums).max();
    // The true residual: the computed one, the errors of the samples, and those of forming V·c.
    let computed = (values - system * &coefficients).map(|z| z.norm());
    let residual =
        computed + value_errors + &system_sizes * coefficients.map(|z| z.norm()) * (gamma + entry_error);
    // V⁻¹ = R·(VR)⁻¹, and the Neumann series of (VR)⁻¹ adds at most α/(1 − α)·‖r‖∞ to each element.
    let errors = inverse_sizes * residual.add_scalar(alpha / (1.0 - alpha) * residual.max()) * 1.001;
    let holds = alpha < 0.5 && errors.iter().all(|error| error.is_finite());
    Solution {
        coefficients,
        errors: holds.then_some(errors),
        condition: holds.then(|| row_sums.max() * system_sizes.column_sum().max()),
    }
}

/// No coefficient passes the determinant's greatest modulus on the unit torus, nor that the
/// product of the rows' sums.
fn cauchy_bound(problem: &Problem) -> Wide {
    let (pattern, values) = (&problem.matrix.pattern, &problem.matrix.values);
    let row_sum = |row| {
        pattern
            .row(row)
            .iter()
            .flat_map(|cell| &values[cell.terms()])
            .fold(Wide::ZERO, |sum, value| sum + value.abs())
    };
    (0..pattern.rows).map(row_sum).fold(Wide::from(1.001), |product, sum| product * sum)
}
