//! Stable intervals.

use std::ops::Range;

use ndarray::Array2;

use super::locus::reach;
use crate::control::{Locus, Root, Sweep, Time};
use crate::plot::shape::short_number;
use crate::plot::{Axis, Cells, Chart, Colour, Marker, Plot, Rule, Series};

/// Shading has this many cells across: about one a pixel.
const COLUMNS: usize = 600;

pub(super) fn shade() -> Colour {
    Colour::SKY.towards(Colour::WHITE, 0.5)
}

/// A row of cells for each list of intervals. A cell that an interval only touches is shaded too,
/// so that a narrow one shows.
pub(super) fn shading(x: &Sweep, y: (f64, f64), rows: &[&[Range<f64>]]) -> Cells {
    let (low, high) = x.range().into_inner();
    let edge = |column: usize| column as f64 / COLUMNS as f64;
    let share = |value: f64| (value / 2.0 - low / 2.0) / (high / 2.0 - low / 2.0);
    let colours = Array2::from_shape_fn((COLUMNS, rows.len()), |(column, row)| {
        let meets = |interval: &Range<f64>| {
            share(interval.start) < edge(column + 1) && edge(column) <= share(interval.end)
        };
        rows[row].iter().any(meets).then(shade)
    });
    Cells { x: (low, high), y, colours }
}

/// The ends of the intervals that are not ends of the sweep.
fn boundary_points<'a>(sweep: &Sweep, intervals: &'a [Range<f64>]) -> impl Iterator<Item = f64> + use<'a> {
    let (low, high) = sweep.range().into_inner();
    intervals
        .iter()
        .flat_map(|interval| [interval.start, interval.end])
        .filter(move |&end| low < end && end < high)
}

impl Plot {
    /// The least stable root along a sweep, with the stable intervals shaded.
    pub fn stable_intervals(locus: &Locus, intervals: &[Range<f64>]) -> Self {
        let (label, level, measure): (_, _, fn(&Root) -> f64) = match locus.time() {
            Time::Continuous => ("largest real part", 0.0, |root| root.real().to_f64()),
            Time::Discrete => ("largest modulus", 1.0, |root| root.to_complex().norm()),
        };
        let (sweep, rows, reach) = (locus.sweep(), locus.rows().collect::<Vec<_>>(), reach(locus).to_f64());
        let worst = |roots: &[(f64, usize, &Root)]| {
            let worst = roots.iter().map(|row| measure(row.2)).fold(f64::MIN, f64::max);
            (roots[0].0, if worst.is_finite() && worst.abs() <= 1.01 * reach { worst } else { f64::NAN })
        };
        let curve: Vec<_> = rows.chunk_by(|a, b| a.0 == b.0).map(worst).collect();
        let (low, high) =
            curve.iter().fold((level, level), |(low, high), point| (point.1.min(low), point.1.max(high)));
        let margin = if high > low { 0.08 * (high - low) } else { 1.0 };
        let ends = boundary_points(sweep, intervals).map(|end| (end, level)).collect();
        let series = [
            Series::line(label, curve, Colour::BLUE),
            Series::scatter("boundary", ends, Colour::VERMILION, Marker::Circle),
        ];
        let chart = Chart::new(Axis::linear(sweep.name()), Axis::linear(label))
            .cells(shading(sweep, (low - margin, high + margin), &[intervals]))
            .swatch("stable", shade())
            .rule(Rule::Horizontal(level, String::new()))
            .labels(boundary_points(sweep, intervals).map(|end| ((end, level), short_number(end))))
            .series(series.into_iter().filter(|series| !series.points.is_empty()));
        Self::new(format!("Stability along {}", sweep.name()), [chart])
    }
}
