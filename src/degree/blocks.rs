//! The irreducible diagonal blocks of a matrix (Dulmage and Mendelsohn).

use super::{Assignment, Pattern};

impl Pattern {
    /// Two blocks need at least n − 1 zeros.
    pub fn is_too_full_to_split(&self) -> bool {
        self.rows > 0 && self.cells.len() > self.rows * (self.rows - 1) + 1
    }
}

/// The rows of each block, ascending. A block's columns are those that `assignment` gives its rows.
///
/// Blocks are the strong components of the graph with an edge from row i to row k wherever row i
/// has an entry in k's column, found by Kosaraju's two searches.
pub(crate) fn irreducible_blocks(pattern: &Pattern, assignment: &Assignment) -> Vec<Vec<usize>> {
    let n = pattern.rows;
    if pattern.is_too_full_to_split() {
        return vec![(0..n).collect()];
    }
    let (mut forward, mut backward) = (vec![Vec::new(); n], vec![Vec::new(); n]);
    for cell in pattern.cells.iter() {
        let other = assignment.row_of_column()[cell.column()];
        forward[cell.row()].push(other);
        backward[other].push(cell.row());
    }
    let mut seen = vec![false; n];
    let order: Vec<usize> = (0..n).flat_map(|row| finishing_order(row, &mut forward, &mut seen)).collect();
    seen.fill(false);
    let components = order.into_iter().rev().map(|row| finishing_order(row, &mut backward, &mut seen));
    let mut blocks: Vec<_> = components.filter(|rows| !rows.is_empty()).collect();
    blocks.iter_mut().for_each(|rows| rows.sort_unstable());
    blocks
}

/// The unseen nodes that `start` reaches, in the order in which a depth-first search leaves them.
fn finishing_order(start: usize, edges: &mut [Vec<usize>], seen: &mut [bool]) -> Vec<usize> {
    let (mut path, mut finished) = (Vec::new(), Vec::new());
    let mut next = Some(start);
    loop {
        match next {
            Some(node) if !std::mem::replace(&mut seen[node], true) => path.push(node),
            Some(_) => {}
            None => finished.extend(path.pop()),
        }
        let Some(&node) = path.last() else { return finished };
        next = edges[node].pop();
    }
}
