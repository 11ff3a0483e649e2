//! Elimination modulo a prime for one matrix a lane, without a division.
//!
//! The matrix is [A B; C D]. A step takes a pivot block P, of order 4 or else 1, from [P U; L R]
//! and leaves Δ·R − L·adj(P)·U, where Δ = det P. That is Δ times the Schur complement, so
//! det A = ∏Δₖ / ∏Δₖ^mₖ, with mₖ the order of what step k leaves of A. Each det [A bⱼ; cᵢ dᵢⱼ] is
//! the element left in D's place over the same divisor. The last Δ is not in the divisor, so a
//! singular A is no special case.

use crate::number::{Lanes, Residues, Ring, Vectors, for_tiles, outlined, swap_lane};

const BLOCK: usize = 4;
type Block<S> = [[Lanes<S>; BLOCK]; BLOCK];

/// The sizes of [A B; C D] in memory.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Bordered {
    /// The order of A.
    pub order: usize,
    pub rows: usize,
    pub columns: usize,
    pub stride: usize,
}

impl Bordered {
    /// A row length that is a multiple of 16 would crowd each column into a few cache sets.
    pub fn new(order: usize, rows: usize, columns: usize) -> Self {
        Self { order, rows, columns, stride: columns + usize::from(columns.is_multiple_of(16)) }
    }
}

/// det A = `determinant`/`divisor`. A zero divisor means that all the determinants are zero.
#[derive(Clone, Copy)]
pub(crate) struct Quotient<S: Vectors> {
    pub determinant: Lanes<S>,
    pub divisor: Lanes<S>,
}

pub(crate) struct Eliminator<S: Vectors> {
    ring: Residues<S>,
    shape: Bordered,
    /// The columns of adj(P)·U.
    solved: Vec<[Lanes<S>; BLOCK]>,
}

impl<S: Vectors> Eliminator<S> {
    #[inline(always)]
    pub fn new(ring: Residues<S>, most_columns: usize) -> Self {
        Self { ring, shape: Bordered::new(0, 0, 0), solved: vec![[ring.constant(0.0); BLOCK]; most_columns] }
    }

    pub fn eliminate(&mut self, ring: Residues<S>, a: &mut [Lanes<S>], shape: Bordered) -> Quotient<S> {
        (self.ring, self.shape) = (ring, shape);
        outlined!(ring.simd(), self.steps(a))
    }

    #[inline(always)]
    fn steps(&mut self, a: &mut [Lanes<S>]) -> Quotient<S> {
        let (ring, order) = (self.ring, self.shape.order);
        let (mut determinant, mut divisor) = (ring.constant(1.0), ring.constant(1.0));
        let mut k = 0;
        // What is left from (k, k) on is `determinant` times the Schur complement, so a pivot block
        // of order m is too large by that to the power m.
        while k < order {
            let block = if k + BLOCK <= order { self.block_step(a, k) } else { None };
            let (pivot, power) = match block {
                Some(pivot) => (pivot, ring.pow(determinant, BLOCK as u32)),
                None => (self.single_step(a, k, &mut divisor), determinant),
            };
            (determinant, divisor) = (ring.mul(determinant, pivot), ring.mul(divisor, power));
            k += if block.is_some() { BLOCK } else { 1 };
        }
        Quotient { determinant, divisor }
    }

    /// Gives Δ. Does nothing where that is zero in some lane and would divide.
    #[inline(always)]
    fn block_step(&mut self, a: &mut [Lanes<S>], k: usize) -> Option<Lanes<S>> {
        let (ring, Bordered { order, rows, columns, stride }) = (self.ring, self.shape);
        let (top, rest) = a[k * stride..].split_at_mut(BLOCK * stride);
        let split = |i: usize| top[i * stride..][k..columns].split_first_chunk().expect("the block is in A");
        let pivot_rows = [split(0), split(1), split(2), split(3)];
        let block = [pivot_rows[0].0, pivot_rows[1].0, pivot_rows[2].0, pivot_rows[3].0];
        // Δ from the 2×2 minors of the upper and lower pairs of rows, which the cofactors use again.
        let minors = (pair_minors(ring, block[0], block[1]), pair_minors(ring, block[2], block[3]));
        let pivot = from_pair_minors(ring, &minors.0, &minors.1);
        if k + BLOCK == rows {
            return Some(pivot);
        }
        if pivot.any_zero() && k + BLOCK < order {
            return None;
        }
        let (cofactors, width) = (cofactors(ring, block, &minors), columns - k - BLOCK);
        // adj(P)·U, column by column.
        let solved = &mut self.solved[..width];
        for_tiles!(j in 0..width, W in [2, 1] => {
            let mut tile = [[ring.constant(0.0); BLOCK]; W];
            for i in 0..BLOCK {
                let upper = &pivot_rows[i].1[j..j + W];
                for w in 0..W {
                    for m in 0..BLOCK {
                        tile[w][m] = tile[w][m].plus(cofactors[i][m], upper[w]);
                    }
                }
            }
            ring.settle_all(tile.as_flattened_mut());
            solved[j..j + W].copy_from_slice(&tile);
        });
        // The rows below, two at a time so that each column of adj(P)·U is loaded half as often.
        let mut rest = rest[..(rows - k - BLOCK) * stride].chunks_exact_mut(stride);
        while let Some(first) = rest.next() {
            match rest.next() {
                Some(second) => {
                    update(ring, pivot, [&mut first[k..columns], &mut second[k..columns]], solved)
                }
                None => update(ring, pivot, [&mut first[k..columns]], solved),
            }
        }
        Some(pivot)
    }

    /// Gives the pivot, which is nonzero wherever A's part of some column allows.
    #[inline(always)]
    fn single_step(&self, a: &mut [Lanes<S>], k: usize, signs: &mut Lanes<S>) -> Lanes<S> {
        let Bordered { rows, columns, stride, .. } = self.shape;
        if a[k * stride + k].any_zero() {
            self.swap_zero_pivots(a, k, signs);
        }
        let (top, rest) = a[k * stride..rows * stride].split_at_mut(stride);
        let (pivot, upper) = (top[k], &top[k + 1..columns]);
        for row in rest.chunks_exact_mut(stride) {
            let multiplier = row[k];
            for (element, &above) in row[k + 1..].iter_mut().zip(upper) {
                *element = self.ring.settle((*element * pivot).minus(multiplier, above));
            }
        }
        pivot
    }

    /// Where A's part of the column is all zero, the column moves to the end, whose pivot divides nothing.
    #[cold]
    fn swap_zero_pivots(&self, a: &mut [Lanes<S>], k: usize, signs: &mut Lanes<S>) {
        let Bordered { order, rows, columns, stride } = self.shape;
        for lane in 0..S::WIDTH {
            let nonzero = |a: &[Lanes<S>]| (k..order).find(|&i| a[i * stride + k].values[lane] != 0.0);
            if nonzero(a).is_none() && k + 1 < order {
                (k..rows).for_each(|i| swap_lane(a, i * stride + k, i * stride + order - 1, lane));
                signs.values[lane] *= -1.0;
            }
            if let Some(row) = nonzero(a).filter(|&row| row > k) {
                (k..columns).for_each(|j| swap_lane(a, k * stride + j, row * stride + j, lane));
                signs.values[lane] *= -1.0;
            }
        }
    }
}

/// R ← Δ·R − L·solved, for rows of [L R].
#[inline(always)]
fn update<S: Vectors, const H: usize>(
    ring: Residues<S>,
    pivot: Lanes<S>,
    rows: [&mut [Lanes<S>]; H],
    solved: &[[Lanes<S>; BLOCK]],
) {
    for row in &rows {
        assert!(row.len() == BLOCK + solved.len());
    }
    for_tiles!(j in 0..solved.len(), W in [4, 2, 1] => {
        // Five products an element, which is well within a chain, and then one reduction.
        let (columns, mut tile) = (&solved[j..j + W], [[pivot; W]; H]);
        for h in 0..H {
            for (sum, &element) in tile[h].iter_mut().zip(&rows[h][BLOCK + j..][..W]) {
                *sum = element * pivot;
            }
        }
        for m in 0..BLOCK {
            for h in 0..H {
                for w in 0..W {
                    tile[h][w] = tile[h][w].minus(rows[h][m], columns[w][m]);
                }
            }
        }
        ring.settle_all(tile.as_flattened_mut());
        for h in 0..H {
            rows[h][BLOCK + j..][..W].copy_from_slice(&tile[h]);
        }
    });
}

/// The 2×2 minors of two rows, on columns 01, 02, 03, 12, 13 and 23.
#[inline(always)]
fn pair_minors<S: Vectors>(ring: Residues<S>, a: &[Lanes<S>; BLOCK], b: &[Lanes<S>; BLOCK]) -> [Lanes<S>; 6] {
    let mut minors = [a[0]; 6];
    for (minor, (i, j)) in minors.iter_mut().zip([(0, 1), (0, 2), (0, 3), (1, 2), (1, 3), (2, 3)]) {
        *minor = ring.settle((a[i] * b[j]).minus(a[j], b[i]));
    }
    minors
}

/// Laplace's expansion along the first two rows.
#[inline(always)]
fn from_pair_minors<S: Vectors>(ring: Residues<S>, p: &[Lanes<S>; 6], q: &[Lanes<S>; 6]) -> Lanes<S> {
    let half = (p[0] * q[5]).minus(p[1], q[4]).plus(p[2], q[3]);
    ring.settle(half + (p[3] * q[2]).minus(p[4], q[1]).plus(p[5], q[0]))
}

/// Each row's cofactors come from its partner and the minors of the other pair of rows.
#[inline(always)]
fn cofactors<S: Vectors>(
    ring: Residues<S>,
    block: [&[Lanes<S>; BLOCK]; BLOCK],
    (upper, lower): &([Lanes<S>; 6], [Lanes<S>; 6]),
) -> Block<S> {
    let mut cofactors = [*block[0]; BLOCK];
    for (i, row) in cofactors.iter_mut().enumerate() {
        let (b, m) = (block[i ^ 1], if i < 2 { lower } else { upper });
        let minors = [
            (b[1] * m[5]).minus(b[2], m[4]).plus(b[3], m[3]),
            (b[0] * m[5]).minus(b[2], m[2]).plus(b[3], m[1]),
            (b[0] * m[4]).minus(b[1], m[2]).plus(b[3], m[0]),
            (b[0] * m[3]).minus(b[1], m[1]).plus(b[2], m[0]),
        ];
        for j in 0..BLOCK {
            row[j] = ring.settle(if (i + j) % 2 == 0 { minors[j] } else { -minors[j] });
        }
    }
    cofactors
}
