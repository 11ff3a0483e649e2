//! `polydet solve`.

use clap::Args;
use polydet::{Result, control};

use super::precision::Precision;
use super::print_fraction;
use crate::input::{Input, Source, matrix_of};
use crate::output::PolynomialOutput;

#[derive(Args)]
#[command(after_help = "Example:\n  polydet solve -e '[s, -1; k, s + 3]' --rhs '[0; 1]'")]
pub struct Solve {
    #[command(flatten)]
    input: Input,

    /// The right-hand side, of one column or more: a file, or the text itself
    #[arg(long, value_name = "FILE", allow_hyphen_values = true)]
    rhs: String,

    #[command(flatten)]
    precision: Precision,

    #[command(flatten)]
    output: PolynomialOutput,
}

impl Solve {
    pub fn run(self) -> Result<()> {
        let mut documents = self.input.documents(&[Source::file_or_text(&self.rhs)])?;
        let rhs = matrix_of(documents.remove(1)).map_err(|error| error.within("--rhs"))?;
        let matrix = matrix_of(documents.remove(0))?;
        print_fraction(&self.output, &control::solve(matrix, rhs, &self.precision.options())?)
    }
}
