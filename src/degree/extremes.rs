//! The least and greatest degrees that the places of the terms allow, by assignment.

use super::{Assignment, Cell, Pattern};
use crate::poly::Monomial;

impl Pattern {
    /// The greatest weight of a monomial of the determinant, were nothing to cancel.
    /// `None` where every product of the determinant holds a zero entry.
    pub fn greatest(&self, weight: impl Fn(&Monomial) -> i64) -> Option<i64> {
        let weights = self.weights(weight);
        if let Some(&top) =
            weights.iter().max().filter(|&&top| self.has_easy_assignment(|m| weights[m] == top))
        {
            return Some(top * self.rows as i64);
        }
        Assignment::best(self, &self.heaviest(&weights)).map(|assignment| assignment.total())
    }

    /// Whether each row in turn finds a free column whose entry holds a wanted monomial. Most dense
    /// matrices pass after a look at few of their terms.
    fn has_easy_assignment(&self, is_wanted: impl Fn(usize) -> bool) -> bool {
        let mut is_free = vec![true; self.columns];
        (0..self.rows).all(|row| {
            let fits = |cell: &&Cell| {
                is_free[cell.column()] && self.terms[cell.terms()].iter().any(|&m| is_wanted(m as usize))
            };
            self.row(row).iter().find(fits).map(|cell| is_free[cell.column()] = false).is_some()
        })
    }

    /// The least and greatest sum of the powers of these axes, as [`Self::greatest`] finds them.
    pub fn degree_range(&self, chosen: &[bool]) -> Option<(u64, u64)> {
        let degree = |monomial: &Monomial| monomial.degree_in(chosen) as i64;
        Some((
            self.greatest(|monomial| -degree(monomial))?.unsigned_abs(),
            self.greatest(degree)?.unsigned_abs(),
        ))
    }

    /// The least and greatest power of one axis.
    pub fn axis_range(&self, axis: usize) -> Option<(u64, u64)> {
        self.degree_range(&(0..self.axes).map(|other| other == axis).collect::<Vec<_>>())
    }
}
