//! The other functions of matrices, the comparisons, and the closing calls that stand for their argument.

use std::rc::Rc;

use super::algebra::{Algebra, Call, wrong_arguments};
use super::value::{Origin, Value};
use crate::error::{Error, Result};
use crate::number::Number;
use crate::poly::{Polynomial, RationalFunction};
use crate::read::array::Array;
use crate::read::meaning::Role;
use crate::read::stack;
use crate::read::text::dialect::Dialect;
use crate::read::text::fault::{Cause, Fault, Outcome};
use crate::read::text::syntax::Operator;
use crate::read::text::vocabulary::{Package, Question, Utility};

impl Algebra {
    pub fn utility(&mut self, utility: Utility, call: &mut Call) -> Outcome<Value> {
        match (utility, call.arguments.len()) {
            (Utility::Same | Utility::Ratio, 1) => Ok(call.arguments.remove(0)),
            (Utility::Same, 2) if call.name == "collect" => Ok(call.arguments.remove(0)),
            (Utility::Same, _) => Err(Fault::new(
                Cause::Aside,
                format!("`{}` is not evaluated with these arguments", call.name),
            )),
            (
                Utility::Size | Utility::Length | Utility::Count | Utility::Height | Utility::IsEmpty,
                1 | 2,
            ) => self.measure(utility, call),
            (Utility::FromRoots, _) => self.poly(call),
            (Utility::Record, _) => self.record(call),
            (Utility::Substitute, _) => self.substituted(call),
            (Utility::Extreme | Utility::Sum, 1 | 2) => self.reduced(call),
            (_, 1) => call.exactly().and_then(|[value]| self.unary(utility, call, value)),
            (_, 2) => call.exactly().and_then(|[left, right]| self.binary(utility, call, left, right)),
            _ => Err(wrong_arguments()),
        }
    }

    fn unary(&mut self, utility: Utility, call: &Call, value: Value) -> Outcome<Value> {
        let origin = if value.origin() == Origin::List { call.origin } else { value.origin() };
        Ok(match utility {
            Utility::Transpose | Utility::Adjoint => self.transpose(value, utility == Utility::Adjoint)?,
            Utility::Inverse if call.name == "solve" => Value::Asked(Box::new(value), Role::Equation),
            Utility::Inverse if value.is_scalar() => self.reciprocal(value, &[])?,
            Utility::Inverse => Value::Array(self.inverse(self.array(value)?)?, origin),
            Utility::Exponential => Value::Array(self.matrix_exponential(&self.array(value)?)?, call.origin),
            Utility::Power if call.name == "square" && self.dialect == Dialect::Python => {
                self.raise(value, Value::constant(2), true)?
            }
            Utility::Lowered => Value::Text(value.as_text().ok_or_else(wrong_arguments)?.to_lowercase()),
            Utility::FromCoefficients => Value::Scalar(self.polynomial_in("x", &self.vector(value)?)?),
            Utility::ToCoefficients => {
                let polynomial = Some(self.scalar(value)?)
                    .filter(|x| x.denominator.is_empty() && !x.numerator.has_delay());
                let polynomial = polynomial
                    .filter(|x| x.numerator.occurring().len() < 2)
                    .ok_or_else(wrong_arguments)?
                    .numerator;
                let coefficients =
                    self.coefficients(&polynomial, polynomial.occurring().pop().unwrap_or("s"))?;
                self.row(coefficients)
            }
            _ => return Err(wrong_arguments()),
        })
    }

    fn binary(&mut self, utility: Utility, call: &Call, left: Value, right: Value) -> Outcome<Value> {
        let origin = if left.origin() == Origin::List { call.origin } else { left.origin() };
        Ok(match utility {
            // Outside Python `dot` is the inner product.
            Utility::Product if call.name == "dot" && !origin.is_entrywise() => {
                let (left, right) = (self.vector(left)?, self.vector(right)?);
                let row = Value::matrix(Array { shape: vec![left.len()], entries: left.into() });
                let (row, column) =
                    (self.transpose(row, true)?, Array { shape: vec![right.len()], entries: right.into() });
                self.multiply(Value::matrix(column), row, Operator::Times)?
            }
            Utility::Product => self.multiply(left, right, Operator::Compose)?,
            Utility::Power if call.name == "matrix_power" => {
                let power = self.raise(Value::matrix(self.array(left)?), right, false)?;
                Value::Array(self.array(power)?, origin)
            }
            Utility::Power => self.raise(left, right, call.name == "power")?,
            Utility::Inverse if call.name == "solve" && left.is_scalar() => {
                Value::Asked(Box::new(left), Role::Equation)
            }
            // Scilab's `linsolve` solves A·x + b = 0.
            Utility::Inverse if self.dialect != Dialect::Scilab && call.package != Some(Package::SymPy) => {
                let right = self.array(right)?;
                let is_flat = right.shape.len() == 1;
                let mut solution =
                    self.solve(self.array(left)?, if is_flat { right.transposed()? } else { right })?;
                solution.shape.truncate(if is_flat { 1 } else { 2 });
                Value::Array(solution, origin)
            }
            Utility::Ratio => self.divide(left, right, Operator::DotOver, &[])?,
            Utility::Complex => {
                let parts = left.as_constant().zip(right.as_constant());
                let (re, im) =
                    parts.ok_or_else(|| Error::input("the parts of a complex number must be numbers"))?;
                Value::constant(re + im * Number::i())
            }
            Utility::Angle => Value::Scalar(self.angle(&self.scalar(left)?, &self.scalar(right)?)?),
            Utility::Remainder => self.whole_division(&left, &right, Operator::Modulo)?,
            Utility::SameText => self.compare(left, right, Operator::Equal)?,
            Utility::Equation => self.compare(left, right, Operator::Equation)?,
            Utility::FromCoefficients => {
                let coefficients = self.vector(left)?;
                self.map(right, |algebra, x| algebra.horner(&coefficients, x))?
            }
            Utility::Convolution => {
                let is_column =
                    matches!(&left, Value::Array(array, _) if array.sides().is_ok_and(|sides| sides.0 > 1));
                let product = self.convolution(&self.vector(left)?, &self.vector(right)?)?;
                if is_column {
                    Value::matrix(Array { shape: vec![product.len(), 1], entries: product.into() })
                } else {
                    self.row(product)
                }
            }
            Utility::PolynomialSum => {
                let (left, right) = (self.vector(left)?, self.vector(right)?);
                let length = left.len().max(right.len());
                self.sum([left, right].map(|row| self.row(self.padded(row, length))).into())?
            }
            _ => return Err(wrong_arguments()),
        })
    }

    /// `size(A)`, `size(A, 1)`, `length(A)`, `len(A)` and their kin.
    fn measure(&mut self, utility: Utility, call: &mut Call) -> Outcome<Value> {
        let axis = call.arguments.drain(1..).next().map(|axis| axis.to_size()).transpose()?;
        let shape = match call.arguments.remove(0) {
            Value::Cells(_, items) if self.dialect.shares_arrays() => vec![items.len()],
            Value::Cells(rows, items) => vec![rows, items.len() / rows.max(1)],
            other => self.array(other)?.shape,
        };
        let is_python = self.dialect == Dialect::Python;
        let (rows, columns) = Array { shape: shape.clone(), entries: Vec::new().into() }.sides()?;
        let counts_all = matches!(self.dialect, Dialect::Julia | Dialect::Scilab) || rows * columns == 0;
        Ok(match (utility, axis) {
            (Utility::Size, None) if is_python && call.name == "size" => Value::count(rows * columns),
            (Utility::Size, None) => {
                let sides = if is_python { shape } else { vec![rows, columns] };
                let entries: Vec<_> = sides.into_iter().map(|side| self.entry(side as i64)).collect();
                match call.results {
                    1 => Value::matrix(Array { shape: vec![entries.len()], entries: entries.into() }),
                    _ => Value::several(entries.into_iter().map(Value::Scalar)),
                }
            }
            (Utility::Size, Some(axis)) if is_python => {
                Value::count(*shape.get(axis).ok_or_else(wrong_arguments)?)
            }
            (Utility::Size, Some(axis @ (1 | 2))) => Value::count([rows, columns][axis - 1]),
            (Utility::Length, None) if !counts_all => Value::count(rows.max(columns)),
            (Utility::Length | Utility::Count, None) => Value::count(rows * columns),
            (Utility::Height, None) => Value::count(*shape.first().ok_or_else(wrong_arguments)?),
            (Utility::IsEmpty, None) => Value::count(usize::from(rows * columns == 0)),
            _ => return Err(wrong_arguments()),
        })
    }

    /// `sum`, `prod`, `max` and `min` of a vector, and `trace`.
    fn reduced(&mut self, call: &mut Call) -> Outcome<Value> {
        let mut arguments = std::mem::take(&mut call.arguments);
        let entries = match (call.name, arguments.len()) {
            ("trace", 1) => return Ok(Value::Scalar(self.trace(&self.array(arguments.remove(0))?)?)),
            (_, 1) => self.vector(arguments.remove(0))?,
            ("max" | "min", _) if arguments.iter().all(Value::is_scalar) => {
                self.vector(Value::matrix(Array::beside(self.arrays(arguments)?)?))?
            }
            _ => return Err(wrong_arguments()),
        };
        let mut entries = entries.into_iter().map(Value::Scalar);
        let first = entries.next().ok_or_else(wrong_arguments)?;
        entries.try_fold(first, |all, next| match call.name {
            "sum" => Ok(self.sum(vec![all, next])?),
            "prod" => Ok(self.multiply(all, next, Operator::Times)?),
            name => {
                let is_less = self.compare(all.clone(), next.clone(), Operator::Less)?;
                Ok(if self.truth(&is_less)? == (name == "max") { next } else { all })
            }
        })
    }

    fn record(&mut self, call: &mut Call) -> Outcome<Value> {
        let mut fields = Vec::new();
        let mut arguments = std::mem::take(&mut call.arguments).into_iter();
        while let Some(name) = arguments.next() {
            match (name, arguments.next()) {
                (Value::Text(name), Some(value)) if !matches!(value, Value::Cells(..)) => {
                    fields.push((name, Ok(Rc::new(value))))
                }
                _ => return Err(wrong_arguments()),
            }
        }
        fields.extend(call.options.drain(..).map(|(name, value)| (name, Ok(Rc::new(value)))));
        Ok(Value::Record(fields))
    }

    /// `subs(M, x, 2)`, `subs(M, [x y], [1 2])` and `M.subs({x: 2})`, where no new value holds an old variable.
    fn substituted(&mut self, call: &mut Call) -> Outcome<Value> {
        let mut pairs = Vec::new();
        let mut value = match call.arguments.len() {
            2 => {
                let [value, Value::Array(table, _)] = call.exactly()? else { return Err(wrong_arguments()) };
                let table = Some(table)
                    .filter(|table| matches!(table.shape[..], [_, 2]))
                    .ok_or_else(wrong_arguments)?;
                pairs.extend(table.entries.chunks(2).map(|pair| (pair[0].clone(), pair[1].clone())));
                value
            }
            _ => {
                let [value, old, new] = call.exactly()?;
                let (old, new) = (self.vector(old)?, self.vector(new)?);
                (old.len() == new.len()).then_some(()).ok_or_else(wrong_arguments)?;
                pairs.extend(old.into_iter().zip(new));
                value
            }
        };
        for (index, (old, new)) in pairs.iter().enumerate() {
            let variable = self.variable_of(Value::Scalar(old.clone()))?;
            self.budget.keep(index)?;
            if pairs[..index]
                .iter()
                .any(|earlier| earlier.1.polynomials().any(|part| part.depends_on(&variable)))
            {
                return Err(wrong_arguments());
            }
            value = self.map(value, |algebra, entry| algebra.composed(entry, &variable, new))?;
        }
        Ok(value)
    }

    /// Python's `//` and `%`, and `mod`.
    pub fn whole_division(&mut self, left: &Value, right: &Value, operator: Operator) -> Result<Value> {
        let Some((a, b)) = left.as_rational().zip(right.as_rational().filter(|b| !b.is_zero())) else {
            return Err(Error::input("`//` and `%` round down, and need numbers; write `/` for a fraction"));
        };
        self.pay_for(left).and(self.pay_for(right))?;
        let quotient = (&a / &b).floor();
        Ok(Value::constant(if operator == Operator::Floor {
            Number::rational(quotient)
        } else {
            Number::rational(a - b * quotient)
        }))
    }

    /// 1 or 0, or an equation where two sides with variables are equated.
    pub fn compare(&mut self, left: Value, right: Value, operator: Operator) -> Outcome<Value> {
        let is_equality = matches!(operator, Operator::Equal | Operator::Unequal);
        let is_same = match (&left, &right) {
            (Value::Text(a), Value::Text(b)) if is_equality => a == b,
            (Value::Nothing, other) | (other, Value::Nothing) if is_equality => {
                matches!(other, Value::Nothing)
            }
            _ => {
                let right = self.negate(right)?;
                let difference = self.sum(vec![left, right])?;
                let has_variable =
                    || self.array(difference.clone()).is_ok_and(|array| !array.variables().is_empty());
                if operator == Operator::Equation || operator == Operator::Equal && has_variable() {
                    return Ok(Value::Asked(Box::new(difference), Role::Equation));
                }
                let difference =
                    self.scalar(difference).map_err(|_| Fault::unknown("only scalars are compared"))?;
                let sign = self.sign(&difference).map_err(|error| Fault::unknown(error.to_string()))?;
                return Ok(Value::count(usize::from(match operator {
                    Operator::Equal => sign.is_eq(),
                    Operator::Less => sign.is_lt(),
                    Operator::AtMost => sign.is_le(),
                    Operator::Greater => sign.is_gt(),
                    Operator::AtLeast => sign.is_ge(),
                    _ => sign.is_ne(),
                })));
            }
        };
        Ok(Value::count(usize::from(is_same == (operator == Operator::Equal))))
    }

    pub fn truth(&self, value: &Value) -> Outcome<bool> {
        match value {
            Value::Nothing => Ok(false),
            _ => value
                .as_constant()
                .map(|number| !number.is_zero())
                .ok_or_else(|| Fault::unknown("its value is not a number")),
        }
    }

    /// What a closing call such as `eig` or `roots` asks about.
    pub fn ask(&mut self, question: Question, call: &mut Call) -> Outcome<Value> {
        let mut arguments = std::mem::take(&mut call.arguments);
        let asked = |value, role| Ok(Value::Asked(Box::new(value), role));
        if call.name == "charpoly" {
            arguments.truncate(1);
        }
        match (question, &arguments[..]) {
            (Question::Determinant, [_]) => asked(arguments.remove(0), Role::Unstated),
            (Question::Eigenvalues | Question::Poles, [Value::System(_)]) => {
                asked(arguments.remove(0), Role::Transfer)
            }
            (Question::Eigenvalues, [_]) => {
                asked(Value::matrix(self.array(arguments.remove(0))?), Role::StateMatrix)
            }
            (Question::Poles, [Value::Array(..)]) if call.name == "damp" => {
                asked(arguments.remove(0), Role::StateMatrix)
            }
            (Question::Roots, [only]) if only.is_scalar() => asked(arguments.remove(0), Role::Equation),
            (Question::Roots, [_]) => {
                let coefficients = self.vector(arguments.remove(0))?;
                asked(Value::Scalar(self.polynomial_in(stack::VARIABLE, &coefficients)?), Role::Equation)
            }
            (Question::Eigenvalues, [_, Value::Array(..)])
            | (Question::PolynomialEigenvalues, [_, _, ..]) => {
                if question == Question::Eigenvalues {
                    arguments[0] = self.negate(arguments[0].clone())?;
                }
                let layers = self.arrays(arguments)?;
                let has_variable = |entry: &RationalFunction| {
                    entry.polynomials().any(|part: &Polynomial| part.depends_on(stack::VARIABLE))
                };
                if layers.iter().flat_map(|layer| layer.entries.iter()).any(has_variable) {
                    return Err(wrong_arguments());
                }
                asked(
                    Value::matrix(stack::sum_of_powers(&(0..).zip(&layers).collect::<Vec<_>>())?),
                    Role::Equation,
                )
            }
            _ => Err(wrong_arguments()),
        }
    }
}
