//! Condition numbers against the number of points.

use super::{Axis, Chart, Plot, Rule, Series};
use crate::basis::{Basis, ConditionRow, ConditionSweep, Nodes, Norm};

/// The decimal logarithm of 1/ε, the condition at which a double has no digit left.
pub(super) fn no_digit_left() -> f64 {
    -f64::EPSILON.log10()
}

/// A family has the same colour and marker in every plot. Lists come after the families.
pub(super) fn style_of(nodes: &Nodes, place: usize) -> usize {
    let families = Nodes::families();
    families.iter().position(|family| family.name() == nodes.name()).unwrap_or(families.len() + place)
}

fn curve(rows: &[ConditionRow]) -> Vec<(f64, f64)> {
    let mut points: Vec<_> = rows.iter().map(|row| (row.points as f64, row.condition.log10())).collect();
    points.sort_by(|a, b| a.0.total_cmp(&b.0));
    points
}

impl Plot {
    /// Condition against number of points: a line for each family of nodes and a panel for each
    /// basis, or a line for each basis where there is only one family.
    ///
    /// ```
    /// use polydet::basis::{Basis, Nodes, Norm, ConditionSweep};
    /// let sweep = ConditionSweep::new(Basis::ALL, &[Nodes::chebyshev()], 2..=12, Norm::Two)?;
    /// assert!(polydet::plot::Plot::conditions(&sweep).to_svg().contains("bernstein"));
    /// # Ok::<(), polydet::Error>(())
    /// ```
    pub fn conditions(sweep: &ConditionSweep) -> Self {
        let norm = if sweep.norm() == Norm::Infinity { "∞" } else { sweep.norm().name() };
        let chart = || {
            Chart::new(
                Axis::whole("number of points"),
                Axis::logarithmic(format!("condition number ({norm}-norm)")),
            )
            .rule(Rule::Horizontal(no_digit_left(), "1/ε".into()))
        };
        let rows = sweep.rows();
        let bases: Vec<_> = rows.chunk_by(|a, b| a.basis == b.basis).collect();
        let by_nodes = |rows: &[ConditionRow]| {
            let series = |(place, rows): (usize, &[ConditionRow])| {
                Series::nth(style_of(&rows[0].nodes, place), rows[0].nodes.name(), curve(rows))
            };
            chart().series(rows.chunk_by(|a, b| a.nodes == b.nodes).enumerate().map(series))
        };
        let place = rows
            .first()
            .and_then(|row| row.nodes.interval())
            .map_or(String::new(), |on| format!(" on [{}, {}]", on.low(), on.high()).replace('-', "−"));
        let plot = match bases[..] {
            [only] => {
                Self::new(format!("Conditioning of the {} basis{place}", only[0].basis), [by_nodes(only)])
            }
            [first, ..] if rows.iter().all(|row| row.nodes == first[0].nodes) => {
                let series = |rows: &&[ConditionRow]| {
                    let style = Basis::ALL.iter().position(|&basis| basis == rows[0].basis);
                    Series::nth(style.unwrap_or(0), rows[0].basis.name(), curve(rows))
                };
                let title = format!("Conditioning at {} nodes{place}", first[0].nodes.name());
                Self::new(title, [chart().series(bases.iter().map(series))])
            }
            _ => {
                let panel =
                    |rows: &&[ConditionRow]| by_nodes(rows).heading(format!("{} basis", rows[0].basis));
                Self::new(format!("Conditioning by basis and nodes{place}"), bases.iter().map(panel))
            }
        };
        plot.table(sweep.into())
    }
}
