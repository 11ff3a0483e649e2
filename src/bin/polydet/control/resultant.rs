//! `polydet resultant`.

use clap::Args;
use polydet::{Result, control};

use super::precision::Precision;
use crate::input::{Reading, Source, matrix_of};
use crate::output::PolynomialOutput;

#[derive(Args)]
#[command(after_help = "Example:\n  polydet resultant 'x - t^2' 'y - t^3' --eliminate t")]
pub struct Resultant {
    /// The first polynomial, or a file that holds it
    #[arg(allow_hyphen_values = true)]
    p: String,

    /// The second polynomial, or a file that holds it
    #[arg(allow_hyphen_values = true)]
    q: String,

    /// The variable to eliminate
    #[arg(long, value_name = "NAME")]
    eliminate: String,

    #[command(flatten)]
    precision: Precision,

    #[command(flatten)]
    reading: Reading,

    #[command(flatten)]
    output: PolynomialOutput,
}

impl Resultant {
    pub fn run(self) -> Result<()> {
        let mut documents =
            self.reading.documents(&[&self.p, &self.q].map(|argument| Source::file_or_text(argument)))?;
        let (p, q) = (matrix_of(documents.remove(0))?, matrix_of(documents.remove(0))?);
        let determinant = control::resultant(p, q, &self.eliminate, &self.precision.options())?;
        self.output.print(|printer, out| printer.determinant(out, &determinant))
    }
}
