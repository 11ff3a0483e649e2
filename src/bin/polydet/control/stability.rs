//! `polydet stability`.

use clap::Args;
use polydet::Result;
use polydet::control::Sweep;
use polydet::plot::Plot;

use super::model::{ModelInput, say, sweep};
use crate::output::Output;
use crate::plot_file::PlotFile;
use crate::terminal;
use crate::usage;

const EXAMPLES: &str = "\
Examples:
  polydet stability -e '1 + k/(s*(s + 1)*(s + 2))' --over k=0:100
  polydet stability -e 's^2 - 0.1*s + 2 - exp(-s*T)' --over T=0:inf
  polydet stability -e '1 + (kp + ki/s)/(s + 1)^3' --over kp=-2:9 --over ki=0:3 --plot region.svg";

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Stability {
    /// A parameter and its range, as in k=0:100 or k=0:inf; give two for a region
    #[arg(long, value_name = "NAME=LOW:HIGH", required = true)]
    over: Vec<String>,

    /// The steps along each parameter of a region or a plot; intervals do not depend on it
    #[arg(long, value_name = "N", default_value_t = 200)]
    steps: usize,

    #[command(flatten)]
    model: ModelInput,

    #[command(flatten)]
    plot: PlotFile,

    #[command(flatten)]
    output: Output,
}

impl Stability {
    pub fn run(self) -> Result<()> {
        let sweeps = self.over.iter().map(|text| sweep(text, self.steps)).collect::<Result<Vec<_>>>()?;
        if sweeps.len() > 2 {
            return Err(usage(
                "--over takes one or two parameters; fix the others with --set, or use `robust`",
            ));
        }
        let names: Vec<_> = sweeps.iter().map(Sweep::name).collect();
        let characteristic = self.model.model()?.characteristic(&names, &terminal::options())?;
        if let [x, y] = &sweeps[..] {
            let region = characteristic.stable_region(x, y)?;
            say(characteristic.remarks());
            self.plot.save(|| Ok(Plot::stable_region(&region)))?;
            return self.output.print(|printer, out| printer.region(out, &region));
        }
        let stability = characteristic.stability(&sweeps[0])?;
        say(stability.remarks());
        self.plot.save(|| Plot::stability(&characteristic, &stability))?;
        self.output.print(|printer, out| printer.stability(out, &stability))
    }
}
