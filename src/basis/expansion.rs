//! A polynomial in any number of variables, given by its coordinates in a basis.

use ndarray::{ArrayD, ArrayRef, Dimension};

use super::conversion::{MOST_CONVERTED_POINTS, convert};
use super::evaluation::evaluate;
use super::{Basis, Nodes};
use crate::error::{Error, Result};
use crate::number::{Coefficient, Number};
use crate::poly::Scalar;

/// The polynomial Σ c\[i, j, …\] · φᵢ(x) · φⱼ(y) ⋯, with one axis of coordinates for each variable.
///
/// ```
/// use polydet::basis::{Basis, Expansion, Nodes};
/// use polydet::ndarray::array;
/// // Values on the grid {0, 1, 2} × {0, 1}.
/// let values = array![[-2, -2], [-4, 8], [-6, 48]];
/// let p = Expansion::from_ndarray(Basis::Lagrange, &[Nodes::integer()], &values)?;
/// let a = p.convert(Basis::Monomial)?;
/// assert_eq!(a.map(|c| c.to_f64()), array![[-2.0, 0.0], [-2.0, -3.0], [0.0, 15.0]].into_dyn());
/// assert_eq!(p.evaluate(&[3.into(), 2.into()])?.to_f64(), 244.0);
/// # Ok::<(), polydet::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Expansion {
    basis: Basis,
    nodes: Vec<Nodes>,
    coordinates: ArrayD<Number>,
}

impl Expansion {
    /// From exact coordinates. One [`Nodes`] serves every axis; several go to the axes in order.
    ///
    /// # Errors
    /// Where the array is empty, the nodes do not match its axes, or a list is shorter than its axis.
    /// An axis longer than 500 is past the limit.
    pub fn new(basis: Basis, nodes: &[Nodes], coordinates: ArrayD<Number>) -> Result<Self> {
        if coordinates.is_empty() {
            return Err(Error::input("there are no coordinates"));
        }
        let axes = coordinates.ndim();
        let nodes = match nodes {
            [all] => vec![all.clone(); axes],
            _ if nodes.len() == axes => nodes.to_vec(),
            _ => {
                return Err(Error::input(format!(
                    "there are {} sets of nodes for coordinates of shape {:?}; give one for all axes, or one for each",
                    nodes.len(),
                    coordinates.shape()
                )));
            }
        };
        for (axis, (nodes, &length)) in nodes.iter().zip(coordinates.shape()).enumerate() {
            let checked = nodes.check_count(length, MOST_CONVERTED_POINTS);
            checked.map_err(|error| error.within(format_args!("axis {}", axis + 1)))?;
        }
        Ok(Self { basis, nodes, coordinates })
    }

    /// As [`Self::new`], from doubles or integers.
    ///
    /// # Errors
    /// As [`Self::new`], and where a value is not finite.
    pub fn from_ndarray<T: Scalar, D: Dimension>(
        basis: Basis,
        nodes: &[Nodes],
        coordinates: &ArrayRef<T, D>,
    ) -> Result<Self> {
        let numbers = T::to_numbers(&coordinates.iter().copied().collect::<Vec<_>>())?;
        Self::new(basis, nodes, ArrayD::from_shape_vec(coordinates.shape(), numbers).expect("the same shape"))
    }

    /// The basis.
    pub fn basis(&self) -> Basis {
        self.basis
    }

    /// The nodes of each axis.
    pub fn nodes(&self) -> &[Nodes] {
        &self.nodes
    }

    /// The coordinates.
    pub fn coordinates(&self) -> &ArrayD<Number> {
        &self.coordinates
    }

    /// The coordinates of the same polynomial in another basis, each with a bound on its error.
    ///
    /// # Errors
    /// A limit error where that would take minutes.
    pub fn convert(&self, to: Basis) -> Result<ArrayD<Coefficient>> {
        convert(self.basis, to, &self.nodes, &self.coordinates)
    }

    /// The value at a point, without a change of basis: by Horner's rule, the barycentric formula,
    /// nested multiplication, Clenshaw's recurrence or de Casteljau's.
    ///
    /// # Errors
    /// Unless the point has one number for each axis. A limit error where it would take minutes.
    pub fn evaluate(&self, point: &[Number]) -> Result<Coefficient> {
        if point.len() != self.nodes.len() {
            return Err(Error::input(format!(
                "the point needs one number for each axis of the coordinates, so {}, but it has {}",
                self.nodes.len(),
                point.len()
            )));
        }
        evaluate(self, point)
    }
}
