//! `polydet convert`.

use clap::Args;
use polydet::Result;
use polydet::basis::Expansion;

use super::change::{Change, print_array};
use crate::input::Input;
use crate::output::Output;
use crate::terminal;

const AFTER_HELP: &str = "\
INPUT is an array of coordinates with one axis for each variable, lowest degree first.
One --nodes serves every axis; several go to the axes in order.

Example:
  polydet convert -e '[-2, -2; -4, 8; -6, 48]' --from lagrange --to monomial --nodes integer";

/// A polynomial's coordinates in another basis, with error bounds
#[derive(Args)]
#[command(after_help = AFTER_HELP)]
pub struct Convert {
    #[command(flatten)]
    input: Input,

    #[command(flatten)]
    change: Change,

    #[command(flatten)]
    output: Output,
}

impl Convert {
    pub fn run(self) -> Result<()> {
        let nodes = self.change.nodes()?;
        let old = Expansion::new(self.change.from, &nodes, self.input.document()?.array()?)?;
        for list in &nodes {
            let served = old.nodes().iter().zip(old.coordinates().shape()).filter(|axis| axis.0 == list);
            let used = served.map(|axis| *axis.1).max().unwrap_or(0);
            if let Some(length) = list.list_length().filter(|&length| length > used) {
                terminal::warn(format!(
                    "the coordinates use only the first {used} of the {length} nodes {list}"
                ));
            }
        }
        print_array(&self.output, "values", &old.convert(self.change.to)?, &[])
    }
}
