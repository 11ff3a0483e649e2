//! How long the coefficients of a determinant can be, by Hadamard's inequality on the unit torus.

use dashu_base::BitTest;
use dashu_int::IBig;

use super::matrix::IntegerMatrix;
use crate::degree::Cell;
use crate::number::{Wide, power_of_two, small_double};
use crate::poly::Monomial;

/// log₂ of the size of the determinants' coefficients.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bits {
    /// Hadamard's bound, which holds for every coefficient.
    pub proven: f64,
    /// What entries with random signs would give.
    pub likely: f64,
}

impl Bits {
    pub fn of(matrix: &IntegerMatrix) -> Self {
        Self::weighted(matrix, &vec![0; matrix.pattern.columns])
    }

    /// From the matrix with column j divided by 2^weights[j]. Any weights give a bound, and good
    /// ones keep one long column from counting in every row.
    pub(super) fn weighted(matrix: &IntegerMatrix, weights: &[i64]) -> Self {
        let (inner, outer) = weights.split_at(matrix.order);
        let start = inner.iter().sum::<i64>() as f64;
        let (mut bits, mut border) = (Self { proven: start, likely: start }, f64::NEG_INFINITY);
        for (cells, row) in row_norms(matrix, weights) {
            if cells[0].row() < matrix.order {
                // The mean square of a random determinant is n!/nⁿ of the product of its rows'.
                let spread = ((cells[0].row() + 1) as f64 / matrix.order as f64).log2() / 2.0;
                let crowding = cells.len() as f64 / matrix.pattern.columns as f64;
                bits.proven += row.proven;
                bits.likely += row.likely + spread * crowding;
            } else {
                border = border.max(row.proven);
            }
        }
        // A bordered determinant has one more row and column, and det A has neither.
        let border = (border + outer.iter().max().map_or(0.0, |&weight| weight as f64)).max(0.0);
        Self { proven: bits.proven + border + 0.01, likely: bits.likely + border }
    }
}

/// A bound for every minor, of any order.
pub fn minor_bits(matrix: &IntegerMatrix) -> f64 {
    row_norms(matrix, &vec![0; matrix.pattern.columns]).map(|(_, row)| row.proven).sum::<f64>() + 0.01
}

/// For each row that is not empty: log₂ of its greatest norm on the torus, and of its mean norm.
fn row_norms<'a>(matrix: &'a IntegerMatrix, weights: &'a [i64]) -> impl Iterator<Item = (&'a [Cell], Bits)> {
    let root_size = |monomial: &Monomial| {
        let present = matrix.roots.iter().filter(|root| monomial.power(root.0) > 0);
        present.map(|root| Wide::from_integer(&root.1).log2() / 2.0).sum::<f64>()
    };
    let root_bits = matrix.pattern.monomials.iter().map(root_size).fold(0.0, f64::max);
    matrix.pattern.cells.chunk_by(|a, b| a.row() == b.row()).map(move |cells| {
        // Sizes are taken over 2^top, so that none overflows. What underflows is within the allowance.
        let longest = |cell: &Cell| longest(&matrix.integers[cell.terms()]) - weights[cell.column()];
        let top = cells.iter().map(longest).max().unwrap_or(0);
        let (mut squared_sums, mut squares) = (0.0, 0.0);
        for cell in cells {
            let shift = top + weights[cell.column()];
            let unit = power_of_two(-shift.clamp(0, 1000) as _);
            let size = |integer: &IBig| match small_double(integer) {
                Some(small) => small.abs() * unit,
                None => Wide::from_integer(integer).shifted(-shift).to_f64().abs(),
            };
            let sizes = matrix.integers[cell.terms()].iter().map(size);
            let (sum, square) = sizes.fold((0.0, 0.0), |(sum, square), x| (sum + x, square + x * x));
            (squared_sums, squares) = (squared_sums + sum * sum, squares + square);
        }
        let bits_of = |square: f64| square.log2() / 2.0 + top as f64 + root_bits;
        (cells, Bits { proven: bits_of(squared_sums), likely: bits_of(squares) })
    })
}

/// The bits of the longest.
pub(super) fn longest(integers: &[IBig]) -> i64 {
    integers.iter().map(BitTest::bit_len).max().unwrap_or(0) as i64
}
