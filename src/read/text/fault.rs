//! Why a value could not be worked out. A fault is kept in place of the value, and is an error only if
//! that value is needed.

use std::sync::Arc;

use crate::error::{Error, ErrorKind};

pub(super) type Outcome<T> = Result<T, Fault>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Cause {
    /// The text is wrong, or past a limit.
    Invalid,
    /// It needs what is not evaluated, such as an unknown function or another file.
    Unknown,
    /// It needs a plot, a simulation or an analysis, whose result is no model.
    Aside,
    /// It needs a design, such as `lqr`.
    Design,
    /// It needs the states of a system, which each tool chooses in its own way.
    Realization,
}

#[derive(Clone, Debug)]
pub(super) struct Fault(Arc<Details>);

#[derive(Clone, Debug)]
struct Details {
    error: Error,
    cause: Cause,
    at: Option<u32>,
    /// The first name that it spoiled.
    name: Option<String>,
    /// Another model that could be asked about.
    other: Option<String>,
}

impl From<Error> for Fault {
    fn from(error: Error) -> Self {
        Self(Arc::new(Details { error, cause: Cause::Invalid, at: None, name: None, other: None }))
    }
}

impl Fault {
    pub fn new(cause: Cause, message: impl Into<String>) -> Self {
        Self(Arc::new(Details { error: Error::input(message), cause, at: None, name: None, other: None }))
    }

    pub fn invalid(message: impl Into<String>) -> Self {
        Self::new(Cause::Invalid, message)
    }

    pub fn unknown(message: impl Into<String>) -> Self {
        Self::new(Cause::Unknown, message)
    }

    /// Gives it a place, if it has none.
    pub fn at(mut self, offset: u32) -> Self {
        if self.0.at.is_none() {
            Arc::make_mut(&mut self.0).at = Some(offset);
        }
        self
    }

    /// Records the name that it spoils, if that is the first.
    pub fn spoiling(mut self, name: &str) -> Self {
        if self.0.name.is_none() {
            Arc::make_mut(&mut self.0).name = Some(name.into());
        }
        self
    }

    /// The fault of a struct as that of its field, which is what a user can give.
    pub fn respoiling(mut self, field: &str) -> Self {
        if self
            .0
            .name
            .as_ref()
            .is_none_or(|name| field.strip_prefix(&**name).is_some_and(|rest| rest.starts_with('.')))
        {
            Arc::make_mut(&mut self.0).name = Some(field.into());
        }
        self
    }

    /// The same fault as the reason why something else is not known, as for a branch.
    pub fn explaining(&self, what: &str) -> Self {
        let error = self.0.error.clone().within(what);
        let cause = if self.is_limit() { Cause::Invalid } else { Cause::Unknown };
        Self(Arc::new(Details { error, cause, at: None, name: self.0.name.clone(), other: None }))
    }

    pub fn with_other(mut self, model: &str) -> Self {
        Arc::make_mut(&mut self.0).other = Some(model.into());
        self
    }

    pub fn cause(&self) -> Cause {
        self.0.cause
    }

    pub fn is_limit(&self) -> bool {
        self.0.error.kind() == ErrorKind::Limit
    }

    pub fn place(&self) -> u32 {
        self.0.at.unwrap_or(0)
    }

    pub fn message(&self) -> String {
        self.0.error.to_string()
    }

    /// The error for a user, with the line and the way out.
    pub fn into_error(self, source: &str) -> Error {
        let mut message = self.message();
        if let Some(name) = self.0.name.as_ref().filter(|_| self.0.cause != Cause::Invalid) {
            let variable = name.rsplit('.').next().unwrap_or(name);
            message = format!(
                "`{name}` is needed, but {message}; give its value with ⟨set={name}=…⟩, or make it a variable with ⟨set={name}={variable}⟩"
            );
        }
        message.extend(
            self.0.other.iter().map(|other| format!("; ⟨name={other}⟩ asks about `{other}` instead")),
        );
        let error = Error::new(self.0.error.kind(), message);
        error.at(source, self.place() as usize)
    }
}

/// Gives the error of a result a place.
pub(super) trait Placed<T> {
    fn at(self, offset: u32) -> Outcome<T>;
}

impl<T, E: Into<Fault>> Placed<T> for Result<T, E> {
    #[inline]
    fn at(self, offset: u32) -> Outcome<T> {
        self.map_err(|error| error.into().at(offset))
    }
}
