//! PA = LU for four complex matrices at once, with partial pivoting in each lane.
//!
//! Within a panel of columns the order is Crout's, so each element is stored once. The rest of
//! the matrix is then updated tile by tile.

use super::Batch;
use super::products::{Strided, load_tile, store_tile, subtract_products};
use crate::number::{ComplexLanes, Complexes, LANES, Lanes, Ring, Simd, for_tiles, outlined};

const PANEL: usize = 16;
/// One pivot row serves all lanes while no multiplier's square passes this.
const SHARED_PIVOT: f64 = 16.0;

impl<S: Simd> Batch<S> {
    #[inline(always)]
    pub(super) fn factor_batched(&mut self) {
        let (n, stride, ring) = (self.order, self.stride, self.ring);
        self.signs = Lanes::splat(ring.simd, 1.0);
        for first in (0..n).step_by(PANEL) {
            let end = n.min(first + PANEL);
            for k in first..end {
                let (row, largest) = self.update_column(first, k);
                let shortfall = largest
                    .minus(self.entries[row * stride + k].norm_squared(), largest.constant(SHARED_PIVOT));
                if shortfall.max(largest.constant(0.0)).values != [0.0; LANES] {
                    outlined!(ring.simd, self.pivot_each_lane(k));
                } else if row != k {
                    let (above, below) = self.entries.split_at_mut(row * stride);
                    for (a, b) in above[k * stride..][..=n].iter_mut().zip(below) {
                        (a.re.values, a.im.values, b.re.values, b.im.values) =
                            (b.re.values, b.im.values, a.re.values, a.im.values);
                    }
                    self.signs = -self.signs;
                }
                let a = &mut self.entries[..];
                let reciprocal = a[k * stride + k].reciprocal();
                for i in k + 1..n {
                    a[i * stride + k] = ring.mul(a[i * stride + k], reciprocal);
                }
                for_tiles!(j in k + 1..n, W in [4, 2, 1] => {
                    update_tile::<S, 1, W>(ring, a, stride, (k, j), first..k);
                });
            }
            for_tiles!(i in end..n, H in [2, 1] => {
                for_tiles!(j in end..n, W in [2, 1] => {
                    update_tile::<S, H, W>(ring, &mut self.entries, stride, (i, j), first..end);
                });
            });
        }
    }

    /// Brings column k up to date. Gives the row whose lanes have the largest product, and the
    /// largest square in each lane.
    #[inline(always)]
    fn update_column(&mut self, first: usize, k: usize) -> (usize, Lanes<S>) {
        let (mut largest, mut best, mut pivot_row) = (self.signs.constant(0.0), 0, k);
        for_tiles!(i in k..self.order, H in [4, 2, 1] => {
            let tile = update_tile::<S, H, 1>(self.ring, &mut self.entries, self.stride, (i, k), first..k);
            for (row, [element]) in (i..).zip(tile) {
                let size = element.norm_squared();
                // Positive doubles are ordered as their bits are.
                let merit = size.product().values[0].to_bits();
                pivot_row = std::hint::select_unpredictable(merit > best, row, pivot_row);
                (largest, best) = (largest.max(size), best.max(merit));
            }
        });
        (pivot_row, largest)
    }

    /// Exchanges row k with the row of each lane's own largest element, the evaluation errors included.
    #[inline(always)]
    fn pivot_each_lane(&mut self, k: usize) {
        let (mut largest, mut pivot_rows) = (self.signs.constant(0.0), self.signs.constant(k as f64));
        for i in k..self.order {
            let size = self.entries[i * self.stride + k].norm_squared();
            pivot_rows = size.if_greater(largest, size.constant(i as f64), pivot_rows);
            largest = largest.max(size);
        }
        self.signs = pivot_rows.if_equal(pivot_rows.constant(k as f64), self.signs, -self.signs);
        let (above, below) = self.entries.split_at_mut((k + 1) * self.stride);
        let own = &mut above[k * self.stride..][..=self.order];
        for lane in 0..LANES {
            let row = pivot_rows.values[lane];
            if row == k as f64 || pivot_rows.values[..lane].contains(&row) {
                continue;
            }
            let this = pivot_rows.constant(row);
            for (a, b) in own.iter_mut().zip(&mut below[(row as usize - k - 1) * self.stride..]) {
                let (x, y) = (*a, *b);
                *a = ComplexLanes {
                    re: pivot_rows.if_equal(this, y.re, x.re),
                    im: pivot_rows.if_equal(this, y.im, x.im),
                };
                *b = ComplexLanes {
                    re: pivot_rows.if_equal(this, x.re, y.re),
                    im: pivot_rows.if_equal(this, x.im, y.im),
                };
            }
        }
    }
}

/// aᵢⱼ ← aᵢⱼ − Σₘ lᵢₘ·uₘⱼ over `steps`, for the tile whose corner is (i, j).
#[inline(always)]
fn update_tile<S: Simd, const H: usize, const W: usize>(
    ring: Complexes<S>,
    a: &mut [ComplexLanes<S>],
    stride: usize,
    (i, j): (usize, usize),
    steps: std::ops::Range<usize>,
) -> [[ComplexLanes<S>; W]; H] {
    let (lower, upper) = (
        Strided::rows(a, i * stride + steps.start, stride),
        Strided::columns(a, steps.start * stride + j, stride),
    );
    let tile = subtract_products(ring, load_tile(a, i * stride + j, stride), lower, upper, steps.len());
    store_tile(a, i * stride + j, stride, tile);
    tile
}
