//! Quotients of polynomials, and their matrices.

use super::{PolyMatrix, Polynomial};
use crate::error::{Error, Result};
use crate::number::Number;

/// numerator / ∏ factor^power. The denominator stays factored, so that sums share factors.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct RationalFunction {
    pub numerator: Polynomial,
    /// Distinct nonzero factors with positive powers. A factor is one variable, or has no
    /// monomial factor, and its leading coefficient is 1 wherever that has an inverse.
    pub denominator: Vec<(Polynomial, u32)>,
}

impl From<Polynomial> for RationalFunction {
    fn from(numerator: Polynomial) -> Self {
        Self { numerator, denominator: Vec::new() }
    }
}

/// A matrix whose entries may have variables in a denominator.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RationalMatrix {
    numerators: PolyMatrix,
    /// (place in row order, factors) for each entry that has a denominator, by place.
    denominators: Vec<(usize, Vec<(Polynomial, u32)>)>,
}

impl RationalMatrix {
    /// From the entries, row after row.
    pub(crate) fn from_entries(rows: usize, columns: usize, entries: Vec<RationalFunction>) -> Self {
        let (mut numerators, mut denominators) = (Vec::with_capacity(entries.len()), Vec::new());
        for (place, entry) in entries.into_iter().enumerate() {
            if !entry.denominator.is_empty() && !entry.numerator.is_zero() {
                denominators.push((place, entry.denominator));
            }
            numerators.push(entry.numerator);
        }
        Self { numerators: PolyMatrix::from_entries(rows, columns, numerators), denominators }
    }

    /// The numbers of rows and columns.
    pub fn shape(&self) -> (usize, usize) {
        self.numerators.shape()
    }

    /// The matrix itself, where no entry has a denominator.
    pub fn as_polynomial(&self) -> Option<&PolyMatrix> {
        self.denominators.is_empty().then_some(&self.numerators)
    }

    pub(crate) fn entry(&self, row: usize, column: usize) -> RationalFunction {
        let found = self.denominators.binary_search_by_key(&(row * self.shape().1 + column), |entry| entry.0);
        let denominator = found.map_or(Vec::new(), |at| self.denominators[at].1.clone());
        RationalFunction { numerator: self.numerators[(row, column)].clone(), denominator }
    }
}

impl From<PolyMatrix> for RationalMatrix {
    fn from(numerators: PolyMatrix) -> Self {
        Self { numerators, denominators: Vec::new() }
    }
}

/// Fails where an entry has a variable in a denominator.
impl TryFrom<RationalMatrix> for PolyMatrix {
    type Error = Error;
    fn try_from(matrix: RationalMatrix) -> Result<Self> {
        let Some((place, _)) = matrix.denominators.first() else { return Ok(matrix.numerators) };
        let (row, column) = (place / matrix.shape().1 + 1, place % matrix.shape().1 + 1);
        Err(Error::input(format!(
            "the entry in row {row}, column {column} has a variable in a denominator, but a polynomial is needed here"
        )))
    }
}

impl RationalFunction {
    /// 1/self.
    pub fn inverse(&self) -> Result<Self> {
        let Some((_, lead)) = self.numerator.sparse_terms().first() else {
            return Err(Error::input("division by zero"));
        };
        let scale = lead.inverse().unwrap_or(Number::ONE);
        let (table, common) = (self.numerator.table(), self.numerator.common_monomial());
        let variable = |(index, power)| {
            (
                Polynomial::from_terms(
                    table.clone(),
                    vec![(super::Monomial::new([(index, 1)]), Number::ONE)],
                ),
                power,
            )
        };
        let mut denominator: Vec<_> = common.factors().map(variable).collect();
        let reduced = self
            .numerator
            .sparse_terms()
            .iter()
            .filter_map(|(m, x)| Some((m.checked_div(&common)?, x * &scale)));
        let rest = Polynomial::from_terms(table.clone(), reduced.collect());
        if rest.as_constant() != Some(Number::ONE) {
            denominator.push((rest, 1));
        }
        let numerator = self
            .denominator
            .iter()
            .fold(Polynomial::from(scale), |all, (factor, power)| all * factor.pow(*power));
        Ok(Self { numerator, denominator })
    }
}

impl RationalMatrix {
    /// Fixes a variable at a value.
    ///
    /// # Errors
    /// Where that makes a denominator zero, or a number of millions of digits.
    pub fn substitute(&self, variable: &str, value: &Number) -> Result<Self> {
        let (rows, columns) = self.shape();
        let fixed = |place: usize| {
            let (row, column) = (place / columns, place % columns);
            let entry = self.entry(row, column);
            let mut fixed = RationalFunction::from(entry.numerator.substitute(variable, value)?);
            for (factor, power) in &entry.denominator {
                let inverse =
                    RationalFunction::from(factor.substitute(variable, value)?).inverse().map_err(|_| {
                        Error::input(format!(
                            "this value of {variable} divides by zero in row {}, column {}",
                            row + 1,
                            column + 1
                        ))
                    })?;
                fixed.numerator = fixed.numerator * inverse.numerator.pow(*power);
                for (factor, times) in inverse.denominator {
                    let times = times.checked_mul(*power).ok_or_else(super::polynomial::power_overflow)?;
                    match fixed.denominator.iter_mut().find(|known| known.0 == factor) {
                        Some(known) => {
                            known.1 =
                                known.1.checked_add(times).ok_or_else(super::polynomial::power_overflow)?
                        }
                        None => fixed.denominator.push((factor, times)),
                    }
                }
            }
            Ok(fixed)
        };
        Ok(Self::from_entries(rows, columns, (0..rows * columns).map(fixed).collect::<Result<_>>()?))
    }
}
