//! What a name stands for: a value, a constant or a variable.

use std::rc::Rc;

use super::evaluator::Evaluator;
use crate::number::Number;
use crate::poly::Monomial;
use crate::read::meaning::Sampling;
use crate::read::text::dialect::Dialect;
use crate::read::text::fault::{Cause, Fault, Outcome};
use crate::read::text::syntax::{Expr, Operator};
use crate::read::text::tokens::{Name, literal, terms};
use crate::read::text::values::{Algebra, Slot, Value};
use crate::read::text::vocabulary::{Elementary, Package};

/// A list that needs no allocation while it is short.
type Few<T> = smallvec::SmallVec<[T; 8]>;

const NOT_POLYNOMIAL: &[&str] = &[
    "sin", "cos", "tan", "cot", "sinh", "cosh", "tanh", "asin", "acos", "atan", "arcsin", "arccos", "arctan",
    "exp", "expm", "log", "ln", "log10", "abs", "sqrt",
];
const NOT_FINITE: &[&str] =
    &["nan", "inf", "infinity", "infty", "oo", "zoo", "indeterminate", "complexinfinity"];
const NOT_VALUES: &[&str] = &["NA", "null", "NULL", "missing", "undefined", "TRUE", "FALSE", "%eps"];
/// MATLAB's functions that need no brackets.
const BARE_FUNCTIONS: &[&str] =
    &["rand", "randn", "nargin", "nargout", "varargin", "ans", "gca", "gcf", "toc", "now"];

impl Evaluator<'_> {
    /// What the caller or the script has given to a name.
    pub fn slot(&mut self, name: Name) -> Option<Slot> {
        let is_local = !self.callers.is_empty() && self.frame.slots.contains_key(&name);
        if !self.settings.is_empty()
            && !is_local
            && let Some(value) = self.setting(self.spelling(name))
        {
            return Some(Ok(value));
        }
        let outer = self.callers.first().filter(|_| self.options.dialect != Dialect::Matlab);
        self.frame.slots.get(&name).or_else(|| outer?.slots.get(&name)).cloned()
    }

    pub(super) fn fallback(&self) -> Option<Fault> {
        let outer = self.callers.first().filter(|_| self.options.dialect != Dialect::Matlab);
        self.frame.fallback.as_ref().or_else(|| outer?.fallback.as_ref()).cloned()
    }

    pub fn variable(&self, name: Name) -> Value {
        if let (true, word @ ("s" | "z")) = (self.options.finds_cancelled, self.spelling(name)) {
            return Algebra::transform_variable(Sampling::of(if word == "s" { 0.0 } else { -1.0 }));
        }
        Value::Term(Monomial::new([(self.variables[name as usize].0, 1)]), Number::ONE)
    }

    pub(super) fn copy(&mut self, value: Rc<Value>) -> Outcome<Value> {
        self.algebra.pay_for(&value)?;
        Ok(Rc::unwrap_or_clone(value))
    }

    pub(super) fn named(&mut self, name: Name) -> Outcome<Value> {
        if let Some(slot) = self.slot(name) {
            return self.copy(slot?).and_then(|value| self.plain_formula(value));
        }
        if self.functions.contains_key(&name) {
            return self.call_function(name, &[], 1);
        }
        if !self.variables[name as usize].1 {
            if let Some(&(_, package, member)) = self.program.imported.iter().rfind(|known| known.0 == name) {
                return self.imported(self.spelling(name), package, member);
            }
            if let Some(constant) = self.constant(self.spelling(name), None)? {
                return Ok(constant);
            }
            self.variables[name as usize].1 = true;
        }
        self.fallback()
            .map_or_else(|| Ok(self.variable(name)), |fault| Err(fault.spoiling(self.spelling(name))))
    }

    /// A name from a package.
    pub(super) fn imported(&mut self, text: &str, package: Package, name: Name) -> Outcome<Value> {
        if let Some(value) = self.setting(text) {
            return self.copy(value);
        }
        let constant =
            if package == Package::Other { None } else { self.constant(self.spelling(name), Some(package))? };
        constant.ok_or_else(|| Fault::unknown("it comes from another file or package").spoiling(text))
    }

    /// Whether an expression is Euler's number, which as a base means `exp`.
    pub(super) fn is_euler(&mut self, expr: &Expr, exponent: &Value) -> bool {
        let Some(name) =
            expr.last_name().filter(|&name| ["e", "E", "%e", "ℯ"].contains(&self.spelling(name)))
        else {
            return false;
        };
        match expr.as_name() {
            // A variable can have only a whole power.
            Some(_) => {
                self.slot(name).is_none() && (exponent.to_integer().is_err() || self.spelling(name).len() > 1)
            }
            None => expr.root().is_none(),
        }
    }

    /// The value of a constant, a fault for a name that cannot be a variable, and `None` for one that can.
    fn constant(&mut self, name: &str, package: Option<Package>) -> Outcome<Option<Value>> {
        let (dialect, lower) = (self.options.dialect, name.to_ascii_lowercase());
        let is_from =
            |wanted| package == Some(wanted) || package.is_none() && self.program.opened.contains(&wanted);
        let cause = match name {
            _ if self.options.imaginary.iter().any(|unit| unit == name) => {
                return Ok(Some(Value::constant(Number::i())));
            }
            "pi" | "Pi" => return Ok(Some(Value::constant(Number::pi()))),
            "%i" | "imaginaryi" | "ⅈ" => return Ok(Some(Value::constant(Number::i()))),
            "im" if dialect == Dialect::Julia => return Ok(Some(Value::constant(Number::i()))),
            "I" if is_from(Package::SymPy) => return Ok(Some(Value::constant(Number::i()))),
            "%s" | "%z" => return Ok(Some(Value::Scalar(crate::Polynomial::variable(&name[1..]).into()))),
            "true" | "True" => return Ok(Some(Value::constant(1))),
            "false" | "False" => return Ok(Some(Value::constant(0))),
            "None" | "nothing" if self.program.has_assignments => return Ok(Some(Value::Nothing)),
            "__name__" => return Ok(Some(Value::Text("__main__".into()))),
            "end" => {
                return self
                    .ends
                    .last()
                    .map(|&end| Some(Value::count(end)))
                    .ok_or_else(|| Fault::invalid("`end` is not a value here"));
            }
            "%e" | "ℯ" | "e" | "E" if package.is_some() || name.len() > 1 => {
                return Ok(Some(self.algebra.elementary(Elementary::Exp, "exp", Value::constant(1))?));
            }
            _ if dialect == Dialect::Matlab && BARE_FUNCTIONS.contains(&name) => {
                return Err(Fault::new(Cause::Unknown, format!("`{name}` is not evaluated")));
            }
            _ if NOT_FINITE.contains(&&*lower) => "is not a finite number",
            _ if NOT_POLYNOMIAL.contains(&&*lower) => {
                "is not polynomial; give its value, or a variable in its place"
            }
            _ if NOT_VALUES.contains(&name) || name == "None" => "is not a number or a variable",
            _ => return Ok(None),
        };
        Err(Fault::invalid(format!("`{name}` {cause}")))
    }

    /// Adds the terms of a run: to `plain` where their names are variables, which needs no allocation.
    pub(super) fn run_of_terms(
        &mut self,
        run: &Expr,
        plain: &mut Vec<(Monomial, Number)>,
        others: &mut Vec<Value>,
    ) -> Outcome<()> {
        // The scanner looks at what follows a term, so it gets the text beyond the run too.
        let (mut rest, beyond) =
            (&self.program.source[run.start as usize..], self.program.source.len() - run.end as usize);
        if self.repeats > 0 {
            self.algebra.budget.spend(f64::from(run.end - run.start))?;
        }
        let (mut known, mut factors, mut powers) =
            (Few::<(&str, Option<usize>)>::new(), Few::new(), Few::<(usize, u32)>::new());
        while rest.len() > beyond {
            factors.clear();
            let mut keep = |name, power| {
                factors.push((name, power));
                true
            };
            let Some((term, after)) = terms::next(rest, &mut keep) else { break };
            rest = after;
            let number = match term.number.as_bytes() {
                [] => Number::from(if term.is_negative { -1 } else { 1 }),
                [digit] => Number::from(i32::from(digit - b'0') * if term.is_negative { -1 } else { 1 }),
                _ => literal::value(term.number, &mut self.algebra.budget)
                    .map(|x| if term.is_negative { -x } else { x })?,
            };
            powers.clear();
            for &(name, power) in &factors {
                let found = known
                    .iter()
                    .find(|entry| entry.0.len() == name.len() && entry.0.bytes().eq(name.bytes()));
                let index = found.map(|entry| entry.1).unwrap_or_else(|| {
                    let index = self.index_of_variable(name);
                    known.truncate(15);
                    known.push((name, index));
                    index
                });
                powers.extend(index.map(|index| (index, power)));
            }
            if !powers.is_sorted_by(|a, b| a.0 < b.0) {
                powers.sort_unstable();
                powers.dedup_by_key(|factor| factor.0);
            }
            if powers.len() == factors.len() {
                plain.push((Monomial::new(powers.iter().copied()), number));
            } else {
                others.push(self.product_of_names(number, &factors)?);
            }
        }
        Ok(())
    }

    fn index_of_variable(&mut self, spelling: &str) -> Option<usize> {
        let name = self.program.names.find(spelling)?;
        let index = self.variables[name as usize].0;
        let is_variable = |value: &Value| matches!(value, Value::Term(monomial, number) if *number == Number::ONE && monomial.factors().eq([(index, 1)]));
        match self.slot(name) {
            Some(slot) => slot.is_ok_and(|value| is_variable(&value)),
            None => {
                !self.functions.contains_key(&name) && self.named(name).is_ok_and(|value| is_variable(&value))
            }
        }
        .then_some(index)
    }

    fn product_of_names(&mut self, number: Number, factors: &[(&str, u32)]) -> Outcome<Value> {
        let mut product = None;
        for &(spelling, power) in factors {
            let name =
                self.program.names.find(spelling).ok_or_else(|| Fault::invalid("this name is not known"))?;
            let mut factor = self.named(name).and_then(|value| self.as_operand(value))?;
            if power != 1 {
                factor =
                    self.algebra.operate(factor, Operator::Power, Value::constant(i64::from(power)), &[])?;
            }
            product = Some(match product {
                None if number == Number::ONE => factor,
                left => self.algebra.operate(
                    left.unwrap_or_else(|| Value::constant(number.clone())),
                    Operator::Times,
                    factor,
                    &[],
                )?,
            });
        }
        Ok(product.unwrap_or(Value::constant(number)))
    }
}
