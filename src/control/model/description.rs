//! The model as its source gave it.

use crate::control::remarks::Remarks;
use crate::control::{StateSpace, Time};
use crate::names::named_variants;
use crate::poly::{Polynomial, RationalMatrix};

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
///
/// An equation is stable by the zeros of its determinant, and a system by its poles. Where the
/// reading is not declared, the first of these that fits settles it.
///
/// | Contents | Reading |
/// |---|---|
/// | A state space | System |
/// | A polynomial or a polynomial matrix in the variable of the roots | Equation |
/// | Proper fractions that are not square, or whose determinant is strictly proper | System |
/// | Any other fractions | Equation, with a note |
/// | A square matrix that is constant but for swept parameters and delays | The A of a system, with a note |
/// | One row or column of constants | A polynomial's coefficients, highest power first, with a note |
///
/// ```
/// use polydet::control::{Model, Subject};
/// use polydet::{Options, RationalMatrix};
///
/// let plant = Model::new("(s + 4)/((s - 2)*(s + 5))".parse::<RationalMatrix>()?);
/// let poles = plant.poles(&Options::new())?;
/// assert_eq!((poles.remarks().subject(), poles.is_stable()), (Subject::Poles, Some(false)));
/// assert_eq!(plant.zeros(&Options::new())?.as_slice()[0].to_string(), "-4");
/// # Ok::<(), polydet::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Model {
    pub(super) form: Form,
    pub(super) reading: Option<Reading>,
    pub(super) time: Option<Time>,
    pub(super) sample_time: Option<f64>,
    pub(super) variable: Option<String>,
    pub(super) line: Option<f64>,
    pub(super) modes: Option<Polynomial>,
    pub(super) may_be_state_matrix: bool,
    pub(super) remarks: Remarks,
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
            line: None,
            modes: None,
            may_be_state_matrix: true,
            remarks: Remarks::default(),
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

    /// Has roots, poles and zeros listed only where their real part is above this line, as
    /// [`Characteristic::right_of`](crate::control::Characteristic::right_of) does.
    pub fn right_of(self, line: f64) -> Self {
        Self { line: Some(line), ..self }
    }

    /// Gives the characteristic polynomial of the connection that the model came from, before
    /// anything cancelled. A note then names each unstable mode that the fraction hides.
    pub fn modes(self, polynomial: Polynomial) -> Self {
        Self { modes: Some(polynomial), ..self }
    }

    /// Says that the input was written in the variable of the roots. Where that has cancelled, what
    /// is left is a constant gain, and no state matrix.
    pub(crate) fn written_in_the_variable(self) -> Self {
        Self { may_be_state_matrix: false, ..self }
    }

    /// The state space, where the model is one.
    pub fn state_space(&self) -> Option<&StateSpace> {
        match &self.form {
            Form::StateSpace(system) => Some(system),
            Form::Matrix(_) => None,
        }
    }

    /// The matrix, where the model is no state space.
    pub(in crate::control) fn matrix(&self) -> Option<&RationalMatrix> {
        match &self.form {
            Form::Matrix(matrix) => Some(matrix),
            Form::StateSpace(_) => None,
        }
    }

    /// Adds a remark on how the model was read, which every answer about it repeats.
    pub(crate) fn note(mut self, note: impl Into<String>) -> Self {
        self.remarks.note(note.into());
        self
    }
}

impl From<StateSpace> for Model {
    fn from(system: StateSpace) -> Self {
        Self::of(Form::StateSpace(Box::new(system)))
    }
}
