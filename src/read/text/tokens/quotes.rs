//! Quotes, which transpose, enclose a string, or enclose an expression as in `sym('1/3')`.

use super::scanner::Scanner;
use super::token::{Bracket, Kind};
use crate::error::Result;
use crate::read::text::dialect::Dialect;

/// Functions whose string argument is an expression.
const PARSING_FUNCTIONS: &[&str] =
    &["sym", "str2sym", "vpa", "S", "sympify", "Rational", "Float", "Fraction"];

impl Scanner<'_, '_> {
    pub fn quote(&mut self, quote: char) -> Result<()> {
        let width = quote.len_utf8();
        if self.open_quote.take_if(|open| *open == quote).is_some() {
            return self.emit(Kind::Close(Bracket::Round), width);
        }
        let can_transpose = quote != '"' && self.dialect != Dialect::Python;
        if can_transpose && self.gap == 0 && self.tokens.last_kind().ends_operand() {
            return self.emit(Kind::Adjoint, width);
        }
        let length = self.string_length(quote);
        if let [.., function, open] = self.tokens.list[..]
            && (function.kind, open.kind) == (Kind::Name, Kind::Open(Bracket::Round))
            && PARSING_FUNCTIONS.contains(&self.tokens.names.spelling(function.link))
            && length.is_some_and(|length| !self.rest()[..length].contains(['%', '#', '\\']))
        {
            self.open_quote = Some(quote);
            return self.emit(Kind::Open(Bracket::Round), width);
        }
        match length {
            Some(length) => self.emit(Kind::Text, length),
            None if can_transpose && self.tokens.last_kind().ends_operand() && self.tokens.depth() == 0 => {
                self.emit(Kind::Adjoint, width)
            }
            None => self.emit(Kind::Other, width),
        }
    }

    /// The length of the string that starts here, with its quotes.
    fn string_length(&self, quote: char) -> Option<usize> {
        let rest = self.rest();
        let is_like_python = self.dialect.shares_arrays();
        if let Some(triple) = ["\"\"\"", "'''"].into_iter().find(|triple| rest.starts_with(triple))
            && (is_like_python || self.dialect == Dialect::Unknown)
            && let Some(end) = rest[3..].find(triple)
        {
            return Some(end + 6);
        }
        // Octave escapes in double quotes, and MATLAB does not.
        let escapes = is_like_python || quote == '"';
        let closes = |c: char| c == quote || self.dialect == Dialect::Scilab && "'\"".contains(c);
        let spans_lines = self.dialect == Dialect::Julia && quote == '"';
        let (mut characters, mut escaped) = (rest.char_indices().skip(1).peekable(), None);
        while let Some((at, c)) = characters.next() {
            match c {
                '\n' if !spans_lines => break,
                '\\' if escapes => {
                    let next = characters.next_if(|next| is_like_python || next.1 != '\n');
                    escaped = escaped.or(next.filter(|next| next.1 == quote && !is_like_python));
                }
                _ if !closes(c) => {}
                _ if !is_like_python && characters.next_if(|next| closes(next.1)).is_some() => {}
                _ => return Some(at + c.len_utf8()),
            }
        }
        escaped.map(|(at, _)| at + 1)
    }
}
