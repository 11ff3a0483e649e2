//! Maps of poles and zeros.

use super::plane::{Plane, modulus};
use crate::control::{Model, Root, Roots, Side, Subject};
use crate::det::Options;
use crate::error::{ErrorKind, Result};
use crate::number::Wide;
use crate::plot::shape::short_number;
use crate::plot::{Colour, Plot};
use crate::write::Table;

impl Plot {
    /// Roots or poles as crosses, coloured by their side of the stability boundary, and zeros as
    /// rings, on a grid of damping and frequency. A stiff model gets a second view, of its slow part.
    pub fn pole_map(roots: &Roots) -> Self {
        let title = match (roots.poles(), roots.remarks().subject()) {
            (Some(poles), _) => return Self::pole_zero_map(poles, roots),
            (None, Subject::Zeros) => {
                return map("Zeros", roots, &[], roots.as_slice()).table(Table::of_roots(roots));
            }
            (None, Subject::Roots) => "Roots",
            (None, Subject::Poles) => "Poles",
        };
        map(title, roots, roots.as_slice(), &[]).table(Table::of_roots(roots))
    }

    /// The map of a model's roots, poles or zeros. Poles get the zeros beside them, where the model
    /// has inputs and outputs and its zeros can be found.
    ///
    /// # Errors
    /// Where the search for the zeros is cancelled.
    pub fn of_model(model: &Model, roots: &Roots, options: &Options) -> Result<Self> {
        match (roots.remarks().subject() == Subject::Poles).then(|| model.zeros(options)) {
            Some(Ok(zeros)) => Ok(Self::pole_zero_map(roots, &zeros)),
            Some(Err(error)) if error.kind() == ErrorKind::Cancelled => Err(error),
            _ => Ok(Self::pole_map(roots)),
        }
    }

    /// As [`pole_map`](Self::pole_map), with a system's zeros beside its poles.
    pub fn pole_zero_map(poles: &Roots, zeros: &Roots) -> Self {
        let title = if zeros.as_slice().is_empty() { "Poles; there is no zero" } else { "Poles and zeros" };
        let mut table = Table::new(["re", "im", "error", "multiplicity", "side", "kind"]);
        table.append_with(Table::of_roots(zeros), "zero");
        table.append_with(Table::of_roots(poles), "pole");
        map(title, poles, poles.as_slice(), zeros.as_slice()).table(table)
    }
}

/// `main` gives the kind of time, and the line at which the list may have been cut.
fn map(title: &str, main: &Roots, poles: &[Root], zeros: &[Root]) -> Plot {
    let all = || poles.iter().chain(zeros);
    let plane = Plane::new(main.time(), all().map(modulus).fold(Wide::ZERO, Wide::max));
    let sides = [
        ("stable", Side::Stable, Colour::BLUE),
        ("on the boundary", Side::Boundary, Colour::GREEN),
        ("too near to tell", Side::Unknown, Colour::PURPLE),
        ("unstable", Side::Unstable, Colour::VERMILION),
    ];
    let crosses = sides.map(|(name, side, colour)| {
        let name = if zeros.is_empty() { name.into() } else { format!("pole, {name}") };
        plane.poles(&name, poles.iter().filter(|root| root.side() == side), colour)
    });
    let series =
        [plane.zeros("zero", zeros)].into_iter().chain(crosses).filter(|series| !series.points.is_empty());
    let labels = [plane.multiplicities(poles), plane.multiplicities(zeros)].concat();
    let landmarks: Vec<_> = all().map(|root| plane.point(root)).collect();
    let cut = main.right_of().map(|line| format!(", right of {}", short_number(line)));
    Plot::new(title.to_string() + &cut.unwrap_or_default(), plane.views(series.collect(), labels, &landmarks))
}
