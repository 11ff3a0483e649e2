//! A finished plot, and its files.

use std::path::Path;

use super::layout::Picture;
use super::{Axis, Chart};
use crate::error::{Error, Result};
use crate::write::{Format, Printer, Table, atomically};

/// A picture, and the numbers behind it.
#[derive(Clone, Debug)]
#[must_use]
pub struct Plot {
    pub(super) title: String,
    pub(super) charts: Vec<Chart>,
    pub(super) colour_bar: Option<Axis>,
    /// Of each panel, in pixels.
    pub(super) height: f64,
    table: Option<Table>,
}

impl Plot {
    /// Panels side by side, with one legend.
    pub(crate) fn new(title: impl Into<String>, charts: impl IntoIterator<Item = Chart>) -> Self {
        let charts = charts.into_iter().collect();
        Self { title: title.into(), charts, colour_bar: None, height: 340.0, table: None }
    }

    /// Adds a bar that explains `Colour::scale`, whose 0 and 1 are the ends of the axis's range.
    pub(crate) fn colour_bar(self, axis: Axis) -> Self {
        Self { colour_bar: Some(axis), ..self }
    }

    /// Sets the CSV. Without this it lists the points of each series.
    pub(crate) fn table(self, table: Table) -> Self {
        Self { table: Some(table), ..self }
    }

    /// Replaces the title. An empty one suits a figure that will have a caption.
    pub fn title(self, title: impl Into<String>) -> Self {
        Self { title: title.into(), ..self }
    }

    /// The picture as SVG. Its words stay text.
    pub fn to_svg(&self) -> String {
        Picture::new(self).svg()
    }

    /// The picture as the bytes of a PNG file, at twice the size of the SVG.
    pub fn to_png(&self) -> Vec<u8> {
        Picture::new(self).png()
    }

    /// The numbers behind the picture, under a row of headings.
    pub fn to_csv(&self) -> String {
        let mut csv = Vec::new();
        let table = self.table.clone().unwrap_or_else(|| self.points());
        Printer::new(Format::Csv).table(&mut csv, &table).expect("a vector takes any bytes");
        String::from_utf8(csv).expect("CSV is text")
    }

    fn points(&self) -> Table {
        let (x, y) = self.charts.first().map_or(("x", "y"), |chart| (&*chart.x.label, &*chart.y.label));
        let mut table = Table::new(["series", x, y]);
        for chart in &self.charts {
            for series in &chart.series {
                for &(x, y) in series.points.iter().filter(|(x, y)| !(x.is_nan() || y.is_nan())) {
                    table.push([series.name.as_str().into(), chart.x.value(x), chart.y.value(y)]);
                }
            }
        }
        table
    }

    /// Checks that [`save`](Self::save) knows a file's ending, before any long computation.
    ///
    /// # Errors
    /// Where the name does not end in `.svg`, `.png` or `.csv`.
    #[doc(hidden)]
    pub fn check_path(path: impl AsRef<Path>) -> Result<()> {
        Self::writer(path.as_ref()).map(drop)
    }

    fn writer(path: &Path) -> Result<fn(&Self) -> Vec<u8>> {
        match path.extension().map(|ending| ending.to_string_lossy().to_lowercase()).as_deref() {
            Some("svg") => Ok(|plot| plot.to_svg().into_bytes()),
            Some("png") => Ok(Self::to_png),
            Some("csv") => Ok(|plot| plot.to_csv().into_bytes()),
            _ => Err(Error::input(format!(
                "cannot tell the form of the plot `{}`; end its name in .svg or .png, or .csv for its numbers",
                path.display()
            ))),
        }
    }

    /// Writes SVG, PNG or CSV, as the name ends. The file appears whole or not at all.
    ///
    /// # Errors
    /// Where the name ends otherwise, or the file cannot be written.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<()> {
        let path = path.as_ref();
        let bytes = Self::writer(path)?(self);
        atomically(path, |file| file.write_all(&bytes))
    }
}
