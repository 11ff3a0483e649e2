//! `polydet degree`.

use clap::Args;
use polydet::Result;

use crate::input::Input;
use crate::output::Output;

#[derive(Args)]
#[command(after_help = "Example:\n  polydet degree -e '[x^2, x^2; y, 0]'")]
pub struct Degree {
    #[command(flatten)]
    input: Input,

    #[command(flatten)]
    output: Output,
}

impl Degree {
    pub fn run(self) -> Result<()> {
        let matrix = self.input.polynomial_matrix()?;
        let bounds = matrix.degree_bounds()?;
        self.output.print(|printer, out| printer.degree_bounds(out, matrix.variables(), &bounds))
    }
}
