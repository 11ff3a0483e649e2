//! Images of exact numbers and polynomials modulo a prime, and Euclid's algorithm there.

use dashu_int::IBig;

use crate::error::{Error, Result};
use crate::number::{Field, Number, Random, primes};
use crate::poly::Polynomial;

/// One prime in 2^k has roots of k radicands, and it then has 2^k images.
const MOST_RADICANDS: usize = 10;

/// Products of two residues fit in 64 bits.
const PRIME_BITS: u32 = 31;

/// A map from exact numbers to residues, fixed by a square root of each radicand.
#[derive(Clone, Debug)]
pub(super) struct Reduction<'a> {
    pub field: Field,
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

impl<'a> Reduction<'a> {
    /// One for each prime that has a nonzero root of every radicand.
    pub fn all(radicands: &'a [IBig]) -> impl Iterator<Item = Self> {
        primes(PRIME_BITS, &mut Random(0), radicands.to_vec()).map(move |field| {
            let roots = radicands.iter().map(|radicand| field.sqrt(field.residue(radicand)));
            Self { field, radicands, roots: roots.collect() }
        })
    }

    /// The same prime with the other root of each radicand whose bit is set in `signs`.
    pub fn conjugate(&self, signs: usize) -> Self {
        let flip =
            |(at, &root): (usize, &u64)| if signs >> at & 1 == 1 { self.field.sub(0, root) } else { root };
        Self { roots: self.roots.iter().enumerate().map(flip).collect(), ..*self }
    }

    /// The image of a product of square roots.
    pub fn root_product(&self, radicands: &[IBig]) -> u64 {
        let present = self.radicands.iter().zip(&self.roots).filter(|root| radicands.contains(root.0));
        present.fold(1, |product, (_, &root)| self.field.mul(product, root))
    }

    /// The image of a number that has integer parts and no π.
    fn number(&self, number: &Number) -> u64 {
        if let Some(integer) = number.as_rational() {
            return self.field.residue(integer.numerator());
        }
        number.parts().iter().fold(0, |sum, (unit, factor)| {
            (sum + self.field.residue(factor.numerator()) * self.root_product(&unit.roots)) % self.field.prime
        })
    }

    /// The coefficients in one variable, lowest first, with the others fixed at scattered values.
    /// `None` where the degree drops.
    fn image(&self, polynomial: &Polynomial, variable: usize) -> Option<Vec<u64>> {
        let mut image = vec![0; polynomial.degree(&polynomial.variables()[variable]) as usize + 1];
        for (monomial, number) in polynomial.sparse_terms() {
            let others = monomial.factors().filter(|factor| factor.0 != variable);
            let value = others.fold(self.number(number), |value, (other, power)| {
                let point = self.field.random_nonzero(&mut Random(self.field.prime << 32 | other as u64));
                self.field.mul(value, self.field.pow(point, power.into()))
            });
            let sum = &mut image[monomial.power(variable) as usize];
            *sum = (*sum + value) % self.field.prime;
        }
        (image.last() != Some(&0)).then_some(image)
    }

    /// The monic gcd of the images in one variable, lowest power first. Its degree is at least the
    /// true gcd's. `None` where an image has lost its leading term.
    pub fn gcd(&self, a: &Polynomial, b: &Polynomial, variable: usize) -> Option<Vec<u64>> {
        let (mut a, mut b) = (self.image(a, variable)?, self.image(b, variable)?);
        while let Some(&lead) = b.last() {
            let inverse = self.field.inverse(lead);
            b.iter_mut().for_each(|x| *x = self.field.mul(*x, inverse));
            while let Some(start) = a.len().checked_sub(b.len()) {
                let factor = self.field.prime - a[a.len() - 1];
                a[start..].iter_mut().zip(&b).for_each(|(x, y)| *x = (*x + factor * y) % self.field.prime);
                while a.pop_if(|x| *x == 0).is_some() {}
            }
            std::mem::swap(&mut a, &mut b);
        }
        Some(a)
    }
}
