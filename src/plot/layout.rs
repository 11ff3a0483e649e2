//! From charts to shapes: panels side by side, a title above and the legend to the right.

use super::axis::{EXPONENT_SIZE, Scale, TICK_SIZE, Tick};
use super::legend::Legend;
use super::marks::{self, LINE_WIDTH};
use super::shape::{Anchor, Point, Shape, fitted, text_width};
use super::{Cells, Chart, Colour, Plot, Rule, Series, Stroke};

const MARGIN: f64 = 14.0;
const LABEL_SIZE: f64 = 13.0;
const TITLE_SIZE: f64 = 15.0;
pub(super) const RULE_WIDTH: f64 = 1.1;

/// A finished drawing.
pub(super) struct Picture {
    pub size: Point,
    pub shapes: Vec<Shape>,
}

impl Picture {
    pub fn new(plot: &Plot) -> Self {
        let legend = Legend::new(&plot.charts, plot.colour_bar.as_ref());
        let headed = plot.charts.iter().any(|chart| !chart.heading.is_empty());
        let top = MARGIN + 30.0 + if headed { 20.0 } else { 0.0 };
        let height = plot.height.max(legend.height());
        let width = [520.0, 340.0, 260.0][plot.charts.len().clamp(1, 3) - 1];
        let (mut shapes, mut right, mut first_left) = (Vec::new(), MARGIN, None);
        for (index, chart) in plot.charts.iter().enumerate() {
            // Neighbours with the same vertical axis share its range, and label it once.
            let fellows: Vec<_> = plot.charts.iter().filter(|other| other.y == chart.y).collect();
            let labelled = index == 0 || plot.charts[index - 1].y != chart.y;
            let mut panel = Panel::new(chart, &fellows, (width, height));
            panel.corner = (right + if labelled { panel.label_width() } else { 0.0 }, top);
            panel.draw(labelled, &mut shapes);
            first_left.get_or_insert(panel.corner.0);
            right = panel.corner.0 + width + 20.0;
        }
        legend.draw((right, top), top + height, &mut shapes);
        let (left, full) = (first_left.unwrap_or(MARGIN), right + legend.width() + MARGIN);
        let title = fitted(&plot.title, TITLE_SIZE, full - left - MARGIN);
        shapes.push(Shape::text(&title, (left, MARGIN + 10.0), TITLE_SIZE, Anchor::Start));
        Self { size: (full.ceil(), (top + height + 44.0 + MARGIN).ceil()), shapes }
    }
}

/// Draws a tick's label from its left end. The exponent starts where the text ends, in any font.
pub(super) fn tick_label(tick: &Tick, (left, y): Point, shapes: &mut Vec<Shape>) {
    let joint = left + text_width(&tick.text, TICK_SIZE);
    shapes.push(Shape::text(&tick.text, (joint, y + 1.0), TICK_SIZE, Anchor::End));
    if !tick.exponent.is_empty() {
        shapes.push(Shape::text(&tick.exponent, (joint, y - 3.5), EXPONENT_SIZE, Anchor::Start));
    }
}

struct Panel<'a> {
    chart: &'a Chart,
    x: Scale,
    y: Scale,
    /// The top left of the frame.
    corner: Point,
    size: Point,
}

/// Every position that a chart must show; NaN where a rule has none.
fn positions(chart: &Chart) -> impl Iterator<Item = Point> {
    let rules = chart.rules.iter().map(|rule| match *rule {
        Rule::Horizontal(y, _) => (f64::NAN, y),
        Rule::Vertical(x, _) => (x, f64::NAN),
    });
    chart.series.iter().flat_map(|series| series.points.iter().copied()).chain(rules)
}

impl<'a> Panel<'a> {
    fn new(chart: &'a Chart, fellows: &[&Chart], size: Point) -> Self {
        let cells = chart.cells.as_ref();
        let mut x = chart.x.fit(positions(chart).map(|point| point.0), cells.map(|cells| cells.x));
        let heights = fellows.iter().flat_map(|chart| positions(chart)).map(|point| point.1);
        let mut y = chart.y.fit(heights, cells.map(|cells| cells.y));
        if chart.equal_scales {
            let unit = ((x.high - x.low) / size.0).max((y.high - y.low) / size.1);
            x.widen_to(unit * size.0);
            y.widen_to(unit * size.1);
        }
        Self { chart, x, y, corner: (0.0, 0.0), size }
    }

    fn y_ticks(&self) -> Vec<Tick> {
        self.y.ticks(self.size.1 / 32.0)
    }

    /// The room that the vertical axis's labels need.
    fn label_width(&self) -> f64 {
        let label = if self.chart.y.label.is_empty() { 0.0 } else { 26.0 };
        self.y_ticks().iter().map(Tick::width).fold(0.0, f64::max) + 8.0 + label
    }

    /// From shares of the axes to pixels.
    fn place(&self, (across, up): Point) -> Point {
        (self.corner.0 + across * self.size.0, self.corner.1 + (1.0 - up) * self.size.1)
    }

    fn shares(&self, (x, y): Point) -> Point {
        (self.x.share(x), self.y.share(y))
    }

    fn line(&self, shares: &[Point], stroke: Stroke, colour: Colour, width: f64, shapes: &mut Vec<Shape>) {
        for run in marks::clipped(shares) {
            shapes.extend(marks::stroke(
                run.into_iter().map(|at| self.place(at)).collect(),
                stroke,
                colour,
                width,
            ));
        }
    }

    fn draw(&self, labelled: bool, shapes: &mut Vec<Shape>) {
        let (upright, level) = (|x| [(x, 0.0), (x, 1.0)], |y| [(0.0, y), (1.0, y)]);
        let (x_ticks, y_ticks) = (self.x.ticks_across(self.size.0), self.y_ticks());
        if let Some(cells) = &self.chart.cells {
            self.draw_cells(cells, shapes);
        } else {
            let grid = x_ticks.iter().map(|t| upright(t.share)).chain(y_ticks.iter().map(|t| level(t.share)));
            grid.for_each(|ends| self.line(&ends, Stroke::Solid, Colour::FAINT, 0.8, shapes));
        }
        for ends in self.x.zero_strip().map(upright).into_iter().chain(self.y.zero_strip().map(level)) {
            self.line(&ends, Stroke::Solid, Colour::GREY, 0.7, shapes);
        }
        for rule in &self.chart.rules {
            let ends = match *rule {
                Rule::Horizontal(y, _) => level(self.y.share(y)),
                Rule::Vertical(x, _) => upright(self.x.share(x)),
            };
            self.line(&ends, Stroke::Dashed, Colour::GREY, RULE_WIDTH, shapes);
        }
        for (index, series) in self.chart.series.iter().enumerate() {
            self.draw_series(index, series, shapes);
        }
        let frame = [(0.0, 0.0), (1.0, 0.0), (1.0, 1.0), (0.0, 1.0), (0.0, 0.0), (1.0, 0.0)];
        self.line(&frame, Stroke::Solid, Colour::BLACK, 1.0, shapes);
        for tick in &x_ticks {
            let (x, y) = self.place((tick.share, 0.0));
            shapes.push(Shape::segment((x, y), (x, y + 4.0), Colour::BLACK, 1.0));
            tick_label(tick, (x - tick.width() / 2.0, y + 16.0), shapes);
        }
        for tick in &y_ticks {
            let (x, y) = self.place((0.0, tick.share));
            shapes.push(Shape::segment((x - 4.0, y), (x, y), Colour::BLACK, 1.0));
            if labelled {
                tick_label(tick, (x - 8.0 - tick.width(), y), shapes);
            }
        }
        let mut caption = |text: &str, room: f64, at: Point, anchor| {
            if !text.is_empty() {
                shapes.push(Shape::text(&fitted(text, LABEL_SIZE, room), at, LABEL_SIZE, anchor));
            }
        };
        let ((middle, bottom), (left, halfway)) = (self.place((0.5, 0.0)), self.place((0.0, 0.5)));
        caption(&self.chart.x.label, self.size.0, (middle, bottom + 38.0), Anchor::Middle);
        caption(&self.chart.heading, self.size.0, (middle, self.corner.1 - 12.0), Anchor::Middle);
        if labelled {
            caption(
                &self.chart.y.label,
                self.size.1 + 60.0,
                (left - self.label_width() + 8.0, halfway),
                Anchor::Upright,
            );
        }
    }

    fn draw_cells(&self, cells: &Cells, shapes: &mut Vec<Shape>) {
        let (columns, rows) = cells.colours.dim();
        let edge =
            |(low, high): (f64, f64), k: usize, count: usize| low + (high - low) * k as f64 / count as f64;
        let corner = |i: usize, j: usize| {
            let (across, up) = self.shares((edge(cells.x, i, columns), edge(cells.y, j, rows)));
            self.place((across.clamp(0.0, 1.0), up.clamp(0.0, 1.0)))
        };
        for (j, row) in cells.colours.columns().into_iter().enumerate() {
            let mut i = 0;
            for run in row.to_vec().chunk_by(|a, b| a == b) {
                let (from, to) = (corner(i, j + 1), corner(i + run.len(), j));
                shapes.extend(run[0].map(|colour| Shape::Rectangle { from, to, colour }));
                i += run.len();
            }
        }
    }

    fn draw_series(&self, index: usize, series: &Series, shapes: &mut Vec<Shape>) {
        let shares: Vec<Point> = series.points.iter().map(|&point| self.shares(point)).collect();
        if let Some(stroke) = series.stroke {
            self.line(&shares, stroke, series.colour, LINE_WIDTH, shapes);
        }
        let Some(marker) = series.marker else { return };
        let inside = |share: f64| (-1e-9..=1.0 + 1e-9).contains(&share);
        let shown: Vec<Point> = shares.into_iter().filter(|&(x, y)| inside(x) && inside(y)).collect();
        let every = if series.stroke.is_some() && shown.len() > 20 { shown.len().div_ceil(12) } else { 1 };
        let radius = (3.4 * (80.0 * every as f64 / shown.len() as f64).powf(0.3)).clamp(1.2, 3.4);
        // Staggered, so that lines that coincide still show their own markers; and one to a pixel.
        let mut taken = std::collections::HashSet::new();
        for at in shown.into_iter().skip(index % every).step_by(every).map(|at| self.place(at)) {
            if taken.insert((at.0 as i32, at.1 as i32)) {
                shapes.extend(marks::marker(marker, at, series.colour, radius));
            }
        }
    }
}
