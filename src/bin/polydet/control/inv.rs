//! `polydet inv`.

use clap::Args;
use polydet::{Result, control};

use super::precision::Precision;
use super::print_fraction;
use crate::input::Input;
use crate::output::PolynomialOutput;

#[derive(Args)]
#[command(after_help = "Example:\n  polydet inv -e '[s, -1; k, s + 3]'")]
pub struct Inv {
    #[command(flatten)]
    input: Input,

    #[command(flatten)]
    precision: Precision,

    #[command(flatten)]
    output: PolynomialOutput,
}

impl Inv {
    pub fn run(self) -> Result<()> {
        print_fraction(&self.output, &control::inverse(self.input.matrix()?, &self.precision.options())?)
    }
}
