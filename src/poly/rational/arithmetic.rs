//! Sums, products and quotients of rational functions, with denominators kept factored.

use super::budget::Budget;
use crate::error::{Error, Result};
use crate::number::Number;
use crate::poly::polynomial::power_overflow;
use crate::poly::{Monomial, Polynomial, Variables};

type Factors = Vec<(Polynomial, u32)>;

/// numerator / ∏ factor^power. The denominator stays factored, so that sums share factors.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct RationalFunction {
    pub numerator: Polynomial,
    /// Distinct nonzero factors with positive powers. A factor is one variable, or has no
    /// monomial factor, and its leading coefficient is 1 wherever that has an inverse.
    pub denominator: Vec<(Polynomial, u32)>,
}

impl From<Polynomial> for RationalFunction {
    #[inline]
    fn from(numerator: Polynomial) -> Self {
        Self { numerator, denominator: Vec::new() }
    }
}

/// Puts factor^power among `factors`; `merge` joins the powers of one that is there already.
fn include(
    factors: &mut Factors,
    factor: &Polynomial,
    power: u32,
    merge: fn(u32, u32) -> Option<u32>,
) -> Result<()> {
    match factors.iter_mut().find(|known| known.0 == *factor) {
        Some(known) => known.1 = merge(known.1, power).ok_or_else(power_overflow)?,
        None => factors.push((factor.clone(), power)),
    }
    Ok(())
}

/// (scale, rest): rest = scale · polynomial has the leading coefficient 1, where that has an inverse.
fn monic(polynomial: &Polynomial) -> (Number, Polynomial) {
    let scale = polynomial.sparse_terms().first().and_then(|term| term.1.inverse()).unwrap_or(Number::ONE);
    let rest = polynomial.map_coefficients(|number| number * &scale);
    (scale, rest)
}

impl RationalFunction {
    /// The value, where no variable occurs and nothing is left in the denominator.
    pub fn as_constant(&self) -> Option<Number> {
        self.numerator.as_constant().filter(|_| self.denominator.is_empty())
    }

    /// Σ cₖ·xᵏ from pairs (k, cₖ), where x is the only variable of the table. It is `None` unless
    /// every cₖ is a constant, and costs one allocation at most.
    #[inline]
    pub fn from_constants<'a>(
        table: &Variables,
        layers: impl Iterator<Item = (u32, &'a Self)> + Clone,
    ) -> Option<Self> {
        let mut terms =
            Vec::with_capacity(layers.clone().filter(|layer| !layer.1.numerator.is_zero()).count());
        for (power, layer) in layers.filter(|layer| !layer.1.numerator.is_zero()) {
            terms.push((Monomial::new([(0, power)]), layer.as_constant()?));
        }
        Some(Polynomial::from_terms(table.clone(), terms).into())
    }

    /// The numerator and each factor of the denominator.
    pub fn polynomials(&self) -> impl Iterator<Item = &Polynomial> {
        std::iter::once(&self.numerator).chain(self.denominator.iter().map(|factor| &factor.0))
    }

    pub fn map_coefficients(&self, map: impl Fn(&Number) -> Number) -> Self {
        Self { numerator: self.numerator.map_coefficients(map), denominator: self.denominator.clone() }
    }

    /// The sum, over the least common multiple of the factored denominators.
    pub fn sum(parts: Vec<Self>, budget: &mut Budget) -> Result<Self> {
        let mut common = Factors::new();
        for (factor, power) in parts.iter().flat_map(|part| &part.denominator) {
            budget.spend(common.len() as f64)?;
            include(&mut common, factor, *power, |a, b| Some(a.max(b)))?;
        }
        let mut numerators = Vec::with_capacity(parts.len());
        for Self { mut numerator, denominator } in parts {
            for (factor, power) in &common {
                let own = denominator.iter().find(|own| own.0 == *factor).map_or(0, |own| own.1);
                if own < *power {
                    let missing = budget.raise(factor, power - own)?;
                    numerator = budget.multiply(&numerator, &missing)?;
                }
            }
            budget.pass_over(&numerator)?;
            numerators.push(numerator);
        }
        let first = numerators.first().map_or_else(Variables::default, |first| first.table().clone());
        let table = numerators.iter().fold(first, |all, part| all.union(part.table()));
        let terms = numerators.into_iter().flat_map(|part| part.into_over(&table).into_terms()).collect();
        Self { numerator: budget.add_terms(table, terms)?, denominator: common }.cancelled(budget)
    }

    pub fn product(&self, other: &Self, budget: &mut Budget) -> Result<Self> {
        let mut denominator = self.denominator.clone();
        for (factor, power) in &other.denominator {
            include(&mut denominator, factor, *power, u32::checked_add)?;
        }
        Self { numerator: budget.multiply(&self.numerator, &other.numerator)?, denominator }.cancelled(budget)
    }

    pub fn power(&self, power: u32, budget: &mut Budget) -> Result<Self> {
        let raised = |(factor, own): &(Polynomial, u32)| {
            Ok((factor.clone(), own.checked_mul(power).ok_or_else(power_overflow)?))
        };
        let denominator = self.denominator.iter().filter(|_| power > 0).map(raised).collect::<Result<_>>()?;
        Ok(Self { numerator: budget.raise(&self.numerator, power)?, denominator })
    }

    /// 1/self. Those of the `likely` polynomials that divide the numerator become factors of their own.
    pub fn reciprocal(&self, likely: &[Polynomial], budget: &mut Budget) -> Result<Self> {
        let Some((_, lead)) = self.numerator.sparse_terms().first().filter(|_| !self.numerator.vanishes())
        else {
            return Err(Error::input("division by zero"));
        };
        // The inverse of a sum of n roots has up to 2ⁿ parts.
        budget.spend((lead.parts().len().min(9) as f64 * 2.0).exp2() * 8.0)?;
        budget.pass_over(&self.numerator)?;
        let (table, common) = (self.numerator.table(), self.numerator.common_monomial());
        let single = |monomial, number| Polynomial::from_terms(table.clone(), vec![(monomial, number)]);
        let variable = |(index, power)| (single(Monomial::new([(index, 1)]), Number::ONE), power);
        let mut denominator: Factors = common.factors().map(variable).collect();
        let (scale, mut rest) = monic(&self.numerator.without_monomial(&common));
        for candidate in likely {
            let factor = monic(&candidate.without_monomial(&candidate.common_monomial())).1;
            while factor.sparse_terms().len() > 1
                && let Some(quotient) = budget.try_divide(&rest, &factor)?
            {
                include(&mut denominator, &factor, 1, u32::checked_add)?;
                rest = quotient;
            }
        }
        if rest.as_constant() != Some(Number::ONE) {
            include(&mut denominator, &rest, 1, u32::checked_add)?;
        }
        let mut numerator = single(Monomial::default(), scale);
        for (factor, power) in &self.denominator {
            let raised = budget.raise(factor, *power)?;
            numerator = budget.multiply(&numerator, &raised)?;
        }
        Ok(Self { numerator, denominator })
    }

    /// Removes the factors of the denominator that are seen to divide the numerator.
    fn cancelled(mut self, budget: &mut Budget) -> Result<Self> {
        if self.numerator.is_zero() {
            self.denominator.clear();
        }
        for (factor, power) in &mut self.denominator {
            budget.pass_over(factor)?;
            budget.pass_over(&self.numerator)?;
            if let [(monomial, _)] = factor.sparse_terms()
                && let Some((index, _)) = monomial.factors().next()
                && let Some(index) = self.numerator.table().index_of(&factor.variables()[index])
            {
                let shared = self.numerator.common_monomial().power(index).min(*power);
                self.numerator = self.numerator.without_monomial(&Monomial::new([(index, shared)]));
                *power -= shared;
                continue;
            }
            while *power > 0
                && let Some(quotient) = budget.try_divide(&self.numerator, factor)?
            {
                self.numerator = quotient;
                *power -= 1;
            }
        }
        self.denominator.retain(|factor| factor.1 > 0);
        Ok(self)
    }

    /// The same function with `change` applied to the numerator and to each factor.
    pub fn rebuilt(
        &self,
        change: impl Fn(&Polynomial) -> Result<Polynomial>,
        budget: &mut Budget,
    ) -> Result<Self> {
        let mut result = Self::from(change(&self.numerator)?);
        for (factor, power) in &self.denominator {
            let inverse = Self::from(change(factor)?).reciprocal(&[], budget)?;
            result = result.product(&inverse.power(*power, budget)?, budget)?;
        }
        Ok(result)
    }

    /// Fixes a variable at a value.
    pub fn substitute(&self, variable: &str, value: &Number) -> Result<Self> {
        let fixed = self.rebuilt(|polynomial| polynomial.substitute(variable, value), &mut Budget::new(0));
        fixed.map_err(|error| error.within(format_args!("with this value of {variable}")))
    }
}
