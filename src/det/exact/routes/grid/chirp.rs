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
    (2 * (degree + 1)).next_power_of_two().max(64)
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
        for cell in pattern.cells.iter() {
            keyed.extend(cell.terms().map(|term| {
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
        let (ring, count) = (Residues::new(simd, |_| *field), nodes.len());
        let transform = Transform::new(ring, *field, transform_length(degree))?;
        let node = |index: usize| field.of_centered(nodes[index]);
        // Running products of c·qᵏ give cᵐ·wₘ.
        let chirp = |mut step: u64, ratio: u64, length: usize| -> Vec<f64> {
            let mut product = 1;
            let next = |_| {
                let own = field.centered(product);
                (product, step) = (field.mul(product, step), field.mul(step, ratio));
                own
            };
            (0..length + LANES).map(next).collect()
        };
        let (ratio, inverse) =
            (field.mul(node(1), field.inverse(node(0))), field.mul(node(0), field.inverse(node(1))));
        let (w, before, after) =
            (chirp(1, ratio, count + degree), chirp(node(0), inverse, degree + 1), chirp(1, inverse, count));
        // One convolution gives a block of nodes, after `degree` outputs that the wrap spoils.
        let block = transform_length(degree) - degree;
        let filters: Vec<_> = (0..count).step_by(block).map(|first| transform.filter(&w[first..])).collect();
        let (mut spectrum, mut copy) = (transform.space(), transform.space());
        let (mut line, mut table) = (vec![0.0; block + LANES], vec![0.0; series.targets.len() * count]);
        for ((_, run), values) in series.targets.iter().zip(table.chunks_exact_mut(count)) {
            line[..=degree].fill(0.0);
            for &(term, power) in &series.terms[run.clone()] {
                let (own, residue) =
                    (&mut line[power as usize], field.residue(&self.matrix.integers[term as usize]));
                *own = field.centered(field.add(field.of_centered(*own), residue));
            }
            ring.scale(&mut line, &before, degree + 1);
            // The coefficients go in reversed, which turns the sum over i + j into a convolution.
            line[..=degree].reverse();
            transform.forward(&line[..=degree], &mut spectrum);
            for ((values, filter), first) in values.chunks_mut(block).zip(&filters).zip((0..).step_by(block))
            {
                copy.copy_from_slice(&spectrum);
                transform.convolve(&mut copy, filter, degree, &mut line[..values.len()]);
                ring.scale(&mut line, &after[first..], values.len());
                values.iter_mut().zip(&line).for_each(|(value, &sum)| *value = sum as f32);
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
