//! Evaluation of a laid-out matrix, one point to a vector lane.

use std::ops::Range;

use super::layers::{BLOCK, PADDING};
use super::{Layers, Layout, PowerTable};
use crate::degree::Points;
use crate::number::{Lanes, Ring, Vectors, outlined};

/// Evaluates a matrix at a run of points, a batch at a time. A batch may span two groups of points
/// that share a contraction, so that short lines of the grid waste no lanes.
pub(crate) struct Evaluator<'a, R: Ring> {
    ring: R,
    layout: &'a Layout,
    layers: &'a [f64],
    points: &'a Points,
    nodes: &'a [Vec<R::Scalar>],
    outer: PowerTable<'a, R>,
    inner: PowerTable<'a, R>,
    /// For the group of the batch's last point, and for the one before it.
    contractions: [Contraction<'a>; 2],
    /// The number of lanes in the earlier group.
    earlier_lanes: usize,
    /// For each plane after the monomial 1's.
    weights: Vec<R::Vector>,
    /// The points after the batch.
    run: Range<usize>,
}

#[derive(Default)]
struct Contraction<'a> {
    /// The coordinates of the contracted axes.
    group: &'a [u32],
    /// The parts of each contracted slab, in pieces as the layers are.
    planes: Vec<[f64; PADDING]>,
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
            contractions: Default::default(),
            earlier_lanes: 0,
            weights: vec![ring.constant(0.0); layout.slabs.len().saturating_sub(1) * parts],
            run: 0..0,
        }
    }

    /// Goes to just before a run of points.
    #[inline(always)]
    pub fn begin(&mut self, run: Range<usize>) {
        self.run = run;
    }

    /// Moves to the next batch of points, and gives their indices. Spare lanes repeat the last.
    #[inline(always)]
    pub fn advance(&mut self) -> Option<Range<usize>> {
        let (start, limit) = (self.run.start, self.run.end.min(self.run.start + R::Simd::WIDTH));
        if start == limit {
            return None;
        }
        let (points, nodes, split) = (self.points, self.nodes, self.layout.split);
        let mut group_starts = (start + 1..limit).filter(|&point| (points.breaks[point] as usize) < split);
        let (second, end) = (group_starts.next(), group_starts.next().unwrap_or(limit));
        if split > 0 {
            for point in [start].into_iter().chain(second) {
                let group = &points.get(point)[..split];
                if self.contractions[0].group != group {
                    outlined!(self.ring.simd(), self.contract(group));
                }
            }
        }
        self.inner.fill(
            self.ring,
            #[inline(always)]
            |lane, axis| nodes[axis][points.get((start + lane).min(end - 1))[axis] as usize],
        );
        for (plane, weight) in self.weights.iter_mut().enumerate() {
            let (slab, part) = if split > 0 { (plane / R::PARTS, plane % R::PARTS) } else { (plane, 0) };
            *weight = self.ring.times_unit(self.inner.values[1 + slab], part);
        }
        (self.earlier_lanes, self.run.start) = (second.map_or(0, |second| second - start), end);
        Some(start..end)
    }

    /// Sums each slab at a group's coordinates, in the place of the older contraction.
    #[inline(always)]
    fn contract(&mut self, group: &'a [u32]) {
        let (ring, nodes, size, width) = (self.ring, self.nodes, self.layout.size, R::Simd::WIDTH);
        self.outer.fill(ring, |_, axis| nodes[axis][group[axis] as usize]);
        self.contractions.swap(0, 1);
        let contraction = &mut self.contractions[0];
        contraction.group = group;
        let (slabs, outer) = (&self.layout.slabs, &self.layout.outer_of_layer[..]);
        contraction.planes.resize(slabs.len() * R::PARTS * size / PADDING, [0.0; PADDING]);
        let pieces = self.layers.as_chunks::<PADDING>().0.chunks_exact(outer.len());
        for (layers, planes) in pieces.zip(contraction.planes.chunks_exact_mut(slabs.len() * R::PARTS)) {
            for (slab, planes) in slabs.iter().zip(planes.chunks_exact_mut(R::PARTS)) {
                let mut sums = [ring.constant(0.0); BLOCK];
                let sums = &mut sums[..PADDING / width];
                for (count, (&monomial, layer)) in
                    (1..).zip(outer[slab.clone()].iter().zip(&layers[slab.clone()]))
                {
                    let weight = self.outer.values[monomial];
                    for (k, sum) in sums.iter_mut().enumerate() {
                        *sum = ring.plus_real(*sum, weight, Lanes::load(ring.simd(), &layer[k * width..]));
                    }
                    ring.settle_after(count, sums);
                }
                ring.settle_all(sums);
                for (part, plane) in planes.iter_mut().enumerate() {
                    for (k, &sum) in sums.iter().enumerate() {
                        ring.part(sum, part).store(&mut plane[k * width..]);
                    }
                }
            }
        }
    }

    /// Writes the matrix at the current batch into `matrix`, which has the layout's size.
    #[inline(always)]
    pub fn write(&self, matrix: &mut [R::Vector]) {
        // Eight sums at a time keep the multipliers busy.
        match (R::PARTS, self.earlier_lanes) {
            (1, 0) => outlined!(self.ring.simd(), self.write_by::<8, false>(matrix)),
            (1, _) => outlined!(self.ring.simd(), self.write_by::<8, true>(matrix)),
            (_, 0) => outlined!(self.ring.simd(), self.write_by::<4, false>(matrix)),
            (_, _) => outlined!(self.ring.simd(), self.write_by::<4, true>(matrix)),
        }
    }

    /// matrix = constant + Σ weight·plane, H entries at a time, and then the sparse terms.
    #[inline(always)]
    fn write_by<const H: usize, const TWO_GROUPS: bool>(&self, matrix: &mut [R::Vector]) {
        let (ring, layout, zero) = (self.ring, self.layout, Lanes::splat(self.ring.simd(), 0.0));
        let (dense, sparse) = self.layers.split_at(layout.dense_length());
        let later = if layout.split > 0 { &self.contractions[0].planes } else { dense.as_chunks().0 };
        let earlier = if TWO_GROUPS { &self.contractions[1].planes } else { later };
        let is_earlier = Lanes::from_fn(ring.simd(), |lane| self.earlier_lanes as f64 - lane as f64);
        macro_rules! value {
            ($earlier:expr, $later:expr) => {
                match zero.constant($later) {
                    later if TWO_GROUPS => is_earlier.if_greater(zero, zero.constant($earlier), later),
                    later => later,
                }
            };
        }
        let (weights, planes) = (&self.weights[..], later.len() * PADDING / matrix.len().max(1));
        let constant_parts = planes - weights.len();
        for (piece, entries) in matrix.as_chunks_mut::<PADDING>().0.iter_mut().enumerate() {
            let (early_constant, earlier) = earlier[piece * planes..][..planes].split_at(constant_parts);
            let (constant, later) = later[piece * planes..][..planes].split_at(constant_parts);
            for (h, entries) in (0..PADDING).step_by(H).zip(entries.as_chunks_mut::<H>().0) {
                let mut sums = [ring.constant(0.0); H];
                match (early_constant, constant) {
                    ([a], [b]) => {
                        for (k, sum) in (h..).zip(&mut sums) {
                            *sum = ring.with_parts([value!(a[k], b[k]), zero]);
                        }
                    }
                    ([a, c], [b, d]) => {
                        for (k, sum) in (h..).zip(&mut sums) {
                            *sum = ring.with_parts([value!(a[k], b[k]), value!(c[k], d[k])]);
                        }
                    }
                    _ => {}
                }
                for (count, (&weight, (a, b))) in (1..).zip(weights.iter().zip(earlier.iter().zip(later))) {
                    for (k, sum) in (h..).zip(&mut sums) {
                        *sum = ring.plus_real(*sum, weight, value!(a[k], b[k]));
                    }
                    ring.settle_after(count, &mut sums);
                }
                ring.settle_all(&mut sums);
                *entries = sums;
            }
        }
        for (&(place, monomial), &value) in layout.sparse.iter().zip(sparse) {
            let (entry, monomial) = (&mut matrix[place as usize], self.inner.values[monomial as usize]);
            *entry = ring.settle(ring.plus_real(*entry, monomial, zero.constant(value)));
        }
    }
}
