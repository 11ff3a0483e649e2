//! `polydet hurwitz`.

use clap::Args;
use polydet::Result;

use super::model::{ModelInput, say};
use crate::output::Output;
use crate::terminal;

const EXAMPLES: &str = "\
Examples:
  polydet hurwitz -e '1 + (kp + ki/s)/(s + 1)^2'
  polydet hurwitz -e 'z^2 + a*z + b' --discrete --format latex";

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Hurwitz {
    #[command(flatten)]
    model: ModelInput,

    #[command(flatten)]
    output: Output,
}

impl Hurwitz {
    pub fn run(self) -> Result<()> {
        let conditions = self.model.model()?.hurwitz(&terminal::options())?;
        say(conditions.remarks());
        self.output.print(|printer, out| printer.hurwitz(out, &conditions))
    }
}
