//! The tuned evaluation: M(x) = Σₘ xᵐ·Cₘ, four points at a time, with one layer Cₘ for each
//! monomial that the mask includes.
//!
//! Points that share their first axes share a contraction: M = Σᵢ yⁱ·(Σₒ xᵒ·Cₒᵢ), where the inner
//! sums are formed once. Layers that are mostly zeros are kept as lists.

use std::ops::Range;

use super::{PowerPlan, PowerTable};
use crate::degree::{Pattern, Points};
use crate::number::{LANES, Lanes, Ring};
use crate::poly::Monomial;

/// A layer with a smaller share of nonzeros is a list.
const LEAST_DENSE_SHARE: f64 = 0.15;
/// Entries are evaluated this many at a time, to keep the multipliers busy.
const BLOCK: usize = 4;
/// Layers are padded to whole blocks of vectors.
const PADDING: usize = BLOCK * LANES;

/// Where each coefficient goes, whatever its value.
#[derive(Debug)]
pub(crate) struct Layout {
    /// The length of a row, which may have spare places.
    pub stride: usize,
    /// The length of a layer, and of an evaluated matrix.
    pub size: usize,
    /// The axes before this one are contracted.
    split: usize,
    /// For each inner monomial, its run of dense layers.
    slabs: Vec<Range<usize>>,
    /// The contracted part of each dense layer's monomial.
    outer: PowerPlan,
    /// The inner monomials, then those of the sparse layers.
    inner: PowerPlan,
    /// (place, index in `inner`) for each term of a sparse layer.
    sparse: Vec<(u32, u32)>,
    /// For each term, its index among the values: the dense layers, then the sparse terms.
    slots: Vec<u32>,
}

fn part_of(monomial: &Monomial, axes: Range<usize>) -> Monomial {
    Monomial::new(monomial.factors().filter(|factor| axes.contains(&factor.0)))
}

impl Layout {
    pub fn new(pattern: &Pattern, stride: usize, points: &Points) -> Self {
        let size = (pattern.rows * stride).next_multiple_of(PADDING);
        let mut counts = vec![0; pattern.monomials.len()];
        pattern.terms.iter().for_each(|&monomial| counts[monomial as usize] += 1);
        let is_dense = |&m: &usize| f64::from(counts[m]) >= LEAST_DENSE_SHARE * size as f64;
        let (dense, listed): (Vec<usize>, Vec<usize>) = (0..counts.len()).partition(is_dense);
        let split = cheapest_split(&dense.iter().map(|&m| &pattern.monomials[m]).collect::<Vec<_>>(), points);
        let mut dense: Vec<_> =
            dense.into_iter().map(|m| (part_of(&pattern.monomials[m], split..pattern.axes), m)).collect();
        dense.sort_unstable();

        let (mut slabs, mut inner, mut index) =
            (Vec::<Range<usize>>::new(), Vec::new(), vec![0; counts.len()]);
        for run in dense.chunk_by(|a, b| a.0 == b.0) {
            let start = slabs.last().map_or(0, |slab| slab.end);
            slabs.push(start..start + run.len());
            inner.push(run[0].0.clone());
        }
        dense.iter().enumerate().for_each(|(layer, &(_, m))| index[m] = layer);
        for m in listed {
            index[m] = dense.len() + inner.len();
            inner.push(pattern.monomials[m].clone());
        }
        let (mut sparse, mut slots) = (Vec::new(), Vec::with_capacity(pattern.terms.len()));
        for cell in &pattern.cells {
            let place = cell.row * stride + cell.column;
            slots.extend(pattern.terms[cell.terms.clone()].iter().map(|&m| {
                match index[m as usize].checked_sub(dense.len()) {
                    None => (index[m as usize] * size + place) as u32,
                    Some(monomial) => {
                        sparse.push((place as u32, monomial as u32));
                        (dense.len() * size + sparse.len() - 1) as u32
                    }
                }
            }));
        }
        let outer: Vec<_> = dense.iter().map(|&(_, m)| part_of(&pattern.monomials[m], 0..split)).collect();
        Self {
            stride,
            size,
            split,
            slabs,
            outer: PowerPlan::new(&outer),
            inner: PowerPlan::new(&inner),
            sparse,
            slots,
        }
    }

    fn dense_length(&self) -> usize {
        self.slabs.last().map_or(0, |slab| slab.end) * self.size
    }

    /// Lays out one value for each term. Terms in the same place with the same monomial add up.
    pub fn layers(&self, values: impl Iterator<Item = f64>) -> Layers {
        let mut laid = vec![0.0; (self.dense_length() + self.sparse.len()).next_multiple_of(LANES)];
        self.slots.iter().zip(values).for_each(|(&slot, value)| laid[slot as usize] += value);
        Layers(laid)
    }

    /// The error of summing an entry of this many terms in complex arithmetic, in units of u times
    /// the sum of their moduli. A contracted sum is rounded part by part, which costs √2 a step.
    pub fn roundings(&self, terms: usize) -> f64 {
        (if self.split == 0 { terms + 1 } else { 3 * terms + 4 }) as f64
    }

    /// A number of points, near `wanted`, that wastes no lanes and splits no contraction.
    pub fn tile_length(&self, points: &Points, wanted: usize) -> usize {
        let group = if points.is_box && self.split > 0 {
            points.lengths[self.split..].iter().product()
        } else {
            LANES
        };
        wanted.max(1).next_multiple_of(if group > 8 * wanted { LANES } else { group })
    }
}

/// The number of axes to contract that takes the fewest vector operations.
fn cheapest_split(monomials: &[&Monomial], points: &Points) -> usize {
    let axes = points.lengths.len();
    if axes < 2 || monomials.len() < 2 {
        return 0;
    }
    let mut breaks_at = vec![0usize; axes];
    points.breaks.iter().skip(1).for_each(|&axis| breaks_at[axis as usize] += 1);
    let cost = |split: usize| {
        let mut inner: Vec<_> = monomials.iter().map(|monomial| part_of(monomial, split..axes)).collect();
        inner.sort_unstable();
        inner.dedup();
        let groups = 1 + breaks_at[..split].iter().sum::<usize>();
        let batches = groups * points.len().div_ceil(groups * LANES);
        batches * (inner.len() + 2) * LANES + groups * (monomials.len() + 2 * inner.len())
    };
    (0..axes).rev().take(8).chain([0]).min_by_key(|&split| (cost(split), split)).unwrap_or(0)
}

/// The real coefficients of a matrix, as a [`Layout`] arranges them.
#[derive(Clone, Debug)]
pub(crate) struct Layers(pub Vec<f64>);

/// Evaluates a matrix at a run of points, four at a time.
pub(crate) struct Evaluator<'a, R: Ring> {
    ring: R,
    layout: &'a Layout,
    layers: &'a [f64],
    points: &'a Points,
    nodes: &'a [Vec<R::Scalar>],
    outer: PowerTable<'a, R>,
    inner: PowerTable<'a, R>,
    /// The parts of each contracted slab, and the weight of each.
    contracted: Vec<f64>,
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
        run: Range<usize>,
    ) -> Self {
        let planes = layout.slabs.len() * if layout.split > 0 { R::PARTS } else { 1 };
        Self {
            ring,
            layout,
            layers: &layers.0,
            points,
            nodes,
            outer: PowerTable::new(ring, &layout.outer),
            inner: PowerTable::new(ring, &layout.inner),
            contracted: vec![0.0; if layout.split > 0 { planes * layout.size } else { 0 }],
            weights: vec![ring.constant(0.0); planes],
            batch: run.start..run.start,
            run,
        }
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
        let point = |lane: usize| self.points.get((start + lane).min(end - 1));
        let points = [point(0), point(1), point(2), point(3)];
        if self.layout.split > 0 && (start == self.run.start || starts_group(start)) {
            self.outer.fill(self.ring, [self.nodes; LANES], points);
            self.contract();
        }
        self.inner.fill(self.ring, [self.nodes; LANES], points);
        let parts = if self.layout.split > 0 { R::PARTS } else { 1 };
        for (plane, weight) in self.weights.iter_mut().enumerate() {
            *weight = self.ring.times_unit(self.inner.values[plane / parts], plane % parts);
        }
        self.batch = start..end;
        Some(start..end)
    }

    #[inline(always)]
    fn contract(&mut self) {
        let (ring, size) = (self.ring, self.layout.size);
        for (plane, sums) in self.contracted.chunks_exact_mut(size).enumerate() {
            let (slab, part) = (&self.layout.slabs[plane / R::PARTS], plane % R::PARTS);
            for (block, sums) in sums.as_chunks_mut::<PADDING>().0.iter_mut().enumerate() {
                let mut vectors = [Lanes::splat(ring.simd(), 0.0); BLOCK];
                let mut layer = slab.start;
                while layer < slab.end {
                    for _ in 0..R::CHAIN.min(slab.end - layer) {
                        let weight = ring.part(self.outer.values[layer], part);
                        let values = &self.layers[layer * size + block * PADDING..][..PADDING];
                        for k in 0..BLOCK {
                            vectors[k] =
                                vectors[k].plus(weight, Lanes::load(ring.simd(), &values[k * LANES..]));
                        }
                        layer += 1;
                    }
                    for vector in &mut vectors {
                        *vector = ring.settle_part(*vector);
                    }
                }
                for k in 0..BLOCK {
                    vectors[k].store(&mut sums[k * LANES..]);
                }
            }
        }
    }

    /// Writes the matrix at the current batch into `matrix`, which has the layout's size.
    #[inline(always)]
    pub fn write(&self, matrix: &mut [R::Vector]) {
        let (ring, layout) = (self.ring, self.layout);
        let planes =
            if layout.split > 0 { &self.contracted[..] } else { &self.layers[..layout.dense_length()] };
        if self.weights.is_empty() {
            matrix.fill(ring.constant(0.0));
        }
        let chain = R::CHAIN.min(self.weights.len()).max(1);
        for (round, (weights, planes)) in
            self.weights.chunks(chain).zip(planes.chunks((chain * layout.size).max(1))).enumerate()
        {
            for (block, entries) in matrix.as_chunks_mut::<BLOCK>().0.iter_mut().enumerate() {
                let mut sums = if round == 0 { [ring.constant(0.0); BLOCK] } else { *entries };
                let mut at = block * BLOCK;
                for &weight in weights {
                    let values = &planes[at..at + BLOCK];
                    for k in 0..BLOCK {
                        sums[k] = ring.plus_real(sums[k], weight, Lanes::splat(ring.simd(), values[k]));
                    }
                    at += layout.size;
                }
                for k in 0..BLOCK {
                    entries[k] = ring.settle(sums[k]);
                }
            }
        }
        for (&(place, monomial), &value) in layout.sparse.iter().zip(&self.layers[layout.dense_length()..]) {
            let entry = &mut matrix[place as usize];
            *entry = ring.settle(ring.plus_real(
                *entry,
                self.inner.values[monomial as usize],
                Lanes::splat(ring.simd(), value),
            ));
        }
    }
}
