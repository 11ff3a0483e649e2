//! Stability along a parameter, with or without delays.

use super::stability::{shade, shading};
use crate::control::{Characteristic, Stability};
use crate::error::Result;
use crate::plot::shape::short_number;
use crate::plot::{Axis, Chart, Colour, Marker, Plot, Rule, Series};

/// More ends of windows than this get no labels.
const MOST_LABELS: usize = 8;

impl Plot {
    /// The rightmost root of an equation along a sweep, with its stable intervals shaded. With delays
    /// each end shows its frequency too. An infinite sweep is cut to the part where stability changes.
    ///
    /// # Errors
    /// As [`Characteristic::locus`].
    pub fn stability(equation: &Characteristic, stability: &Stability) -> Result<Self> {
        let intervals = stability.intervals();
        if !equation.is_delayed() {
            return Ok(Self::stable_intervals(&equation.locus(stability.sweep())?, intervals));
        }
        let sweep = stability.finite_sweep();
        let is_end =
            |value: f64| intervals.iter().any(|interval| interval.start == value || interval.end == value);
        let ends: Vec<_> = stability.crossings().iter().filter(|crossing| is_end(crossing.value())).collect();
        // The curve passes through each end, however narrow the window.
        let marks: Vec<_> = ends.iter().map(|end| (end.value(), 0.0)).collect();
        let mut curve = [equation.rightmost_along(&sweep)?, marks.clone()].concat();
        curve.sort_by(|a, b| a.0.total_cmp(&b.0));
        let (low, high) =
            curve.iter().fold((0.0, 0.0), |(low, high), point| (point.1.min(low), point.1.max(high)));
        let margin = if high > low { 0.08 * (high - low) } else { 1.0 };
        let labels = ends.iter().filter(|_| ends.len() <= MOST_LABELS).map(|end| {
            (
                (end.value(), 0.0),
                format!("{}, ω = {}", short_number(end.value()), short_number(end.frequency())),
            )
        });
        let label = "largest real part";
        let series = [
            Series::line(label, curve, Colour::BLUE),
            Series::scatter("boundary", marks, Colour::VERMILION, Marker::Circle),
        ];
        let chart = Chart::new(Axis::linear(sweep.name()), Axis::linear(label))
            .cells(shading(&sweep, (low - margin, high + margin), &[intervals]))
            .swatch("stable", shade())
            .rule(Rule::Horizontal(0.0, String::new()))
            .labels(labels)
            .series(series.into_iter().filter(|series| !series.points.is_empty()));
        Ok(Self::new(format!("Stability along {}", sweep.name()), [chart]))
    }
}
