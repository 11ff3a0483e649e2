//! The first steps of elimination modulo a prime, taken over the nonzeros only.
//!
//! The matrix is stored compactly: the dense part that the steps leave, then each other nonzero.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::Bordered;
use crate::degree::{Assignment, Pattern};
use crate::number::{Lanes, Residues, Ring, Vectors};

/// A sparse step's cost in multiply-adds of the dense kernel: for each update, and for an inversion.
const UPDATE_COST: usize = 4;
const INVERSE_COST: usize = 600;
/// A heuristic: a pivot starts a round only if it saves over half the updates, and this many.
const ROUND_PENALTY: usize = 20;
/// The steps may take this many updates, each of which is listed.
const MOST_UPDATES: usize = 20_000_000;

/// One step, by places in the compact matrix.
#[derive(Clone, Debug)]
struct Step {
    pivot: usize,
    below: Vec<u32>,
    right: Vec<u32>,
    /// The elements that change, row after row.
    targets: Vec<u32>,
}

/// An order of rows and columns, and the steps at its start that are cheaper sparse than dense.
#[derive(Clone, Debug)]
pub(crate) struct SparseSteps {
    pub rows: Vec<usize>,
    pub columns: Vec<usize>,
    /// The shape of the dense part.
    pub rest: Bordered,
    /// No step of a round changes another's pivot, so one inversion serves them all.
    rounds: Vec<Vec<Step>>,
    /// By row and column in the new order, the places outside the dense part.
    places: FxHashMap<(usize, usize), usize>,
}

/// For one step, the later rows of its column and the later columns of its row.
type Cross = (BTreeSet<usize>, BTreeSet<usize>);

impl SparseSteps {
    /// Markowitz's order on the entries of an assignment of the leading block of this order.
    /// `None` where no step gains.
    pub fn plan(pattern: &Pattern, order: usize) -> Option<Self> {
        if pattern.rows * pattern.columns < INVERSE_COST
            || 2 * pattern.cells.len() > pattern.rows * pattern.columns
        {
            return None;
        }
        let mut rows: Vec<usize> = (0..order).collect();
        let leading = pattern.select(&rows, &rows).0;
        let column_of = Assignment::any(&leading)?.column_of_row;
        let crosses = order_rows(pattern, &mut rows, &column_of);
        let columns: Vec<usize> =
            rows.iter().map(|&row| column_of[row]).chain(order..pattern.columns).collect();
        rows.extend(order..pattern.rows);
        let done = crosses.len();
        let rest = Bordered::new(order - done, pattern.rows - done, pattern.columns - done);
        let mut plan = Self { rows, columns, rest, rounds: Vec::new(), places: FxHashMap::default() };
        plan.schedule(&crosses);
        (done > 0).then_some(plan)
    }

    /// Gives each element its place, and each step the first round after all that change its row or column.
    fn schedule(&mut self, crosses: &[Cross]) {
        let (row_places, column_places) = (places_in(&self.rows), places_in(&self.columns));
        let mut first_rounds = vec![0; self.rows.len().max(self.columns.len())];
        for (k, (below, right)) in crosses.iter().enumerate() {
            let below: Vec<usize> = below.iter().map(|&row| row_places[row]).collect();
            let right: Vec<usize> = right.iter().map(|&column| column_places[column]).collect();
            let round = first_rounds[k];
            below
                .iter()
                .chain(&right)
                .for_each(|&later| first_rounds[later] = first_rounds[later].max(round + 1));
            let mut place = |i: usize, j: usize| {
                if i.min(j) < crosses.len() {
                    let next = self.size();
                    self.places.entry((i, j)).or_insert(next);
                }
                self.place(i, j) as u32
            };
            let pairs = below.iter().flat_map(|&i| right.iter().map(move |&j| (i, j)));
            let step = Step {
                pivot: place(k, k) as usize,
                below: below.iter().map(|&i| place(i, k)).collect(),
                right: right.iter().map(|&j| place(k, j)).collect(),
                targets: pairs.map(|(i, j)| place(i, j)).collect(),
            };
            self.rounds.resize_with(self.rounds.len().max(round + 1), Vec::new);
            self.rounds[round].push(step);
        }
    }

    /// The length of the compact matrix.
    pub fn size(&self) -> usize {
        self.rest.rows * self.rest.stride + self.places.len()
    }

    /// Where a nonzero of the reordered matrix is stored.
    pub fn place(&self, row: usize, column: usize) -> usize {
        let done = self.rows.len() - self.rest.rows;
        match row.min(column) < done {
            true => self.places[&(row, column)],
            false => (row - done) * self.rest.stride + column - done,
        }
    }

    /// The cost of the steps, in multiply-adds of the dense kernel.
    pub fn cost(&self) -> usize {
        let updates = self.rounds.iter().flatten().map(|step| step.targets.len() + step.right.len() + 10);
        UPDATE_COST * updates.sum::<usize>() + INVERSE_COST * self.rounds.len()
    }

    /// Takes the steps on a compact matrix, and gives the product of their pivots.
    /// `None` where a pivot is zero in some lane, which leaves the matrix spoilt. `spare` has a place
    /// for each row and column.
    #[inline(always)]
    pub fn eliminate<S: Vectors>(
        &self,
        ring: Residues<S>,
        a: &mut [Lanes<S>],
        spare: &mut [Lanes<S>],
    ) -> Option<Lanes<S>> {
        let one = ring.constant(1.0);
        let (mut product, (earlier, upper)) = (one, spare.split_at_mut(self.rows.len()));
        for round in &self.rounds {
            // Montgomery's trick: 1/pivot is the product of the pivots before it over that up to it.
            let mut pivots = one;
            for (step, before) in round.iter().zip(&mut *earlier) {
                *before = pivots;
                pivots = ring.mul(pivots, a[step.pivot]);
            }
            product = ring.mul(product, pivots);
            let mut inverse =
                if pivots.values.as_ref() == one.values.as_ref() { one } else { ring.inverse(pivots) };
            for (step, &before) in round.iter().zip(&*earlier).rev() {
                let reciprocal = ring.mul(inverse, before);
                inverse = ring.mul(inverse, a[step.pivot]);
                let upper = &mut upper[..step.right.len()];
                for (above, &place) in upper.iter_mut().zip(&step.right) {
                    *above = ring.mul(a[place as usize], reciprocal);
                }
                for (&place, targets) in step.below.iter().zip(step.targets.chunks_exact(upper.len().max(1)))
                {
                    let multiplier = a[place as usize];
                    for (&target, &above) in targets.iter().zip(&*upper) {
                        let element = &mut a[target as usize];
                        *element = ring.settle(element.minus(multiplier, above));
                    }
                }
            }
        }
        (!product.any_zero()).then_some(product)
    }
}

/// Moves to the front, one after another, the row whose pivot takes the fewest updates, while that gains.
fn order_rows(pattern: &Pattern, rows: &mut [usize], column_of: &[usize]) -> Vec<Cross> {
    let (mut in_row, mut in_column) =
        (vec![BTreeSet::new(); pattern.rows], vec![BTreeSet::new(); pattern.columns]);
    for cell in pattern.cells.iter() {
        in_row[cell.row()].insert(cell.column());
        in_column[cell.column()].insert(cell.row());
    }
    let (mut crosses, mut listed) = (Vec::new(), 0);
    // The rows and columns that the current round has changed, whose pivots would start another.
    let (mut changed_rows, mut changed_columns) = (BTreeSet::new(), BTreeSet::new());
    for done in 0..rows.len() {
        let choice = |at: usize| {
            let (row, column) = (rows[at], column_of[rows[at]]);
            let updates = (in_row[row].len() - 1) * in_column[column].len();
            let starts_round = changed_rows.contains(&row) || changed_columns.contains(&column);
            (if starts_round { 2 * updates + ROUND_PENALTY } else { updates }, at, updates, starts_round)
        };
        let (_, best, fewest, starts_round) = (done..rows.len()).map(choice).min().expect("a row is left");
        listed += fewest;
        // A dense step takes about two operations an element.
        let dense = 2 * (pattern.rows - done) * (pattern.columns - done);
        if UPDATE_COST * fewest + INVERSE_COST * usize::from(starts_round) >= dense || listed > MOST_UPDATES {
            break;
        }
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
        if starts_round {
            (changed_rows, changed_columns) = Default::default();
        }
        changed_rows.extend(below.iter().copied());
        changed_columns.extend(right.iter().copied());
        crosses.push((below, right));
    }
    crosses
}

/// The inverse of a permutation.
pub(crate) fn places_in(order: &[usize]) -> Vec<usize> {
    let mut places = vec![0; order.len()];
    order.iter().enumerate().for_each(|(place, &item)| places[item] = place);
    places
}
