//! Condition numbers over bases, nodes and sizes.

use rayon::prelude::*;

use super::condition::products;
use super::nodes::MOST_POINTS;
use super::precision::share_of_limit;
use super::{Basis, Nodes, Norm, condition};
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
}

impl ConditionSweep {
    /// Computes them all, in parallel.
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
        let series = bases.iter().filter(|&&basis| basis != Basis::Lagrange).count() * nodes.len();
        let shares = series as f64 * counts.iter().map(|&n| share_of_limit(n, products(n))).sum::<f64>();
        if shares > MOST_SHARES {
            return Err(Error::limit(format!(
                "this sweep is {:.1} times the limit of a few minutes' work; take fewer sizes, as in \
                 100,200,400, or fewer bases and nodes",
                shares / MOST_SHARES
            )));
        }
        let pairs = bases.iter().flat_map(|&basis| nodes.iter().map(move |nodes| (basis, nodes)));
        let cases: Vec<_> = pairs.flat_map(|pair| counts.iter().map(move |&points| (pair, points))).collect();
        let row = |((basis, nodes), points): ((Basis, &Nodes), usize)| {
            Ok(ConditionRow {
                basis,
                nodes: nodes.clone(),
                points,
                condition: condition(basis, nodes, points, norm)?,
            })
        };
        Ok(Self { norm, rows: cases.into_par_iter().with_max_len(1).map(row).collect::<Result<_>>()? })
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
