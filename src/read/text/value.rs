//! The values of expressions.

use crate::error::{Error, Result};
use crate::number::Number;
use crate::poly::{Monomial, Polynomial, RationalFunction, Variables};
use crate::read::array::Array;

#[derive(Clone, Debug)]
pub(super) enum Value {
    /// One term. Most of any input is these, and they need no allocation.
    Term(Monomial, Number),
    Scalar(RationalFunction),
    Array(Array, Origin),
    /// `det(M)`, which only a whole statement may be. It stands for M.
    Determinant(Array),
}

/// Where an array came from, which decides what `*` and `^` do to it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Origin {
    /// `*` is the matrix product.
    Matrix,
    /// NumPy, Mathematica or Maxima: `*` goes entry by entry.
    Entrywise,
}

impl Value {
    pub fn constant(number: impl Into<Number>) -> Self {
        Self::Term(Monomial::default(), number.into())
    }

    pub fn matrix(array: Array) -> Self {
        Self::Array(array, Origin::Matrix)
    }

    pub fn is_scalar(&self) -> bool {
        matches!(self, Self::Term(..) | Self::Scalar(_))
    }

    /// Whether this is a scalar or a 1×1 matrix.
    pub fn is_single(&self) -> bool {
        self.is_scalar() || matches!(self, Self::Array(array, _) if array.entries.len() == 1)
    }

    pub fn origin(&self) -> Origin {
        if let Self::Array(_, origin) = self { *origin } else { Origin::Matrix }
    }

    pub fn as_constant(&self) -> Option<Number> {
        match self {
            Self::Term(monomial, number) => (monomial.is_one() || number.is_zero()).then(|| number.clone()),
            Self::Scalar(scalar) => scalar.as_constant(),
            Self::Array(array, _) if array.entries.len() == 1 => array.entries[0].as_constant(),
            _ => None,
        }
    }

    pub fn into_scalar(self, table: &Variables) -> Result<RationalFunction> {
        match self {
            Self::Term(monomial, number) => {
                let terms = if number.is_zero() { Vec::new() } else { vec![(monomial, number)] };
                Ok(Polynomial::from_terms(table.clone(), terms).into())
            }
            Self::Scalar(scalar) => Ok(scalar),
            other => {
                let mut array = other.into_array(table)?;
                let single = array.entries.pop().filter(|_| array.entries.is_empty());
                single.ok_or_else(|| {
                    Error::input(format!("expected one value, but found a {} matrix", array.size()))
                })
            }
        }
    }

    pub fn into_array(self, table: &Variables) -> Result<Array> {
        match self {
            Self::Array(array, _) => Ok(array),
            Self::Determinant(_) => {
                Err(Error::input("a determinant cannot be part of an expression; give just the matrix"))
            }
            scalar => Ok(scalar.into_scalar(table)?.into()),
        }
    }
}
