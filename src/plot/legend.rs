//! The legend, outside the panels so that it never hides data.

use super::axis::Axis;
use super::chart::{Chart, Rule, Series, Stroke};
use super::colour::Colour;
use super::marks::{self, GUIDE_WIDTH, LINE_WIDTH, MARKER_RADIUS, RULE_WIDTH};
use super::shape::{Anchor, Point, Shape, WIDEST_NAME, fitted, text_width};

const SIZE: f64 = 12.0;
const ROW: f64 = 20.0;
const SAMPLE: f64 = 26.0;

enum Sample<'a> {
    Series(&'a Series),
    Rule,
    Grid,
    Swatch(Colour),
}

pub(super) struct Legend<'a> {
    entries: Vec<(&'a str, Sample<'a>)>,
    colour_bar: Option<&'a Axis>,
}

impl<'a> Legend<'a> {
    pub fn new(charts: &[&'a Chart], colour_bar: Option<&'a Axis>) -> Self {
        let series = charts.iter().flat_map(|chart| &chart.series).map(|s| (&*s.name, Sample::Series(s)));
        let swatches = charts.iter().flat_map(|chart| &chart.swatches);
        let rules = charts.iter().flat_map(|chart| &chart.rules);
        let all = series.chain(swatches.map(|(name, colour)| (&**name, Sample::Swatch(*colour)))).chain(
            rules.map(|(Rule::Horizontal(_, name) | Rule::Vertical(_, name))| (&**name, Sample::Rule)),
        );
        let all = all.chain(charts.iter().filter_map(|chart| Some((chart.grid?.name, Sample::Grid))));
        let mut seen = std::collections::HashSet::from([""]);
        Self { entries: all.filter(|(name, _)| seen.insert(name)).collect(), colour_bar }
    }

    pub fn width(&self) -> f64 {
        let widths = self.entries.iter().map(entry_width);
        widths.fold(if self.colour_bar.is_some() { 90.0 } else { 0.0 }, f64::max)
    }

    /// The height of the entries.
    pub fn height(&self) -> f64 {
        ROW * self.entries.len() as f64
    }

    pub fn draw(&self, (left, top): Point, bottom: f64, shapes: &mut Vec<Shape>) {
        let first_row = match self.colour_bar {
            Some(axis) => {
                let gap = if self.entries.is_empty() { 0.0 } else { 12.0 };
                draw_colour_bar(axis, (left, top), bottom - self.height() - gap, shapes);
                bottom - self.height()
            }
            None => top,
        };
        for (row, entry) in self.entries.iter().enumerate() {
            draw_entry(entry, (left, first_row + ROW * (row as f64 + 0.5)), shapes);
        }
    }

    /// Draws the entries side by side, in as many rows as fit before `right`, and gives their bottom.
    pub fn draw_in_rows(&self, (left, mut bottom): Point, right: f64, shapes: &mut Vec<Shape>) -> f64 {
        let mut next = f64::INFINITY;
        for entry in &self.entries {
            if next + entry_width(entry) > right {
                (next, bottom) = (left, bottom + ROW);
            }
            draw_entry(entry, (next, bottom - ROW / 2.0), shapes);
            next += entry_width(entry) + 18.0;
        }
        bottom
    }
}

fn entry_width((name, _): &(&str, Sample)) -> f64 {
    SAMPLE + 8.0 + text_width(name, SIZE).min(WIDEST_NAME)
}

fn draw_entry((name, sample): &(&str, Sample), (left, y): Point, shapes: &mut Vec<Shape>) {
    let line = vec![(left, y), (left + SAMPLE, y)];
    match *sample {
        Sample::Series(&Series { colour, stroke, marker, emphasis, directed, .. }) => {
            shapes.extend(
                directed
                    .then(|| marks::arrowheads(&[line[0], (line[1].0 + 0.1, y)], colour))
                    .into_iter()
                    .flatten(),
            );
            shapes
                .extend(stroke.into_iter().flat_map(|s| marks::stroke(line.clone(), s, colour, LINE_WIDTH)));
            shapes.extend(
                marker.into_iter().flat_map(|m| {
                    marks::marker(m, (left + SAMPLE / 2.0, y), colour, emphasis * MARKER_RADIUS)
                }),
            );
        }
        Sample::Rule => shapes.extend(marks::stroke(line, Stroke::Dashed, Colour::GREY, RULE_WIDTH)),
        Sample::Grid => shapes.extend(marks::stroke(line, Stroke::Solid, Colour::GUIDE, GUIDE_WIDTH)),
        Sample::Swatch(colour) => {
            for (inset, colour) in [(0.0, Colour::GREY), (0.7, colour)] {
                let (from, to) = ((left + inset, y - 6.0 + inset), (left + SAMPLE - inset, y + 6.0 - inset));
                shapes.push(Shape::Rectangle { from, to, colour });
            }
        }
    }
    shapes.push(Shape::text(&fitted(name, SIZE, WIDEST_NAME), (left + SAMPLE + 8.0, y), SIZE, Anchor::Start));
}

fn draw_colour_bar(axis: &Axis, (left, top): Point, bottom: f64, shapes: &mut Vec<Shape>) {
    const STEPS: u32 = 96;
    let (right, level) = (left + 16.0, |share: f64| bottom + (top - bottom) * share);
    for share in (0..STEPS).map(|step| f64::from(step) / f64::from(STEPS)) {
        // Each band reaches the top and is painted over, which leaves no seams.
        shapes.push(Shape::Rectangle {
            from: (left, top),
            to: (right, level(share)),
            colour: Colour::scale(share),
        });
    }
    let ticks = axis.fit(std::iter::empty(), None).ticks((bottom - top) / 36.0);
    for tick in &ticks {
        let y = level(tick.share);
        shapes.push(Shape::segment((right, y), (right + 4.0, y), Colour::BLACK, 1.0));
        tick.draw((right + 7.0, y), shapes);
    }
    let beyond = right + 20.0 + ticks.iter().map(|tick| tick.width()).fold(0.0, f64::max);
    shapes.push(Shape::text(&axis.label, (beyond, level(0.5)), SIZE, Anchor::Upright));
}
