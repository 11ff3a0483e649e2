//! The flags that choose nodes and a change of basis, and the printing of its result.

use std::io::{self, Write};

use clap::Args;
use polydet::basis::{Basis, Change, Interval, NodeChoice, Nodes};
use polydet::ndarray::{ArrayRef, Dimension};
use polydet::write::Printer;
use polydet::{Coefficient, Error, ErrorKind, Result, Wide, write};

use crate::output::Output;
use crate::{one_of, terminal};

#[derive(Args)]
pub struct NodeFlags {
    /// integer, centered, equispaced, chebyshev, lobatto, gauss, leja, unity, several of them as in
    /// equispaced,gauss, or a list such as 0,0.5,1
    #[arg(long, value_name = "NODES", allow_hyphen_values = true, value_parser = Nodes::parse_several)]
    nodes: Vec<::std::vec::Vec<Nodes>>,

    /// Where the families of [-1, 1] and the Chebyshev, Legendre and Bernstein bases lie; may be repeated
    /// [default: -1:1, but 0:1 for the Bernstein basis]
    #[arg(long, value_name = "A:B", allow_hyphen_values = true)]
    interval: Vec<Interval>,
}

impl NodeFlags {
    pub fn choice(self) -> NodeChoice {
        let choice = self.nodes.into_iter().fold(NodeChoice::new(), NodeChoice::nodes);
        self.interval.into_iter().fold(choice, NodeChoice::interval)
    }
}

#[derive(Args)]
pub struct ChangeFlags {
    /// The basis of the old coordinates
    #[arg(long, value_name = "BASIS", value_parser = one_of(Basis::EVERY))]
    from: Option<Basis>,

    /// The basis of the new coordinates
    #[arg(long, value_name = "BASIS", value_parser = one_of(Basis::EVERY))]
    to: Basis,

    #[command(flatten)]
    nodes: NodeFlags,
}

impl ChangeFlags {
    pub fn change(self) -> Change {
        self.from.into_iter().fold(Change::to(self.to), Change::from).nodes(self.nodes.choice())
    }
}

pub fn print_notes(notes: &[String]) {
    notes.iter().for_each(|note| terminal::say("note", note));
}

/// Prints an array with its bounds, or saves it alone as .npy.
pub fn print_array<D: Dimension>(
    output: &Output,
    array: &ArrayRef<Coefficient, D>,
    print: impl Fn(Printer, &mut dyn Write) -> io::Result<()>,
) -> Result<()> {
    if !output.is_npy() {
        return output.print(print);
    }
    let fits = |part: Wide| part.is_zero() || part.to_f64().is_normal();
    if let Some(value) = array.iter().find(|value| !(fits(value.real()) && fits(value.imaginary()))) {
        let message =
            format!("{value} is past a .npy file's limits of 2.3e-308 and 1.7e308; try .json or .csv");
        return Err(Error::new(ErrorKind::Limit, message));
    }
    output.write(|out| write::npy(out, &array.map(Coefficient::to_complex)))
}
