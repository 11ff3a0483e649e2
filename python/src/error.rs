//! The library's errors as Python's exceptions.

use polydet::{Error, ErrorKind, Spelling};
use pyo3::prelude::*;

pub fn usage(message: impl Into<String>) -> Error {
    Error::new(ErrorKind::Input, message)
}

/// The exception of an error's kind, which names keywords and keeps the place.
pub fn exception(py: Python, error: &Error) -> PyErr {
    let message = Spelling::Keywords.apply(&error.to_string());
    let made = py.import("polydet._errors").and_then(|errors| match error.kind() {
        ErrorKind::Io => errors.call_method1("FileError", (message,)),
        ErrorKind::Input => errors.call_method1("InputError", (message, error.place())),
        _ => errors.call_method1("LimitError", (message,)),
    });
    made.map_or_else(|failure| failure, PyErr::from_value)
}

pub trait OrRaise<T> {
    fn or_raise(self, py: Python) -> PyResult<T>;
}

impl<T> OrRaise<T> for polydet::Result<T> {
    fn or_raise(self, py: Python) -> PyResult<T> {
        self.map_err(|error| exception(py, &error))
    }
}
