//! A comparison of methods in every format.

use std::io::{self, Write};

use super::{Cell, Format, Printer, Table};
use crate::basis::Nodes;
use crate::compare::{Accuracy, Comparison};
use crate::number::Wide;

/// The columns method, nodes, condition, error, bound, seconds and note.
impl From<&Comparison> for Table {
    fn from(comparison: &Comparison) -> Self {
        let mut table = Self::new(["method", "nodes", "condition", "error", "bound", "seconds", "note"]);
        let tolerance = Wide::from(comparison.tolerance());
        let rough = |size: Option<Wide>| size.map(|size| Cell::decimal(format!("{size:.2}"))).into();
        for run in comparison.runs() {
            let note = match &run.outcome {
                Err(refusal) => format!("refused: {refusal}"),
                Ok(run) if !run.error().to_f64().is_finite() => {
                    "no digit is right; the error overflows a double".into()
                }
                Ok(run) if run.error() >= Wide::ONE => "some coefficient has no right digit".into(),
                Ok(run) if run.error() > tolerance => "misses the tolerance".into(),
                Ok(run) if run.bound() > tolerance => "within the tolerance, but its bound is not".into(),
                Ok(_) => "within the tolerance".into(),
            };
            let accuracy = run.outcome.as_ref().ok();
            table.push([
                run.method.name().into(),
                run.nodes.as_ref().map(Nodes::name).into(),
                rough(accuracy.and_then(Accuracy::condition)),
                rough(accuracy.map(Accuracy::error)),
                rough(accuracy.map(Accuracy::bound)),
                accuracy.map(|accuracy| (accuracy.seconds() * 1e6).ceil() / 1e6).into(),
                note.into(),
            ]);
        }
        table
    }
}

impl Printer {
    /// Writes the table of a comparison. Text and JSON add the advice.
    pub fn comparison(&self, out: &mut dyn Write, comparison: &Comparison) -> io::Result<()> {
        let table = Table::from(comparison);
        match self.format {
            Format::Json => {
                self.record(out, &[("rows", table.into()), ("advice", comparison.advice().into())])
            }
            Format::Text => self.table(out, &table).and_then(|()| writeln!(out, "\n{}", comparison.advice())),
            _ => self.table(out, &table),
        }
    }
}
