//! `polydet cond`.

use std::ops::RangeInclusive;

use clap::Args;
use polydet::Result;
use polydet::basis::{Basis, Norm, Study};
use polydet::plot::Plot;

use super::change::{NodeFlags, print_notes};
use crate::one_of;
use crate::output::Output;
use crate::plot_file::PlotFile;

const AFTER_HELP: &str = "\
V[i][j] is basis function j at node i. Repeat --basis, --nodes or --interval to compare several;
without --nodes, every family is taken.

Examples:
  polydet cond --points 2:40 --plot nodes.svg
  polydet cond --basis newton --basis chebyshev --nodes leja --points 10,20,40
  polydet cond --nodes equispaced,gauss --interval -1:1 --interval 0:1 --points 20 --lebesgue";

#[derive(Args)]
#[command(after_help = AFTER_HELP)]
pub struct Cond {
    /// The basis; may be repeated
    #[arg(long, default_value = "monomial", value_delimiter = ',', value_parser = one_of(Basis::EVERY))]
    basis: Vec<Basis>,

    #[command(flatten)]
    nodes: NodeFlags,

    /// How many nodes: 27, 2:40 or 10,20,40 [default: the length of the list]
    #[arg(long, value_name = "RANGE", value_delimiter = ',', value_parser = Study::parse_points)]
    points: Vec<RangeInclusive<usize>>,

    /// The matrix norm
    #[arg(long, default_value = "2", value_parser = one_of(Norm::ALL))]
    norm: Norm,

    /// Add the Lebesgue constant of the nodes
    #[arg(long)]
    lebesgue: bool,

    #[command(flatten)]
    plot: PlotFile,

    #[command(flatten)]
    output: Output,
}

impl Cond {
    pub fn run(self) -> Result<()> {
        let study = Study::new(self.nodes.choice()).norm(self.norm).lebesgue(self.lebesgue);
        let study = self.basis.into_iter().fold(study, Study::basis);
        let sweep = self.points.into_iter().fold(study, Study::points).run()?;
        print_notes(sweep.notes());
        self.plot.save(|| Ok(Plot::conditions(&sweep)))?;
        self.output.print(|printer, out| printer.conditions(out, &sweep))
    }
}
