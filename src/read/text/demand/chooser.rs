//! The statements that a script could end with, and the document that is being made of them.

use rustc_hash::FxHashSet;

use super::contents::note_bare_units;
use super::steps::{Ending, Steps};
use crate::read::Document;
use crate::read::document::Main;
use crate::read::meaning::{ROOT_VARIABLES, Role};
use crate::read::text::evaluate::Flow;
use crate::read::text::fault::{Fault, Outcome, Placed};
use crate::read::text::flow::Looks;
use crate::read::text::tokens::Name;
use crate::read::text::values::Slot;

pub(super) struct Chooser<'p> {
    pub steps: Steps<'p>,
    /// The endings that still count, the last one first.
    pub endings: Vec<Ending<'p>>,
    pub document: Document,
}

impl<'p> Chooser<'p> {
    pub fn new(steps: Steps<'p>) -> Self {
        let mut seen = FxHashSet::default();
        let is_final = |ending: &Ending| ending.name.is_none_or(|name| seen.insert(name));
        let endings = steps.endings.iter().rev().copied().filter(is_final).collect();
        Self { steps, endings, document: Document::default() }
    }

    pub fn spelling(&self, name: Name) -> &'p str {
        self.steps.evaluator.spelling(name)
    }

    pub fn name(&self, ending: Ending) -> Option<&'p str> {
        ending.name.map(|name| self.spelling(name))
    }

    /// The statement that last assigned a name.
    pub fn find(&self, name: &str) -> Option<Ending<'p>> {
        self.endings.iter().copied().find(|&ending| self.name(ending) == Some(name))
    }

    pub fn line(&self, offset: u32) -> usize {
        1 + self.steps.evaluator.program.source[..offset as usize].matches('\n').count()
    }

    /// How a note names a statement.
    pub fn label(&self, ending: Ending) -> String {
        const LONGEST: usize = 40;
        let text = ending.value().map(|value| self.steps.evaluator.text(value));
        let text = text.filter(|text| text.len() <= LONGEST && !text.contains('\n'));
        let name = if ending.looks == Looks::Asked {
            text.or(self.name(ending))
        } else {
            self.name(ending).or(text)
        };
        let line = self.line(ending.statement.start);
        name.map_or_else(|| format!("the value of line {line}"), |name| format!("`{name}` of line {line}"))
    }

    /// The value of an ending and the step that gave it, or `None` for a name that was cleared.
    pub fn slot(&mut self, ending: Ending) -> Option<(Slot, usize)> {
        let Some(name) = ending.name else {
            let done = self.steps.force(ending.step);
            let returned = if let Some(Flow::Return(slot)) = &done.flow { slot.clone() } else { None };
            return Some((returned.or_else(|| done.value.clone())?, ending.step));
        };
        self.steps.value_of(name)
    }

    /// The document of an ending, with the notes on how its value was worked out.
    pub fn contents(&mut self, ending: Ending) -> Outcome<Document> {
        let (slot, step) = self.slot(ending).ok_or_else(|| Fault::invalid("this has no value"))?;
        if !self.steps.evaluator.program.has_assignments {
            // Nothing else will ask for it, so a long matrix is not copied.
            self.steps.force(step).value = None;
        }
        let role = match ending.looks {
            Looks::StateMatrix => Some(Role::StateMatrix),
            _ => ending
                .value()
                .is_some_and(|value| self.steps.evaluator.is_return_difference(value))
                .then_some(Role::Equation),
        };
        let mut contents = self.steps.evaluator.contents(slot, role).at(ending.statement.start)?;
        let mut words = ending.statement.mentions.iter().map(|&name| self.spelling(name));
        let is_variable = |word| self.find(word).is_none_or(|own| own.looks == Looks::Variable);
        contents.meaning.is_in_variable |= ending.looks == Looks::Dynamic
            || words.any(|word| ROOT_VARIABLES.contains(&word) && is_variable(word));
        contents.notes = self.steps.notes([step]);
        contents.notes.append(&mut self.steps.evaluator.algebra.notes);
        Ok(contents)
    }

    /// Adds notes to those of the document.
    pub fn tell(&mut self, notes: Vec<String>) {
        for note in notes {
            if !self.document.notes.contains(&note) {
                self.document.notes.push(note);
            }
        }
    }

    pub fn finish(mut self) -> Document {
        let document = &self.document;
        let entries = document
            .arrays()
            .chain(document.script.others().flat_map(Document::arrays))
            .flat_map(|array| array.entries.iter());
        self.steps.evaluator.algebra.notes.clear();
        note_bare_units(&mut self.steps.evaluator, &self.steps.declared, entries);
        let mut notes = std::mem::take(&mut self.steps.evaluator.algebra.notes);
        if let (Main::Value(array), false) = (&document.main, document.named.is_empty()) {
            let is_late = |name: &String| {
                document
                    .array_named(name)
                    .is_some_and(|late| matches!(&late.entries[..], [one] if one.as_constant().is_some()))
            };
            let late = array.variables().into_iter().filter(is_late);
            notes.extend(
                late.map(|name| {
                    format!("`{name}` stays a variable where it was used before it got its value")
                }),
            );
        }
        self.tell(notes);
        self.document.script.has_skipped = self.steps.has_skipped;
        self.document.script.notes = self.document.notes.len();
        Document { settings_used: self.steps.evaluator.settings_used, ..self.document }
    }
}
