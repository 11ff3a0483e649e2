//! A text that is just a matrix of expanded polynomials, as programs write them, read in one pass.
//!
//! It takes `[[a, b], [c, d]]`, SymPy's `Matrix(…)` of that, and `[a, b; c, d]`, with decimals of up to
//! 15 digits. It refuses nothing: whatever is wrong or could be meant otherwise is left to the stages.

use rustc_hash::FxHashMap;

use super::tokens::terms::{self, Term};
use crate::number::{Doubles, typed_double};
use crate::poly::{CompactBuilder, Monomial, Variables};
use crate::read::array::Array;
use crate::read::limits;

/// The matrix, if the text is of that kind. `imaginary` has the names that are no variables.
pub(super) fn matrix(source: &str, imaginary: &[String]) -> Option<Array> {
    let text = source.trim_ascii();
    let wrapped = text.strip_prefix("Matrix(").and_then(|inner| inner.strip_suffix(')'));
    let mut rest = wrapped.unwrap_or(text).strip_prefix('[')?.trim_ascii_start();
    let is_nested = rest.starts_with('[');
    (is_nested || wrapped.is_none()).then_some(())?;
    // A term takes four bytes or so, and memory that is never touched costs nothing.
    let builder = CompactBuilder::new(Doubles::Typed, text.len() / 4, text.len() / 4);
    let mut reader = Reader { builder, imaginary, spellings: FxHashMap::default(), monomials: Vec::new() };
    let (mut rows, mut columns) = (0, None);
    while rest != "]" {
        let length;
        (length, rest) = reader.row(if is_nested { rest.strip_prefix('[')? } else { rest })?;
        (*columns.get_or_insert(length) == length).then_some(())?;
        rest = if is_nested { rest.strip_prefix(']')?.trim_ascii_start() } else { rest };
        if rest != "]" {
            rest = rest.strip_prefix(if is_nested { ',' } else { ';' })?.trim_ascii_start();
        }
        rows += 1;
    }
    // In a lone row or column, brackets and spaces have other meanings.
    let shape = vec![rows, columns.filter(|&columns| rows > 1 && columns > 1)?];
    limits::entry_count(&shape).ok()?;
    let variables = Variables::new(reader.monomials.iter().flatten().map(|factor| factor.0));
    let monomial = |factors: &Vec<(&str, u32)>| {
        let numbered = factors.iter().map(|&(name, power)| Some((variables.index_of(name)?, power)));
        let mut factors: smallvec::SmallVec<[_; 4]> = numbered.collect::<Option<_>>()?;
        factors.sort_unstable();
        factors.is_sorted_by(|a, b| a.0 < b.0).then(|| Monomial::new(factors))
    };
    let monomials: Vec<_> = reader.monomials.iter().map(monomial).collect::<Option<_>>()?;
    Some(Array { shape, entries: reader.builder.finish(&variables, &monomials)?.into() })
}

struct Reader<'a> {
    builder: CompactBuilder,
    imaginary: &'a [String],
    /// The index of each monomial by its text, and the names and powers of each.
    spellings: FxHashMap<&'a str, usize>,
    monomials: Vec<Vec<(&'a str, u32)>>,
}

impl<'a> Reader<'a> {
    /// Reads entries parted by commas. Gives their number, and the text after them.
    fn row(&mut self, mut rest: &'a str) -> Option<(usize, &'a str)> {
        for count in 1.. {
            let mut next = Some(terms::first(rest.trim_start_matches(' '), |_, _| true)?);
            while let Some((term, after)) = next {
                self.push(&term, after.len(), rest)?;
                (next, rest) = (terms::next(after, |_, _| true), after);
            }
            self.builder.end_polynomial();
            match rest.strip_prefix(',') {
                Some(after) => rest = after,
                None => return Some((count, rest)),
            }
        }
        None
    }

    /// Takes a term that ends `left` bytes before the end of `text`.
    #[inline]
    fn push(&mut self, term: &Term<'a>, left: usize, text: &'a str) -> Option<()> {
        let size = if term.number.is_empty() { 1.0 } else { typed_double(term.number)? };
        let monomial = match self.spellings.get(term.factors) {
            Some(&known) => known,
            None => self.add_monomial(term.factors, &text[text.len() - left - term.factors.len()..])?,
        };
        self.builder.push(monomial, if term.is_negative { -size } else { size }.into());
        Some(())
    }

    /// Numbers the monomial that `text` starts with, if its names can only be variables.
    #[cold]
    fn add_monomial(&mut self, spelling: &'a str, text: &'a str) -> Option<usize> {
        let mut factors = Vec::new();
        if !spelling.is_empty() {
            terms::first(text, |name, power| {
                factors.push((name, power));
                is_plain_name(name) && !self.imaginary.iter().any(|unit| unit == name)
            })?;
        }
        self.spellings.insert(spelling, self.monomials.len());
        self.monomials.push(factors);
        Some(self.monomials.len() - 1)
    }
}

/// A letter, perhaps with a subscript such as `k1` or `k_p`. No language has a constant or a keyword of
/// that form, but for the imaginary units.
fn is_plain_name(name: &str) -> bool {
    match name.as_bytes() {
        [b'i' | b'I' | b'j'] => false,
        [_, b'_', ..] => true,
        [_, digits @ ..] => digits.iter().all(u8::is_ascii_digit),
        [] => false,
    }
}
