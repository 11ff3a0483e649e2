//! Evaluation on demand: which statements the answer needs, and which value is the answer.
//!
//! `wiring` ties each statement to those whose values it reads, and `steps` runs one only when it is
//! asked for. `models` and `matrix` ask for the values that could be the input.

mod chooser;
mod contents;
mod matrix;
mod models;
mod steps;
mod timing;
mod wiring;

pub(super) use contents::note_bare_units;

use super::evaluate::Evaluator;
use super::fault::{Fault, Outcome};
use crate::read::Document;
use chooser::Chooser;

/// The document of a script.
pub(super) fn document(evaluator: Evaluator) -> Outcome<Document> {
    let mut chooser = Chooser::new(wiring::wire(evaluator)?);
    if chooser.steps.evaluator.program.has_assignments {
        chooser.find_models();
        chooser.document.script.plant_time = chooser.find("A").and_then(|a| chooser.inherited_time(a));
    }
    chooser.find_matrix()?;
    Ok(chooser.finish())
}

/// The document of just one of its names.
pub(super) fn part(evaluator: Evaluator, name: &str) -> Outcome<Document> {
    let mut chooser = Chooser::new(wiring::wire(evaluator)?);
    let ending = chooser.find(name).ok_or_else(|| Fault::invalid("this name has no value"))?;
    let contents = chooser.contents(ending)?;
    chooser.document = chooser.with_time(contents, ending);
    Ok(chooser.finish())
}
