//! Views of the complex plane: the whole, and for a stiff model its slow part too.

use std::f64::consts::TAU;

use super::grid::grid;
use crate::control::{Root, Time};
use crate::number::{Wide, power_of_ten};
use crate::plot::shape::Point;
use crate::plot::{Axis, Chart, Colour, Marker, Rule, Series};

/// Points this many times nearer to the origin than the farthest get a closer view.
const STIFF: f64 = 30.0;
/// Past this ratio, the view of the whole takes logarithmic axes.
const VERY_STIFF: f64 = 1e3;
/// Sizes below this share of the largest are not told from zero.
const NEGLIGIBLE: f64 = 1e-13;

pub(super) fn modulus(root: &Root) -> Wide {
    root.real().hypot(root.imaginary())
}

/// The complex plane, in a unit that brings its roots within the range of a double.
pub(super) struct Plane {
    time: Time,
    decades: i64,
    unit: Wide,
}

impl Plane {
    pub fn new(time: Time, largest: Wide) -> Self {
        let decades = if largest.is_zero() { 0 } else { largest.log10() as i64 };
        let decades = if decades > 100 || decades < -100 && time == Time::Continuous { decades } else { 0 };
        let power = Wide::from_natural(&power_of_ten(decades.unsigned_abs() as usize));
        Self { time, decades, unit: if decades < 0 { Wide::ONE / power } else { power } }
    }

    pub fn scaled(&self, re: Wide, im: Wide) -> Point {
        ((re / self.unit).to_f64(), (im / self.unit).to_f64())
    }

    pub fn point(&self, root: &Root) -> Point {
        self.scaled(root.real(), root.imaginary())
    }

    /// Crosses, as poles are drawn.
    pub fn poles<'a>(&self, name: &str, roots: impl Iterator<Item = &'a Root>, colour: Colour) -> Series {
        Series::scatter(name, roots.map(|root| self.point(root)).collect(), colour, Marker::Cross)
            .emphasised()
    }

    /// Rings, as zeros are drawn.
    pub fn zeros(&self, name: &str, roots: &[Root]) -> Series {
        Series { marker: Some(Marker::Ring), ..self.poles(name, roots.iter(), Colour::BLACK) }
    }

    /// "(2)" for each double root, and so on.
    pub fn multiplicities(&self, roots: &[Root]) -> Vec<(Point, String)> {
        let mut labels = Vec::new();
        for root in roots.iter().filter(|root| root.multiplicity() > 1) {
            let label = (self.point(root), format!("({})", root.multiplicity()));
            if !labels.contains(&label) {
                labels.push(label);
            }
        }
        labels
    }

    /// Axes of this kind, with the stability boundary.
    fn chart(&self, x: impl Fn(String) -> Axis, y: impl Fn(String) -> Axis) -> Chart {
        let unit = if self.decades == 0 { String::new() } else { format!(" / 1e{}", self.decades) };
        let chart = Chart::new(x(format!("real part{unit}")), y(format!("imaginary part{unit}")).unshared());
        if self.time == Time::Continuous {
            return chart.rule(Rule::Vertical(0.0, "imaginary axis".into()));
        }
        // The points crowd near z = 1, where a closer view may look.
        let angle = |k: i32| TAU / 2.0 * (f64::from(k) / 150.0).powi(3);
        let circle = (-150..=150).map(|k| angle(k).sin_cos()).map(|(y, x)| self.scaled(x.into(), y.into()));
        chart.series([Series::line("unit circle", circle.collect(), Colour::GREY).dashed()])
    }

    /// With even scales, and the grid of damping and frequency.
    fn even(&self, ranges: Option<[Point; 2]>) -> Chart {
        let axis = |index: usize| {
            move |label| match ranges {
                Some(ranges) => Axis::linear(label).range(ranges[index].0, ranges[index].1),
                None => Axis::linear(label),
            }
        };
        let chart = self.chart(axis(0), axis(1));
        let chart = if self.decades == 0 { chart.grid(grid(self.time)) } else { chart };
        if self.time == Time::Discrete { chart.equal_scales() } else { chart }
    }

    /// The panels that show these series, of which the `landmarks` must be told apart.
    pub fn views(
        &self,
        series: Vec<Series>,
        labels: Vec<(Point, String)>,
        landmarks: &[Point],
    ) -> Vec<Chart> {
        // Slow modes lie near s = 0, or near z = 1.
        let centre = if self.time == Time::Continuous { 0.0 } else { 1.0 };
        let size = |point: &Point| (point.0 - centre).hypot(point.1);
        let points = || series.iter().flat_map(|series| &series.points);
        let largest = points().map(size).fold(centre, f64::max);
        let sizes = || landmarks.iter().map(size).filter(|&size| size > NEGLIGIBLE * largest);
        let smallest = sizes().fold(largest, f64::min);
        let is_multiple = labels.iter().any(|label| label.1.starts_with('('));
        let remark = is_multiple.then(|| Series::remark("(n): multiplicity"));
        let has_gains = self.time == Time::Continuous && labels.iter().any(|label| !label.1.starts_with('('));
        let fill = |mut chart: Chart| {
            chart.room_on_right = if has_gains { 0.24 } else { 0.0 };
            chart.series(series.clone()).series(remark.clone()).labels(labels.clone())
        };
        if largest <= STIFF * smallest || self.decades != 0 && self.time == Time::Discrete {
            return vec![fill(self.even(None))];
        }
        let whole = if largest > VERY_STIFF * smallest && self.time == Time::Continuous {
            let least = |part: fn(&Point) -> f64| {
                let parts = landmarks.iter().map(|point| part(point).abs());
                parts.filter(|&part| part > 1e-4 * smallest).reduce(f64::min).unwrap_or(smallest)
            };
            let (x, y) = (least(|point| point.0), least(|point| point.1));
            self.chart(|label| Axis::signed_logarithmic(label, x), |label| Axis::signed_logarithmic(label, y))
                .heading("all, on logarithmic axes")
        } else {
            self.even(None).heading("all")
        };
        // The closer view holds the landmarks that the whole crowds together, as far as the smallest stays clear.
        let most = (15.0 * smallest).min(largest / 8.0).max((50.0 * smallest).min(largest / STIFF));
        let radius = sizes().filter(|&size| size <= most).fold(smallest, f64::max);
        let (mut left, mut right, mut top) = (centre, centre, 0f64);
        for point in points().filter(|point| size(point) <= 1.3 * radius) {
            (left, right, top) = (left.min(point.0), right.max(point.0), top.max(point.1.abs()));
        }
        let margin = if right - left > 1e-9 * radius { 0.15 * (right - left) } else { radius };
        let top = if top > 1e-9 * radius { 1.15 * top } else { 0.6 * radius };
        let near = self.even(Some([(left - margin, right + margin), (-top, top)]));
        let heading = if centre == 0.0 { "near the origin" } else { "near z = 1" };
        vec![fill(whole), fill(near.heading(heading).detail())]
    }
}
