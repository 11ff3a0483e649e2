//! The irreducible diagonal blocks of a square matrix in one variable.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::degree::{Assignment, Pattern, irreducible_blocks, is_odd_permutation};
use crate::number::{Held, HeldList};
use crate::poly::PolyMatrix;

/// One block, and how many times it occurs.
pub(super) struct Block<'a> {
    rows: Vec<usize>,
    columns: Vec<usize>,
    pub pattern: Pattern,
    pub numbers: HeldList<'a>,
    /// The power of each of the pattern's monomials.
    pub powers: Vec<i64>,
    pub copies: usize,
    pub is_real: bool,
}

/// number · sᵖᵒʷᵉʳ, in a place of the block.
#[derive(Clone, Copy)]
pub(super) struct Entry<'a> {
    pub row: usize,
    pub column: usize,
    pub power: i64,
    pub number: Held<'a>,
}

impl<'a> Block<'a> {
    /// The distinct blocks, and whether the determinant is minus the product of theirs.
    /// `None` where every product of the determinant holds a zero entry.
    pub fn split(matrix: &'a PolyMatrix) -> Option<(Vec<Self>, bool)> {
        let (pattern, numbers) = Pattern::of(matrix);
        let assignment = Assignment::any(&pattern)?;
        let all_rows = irreducible_blocks(&pattern, &assignment);
        if let [rows] = &all_rows[..] {
            return Some((vec![Self::new(rows.clone(), rows.clone(), pattern, numbers)], false));
        }
        let (mut blocks, mut column_order) = (Vec::<Self>::new(), Vec::new());
        let mut known = FxHashMap::default();
        for rows in &all_rows {
            // Ascending columns keep a symmetric block symmetric.
            let mut columns = assignment.columns_of(rows);
            columns.sort_unstable();
            column_order.extend(&columns);
            let (own, sources) = pattern.select(rows, &columns);
            let block = Self::new(rows.clone(), columns, own, numbers.select(&sources));
            let twin = *known.entry(FxBuildHasher.hash_one(&block.numbers)).or_insert(blocks.len());
            match blocks.get_mut(twin).filter(|twin| twin.is_same_as(&block)) {
                Some(twin) => twin.copies += 1,
                None => blocks.push(block),
            }
        }
        Some((blocks, is_odd_permutation(&all_rows.concat()) != is_odd_permutation(&column_order)))
    }

    fn new(rows: Vec<usize>, columns: Vec<usize>, pattern: Pattern, numbers: HeldList<'a>) -> Self {
        let powers = pattern.weights(|monomial| monomial.power(0).into());
        let is_real = numbers.is_real();
        Self { rows, columns, pattern, numbers, powers, copies: 1, is_real }
    }

    fn is_same_as(&self, other: &Self) -> bool {
        let key = |entry: Entry<'a>| (entry.row, entry.column, entry.power, entry.number);
        self.entries().map(key).eq(other.entries().map(key))
    }

    pub fn order(&self) -> usize {
        self.rows.len()
    }

    #[inline]
    pub fn entry(&self, row: usize, column: usize, term: usize) -> Entry<'a> {
        Entry {
            row,
            column,
            power: self.powers[self.pattern.terms[term] as usize],
            number: self.numbers.get(term),
        }
    }

    /// Every term, in row order.
    pub fn entries(&self) -> impl Iterator<Item = Entry<'a>> + Clone {
        let cells = self.pattern.cells.iter();
        cells.flat_map(move |cell| cell.terms().map(move |term| self.entry(cell.row(), cell.column(), term)))
    }

    /// The block as a matrix of its own.
    pub fn within(&self, matrix: &PolyMatrix) -> PolyMatrix {
        PolyMatrix::from_fn(self.order(), self.order(), |i, j| {
            matrix[(self.rows[i], self.columns[j])].clone()
        })
    }
}
