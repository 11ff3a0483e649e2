//! The state of a parse: the place in the tokens, and how white space is read there.

use rustc_hash::FxHashMap;

use super::tree::{Expr, Node};
use crate::read::limits;
use crate::read::text::dialect::Dialect;
use crate::read::text::fault::{Fault, Outcome};
use crate::read::text::tokens::{Bracket, Kind, Name, Token, Tokens};
use crate::read::text::vocabulary::Package;

/// What a space between two operands means.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Spacing {
    /// A product: `2 k s`.
    Product,
    /// The end of the expression, as after the condition in `if x > 0 y = 1; end`.
    Words,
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
    pub const HEADER: Self = Self { spacing: Spacing::Words, wraps: false };
    pub const ENCLOSED: Self = Self { spacing: Spacing::Product, wraps: true };
}

pub(super) struct Parser<'a> {
    pub tokens: Tokens<'a>,
    pub at: usize,
    pub dialect: Dialect,
    pub layout: Layout,
    /// How many brackets with rows are open.
    pub bracket_depth: usize,
    /// How deep the tree is here, beyond what brackets account for.
    pub depth: usize,
    /// By name, whether a statement so far gave it a value.
    pub is_assigned: Vec<bool>,
    /// A package, or one name from it, under the name that it was imported as.
    pub imports: FxHashMap<Name, (Package, Option<Name>)>,
    pub opened: Vec<Package>,
    pub imported: Vec<(Name, Package, Name)>,
    pub has_assignments: bool,
    /// Whether the text has a sign of assignment anywhere.
    pub is_script: bool,
    /// How many statements have been made.
    pub count: usize,
    /// Whether the last fault was in a printed matrix, whose other rows are then no statements.
    pub has_broken_rows: bool,
    /// Whether a prompt began this line.
    pub is_typed: bool,
}

impl<'a> Parser<'a> {
    pub fn new(tokens: Tokens<'a>, dialect: Dialect) -> Self {
        let is_assigned = vec![false; tokens.names.all().len()];
        let is_script = tokens.list.iter().any(|token| token.kind == Kind::Assign);
        Self {
            is_script,
            is_assigned,
            tokens,
            at: 0,
            dialect,
            layout: Layout::STATEMENT,
            bracket_depth: 0,
            depth: 0,
            imports: FxHashMap::default(),
            opened: Vec::new(),
            imported: Vec::new(),
            has_assignments: false,
            count: 0,
            has_broken_rows: false,
            is_typed: false,
        }
    }

    /// The token at an index, or the last one.
    pub fn token(&self, index: usize) -> Token {
        self.tokens.list[index.min(self.tokens.list.len() - 1)]
    }

    pub fn kind(&self, index: usize) -> Kind {
        self.token(index).kind
    }

    pub fn text(&self, index: usize) -> &'a str {
        self.tokens.text(self.token(index))
    }

    /// The spelling of a name, and nothing for any other token.
    pub fn word(&self, index: usize) -> &str {
        let token = self.token(index);
        if token.kind == Kind::Name { self.tokens.names.spelling(token.link) } else { "" }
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

    /// The indices from `start` to before `end` that are in no bracket between them.
    pub fn level(&self, start: usize, end: usize) -> impl Iterator<Item = usize> + use<'_, 'a> {
        std::iter::successors(Some(start), |&index| Some(self.after(index)))
            .take_while(move |&index| index < end)
    }

    /// The indices of what lies directly within a bracket.
    pub fn children(&self, open: usize) -> impl Iterator<Item = usize> + use<'_, 'a> {
        self.level(open + 1, self.token(open).link as usize)
    }

    pub fn holds(&self, open: usize, kind: Kind) -> bool {
        self.children(open).any(|index| self.kind(index) == kind)
    }

    /// The index of the token that ends the line, past any brackets.
    pub fn line_end(&self, mut index: usize) -> usize {
        while !matches!(self.kind(index), Kind::Newline | Kind::Prompt | Kind::End) {
            index = self.after(index);
        }
        index
    }

    /// The names among these tokens.
    pub fn names_in(&self, indices: impl Iterator<Item = usize>) -> Vec<Name> {
        indices
            .map(|index| self.token(index))
            .filter(|token| token.kind == Kind::Name)
            .map(|x| x.link)
            .collect()
    }

    /// The distinct names that these tokens may read. A field is none, but Maxima's `A.B` reads B.
    pub fn mentions(&self, start: usize, end: usize) -> Vec<Name> {
        let has_fields = !matches!(self.dialect, Dialect::Unknown | Dialect::Mathematica | Dialect::Latex);
        let is_field = |index: usize| has_fields && index > 0 && self.kind(index - 1) == Kind::Dot;
        let mut names = self.names_in((start..end).filter(|&index| !is_field(index)));
        names.sort_unstable();
        names.dedup();
        names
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

    pub fn eat_word(&mut self, word: &str) -> bool {
        let found = self.peek().kind == Kind::Name && self.word(self.at) == word;
        self.at += usize::from(found);
        found
    }

    /// A node from `start` to the end of the last token taken.
    pub fn node(&self, start: u32, node: Node) -> Expr {
        let last =
            (0..self.at).rev().map(|index| self.token(index)).find(|token| token.kind != Kind::Newline);
        Expr { node, start, end: last.map_or(start, |token| token.end.max(start)) }
    }

    /// Reads with another layout.
    pub fn with<T>(&mut self, layout: Layout, read: impl FnOnce(&mut Self) -> Outcome<T>) -> Outcome<T> {
        let outer = std::mem::replace(&mut self.layout, layout);
        let result = read(self);
        self.layout = outer;
        result
    }

    /// Counts one more level of the tree that no bracket stands for.
    pub fn deepen(&mut self) -> Outcome<()> {
        self.depth += 1;
        limits::CHAIN
            .check(self.depth)
            .map(drop)
            .map_err(|error| Fault::from(error).at(self.token(self.at).start))
    }

    /// Reads one level deeper.
    pub fn nested<T>(&mut self, read: impl FnOnce(&mut Self) -> Outcome<T>) -> Outcome<T> {
        let outer = self.depth;
        let result = self.deepen().and_then(|()| read(self));
        self.depth = outer;
        result
    }

    pub fn close(&mut self, bracket: Bracket) -> Outcome<()> {
        if self.eat(Kind::Close(bracket)) {
            Ok(())
        } else {
            Err(self.unexpected("an operator or a closing bracket"))
        }
    }

    pub fn fault(&self, index: usize, cause: impl Into<String>) -> Fault {
        Fault::invalid(cause).at(self.token(index).start)
    }

    pub fn unexpected(&mut self, wanted: &str) -> Fault {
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
        self.fault(self.at, cause)
    }
}
