//! Images of exact numbers and polynomials modulo a prime, and Euclid's algorithm there.

use dashu_base::RemEuclid;
use dashu_int::IBig;

use crate::error::{Error, Result};
use crate::number::Number;
use crate::poly::Polynomial;

/// One prime in 2^k has roots of k radicands, and it then has 2^k images.
const MOST_RADICANDS: usize = 10;

/// The integers modulo a prime under 2³¹, with a square root of each radicand.
#[derive(Clone, Debug)]
pub(super) struct Field<'a> {
    pub prime: u64,
    radicands: &'a [IBig],
    roots: Vec<u64>,
}

/// The distinct radicands in the coefficients, ascending.
pub(super) fn radicands(polynomials: [&Polynomial; 2]) -> Result<Vec<IBig>> {
    let mut all = std::collections::BTreeSet::new();
    for (_, number) in polynomials.into_iter().flat_map(Polynomial::sparse_terms) {
        if number.as_rational().is_none() {
            all.extend(number.parts().iter().flat_map(|(unit, _)| unit.roots.clone()));
        }
    }
    if all.len() > MOST_RADICANDS {
        return Err(Error::limit(format!(
            "the coefficients hold {} independent square roots, over the limit of {MOST_RADICANDS}; write some as decimals",
            all.len()
        )));
    }
    Ok(all.into_iter().collect())
}

impl<'a> Field<'a> {
    /// The fields that have a nonzero root of every radicand, largest first.
    pub fn all(radicands: &'a [IBig]) -> impl Iterator<Item = Self> {
        ((1 << 29)..(1u64 << 30)).rev().filter_map(move |half| {
            let field = Self { prime: 2 * half + 1, radicands, roots: Vec::new() };
            if !field.is_prime() {
                return None;
            }
            let roots = radicands.iter().map(|radicand| field.sqrt(field.residue(radicand)));
            Some(Self { roots: roots.collect::<Option<_>>()?, ..field })
        })
    }

    /// Miller and Rabin's test, which these bases make a proof below 4.7e9.
    fn is_prime(&self) -> bool {
        let last = self.prime - 1;
        [2, 7, 61].into_iter().all(|base| {
            let start = self.pow(base, last >> last.trailing_zeros());
            let squares = std::iter::successors(Some(start), |&x| Some(self.mul(x, x)));
            start == 1 || squares.take(last.trailing_zeros() as usize).any(|x| x == last)
        })
    }

    /// Cipolla's root (t + ω)^((p + 1)/2), where ω² = t² − square has no root.
    fn sqrt(&self, square: u64) -> Option<u64> {
        let (p, half) = (self.prime, self.prime / 2);
        if self.pow(square, half) != 1 {
            return None;
        }
        let mut trials = (0..p).map(|t| (t, self.sub(self.mul(t, t), square)));
        let (t, omega_squared) = trials.find(|trial| self.pow(trial.1, half) == p - 1)?;
        let times = |(a, b): (u64, u64), (c, d): (u64, u64)| {
            ((a * c + self.mul(b, d) * omega_squared) % p, (a * d + b * c) % p)
        };
        let step =
            |x, bit: u32| if (half + 1) >> bit & 1 == 1 { times(times(x, x), (t, 1)) } else { times(x, x) };
        Some((0..31).rev().fold((1, 0), step).0)
    }

    pub fn residue(&self, integer: &IBig) -> u64 {
        u64::try_from(integer.rem_euclid(IBig::from(self.prime))).expect("a residue is small")
    }

    pub fn mul(&self, a: u64, b: u64) -> u64 {
        a * b % self.prime
    }

    pub fn sub(&self, a: u64, b: u64) -> u64 {
        (a + self.prime - b) % self.prime
    }

    fn pow(&self, base: u64, power: u64) -> u64 {
        (0..u64::BITS - power.leading_zeros()).rev().fold(1, |raised, bit| {
            let square = self.mul(raised, raised);
            if power >> bit & 1 == 1 { self.mul(square, base) } else { square }
        })
    }

    pub fn inverse(&self, value: u64) -> u64 {
        self.pow(value, self.prime - 2)
    }

    /// The same field with the other root of each radicand whose bit is set in `signs`.
    pub fn conjugate(&self, signs: usize) -> Self {
        let flip = |(at, &root): (usize, &u64)| if signs >> at & 1 == 1 { self.prime - root } else { root };
        Self { roots: self.roots.iter().enumerate().map(flip).collect(), ..*self }
    }

    /// The image of a product of square roots.
    pub fn root_product(&self, radicands: &[IBig]) -> u64 {
        let present = self.radicands.iter().zip(&self.roots).filter(|root| radicands.contains(root.0));
        present.fold(1, |product, (_, &root)| self.mul(product, root))
    }

    /// The image of a number that has integer parts and no π.
    fn number(&self, number: &Number) -> u64 {
        if let Some(integer) = number.as_rational() {
            return self.residue(integer.numerator());
        }
        number.parts().iter().fold(0, |sum, (unit, factor)| {
            (sum + self.residue(factor.numerator()) * self.root_product(&unit.roots)) % self.prime
        })
    }

    /// The coefficients in one variable, lowest first, with the others fixed at scattered values.
    /// `None` where the degree drops.
    fn image(&self, polynomial: &Polynomial, variable: usize) -> Option<Vec<u64>> {
        let mut image = vec![0; polynomial.degree(&polynomial.variables()[variable]) as usize + 1];
        for (monomial, number) in polynomial.sparse_terms() {
            let others = monomial.factors().filter(|factor| factor.0 != variable);
            let value = others.fold(self.number(number), |value, (other, power)| {
                let point = self.pow(other as u64 + 48_271, 0x9e37_79b9) + other as u64;
                self.mul(value, self.pow(point, power.into()))
            });
            let sum = &mut image[monomial.power(variable) as usize];
            *sum = (*sum + value) % self.prime;
        }
        (image.last() != Some(&0)).then_some(image)
    }

    /// The monic gcd of the images in one variable, lowest power first. Its degree is at least the
    /// true gcd's. `None` where an image has lost its leading term.
    pub fn gcd(&self, a: &Polynomial, b: &Polynomial, variable: usize) -> Option<Vec<u64>> {
        let (mut a, mut b) = (self.image(a, variable)?, self.image(b, variable)?);
        while let Some(&lead) = b.last() {
            let inverse = self.inverse(lead);
            b.iter_mut().for_each(|x| *x = self.mul(*x, inverse));
            while let Some(start) = a.len().checked_sub(b.len()) {
                let factor = self.prime - a[a.len() - 1];
                a[start..].iter_mut().zip(&b).for_each(|(x, y)| *x = (*x + factor * y) % self.prime);
                while a.pop_if(|x| *x == 0).is_some() {}
            }
            std::mem::swap(&mut a, &mut b);
        }
        Some(a)
    }
}
