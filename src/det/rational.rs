//! Determinants of matrices whose entries have variables in a denominator.
//!
//! Each row is multiplied by its denominators rᵢ, so det M = det(cleared M) / ∏ rᵢ.

use dashu_int::UBig;

use super::exact::{self, Rank};
use super::{Determinant, Method, Options};
use crate::error::{Error, Result};
use crate::number::{Number, least_common_multiple};
use crate::poly::{BoundedPolynomial, Budget, Monomial, PolyMatrix, Polynomial, RationalMatrix, Variables};

/// A product of powers of distinct polynomials.
#[derive(Clone, Debug, Default)]
pub(crate) struct Factors(Vec<(Polynomial, u64)>);

impl Factors {
    pub fn new(factors: Vec<(Polynomial, u32)>) -> Self {
        Self(factors.into_iter().map(|(factor, power)| (factor, power.into())).collect())
    }

    fn merge<'a>(all: impl IntoIterator<Item = &'a Self>, combine: fn(u64, u64) -> u64) -> Self {
        let mut merged = Vec::<(Polynomial, u64)>::new();
        for (factor, power) in all.into_iter().flat_map(|factors| &factors.0) {
            match merged.iter_mut().find(|known| known.0 == *factor) {
                Some(known) => known.1 = combine(known.1, *power),
                None => merged.push((factor.clone(), *power)),
            }
        }
        Self(merged)
    }

    pub fn product<'a>(all: impl IntoIterator<Item = &'a Self>) -> Self {
        Self::merge(all, u64::saturating_add)
    }

    /// The highest power of each factor.
    pub fn common_multiple<'a>(all: impl IntoIterator<Item = &'a Self>) -> Self {
        Self::merge(all, u64::max)
    }

    /// The quotient by some of the factors.
    pub fn without(&self, divisor: &Self) -> Self {
        Self::merge([self, divisor], u64::saturating_sub)
    }

    /// The factors themselves, without their powers.
    pub fn bases(&self) -> impl Iterator<Item = &Polynomial> {
        self.0.iter().map(|factor| &factor.0)
    }

    /// The product with a polynomial, multiplied out.
    pub fn times(&self, polynomial: Polynomial) -> Result<Polynomial> {
        let mut budget = Budget::new(0);
        self.0.iter().filter(|factor| factor.1 > 0).try_fold(polynomial, |product, (factor, power)| {
            let power = u32::try_from(*power).map_err(|_| {
                Error::limit(format!(
                    "the denominator has a power of {power}, over the limit of {}; give that power a variable of its own",
                    u32::MAX
                ))
            })?;
            let raised = budget.raise(factor, power)?;
            if is_monomial(&raised) { product.checked_mul(&raised) } else { budget.multiply(&product, &raised) }
        })
    }

    /// Divides the polynomials by their greatest common divisor with this product, and returns
    /// what is left of the product.
    pub fn cancel(self, polynomials: &mut [Polynomial]) -> Result<Self> {
        if polynomials.iter().all(Polynomial::is_zero) {
            return Ok(Self::default());
        }
        let (variables, sums) = self.0.into_iter().partition(|factor| is_monomial(&factor.0));
        let monomial = Self(variables).times(1.into())?;
        let mut left = Vec::new();
        for (factor, mut power) in [(monomial, 1)].into_iter().chain(sums) {
            while power > 0 {
                let Some(common) = common_factor(&factor, polynomials)? else { break };
                for polynomial in &mut *polynomials {
                    *polynomial = polynomial.quotient(&common)?;
                }
                left.push((factor.quotient(&common)?, 1));
                power -= 1;
            }
            left.push((factor, power));
        }
        Ok(Self(left))
    }
}

/// The least integer that makes every coefficient a terminating decimal. It turns the monic
/// s + 1/3 back into the 3s + 1 that was typed.
pub(crate) fn decimal_scale(polynomial: &Polynomial) -> Number {
    let denominators = polynomial.sparse_terms().iter().map(|term| term.1.denominator());
    let mut scale = denominators.fold(UBig::ONE, |multiple, next| least_common_multiple(multiple, &next));
    for prime in [2u8, 5] {
        scale.remove(&prime.into());
    }
    Number::rational(scale)
}

fn is_monomial(polynomial: &Polynomial) -> bool {
    matches!(polynomial.sparse_terms(), [(_, number)] if *number == Number::ONE)
}

/// The monic gcd of them all, unless it is 1.
fn common_factor(first: &Polynomial, others: &[Polynomial]) -> Result<Option<Polynomial>> {
    let (one, mut common) = (Polynomial::from(1), first.clone());
    for other in others {
        if common != one {
            common = common.gcd(other)?.monic();
        }
    }
    Ok((common != one).then_some(common))
}

impl RationalMatrix {
    /// The determinant as a fraction in lowest terms, with every coefficient within 1e-10 relatively.
    ///
    /// ```
    /// let matrix: polydet::RationalMatrix = "[s + R/L, K/L; -K/J, s]".parse()?;
    /// let det = matrix.det()?;
    /// assert_eq!(det.polynomial().to_string(), "J*L*s^2 + J*R*s + K^2");
    /// assert_eq!(det.denominator().unwrap().to_string(), "J*L");
    /// # Ok::<(), polydet::Error>(())
    /// ```
    ///
    /// # Errors
    /// As [`PolyMatrix::det`].
    pub fn det(&self) -> Result<Determinant> {
        self.det_with(&Options::new())
    }

    /// The determinant by a chosen method, backend or tolerance.
    ///
    /// Where a named floating-point method leaves the numerator inexact, only monomials cancel.
    ///
    /// # Errors
    /// As [`PolyMatrix::det_with`].
    pub fn det_with(&self, options: &Options) -> Result<Determinant> {
        if let Some(matrix) = self.as_polynomial() {
            return matrix.det_with(options);
        }
        let (matrix, rows) = self.cleared()?;
        let factors = Factors::product(&rows);
        // Only exact coefficients show whether a sum divides the numerator.
        let has_sum = !factors.bases().all(is_monomial);
        let method = if has_sum && options.method == Method::Auto { Method::Exact } else { options.method };
        let mut det = matrix.det_with(&options.clone().method(method))?;
        let table = self.all_variables();
        let (numerator, denominator) = match det.polynomial().exact() {
            Some(exact) => {
                let mut numerator = [exact];
                let denominator = factors.cancel(&mut numerator)?.times(1.into())?;
                let scale = decimal_scale(&denominator);
                (
                    (&numerator[0] * scale.clone()).into_over(&table).into(),
                    (denominator * scale).into_over(&table),
                )
            }
            None => cancel_monomial(det.polynomial(), &factors.times(1.into())?.into_over(&table)),
        };
        let styled = |polynomial: BoundedPolynomial| polynomial.with_style(options.style());
        (det.polynomial, det.denominator) = (styled(numerator), Some(styled(denominator.into())));
        Ok(det)
    }

    /// The rank at almost every value of the variables, as [`PolyMatrix::normal_rank`] finds it.
    ///
    /// # Errors
    /// As there, and where multiplying out a row's denominators is past a limit.
    pub fn normal_rank(&self) -> Result<usize> {
        self.cleared()?.0.normal_rank()
    }

    /// As [`normal_rank`](Self::normal_rank), and whether the rank rests on random points.
    ///
    /// # Errors
    /// As there.
    pub fn rank(&self) -> Result<Rank> {
        exact::rank(&self.cleared()?.0)
    }

    /// The matrix with each row multiplied by its denominators, and those multipliers.
    pub(crate) fn cleared(&self) -> Result<(PolyMatrix, Vec<Factors>)> {
        let (rows, columns) = self.shape();
        if let Some(matrix) = self.as_polynomial() {
            return Ok((matrix.clone(), vec![Factors::default(); rows]));
        }
        let (mut entries, mut multipliers) = (Vec::with_capacity(rows * columns), Vec::with_capacity(rows));
        for row in 0..rows {
            let fractions = (0..columns).map(|column| self.entry(row, column));
            let (tops, bottoms): (Vec<_>, Vec<_>) =
                fractions.map(|entry| (entry.numerator, Factors::new(entry.denominator))).unzip();
            let multiplier = Factors::common_multiple(&bottoms);
            for (top, bottom) in tops.into_iter().zip(&bottoms) {
                entries.push(if top.is_zero() { top } else { multiplier.without(bottom).times(top)? });
            }
            multipliers.push(multiplier);
        }
        Ok((PolyMatrix::from_entries(rows, columns, entries), multipliers))
    }

    /// The variables of the numerators and the denominators.
    pub(crate) fn all_variables(&self) -> Variables {
        if let Some(matrix) = self.as_polynomial() {
            return matrix.table().clone();
        }
        let mut names = rustc_hash::FxHashSet::default();
        for entry in self.entries() {
            names.extend(entry.polynomials().flat_map(Polynomial::occurring).map(str::to_string));
        }
        Variables::new(names)
    }
}

/// Divides both by their common monomial. The denominator's table names every variable.
fn cancel_monomial(
    numerator: &BoundedPolynomial,
    denominator: &Polynomial,
) -> (BoundedPolynomial, Polynomial) {
    let table = denominator.table();
    let places: Vec<_> = numerator.variables().iter().filter_map(|name| table.index_of(name)).collect();
    let monomial = |powers: &[u32]| Monomial::new(places.iter().copied().zip(powers.iter().copied()));
    let monomials: Vec<_> = numerator.terms().map(|term| monomial(term.powers())).collect();
    let common = monomials.iter().fold(denominator.common_monomial(), |common, next| common.gcd(next));
    let reduced = monomials.iter().filter_map(|monomial| monomial.checked_div(&common));
    let powers = reduced.flat_map(|monomial| monomial.powers(table.len())).collect();
    let coefficients = numerator.terms().map(|term| term.coefficient().clone()).collect();
    (BoundedPolynomial::new(table.clone(), powers, coefficients), denominator.without_monomial(&common))
}
