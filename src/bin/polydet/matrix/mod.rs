//! The commands on one polynomial matrix.

mod degree;
mod det;
mod eval;

use clap::Subcommand;
use polydet::Result;

#[derive(Subcommand)]
#[command(defer = true)]
pub enum Command {
    /// The determinant of a polynomial matrix, with an error bound on every coefficient
    Det(Box<det::Det>),
    /// Three upper bounds on the degree of the determinant in each variable
    Degree(degree::Degree),
    /// The matrix at every point of a rectangular grid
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
