//! `polydet transform`.

use clap::Args;
use polydet::Result;
use polydet::basis::Norm;

use super::change::{ChangeFlags, print_array, print_notes};
use crate::one_of;
use crate::output::Output;

#[derive(Args)]
#[command(after_help = "Example:\n  polydet transform --from lagrange --to monomial --nodes 0,1,2")]
pub struct Transform {
    #[command(flatten)]
    change: ChangeFlags,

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
        let transform = self.change.change().transform(self.points)?;
        print_notes(transform.notes());
        let condition = transform.condition(self.norm)?;
        print_array(&self.output, transform.matrix(), |printer, out| {
            printer.transform(out, &transform, condition)
        })
    }
}
