//! The methods on a rectangular grid of any nodes: `lagrange`, `vandermonde` and `newton`.

use ndarray::{ArrayD, Dimension};

use super::Problem;
use super::nodes::AxisNodes;
use super::rounding::Rounder;
use super::sampler::check_size;
use crate::basis::{Basis, Nodes, Norm, Recovery, condition, interpolate};
use crate::degree::Points;
use crate::det::report::Passes;
use crate::error::Result;
use crate::lu::Health;
use crate::number::{Coefficient, Wide};

impl Problem<'_> {
    /// F: the determinant at every point of the grid of these nodes.
    pub(super) fn tensor(&self, nodes: &[AxisNodes]) -> Result<(ArrayD<Coefficient>, Health)> {
        let shape: Vec<usize> = nodes.iter().map(|axis| axis.values.len()).collect();
        check_size(&self.matrix.pattern, shape.iter().map(|&length| length as f64).product())?;
        let (samples, health) = self.sample(nodes, Points::in_box(&shape))?;
        let is_real =
            self.matrix.is_real && nodes.iter().flat_map(|axis| &axis.values).all(|node| node.im == 0.0);
        let values = samples.into_iter().map(|sample| sample.to_coefficient(is_real)).collect();
        Ok((ArrayD::from_shape_vec(shape, values).expect("one sample a point"), health))
    }
}

pub(super) fn recover(problem: &Problem, recovery: Recovery, rounder: &mut Rounder) -> Result<Passes> {
    let nodes = problem.nodes(problem.variables.len(), Nodes::chebyshev())?;
    let Some(ranges) = problem.degree_ranges() else { return Ok(Passes::default()) };
    let grid: Vec<usize> = ranges.iter().map(|range| range.1 as usize + 1).collect();
    check_size(&problem.matrix.pattern, grid.iter().map(|&length| length as f64).product())?;
    Recovery::check_grid(&nodes, &grid)?;
    let axes = nodes
        .iter()
        .zip(&grid)
        .map(|(nodes, &count)| AxisNodes::of(nodes, count))
        .collect::<Result<Vec<_>>>()?;
    let (values, health) = problem.tensor(&axes)?;
    for (index, coefficient) in interpolate(recovery, &nodes, values)?.indexed_iter() {
        rounder.push(
            &index.slice().iter().map(|&power| power as u32).collect::<Vec<_>>(),
            coefficient.to_disc(),
        );
    }
    let condition_of = |(nodes, &count): (&Nodes, &usize)| {
        if nodes.is_unity() { Ok(Wide::ONE) } else { condition(Basis::Monomial, nodes, count, Norm::Two) }
    };
    let wanted = nodes.iter().zip(&grid).filter(|_| problem.options.diagnostics);
    let conditions = wanted.map(condition_of).collect::<Result<_>>()?;
    Ok(Passes { points: grid.iter().product(), grid, nodes, conditions, health, ..Passes::default() })
}
