//! The commands on one polynomial matrix.

mod det;

use clap::Subcommand;
use polydet::Result;

#[derive(Subcommand)]
pub enum Command {
    Det(det::Det),
}

impl Command {
    pub fn run(self) -> Result<()> {
        match self {
            Self::Det(command) => command.run(),
        }
    }
}
