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

use super::Document;
use crate::error::Result;
use crate::poly::RationalFunction;
use parser::Parser;
use token::{Kind, Tokens};

/// Reads a script or an expression. Without a dialect, it is told from the text.
pub(super) fn read(source: &str, dialect: Option<Dialect>, imaginary: &[String]) -> Result<Document> {
    let dialect = dialect.unwrap_or_else(|| Dialect::of(source));
    let tokens = if dialect == Dialect::Latex { latex::tokenize(source) } else { lexer::tokenize(source, dialect) };
    Parser::new(tokens?, dialect, imaginary).script()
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
    let mut parser = Parser::new(tokens, Dialect::Unknown, imaginary);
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
