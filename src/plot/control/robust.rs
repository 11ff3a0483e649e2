//! The roots of a model over a box of parameters.

use super::plane::{Plane, modulus};
use crate::control::robust::{Margin, Robustness, Witness};
use crate::control::{Root, Roots, Side};
use crate::error::Result;
use crate::number::Wide;
use crate::plot::{Colour, Marker, Plot, Series};

impl Plot {
    /// The roots or poles at samples of the box, with those of any witness. With a margin it also
    /// shows those of the grown box, and of its worst point. The samples illustrate, and prove nothing.
    ///
    /// # Errors
    /// Where the callback cancels, or the roots of a sample pass a limit.
    pub fn robustness(answer: &Robustness) -> Result<Self> {
        let worst = answer.margin().and_then(Margin::worst);
        let factor = answer
            .margin()
            .map(|margin| *margin.bounds().start())
            .filter(|&low| low > 1.0 && worst.is_some());
        let samples = answer.sampled_roots(1.0)?;
        let grown = factor.map(|factor| answer.sampled_roots(factor)).transpose()?.unwrap_or_default();
        let marked = worst.or(answer.witness()).and_then(Witness::roots);

        // A root on its way through infinity is cut off.
        let largest = |all: &[Roots]| all.iter().flatten().map(modulus).fold(Wide::ZERO, Wide::max);
        let centre = &samples[..samples.len().min(1)];
        let offending = marked.and_then(|roots| roots.as_slice().first()).map_or(Wide::ZERO, modulus);
        let reach = match largest(centre) {
            size if size.is_zero() => largest(&samples),
            size => size.shifted(2).max(if offending <= size.shifted(5) { offending } else { Wide::ZERO }),
        };
        let plane = Plane::new(answer.time(), reach);
        let points = |all: &[Roots], chosen: fn(&Root) -> bool| {
            let shown = all.iter().flatten().filter(|root| chosen(root) && modulus(root) <= reach);
            shown.map(|root| plane.point(root)).collect::<Vec<_>>()
        };
        let any: fn(&Root) -> bool = |_| true;
        let is_stable: fn(&Root) -> bool = |root| root.side() == Side::Stable;
        let (larger, faint) =
            (format!("box × {:.3}", factor.unwrap_or(1.0)), Colour::GREY.towards(Colour::WHITE, 0.45));
        let name = if worst.is_some() { "worst point" } else { "witness" };
        let series = [
            Series::scatter(larger, points(&grown, any), faint, Marker::Square),
            Series::scatter("in the box", points(&samples, is_stable), Colour::SKY, Marker::Circle),
            Series::scatter(
                "not stable",
                points(&samples, |root| root.side() != Side::Stable),
                Colour::ORANGE,
                Marker::Triangle,
            ),
            Series::scatter("at the centre", points(centre, any), Colour::BLACK, Marker::Cross).emphasised(),
            Series::scatter(
                name,
                points(marked.map_or(&[], std::slice::from_ref), any),
                Colour::VERMILION,
                Marker::Diamond,
            )
            .emphasised(),
        ];
        let series = series.into_iter().filter(|series| !series.points.is_empty()).collect();
        let charts = plane.views(series, Vec::new(), &points(centre, any));
        Ok(Self::new(format!("The {} over the box", answer.remarks().subject()), charts))
    }
}
