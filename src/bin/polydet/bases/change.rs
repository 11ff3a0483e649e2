//! The flags that choose nodes and a change of basis, and the printing of its result.

use clap::Args;
use polydet::basis::{Basis, Interval, Nodes};
use polydet::ndarray::{ArrayRef, Dimension};
use polydet::{Coefficient, Error, ErrorKind, Result, Wide, write};

use crate::output::Output;
use crate::{one_of, terminal, usage};

#[derive(Args)]
pub struct NodeFlags {
    /// integer, centered, equispaced, chebyshev, lobatto, leja, unity, or a list such as 0,0.5,1
    #[arg(long, value_name = "NODES", allow_hyphen_values = true)]
    nodes: Vec<Nodes>,

    /// Where the families of [-1, 1] and the Chebyshev and Bernstein bases lie; one, or one for each --nodes
    /// [default: -1:1, but 0:1 for the Bernstein basis]
    #[arg(long, value_name = "A:B", allow_hyphen_values = true)]
    interval: Vec<Interval>,
}

impl NodeFlags {
    /// The nodes that were named, or else `default`, on their intervals.
    pub fn or(&self, default: Vec<Nodes>) -> Result<Vec<Nodes>> {
        let nodes = if self.nodes.is_empty() { default } else { self.nodes.clone() };
        let (sets, intervals) = (nodes.len(), self.interval.len());
        if intervals == 0 {
            return Ok(nodes);
        }
        if sets > 1 && intervals > 1 && sets != intervals {
            return Err(usage(format!(
                "there are {intervals} intervals for {sets} sets of nodes; give one for all, or one for each"
            )));
        }
        let placed = |k: usize| nodes[k % sets].clone().on(self.interval[k % intervals].clone());
        Ok((0..sets.max(intervals)).map(placed).collect())
    }
}

/// Points out that the usual homes of the Bernstein basis and of the families differ.
pub fn note_bernstein(bases: &[Basis], nodes: &[Nodes]) {
    let strays = |nodes: &Nodes| nodes.interval().is_none() && nodes.list_length().is_none();
    if bases.contains(&Basis::Bernstein) && nodes.iter().any(strays) {
        terminal::say(
            "note",
            "the Bernstein basis is on [0, 1]; --interval 0:1 puts the families of [-1, 1] there too",
        );
    }
}

#[derive(Args)]
pub struct Change {
    /// The basis of the old coordinates
    #[arg(long, value_name = "BASIS", value_parser = one_of(Basis::ALL))]
    pub from: Basis,

    /// The basis of the new coordinates
    #[arg(long, value_name = "BASIS", value_parser = one_of(Basis::ALL))]
    pub to: Basis,

    #[command(flatten)]
    nodes: NodeFlags,
}

impl Change {
    /// The nodes, which may be left out where neither basis depends on them.
    pub fn nodes(&self) -> Result<Vec<Nodes>> {
        let nodes = self.nodes.or(vec![Nodes::integer()])?;
        if let Some(basis) = [self.from, self.to].into_iter().find(|basis| basis.needs_nodes()) {
            if self.nodes.nodes.is_empty() {
                return Err(usage(format!(
                    "the {basis} basis needs --nodes: a family such as chebyshev, or a list such as 0,1,2"
                )));
            }
            note_bernstein(&[self.from, self.to], &nodes);
        }
        Ok(nodes)
    }
}

/// Prints an array with its bounds, or saves it alone as .npy.
pub fn print_array<D: Dimension>(
    output: &Output,
    name: &str,
    array: &ArrayRef<Coefficient, D>,
    more: &[(&str, Wide)],
) -> Result<()> {
    if !output.is_npy() {
        return output.print(|printer, out| printer.coordinates(out, name, array, more));
    }
    let fits = |part: Wide| part.is_zero() || part.to_f64().is_normal();
    if let Some(value) = array.iter().find(|value| !(fits(value.real()) && fits(value.imaginary()))) {
        let message =
            format!("{value} is past a .npy file's limits of 2.3e-308 and 1.7e308; try .json or .csv");
        return Err(Error::new(ErrorKind::Limit, message));
    }
    output.write(|out| write::npy(out, &array.map(Coefficient::to_complex)))
}
