//! The stable region of two parameters.

use super::stability::shade;
use crate::control::Region;
use crate::control::robust::Island;
use crate::plot::{Axis, Cells, Chart, Colour, Marker, Plot, Series};
use crate::write::Table;

impl Plot {
    /// The stable region of two parameters. Only cells that are proved stable are shaded, those that
    /// are undecided draw the boundary, and a ring marks each island that is too small to see.
    pub fn stable_region(region: &Region) -> Self {
        let [x, y] = region.sweeps();
        let colours = region.cells().map(|cell| cell.map_or(Some(Colour::BLUE), |stable| stable.then(shade)));
        let place = |island: &Island| {
            let values: Vec<f64> = island.point().values().map(|value| value.1.to_complex().re).collect();
            (values[0], values[1])
        };
        let islands = |name: &str, stable: bool, colour| {
            let places = region.islands().iter().filter(|island| island.is_stable() == stable).map(place);
            Series::scatter(name, places.collect(), colour, Marker::Ring)
        };
        let series = [
            islands("stable island", true, Colour::GREEN),
            islands("unstable island", false, Colour::VERMILION),
        ];
        let chart = Chart::new(Axis::linear(x.name()), Axis::linear(y.name()))
            .cells(Cells { x: x.range().into_inner(), y: y.range().into_inner(), colours })
            .swatch("proved stable", shade())
            .swatch("boundary or undecided", Colour::BLUE)
            .series(series.into_iter().filter(|series| !series.points.is_empty()));
        Self::new("Stable region", [chart]).table(Table::of_region(region))
    }
}
