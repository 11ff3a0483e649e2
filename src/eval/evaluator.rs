//! Evaluation of a laid-out matrix, one point to a vector lane.

use std::ops::Range;

use super::layers::{BLOCK, PADDING};
use super::{Layers, Layout, PowerTable};
use crate::degree::Points;
use crate::number::{LANES, Lanes, Ring, Simd, outlined};

/// Evaluates a matrix at a run of points, four at a time.
pub(crate) struct Evaluator<'a, R: Ring> {
    ring: R,
    layout: &'a Layout,
    layers: &'a [f64],
    points: &'a Points,
    nodes: &'a [Vec<R::Scalar>],
    outer: PowerTable<'a, R>,
    inner: PowerTable<'a, R>,
    /// The parts of each contracted slab, which are its planes.
    contracted: Vec<f64>,
    /// The coordinates that they were contracted at.
    group: &'a [u32],
    /// For each plane after the monomial 1's.
    weights: Vec<R::Vector>,
    run: Range<usize>,
    batch: Range<usize>,
}

impl<'a, R: Ring> Evaluator<'a, R> {
    #[inline(always)]
    pub fn new(
        ring: R,
        layout: &'a Layout,
        layers: &'a Layers,
        points: &'a Points,
        nodes: &'a [Vec<R::Scalar>],
    ) -> Self {
        let parts = if layout.split > 0 { R::PARTS } else { 1 };
        Self {
            ring,
            layout,
            layers: &layers.0,
            points,
            nodes,
            outer: PowerTable::new(ring, &layout.outer),
            inner: PowerTable::new(ring, &layout.inner),
            contracted: vec![
                0.0;
                if layout.split > 0 { layout.slabs.len() * parts * layout.size } else { 0 }
            ],
            weights: vec![ring.constant(0.0); layout.slabs.len().saturating_sub(1) * parts],
            group: &[],
            batch: 0..0,
            run: 0..0,
        }
    }

    /// Goes to just before a run of points.
    #[inline(always)]
    pub fn begin(&mut self, run: Range<usize>) {
        (self.batch, self.run) = (run.start..run.start, run);
    }

    /// Moves to the next batch of up to four points, and gives their indices. Spare lanes repeat the last.
    #[inline(always)]
    pub fn advance(&mut self) -> Option<Range<usize>> {
        let start = self.batch.end;
        if start == self.run.end {
            return None;
        }
        let starts_group = |point: usize| (self.points.breaks[point] as usize) < self.layout.split;
        let limit = self.run.end.min(start + LANES);
        let end = (start + 1..limit).find(|&point| starts_group(point)).unwrap_or(limit);
        let all = self.points;
        let point = |lane: usize| all.get((start + lane).min(end - 1));
        let points = [point(0), point(1), point(2), point(3)];
        let group = &points[0][..self.layout.split];
        if self.group != group {
            self.group = group;
            self.outer.fill(self.ring, [self.nodes; LANES], points);
            outlined!(self.ring.simd(), self.contract());
        }
        self.inner.fill(self.ring, [self.nodes; LANES], points);
        let has_parts = self.layout.split > 0;
        for (plane, weight) in self.weights.iter_mut().enumerate() {
            let (slab, part) = if has_parts { (plane / R::PARTS, plane % R::PARTS) } else { (plane, 0) };
            *weight = self.ring.times_unit(self.inner.values[1 + slab], part);
        }
        self.batch = start..end;
        Some(start..end)
    }

    #[inline(always)]
    fn contract(&mut self) {
        let (ring, size) = (self.ring, self.layout.size);
        for (plane, sums) in self.contracted.chunks_exact_mut(size).enumerate() {
            let (slab, part) = (self.layout.slabs[plane / R::PARTS].clone(), plane % R::PARTS);
            for (start, end) in
                slab.clone().step_by(R::CHAIN).map(|at| (at, slab.end.min(at.saturating_add(R::CHAIN))))
            {
                let (weights, layers) =
                    (&self.outer.values[start..end], self.layers[start * size..].as_chunks::<PADDING>().0);
                for (block, sums) in sums.as_chunks_mut::<PADDING>().0.iter_mut().enumerate() {
                    let mut vectors = [Lanes::splat(ring.simd(), 0.0); BLOCK];
                    if start > slab.start {
                        for (k, vector) in vectors.iter_mut().enumerate() {
                            *vector = Lanes::load(ring.simd(), &sums[k * LANES..]);
                        }
                    }
                    for (layer, &weight) in weights.iter().enumerate() {
                        let values = &layers[layer * (size / PADDING) + block];
                        for (k, vector) in vectors.iter_mut().enumerate() {
                            *vector = vector.plus(
                                ring.part(weight, part),
                                Lanes::load(ring.simd(), &values[k * LANES..]),
                            );
                        }
                    }
                    for (k, vector) in vectors.into_iter().enumerate() {
                        ring.settle_part(vector).store(&mut sums[k * LANES..]);
                    }
                }
            }
        }
    }

    /// Writes the matrix at the current batch into `matrix`, which has the layout's size.
    #[inline(always)]
    pub fn write(&self, matrix: &mut [R::Vector]) {
        // Eight sums at a time keep the multipliers busy.
        match R::PARTS {
            1 => outlined!(self.ring.simd(), self.write_by::<8>(matrix)),
            _ => outlined!(self.ring.simd(), self.write_by::<4>(matrix)),
        }
    }

    #[inline(always)]
    fn write_by<const H: usize>(&self, matrix: &mut [R::Vector]) {
        let (ring, layout, size, chain) = (self.ring, self.layout, matrix.len(), R::CHAIN);
        let planes =
            if layout.split > 0 { &self.contracted[..] } else { &self.layers[..layout.dense_length()] };
        let (constant, planes) = planes.split_at(planes.len() - self.weights.len() * size);
        let (first, later) = self.weights.split_at(self.weights.len().min(chain));
        if constant.is_empty() && first.is_empty() {
            matrix.fill(ring.constant(0.0));
        } else if constant.is_empty() {
            sweep::<R, H>(ring, matrix, first, planes, Start::Zero);
        } else if R::PARTS == 1 || constant.len() == size {
            sweep::<R, H>(ring, matrix, first, planes, Start::Real(constant));
        } else {
            sweep::<R, H>(ring, matrix, first, planes, Start::Complex(&constant[..size], &constant[size..]));
        }
        for (round, weights) in (1..).zip(later.chunks(chain)) {
            sweep::<R, H>(ring, matrix, weights, &planes[round * chain * size..], Start::Held);
        }
        let (monomials, values) = (&self.inner.values[..], &self.layers[layout.dense_length()..]);
        for (&(place, monomial), &value) in layout.sparse.iter().zip(values) {
            let (entry, value) = (&mut matrix[place as usize], Lanes::splat(ring.simd(), value));
            *entry = ring.settle(ring.plus_real(*entry, monomials[monomial as usize], value));
        }
    }
}

/// What a sweep adds its planes to.
#[derive(Clone, Copy)]
enum Start<'a> {
    Zero,
    Real(&'a [f64]),
    Complex(&'a [f64], &'a [f64]),
    /// What the matrix holds.
    Held,
}

/// matrix = start + Σ weight·plane, H entries at a time.
#[inline(always)]
fn sweep<R: Ring, const H: usize>(
    ring: R,
    matrix: &mut [R::Vector],
    weights: &[R::Vector],
    planes: &[f64],
    start: Start,
) {
    let (blocks, planes) = (matrix.len() / H, planes.as_chunks::<H>().0);
    for (at, entries) in matrix.as_chunks_mut::<H>().0.iter_mut().enumerate() {
        let mut sums = [ring.constant(0.0); H];
        match start {
            Start::Zero => {}
            Start::Real(re) => {
                for (sum, &re) in sums.iter_mut().zip(&re[at * H..][..H]) {
                    *sum = ring.constant(re);
                }
            }
            Start::Complex(re, im) => {
                for (sum, (&re, &im)) in sums.iter_mut().zip(re[at * H..][..H].iter().zip(&im[at * H..][..H]))
                {
                    *sum = ring.with_imaginary(ring.constant(re), im);
                }
            }
            Start::Held => sums = *entries,
        }
        for (plane, &weight) in weights.iter().enumerate() {
            for (sum, &value) in sums.iter_mut().zip(&planes[plane * blocks + at]) {
                *sum = ring.plus_real(*sum, weight, Lanes::splat(ring.simd(), value));
            }
        }
        ring.settle_all(&mut sums);
        *entries = sums;
    }
}
