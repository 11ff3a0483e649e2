//! Sums, products, powers and their operands, by recursive descent.

use super::parser::{Layout, Parser, Spacing};
use super::token::{Bracket, Kind, Token};
use super::value::Value;
use super::{Dialect, literal};
use crate::error::Result;
use crate::poly::Monomial;

impl Parser<'_> {
    /// A sum. Its plain terms are gathered and added in one go.
    pub fn expression(&mut self) -> Result<Value> {
        let start = self.peek();
        let first = self.product()?;
        if !self.sum_continues() {
            return Ok(first);
        }
        let (mut terms, mut others) = (Vec::new(), Vec::new());
        let mut next = (start, first);
        loop {
            match next {
                (_, Value::Term(monomial, number)) => terms.push((monomial, number)),
                other => others.push(other),
            }
            if !self.sum_continues() {
                break;
            }
            next = (self.peek(), self.product()?);
        }
        let plain = self.at_token(start, |parser| parser.budget.add_terms(parser.table.clone(), terms))?;
        if others.is_empty() { Ok(Value::Scalar(plain.into())) } else { self.sum(start, plain, others) }
    }

    fn sum_continues(&mut self) -> bool {
        let sign = self.peek();
        let gap_after = self.token(self.at + 1).gap;
        let begins_entry = match self.layout.spacing {
            Spacing::Product => false,
            Spacing::Entries => sign.gap > 0 && gap_after == 0 && self.kind(self.at + 1) != Kind::Newline,
            Spacing::Printed => sign.gap > gap_after,
            Spacing::Columns => sign.gap > 1,
        };
        matches!(sign.kind, Kind::Plus | Kind::Minus) && !begins_entry
    }

    /// Whether this token begins a factor with no `*` before it.
    fn is_juxtaposed(&self, token: Token) -> bool {
        let joined = match self.layout.spacing {
            Spacing::Product => true,
            Spacing::Entries | Spacing::Printed => token.gap == 0,
            Spacing::Columns => token.gap < 2,
        };
        joined
            && match token.kind {
                Kind::Name | Kind::Root | Kind::Open(Bracket::Round) => true,
                Kind::Open(Bracket::Curly) => self.dialect == Dialect::Mathematica,
                Kind::Open(Bracket::Square) => self.dialect == Dialect::Latex,
                Kind::Number => {
                    matches!(self.dialect, Dialect::Mathematica | Dialect::Latex)
                        && self.kind(self.at - 1) != Kind::Number
                }
                _ => false,
            }
    }

    fn product(&mut self) -> Result<Value> {
        let mut value = self.signed()?;
        loop {
            if let Value::Term(monomial, _) = &mut value
                && self.times_variable(monomial)
            {
                continue;
            }
            let operator = self.peek();
            value = match operator.kind {
                // Julia prints the zeros of a sparse or diagonal matrix as dots.
                Kind::Star if operator.gap > 1 && self.tokens.text(operator) == "⋅" => return Ok(value),
                Kind::Star | Kind::DotStar | Kind::At | Kind::Dot => {
                    self.at += 1;
                    let factor = self.signed()?;
                    self.at_token(operator, |parser| parser.multiply(value, factor, operator.kind))?
                }
                Kind::Slash | Kind::DotSlash => {
                    self.at += 1;
                    let inverse = self.divisor(operator)?;
                    self.at_token(operator, |parser| parser.multiply(value, inverse, Kind::DotStar))?
                }
                _ if self.is_juxtaposed(operator) => {
                    let factor = self.power()?;
                    self.at_token(operator, |parser| parser.multiply(value, factor, Kind::Star))?
                }
                _ => return Ok(value),
            };
        }
    }

    /// The short way through a `*x` or `*x^2` that nothing more binds to, which is most of a long input.
    fn times_variable(&mut self, monomial: &mut Monomial) -> bool {
        const MOST_FACTORS: usize = 16;
        let &[star, name, caret, exponent, beyond, ..] = &self.tokens.list[self.at..] else { return false };
        if (star.kind, name.kind, star.gap) != (Kind::Star, Kind::Name, 0)
            || monomial.factors().count() > MOST_FACTORS
        {
            return false;
        }
        let (power, length, next) = match (caret.kind, exponent.kind) {
            (Kind::Caret, Kind::Number) => (self.tokens.text(exponent).parse().ok(), 4, beyond),
            _ => (Some(1), 2, caret),
        };
        let binding = &self.bindings[name.link as usize];
        let ends = matches!(next.kind, Kind::Star | Kind::Plus | Kind::Minus | Kind::Comma | Kind::Close(_));
        let factor = power
            .filter(|_| ends && binding.is_variable)
            .map(|power| Monomial::new([(binding.variable, power)]));
        let Some(product) = factor.and_then(|factor| monomial.checked_mul(&factor)) else { return false };
        (*monomial, self.at) = (product, self.at + length);
        true
    }

    /// One over what follows a slash.
    fn divisor(&mut self, slash: Token) -> Result<Value> {
        let outer = self.divisor_factors.replace(Vec::new());
        let divisor = self.signed();
        let factors = std::mem::replace(&mut self.divisor_factors, outer).unwrap_or_default();
        let mut divisor = divisor?;
        let next = self.peek();
        if self.is_juxtaposed(next) && self.dialect != Dialect::Mathematica {
            if self.dialect == Dialect::Julia && next.gap == 0 {
                let factor = self.power()?;
                divisor = self.at_token(next, |parser| parser.multiply(divisor, factor, Kind::Star))?;
            } else if next.gap == 0 || divisor.as_constant().is_none() {
                let cause =
                    "`a/b c` is `(a/b)*c` in some languages and `a/(b*c)` in others; write one of those";
                return Err(self.error(next, cause));
            }
        }
        if !divisor.is_single() && slash.kind == Kind::Slash {
            return Err(
                self.error(slash, "cannot divide by a matrix; the commands `inv` and `solve` do that")
            );
        }
        self.at_token(slash, |parser| parser.reciprocal(divisor, &factors))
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

    /// A sign binds less tightly than a power: −x² is −(x²).
    fn signed(&mut self) -> Result<Value> {
        let (start, negative) = (self.peek(), self.signs());
        let value = self.power()?;
        if negative { self.at_token(start, |parser| parser.negate(value)) } else { Ok(value) }
    }

    fn power(&mut self) -> Result<Value> {
        let mut value = self.operand()?;
        let mut raised = false;
        loop {
            let operator = self.peek();
            value = match operator.kind {
                Kind::Caret | Kind::DotCaret | Kind::Superscript => {
                    if raised && self.dialect != Dialect::Matlab {
                        return Err(self.error(
                            operator,
                            "`a^b^c` is `(a^b)^c` in MATLAB and `a^(b^c)` elsewhere; write one of those",
                        ));
                    }
                    raised = true;
                    self.at += 1;
                    let exponent = self.exponent(operator, true)?;
                    self.at_token(operator, |parser| {
                        parser.raise(value, &exponent, operator.kind == Kind::DotCaret)
                    })?
                }
                Kind::Adjoint | Kind::Transpose => {
                    self.at += 1;
                    self.at_token(operator, |parser| parser.transpose(value, operator.kind == Kind::Adjoint))?
                }
                Kind::Dot if operator.gap == 0 && self.is_method(&value) => self.method(value)?,
                _ => return Ok(value),
            };
        }
    }

    /// What follows `^`. One more power within it is taken where the language groups to the right.
    fn exponent(&mut self, operator: Token, may_chain: bool) -> Result<Value> {
        if operator.kind == Kind::Superscript {
            let power = literal::superscript_value(self.tokens.text(operator));
            return power
                .map(Value::constant)
                .ok_or_else(|| self.error(operator, "this superscript is not an integer"));
        }
        let negative = self.signs();
        let mut exponent = self.operand()?;
        let next = self.peek();
        let rightward =
            matches!(self.dialect, Dialect::Julia | Dialect::Python | Dialect::Mathematica | Dialect::Scilab);
        if may_chain
            && next.kind == Kind::Caret
            && (rightward || self.tokens.text(next) == "**" && self.dialect != Dialect::Matlab)
        {
            self.at += 1;
            let upper = self.exponent(next, false)?;
            exponent = self.at_token(next, |parser| parser.raise(exponent, &upper, false))?;
        } else if self.dialect == Dialect::Julia && next.gap == 0 && self.is_juxtaposed(next) {
            return Err(self.error(next, "Julia reads `a^2b` as `a^(2*b)`; write that, or `a^2*b`"));
        }
        if negative { self.negate(exponent) } else { Ok(exponent) }
    }

    fn operand(&mut self) -> Result<Value> {
        let token = self.peek();
        match token.kind {
            Kind::Number => self.number(token),
            Kind::Name => self.named(token),
            Kind::Open(Bracket::Round) => self.parenthesis(),
            Kind::Open(bracket) => self.bracket(bracket),
            Kind::Root if self.kind(self.at + 1) != Kind::Root => {
                self.at += 1;
                let square = self.operand()?;
                self.at_token(token, |parser| parser.square_root(&square))
            }
            Kind::Star if self.tokens.text(token) == "⋅" && self.layout.spacing != Spacing::Product => {
                self.at += 1;
                Ok(Value::constant(0))
            }
            _ => Err(self.unexpected("a number, a name or a bracket")),
        }
    }

    fn number(&mut self, token: Token) -> Result<Value> {
        self.at += 1;
        let text = self.tokens.text(token);
        let tail = text.trim_start_matches(|c: char| c.is_ascii_digit());
        if !tail.is_empty() && !tail.starts_with('.') {
            let is_name = |name: &str| self.tokens.numbers_of_names.contains_key(name);
            if is_name(tail) && tail.ends_with(|c: char| c.is_ascii_digit()) {
                let head = &text[..text.len() - tail.len()];
                return Err(self.error(
                    token,
                    format!("`{text}` may be a number or `{head}*{tail}`; write `{head}.0{tail}` or that"),
                ));
            }
            if ["i", "j"].contains(&tail) && is_name(tail) {
                self.note(format!(
                    "a number with `{tail}` directly after it, such as `2{tail}`, was read as imaginary"
                ));
            }
        }
        self.at_token(token, |parser| literal::value(text, &mut parser.budget)).map(Value::constant)
    }

    fn parenthesis(&mut self) -> Result<Value> {
        let open = self.at;
        if self.children(open).any(|index| self.kind(index) == Kind::Comma) {
            return self.bracket(Bracket::Round);
        }
        self.at += 1;
        let value = self.with(Layout::ENCLOSED, |parser| {
            let value = parser.expression()?;
            parser.close(Bracket::Round).map(|()| value)
        })?;
        const MOST_FACTORS: usize = 64;
        if let (Some(factors), Value::Scalar(scalar)) = (&mut self.divisor_factors, &value)
            && factors.len() < MOST_FACTORS
        {
            factors.push(scalar.numerator.clone());
        }
        Ok(value)
    }

    /// A call, the value of an assigned name, a constant or a variable.
    fn named(&mut self, token: Token) -> Result<Value> {
        self.at += 1;
        if matches!(self.kind(self.at), Kind::Open(_))
            && let Some(value) = self.call(token)?
        {
            return Ok(value);
        }
        let binding = &self.bindings[token.link as usize];
        if let Some(value) = binding.value.clone() {
            self.uses_matrix |= !value.is_scalar();
            return self.at_token(token, |parser| parser.pay_for(&value)).map(|()| value);
        }
        let term = Value::Term(Monomial::new([(binding.variable, 1)]), 1.into());
        if !binding.is_variable
            && let Some(constant) = self.built_in(token)?
        {
            return Ok(constant);
        }
        self.bindings[token.link as usize].is_variable = true;
        Ok(term)
    }
}
