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
use crate::poly::RationalFunction;
use parser::Parser;
use token::{Kind, Tokens};

/// Reads a script or an expression. Without a dialect, it is told from the text.
pub(super) fn read(source: &str, dialect: Option<Dialect>, imaginary: &[String]) -> Result<Document> {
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

/// Reads one scalar from each span of a source, such as the cells of a table, and adds to the notes.
pub(super) fn read_cells(
    source: &str,
    spans: impl IntoIterator<Item = Range<usize>>,
    imaginary: &[String],
    notes: &mut Vec<String>,
) -> Result<Vec<RationalFunction>> {
    let mut tokens = Tokens::new(source);
    for span in spans {
        lexer::tokenize_cell(&mut tokens, span)?;
    }
    with_stack(tokens.deepest, || cells(Parser::new(tokens, Dialect::Unknown, imaginary), notes))
}

fn cells(mut parser: Parser, notes: &mut Vec<String>) -> Result<Vec<RationalFunction>> {
    let mut cells = Vec::new();
    while parser.at < parser.tokens.list.len() {
        let (start, value) = (parser.peek(), parser.expression()?);
        if parser.peek().kind != Kind::End {
            return Err(parser.unexpected("an operator or the end of the entry"));
        }
        cells.push(parser.at_token(start, |parser| value.into_scalar(&parser.table))?);
        parser.at += 1;
    }
    parser.note_bare_units(cells.iter());
    notes.append(&mut parser.notes);
    Ok(cells)
}
