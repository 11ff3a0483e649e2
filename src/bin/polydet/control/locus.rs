//! `polydet locus`.

use clap::Args;
use polydet::Result;
use polydet::plot::Plot;

use super::model::{ModelInput, say, sweep};
use crate::output::Output;
use crate::plot_file::PlotFile;
use crate::terminal;

#[derive(Args)]
#[command(
    after_help = "Example:\n  polydet locus -e '1 + k/(s*(s + 1)*(s + 2))' --over k=0:10 --plot locus.svg"
)]
pub struct Locus {
    /// The parameter and its range, as in k=0:100
    #[arg(long, value_name = "NAME=LOW:HIGH")]
    over: String,

    /// The number of equal steps; more are added where the roots move fast
    #[arg(long, value_name = "N", default_value_t = 200)]
    steps: usize,

    #[command(flatten)]
    model: ModelInput,

    #[command(flatten)]
    plot: PlotFile,

    #[command(flatten)]
    output: Output,
}

impl Locus {
    pub fn run(self) -> Result<()> {
        let sweep = sweep(&self.over, self.steps)?;
        let locus = self.model.model()?.locus(&sweep, &terminal::options())?;
        say(locus.remarks());
        self.plot.save(|| Ok(Plot::root_locus(&locus)))?;
        // Beside a picture, a person wants a summary.
        match self.plot.is_wanted() && self.output.is_text_on_a_terminal() {
            true => self.output.print(|printer, out| printer.locus_summary(out, &locus)),
            false => self.output.print(|printer, out| printer.locus(out, &locus)),
        }
    }
}
