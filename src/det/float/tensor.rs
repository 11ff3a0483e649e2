//! The methods on a rectangular grid of any nodes: `lagrange`, `vandermonde` and `newton`.

use ndarray::{ArrayD, Dimension};
use num_complex::Complex64;

use super::evidence::Evidence;
use super::nodes::AxisNodes;
use super::problem::Problem;
use super::rounding::Rounder;
use super::sampler::check_size;
use crate::basis::{Basis, Nodes, Norm, Recovery, condition, interpolate};
use crate::degree::Points;
use crate::det::options::Options;
use crate::det::work::Work;
use crate::error::Result;
use crate::eval::Grid;
use crate::lu::Health;
use crate::number::{Coefficient, Wide};
use crate::poly::PolyMatrix;

impl Problem<'_> {
    /// F: the determinant at every point of the grid of these nodes.
    fn tensor(&self, nodes: &[AxisNodes]) -> Result<(ArrayD<Coefficient>, Health)> {
        let shape: Vec<usize> = nodes.iter().map(|axis| axis.values.len()).collect();
        check_size(&self.matrix.pattern, shape.iter().map(|&length| length as f64).product())?;
        let (samples, health) = self.sample(nodes, Points::in_box(&shape))?;
        let is_real =
            self.matrix.is_real && nodes.iter().flat_map(|axis| &axis.values).all(|node| node.im == 0.0);
        let values = samples.into_iter().map(|sample| sample.to_coefficient(is_real)).collect();
        Ok((ArrayD::from_shape_vec(shape, values).expect("one sample a point"), health))
    }
}

pub(super) fn recover(problem: &Problem, recovery: Recovery, rounder: &mut Rounder) -> Result<Evidence> {
    let nodes = problem.nodes(problem.variables.len(), Nodes::chebyshev())?;
    let Some(ranges) = problem.degree_ranges() else { return Ok(Evidence::default()) };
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
    Ok(Evidence { points: grid.iter().product(), grid, nodes, conditions, health, ..Evidence::default() })
}

impl PolyMatrix {
    /// The determinant at every point of a grid, with bounds: the tensor F, one axis a variable.
    ///
    /// ```
    /// use polydet::{Grid, Options, PolyMatrix};
    /// let matrix: PolyMatrix = "[x, 1; 2, x]".parse()?;
    /// let values = matrix.det_on_grid(&Grid::new().axis("x", [0.0, 3.0]), &Options::new())?;
    /// assert!((values[[1]].to_f64() - 7.0).abs() <= values[[1]].error().to_f64());
    /// # Ok::<(), polydet::Error>(())
    /// ```
    ///
    /// # Errors
    /// Where the matrix is not square, or the grid does not give each variable once or is too large.
    pub fn det_on_grid<T: Copy + Into<Complex64>>(
        &self,
        grid: &Grid<T>,
        options: &Options,
    ) -> Result<ArrayD<Coefficient>> {
        self.square_size()?;
        options.backend.check_available()?;
        let values = grid.values_of(self.table())?;
        let nodes: Vec<_> = values
            .iter()
            .map(|axis| AxisNodes::exactly(&axis.iter().map(|&x| x.into()).collect::<Vec<_>>()))
            .collect();
        let work = Work::new(options);
        Ok(Problem::new(self, options, &work).tensor(&nodes)?.0)
    }
}
