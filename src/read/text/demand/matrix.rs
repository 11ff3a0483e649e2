//! The matrix that a script ends with, and the values of its names.

use std::rc::Rc;

use super::chooser::Chooser;
use super::steps::Ending;
use crate::read::Document;
use crate::read::document::{Candidate, Content, Main};
use crate::read::meaning::Role;
use crate::read::text::fault::{Cause, Fault, Outcome};
use crate::read::text::flow::Looks;
use crate::read::text::syntax::Voice;
use crate::read::text::values::{Slot, Value};
use crate::read::text::vocabulary;

impl<'p> Chooser<'p> {
    /// Finds the last value that could be a matrix.
    pub fn find_matrix(&mut self) -> Outcome<()> {
        let has_model = !self.document.script.candidates.is_empty();
        let mut last_fault = None;
        for (index, ending) in self.endings.clone().into_iter().enumerate() {
            let is_idle =
                ending.looks == Looks::Aside || ending.looks == Looks::Variable && ending.name.is_some();
            if is_idle && self.endings.len() > 1 {
                continue;
            }
            // After a model, a loop is most likely a simulation, which no question about the model should wait for.
            let is_simulated =
                has_model && ending.looks == Looks::Plain && self.steps.list[ending.step].is_heavy;
            if let Some(name) = self.name(ending).filter(|_| is_simulated) {
                self.document.main = Main::Pending(name.into());
                self.document.script.matrix_note = Some(self.matrix_note(ending));
                self.name_all();
                return Ok(());
            }
            let Some((slot, _)) = self.slot(ending).filter(|_| !is_simulated) else { continue };
            if !self.is_passed_over(ending, &slot, has_model) {
                drop(slot);
                return self.check_alone(index).and_then(|()| self.take_matrix(ending, has_model));
            }
            last_fault = last_fault.or(slot.err());
            self.steps.has_skipped = true;
        }
        self.name_all();
        let end = self.steps.evaluator.program.source.trim_end().len() as u32;
        match self.document.names().next() {
            None => Err(last_fault
                .unwrap_or_else(|| Fault::invalid("the input is empty: it holds no matrix").at(end))),
            Some(_) => Ok(()),
        }
    }

    fn matrix_note(&self, ending: Ending) -> String {
        format!("the input is {}; ⟨name⟩ chooses another", self.label(ending))
    }

    /// Whether a value is a string, a list, a printed number, or that of a call which is made only for its effect.
    fn is_passed_over(&self, ending: Ending, slot: &Slot, has_model: bool) -> bool {
        let callee = ending.callee().map(|name| self.spelling(name)).filter(|_| ending.name.is_none());
        match slot.as_deref() {
            Err(fault) => {
                let is_unknown = callee.is_some_and(|callee| vocabulary::builtin(callee).is_none());
                let is_printed = callee.is_some_and(vocabulary::is_printer) && ending.looks == Looks::Plain;
                is_printed
                    || fault.cause() == Cause::Aside
                    || is_unknown && ending.looks == Looks::Plain && fault.cause() != Cause::Invalid
            }
            Ok(_) if self.endings.len() == 1 => false,
            Ok(Value::Text(_) | Value::Nothing | Value::Record(_)) => true,
            Ok(Value::Function(closure)) => !closure.lambda.is_formula,
            Ok(Value::Cells(_, items)) => items.iter().all(Result::is_ok),
            Ok(value) => {
                let is_setting = has_model && ending.name.is_some() && self.find("A").is_none();
                ending.looks == Looks::Plain
                    && value.as_constant().is_some()
                    && (is_setting || callee.is_some())
            }
        }
    }

    /// Two values with no names, where the first uses nothing, may be parts of one that were cut apart.
    fn check_alone(&mut self, index: usize) -> Outcome<()> {
        let [last, before, ..] = self.endings[index..] else { return Ok(()) };
        let is_stray = |ending: Ending| {
            ending.name.is_none() && ending.statement.voice == Voice::Plain && ending.looks != Looks::Aside
        };
        let is_literal = is_stray(before)
            && self.steps.list[before.step].inputs.is_empty()
            && self.steps.barrier.is_none();
        let is_plain = |value: Rc<Value>| value.is_scalar() || matches!(*value, Value::Array(..));
        if is_stray(last) && is_literal && self.slot(before).is_some_and(|slot| slot.0.is_ok_and(is_plain)) {
            let cause = "a second value follows the first; give one matrix, or name each as in `A = …`";
            return Err(Fault::invalid(cause).at(last.statement.start));
        }
        Ok(())
    }

    /// Whether a name is like A1, and there is an A0 for it to make a stack with.
    fn is_layer(&self, name: &str) -> bool {
        let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
        let first = || self.steps.evaluator.program.names.find(&format!("{stem}0"));
        stem.len() < name.len() && first().is_some_and(|first| self.steps.latest.contains_key(&first))
    }

    /// Evaluates the names that are cheap and plain, and leaves the others until they are asked for.
    /// Gives the fault of a layer, without which a stack would be another.
    fn name_all(&mut self) -> Option<Fault> {
        let mut missing_layer = None;
        for ending in self.endings.clone().into_iter().rev().filter(|ending| ending.looks != Looks::Variable)
        {
            let Some(name) = self.name(ending) else { continue };
            let (step, is_layer) = (&self.steps.list[ending.step], self.is_layer(name));
            let is_cheap =
                !step.is_heavy || name == "A" || is_layer && self.document.script.candidates.is_empty();
            let is_wanted = match ending.looks {
                Looks::Aside | Looks::Asked => false,
                Looks::Dynamic => step.outcome.is_some() || !self.steps.has_skipped,
                _ => step.outcome.is_some() || is_cheap,
            };
            let slot = if is_wanted { self.slot(ending).map(|slot| Some(slot.0)) } else { Some(None) };
            let Some(slot) = slot else { continue };
            let is_plain = |slot: &Slot| match slot.as_deref() {
                Ok(Value::Record(fields)) => fields.iter().any(|field| field.0 == "A"),
                other => !matches!(other, Ok(Value::Asked(..))),
            };
            match slot.filter(is_plain).map(|slot| self.steps.evaluator.contents(slot, None)) {
                Some(Ok(Document { main: Main::Value(array), .. })) => {
                    self.document.named.push((name.into(), array))
                }
                Some(Ok(plant)) if plant.meaning.role == Role::Unstated => {
                    self.document.parts.push((name.into(), plant))
                }
                other => {
                    missing_layer = missing_layer.or(other.and_then(Result::err).filter(|_| is_layer));
                    self.document.script.pending.push(name.into());
                }
            }
        }
        missing_layer
    }

    fn take_matrix(&mut self, ending: Ending<'p>, has_model: bool) -> Outcome<()> {
        let contents = self.contents(ending).map(|contents| self.with_time(contents, ending));
        let missing_layer = self.name_all();
        let matrices = self.document.named.iter().filter(|named| named.1.entries.len() > 1).count();
        let inputs: Vec<_> =
            self.steps.list[ending.step].inputs.iter().map(|input| self.spelling(input.0)).collect();
        let uses_matrix = self
            .document
            .named
            .iter()
            .any(|(name, array)| array.entries.len() > 1 && inputs.contains(&&**name));
        let (name, is_plain) = (self.name(ending), ending.looks < Looks::Dynamic);
        let is_plant = self.find("A").is_some() && self.find("B").is_some();
        // A closing formula in A takes its place, unless it has a name and may only serve a plant.
        let is_closing = ending.looks == Looks::Plain
            && self.endings[0].step == ending.step
            && ending.callee().is_none()
            && ending.shown().is_none();
        let replaces_a =
            is_closing && inputs.contains(&"A") && (name.is_none() || !is_plant && name != Some("A"));
        let is_single =
            |contents: &Document| matches!(&contents.main, Main::Value(array) if array.entries.len() == 1);
        let is_stray = matrices > 0 && is_plain && !uses_matrix && contents.as_ref().is_ok_and(is_single);
        let is_part =
            is_plant && is_plain && name.is_some_and(|name| ["A", "B", "C", "D", "E", "K"].contains(&name));
        let is_layer =
            !uses_matrix && name.is_some_and(|name| self.is_layer(name) || self.document.stack().is_some());
        let contents = match missing_layer.filter(|_| is_layer || is_stray) {
            Some(fault) => Err(fault),
            None if is_stray && name.is_none() => {
                let cause = "the script ends with this, which is not a matrix; end it with the matrix";
                Err(Fault::invalid(cause).at(ending.statement.start))
            }
            None => contents,
        };
        match contents {
            Err(fault) if !has_model && matrices == 0 => return Err(fault),
            Ok(system) if !has_model && system.meaning.role == Role::StateSpace => {
                self.document = system;
                return Ok(());
            }
            Err(fault) => {
                self.document.main = Main::Unusable(fault.into_error(self.steps.evaluator.program.source))
            }
            Ok(contents)
                if matrices > 0 && (is_part || is_stray || is_layer && self.document.stack().is_some()) =>
            {
                // Which one is meant is left to the names, and so any of them may be.
                let steps: Vec<_> = self
                    .endings
                    .iter()
                    .filter(|other| other.looks == Looks::Plain)
                    .map(|other| other.step)
                    .collect();
                self.tell(if has_model { contents.notes } else { self.steps.notes(steps) });
                return Ok(());
            }
            Ok(contents) => {
                let several = name.filter(|_| matrices > 1 && !uses_matrix && !is_plant && is_plain);
                let mut remarks: Vec<_> = match several {
                    Some(name) => vec![format!(
                        "of several matrices, the last one, {name}, is the input; ⟨name⟩ chooses another"
                    )],
                    None => self.steps.has_skipped.then(|| self.matrix_note(ending)).into_iter().collect(),
                };
                // After a model, they would be beside the point of most questions.
                match has_model && !is_closing {
                    true => remarks.extend(
                        contents.notes.into_iter().filter(|note| !self.document.notes.contains(note)),
                    ),
                    false => self.tell(contents.notes),
                }
                self.document.script.matrix_note = (!remarks.is_empty()).then(|| remarks.join("; "));
                if matches!(contents.main, Main::Value(_)) {
                    (self.document.main, self.document.meaning) = (contents.main, contents.meaning);
                }
            }
        }
        let document = &mut self.document;
        let is_square = !matches!(&document.main, Main::Value(array) if array.sides().is_ok_and(|(rows, columns)| rows != columns));
        if replaces_a && is_square && document.meaning.role == Role::Unstated {
            document.meaning.role = Role::StateMatrix;
        }
        if is_closing {
            let candidate =
                Candidate { name: name.map(String::from), label: self.label(ending), content: Content::Main };
            self.document.script.candidates.insert(0, candidate);
        }
        Ok(())
    }
}
