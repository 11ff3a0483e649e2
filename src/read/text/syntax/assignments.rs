//! Assignments: their targets, and `A(s) = …`.

use super::cursor::{Layout, Parser};
use super::tree::{Action, Expr, Function, Node, Operator};
use crate::read::text::dialect::Dialect;
use crate::read::text::fault::{Fault, Outcome};
use crate::read::text::tokens::{Bracket, Kind};

impl Parser<'_> {
    /// Whether the tokens before a sign of assignment can be assigned to, and are not one side of an equation.
    pub(super) fn is_target(&self, first: usize, sign: usize) -> bool {
        let fits = |index: usize| match self.kind(index) {
            Kind::Name => {
                index == first || matches!(self.kind(index - 1), Kind::Dot | Kind::Comma | Kind::Colon)
            }
            Kind::Open(_) | Kind::Dot | Kind::Comma => true,
            kind => kind == Kind::Colon && self.dialect.shares_arrays(),
        };
        let is_new = self.kind(first) != Kind::Name || !self.is_assigned[self.token(first).link as usize];
        let is_zero = self.text(sign + 1) == "0" && self.kind(sign + 2).ends_statement();
        let is_formula = |open: usize| {
            let is_subscript = |index: usize| match self.kind(index) {
                Kind::Name => self.is_assigned[self.token(index).link as usize],
                _ => true,
            };
            self.word(first) == "det"
                || self.kind(first) != Kind::Name
                || !self.children(open).all(is_subscript)
        };
        let equates = is_zero
            && is_new
            && self.level(first, sign).any(|i| matches!(self.kind(i), Kind::Open(_)) && is_formula(i));
        sign > first && !equates && self.level(first, sign).all(fits)
    }

    pub(super) fn assignment(&mut self, mut sign: usize) -> Outcome<Action> {
        if let Some(action) = self.formula(sign)? {
            return Ok(action);
        }
        let mut targets = Vec::new();
        loop {
            targets.push(self.target(sign)?);
            self.at = sign + 1;
            let is_part = |index: &usize| matches!(self.kind(*index), Kind::Name | Kind::Open(_) | Kind::Dot);
            let next = self.level(self.at, usize::MAX).find(|index| !is_part(index)).unwrap_or(self.at);
            if self.kind(next) != Kind::Assign || !self.is_target(self.at, next) {
                break;
            }
            sign = next;
        }
        let had_assignments = std::mem::replace(&mut self.has_assignments, true);
        let value = self.value(!self.is_typed, true);
        self.has_assignments = had_assignments;
        let value = value?;
        let names: Vec<_> = targets.iter().flat_map(Expr::targets).filter_map(Expr::root).collect();
        self.mark_assigned(&names);
        if self.kind(sign) != Kind::Update {
            return Ok(Action::Assign { targets, value });
        }
        let operator = match self.text(sign).trim_end_matches('=') {
            "." => None,
            "+" | ".+" => Some(Operator::Plus),
            "-" | ".-" => Some(Operator::Minus),
            "*" => Some(Operator::Times),
            ".*" => Some(Operator::DotTimes),
            "@" => Some(Operator::Compose),
            "/" => Some(Operator::Over),
            "./" => Some(Operator::DotOver),
            "^" | "**" => Some(Operator::Power),
            _ => return Err(self.fault(sign, "this kind of assignment is not evaluated")),
        };
        Ok(Action::Update { target: targets.remove(0), operator, value })
    }

    /// What stands before the sign of assignment at `sign`.
    fn target(&mut self, sign: usize) -> Outcome<Expr> {
        let start = self.peek().start;
        let is_list = matches!(self.kind(self.at), Kind::Open(_)) && self.after(self.at) == sign;
        let end = sign - usize::from(is_list);
        self.at += usize::from(is_list);
        let (mut targets, mut has_comma) = (Vec::new(), false);
        // Python and Julia may give a type after a colon.
        while self.at < end && self.kind(self.at) != Kind::Colon {
            let token = self.token(self.at);
            if token.kind == Kind::Name {
                self.imports.remove(&token.link);
                self.is_assigned[token.link as usize] = true;
            }
            targets.push(match self.eat(Kind::Not) {
                true => self.node(token.start, Node::Integer(0)),
                false => self.with(Layout::HEADER, Self::postfixed)?,
            });
            has_comma |= self.eat(Kind::Comma);
        }
        let is_single = targets.len() == 1 && !(self.dialect == Dialect::Python && (has_comma || is_list));
        let target =
            if is_single { targets.remove(0) } else { self.node(start, Node::List(Bracket::Round, targets)) };
        match target
            .targets()
            .iter()
            .all(|part| part.root().is_some() || matches!(part.node, Node::Integer(_)))
        {
            true => Ok(target),
            false => Err(Fault::unknown("assigning to this is not evaluated").at(start)),
        }
    }

    /// `A(s) = …`, which makes a function, where no argument has a value that could be an index.
    fn formula(&mut self, sign: usize) -> Outcome<Option<Action>> {
        let (name, open) = (self.token(self.at), self.at + 1);
        let is_julia = self.dialect == Dialect::Julia;
        let is_free = |index: usize| match self.kind(index) {
            Kind::Name if is_julia => true,
            Kind::Name => {
                ["s", "z"].contains(&self.word(index)) && !self.is_assigned[name.link as usize]
                    || !self.is_assigned[self.token(index).link as usize] && self.word(index) != "end"
            }
            kind => kind == Kind::Comma,
        };
        let is_called = match self.kind(open) {
            Kind::Open(Bracket::Round) => true,
            kind => kind == Kind::Open(Bracket::Square) && self.dialect == Dialect::Mathematica,
        };
        if name.kind != Kind::Name
            || !is_called
            || self.after(open) != sign
            || !self.children(open).all(is_free)
        {
            return Ok(None);
        }
        let parameters = self.names_in(self.children(open));
        self.at = sign + 1;
        self.mark_assigned(&[name.link]);
        let target = Expr { node: Node::Name(name.link), start: name.start, end: name.end };
        if let Some(rows) = if self.is_typed { None } else { self.printed(true)? } {
            return Ok(Some(Action::Assign { targets: vec![target], value: rows }));
        }
        if is_julia && !self.is_typed {
            let value = Action::Value(self.expression()?);
            let body = vec![self.statement(sign + 1, self.mentions(sign, self.at), value)];
            let parameters = parameters.into_iter().map(|name| (name, None)).collect();
            let function =
                Function { name: name.link, parameters, results: Vec::new(), body, is_callable: true };
            return Ok(Some(Action::Define(Box::new(function))));
        }
        let lambda = self.lambda(parameters, true)?;
        Ok(Some(Action::Assign { targets: vec![target], value: self.node(name.start, lambda) }))
    }
}
