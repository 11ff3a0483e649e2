//! What a verdict is about, and what its reader should know.

use crate::det::{Options, exact};
use crate::error::Result;
use crate::names::named_variants;
use crate::poly::{PolyMatrix, Polynomial};
use crate::spelling::in_rust;

/// Which numbers an answer is about.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Subject {
    /// The roots of an equation.
    #[default]
    Roots,
    /// The poles of a system.
    Poles,
    /// The zeros of a system or a matrix, which say nothing of stability.
    Zeros,
}

named_variants!(Subject, "subject": Roots => "roots", Poles => "poles", Zeros => "zeros");

impl Subject {
    /// "root", "pole" or "zero".
    pub(crate) fn noun(self) -> &'static str {
        self.name().trim_end_matches('s')
    }
}

/// What comes with an answer about a model: its subject, how the model was read, and how sure it is.
#[derive(Clone, Debug, Default)]
pub struct Remarks {
    pub(super) subject: Subject,
    notes: Vec<String>,
    pub(super) probabilistic: bool,
    pub(super) hides_unstable_mode: bool,
}

impl Remarks {
    /// Whether the answer is about roots, poles or zeros.
    pub fn subject(&self) -> Subject {
        self.subject
    }

    /// Remarks for the user, such as which reading was taken where there was a doubt.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// Whether the answer rests on a random check, which errs with odds under 10⁻⁹.
    pub fn is_probabilistic(&self) -> bool {
        self.probabilistic
    }

    /// The notes, and one that says so where the answer is probabilistic.
    pub fn all_notes(&self) -> impl Iterator<Item = &str> {
        let chance = "this is probabilistic: it rests on a random check that errs with odds under 1e-9";
        self.notes.iter().map(String::as_str).chain(self.probabilistic.then_some(chance))
    }

    /// Whether a mode that is not stable cancelled out of the model, and so out of the verdict.
    pub fn hides_unstable_mode(&self) -> bool {
        self.hides_unstable_mode
    }

    pub(super) fn note(&mut self, note: impl AsRef<str>) {
        let note = in_rust(note.as_ref());
        if !self.notes.contains(&note) {
            self.notes.push(note);
        }
    }

    /// These remarks, and the doubts of a step that the answer rests on.
    pub(crate) fn and(mut self, step: &Self) -> Self {
        step.notes.iter().for_each(|note| self.note(note));
        self.probabilistic |= step.probabilistic;
        self
    }

    /// An exact determinant, with a record of any random check behind it.
    pub(super) fn determinant(&mut self, matrix: &PolyMatrix, options: &Options) -> Result<Polynomial> {
        let found = exact::determinant(matrix, options)?;
        self.probabilistic |= found.is_probabilistic;
        Ok(found.value)
    }
}
