//! Quotients of polynomials, and their matrices.

mod arithmetic;
mod budget;

pub(crate) use arithmetic::RationalFunction;
pub(crate) use budget::Budget;

use super::related::{Bases, MOST_MULTIPLE};
use super::{PolyMatrix, Polynomial};
use crate::error::{Error, Result};
use crate::number::Number;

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

fn at_place(error: Error, place: usize, columns: usize) -> Error {
    error.within(format_args!("row {}, column {}", place / columns + 1, place % columns + 1))
}

/// The same fractions, with related delays as powers of one base wherever small powers do.
fn fractions_on_common_bases(entries: Vec<RationalFunction>) -> Vec<RationalFunction> {
    let Some(bases) = Bases::new(entries.iter().flat_map(RationalFunction::polynomials), MOST_MULTIPLE)
    else {
        return entries;
    };
    let rewrite = |entry: &RationalFunction| entry.rebuilt(|part| bases.rewrite(part), &mut Budget::new(0));
    entries.iter().map(rewrite).collect::<Result<_>>().unwrap_or(entries)
}

impl RationalMatrix {
    /// From the entries, row after row.
    pub(crate) fn from_entries(rows: usize, columns: usize, entries: Vec<RationalFunction>) -> Self {
        let entries = fractions_on_common_bases(entries);
        let mut denominators = Vec::new();
        let split = |(place, entry): (usize, RationalFunction)| {
            if !entry.denominator.is_empty() && !entry.numerator.is_zero() {
                denominators.push((place, entry.denominator));
            }
            entry.numerator
        };
        // This reuses the memory of the entries.
        let numerators = entries.into_iter().enumerate().map(split).collect();
        Self { numerators: PolyMatrix::from_entries(rows, columns, numerators), denominators }
    }

    /// As [`Self::from_entries`], without a copy of the list.
    pub(crate) fn from_slice(rows: usize, columns: usize, entries: &[RationalFunction]) -> Self {
        if entries.iter().any(|entry| !entry.denominator.is_empty()) {
            return Self::from_entries(rows, columns, entries.to_vec());
        }
        PolyMatrix::from_entries(rows, columns, entries.iter().map(|entry| entry.numerator.clone()).collect())
            .into()
    }

    /// The matrix of the quotients of corresponding entries.
    ///
    /// # Errors
    /// Where the shapes differ or a denominator is zero.
    pub fn from_quotients(numerators: &PolyMatrix, denominators: &PolyMatrix) -> Result<Self> {
        let (rows, columns) = numerators.shape();
        if denominators.shape() != (rows, columns) {
            return Err(numerators.mismatch("divide", denominators));
        }
        let quotient = |(place, (top, bottom)): (usize, (&Polynomial, &Polynomial))| {
            let budget = &mut Budget::new(0);
            let inverse = RationalFunction::from(bottom.clone()).reciprocal(&[], budget);
            let quotient = inverse.and_then(|inverse| inverse.product(&top.clone().into(), budget));
            quotient.map_err(|error| at_place(error, place, columns))
        };
        let entries = numerators.entries().iter().zip(denominators.entries()).enumerate().map(quotient);
        Ok(Self::from_entries(rows, columns, entries.collect::<Result<_>>()?))
    }

    /// The numbers of rows and columns.
    pub fn shape(&self) -> (usize, usize) {
        self.numerators.shape()
    }

    /// The matrix itself, where no entry has a denominator.
    pub fn as_polynomial(&self) -> Option<&PolyMatrix> {
        self.denominators.is_empty().then_some(&self.numerators)
    }

    /// The numerator of the entry in this row and column, counted from 0.
    ///
    /// # Panics
    /// Where there is no such entry; likewise for [`Self::denominator`].
    pub fn numerator(&self, row: usize, column: usize) -> &Polynomial {
        &self.numerators[(row, column)]
    }

    /// The denominator of an entry, as factors and their powers. A polynomial has none.
    ///
    /// ```
    /// let g: polydet::RationalMatrix = "[3/s^2, s]".parse()?;
    /// assert_eq!((g.numerator(0, 0), g.denominator(0, 0)), (&3.into(), &[("s".parse()?, 2)][..]));
    /// assert!(g.denominator(0, 1).is_empty());
    /// # Ok::<(), polydet::Error>(())
    /// ```
    pub fn denominator(&self, row: usize, column: usize) -> &[(Polynomial, u32)] {
        let (rows, columns) = self.shape();
        assert!(row < rows && column < columns, "no entry ({row}, {column}) in {:?}", self.shape());
        let found = self.denominators.binary_search_by_key(&(row * columns + column), |entry| entry.0);
        found.map_or(&[], |at| &self.denominators[at].1)
    }

    pub(crate) fn entry(&self, row: usize, column: usize) -> RationalFunction {
        let (numerator, denominator) = (self.numerator(row, column), self.denominator(row, column));
        RationalFunction { numerator: numerator.clone(), denominator: denominator.into() }
    }

    /// Each entry, row after row.
    pub(crate) fn entries(&self) -> impl Iterator<Item = RationalFunction> {
        let (rows, columns) = self.shape();
        (0..rows * columns).map(move |at| self.entry(at / columns, at % columns))
    }

    /// Fixes a variable at a value.
    ///
    /// # Errors
    /// Where that makes a denominator zero, or a number of millions of digits.
    pub fn substitute(&self, variable: &str, value: &Number) -> Result<Self> {
        let (rows, columns) = self.shape();
        let fixed = |(place, entry): (usize, RationalFunction)| {
            entry.substitute(variable, value).map_err(|error| at_place(error, place, columns))
        };
        Ok(Self::from_entries(rows, columns, self.entries().enumerate().map(fixed).collect::<Result<_>>()?))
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
