//! `polydet cond`.

use std::ops::RangeInclusive;

use clap::Args;
use polydet::Result;
use polydet::basis::{Basis, ConditionSweep, Nodes, Norm};
use polydet::plot::Plot;

use super::change::{NodeFlags, note_bernstein};
use crate::output::Output;
use crate::plot_file::PlotFile;
use crate::{one_of, usage};

const AFTER_HELP: &str = "\
V[i][j] is basis function j at node i. Repeat --basis or --nodes to compare several;
without --nodes, every family is taken.

Examples:
  polydet cond --points 2:40 --plot nodes.svg
  polydet cond --basis newton --basis chebyshev --nodes leja --points 10,20,40";

/// Condition numbers of a basis at a set of nodes, right however large
#[derive(Args)]
#[command(after_help = AFTER_HELP)]
pub struct Cond {
    /// The basis; may be repeated
    #[arg(long, default_value = "monomial", value_delimiter = ',', value_parser = one_of(Basis::ALL))]
    basis: Vec<Basis>,

    #[command(flatten)]
    nodes: NodeFlags,

    /// How many nodes: 27, 2:40 or 10,20,40 [default: the length of the list]
    #[arg(long, value_name = "RANGE", value_delimiter = ',', value_parser = range)]
    points: Vec<RangeInclusive<usize>>,

    /// The matrix norm
    #[arg(long, default_value = "2", value_parser = one_of(Norm::ALL))]
    norm: Norm,

    #[command(flatten)]
    plot: PlotFile,

    #[command(flatten)]
    output: Output,
}

fn range(text: &str) -> Result<RangeInclusive<usize>> {
    let (first, last) = text.split_once(':').unwrap_or((text, text));
    match (first.trim().parse(), last.trim().parse()) {
        (Ok(first), Ok(last)) if first <= last => Ok(first..=last),
        _ => Err(usage("expected a whole number such as 27, or a rising range such as 2:40")),
    }
}

impl Cond {
    pub fn run(mut self) -> Result<()> {
        let nodes = self.nodes.or(Nodes::families())?;
        if self.points.is_empty() {
            let mut lengths: Vec<_> = nodes.iter().filter_map(Nodes::list_length).collect();
            lengths.dedup();
            let [length] = lengths[..] else { return Err(usage("say how many nodes, as in --points 2:40")) };
            self.points.push(length..=length);
        }
        note_bernstein(&self.basis, &nodes);
        let sweep = ConditionSweep::new(&self.basis, &nodes, self.points.into_iter().flatten(), self.norm)?;
        self.plot.save(|| Ok(Plot::conditions(&sweep)))?;
        self.output.print(|printer, out| printer.table(out, &(&sweep).into()))
    }
}
