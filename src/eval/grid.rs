//! Rectangular grids of points.

use num_complex::Complex64;

use crate::error::{Error, Result};
use crate::poly::Variables;

/// A rectangular grid: a list of values, `f64` or `Complex64`, for each named variable.
///
/// ```
/// let grid = polydet::Grid::new().axis("x", [5.0]).axis("y", (4..=7).map(f64::from));
/// ```
#[derive(Clone, Debug, PartialEq)]
#[must_use]
pub struct Grid<T = f64> {
    axes: Vec<(String, Vec<T>)>,
}

impl<T> Default for Grid<T> {
    fn default() -> Self {
        Self { axes: Vec::new() }
    }
}

impl<T> Grid<T> {
    /// The grid with no axes, which has one point.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds the values of one variable.
    pub fn axis(mut self, variable: &str, values: impl IntoIterator<Item = T>) -> Self {
        self.axes.push((variable.into(), values.into_iter().collect()));
        self
    }
}

impl<T: Copy + Into<Complex64>> Grid<T> {
    /// The values of each variable in turn.
    pub(crate) fn values_of(&self, variables: &Variables) -> Result<Vec<Vec<T>>> {
        if let Some((name, _)) = self.axes.iter().find(|axis| variables.index_of(&axis.0).is_none()) {
            let known = if variables.is_empty() { "none".into() } else { variables.join(", ") };
            return Err(Error::input(format!("the matrix has no variable {name}; it has {known}")));
        }
        let values_of =
            |name: &String| match self.axes.iter().filter(|axis| axis.0 == *name).collect::<Vec<_>>()[..] {
                [(_, values)] if values.iter().all(|&value| value.into().is_finite()) => Ok(values.clone()),
                [_] => Err(Error::input(format!("a value of {name} is not finite"))),
                [] => Err(Error::input(format!("no values are given for {name}, as in ⟨at={name}=1⟩"))),
                _ => Err(Error::input(format!("values of {name} are given twice"))),
            };
        variables.iter().map(values_of).collect()
    }
}
