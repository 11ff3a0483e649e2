//! Powers of two for rows, columns and states. They round nothing, and no proof depends on their choice.

use super::dense::{Mat, Scalar, from_columns, sum_over};
use super::twofold::Twofold;
use crate::number::power_of_two;

/// The exponents to take from each row and column, so that the largest entry of each is near 1.
pub(super) struct Scales {
    rows: Vec<i64>,
    columns: Vec<i64>,
}

impl Scales {
    /// From the (row, column, exponent) of entries, of which each row and column has one at least.
    pub fn new(order: usize, entries: impl Iterator<Item = (usize, usize, i64)> + Clone) -> Self {
        let (mut rows, mut columns) = (vec![i64::MIN; order], vec![i64::MIN; order]);
        entries.clone().for_each(|(i, _, exponent)| rows[i] = rows[i].max(exponent));
        entries.for_each(|(i, j, exponent)| columns[j] = columns[j].max(exponent - rows[i]));
        Self { rows, columns }
    }

    /// The exponent that is taken from the determinant.
    pub fn total(&self) -> i64 {
        self.rows.iter().chain(&self.columns).sum()
    }

    /// A scaled entry. One under 2⁻⁶⁰⁰ becomes zero, which the floor of every bound covers.
    #[inline]
    pub fn apply(&self, row: usize, column: usize, (mantissa, exponent): (Twofold, i64)) -> Twofold {
        match exponent - self.rows[row] - self.columns[column] {
            ..-600 => Twofold::default(),
            exponent => mantissa.shifted(exponent),
        }
    }
}

/// Replaces A by D⁻¹AD, whose rows and columns have like norms (Osborne), and returns D.
pub(super) fn balance<T: Scalar>(matrix: &mut Mat<T>) -> Vec<f64> {
    const MOST_SWEEPS: usize = 40;
    let n = matrix.nrows();
    let by_column = from_columns((n, n), |j| matrix.col_as_slice(j).iter().map(|x| x.complex().norm_sqr()));
    let by_row = by_column.transpose().to_owned();
    // The squares of D's entries, and their reciprocals.
    let (mut squares, mut inverses) = (vec![1.0; n], vec![1.0; n]);
    for _ in 0..MOST_SWEEPS {
        let mut is_settled = true;
        for i in 0..n {
            let column = sum_over(by_column.col_as_slice(i), &inverses, |a, b| a * b) * squares[i];
            let row = sum_over(by_row.col_as_slice(i), &squares, |a, b| a * b) * inverses[i];
            let step = ((row / column).log2() / 4.0).round();
            if step != 0.0 && step.abs() < 200.0 {
                let factor = power_of_two(2 * step as i64);
                if column * factor + row / factor < 0.9 * (column + row) {
                    (squares[i], inverses[i], is_settled) =
                        (squares[i] * factor, inverses[i] / factor, false);
                }
            }
        }
        if is_settled {
            break;
        }
    }
    let scales: Vec<f64> = squares.iter().map(|square| square.sqrt()).collect();
    let inverses: Vec<f64> = scales.iter().map(|scale| 1.0 / scale).collect();
    for (j, scale) in scales.iter().enumerate() {
        for (entry, inverse) in matrix.col_as_slice_mut(j).iter_mut().zip(&inverses) {
            *entry = T::of(entry.complex() * (scale * inverse));
        }
    }
    scales
}
