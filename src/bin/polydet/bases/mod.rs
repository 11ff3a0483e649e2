//! The commands on bases.

mod change;
mod compare;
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
    Compare(compare::Compare),
}

impl Command {
    pub fn run(self) -> Result<()> {
        match self {
            Self::Transform(command) => command.run(),
            Self::Convert(command) => command.run(),
            Self::Cond(command) => command.run(),
            Self::Compare(command) => command.run(),
        }
    }
}
