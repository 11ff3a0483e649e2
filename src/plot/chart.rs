//! What one panel of a plot shows. Positions on a logarithmic axis are decimal logarithms.

use ndarray::Array2;

use super::axis::Axis;
use super::colour::Colour;
use super::shape::Point;

/// The low and the high end of an axis.
type Span = (f64, f64);

/// The symbol at each point of a series.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Marker {
    Circle,
    Square,
    Triangle,
    Diamond,
    Wedge,
    Plus,
    Cross,
    Ring,
}

/// How points are joined.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Stroke {
    Solid,
    Dashed,
}

/// Points, joined or not. A NaN breaks the line, and −∞ on a logarithmic axis is drawn at "0".
#[derive(Clone, Debug)]
pub(crate) struct Series {
    /// In the legend once, however many series share it. An empty name is left out.
    pub name: String,
    pub points: Vec<(f64, f64)>,
    pub colour: Colour,
    pub stroke: Option<Stroke>,
    /// A long line shows only a dozen or so of its markers.
    pub marker: Option<Marker>,
    /// The size of the markers, as a multiple of the usual.
    pub emphasis: f64,
    /// Whether arrowheads show the order of the points.
    pub directed: bool,
}

impl Series {
    /// A solid line without markers.
    pub fn line(name: impl Into<String>, points: Vec<(f64, f64)>, colour: Colour) -> Self {
        Self {
            name: name.into(),
            points,
            colour,
            stroke: Some(Stroke::Solid),
            marker: None,
            emphasis: 1.0,
            directed: false,
        }
    }

    /// Markers alone.
    pub fn scatter(name: impl Into<String>, points: Vec<(f64, f64)>, colour: Colour, marker: Marker) -> Self {
        Self { stroke: None, marker: Some(marker), ..Self::line(name, points, colour) }
    }

    /// A line with the colour and marker of its index among its fellows.
    pub fn nth(index: usize, name: impl Into<String>, points: Vec<(f64, f64)>) -> Self {
        use Marker::{Circle, Cross, Diamond, Plus, Ring, Square, Triangle, Wedge};
        let marker = [Circle, Square, Triangle, Diamond, Wedge, Plus, Cross, Ring][index % 8];
        Self { marker: Some(marker), ..Self::line(name, points, Colour::nth(index)) }
    }

    pub fn dashed(self) -> Self {
        Self { stroke: Some(Stroke::Dashed), ..self }
    }

    pub fn directed(self) -> Self {
        Self { directed: true, ..self }
    }

    /// With larger markers, for a few points that matter.
    pub fn emphasised(self) -> Self {
        Self { emphasis: 1.45, ..self }
    }

    /// Words alone, for the legend.
    pub fn remark(text: impl Into<String>) -> Self {
        Self { stroke: None, ..Self::line(text, Vec::new(), Colour::BLACK) }
    }
}

/// A reference line across a panel, named in the legend unless its name is empty.
#[derive(Clone, Debug)]
pub(crate) enum Rule {
    Horizontal(f64, String),
    Vertical(f64, String),
}

/// Equal rectangles that tile `x` × `y`; `colours[[i, j]]` is the ith across and the jth up.
#[derive(Clone, Debug)]
pub(crate) struct Cells {
    pub x: (f64, f64),
    pub y: (f64, f64),
    pub colours: Array2<Option<Colour>>,
}

/// A faint curve of a grid, with its label near where it is last seen.
pub(crate) struct Guide {
    pub points: Vec<Point>,
    pub label: String,
}

/// A grid of curves in place of the square one.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Grid {
    /// For the legend.
    pub name: &'static str,
    /// The curves that suit these ranges of x and y.
    pub guides: fn(Span, Span) -> Vec<Guide>,
}

/// One panel: axes, and what is drawn between them. Anything outside them is clipped.
#[derive(Clone, Debug)]
pub(crate) struct Chart {
    pub(super) x: Axis,
    pub(super) y: Axis,
    pub(super) heading: String,
    pub(super) cells: Option<Cells>,
    pub(super) rules: Vec<Rule>,
    pub(super) series: Vec<Series>,
    pub(super) swatches: Vec<(String, Colour)>,
    pub(super) labels: Vec<(Point, String)>,
    pub(super) grid: Option<Grid>,
    /// The least share of the width that lies right of x = 0, for labels.
    pub(super) room_on_right: f64,
    pub(super) equal_scales: bool,
    pub(super) is_detail: bool,
}

impl Chart {
    pub fn new(x: Axis, y: Axis) -> Self {
        let (heading, cells, rules, series, swatches, labels, grid) = Default::default();
        Self {
            x,
            y,
            heading,
            cells,
            rules,
            series,
            swatches,
            labels,
            grid,
            room_on_right: 0.0,
            equal_scales: false,
            is_detail: false,
        }
    }

    /// A line above the panel, to tell it from its neighbours.
    pub fn heading(self, heading: impl Into<String>) -> Self {
        Self { heading: heading.into(), ..self }
    }

    /// Adds series, each drawn over those before it.
    pub fn series(mut self, series: impl IntoIterator<Item = Series>) -> Self {
        self.series.extend(series);
        self
    }

    /// Adds a reference line, which the axes stretch to show.
    pub fn rule(mut self, rule: Rule) -> Self {
        self.rules.push(rule);
        self
    }

    /// Sets a heat map or a region, drawn under everything else. The axes then fit it exactly.
    pub fn cells(self, cells: Cells) -> Self {
        Self { cells: Some(cells), ..self }
    }

    /// Says in the legend what cells of a colour mean.
    pub fn swatch(mut self, name: impl Into<String>, colour: Colour) -> Self {
        self.swatches.push((name.into(), colour));
        self
    }

    /// Adds words beside points, each where it hides least. One that finds no room is left out, so
    /// those that matter most come first.
    pub fn labels(mut self, labels: impl IntoIterator<Item = (Point, String)>) -> Self {
        self.labels.extend(labels);
        self
    }

    pub fn grid(self, grid: Grid) -> Self {
        Self { grid: Some(grid), ..self }
    }

    /// Marks this as a closer view of the panel before it, which limits set by the user replace.
    pub fn detail(self) -> Self {
        Self { is_detail: true, ..self }
    }

    /// Widens one axis so that a circle looks like one.
    pub fn equal_scales(self) -> Self {
        Self { equal_scales: true, ..self }
    }
}
