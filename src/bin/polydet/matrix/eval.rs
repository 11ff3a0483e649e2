//! `polydet eval`.

use clap::Args;
use polydet::ndarray::ArrayD;
use polydet::num_complex::Complex64;
use polydet::write::{self, Cell, Format};
use polydet::{CoeffEx, Error, ErrorKind, Grid, Number, Result};

use crate::input::Input;
use crate::output::Output;
use crate::usage;

const MOST_VALUES: f64 = 1e7;
/// Printed values take far more memory than those of a .npy file.
const MOST_PRINTED: usize = 10_000_000;

/// The matrix at every point of a rectangular grid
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
        let matrix = CoeffEx::new(&self.input.polynomial_matrix()?);
        if matrix.is_real() && axes.iter().flat_map(|axis| &axis.1).all(|value| value.im == 0.0) {
            let grid = axes
                .iter()
                .fold(Grid::new(), |grid, (name, values)| grid.axis(name, values.iter().map(|z| z.re)));
            self.print(matrix.variables(), &matrix.evaluate(&grid)?, |&value| value.into())
        } else {
            let grid = axes.into_iter().fold(Grid::new(), |grid, (name, values)| grid.axis(name, values));
            self.print(matrix.variables(), &matrix.evaluate_complex(&grid)?, |z| Cell::complex(z.re, z.im))
        }
    }

    fn print<T: Copy + Into<Complex64>>(
        &self,
        variables: &[String],
        tensor: &ArrayD<T>,
        cell: impl Fn(&T) -> Cell,
    ) -> Result<()> {
        if self.output.is_npy() {
            return self.output.write(|out| write::npy(out, tensor));
        }
        if tensor.len() > MOST_PRINTED {
            let message = format!(
                "{} values are over the limit of {MOST_PRINTED} for text; write them with -o FILE.npy",
                tensor.len()
            );
            return Err(Error::new(ErrorKind::Limit, message));
        }
        let fields = [
            ("variables", variables.iter().map(|name| Cell::from(name.as_str())).collect()),
            ("shape", tensor.shape().iter().map(|&length| Cell::from(length)).collect()),
            ("values", Cell::tensor(tensor, cell)),
        ];
        let shown = if self.output.format() == Format::Csv { &fields[2..] } else { &fields[..] };
        self.output.print(|printer, out| printer.record(out, shown))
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

/// One value, `first:last`, or `first:step:last`. Steps are exact, so 0:0.1:1 holds 0.3 and ends at 1.
fn run(text: &str) -> Result<Vec<Complex64>> {
    let numbers = text.split(':').map(str::parse).collect::<Result<Vec<Number>>>()?;
    let (first, step, last) = match &numbers[..] {
        [only] => return Ok(vec![only.to_complex()]),
        [first, last] => (first, &Number::ONE, last),
        [first, step, last] => (first, step, last),
        _ => return Err(usage("a range is first:last or first:step:last")),
    };
    let steps = ((last - first).to_complex().re / step.to_complex().re * (1.0 + 1e-14)).floor();
    if step.is_zero() || !numbers.iter().all(Number::is_real) || steps.is_nan() || steps < 0.0 {
        return Err(usage("a range needs real ends, and a step that leads from the first to the last"));
    }
    if steps >= MOST_VALUES {
        let message = format!("{steps:.1e} values are over the limit of {MOST_VALUES:e}; take a longer step");
        return Err(Error::new(ErrorKind::Limit, message));
    }
    Ok((0..=steps as i64).map(|k| (first + step * Number::from(k)).to_complex()).collect())
}
