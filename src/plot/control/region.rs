//! The stable region of two parameters.

use super::stability::{shade, shading};
use crate::control::Region;
use crate::plot::{Axis, Chart, Colour, Plot, Series};
use crate::write::Table;

/// The edge of a region, as segments with gaps between them. Two neighbouring lines differ between
/// their first and second ends, their third and fourth, and so on, so the edge joins those.
fn outline(region: &Region) -> Vec<(f64, f64)> {
    let (lines, (low, high)) = (region.lines().collect::<Vec<_>>(), region.sweeps()[0].range().into_inner());
    let mut points = Vec::new();
    for pair in lines.windows(2) {
        let mut ends = Vec::new();
        for &(y, intervals) in pair {
            ends.extend(intervals.iter().flat_map(|interval| [(interval.start, y), (interval.end, y)]));
        }
        ends.sort_by(|a, b| a.0.total_cmp(&b.0));
        for segment in ends.chunks_exact(2).filter(|segment| segment[1].0 > low && segment[0].0 < high) {
            points.extend([segment[0], segment[1], (f64::NAN, f64::NAN)]);
        }
    }
    points
}

impl Plot {
    /// The stable region of two parameters, shaded.
    pub fn stable_region(region: &Region) -> Self {
        let [x, y] = region.sweeps();
        let rows: Vec<_> = region.lines().map(|line| line.1).collect();
        let chart = Chart::new(Axis::linear(x.name()), Axis::linear(y.name()))
            .cells(shading(x, y.range().into_inner(), &rows))
            .swatch("stable", shade())
            .series([Series::line("boundary", outline(region), Colour::BLUE)]);
        Self::new("Stable region", [chart]).table(Table::of_region(region))
    }
}
