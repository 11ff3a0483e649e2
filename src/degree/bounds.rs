//! Three upper bounds on the degree of a determinant in each variable.

use super::Pattern;
use crate::error::Result;
use crate::poly::PolyMatrix;

/// Upper bounds on the degree of a determinant, one for each variable of the matrix.
///
/// ```
/// let matrix: polydet::PolyMatrix = "[x^2, x^2; 1, 0]".parse()?;
/// assert_eq!(matrix.degree_bounds()?.assignment(), [2]);
/// # Ok::<(), polydet::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct DegreeBounds {
    row_column: Vec<u64>,
    condensation: Vec<u64>,
    assignment: Vec<u64>,
}

impl DegreeBounds {
    /// Varsamis's bound: the sum of each row's highest degree, or of each column's if that is less.
    pub fn row_column(&self) -> &[u64] {
        &self.row_column
    }

    /// Dingle's bound: fraction-free elimination on the degrees. A zero entry counts as degree 0.
    pub fn condensation(&self) -> &[u64] {
        &self.condensation
    }

    /// The heaviest choice of one nonzero entry from each row and column, or 0 where there is none.
    /// It is the true degree unless leading terms cancel.
    pub fn assignment(&self) -> &[u64] {
        &self.assignment
    }
}

impl PolyMatrix {
    /// Upper bounds on the degree of the determinant in each variable.
    ///
    /// # Errors
    /// Where the matrix is not square.
    pub fn degree_bounds(&self) -> Result<DegreeBounds> {
        let n = self.square_size()?;
        let (pattern, _) = Pattern::of(self);
        let mut bounds =
            DegreeBounds { row_column: Vec::new(), condensation: Vec::new(), assignment: Vec::new() };
        for axis in 0..pattern.axes {
            let mut degrees = vec![0; n * n];
            for (cell, degree) in pattern
                .cells
                .iter()
                .zip(pattern.heaviest(&pattern.weights(|monomial| monomial.power(axis).into())))
            {
                degrees[cell.row() * n + cell.column()] = degree;
            }
            bounds.row_column.push(row_column(&degrees, n));
            bounds.condensation.push(condensation(degrees, n));
        }
        bounds.assignment = pattern.degrees();
        Ok(bounds)
    }
}

impl Pattern {
    /// The assignment bound of each axis.
    pub fn degrees(&self) -> Vec<u64> {
        let degree =
            |axis| self.greatest(|monomial| monomial.power(axis).into()).map_or(0, i64::unsigned_abs);
        (0..self.axes).map(degree).collect()
    }
}

fn row_column(degrees: &[i64], n: usize) -> u64 {
    let sum = |across: usize, along: usize| -> i64 {
        (0..n).filter_map(|line| (0..n).map(|k| degrees[line * across + k * along]).max()).sum()
    };
    sum(n, 1).min(sum(1, n)).unsigned_abs()
}

/// The paper's step is e[i][j] ← max(e[i][j] + e[0][0], e[i][0] + e[0][j]), with the surplus pivots
/// subtracted at the end. Taking e[0][0] off every entry at once gives the same bound, as the sum of
/// the pivots, without the paper's doubling of the entries at each level.
fn condensation(mut degrees: Vec<i64>, n: usize) -> u64 {
    let mut total = 0i64;
    for k in 0..n {
        let (above, below) = degrees.split_at_mut((k + 1) * n);
        let pivot_row = &above[k * n + k..];
        total = total.saturating_add(pivot_row[0]);
        for row in below.chunks_exact_mut(n) {
            let gain = row[k] - pivot_row[0];
            for (degree, &over) in row[k..].iter_mut().zip(pivot_row).skip(1) {
                *degree = (*degree).max(over.saturating_add(gain));
            }
        }
    }
    total.unsigned_abs()
}
