//! Conditions, ranges, sums, products, powers and their operands, by recursive descent.

use super::cursor::{Layout, Parser, Spacing};
use super::tree::{Expr, Factor, Node, Operator};
use crate::read::text::dialect::Dialect;
use crate::read::text::fault::Outcome;
use crate::read::text::tokens::{Bracket, Kind, Token, literal};

/// Words that end an expression where a name would be one more factor.
const CONNECTIVES: &[&str] =
    &["then", "do", "in", "if", "else", "and", "or", "not", "for", "is", "as", "end"];

impl Parser<'_> {
    pub fn expression(&mut self) -> Outcome<Expr> {
        // Most entries of a long matrix are one number.
        let (sign, next) = (self.peek(), self.kind(self.at + 1));
        let digits = self.at + usize::from(sign.kind == Kind::Minus && next == Kind::Number);
        if self.kind(digits) == Kind::Number && self.kind(digits + 1) == Kind::Comma {
            self.at = digits + 1;
            let (number, is_negative) = (self.token(digits), sign.kind == Kind::Minus);
            return Ok(Expr {
                node: Node::Number { digits: number.start, is_negative },
                start: sign.start,
                end: number.end,
            });
        }
        let value = self.logic(Operator::Or)?;
        if self.dialect == Dialect::Python && self.eat_word("if") {
            let condition = self.logic(Operator::Or)?;
            if !self.eat_word("else") {
                return Err(self.unexpected("`else`"));
            }
            let otherwise = self.nested(Self::expression)?;
            return Ok(self.node(value.start, Node::Choice(Box::new([condition, value, otherwise]))));
        }
        if self.dialect == Dialect::Julia && self.eat(Kind::Arrow) {
            let body = self.nested(Self::expression)?;
            return Ok(self.node(value.start, Node::Unsupported("a function with no name", vec![body])));
        }
        Ok(value)
    }

    /// `left operator right`, where the operator is at this token. A chain of them nests to the left.
    pub fn binary(&mut self, left: Expr, operator: Operator, sign: Token, right: Expr) -> Outcome<Expr> {
        self.deepen()?;
        let start = left.start;
        let left = Factor { operator, at: sign.start, operand: left };
        Ok(self.node(start, Node::Binary(Box::new(left), Box::new(right))))
    }

    /// Operands joined by `or`, or by `and`.
    pub fn logic(&mut self, operator: Operator) -> Outcome<Expr> {
        let (kind, word) = if operator == Operator::Or { (Kind::Or, "or") } else { (Kind::And, "and") };
        let operand = |parser: &mut Self| match operator {
            Operator::Or => parser.logic(Operator::And),
            _ => parser.comparison(),
        };
        let outer = self.depth;
        let mut value = operand(self)?;
        loop {
            let sign = self.peek();
            if !(self.eat(kind) || self.dialect == Dialect::Python && self.eat_word(word)) {
                self.depth = outer;
                return Ok(value);
            }
            let right = operand(self)?;
            value = self.binary(value, operator, sign, right)?;
        }
    }

    fn comparison(&mut self) -> Outcome<Expr> {
        let start = self.peek().start;
        if self.dialect == Dialect::Python && self.eat_word("not") {
            let operand = self.nested(Self::comparison)?;
            return Ok(self.node(start, Node::Not(Box::new(operand))));
        }
        let left = self.range()?;
        let sign = self.peek();
        let operator = match self.tokens.text(sign) {
            "is" | "in" | "not" if self.dialect == Dialect::Python => {
                let is_identity = self.eat_word("is");
                let negates = self.eat_word("not");
                self.eat_word("in");
                let right = self.range()?;
                if !is_identity {
                    return Ok(self.node(start, Node::Unsupported("`in`", vec![left, right])));
                }
                return self.binary(
                    left,
                    if negates { Operator::Unequal } else { Operator::Equal },
                    sign,
                    right,
                );
            }
            _ if sign.kind != Kind::Compare => return Ok(left),
            "==" => Operator::Equal,
            "<" => Operator::Less,
            "<=" | "≤" => Operator::AtMost,
            ">" => Operator::Greater,
            ">=" | "≥" => Operator::AtLeast,
            _ => Operator::Unequal,
        };
        self.at += 1;
        let right = self.range()?;
        self.binary(left, operator, sign, right)
    }

    fn range(&mut self) -> Outcome<Expr> {
        let first = self.sum()?;
        if !self.range_continues() {
            return Ok(first);
        }
        let second = self.sum()?;
        let start = first.start;
        let ends = match self.range_continues() {
            true => [Some(first), Some(second), Some(self.sum()?)],
            false => [Some(first), None, Some(second)],
        };
        Ok(self.node(start, Node::Range(Box::new(ends))))
    }

    /// Passes the colon of a range. Maple's colon ends a statement instead.
    fn range_continues(&mut self) -> bool {
        self.peek().kind == Kind::Colon
            && self.dialect.is_like_matlab()
            && !self.kind(self.at + 1).ends_statement()
            && self.text(self.at + 2) != ":="
            && self.eat(Kind::Colon)
    }

    fn sum(&mut self) -> Outcome<Expr> {
        let first = self.product()?;
        if !self.sum_continues() {
            return Ok(first);
        }
        // Most sums of a long matrix are a number and one run, and need no list of their parts.
        let (run, next) = (self.token(self.at), self.kind(self.at + 1));
        if let (Node::Number { digits, is_negative }, Kind::Terms, Kind::Comma | Kind::Close(_)) =
            (&first.node, run.kind, next)
        {
            self.at += 1;
            let node = Node::NumberAndTerms {
                digits: *digits..first.end,
                is_negative: *is_negative,
                run: run.start,
            };
            return Ok(Expr { node, start: first.start, end: run.end });
        }
        let (start, mut terms) = (first.start, Vec::with_capacity(2));
        terms.push((false, first));
        while self.sum_continues() {
            let sign = self.take();
            terms.push(match sign.kind {
                Kind::Terms => (false, self.node(sign.start, Node::Terms)),
                kind => (kind == Kind::Minus, self.product()?),
            });
        }
        Ok(self.node(start, Node::Sum(terms)))
    }

    fn sum_continues(&mut self) -> bool {
        let sign = self.peek();
        if !matches!(sign.kind, Kind::Plus | Kind::Minus) {
            return sign.kind == Kind::Terms;
        }
        let next = self.token(self.at + 1);
        match self.layout.spacing {
            Spacing::Product | Spacing::Words => true,
            Spacing::Entries => sign.gap == 0 || next.gap > 0 || next.kind == Kind::Newline,
            Spacing::Printed => sign.gap <= next.gap,
            Spacing::Columns => sign.gap < 2,
        }
    }

    /// Whether the token here begins a factor with no `*` before it.
    fn is_juxtaposed(&mut self) -> bool {
        let token = self.peek();
        let joined = match self.layout.spacing {
            Spacing::Product => true,
            Spacing::Words | Spacing::Entries | Spacing::Printed => token.gap == 0,
            Spacing::Columns => token.gap < 2,
        };
        joined
            && match token.kind {
                Kind::Name => !CONNECTIVES.contains(&self.word(self.at)),
                Kind::Root | Kind::Open(Bracket::Round) => true,
                Kind::Open(Bracket::Curly) => self.dialect == Dialect::Mathematica,
                Kind::Open(Bracket::Square) => self.dialect == Dialect::Latex,
                Kind::Number => {
                    matches!(self.dialect, Dialect::Mathematica | Dialect::Latex)
                        && self.kind(self.at - 1) != Kind::Number
                }
                _ => false,
            }
    }

    fn product(&mut self) -> Outcome<Expr> {
        let first = self.signed()?;
        let mut factors = Vec::new();
        loop {
            let sign = self.peek();
            let operator = match sign.kind {
                // Julia prints the zeros of a sparse or diagonal matrix as dots.
                Kind::Star if sign.gap > 1 && self.tokens.text(sign) == "⋅" => break,
                Kind::Star if self.is_printed_zero() => break,
                Kind::Star => Operator::Times,
                Kind::DotStar => Operator::DotTimes,
                Kind::At | Kind::Dot => Operator::Compose,
                Kind::Slash => Operator::Over,
                Kind::DotSlash => Operator::DotOver,
                Kind::Backslash => Operator::Under,
                Kind::Modulo => Operator::Modulo,
                Kind::Floor => Operator::Floor,
                Kind::Feedback => Operator::Feedback,
                _ if self.is_juxtaposed() => Operator::Beside,
                _ => break,
            };
            self.at += usize::from(operator != Operator::Beside);
            let operand = match operator {
                Operator::Beside => self.power()?,
                Operator::Over | Operator::DotOver => self.divisor()?,
                _ => self.signed()?,
            };
            factors.push(Factor { operator, at: sign.start, operand });
        }
        Ok(self.product_of(first, factors))
    }

    fn product_of(&self, first: Expr, mut factors: Vec<Factor>) -> Expr {
        if factors.is_empty() {
            return first;
        }
        let start = first.start;
        factors.insert(0, Factor { operator: Operator::Times, at: start, operand: first });
        self.node(start, Node::Product(factors))
    }

    /// Whether the star here stands alone in a printed row, as `format rat` shows what it cannot fit.
    fn is_printed_zero(&self) -> bool {
        let next = self.token(self.at + 1);
        self.layout.spacing == Spacing::Printed
            && self.token(self.at).gap > 1
            && (next.gap > 1 || next.kind.ends_statement())
    }

    /// What follows a slash.
    fn divisor(&mut self) -> Outcome<Expr> {
        let divisor = self.signed()?;
        let next = self.peek();
        if !self.is_juxtaposed() || self.dialect == Dialect::Mathematica {
            return Ok(divisor);
        }
        if self.dialect == Dialect::Julia && next.gap == 0 {
            let factor = Factor { operator: Operator::Beside, at: next.start, operand: self.power()? };
            return Ok(self.product_of(divisor, vec![factor]));
        }
        // Whether a spaced divisor is a mere number shows only in its value.
        if next.gap > 0 { Ok(divisor) } else { Err(self.fault(self.at, super::tree::DOUBTFUL_DIVISOR)) }
    }

    /// Passes any signs, and says whether they negate.
    fn signs(&mut self) -> bool {
        let mut negative = false;
        loop {
            // An operand is due, so the end of a line cannot end the expression.
            let next = self.past_newlines(self.at);
            if !matches!(self.kind(next), Kind::End | Kind::Prompt) {
                self.at = next;
            }
            match self.kind(self.at) {
                Kind::Minus => negative = !negative,
                Kind::Plus => {}
                _ => return negative,
            }
            self.at += 1;
        }
    }

    fn negated(&self, start: u32, value: Expr) -> Expr {
        match value.node {
            Node::Number { digits, is_negative: false } => {
                self.node(start, Node::Number { digits, is_negative: true })
            }
            _ => self.node(start, Node::Negate(Box::new(value))),
        }
    }

    /// A sign binds less tightly than a power: −x² is −(x²).
    fn signed(&mut self) -> Outcome<Expr> {
        let (start, negative) = (self.peek().start, self.signs());
        let value = self.power()?;
        Ok(if negative { self.negated(start, value) } else { value })
    }

    pub fn power(&mut self) -> Outcome<Expr> {
        let (outer, mut raised) = (self.depth, false);
        let mut value = self.postfixed()?;
        loop {
            let sign = self.peek();
            value = match sign.kind {
                Kind::Caret | Kind::DotCaret | Kind::Superscript => {
                    if std::mem::replace(&mut raised, true) && self.dialect != Dialect::Matlab {
                        let cause =
                            "`a^b^c` is `(a^b)^c` in MATLAB and `a^(b^c)` elsewhere; write one of those";
                        return Err(self.fault(self.at, cause));
                    }
                    self.at += 1;
                    let exponent = self.exponent(sign, true)?;
                    let operator =
                        if sign.kind == Kind::DotCaret { Operator::DotPower } else { Operator::Power };
                    self.binary(value, operator, sign, exponent)?
                }
                Kind::Adjoint | Kind::Transpose => {
                    self.at += 1;
                    self.deepen()?;
                    let conjugates = sign.kind == Kind::Adjoint;
                    self.node(value.start, Node::Transpose { operand: Box::new(value), conjugates })
                }
                _ => {
                    self.depth = outer;
                    return Ok(value);
                }
            };
        }
    }

    /// What follows `^`. One more power within it is taken where the language groups to the right.
    fn exponent(&mut self, sign: Token, may_chain: bool) -> Outcome<Expr> {
        if sign.kind == Kind::Superscript {
            let power = literal::superscript_value(self.tokens.text(sign));
            let power = power.ok_or_else(|| self.fault(self.at - 1, "this superscript is not an integer"))?;
            return Ok(self.node(sign.start, Node::Integer(power)));
        }
        let (start, negative) = (self.peek().start, self.signs());
        let mut exponent = self.postfixed()?;
        let next = self.peek();
        let rightward =
            matches!(self.dialect, Dialect::Julia | Dialect::Python | Dialect::Mathematica | Dialect::Scilab);
        if may_chain
            && next.kind == Kind::Caret
            && (rightward || self.tokens.text(next) == "**" && self.dialect != Dialect::Matlab)
        {
            self.at += 1;
            let upper = self.exponent(next, false)?;
            exponent = self.binary(exponent, Operator::Power, next, upper)?;
        } else if self.dialect == Dialect::Julia && next.gap == 0 && self.is_juxtaposed() {
            return Err(self.fault(self.at, "Julia reads `a^2b` as `a^(2*b)`; write that, or `a^2*b`"));
        }
        Ok(if negative { self.negated(start, exponent) } else { exponent })
    }

    pub fn parenthesis(&mut self) -> Outcome<Expr> {
        let start = self.token(self.at).start;
        if self.holds(self.at, Kind::Comma) || self.after(self.at) == self.at + 2 {
            return self.bracket(Bracket::Round);
        }
        self.at += 1;
        let inner = self.with(Layout::ENCLOSED, |parser| {
            let value = parser.item()?;
            parser.close(Bracket::Round).map(|()| value)
        })?;
        Ok(self.node(start, Node::Group(Box::new(inner))))
    }
}
