//! Polynomials as lists of coefficients, highest power first.

use super::algebra::{Algebra, Call, wrong_arguments};
use super::value::Value;
use crate::error::{Error, Result};
use crate::poly::{Polynomial, RationalFunction};
use crate::read::limits;
use crate::read::text::fault::Outcome;

type Coefficients = Vec<RationalFunction>;

impl Algebra {
    /// The value at x.
    pub fn horner(
        &mut self,
        coefficients: &[RationalFunction],
        x: &RationalFunction,
    ) -> Result<RationalFunction> {
        coefficients.iter().try_fold(self.entry(0), |value, coefficient| {
            let raised = value.product(x, &mut self.budget)?;
            RationalFunction::sum(vec![raised, coefficient.clone()], &mut self.budget)
        })
    }

    pub fn polynomial_in(
        &mut self,
        variable: &str,
        coefficients: &[RationalFunction],
    ) -> Result<RationalFunction> {
        self.horner(coefficients, &Polynomial::variable(variable).into())
    }

    pub fn coefficients(&mut self, polynomial: &Polynomial, variable: &str) -> Result<Coefficients> {
        let (degree, mut groups) = (polynomial.degree(variable), polynomial.collect_in(variable));
        self.budget.keep(limits::ENTRIES.check(degree as usize + 1)?)?;
        Ok((0..=degree).rev().map(|power| groups.remove(&power).unwrap_or_default().into()).collect())
    }

    /// Adds zeros in front, up to this length.
    pub fn padded(&self, mut coefficients: Coefficients, length: usize) -> Coefficients {
        coefficients.splice(0..0, vec![self.entry(0); length.saturating_sub(coefficients.len())]);
        coefficients
    }

    pub fn convolution(&mut self, a: &[RationalFunction], b: &[RationalFunction]) -> Result<Coefficients> {
        let coefficient = |k: usize| {
            let places = (k + 1).saturating_sub(b.len())..a.len().min(k + 1);
            let products =
                places.map(|i| self.budget.keep(1).and_then(|()| a[i].product(&b[k - i], &mut self.budget)));
            RationalFunction::sum(products.collect::<Result<_>>()?, &mut self.budget)
        };
        (0..(a.len() + b.len()).saturating_sub(1)).map(coefficient).collect()
    }

    /// The coefficients of Π(s − root).
    pub fn with_roots(&mut self, roots: &[RationalFunction]) -> Result<Coefficients> {
        roots.iter().try_fold(vec![self.entry(1)], |product, root| {
            self.convolution(&product, &[self.entry(1), root.map_coefficients(|number| -number)])
        })
    }

    /// `poly` of roots or of a matrix. Scilab's takes a variable and gives a polynomial, or takes its
    /// coefficients, lowest first.
    pub(super) fn poly(&mut self, call: &mut Call) -> Outcome<Value> {
        let mut arguments = std::mem::take(&mut call.arguments).into_iter();
        let source = self.array(arguments.next().ok_or_else(wrong_arguments)?)?;
        let (variable, form) = (arguments.next(), arguments.next());
        let coefficients = match (form.as_ref().map(Value::as_text), source.sides()?) {
            (Some(Some("c" | "coeff" | "coef")), _) => source.entries.into_iter().rev().collect(),
            (None | Some(Some("r" | "roots")), (0 | 1, _) | (_, 1)) => self.with_roots(&source.entries)?,
            (None | Some(Some("r" | "roots")), _) => self.characteristic(&source)?,
            _ => return Err(wrong_arguments()),
        };
        match variable {
            None => Ok(self.row(coefficients)),
            Some(Value::Text(variable)) => {
                Ok(Value::Scalar(self.polynomial_in(Self::checked_name(&variable)?, &coefficients)?))
            }
            Some(_) => Err(wrong_arguments()),
        }
    }

    fn checked_name(name: &str) -> Result<&str> {
        let is_name = name.starts_with(char::is_alphabetic) && name.chars().all(char::is_alphanumeric);
        is_name.then_some(name).ok_or_else(|| Error::input(format!("`{name}` cannot be a variable")))
    }

    /// The variable that a value is.
    pub fn variable_of(&self, value: Value) -> Result<String> {
        let scalar = self.scalar(value)?;
        let name =
            scalar.numerator.occurring().pop().filter(|name| scalar == Polynomial::variable(name).into());
        name.map(String::from).ok_or_else(|| Error::input("expected a variable"))
    }

    /// The entry with another in place of a variable.
    pub fn composed(
        &mut self,
        entry: &RationalFunction,
        variable: &str,
        x: &RationalFunction,
    ) -> Result<RationalFunction> {
        let replace = |algebra: &mut Self, part: &Polynomial| {
            if part.has_in_exponent(variable) {
                return Err(Error::input(format!(
                    "`{variable}` is in the exponent of a delay, and cannot be replaced"
                )));
            }
            let coefficients = algebra.coefficients(part, variable)?;
            algebra.horner(&coefficients, x)
        };
        let mut value = replace(self, &entry.numerator)?;
        for (factor, power) in &entry.denominator {
            let inverse =
                replace(self, factor)?.reciprocal(&[], &mut self.budget)?.power(*power, &mut self.budget)?;
            value = value.product(&inverse, &mut self.budget)?;
        }
        Ok(value)
    }
}
