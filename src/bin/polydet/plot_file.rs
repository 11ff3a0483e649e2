//! The `--plot FILE` flag, and those that adjust the picture.

use std::ops::RangeInclusive;
use std::path::PathBuf;
use std::str::FromStr;

use clap::Args;
use clap::builder::{PathBufValueParser, TypedValueParser};
use polydet::Result;
use polydet::plot::Plot;

use crate::{output, usage};

#[derive(Args)]
pub struct PlotFile {
    /// Draw the result in a .svg or .png file, or put the picture's numbers in a .csv; may be repeated
    #[arg(
        long,
        value_name = "FILE",
        value_parser = PathBufValueParser::new().try_map(|path| Plot::check_path(&path).and_then(|()| output::claim(path, "--plot"))),
        help_heading = "Plot"
    )]
    plot: Vec<PathBuf>,

    /// The plot's title; an empty one leaves it out
    #[arg(long, value_name = "TEXT", requires = "plot", allow_hyphen_values = true, help_heading = "Plot")]
    title: Option<String>,

    /// The range of the horizontal axis
    #[arg(long, value_name = "LOW:HIGH", value_parser = limits, requires = "plot", allow_hyphen_values = true, help_heading = "Plot")]
    xlim: Option<RangeInclusive<f64>>,

    /// The range of the vertical axis
    #[arg(long, value_name = "LOW:HIGH", value_parser = limits, requires = "plot", allow_hyphen_values = true, help_heading = "Plot")]
    ylim: Option<RangeInclusive<f64>>,

    /// The plot's size in pixels, as in 800x500; a PNG has twice as many each way
    #[arg(long, value_name = "WIDTHxHEIGHT", value_parser = size, requires = "plot", help_heading = "Plot")]
    size: Option<(u32, u32)>,
}

fn pair<T: FromStr>(text: &str, marks: &[char]) -> Option<(T, T)> {
    let (first, second) = text.split_once(marks)?;
    Some((first.trim().parse().ok()?, second.trim().parse().ok()?))
}

fn limits(text: &str) -> Result<RangeInclusive<f64>> {
    let limits = pair::<f64>(text, &[':']).filter(|(low, high)| low < high);
    limits
        .map(|(low, high)| low..=high)
        .ok_or_else(|| usage("expected LOW:HIGH with LOW below HIGH, such as -5:1"))
}

fn size(text: &str) -> Result<(u32, u32)> {
    pair(text, &['x', 'X', '×']).ok_or_else(|| usage("expected WIDTHxHEIGHT, such as 800x500"))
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
        let plot = self.title.iter().fold(make()?, Plot::title);
        let plot = self.xlim.iter().cloned().try_fold(plot, Plot::x_limits)?;
        let plot = self.ylim.iter().cloned().try_fold(plot, Plot::y_limits)?;
        let plot = self.size.iter().try_fold(plot, |plot, &(width, height)| plot.size(width, height))?;
        self.plot.iter().try_for_each(|path| plot.save(output::unprotected(path)?))
    }
}
