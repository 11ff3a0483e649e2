//! Condition numbers over bases, nodes and sizes.

use rayon::prelude::*;

use super::condition::products;
use super::nodes::MOST_POINTS;
use super::precision::share_of_limit;
use super::{Basis, Interval, Nodes, Norm, condition, lebesgue};
use crate::error::{Error, Result};
use crate::number::Wide;

/// A sweep may cost this many times what one condition number may: a few minutes.
const MOST_SHARES: f64 = 8.0;

/// The [`condition`] of every combination of some bases, nodes and numbers of points.
///
/// ```
/// use polydet::basis::{Basis, Nodes, Norm, ConditionSweep};
/// let sweep = ConditionSweep::new(&[Basis::Monomial], &Nodes::families(), 2..=10, Norm::Two)?;
/// assert_eq!(sweep.rows().len(), 7 * 9);
/// # Ok::<(), polydet::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct ConditionSweep {
    norm: Norm,
    rows: Vec<ConditionRow>,
    pub(super) notes: Vec<String>,
}

/// One condition number of a [`ConditionSweep`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ConditionRow {
    /// The basis.
    pub basis: Basis,
    /// The nodes.
    pub nodes: Nodes,
    /// The number of nodes.
    pub points: usize,
    /// The condition number of V.
    pub condition: Wide,
    /// The Lebesgue constant of the nodes, after [`ConditionSweep::with_lebesgue`].
    pub lebesgue: Option<Wide>,
}

impl ConditionRow {
    /// The interval that the row is for: the one that the nodes are [`on`](Nodes::on), or else the
    /// [−1, 1] of their family. Integers and roots of unity have one only where it places the basis.
    pub fn interval(&self) -> Option<Interval> {
        interval_of(self.basis, &self.nodes)
    }
}

fn interval_of(basis: Basis, nodes: &Nodes) -> Option<Interval> {
    let matters = nodes.is_movable() || nodes.list_length().is_some() || basis.home().is_some();
    nodes
        .interval()
        .filter(|_| matters)
        .cloned()
        .or_else(|| nodes.is_movable().then(|| Interval::up_to_one(-1)))
}

fn check_shares(shares: f64) -> Result<()> {
    if shares > MOST_SHARES {
        return Err(Error::limit(format!(
            "this sweep is {:.1} times the limit of a few minutes' work; take fewer sizes, as in \
                 100,200,400, or fewer bases and nodes",
            shares / MOST_SHARES
        )));
    }
    Ok(())
}

impl ConditionSweep {
    /// Computes them all, in parallel. Nodes that differ only by an interval that moves nothing count once.
    ///
    /// # Errors
    /// As [`condition`]. A limit error, before any work, where the whole would take many minutes.
    pub fn new(
        bases: &[Basis],
        nodes: &[Nodes],
        points: impl IntoIterator<Item = usize>,
        norm: Norm,
    ) -> Result<Self> {
        let checked = |count| {
            nodes
                .iter()
                .chain([&Nodes::integer()])
                .try_for_each(|nodes| nodes.check_count(count, MOST_POINTS))
                .map(|()| count)
        };
        let counts = points.into_iter().map(checked).collect::<Result<Vec<_>>>()?;
        let mut pairs = Vec::new();
        for &basis in bases {
            let key = |nodes: &Nodes| (nodes.at_home(), interval_of(basis, nodes));
            let is_new = |&(at, own): &(usize, &Nodes)| {
                nodes[..at].iter().all(|other| other == own || key(other) != key(own))
            };
            pairs.extend(nodes.iter().enumerate().filter(is_new).map(|(_, nodes)| (basis, nodes)));
        }
        let series = pairs.iter().filter(|pair| pair.0 != Basis::Lagrange).count();
        let shares = series as f64 * counts.iter().map(|&n| share_of_limit(n, products(n))).sum::<f64>();
        check_shares(shares)?;
        let cases: Vec<_> =
            pairs.iter().flat_map(|&pair| counts.iter().map(move |&points| (pair, points))).collect();
        let row = |((basis, nodes), points): ((Basis, &Nodes), usize)| {
            Ok(ConditionRow {
                basis,
                nodes: nodes.clone(),
                points,
                condition: condition(basis, nodes, points, norm)?,
                lebesgue: None,
            })
        };
        Ok(Self {
            norm,
            notes: Vec::new(),
            rows: cases.into_par_iter().with_max_len(1).map(row).collect::<Result<_>>()?,
        })
    }

    /// Adds the [`lebesgue`] constant to every row.
    ///
    /// # Errors
    /// Where a list is not real. A limit error, before any work, where it would take many minutes.
    pub fn with_lebesgue(mut self) -> Result<Self> {
        // It depends on no basis, nor on where a family lies.
        let case = |row: &ConditionRow| {
            (
                if row.nodes.list_length().is_some() { row.nodes.clone() } else { row.nodes.at_home() },
                row.points,
            )
        };
        let (mut cases, mut places) = (Vec::new(), Vec::new());
        for case in self.rows.iter().map(case) {
            let known =
                cases.iter().position(|known: &(Nodes, usize)| known.1 == case.1 && known.0 == case.0);
            places.push(known.unwrap_or(cases.len()));
            cases.extend(known.is_none().then_some(case));
        }
        check_shares(cases.iter().map(|case| share_of_limit(0, 2.0 * (case.1 as f64).powi(2))).sum())?;
        let constants = cases.par_iter().with_max_len(1).map(|(nodes, points)| lebesgue(nodes, *points));
        let constants = constants.collect::<Result<Vec<_>>>()?;
        self.rows.iter_mut().zip(places).for_each(|(row, place)| row.lebesgue = Some(constants[place]));
        Ok(self)
    }

    /// Remarks for the user on how a [`Study`](super::Study) was read.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// The norm.
    pub fn norm(&self) -> Norm {
        self.norm
    }

    /// By basis, then by nodes, then by number of points, each in the order given.
    pub fn rows(&self) -> &[ConditionRow] {
        &self.rows
    }
}
