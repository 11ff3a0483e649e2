//! What was read: one value, or several with names.

use std::borrow::Cow;
use std::panic::RefUnwindSafe;
use std::sync::Arc;

use ndarray::ArrayD;

use super::array::Array;
use super::meaning::{Meaning, ROOT_VARIABLES, Role, Sampling};
use super::stack;
use crate::error::{Error, Result};
use crate::number::Number;
use crate::poly::{RationalFunction, RationalMatrix};
use crate::spelling::in_rust;

/// The contents of a text or a file: a matrix, an array, a system, or several of them by name.
///
/// ```
/// use polydet::read::Reader;
/// let plant = Reader::new().text("A = [0 1; -2 -3]; B = [0; 1];")?;
/// assert_eq!(plant.named("B")?.map(|b| b.shape()), Some((2, 1)));
/// # Ok::<(), polydet::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Document {
    /// In the order of the input.
    pub(super) named: Vec<(String, Array)>,
    /// Structs and systems.
    pub(super) parts: Vec<(String, Document)>,
    /// Names whose error counts only if they are needed.
    pub(super) unusable: Vec<(String, Error)>,
    pub(super) main: Main,
    /// Of the main value, or of the matrices A to E.
    pub(super) meaning: Meaning,
    pub(super) notes: Vec<String>,
    /// Whether a stack of coefficients runs along the last axis, as in MATLAB.
    pub(super) pages_last: bool,
    pub(super) script: Script,
    /// Whether the caller chose the main value.
    pub(super) is_selected: bool,
    /// The names of the reader's settings that the input uses.
    pub(super) settings_used: Vec<String>,
}

/// Which value a caller gets who names none.
#[derive(Clone, Debug, Default)]
pub(super) enum Main {
    /// The only named matrix, or the stack that the names A0, A1, … form.
    #[default]
    Unstated,
    Named(usize),
    Value(Array),
    Unusable(Error),
    /// A name of a script that is evaluated only when it is asked for.
    Pending(String),
}

/// What only a script has.
#[derive(Clone, Debug, Default)]
pub(super) struct Script {
    /// The statements that could be the model, the last one first.
    pub candidates: Vec<Candidate>,
    /// The names of all that could be a model, evaluated or not.
    pub models: Vec<String>,
    /// What was passed over after the candidates, in words.
    pub passed_over: Option<String>,
    /// Why that is not known, for where there is no other model.
    pub refusal: Option<Error>,
    /// Whether any statement was passed over.
    pub has_skipped: bool,
    /// A D or an E that is no part of the system that A, B and C make, and why, where that needs saying.
    pub left_out: Vec<(String, Option<&'static str>)>,
    /// The time of the discrete system that A was taken from or given to.
    pub plant_time: Option<Sampling>,
    pub matrix_note: Option<String>,
    /// How many of the document's first notes are about the values that were chosen.
    pub notes: usize,
    /// The names that are evaluated only when they are asked for.
    pub pending: Vec<String>,
    pub resume: Option<Resume>,
    /// The variables that were fixed since the script was read.
    pub fixed: Vec<(String, Number)>,
}

#[derive(Clone, Debug)]
pub(super) struct Candidate {
    pub name: Option<String>,
    /// How a note names it, such as "`G` of line 3".
    pub label: String,
    pub content: Content,
}

#[derive(Clone, Debug)]
pub(super) enum Content {
    /// The main value of the document itself.
    Main,
    /// Its matrices A, B and C.
    Plant,
    Other(Box<Document>),
}

impl Script {
    /// The candidates that are documents of their own.
    pub fn others(&self) -> impl Iterator<Item = &Document> + Clone {
        self.candidates.iter().filter_map(|candidate| match &candidate.content {
            Content::Other(other) => Some(&**other),
            Content::Main | Content::Plant => None,
        })
    }
}

type Evaluate = dyn Fn(&str) -> Result<Document> + Send + Sync + RefUnwindSafe;

/// Evaluates one name of a script.
#[derive(Clone)]
pub(super) struct Resume(pub Arc<Evaluate>);

impl std::fmt::Debug for Resume {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str("Resume")
    }
}

impl From<Array> for Document {
    fn from(array: Array) -> Self {
        Self { main: Main::Value(array), ..Self::default() }
    }
}

impl Document {
    /// Remarks for the user on how doubtful input was read, such as a bare `i`.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// Which of a script's values [`Self::matrix`] gives, where there is a doubt.
    pub fn matrix_note(&self) -> Option<&str> {
        self.script.matrix_note.as_deref()
    }

    /// The names that the input gives to values.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        let (arrays, parts) = (self.named.iter().map(|x| &x.0), self.parts.iter().map(|x| &x.0));
        let others = self.unusable.iter().map(|x| &x.0).chain(&self.script.pending);
        arrays.chain(parts).chain(others).map(String::as_str)
    }

    /// The matrix: the value that a script ends with, or the only one in a file. A lone polynomial
    /// is 1×1. Matrices named A0, A1, …, or an array with three axes, give A₀ + A₁·s + ….
    ///
    /// # Errors
    /// Where the input holds no matrix, or several with nothing to choose between them.
    pub fn matrix(&self) -> Result<RationalMatrix> {
        self.to_matrix(self.main()?)
    }

    /// As [`Self::matrix`], without a copy.
    ///
    /// # Errors
    /// As [`Self::matrix`].
    pub fn into_matrix(mut self) -> Result<RationalMatrix> {
        let array = match std::mem::take(&mut self.main) {
            Main::Value(array) => array,
            Main::Named(index) => self.named.swap_remove(index).1,
            Main::Unusable(error) => return Err(error),
            main @ (Main::Unstated | Main::Pending(_)) => return Self { main, ..self }.matrix(),
        };
        self.to_matrix(Cow::Owned(array))
    }

    /// The matrix of this name, if there is one. An empty one, such as MATLAB's `E = []`, counts as none.
    ///
    /// # Errors
    /// Where the value of that name is not a matrix, or cannot be worked out.
    pub fn named(&self, name: &str) -> Result<Option<RationalMatrix>> {
        let within = |error: Error| error.within(name);
        if let Some(array) = self.array_named(name) {
            let matrix = (!array.entries.is_empty()).then(|| self.to_matrix(Cow::Borrowed(array)));
            return matrix.transpose().map_err(within);
        }
        match self.part(name)? {
            Some(Self { main: Main::Value(array), .. }) if array.entries.is_empty() => Ok(None),
            part => part.map(|part| part.into_matrix().map_err(within)).transpose(),
        }
    }

    /// The value as an array of numbers, with as many axes as it was written with.
    ///
    /// # Errors
    /// As [`Self::matrix`], and where an entry holds a variable.
    pub fn array(&self) -> Result<ArrayD<Number>> {
        let array = self.main()?;
        let number = |(at, entry): (usize, &RationalFunction)| {
            let cause = || {
                format!("entry {} is `{entry}`, but a number is needed; fix its variables with ⟨set⟩", at + 1)
            };
            entry.as_constant().ok_or_else(|| Error::input(cause()))
        };
        let numbers = array.entries.iter().enumerate().map(number).collect::<Result<_>>()?;
        Ok(ArrayD::from_shape_vec(array.shape.clone(), numbers).expect("the entries fill the shape"))
    }

    /// Makes the value of this name the one that [`Self::matrix`], [`Self::array`] and [`Self::model`]
    /// give. The name may be that of a struct or a system, or reach into one, as `plant.A` does.
    ///
    /// # Errors
    /// Where there is none, or its value cannot be worked out.
    pub fn select(&mut self, name: &str) -> Result<()> {
        let index = self.named.iter().position(|known| known.0 == name);
        if let Some(index) = index.filter(|_| self.script.resume.is_none()) {
            (self.main, self.is_selected) = (Main::Named(index), true);
            self.meaning = Meaning { sampling: self.meaning.sampling, ..Meaning::default() };
            return Ok(());
        }
        let Some(mut part) = self.part(name)? else {
            return Err(Error::input(format!("nothing is named `{name}`; the input has {}", self.listing())));
        };
        // What was said of the value that a script ends with no longer applies.
        let (mut notes, count) = (std::mem::take(&mut part.notes), self.script.notes);
        (self.script.notes, self.script.matrix_note) = (notes.len(), None);
        notes.extend(self.notes.drain(count..));
        self.settings_used.append(&mut part.settings_used);
        if part.names().next().is_some() {
            *self = Self { settings_used: std::mem::take(&mut self.settings_used), ..part };
        } else {
            (self.main, self.meaning, self.is_selected) = (part.main, part.meaning, true);
            self.pages_last |= part.pages_last;
        }
        self.notes = notes;
        Ok(())
    }

    /// Fixes a variable at a value everywhere, and says whether it occurred.
    ///
    /// # Errors
    /// Where that makes a denominator zero, or a number of millions of digits.
    pub fn substitute(&mut self, variable: &str, value: &Number) -> Result<bool> {
        if variable == stack::VARIABLE
            && self.main().is_ok_and(|main| main.shape.len() == 3 || self.stack().is_some())
        {
            self.main = Main::Value(stack::collapsed(self.main()?, self.pages_last)?.into_owned());
        }
        let main = if let Main::Value(array) = &mut self.main { Some(array) } else { None };
        let arrays = self.named.iter_mut().map(|named| &mut named.1).chain(main);
        let mut occurs = false;
        for entry in arrays.flat_map(|array| array.entries.iter_mut()) {
            if entry.polynomials().any(|polynomial| polynomial.depends_on(variable)) {
                *entry = entry.substitute(variable, value)?;
                occurs = true;
            }
        }
        self.meaning.is_in_variable |= occurs && ROOT_VARIABLES.contains(&variable);
        if let Some(modes) = &mut self.meaning.modes {
            *modes = modes.substitute(variable, value)?;
        }
        let others = self.script.candidates.iter_mut().filter_map(|candidate| match &mut candidate.content {
            Content::Other(other) => Some(&mut **other),
            Content::Main | Content::Plant => None,
        });
        for inner in self.parts.iter_mut().map(|part| &mut part.1).chain(others) {
            occurs |= inner.substitute(variable, value)?;
        }
        self.script.fixed.push((variable.into(), value.clone()));
        Ok(occurs)
    }

    /// Whether the input uses a name that was given to [`Reader::set`](super::Reader::set).
    pub fn uses_setting(&self, name: &str) -> bool {
        self.settings_used.iter().any(|used| used == name)
    }

    /// Fixes the variables that settings name. A script has taken its own while it was evaluated.
    pub(super) fn apply(&mut self, settings: &[(String, RationalMatrix)]) -> Result<()> {
        for (name, value) in settings {
            let single = (value.shape() == (1, 1)).then(|| value.entry(0, 0));
            let occurs = match single.as_ref().and_then(RationalFunction::as_constant) {
                Some(number) => self.substitute(name, &number)?,
                None if self.uses_setting(name) => true,
                None if !self.arrays().any(|array| array.variables().contains(name)) => false,
                None if single.is_some_and(|single| single.to_string() == *name) => true,
                None => {
                    return Err(Error::input(format!(
                        "outside a script, `{name}` can only be set to a number"
                    )));
                }
            };
            self.settings_used.extend(occurs.then(|| name.clone()));
        }
        Ok(())
    }

    pub(super) fn arrays(&self) -> impl Iterator<Item = &Array> + Clone {
        let main = if let Main::Value(array) = &self.main { Some(array) } else { None };
        self.named.iter().map(|named| &named.1).chain(main)
    }

    pub(super) fn array_named(&self, name: &str) -> Option<&Array> {
        self.named.iter().find(|known| known.0 == name).map(|known| &known.1)
    }

    /// A struct, a system, a field of one, or what a script gives a name, as a document of its own.
    fn part(&self, name: &str) -> Result<Option<Self>> {
        if let Some((_, error)) = self.unusable.iter().find(|known| known.0 == name) {
            return Err(error.clone());
        }
        if let Some((_, part)) = self.parts.iter().find(|known| known.0 == name) {
            return Ok(Some(part.clone()));
        }
        if let Some(resume) = self.script.resume.as_ref().filter(|_| self.names().any(|known| known == name))
        {
            let mut part = resume.0(name)?.with_notes_spelt();
            self.script.fixed.iter().try_for_each(|(name, value)| part.substitute(name, value).map(drop))?;
            return Ok(Some(part));
        }
        let Some((outer, field)) = name.split_once('.') else { return Ok(None) };
        let Some(mut part) = self.part(outer)? else { return Ok(None) };
        part.select(field).map_err(|error| error.within(outer))?;
        Ok(Some(part))
    }

    /// Turns each ⟨option⟩ of the notes into its call.
    pub(super) fn with_notes_spelt(mut self) -> Self {
        self.notes.iter_mut().chain(&mut self.script.matrix_note).for_each(|note| *note = in_rust(note));
        self
    }

    pub(super) fn listing(&self) -> String {
        let sized = self.named.iter().map(|(name, array)| format!("{name} ({})", array.size()));
        let all = sized.chain(self.names().skip(self.named.len()).map(String::from));
        let listing = all.take(12).collect::<Vec<_>>().join(", ");
        if listing.is_empty() { "no names".into() } else { listing }
    }

    pub(super) fn stack(&self) -> Option<Vec<(u32, &Array)>> {
        stack::by_names(&self.named)
    }

    pub(super) fn main(&self) -> Result<Cow<'_, Array>> {
        match (&self.main, self.stack()) {
            (Main::Value(array), _) => Ok(Cow::Borrowed(array)),
            (Main::Named(index), _) => Ok(Cow::Borrowed(&self.named[*index].1)),
            (Main::Unusable(error), _) => Err(error.clone()),
            (Main::Pending(name), _) => {
                Ok(Cow::Owned(self.part(name)?.unwrap_or_default().main()?.into_owned()))
            }
            (Main::Unstated, Some(stack)) => stack::sum_of_powers(&stack).map(Cow::Owned),
            (Main::Unstated, None) => self.only_value(),
        }
    }

    fn only_value(&self) -> Result<Cow<'_, Array>> {
        let matrices: Vec<_> = self.named.iter().filter(|named| named.1.entries.len() > 1).collect();
        let has_system = self.parts.iter().any(|part| part.1.meaning.role != Role::Unstated);
        match (&matrices[..], &self.named[..], &self.parts[..], &self.unusable[..]) {
            (&[only], ..) if !has_system => Ok(Cow::Borrowed(&only.1)),
            ([], _, [(name, only)], _) => {
                let array = only.main().map_err(|error| error.within(name))?;
                stack::collapsed(array, only.pages_last)
            }
            ([], _, [], [(_, error), ..]) => Err(error.clone()),
            (_, [only], [], _) => Ok(Cow::Borrowed(&only.1)),
            _ if self.names().next().is_none() => Err(Error::input("the input holds no matrix")),
            _ => Err(Error::input(format!("the input holds {}; choose one with ⟨name⟩", self.listing()))),
        }
    }

    fn to_matrix(&self, array: Cow<Array>) -> Result<RationalMatrix> {
        match stack::collapsed(array, self.pages_last)? {
            array if array.entries.is_empty() => Err(Error::input("the matrix is empty")),
            Cow::Borrowed(array) => array.to_matrix(),
            Cow::Owned(array) => array.into_matrix(),
        }
    }
}
