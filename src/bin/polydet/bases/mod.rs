//! The commands on bases.

mod change;
mod cond;
mod convert;
mod transform;

use clap::Subcommand;
use polydet::Result;

#[derive(Subcommand)]
pub enum Command {
    Transform(transform::Transform),
    Convert(convert::Convert),
    Cond(cond::Cond),
}

impl Command {
    pub fn run(self) -> Result<()> {
        match self {
            Self::Transform(command) => command.run(),
            Self::Convert(command) => command.run(),
            Self::Cond(command) => command.run(),
        }
    }
}
