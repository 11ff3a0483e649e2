//! `polydet det`.

use clap::Args;
use polydet::basis::{Interval, Nodes};
use polydet::plot::Plot;
use polydet::{Backend, Method, Options, Result};

use crate::input::Input;
use crate::output::PolynomialOutput;
use crate::plot_file::PlotFile;
use crate::{one_of, terminal};

#[derive(Args)]
#[command(after_help = "\
Examples:
  polydet det -e '[s + 1, -2.5; k, s^2]'
  polydet det -e '[x, y; 2, x*y]' --method lagrange --nodes integer --report")]
pub struct Det {
    #[command(flatten)]
    input: Input,

    /// How the coefficients are recovered; auto meets the tolerance or refuses
    #[arg(long, default_value = "auto", value_parser = one_of(Method::ALL))]
    method: Method,

    /// The nodes of a named method: integer, centered, equispaced, chebyshev, lobatto, gauss, leja, unity,
    /// or a list such as 0,1,2; one serves every axis, several go to the axes in order
    #[arg(long, allow_hyphen_values = true, value_parser = Nodes::parse_several)]
    nodes: Vec<::std::vec::Vec<Nodes>>,

    /// The interval of the nodes [default: -1:1]
    #[arg(long, value_name = "A:B", allow_hyphen_values = true)]
    interval: Option<Interval>,

    /// The LU of floating-point passes
    #[arg(long, default_value = "batched", value_parser = one_of(Backend::ALL))]
    backend: Backend,

    /// The relative tolerance of each coefficient [default: 1e-10, and exact for an integer matrix]
    #[arg(long, allow_negative_numbers = true)]
    tol: Option<f64>,

    /// Print all that a named floating-point method computed, unrounded
    #[arg(long)]
    raw: bool,

    /// Show what ran, and how far the result can be trusted
    #[arg(long)]
    report: bool,

    /// Show the plan and its estimated cost, without running it
    #[arg(long, conflicts_with_all = ["report", "plot"])]
    plan: bool,

    #[command(flatten)]
    output: PolynomialOutput,

    #[command(flatten)]
    plot: PlotFile,
}

impl Det {
    pub fn run(self) -> Result<()> {
        let (options, matrix) = (self.options(), self.input.matrix()?);
        if self.plan {
            let plan = matrix.plan(&options)?;
            return self.output.print(|printer, out| printer.plan(out, &plan));
        }
        let determinant = matrix.det_with(&options)?;
        self.plot.save(|| Ok(Plot::coefficients(determinant.polynomial())))?;
        self.output.print(|printer, out| printer.report(self.report).determinant(out, &determinant))?;
        determinant.report().warning().inspect(|warning| terminal::warn(warning));
        Ok(())
    }

    fn options(&self) -> Options {
        let options =
            terminal::options().method(self.method).nodes(self.nodes.concat()).backend(self.backend);
        let options = self.interval.iter().cloned().fold(options, Options::interval);
        self.tol.into_iter().fold(options.raw(self.raw).diagnostics(self.report), Options::tolerance)
    }
}
