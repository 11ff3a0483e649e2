//! Expressions and scripts, in the languages that engineers paste from.
//!
//! One grammar covers them all. `lexer` and `latex` make tokens, and the `Parser` evaluates them as
//! it goes. Where languages give the same text different meanings, the `Dialect` decides; where it
//! is unknown, the text is refused.

mod brackets;
mod builders;
mod comments;
mod dialect;
mod expression;
mod functions;
mod latex;
mod lexer;
mod literal;
mod operations;
mod parser;
mod printed;
mod script;
mod token;
mod value;

pub(super) use dialect::Dialect;
pub(super) use literal::continues_name;

use std::ops::Range;

use super::{Document, limits};
use crate::error::{Error, Result};
use crate::poly::{Budget, RationalFunction};
use parser::Parser;
use token::{Kind, Tokens};

/// Reads a script or an expression. Without a dialect, it is told from the text.
pub(super) fn read(
    source: &str,
    dialect: Option<Dialect>,
    imaginary: &[String],
    _settings: &[(String, crate::poly::RationalMatrix)],
) -> Result<Document> {
    let dialect = dialect.unwrap_or_else(|| Dialect::of(source));
    if dialect == Dialect::Latex {
        return with_stack(usize::MAX, || Parser::new(latex::tokenize(source)?, dialect, imaginary).script());
    }
    let tokens = lexer::tokenize(source, dialect)?;
    with_stack(tokens.deepest, || Parser::new(tokens, dialect, imaginary).script())
}

/// Runs a recursion this many brackets deep: on a thread of its own, where the caller's stack may not do.
fn with_stack<T: Send>(depth: usize, read: impl FnOnce() -> Result<T> + Send) -> Result<T> {
    const SHALLOW: usize = 24;
    const BYTES_PER_LEVEL: usize = 64 << 10;
    if depth <= SHALLOW {
        return read();
    }
    std::thread::scope(|scope| {
        let builder = std::thread::Builder::new().stack_size(limits::NESTING.most * BYTES_PER_LEVEL);
        let thread = builder.spawn_scoped(scope, read);
        let thread =
            thread.map_err(|error| Error::limit(format!("no thread to read nested brackets: {error}")))?;
        thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}

/// Reads scalars from spans of one source, such as the cells of a table, all on one budget.
pub(super) struct CellReader<'a> {
    source: &'a str,
    imaginary: &'a [String],
    pub budget: Budget,
    pub notes: Vec<String>,
}

impl<'a> CellReader<'a> {
    pub fn new(source: &'a str, imaginary: &'a [String]) -> Self {
        Self { source, imaginary, budget: Budget::new(source.len()), notes: Vec::new() }
    }

    pub fn read(&mut self, spans: impl IntoIterator<Item = Range<usize>>) -> Result<Vec<RationalFunction>> {
        let mut tokens = Tokens::new(self.source);
        for span in spans {
            lexer::tokenize_cell(&mut tokens, span)?;
        }
        let depth = tokens.deepest;
        let mut parser = Parser::new(tokens, Dialect::Unknown, self.imaginary);
        (parser.budget, parser.notes) = (self.budget.clone(), std::mem::take(&mut self.notes));
        let cells = with_stack(depth, || parser.cells());
        (self.budget, self.notes) = (parser.budget, parser.notes);
        cells
    }
}

impl Parser<'_> {
    /// One scalar from each run of tokens.
    fn cells(&mut self) -> Result<Vec<RationalFunction>> {
        let mut cells = Vec::new();
        while self.at < self.tokens.list.len() {
            let (start, value) = (self.peek(), self.expression()?);
            if self.peek().kind != Kind::End {
                return Err(self.unexpected("an operator or the end of the entry"));
            }
            cells.push(self.at_token(start, |parser| value.into_scalar(&parser.table))?);
            self.at += 1;
        }
        self.note_bare_units(cells.iter());
        Ok(cells)
    }
}
