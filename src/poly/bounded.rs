//! Computed polynomials: each coefficient comes with its error bound.

use super::{Monomial, Polynomial, Variables};
use crate::number::{Coefficient, Digits};

/// How the coefficients of a result are printed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Style {
    /// As people write numbers, with at most this many digits of a long exact value.
    Rounded(usize),
    /// Exact values whole, however long.
    Exact,
    /// Every digit of a floating-point value, noise included.
    Raw,
}

/// A computed polynomial, with an error bound on every coefficient.
#[derive(Clone, Debug)]
pub struct BoundedPolynomial {
    variables: Variables,
    /// Runs of terms in descending lexicographic order. Threads fill them side by side.
    blocks: Vec<Block>,
    style: Style,
}

#[derive(Clone, Debug)]
struct Block {
    /// The number of terms up to the end of this block.
    end: usize,
    /// One row of powers a term.
    powers: Vec<u32>,
    coefficients: Vec<Coefficient>,
}

/// One term of a [`BoundedPolynomial`].
#[derive(Clone, Copy, Debug)]
pub struct Term<'a> {
    powers: &'a [u32],
    coefficient: &'a Coefficient,
}

impl<'a> Term<'a> {
    /// The power of each variable.
    pub fn powers(&self) -> &'a [u32] {
        self.powers
    }

    /// The coefficient and its bound.
    pub fn coefficient(&self) -> &'a Coefficient {
        self.coefficient
    }
}

impl BoundedPolynomial {
    /// From one row of powers for each coefficient. The rows are distinct, in any order.
    pub(crate) fn new(
        variables: Variables,
        mut powers: Vec<u32>,
        mut coefficients: Vec<Coefficient>,
    ) -> Self {
        let width = variables.len();
        assert_eq!(powers.len(), width * coefficients.len());
        if width > 0 && !powers.chunks_exact(width).is_sorted_by(|a, b| a > b) {
            let mut terms: Vec<_> = powers.chunks_exact(width).zip(coefficients).collect();
            terms.sort_unstable_by(|a, b| b.0.cmp(a.0));
            let sorted = terms.iter().flat_map(|term| term.0).copied().collect();
            coefficients = terms.into_iter().map(|term| term.1).collect();
            powers = sorted;
        }
        Self::in_order(variables, powers, coefficients)
    }

    /// As [`Self::new`], for rows that descend.
    pub(crate) fn in_order(variables: Variables, powers: Vec<u32>, coefficients: Vec<Coefficient>) -> Self {
        debug_assert!(powers.chunks(variables.len().max(1)).is_sorted_by(|a, b| a > b));
        let blocks = vec![Block { end: coefficients.len(), powers, coefficients }];
        Self { variables, blocks, style: Style::Rounded(17) }
    }

    /// Adds the terms of a polynomial in the same variables, which all come after these.
    pub(crate) fn append(&mut self, later: Self) {
        let before = self.len();
        self.blocks.extend(later.blocks.into_iter().map(|block| Block { end: before + block.end, ..block }));
    }

    fn len(&self) -> usize {
        self.blocks.last().map_or(0, |block| block.end)
    }

    pub(crate) fn with_style(self, style: Style) -> Self {
        Self { style, ..self }
    }

    pub(crate) fn style(&self) -> Style {
        self.style
    }

    /// The printed value and bound of one of the coefficients.
    pub(crate) fn digits(&self, coefficient: &Coefficient) -> Digits {
        if self.style == Style::Raw {
            coefficient.raw_digits()
        } else {
            coefficient.digits(self.significant())
        }
    }

    /// The digits that a long exact value is printed with.
    pub(crate) fn significant(&self) -> usize {
        if let Style::Rounded(significant) = self.style { significant } else { 17 }
    }

    /// The names that each term gives powers of.
    pub fn variables(&self) -> &[String] {
        &self.variables
    }

    pub(crate) fn term(&self, index: usize) -> Term<'_> {
        let width = self.variables.len();
        let block = &self.blocks[self.blocks.partition_point(|block| block.end <= index)];
        let at = block.coefficients.len() - (block.end - index);
        Term { powers: &block.powers[at * width..][..width], coefficient: &block.coefficients[at] }
    }

    /// The terms, highest powers first.
    pub fn terms(&self) -> impl ExactSizeIterator<Item = Term<'_>> + DoubleEndedIterator {
        (0..self.len()).map(|index| self.term(index))
    }

    /// The coefficient of the term with these powers of the variables, where there is one.
    pub fn coefficient(&self, powers: &[u32]) -> Option<&Coefficient> {
        let (mut low, mut high) = (0, self.len());
        while low < high {
            let middle = low.midpoint(high);
            match self.term(middle).powers.cmp(powers) {
                std::cmp::Ordering::Equal => return Some(self.term(middle).coefficient),
                std::cmp::Ordering::Greater => low = middle + 1,
                std::cmp::Ordering::Less => high = middle,
            }
        }
        None
    }

    /// The polynomial itself, where every coefficient is known exactly.
    pub fn exact(&self) -> Option<Polynomial> {
        let terms =
            self.terms().map(|term| Some((Monomial::from_powers(term.powers), term.coefficient.exact()?)));
        Some(Polynomial::from_terms(self.variables.clone(), terms.collect::<Option<_>>()?))
    }
}

impl From<Polynomial> for BoundedPolynomial {
    fn from(polynomial: Polynomial) -> Self {
        let variables = polynomial.table().clone();
        let powers = polynomial.terms().flat_map(|term| term.0).collect();
        let coefficients = polynomial.into_terms().into_iter().map(|term| term.1.into()).collect();
        Self::new(variables, powers, coefficients)
    }
}
