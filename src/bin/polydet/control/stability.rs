//! `polydet stability`.

use clap::Args;
use polydet::Result;
use polydet::plot::Plot;

use super::equation::{Equation, sweep};
use crate::output::Output;
use crate::usage;

const EXAMPLES: &str = "\
Examples:
  polydet stability -e '1 + k/(s*(s + 1)*(s + 2))' --over k=0:100
  polydet stability -e '1 + (kp + ki/s)/(s + 1)^3' --over kp=-2:9 --over ki=0:3 --plot region.svg";

/// The stable intervals of one parameter, or the stable region of two
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Stability {
    /// A parameter and its range, as in k=0:100; give two for a region
    #[arg(long, value_name = "NAME=LOW:HIGH", required = true)]
    over: Vec<String>,

    /// The steps along each parameter of a region or a plot; intervals do not depend on it
    #[arg(long, value_name = "N", default_value_t = 200)]
    steps: usize,

    #[command(flatten)]
    equation: Equation,

    #[command(flatten)]
    output: Output,
}

impl Stability {
    pub fn run(self) -> Result<()> {
        let sweeps = self.over.iter().map(|text| sweep(text, self.steps)).collect::<Result<Vec<_>>>()?;
        match &sweeps[..] {
            [sweep] => {
                let characteristic = self.equation.characteristic()?;
                let intervals = characteristic.stable_intervals(sweep)?;
                self.equation
                    .plot
                    .save(|| Ok(Plot::stable_intervals(&characteristic.locus(sweep)?, &intervals)))?;
                self.output.print(|printer, out| printer.intervals(out, sweep, &intervals))
            }
            [x, y] => {
                let region = self.equation.characteristic()?.stable_region(x, y)?;
                self.equation.plot.save(|| Ok(Plot::stable_region(&region)))?;
                self.output.print(|printer, out| printer.region(out, &region))
            }
            _ => Err(usage("--over takes one or two parameters; fix the others with --set")),
        }
    }
}
