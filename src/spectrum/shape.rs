//! What the places of a block's terms say: its roots at zero, its degree, and the order of its pencil.
//!
//! Rows and columns are first divided by powers of s, until the constant matrix has an entry in each
//! row and column of some assignment. Then rows are multiplied by factors s − c, until the leading
//! coefficients of the columns have one too. A column of degree 0 gets one factor. That takes a
//! singular leading matrix to an invertible one, unless its numbers cancel, at the price of known roots c.

use super::block::{Block, Entry};
use crate::degree::{Assignment, Pattern};

pub(super) struct Shape {
    /// Entry (i, j) is multiplied by s to the power column_shifts[j] − row_shifts[i].
    row_shifts: Vec<i64>,
    column_shifts: Vec<i64>,
    /// The number of factors s − c for each row.
    pub row_factors: Vec<i64>,
    /// The degree of each column after that, and before its own factor.
    pub column_degrees: Vec<i64>,
}

impl Shape {
    pub fn of(block: &Block) -> Self {
        let pattern = &block.pattern;
        if let [power] = block.powers[..] {
            let zeros = || vec![0; pattern.rows];
            let column_shifts = vec![-power; pattern.rows];
            return Self {
                row_shifts: zeros(),
                column_shifts,
                row_factors: zeros(),
                column_degrees: zeros(),
            };
        }
        let negated: Vec<i64> = block.powers.iter().map(|power| -power).collect();
        let (row_shifts, column_shifts) = least_offsets(pattern, &pattern.heaviest(&negated));
        let mut degrees = pattern.heaviest(&block.powers);
        for (degree, cell) in degrees.iter_mut().zip(pattern.cells.iter()) {
            *degree += column_shifts[cell.column()] - row_shifts[cell.row()];
        }
        let (row_factors, column_degrees) = least_offsets(pattern, &degrees);
        Self { row_shifts, column_shifts, row_factors, column_degrees }
    }

    /// The power of s that was divided out of the determinant.
    pub fn zeros(&self) -> usize {
        (self.row_shifts.iter().sum::<i64>() - self.column_shifts.iter().sum::<i64>()) as usize
    }

    /// The degree of what is left, if the leading matrix is invertible.
    pub fn degree(&self) -> usize {
        (self.column_degrees.iter().sum::<i64>() - self.row_factors.iter().sum::<i64>()) as usize
    }

    /// The order of the companion pencil.
    pub fn states(&self) -> usize {
        self.column_degrees.iter().map(|&degree| degree.max(1) as usize).sum()
    }

    /// An entry's power once the zeros are divided out.
    #[inline]
    pub fn power(&self, entry: &Entry) -> i64 {
        entry.power + self.column_shifts[entry.column] - self.row_shifts[entry.row]
    }

    /// Whether an entry belongs to the leading matrix, whose determinant leads the block's.
    #[inline]
    pub fn is_leading(&self, entry: &Entry) -> bool {
        self.power(entry) + self.row_factors[entry.row] == self.column_degrees[entry.column]
    }
}

/// The least p ≥ 0, and d, with weightᵢⱼ + pᵢ ≤ dⱼ in every cell and equality on an assignment (Pryce).
fn least_offsets(pattern: &Pattern, weights: &[i64]) -> (Vec<i64>, Vec<i64>) {
    let mut rows = vec![0; pattern.rows];
    if weights.iter().all(|&weight| weight == weights[0]) {
        return (rows, vec![weights[0]; pattern.rows]);
    }
    let assignment = Assignment::best(pattern, weights).expect("a block has an assignment");
    let cells = || pattern.cells.iter().zip(weights);
    let chosen: Vec<_> =
        cells().filter(|(cell, _)| assignment.column_of_row[cell.row()] == cell.column()).collect();
    loop {
        let mut columns = vec![i64::MIN; pattern.rows];
        cells().for_each(|(cell, weight)| {
            columns[cell.column()] = columns[cell.column()].max(weight + rows[cell.row()])
        });
        let next: Vec<i64> = chosen.iter().map(|&(cell, weight)| columns[cell.column()] - weight).collect();
        if next == rows {
            return (rows, columns);
        }
        rows = next;
    }
}
