//! A conditioning study as a user asks for it, with the defaults filled in.

use std::ops::RangeInclusive;

use super::choice::{NodeChoice, bernstein_note};
use super::condition::Norm;
use super::kind::Basis;
use super::nodes::Nodes;
use super::sweep::ConditionSweep;
use crate::error::{Error, Result};

/// A [`ConditionSweep`] to be made. By default it is of the monomial basis on every family, in the 2-norm.
///
/// Each set of nodes is tried on each interval, except that sets which are added one by one, with
/// as many intervals, take one each.
///
/// ```
/// use polydet::basis::{NodeChoice, Nodes, Study};
/// let nodes = NodeChoice::new().nodes([Nodes::gauss()]).interval("-1:1".parse()?).interval("0:1".parse()?);
/// let sweep = Study::new(nodes).points(2..=5).lebesgue(true).run()?;
/// assert_eq!(sweep.rows()[4].interval(), Some("0:1".parse()?));
/// # Ok::<(), polydet::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Study {
    nodes: NodeChoice,
    bases: Vec<Basis>,
    points: Vec<RangeInclusive<usize>>,
    norm: Norm,
    lebesgue: bool,
}

impl Study {
    /// A study of these nodes.
    pub fn new(nodes: NodeChoice) -> Self {
        Self { nodes, ..Self::default() }
    }

    /// Adds a basis.
    #[must_use]
    pub fn basis(mut self, basis: Basis) -> Self {
        self.bases.push(basis);
        self
    }

    /// Adds numbers of nodes. Without any, the length of a list is taken.
    #[must_use]
    pub fn points(mut self, range: RangeInclusive<usize>) -> Self {
        self.points.push(range);
        self
    }

    /// Numbers of nodes from text such as `27` or `2:40`.
    ///
    /// # Errors
    /// Where the text is neither.
    pub fn parse_points(text: &str) -> Result<RangeInclusive<usize>> {
        let (first, last) = text.split_once(':').unwrap_or((text, text));
        match (first.trim().parse(), last.trim().parse()) {
            (Ok(first), Ok(last)) if first <= last => Ok(first..=last),
            _ => Err(Error::input("expected a whole number such as 27, or a rising range such as 2:40")),
        }
    }

    /// The norm of the condition numbers.
    #[must_use]
    pub fn norm(self, norm: Norm) -> Self {
        Self { norm, ..self }
    }

    /// Whether the rows get Lebesgue constants.
    #[must_use]
    pub fn lebesgue(self, lebesgue: bool) -> Self {
        Self { lebesgue, ..self }
    }

    /// Computes every row.
    ///
    /// # Errors
    /// Where nothing says how many nodes, and as [`ConditionSweep::new`] and [`ConditionSweep::with_lebesgue`].
    pub fn run(&self) -> Result<ConditionSweep> {
        let mut notes = Vec::new();
        let (nodes, mut points) = (self.nodes.crossed(&mut notes)?, self.points.clone());
        if points.is_empty() {
            let mut lengths: Vec<_> = nodes.iter().filter_map(Nodes::list_length).collect();
            lengths.dedup();
            let [length] = lengths[..] else {
                return Err(Error::input("say how many nodes, as in ⟨points=2:40⟩"));
            };
            points.push(length..=length);
        }
        let bases = if self.bases.is_empty() { &[Basis::Monomial] } else { &self.bases[..] };
        notes.extend(bernstein_note(bases, &nodes));
        let mut sweep = ConditionSweep::new(bases, &nodes, points.into_iter().flatten(), self.norm)?;
        sweep.notes = notes;
        if self.lebesgue { sweep.with_lebesgue() } else { Ok(sweep) }
    }
}
