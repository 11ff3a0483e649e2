//! The matrix of a change of basis in one variable.

use ndarray::Array2;

use super::conversion::{MOST_CONVERTED_POINTS, convert};
use super::{Basis, Nodes, Norm, condition};
use crate::error::Result;
use crate::number::{Coefficient, Number, Wide, WideBall};

/// A change of basis: new coordinates = matrix · old coordinates.
///
/// ```
/// use polydet::basis::{Basis, Nodes, Norm, Transform};
/// let transform = Transform::new(Basis::Lagrange, Basis::Monomial, &Nodes::integer(), 3)?;
/// assert_eq!(transform.matrix().row(1).map(|c| c.to_f64()).to_vec(), [-1.5, 2.0, -0.5]);
/// assert_eq!(format!("{:.7}", transform.condition(Norm::Infinity)?), "2.8000000e1");
/// # Ok::<(), polydet::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Transform {
    from: Basis,
    to: Basis,
    nodes: Nodes,
    matrix: Array2<Coefficient>,
    pub(super) notes: Vec<String>,
}

impl Transform {
    /// The transform for polynomials of degree below `points`.
    ///
    /// # Errors
    /// Where `points` is zero or more than a list holds. More than 500 points are past the limit,
    /// and so are some 400 where neither basis is Lagrange's.
    pub fn new(from: Basis, to: Basis, nodes: &Nodes, points: usize) -> Result<Self> {
        nodes.check_count(points, MOST_CONVERTED_POINTS)?;
        let identity = Array2::from_shape_fn((points, points), |(i, j)| Number::from(i32::from(i == j)));
        let matrix = convert(from, to, std::slice::from_ref(nodes), &identity.into_dyn())?;
        Ok(Self {
            from,
            to,
            notes: Vec::new(),
            nodes: nodes.clone(),
            matrix: matrix.into_dimensionality().expect("two axes"),
        })
    }

    /// The matrix, each entry with a bound on its error. Column j is old function j in the new basis.
    pub fn matrix(&self) -> &Array2<Coefficient> {
        &self.matrix
    }

    /// Remarks for the user on how a [`Change`](super::Change) was read.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// The condition number of the matrix, to eight digits however large.
    ///
    /// # Errors
    /// A limit error where the inverse would take minutes.
    pub fn condition(&self, norm: Norm) -> Result<Wide> {
        let points = self.matrix.nrows();
        match (self.from, self.to) {
            (Basis::Lagrange, other) | (other, Basis::Lagrange) => {
                condition(other, &self.nodes, points, norm)
            }
            (from, to) => {
                let size = |of: &Self| norm.of(&of.matrix.map(|entry| WideBall::from(entry).centre));
                Ok(size(self) * size(&Self::new(to, from, &self.nodes, points)?))
            }
        }
    }
}
