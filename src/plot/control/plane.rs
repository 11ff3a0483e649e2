//! Roots in the complex plane.

use std::f64::consts::TAU;

use crate::control::{Locus, Root, Roots, Side, Time};
use crate::number::{Wide, power_of_ten};
use crate::plot::{Axis, Chart, Colour, Marker, Plot, Rule, Series};
use crate::write::Table;

fn modulus(root: &Root) -> Wide {
    root.real().hypot(root.imaginary())
}

/// The complex plane, in a unit that brings its roots within the range of a double.
struct Plane {
    time: Time,
    decades: i64,
    unit: Wide,
}

impl Plane {
    fn new(time: Time, largest: Wide) -> Self {
        let decades = if largest.is_zero() { 0 } else { largest.log10() as i64 };
        let decades = if decades > 100 || decades < -100 && time == Time::Continuous { decades } else { 0 };
        let power = Wide::from_natural(&power_of_ten(decades.unsigned_abs() as usize));
        Self { time, decades, unit: if decades < 0 { Wide::ONE / power } else { power } }
    }

    fn point(&self, root: &Root) -> (f64, f64) {
        ((root.real() / self.unit).to_f64(), (root.imaginary() / self.unit).to_f64())
    }

    /// The axes and the stability boundary.
    fn chart(&self) -> Chart {
        let unit = if self.decades == 0 { String::new() } else { format!(" / 1e{}", self.decades) };
        let chart = Chart::new(
            Axis::linear(format!("real part{unit}")),
            Axis::linear(format!("imaginary part{unit}")),
        );
        if self.time == Time::Continuous {
            return chart.rule(Rule::Vertical(0.0, "imaginary axis".into()));
        }
        let radius = (Wide::ONE / self.unit).to_f64();
        let circle =
            (0..=180).map(|k| (TAU * f64::from(k) / 180.0).sin_cos()).map(|(y, x)| (radius * x, radius * y));
        chart.equal_scales().series([Series::line("unit circle", circle.collect(), Colour::GREY).dashed()])
    }
}

impl Plot {
    /// The roots in the complex plane, marked by their side of the stability boundary.
    pub fn pole_map(roots: &Roots) -> Self {
        let plane = Plane::new(roots.time(), roots.into_iter().map(modulus).fold(Wide::ZERO, Wide::max));
        let points = |chosen: &dyn Fn(&Root) -> bool| {
            roots.into_iter().filter(|root| chosen(root)).map(|root| plane.point(root)).collect()
        };
        let on = |side| points(&|root| root.side() == side);
        let series = [
            Series::scatter("stable", on(Side::Stable), Colour::BLUE, Marker::Cross),
            Series::scatter("on the boundary", on(Side::Boundary), Colour::ORANGE, Marker::Diamond),
            Series::scatter("unstable", on(Side::Unstable), Colour::VERMILION, Marker::Plus),
            Series::scatter("too near to tell", on(Side::Unknown), Colour::PURPLE, Marker::Square),
            Series::scatter("repeated", points(&|root| root.multiplicity() > 1), Colour::BLACK, Marker::Ring),
        ];
        let chart = plane.chart().series(series.into_iter().filter(|series| !series.points.is_empty()));
        Self::new("Pole map", [chart]).table(Table::of_roots(roots))
    }

    /// The branches of a locus, from crosses at the start of the sweep to squares at its end.
    /// A root on its way through infinity is cut off.
    pub fn root_locus(locus: &Locus) -> Self {
        let (name, (low, high)) = (locus.sweep().name(), locus.sweep().range().into_inner());
        let reach = reach(locus);
        let plane = Plane::new(locus.time(), reach);
        let point =
            |root: &Root| if modulus(root) <= reach { plane.point(root) } else { (f64::NAN, f64::NAN) };
        let lines = locus.branches().enumerate().map(|(index, branch)| {
            Series::line("", branch.iter().map(|(_, root)| point(root)).collect(), Colour::nth(index))
        });
        let ends = [(low, Marker::Cross), (high, Marker::Square)].map(|(end, marker)| {
            let roots = locus.branches().flatten().filter(|(value, _)| *value == end);
            let label = if end == 0.0 || (1e-4..1e7).contains(&end.abs()) {
                format!("{name} = {end}")
            } else {
                format!("{name} = {end:e}")
            };
            Series::scatter(label, roots.map(|(_, root)| point(root)).collect(), Colour::BLACK, marker)
        });
        Self::new(format!("Root locus along {name}"), [plane.chart().series(lines).series(ends)])
            .table(Table::of_locus(locus, name))
    }
}

/// The largest modulus worth showing: all of it, unless a branch breaks off toward infinity.
pub(super) fn reach(locus: &Locus) -> Wide {
    let (low, high) = locus.sweep().range().into_inner();
    let largest = |from: f64, to: f64| {
        let within = locus.branches().flatten().filter(|(value, _)| (from..=to).contains(value));
        within.map(|(_, root)| modulus(root)).fold(Wide::ZERO, Wide::max)
    };
    let tenth = |k: u32| low * (1.0 - f64::from(k) / 10.0) + high * (f64::from(k) / 10.0);
    let mut sizes: Vec<_> = (0..10).map(|k| largest(tenth(k), tenth(k + 1))).collect();
    sizes.sort_by(|a, b| a.log2().total_cmp(&b.log2()));
    let usual = sizes[6] * Wide::from(8.0);
    if sizes[9] <= usual || usual.is_zero() { sizes[9] } else { usual }
}
