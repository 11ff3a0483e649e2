//! Blocks: conditions, loops and functions, closed by `end` or by Python's indentation.

use super::cursor::{Layout, Parser};
use super::tree::{Action, Expr, Factor, Node, Operator, Statement, Voice};
use crate::read::text::dialect::Dialect;
use crate::read::text::fault::{Fault, Outcome};
use crate::read::text::tokens::{Bracket, Kind, Name};

const ENDS: &[&str] = &[
    "end",
    "endif",
    "endfor",
    "endwhile",
    "endswitch",
    "endfunction",
    "end_try_catch",
    "end_unwind_protect",
    "until",
];
/// Words that part the branches of a block.
const BRANCHES: &[&str] =
    &["elseif", "else", "case", "otherwise", "catch", "finally", "unwind_protect_cleanup"];
/// Words that open a block anywhere in a line of Julia.
const JULIA_OPENERS: &[&str] =
    &["begin", "let", "do", "struct", "macro", "quote", "if", "for", "while", "function", "try"];

impl Parser<'_> {
    pub fn script(&mut self) -> Outcome<Vec<Statement>> {
        let statements = self.block(None)?;
        match self.kind(self.at) {
            Kind::End => Ok(statements),
            _ => {
                Err(self
                    .fault(self.at, format!("`{}` closes no block, and is not a matrix", self.word(self.at))))
            }
        }
    }

    /// The word here, where it can be a keyword.
    fn keyword(&self) -> &str {
        let has_keywords = self.dialect.is_like_matlab() || self.dialect == Dialect::Python;
        if has_keywords && self.kind(self.at + 1) != Kind::Assign { self.word(self.at) } else { "" }
    }

    /// How far the token here is from the start of its line, with tabs as eight spaces.
    pub(super) fn indentation(&self) -> usize {
        let before = self.tokens.source[..self.token(self.at).start as usize].bytes().rev();
        before.take_while(|byte| b" \t".contains(byte)).map(|byte| if byte == b'\t' { 8 } else { 1 }).sum()
    }

    /// Statements up to a closing word or, in Python, to a line that is indented no more than `outer`.
    pub(super) fn block(&mut self, outer: Option<usize>) -> Outcome<Vec<Statement>> {
        let mut statements = Vec::<Statement>::new();
        let is_python = self.dialect == Dialect::Python;
        loop {
            match self.kind(self.at) {
                Kind::End => return Ok(statements),
                Kind::Prompt | Kind::Newline => self.is_typed = self.kind(self.at) == Kind::Prompt,
                Kind::Semicolon | Kind::Comma | Kind::Colon if self.at > 0 => {}
                _ => {
                    let starts_line =
                        self.at == 0 || matches!(self.kind(self.at - 1), Kind::Newline | Kind::Prompt);
                    let closes = match is_python {
                        true => {
                            starts_line
                                && outer.is_some_and(|outer| self.is_typed || self.indentation() <= outer)
                        }
                        false => ENDS.contains(&self.keyword()) || BRANCHES.contains(&self.keyword()),
                    };
                    if closes {
                        return Ok(statements);
                    }
                    let previous = statements.iter().rev().take(8).find(|x| {
                        !matches!(x.action, Action::Nothing | Action::Declare(_) | Action::Clear(_))
                    });
                    self.check_continuation(previous, starts_line)?;
                    let may_be_rows = !self.is_typed
                        && self.depth == 0
                        && previous.is_none_or(|previous| previous.voice != Voice::Plain)
                        && !self.looks_like_code();
                    let statement = self.compound()?;
                    statements.push(statement.unwrap_or_else(|| self.simple(may_be_rows)));
                    continue;
                }
            }
            self.at += 1;
        }
    }

    /// Whether a long name starts the line, in a text that assigns something later.
    fn looks_like_code(&self) -> bool {
        self.word(self.at).len() > 2 && !self.has_assignments && self.is_script
    }

    /// A line that starts with a sign may be meant to go on from the one before.
    fn check_continuation(&self, previous: Option<&Statement>, starts_line: bool) -> Outcome<()> {
        let is_spaced_minus = self.kind(self.at) == Kind::Minus && self.token(self.at + 1).gap > 0;
        let is_signed = self.kind(self.at) == Kind::Plus && self.kind(self.at + 1) != Kind::Plus
            || is_spaced_minus
            || matches!(self.text(self.at), "*" | "/");
        let is_bar = || (self.at..self.line_end(self.at)).all(|index| self.kind(index) == Kind::Minus);
        if starts_line && self.kind(self.at + 1) == Kind::Minus && is_bar() {
            return Err(self.fault(self.at, "this printed fraction is not understood; write it as (…)/(…)"));
        }
        if is_signed && starts_line && !self.is_typed && previous.is_some_and(|x| x.voice == Voice::Plain) {
            let cause =
                "this line may continue the one before; if so, end that one with the sign or with `...`";
            return Err(self.fault(self.at, cause));
        }
        Ok(())
    }

    /// The statement that starts here, where it starts with a keyword.
    fn compound(&mut self) -> Outcome<Option<Statement>> {
        let (start, keyword) = (self.at, self.keyword().to_string());
        let (is_python, is_julia) = (self.dialect == Dialect::Python, self.dialect == Dialect::Julia);
        let mut mentions = Vec::new();
        let action = match &*keyword {
            "if" => self.nested(|parser| parser.branches(None, &mut mentions))?,
            "switch" | "select" if !is_python && !is_julia => {
                self.at += 1;
                let subject = self.header(Self::expression, &mut mentions);
                self.block(None)?;
                self.nested(|parser| parser.branches(Some(subject), &mut mentions))?
            }
            "for" | "parfor" | "while" => self.nested(|parser| parser.repetition(&mut mentions))?,
            "function" | "def" if is_python == (keyword == "def") => self.nested(Self::function)?,
            "break" | "continue" | "return" => self.jump(&mut mentions),
            "global" if self.kind(start + 2) == Kind::Assign || self.kind(start + 2) == Kind::Update => {
                self.at += 1;
                Action::Global(self.names_in(start + 1..start + 2))
            }
            "begin" | "module" if is_julia => {
                self.at += if keyword == "module" { 2 } else { 1 };
                Action::Block(self.nested(|parser| parser.closed_body(start))?)
            }
            "with" | "try" | "except" | "finally" | "else" | "class" | "match" | "case"
                if is_python && self.colon().is_some() =>
            {
                self.nested(|parser| parser.python_clause(&keyword))?
            }
            "try" | "unwind_protect" | "do" | "classdef" if !is_python => {
                self.at += 1;
                self.opaque(start, &keyword, Vec::new())?
            }
            "arguments" if self.dialect == Dialect::Matlab && self.kind(start + 1) == Kind::Newline => {
                self.at += 1;
                self.nested(|parser| parser.closed_body(start))?;
                Action::Nothing
            }
            _ if is_julia => {
                let end = self
                    .level(start, usize::MAX)
                    .find(|&index| self.kind(index).ends_statement())
                    .unwrap_or(start);
                let is_opener = |&index: &usize| {
                    JULIA_OPENERS.contains(&self.word(index))
                        && (index == start || self.kind(index - 1) != Kind::Colon)
                };
                let Some(opener) = self.level(start, end).find(is_opener) else { return Ok(None) };
                let word = self.word(opener).to_string();
                let sign = self.level(start, opener).find(|&index| self.kind(index) == Kind::Assign);
                let targets = self.names_in(start..sign.unwrap_or(start));
                self.at = opener + 1;
                self.opaque(start, &word, targets)?
            }
            _ => return Ok(None),
        };
        Ok(Some(self.statement(start, mentions, action)))
    }

    /// The colon that ends the header of a Python block.
    pub(super) fn colon(&self) -> Option<usize> {
        self.level(self.at, self.line_end(self.at)).find(|&index| self.kind(index) == Kind::Colon)
    }

    /// Reads the header of a block. One that cannot be parsed has an unknown value.
    fn header(&mut self, read: fn(&mut Self) -> Outcome<Expr>, mentions: &mut Vec<Name>) -> Expr {
        let (start, depth, colon) = (self.at, self.depth, self.colon());
        let value = self.with(Layout::HEADER, read);
        self.depth = depth;
        let is_over = match self.dialect {
            Dialect::Python => self.kind(self.at) == Kind::Colon,
            Dialect::Julia => self.kind(self.at) != Kind::Comma && self.kind(self.at) != Kind::Other,
            _ => {
                matches!(self.kind(self.at), Kind::Name | Kind::Comma) || self.kind(self.at).ends_statement()
            }
        };
        let value = value.ok().filter(|_| is_over).unwrap_or_else(|| {
            self.at =
                colon.filter(|_| self.dialect == Dialect::Python).unwrap_or_else(|| self.line_end(start));
            self.node(self.token(start).start, Node::Unsupported("this", Vec::new()))
        });
        mentions.extend(self.mentions(start, self.at));
        self.at += usize::from(["then", "do"].contains(&self.word(self.at)));
        value
    }

    /// Passes the word that closes the block which opened at `start`.
    pub(super) fn end(&mut self, start: usize) -> Outcome<()> {
        if self.dialect == Dialect::Python {
            return Ok(());
        }
        if !ENDS.contains(&self.word(self.at)) {
            return Err(self.fault(start, format!("this `{}` has no `end`", self.word(start))));
        }
        self.at = if self.word(self.at) == "until" { self.line_end(self.at) } else { self.at + 1 };
        Ok(())
    }

    /// Everything up to the closing word, of whatever branch.
    fn closed_body(&mut self, start: usize) -> Outcome<Vec<Statement>> {
        let mut body = self.block(None)?;
        while BRANCHES.contains(&self.word(self.at)) {
            self.at += 1;
            body.extend(self.block(None)?);
        }
        self.end(start).map(|()| body)
    }

    fn opaque(&mut self, start: usize, keyword: &str, targets: Vec<Name>) -> Outcome<Action> {
        let fault = Fault::unknown(format!("it is set under `{keyword}`, which is not evaluated"))
            .at(self.token(start).start);
        let mut body = self.nested(|parser| parser.closed_body(start))?;
        self.mark_assigned(&targets);
        let unparsed = Action::Unparsed { fault: fault.clone(), targets, is_inert: true };
        body.push(self.statement(start, Vec::new(), unparsed));
        Ok(Action::Opaque { fault, body })
    }

    fn python_clause(&mut self, keyword: &str) -> Outcome<Action> {
        let (start, outer, colon) = (self.at, self.indentation(), self.colon().unwrap_or(self.at));
        let fault = Fault::unknown(format!("it is set under `{keyword}`, which is not evaluated"))
            .at(self.token(start).start);
        let targets = self
            .names_in((start + 1..colon).filter(|&index| ["as", "class"].contains(&self.word(index - 1))));
        self.mark_assigned(&targets);
        let head = Action::Unparsed { fault: fault.clone(), targets, is_inert: true };
        let mut body = vec![self.statement(start, Vec::new(), head)];
        self.at = colon;
        let inner = self.block(Some(outer))?;
        // What a class assigns is its own.
        if keyword != "class" {
            body.extend(inner);
        }
        Ok(if ["with", "class"].contains(&keyword) {
            Action::Block(body)
        } else {
            Action::Opaque { fault, body }
        })
    }

    /// `if` with its other branches or, given its subject, the cases of a `switch`.
    fn branches(&mut self, subject: Option<Expr>, mentions: &mut Vec<Name>) -> Outcome<Action> {
        let (start, outer) = (self.at, self.indentation());
        let (mut branches, mut otherwise) = (Vec::new(), Vec::new());
        while self.dialect != Dialect::Python || self.at == start || self.indentation() == outer {
            let word = self.word(self.at);
            if ["else", "otherwise"].contains(&word) {
                self.at += 1;
                otherwise = self.block(Some(outer))?;
                break;
            }
            if !["elseif", "elif", "case"].contains(&word) && (self.at > start || subject.is_some()) {
                break;
            }
            self.at += 1;
            let mut condition = self.header(Self::expression, mentions);
            if let Some(operand) = subject.clone() {
                let (at, left) =
                    (condition.start, Factor { operator: Operator::Equal, at: condition.start, operand });
                condition = self.node(at, Node::Binary(Box::new(left), Box::new(condition)));
            }
            branches.push((condition, self.block(Some(outer))?));
        }
        self.end(start).map(|()| Action::If { branches, otherwise })
    }

    fn repetition(&mut self, mentions: &mut Vec<Name>) -> Outcome<Action> {
        let (start, outer) = (self.at, self.indentation());
        self.at += 1;
        if self.word(start) == "while" {
            let (condition, body) = (self.header(Self::expression, mentions), self.block(Some(outer))?);
            return self.end(start).map(|()| Action::While { condition, body });
        }
        // MATLAB allows `for (i = 1:n)`.
        let is_enclosed =
            self.kind(self.at) == Kind::Open(Bracket::Round) && self.holds(self.at, Kind::Assign);
        self.at += usize::from(is_enclosed);
        let target = self.with(Layout::HEADER, Self::loop_target)?;
        self.mark_assigned(&target.targets().into_iter().filter_map(Expr::root).collect::<Vec<_>>());
        let enclosed: fn(&mut Self) -> Outcome<Expr> = |parser| {
            let range = parser.expression()?;
            parser.close(Bracket::Round).map(|()| range)
        };
        let range = self.header(if is_enclosed { enclosed } else { Self::expression }, mentions);
        let body = self.block(Some(outer))?;
        self.end(start).map(|()| Action::For { target, range, body })
    }
}
