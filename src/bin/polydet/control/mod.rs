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
#[command(defer = true)]
pub enum Command {
    /// The characteristic polynomial det(sI - A)
    ///
    /// For a script or file that assigns A, B, C and D, it is that of A.
    Charpoly(charpoly::Charpoly),
    /// The transfer function C (sE - A)^-1 B + D over det(sE - A), or that of any other system
    ///
    /// INPUT holds a system, or assigns A, B, C and perhaps D and E. Or give each matrix by its own flag,
    /// as a file or as text; a flag overrides INPUT. Poles and zeros are not cancelled without --minimal.
    Tf(tf::Tf),
    /// Solve INPUT x = RHS by Cramer's rule, over the determinant
    Solve(solve::Solve),
    /// The inverse, as the adjugate over the determinant
    Inv(inv::Inv),
    /// The normal rank: the rank at almost every value of the variables
    Rank(rank::Rank),
    /// Eliminate a variable from P = Q = 0: the determinant of the Sylvester matrix, P's rows first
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
    /// The stable intervals of one parameter, or the stable region of two
    Stability(stability::Stability),
    /// The roots of an equation, or the poles of a system, along a parameter
    Locus(locus::Locus),
    /// Prove stability for every value of uncertain parameters, or find a point where it fails
    Robust(robust::Robust),
    /// The inequalities on the parameters that hold just where a model is stable, as in a Routh or Jury table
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
