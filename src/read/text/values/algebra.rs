//! What all arithmetic shares: the variables, the work left, and the notes for the user.

use super::value::{Form, Origin, Value};
use crate::error::{Error, Result};
use crate::number::Number;
use crate::poly::{Budget, Polynomial, RationalFunction, Variables};
use crate::read::array::Array;
use crate::read::limits;
use crate::read::text::dialect::Dialect;
use crate::read::text::fault::{Fault, Outcome};
use crate::read::text::vocabulary::Package;

pub(in crate::read::text) struct Algebra {
    /// One table for every polynomial of the text.
    pub table: Variables,
    pub budget: Budget,
    pub dialect: Dialect,
    pub notes: Vec<String>,
}

/// A call of a known function.
pub(in crate::read::text) struct Call<'a> {
    pub name: &'a str,
    pub package: Option<Package>,
    pub arguments: Vec<Value>,
    /// The named arguments that have not been taken yet, with their names in lower case.
    pub options: Vec<(String, Value)>,
    /// How many results are wanted.
    pub results: usize,
    /// That of the arrays which it makes.
    pub origin: Origin,
}

impl Call<'_> {
    /// Takes the named argument that has one of these names.
    pub fn option(&mut self, names: &[&str]) -> Option<Value> {
        let index = self.options.iter().position(|option| names.contains(&&*option.0))?;
        Some(self.options.remove(index).1)
    }

    /// Takes the arguments, of which there must be just so many.
    pub fn exactly<const COUNT: usize>(&mut self) -> Outcome<[Value; COUNT]> {
        std::mem::take(&mut self.arguments).try_into().map_err(|_| wrong_arguments())
    }
}

pub(in crate::read::text) fn wrong_arguments() -> Fault {
    Fault::unknown("this function is not supported with these arguments")
}

impl Algebra {
    pub fn note(&mut self, note: impl Into<String>) {
        const MOST_NOTES: usize = 10;
        let note = note.into();
        if self.notes.len() < MOST_NOTES && !self.notes.contains(&note) {
            self.notes.push(note);
        }
    }

    /// A number as an entry.
    pub fn entry(&self, number: impl Into<Number>) -> RationalFunction {
        let number = number.into();
        let terms = if number.is_zero() { Vec::new() } else { vec![(Default::default(), number)] };
        Polynomial::from_terms(self.table.clone(), terms).into()
    }

    pub fn scalar(&self, value: Value) -> Result<RationalFunction> {
        match value {
            Value::Term(monomial, number) => {
                let terms = if number.is_zero() { Vec::new() } else { vec![(monomial, number)] };
                Ok(Polynomial::from_terms(self.table.clone(), terms).into())
            }
            Value::Scalar(scalar) => Ok(scalar),
            other => match self.array(other)? {
                mut array if array.entries.len() == 1 => Ok(array.entries.remove(0)),
                array => {
                    Err(Error::input(format!("expected one value, but found a {} matrix", array.size())))
                }
            },
        }
    }

    pub fn array(&self, value: Value) -> Result<Array> {
        match value {
            Value::Array(array, _) => Ok(array),
            Value::Term(..) | Value::Scalar(_) => Ok(self.scalar(value)?.into()),
            Value::Asked(..) => Err(Error::input(format!(
                "{} cannot be part of an expression; give just the matrix",
                value.kind()
            ))),
            other => Err(Error::input(format!("expected a number or a matrix, but found {}", other.kind()))),
        }
    }

    pub fn arrays(&self, values: Vec<Value>) -> Result<Vec<Array>> {
        values.into_iter().map(|value| self.array(value)).collect()
    }

    /// The entries of a row or a column.
    pub fn vector(&self, value: Value) -> Result<Vec<RationalFunction>> {
        let array = self.array(value)?;
        match array.shape.iter().filter(|&&length| length > 1).count() {
            0 | 1 => Ok(array.entries.into_vec()),
            _ => {
                Err(Error::input(format!("expected a row or a column, but found a {} matrix", array.size())))
            }
        }
    }

    /// A row, as this language's functions give one.
    pub fn row(&self, entries: Vec<RationalFunction>) -> Value {
        let origin = if self.dialect == Dialect::Python { Origin::Entrywise } else { Origin::Matrix };
        let shape = if self.dialect == Dialect::Julia { vec![entries.len(), 1] } else { vec![entries.len()] };
        Value::Array(Array { shape, entries: entries.into() }, origin)
    }

    /// A matrix of zeros and ones.
    pub fn filled(&mut self, rows: usize, columns: usize, is_one: fn(usize, usize) -> bool) -> Result<Array> {
        self.budget.keep(limits::entry_count(&[rows, columns])?)?;
        Array::from_fn(rows, columns, |i, j| Ok(self.entry(i32::from(is_one(i, j)))))
    }

    pub fn zeros(&mut self, rows: usize, columns: usize) -> Result<Array> {
        self.filled(rows, columns, |_, _| false)
    }

    pub fn identity(&mut self, size: usize) -> Result<Array> {
        self.filled(size, size, |i, j| i == j)
    }

    pub fn pay_for_entries(&mut self, entries: &[RationalFunction]) -> Result<()> {
        entries.iter().flat_map(RationalFunction::polynomials).try_for_each(|part| {
            self.budget.pass_over(part).and(self.budget.keep(1 + part.sparse_terms().len()))
        })
    }

    /// Pays for a copy of a value.
    pub fn pay_for(&mut self, value: &Value) -> Result<()> {
        match value {
            Value::Term(monomial, number) => {
                self.budget.spend(monomial.factors().count() as f64 / 4.0)?;
                self.budget.combine(number, &Number::ONE)
            }
            Value::Scalar(scalar) => self.pay_for_entries(std::slice::from_ref(scalar)),
            Value::Array(array, _) => self.pay_for_entries(&array.entries),
            Value::System(system) => match &system.form {
                Form::States(states) => {
                    states.matrices().try_for_each(|array| self.pay_for_entries(&array.entries))
                }
                Form::Transfer(gains, ratio) => {
                    let mut parts = ratio.iter().flat_map(|ratio| [&ratio.numerator, &ratio.denominator]);
                    parts
                        .try_for_each(|part| self.budget.pass_over(part))
                        .and(self.pay_for_entries(&gains.entries))
                }
            },
            Value::Asked(inner, _) => self.pay_for(inner),
            Value::Text(text) => self.budget.keep(text.len() / 32),
            // The items are shared. What they cost keeps lists from nesting without end.
            Value::Cells(_, items) => self.budget.keep(64 + items.len()),
            Value::Record(fields) => self.budget.keep(64 + fields.len()),
            Value::Function(_) | Value::Nothing => Ok(()),
        }
    }

    /// Applies a map to a scalar, or to each entry of an array.
    pub fn map(
        &mut self,
        value: Value,
        mut map: impl FnMut(&mut Self, &RationalFunction) -> Result<RationalFunction>,
    ) -> Result<Value> {
        if value.is_scalar() {
            let scalar = self.scalar(value)?;
            return map(self, &scalar).map(Value::Scalar);
        }
        let origin = value.origin();
        let mut array = self.array(value)?;
        self.budget.spend(array.entries.len() as f64)?;
        for entry in array.entries.iter_mut() {
            *entry = map(self, entry)?;
        }
        Ok(Value::Array(array, origin))
    }
}
