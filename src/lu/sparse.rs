//! The first steps of elimination modulo a prime, taken over the nonzeros only.

use std::collections::BTreeSet;

use crate::degree::{Assignment, Pattern};
use crate::number::{Lanes, Residues, Ring, Simd};

/// A sparse step's cost in multiply-adds of the dense kernel: for each update, and for the inverse.
const UPDATE_COST: usize = 5;
const INVERSE_COST: usize = 700;

/// An order of rows and columns, and the steps at its start that are cheaper sparse than dense.
#[derive(Clone, Debug)]
pub(crate) struct SparseSteps {
    pub rows: Vec<usize>,
    pub columns: Vec<usize>,
    /// For each step, the later rows of its column and the later columns of its row, in the new order.
    steps: Vec<(Vec<usize>, Vec<usize>)>,
}

impl SparseSteps {
    /// Markowitz's order on the entries of an assignment of the leading block of this order.
    /// `None` where no step gains.
    pub fn plan(pattern: &Pattern, order: usize) -> Option<Self> {
        let gains = |updates: usize, done: usize| {
            UPDATE_COST * updates + INVERSE_COST < (pattern.rows - done) * (pattern.columns - done)
        };
        if !gains(0, 0) || 2 * pattern.cells.len() > pattern.rows * pattern.columns {
            return None;
        }
        let mut rows: Vec<usize> = (0..order).collect();
        let leading = pattern.select(&rows, order, |column| (column < order).then_some(column)).0;
        let column_of = Assignment::any(&leading)?.column_of_row;
        let (mut in_row, mut in_column) =
            (vec![BTreeSet::new(); pattern.rows], vec![BTreeSet::new(); pattern.columns]);
        for cell in &pattern.cells {
            in_row[cell.row].insert(cell.column);
            in_column[cell.column].insert(cell.row);
        }
        let mut steps = Vec::new();
        for done in 0..order {
            let updates = |at: usize| (in_row[rows[at]].len() - 1) * in_column[column_of[rows[at]]].len();
            let Some(best) =
                (done..order).min_by_key(|&at| updates(at)).filter(|&at| gains(updates(at), done))
            else {
                break;
            };
            rows.swap(done, best);
            let (row, column) = (rows[done], column_of[rows[done]]);
            let (mut below, mut right) =
                (std::mem::take(&mut in_column[column]), std::mem::take(&mut in_row[row]));
            below.remove(&row);
            right.remove(&column);
            for &i in &below {
                in_row[i].remove(&column);
                in_row[i].extend(&right);
            }
            for &j in &right {
                in_column[j].remove(&row);
                in_column[j].extend(&below);
            }
            steps.push((below, right));
        }
        let columns: Vec<usize> =
            rows.iter().map(|&row| column_of[row]).chain(order..pattern.columns).collect();
        rows.extend(order..pattern.rows);
        let (row_places, column_places) = (places_in(&rows), places_in(&columns));
        let renumber = |set: &BTreeSet<usize>, places: &[usize]| set.iter().map(|&old| places[old]).collect();
        let steps: Vec<_> = steps
            .iter()
            .map(|(below, right)| (renumber(below, &row_places), renumber(right, &column_places)))
            .collect();
        (!steps.is_empty()).then_some(Self { rows, columns, steps })
    }

    pub fn len(&self) -> usize {
        self.steps.len()
    }

    /// The cost of the steps, in multiply-adds of the dense kernel.
    pub fn cost(&self) -> usize {
        self.steps
            .iter()
            .map(|(below, right)| UPDATE_COST * (below.len() + 1) * right.len() + INVERSE_COST)
            .sum()
    }

    /// Takes the steps on a matrix in the new order, and gives the product of their pivots.
    /// `None` where a pivot is zero in some lane, which leaves the matrix spoilt.
    #[inline(always)]
    pub fn eliminate<S: Simd>(
        &self,
        ring: Residues<S>,
        a: &mut [Lanes<S>],
        stride: usize,
    ) -> Option<Lanes<S>> {
        let mut product = ring.constant(1.0);
        for (k, (below, right)) in self.steps.iter().enumerate() {
            let (above, rest) = a.split_at_mut((k + 1) * stride);
            let pivot_row = &mut above[k * stride..];
            let pivot = pivot_row[k];
            product = ring.mul(product, pivot);
            if pivot.values != [1.0; 4] {
                let inverse = ring.inverse(pivot);
                for &j in right {
                    pivot_row[j] = ring.mul(pivot_row[j], inverse);
                }
            }
            for &i in below {
                let row = &mut rest[(i - k - 1) * stride..][..stride];
                let multiplier = row[k];
                for &j in right {
                    row[j] = ring.settle(row[j].minus(multiplier, pivot_row[j]));
                }
            }
        }
        (!product.any_zero()).then_some(product)
    }
}

/// The inverse of a permutation.
pub(crate) fn places_in(order: &[usize]) -> Vec<usize> {
    let mut places = vec![0; order.len()];
    order.iter().enumerate().for_each(|(place, &item)| places[item] = place);
    places
}
