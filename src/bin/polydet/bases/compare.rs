//! `polydet compare`.

use clap::Args;
use polydet::Result;
use polydet::basis::Nodes;
use polydet::compare::Comparison;
use polydet::plot::Plot;

use super::change::NodeFlags;
use crate::input::Input;
use crate::output::Output;
use crate::plot_file::PlotFile;
use crate::terminal;

const AFTER_HELP: &str = "\
Each --nodes is tried in turn, on every axis; without it, every family is. `error` and `bound` are
relative, and the worst of the nonzero coefficients. The named methods run unrounded.

Example:
  polydet compare -e '[(s + 0.1)^9, 1; 2, (s - 0.7)^9]' --plot methods.svg";

#[derive(Args)]
#[command(after_help = AFTER_HELP)]
pub struct Compare {
    #[command(flatten)]
    input: Input,

    #[command(flatten)]
    nodes: NodeFlags,

    /// The relative tolerance that the methods are held to [default: 1e-10]
    #[arg(long, value_name = "TOL", allow_negative_numbers = true)]
    tol: Option<f64>,

    #[command(flatten)]
    plot: PlotFile,

    /// Make --plot show the true error and the bound against the degree of each term
    #[arg(long, requires = "plot", help_heading = "Output")]
    by_degree: bool,

    #[command(flatten)]
    output: Output,
}

impl Compare {
    pub fn run(self) -> Result<()> {
        let options = self.tol.into_iter().fold(terminal::options(), |options, tol| options.tolerance(tol));
        let nodes = self.nodes.choice().paired_or(Nodes::every_family())?;
        let comparison = Comparison::new(&self.input.polynomial_matrix()?, &nodes, &options)?;
        let draw = if self.by_degree { Plot::errors_by_term } else { Plot::comparison };
        self.plot.save(|| Ok(draw(&comparison)))?;
        self.output.print(|printer, out| printer.comparison(out, &comparison))
    }
}
