//! Images of exact polynomials modulo a prime and in one variable, and Euclid's algorithm there.

use std::collections::BTreeSet;

use dashu_base::BitTest;
use dashu_int::IBig;

use super::meter::Meter;
use crate::error::{Error, Result};
use crate::number::{Field, Number, Random, Unit, primes};
use crate::poly::{Monomial, Polynomial};

/// One prime in 2^k has roots of k radicands, and it then has 2^k images.
const MOST_RADICANDS: usize = 10;

/// Products of two residues fit in 64 bits.
const PRIME_BITS: u32 = 31;

/// value · monomial · the roots of the radicands whose bits are set in `subset`.
struct Term<'a, T> {
    monomial: &'a Monomial,
    subset: usize,
    value: T,
}

/// Polynomials over one table, with integer parts and no π, written over independent square roots.
pub(super) struct Lowered<'a> {
    radicands: Vec<IBig>,
    polynomials: Vec<Vec<Term<'a, IBig>>>,
}

impl<'a> Lowered<'a> {
    pub fn new(polynomials: &[&'a Polynomial]) -> Result<Self> {
        let numbers = polynomials.iter().flat_map(|polynomial| polynomial.sparse_terms()).map(|term| &term.1);
        let parts = Number::independent_parts(numbers);
        let roots = parts.iter().flat_map(|parts| parts.iter()).flat_map(|part| &part.0.roots);
        let radicands: Vec<IBig> = roots.collect::<BTreeSet<_>>().into_iter().cloned().collect();
        if radicands.len() > MOST_RADICANDS {
            return Err(Error::limit(format!(
                "the coefficients hold {} independent square roots, over the limit of {MOST_RADICANDS}; write some as decimals",
                radicands.len()
            )));
        }
        let mut parts = parts.into_iter();
        let lower = |polynomial: &&'a Polynomial| {
            let mut terms = Vec::new();
            for ((monomial, _), parts) in polynomial.sparse_terms().iter().zip(&mut parts) {
                for (unit, factor) in parts.into_owned() {
                    let subset =
                        unit.roots.iter().map(|root| 1 << radicands.partition_point(|d| d < root)).sum();
                    terms.push(Term { monomial, subset, value: factor.into_parts().0 });
                }
            }
            terms
        };
        Ok(Self { polynomials: polynomials.iter().map(lower).collect(), radicands })
    }

    /// The product of the roots of each subset of the radicands.
    pub fn units(&self) -> Vec<Unit> {
        let unit = |subset: usize| {
            let chosen = self.radicands.iter().enumerate().filter(|(at, _)| subset >> at & 1 == 1);
            Unit { pi: 0, roots: chosen.map(|(_, radicand)| radicand.clone()).collect() }
        };
        (0..1 << self.radicands.len()).map(unit).collect()
    }

    /// One for each prime that has a nonzero root of every radicand, as long as the meter allows.
    pub fn reductions(&self, meter: &'a Meter) -> impl Iterator<Item = Result<Reduction<'a>>> {
        let words: usize = self.polynomials.iter().flatten().map(|term| 2 + term.value.bit_len() / 64).sum();
        primes(PRIME_BITS, &mut Random(0), self.radicands.clone()).map(move |field| {
            meter.spend((words + (1000 << self.radicands.len())) as f64)?;
            let mut roots = vec![1];
            for radicand in &self.radicands {
                let root = field.sqrt(field.residue(radicand));
                roots.extend(roots.clone().into_iter().map(|product| field.mul(product, root)));
            }
            let reduce = |term: &Term<'a, IBig>| {
                let value = field.mul(field.residue(&term.value), roots[term.subset]);
                Term { monomial: term.monomial, subset: term.subset, value }
            };
            let polynomials =
                self.polynomials.iter().map(|terms| terms.iter().map(reduce).collect()).collect();
            Ok(Reduction { field, meter, roots, polynomials })
        })
    }
}

/// [`Lowered`] polynomials modulo a prime, at one choice of a root for each radicand.
pub(super) struct Reduction<'a> {
    pub field: Field,
    pub meter: &'a Meter,
    /// The image of each of [`Lowered::units`].
    roots: Vec<u64>,
    polynomials: Vec<Vec<Term<'a, u64>>>,
}

/// A polynomial's images in one variable at the points start·ratioᵗ, for one product a term each.
struct Walk {
    field: Field,
    length: usize,
    /// The power of the variable, the value at the next point, and the ratio of its values.
    terms: Vec<(usize, u64, u64)>,
}

impl Walk {
    /// The next image, lowest power first; `None` where it has lost its leading term.
    fn next(&mut self) -> Option<Vec<u64>> {
        let mut image = vec![0; self.length];
        for (power, value, ratio) in &mut self.terms {
            image[*power] = self.field.add(image[*power], *value);
            *value = self.field.mul(*value, *ratio);
        }
        (image.last() != Some(&0)).then_some(image)
    }
}

/// The value of a monomial at a point.
pub(super) fn value_at(field: Field, monomial: &Monomial, point: &[u64]) -> u64 {
    let factors = monomial.factors().filter(|factor| point[factor.0] != 1);
    factors.fold(1, |value, (variable, power)| field.mul(value, field.pow(point[variable], power.into())))
}

impl Reduction<'_> {
    /// A scattered point, with 1 for the variable that stays free.
    pub fn point(&self, variables: usize, free: usize) -> Vec<u64> {
        let mut random = Random(self.field.prime);
        (0..variables).map(|at| if at == free { 1 } else { self.field.random_nonzero(&mut random) }).collect()
    }

    /// The steps that [`Self::gcds`] takes to evaluate at this many points.
    pub fn cost(&self, points: usize) -> f64 {
        (self.polynomials.iter().map(Vec::len).sum::<usize>() * self.roots.len()) as f64
            * (points as f64 + 20.0)
    }

    /// A walk of each polynomial, with the other root of each radicand whose bit is set in `signs`.
    fn walks(&self, main: usize, signs: usize, start: &[u64], ratio: &[u64]) -> Vec<Walk> {
        let field = self.field;
        let first = |term: &Term<u64>| {
            let value = field.mul(term.value, value_at(field, term.monomial, start));
            let value = if (term.subset & signs).count_ones() % 2 == 1 { field.sub(0, value) } else { value };
            (term.monomial.power(main) as usize, value, value_at(field, term.monomial, ratio))
        };
        let walk = |terms: &Vec<Term<u64>>| {
            let terms: Vec<_> = terms.iter().map(first).collect();
            Walk { field, length: terms.iter().fold(0, |most, term| term.0.max(most)) + 1, terms }
        };
        self.polynomials.iter().map(walk).collect()
    }

    /// A proved bound on the degree of the gcd of two polynomials in a variable, and nearly always
    /// that degree: where they keep their leading terms, so does the image of the gcd, which divides both.
    pub fn degree(&self, variables: usize, variable: usize) -> Result<Option<u32>> {
        self.meter.spend(self.cost(1) / self.roots.len() as f64)?;
        let mut walks = self.walks(variable, 0, &self.point(variables, variable), &vec![1; variables]);
        let Some((a, b)) = walks[0].next().zip(walks[1].next()) else { return Ok(None) };
        Ok(Some(self.euclid(a, b)?.len() as u32 - 1))
    }

    /// The monic gcd of the first two polynomials in `main`, times the third, at the points
    /// start·ratioᵗ for t below `count`. Slot p·units + u of each is the multiple of unit u in the
    /// coefficient of power p. `None` where a degree is not the same throughout.
    pub fn gcds(
        &self,
        main: usize,
        start: &[u64],
        ratio: &[u64],
        count: usize,
    ) -> Result<Option<Vec<Vec<u64>>>> {
        let (field, units) = (self.field, self.roots.len());
        self.meter.spend(self.cost(count))?;
        let scales: Vec<u64> = self.roots.iter().map(|&root| field.mul(root, units as u64)).collect();
        let scales = field.inverses(&scales);
        let mut all = Vec::<Vec<u64>>::new();
        // Under a choice of signs σ a coefficient is Σ ±xᵤ·u, so xᵤ·u is a signed mean over σ.
        for signs in 0..units {
            let mut walks = self.walks(main, signs, start, ratio);
            for t in 0..count {
                let (Some(a), Some(b), Some(lead)) = (walks[0].next(), walks[1].next(), walks[2].next())
                else {
                    return Ok(None);
                };
                let gcd = self.euclid(a, b)?;
                if all.is_empty() {
                    // Memory is paid for at some 25 steps a byte.
                    self.meter.expect(200.0 * (count * gcd.len() * units) as f64)?;
                    all = vec![vec![0; gcd.len() * units]; count];
                } else if all[0].len() != gcd.len() * units {
                    return Ok(None);
                }
                self.meter.spend(all[t].len() as f64)?;
                for (subset, &scale) in scales.iter().enumerate() {
                    let scale =
                        if (signs & subset).count_ones() % 2 == 1 { field.prime - scale } else { scale };
                    let weight = field.mul(scale, lead[0]);
                    for (sum, value) in all[t][subset..].iter_mut().step_by(units).zip(&gcd) {
                        *sum = (*sum + weight * value) % field.prime;
                    }
                }
            }
        }
        Ok(Some(all))
    }

    /// The monic gcd of two nonzero polynomials, lowest power first.
    fn euclid(&self, mut a: Vec<u64>, mut b: Vec<u64>) -> Result<Vec<u64>> {
        let field = self.field;
        while let Some(&lead) = b.last() {
            let inverse = field.inverse(lead);
            b.iter_mut().for_each(|x| *x = field.mul(*x, inverse));
            // Each pass takes a multiple of b from a, to clear its leading term.
            let mut passes = 1;
            while let Some(start) = a.len().checked_sub(b.len()) {
                let factor = field.prime - a[a.len() - 1];
                a[start..].iter_mut().zip(&b).for_each(|(x, y)| *x = (*x + factor * y) % field.prime);
                while a.pop_if(|x| *x == 0).is_some() {}
                passes += 1;
            }
            self.meter.spend((60 + passes * b.len() / 2) as f64)?;
            std::mem::swap(&mut a, &mut b);
        }
        Ok(a)
    }
}
