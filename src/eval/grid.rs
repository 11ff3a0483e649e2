//! Rectangular grids of points.

/// A rectangular grid: a list of values, `f64` or `Complex64`, for each named variable.
///
/// ```
/// let grid = polydet::Grid::new().axis("x", [5.0]).axis("y", (4..=7).map(f64::from));
/// ```
#[derive(Clone, Debug, PartialEq)]
#[must_use]
pub struct Grid<T = f64> {
    pub(super) axes: Vec<(String, Vec<T>)>,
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
