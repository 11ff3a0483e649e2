//! `polydet roots`, `poles` and `zeros`, which differ only in the question.

use clap::Args;
use polydet::Result;
use polydet::control::{self, Model};
use polydet::plot::Plot;

use super::model::{ModelInput, say};
use crate::output::Output;
use crate::plot_file::PlotFile;
use crate::terminal;

#[derive(Args)]
pub struct Roots {
    #[command(flatten)]
    model: ModelInput,

    #[command(flatten)]
    plot: PlotFile,

    #[command(flatten)]
    output: Output,
}

impl Roots {
    pub fn roots(self) -> Result<()> {
        let model = self.model.model()?;
        self.print(&model, &model.roots(&terminal::options())?)
    }

    pub fn poles(self) -> Result<()> {
        let model = self.model.model()?;
        self.print(&model, &model.poles(&terminal::options())?)
    }

    pub fn zeros(self) -> Result<()> {
        let model = self.model.system()?;
        self.print(&model, &model.zeros(&terminal::options())?)
    }

    fn print(&self, _model: &Model, roots: &control::Roots) -> Result<()> {
        say(roots.remarks());
        self.plot.save(|| Ok(Plot::pole_map(roots)))?;
        self.output.print(|printer, out| printer.roots(out, roots))
    }
}
