//! Polynomials as a person writes them: descending in the main variable, which comes last in a term.

use std::cmp::Reverse;

use rayon::prelude::*;

use super::numeral::{Numeral, enclosed, push_sign, raised, times};
use super::{Format, names};
use crate::poly::{BoundedPolynomial, Monomial, Polynomial, Term};

/// Python's compiler overflows its stack on a long chain of `+`.
const LONGEST_PYTHON_SUM: usize = 200;
/// Fewer terms than this are not worth sharing among threads.
pub(super) const TERMS_PER_TASK: usize = 512;

/// Spells polynomials over one table of variables.
pub(super) struct Speller {
    format: Format,
    pub names: Vec<String>,
    main: Option<usize>,
    collected: bool,
}

/// A term whose coefficient is spelled already.
#[derive(Clone)]
pub(super) struct SpelledTerm {
    monomial: Monomial,
    negative: bool,
    /// Empty for 1.
    factor: String,
}

impl Speller {
    pub fn new(variables: &[String], format: Format, collect: Option<&str>) -> Self {
        let index = |name: &str| variables.iter().position(|known| known == name);
        // z is a transform variable unless it is the third coordinate.
        let usual = ["s", "λ", "lambda"]
            .into_iter()
            .find_map(index)
            .or(index("z").filter(|_| index("x").is_none() && index("y").is_none()));
        let collect = collect.and_then(index);
        Self {
            format,
            names: names::spellings(variables, format),
            main: collect.or(usual),
            collected: collect.is_some(),
        }
    }

    pub fn exact(&self, polynomial: &Polynomial) -> String {
        if let Some(number) = polynomial.as_constant() {
            return Numeral::exact(&number, false).spell(self.format);
        }
        let terms = polynomial.sparse_terms().iter();
        self.sum(
            terms
                .map(|(monomial, number)| self.term(monomial.clone(), &Numeral::exact(number, false)))
                .collect(),
        )
    }

    pub fn computed(&self, polynomial: &BoundedPolynomial) -> String {
        match polynomial.terms().next() {
            // The highest term is a constant only where it is alone, and then it needs no parentheses.
            Some(term) if term.powers().iter().all(|&power| power == 0) => {
                numeral(polynomial, &term).spell(self.format)
            }
            _ => self.sum(self.terms(polynomial)),
        }
    }

    /// The coefficient of each power of the main variable, highest first.
    pub fn coefficients(&self, polynomial: &BoundedPolynomial) -> Vec<(u32, String)> {
        let groups = self.groups(self.terms(polynomial));
        groups.into_iter().map(|(power, terms)| (power, self.flat(&terms))).collect()
    }

    fn terms(&self, polynomial: &BoundedPolynomial) -> Vec<SpelledTerm> {
        let spell = |term: &Term| self.term(Monomial::from_powers(term.powers()), &numeral(polynomial, term));
        polynomial.terms().collect::<Vec<_>>().par_iter().with_min_len(TERMS_PER_TASK).map(spell).collect()
    }

    fn term(&self, monomial: Monomial, numeral: &Numeral) -> SpelledTerm {
        let (negative, factor) = numeral.factor(self.format);
        SpelledTerm { monomial, negative, factor }
    }

    /// The terms by descending power of the main variable, without that variable.
    fn groups(&self, terms: Vec<SpelledTerm>) -> Vec<(u32, Vec<SpelledTerm>)> {
        let main = self.main.unwrap_or(usize::MAX);
        let mut groups = std::collections::BTreeMap::<_, Vec<_>>::new();
        for term in terms {
            let group = groups.entry(Reverse(term.monomial.power(main))).or_default();
            group.push(SpelledTerm { monomial: term.monomial.without(main), ..term });
        }
        groups.into_iter().map(|(power, terms)| (power.0, terms)).collect()
    }

    fn sum(&self, mut terms: Vec<SpelledTerm>) -> String {
        let Some(main) = self.main else { return self.flat(&terms) };
        if !self.collected {
            terms.sort_by_key(|term| Reverse(term.monomial.power(main)));
            return self.flat(&terms);
        }
        let gather = |(power, group): (u32, Vec<SpelledTerm>)| {
            let monomial = Monomial::new([(main, power)]);
            match &group[..] {
                [only] => SpelledTerm {
                    monomial: only.monomial.checked_mul(&monomial).unwrap_or_default(),
                    ..only.clone()
                },
                _ => SpelledTerm {
                    monomial,
                    negative: false,
                    factor: enclosed(&self.flat(&group), self.format),
                },
            }
        };
        self.flat(&self.groups(terms).into_iter().map(gather).collect::<Vec<_>>())
    }

    fn flat(&self, terms: &[SpelledTerm]) -> String {
        if self.format == Format::Python && terms.len() > LONGEST_PYTHON_SUM {
            let lines: Vec<_> = terms.chunks(1).map(|term| format!("    {},\n", self.flat(term))).collect();
            return format!("sp.Add(\n{})", lines.concat());
        }
        let mut text = String::new();
        for term in terms {
            push_sign(&mut text, term.negative);
            let start = text.len();
            text += &term.factor;
            let is_main = |factor: &(usize, u32)| Some(factor.0) == self.main;
            let others = term.monomial.factors().filter(|factor| !is_main(factor));
            for (variable, power) in others.chain(term.monomial.factors().filter(is_main)) {
                text += if text.len() > start { times(self.format) } else { "" };
                text += &raised(&self.names[variable], power.into(), self.format);
            }
            text += if text.len() == start { "1" } else { "" };
        }
        if text.is_empty() { "0".into() } else { text }
    }
}

fn numeral(polynomial: &BoundedPolynomial, term: &Term) -> Numeral {
    Numeral::computed(term.coefficient(), polynomial.style(), || polynomial.digits(term.coefficient()))
}

/// numerator / denominator, with just the parentheses that are needed.
pub(super) fn quotient(numerator: &str, denominator: &str, format: Format) -> String {
    let wrap =
        |text: &str, marks: &[char]| if text.contains(marks) { enclosed(text, format) } else { text.into() };
    match format {
        Format::Latex => format!("\\frac{{{numerator}}}{{{denominator}}}"),
        _ => format!("{} / {}", wrap(numerator, &[' ']), wrap(denominator, &[' ', '*', '/', '-', 'i'])),
    }
}

/// A matrix of spelled entries, a row on each line.
pub(super) fn matrix(rows: &[Vec<String>], format: Format) -> String {
    let (open, between, below, close) = match format {
        _ if rows.is_empty() => ("[", "", "", "]"),
        Format::Latex => ("\\begin{bmatrix}\n  ", " & ", " \\\\\n  ", "\n\\end{bmatrix}"),
        Format::Matlab => ("[", ", ", ";\n    ", "]"),
        Format::Python => ("sp.Matrix([\n    [", ", ", "],\n    [", "],\n])"),
        _ if rows[0].len() == 1 && rows.iter().any(|row| row[0].contains(' ')) => ("[", "", ";\n ", "]"),
        _ => ("[[", ", ", "],\n [", "]]"),
    };
    format!("{open}{}{close}", rows.iter().map(|row| row.join(between)).collect::<Vec<_>>().join(below))
}
