//! Many polynomials whose coefficients are doubles, in twelve bytes a term.
//!
//! Arrays and plain text reach the kernels in this form. A [`Polynomial`] takes ten times the memory, and
//! touching that would take longer than many a determinant.

use std::ops::Range;

use num_complex::Complex64;

use super::monomial::Monomial;
use super::polynomial::Polynomial;
use super::variables::Variables;
use crate::number::{DoubleList, Doubles};

#[derive(Debug)]
pub(crate) struct Compact {
    /// Just those that occur; likewise the monomials, which descend.
    pub variables: Variables,
    pub monomials: Vec<Monomial>,
    /// Where the terms of each polynomial start, and where the last ones end.
    starts: Vec<u32>,
    /// For each term, its index in `monomials`. These ascend within a polynomial.
    pub terms: Vec<u32>,
    /// For each term. None is zero.
    pub values: DoubleList,
}

/// Collects terms, polynomial after polynomial. The caller keeps their number under 2³².
pub(crate) struct CompactBuilder(Compact);

impl CompactBuilder {
    pub fn new(rule: Doubles, polynomials: usize, terms: usize) -> Self {
        let mut starts = Vec::with_capacity(polynomials + 1);
        starts.push(0);
        let (values, terms) = (DoubleList::new(rule, terms), Vec::with_capacity(terms));
        Self(Compact { variables: Variables::default(), monomials: Vec::new(), starts, terms, values })
    }

    /// Adds a term, whose monomial is an index into the list that [`Self::finish`] gets.
    #[inline]
    pub fn push(&mut self, monomial: usize, value: Complex64) {
        if value != Complex64::ZERO {
            self.0.terms.push(monomial as u32);
            self.0.values.push(value);
        }
    }

    #[inline]
    pub fn end_polynomial(&mut self) {
        self.0.starts.push(self.0.terms.len() as u32);
    }

    /// `None` where a polynomial has like terms, since their sum need not be a double.
    pub fn finish(self, variables: &Variables, monomials: &[Monomial]) -> Option<Compact> {
        let Self(mut compact) = self;
        // Keep the monomials that occur, and number them from the highest down.
        let mut occurs = vec![false; monomials.len()];
        compact.terms.iter().for_each(|&index| occurs[index as usize] = true);
        let mut kept: Vec<usize> = (0..monomials.len()).filter(|&index| occurs[index]).collect();
        kept.sort_unstable_by(|&a, &b| monomials[b].cmp(&monomials[a]));
        let mut ranks = vec![0; monomials.len()];
        for (rank, like) in (0..).zip(kept.chunk_by(|&a, &b| monomials[a] == monomials[b])) {
            like.iter().for_each(|&index| ranks[index] = rank);
            compact.monomials.push(monomials[like[0]].clone());
        }
        compact.terms.iter_mut().for_each(|index| *index = ranks[*index as usize]);
        compact.keep_occurring(variables);
        compact.sort_terms().then_some(compact)
    }
}

/// A list of constants as the coefficients of one power.
pub(crate) struct Layer<'a> {
    pub power: u32,
    pub constants: &'a Compact,
    /// The index of the layer's first constant.
    pub offset: usize,
    pub sign: f64,
}

impl<'a> Layer<'a> {
    pub fn new(power: u32, constants: &'a Compact) -> Self {
        Self { power, constants, offset: 0, sign: 1.0 }
    }
}

impl Compact {
    /// So many polynomials, where `value(polynomial, monomial)` gives each coefficient. `None` where a
    /// monomial is repeated.
    pub fn from_fn(
        (variables, monomials): (&Variables, &[Monomial]),
        count: usize,
        rule: Doubles,
        value: impl Fn(usize, usize) -> Complex64,
    ) -> Option<Self> {
        let most_terms = count.checked_mul(monomials.len()).filter(|&terms| u32::try_from(terms).is_ok())?;
        let mut builder = CompactBuilder::new(rule, count, most_terms);
        for polynomial in 0..count {
            (0..monomials.len()).for_each(|monomial| builder.push(monomial, value(polynomial, monomial)));
            builder.end_polynomial();
        }
        builder.finish(variables, monomials)
    }

    /// `None` where there are 2³² or more.
    pub fn constants(count: usize, rule: Doubles, value: impl Fn(usize) -> Complex64) -> Option<Self> {
        Self::from_fn((&Variables::default(), &[Monomial::default()]), count, rule, |at, _| value(at))
    }

    /// So many sums of variable^power · layer. Sum k takes the constant at `place(k)` of each layer.
    /// `None` unless the layers are constant, and their doubles can follow one rule.
    pub fn stack(
        variable: &str,
        count: usize,
        layers: &[Layer],
        place: impl Fn(usize) -> usize,
    ) -> Option<Self> {
        layers.iter().all(|layer| layer.constants.variables.is_empty()).then_some(())?;
        let lists = || layers.iter().map(|layer| &layer.constants.values);
        let is_uniform = |rule: &Doubles| lists().all(|list| list.rule == *rule);
        let can_serve = |rule: &Doubles| lists().all(|list| list.rule == *rule || list.suits_either_rule());
        let rules = || [Doubles::Typed, Doubles::Computed].into_iter();
        let rule = rules().find(is_uniform).or_else(|| rules().find(can_serve))?;
        let monomials: Vec<_> = layers.iter().map(|layer| Monomial::new([(0, layer.power)])).collect();
        Self::from_fn((&Variables::new([variable]), &monomials), count, rule, |at, layer| {
            let Layer { constants, offset, sign, .. } = layers[layer];
            constants
                .terms_of(offset + place(at))
                .next()
                .map_or(Complex64::ZERO, |term| constants.values.get(term) * sign)
        })
    }

    /// The number of polynomials.
    pub fn len(&self) -> usize {
        self.starts.len() - 1
    }

    #[inline]
    pub fn terms_of(&self, polynomial: usize) -> Range<usize> {
        self.starts[polynomial] as usize..self.starts[polynomial + 1] as usize
    }

    pub fn polynomial(&self, index: usize) -> Polynomial {
        let term = |term: usize| {
            let value = self.values.get(term);
            (self.monomials[self.terms[term] as usize].clone(), self.values.rule.number(value.re, value.im))
        };
        Polynomial::in_order(self.variables.clone(), self.terms_of(index).map(term))
    }

    /// Takes, of the variables that the monomials are written in, those that occur.
    fn keep_occurring(&mut self, variables: &Variables) {
        let mut occurs = vec![false; variables.len()];
        self.monomials.iter().flat_map(Monomial::factors).for_each(|(index, _)| occurs[index] = true);
        let kept: Vec<usize> = (0..variables.len()).filter(|&index| occurs[index]).collect();
        self.variables = Variables::new(kept.iter().map(|&index| &variables[index]));
        if kept.len() < variables.len() {
            let renumber = |(index, power)| (kept.partition_point(|&other| other < index), power);
            self.monomials.iter_mut().for_each(|own| *own = Monomial::new(own.factors().map(renumber)));
        }
    }

    /// Puts the terms of each polynomial in order, and says whether no two are alike.
    fn sort_terms(&mut self) -> bool {
        let mut order = Vec::new();
        (0..self.len()).all(|polynomial| {
            let range = self.terms_of(polynomial);
            if self.terms[range.clone()].is_sorted_by(|a, b| a < b) {
                return true;
            }
            order.clear();
            order.extend(range.clone().rev().map(|term| (self.terms[term], term)));
            order.sort_unstable();
            self.values.rearrange(range.start, order.iter().map(|pair| pair.1));
            self.terms[range].iter_mut().zip(&order).for_each(|(index, pair)| *index = pair.0);
            order.is_sorted_by(|a, b| a.0 < b.0)
        })
    }
}
