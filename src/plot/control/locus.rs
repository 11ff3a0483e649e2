//! Root loci.

use super::plane::{Plane, modulus};
use crate::control::{Locus, LocusCrossing, Root};
use crate::number::Wide;
use crate::plot::shape::short_number;
use crate::plot::{Colour, Marker, Plot, Series};
use crate::write::Table;

impl Plot {
    /// The branches of a locus, with arrows the way that the parameter grows, its open-loop poles and
    /// zeros, and the parameter's value at each crossing of the stability boundary. A stiff model
    /// gets a second view, of its slow part. A root on its way through infinity is cut off.
    pub fn root_locus(locus: &Locus) -> Self {
        let (name, (low, high)) = (locus.sweep().name(), locus.sweep().range().into_inner());
        let (poles, zeros, reach) = (locus.open_loop_poles(), locus.open_loop_zeros(), reach(locus));
        let plane = Plane::new(locus.time(), poles.iter().chain(zeros).map(modulus).fold(reach, Wide::max));
        let point =
            |root: &Root| if modulus(root) <= reach { plane.point(root) } else { (f64::NAN, f64::NAN) };
        let branch = |(index, branch): (usize, &[(f64, Root)])| {
            let points = branch.iter().map(|(_, root)| point(root)).collect();
            // Black is kept for the markers.
            Series::line("", points, Colour::nth(index % 6)).directed()
        };
        let end = |value: f64, marker| {
            let roots = locus.branches().flatten().filter(|at| at.0 == value).map(|at| point(&at.1));
            let points = roots.filter(|point| point.0.is_finite() && (value != 0.0 || poles.is_empty()));
            Series::scatter(
                format!("{name} = {}", short_number(value)),
                points.collect(),
                Colour::BLACK,
                marker,
            )
        };
        let place =
            |crossing: &LocusCrossing| plane.scaled(crossing.point().re.into(), crossing.point().im.into());
        let crossings = locus.crossings().iter().map(place).collect();
        let marks = [
            end(low, Marker::Circle),
            end(high, Marker::Square),
            plane.poles("open-loop pole", poles.iter(), Colour::BLACK),
            plane.zeros("open-loop zero", zeros),
            Series::scatter("crossing", crossings, Colour::VERMILION, Marker::Diamond).emphasised(),
        ];
        // The ends count only where nothing else says what scale matters.
        let known = if poles.is_empty() { &marks[..] } else { &marks[2..] };
        let landmarks: Vec<_> = known.iter().flat_map(|series| series.points.clone()).collect();
        let labels = gains(locus)
            .map(|crossing| (place(crossing), format!("{name} = {}", short_number(crossing.value()))));
        let labels = labels.chain(plane.multiplicities(poles)).chain(plane.multiplicities(zeros)).collect();
        let key = Series::line(format!("{name} grows"), Vec::new(), Colour::BLUE).directed();
        let marks = marks.into_iter().filter(|series| !series.points.is_empty());
        let series = locus.branches().enumerate().map(branch).chain([key]).chain(marks).collect();
        Self::new(format!("Root locus along {name}"), plane.views(series, labels, &landmarks))
            .table(Table::of_locus(locus, name))
    }
}

/// The crossings that get a label: of a conjugate pair, the upper one.
fn gains(locus: &Locus) -> impl Iterator<Item = &LocusCrossing> {
    let has_mirror = |crossing: &LocusCrossing| {
        let is_near = |other: &LocusCrossing| {
            (other.point().conj() - crossing.point()).norm() < -1e-3 * crossing.point().im
        };
        locus.crossings().iter().any(is_near)
    };
    locus.crossings().iter().filter(move |crossing| !has_mirror(crossing))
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
