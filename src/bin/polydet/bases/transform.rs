//! `polydet transform`.

use clap::Args;
use polydet::Result;
use polydet::basis::{self, Norm};

use super::change::{Change, print_array};
use crate::output::Output;
use crate::{one_of, usage};

/// The matrix of a change of basis: new coordinates = matrix · old
#[derive(Args)]
#[command(after_help = "Example:\n  polydet transform --from lagrange --to monomial --nodes 0,1,2")]
pub struct Transform {
    #[command(flatten)]
    change: Change,

    /// The number of nodes, which is one more than the degree [default: the length of the list]
    #[arg(long, value_name = "K")]
    points: Option<usize>,

    /// The norm of the condition number
    #[arg(long, default_value = "2", value_parser = one_of(Norm::ALL))]
    norm: Norm,

    #[command(flatten)]
    output: Output,
}

impl Transform {
    pub fn run(self) -> Result<()> {
        let [nodes] = &self.change.nodes()?[..] else {
            return Err(usage("a transform is of one variable, so it takes one --nodes and one --interval"));
        };
        let points = self.points.or(nodes.list_length());
        let points = points
            .ok_or_else(|| usage("say how many nodes with --points, or list them as in --nodes 0,1,2"))?;
        let transform = basis::Transform::new(self.change.from, self.change.to, nodes, points)?;
        let condition = transform.condition(self.norm)?;
        print_array(&self.output, "matrix", transform.matrix(), &[("condition", condition)])
    }
}
