//! The nodes and intervals that a user names, and how they go together.

use super::interval::Interval;
use super::kind::Basis;
use super::nodes::Nodes;
use crate::error::{Error, Result};
use crate::spelling::in_rust;

/// Nodes and intervals as a user names them, for a [`Change`](super::Change) or a [`Study`](super::Study).
#[derive(Clone, Debug, Default)]
pub struct NodeChoice {
    /// The sets of each call of [`Self::nodes`].
    nodes: Vec<Vec<Nodes>>,
    intervals: Vec<Interval>,
}

impl NodeChoice {
    /// No nodes and no interval.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds some sets of nodes, such as those of [`Nodes::parse_several`].
    #[must_use]
    pub fn nodes(mut self, sets: impl IntoIterator<Item = Nodes>) -> Self {
        self.nodes.extend(Some(Vec::from_iter(sets)).filter(|sets| !sets.is_empty()));
        self
    }

    /// Adds an interval.
    #[must_use]
    pub fn interval(mut self, interval: Interval) -> Self {
        self.intervals.push(interval);
        self
    }

    pub(super) fn names_nodes(&self) -> bool {
        !self.nodes.is_empty()
    }

    /// The sets that were named, or else `default`, each on its interval. One set or one interval
    /// serves all of the other kind.
    ///
    /// # Errors
    /// Where there are several of each, and their numbers differ.
    pub fn paired_or(&self, default: Vec<Nodes>) -> Result<Vec<Nodes>> {
        let nodes = if self.names_nodes() { self.nodes.concat() } else { default };
        let (sets, intervals) = (nodes.len(), self.intervals.len());
        if intervals == 0 || sets == 0 {
            return Ok(nodes);
        }
        if sets > 1 && intervals > 1 && sets != intervals {
            return Err(Error::input(format!(
                "there are {intervals} intervals for {sets} sets of nodes; give one for all, or one for each"
            )));
        }
        let placed = |k: usize| nodes[k % sets].clone().on(self.intervals[k % intervals].clone());
        Ok((0..sets.max(intervals)).map(placed).collect())
    }

    /// Every set, or every family, on every interval; but sets that were named one by one, with as
    /// many intervals, take one each.
    pub(super) fn crossed(&self, notes: &mut Vec<String>) -> Result<Vec<Nodes>> {
        let is_paired =
            self.nodes.len() == self.intervals.len() && self.nodes.iter().all(|sets| sets.len() == 1);
        if is_paired && self.intervals.len() > 1 {
            let note = "each set of nodes takes its own interval; name families together, as in \
                        ⟨nodes=equispaced,gauss⟩, to try each on every interval";
            notes.push(in_rust(note).to_string());
        }
        if is_paired || self.intervals.is_empty() {
            return self.paired_or(Nodes::every_family());
        }
        let nodes = if self.names_nodes() { self.nodes.concat() } else { Nodes::every_family() };
        Ok(nodes
            .iter()
            .flat_map(|nodes| self.intervals.iter().map(|on| nodes.clone().on(on.clone())))
            .collect())
    }
}

/// Points out that the usual homes of the Bernstein basis and of the families differ.
pub(super) fn bernstein_note(bases: &[Basis], nodes: &[Nodes]) -> Option<String> {
    let strays = |nodes: &Nodes| nodes.interval().is_none() && nodes.list_length().is_none();
    let note = "the Bernstein basis is on [0, 1]; ⟨interval=0:1⟩ puts the families of [-1, 1] there too";
    (bases.contains(&Basis::Bernstein) && nodes.iter().any(strays)).then(|| in_rust(note).to_string())
}
