//! Polynomials as a person writes them: descending in the main variable, which comes last in a term.

use std::cmp::Reverse;
use std::convert::Infallible;

use super::Format;
use super::delay::Monomials;
use super::numeral::{Numeral, enclosed, push_sign};
use crate::det::Work;
use crate::poly::{BoundedPolynomial, Monomial, Polynomial, Term};

/// Python's compiler overflows its stack on a long chain of `+`.
const LONGEST_PYTHON_SUM: usize = 200;

/// Spells runs of terms, side by side where that pays, and gives `take` the text of each in order.
pub(super) fn in_runs<'a, E>(
    (count, term): (usize, impl Fn(usize) -> Term<'a> + Sync),
    push: impl Fn(&mut String, &Term) + Sync,
    mut take: impl FnMut(&str) -> Result<(), E>,
) -> Result<(), E> {
    /// The nanoseconds of work in a run, and the runs whose texts are held at once.
    const RUN: f64 = 25_000.0;
    const AT_ONCE: usize = 64;
    /// Less work than this is done before other threads would have started.
    const LEAST_SHARED: f64 = 2e6;
    let samples = (0..count).step_by(count.div_ceil(16).max(1));
    let cost = samples.clone().map(|at| term(at).coefficient().printing_cost()).sum::<f64>()
        / samples.len().max(1) as f64;
    let length = ((RUN / cost.max(1.0)) as usize).max(1);
    let spell = |mut text: String, start: usize| {
        (start..count.min(start + length)).for_each(|at| push(&mut text, &term(at)));
        text
    };
    if cost * (count as f64) < LEAST_SHARED {
        let mut text = String::new();
        for start in (0..count).step_by(length) {
            text.clear();
            text = spell(text, start);
            take(&text)?;
        }
        return Ok(());
    }
    for first in (0..count).step_by(length * AT_ONCE) {
        let starts = (first..count).step_by(length).take(AT_ONCE);
        let texts = Work::map(starts, RUN, |start| spell(String::with_capacity(1 << 14), start));
        texts.iter().try_for_each(|text| take(text))?;
    }
    Ok(())
}

/// Spells polynomials over one table of variables.
pub(super) struct Speller {
    format: Format,
    pub monomials: Monomials,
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
            monomials: Monomials::new(variables, variables, format),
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
            Some(_) if !self.collected && self.format != Format::Python => self.plain_sum(polynomial),
            _ => self.sum(self.terms(polynomial)),
        }
    }

    /// What [`Self::sum`] gives where nothing is collected, written term by term into one text.
    fn plain_sum(&self, polynomial: &BoundedPolynomial) -> String {
        let mut terms: Vec<_> = polynomial.terms().collect();
        if let Some(main) = self.main {
            terms.sort_by_key(|term| Reverse(term.powers()[main]));
        }
        let push = |text: &mut String, term: &Term| {
            let sign = |negative| if negative { " - " } else { " + " };
            let start = text.len() + sign(true).len();
            match term.coefficient().plain_integer().filter(|_| self.format != Format::Matlab) {
                Some((negative, push_digits)) => {
                    *text += sign(negative);
                    push_digits(text);
                    if &text[start..] == "1" {
                        text.pop();
                    }
                }
                None => {
                    let (negative, factor) = numeral(polynomial, term).factor(self.format);
                    text.extend([sign(negative), &factor]);
                }
            }
            self.push_monomial(text, start, &Monomial::from_powers(term.powers()));
        };
        let mut sum = String::new();
        let Ok(()) = in_runs::<Infallible>((terms.len(), |at| terms[at]), push, |run| {
            let (sign, rest) = run.split_at(" + ".len());
            push_sign(&mut sum, sign == " - ");
            sum += rest;
            Ok(())
        });
        sum
    }

    /// Ends the product that begins at `start`.
    fn push_monomial(&self, text: &mut String, start: usize, monomial: &Monomial) {
        self.monomials.push(text, start, monomial, self.main);
        if text.len() == start {
            text.push('1');
        }
    }

    /// The coefficient of each power of the main variable, highest first.
    pub fn coefficients(&self, polynomial: &BoundedPolynomial) -> Vec<(u32, String)> {
        let groups = self.groups(self.terms(polynomial));
        groups.into_iter().map(|(power, terms)| (power, self.flat(&terms))).collect()
    }

    fn terms(&self, polynomial: &BoundedPolynomial) -> Vec<SpelledTerm> {
        let spell = |term: Term| self.term(Monomial::from_powers(term.powers()), &numeral(polynomial, &term));
        let cost = polynomial.terms().next_back().map_or(1.0, |term| term.coefficient().printing_cost());
        Work::map(polynomial.terms(), cost, spell)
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
            self.push_monomial(&mut text, start, &term.monomial);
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
