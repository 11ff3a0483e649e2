//! What an input declares about a value, beyond its entries.

use crate::control::{Model, Reading, Time};
use crate::poly::Polynomial;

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
        let model = self.variable.iter().fold(model, |model, name| model.variable(name));
        self.modes.iter().cloned().fold(model, Model::modes)
    }
}
