//! Symmetries of a determinant's roots that follow exactly from those of the matrix.
//!
//! If P(±s), conjugated or transposed or neither, equals P(s) but for the signs of rows and columns,
//! then the determinant is its own image but for a sign. That covers real, Hermitian, undamped,
//! gyroscopic and skew matrices.

use super::block::Block;

/// A map of the plane.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Mirror {
    /// s → s̄.
    RealAxis,
    /// s → −s̄.
    ImaginaryAxis,
    /// s → −s.
    Origin,
}

impl Block<'_> {
    /// Whether the roots are proved to be their own image.
    pub fn is_symmetric_in(&self, mirror: Mirror) -> bool {
        let (conjugates, negates) = (mirror != Mirror::Origin && !self.is_real, mirror != Mirror::RealAxis);
        !conjugates && !negates
            || [false, true].into_iter().any(|transposes| self.equals_image(transposes, conjugates, negates))
    }

    fn equals_image(&self, transposes: bool, conjugates: bool, negates: bool) -> bool {
        let mut signs = Signs((0..2 * self.order()).map(|node| (node, false)).collect());
        self.entries().all(|entry| {
            let (row, column) =
                if transposes { (entry.column, entry.row) } else { (entry.row, entry.column) };
            let cells = self.pattern.row(row);
            let Ok(at) = cells.binary_search_by_key(&column, |cell| cell.column()) else { return false };
            let mut others = cells[at].terms().map(|term| self.entry(row, column, term));
            let Some(other) = others.find(|other| other.power == entry.power) else { return false };
            let Some(is_opposite) = other.number.is_opposite(entry.number, conjugates) else { return false };
            let flips = is_opposite != (negates && entry.power % 2 == 1);
            signs.relate(entry.row, self.order() + entry.column, flips)
        })
    }
}

/// A forest on rows and columns: each node's parent, and whether its sign differs from the parent's.
struct Signs(Vec<(usize, bool)>);

impl Signs {
    fn root(&mut self, start: usize) -> (usize, bool) {
        let (mut node, mut differs) = (start, false);
        while self.0[node].0 != node {
            (node, differs) = (self.0[node].0, differs != self.0[node].1);
        }
        self.0[start] = (node, differs);
        (node, differs)
    }

    /// Records whether two signs differ, and fails where that contradicts what is known.
    fn relate(&mut self, a: usize, b: usize, differ: bool) -> bool {
        let (a, b) = (self.root(a), self.root(b));
        let roots_differ = differ ^ a.1 ^ b.1;
        if a.0 != b.0 {
            self.0[a.0.max(b.0)] = (a.0.min(b.0), roots_differ);
        }
        a.0 != b.0 || !roots_differ
    }
}
