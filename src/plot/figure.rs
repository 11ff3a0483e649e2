//! A finished plot, and its files.

use std::ops::RangeInclusive;
use std::path::Path;

use super::axis::Axis;
use super::chart::Chart;
use super::layout::Sheet;
use crate::error::{Error, Result};
use crate::write::{Format, Printer, Table, atomically};

/// The sides that a picture may be given, in pixels.
const SIDES: RangeInclusive<u32> = 200..=2400;

/// A picture, and the numbers behind it.
///
/// ```
/// let det = "(s + 10)^12".parse::<polydet::PolyMatrix>()?.det()?;
/// let plot = polydet::plot::Plot::coefficients(det.polynomial());
/// let plot = plot.title("Twelve lags").x_limits(0.0..=6.0)?.y_limits(1e6..=1e14)?.size(600, 400)?;
/// assert!(plot.to_svg().contains(r#"width="600" height="400""#));
/// # Ok::<(), polydet::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Plot {
    sheet: Sheet,
    table: Option<Table>,
}

impl Plot {
    /// Panels side by side, with one legend.
    pub(crate) fn new(title: impl Into<String>, charts: impl IntoIterator<Item = Chart>) -> Self {
        Self::in_rows(title, vec![charts.into_iter().collect()])
    }

    /// Rows of panels, with one legend.
    pub(crate) fn in_rows(title: impl Into<String>, rows: Vec<Vec<Chart>>) -> Self {
        Self { sheet: Sheet { title: title.into(), rows, ..Sheet::default() }, table: None }
    }

    /// Panels in as many rows as they need, evenly filled.
    pub(crate) fn tiled(title: impl Into<String>, charts: Vec<Chart>) -> Self {
        let most = if matches!(charts.len(), 0..=6 | 9) { 3 } else { 4 };
        let columns = charts.len().div_ceil(charts.len().div_ceil(most).max(1)).max(1);
        Self::in_rows(title, charts.chunks(columns).map(<[Chart]>::to_vec).collect())
    }

    /// Sets the height of each panel in pixels, unless the picture is given a size.
    pub(crate) fn panel_height(mut self, height: f64) -> Self {
        self.sheet.panel_height = Some(height);
        self
    }

    /// Adds a bar that explains `Colour::scale`, whose 0 and 1 are the ends of the axis's range.
    pub(crate) fn colour_bar(mut self, axis: Axis) -> Self {
        self.sheet.colour_bar = Some(axis);
        self
    }

    /// Sets the CSV. Without this it lists the points of each series.
    pub(crate) fn table(self, table: Table) -> Self {
        Self { table: Some(table), ..self }
    }

    /// Replaces the title. An empty one suits a figure that will have a caption.
    pub fn title(mut self, title: impl Into<String>) -> Self {
        self.sheet.title = title.into();
        self
    }

    /// Fixes the range of the horizontal axis, in every panel that shows the same quantity as the
    /// main one. The plot's own closer views are dropped.
    ///
    /// # Errors
    /// Where the range is empty or not finite, or does not suit the axis, as 0 does not a logarithmic one.
    pub fn x_limits(self, limits: RangeInclusive<f64>) -> Result<Self> {
        self.limited(limits, |chart| &mut chart.x)
    }

    /// As [`x_limits`](Self::x_limits), for the vertical axis.
    ///
    /// # Errors
    /// As [`x_limits`](Self::x_limits).
    pub fn y_limits(self, limits: RangeInclusive<f64>) -> Result<Self> {
        self.limited(limits, |chart| &mut chart.y)
    }

    fn limited(mut self, limits: RangeInclusive<f64>, axis: fn(&mut Chart) -> &mut Axis) -> Result<Self> {
        for row in &mut self.sheet.rows {
            // Limits are meant for even scales, so a closer view stands in for one with signed logarithms.
            if row.len() > 1 && row[0].x.is_signed() {
                row.remove(0);
                (row[0].x.range, row[0].y.range, row[0].is_detail) = (None, None, false);
                row[0].heading.clear();
            }
            row.retain(|chart| !chart.is_detail);
        }
        let mut charts: Vec<_> = self.sheet.rows.iter_mut().flatten().collect();
        // Of panels that differ, the middle one is the main one.
        let middle = charts.len().saturating_sub(1) / 2;
        let main = charts.get_mut(middle).map(|chart| axis(chart).label.clone());
        for chart in charts {
            if main.as_ref() == Some(&axis(chart).label) {
                axis(chart).limit(*limits.start(), *limits.end())?;
                chart.equal_scales &= chart.x.range.is_none() && chart.y.range.is_none();
            }
        }
        Ok(self)
    }

    /// Sets the size of the SVG in pixels, of which there are 96 to the inch. The lettering keeps
    /// its size, and a picture grows past a size that leaves its panels no room.
    ///
    /// # Errors
    /// Where a side is under 200 or over 2,400.
    pub fn size(mut self, width: u32, height: u32) -> Result<Self> {
        if !(SIDES.contains(&width) && SIDES.contains(&height)) {
            let (least, most) = SIDES.into_inner();
            return Err(Error::input(format!(
                "a plot's sides are from {least} to {most} pixels, not {width}×{height}"
            )));
        }
        self.sheet.size = Some((width.into(), height.into()));
        Ok(self)
    }

    /// The picture as SVG. Its words stay text.
    pub fn to_svg(&self) -> String {
        self.sheet.picture().svg()
    }

    /// The picture as the bytes of a PNG file, at twice the size of the SVG.
    pub fn to_png(&self) -> Vec<u8> {
        self.sheet.picture().png()
    }

    /// The numbers behind the picture, under a row of headings.
    pub fn to_csv(&self) -> String {
        let mut csv = Vec::new();
        let table = self.table.clone().unwrap_or_else(|| self.points());
        Printer::new(Format::Csv).table(&mut csv, &table).expect("a vector takes any bytes");
        String::from_utf8(csv).expect("CSV is text")
    }

    fn points(&self) -> Table {
        let charts = || self.sheet.rows.iter().flatten().filter(|chart| !chart.is_detail);
        let (x, y) = charts().next().map_or(("x", "y"), |chart| (&*chart.x.label, &*chart.y.label));
        let mut table = Table::new(["series", x, y]);
        for chart in charts() {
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
