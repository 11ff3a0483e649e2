//! The commands on bases.

mod change;
mod compare;
mod cond;
mod convert;
mod transform;

use clap::Subcommand;
use polydet::Result;

#[derive(Subcommand)]
#[command(defer = true)]
pub enum Command {
    /// The matrix of a change of basis: new coordinates = matrix · old
    Transform(transform::Transform),
    /// A polynomial's coordinates in another basis, with error bounds
    Convert(convert::Convert),
    /// Condition numbers of a basis at a set of nodes, right however large
    Cond(cond::Cond),
    /// Every method and family of nodes on one matrix, against its exact determinant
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
