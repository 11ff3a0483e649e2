//! `polydet det`.

use clap::Args;
use polydet::{Method, Result};

use crate::input::Input;
use crate::output::PolynomialOutput;
use crate::{one_of, terminal};

/// The determinant of a polynomial matrix
#[derive(Args)]
#[command(after_help = "Example:\n  polydet det -e '[s + 1, -2.5; k, s^2]'")]
pub struct Det {
    #[command(flatten)]
    input: Input,

    /// How the coefficients are recovered
    #[arg(long, default_value = "auto", value_parser = one_of(Method::ALL))]
    method: Method,

    /// Show what ran, and how far the result can be trusted
    #[arg(long)]
    report: bool,

    #[command(flatten)]
    output: PolynomialOutput,
}

impl Det {
    pub fn run(self) -> Result<()> {
        let options = terminal::options().method(self.method).diagnostics(self.report);
        let determinant = self.input.polynomial_matrix()?.det_with(&options)?;
        self.output.print(|printer, out| printer.report(self.report).determinant(out, &determinant))
    }
}
