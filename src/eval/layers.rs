//! The tuned evaluation: M(x) = Σₘ xᵐ·Cₘ, one point to a lane, with one layer Cₘ for each
//! monomial that the mask includes.
//!
//! Points that share their first axes share a contraction: M = Σᵢ yⁱ·(Σₒ xᵒ·Cₒᵢ), where the inner
//! sums are formed once. Layers that are mostly zeros are kept as lists.

use std::f64::consts::SQRT_2;
use std::ops::Range;

use super::PowerPlan;
use crate::degree::{Cell, Pattern, Points};
use crate::number::LANES;
use crate::poly::Monomial;

/// A layer with a smaller share of nonzeros is a list.
const LEAST_DENSE_SHARE: f64 = 0.15;
/// Layers are contracted this many vectors at a time, to keep the multipliers busy.
pub(super) const BLOCK: usize = 4;
/// Layers are cut into pieces of this length, and the pieces for the same entries lie together.
pub(super) const PADDING: usize = BLOCK * LANES;

/// Where each coefficient goes, whatever its value.
#[derive(Debug)]
pub(crate) struct Layout {
    /// The length of a layer, and of an evaluated matrix.
    pub size: usize,
    /// The axes before this one are contracted.
    pub(super) split: usize,
    /// For each inner monomial, its run of dense layers. The first is the monomial 1's, and may be empty.
    pub(super) slabs: Vec<Range<usize>>,
    longest_slab: usize,
    /// The distinct contracted parts of the dense layers' monomials, and each layer's index among them.
    pub(super) outer: PowerPlan,
    pub(super) outer_of_layer: Vec<usize>,
    /// The inner monomials, then those of the sparse layers.
    pub(super) inner: PowerPlan,
    /// (place, index in `inner`) for each term of a sparse layer.
    pub(super) sparse: Vec<(u32, u32)>,
    /// For each term, its index among the values: the dense layers, then the sparse terms.
    slots: Vec<u32>,
}

fn part_of(monomial: &Monomial, axes: Range<usize>) -> Monomial {
    Monomial::new(monomial.factors().filter(|factor| axes.contains(&factor.0)))
}

fn distinct(mut monomials: Vec<Monomial>) -> Vec<Monomial> {
    monomials.sort_unstable();
    monomials.dedup();
    monomials
}

impl Layout {
    /// Row after row, each of length `stride`.
    pub fn new(pattern: &Pattern, stride: usize, points: &Points) -> Self {
        Self::placed(pattern, pattern.rows * stride, |cell, _| cell.row() * stride + cell.column(), points)
    }

    /// Each term of each cell at a place under `size`. Terms at the same place add up.
    pub fn placed(
        pattern: &Pattern,
        size: usize,
        place: impl Fn(&Cell, usize) -> usize,
        points: &Points,
    ) -> Self {
        let size = size.next_multiple_of(PADDING);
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
        if dense.first().is_some_and(|first| !first.0.is_one()) {
            slabs.push(0..0);
            inner.push(Monomial::default());
        }
        for run in dense.chunk_by(|a, b| a.0 == b.0) {
            let start = slabs.last().map_or(0, |slab| slab.end);
            slabs.push(start..start + run.len());
            inner.push(run[0].0.clone());
        }
        dense.iter().enumerate().for_each(|(layer, &(_, m))| index[m] = (layer * PADDING) as u32);
        let (mut sparse, mut slots) = (Vec::new(), Vec::with_capacity(pattern.terms.len()));
        for cell in pattern.cells.iter() {
            slots.extend(cell.terms().map(|term| {
                let place = place(cell, term);
                let first = place / PADDING * PADDING * dense.len() + place % PADDING;
                first as u32 + index[pattern.terms[term] as usize]
            }));
        }
        if !listed.is_empty() {
            let mut in_list = vec![None; counts.len()];
            for m in listed {
                in_list[m] = Some(inner.len() as u32);
                inner.push(pattern.monomials[m].clone());
            }
            for cell in pattern.cells.iter() {
                for term in cell.terms() {
                    let Some(monomial) = in_list[pattern.terms[term] as usize] else { continue };
                    slots[term] = (dense.len() * size + sparse.len()) as u32;
                    sparse.push((place(cell, term) as u32, monomial));
                }
            }
        }
        let parts: Vec<_> = dense.iter().map(|&(_, m)| part_of(&pattern.monomials[m], 0..split)).collect();
        let outer = distinct(parts.clone());
        Self {
            size,
            split,
            longest_slab: slabs.iter().map(Range::len).max().unwrap_or(0),
            slabs,
            outer: PowerPlan::new(&outer),
            outer_of_layer: parts.iter().map(|part| outer.partition_point(|other| other < part)).collect(),
            inner: PowerPlan::new(&inner),
            sparse,
            slots,
        }
    }

    pub(super) fn dense_length(&self) -> usize {
        self.slabs.last().map_or(0, |slab| slab.end) * self.size
    }

    /// Lays out one value for each term.
    pub fn layers(&self, values: impl Iterator<Item = f64>) -> Layers {
        let mut layers = self.zeros();
        self.add(&mut layers, 0, values);
        layers
    }

    pub fn zeros(&self) -> Layers {
        Layers(vec![0.0; (self.dense_length() + self.sparse.len()).next_multiple_of(LANES)])
    }

    /// Adds the values of the terms from `first` on. Those with the same place and monomial add up.
    #[inline]
    pub fn add(&self, layers: &mut Layers, first: usize, values: impl Iterator<Item = f64>) {
        let laid = &mut layers.0[..];
        values.zip(&self.slots[first..]).for_each(|(value, &slot)| laid[slot as usize] += value);
    }

    /// The error of summing an entry of this many terms in complex arithmetic, in units of u times
    /// the sum of their moduli. Adding a zero rounds nothing, and a product may round once.
    ///
    /// A contracted term is summed within its slab, and then with two planes for each slab, whose
    /// moduli add up to √2 times the slab's.
    pub fn roundings(&self, terms: usize) -> f64 {
        if self.split == 0 {
            return terms as f64 + 1.0;
        }
        let listed = if self.sparse.is_empty() { 0 } else { terms };
        let planes = 2 * self.slabs.len().min(terms);
        (self.longest_slab.min(terms) + 1) as f64 + SQRT_2 * (planes + listed + 1) as f64
    }

    /// A number of points, near `wanted`, that fills vectors of this width and repays a contraction.
    pub fn tile_length(&self, wanted: usize, width: usize) -> usize {
        wanted.max(2 * self.longest_slab).max(1).next_multiple_of(width)
    }
}

/// The number of axes to contract that takes the fewest vector operations.
fn cheapest_split(monomials: &[&Monomial], points: &Points) -> usize {
    let axes = points.lengths.len();
    if axes < 2 || monomials.len() < 2 {
        return 0;
    }
    let cost = |split: usize| {
        let inner = distinct(monomials.iter().map(|monomial| part_of(monomial, split..axes)).collect());
        let groups = 1 + points.breaks.iter().skip(1).filter(|&&axis| axis < split as u32).count();
        let batches = points.len().div_ceil(LANES).max(groups / 2);
        // A group is contracted, and most often begins within a batch, which then blends two contractions.
        batches * (inner.len() + 2) * LANES + groups * (monomials.len() + 8 * inner.len())
    };
    (0..axes).rev().take(8).chain([0]).min_by_key(|&split| (cost(split), split)).unwrap_or(0)
}

/// The real coefficients of a matrix, as a [`Layout`] arranges them.
#[derive(Clone, Debug)]
pub(crate) struct Layers(pub Vec<f64>);
