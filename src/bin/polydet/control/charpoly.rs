//! `polydet charpoly`.

use clap::Args;
use polydet::{RationalMatrix, Result, control};

use super::precision::Precision;
use super::variable_name;
use crate::input::Input;
use crate::output::PolynomialOutput;
use crate::terminal;

/// The characteristic polynomial det(sI - A)
///
/// For a script or file that assigns A, B, C and D, it is that of A.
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
        let determinant = control::charpoly(self.state_matrix()?, &self.var, &self.precision.options())?;
        self.output.print(|printer, out| printer.determinant(out, &determinant))
    }

    fn state_matrix(&self) -> Result<RationalMatrix> {
        let document = self.input.document()?;
        let last = document.matrix();
        let Some(a) = document.named("A")?.filter(|_| self.input.name.is_none()) else { return last };
        let is_named = |last, name| document.named(name).is_ok_and(|named| named.as_ref() == Some(last));
        match &last {
            Ok(last)
                if last.shape() == a.shape()
                    && !["B", "C", "D", "E"].iter().any(|name| is_named(last, name)) =>
            {
                Ok(last.clone())
            }
            _ => {
                terminal::say(
                    "note",
                    "this is det(sI - A) for the matrix named A; choose another with --name",
                );
                Ok(a)
            }
        }
    }
}
