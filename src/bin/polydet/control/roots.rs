//! `polydet roots`, `poles` and `zeros`, which differ only in the question.

use clap::Args;
use polydet::control::{self, Model};
use polydet::plot::Plot;
use polydet::{Method, Number, Options, Result};

use super::model::{ModelInput, say};
use crate::output::Output;
use crate::plot_file::PlotFile;
use crate::{one_of, terminal};

#[derive(Args)]
pub struct Roots {
    #[command(flatten)]
    model: ModelInput,

    /// List only those whose real part is above X; a delay brings infinitely many [default: the rightmost few]
    #[arg(long, value_name = "X", allow_hyphen_values = true, value_parser = line)]
    right_of: Option<f64>,

    /// `exact` keeps a large model out of floating point; the promises are the same
    #[arg(long, default_value = "auto", value_parser = one_of(&[Method::Auto, Method::Exact]))]
    method: Method,

    /// Show which arithmetic ran, and why
    #[arg(long)]
    report: bool,

    #[command(flatten)]
    plot: PlotFile,

    #[command(flatten)]
    output: Output,
}

/// Any real constant, such as `-1/2`.
fn line(text: &str) -> std::result::Result<f64, &'static str> {
    let number = text.parse::<Number>().ok().filter(Number::is_real);
    number.map(|number| number.to_complex().re).ok_or("expected a real number, such as -1.5")
}

type Question = fn(&Model, &Options) -> Result<control::Roots>;

impl Roots {
    pub fn roots(self) -> Result<()> {
        self.ask(self.model.model()?, Model::roots)
    }

    pub fn poles(self) -> Result<()> {
        self.ask(self.model.model()?, Model::poles)
    }

    pub fn zeros(self) -> Result<()> {
        self.ask(self.model.system()?, Model::zeros)
    }

    fn ask(&self, model: Model, question: Question) -> Result<()> {
        let model = self.right_of.into_iter().fold(model, Model::right_of);
        let options = terminal::options().method(self.method);
        let roots = question(&model, &options)?;
        say(roots.remarks());
        self.plot.save(|| Plot::of_model(&model, &roots, &options))?;
        self.output.print(|printer, out| printer.report(self.report).roots(out, &roots))
    }
}
