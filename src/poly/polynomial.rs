//! Polynomials with exact coefficients.

use std::borrow::Cow;
use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::monomial::Monomial;
use super::terms::Terms;
use super::variables::Variables;
use crate::error::{Error, Result};
use crate::number::Number;

/// A polynomial in named variables, with exact coefficients.
///
/// Variables are ordered with `s` first and the rest alphabetically. The operators also take an
/// `i32`, a [`Number`] or an `f64`, which is read as [`Number::try_from`] reads it. They panic if
/// a double is not finite, or a power passes `u32::MAX`.
///
/// ```
/// use polydet::Polynomial;
/// let s = Polynomial::variable("s");
/// assert_eq!((&s + 1) * (&s - 1), s.pow(2) - 1);
/// assert_eq!((0.1 * &s + 0.2 * &s).to_string(), "0.3*s");
/// ```
#[derive(Clone, Debug, Default)]
pub struct Polynomial {
    /// May name variables that no term uses.
    variables: Variables,
    /// Nonzero, by descending monomial.
    terms: Terms,
}

pub(crate) fn power_overflow() -> Error {
    Error::limit(format!(
        "a power is over the limit of {}; substitute a new variable for the high power",
        u32::MAX
    ))
}

impl Polynomial {
    /// The polynomial that is just this variable.
    pub fn variable(name: &str) -> Self {
        Self::from_terms(Variables::new([name]), vec![(Monomial::new([(0, 1)]), Number::ONE)])
    }

    /// The sum of terms in any order, with repeats and zeros allowed.
    pub(crate) fn from_terms(variables: Variables, mut terms: Vec<(Monomial, Number)>) -> Self {
        terms.sort_by(|a, b| b.0.cmp(&a.0));
        terms.dedup_by(|next, kept| {
            let same = next.0 == kept.0;
            if same {
                kept.1 = &kept.1 + &next.1;
            }
            same
        });
        terms.retain(|(_, number)| !number.is_zero());
        Self { variables, terms: terms.into() }
    }

    /// From nonzero terms by descending monomial.
    #[inline]
    pub(super) fn in_order(
        variables: Variables,
        mut terms: impl ExactSizeIterator<Item = (Monomial, Number)>,
    ) -> Self {
        let terms = match terms.len() {
            1 => terms.next().map(Terms::single).unwrap_or_default(),
            _ => terms.collect(),
        };
        Self { variables, terms }
    }

    /// The names that [`terms`](Self::terms) gives powers of. Some may not occur.
    /// A delay is a variable named by its exponential, such as `exp(-s*T)`.
    pub fn variables(&self) -> &[String] {
        &self.variables
    }

    pub(crate) fn table(&self) -> &Variables {
        &self.variables
    }

    /// Each nonzero term as the power of each variable and the coefficient, highest first.
    pub fn terms(&self) -> impl ExactSizeIterator<Item = (Vec<u32>, &Number)> {
        self.terms.iter().map(|(monomial, number)| (monomial.powers(self.variables.len()), number))
    }

    /// The nonzero terms by descending monomial.
    #[inline]
    pub(crate) fn sparse_terms(&self) -> &[(Monomial, Number)] {
        &self.terms
    }

    pub(crate) fn into_terms(self) -> Vec<(Monomial, Number)> {
        self.terms.into_vec()
    }

    /// Whether this is the zero polynomial.
    pub fn is_zero(&self) -> bool {
        self.terms.is_empty()
    }

    /// The value, where no variable occurs.
    pub fn as_constant(&self) -> Option<Number> {
        match &*self.terms {
            [] => Some(Number::ZERO),
            [(monomial, number)] if monomial.is_one() => Some(number.clone()),
            _ => None,
        }
    }

    /// The highest power of a variable; 0 where it does not occur.
    pub fn degree(&self, variable: &str) -> u32 {
        let Some(index) = self.variables.index_of(variable) else { return 0 };
        self.terms.iter().map(|(monomial, _)| monomial.power(index)).max().unwrap_or(0)
    }

    /// The same polynomial over another table, which names every variable that occurs.
    pub(crate) fn over(&self, variables: &Variables) -> Cow<'_, Self> {
        if self.variables == *variables {
            return Cow::Borrowed(self);
        }
        Cow::Owned(self.clone().into_over(variables))
    }

    /// As [`Self::over`], and the result shares the table's memory.
    #[inline]
    pub(crate) fn into_over(mut self, variables: &Variables) -> Self {
        self.move_over(variables);
        self
    }

    /// As [`Self::into_over`], in place. Tables share one order, so the terms keep theirs.
    #[inline]
    pub(super) fn move_over(&mut self, variables: &Variables) {
        if self.variables.is_same(variables) {
            return;
        }
        let old = std::mem::replace(&mut self.variables, variables.clone());
        if self.terms.first().is_some_and(|term| !term.0.is_one()) && old != *variables {
            let renumber = |(at, power): (usize, u32)| {
                (variables.index_of(&old[at]).expect("the table names the variable"), power)
            };
            self.terms
                .to_mut()
                .iter_mut()
                .for_each(|term| term.0 = Monomial::new(term.0.factors().map(renumber)));
        }
    }

    /// Applies a map to each coefficient.
    pub(crate) fn map_coefficients(&self, map: impl Fn(&Number) -> Number) -> Self {
        if self.is_zero() {
            return self.clone();
        }
        let mut terms: Vec<_> =
            self.terms.iter().map(|(monomial, number)| (monomial.clone(), map(number))).collect();
        terms.retain(|term| !term.1.is_zero());
        Self { variables: self.variables.clone(), terms: terms.into() }
    }

    /// self + other, or self − other, over a table that names the variables of both.
    pub(super) fn combined(&self, other: &Self, subtract: bool, table: &Variables) -> Self {
        if other.is_zero() {
            return self.clone().into_over(table);
        }
        // The terms of a constant are the same over any table.
        fn terms_over<'a>(polynomial: &'a Polynomial, table: &Variables) -> Cow<'a, Polynomial> {
            if polynomial.variables.is_empty() { Cow::Borrowed(polynomial) } else { polynomial.over(table) }
        }
        let (left, right) = (terms_over(self, table), terms_over(other, table));
        let mut terms = Vec::with_capacity(left.terms.len() + right.terms.len());
        let mut left = left.terms.iter().peekable();
        for (monomial, number) in right.terms.iter() {
            terms.extend(std::iter::from_fn(|| left.next_if(|term| term.0 > *monomial)).cloned());
            let mut sum = if subtract { -number } else { number.clone() };
            if let Some((_, like)) = left.next_if(|term| term.0 == *monomial) {
                sum = like + sum;
            }
            if !sum.is_zero() {
                terms.push((monomial.clone(), sum));
            }
        }
        terms.extend(left.cloned());
        Self { variables: table.clone(), terms: terms.into() }
    }

    /// The product, or an error where a power overflows. The caller limits the number of terms.
    pub(crate) fn checked_mul(&self, other: &Self) -> Result<Self> {
        let variables = self.variables.union(&other.variables);
        if self.is_zero() || other.is_zero() {
            return Ok(Self { variables, ..Self::default() });
        }
        for (constant, scaled) in [(self, other), (other, self)] {
            if let [(monomial, factor)] = &*constant.terms
                && monomial.is_one()
            {
                return Ok(scaled.map_coefficients(|number| number * factor).into_over(&variables));
            }
        }
        let (left, right) = (self.over(&variables), other.over(&variables));
        let products = left.terms.iter().flat_map(|(a, x)| {
            right.terms.iter().map(move |(b, y)| Ok((a.checked_mul(b).ok_or_else(power_overflow)?, x * y)))
        });
        if left.terms.len() == 1 || right.terms.len() == 1 {
            return Ok(Self::from_terms(variables.clone(), products.collect::<Result<_>>()?));
        }
        let mut sums = FxHashMap::<Monomial, Number>::default();
        for product in products {
            let (monomial, number) = product?;
            let sum = sums.entry(monomial).or_default();
            *sum = &*sum + number;
        }
        Ok(Self::from_terms(variables.clone(), sums.into_iter().collect()))
    }

    /// This polynomial raised to a power.
    pub fn pow(&self, power: u32) -> Self {
        (0..u32::BITS - power.leading_zeros()).rev().fold(Self::from(1), |raised, bit| {
            let square = &raised * &raised;
            if power >> bit & 1 == 1 { square * self } else { square }
        })
    }

    /// The quotient, where `divisor` divides this exactly and its leading coefficient has an inverse.
    pub(crate) fn divide_exactly(&self, divisor: &Self) -> Option<Self> {
        self.divide_while(divisor, |_| true)
    }

    /// As [`Self::divide_exactly`], but it gives up once `go_on` refuses a coefficient of the quotient.
    pub(super) fn divide_while(
        &self,
        divisor: &Self,
        mut go_on: impl FnMut(&Number) -> bool,
    ) -> Option<Self> {
        let variables = self.variables.union(&divisor.variables);
        let divisor = divisor.over(&variables);
        let ((lead, lead_number), tail) = divisor.terms.split_first()?;
        let inverse = lead_number.inverse()?;
        let mut rest: BTreeMap<_, _> = self.over(&variables).terms.iter().cloned().collect();
        let mut terms = Vec::new();
        while let Some((monomial, number)) = rest.pop_last() {
            if number.is_zero() {
                continue;
            }
            let (monomial, number) = (monomial.checked_div(lead)?, number * &inverse);
            go_on(&number).then_some(())?;
            for (factor, factor_number) in tail {
                let sum = rest.entry(monomial.checked_mul(factor)?).or_default();
                *sum = &*sum - &number * factor_number;
            }
            terms.push((monomial, number));
        }
        Some(Self { variables: variables.clone(), terms: terms.into() })
    }

    /// The greatest monomial that divides every term.
    pub(crate) fn common_monomial(&self) -> Monomial {
        let mut monomials = self.terms.iter().map(|term| &term.0);
        let first = monomials.next().cloned().unwrap_or_default();
        monomials.fold(first, |common, monomial| common.gcd(monomial))
    }

    /// The quotient by a monomial that divides every term.
    pub(crate) fn without_monomial(&self, divisor: &Monomial) -> Self {
        let terms = self.terms.iter().filter_map(|(m, x)| Some((m.checked_div(divisor)?, x.clone())));
        Self { variables: self.variables.clone(), terms: terms.collect() }
    }

    /// The nonzero coefficients of the powers of one variable, as polynomials in the others.
    pub(crate) fn collect_in(&self, variable: &str) -> BTreeMap<u32, Self> {
        let index = self.variables.index_of(variable).unwrap_or(usize::MAX);
        let mut groups = BTreeMap::<u32, Vec<_>>::new();
        for (monomial, number) in self.terms.iter() {
            groups.entry(monomial.power(index)).or_default().push((monomial.without(index), number.clone()));
        }
        let polynomial = |terms| Self::from_terms(self.variables.clone(), terms);
        groups.into_iter().map(|(power, terms)| (power, polynomial(terms))).collect()
    }

    /// Fixes a variable at a value.
    ///
    /// # Errors
    /// A limit error where a power of the value would have millions of digits.
    pub fn substitute(&self, variable: &str, value: &Number) -> Result<Self> {
        if let Some(fixed) = self.with_exponents_fixed(variable, value)? {
            return fixed.substitute(variable, value);
        }
        let Some(index) = self.variables.index_of(variable) else { return Ok(self.clone()) };
        value.check_power(self.degree(variable), format_args!("fixing {variable}"))?;
        let fixed = |(m, number): &(Monomial, Number)| (m.without(index), number * value.pow(m.power(index)));
        Ok(Self::from_terms(self.variables.clone(), self.terms.iter().map(fixed).collect()))
    }
}

impl PartialEq for Polynomial {
    fn eq(&self, other: &Self) -> bool {
        let variables = self.variables.union(&other.variables);
        self.over(&variables).terms == other.over(&variables).terms
    }
}

impl Eq for Polynomial {}

impl<T: Into<Number>> From<T> for Polynomial {
    #[inline]
    fn from(value: T) -> Self {
        let number: Number = value.into();
        let terms =
            if number.is_zero() { Terms::default() } else { Terms::single((Monomial::default(), number)) };
        Self { variables: Variables::default(), terms }
    }
}

impl std::iter::Sum for Polynomial {
    fn sum<I: Iterator<Item = Self>>(parts: I) -> Self {
        let parts: Vec<Self> = parts.collect();
        let variables = parts.iter().fold(Variables::default(), |all, part| all.union(&part.variables));
        let terms = parts.into_iter().flat_map(|part| part.into_over(&variables).into_terms()).collect();
        Self::from_terms(variables, terms)
    }
}
