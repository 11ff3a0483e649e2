//! A change of basis as a user asks for it, with the defaults filled in.

use ndarray::ArrayD;

use super::choice::{NodeChoice, bernstein_note};
use super::expansion::Expansion;
use super::fit::fit;
use super::kind::Basis;
use super::nodes::Nodes;
use super::transform::Transform;
use crate::error::{Error, Result};
use crate::number::{Coefficient, Number};
use crate::poly::{PolyMatrix, Polynomial, RationalMatrix};

/// What a [`Change`] converts.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Coordinates {
    /// Coordinates or samples, with an axis for each variable.
    Array(ArrayD<Number>),
    /// A polynomial, which is in the monomial basis.
    Polynomial(Polynomial),
}

/// A matrix of one entry is that polynomial. Any other must hold numbers alone.
impl TryFrom<RationalMatrix> for Coordinates {
    type Error = Error;
    fn try_from(matrix: RationalMatrix) -> Result<Self> {
        let matrix = PolyMatrix::try_from(matrix)?;
        let (rows, columns) = matrix.shape();
        if (rows, columns) == (1, 1) {
            return Ok(Self::Polynomial(matrix[(0, 0)].clone()));
        }
        let numbers: Option<Vec<Number>> = matrix.entries().iter().map(Polynomial::as_constant).collect();
        let array = numbers.and_then(|numbers| ArrayD::from_shape_vec(vec![rows, columns], numbers).ok());
        array.map(Self::Array).ok_or_else(|| {
            Error::input(format!(
                "the entries of this {rows}×{columns} array hold {}, but numbers or a lone polynomial are needed; \
                 fix the variables with ⟨set⟩",
                matrix.variables().join(", ")
            ))
        })
    }
}

/// A change of basis to be made: as a matrix, or on coordinates, a polynomial or samples.
///
/// ```
/// use polydet::basis::{Basis, Change, Coordinates};
/// let new = Change::to(Basis::Legendre).convert(Coordinates::Polynomial("x^3".parse()?))?;
/// assert_eq!(new.values().iter().map(|c| c.to_f64()).collect::<Vec<_>>(), [0.0, 0.6, 0.0, 0.4]);
/// # Ok::<(), polydet::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Change {
    from: Option<Basis>,
    to: Basis,
    nodes: NodeChoice,
    degrees: Vec<usize>,
}

/// The result of [`Change::convert`].
#[derive(Clone, Debug)]
pub struct Converted {
    values: ArrayD<Coefficient>,
    variables: Vec<String>,
    notes: Vec<String>,
    warnings: Vec<String>,
}

impl Converted {
    /// The new coordinates, each with a bound on its error.
    pub fn values(&self) -> &ArrayD<Coefficient> {
        &self.values
    }

    /// The variable of each axis, where the input was a polynomial.
    pub fn variables(&self) -> &[String] {
        &self.variables
    }

    /// Remarks for the user on how the request was read.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// What may be a mistake, such as nodes that were not used.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }
}

impl Change {
    /// A change to this basis.
    pub fn to(basis: Basis) -> Self {
        Self { from: None, to: basis, nodes: NodeChoice::new(), degrees: Vec::new() }
    }

    /// The basis of the old coordinates. A polynomial needs none.
    #[must_use]
    pub fn from(self, basis: Basis) -> Self {
        Self { from: Some(basis), ..self }
    }

    /// The nodes and intervals: one for every axis, or several for the axes in order. Nodes may be
    /// left out where neither basis depends on them.
    #[must_use]
    pub fn nodes(self, nodes: NodeChoice) -> Self {
        Self { nodes, ..self }
    }

    /// Makes [`Self::convert`] [`fit`] samples at these degrees, or write a polynomial at them.
    #[must_use]
    pub fn degree(self, degrees: impl IntoIterator<Item = usize>) -> Self {
        Self { degrees: degrees.into_iter().collect(), ..self }
    }

    fn old_basis(&self) -> Result<Basis> {
        self.from.ok_or_else(|| Error::input("say which basis the old coordinates are in, with ⟨from⟩"))
    }

    /// The nodes, and any note on them.
    fn placed(&self, from: Basis) -> Result<(Vec<Nodes>, Vec<String>)> {
        let (nodes, bases) = (self.nodes.paired_or(vec![Nodes::integer()])?, [from, self.to]);
        match bases.into_iter().find(|basis| basis.needs_nodes()) {
            None => Ok((nodes, Vec::new())),
            Some(basis) if !self.nodes.names_nodes() => Err(Error::input(format!(
                "the {basis} basis needs ⟨nodes⟩: a family such as chebyshev, or a list such as 0,1,2"
            ))),
            Some(_) => {
                let note = bernstein_note(&bases, &nodes);
                Ok((nodes, note.into_iter().collect()))
            }
        }
    }

    /// The matrix for this number of nodes, or else for the length of the list.
    ///
    /// # Errors
    /// Where the old basis, the nodes or their number is missing, and as [`Transform::new`].
    pub fn transform(&self, points: Option<usize>) -> Result<Transform> {
        let from = self.old_basis()?;
        let (nodes, notes) = self.placed(from)?;
        let [nodes] = &nodes[..] else {
            return Err(Error::input(
                "a transform is of one variable, so it takes one ⟨nodes⟩ and one ⟨interval⟩",
            ));
        };
        let missing = || Error::input("say how many nodes with ⟨points⟩, or list them as in ⟨nodes=0,1,2⟩");
        let mut transform =
            Transform::new(from, self.to, nodes, points.or(nodes.list_length()).ok_or_else(missing)?)?;
        transform.notes = notes;
        Ok(transform)
    }

    /// The coordinates in the new basis.
    ///
    /// # Errors
    /// Where the old basis or the nodes are missing or do not suit the input, and as [`Expansion`] and [`fit`].
    pub fn convert(&self, input: Coordinates) -> Result<Converted> {
        let from = match (&input, self.from) {
            (Coordinates::Polynomial(_), Some(from)) if from != Basis::Monomial => {
                return Err(Error::input(format!(
                    "the input is a polynomial, not coordinates in the {from} basis; leave out ⟨from⟩, or fix its \
                     variables with ⟨set⟩"
                )));
            }
            (Coordinates::Polynomial(_), _) => Basis::Monomial,
            // A lone number, such as a constant determinant, is the same in every basis.
            (Coordinates::Array(array), None) if array.len() == 1 => Basis::Monomial,
            (Coordinates::Array(_), _) => self.old_basis()?,
        };
        let (nodes, notes) = self.placed(from)?;
        let (old, variables) = match input {
            Coordinates::Polynomial(polynomial) => (
                Expansion::from_polynomial(&polynomial, &nodes, &self.degrees)?,
                polynomial.variables().to_vec(),
            ),
            Coordinates::Array(array) if self.degrees.is_empty() => {
                (Expansion::new(from, &nodes, array)?, Vec::new())
            }
            Coordinates::Array(samples) if from == Basis::Lagrange => {
                let values = fit(&samples, &nodes, &self.degrees, self.to)?;
                return Ok(Converted {
                    values,
                    variables: Vec::new(),
                    notes,
                    warnings: unused(&nodes, samples.shape()),
                });
            }
            Coordinates::Array(_) => {
                return Err(Error::input(
                    "⟨degree⟩ fits samples, so it needs ⟨from=lagrange⟩ and their ⟨nodes⟩",
                ));
            }
        };
        let warnings = unused(&nodes, old.coordinates().shape());
        Ok(Converted { values: old.convert(self.to)?, variables, notes, warnings })
    }
}

/// A warning for each list that is longer than every axis that it serves.
fn unused(nodes: &[Nodes], shape: &[usize]) -> Vec<String> {
    let warning = |list: &Nodes| {
        let used = *nodes.iter().cycle().zip(shape).filter(|axis| axis.0 == list).map(|axis| axis.1).max()?;
        let length = list.list_length().filter(|&length| length > used)?;
        Some(format!("the coordinates use only the first {used} of the {length} nodes {list}"))
    };
    nodes.iter().filter_map(warning).collect()
}
