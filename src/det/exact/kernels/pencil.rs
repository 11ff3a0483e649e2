//! The matrix as a polynomial in one variable, P(s) = A₀ + A₁s + … + A_d·sᵈ, where s may stand for a power.
//!
//! det P = det A_d · det(sI − M) for the block companion matrix M, so one characteristic
//! polynomial gives every power of s. This file plans that, and `reduction` does it.

use dashu_base::Gcd;

use crate::det::exact::cost::{INVERSION, MULTIPLY_ADD};
use crate::det::exact::integers::IntegerMatrix;
use crate::poly::Monomial;

/// The greatest order of a companion matrix.
const LARGEST: usize = 30_000;
/// A row of M is dense where it has more than one nonzero in this many places.
const DENSE_FROM: usize = 5;

/// How the characteristic polynomial is found.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Reduction {
    /// From the recurrence of uᵀMᵏv (Wiedemann), which takes only products with M. It fails where
    /// an eigenvalue has two eigenvectors.
    Krylov,
    Hessenberg,
}

#[derive(Clone, Debug)]
pub struct Pencil {
    pub axis: usize,
    /// s is the axis's variable to this power.
    step: u32,
    pub degree: usize,
    pub reduction: Reduction,
    /// Where A_d has just one entry in each row and column: the column of each row's. M is then as
    /// sparse as P.
    pub(super) diagonal: Option<Vec<usize>>,
    /// The nonzeros of M, as (those in dense rows, the others).
    entries: (f64, f64),
}

impl Pencil {
    /// The plans for one axis, which must not occur in the border.
    pub fn find(matrix: &IntegerMatrix, axis: usize) -> Vec<Self> {
        let (pattern, n) = (&matrix.pattern, matrix.order);
        let powers: Vec<u32> = pattern.monomials.iter().map(|monomial| monomial.power(axis)).collect();
        let step = powers.iter().filter(|&&power| power > 0).fold(0, |all, &power| power.gcd(all));
        let top = powers.iter().copied().max().unwrap_or(0);
        let degree = (top / step.max(1)) as usize;
        if degree == 0 || degree.saturating_mul(n) > LARGEST || matrix.is_root(axis) {
            return Vec::new();
        }
        // For each row: the entries of A_d, the column of one of them, and the other terms.
        let (mut rows, mut is_led) = (vec![(0, 0, 0); n], vec![false; n]);
        for cell in pattern.cells.iter() {
            let own = pattern.terms[cell.terms()].iter().map(|&monomial| powers[monomial as usize]);
            if cell.row() >= n || cell.column() >= n {
                if own.clone().any(|power| power > 0) {
                    return Vec::new();
                }
                continue;
            }
            let (lower, row) = (own.filter(|&power| power < top).count(), &mut rows[cell.row()]);
            if lower < cell.terms().len() {
                (row.0, row.1, is_led[cell.column()]) = (row.0 + 1, cell.column(), true);
            }
            row.2 += lower.min(degree);
        }
        let may_be_regular = rows.iter().all(|row| row.0 > 0) && !is_led.contains(&false);
        let is_diagonal = may_be_regular && rows.iter().all(|row| row.0 == 1);
        let width = n * degree;
        let entries = rows.iter().fold((0.0, 0.0), |(dense, listed), row| {
            match is_diagonal && !is_dense(row.2, width) {
                true => (dense, listed + row.2 as f64),
                false => (dense + width as f64, listed),
            }
        });
        let diagonal = is_diagonal.then(|| rows.iter().map(|row| row.1).collect());
        let plan = |reduction| Self { axis, step, degree, reduction, diagonal: diagonal.clone(), entries };
        // A singular A_d gives M a repeated eigenvalue, most often with several eigenvectors.
        [Reduction::Hessenberg]
            .into_iter()
            .chain(may_be_regular.then_some(Reduction::Krylov))
            .map(plan)
            .collect()
    }

    /// 1, s, s², … up to the order of M.
    pub fn monomials(&self, matrix: &IntegerMatrix) -> Vec<Monomial> {
        let power = |k: usize| (k as u32).saturating_mul(self.step);
        (0..=matrix.order * self.degree).map(|k| Monomial::new([(self.axis, power(k))])).collect()
    }

    /// Whether at least half the rows of M are dense.
    pub(super) fn is_dense(&self, matrix: &IntegerMatrix) -> bool {
        2.0 * self.entries.0 >= (matrix.order * self.degree).pow(2) as f64
    }

    pub fn cost(&self, matrix: &IntegerMatrix) -> f64 {
        let [n, degree] = [matrix.order, self.degree].map(|size| size as f64);
        let [outputs, inputs] = [matrix.pattern.rows, matrix.pattern.columns].map(|size| size as f64 - n);
        let (size, (dense, listed)) = (n * degree, self.entries);
        let normalising = match self.diagonal {
            Some(_) => INVERSION + 0.5 * (dense + listed),
            None => MULTIPLY_ADD * n * n * (n / 3.0 + size + inputs) + n * (INVERSION + size),
        };
        let product = 0.055 * dense + 0.2 * listed + 0.15 * size + 5.0;
        let reducing = match self.reduction {
            Reduction::Krylov => size * (2.0 * product + 0.4 * size + 15.0),
            Reduction::Hessenberg => size * (0.065 * size * size + 2.0 * size + INVERSION),
        };
        let numerators = size * (1.5 * inputs.min(outputs) * product + inputs * outputs * (0.1 * size + 5.0));
        normalising + reducing + numerators
    }

    /// The vectors that one thread works on.
    pub fn footprint(&self, matrix: &IntegerMatrix) -> f64 {
        let (n, size) = (matrix.order as f64, (matrix.order * self.degree) as f64);
        let layers = if self.diagonal.is_some() { 0.0 } else { n * (size + 2.0 * n) };
        let square = if self.reduction == Reduction::Hessenberg { 0.5 * size * size } else { 0.0 };
        layers + square + 1.5 * (self.entries.0 + self.entries.1)
    }
}

pub(super) fn is_dense(entries: usize, width: usize) -> bool {
    DENSE_FROM * entries > width
}

/// A nonzero of A₀ … A_d side by side, or of a part of the border.
#[derive(Clone, Copy)]
pub(super) struct Entry([u32; 3]);

impl Entry {
    #[inline(always)]
    pub fn row(self) -> usize {
        self.0[0] as usize
    }

    #[inline(always)]
    pub fn column(self) -> usize {
        self.0[1] as usize
    }

    /// Its index among the stored values.
    #[inline(always)]
    pub fn place(self) -> usize {
        self.0[2] as usize
    }
}

/// Where the values of [P B; C D] are stored. A general P comes first, as A₀ … A_d, each column after
/// column. Of all else each nonzero is stored once, and listed.
pub struct Entries {
    /// For each term.
    pub places: Vec<u32>,
    pub count: usize,
    /// Each list is by rows, and counts rows and columns from its own corner.
    pub(super) square: Vec<Entry>,
    pub(super) inputs: Vec<Entry>,
    pub(super) outputs: Vec<Entry>,
    pub(super) through: Vec<Entry>,
}

impl Entries {
    pub fn new(matrix: &IntegerMatrix, pencil: &Pencil) -> Self {
        let (pattern, n, is_general) = (&matrix.pattern, matrix.order, pencil.diagonal.is_none());
        let powers = pattern.weights(|monomial| (monomial.power(pencil.axis) / pencil.step).into());
        let (mut lists, mut places) = (<[Vec<Entry>; 4]>::default(), Vec::with_capacity(pattern.terms.len()));
        lists[0].reserve(if is_general { 0 } else { pattern.terms.len() });
        let mut count = if is_general { n * n * (pencil.degree + 1) } else { 0 };
        // For each power, the last cell that had it and its place there.
        let mut latest = vec![(usize::MAX, 0); pencil.degree + 1];
        for (index, cell) in pattern.cells.iter().enumerate() {
            let (is_below, is_beside) = (usize::from(cell.row() >= n), usize::from(cell.column() >= n));
            let list = 2 * is_below + is_beside;
            for power in pattern.terms[cell.terms()].iter().map(|&m| powers[m as usize] as usize) {
                let (row, column) = (cell.row() - is_below * n, cell.column() - is_beside * n + power * n);
                if is_general && list == 0 {
                    latest[power].1 = column * n + row;
                } else if latest[power].0 != index {
                    lists[list].push(Entry([row, column, count].map(|index| index as u32)));
                    (latest[power], count) = ((index, count), count + 1);
                }
                places.push(latest[power].1 as u32);
            }
        }
        let [square, inputs, outputs, through] = lists;
        Self { places, count, square, inputs, outputs, through }
    }
}
