//! Choosing the reader for an input.

use std::io::Read;
use std::path::Path;

use super::{Document, limits, text};
use crate::error::{Error, ErrorKind, Result};
use crate::names::named_variants;

/// The form of an input.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Form {
    /// Told from the contents.
    #[default]
    Auto,
    /// An expression or a script, in a language told from the contents.
    Text,
}

named_variants!(Form, "form of input": Auto => "auto", Text => "text");

/// Reads text and files.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Reader {
    form: Form,
    imaginary: Vec<String>,
}

impl Reader {
    /// A reader that tells the form from the contents.
    pub fn new() -> Self {
        Self::default()
    }

    /// Fixes the form.
    pub fn form(self, form: Form) -> Self {
        Self { form, ..self }
    }

    /// Makes a name, such as `j`, stand for the imaginary unit.
    pub fn imaginary(mut self, name: &str) -> Self {
        self.imaginary.push(name.into());
        self
    }

    /// Reads a text.
    pub fn text(&self, source: &str) -> Result<Document> {
        limits::BYTES.check(source.len())?;
        let _ = self.form;
        let document = text::read(source, None, &self.imaginary)?;
        Ok(Document { variable: "s".into(), ..document })
    }

    /// Reads a stream to its end.
    pub fn stream(&self, stream: impl Read) -> Result<Document> {
        let mut bytes = Vec::new();
        let read = stream.take(limits::BYTES.most as u64 + 1).read_to_end(&mut bytes);
        read.map_err(|error| Error::new(ErrorKind::Io, error.to_string()))?;
        self.text(&String::from_utf8_lossy(&bytes))
    }

    /// Reads a file.
    pub fn file(&self, path: impl AsRef<Path>) -> Result<Document> {
        let file = std::fs::File::open(&path).map_err(|error| Error::new(ErrorKind::Io, error.to_string()));
        file.and_then(|file| self.stream(file)).map_err(|error| error.within(path.as_ref().display()))
    }
}
