//! What a transfer function says beside its polynomials.

use std::fmt;

use super::remarks::display;
use super::{Cell, Table};
use crate::control::{Fraction, Root, Side};

/// The fields of a fraction's JSON beside its polynomials.
pub(super) fn fraction_fields(fraction: &Fraction) -> Vec<(&'static str, Cell)> {
    let fields = [
        ("time", fraction.time().map(|time| time.name().into())),
        ("sample_time", fraction.sample_time().map(Cell::from)),
        ("cancelled", fraction.cancelled_modes().map(|modes| Table::of_roots(modes).into())),
        ("probabilistic", fraction.remarks().is_probabilistic().then(|| true.into())),
    ];
    fields.into_iter().filter_map(|(name, cell)| Some((name, cell?))).collect()
}

impl Fraction {
    /// Says in a line which modes a minimal transfer function lost, and which of them were not stable.
    pub fn cancellation(&self) -> Option<String> {
        const MOST_SHOWN: usize = 80;
        let (factor, modes) = (self.cancelled()?, self.cancelled_modes()?);
        let listed = |side| {
            let modes: Vec<_> =
                modes.into_iter().filter(|mode| mode.side() == side).map(Root::to_string).collect();
            Some(modes.join(", ")).filter(|list| !list.is_empty())
        };
        let sides =
            [(Side::Unstable, "unstable"), (Side::Boundary, "marginal"), (Side::Unknown, "undecided")];
        let mut found: Vec<_> = sides
            .into_iter()
            .filter_map(|(side, word)| Some(format!("{word} at {}", listed(side)?)))
            .collect();
        if factor.occurring().len() > 1 {
            found.push("of a stability that depends on the parameters".into());
        }
        let text = factor.to_string();
        let what = if text.len() > MOST_SHOWN { "a common factor".into() } else { text };
        Some(match found.is_empty() {
            true => format!("cancelled {what}, whose modes are all stable"),
            false => format!("cancelled {what}, with modes {}", found.join("; ")),
        })
    }
}

impl fmt::Display for Fraction {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        display(f, |printer, out| printer.fraction(out, self))
    }
}
