//! Matrices with integer coefficients.

use std::hash::{Hash, Hasher};
use std::ops::Range;

use dashu_base::{Gcd, UnsignedAbs};
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use crate::degree::Pattern;
use crate::lu::{Bordered, places_in};
use crate::number::{Field, Random, small_double};
use crate::poly::Monomial;

/// (axis, d) for each axis that stands for √d.
pub type Roots = Vec<(usize, IBig)>;

/// [A B; C D], where B, C and D may be empty. The true entry (i, j) is row scale i times column
/// scale j times the stored one.
#[derive(Clone, Debug)]
pub struct IntegerMatrix {
    pub pattern: Pattern,
    pub integers: Vec<IBig>,
    /// The order of A.
    pub order: usize,
    pub roots: Roots,
    pub(super) row_scales: Vec<RBig>,
    pub(super) column_scales: Vec<RBig>,
}

impl IntegerMatrix {
    /// `clear` adds the integers of a row's terms to the list, and gives their common factor.
    pub(super) fn new(
        pattern: Pattern,
        clear: impl Fn(Range<usize>, &mut Vec<IBig>) -> RBig,
        order: usize,
        roots: Roots,
    ) -> Self {
        let mut integers = Vec::with_capacity(pattern.terms.len());
        let mut row_scales = vec![RBig::ONE; pattern.rows];
        for cells in pattern.cells.chunk_by(|a, b| a.row() == b.row()) {
            let terms = cells[0].terms().start..cells[cells.len() - 1].terms().end;
            row_scales[cells[0].row()] = clear(terms, &mut integers);
        }
        let column_scales = vec![RBig::ONE; pattern.columns];
        Self { pattern, integers, order, roots, row_scales, column_scales }.without_content()
    }

    /// Moves the common factor of each row, and then of each column, into its scale.
    fn without_content(mut self) -> Self {
        for (by_rows, scales) in [(true, &mut self.row_scales), (false, &mut self.column_scales)] {
            let line = |row: usize, column: usize| if by_rows { row } else { column };
            let mut contents = vec![UBig::ZERO; scales.len()];
            for cell in self.pattern.cells.iter() {
                let content = &mut contents[line(cell.row(), cell.column())];
                for integer in &self.integers[cell.terms()] {
                    if content.is_one() {
                        break;
                    }
                    *content = (&*content).gcd(integer.unsigned_abs());
                }
            }
            for cell in
                self.pattern.cells.iter().filter(|cell| !contents[line(cell.row(), cell.column())].is_one())
            {
                self.integers[cell.terms()]
                    .iter_mut()
                    .for_each(|integer| *integer /= &contents[line(cell.row(), cell.column())]);
            }
            let common = scales.iter_mut().zip(contents).filter(|(_, content)| *content > UBig::ONE);
            common.for_each(|(scale, content)| *scale *= RBig::from(content));
        }
        self
    }

    /// These rows and columns, in this order, with an A of this order.
    pub fn select(&self, rows: &[usize], columns: &[usize], order: usize) -> Self {
        let (pattern, sources) = self.pattern.select(rows, columns);
        let occurs = |axis: usize| pattern.monomials.iter().any(|monomial| monomial.power(axis) > 0);
        Self {
            integers: sources.iter().map(|&term| self.integers[term].clone()).collect(),
            order,
            roots: self.roots.iter().filter(|root| occurs(root.0)).cloned().collect(),
            row_scales: rows.iter().map(|&row| self.row_scales[row].clone()).collect(),
            column_scales: columns.iter().map(|&column| self.column_scales[column].clone()).collect(),
            pattern,
        }
    }

    /// A square part with its own content removed.
    pub fn block(&self, rows: &[usize], columns: &[usize]) -> Self {
        self.select(rows, columns, rows.len()).without_content()
    }

    /// The same determinants from A's rows and columns in another order.
    pub fn reordered(&self, rows: &[usize], columns: &[usize]) -> Self {
        let mut reordered = self.select(rows, columns, self.order);
        let is_odd = |order: &[usize]| crate::degree::is_odd_permutation(&places_in(order));
        if is_odd(rows) != is_odd(columns) {
            reordered
                .pattern
                .row(0)
                .iter()
                .flat_map(|cell| cell.terms())
                .for_each(|term| reordered.integers[term] *= -1);
        }
        reordered
    }

    /// The same rows and columns with other terms.
    pub fn with_terms(&self, pattern: Pattern, integers: Vec<IBig>, roots: Roots) -> Self {
        let (row_scales, column_scales) = (self.row_scales.clone(), self.column_scales.clone());
        Self { pattern, integers, order: self.order, roots, row_scales, column_scales }
    }

    pub fn has_border(&self) -> bool {
        self.pattern.rows > self.order
    }

    /// The (row, column) of each entry of D, row after row.
    pub fn border(&self) -> impl Iterator<Item = (usize, usize)> + use<> {
        let (order, rows, columns) = (self.order, self.pattern.rows, self.pattern.columns);
        (order..rows).flat_map(move |i| (order..columns).map(move |j| (i, j)))
    }

    /// The factors from the stored determinants to the true ones: det A's, then the border's.
    pub fn scales(&self) -> Vec<RBig> {
        let lines = self.row_scales[..self.order].iter().chain(&self.column_scales[..self.order]);
        let leading = lines.filter(|scale| !scale.is_one()).fold(RBig::ONE, |product, scale| product * scale);
        let bordered: Vec<_> =
            self.border().map(|(i, j)| &leading * &self.row_scales[i] * &self.column_scales[j]).collect();
        [leading].into_iter().chain(bordered).collect()
    }

    pub fn radicands(&self) -> Vec<IBig> {
        self.roots.iter().map(|root| root.1.clone()).collect()
    }

    /// A value modulo a prime for each axis: random, but either √d on an axis that stands for it.
    pub fn random_point(&self, field: Field, random: &mut Random) -> Vec<u64> {
        let mut point: Vec<u64> = (0..self.pattern.axes).map(|_| field.random_nonzero(random)).collect();
        for (axis, square) in &self.roots {
            let root = field.sqrt(field.residue(square));
            point[*axis] = if random.next() & 1 == 0 { root } else { field.sub(0, root) };
        }
        point
    }

    /// The stored matrix at a point.
    pub fn at(&self, field: Field, point: &[u64]) -> Vec<Vec<u64>> {
        let monomials = values_at(field, &self.pattern.monomials, point);
        let mut matrix = vec![vec![0; self.pattern.columns]; self.pattern.rows];
        for cell in self.pattern.cells.iter() {
            let term = |term: usize| {
                (field.residue(&self.integers[term]), monomials[self.pattern.terms[term] as usize])
            };
            matrix[cell.row()][cell.column()] = field.dot(cell.terms().map(term));
        }
        matrix
    }

    /// Random numbers that follow from the matrix, so that runs repeat. They serve choices on which
    /// only the time depends, and never a check.
    pub fn random(&self) -> Random {
        let mut hasher = rustc_hash::FxHasher::default();
        self.pattern.monomials.hash(&mut hasher);
        self.pattern.terms.hash(&mut hasher);
        self.integers
            .iter()
            .flat_map(|integer| integer.as_sign_words().1)
            .for_each(|word| word.hash(&mut hasher));
        Random(hasher.finish())
    }

    pub fn shape(&self) -> Bordered {
        Bordered::new(self.order, self.pattern.rows, self.pattern.columns)
    }

    /// det A and the border's.
    pub fn determinants(&self) -> usize {
        1 + (self.pattern.rows - self.order) * (self.pattern.columns - self.order)
    }

    pub fn is_root(&self, axis: usize) -> bool {
        self.roots.iter().any(|root| root.0 == axis)
    }
}

/// The value of each monomial at a point.
pub fn values_at(field: Field, monomials: &[Monomial], point: &[u64]) -> Vec<u64> {
    let times =
        |product, (axis, power): (usize, u32)| field.mul(product, field.pow(point[axis], power.into()));
    monomials.iter().map(|monomial| monomial.factors().fold(1, times)).collect()
}

/// The integer as a double, where it can stand for its residue modulo any prime of the kernels.
#[inline]
pub fn short_double(integer: &IBig) -> Option<f64> {
    small_double(integer).filter(|small| small.abs() < f64::from(1 << 23))
}
