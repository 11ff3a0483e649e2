//! Matrices of polynomials.

use std::borrow::Cow;
use std::ops::Index;
use std::sync::Arc;

use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use super::compact::{Compact, Layer};
use super::entries::Entries;
use super::polynomial::Polynomial;
use super::related::{are_related, on_common_bases, on_independent_bases};
use super::variables::Variables;
use crate::error::{Error, Result};
use crate::number::{Doubles, Held, Number};

/// A matrix of polynomials with exact coefficients.
///
/// The operators `+`, `-` and `*` panic where the shapes do not match, as nalgebra's do.
///
/// ```
/// use polydet::{PolyMatrix, Polynomial};
/// let a = PolyMatrix::from_rows([[0, 1], [-2, -3]])?;
/// let s = Polynomial::variable("s");
/// let pencil = &s * PolyMatrix::identity(2) - a;
/// assert_eq!(pencil[(1, 1)], s + 3);
/// # Ok::<(), polydet::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PolyMatrix {
    /// Just the variables that occur. Every entry has this table.
    variables: Variables,
    shape: (usize, usize),
    /// Shared, so that a clone costs nothing.
    entries: Arc<Entries<Polynomial>>,
}

/// The variables that occur in these polynomials, as a table of theirs where one fits.
fn occurring(entries: &[Polynomial]) -> Variables {
    let (mut names, mut widest) = (FxHashSet::default(), &Variables::default());
    // Neighbours nearly always share a table, so a name is looked up once a run.
    for run in entries.chunk_by(|a, b| a.table().is_same(b.table())).filter(|run| !run[0].table().is_empty())
    {
        let table = run[0].table();
        let (mut seen, mut unseen) = (SmallVec::<[bool; 16]>::from_elem(false, table.len()), table.len());
        for (index, _) in run.iter().flat_map(Polynomial::sparse_terms).flat_map(|term| term.0.factors()) {
            if !std::mem::replace(&mut seen[index], true) {
                names.insert(table[index].as_str());
                unseen -= 1;
            }
            if unseen == 0 {
                break;
            }
        }
        widest = if table.len() > widest.len() { table } else { widest };
    }
    Some(Variables::new(names)).filter(|fresh| fresh != widest).unwrap_or_else(|| widest.clone())
}

impl PolyMatrix {
    /// From the entries, row after row.
    pub(crate) fn from_entries(rows: usize, columns: usize, entries: Vec<Polynomial>) -> Self {
        assert_eq!(entries.len(), rows * columns);
        let mut entries = on_common_bases(entries);
        let variables = occurring(&entries);
        entries.iter_mut().for_each(|entry| entry.move_over(&variables));
        Self { variables, shape: (rows, columns), entries: Arc::new(entries.into()) }
    }

    /// As [`Self::from_entries`], and they stay compact.
    pub(crate) fn from_compact(rows: usize, columns: usize, compact: Arc<Compact>) -> Self {
        assert_eq!(compact.len(), rows * columns);
        let (variables, entries) = (compact.variables.clone(), Entries::from(compact));
        if are_related(&variables) {
            return Self::from_entries(rows, columns, entries.into_vec());
        }
        Self { variables, shape: (rows, columns), entries: Arc::new(entries) }
    }

    /// The matrix whose entry in row i and column j, counted from 0, is `entry(i, j)`.
    pub fn from_fn(rows: usize, columns: usize, mut entry: impl FnMut(usize, usize) -> Polynomial) -> Self {
        let entries = (0..rows * columns).map(|at| entry(at / columns, at % columns)).collect();
        Self::from_entries(rows, columns, entries)
    }

    /// From rows of polynomials, numbers or integers.
    ///
    /// # Errors
    /// Where the rows differ in length.
    pub fn from_rows(
        rows: impl IntoIterator<Item = impl IntoIterator<Item = impl Into<Polynomial>>>,
    ) -> Result<Self> {
        let (mut entries, mut count, mut columns) = (Vec::new(), 0, 0);
        for row in rows {
            let before = entries.len();
            entries.extend(row.into_iter().map(Into::into));
            let length = entries.len() - before;
            count += 1;
            if count > 1 && length != columns {
                return Err(Error::input(format!(
                    "row {count} has {length} entries, but row 1 has {columns}"
                )));
            }
            columns = length;
        }
        Ok(Self::from_entries(count, columns, entries))
    }

    /// The identity matrix.
    pub fn identity(size: usize) -> Self {
        let entry = |at: usize| f64::from(at.is_multiple_of(size + 1)).into();
        let entries = Compact::constants(size * size, Doubles::Typed, entry);
        Self::from_compact(size, size, entries.expect("the order is under 2¹⁶").into())
    }

    /// x·E − A for square matrices of one shape, where E is I unless it is given.
    pub(crate) fn pencil(variable: &str, e: Option<&Self>, a: &Self) -> Result<Self> {
        if let Some(e) = e.filter(|e| e.shape != a.shape) {
            return Err(e.mismatch("subtract", a));
        }
        let identity = (e.is_none() && a.compact().is_some()).then(|| Self::identity(a.shape.0));
        if let Some((slopes, constants)) = e.or(identity.as_ref()).and_then(Self::compact).zip(a.compact())
            && let layers = [Layer::new(1, slopes), Layer { sign: -1.0, ..Layer::new(0, constants) }]
            && let Some(entries) = Compact::stack(variable, constants.len(), &layers, |at| at)
        {
            return Ok(Self::from_compact(a.shape.0, a.shape.1, entries.into()));
        }
        let table =
            e.iter().fold(a.variables.union(&Variables::new([variable])), |all, e| all.union(&e.variables));
        let (x, zero) = (Polynomial::variable(variable).into_over(&table), Polynomial::default());
        let entry = |(at, constant): (usize, &Polynomial)| {
            let slope = match e.map(|e| &e.entries[at]) {
                Some(slope) if !slope.is_zero() => &x.checked_mul(slope)?,
                None if at / a.shape.1 == at % a.shape.1 => &x,
                _ => &zero,
            };
            Ok(slope.combined(constant, true, &table))
        };
        let mut entries = Vec::with_capacity(a.entries.len());
        a.entries.iter().enumerate().try_for_each(|next| entry(next).map(|entry| entries.push(entry)))?;
        Ok(Self::from_entries(a.shape.0, a.shape.1, entries))
    }

    /// The numbers of rows and columns.
    pub fn shape(&self) -> (usize, usize) {
        self.shape
    }

    /// The variables that occur: `s` first, then the rest alphabetically.
    pub fn variables(&self) -> &[String] {
        &self.variables
    }

    pub(crate) fn table(&self) -> &Variables {
        &self.variables
    }

    /// The entries, row after row. Compact ones are written out, so the way to a kernel does not ask for them.
    pub(crate) fn entries(&self) -> &[Polynomial] {
        &self.entries
    }

    pub(crate) fn compact(&self) -> Option<&Compact> {
        self.entries.compact().map(|compact| &**compact)
    }

    /// The coefficient of every term.
    pub(crate) fn coefficients(&self) -> impl Iterator<Item = Held<'_>> {
        let written = if self.compact().is_none() { self.entries() } else { &[] };
        let exact = written.iter().flat_map(Polynomial::sparse_terms).map(|term| Held::Exact(&term.1));
        exact.chain(self.compact().into_iter().flat_map(|compact| compact.values.held()))
    }

    /// Whether the real and the imaginary part of every coefficient are integers.
    pub(crate) fn is_integer(&self) -> bool {
        self.compact()
            .map_or_else(|| self.coefficients().all(Held::is_integer), |all| all.values.is_integer())
    }

    /// The size of a square matrix, and an error for any other.
    pub(crate) fn square_size(&self) -> Result<usize> {
        match self.shape {
            (rows, columns) if rows == columns => Ok(rows),
            (rows, columns) => Err(Error::input(format!(
                "the matrix is {rows}×{columns} (rows × columns), but it must be square"
            ))),
        }
    }

    /// The same matrix in variables that are independent, as a rank needs them.
    pub(crate) fn with_independent_delays(&self) -> Result<Cow<'_, Self>> {
        if !are_related(self.variables()) {
            return Ok(Cow::Borrowed(self));
        }
        let (rows, columns) = self.shape();
        Ok(Cow::Owned(Self::from_entries(rows, columns, on_independent_bases(self.entries())?)))
    }

    /// The transpose.
    pub fn transpose(&self) -> Self {
        Self::from_fn(self.shape.1, self.shape.0, |i, j| self[(j, i)].clone())
    }

    pub(crate) fn map(&self, map: impl FnMut(&Polynomial) -> Polynomial) -> Self {
        Self::from_entries(self.shape.0, self.shape.1, self.entries.iter().map(map).collect())
    }

    /// Fixes a variable at a value, as [`Polynomial::substitute`] does in each entry.
    ///
    /// # Errors
    /// A limit error where a power of the value would have millions of digits.
    pub fn substitute(&self, variable: &str, value: &Number) -> Result<Self> {
        let entries = self.entries.iter().map(|entry| entry.substitute(variable, value));
        Ok(Self::from_entries(self.shape.0, self.shape.1, entries.collect::<Result<_>>()?))
    }

    pub(super) fn mismatch(&self, verb: &str, other: &Self) -> Error {
        let ((a, b), (c, d)) = (self.shape, other.shape);
        Error::input(format!("cannot {verb} a {a}×{b} matrix and a {c}×{d} matrix"))
    }

    pub(crate) fn checked_add(&self, other: &Self) -> Result<Self> {
        self.combined(other, false)
    }

    /// The sum, or the difference.
    pub(super) fn combined(&self, other: &Self, subtract: bool) -> Result<Self> {
        if self.shape != other.shape {
            return Err(self.mismatch("add", other));
        }
        let table = self.variables.union(&other.variables);
        let sums = self.entries.iter().zip(other.entries()).map(|(a, b)| a.combined(b, subtract, &table));
        Ok(Self::from_entries(self.shape.0, self.shape.1, sums.collect()))
    }

    pub(crate) fn checked_mul(&self, other: &Self) -> Result<Self> {
        let ((rows, inner), columns) = (self.shape, other.shape.1);
        if inner != other.shape.0 {
            return Err(self.mismatch("multiply", other));
        }
        let entry = |at: usize| {
            let pairs = (0..inner).map(|k| (&self[(at / columns, k)], &other[(k, at % columns)]));
            pairs.filter(|(a, b)| !a.is_zero() && !b.is_zero()).map(|(a, b)| a.checked_mul(b)).sum()
        };
        Ok(Self::from_entries(rows, columns, (0..rows * columns).map(entry).collect::<Result<_>>()?))
    }
}

impl Index<(usize, usize)> for PolyMatrix {
    type Output = Polynomial;
    fn index(&self, (row, column): (usize, usize)) -> &Polynomial {
        assert!(
            row < self.shape.0 && column < self.shape.1,
            "no entry ({row}, {column}) in {:?}",
            self.shape
        );
        &self.entries[row * self.shape.1 + column]
    }
}

/// A lone polynomial is a 1×1 matrix.
impl From<Polynomial> for PolyMatrix {
    fn from(entry: Polynomial) -> Self {
        Self::from_entries(1, 1, vec![entry])
    }
}
