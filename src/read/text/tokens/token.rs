//! Tokens, with their names interned and their brackets paired.

use std::borrow::Cow;
use std::ops::Range;

use rustc_hash::FxHashMap;

use crate::error::{Error, Result};
use crate::read::limits;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::read::text) enum Bracket {
    Round,
    Square,
    Curly,
    /// Maple's `<a, b; c, d>`.
    Angle,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::read::text) enum Kind {
    Number,
    Name,
    /// A run of signed terms that continues a sum, with the space before its first sign.
    Terms,
    /// A string in quotes.
    Text,
    Plus,
    Minus,
    Star,
    Slash,
    Backslash,
    Caret,
    /// Python's `%` and `//`.
    Modulo,
    Floor,
    /// Scilab's `/.`, which closes a loop.
    Feedback,
    /// `==`, `<=` and their kin.
    Compare,
    And,
    Or,
    Not,
    /// `+=`, `.=` and their kin.
    Update,
    /// `->`.
    Arrow,
    /// `.*`, `./` and `.^`.
    DotStar,
    DotSlash,
    DotCaret,
    /// `@` or `.`: a matrix product.
    At,
    Dot,
    /// `'` and `.'`.
    Adjoint,
    Transpose,
    Superscript,
    Root,
    Open(Bracket),
    Close(Bracket),
    Comma,
    Semicolon,
    Colon,
    Bar,
    Assign,
    Newline,
    /// The prompt before a line that was typed in a session.
    Prompt,
    /// A line that announces a printed matrix, such as `3×3 Matrix{Float64}:`.
    Heading,
    /// `Columns 1 through 4`.
    Columns,
    /// The dots that stand for entries which a tool did not print.
    Elision,
    Other,
    End,
}

#[derive(Clone, Copy, Debug)]
pub(in crate::read::text) struct Token {
    pub kind: Kind,
    /// The spaces before it: 0, 1, or 2 for more.
    pub gap: u8,
    pub start: u32,
    pub end: u32,
    /// For a name, its number. For an opening bracket, the index of the closing one.
    pub link: u32,
}

/// The number of a name.
pub(in crate::read::text) type Name = u32;

/// The distinct names of a source.
#[derive(Default)]
pub(in crate::read::text) struct Names<'a> {
    spellings: Vec<Cow<'a, str>>,
    numbers: FxHashMap<Cow<'a, str>, Name>,
}

impl<'a> Names<'a> {
    pub fn spelling(&self, name: Name) -> &str {
        &self.spellings[name as usize]
    }

    pub fn find(&self, spelling: &str) -> Option<Name> {
        self.numbers.get(spelling).copied()
    }

    pub fn all(&self) -> impl ExactSizeIterator<Item = &str> {
        self.spellings.iter().map(|spelling| &**spelling)
    }

    fn intern(&mut self, spelling: Cow<'a, str>) -> Name {
        self.find(&spelling).unwrap_or_else(|| {
            self.numbers.insert(spelling.clone(), self.spellings.len() as Name);
            self.spellings.push(spelling);
            self.spellings.len() as Name - 1
        })
    }
}

/// The tokens of a source.
pub(in crate::read::text) struct Tokens<'a> {
    pub source: &'a str,
    pub list: Vec<Token>,
    pub names: Names<'a>,
    /// The indices of the brackets that are open.
    open: Vec<usize>,
    /// The most that were open at once.
    pub deepest: usize,
    /// The index of the first token that surely belongs to the expression being read.
    expression_start: usize,
    /// For each name, the index of its last token.
    last_seen: Vec<usize>,
}

impl<'a> Tokens<'a> {
    pub fn new(source: &'a str) -> Self {
        let (list, open, last_seen) = Default::default();
        Self { source, list, names: Names::default(), open, deepest: 0, expression_start: 0, last_seen }
    }

    /// Whether a name has a token in the expression being read. A run of terms has no others, so
    /// that the tokens of a statement show all the names that it uses.
    pub fn has_in_expression(&self, spelling: &str) -> bool {
        self.names.find(spelling).is_some_and(|name| self.last_seen[name as usize] > self.expression_start)
    }

    pub fn innermost(&self) -> Option<Kind> {
        self.open.last().map(|&index| self.list[index].kind)
    }

    pub fn depth(&self) -> usize {
        self.open.len()
    }

    pub fn last_kind(&self) -> Kind {
        self.list.last().map_or(Kind::Newline, |token| token.kind)
    }

    pub fn text(&self, token: Token) -> &'a str {
        &self.source[token.start as usize..token.end as usize]
    }

    pub fn error(&self, offset: usize, cause: impl Into<String>) -> Error {
        Error::input(cause).at(self.source, offset)
    }

    pub fn push(&mut self, kind: Kind, span: Range<usize>, gap: u8) -> Result<()> {
        let index = self.list.len();
        let place = |error: Error| error.at(self.source, span.start);
        match kind {
            Kind::Open(_) if self.open.len() == limits::NESTING.most => {
                let run = self.source[span.start..].bytes().take_while(|byte| b"([{ ".contains(byte));
                let asked = self.open.len() + run.filter(|&byte| byte != b' ').count().max(1);
                return Err(place(limits::NESTING.refuse(format_args!("at least {asked}"))));
            }
            Kind::Open(_) => {
                self.open.push(index);
                self.deepest = self.deepest.max(self.open.len());
            }
            Kind::Close(bracket) => {
                let text = &self.source[span.clone()];
                let Some(opening) = self.open.pop() else {
                    return Err(self.error(span.start, format!("`{text}` closes no bracket")));
                };
                if self.list[opening].kind != Kind::Open(bracket) {
                    return Err(self.unclosed(opening, &format!("is not closed before the next `{text}`")));
                }
                self.list[opening].link = index as u32;
            }
            _ if index >= limits::TOKENS.most => {
                return Err(place(limits::TOKENS.refuse(format_args!("at least {}", index + 1))));
            }
            Kind::At => self.expression_start = index + 1,
            Kind::Assign | Kind::Colon | Kind::Comma | Kind::Semicolon | Kind::Newline | Kind::End
                if self.open.is_empty() =>
            {
                self.expression_start = index + 1;
            }
            _ => {}
        }
        self.list.push(Token { kind, gap, start: span.start as u32, end: span.end as u32, link: 0 });
        Ok(())
    }

    pub fn push_name(&mut self, name: Cow<'a, str>, span: Range<usize>, gap: u8) -> Result<()> {
        let is_member = self.last_kind() == Kind::Dot;
        self.push(Kind::Name, span, gap)?;
        let (name, count) = (self.names.intern(name), self.list.len());
        self.list[count - 1].link = name;
        self.last_seen.resize(self.names.spellings.len(), 0);
        if !is_member {
            self.last_seen[name as usize] = count;
        }
        Ok(())
    }

    fn unclosed(&self, opening: usize, how: &str) -> Error {
        let token = self.list[opening];
        self.error(token.start as usize, format!("unclosed bracket: this `{}` {how}", self.text(token)))
    }

    /// Ends a run of tokens at this offset.
    pub fn end(&mut self, offset: usize) -> Result<()> {
        match self.open.last() {
            Some(&opening) => Err(self.unclosed(opening, "is never closed")),
            None => self.push(Kind::End, offset..offset, 0),
        }
    }
}

impl Kind {
    /// Whether an operand can end with this.
    pub fn ends_operand(self) -> bool {
        matches!(
            self,
            Self::Number
                | Self::Name
                | Self::Terms
                | Self::Close(_)
                | Self::Adjoint
                | Self::Transpose
                | Self::Superscript
        )
    }

    pub fn is_sign(self) -> bool {
        matches!(self, Self::Plus | Self::Minus)
    }

    pub fn ends_statement(self) -> bool {
        matches!(self, Self::Newline | Self::Semicolon | Self::Prompt | Self::End)
    }
}
