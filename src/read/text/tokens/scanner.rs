//! The state of the lexer: the place in the text, and the space before the next token.

use std::borrow::Cow;

use super::token::{Kind, Tokens};
use crate::error::Result;
use crate::read::text::dialect::Dialect;

pub(super) struct Scanner<'a, 't> {
    pub tokens: &'t mut Tokens<'a>,
    /// The source, up to the end of what is to be read.
    pub source: &'a str,
    pub at: usize,
    pub gap: u8,
    pub dialect: Dialect,
    /// False in a cell of a table, where nothing is a comment or a prompt.
    pub is_script: bool,
    /// Whether some `%` can only be a comment.
    pub percent_comments: bool,
    /// The quote that will close an expression in a string.
    pub open_quote: Option<char>,
}

pub(super) fn first_line(text: &str) -> &str {
    &text[..text.find('\n').unwrap_or(text.len())]
}

impl<'a> Scanner<'a, '_> {
    pub fn rest(&self) -> &'a str {
        &self.source[self.at..]
    }

    pub fn emit(&mut self, kind: Kind, length: usize) -> Result<()> {
        self.at += length;
        self.tokens.push(kind, self.at - length..self.at, std::mem::take(&mut self.gap))
    }

    pub fn emit_name(&mut self, name: Cow<'a, str>, length: usize) -> Result<()> {
        self.at += length;
        self.tokens.push_name(name, self.at - length..self.at, std::mem::take(&mut self.gap))
    }

    pub fn skip(&mut self, length: usize) {
        self.at += length;
        self.gap = (self.gap + 1).min(2);
    }

    pub fn skip_line(&mut self) {
        self.skip(first_line(self.rest()).len());
    }
}
