//! Entries of high degree in one variable, evaluated at all its nodes c·qⁱ by convolutions.
//!
//! With wₘ = q^(m(m−1)/2), q^(ij) is wᵢ₊ⱼ/(wᵢ·wⱼ). So Σ aⱼ(cqⁱ)ʲ = 1/wᵢ·Σⱼ (aⱼcʲ/wⱼ)·wᵢ₊ⱼ (Bluestein).

use std::ops::Range;

use crate::degree::Points;
use crate::det::exact::integers::IntegerMatrix;
use crate::det::exact::kernels::{Arranged, Feed};
use crate::det::exact::transform::Transform;
use crate::eval::{PowerPlan, PowerTable};
use crate::number::{Field, LANES, Lanes, Residues, Ring, Simd, Vectors, WithSimd, outlined};

/// The length of the transforms for entries of this degree.
pub fn transform_length(degree: usize) -> usize {
    (2 * (degree + 1)).next_power_of_two()
}

/// The matrix as polynomials in one axis, each at one place and times one monomial in the other axes.
pub struct Series {
    pub axis: usize,
    pub degree: usize,
    /// (place, other monomial) for each series, and its run of `terms`.
    targets: Vec<((u32, u32), Range<usize>)>,
    /// (term, power).
    terms: Vec<(u32, u32)>,
    others: PowerPlan,
}

impl Series {
    pub fn new(arranged: &Arranged, axis: usize) -> Self {
        let pattern = &*arranged.pattern;
        let others = pattern.with_monomials(pattern.axes, |monomial| monomial.without(axis));
        let mut keyed = Vec::with_capacity(pattern.terms.len());
        for cell in &pattern.cells {
            keyed.extend(cell.terms.clone().map(|term| {
                let target = (arranged.place(cell, term) as u32, others.terms[term]);
                (target, (term as u32, pattern.monomial_of(term).power(axis)))
            }));
        }
        keyed.sort_by_key(|term| term.0);
        let (mut targets, mut start) = (Vec::new(), 0);
        for run in keyed.chunk_by(|a, b| a.0 == b.0) {
            targets.push((run[0].0, start..start + run.len()));
            start += run.len();
        }
        let terms: Vec<_> = keyed.into_iter().map(|term| term.1).collect();
        let degree = terms.iter().map(|term| term.1).max().unwrap_or(0) as usize;
        Self { axis, degree, targets, terms, others: PowerPlan::new(&others.monomials) }
    }
}

/// The value of each series at each node in turn. `None` where the prime has no transform for them.
pub struct Tabulation<'a> {
    pub series: &'a Series,
    pub matrix: &'a IntegerMatrix,
    pub field: Field,
    pub nodes: &'a [f64],
}

impl WithSimd for Tabulation<'_> {
    type Output = Option<Vec<f32>>;

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) -> Self::Output {
        let (Self { series, field, nodes, .. }, degree) = (&self, self.series.degree);
        let transform = Transform::new(*field, transform_length(degree))?;
        let (ring, count) = (Residues::new(simd, |_| *field), nodes.len());
        let node = |index: usize| (nodes[index] as i64).rem_euclid(field.prime as i64) as u64;
        // Running products of c·qᵏ give cᵐ·wₘ.
        let chirp = |mut step: u64, ratio: u64, length: usize| -> Vec<f64> {
            let mut product = 1;
            let next = |_| {
                let own = field.centered(product);
                (product, step) = (field.mul(product, step), field.mul(step, ratio));
                own
            };
            (0..length).map(next).collect()
        };
        let (ratio, inverse) =
            (field.mul(node(1), field.inverse(node(0))), field.mul(node(0), field.inverse(node(1))));
        let (w, before, after) =
            (chirp(1, ratio, count + degree), chirp(node(0), inverse, degree + 1), chirp(1, inverse, count));
        // One convolution gives a block of nodes, after `degree` outputs that the wrap spoils.
        let mut line = vec![ring.constant(0.0); transform.length()];
        let (block, mut spectrum) = (line.len() - degree, line.clone());
        let filters: Vec<_> =
            (0..count).step_by(block).map(|first| transform.filter(ring, &w[first..], &mut line)).collect();
        let mut table = vec![0.0; series.targets.len() * count];
        for (targets, table) in series.targets.chunks(LANES).zip(table.chunks_mut(LANES * count)) {
            // The coefficients go in reversed, which turns the sum over i + j into a convolution.
            spectrum.fill(ring.constant(0.0));
            for (lane, (_, run)) in targets.iter().enumerate() {
                for &(term, power) in &series.terms[run.clone()] {
                    let residue = field.residue(&self.matrix.integers[term as usize]);
                    spectrum[degree - power as usize].values[lane] += field.centered(residue);
                }
            }
            for (value, &factor) in spectrum[..=degree].iter_mut().rev().zip(&before) {
                *value = ring.mul(ring.settle(*value), ring.constant(factor));
            }
            transform.forward(ring, &mut spectrum);
            for (first, filter) in (0..).step_by(block).zip(&filters) {
                line.copy_from_slice(&spectrum);
                transform.convolve(ring, &mut line, filter);
                for (node, &sum) in (first..count).zip(&line[degree..]) {
                    let value = ring.mul(sum, ring.constant(after[node]));
                    (0..targets.len())
                        .for_each(|lane| table[lane * count + node] = value.values[lane] as f32);
                }
            }
        }
        Some(table)
    }
}

/// Lanes are points, whose series are looked up.
pub struct ByTable<'a, S: Vectors> {
    ring: Residues<S>,
    series: &'a Series,
    table: &'a [f32],
    points: &'a Points,
    nodes: &'a [Vec<f64>],
    others: PowerTable<'a, Residues<S>>,
    batch: Range<usize>,
    end: usize,
}

impl<'a, S: Vectors> ByTable<'a, S> {
    pub fn new(
        ring: Residues<S>,
        (series, table): (&'a Series, &'a [f32]),
        points: &'a Points,
        nodes: &'a [Vec<f64>],
    ) -> Self {
        Self {
            ring,
            series,
            table,
            points,
            nodes,
            others: PowerTable::new(ring, &series.others),
            batch: 0..0,
            end: 0,
        }
    }

    #[inline(always)]
    fn evaluate(&mut self, stored: &mut [Lanes<S>]) {
        let (ring, points, nodes, batch) = (self.ring, self.points, self.nodes, &self.batch);
        let coordinate =
            |lane: usize, axis: usize| points.get((batch.start + lane).min(batch.end - 1))[axis] as usize;
        self.others.fill(ring, |lane, axis| nodes[axis][coordinate(lane, axis)]);
        let at: [usize; 2 * LANES] = std::array::from_fn(|lane| coordinate(lane, self.series.axis));
        stored.fill(ring.constant(0.0));
        let rows = self.table.chunks_exact(nodes[self.series.axis].len());
        for (&((place, other), _), values) in self.series.targets.iter().zip(rows) {
            let (entry, value) = (&mut stored[place as usize], ring.gather(|lane| values[at[lane]].into()));
            *entry = ring.settle(entry.plus(value, self.others.values[other as usize]));
        }
    }
}

impl<S: Vectors> Feed<S> for ByTable<'_, S> {
    fn begin(&mut self, run: Range<usize>) {
        (self.batch, self.end) = (run.start..run.start, run.end);
    }

    fn advance(&mut self) -> Option<Range<usize>> {
        self.batch = self.batch.end..self.end.min(self.batch.end + S::WIDTH);
        (!self.batch.is_empty()).then(|| self.batch.clone())
    }

    fn ring(&self) -> Residues<S> {
        self.ring
    }

    fn write(&mut self, stored: &mut [Lanes<S>]) {
        outlined!(self.ring.simd(), self.evaluate(stored));
    }
}
