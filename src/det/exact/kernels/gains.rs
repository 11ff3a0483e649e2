//! Parameters that each enter one row or one column, to the first power, as feedback gains do.
//!
//! The matrix is then M + Σ kₐ·uₐvₐᵀ, and with G = VᵀM⁻¹U the coefficient of a product of gains is
//! det M times the principal minor of G on those gains. So one elimination gives them all.

use super::elimination::dense_cost;
use super::solver::{ATTEMPTS, Feed, Scale, Solver};
use crate::degree::Cell;
use crate::det::exact::cost::INVERSION;
use crate::det::exact::integers::IntegerMatrix;
use crate::error::Result;
use crate::lu::{Bordered, Eliminator, PrincipalMinors};
use crate::number::{Lanes, Random, Residues, Ring, Vectors, outlined};
use crate::poly::Monomial;

/// With more gains, some one of the minors would too often be zero modulo the prime.
const MOST_GAINS: usize = 16;

#[derive(Clone, Copy, Debug)]
enum Line {
    Row(usize),
    Column(usize),
}

#[derive(Clone, Debug)]
pub struct Gains {
    /// By descending axis, so that outputs ascend as monomials do.
    pub axes: Vec<usize>,
    lines: Vec<Line>,
    /// [M U; Vᵀ 0].
    pub shape: Bordered,
    /// For each monomial of the matrix, the gain in it.
    gain_of: Vec<Option<usize>>,
}

impl Gains {
    pub fn find(matrix: &IntegerMatrix) -> Option<Self> {
        let pattern = &matrix.pattern;
        let mut is_linear: Vec<bool> = (0..pattern.axes).map(|axis| !matrix.is_root(axis)).collect();
        let factors = pattern.monomials.iter().flat_map(Monomial::factors);
        factors.for_each(|(axis, power)| is_linear[axis] &= power == 1);
        if matrix.has_border() || !is_linear.contains(&true) {
            return None;
        }
        // For each axis: its first cell, and whether all the others share that row, and that column.
        let mut places = vec![None; pattern.axes];
        for cell in pattern.cells.iter() {
            for (axis, _) in cell.terms().flat_map(|term| pattern.monomial_of(term).factors()) {
                let (first, in_row, in_column) = places[axis].get_or_insert((cell, true, true));
                (*in_row, *in_column) =
                    (*in_row && first.row() == cell.row(), *in_column && first.column() == cell.column());
            }
        }
        let (mut axes, mut lines, mut gain_of) =
            (Vec::new(), Vec::new(), vec![None; pattern.monomials.len()]);
        for axis in (0..pattern.axes).rev().filter(|&axis| is_linear[axis]) {
            let line = match places[axis] {
                Some((cell, true, _)) => Line::Row(cell.row()),
                Some((cell, _, true)) => Line::Column(cell.column()),
                _ => continue,
            };
            // A term may hold only one gain.
            let holding = (0..gain_of.len()).filter(|&m| pattern.monomials[m].power(axis) > 0);
            if axes.len() < MOST_GAINS && holding.clone().all(|m| gain_of[m].is_none()) {
                holding.for_each(|m| gain_of[m] = Some(axes.len()));
                axes.push(axis);
                lines.push(line);
            }
        }
        let size = matrix.order + axes.len();
        (!axes.is_empty()).then(|| Self {
            axes,
            lines,
            shape: Bordered::new(matrix.order, size, size),
            gain_of,
        })
    }

    /// The product of each set of gains.
    pub fn monomials(&self) -> Vec<Monomial> {
        let factors = |set: usize| (0..self.axes.len()).rev().filter(move |gain| set >> gain & 1 == 1);
        (0..1 << self.axes.len())
            .map(|set| Monomial::new(factors(set).map(|gain| (self.axes[gain], 1))))
            .collect()
    }

    pub fn cost(&self) -> f64 {
        let count = self.axes.len() as f64;
        dense_cost(self.shape) + count * INVERSION + count.exp2() * (3.0 + 0.3 * count)
    }

    /// A gain's terms go to its vₐ where it is in a row, and to its uₐ where it is in a column.
    pub fn place(&self, cell: &Cell, monomial: usize) -> usize {
        let Bordered { order, stride, .. } = self.shape;
        match self.gain_of[monomial].map(|gain| (order + gain, self.lines[gain])) {
            None => cell.row() * stride + cell.column(),
            Some((own, Line::Row(_))) => own * stride + cell.column(),
            Some((own, Line::Column(_))) => cell.row() * stride + own,
        }
    }
}

pub struct GainsSolver<'a, S: Vectors> {
    gains: &'a Gains,
    eliminator: Eliminator<S>,
    principal: PrincipalMinors<S>,
    stored: Vec<Lanes<S>>,
}

impl<'a, S: Vectors> GainsSolver<'a, S> {
    pub fn new(ring: Residues<S>, gains: &'a Gains, size: usize) -> Self {
        let (eliminator, stored) =
            (Eliminator::new(ring, gains.shape.columns), vec![ring.constant(0.0); size]);
        Self { gains, eliminator, principal: PrincipalMinors::new(), stored }
    }

    /// Gives the divisor of the coefficients.
    #[inline(always)]
    fn expand(
        &mut self,
        ring: Residues<S>,
        random: &mut Random,
        minors: &mut [Lanes<S>],
    ) -> Option<Lanes<S>> {
        let (a, shape @ Bordered { order: n, stride, columns, .. }) =
            (&mut self.stored[..], self.gains.shape);
        // Expand about a random value κ of each gain, and add a random r to G's diagonal, so that
        // neither det M nor a minor is zero by structure. The other vector of a gain is −1 at its line.
        let mut offsets = Vec::with_capacity(columns - n);
        for (own, &line) in (n..).zip(&self.gains.lines) {
            let (kappa, r) = (ring.scattered(random), ring.scattered(random));
            let (target, source, step, unit) = match line {
                Line::Row(i) => (i * stride, own * stride, 1, i * stride + own),
                Line::Column(j) => (j, own, stride, own * stride + j),
            };
            for k in 0..n {
                a[target + k * step] = ring.settle(a[target + k * step].plus(kappa, a[source + k * step]));
            }
            (a[unit], a[own * stride + own]) = (ring.constant(-1.0), r);
            offsets.push((kappa, r));
        }
        let quotient = self.eliminator.eliminate(ring, a, shape);
        if quotient.determinant.any_zero() || quotient.divisor.any_zero() {
            return None;
        }
        // The Schur complement is G + diag r, but for signs that no principal minor sees.
        let (inverse, count) = (ring.inverse(quotient.determinant), columns - n);
        for at in 0..count * count {
            a[at] = ring.mul(a[(n + at / count) * stride + n + at % count], inverse);
        }
        minors[0] = quotient.determinant;
        self.principal.find(ring, &a[..count * count], minors)?;
        // Gain by gain: take r from the minors that have it, and go from powers of k − κ to those of k.
        for (gain, &(kappa, r)) in offsets.iter().enumerate() {
            for pair in minors.chunks_exact_mut(2 << gain) {
                let (without, with) = pair.split_at_mut(1 << gain);
                for (without, with) in without.iter_mut().zip(with) {
                    *with = ring.settle(with.minus(r, *without));
                    *without = ring.settle(without.minus(kappa, *with));
                }
            }
        }
        Some(quotient.divisor)
    }
}

impl<S: Vectors> Solver<S> for GainsSolver<'_, S> {
    fn solve(&mut self, feed: &mut dyn Feed<S>, numerators: &mut Vec<Lanes<S>>) -> Result<Option<Scale<S>>> {
        let (ring, start, mut random) = (feed.ring(), numerators.len(), Random(0));
        numerators.resize(start + (1 << self.gains.axes.len()), ring.constant(0.0));
        let divisor = (0..2 * ATTEMPTS).find_map(|_| {
            feed.write(&mut self.stored);
            outlined!(ring.simd(), self.expand(ring, &mut random, &mut numerators[start..]))
        });
        Ok(divisor.map(|divisor| Scale { factor: ring.constant(1.0), divisor }))
    }
}
