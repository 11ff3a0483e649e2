//! Delays that are rational multiples of each other, such as exp(−0.4·s) and exp(−0.6·s).
//!
//! A matrix writes them as powers of one base, here exp(−0.2·s), and its variables are then
//! independent. Where that would take huge powers they stay apart, and the terms of a result that
//! have equal exponentials are added up afterwards.

use std::collections::BTreeMap;

use dashu_base::{Gcd, UnsignedAbs};
use dashu_ratio::RBig;
use rustc_hash::FxHashMap;

use super::exponent::{Exponent, total_exponent};
use super::polynomial::power_overflow;
use super::{Monomial, Polynomial, Variables};
use crate::error::{Error, Result};
use crate::number::least_common_multiple;

/// The highest power of a base that a matrix takes for a delay.
pub(super) const MOST_MULTIPLE: u32 = 100;
/// The same where the delays must be independent.
const MOST_FORCED_MULTIPLE: u32 = 1_000_000;

/// For each delay that is a multiple of a shorter base, that power of the base.
pub(super) struct Bases(FxHashMap<String, Polynomial>);

impl Bases {
    pub fn new<'a>(polynomials: impl Iterator<Item = &'a Polynomial>, most: u32) -> Option<Self> {
        let (mut names, mut plain) = (Vec::new(), Variables::default());
        for polynomial in polynomials {
            if polynomial.table().is_empty() || polynomial.table().is_same(&plain) {
                continue;
            }
            let mut delays = polynomial.variables().iter().filter(|name| name.starts_with("exp(")).peekable();
            if delays.peek().is_none() {
                plain = polynomial.table().clone();
            }
            names.extend(delays.filter(|name| polynomial.degree(name) > 0));
        }
        let mut families = BTreeMap::<_, Vec<Exponent>>::new();
        for exponent in Variables::new(names).iter().filter_map(|name| Exponent::of(name)) {
            families
                .entry((exponent.direction.clone(), exponent.rate < RBig::ZERO))
                .or_default()
                .push(exponent);
        }
        let mut powers = FxHashMap::default();
        for ((direction, is_negative), family) in families.into_iter().filter(|family| family.1.len() > 1) {
            let size = family.iter().fold(RBig::ZERO, |common, next| common_measure(&common, &next.rate));
            let base = Exponent { direction, rate: if is_negative { -size } else { size } };
            let power = |member: &Exponent| {
                let multiple =
                    u32::try_from((&member.rate / &base.rate).numerator()).ok().filter(|&n| n <= most)?;
                Some((member.name(), Polynomial::variable(&base.name()).pow(multiple)))
            };
            powers.extend(family.iter().map(power).collect::<Option<Vec<_>>>().into_iter().flatten());
        }
        (!powers.is_empty()).then_some(Self(powers))
    }

    pub fn rewrite(&self, polynomial: &Polynomial) -> Result<Polynomial> {
        let image = |name: &String| self.0.get(name).cloned().unwrap_or_else(|| Polynomial::variable(name));
        polynomial.with_monomials(&polynomial.variables().iter().map(image).collect::<Vec<_>>())
    }
}

/// The greatest positive number of which both are whole multiples.
pub(crate) fn common_measure(a: &RBig, b: &RBig) -> RBig {
    let above = a.numerator().unsigned_abs().gcd(b.numerator().unsigned_abs());
    RBig::from_parts(above.into(), least_common_multiple(a.denominator().clone(), b.denominator()))
}

fn rewritten(entries: &[Polynomial], most: u32) -> Option<Vec<Polynomial>> {
    let bases = Bases::new(entries.iter(), most)?;
    entries.iter().map(|entry| bases.rewrite(entry).ok()).collect()
}

/// The same polynomials, with related delays as powers of one base wherever small powers do.
pub(crate) fn on_common_bases(entries: Vec<Polynomial>) -> Vec<Polynomial> {
    rewritten(&entries, MOST_MULTIPLE).unwrap_or(entries)
}

/// Whether distinct monomials in these variables can be the same function.
pub(crate) fn are_related(names: &[String]) -> bool {
    let mut directions: Vec<_> =
        names.iter().filter_map(|name| Some(Exponent::of(name)?.direction)).collect();
    directions.sort_unstable();
    directions.windows(2).any(|pair| pair[0] == pair[1])
}

impl Polynomial {
    /// The polynomial with each variable replaced by a monomial.
    pub(super) fn with_monomials(&self, images: &[Self]) -> Result<Self> {
        let table = Variables::new(images.iter().flat_map(Self::occurring));
        let images: Vec<_> = images.iter().map(|image| image.over(&table).common_monomial()).collect();
        let replace = |monomial: &Monomial| {
            monomial.factors().try_fold(Monomial::default(), |product, (index, power)| {
                let raised = images[index].factors().map(|(new, own)| Some((new, own.checked_mul(power)?)));
                product.checked_mul(&Monomial::new(raised.collect::<Option<Vec<_>>>()?))
            })
        };
        let terms =
            self.sparse_terms().iter().map(|(monomial, number)| Some((replace(monomial)?, number.clone())));
        Ok(Self::from_terms(table, terms.collect::<Option<_>>().ok_or_else(power_overflow)?))
    }

    /// The same function, with the terms whose exponentials are equal added up. So it has no terms
    /// just where it is zero.
    pub(crate) fn merged(self) -> Self {
        if !are_related(self.variables()) {
            return self;
        }
        let exponents: Vec<_> = self.variables().iter().map(|name| Exponent::of(name)).collect();
        let (table, mut lowest) = (self.table().clone(), FxHashMap::default());
        let terms = self.into_terms().into_iter().rev().map(|(monomial, number)| {
            let plain = Monomial::new(monomial.factors().filter(|factor| exponents[factor.0].is_none()));
            let total = total_exponent(&exponents, &monomial);
            let first = if total.is_empty() { plain.clone() } else { monomial };
            (lowest.entry((plain, total)).or_insert(first).clone(), number)
        });
        Self::from_terms(table, terms.collect())
    }

    /// Whether this is zero as a function, related delays and all.
    pub(crate) fn vanishes(&self) -> bool {
        self.is_zero() || are_related(self.variables()) && self.clone().merged().is_zero()
    }
}

/// The same polynomials in variables that are independent, as a rank needs them.
pub(super) fn on_independent_bases(entries: &[Polynomial]) -> Result<Vec<Polynomial>> {
    let is_independent =
        |all: &Vec<Polynomial>| !are_related(&Variables::new(all.iter().flat_map(Polynomial::occurring)));
    rewritten(entries, MOST_FORCED_MULTIPLE).filter(is_independent).ok_or_else(|| {
        Error::limit(format!(
            "the delays are not all among the first {MOST_FORCED_MULTIPLE} multiples of one time, which is the limit here; write them with fewer digits, and with no advance"
        ))
    })
}
