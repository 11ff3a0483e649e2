//! The commands on control.

mod charpoly;
mod equation;
mod inv;
mod locus;
mod precision;
mod rank;
mod resultant;
mod roots;
mod solve;
mod stability;
mod tf;

use clap::Subcommand;
use polydet::Result;
use polydet::control::Fraction;

use crate::output::PolynomialOutput;

#[derive(Subcommand)]
pub enum Command {
    Charpoly(charpoly::Charpoly),
    Tf(tf::Tf),
    Solve(solve::Solve),
    Inv(inv::Inv),
    Rank(rank::Rank),
    Resultant(resultant::Resultant),
    Roots(roots::Roots),
    Stability(stability::Stability),
    Locus(locus::Locus),
}

impl Command {
    pub fn run(self) -> Result<()> {
        match self {
            Self::Charpoly(command) => command.run(),
            Self::Tf(command) => command.run(),
            Self::Solve(command) => command.run(),
            Self::Inv(command) => command.run(),
            Self::Rank(command) => command.run(),
            Self::Resultant(command) => command.run(),
            Self::Roots(command) => command.run(),
            Self::Stability(command) => command.run(),
            Self::Locus(command) => command.run(),
        }
    }
}

fn print_fraction(output: &PolynomialOutput, fraction: &Fraction) -> Result<()> {
    output.print(|printer, out| printer.fraction(out, fraction))
}

/// A clap parser for a new variable, whose name must read back as itself.
fn variable_name(name: &str) -> Result<String> {
    match name.parse::<polydet::Polynomial>() {
        Ok(read) if read == polydet::Polynomial::variable(name) => Ok(name.into()),
        _ => Err(crate::usage("expected the name of a variable, such as s or z")),
    }
}
