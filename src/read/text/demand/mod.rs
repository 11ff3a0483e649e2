//! Evaluation on demand: which statements the answer needs, and which value is the answer.
//!
//! `steps` ties each statement to those whose values it reads, and runs one only when it is asked for.
//! `choice` asks for the values that could be the input, and makes the `Document`.

mod choice;
mod contents;
mod steps;
mod wiring;

pub(super) use choice::{document, part};
pub(super) use contents::note_bare_units;
