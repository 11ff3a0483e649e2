//! Quotients of polynomials, and their matrices.

mod arithmetic;
mod budget;

pub(crate) use budget::Budget;

use super::{PolyMatrix, Polynomial};
use crate::error::{Error, Result};
use crate::number::Number;

/// numerator / ∏ factor^power. The denominator stays factored, so that sums share factors.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct RationalFunction {
    pub numerator: Polynomial,
    /// Distinct nonzero factors with positive powers. A factor is one variable, or has no
    /// monomial factor, and its leading coefficient is 1 wherever that has an inverse.
    pub denominator: Vec<(Polynomial, u32)>,
}

impl From<Polynomial> for RationalFunction {
    fn from(numerator: Polynomial) -> Self {
        Self { numerator, denominator: Vec::new() }
    }
}

/// A matrix whose entries may have variables in a denominator.
///
/// ```
/// use polydet::{Number, RationalMatrix};
/// let motor: RationalMatrix = "[s + R/L, K/L; -K, s]".parse()?;
/// assert!(motor.as_polynomial().is_none());
/// assert!(motor.substitute("L", &Number::from(2))?.as_polynomial().is_some());
/// # Ok::<(), polydet::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RationalMatrix {
    numerators: PolyMatrix,
    /// (place in row order, factors) for each entry that has a denominator, by place.
    denominators: Vec<(usize, Vec<(Polynomial, u32)>)>,
}

impl RationalMatrix {
    /// From the entries, row after row.
    pub(crate) fn from_entries(rows: usize, columns: usize, entries: Vec<RationalFunction>) -> Self {
        let (mut numerators, mut denominators) = (Vec::with_capacity(entries.len()), Vec::new());
        for (place, entry) in entries.into_iter().enumerate() {
            if !entry.denominator.is_empty() && !entry.numerator.is_zero() {
                denominators.push((place, entry.denominator));
            }
            numerators.push(entry.numerator);
        }
        Self { numerators: PolyMatrix::from_entries(rows, columns, numerators), denominators }
    }

    /// The numbers of rows and columns.
    pub fn shape(&self) -> (usize, usize) {
        self.numerators.shape()
    }

    /// The matrix itself, where no entry has a denominator.
    pub fn as_polynomial(&self) -> Option<&PolyMatrix> {
        self.denominators.is_empty().then_some(&self.numerators)
    }

    pub(crate) fn entry(&self, row: usize, column: usize) -> RationalFunction {
        let found = self.denominators.binary_search_by_key(&(row * self.shape().1 + column), |entry| entry.0);
        let denominator = found.map_or(Vec::new(), |at| self.denominators[at].1.clone());
        RationalFunction { numerator: self.numerators[(row, column)].clone(), denominator }
    }

    /// Fixes a variable at a value.
    ///
    /// # Errors
    /// Where that makes a denominator zero, or a number of millions of digits.
    pub fn substitute(&self, variable: &str, value: &Number) -> Result<Self> {
        let (rows, columns) = self.shape();
        let fixed = |place: usize| {
            let (row, column) = (place / columns, place % columns);
            let fixed = self.entry(row, column).substitute(variable, value);
            fixed.map_err(|error| error.within(format_args!("row {}, column {}", row + 1, column + 1)))
        };
        Ok(Self::from_entries(rows, columns, (0..rows * columns).map(fixed).collect::<Result<_>>()?))
    }
}

impl From<PolyMatrix> for RationalMatrix {
    fn from(numerators: PolyMatrix) -> Self {
        Self { numerators, denominators: Vec::new() }
    }
}

/// Fails where an entry has a variable in a denominator.
impl TryFrom<RationalMatrix> for PolyMatrix {
    type Error = Error;
    fn try_from(matrix: RationalMatrix) -> Result<Self> {
        let Some((place, factors)) = matrix.denominators.first() else { return Ok(matrix.numerators) };
        let (row, column) = (place / matrix.shape().1 + 1, place % matrix.shape().1 + 1);
        let constant = factors.iter().all(|factor| factor.0.as_constant().is_some());
        let what = if constant { "a sum with pi or many roots" } else { "a variable" };
        Err(Error::input(format!(
            "the entry in row {row}, column {column} has {what} in a denominator, but a polynomial is needed here"
        )))
    }
}
