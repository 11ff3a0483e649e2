//! Arithmetic on values, paid for from the budget.

use dashu_base::{BitTest, UnsignedAbs};

use super::parser::Parser;
use super::token::{Kind, Token};
use super::value::{Origin, Value};
use crate::error::{Error, Result};
use crate::number::Number;
use crate::poly::{Budget, Monomial, Polynomial, RationalFunction};
use crate::read::array::Array;
use crate::read::limits;

impl Parser<'_> {
    /// Pays for a copy of a value.
    pub fn pay_for(&mut self, value: &Value) -> Result<()> {
        let entries = match value {
            Value::Term(monomial, number) => {
                self.budget.spend(monomial.factors().count() as f64 / 4.0)?;
                return self.budget.combine(number, &Number::ONE);
            }
            Value::Scalar(scalar) => std::slice::from_ref(scalar),
            Value::Array(array, _) | Value::Determinant(array) => &array.entries,
        };
        entries.iter().flat_map(RationalFunction::polynomials).try_for_each(|part| {
            self.budget.pass_over(part).and(self.budget.keep(1 + part.sparse_terms().len()))
        })
    }

    /// Applies a map to a scalar, or to each entry of an array.
    fn map(
        &mut self,
        value: Value,
        mut map: impl FnMut(&RationalFunction, &mut Budget) -> Result<RationalFunction>,
    ) -> Result<Value> {
        if value.is_scalar() {
            return map(&value.into_scalar(&self.table)?, &mut self.budget).map(Value::Scalar);
        }
        let origin = value.origin();
        let mut array = value.into_array(&self.table)?;
        self.budget.spend(array.entries.len() as f64)?;
        for entry in &mut array.entries {
            *entry = map(entry, &mut self.budget)?;
        }
        Ok(Value::Array(array, origin))
    }

    pub fn negate(&mut self, value: Value) -> Result<Value> {
        if let Value::Term(monomial, number) = value {
            return Ok(Value::Term(monomial, -number));
        }
        self.pay_for(&value)?;
        self.map(value, |entry, _| Ok(entry.map_coefficients(|number| -number)))
    }

    /// The sum of plain terms and of other values, each with the token that it starts at.
    pub fn sum(&mut self, start: Token, plain: Polynomial, others: Vec<(Token, Value)>) -> Result<Value> {
        let (singles, arrays): (Vec<_>, Vec<_>) = others.into_iter().partition(|other| other.1.is_single());
        let scalar = self.at_token(start, |parser| {
            let parts = singles.into_iter().map(|single| single.1.into_scalar(&parser.table));
            RationalFunction::sum(parts.chain([Ok(plain.into())]).collect::<Result<_>>()?, &mut parser.budget)
        })?;
        let mut arrays = arrays.into_iter();
        let Some((token, mut total)) = arrays.next() else { return Ok(Value::Scalar(scalar)) };
        let add = |a: &RationalFunction, b: &RationalFunction, budget: &mut Budget| {
            RationalFunction::sum(vec![a.clone(), b.clone()], budget)
        };
        for (token, array) in arrays {
            total = self.at_token(token, |parser| parser.zip(total, array, "add", add))?;
        }
        if scalar.numerator.is_zero() {
            return Ok(total);
        }
        self.at_token(token, |parser| {
            let diagonal = parser.multiple_of_identity(&scalar, &total)?;
            parser.zip(total, diagonal, "add", add)
        })
    }

    /// The matrix that `s*I` stands for in a sum with a matrix. Any other scalar is refused there.
    fn multiple_of_identity(&mut self, scalar: &RationalFunction, beside: &Value) -> Result<Value> {
        let unit = self.table.index_of("I").unwrap_or(usize::MAX);
        let numerator = scalar.numerator.over(&self.table);
        let size = match beside {
            Value::Array(array, _) => array.sides()?.0,
            other => return other.clone().into_array(&self.table).map(Value::matrix),
        };
        if numerator.sparse_terms().iter().any(|term| term.0.power(unit) != 1) {
            return Err(Error::input(format!(
                "a scalar plus a matrix changes the diagonal in some languages and every entry in others; \
                 multiply the scalar by eye({size}) or by ones({size})"
            )));
        }
        self.note("`I` in a sum with a matrix was read as the identity".into());
        let factor = Value::Scalar(scalar.substitute("I", &Number::ONE)?);
        let identity = self.filled(size, size, |i, j| i == j)?;
        self.multiply(factor, Value::Array(identity, beside.origin()), Kind::Star)
    }

    /// A matrix of zeros and ones.
    pub fn filled(&mut self, rows: usize, columns: usize, is_one: fn(usize, usize) -> bool) -> Result<Array> {
        self.budget.keep(limits::entry_count(&[rows, columns])?)?;
        Array::from_fn(rows, columns, |i, j| {
            Value::constant(i32::from(is_one(i, j))).into_scalar(&self.table)
        })
    }

    /// Combines two arrays of one shape, entry by entry.
    fn zip(
        &mut self,
        left: Value,
        right: Value,
        verb: &str,
        combine: impl Fn(&RationalFunction, &RationalFunction, &mut Budget) -> Result<RationalFunction>,
    ) -> Result<Value> {
        let origin = if left.origin() == right.origin() { left.origin() } else { Origin::Matrix };
        let (mut left, right) = (left.into_array(&self.table)?, right.into_array(&self.table)?);
        if left.size() != right.size() {
            return Err(left.mismatch(verb, &right));
        }
        for (a, b) in left.entries.iter_mut().zip(&right.entries) {
            *a = combine(a, b, &mut self.budget)?;
        }
        Ok(Value::Array(left, origin))
    }

    /// The product that an operator stands for: `*`, `.*`, `@` or `.`.
    pub fn multiply(&mut self, left: Value, right: Value, operator: Kind) -> Result<Value> {
        if let (Value::Term(a, x), Value::Term(b, y)) = (&left, &right) {
            let monomial = a.checked_mul(b).ok_or_else(|| limits::POWER.refuse("larger"))?;
            self.budget.spend((monomial.factors().count() / 16) as f64)?;
            if *y == Number::ONE {
                return Ok(Value::Term(monomial, x.clone()));
            }
            self.budget.combine(x, y)?;
            return Ok(Value::Term(monomial, x * y));
        }
        if left.is_single() || right.is_single() {
            let (scalar, other) = if left.is_single() { (left, right) } else { (right, left) };
            let scalar = scalar.into_scalar(&self.table)?;
            return self.map(other, |entry, budget| {
                if entry.numerator.is_zero() { Ok(entry.clone()) } else { entry.product(&scalar, budget) }
            });
        }
        let origins = [left.origin(), right.origin()];
        let (left, mut right) = (left.into_array(&self.table)?, right.into_array(&self.table)?);
        // A column times a row is the same by either rule.
        let outer = left.sides()?.1 == 1 && right.sides()?.0 == 1;
        let doubtful = operator == Kind::Star && origins.contains(&Origin::Entrywise) && !outer;
        if doubtful && (origins[0] != origins[1] || left.size() != right.size()) {
            return Err(Error::input(
                "`*` multiplies these arrays entry by entry; write `@` or `.` for the matrix product",
            ));
        }
        if doubtful {
            self.note("`*` between two arrays was taken entry by entry, as their language does; `@` is the matrix product".into());
        }
        if doubtful || operator == Kind::DotStar && !outer {
            let (left, right) = (Value::Array(left, origins[0]), Value::Array(right, origins[1]));
            return self.zip(left, right, "multiply entry by entry", RationalFunction::product);
        }
        if operator != Kind::Star && right.shape.len() == 1 && !outer {
            right = right.transposed()?;
        }
        Ok(Value::Array(left.product(&right, &mut self.budget)?, origins[0]))
    }

    /// One over a scalar, or over each entry.
    pub fn reciprocal(&mut self, value: Value, likely_factors: &[Polynomial]) -> Result<Value> {
        if let Value::Term(monomial, number) = &value
            && monomial.is_one()
            && let Some(rational) = number.as_rational().filter(|rational| !rational.is_zero())
        {
            return Ok(Value::constant(Number::rational(dashu_base::Inverse::inv(rational))));
        }
        self.map(value, |entry, budget| entry.reciprocal(likely_factors, budget))
    }

    pub fn raise(&mut self, base: Value, exponent: &Value, entrywise: bool) -> Result<Value> {
        let not_whole = || Error::input("a power must be a whole number, or the entry is not a polynomial");
        let exponent = exponent.as_constant().ok_or_else(not_whole)?;
        let exponent = exponent.as_rational().ok_or_else(not_whole)?;
        let base = match u8::try_from(exponent.denominator()) {
            Ok(1) => base,
            Ok(2) if base.as_constant().is_some() => self.square_root(&base)?,
            _ => return Err(not_whole()),
        };
        let size = exponent.numerator().unsigned_abs();
        let too_high =
            |_| limits::POWER.refuse(format_args!("about 1e{:.0}", size.bit_len() as f64 * 2f64.log10()));
        let (power, negative) = (u32::try_from(&size).map_err(too_high)?, *exponent.numerator() < 0.into());
        if let Value::Term(monomial, number) = &base
            && *number == Number::ONE
            && !negative
            && monomial.factors().all(|(_, own)| own == 1)
        {
            return Ok(Value::Term(Monomial::new(monomial.factors().map(|(v, _)| (v, power))), Number::ONE));
        }
        if base.is_single() || entrywise || base.origin() == Origin::Entrywise {
            if !base.is_single() && !entrywise {
                self.note("the power of an array was taken entry by entry, as its language does".into());
            }
            let base = if negative { self.reciprocal(base, &[])? } else { base };
            return self.map(base, |entry, budget| entry.power(power, budget));
        }
        if negative {
            return Err(Error::input("cannot invert a matrix here; the commands `inv` and `solve` do that"));
        }
        self.matrix_power(&base.into_array(&self.table)?, power).map(Value::matrix)
    }

    pub fn matrix_power(&mut self, base: &Array, power: u32) -> Result<Array> {
        let size = base.sides()?.0;
        let mut raised = self.filled(size, size, |i, j| i == j)?;
        if raised.size() != base.size() {
            return Err(Error::input(format!(
                "a {} matrix has no powers, since it is not square",
                base.size()
            )));
        }
        for bit in (0..u32::BITS - power.leading_zeros()).rev() {
            raised = raised.product(&raised, &mut self.budget)?;
            if power >> bit & 1 == 1 {
                raised = raised.product(base, &mut self.budget)?;
            }
        }
        Ok(raised)
    }

    pub fn square_root(&mut self, square: &Value) -> Result<Value> {
        let refuse = || Error::input("only a rational number may stand under a square root");
        let square = square.as_constant().ok_or_else(refuse)?;
        let rational = square.as_rational().ok_or_else(refuse)?;
        // Square factors are found by trial division, up to 2¹⁶.
        let bits = (rational.numerator().bit_len() + rational.denominator().bit_len()) as f64;
        self.budget.spend((bits / 2.0).min(16.0).exp2() * (0.2 + bits / 640.0))?;
        square.sqrt().map(Value::constant).ok_or_else(refuse)
    }

    /// Variables count as real: only numbers are conjugated.
    pub fn transpose(&mut self, mut value: Value, conjugate: bool) -> Result<Value> {
        self.pay_for(&value)?;
        if conjugate {
            let mut complex = false;
            value = self.map(value, |entry, budget| {
                if entry.polynomials().flat_map(Polynomial::sparse_terms).all(|term| term.1.is_real()) {
                    return Ok(entry.clone());
                }
                complex = true;
                entry.rebuilt(|part| Ok(part.map_coefficients(Number::conjugate)), budget)
            })?;
            if complex {
                self.note(
                    "`'` conjugated the numbers and took the variables as real; `.'` only transposes".into(),
                );
            }
        }
        if value.is_scalar() {
            return Ok(value);
        }
        let origin = value.origin();
        Ok(Value::Array(value.into_array(&self.table)?.transposed()?, origin))
    }
}
