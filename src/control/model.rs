//! What an input means: an equation or a system, in continuous or discrete time.

use super::{StateSpace, Time};
use crate::names::named_variants;
use crate::poly::{Polynomial, RationalMatrix};
use crate::spelling::in_rust;

/// What makes a model stable.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Reading {
    /// Its poles.
    System,
    /// The zeros of its determinant.
    Equation,
}

named_variants!(Reading, "reading": System => "system", Equation => "equation");

#[derive(Clone, Debug)]
pub(super) enum Form {
    Matrix(RationalMatrix),
    StateSpace(Box<StateSpace>),
}

/// An equation or a system, with all that its source declared about it.
#[derive(Clone, Debug)]
#[must_use]
pub struct Model {
    pub(super) form: Form,
    pub(super) reading: Option<Reading>,
    pub(super) time: Option<Time>,
    pub(super) sample_time: Option<f64>,
    pub(super) variable: Option<String>,
    pub(super) modes: Option<Polynomial>,
    pub(super) notes: Vec<String>,
}

impl Model {
    /// A matrix, a polynomial or a fraction, whose reading follows from its contents.
    pub fn new(matrix: impl Into<RationalMatrix>) -> Self {
        Self::of(Form::Matrix(matrix.into()))
    }

    fn of(form: Form) -> Self {
        Self {
            form,
            reading: None,
            time: None,
            sample_time: None,
            variable: None,
            modes: None,
            notes: Vec::new(),
        }
    }

    /// Settles the reading.
    pub fn read_as(self, reading: Reading) -> Self {
        Self { reading: Some(reading), ..self }
    }

    /// Declares continuous or discrete time. Without this it is continuous.
    pub fn time(self, time: Time) -> Self {
        Self { time: Some(time), ..self }
    }

    /// Declares discrete time with this many seconds between samples.
    pub fn sampled(self, seconds: f64) -> Self {
        Self { sample_time: Some(seconds), ..self.time(Time::Discrete) }
    }

    /// Names the variable of the roots. Without this it is `s`, `z` or `lambda` (`z` first in
    /// discrete time), or else the only variable that is not swept.
    pub fn variable(self, name: &str) -> Self {
        Self { variable: Some(name.into()), ..self }
    }

    /// Gives the characteristic polynomial of the connection that the model came from, before
    /// anything cancelled. A note then names each unstable mode that the fraction hides.
    pub fn modes(self, polynomial: Polynomial) -> Self {
        Self { modes: Some(polynomial), ..self }
    }

    /// Adds a remark on how the model was read, which every answer about it repeats.
    pub(crate) fn note(mut self, note: impl Into<String>) -> Self {
        self.notes.push(in_rust(&note.into()));
        self
    }
}

impl From<StateSpace> for Model {
    fn from(system: StateSpace) -> Self {
        Self::of(Form::StateSpace(Box::new(system)))
    }
}
