//! `polydet rank`.

use clap::Args;
use polydet::Result;

use crate::input::Input;
use crate::output::Output;

#[derive(Args)]
#[command(after_help = "Example:\n  polydet rank -e '[s, 1, k; s^2, s, k*s]'")]
pub struct Rank {
    #[command(flatten)]
    input: Input,

    #[command(flatten)]
    output: Output,
}

impl Rank {
    pub fn run(self) -> Result<()> {
        let rank = self.input.matrix()?.rank()?;
        self.output.print(|printer, out| printer.rank(out, &rank))
    }
}
