//! The commands on control.

mod charpoly;
mod hurwitz;
mod inv;
mod locus;
mod model;
mod precision;
mod rank;
mod resultant;
mod robust;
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
    /// The roots of an equation or the poles of a system, with error bounds and a verdict on stability
    #[command(after_help = "Example:\n  polydet roots -e 's*eye(2) - [0 1; -k -2]' --set k=5")]
    Roots(roots::Roots),
    /// The poles of a state space or a transfer matrix, with error bounds and a verdict on stability
    #[command(after_help = "Example:\n  polydet poles -e '[1/(s + 1), (s - 1)/(s + 2)^2]'")]
    Poles(roots::Roots),
    /// The zeros of a system, or where a polynomial matrix of any shape loses rank
    #[command(after_help = "Example:\n  polydet zeros -e 'A = [0 1; -2 -3]; B = [0; 1]; C = [4 1]'")]
    Zeros(roots::Roots),
    Stability(stability::Stability),
    Locus(locus::Locus),
    Robust(robust::Robust),
    Hurwitz(hurwitz::Hurwitz),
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
            Self::Roots(command) => command.roots(),
            Self::Poles(command) => command.poles(),
            Self::Zeros(command) => command.zeros(),
            Self::Stability(command) => command.run(),
            Self::Locus(command) => command.run(),
            Self::Robust(command) => command.run(),
            Self::Hurwitz(command) => command.run(),
        }
    }
}

fn print_fraction(output: &PolynomialOutput, fraction: &Fraction) -> Result<()> {
    model::say(fraction.remarks());
    output.print(|printer, out| printer.fraction(out, fraction))
}

/// A clap parser for a new variable, whose name must read back as itself.
fn variable_name(name: &str) -> Result<String> {
    match name.parse::<polydet::Polynomial>() {
        Ok(read) if read == polydet::Polynomial::variable(name) => Ok(name.into()),
        _ => Err(crate::usage("expected the name of a variable, such as s or z")),
    }
}
