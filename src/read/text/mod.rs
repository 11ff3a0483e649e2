//! Expressions and scripts, in the languages that engineers paste from.
//!
//! One grammar covers them all. `lexer` and `latex` make tokens, and the `Parser` evaluates them as
//! it goes. Where languages give the same text different meanings, the `Dialect` decides; where it
//! is unknown, the text is refused.

mod brackets;
mod dialect;
mod expression;
mod functions;
mod lexer;
mod literal;
mod operations;
mod parser;
mod script;
mod token;
mod value;

pub(super) use dialect::Dialect;

use super::Document;
use crate::error::Result;
use parser::Parser;

/// Reads a script or an expression. Without a dialect, it is told from the text.
pub(super) fn read(source: &str, dialect: Option<Dialect>, imaginary: &[String]) -> Result<Document> {
    let dialect = dialect.unwrap_or_else(|| Dialect::of(source));
    let tokens = lexer::tokenize(source, dialect)?;
    Parser::new(tokens, dialect, imaginary).script()
}
