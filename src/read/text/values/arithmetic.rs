//! Sums, products, quotients and powers of scalars and matrices.

use dashu_base::{BitTest, UnsignedAbs};

use super::algebra::Algebra;
use super::value::{Origin, Value};
use crate::error::{Error, Result};
use crate::number::Number;
use crate::poly::{Budget, Monomial, Polynomial, RationalFunction};
use crate::read::array::Array;
use crate::read::limits;
use crate::read::text::dialect::Dialect;
use crate::read::text::syntax::Operator;

fn add(a: &RationalFunction, b: &RationalFunction, budget: &mut Budget) -> Result<RationalFunction> {
    RationalFunction::sum(vec![a.clone(), b.clone()], budget)
}

impl Algebra {
    pub fn negate(&mut self, value: Value) -> Result<Value> {
        if let Value::Term(monomial, number) = value {
            return Ok(Value::Term(monomial, -number));
        }
        self.pay_for(&value)?;
        self.map(value, |_, entry| Ok(entry.map_coefficients(|number| -number)))
    }

    /// The sum of scalars and matrices.
    pub fn sum(&mut self, parts: Vec<Value>) -> Result<Value> {
        if self.dialect == Dialect::Python && parts.iter().all(|part| part.origin() == Origin::List) {
            return self.joined(parts);
        }
        let (singles, arrays): (Vec<_>, Vec<_>) = parts.into_iter().partition(Value::is_single);
        let singles = singles.into_iter().map(|single| self.scalar(single)).collect::<Result<_>>()?;
        let scalar = RationalFunction::sum(singles, &mut self.budget)?;
        let mut arrays = arrays.into_iter();
        let Some(first) = arrays.next() else { return Ok(Value::Scalar(scalar)) };
        let total = arrays.try_fold(first, |total, array| self.zip(total, array, "add", add))?;
        if scalar.numerator.is_zero() && matches!(total, Value::Array(..)) {
            return Ok(total);
        }
        let origin = total.origin();
        let total = self.array(total)?;
        let spread = self.spread(&scalar, &total, origin)?;
        self.zip(Value::Array(total, origin), Value::Array(spread, origin), "add", add)
    }

    /// The matrix that a scalar stands for in a sum with a matrix: `s*I` is a diagonal. Any other goes to
    /// every entry, but only where the language says so and the diagonal cannot have been meant.
    fn spread(&mut self, scalar: &RationalFunction, beside: &Array, origin: Origin) -> Result<Array> {
        let (rows, columns) = beside.sides()?;
        let unit = scalar.numerator.table().index_of("I").unwrap_or(usize::MAX);
        let is_entrywise = matches!(self.dialect, Dialect::Matlab | Dialect::Scilab | Dialect::Julia)
            || origin.is_entrywise();
        let (factor, pattern) = if scalar.numerator.sparse_terms().iter().all(|term| term.0.power(unit) == 1)
        {
            if self.dialect != Dialect::Julia {
                self.note("`I` in a sum with a matrix was read as the identity");
            }
            (scalar.substitute("I", &Number::ONE)?, self.identity(rows)?)
        } else if is_entrywise && rows != columns {
            (scalar.clone(), self.filled(rows, columns, |_, _| true)?)
        } else {
            return Err(Error::input(format!(
                "a scalar plus a matrix changes the diagonal in some languages and every entry in others; \
                 multiply the scalar by eye({rows}) or by ones({rows})"
            )));
        };
        self.scaled(&pattern, &factor)
    }

    pub fn scaled(&mut self, array: &Array, factor: &RationalFunction) -> Result<Array> {
        let product =
            self.multiply(Value::Scalar(factor.clone()), Value::matrix(array.clone()), Operator::Times)?;
        self.array(product)
    }

    /// The sum of two arrays of one shape.
    pub fn plus(&mut self, left: Array, right: Array) -> Result<Array> {
        let sum = self.zip(Value::matrix(left), Value::matrix(right), "add", add)?;
        self.array(sum)
    }

    /// Combines two arrays of one shape, entry by entry.
    fn zip(
        &mut self,
        left: Value,
        right: Value,
        verb: &str,
        combine: impl Fn(&RationalFunction, &RationalFunction, &mut Budget) -> Result<RationalFunction>,
    ) -> Result<Value> {
        let origin = match (left.origin(), right.origin()) {
            (a, b) if a == b => a,
            (Origin::Matrix, _) | (_, Origin::Matrix) => Origin::Matrix,
            _ => Origin::Entrywise,
        };
        let (mut left, right) = (self.array(left)?, self.array(right)?);
        if left.size() != right.size() {
            return Err(left.mismatch(verb, &right));
        }
        for (a, b) in left.entries.iter_mut().zip(right.entries.iter()) {
            *a = combine(a, b, &mut self.budget)?;
        }
        Ok(Value::Array(left, origin))
    }

    /// The product that an operator stands for: `*`, `.*`, `@` or `.`.
    pub fn multiply(&mut self, left: Value, right: Value, operator: Operator) -> Result<Value> {
        if let (Value::Term(a, x), Value::Term(b, y)) = (&left, &right) {
            let monomial = a.checked_mul(b).ok_or_else(|| limits::POWER.refuse("larger"))?;
            self.budget.spend((monomial.factors().count() / 16) as f64)?;
            if *y == Number::ONE {
                return Ok(Value::Term(monomial, x.clone()));
            }
            self.budget.combine(x, y)?;
            return Ok(Value::Term(monomial, x * y));
        }
        if let Some(repeated) = self.repeated(&left, &right, operator)? {
            return Ok(repeated);
        }
        if left.is_single() || right.is_single() {
            let (scalar, other) =
                if left.is_scalar() || !right.is_single() { (left, right) } else { (right, left) };
            let scalar = self.scalar(scalar)?;
            return self.map(other, |algebra, entry| match entry.numerator.is_zero() {
                true => Ok(entry.clone()),
                false => entry.product(&scalar, &mut algebra.budget),
            });
        }
        let is_star = matches!(operator, Operator::Times | Operator::Beside);
        let origins = [left.origin(), right.origin()];
        let (left, mut right) = (self.array(left)?, self.array(right)?);
        // A column times a row is the same by either rule.
        let outer = left.sides()?.1 == 1 && right.sides()?.0 == 1;
        // With one of NumPy's or SymPy's matrices, `*` is the matrix product.
        let has_matrix = self.dialect == Dialect::Python && origins.contains(&Origin::Matrix);
        let doubtful = is_star && origins.iter().any(|origin| origin.is_entrywise()) && !outer && !has_matrix;
        if doubtful && (origins.contains(&Origin::Matrix) || left.size() != right.size()) {
            return Err(Error::input(
                "`*` multiplies these arrays entry by entry; write `@` or `.` for the matrix product",
            ));
        }
        if doubtful {
            self.note("`*` between two arrays was taken entry by entry, as their language does; `@` is the matrix product");
        }
        if doubtful || operator == Operator::DotTimes && !outer {
            let (left, right) = (Value::Array(left, origins[0]), Value::Array(right, origins[1]));
            return self.zip(left, right, "multiply entry by entry", RationalFunction::product);
        }
        let takes_column = !is_star && right.shape.len() == 1 && !outer;
        if takes_column {
            right = right.transposed()?;
        }
        let mut product = left.product(&right, &mut self.budget)?;
        let origin = match origins {
            _ if has_matrix => Origin::Matrix,
            [Origin::List, other] if self.dialect == Dialect::Python => other,
            [first, _] => first,
        };
        // NumPy's product with a flat array is flat.
        if self.dialect == Dialect::Python && !has_matrix && (takes_column || left.shape.len() == 1) {
            product.shape = vec![product.entries.len()];
        }
        Ok(Value::Array(product, origin))
    }

    /// One over a scalar, or over each entry.
    pub fn reciprocal(&mut self, value: Value, likely_factors: &[Polynomial]) -> Result<Value> {
        if let Value::Term(monomial, number) = &value
            && monomial.is_one()
            && let Some(rational) = number.as_rational().filter(|rational| !rational.is_zero())
        {
            self.budget.combine(number, number)?;
            return Ok(Value::constant(Number::rational(dashu_base::Inverse::inv(rational))));
        }
        self.map(value, |algebra, entry| entry.reciprocal(likely_factors, &mut algebra.budget))
    }

    /// `left / right`, which NumPy takes entry by entry, and MATLAB as `left * inv(right)`.
    pub fn divide(
        &mut self,
        left: Value,
        right: Value,
        operator: Operator,
        likely_factors: &[Polynomial],
    ) -> Result<Value> {
        let is_numpy = self.dialect == Dialect::Python && right.origin().is_entrywise();
        if right.is_single() || operator == Operator::DotOver || is_numpy {
            let inverse = self.reciprocal(right, likely_factors)?;
            return self.multiply(left, inverse, Operator::DotTimes);
        }
        if !self.dialect.is_like_matlab() || right.origin().is_entrywise() {
            return Err(Error::input("cannot divide by a matrix here; multiply by its inverse"));
        }
        let (left, right) = (self.array(left)?.transposed()?, self.array(right)?.transposed()?);
        Ok(Value::matrix(self.solve(right, left)?.transposed()?))
    }

    pub fn raise(&mut self, base: Value, exponent: Value, entrywise: bool) -> Result<Value> {
        let whole = exponent.as_rational().filter(|exponent| exponent.denominator().is_one());
        let Some(whole) = whole else { return self.fractional_power(base, exponent, entrywise) };
        let size = whole.numerator().unsigned_abs();
        let too_high =
            |_| limits::POWER.refuse(format_args!("about 1e{:.0}", size.bit_len() as f64 * 2f64.log10()));
        let (power, negative) = (u32::try_from(&size).map_err(too_high)?, *whole.numerator() < 0.into());
        if let Value::Term(monomial, number) = &base
            && *number == Number::ONE
            && !negative
            && monomial.factors().all(|(_, own)| own == 1)
        {
            return Ok(Value::Term(Monomial::new(monomial.factors().map(|(v, _)| (v, power))), Number::ONE));
        }
        if base.is_single() || entrywise || base.origin().is_entrywise() {
            if !base.is_single() && !entrywise {
                self.note("the power of an array was taken entry by entry, as its language does");
            }
            let base = if negative { self.reciprocal(base, &[])? } else { base };
            return self.map(base, |algebra, entry| entry.power(power, &mut algebra.budget));
        }
        let base = self.array(base)?;
        let base = if negative { self.inverse(base)? } else { base };
        self.matrix_power(&base, power).map(Value::matrix)
    }

    pub fn matrix_power(&mut self, base: &Array, power: u32) -> Result<Array> {
        let mut raised = self.identity(base.sides()?.0)?;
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

    /// Variables count as real: only numbers are conjugated.
    pub fn transpose(&mut self, mut value: Value, conjugate: bool) -> Result<Value> {
        self.pay_for(&value)?;
        if conjugate {
            let mut complex = false;
            value = self.map(value, |algebra, entry| {
                if entry.polynomials().flat_map(Polynomial::sparse_terms).all(|term| term.1.is_real()) {
                    return Ok(entry.clone());
                }
                complex = true;
                entry.rebuilt(|part| Ok(part.map_coefficients(Number::conjugate)), &mut algebra.budget)
            })?;
            if complex {
                self.note("`'` conjugated the numbers and took the variables as real; `.'` only transposes");
            }
        }
        let origin = value.origin();
        let is_flat = matches!(&value, Value::Array(array, _) if array.shape.len() == 1);
        if value.is_scalar() || is_flat && self.dialect == Dialect::Python && origin != Origin::Matrix {
            return Ok(value);
        }
        Ok(Value::Array(self.array(value)?.transposed()?, origin))
    }
}
