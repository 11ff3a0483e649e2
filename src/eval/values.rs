//! A matrix on a grid, in real numbers where it can be, and ranges of values for an axis.

use ndarray::ArrayD;
use num_complex::Complex64;

use super::{CoeffEx, Grid};
use crate::error::{Error, Result};
use crate::number::Number;
use crate::poly::PolyMatrix;

const MOST_IN_A_RANGE: f64 = 1e7;

/// A matrix at every point of a grid. The axes are the variables, then row and column.
#[derive(Clone, Debug, PartialEq)]
pub struct GridValues {
    variables: Vec<String>,
    tensor: Tensor,
}

#[derive(Clone, Debug, PartialEq)]
enum Tensor {
    Real(ArrayD<f64>),
    Complex(ArrayD<Complex64>),
}

impl GridValues {
    /// The variables, in the order of the axes.
    pub fn variables(&self) -> &[String] {
        &self.variables
    }

    /// The length of each axis.
    pub fn shape(&self) -> &[usize] {
        match &self.tensor {
            Tensor::Real(tensor) => tensor.shape(),
            Tensor::Complex(tensor) => tensor.shape(),
        }
    }

    /// The values, where the matrix and the grid are both real.
    pub fn real(&self) -> Option<&ArrayD<f64>> {
        if let Tensor::Real(tensor) = &self.tensor { Some(tensor) } else { None }
    }

    /// The values, where [`real`](Self::real) has none.
    pub fn complex(&self) -> Option<&ArrayD<Complex64>> {
        if let Tensor::Complex(tensor) = &self.tensor { Some(tensor) } else { None }
    }
}

impl PolyMatrix {
    /// The matrix at every point of a grid: real where both are, and otherwise complex.
    ///
    /// ```
    /// use polydet::{Grid, PolyMatrix};
    /// let grid = Grid::new().axis("x", Grid::range(&0.into(), &"0.1".parse()?, &1.into())?);
    /// let values = "[x, 1]".parse::<PolyMatrix>()?.values_on(&grid)?;
    /// assert_eq!(values.shape(), [11, 1, 2]);
    /// assert_eq!(values.real().unwrap()[[3, 0, 0]], 0.3);
    /// # Ok::<(), polydet::Error>(())
    /// ```
    ///
    /// # Errors
    /// Where the grid does not give each variable once, or is too large.
    pub fn values_on(&self, grid: &Grid<Complex64>) -> Result<GridValues> {
        crate::poly::delay::refuse(self.variables(), "evaluation on a grid")?;
        let (axes, matrix) = (grid.values_of(self.table())?, CoeffEx::new(self));
        let tensor = if matrix.is_real() && axes.iter().flatten().all(|value| value.im == 0.0) {
            let named = self.variables().iter().zip(&axes);
            let real =
                named.fold(Grid::new(), |grid, (name, axis)| grid.axis(name, axis.iter().map(|z| z.re)));
            Tensor::Real(matrix.evaluate(&real)?)
        } else {
            Tensor::Complex(matrix.evaluate_complex(grid)?)
        };
        Ok(GridValues { variables: matrix.variables().to_vec(), tensor })
    }
}

impl Grid<Complex64> {
    /// The values `first`, `first + step`, … as far as `last`, for an [`axis`](Self::axis).
    /// Steps are exact, so those of 0.1 from 0 to 1 hold 0.3 and end at 1.
    ///
    /// # Errors
    /// Where a number is complex, the step does not lead to `last`, or there are over 10⁷ values.
    pub fn range(first: &Number, step: &Number, last: &Number) -> Result<Vec<Complex64>> {
        let steps = ((last - first).to_complex().re / step.to_complex().re * (1.0 + 1e-14)).floor();
        if step.is_zero() || ![first, step, last].iter().all(|x| x.is_real()) || steps.is_nan() || steps < 0.0
        {
            return Err(Error::input(
                "a range needs real ends, and a step that leads from the first to the last",
            ));
        }
        if steps >= MOST_IN_A_RANGE {
            return Err(Error::limit(format!(
                "{steps:.1e} values are over the limit of {MOST_IN_A_RANGE:e}; take a longer step"
            )));
        }
        Ok((0..=steps as i64).map(|k| (first + step * Number::from(k)).to_complex()).collect())
    }
}
