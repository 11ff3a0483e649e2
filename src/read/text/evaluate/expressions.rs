//! Sums, products, powers and conditions.

use super::evaluator::Evaluator;
use crate::read::limits;
use crate::read::meaning::Role;
use crate::read::text::dialect::Dialect;
use crate::read::text::fault::{Cause, Fault, Outcome, Placed};
use crate::read::text::syntax::{DOUBTFUL_DIVISOR, Expr, Factor, Node, Operator};
use crate::read::text::tokens::literal;
use crate::read::text::values::Value;
use crate::read::text::vocabulary::Elementary;

impl Evaluator<'_> {
    pub fn value(&mut self, expr: &Expr) -> Outcome<Value> {
        self.results(expr, 1)
    }

    /// The value of an expression, of which a call may be asked for several.
    pub(super) fn results(&mut self, expr: &Expr, count: usize) -> Outcome<Value> {
        if self.repeats > 0 {
            self.algebra.budget.spend(4.0).and(limits::DEPTH.check(self.depth)).at(expr.start)?;
        }
        self.depth += 1;
        let value = self.node(expr, count);
        self.depth -= 1;
        value.at(expr.start)
    }

    /// A value that arithmetic can take.
    pub(super) fn operand(&mut self, expr: &Expr) -> Outcome<Value> {
        let value = self.value(expr)?;
        self.as_operand(value).at(expr.start)
    }

    pub(super) fn as_operand(&mut self, value: Value) -> Outcome<Value> {
        match value {
            Value::Asked(matrix, Role::Unstated) if self.program.has_assignments => {
                let matrix = self.algebra.array(*matrix)?;
                Ok(self.algebra.determinant(&matrix)?)
            }
            Value::Asked(_, role) if role != Role::Unstated => {
                Err(Fault::new(Cause::Aside, "roots and eigenvalues are not worked out within a script"))
            }
            _ => Ok(value),
        }
    }

    fn node(&mut self, expr: &Expr, count: usize) -> Outcome<Value> {
        match &expr.node {
            Node::Number { digits, is_negative } => self.number(*digits..expr.end, *is_negative),
            Node::Integer(integer) => Ok(Value::constant(*integer)),
            Node::Text => Ok(Value::Text(self.text(expr).trim_matches(['"', '\'', ':']).into())),
            Node::Name(name) => self.named(*name),
            Node::Import(package, name) => self.imported(self.text(expr), *package, *name),
            Node::Group(inner) => self.group(inner),
            Node::Negate(inner)
            | Node::Not(inner)
            | Node::Root(inner)
            | Node::Transpose { operand: inner, .. } => self.unary(expr, inner),
            Node::Sum(terms) => self.sum(terms),
            Node::NumberAndTerms { digits, is_negative, run } => {
                let number = Node::Number { digits: digits.start, is_negative: *is_negative };
                let number = Expr { node: number, start: expr.start, end: digits.end };
                self.sum(&[(false, number), (false, Expr { node: Node::Terms, start: *run, end: expr.end })])
            }
            Node::Product(factors) => self.product(factors),
            Node::Binary(left, right) => self.binary(left, right),
            Node::Choice(parts) => {
                self.holds(&parts[0]).and_then(|holds| self.value(&parts[if holds { 1 } else { 2 }]))
            }
            Node::Call { .. } => self.call(expr, count),
            Node::Member(object, field) => self.member(expr, object, *field),
            Node::Lambda(lambda) => self.closure(lambda),
            Node::Unsupported(what, _) => Err(Fault::unknown(format!("{what} is not evaluated"))),
            Node::Keyword(..) | Node::Terms => Err(Fault::invalid("this is not a value")),
            _ => self.collection(expr),
        }
    }

    fn number(&mut self, span: std::ops::Range<u32>, is_negative: bool) -> Outcome<Value> {
        let text = &self.program.source[span.start as usize..span.end as usize];
        let tail = text.trim_start_matches(|c: char| c.is_ascii_digit());
        if !tail.is_empty() && !tail.starts_with('.') && self.program.names.find(tail).is_some() {
            let is_code = self.program.has_assignments && self.options.dialect != Dialect::Unknown;
            if tail.ends_with(|c: char| c.is_ascii_digit()) && !is_code {
                let head = &text[..text.len() - tail.len()];
                let cause =
                    format!("`{text}` may be a number or `{head}*{tail}`; write `{head}.0{tail}` or that");
                return Err(Fault::invalid(cause).at(span.start));
            }
            if ["i", "j"].contains(&tail) && !is_code {
                self.algebra.note(format!(
                    "a number with `{tail}` directly after it, such as `2{tail}`, was read as imaginary"
                ));
            }
        }
        let number = literal::value(text, &mut self.algebra.budget)?;
        Ok(Value::constant(if is_negative { -number } else { number }))
    }

    fn group(&mut self, inner: &Expr) -> Outcome<Value> {
        const MOST_FACTORS: usize = 64;
        let value = self.value(inner)?;
        if let Some(factors) = self.divisor_factors.as_mut().filter(|factors| factors.len() < MOST_FACTORS) {
            factors.extend(value.as_entry().map(|entry| entry.numerator.clone()));
        }
        Ok(value)
    }

    fn unary(&mut self, expr: &Expr, inner: &Expr) -> Outcome<Value> {
        let value = self.operand(inner)?;
        Ok(match expr.node {
            Node::Negate(_) => self.algebra.opposite(value)?,
            Node::Not(_) => Value::count(usize::from(!self.algebra.truth(&value)?)),
            Node::Transpose { conjugates, .. } => self.algebra.transpose(value, conjugates)?,
            _ => self.algebra.elementary(Elementary::Sqrt, "sqrt", value)?,
        })
    }

    /// Whether a condition holds.
    pub fn holds(&mut self, condition: &Expr) -> Outcome<bool> {
        let value = self.operand(condition)?;
        self.algebra.truth(&value).at(condition.start)
    }

    /// The plain terms of a sum are gathered and added in one go.
    fn sum(&mut self, terms: &[(bool, Expr)]) -> Outcome<Value> {
        let room = |(_, term): &(bool, Expr)| match term.node {
            Node::Terms => self.text(term).bytes().filter(|byte| matches!(byte, b'+' | b'-')).count(),
            _ => 1,
        };
        let (mut plain, mut others) = (Vec::with_capacity(terms.iter().map(room).sum()), Vec::new());
        for (subtracts, term) in terms {
            if matches!(term.node, Node::Terms) {
                self.run_of_terms(term, &mut plain, &mut others).at(term.start)?;
                continue;
            }
            let value = self.operand(term)?;
            match if *subtracts { self.algebra.opposite(value).at(term.start)? } else { value } {
                Value::Term(monomial, number) => plain.push((monomial, number)),
                other => others.push(other),
            }
        }
        if !plain.is_empty() {
            // Terms that were typed by rising powers are then in order.
            if plain[0].0 < plain[plain.len() - 1].0 {
                plain.reverse();
            }
            let plain =
                Value::Scalar(self.algebra.budget.add_terms(self.algebra.table.clone(), plain)?.into());
            if others.is_empty() {
                return Ok(plain);
            }
            others.push(plain);
        }
        let (systems, others): (Vec<_>, Vec<_>) =
            others.into_iter().partition(|part| matches!(part, Value::System(_)));
        let rest = (!others.is_empty()).then(|| self.algebra.sum(others)).transpose()?;
        let mut parts = systems.into_iter().chain(rest);
        let first = parts.next().unwrap_or(Value::constant(0));
        Ok(parts.try_fold(first, |all, part| self.algebra.operate(all, Operator::Plus, part, &[]))?)
    }

    fn product(&mut self, factors: &[Factor]) -> Outcome<Value> {
        let mut value = self.operand(&factors[0].operand)?;
        for (index, Factor { operator, at, operand }) in factors.iter().enumerate().skip(1) {
            let (factor, likely_factors) = match operator {
                Operator::Over | Operator::DotOver => self.divisor(operand, factors.get(index + 1))?,
                _ => (self.operand(operand)?, Vec::new()),
            };
            value = self.algebra.operate(value, *operator, factor, &likely_factors).at(*at)?;
        }
        Ok(value)
    }

    /// What follows a slash, and its likely factors.
    fn divisor(&mut self, divisor: &Expr, next: Option<&Factor>) -> Outcome<(Value, Vec<crate::Polynomial>)> {
        let base = match &divisor.node {
            Node::Binary(base, _) => &base.operand,
            Node::Negate(inner) => inner,
            _ => divisor,
        };
        if let Some((_, argument)) = self.as_product(base).filter(|_| self.options.dialect != Dialect::Julia)
        {
            return Err(Fault::invalid(DOUBTFUL_DIVISOR).at(argument.start.saturating_sub(1)));
        }
        let outer = self.divisor_factors.replace(Vec::new());
        let value = self.operand(divisor);
        let factors = std::mem::replace(&mut self.divisor_factors, outer).unwrap_or_default();
        match (value?, next.filter(|next| next.operator == Operator::Beside)) {
            (value, Some(next))
                if self.options.dialect != Dialect::Mathematica && value.as_constant().is_none() =>
            {
                Err(Fault::invalid(DOUBTFUL_DIVISOR).at(next.at))
            }
            (value, _) => Ok((value, factors)),
        }
    }

    fn binary(&mut self, left: &Factor, right: &Expr) -> Outcome<Value> {
        let Factor { operator, at, operand: left } = left;
        match operator {
            Operator::And | Operator::Or => {
                let first = self.operand(left)?;
                let is_settled = self.algebra.truth(&first)? == (*operator == Operator::Or);
                match self.options.dialect {
                    // Python gives the operand that settles it.
                    Dialect::Python => {
                        if is_settled {
                            Ok(first)
                        } else {
                            self.operand(right)
                        }
                    }
                    _ => Ok(Value::count(usize::from(if is_settled {
                        *operator == Operator::Or
                    } else {
                        self.holds(right)?
                    }))),
                }
            }
            Operator::Power | Operator::DotPower => self.power(left, *operator, right, *at),
            _ => match (self.value(left)?, self.operand(right)?) {
                (Value::Asked(matrix, Role::Unstated), zero)
                    if zero.as_constant().is_some_and(|zero| zero.is_zero())
                        && (*operator == Operator::Equation
                            || *operator == Operator::Equal
                                && self.depth == 1
                                && self.has_variables(&matrix)) =>
                {
                    Ok(Value::Asked(matrix, Role::Equation))
                }
                (left @ Value::System(_), right) | (left, right @ Value::System(_))
                    if !matches!((&left, &right), (Value::Nothing, _) | (_, Value::Nothing)) =>
                {
                    let difference = self.algebra.operate(left, Operator::Minus, right, &[]).at(*at)?;
                    Ok(Value::Asked(Box::new(difference), Role::Equation))
                }
                (left, right) => self
                    .as_operand(left)
                    .and_then(|left| self.algebra.compare(left, right, *operator))
                    .at(*at),
            },
        }
    }

    fn has_variables(&self, value: &Value) -> bool {
        !matches!(value, Value::Array(array, _) if array.variables().is_empty())
            && value.as_constant().is_none()
    }

    fn power(&mut self, base: &Expr, operator: Operator, exponent: &Expr, at: u32) -> Outcome<Value> {
        if self.as_product(exponent).is_some() {
            return Err(Fault::invalid("`a^b(c)` may be `(a^b)*c` or `a^(b*c)`; write one of those")
                .at(exponent.start));
        }
        let exponent = self.operand(exponent)?;
        let exponent = match exponent {
            Value::System(_) if self.is_euler(base, &exponent) => return self.algebra.delay(exponent).at(at),
            _ if self.is_euler(base, &exponent) => {
                return self.algebra.elementary(Elementary::Exp, "exp", exponent).at(at);
            }
            _ => exponent,
        };
        // The power in `s(s + 1)^2` is that of the bracket alone.
        let Some((first, second)) = self.as_product(base) else {
            let base = self.operand(base)?;
            return self.algebra.operate(base, operator, exponent, &[]).at(at);
        };
        let (first, second) = (self.operand(first)?, self.operand(second)?);
        let power = self.algebra.operate(second, operator, exponent, &[]).at(at)?;
        self.algebra.operate(first, Operator::Times, power, &[]).at(at)
    }
}
