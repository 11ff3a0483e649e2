//! `polydet roots`.

use clap::Args;
use polydet::Result;
use polydet::plot::Plot;

use super::equation::Equation;
use crate::output::Output;

/// The roots of the determinant with error bounds, and whether they are stable
#[derive(Args)]
#[command(after_help = "Example:\n  polydet roots -e 's*eye(2) - [0 1; -k -2]' --set k=5")]
pub struct Roots {
    #[command(flatten)]
    equation: Equation,

    #[command(flatten)]
    output: Output,
}

impl Roots {
    pub fn run(self) -> Result<()> {
        let roots = self.equation.characteristic()?.roots()?;
        self.equation.plot.save(|| Ok(Plot::pole_map(&roots)))?;
        self.output.print(|printer, out| printer.roots(out, &roots))
    }
}
