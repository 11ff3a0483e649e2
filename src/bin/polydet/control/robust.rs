//! `polydet robust`.

use clap::Args;
use polydet::Result;
use polydet::control::robust::{Tolerances, Uncertain};
use polydet::plot::Plot;

use super::model::{ModelInput, say};
use crate::output::Output;
use crate::plot_file::PlotFile;
use crate::terminal;

const EXAMPLES: &str = "\
Examples:
  polydet robust -e '1 + k/(s*(m*s + 1)*(s + 2))' --over m=1:3 --over k=1:4
  polydet robust -e 'z^2 + a*z + b' --discrete --over a=-0.5:0.5 --over b=0.2+-25% --margin";

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Robust {
    /// A parameter and its closed range, as in m=1:3 or m=2+-10%; give one for each parameter
    #[arg(long, value_name = "NAME=LOW:HIGH", required = true)]
    over: Vec<String>,

    /// Also find how far the box can grow about its centre, and its worst point
    #[arg(long)]
    margin: bool,

    /// The arithmetic operations after which the answer is "cannot tell" [default: 2e9]
    #[arg(long, value_name = "N")]
    budget: Option<f64>,

    #[command(flatten)]
    model: ModelInput,

    #[command(flatten)]
    plot: PlotFile,

    #[command(flatten)]
    output: Output,
}

impl Robust {
    pub fn run(self) -> Result<()> {
        let parameters = self.over.iter().map(|text| text.parse()).collect::<Result<Vec<Uncertain>>>()?;
        let tolerances = self.budget.into_iter().fold(Tolerances::new(parameters), Tolerances::budget);
        let answer = self.model.model()?.robust(&tolerances.margin(self.margin), &terminal::options())?;
        say(answer.remarks());
        self.plot.save(|| Plot::robustness(&answer))?;
        self.output.print(|printer, out| printer.robustness(out, &answer))
    }
}
