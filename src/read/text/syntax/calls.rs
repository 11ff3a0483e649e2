//! Operands, and what follows them: arguments, subscripts and fields.

use super::cursor::{Layout, Parser, Spacing};
use super::tree::{Expr, Lambda, Node, Operator};
use crate::read::text::dialect::Dialect;
use crate::read::text::fault::Outcome;
use crate::read::text::tokens::{Bracket, Kind};

/// Julia's element types, which come before a bracket.
const ELEMENT_TYPES: &[&str] =
    &["Float64", "Int", "Int64", "BigInt", "BigFloat", "ComplexF64", "Num", "Sym", "Any"];

impl Parser<'_> {
    fn operand(&mut self) -> Outcome<Expr> {
        let (token, next) = (self.peek(), self.token(self.at + 1));
        let is_python = self.dialect == Dialect::Python;
        let node = match token.kind {
            Kind::Number => {
                self.at += 1;
                let node = Node::Number { digits: token.start, is_negative: false };
                return Ok(Expr { node, start: token.start, end: token.end });
            }
            Kind::Name if is_python && self.word(self.at) == "lambda" && self.is_lambda() => {
                while !self.eat(Kind::Colon) {
                    self.at = self.after(self.at);
                }
                Node::Unsupported("a function with no name", vec![self.nested(Self::expression)?])
            }
            Kind::Name
                if next.kind == Kind::Open(Bracket::Square)
                    && next.gap == 0
                    && ELEMENT_TYPES.contains(&self.word(self.at)) =>
            {
                self.at += 1;
                return self.bracket(Bracket::Square);
            }
            Kind::Name => self.imported().unwrap_or_else(|| Node::Name(self.take().link)),
            Kind::Text => {
                self.at += 1;
                Node::Text
            }
            Kind::Other if is_python && next.kind == Kind::Text => {
                self.at += 2;
                Node::Unsupported("a formatted string", Vec::new())
            }
            Kind::Colon if self.dialect == Dialect::Julia && next.kind == Kind::Name => {
                self.at += 2;
                Node::Text
            }
            Kind::Open(Bracket::Round) => return self.parenthesis(),
            Kind::Open(bracket) => return self.bracket(bracket),
            Kind::Root | Kind::Not => {
                self.at += 1;
                match token.kind {
                    Kind::Root => Node::Root(Box::new(self.nested(Self::postfixed)?)),
                    _ => Node::Not(Box::new(self.nested(Self::power)?)),
                }
            }
            Kind::At if next.kind == Kind::Open(Bracket::Round) => {
                let parameters = self.names_in(self.children(self.at + 1));
                self.at = self.after(self.at + 1);
                self.lambda(parameters, false)?
            }
            Kind::At if next.kind == Kind::Name && self.dialect != Dialect::Julia => {
                self.at += 2;
                Node::Unsupported("a function's handle", Vec::new())
            }
            Kind::Star if self.tokens.text(token) == "⋅" && self.layout.spacing != Spacing::Product => {
                self.at += 1;
                Node::Integer(0)
            }
            Kind::Star if self.layout.spacing == Spacing::Printed => {
                let cause =
                    "`*` stands for a number that `format rat` could not show; print it with `format long`";
                return Err(self.fault(self.at, cause));
            }
            _ => return Err(self.unexpected("a number, a name or a bracket")),
        };
        Ok(self.node(token.start, node))
    }

    /// Whether names, and then a colon, follow the word `lambda`.
    fn is_lambda(&self) -> bool {
        let is_parameter =
            |kind| matches!(kind, Kind::Name | Kind::Comma | Kind::Assign | Kind::Number | Kind::Star);
        let end = (self.at + 1..self.at + 64).find(|&index| !is_parameter(self.kind(index)));
        end.is_some_and(|end| self.kind(end) == Kind::Colon)
    }

    /// The body that starts here, as a function of these parameters.
    pub fn lambda(&mut self, parameters: Vec<u32>, is_formula: bool) -> Outcome<Node> {
        let start = self.at;
        let body = self.nested(Self::expression)?;
        let mentions = self.mentions(start, self.at);
        Ok(Node::Lambda(Box::new(Lambda { parameters, mentions, body, is_formula })))
    }

    /// An operand with its calls, subscripts and fields.
    pub fn postfixed(&mut self) -> Outcome<Expr> {
        let mut value = self.operand()?;
        let outer = self.depth;
        loop {
            let (token, next) = (self.token(self.at), self.token(self.at + 1));
            let (start, is_tight) = (value.start, token.gap == 0);
            let has_fields = !matches!(self.dialect, Dialect::Mathematica | Dialect::Latex);
            let node = match token.kind {
                Kind::Open(bracket) if self.is_called(&value, bracket, is_tight) => {
                    let arguments = self.arguments(bracket)?;
                    Node::Call { callee: Box::new(value), bracket, is_tight, arguments }
                }
                Kind::Dot
                    if has_fields
                        && is_tight
                        && next.gap == 0
                        && !matches!(value.node, Node::Number { .. }) =>
                {
                    match next.kind {
                        Kind::Name => {
                            self.at += 2;
                            Node::Member(Box::new(value), next.link)
                        }
                        // Julia's `f.(x)` is what `f(x)` is elsewhere.
                        Kind::Open(Bracket::Round) if self.dialect == Dialect::Julia => {
                            self.at += 1;
                            continue;
                        }
                        Kind::Open(Bracket::Round) if self.dialect == Dialect::Matlab => {
                            self.at += 1;
                            Node::Unsupported(
                                "a field with a computed name",
                                vec![value, self.parenthesis()?],
                            )
                        }
                        _ => break,
                    }
                }
                _ => break,
            };
            self.deepen()?;
            value = self.node(start, node);
        }
        self.depth = outer;
        Ok(value)
    }

    /// Whether a bracket after this value holds its arguments or subscripts.
    fn is_called(&self, value: &Expr, bracket: Bracket, is_tight: bool) -> bool {
        let is_named = value.last_name().is_some();
        let is_indexed = matches!(value.node, Node::Call { bracket: Bracket::Square | Bracket::Curly, .. });
        match (bracket, self.dialect) {
            (Bracket::Round, Dialect::Mathematica) | (Bracket::Angle, _) => false,
            (Bracket::Round, _) => {
                is_tight && is_indexed || is_named && (is_tight || self.layout.spacing == Spacing::Product)
            }
            (Bracket::Square, Dialect::Python | Dialect::Julia) => {
                is_tight && (is_named || matches!(value.node, Node::Call { .. } | Node::Group(_)))
            }
            (Bracket::Square, _) => is_tight && is_named,
            (Bracket::Curly, dialect) => is_tight && (is_named || is_indexed) && dialect.is_like_matlab(),
        }
    }

    fn arguments(&mut self, bracket: Bracket) -> Outcome<Vec<Expr>> {
        self.at += 1;
        self.with(Layout::ENCLOSED, |parser| {
            let mut arguments = Vec::new();
            // Julia sets named arguments off with a semicolon.
            let is_julia = parser.dialect == Dialect::Julia;
            let mut are_named = is_julia && parser.eat(Kind::Semicolon);
            while !parser.eat(Kind::Close(bracket)) {
                let argument = parser.argument(bracket)?;
                arguments.push(match argument.as_name().filter(|_| are_named) {
                    Some(name) => parser.node(argument.start, Node::Keyword(name, Box::new(argument))),
                    None => argument,
                });
                if is_julia && parser.eat(Kind::Semicolon) {
                    are_named = true;
                } else if !parser.eat(Kind::Comma) && parser.peek().kind != Kind::Close(bracket) {
                    return Err(parser.unexpected("an operator, a comma or a closing bracket"));
                }
            }
            Ok(arguments)
        })
    }

    fn argument(&mut self, bracket: Bracket) -> Outcome<Expr> {
        let (token, next) = (self.peek(), self.kind(self.at + 1));
        let node = match (token.kind, next) {
            (Kind::Name, Kind::Assign) => {
                self.at += 2;
                Node::Keyword(token.link, Box::new(self.expression()?))
            }
            (Kind::Colon, Kind::Comma | Kind::Close(_)) => {
                self.at += 1;
                Node::Range(Box::default())
            }
            _ if self.dialect == Dialect::Python && bracket == Bracket::Square => return self.slice(),
            _ => return self.item(),
        };
        Ok(self.node(token.start, node))
    }

    /// An expression in a bracket, which may be spread, repeated by `for`, or equated to another.
    pub fn item(&mut self) -> Outcome<Expr> {
        let token = self.peek();
        if self.dialect == Dialect::Python && matches!(self.tokens.text(token), "*" | "**") {
            self.at += 1;
            let spread = self.expression()?;
            return Ok(self.node(token.start, Node::Unsupported("spreading with `*`", vec![spread])));
        }
        let item = self.expression()?;
        let sign = self.peek();
        if sign.kind == Kind::Assign && self.dialect == Dialect::Unknown {
            self.at += 1;
            let (right, outer) = (self.expression()?, self.depth);
            let equation = self.binary(item, Operator::Equation, sign, right);
            self.depth = outer;
            return equation;
        }
        if sign.kind != Kind::Name || !self.dialect.shares_arrays() || self.word(self.at) != "for" {
            return Ok(item);
        }
        let mut parts = vec![item];
        loop {
            if self.eat_word("for") {
                parts.push(self.loop_target()?);
            } else if !self.eat_word("if") {
                break;
            }
            parts.push(self.logic(Operator::Or)?);
        }
        let node = match <[Expr; 3]>::try_from(parts) {
            Ok(parts) => Node::Each(Box::new(parts)),
            Err(parts) => Node::Unsupported("a list with several loops or conditions", parts),
        };
        Ok(self.node(token.start, node))
    }

    /// Passes the `i =` or `i, x in` of a loop, and gives the target.
    pub fn loop_target(&mut self) -> Outcome<Expr> {
        let start = self.peek().start;
        let mut targets = vec![self.postfixed()?];
        while self.eat(Kind::Comma) {
            targets.push(self.postfixed()?);
        }
        if self.text(self.at) == "∈" {
            self.at += 1;
        } else if !(self.eat(Kind::Assign) || self.eat_word("in")) {
            return Err(self.unexpected("`=` or `in`"));
        }
        Ok(if targets.len() == 1 {
            targets.remove(0)
        } else {
            self.node(start, Node::List(Bracket::Round, targets))
        })
    }

    /// Python's subscript: a value, or `start:stop:step`.
    fn slice(&mut self) -> Outcome<Expr> {
        let start = self.peek().start;
        let part = |parser: &mut Self| match parser.peek().kind {
            Kind::Colon | Kind::Comma | Kind::Close(_) => Ok(None),
            _ => parser.expression().map(Some),
        };
        let first = part(self)?;
        if !self.eat(Kind::Colon) {
            return first.ok_or_else(|| self.unexpected("a subscript"));
        }
        let stop = part(self)?;
        let step = if self.eat(Kind::Colon) { part(self)? } else { None };
        Ok(self.node(start, Node::Range(Box::new([first, step, stop]))))
    }
}
