//! One chart as shapes, within its frame.

use super::chart::{Cells, Chart, Rule, Series, Stroke};
use super::colour::Colour;
use super::labels::Room;
use super::marks::{self, GUIDE_WIDTH, LINE_WIDTH, MARKER_RADIUS, RULE_WIDTH};
use super::scale::{Scale, Tick};
use super::shape::{Anchor, Point, Shape, fitted};

const LABEL_SIZE: f64 = 13.0;

pub(super) struct Panel<'a> {
    chart: &'a Chart,
    x: Scale,
    y: Scale,
    /// The top left of the frame.
    pub corner: Point,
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

fn is_inside((across, up): Point) -> bool {
    [across, up].iter().all(|share| (-1e-9..=1.0 + 1e-9).contains(share))
}

impl<'a> Panel<'a> {
    /// `fellows` are the charts with which it shares its vertical range.
    pub fn new(chart: &'a Chart, fellows: &[&Chart], size: Point) -> Self {
        let cells = chart.cells.as_ref();
        // Where one axis is fixed, the other fits what is left in view.
        let is_out = |range: Option<Point>, at: f64| range.is_some_and(|(low, high)| at < low || at > high);
        let across = positions(chart).filter(|point| !is_out(chart.y.range, point.1)).map(|point| point.0);
        let mut x = chart.x.fit(across, cells.map(|cells| cells.x));
        let all = fellows.iter().flat_map(|chart| positions(chart));
        let heights = all.filter(|point| !is_out(chart.x.range, point.0)).map(|point| point.1);
        let mut y = chart.y.fit(heights, cells.map(|cells| cells.y));
        if chart.room_on_right > 0.0 && (chart.x.range.is_none() || chart.is_detail) {
            x.high = x.high.max(-x.low * chart.room_on_right / (1.0 - chart.room_on_right));
        }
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
    pub fn label_width(&self) -> f64 {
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

    /// The stretches of a line that lie within the frame, in pixels.
    fn runs(&self, shares: &[Point]) -> Vec<Vec<Point>> {
        let placed = |run: Vec<Point>| marks::thinned(run.into_iter().map(|at| self.place(at)));
        marks::clipped(shares).into_iter().map(placed).collect()
    }

    fn line(&self, shares: &[Point], stroke: Stroke, colour: Colour, width: f64, shapes: &mut Vec<Shape>) {
        shapes
            .extend(self.runs(shares).into_iter().flat_map(|run| marks::stroke(run, stroke, colour, width)));
    }

    /// Draws the curves of a grid, and gives each label with the last stretch of its curve in view.
    fn draw_guides(&self, shapes: &mut Vec<Shape>) -> Vec<(Vec<Point>, String)> {
        let ranges = [&self.x, &self.y].map(|scale| (scale.low, scale.high));
        let mut labels = Vec::new();
        for guide in self.chart.grid.into_iter().flat_map(|grid| (grid.guides)(ranges[0], ranges[1])) {
            let runs = self.runs(&guide.points.iter().map(|&point| self.shares(point)).collect::<Vec<_>>());
            let end = runs.last().filter(|_| !guide.label.is_empty());
            labels.extend(end.map(|run| (run.clone(), guide.label)));
            shapes.extend(runs.into_iter().map(|points| Shape::Line {
                points,
                colour: Colour::GUIDE,
                width: GUIDE_WIDTH,
            }));
        }
        labels
    }

    /// With the vertical axis `labelled`, unless a neighbour's labels serve.
    pub fn draw(&self, labelled: bool, shapes: &mut Vec<Shape>) {
        let (upright, level) = (|x| [(x, 0.0), (x, 1.0)], |y| [(0.0, y), (1.0, y)]);
        let (x_ticks, y_ticks) = (self.x.ticks_across(self.size.0), self.y_ticks());
        if let Some(cells) = &self.chart.cells {
            self.draw_cells(cells, shapes);
        } else if self.chart.grid.is_none() {
            let grid = x_ticks.iter().map(|t| upright(t.share)).chain(y_ticks.iter().map(|t| level(t.share)));
            grid.for_each(|ends| self.line(&ends, Stroke::Solid, Colour::FAINT, 0.8, shapes));
        }
        let guide_labels = self.draw_guides(shapes);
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
        let first_of_data = shapes.len();
        for (index, series) in self.chart.series.iter().enumerate() {
            self.draw_series(index, series, shapes);
        }
        let mut room = Room::new(self.corner, self.size, &shapes[first_of_data..]);
        for (point, text) in self.chart.labels.iter().filter(|label| is_inside(self.shares(label.0))) {
            shapes.extend(room.label(text, self.place(self.shares(*point))));
        }
        shapes.extend(guide_labels.iter().filter_map(|(run, text)| room.faint_label(text, run)));
        self.draw_frame(&x_ticks, &y_ticks, labelled, shapes);
    }

    fn draw_frame(&self, x_ticks: &[Tick], y_ticks: &[Tick], labelled: bool, shapes: &mut Vec<Shape>) {
        let frame = [(0.0, 0.0), (1.0, 0.0), (1.0, 1.0), (0.0, 1.0), (0.0, 0.0), (1.0, 0.0)];
        self.line(&frame, Stroke::Solid, Colour::BLACK, 1.0, shapes);
        for tick in x_ticks {
            let (x, y) = self.place((tick.share, 0.0));
            shapes.push(Shape::segment((x, y), (x, y + 4.0), Colour::BLACK, 1.0));
            tick.draw((x - tick.width() / 2.0, y + 16.0), shapes);
        }
        for tick in y_ticks {
            let (x, y) = self.place((0.0, tick.share));
            shapes.push(Shape::segment((x - 4.0, y), (x, y), Colour::BLACK, 1.0));
            if labelled {
                tick.draw((x - 8.0 - tick.width(), y), shapes);
            }
        }
        let mut caption = |text: &str, room: f64, at: Point, anchor| {
            if !text.is_empty() {
                shapes.push(Shape::text(&fitted(text, LABEL_SIZE, room), at, LABEL_SIZE, anchor));
            }
        };
        let ((middle, bottom), (left, halfway)) = (self.place((0.5, 0.0)), self.place((0.0, 0.5)));
        caption(&self.chart.x.label, self.size.0, (middle, bottom + 38.0), Anchor::Middle);
        caption(&self.chart.heading, self.size.0 + 16.0, (middle, self.corner.1 - 12.0), Anchor::Middle);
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
        if series.directed {
            let heads = self.runs(&shares).into_iter().flat_map(|run| marks::arrowheads(&run, series.colour));
            shapes.extend(heads);
        }
        let Some(marker) = series.marker else { return };
        let shown: Vec<Point> = shares.into_iter().filter(|&at| is_inside(at)).collect();
        let every = if series.stroke.is_some() && shown.len() > 20 { shown.len().div_ceil(12) } else { 1 };
        let crowding = (80.0 / series.emphasis.powi(4) * every as f64 / shown.len() as f64).powf(0.3);
        let radius = MARKER_RADIUS * series.emphasis * crowding.clamp(0.35, 1.0);
        // Staggered, so that lines that coincide still show their own markers; and one to a pixel.
        let mut taken = std::collections::HashSet::new();
        for at in shown.into_iter().skip(index % every).step_by(every).map(|at| self.place(at)) {
            if taken.insert((at.0 as i32, at.1 as i32)) {
                shapes.extend(marks::marker(marker, at, series.colour, radius));
            }
        }
    }
}
