//! Elimination modulo a prime for four matrices at once, without a division.
//!
//! The matrix is [A B; C D]. With Qₖ the product of the first k stored pivots, the stored Schur
//! complement after k steps is Qₖ times the true one. So det A = Qₙ/∏ₖ₍ₙ Qₖ, and each
//! det [A bⱼ; cᵢ dᵢⱼ] is the element left in D's place over the same divisor. The last pivot is
//! not in the divisor, so a singular A is no special case.
//!
//! Within a panel, step t forms scale·a − Σₘ lₘ·wₘ·uₘ, where `scale` is the product of the panel's
//! pivots so far, and wₘ is that of the pivots after step m.

use super::products::{Strided, for_tiles, load_tile, store_tile, subtract_products};
use crate::number::{LANES, Lanes, Residues, Ring, Simd, swap_lane};

/// Less than the ring's chain, so that a sum over a panel is exact.
const PANEL: usize = 8;

/// The sizes of [A B; C D] in memory.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Bordered {
    /// The order of A.
    pub order: usize,
    pub rows: usize,
    pub columns: usize,
    pub stride: usize,
}

/// det A = `determinant`/`divisor`. A zero divisor means that all the determinants are zero.
#[derive(Clone, Copy)]
pub(crate) struct Quotient<S> {
    pub determinant: Lanes<S>,
    pub divisor: Lanes<S>,
}

pub(crate) struct Eliminator<S> {
    ring: Residues<S>,
    shape: Bordered,
    column: Vec<Lanes<S>>,
    weights: [Lanes<S>; PANEL],
    scale: Lanes<S>,
    divisor: Lanes<S>,
}

impl<S: Simd> Eliminator<S> {
    #[inline(always)]
    pub fn new(ring: Residues<S>, shape: Bordered) -> Self {
        let one = ring.constant(1.0);
        Self { ring, shape, column: vec![one; shape.rows], weights: [one; PANEL], scale: one, divisor: one }
    }

    /// Eliminates from step `start` on, as if the rows and columns before it were not there.
    #[inline(always)]
    pub fn eliminate(&mut self, a: &mut [Lanes<S>], start: usize) -> Quotient<S> {
        let (ring, Bordered { order, rows, columns, stride }) = (self.ring, self.shape);
        let one = ring.constant(1.0);
        let mut determinant = one;
        self.divisor = one;
        for first in (start..order).step_by(PANEL) {
            let end = order.min(first + PANEL);
            self.scale = one;
            for k in first..end {
                self.find_pivot_column(a, first, k);
                for i in k + 1..rows {
                    a[i * stride + k] = self.column[i];
                }
                let lower = self.weighted(&a[k * stride + first..], 1, k - first);
                for_tiles!(j in k + 1..columns, W in [8, 4, 2, 1] => {
                    let upper = Strided::columns(a, first * stride + j, stride);
                    let tile = self.updated::<1, W>(a, k * stride + j, Strided::line(&lower), upper, k - first);
                    store_tile(a, k * stride + j, stride, tile);
                });
                let pivot = self.column[k];
                for weight in &mut self.weights[..k - first] {
                    *weight = ring.mul(*weight, pivot);
                }
                self.weights[k - first] = one;
                self.divisor = ring.mul(self.divisor, determinant);
                (determinant, self.scale) = (ring.mul(determinant, pivot), ring.mul(self.scale, pivot));
            }
            self.update_rest(a, first, end);
        }
        Quotient { determinant, divisor: self.divisor }
    }

    /// wₘ times each of the first `count` elements, `step` apart.
    #[inline(always)]
    fn weighted(&self, elements: &[Lanes<S>], step: usize, count: usize) -> [Lanes<S>; PANEL] {
        let mut weighted = self.weights;
        for (m, weight) in weighted[..count].iter_mut().enumerate() {
            *weight = self.ring.mul(*weight, elements[m * step]);
        }
        weighted
    }

    /// scale·a − Σ lower·upper for the tile at `corner`.
    #[inline(always)]
    fn updated<const H: usize, const W: usize>(
        &self,
        a: &[Lanes<S>],
        corner: usize,
        lower: Strided<Lanes<S>>,
        upper: Strided<Lanes<S>>,
        depth: usize,
    ) -> [[Lanes<S>; W]; H] {
        let mut tile = load_tile(a, corner, self.shape.stride);
        for element in tile.as_flattened_mut() {
            *element = *element * self.scale;
        }
        let mut tile = subtract_products(self.ring, tile, lower, upper, depth);
        for element in tile.as_flattened_mut() {
            *element = self.ring.settle(*element);
        }
        tile
    }

    /// Puts column k, up to date, in `self.column`, with a nonzero pivot wherever there is one.
    #[inline(always)]
    fn find_pivot_column(&mut self, a: &mut [Lanes<S>], first: usize, k: usize) {
        let Bordered { rows, stride, .. } = self.shape;
        for may_swap_columns in [true, false] {
            let upper = self.weighted(&a[first * stride + k..], stride, k - first);
            for_tiles!(i in k..rows, H in [8, 4, 2, 1] => {
                let lower = Strided::rows(a, i * stride + first, stride);
                let tile = self.updated::<H, 1>(a, i * stride + k, lower, Strided::line(&upper), k - first);
                store_tile(&mut self.column, i, 1, tile);
            });
            if !self.column[k].any_zero() || !self.swap_zero_pivots(a, first, k, may_swap_columns) {
                break;
            }
        }
    }

    /// Where A's part of the column is all zero, the column moves to the end, whose pivot divides
    /// nothing. Says whether any column moved.
    #[cold]
    fn swap_zero_pivots(
        &mut self,
        a: &mut [Lanes<S>],
        first: usize,
        k: usize,
        may_swap_columns: bool,
    ) -> bool {
        let Bordered { order, rows, columns, stride } = self.shape;
        let mut moved = false;
        for lane in 0..LANES {
            match (k..order).find(|&i| self.column[i].values[lane] != 0.0) {
                Some(row) if row > k => {
                    (first..columns).for_each(|j| swap_lane(a, k * stride + j, row * stride + j, lane));
                    swap_lane(&mut self.column, k, row, lane);
                }
                None if may_swap_columns && rows > order && k + 1 < order => {
                    (first..rows).for_each(|i| swap_lane(a, i * stride + k, i * stride + order - 1, lane));
                    moved = true;
                }
                _ => continue,
            }
            self.divisor.values[lane] *= -1.0;
        }
        moved
    }

    #[inline(always)]
    fn update_rest(&self, a: &mut [Lanes<S>], first: usize, end: usize) {
        let Bordered { rows, columns, stride, .. } = self.shape;
        for m in first..end - 1 {
            for element in &mut a[m * stride..][end..columns] {
                *element = self.ring.mul(*element, self.weights[m - first]);
            }
        }
        for_tiles!(i in end..rows, H in [2, 1] => {
            for_tiles!(j in end..columns, W in [4, 2, 1] => {
                let (lower, upper) = (Strided::rows(a, i * stride + first, stride), Strided::columns(a, first * stride + j, stride));
                let tile = self.updated::<H, W>(a, i * stride + j, lower, upper, end - first);
                store_tile(a, i * stride + j, stride, tile);
            });
        });
    }
}
