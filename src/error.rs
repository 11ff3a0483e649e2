//! The one error type of the library.

use std::fmt;

use crate::spelling::in_rust;

/// The result of a call that can fail.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// What sort of thing went wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A file could not be read or written.
    Io,
    /// The input or an option is wrong.
    Input,
    /// The problem is past a stated limit.
    Limit,
    /// The progress callback asked to stop.
    Cancelled,
}

/// An error with its cause and, for text, its place.
///
/// The message names an option as its Rust call; [`Spelling`](crate::Spelling) gives flags or keywords.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    kind: ErrorKind,
    message: String,
    place: Option<(usize, usize)>,
}

impl Error {
    /// An error of a caller's own, such as a front end's complaint about its arguments.
    pub fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self { kind, message: in_rust(&message.into()), place: None }
    }

    pub(crate) fn input(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Input, message)
    }

    /// The message gives the limit, the size asked for and what to try.
    pub(crate) fn limit(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Limit, message)
    }

    /// Points at a byte of `source`: adds the line, the column, the line itself and a caret.
    /// An error that has a place keeps it.
    pub(crate) fn at(self, source: &str, offset: usize) -> Self {
        const MOST_SHOWN: usize = 60;
        if self.place.is_some() {
            return self;
        }
        let (before, after) = source.split_at(source.floor_char_boundary(offset));
        let line = before.matches('\n').count() + 1;
        let before = before.rsplit('\n').next().unwrap_or_default();
        let after = after.lines().next().unwrap_or_default();
        let column = before.chars().count() + 1;
        let visible = |c: char| if c.is_control() { ' ' } else { c };
        let hidden = (column - 1).saturating_sub(MOST_SHOWN);
        let mut shown = String::from(if hidden > 0 { "…" } else { "" });
        shown.extend(before.chars().skip(hidden).map(visible));
        let indent = " ".repeat(shown.chars().count());
        shown.extend(after.chars().take(MOST_SHOWN).map(visible));
        shown.extend(after.chars().nth(MOST_SHOWN).map(|_| '…'));
        let message = format!("line {line}, column {column}: {}\n  {shown}\n  {indent}^", self.message);
        Self { kind: self.kind, message, place: Some((line, column)) }
    }

    /// Says first where the error arose, such as in which file.
    #[must_use]
    pub fn within(self, context: impl fmt::Display) -> Self {
        Self { message: format!("{context}: {}", self.message), ..self }
    }

    /// What sort of thing went wrong.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// The line and column of the fault in a text, counted from 1.
    pub fn place(&self) -> Option<(usize, usize)> {
        self.place
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for Error {}
