//! Greatest common divisors and square-free factors, exactly.
//!
//! π is transcendental, so it is treated as one more variable. The coefficients then lie in a
//! field, the rationals with some square roots.

mod image;
mod modular;

use dashu_base::{Gcd, UnsignedAbs};
use dashu_int::UBig;
use dashu_ratio::RBig;

use self::image::Reduction;
use super::{Monomial, Polynomial, Variables};
use crate::error::{Error, Result};
use crate::number::{Number, Unit, least_common_multiple};

/// The name of π as a variable. No text can spell it.
const PI: &str = "(pi)";

/// Euclid's algorithm is dense and quadratic.
const MOST_DEGREE: u32 = 20_000;

impl Polynomial {
    /// The variables that really occur.
    pub(crate) fn occurring(&self) -> Vec<&str> {
        self.variables().iter().map(String::as_str).filter(|name| self.degree(name) > 0).collect()
    }

    /// The multiple whose coefficients have coprime integer parts, with a positive integer
    /// leading wherever the leading coefficient has an inverse.
    pub(crate) fn primitive(&self) -> Self {
        let Some((_, lead)) = self.sparse_terms().first() else { return Self::default() };
        match lead.as_rational() {
            Some(lead) if *lead > RBig::ZERO => self.with_coprime_parts(),
            Some(_) => -self.with_coprime_parts(),
            None => self.monic().with_coprime_parts(),
        }
    }

    fn with_coprime_parts(&self) -> Self {
        let (mut divisor, mut multiple) = (UBig::ZERO, UBig::ONE);
        for (_, number) in self.sparse_terms() {
            for (_, part) in number.parts().iter() {
                divisor = divisor.gcd(part.numerator().unsigned_abs());
                multiple = least_common_multiple(multiple, part.denominator());
            }
        }
        let scale = Number::rational(RBig::from_parts(multiple.into(), divisor));
        self.map_coefficients(|number| number * &scale)
    }

    /// The multiple that leads with 1, wherever the leading coefficient has an inverse.
    pub(crate) fn monic(&self) -> Self {
        let scale = self.sparse_terms().first().and_then(|term| term.1.inverse()).unwrap_or(Number::ONE);
        self.map_coefficients(|number| number * &scale)
    }

    /// The quotient by a monomial that divides every term.
    pub(crate) fn without_monomial(&self, divisor: &Monomial) -> Self {
        let terms =
            self.sparse_terms().iter().filter_map(|(m, x)| Some((m.checked_div(divisor)?, x.clone())));
        Self::from_terms(self.table().clone(), terms.collect())
    }

    /// The greatest common divisor, up to a constant.
    pub(crate) fn gcd(&self, other: &Self) -> Result<Self> {
        let names = self.table().union(other.table());
        let table = names.union(&Variables::new([PI]));
        Ok(gcd(&self.pi_as_variable(&table).0, &other.pi_as_variable(&table).0)?.pi_as_number(0, &names))
    }

    /// The greatest factor that is free of these variables, up to a constant.
    pub(crate) fn content(&self, variables: &[&str]) -> Result<Self> {
        variables.iter().try_fold(self.clone(), |rest, name| {
            rest.collect_in(name).values().try_fold(Self::default(), |common, next| common.gcd(next))
        })
    }

    /// The quotient by a divisor that [`Self::gcd`] gave, or a product of such.
    pub(crate) fn quotient(&self, divisor: &Self) -> Result<Self> {
        let names = self.table().union(divisor.table());
        let table = names.union(&Variables::new([PI]));
        let ((top, up), (bottom, down)) = (self.pi_as_variable(&table), divisor.pi_as_variable(&table));
        Ok(divide(&top, &bottom)?.pi_as_number(up - down, &names))
    }

    /// Coprime factors without repeated roots, each with its multiplicity (Musser's algorithm).
    /// Their product is this polynomial in one variable, up to a constant.
    pub(crate) fn square_free_factors(&self, variable: &str) -> Result<Vec<(Self, usize)>> {
        let whole = self.primitive();
        let mut repeated = whole.gcd(&whole.derivative(variable))?;
        let mut distinct = whole.quotient(&repeated)?;
        let (mut factors, mut multiplicity) = (Vec::new(), 1);
        while distinct.degree(variable) > 0 {
            let again = distinct.gcd(&repeated)?;
            factors.push((distinct.quotient(&again)?, multiplicity));
            (repeated, distinct, multiplicity) = (repeated.quotient(&again)?, again, multiplicity + 1);
        }
        factors.retain(|factor| factor.0.degree(variable) > 0);
        Ok(factors)
    }

    fn derivative(&self, variable: &str) -> Self {
        let Some(index) = self.table().index_of(variable) else { return Self::default() };
        let once = Monomial::new([(index, 1)]);
        let terms = self.sparse_terms().iter().filter_map(|(monomial, number)| {
            Some((monomial.checked_div(&once)?, number * Number::from(i64::from(monomial.power(index)))))
        });
        Self::from_terms(self.table().clone(), terms.collect())
    }

    /// (q, k) with self = π^k·q, where q has the variable [`PI`] in place of π.
    fn pi_as_variable(&self, table: &Variables) -> (Self, i64) {
        let (pi, polynomial) = (table.index_of(PI).expect("the table names π"), self.over(table));
        let mut parts = Vec::new();
        for (monomial, number) in polynomial.sparse_terms() {
            parts.extend(number.parts().iter().map(|part| (monomial, part.clone())));
        }
        let lowest = parts.iter().map(|(_, (unit, _))| unit.pi).min().unwrap_or(0);
        let terms = parts.into_iter().map(|(monomial, (unit, factor))| {
            let mut factors: Vec<_> = monomial.factors().chain([(pi, (unit.pi - lowest) as u32)]).collect();
            factors.sort_unstable();
            (Monomial::new(factors), Number::from_parts([(Unit { pi: 0, ..unit }, factor)]))
        });
        (Self::from_terms(table.clone(), terms.collect()), lowest)
    }

    /// π^shift · self over the table `names`, with the variable [`PI`] a number again.
    fn pi_as_number(&self, shift: i64, names: &Variables) -> Self {
        let raised = |pi| Number::from_parts([(Unit { pi, roots: Vec::new() }, RBig::ONE)]);
        let parts =
            self.collect_in(PI).into_iter().map(|(power, part)| part * raised(i64::from(power) + shift));
        parts.sum::<Self>().into_over(names)
    }
}

/// Fails only where square roots are too tangled for a coefficient to be inverted.
fn divide(dividend: &Polynomial, divisor: &Polynomial) -> Result<Polynomial> {
    dividend.divide_exactly(divisor).ok_or_else(|| {
        Error::limit("dividing by a sum of so many square roots is past the limit; write some as decimals")
    })
}

/// The gcd of polynomials that share a table and hold no π.
fn gcd(a: &Polynomial, b: &Polynomial) -> Result<Polynomial> {
    if a.is_zero() || b.is_zero() {
        return Ok((a + b).primitive());
    }
    let (left, right) = (a.common_monomial(), b.common_monomial());
    let monomial = Polynomial::from_terms(a.table().clone(), vec![(left.gcd(&right), Number::ONE)]);
    if a.sparse_terms().len() == 1 || b.sparse_terms().len() == 1 {
        return Ok(monomial);
    }
    let (a, b) = (a.without_monomial(&left).primitive(), b.without_monomial(&right).primitive());
    let radicands = image::radicands([&a, &b])?;
    let (mut shared, mut absent) = (Vec::new(), None);
    for (index, name) in a.variables().iter().enumerate() {
        let (low, high) = (a.degree(name).min(b.degree(name)), a.degree(name).max(b.degree(name)));
        if low > 0 && high > MOST_DEGREE {
            return Err(Error::limit(format!(
                "a common factor is sought at degree {high} in {name}, over the limit of {MOST_DEGREE}; substitute a new variable for the high power"
            )));
        }
        let image = || Reduction::all(&radicands).find_map(|reduction| reduction.gcd(&a, &b, index));
        if low > 0 && image().is_none_or(|image| image.len() > 1) {
            shared.push((low, index));
        } else if high > 0 {
            absent = Some(name);
        }
    }
    let Some(&(_, main)) = shared.iter().min() else { return Ok(monomial) };
    let rest = match absent {
        Some(name) => gcd_of_all(a.collect_in(name).into_values().chain(b.collect_in(name).into_values()))?,
        None if shared.len() == 1 => modular::gcd(&a, &b, main, &radicands)?,
        None => by_remainders(&a, &b, &a.variables()[main])?,
    };
    Ok(monomial * rest)
}

/// The shortest go first, since the gcd is then soon 1.
fn gcd_of_all(polynomials: impl Iterator<Item = Polynomial>) -> Result<Polynomial> {
    let mut all: Vec<_> = polynomials.collect();
    all.sort_by_key(|polynomial| polynomial.sparse_terms().len());
    all.iter().try_fold(Polynomial::default(), |common, next| gcd(&common, next))
}

/// Euclid's algorithm on pseudo-remainders in `main`, each divided by the gcd of its coefficients.
fn by_remainders(a: &Polynomial, b: &Polynomial, main: &str) -> Result<Polynomial> {
    let coefficients = |p: &Polynomial| p.collect_in(main).into_values();
    let content = gcd_of_all(coefficients(a).chain(coefficients(b)))?;
    let (a, b) = if a.degree(main) < b.degree(main) { (b, a) } else { (a, b) };
    let (mut a, mut b) = (a.clone(), b.clone());
    while !b.is_zero() {
        b = divide(&b, &gcd_of_all(coefficients(&b))?)?.primitive();
        let (degree, lead) = b.collect_in(main).pop_last().expect("it is not zero");
        while let Some((power, top)) = a.collect_in(main).pop_last().filter(|term| term.0 >= degree) {
            a = &a * &lead - top * Polynomial::variable(main).pow(power - degree) * &b;
        }
        std::mem::swap(&mut a, &mut b);
    }
    Ok(content * a)
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    /// Σ c·u·x^i·y^j, with u one of the first `units` of 1, i, √6, π.
    fn polynomial(terms: &[(i32, usize, u32, u32)], units: usize, variables: u32) -> Polynomial {
        let unit = [Number::ONE, Number::i(), Number::from(6).sqrt().unwrap(), Number::pi()];
        let (x, y) = (Polynomial::variable("x"), Polynomial::variable("y"));
        terms
            .iter()
            .map(|&(c, u, i, j)| x.pow(i) * y.pow(j * (variables - 1)) * c * unit[u % units].clone())
            .sum()
    }

    proptest! {
        #![proptest_config(ProptestConfig { cases: 96, rng_seed: RngSeed::Fixed(5), ..Default::default() })]
        #[test]
        fn a_planted_factor_is_the_gcd(
            terms in prop::array::uniform2(prop::collection::vec((1..99, 0..4usize, 0..3u32, 0..2u32), 1..4)),
            units in 1..=4usize,
            variables in 1..=2u32,
        ) {
            let [factor, other] = terms.map(|terms| polynomial(&terms, units, variables));
            // q and x·q + 1 are coprime.
            let (a, b) = (&factor * &other, &factor * (Polynomial::variable("x") * &other + 1));
            let common = a.gcd(&b).unwrap();
            let scale = factor.quotient(&common).unwrap();
            prop_assert!(scale.as_constant().is_some());
            prop_assert_eq!(scale * common, factor);
        }
    }

    #[test]
    fn long_repeated_factors_are_found() {
        let s = Polynomial::variable("s");
        let long = s.pow(2) * Number::from(7).pow(90) + &s + Number::from(3).pow(200);
        let factors = (long.pow(3) * (&s - 1) * (&s + 2).pow(4)).square_free_factors("s").unwrap();
        assert_eq!(factors, [(&s - 1, 1), (long, 3), (&s + 2, 4)]);
    }
}
