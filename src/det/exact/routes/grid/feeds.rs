//! The two ways to fill the lanes: with points modulo one prime, or with (prime, point) pairs.

use std::ops::Range;

use crate::degree::Points;
use crate::det::exact::integers::{IntegerMatrix, Limbs};
use crate::det::exact::kernels::{Arranged, Feed};
use crate::eval::{Evaluator, PowerPlan, PowerTable};
use crate::number::{Field, Lanes, Residues, Ring, Vectors, outlined};
use crate::poly::Monomial;

/// Lanes are points.
pub struct ByPoints<'a, S: Vectors> {
    pub ring: Residues<S>,
    pub evaluator: Evaluator<'a, Residues<S>>,
}

impl<S: Vectors> Feed<S> for ByPoints<'_, S> {
    fn begin(&mut self, run: Range<usize>) {
        self.evaluator.begin(run);
    }

    fn advance(&mut self) -> Option<Range<usize>> {
        outlined!(self.ring.simd(), self.evaluator.advance())
    }

    fn ring(&self) -> Residues<S> {
        self.ring
    }

    fn write(&mut self, stored: &mut [Lanes<S>]) {
        self.evaluator.write(stored);
    }
}

/// The terms of a matrix, ready to be reduced modulo any prime.
pub struct TermList {
    limbs: Limbs,
    /// (place, monomial) for each term.
    targets: Vec<(u32, u32)>,
    /// The index of the monomial 1.
    constant: Option<u32>,
    powers: PowerPlan,
}

impl TermList {
    pub fn new(matrix: &IntegerMatrix, arranged: &Arranged) -> Self {
        let (pattern, mut targets) = (&*arranged.pattern, Vec::with_capacity(arranged.pattern.terms.len()));
        for cell in pattern.cells.iter() {
            targets.extend(cell.terms().map(|term| (arranged.place(cell, term) as u32, pattern.terms[term])));
        }
        let constant = pattern.monomials.iter().position(Monomial::is_one).map(|index| index as u32);
        Self {
            limbs: Limbs::new(if targets.is_empty() { &[] } else { &matrix.integers }),
            targets,
            constant,
            powers: PowerPlan::new(&pattern.monomials),
        }
    }
}

/// Lanes are pairs, numbered prime after prime. A run is one batch.
pub struct ByPrimes<'a, S: Vectors> {
    terms: &'a TermList,
    fields: &'a [Field],
    /// For each prime, the nodes of each axis.
    nodes: &'a [Vec<Vec<f64>>],
    points: &'a Points,
    ring: Residues<S>,
    powers: PowerTable<'a, Residues<S>>,
    run: Option<Range<usize>>,
}

impl<'a, S: Vectors> ByPrimes<'a, S> {
    pub fn new(
        ring: Residues<S>,
        terms: &'a TermList,
        (fields, nodes): (&'a [Field], &'a [Vec<Vec<f64>>]),
        points: &'a Points,
    ) -> Self {
        Self { terms, fields, nodes, points, ring, powers: PowerTable::new(ring, &terms.powers), run: None }
    }

    #[inline(always)]
    fn evaluate(&self, stored: &mut [Lanes<S>]) {
        let (ring, TermList { targets, constant, .. }) = (self.ring, self.terms);
        let (targets, constant, monomials) = (&targets[..], *constant, &self.powers.values[..]);
        stored.fill(ring.constant(0.0));
        self.terms.limbs.reduce(
            ring,
            #[inline(always)]
            |term, residue| {
                let (place, monomial) = targets[term];
                let entry = &mut stored[place as usize];
                *entry = ring.settle(match constant == Some(monomial) {
                    false => entry.plus(ring.settle(residue), monomials[monomial as usize]),
                    true => *entry + residue,
                });
            },
        );
    }
}

impl<S: Vectors> Feed<S> for ByPrimes<'_, S> {
    fn begin(&mut self, run: Range<usize>) {
        let (simd, fields, nodes, points) = (self.ring.simd(), self.fields, self.nodes, self.points);
        let pair = |lane: usize| (run.start + lane).min(run.end - 1);
        let prime = |lane: usize| pair(lane) / points.len();
        let node = |lane, axis: usize| {
            nodes[prime(lane)][axis][points.get(pair(lane) % points.len())[axis] as usize]
        };
        let ring = Residues::new(simd, |lane| fields[prime(lane)]);
        outlined!(simd, self.powers.fill(ring, node));
        (self.ring, self.run) = (ring, Some(run));
    }

    fn advance(&mut self) -> Option<Range<usize>> {
        self.run.take()
    }

    fn ring(&self) -> Residues<S> {
        self.ring
    }

    fn write(&mut self, stored: &mut [Lanes<S>]) {
        outlined!(self.ring.simd(), self.evaluate(stored));
    }
}
