//! The `--plot FILE` flag.

use std::path::PathBuf;

use clap::Args;
use clap::builder::{PathBufValueParser, TypedValueParser};
use polydet::Result;
use polydet::plot::Plot;

use crate::output;

#[derive(Args)]
pub struct PlotFile {
    /// Draw the result in a .svg or .png file, or put the picture's numbers in a .csv; may be repeated
    #[arg(
        long,
        value_name = "FILE",
        value_parser = PathBufValueParser::new().try_map(|path| Plot::check_path(&path).map(|()| path)),
        help_heading = "Output"
    )]
    plot: Vec<PathBuf>,
}

impl PlotFile {
    pub fn is_wanted(&self) -> bool {
        !self.plot.is_empty()
    }

    /// Makes the plot only where a file was named.
    pub fn save(&self, make: impl FnOnce() -> Result<Plot>) -> Result<()> {
        if !self.is_wanted() {
            return Ok(());
        }
        let plot = make()?;
        self.plot.iter().try_for_each(|path| plot.save(output::unprotected(path)?))
    }
}
