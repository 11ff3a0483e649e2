//! A meter on exact arithmetic, so that a short input cannot ask for unbounded time or memory.

use dashu_base::BitTest;
use dashu_ratio::RBig;

use crate::error::{Error, Result};
use crate::number::{Number, Unit};
use crate::poly::{Monomial, Polynomial, Variables};

/// The steps that any input may take. A step is about 50 ns, or 25 bytes kept.
const BASE_STEPS: f64 = 2e7;
/// A long input may take more, so that its own length is no obstacle.
const STEPS_PER_BYTE: f64 = 4.0;
const MOST_STEPS: f64 = 6e7;
/// The steps that one product of two short terms takes, with its share of collecting like terms.
const STEPS_PER_PRODUCT: f64 = 6.0;

/// Counts work before it is done.
#[derive(Clone, Debug)]
pub(crate) struct Budget {
    spent: f64,
    limit: f64,
}

/// What the cost of arithmetic on some coefficients depends on.
#[derive(Clone, Copy, Default)]
struct Bulk {
    /// Rational parts.
    parts: f64,
    /// Their 64-bit words beyond the first.
    words: f64,
    /// Whether results must be brought to lowest terms, which is far slower than multiplying.
    fractions: bool,
}

impl Bulk {
    fn of<'a>(numbers: impl IntoIterator<Item = &'a Number>) -> Self {
        let mut bulk = Self::default();
        // A power of π is short to write, but its digits must be found in the end, so they count.
        let mut add = |value: &RBig, unit: &Unit, parts: usize| {
            let bits = (value.numerator().bit_len() + value.denominator().bit_len()) as f64 + unit.bits();
            bulk.parts += parts as f64;
            bulk.words += (bits / 64.0).floor();
            bulk.fractions |= !value.denominator().is_one() || unit.has_large_root();
        };
        for number in numbers {
            match number.as_rational() {
                Some(value) => add(value, &Unit::default(), 1),
                None => {
                    number.parts().iter().for_each(|(unit, value)| add(value, unit, 2 + unit.roots.len()))
                }
            }
        }
        bulk
    }

    /// The steps of multiplying each part by each of `other`'s, beyond those for short numbers.
    fn long_steps(self, other: Self) -> f64 {
        let linear = self.words * other.parts + other.words * self.parts;
        let quadratic = self.words * other.words;
        if self.fractions || other.fractions {
            4.0 * linear + quadratic / 4.0
        } else {
            linear / 4.0 + quadratic / 64.0
        }
    }
}

fn coefficients(polynomial: &Polynomial) -> impl Iterator<Item = &Number> {
    polynomial.sparse_terms().iter().map(|term| &term.1)
}

impl Budget {
    /// The budget for an input of this many bytes.
    pub fn new(bytes: usize) -> Self {
        Self { spent: 0.0, limit: (BASE_STEPS + STEPS_PER_BYTE * bytes as f64).min(MOST_STEPS) }
    }

    pub fn spend(&mut self, steps: f64) -> Result<()> {
        self.spent += steps;
        if self.spent <= self.limit {
            return Ok(());
        }
        Err(Error::limit(format!(
            "expanding this takes at least {:.2e} steps, over the limit of {:.2e}; \
             lower the powers, or give a long sum or number a variable of its own",
            self.spent, self.limit
        )))
    }

    /// Pays for the memory of this many entries of a matrix, or terms.
    pub fn keep(&mut self, count: usize) -> Result<()> {
        self.spend(2.5 * count as f64)
    }

    /// Pays for a single pass over a polynomial.
    pub fn pass_over(&mut self, polynomial: &Polynomial) -> Result<()> {
        let bulk = Bulk::of(coefficients(polynomial));
        let factors: usize = polynomial.sparse_terms().iter().map(|term| term.0.factors().count()).sum();
        self.spend(1.0 + bulk.parts + (bulk.words + factors as f64) / 4.0)
    }

    /// Pays for adding two numbers or multiplying them. Short rationals are free.
    pub fn combine(&mut self, a: &Number, b: &Number) -> Result<()> {
        let (a, b) = (Bulk::of([a]), Bulk::of([b]));
        self.spend(a.parts * b.parts - 1.0 + a.long_steps(b))
    }

    /// The sum of terms. Like terms are paid for as they are added, since a long sum of fractions grows.
    pub fn add_terms(&mut self, table: Variables, mut terms: Vec<(Monomial, Number)>) -> Result<Polynomial> {
        terms.sort_by(|a, b| b.0.cmp(&a.0));
        let mut paid = Ok(());
        terms.dedup_by(|next, kept| {
            let like = next.0 == kept.0;
            if like && paid.is_ok() {
                paid = self.combine(&kept.1, &next.1);
                kept.1 = &kept.1 + &next.1;
            }
            like
        });
        terms.shrink_to_fit();
        paid.map(|()| Polynomial::from_terms(table, terms))
    }

    pub fn multiply(&mut self, a: &Polynomial, b: &Polynomial) -> Result<Polynomial> {
        let (left, right) = (Bulk::of(coefficients(a)), Bulk::of(coefficients(b)));
        let widest = |p: &Polynomial| p.sparse_terms().iter().map(|term| term.0.factors().count()).max();
        let width = (widest(a).unwrap_or(0) + widest(b).unwrap_or(0)) as f64;
        let pairs = left.parts * right.parts;
        // While like terms are collected, a long product needs more memory than its result does.
        self.spend(2.0 * STEPS_PER_PRODUCT * (pairs - BASE_STEPS / STEPS_PER_PRODUCT).max(0.0))?;
        self.spend(pairs * (STEPS_PER_PRODUCT + width / 2.0) + left.long_steps(right))?;
        a.checked_mul(b)
    }

    pub fn raise(&mut self, base: &Polynomial, power: u32) -> Result<Polynomial> {
        let Some(top) = power.checked_ilog2() else { return Ok(Polynomial::from(1).into_over(base.table())) };
        (0..top).rev().try_fold(base.clone(), |raised, bit| {
            let square = self.multiply(&raised, &raised)?;
            if power >> bit & 1 == 1 { self.multiply(&square, base) } else { Ok(square) }
        })
    }

    /// The exact quotient, where there is one and it is cheap to look for.
    pub fn try_divide(&mut self, dividend: &Polynomial, divisor: &Polynomial) -> Result<Option<Polynomial>> {
        const MOST_QUOTIENT_TERMS: f64 = 500.0;
        let mut degrees = rustc_hash::FxHashMap::<usize, u32>::default();
        for (variable, power) in dividend.sparse_terms().iter().flat_map(|term| term.0.factors()) {
            degrees.entry(variable).and_modify(|most| *most = power.max(*most)).or_insert(power);
        }
        let room: f64 = degrees.values().map(|&degree| f64::from(degree) + 1.0).product();
        let bulk = Bulk::of(coefficients(divisor));
        if room > MOST_QUOTIENT_TERMS || bulk.words > bulk.parts || dividend.sparse_terms().len() < 2 {
            return Ok(None);
        }
        self.spend(room * bulk.parts)?;
        Ok(dividend.divide_exactly(divisor))
    }
}
