//! A polynomial in any number of variables, given by its coordinates in a basis.

use ndarray::{ArrayD, ArrayRef, Dimension};

use super::conversion::{MOST_CONVERTED_POINTS, convert};
use super::evaluation::evaluate;
use super::nodes::one_for_each_axis;
use super::{Basis, Nodes};
use crate::error::{Error, Result};
use crate::limits::check_memory;
use crate::number::{Coefficient, Number};
use crate::poly::{Polynomial, Scalar, delay};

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
        let nodes = one_for_each_axis(nodes, "sets of nodes", coordinates.shape())?;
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

    /// The monomial coordinates of a polynomial, with an axis for each of its
    /// [`variables`](Polynomial::variables) in order, as long as its degree needs.
    ///
    /// ```
    /// use polydet::basis::{Basis, Expansion, Nodes};
    /// let p = Expansion::from_polynomial(&"2*x^2 - 1".parse()?, &[Nodes::chebyshev()], &[])?;
    /// assert_eq!(p.convert(Basis::Chebyshev)?.iter().map(|c| c.to_f64()).collect::<Vec<_>>(), [0.0, 0.0, 1.0]);
    /// # Ok::<(), polydet::Error>(())
    /// ```
    ///
    /// `degrees` may lengthen the axes, which matters to the Bernstein and Lagrange bases. One serves
    /// every axis; several go to the axes in order.
    ///
    /// # Errors
    /// As [`Self::new`], where a degree is below the polynomial's own, and where it has a delay.
    pub fn from_polynomial(polynomial: &Polynomial, nodes: &[Nodes], degrees: &[usize]) -> Result<Self> {
        let names = polynomial.variables();
        delay::refuse(names, "a change of basis")?;
        let own: Vec<usize> = names.iter().map(|name| polynomial.degree(name) as usize + 1).collect();
        let shape = lengthened(&own, degrees)?;
        let mut coordinates = zeros(&shape)?;
        for (powers, number) in polynomial.terms() {
            coordinates[&*powers.iter().map(|&power| power as usize).collect::<Vec<_>>()] = number.clone();
        }
        Self::new(Basis::Monomial, nodes, coordinates)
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
        evaluate(self.basis, &self.nodes, &self.coordinates, point)
    }
}

/// The lengths of axes that reach these degrees, where any are given.
fn lengthened(shape: &[usize], degrees: &[usize]) -> Result<Vec<usize>> {
    if degrees.is_empty() {
        return Ok(shape.into());
    }
    let length = |(degree, &own): (usize, &usize)| match degree >= own - 1 {
        true => Ok(degree.saturating_add(1)),
        false => Err(Error::input(format!(
            "the polynomial has degree {}, which is above ⟨degree={degree}⟩; to fit it, convert it to values \
             in the Lagrange basis first",
            own - 1
        ))),
    };
    one_for_each_axis(degrees, "degrees", shape)?.into_iter().zip(shape).map(length).collect()
}

/// An array of zeros, if it is within the limits.
fn zeros(shape: &[usize]) -> Result<ArrayD<Number>> {
    if let Some(length) = shape.iter().find(|&&length| length > MOST_CONVERTED_POINTS) {
        return Err(Error::limit(format!(
            "a degree of {} is over the limit of {} for a change of basis; substitute a new variable for the high power",
            length - 1,
            MOST_CONVERTED_POINTS - 1
        )));
    }
    // A coordinate, its ball and its result are held together.
    let bytes = 400.0 * shape.iter().map(|&length| length as f64).product::<f64>();
    check_memory("the array of coordinates", bytes, "fix some variables at values")?;
    Ok(ArrayD::default(shape))
}
