//! Which of an input's values is the model, and what the input declares about it.

use super::Document;
use super::array::Array;
use super::document::{Content, Main};
use super::meaning::{Meaning, ROOT_VARIABLES, Role};
use crate::control::{Model, Reading, StateSpace};
use crate::error::{Error, Result};
use crate::poly::RationalMatrix;
use crate::spelling::in_rust;

/// What a question needs of a model.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Need {
    Any,
    /// Inputs and outputs.
    System,
    /// A matrix A.
    States,
}

/// Where a model lies.
#[derive(Clone, Copy)]
enum Source<'a> {
    /// The main value of a document.
    Value(&'a Document),
    /// Its matrices A to E, by these names.
    Plant(&'a Document, [&'static str; 5]),
    /// Its matrix A alone.
    StateMatrix(&'a Document, &'static str),
}

const CAPITALS: [&str; 5] = ["A", "B", "C", "D", "E"];
const SMALL_LETTERS: [&str; 5] = ["a", "b", "c", "d", "e"];

impl Document {
    /// The model that the input declares: the last statement of a script that could be one, the
    /// system that A, B and C make, a saved system, or else [`Self::matrix`]. Where there are several,
    /// a note of the model names the one taken, and [`Self::select`] chooses another.
    ///
    /// `variable` names the variable of the roots, and `reading` overrides what the input declares.
    ///
    /// ```
    /// use polydet::read::Reader;
    /// let script = Reader::new().text("G = tf(1, [1 -1]); T = feedback(3*G, 1); step(T)")?;
    /// let closed_loop = script.model(None, None)?;
    /// # Ok::<(), polydet::Error>(())
    /// ```
    ///
    /// # Errors
    /// Where there is no model, its shapes do not fit, or it needs what could not be worked out.
    pub fn model(&self, variable: Option<&str>, reading: Option<Reading>) -> Result<Model> {
        // Of all that a script holds, only the value that it ends with can be an equation.
        let is_state_space = matches!(self.choose(Need::Any, variable).0, Source::Plant(source, _) if source.meaning.role == Role::StateSpace);
        let model = match (reading == Some(Reading::Equation) && !is_state_space).then(|| self.matrix()) {
            Some(Ok(matrix)) => {
                let meaning = Meaning {
                    modes: self.meaning.modes.clone().filter(|_| self.meaning.role == Role::Equation),
                    ..self.meaning.clone()
                };
                let model = variable.into_iter().fold(meaning.declare(Model::new(matrix)), Model::variable);
                self.matrix_note().into_iter().fold(model, Model::note)
            }
            _ => self.modelled(Need::Any, variable)?,
        };
        Ok(reading.into_iter().fold(model, Model::read_as))
    }

    /// As [`Self::model`] read as a system, but a system with inputs and outputs goes before a later
    /// equation or matrix, such as `1 + G` or `eig(A - B*K)`.
    ///
    /// # Errors
    /// As [`Self::model`].
    pub fn system(&self, variable: Option<&str>) -> Result<Model> {
        if let (Source::StateMatrix(..), Some(refusal)) =
            (self.choose(Need::System, variable).0, &self.script.refusal)
        {
            return Err(refusal.clone());
        }
        let names = self.letters();
        let is_incomplete = !self.is_selected
            && self.has(names[0])
            && self.has(names[1])
            && !self.has(names[2])
            && match self.choose(Need::System, variable).0 {
                Source::Value(chosen) => {
                    names[0] == "A"
                        && !chosen.holds_variable(variable, false)
                        && chosen.fitting(Need::System, variable).is_none()
                }
                Source::StateMatrix(..) => true,
                Source::Plant(..) => false,
            };
        if is_incomplete {
            return Err(Error::input("there is no matrix C; assign it in the input, as in C = [...]"));
        }
        Ok(self.modelled(Need::System, variable)?.read_as(Reading::System))
    }

    /// The matrix A of the model, with a note where the input holds others.
    ///
    /// # Errors
    /// As [`Self::model`].
    pub fn state_matrix(&self) -> Result<(RationalMatrix, Option<String>)> {
        let (source, label) = self.choose(Need::States, None);
        let mut notes = Vec::new();
        let (matrix, label) = match source {
            Source::Value(document) => (document.matrix()?, label),
            Source::StateMatrix(document, a) => (document.required(a)?, Some(format!("`{a}`"))),
            Source::Plant(document, [a, .., e]) => {
                if document.meaning.role == Role::StateSpace && document.named(e)?.is_some() {
                    notes.push("the system's E is left out, so these are not its poles".into());
                }
                let of_system = label.filter(|_| document.meaning.role == Role::StateSpace);
                let label = of_system.map_or_else(|| format!("`{a}`"), |label| format!("the A of {label}"));
                (document.required(a)?, Some(label))
            }
        };
        let is_doubtful = self.names().nth(1).is_some() || self.script.passed_over.is_some();
        if let Some(label) = label.filter(|_| is_doubtful) {
            notes.insert(0, format!("the state matrix is {label}; ⟨name⟩ chooses another"));
        }
        notes.extend(self.script.passed_over.clone().filter(|_| !self.is_selected));
        Ok((matrix, (!notes.is_empty()).then(|| in_rust(&notes.join("; ")))))
    }

    fn modelled(&self, need: Need, variable: Option<&str>) -> Result<Model> {
        let (source, mut label) = self.choose(need, variable);
        if let (Source::Value(_), None, Some(refusal), false) =
            (source, &label, &self.script.refusal, self.is_selected)
        {
            return Err(refusal.clone());
        }
        let mut remarks = Vec::new();
        let model = match source {
            Source::Value(document) => document.meaning.declare(Model::new(document.matrix()?)),
            Source::StateMatrix(document, a) => {
                label = Some(format!("`{a}`")).filter(|_| document.names().nth(1).is_some());
                document.timing().declare(Model::new(document.required(a)?))
            }
            Source::Plant(document, names) => {
                let (plant, said) = document.plant(names)?;
                remarks = said;
                document.timing().declare(plant.into())
            }
        };
        let (Source::Value(document) | Source::StateMatrix(document, _) | Source::Plant(document, _)) =
            source;
        remarks.extend(document.notes.iter().filter(|note| !self.notes.contains(note)).cloned());
        let model = variable.into_iter().fold(model, Model::variable);
        Ok(self.choice_note(label).into_iter().chain(remarks).fold(model, Model::note))
    }

    /// The source of the model, and how to name it where that needs saying.
    fn choose(&self, need: Need, variable: Option<&str>) -> (Source<'_>, Option<String>) {
        if self.is_selected {
            return (Source::Value(self), None);
        }
        for candidate in &self.script.candidates {
            let source = match &candidate.content {
                Content::Main => self.fitting(need, variable),
                Content::Other(other) => other.fitting(need, variable),
                Content::Plant => self.loose_plant(),
            };
            if let Some(source) = source {
                return (source, Some(candidate.label.clone()));
            }
        }
        if need == Need::System && !self.script.candidates.is_empty() {
            return self.choose(Need::Any, variable);
        }
        let own = self.fitting(need, variable).or_else(|| self.loose_plant());
        let has_plant = |part: &Self| part.meaning.role != Role::Unstated || part.loose_plant().is_some();
        let systems: Vec<_> = self.parts.iter().filter(|part| has_plant(&part.1)).collect();
        match (own, &systems[..]) {
            (Some(source @ Source::Plant(..)), [_, ..]) => (source, Some("the system of A, B and C".into())),
            (Some(source), _) => (source, None),
            (None, [(name, part)]) if matches!(self.main, Main::Unstated) => {
                (part.choose(need, variable).0, Some(format!("`{name}`")))
            }
            (None, _) => (self.lone_state_matrix(variable).unwrap_or(Source::Value(self)), None),
        }
    }

    /// This document as the model, where it declares one of the kind needed or its main value looks like one.
    fn fitting(&self, need: Need, variable: Option<&str>) -> Option<Source<'_>> {
        let fits = match self.meaning.role {
            Role::StateSpace if !matches!(self.main, Main::Unusable(_)) => {
                return Some(Source::Plant(self, self.letters()));
            }
            Role::StateSpace => true,
            Role::Transfer => need != Need::States,
            Role::Equation => need == Need::Any,
            Role::StateMatrix => need != Need::System,
            Role::Unstated if need == Need::States || matches!(self.main, Main::Unstated) => false,
            Role::Unstated => self.holds_variable(variable, need == Need::System),
        };
        fits.then_some(Source::Value(self))
    }

    /// Whether the main value has the variable of the roots: in a denominator, if `below`.
    fn holds_variable(&self, variable: Option<&str>, below: bool) -> bool {
        let stated = variable.or(self.meaning.variable.as_deref());
        let names = stated.as_ref().map_or(ROOT_VARIABLES, std::slice::from_ref);
        self.main().is_ok_and(|array| {
            array.shape.len() == 3 && !below || names.iter().any(|name| array.depends_on(name, below))
        })
    }

    fn has(&self, name: &str) -> bool {
        self.names().any(|known| known == name)
    }

    /// An input with no capital A may name all its matrices in lower case.
    fn letters(&self) -> [&'static str; 5] {
        if !self.has("A") && self.has("a") { SMALL_LETTERS } else { CAPITALS }
    }

    /// A, B and C, where nothing but their names makes them a system. Small scalars may be mere constants.
    fn loose_plant(&self) -> Option<Source<'_>> {
        let names @ [a, b, c, ..] = self.letters();
        let is_scalar = |name| self.array_named(name).is_some_and(|array| array.entries.len() == 1);
        let has_matrix = self.arrays().any(|array| array.entries.len() > 1);
        let are_constants =
            is_scalar(a) && (has_matrix && is_scalar(b) && is_scalar(c) || a == "a" && has_matrix);
        let is_foreign = |name| self.script.left_out.iter().any(|known| known.0 == name);
        ([a, b, c].iter().all(|name| self.has(name) && !is_foreign(*name)) && !are_constants)
            .then_some(Source::Plant(self, names))
    }

    /// A square matrix named A, where no other value is plainly meant.
    fn lone_state_matrix(&self, variable: Option<&str>) -> Option<Source<'_>> {
        let is_square = |array: &Array| array.sides().is_ok_and(|(rows, columns)| rows == columns);
        let is_matrix = self.array_named("A").map_or(self.has("A"), |a| {
            is_square(a) && (a.entries.len() > 1 || self.arrays().all(|array| array.entries.len() <= 1))
        });
        let is_free = |main: &Array| {
            let own = self.array_named("A").map(Array::variables).unwrap_or_default();
            is_square(main) && main.variables().iter().any(|name| !own.contains(name)) && !self.has("B")
        };
        let is_meant = self.stack().is_some()
            || self.holds_variable(variable, false) && !self.has("B")
            || self.main().is_ok_and(|main| is_free(&main));
        (is_matrix && !is_meant).then_some(Source::StateMatrix(self, "A"))
    }

    /// The declared time and variable, where they belong to the matrices A to E.
    fn timing(&self) -> Meaning {
        match self.meaning.role {
            Role::StateSpace => self.meaning.clone(),
            _ if self.script.resume.is_some() => {
                Meaning { sampling: self.script.plant_time, ..Meaning::default() }
            }
            Role::Unstated => self.meaning.clone(),
            _ => Meaning::default(),
        }
    }

    fn required(&self, name: &str) -> Result<RationalMatrix> {
        self.named(name)?.ok_or_else(|| Error::input(format!("the matrix {name} is empty")))
    }

    /// The state space, and what must be said of a D or an E that only its name ties to it.
    fn plant(&self, [a, b, c, d, e]: [&str; 5]) -> Result<(StateSpace, Vec<String>)> {
        let (state, input) = (self.required(a)?, self.required(b)?);
        let (order, has_shape_of_input) = (state.shape(), input.shape() == state.shape());
        let mut plant = StateSpace::new(state, input, self.required(c)?)?;
        let mut notes = Vec::new();
        for name in [d, e] {
            let known = self.script.left_out.iter().find(|known| known.0 == name);
            let Some(matrix) = (if known.is_some() { None } else { self.named(name)? }) else {
                notes.extend(
                    known
                        .and_then(|known| known.1)
                        .map(|reason| format!("`{name}` is not taken as part of the system: {reason}")),
                );
                continue;
            };
            let is_zero = matrix.as_polynomial().is_some_and(|m| m.coefficients().next().is_none());
            let with = if name == d { StateSpace::feedthrough } else { StateSpace::descriptor };
            if self.meaning.role == Role::StateSpace {
                plant = with(plant, matrix)?;
            } else if name == d && is_zero {
            } else if name == e && has_shape_of_input && order == (1, 1) {
                notes.push(format!(
                    "`{e}` is not taken as part of the system, since it may be where a disturbance enters; \
                     for {e}·x' = {a}·x + {b}·u, write dss({a}, {b}, {c}, {d}, {e})"
                ));
            } else if let Ok(fuller) = with(plant.clone(), matrix) {
                plant = fuller;
                notes.push(match name == d {
                    true => format!("`{d}` is taken as the feedthrough in y = {c}·x + {d}·u"),
                    false => format!(
                        "`{e}` is taken as the matrix in {e}·x' = {a}·x + {b}·u; if it is something else, rename it"
                    ),
                });
            } else {
                notes.push(format!("`{name}` is not taken as part of the system: its shape does not fit"));
            }
        }
        let sample_time = ["Ts", "dt"].into_iter().find(|name| self.has(name));
        if let Some(name) = sample_time.filter(|_| self.timing().sampling.is_none()) {
            notes.push(format!(
                "`{name}` alone does not make {a}, {b} and {c} discrete; ⟨discrete=true⟩ does"
            ));
        }
        Ok((plant, notes))
    }

    fn choice_note(&self, label: Option<String>) -> Option<String> {
        const MOST_LISTED: usize = 6;
        let label = label?;
        let chosen = self.script.candidates.iter().find(|candidate| candidate.label == label);
        let names = self.script.models.iter().chain(self.parts.iter().map(|part| &part.0));
        let others: Vec<_> = names
            .filter(|name| {
                chosen.map_or(!label.contains(&format!("`{name}`")), |own| own.name.as_ref() != Some(name))
            })
            .take(MOST_LISTED)
            .map(|name| format!("`{name}`"))
            .collect();
        let is_plain = chosen.is_some() && !self.script.has_skipped && self.script.passed_over.is_none();
        let mut note = format!("the model is {label}");
        note.extend(self.script.passed_over.iter().map(|passed| format!("; {passed}")));
        if !others.is_empty() {
            note += &format!("; ⟨name⟩ chooses another, such as {}", others.join(", "));
        }
        (!is_plain || !others.is_empty()).then_some(note)
    }
}
