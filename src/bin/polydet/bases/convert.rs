//! `polydet convert`.

use clap::Args;
use polydet::Result;
use polydet::basis::Coordinates;

use super::change::{ChangeFlags, print_array, print_notes};
use crate::input::Input;
use crate::output::Output;
use crate::terminal;

const AFTER_HELP: &str = "\
INPUT is an array of coordinates with one axis for each variable, lowest degree first; or a
polynomial, typed or saved by det, which needs no --from.
One --nodes or --degree serves every axis; several go to the axes in order.

Examples:
  polydet convert -e '[-2, -2; -4, 8; -6, 48]' --from lagrange --to monomial --nodes integer
  polydet convert -e 'x^3 - x' --to bernstein
  polydet convert -e '[1, 2, 2, 4]' --from lagrange --to monomial --nodes integer --degree 1";

#[derive(Args)]
#[command(after_help = AFTER_HELP)]
pub struct Convert {
    #[command(flatten)]
    input: Input,

    #[command(flatten)]
    change: ChangeFlags,

    /// Fit a polynomial of this degree to samples, by least squares; or write a polynomial at a higher degree
    #[arg(long, value_name = "D", value_delimiter = ',')]
    degree: Vec<usize>,

    #[command(flatten)]
    output: Output,
}

impl Convert {
    pub fn run(self) -> Result<()> {
        let document = self.input.document()?;
        document.matrix_note().inspect(|note| terminal::say("note", note));
        let old = document.array().map(Coordinates::Array).or_else(|_| document.matrix()?.try_into())?;
        let new = self.change.change().degree(self.degree).convert(old)?;
        print_notes(new.notes());
        new.warnings().iter().for_each(terminal::warn);
        print_array(&self.output, new.values(), |printer, out| printer.coordinates(out, &new))
    }
}
