//! What every reader produces: an array of rational functions with any number of axes.

use std::collections::BTreeSet;

use super::limits::entry_count;
use crate::error::{Error, Result};
use crate::number::Number;
use crate::poly::{
    Budget, Entries, Monomial, PolyMatrix, Polynomial, RationalFunction, RationalMatrix, Variables,
};

/// Entries in row order. With no axis it is a scalar, and with one it acts as a row.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Array {
    pub shape: Vec<usize>,
    pub entries: Entries<RationalFunction>,
}

impl From<RationalFunction> for Array {
    fn from(entry: RationalFunction) -> Self {
        Self { shape: Vec::new(), entries: vec![entry].into() }
    }
}

impl From<&RationalMatrix> for Array {
    fn from(matrix: &RationalMatrix) -> Self {
        let (rows, columns) = matrix.shape();
        Self { shape: vec![rows, columns], entries: matrix.entries().collect() }
    }
}

impl Array {
    pub fn into_matrix(self) -> Result<RationalMatrix> {
        if self.entries.compact().is_some() {
            return self.to_matrix();
        }
        let (rows, columns) = self.sides()?;
        Ok(RationalMatrix::from_entries(rows, columns, self.entries.into_vec()))
    }

    pub fn to_matrix(&self) -> Result<RationalMatrix> {
        let (rows, columns) = self.sides()?;
        Ok(match self.entries.compact() {
            Some(compact) => PolyMatrix::from_compact(rows, columns, compact.clone()).into(),
            None => RationalMatrix::from_slice(rows, columns, &self.entries),
        })
    }

    pub fn from_fn(
        rows: usize,
        columns: usize,
        mut entry: impl FnMut(usize, usize) -> Result<RationalFunction>,
    ) -> Result<Self> {
        let entries = (0..entry_count(&[rows, columns])?).map(|at| entry(at / columns, at % columns));
        Ok(Self { shape: vec![rows, columns], entries: entries.collect::<Result<_>>()? })
    }

    pub fn from_numbers(shape: Vec<usize>, numbers: Vec<Number>) -> Self {
        let table = Variables::default();
        let constant = |number: Number| {
            let terms = if number.is_zero() { Vec::new() } else { vec![(Monomial::default(), number)] };
            Polynomial::from_terms(table.clone(), terms).into()
        };
        Self { shape, entries: numbers.into_iter().map(constant).collect() }
    }

    /// The variables that occur, in order.
    pub fn variables(&self) -> Vec<String> {
        let compact = self.entries.compact();
        let mut names: BTreeSet<_> = compact.iter().flat_map(|compact| compact.variables.iter()).collect();
        let written = if compact.is_none() { &self.entries[..] } else { &[] };
        for polynomial in written.iter().flat_map(RationalFunction::polynomials) {
            let factors = polynomial.sparse_terms().iter().flat_map(|term| term.0.factors());
            names.extend(factors.map(|(index, _)| &polynomial.variables()[index]));
        }
        names.into_iter().cloned().collect()
    }

    /// Whether some entry has this variable: in its denominator, if `below`.
    pub fn depends_on(&self, variable: &str, below: bool) -> bool {
        if let Some(compact) = self.entries.compact() {
            return !below && compact.variables.index_of(variable).is_some();
        }
        let mut parts = self.entries.iter().flat_map(|entry| entry.polynomials().skip(usize::from(below)));
        parts.any(|part| part.depends_on(variable))
    }

    /// The shape in words, such as 2×3.
    pub fn size(&self) -> String {
        match self.sides() {
            Ok((rows, columns)) => format!("{rows}×{columns}"),
            Err(_) => self.shape.iter().map(usize::to_string).collect::<Vec<_>>().join("×"),
        }
    }

    /// The numbers of rows and columns.
    pub fn sides(&self) -> Result<(usize, usize)> {
        match self.shape[..] {
            [] => Ok((1, 1)),
            [columns] => Ok((1, columns)),
            [rows, columns] => Ok((rows, columns)),
            _ => Err(Error::input(format!("an array with {} axes is not a matrix", self.shape.len()))),
        }
    }

    pub fn transposed(mut self) -> Result<Self> {
        let (rows, columns) = self.sides()?;
        let blank = RationalFunction::default();
        Self::from_fn(columns, rows, |i, j| {
            Ok(std::mem::replace(&mut self.entries[j * columns + i], blank.clone()))
        })
    }

    /// Blocks side by side. Empty ones are left out, as in MATLAB.
    pub fn beside(mut blocks: Vec<Self>) -> Result<Self> {
        blocks.retain(|block| !block.entries.is_empty());
        let sides = blocks.iter().map(Self::sides).collect::<Result<Vec<_>>>()?;
        let rows = sides.first().map_or(0, |side| side.0);
        if let Some(odd) = sides.iter().position(|side| side.0 != rows) {
            let (first, odd) = (blocks[0].size(), blocks[odd].size());
            return Err(Error::input(format!("cannot put a {first} block and a {odd} block side by side")));
        }
        let shape = vec![rows, sides.iter().map(|side| side.1).sum()];
        let mut entries = Vec::with_capacity(entry_count(&shape)?);
        let mut sources: Vec<_> = blocks.into_iter().map(|block| block.entries.into_iter()).collect();
        for _ in 0..rows {
            for (source, side) in sources.iter_mut().zip(&sides) {
                entries.extend(source.take(side.1));
            }
        }
        Ok(Self { shape, entries: entries.into() })
    }

    /// Blocks one above another.
    pub fn stacked(blocks: Vec<Self>) -> Result<Self> {
        blocks.into_iter().try_fold(Self::empty(), |mut all, block| all.append_rows(block).map(|()| all))
    }

    /// Adds rows at the bottom.
    pub fn append_rows(&mut self, below: Self) -> Result<()> {
        let ((rows, columns), (added, width)) = (self.sides()?, below.sides()?);
        if self.entries.is_empty() {
            *self = below;
        } else if !below.entries.is_empty() {
            if width != columns {
                return Err(ragged(rows + 1, width, columns));
            }
            self.shape = vec![rows + added, columns];
            entry_count(&self.shape)?;
            self.entries.extend(below.entries);
        }
        Ok(())
    }

    pub fn empty() -> Self {
        Self { shape: vec![0, 0], entries: Vec::new().into() }
    }

    pub fn mismatch(&self, verb: &str, other: &Self) -> Error {
        Error::input(format!("cannot {verb} a {} matrix and a {} matrix", self.size(), other.size()))
    }

    /// The matrix product.
    pub fn product(&self, other: &Self, budget: &mut Budget) -> Result<Self> {
        let ((rows, inner), (height, columns)) = (self.sides()?, other.sides()?);
        if inner != height {
            return Err(self.mismatch("multiply", other));
        }
        budget.keep(entry_count(&[rows, columns])?)?;
        budget.spend((rows * columns) as f64 * inner as f64 / 8.0)?;
        Self::from_fn(rows, columns, |i, j| {
            let pairs = (0..inner).map(|k| (&self.entries[i * inner + k], &other.entries[k * columns + j]));
            let nonzero = pairs.filter(|(a, b)| !a.numerator.is_zero() && !b.numerator.is_zero());
            let products = nonzero.map(|(a, b)| a.product(b, budget)).collect::<Result<_>>()?;
            RationalFunction::sum(products, budget)
        })
    }
}

/// The error for a row, counted from 1, whose length is not the first row's.
pub(super) fn ragged(row: usize, length: usize, expected: usize) -> Error {
    let entries = if length == 1 { "entry" } else { "entries" };
    Error::input(format!(
        "the rows differ in length: row {row} has {length} {entries}, but row 1 has {expected}"
    ))
}
