//! Where the terms of a matrix are, without their coefficients.

use std::borrow::Cow;
use std::ops::Range;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::number::HeldList;
use crate::poly::{Monomial, PolyMatrix, Polynomial};

/// A nonzero entry.
#[derive(Clone, Debug)]
pub(crate) struct Cell {
    row: u32,
    column: u32,
    terms: Range<u32>,
}

impl Cell {
    #[inline]
    fn new(row: usize, column: usize, terms: Range<usize>) -> Self {
        let short = |index: usize| u32::try_from(index).expect("a matrix has under 2³² terms");
        Self { row: short(row), column: short(column), terms: short(terms.start)..short(terms.end) }
    }

    #[inline]
    pub fn row(&self) -> usize {
        self.row as usize
    }

    #[inline]
    pub fn column(&self) -> usize {
        self.column as usize
    }

    #[inline]
    pub fn terms(&self) -> Range<usize> {
        self.terms.start as usize..self.terms.end as usize
    }
}

/// The monomial of every term of every nonzero entry. Coefficients go in lists of their own, by term.
#[derive(Clone, Debug, Default)]
pub(crate) struct Pattern {
    pub rows: usize,
    pub columns: usize,
    /// The number of variables.
    pub axes: usize,
    /// Each distinct monomial, once.
    pub monomials: Vec<Monomial>,
    /// In row order.
    pub cells: Arc<Vec<Cell>>,
    /// For each term, its index in `monomials`.
    pub terms: Vec<u32>,
}

/// Collects terms, entry after entry in row order.
pub(crate) struct PatternBuilder {
    pattern: Pattern,
    cells: Vec<Cell>,
    catalogue: Catalogue,
}

/// Numbers monomials as they come.
#[derive(Default)]
struct Catalogue {
    /// Each monomial, and one that has come next.
    monomials: Vec<(Monomial, u32)>,
    known: FxHashMap<Monomial, u32>,
}

impl Catalogue {
    /// Entries tend to list the same monomials in the same order, which saves the hashing.
    #[inline(always)]
    fn index_of(&mut self, monomial: &Monomial, previous: u32) -> u32 {
        let Some(&(_, guess)) = self.monomials.get(previous as usize) else {
            return self.look_up(monomial, 0);
        };
        let &(ref first, next_guess) = &self.monomials[guess as usize];
        if first == monomial {
            guess
        } else if self.monomials[next_guess as usize].0 == *monomial {
            next_guess
        } else {
            self.look_up(monomial, previous)
        }
    }

    #[inline(never)]
    fn look_up(&mut self, monomial: &Monomial, previous: u32) -> u32 {
        let index = self.known.get(monomial).copied().unwrap_or_else(|| {
            let index = self.monomials.len() as u32;
            self.monomials.push((monomial.clone(), 0));
            self.known.insert(monomial.clone(), index);
            index
        });
        self.monomials[previous as usize].1 = index;
        index
    }
}

impl PatternBuilder {
    pub fn new(rows: usize, columns: usize, axes: usize) -> Self {
        Self {
            pattern: Pattern { rows, columns, axes, ..Pattern::default() },
            cells: Vec::new(),
            catalogue: Catalogue::default(),
        }
    }

    pub fn push(&mut self, row: usize, column: usize, monomial: &Monomial) {
        self.extend(row, column, std::iter::once(monomial));
    }

    /// Takes one or more terms of an entry.
    #[inline(always)]
    fn extend<'a>(&mut self, row: usize, column: usize, monomials: impl Iterator<Item = &'a Monomial>) {
        let (cells, terms) = (&mut self.cells, &mut self.pattern.terms);
        let (start, mut index) = (terms.len(), terms.last().copied().unwrap_or(0));
        terms.extend(monomials.map(|monomial| {
            index = self.catalogue.index_of(monomial, index);
            index
        }));
        match cells.last_mut() {
            Some(cell) if (cell.row(), cell.column()) == (row, column) => {
                *cell = Cell::new(row, column, cell.terms().start..terms.len());
            }
            _ => cells.push(Cell::new(row, column, start..terms.len())),
        }
    }

    pub fn finish(self) -> Pattern {
        Pattern {
            monomials: self.catalogue.monomials.into_iter().map(|pair| pair.0).collect(),
            cells: self.cells.into(),
            ..self.pattern
        }
    }
}

impl Pattern {
    /// The pattern of a matrix, and the coefficient of each term.
    pub fn of(matrix: &PolyMatrix) -> (Self, HeldList<'_>) {
        let ((rows, columns), axes) = (matrix.shape(), matrix.variables().len());
        if let Some(compact) = matrix.compact() {
            let mut cells = Vec::with_capacity(compact.terms.len().min(rows * columns));
            for row in 0..rows {
                let all = (0..columns)
                    .map(|column| Cell::new(row, column, compact.terms_of(row * columns + column)));
                cells.extend(all.filter(|cell| !cell.terms.is_empty()));
            }
            let (monomials, terms) = (compact.monomials.clone(), compact.terms.clone());
            let pattern = Self { rows, columns, axes, monomials, cells: cells.into(), terms };
            return (pattern, HeldList::Doubles(Cow::Borrowed(&compact.values)));
        }
        let mut builder = PatternBuilder::new(rows, columns, axes);
        let count = matrix.entries().iter().map(|entry| entry.sparse_terms().len()).sum();
        let mut numbers = Vec::with_capacity(count);
        builder.pattern.terms.reserve(count);
        builder.cells.reserve(count.min(rows * columns));
        for (row, entries) in matrix.entries().chunks(columns.max(1)).enumerate() {
            for (column, terms) in entries.iter().map(Polynomial::sparse_terms).enumerate() {
                if !terms.is_empty() {
                    builder.extend(row, column, terms.iter().map(|term| &term.0));
                    numbers.extend(terms.iter().map(|term| &term.1));
                }
            }
        }
        (builder.finish(), HeldList::Exact(numbers))
    }

    #[inline]
    pub fn monomial_of(&self, term: usize) -> &Monomial {
        &self.monomials[self.terms[term] as usize]
    }

    /// The cells of one row.
    pub fn row(&self, row: usize) -> &[Cell] {
        let start = self.cells.partition_point(|cell| cell.row() < row);
        &self.cells[start..self.cells.partition_point(|cell| cell.row() <= row)]
    }

    /// These rows and columns, in this order, and the old index of each term.
    pub fn select(&self, rows: &[usize], columns: &[usize]) -> (Self, Vec<usize>) {
        let mut sorted: Vec<_> = columns.iter().copied().zip(0..).collect();
        sorted.sort_unstable();
        let place = |column| sorted.binary_search_by_key(&column, |pair| pair.0).ok().map(|at| sorted[at].1);
        let mut builder = PatternBuilder::new(rows.len(), columns.len(), self.axes);
        let mut sources = Vec::new();
        for (new_row, &row) in rows.iter().enumerate() {
            let mut cells: Vec<_> =
                self.row(row).iter().filter_map(|cell| Some((place(cell.column())?, cell))).collect();
            cells.sort_by_key(|cell| cell.0);
            for (column, cell) in cells {
                cell.terms().for_each(|term| builder.push(new_row, column, self.monomial_of(term)));
                sources.extend(cell.terms());
            }
        }
        (builder.finish(), sources)
    }

    /// The same terms with each monomial replaced. An entry may then hold a monomial twice.
    pub fn with_monomials(&self, axes: usize, replace: impl Fn(&Monomial) -> Monomial) -> Self {
        let mut distinct = PatternBuilder::new(1, 1, axes);
        self.monomials.iter().for_each(|monomial| distinct.push(0, 0, &replace(monomial)));
        let Self { monomials, terms: renumbered, .. } = distinct.finish();
        let terms = self.terms.iter().map(|&old| renumbered[old as usize]).collect();
        Self { axes, monomials, terms, cells: self.cells.clone(), ..*self }
    }

    /// For [A B; C D] with A of this order: a square pattern whose determinant can contain
    /// whatever det A or any det [A bⱼ; cᵢ dᵢⱼ] can.
    pub fn with_merged_border(&self, order: usize) -> Self {
        let one = Monomial::default();
        let place = |cell: &Cell| (cell.row().min(order), cell.column().min(order));
        let terms = self
            .cells
            .iter()
            .flat_map(|cell| cell.terms().map(move |term| (place(cell), self.monomial_of(term))));
        let mut terms: Vec<_> = terms.chain([((order, order), &one)]).collect();
        terms.sort_by_key(|term| term.0);
        let mut builder = PatternBuilder::new(order + 1, order + 1, self.axes);
        terms.into_iter().for_each(|((row, column), monomial)| builder.push(row, column, monomial));
        builder.finish()
    }

    /// Adds the highest power of each axis in a row to that axis's sum.
    pub fn add_row_degrees(&self, row: usize, sums: &mut [u64]) {
        let cells = self.row(row);
        let (Some(first), Some(last)) = (cells.first(), cells.last()) else { return };
        let mut highest = vec![0; self.axes];
        for (axis, power) in
            (first.terms().start..last.terms().end).flat_map(|term| self.monomial_of(term).factors())
        {
            highest[axis] = highest[axis].max(power);
        }
        sums.iter_mut().zip(highest).for_each(|(sum, power)| *sum += u64::from(power));
    }

    /// For each axis, a power that no minor passes.
    pub fn row_degree_sums(&self) -> Vec<u64> {
        let mut sums = vec![0; self.axes];
        (0..self.rows).for_each(|row| self.add_row_degrees(row, &mut sums));
        sums
    }

    /// Fails where a power in some minor might not fit in 32 bits.
    pub fn check_powers(&self) -> crate::Result<()> {
        let highest =
            self.monomials.iter().flat_map(Monomial::factors).map(|factor| factor.1).max().unwrap_or(0);
        let overflows = |power: u64| power > u64::from(u32::MAX);
        if overflows(u64::from(highest) * self.rows as u64)
            && self.row_degree_sums().into_iter().any(overflows)
        {
            return Err(crate::poly::power_overflow());
        }
        Ok(())
    }

    /// One weight for each monomial.
    pub fn weights(&self, weight: impl Fn(&Monomial) -> i64) -> Vec<i64> {
        self.monomials.iter().map(weight).collect()
    }

    /// For each cell, the greatest weight of its monomials.
    pub fn heaviest(&self, weights: &[i64]) -> Vec<i64> {
        let heaviest = |cell: &Cell| {
            self.terms[cell.terms()].iter().fold(i64::MIN, |most, &m| most.max(weights[m as usize]))
        };
        self.cells.iter().map(heaviest).collect()
    }

    /// The greatest g such that all powers of an axis in the determinant agree modulo g, because
    /// those of entry (i, j) are all uᵢ + vⱼ modulo g. It is 0 where they are all equal.
    pub fn stride(&self, axis: usize) -> u64 {
        let powers: Vec<i64> = self.monomials.iter().map(|monomial| monomial.power(axis).into()).collect();
        // A forest on rows and columns, with each node's potential relative to its parent.
        let mut parents: Vec<(usize, i64)> = (0..self.rows + self.columns).map(|node| (node, 0)).collect();
        let root_of = |parents: &mut [(usize, i64)], start: usize| {
            let (mut node, mut offset) = (start, 0);
            while parents[node].0 != node {
                (node, offset) = (parents[node].0, offset + parents[node].1);
            }
            parents[start] = (node, offset);
            (node, offset)
        };
        let mut stride = 0;
        for cell in self.cells.iter() {
            for &monomial in &self.terms[cell.terms()] {
                let (row, column) =
                    (root_of(&mut parents, cell.row()), root_of(&mut parents, self.rows + cell.column()));
                let gap = powers[monomial as usize] - (column.1 - row.1);
                if row.0 != column.0 {
                    parents[column.0] = (row.0, gap);
                } else if gap != 0 {
                    stride = dashu_base::Gcd::gcd(stride, gap.unsigned_abs());
                }
                if stride == 1 {
                    return 1;
                }
            }
        }
        stride
    }
}
