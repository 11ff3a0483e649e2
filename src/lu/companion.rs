//! A block companion matrix modulo a prime, one a lane, and its products with vectors.
//!
//! The last rows are given, each dense or as a list. Every other row i has a 1 in column i + the
//! number of given rows. Residues fit in singles, which halves the memory that a product reads.

use super::hessenberg::Square;
use crate::number::{Lanes, Residues, Ring, Vectors};

/// Dense rows are stored and multiplied this many at a time.
pub(super) const STRIP: usize = 4;

/// Listed entries, line by line.
#[derive(Default)]
struct Lines {
    /// (line, end among the entries). A long line comes in pieces that each fit in a chain.
    runs: Vec<(u32, u32)>,
    /// (place in the line, index of the value).
    entries: Vec<(u32, u32)>,
}

impl Lines {
    /// From (line, place) for each value.
    fn new(places: impl Iterator<Item = (usize, usize)>, chain: usize) -> Self {
        let mut sorted: Vec<_> = places.zip(0..).collect();
        sorted.sort_unstable();
        let mut lines = Self::default();
        for run in sorted.chunk_by(|a, b| a.0.0 == b.0.0).flat_map(|line| line.chunks(chain)) {
            lines.entries.extend(run.iter().map(|&((_, place), value)| (place as u32, value)));
            lines.runs.push((run[0].0.0 as u32, lines.entries.len() as u32));
        }
        lines
    }

    #[inline(always)]
    fn add_products<S: Vectors>(
        &self,
        ring: Residues<S>,
        values: &[Lanes<S>],
        x: &[Lanes<S>],
        sums: &mut [Lanes<S>],
    ) {
        let mut start = 0;
        for &(line, end) in &self.runs {
            let mut sum = sums[line as usize];
            for &(place, value) in &self.entries[start..end as usize] {
                sum = sum.plus(values[value as usize], x[place as usize]);
            }
            (sums[line as usize], start) = (ring.settle(sum), end as usize);
        }
    }
}

pub(crate) struct Companion<S: Vectors> {
    order: usize,
    given: usize,
    dense_rows: Vec<usize>,
    /// Each strip of dense rows, column after column.
    strips: Vec<[S::Packed; STRIP]>,
    by_rows: Lines,
    by_columns: Lines,
    /// The listed entries, in the order in which their places were given.
    pub listed: Vec<Lanes<S>>,
}

impl<S: Vectors> Companion<S> {
    /// All zeros in the `given` last rows: the dense ones, and the (row, column) of the other entries.
    pub fn new(
        zero: Lanes<S>,
        order: usize,
        given: usize,
        dense_rows: Vec<usize>,
        listed: &[(usize, usize)],
    ) -> Self {
        let chain = Residues::<S>::CHAIN;
        Self {
            order,
            given,
            strips: vec![Default::default(); dense_rows.len().div_ceil(STRIP) * order],
            dense_rows,
            by_rows: Lines::new(listed.iter().copied(), chain),
            by_columns: Lines::new(listed.iter().map(|&(row, column)| (column, row)), chain),
            listed: vec![zero; listed.len()],
        }
    }

    /// What sets settled entries of a dense row, which is counted among those, by their column.
    #[inline(always)]
    pub fn row_setter(&mut self, dense_row: usize) -> impl FnMut(usize, Lanes<S>) {
        let strip = &mut self.strips[dense_row / STRIP * self.order..][..self.order];
        #[inline(always)]
        move |column, value| strip[column][dense_row % STRIP] = value.packed()
    }

    #[inline(always)]
    pub(super) fn strips_mut(&mut self) -> impl Iterator<Item = &mut [[S::Packed; STRIP]]> {
        self.strips.chunks_exact_mut(self.order)
    }

    #[inline(always)]
    pub fn write(&self, ring: Residues<S>, whole: &mut Square<S>) {
        whole.clear();
        for i in 0..self.order - self.given {
            whole.set(i, i + self.given, ring.constant(1.0));
        }
        for (index, &row) in self.dense_rows.iter().enumerate() {
            for (column, entries) in
                self.strips[index / STRIP * self.order..][..self.order].iter().enumerate()
            {
                whole.set(row, column, Lanes::unpacked(ring.simd(), entries[index % STRIP]));
            }
        }
        let mut start = 0;
        for &(row, end) in &self.by_rows.runs {
            for &(column, value) in &self.by_rows.entries[start..end as usize] {
                whole.set(row as usize, column as usize, self.listed[value as usize]);
            }
            start = end as usize;
        }
    }

    /// With RIGHT, next_v = M·v; with LEFT, next_u = Mᵀ·u. Both together read the matrix once.
    /// All four vectors have the full length, used or not.
    #[inline(always)]
    pub fn times<const RIGHT: bool, const LEFT: bool>(
        &self,
        ring: Residues<S>,
        [v, u]: [&[Lanes<S>]; 2],
        [next_v, next_u]: [&mut [Lanes<S>]; 2],
    ) {
        let (zero, shifted) = (ring.constant(0.0), self.order - self.given);
        if RIGHT {
            next_v[..shifted].copy_from_slice(&v[self.given..]);
            next_v[shifted..].fill(zero);
            self.by_rows.add_products(ring, &self.listed, v, next_v);
        }
        if LEFT {
            next_u[..self.given].fill(zero);
            next_u[self.given..].copy_from_slice(&u[..shifted]);
            self.by_columns.add_products(ring, &self.listed, u, next_u);
        }
        // Each strip adds `STRIP` products to every element of next_u, so those are settled in turns.
        let turn = Residues::<S>::CHAIN / STRIP;
        for (rows, strips) in self.dense_rows.chunks(turn * STRIP).zip(self.strips.chunks(turn * self.order))
        {
            for (rows, strip) in rows.chunks(STRIP).zip(strips.chunks_exact(self.order)) {
                let mut weights = [zero; STRIP];
                weights.iter_mut().zip(rows).for_each(|(weight, &row)| *weight = u[row]);
                let sums = times_strip::<S, RIGHT, LEFT>(ring, strip, v, weights, next_u);
                rows.iter().zip(sums).filter(|_| RIGHT).for_each(|(&row, sum)| next_v[row] = sum);
            }
            if LEFT {
                ring.settle_all(next_u);
            }
        }
    }
}

/// Gives strip·v, settled, and adds weightsᵀ·strip to `totals`, unsettled.
#[inline(always)]
fn times_strip<S: Vectors, const RIGHT: bool, const LEFT: bool>(
    ring: Residues<S>,
    strip: &[[S::Packed; STRIP]],
    v: &[Lanes<S>],
    weights: [Lanes<S>; STRIP],
    totals: &mut [Lanes<S>],
) -> [Lanes<S>; STRIP] {
    let (chain, mut sums) = (Residues::<S>::CHAIN, [ring.constant(0.0); STRIP]);
    for ((columns, v), totals) in strip.chunks(chain).zip(v.chunks(chain)).zip(totals.chunks_mut(chain)) {
        for ((column, &x), total) in columns.iter().zip(v).zip(totals) {
            let mut sum = *total;
            for h in 0..STRIP {
                let entry = Lanes::unpacked(ring.simd(), column[h]);
                (sums[h], sum) = (sums[h].plus(entry, x), sum.plus(entry, weights[h]));
            }
            if LEFT {
                *total = sum;
            }
        }
        ring.settle_all(&mut sums);
    }
    if RIGHT { sums } else { weights }
}
