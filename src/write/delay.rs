//! Monomials, whose delays are written as one exponential.

use super::Format;
use super::names::spellings;
use super::numeral::{Numeral, push_raised, push_sign, raised, times};
use crate::poly::delay::{Exponent, symbols, total_exponent};
use crate::poly::{Monomial, Variables};

/// Spells the monomials over one table of variables.
pub(super) struct Monomials {
    format: Format,
    symbols: Variables,
    spellings: Vec<String>,
    /// For each variable its place among the symbols, or else its exponent.
    places: Vec<Option<usize>>,
    exponents: Vec<Option<Exponent>>,
}

impl Monomials {
    /// The variables are spelled as they are among `all` the names of a result.
    pub fn new(variables: &[String], all: &[String], format: Format) -> Self {
        let symbols = symbols(all);
        Self {
            format,
            spellings: spellings(&symbols, format),
            places: variables.iter().map(|name| symbols.index_of(name)).collect(),
            exponents: variables.iter().map(|name| Exponent::of(name)).collect(),
            symbols,
        }
    }

    /// Adds the factors to a product that begins at `start`: the `main` variable comes last but
    /// for the exponential.
    pub fn push(&self, text: &mut String, start: usize, monomial: &Monomial, main: Option<usize>) {
        let is_main = |factor: &(usize, u32)| Some(factor.0) == main;
        let others = monomial.factors().filter(|factor| !is_main(factor));
        let mut is_delayed = false;
        for (variable, power) in others.chain(monomial.factors().filter(is_main)) {
            match self.places[variable] {
                Some(place) => {
                    self.times(text, start, "");
                    push_raised(text, &self.spellings[place], power.into(), self.format);
                }
                None => is_delayed = true,
            }
        }
        if is_delayed && let Some(exponential) = self.exponential(monomial) {
            self.times(text, start, &exponential);
        }
    }

    fn times(&self, text: &mut String, start: usize, factor: &str) {
        *text += if text.len() > start { times(self.format) } else { "" };
        *text += factor;
    }

    /// `None` where a delay and an advance cancel.
    fn exponential(&self, monomial: &Monomial) -> Option<String> {
        let mut sum = String::new();
        for exponent in total_exponent(&self.exponents, monomial) {
            let (negative, number) = Numeral::exact(&exponent.number(), false).factor(self.format);
            push_sign(&mut sum, negative);
            let start = sum.len();
            sum += &number;
            let spell = |(name, power): &(String, i64)| {
                let place = self.symbols.index_of(name).expect("the symbols include those of the exponents");
                raised(&self.spellings[place], power.abs(), self.format)
            };
            let (above, below): (Vec<_>, Vec<_>) = exponent.powers().iter().partition(|factor| factor.1 > 0);
            above.into_iter().for_each(|factor| self.times(&mut sum, start, &spell(factor)));
            sum += if sum.len() == start { "1" } else { "" };
            below.into_iter().for_each(|factor| sum.extend(["/", &spell(factor)]));
        }
        (!sum.is_empty()).then(|| match self.format {
            Format::Latex => format!("e^{{{sum}}}"),
            Format::Python => format!("sp.exp({sum})"),
            _ => format!("exp({sum})"),
        })
    }
}
