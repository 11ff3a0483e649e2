//! Products of powers of variables.

use std::cmp::{Ordering, Reverse};

use smallvec::SmallVec;

/// (index of a variable, power) pairs, by ascending index, with no zero power.
/// The order is lexicographic: x² > xy⁵ > x > y > 1.
#[derive(Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Monomial(SmallVec<[(u32, u32); 3]>);

impl Monomial {
    /// From (variable, power) pairs by ascending variable.
    pub fn new(factors: impl IntoIterator<Item = (usize, u32)>) -> Self {
        let nonzero = factors.into_iter().filter(|&(_, power)| power > 0);
        Self(nonzero.map(|(variable, power)| (variable as u32, power)).collect())
    }

    /// From the power of each variable in turn.
    pub fn from_powers(powers: &[u32]) -> Self {
        Self::new(powers.iter().copied().enumerate())
    }

    /// The (variable, power) pairs.
    #[inline]
    pub fn factors(&self) -> impl Iterator<Item = (usize, u32)> + '_ {
        self.0.iter().map(|&(variable, power)| (variable as usize, power))
    }

    #[inline]
    pub fn power(&self, variable: usize) -> u32 {
        self.factors().find(|factor| factor.0 == variable).map_or(0, |factor| factor.1)
    }

    /// The power of each of `count` variables.
    pub fn powers(&self, count: usize) -> Vec<u32> {
        let mut powers = vec![0; count];
        self.factors().for_each(|(variable, power)| powers[variable] = power);
        powers
    }

    /// The sum of the powers of the chosen variables.
    #[inline]
    pub fn degree_in(&self, chosen: &[bool]) -> u64 {
        self.factors().filter(|factor| chosen[factor.0]).map(|factor| u64::from(factor.1)).sum()
    }

    pub fn is_one(&self) -> bool {
        self.0.is_empty()
    }

    pub fn without(&self, variable: usize) -> Self {
        Self::new(self.factors().filter(|factor| factor.0 != variable))
    }

    /// The product, or `None` where a power passes `u32::MAX`.
    pub fn checked_mul(&self, other: &Self) -> Option<Self> {
        let mut product = self.0.clone();
        for &(variable, power) in &other.0 {
            match product.binary_search_by_key(&variable, |factor| factor.0) {
                Ok(at) => product[at].1 = product[at].1.checked_add(power)?,
                Err(at) => product.insert(at, (variable, power)),
            }
        }
        Some(Self(product))
    }

    /// The quotient, where `other` divides this.
    pub fn checked_div(&self, other: &Self) -> Option<Self> {
        let divides = other.factors().all(|(variable, power)| self.power(variable) >= power);
        divides.then(|| Self::new(self.factors().map(|(v, power)| (v, power - other.power(v)))))
    }

    /// The greatest common divisor.
    pub fn gcd(&self, other: &Self) -> Self {
        Self::new(self.factors().map(|(v, power)| (v, power.min(other.power(v)))))
    }
}

impl Clone for Monomial {
    #[inline]
    fn clone(&self) -> Self {
        Self(SmallVec::from_slice(&self.0))
    }
}

impl Ord for Monomial {
    fn cmp(&self, other: &Self) -> Ordering {
        let key = |&(variable, power): &(u32, u32)| (Reverse(variable), power);
        self.0.iter().map(key).cmp(other.0.iter().map(key))
    }
}

impl PartialOrd for Monomial {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}
