//! The heaviest choice of one entry from each row and column (shortest augmenting paths).

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::Pattern;

const FREE: usize = usize::MAX;

/// A heaviest assignment with its proof: weight(i, j) ≤ row_prices[i] + column_prices[j] in
/// every cell, with equality in the chosen ones.
pub(crate) struct Assignment {
    pub column_of_row: Vec<usize>,
    pub row_prices: Vec<i64>,
    pub column_prices: Vec<i64>,
    row_of_column: Vec<usize>,
}

impl Assignment {
    /// For a square pattern and one weight a cell. `None` where no assignment avoids the zeros.
    pub fn best(pattern: &Pattern, weights: &[i64]) -> Option<Self> {
        let n = pattern.rows;
        let mut starts = vec![0; n + 1];
        let mut row_prices = vec![i64::MIN; n];
        for (index, (cell, &weight)) in pattern.cells.iter().zip(weights).enumerate() {
            starts[cell.row() + 1] = index + 1;
            row_prices[cell.row()] = row_prices[cell.row()].max(weight);
        }
        let mut column_prices = vec![i64::MIN; n];
        for (cell, &weight) in pattern.cells.iter().zip(weights) {
            column_prices[cell.column()] = column_prices[cell.column()].max(weight - row_prices[cell.row()]);
        }
        if row_prices.contains(&i64::MIN) || column_prices.contains(&i64::MIN) {
            return None;
        }
        let mut state =
            Self { column_of_row: vec![FREE; n], row_of_column: vec![FREE; n], row_prices, column_prices };
        let edges =
            |row: usize| (starts[row]..starts[row + 1]).map(|at| (pattern.cells[at].column(), weights[at]));
        for row in 0..n {
            let is_tight = |&(column, weight): &(usize, i64)| {
                state.row_of_column[column] == FREE && state.slack(row, column, weight) == 0
            };
            if let Some((column, _)) = edges(row).find(is_tight) {
                (state.column_of_row[row], state.row_of_column[column]) = (column, row);
            }
        }
        for row in 0..n {
            if state.column_of_row[row] == FREE {
                state.augment(row, edges)?;
            }
        }
        Some(state)
    }

    /// Any assignment that avoids the zeros.
    pub fn any(pattern: &Pattern) -> Option<Self> {
        let n = pattern.rows;
        if (0..n).all(|row| pattern.row(row).binary_search_by_key(&row, |cell| cell.column()).is_ok()) {
            let diagonal: Vec<usize> = (0..n).collect();
            let (row_prices, column_prices) = (vec![1; n], vec![0; n]);
            return Some(Self {
                column_of_row: diagonal.clone(),
                row_of_column: diagonal,
                row_prices,
                column_prices,
            });
        }
        let prefer_diagonal: Vec<i64> =
            pattern.cells.iter().map(|cell| (cell.row() == cell.column()).into()).collect();
        Self::best(pattern, &prefer_diagonal)
    }

    pub fn total(&self) -> i64 {
        self.row_prices.iter().chain(&self.column_prices).sum()
    }

    pub fn columns_of(&self, rows: &[usize]) -> Vec<usize> {
        rows.iter().map(|&row| self.column_of_row[row]).collect()
    }

    pub fn row_of_column(&self) -> &[usize] {
        &self.row_of_column
    }

    fn slack(&self, row: usize, column: usize, weight: i64) -> i64 {
        self.row_prices[row] + self.column_prices[column] - weight
    }

    /// Dijkstra's search from a free row to the nearest free column, with slacks as lengths.
    fn augment<E: Iterator<Item = (usize, i64)>>(
        &mut self,
        start: usize,
        edges: impl Fn(usize) -> E,
    ) -> Option<()> {
        let mut reached = vec![(i64::MAX, FREE); self.column_of_row.len()];
        let (mut queue, mut settled) = (BinaryHeap::new(), Vec::new());
        let (mut row, mut distance) = (start, 0);
        let end = loop {
            for (column, weight) in edges(row) {
                let through = distance + self.slack(row, column, weight);
                if through < reached[column].0 {
                    reached[column] = (through, row);
                    queue.push(Reverse((through, self.row_of_column[column] != FREE, column)));
                }
            }
            let mut popped = std::iter::from_fn(|| queue.pop());
            let Reverse((nearest, is_taken, column)) =
                popped.find(|Reverse(entry)| entry.0 == reached[entry.2].0)?;
            distance = nearest;
            if !is_taken {
                break column;
            }
            settled.push(column);
            row = self.row_of_column[column];
        };
        self.row_prices[start] -= distance;
        for column in settled {
            self.column_prices[column] += distance - reached[column].0;
            self.row_prices[self.row_of_column[column]] -= distance - reached[column].0;
        }
        let mut column = end;
        while column != FREE {
            let row = reached[column].1;
            self.row_of_column[column] = row;
            column = std::mem::replace(&mut self.column_of_row[row], column);
        }
        Some(())
    }
}

pub(crate) fn is_odd_permutation(permutation: &[usize]) -> bool {
    let mut rest = permutation.to_vec();
    let mut odd = false;
    for at in 0..rest.len() {
        while rest[at] != at {
            let target = rest[at];
            rest.swap(at, target);
            odd = !odd;
        }
    }
    odd
}
