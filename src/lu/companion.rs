//! A block companion matrix modulo a prime, one a lane, and its products with vectors.
//!
//! The last rows are given, each dense or as a list. Every other row i has a 1 in column i + the
//! number of given rows. Residues fit in singles, which halves the memory that a product reads.

use crate::number::{Lanes, Residues, Ring, Vectors, outlined};

/// Dense rows are stored and multiplied this many at a time.
const STRIP: usize = 4;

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
    /// For each strip of dense rows and each column, `STRIP` vectors.
    strips: Vec<f32>,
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
            strips: vec![0.0; dense_rows.len().next_multiple_of(STRIP) * order * S::WIDTH],
            dense_rows,
            by_rows: Lines::new(listed.iter().copied(), chain),
            by_columns: Lines::new(listed.iter().map(|&(row, column)| (column, row)), chain),
            listed: vec![zero; listed.len()],
        }
    }

    #[inline(always)]
    fn start_of(&self, dense_row: usize, column: usize) -> usize {
        ((dense_row / STRIP * self.order + column) * STRIP + dense_row % STRIP) * S::WIDTH
    }

    /// Sets a settled entry of a dense row, which is counted among those.
    #[inline(always)]
    pub fn set(&mut self, dense_row: usize, column: usize, value: Lanes<S>) {
        let start = self.start_of(dense_row, column);
        let singles = &mut self.strips[start..start + S::WIDTH];
        (0..S::WIDTH).for_each(|lane| singles[lane] = value.values[lane] as f32);
    }

    /// Writes the whole matrix, row after row.
    #[inline(always)]
    pub fn write(&self, ring: Residues<S>, a: &mut [Lanes<S>], stride: usize) {
        a.fill(ring.constant(0.0));
        (0..self.order - self.given).for_each(|i| a[i * stride + i + self.given] = ring.constant(1.0));
        for (index, &row) in self.dense_rows.iter().enumerate() {
            for column in 0..self.order {
                a[row * stride + column] = widened(ring, &self.strips[self.start_of(index, column)..]);
            }
        }
        let mut start = 0;
        for &(row, end) in &self.by_rows.runs {
            for &(column, value) in &self.by_rows.entries[start..end as usize] {
                a[row as usize * stride + column as usize] = self.listed[value as usize];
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
        let (turn, length) = (Residues::<S>::CHAIN / STRIP * STRIP, self.order * S::WIDTH);
        for (rows, strips) in self.dense_rows.chunks(turn).zip(self.strips.chunks(turn * length)) {
            for (rows, strip) in rows.chunks(STRIP).zip(strips.chunks_exact(STRIP * length)) {
                let mut weights = [zero; STRIP];
                weights.iter_mut().zip(rows).for_each(|(weight, &row)| *weight = u[row]);
                let sums =
                    outlined!(ring.simd(), times_strip::<S, RIGHT, LEFT>(ring, strip, v, weights, next_u));
                rows.iter().zip(sums).filter(|_| RIGHT).for_each(|(&row, sum)| next_v[row] = sum);
            }
            if LEFT {
                ring.settle_all(next_u);
            }
        }
    }
}

#[inline(always)]
fn widened<S: Vectors>(ring: Residues<S>, singles: &[f32]) -> Lanes<S> {
    Lanes::new(ring.simd(), ring.simd().load_singles(singles))
}

/// Gives strip·v, settled, and adds weightsᵀ·strip to `totals`, unsettled.
#[inline(always)]
fn times_strip<S: Vectors, const RIGHT: bool, const LEFT: bool>(
    ring: Residues<S>,
    strip: &[f32],
    v: &[Lanes<S>],
    weights: [Lanes<S>; STRIP],
    totals: &mut [Lanes<S>],
) -> [Lanes<S>; STRIP] {
    let (chain, height) = (Residues::<S>::CHAIN, STRIP * S::WIDTH);
    let mut sums = [ring.constant(0.0); STRIP];
    for ((columns, v), totals) in
        strip.chunks(chain * height).zip(v.chunks(chain)).zip(totals.chunks_mut(chain))
    {
        for ((column, &x), total) in columns.chunks_exact(height).zip(v).zip(totals) {
            let mut sum = *total;
            for h in 0..STRIP {
                let entry = widened(ring, &column[h * S::WIDTH..]);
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
