//! Matrices and polynomials with integer coefficients.

use std::hash::{Hash, Hasher};

use dashu_base::{BitTest, Gcd, UnsignedAbs};
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use crate::degree::Pattern;
use crate::lu::places_in;
use crate::number::{Field, Random, Wide, least_common_multiple, small_double};

/// (axis, d) for each axis that stands for √d.
pub(super) type Roots = Vec<(usize, IBig)>;

/// [A B; C D], where B, C and D may be empty. The true entry (i, j) is row scale i times column
/// scale j times the stored one.
#[derive(Clone, Debug)]
pub(super) struct IntegerMatrix {
    pub pattern: Pattern,
    pub integers: Vec<IBig>,
    /// The order of A.
    pub order: usize,
    pub roots: Roots,
    row_scales: Vec<RBig>,
    column_scales: Vec<RBig>,
}

/// log₂ of the size of the determinants' coefficients.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Bits {
    /// Hadamard's bound on the unit torus, which bounds every coefficient.
    pub proven: f64,
    /// What entries with random signs would give.
    pub likely: f64,
}

impl IntegerMatrix {
    pub fn new<'a>(
        pattern: Pattern,
        rationals: impl Fn(usize) -> &'a RBig,
        order: usize,
        roots: Roots,
    ) -> Self {
        let mut integers = Vec::with_capacity(pattern.terms.len());
        let mut row_scales = vec![RBig::ONE; pattern.rows];
        for cells in pattern.cells.chunk_by(|a, b| a.row == b.row) {
            let row = (cells[0].terms.start..cells[cells.len() - 1].terms.end).map(&rationals);
            let multiple =
                row.clone().fold(UBig::ONE, |all, value| least_common_multiple(all, value.denominator()));
            if multiple.is_one() {
                integers.extend(row.map(|value| value.numerator().clone()));
            } else {
                let short = u64::try_from(&multiple).ok();
                integers.extend(row.map(|value| match (short, u64::try_from(value.denominator())) {
                    (Some(multiple), Ok(denominator)) => value.numerator() * (multiple / denominator),
                    _ => value.numerator() * (&multiple / value.denominator()),
                }));
                row_scales[cells[0].row] = RBig::from_parts(IBig::ONE, multiple);
            }
        }
        let column_scales = vec![RBig::ONE; pattern.columns];
        Self { pattern, integers, order, roots, row_scales, column_scales }.without_content()
    }

    /// Moves the common factor of each row, and then of each column, into its scale.
    fn without_content(mut self) -> Self {
        for (by_rows, scales) in [(true, &mut self.row_scales), (false, &mut self.column_scales)] {
            let line = |row: usize, column: usize| if by_rows { row } else { column };
            let mut contents = vec![UBig::ZERO; scales.len()];
            for cell in &self.pattern.cells {
                let content = &mut contents[line(cell.row, cell.column)];
                for integer in &self.integers[cell.terms.clone()] {
                    if content.is_one() {
                        break;
                    }
                    *content = (&*content).gcd(integer.unsigned_abs());
                }
            }
            for cell in
                self.pattern.cells.iter().filter(|cell| !contents[line(cell.row, cell.column)].is_one())
            {
                self.integers[cell.terms.clone()]
                    .iter_mut()
                    .for_each(|integer| *integer /= &contents[line(cell.row, cell.column)]);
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
                .flat_map(|cell| cell.terms.clone())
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

    /// A value modulo a prime for each axis: random, but √d on an axis that stands for it.
    pub fn random_point(&self, field: Field, random: &mut Random) -> Vec<u64> {
        let mut point: Vec<u64> = (0..self.pattern.axes).map(|_| field.random_nonzero(random)).collect();
        self.roots.iter().for_each(|(axis, square)| point[*axis] = field.sqrt(field.residue(square)));
        point
    }

    /// The value of each monomial at a point.
    pub fn monomials_at(&self, field: Field, point: &[u64]) -> Vec<u64> {
        let times =
            |product, (axis, power): (usize, u32)| field.mul(product, field.pow(point[axis], power.into()));
        self.pattern.monomials.iter().map(|monomial| monomial.factors().fold(1, times)).collect()
    }

    /// The stored matrix at a point.
    pub fn at(&self, field: Field, point: &[u64]) -> Vec<Vec<u64>> {
        let monomials = self.monomials_at(field, point);
        let mut matrix = vec![vec![0; self.pattern.columns]; self.pattern.rows];
        for cell in &self.pattern.cells {
            let term = |term: usize| {
                (field.residue(&self.integers[term]), monomials[self.pattern.terms[term] as usize])
            };
            matrix[cell.row][cell.column] = field.dot(cell.terms.clone().map(term));
        }
        matrix
    }

    /// Random numbers that follow from the matrix: the same on every run, and unknown to whoever wrote it.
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

    pub fn bits(&self) -> Bits {
        let root_size = |monomial: &crate::poly::Monomial| {
            let present = self.roots.iter().filter(|root| monomial.power(root.0) > 0);
            present.map(|root| Wide::from_integer(&root.1).log2() / 2.0).sum::<f64>()
        };
        let root_bits = self.pattern.monomials.iter().map(root_size).fold(0.0, f64::max);
        let (mut bits, mut border) = (Bits { proven: 0.0, likely: 0.0 }, 0.0f64);
        for cells in self.pattern.cells.chunk_by(|a, b| a.row == b.row) {
            let row = &self.integers[cells[0].terms.start..cells[cells.len() - 1].terms.end];
            let shift = row.iter().map(BitTest::bit_len).max().unwrap_or(0).saturating_sub(400) as i64;
            let size = |integer: &IBig| match small_double(integer) {
                Some(small) if shift == 0 => small.abs(),
                _ => Wide::from_integer(integer).shifted(-shift).to_f64().abs(),
            };
            let (mut squared_sums, mut squares) = (0.0, 0.0);
            for cell in cells {
                let sizes = self.integers[cell.terms.clone()].iter().map(size);
                let (sum, square) = sizes.fold((0.0, 0.0), |(sum, square), x| (sum + x, square + x * x));
                (squared_sums, squares) = (squared_sums + sum * sum, squares + square);
            }
            let bits_of = |square: f64| square.log2() / 2.0 + shift as f64 + root_bits;
            if cells[0].row < self.order {
                // The mean square of a random determinant is n!/nⁿ of the product of its rows'.
                let spread = ((cells[0].row + 1) as f64 / self.order as f64).log2() / 2.0;
                let crowding = cells.len() as f64 / self.pattern.columns as f64;
                bits.proven += bits_of(squared_sums);
                bits.likely += bits_of(squares) + spread * crowding;
            } else {
                border = border.max(bits_of(squared_sums));
            }
        }
        Bits { proven: bits.proven + border + 0.01, likely: bits.likely + border }
    }
}

/// The integer as a double, where it can stand for its residue modulo any prime of the kernels.
#[inline]
pub(super) fn short_double(integer: &IBig) -> Option<f64> {
    small_double(integer).filter(|small| small.abs() < f64::from(1 << 23))
}

/// scale · Σ integer·monomial. Powers are in rows of `axes`, and no integer is zero.
#[derive(Clone, Debug)]
pub(super) struct IntegerPolynomial {
    pub axes: usize,
    pub powers: Vec<u32>,
    pub integers: Vec<IBig>,
    pub scale: RBig,
}

impl IntegerPolynomial {
    pub fn zero(axes: usize) -> Self {
        Self { axes, powers: Vec::new(), integers: Vec::new(), scale: RBig::ONE }
    }

    pub fn powers_of(&self, term: usize) -> &[u32] {
        &self.powers[term * self.axes..][..self.axes]
    }

    /// Keeps the first `axes` axes after `rewrite` has changed each term, and joins like terms.
    pub fn rewritten(mut self, axes: usize, rewrite: impl Fn(&mut [u32], &mut IBig)) -> Self {
        let integers = std::mem::take(&mut self.integers);
        let mut terms: Vec<_> = self.powers.chunks_exact_mut(self.axes).zip(integers).collect();
        terms.iter_mut().for_each(|(powers, integer)| rewrite(powers, integer));
        terms.sort_by(|a, b| b.0[..axes].cmp(&a.0[..axes]));
        let mut joined = Self { scale: self.scale, ..Self::zero(axes) };
        for like in terms.chunk_by(|a, b| a.0[..axes] == b.0[..axes]) {
            let sum: IBig = like.iter().map(|term| &term.1).sum();
            if !sum.is_zero() {
                joined.powers.extend(&like[0].0[..axes]);
                joined.integers.push(sum);
            }
        }
        joined
    }

    /// Replaces each (√d)² by d.
    pub fn with_roots_reduced(self, roots: &Roots) -> Self {
        if roots.is_empty() {
            return self;
        }
        let axes = self.axes;
        self.rewritten(axes, |powers, integer| {
            for (axis, square) in roots {
                *integer *= square.pow(powers[*axis] as usize / 2);
                powers[*axis] %= 2;
            }
        })
    }
}
