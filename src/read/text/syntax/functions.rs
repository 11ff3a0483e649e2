//! The definitions of functions, and the statements that leave a function or a loop.

use super::cursor::{Layout, Parser};
use super::tree::{Action, Expr, Function, Node};
use crate::read::text::dialect::Dialect;
use crate::read::text::fault::Outcome;
use crate::read::text::tokens::{Bracket, Kind, Name};

impl Parser<'_> {
    /// A function, whose names are its own. MATLAB's need no `end` if none has.
    pub(super) fn function(&mut self) -> Outcome<Action> {
        let (start, outer) = (self.at, self.indentation());
        let end = self
            .level(start, usize::MAX)
            .find(|&i| self.kind(i).ends_statement() || self.kind(i) == Kind::Open(Bracket::Round));
        let end = end.unwrap_or(start);
        let sign = self.level(start, end).find(|&index| self.kind(index) == Kind::Assign);
        if self.kind(end - 1) != Kind::Name || end - 1 == start {
            return Err(self.fault(start, "expected the name of a function"));
        }
        let (name, results) = (self.token(end - 1).link, self.names_in(start + 1..sign.unwrap_or(start)));
        let outer_names = self.is_assigned.clone();
        self.at = end;
        let (parameters, is_callable) = self.parameters();
        if self.dialect.shares_arrays() {
            self.at = self
                .colon()
                .filter(|_| self.dialect == Dialect::Python)
                .unwrap_or_else(|| self.line_end(self.at));
        }
        parameters.iter().for_each(|parameter| self.is_assigned[parameter.0 as usize] = true);
        self.has_assignments = true;
        let body = self.block(Some(outer))?;
        if self.kind(self.at) != Kind::End {
            self.end(start)?;
        }
        self.is_assigned = outer_names;
        self.mark_assigned(&[name]);
        Ok(Action::Define(Box::new(Function { name, parameters, results, body, is_callable })))
    }

    /// The parameters in the bracket here, with their defaults, and whether they are all plain.
    fn parameters(&mut self) -> (Vec<(Name, Option<Expr>)>, bool) {
        let (open, mut parameters, mut is_plain) = (self.at, Vec::new(), true);
        if self.kind(open) != Kind::Open(Bracket::Round) {
            return (parameters, true);
        }
        let is_separator = |index: &usize| matches!(self.kind(*index), Kind::Comma | Kind::Semicolon);
        let mut ends: Vec<_> = self.children(open).filter(is_separator).collect();
        ends.push(self.after(open) - 1);
        let mut first = open + 1;
        for end in ends {
            let start = std::mem::replace(&mut first, end + 1);
            let (start, sign) =
                (self.past_newlines(start), self.level(start, end).find(|&i| self.kind(i) == Kind::Assign));
            if start < end && self.kind(start) == Kind::Name && self.word(start) != "varargin" {
                self.at = sign.unwrap_or(start) + 1;
                let default = sign.map(|_| self.with(Layout::ENCLOSED, Self::expression));
                is_plain &= default.as_ref().is_none_or(Result::is_ok);
                parameters.push((self.token(start).link, default.and_then(Result::ok)));
            } else {
                is_plain &= start >= end;
            }
        }
        self.at = self.after(open);
        (parameters, is_plain)
    }

    pub(super) fn jump(&mut self, mentions: &mut Vec<Name>) -> Action {
        let start = self.at;
        self.at += 1;
        match self.word(start) {
            "break" => Action::Break,
            "continue" => Action::Continue,
            _ if !self.dialect.shares_arrays() || self.kind(self.at).ends_statement() => Action::Return(None),
            _ => {
                let (end, depth) = (self.line_end(start), self.depth);
                let value = self.with(Layout::STATEMENT, |parser| parser.value(false, true));
                let is_over = self.kind(self.at).ends_statement() || self.word(self.at) == "end";
                let value = value.ok().filter(|_| is_over).unwrap_or_else(|| {
                    self.at = end;
                    self.node(self.token(start).start, Node::Unsupported("this", Vec::new()))
                });
                (*mentions, self.depth) = (self.mentions(start, self.at), depth);
                Action::Return(Some(value))
            }
        }
    }
}
