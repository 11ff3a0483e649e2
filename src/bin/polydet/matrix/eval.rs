//! `polydet eval`.

use clap::Args;
use polydet::num_complex::Complex64;
use polydet::{Error, ErrorKind, Grid, Number, Result, write};

use crate::input::Input;
use crate::output::Output;
use crate::usage;

/// Printed values take far more memory than those of a .npy file.
const MOST_PRINTED: usize = 10_000_000;

#[derive(Args)]
#[command(after_help = "Example:\n  polydet eval -e '[x^2, y; 1, x*y]' --at x=5 --at y=4:7")]
pub struct Eval {
    #[command(flatten)]
    input: Input,

    /// The values of a variable: x=5, x=1,2.5,3i, x=4:7, or x=0:0.1:1 with a step; one for each variable
    #[arg(long, value_name = "NAME=VALUES")]
    at: Vec<String>,

    #[command(flatten)]
    output: Output,
}

impl Eval {
    pub fn run(self) -> Result<()> {
        let axes = self.at.iter().map(|text| axis(text)).collect::<Result<Vec<_>>>()?;
        let grid = axes.into_iter().fold(Grid::new(), |grid, (name, values)| grid.axis(name, values));
        let values = self.input.polynomial_matrix()?.values_on(&grid)?;
        if self.output.is_npy() {
            return self.output.write(|out| {
                values.real().map_or(Ok(()), |tensor| write::npy(out, tensor))?;
                values.complex().map_or(Ok(()), |tensor| write::npy(out, tensor))
            });
        }
        let count: usize = values.shape().iter().product();
        if count > MOST_PRINTED {
            let message = format!(
                "{count} values are over the limit of {MOST_PRINTED} for text; write them with -o FILE.npy"
            );
            return Err(Error::new(ErrorKind::Limit, message));
        }
        self.output.print(|printer, out| printer.grid_values(out, &values))
    }
}

fn axis(text: &str) -> Result<(&str, Vec<Complex64>)> {
    let (name, list) = text
        .split_once('=')
        .ok_or_else(|| usage(format!("--at {text}: expected NAME=VALUES, as in x=4:7")))?;
    let runs = list.split(',').map(run).collect::<Result<Vec<_>>>();
    Ok((
        name.trim(),
        runs.map_err(|error| Error::new(error.kind(), format!("--at {text}: {error}")))?.concat(),
    ))
}

/// One value, `first:last`, or `first:step:last`.
fn run(text: &str) -> Result<Vec<Complex64>> {
    match &text.split(':').map(str::parse).collect::<Result<Vec<Number>>>()?[..] {
        [only] => Ok(vec![only.to_complex()]),
        [first, last] => Grid::range(first, &Number::ONE, last),
        [first, step, last] => Grid::range(first, step, last),
        _ => Err(usage("a range is first:last or first:step:last")),
    }
}
