//! What delays add to an answer: where a list of roots ends, and where roots meet the axis.

use std::io::{self, Write};

use super::remarks::text;
use super::{Cell, Format, Printer, Table};
use crate::control::delay::{Crossing, Direction};
use crate::control::{Roots, Stability};

/// The line of text that says which roots are listed, unless all are.
pub(super) fn extent(out: &mut dyn Write, roots: &Roots) -> io::Result<()> {
    let (Some(line), noun) = (roots.right_of().map(text), roots.remarks().subject().noun()) else {
        return Ok(());
    };
    match roots.as_slice().len() {
        0 => writeln!(out, "no {noun} has a real part above {line}"),
        1 => writeln!(out, "exactly 1 {noun} has a real part above {line}"),
        count => writeln!(out, "exactly {count} {noun}s have a real part above {line}"),
    }
}

pub(super) fn extent_fields(roots: &Roots) -> Vec<(&'static str, Cell)> {
    let lines = [("right_of", roots.right_of()), ("poles_right_of", roots.poles().and_then(Roots::right_of))];
    lines.into_iter().filter_map(|(name, line)| Some((name, line?.into()))).collect()
}

fn direction(crossing: &Crossing) -> &'static str {
    match crossing.direction() {
        Direction::Right => "right",
        Direction::Left => "left",
        Direction::Back => "back",
    }
}

impl Table {
    /// The columns have these headings, and the last is there only where crossings recur.
    fn of_crossings(crossings: &[Crossing], headings: [&str; 4]) -> Self {
        let width = if crossings.iter().any(|crossing| crossing.period().is_some()) { 4 } else { 3 };
        let mut table = Self::new(headings.into_iter().take(width));
        for crossing in crossings {
            let cells = [crossing.value().into(), crossing.frequency().into(), direction(crossing).into()];
            table.push(cells.into_iter().chain(crossing.period().map(Cell::from)));
        }
        table
    }
}

pub(super) fn crossing_fields(stability: &Stability, format: Format) -> Vec<(&'static str, Cell)> {
    let table = || Table::of_crossings(stability.crossings(), ["value", "frequency", "direction", "period"]);
    Vec::from_iter(
        (format == Format::Json && !stability.crossings().is_empty()).then(|| ("crossings", table().into())),
    )
}

impl Printer {
    /// Writes the crossings, in text.
    pub(super) fn crossings(&self, out: &mut dyn Write, stability: &Stability) -> io::Result<()> {
        if self.format != Format::Text || stability.crossings().is_empty() {
            return Ok(());
        }
        let (name, subject) = (stability.sweep().name(), stability.remarks().subject());
        writeln!(out, "{subject} meet the imaginary axis at:")?;
        self.table(
            out,
            &Table::of_crossings(stability.crossings(), [name, "frequency", "going", "again every"]),
        )
    }
}
