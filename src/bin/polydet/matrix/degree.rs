//! `polydet degree`.

use clap::Args;
use polydet::Result;
use polydet::write::{Cell, Format, Table};

use crate::input::Input;
use crate::output::Output;

/// Three upper bounds on the degree of the determinant in each variable
#[derive(Args)]
#[command(after_help = "Example:\n  polydet degree -e '[x^2, x^2; y, 0]'")]
pub struct Degree {
    #[command(flatten)]
    input: Input,

    #[command(flatten)]
    output: Output,
}

impl Degree {
    pub fn run(self) -> Result<()> {
        let matrix = self.input.polynomial_matrix()?;
        let bounds = matrix.degree_bounds()?;
        let cells = |degrees: &[u64]| degrees.iter().map(|&degree| Cell::from(degree)).collect::<Vec<_>>();
        let columns = [
            ("variables", matrix.variables().iter().map(|name| name.as_str().into()).collect()),
            ("row_column", cells(bounds.row_column())),
            ("condensation", cells(bounds.condensation())),
            ("assignment", cells(bounds.assignment())),
        ];
        if self.output.format() == Format::Json {
            let fields = columns.map(|(name, cells)| (name, cells.into_iter().collect()));
            return self.output.print(|printer, out| printer.record(out, &fields));
        }
        let mut table = Table::new(["variable", "row_column", "condensation", "assignment"]);
        (0..matrix.variables().len())
            .for_each(|axis| table.push(columns.iter().map(|column| column.1[axis].clone())));
        self.output.print(|printer, out| printer.table(out, &table))
    }
}
