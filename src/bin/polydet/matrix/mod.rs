//! The commands on one polynomial matrix.

mod degree;
mod det;
mod eval;

use clap::Subcommand;
use polydet::Result;

#[derive(Subcommand)]
pub enum Command {
    Det(Box<det::Det>),
    Degree(degree::Degree),
    Eval(eval::Eval),
}

impl Command {
    pub fn run(self) -> Result<()> {
        match self {
            Self::Det(command) => command.run(),
            Self::Degree(command) => command.run(),
            Self::Eval(command) => command.run(),
        }
    }
}
