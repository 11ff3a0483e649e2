//! What an input declares about a value, beyond its entries.

use crate::control::{Model, Reading, Time};
use crate::poly::Polynomial;

/// The usual names for the variable of the roots.
pub(super) const ROOT_VARIABLES: &[&str] = &["s", "z", "lambda", "λ"];

/// What a value was declared to be.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Role {
    /// Its contents must tell.
    #[default]
    Unstated,
    /// `1 + …`, `… = 0`, or what `roots` or `polyeig` was asked about.
    Equation,
    /// A transfer function or matrix.
    Transfer,
    /// The names A to E are the matrices of one system.
    StateSpace,
    /// The A of a system, such as `A - B*K` or what `eig` was asked about.
    StateMatrix,
}

/// A declared kind of time.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Sampling {
    Continuous,
    /// With the seconds between samples, where they are known.
    Discrete(Option<f64>),
}

impl Sampling {
    /// As in MATLAB, 0 is continuous, and a negative time is discrete with no stated period.
    pub fn of(seconds: f64) -> Self {
        if seconds == 0.0 { Self::Continuous } else { Self::Discrete((seconds > 0.0).then_some(seconds)) }
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct Meaning {
    pub role: Role,
    pub sampling: Option<Sampling>,
    /// The variable of the roots.
    pub variable: Option<String>,
    /// The characteristic polynomial before anything cancelled.
    pub modes: Option<Polynomial>,
    /// Whether it was written in the variable of the roots, even if that has cancelled or been fixed.
    pub is_in_variable: bool,
}

impl Meaning {
    /// The model with all that is declared here.
    pub fn declare(&self, model: Model) -> Model {
        let model = match self.role {
            Role::Equation => model.read_as(Reading::Equation),
            Role::Transfer | Role::StateSpace => model.read_as(Reading::System),
            Role::Unstated | Role::StateMatrix => model,
        };
        let model = match self.sampling {
            Some(Sampling::Continuous) => model.time(Time::Continuous),
            Some(Sampling::Discrete(None)) => model.time(Time::Discrete),
            Some(Sampling::Discrete(Some(seconds))) => model.sampled(seconds),
            None => model,
        };
        let is_in_variable = self.is_in_variable || self.role == Role::Transfer;
        let model = if is_in_variable { model.written_in_the_variable() } else { model };
        let model = self.variable.iter().fold(model, |model, name| model.variable(name));
        self.modes.iter().cloned().fold(model, Model::modes)
    }
}
