//! `polydet roots`, `poles` and `zeros`, which differ only in the question.

use clap::Args;
use polydet::control::{self, Model};
use polydet::plot::Plot;
use polydet::{Number, Result};

use super::model::{ModelInput, say};
use crate::output::Output;
use crate::plot_file::PlotFile;
use crate::terminal;

#[derive(Args)]
pub struct Roots {
    #[command(flatten)]
    model: ModelInput,

    /// List only those whose real part is above X; a delay brings infinitely many [default: the rightmost few]
    #[arg(long, value_name = "X", allow_hyphen_values = true, value_parser = line)]
    right_of: Option<f64>,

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

impl Roots {
    fn bounded(&self, model: Model) -> Model {
        self.right_of.into_iter().fold(model, Model::right_of)
    }

    pub fn roots(self) -> Result<()> {
        let model = self.bounded(self.model.model()?);
        self.print(&model, &model.roots(&terminal::options())?)
    }

    pub fn poles(self) -> Result<()> {
        let model = self.bounded(self.model.model()?);
        self.print(&model, &model.poles(&terminal::options())?)
    }

    pub fn zeros(self) -> Result<()> {
        let model = self.bounded(self.model.system()?);
        self.print(&model, &model.zeros(&terminal::options())?)
    }

    fn print(&self, _model: &Model, roots: &control::Roots) -> Result<()> {
        say(roots.remarks());
        self.plot.save(|| Ok(Plot::pole_map(roots)))?;
        self.output.print(|printer, out| printer.roots(out, roots))
    }
}
