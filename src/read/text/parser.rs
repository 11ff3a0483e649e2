//! The state of a parse: the place in the tokens, the names, and the work left.

use super::Dialect;
use super::token::{Bracket, Kind, Token, Tokens};
use super::value::Value;
use crate::error::{Error, Result};
use crate::number::Number;
use crate::poly::{Budget, Polynomial, Variables};

/// What a space between two operands means.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Spacing {
    /// A product: `2 k s`.
    Product,
    /// A new entry, as in MATLAB's brackets: `[1 -1]` has two and `[1 - 1]` one.
    Entries,
    /// The same in printed rows, where `1  - 1` has two as well.
    Printed,
    /// One space is a product, and more begin a new entry.
    Columns,
}

/// How white space is read at some place.
#[derive(Clone, Copy, Debug)]
pub(super) struct Layout {
    pub spacing: Spacing,
    /// Whether the end of a line is just a space.
    pub wraps: bool,
}

impl Layout {
    pub const STATEMENT: Self = Self { spacing: Spacing::Product, wraps: false };
    pub const ENCLOSED: Self = Self { spacing: Spacing::Product, wraps: true };
}

/// What is known of a name.
#[derive(Clone, Default)]
pub(super) struct Binding {
    pub value: Option<Value>,
    /// Its index in the table of variables.
    pub variable: usize,
    /// Whether it occurs anywhere without a bracket after it, and so is no function.
    pub stands_alone: bool,
    /// Whether it has been found fit to be a variable.
    pub is_variable: bool,
    /// Whether a statement such as `syms` made it a variable.
    pub is_declared: bool,
}

pub(super) struct Parser<'a> {
    pub tokens: Tokens<'a>,
    pub at: usize,
    pub dialect: Dialect,
    /// The names that stand for the imaginary unit.
    pub imaginary: &'a [String],
    pub layout: Layout,
    /// One table for every polynomial of the text.
    pub table: Variables,
    /// By the numbers of the names.
    pub bindings: Vec<Binding>,
    pub budget: Budget,
    pub notes: Vec<String>,
    /// While a divisor is read, the sums in parentheses within it: its likely factors.
    pub divisor_factors: Option<Vec<Polynomial>>,
    /// Whether the statement being read uses a named matrix.
    pub uses_matrix: bool,
    /// How many brackets with rows are open.
    pub bracket_depth: usize,
}

impl<'a> Parser<'a> {
    pub fn new(tokens: Tokens<'a>, dialect: Dialect, imaginary: &'a [String]) -> Self {
        let table = Variables::new(tokens.names.iter().map(|name| &**name));
        let bind = |name: &str| Binding {
            value: imaginary.iter().any(|unit| unit == name).then(|| Value::constant(Number::i())),
            variable: table.index_of(name).unwrap_or_default(),
            ..Binding::default()
        };
        let mut bindings: Vec<_> = tokens.names.iter().map(|name| bind(name)).collect();
        for pair in tokens.list.windows(2).filter(|pair| pair[0].kind == Kind::Name) {
            bindings[pair[0].link as usize].stands_alone |= !matches!(pair[1].kind, Kind::Open(_));
        }
        Self {
            budget: Budget::new(tokens.source.len()),
            tokens,
            at: 0,
            dialect,
            imaginary,
            layout: Layout::STATEMENT,
            table,
            bindings,
            notes: Vec::new(),
            divisor_factors: None,
            uses_matrix: false,
            bracket_depth: 0,
        }
    }

    /// The token at an index, or the last one.
    pub fn token(&self, index: usize) -> Token {
        self.tokens.list[index.min(self.tokens.list.len() - 1)]
    }

    pub fn kind(&self, index: usize) -> Kind {
        self.token(index).kind
    }

    /// The first index from this one that is not the end of a line.
    pub fn past_newlines(&self, mut index: usize) -> usize {
        while self.kind(index) == Kind::Newline {
            index += 1;
        }
        index
    }

    /// The index after a token, or after the whole bracket that it opens.
    pub fn after(&self, index: usize) -> usize {
        let token = self.token(index);
        1 + if matches!(token.kind, Kind::Open(_)) { token.link as usize } else { index }
    }

    /// The indices of what lies directly within a bracket.
    pub fn children(&self, open: usize) -> impl Iterator<Item = usize> {
        let close = self.token(open).link as usize;
        std::iter::successors(Some(open + 1), |&index| Some(self.after(index)))
            .take_while(move |&index| index < close)
    }

    pub fn peek(&mut self) -> Token {
        if self.layout.wraps {
            self.at = self.past_newlines(self.at);
        }
        self.token(self.at)
    }

    pub fn take(&mut self) -> Token {
        let token = self.peek();
        self.at += usize::from(token.kind != Kind::End);
        token
    }

    pub fn eat(&mut self, kind: Kind) -> bool {
        let found = self.peek().kind == kind;
        self.at += usize::from(found);
        found
    }

    /// The spelling of a name, and nothing for any other token.
    pub fn name(&self, token: Token) -> &str {
        if token.kind == Kind::Name { &self.tokens.names[token.link as usize] } else { "" }
    }

    /// Reads with another layout.
    pub fn with<T>(&mut self, layout: Layout, read: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let outer = std::mem::replace(&mut self.layout, layout);
        let result = read(self);
        self.layout = outer;
        result
    }

    pub fn close(&mut self, bracket: Bracket) -> Result<()> {
        if self.eat(Kind::Close(bracket)) {
            Ok(())
        } else {
            Err(self.unexpected("an operator or a closing bracket"))
        }
    }

    pub fn note(&mut self, note: String) {
        const MOST_NOTES: usize = 10;
        if self.notes.len() < MOST_NOTES && !self.notes.contains(&note) {
            self.notes.push(note);
        }
    }

    /// Gives an error the place of a token.
    pub fn place(&self, token: Token, error: Error) -> Error {
        error.at(self.tokens.source, token.start as usize)
    }

    pub fn error(&self, token: Token, cause: impl Into<String>) -> Error {
        self.place(token, Error::input(cause))
    }

    /// Runs arithmetic, and gives its error the place of a token.
    pub fn at_token<T>(&mut self, token: Token, run: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        run(self).map_err(|error| self.place(token, error))
    }

    pub fn unexpected(&mut self, wanted: &str) -> Error {
        let token = self.peek();
        let text: String = self.tokens.text(token).chars().take(30).collect();
        let cause = match token.kind {
            Kind::Elision => format!(
                "`{text}` stands for entries that were left out; print the whole matrix, or save it to a file"
            ),
            Kind::End => format!("expected {wanted}, but the input ends"),
            Kind::Newline => format!("expected {wanted}, but the line ends"),
            _ => format!("expected {wanted}, but found `{}`", text.replace(char::is_control, "\u{fffd}")),
        };
        self.error(token, cause)
    }
}
