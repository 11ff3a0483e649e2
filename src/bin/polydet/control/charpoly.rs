//! `polydet charpoly`.

use clap::Args;
use polydet::{Result, control};

use super::precision::Precision;
use super::variable_name;
use crate::input::Input;
use crate::output::PolynomialOutput;
use crate::terminal;

#[derive(Args)]
#[command(after_help = "Example:\n  polydet charpoly -e '[0, 1; -k/m, -c/m]'")]
pub struct Charpoly {
    #[command(flatten)]
    input: Input,

    /// The variable of the polynomial
    #[arg(long, default_value = "s", value_name = "NAME", value_parser = variable_name)]
    var: String,

    #[command(flatten)]
    precision: Precision,

    #[command(flatten)]
    output: PolynomialOutput,
}

impl Charpoly {
    pub fn run(self) -> Result<()> {
        let (a, note) = self.input.document()?.state_matrix()?;
        note.iter().for_each(|note| terminal::say("note", note));
        let determinant = control::charpoly(a, &self.var, &self.precision.options())?;
        self.output.print(|printer, out| printer.determinant(out, &determinant))
    }
}
