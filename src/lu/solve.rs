//! Linear systems modulo a prime, one matrix a lane: PA = LU, a panel of columns at a time.
//!
//! Each element is finished by one long dot product, so it is reduced once in `CHAIN` products.

use std::ops::Range;

use super::products::{Strided, subtract_products};
use crate::number::{Lanes, Residues, Ring, Vectors, for_tiles, outlined, swap_lane};

/// The columns that are solved together. With four rows, their sums fill sixteen registers.
pub(crate) const PANEL: usize = 3;
type PanelRow<S> = [Lanes<S>; PANEL];

/// A square matrix, and then its factors.
pub(crate) struct Factors<S: Vectors> {
    order: usize,
    stride: usize,
    /// L below the diagonal and U above it.
    elements: Vec<Lanes<S>>,
    /// The inverses of U's diagonal.
    inverses: Vec<Lanes<S>>,
    spare: Vec<Lanes<S>>,
    /// (row, row, lane) for each exchange in turn.
    swaps: Vec<(usize, usize, usize)>,
}

impl<S: Vectors> Factors<S> {
    pub fn new(zero: Lanes<S>, order: usize) -> Self {
        let stride = order | 1;
        Self {
            order,
            stride,
            elements: vec![zero; order * stride],
            inverses: vec![zero; order],
            spare: Vec::with_capacity(PANEL),
            swaps: vec![],
        }
    }

    /// Factors a matrix that is given column after column, and gives its determinant. `None` where
    /// that is zero in some lane. `panel` is space for as many rows.
    #[inline(always)]
    pub fn factor(
        &mut self,
        ring: Residues<S>,
        columns: &[Lanes<S>],
        panel: &mut [PanelRow<S>],
    ) -> Option<Lanes<S>> {
        let (n, mut determinant) = (self.order, ring.constant(1.0));
        self.swaps.clear();
        for first in (0..n).step_by(PANEL) {
            // Bring the panel up to date with the columns that are factored.
            let width = PANEL.min(n - first);
            self.load(&columns[first * n..(first + width) * n], panel);
            outlined!(ring.simd(), self.forward(ring, panel, first));
            // Eliminate within it by cross products, so that its pivots can share one inversion.
            for (c, k) in (first..first + width).enumerate() {
                if panel[k][c].any_zero() {
                    self.swap_zero_pivots(panel, k, c, &mut determinant)?;
                }
                let upper = panel[k];
                self.inverses[k] = upper[c];
                for row in &mut panel[k + 1..] {
                    for later in c + 1..PANEL {
                        row[later] = ring.settle((row[later] * upper[c]).minus(row[c], upper[later]));
                    }
                }
            }
            ring.invert_all(&mut self.inverses[first..first + width], &mut self.spare)?;
            // Each row of U is too large by the product of the panel's pivots before it.
            let (mut excess, mut correction) = (ring.constant(1.0), ring.constant(1.0));
            for (c, k) in (first..first + width).enumerate() {
                let (pivot, inverse) = (panel[k][c], self.inverses[k]);
                for element in &mut panel[k][c..] {
                    *element = ring.mul(*element, correction);
                }
                for row in &mut panel[k + 1..] {
                    row[c] = ring.mul(row[c], inverse);
                }
                (determinant, self.inverses[k]) =
                    (ring.mul(determinant, panel[k][c]), ring.mul(inverse, excess));
                (excess, correction) = (ring.mul(excess, pivot), ring.mul(correction, inverse));
            }
            for (row, finished) in self.elements.chunks_exact_mut(self.stride).zip(&*panel) {
                row[first..first + width].copy_from_slice(&finished[..width]);
            }
        }
        Some(determinant)
    }

    /// The solutions for up to [`PANEL`] columns.
    #[inline(always)]
    pub fn solve(&self, ring: Residues<S>, columns: &[Lanes<S>], panel: &mut [PanelRow<S>]) {
        self.load(columns, panel);
        outlined!(ring.simd(), self.forward(ring, panel, self.order));
        outlined!(ring.simd(), self.backward(ring, panel));
    }

    /// Copies columns into the panel, with the rows exchanged as the factors' are.
    #[inline(always)]
    fn load(&self, columns: &[Lanes<S>], panel: &mut [PanelRow<S>]) {
        for (c, column) in columns.chunks_exact(self.order).enumerate() {
            panel.iter_mut().zip(column).for_each(|(row, &element)| row[c] = element);
        }
        for &(a, b, lane) in &self.swaps {
            (0..PANEL).for_each(|c| swap_lane(panel.as_flattened_mut(), a * PANEL + c, b * PANEL + c, lane));
        }
    }

    /// Eliminates with the first `known` columns of L.
    #[inline(always)]
    fn forward(&self, ring: Residues<S>, panel: &mut [PanelRow<S>], known: usize) {
        for_tiles!(i in 0..self.order, H in [4, 1] => {
            let mut tile = self.less_products::<H>(ring, panel, i, 0..i.min(known));
            // The tile's own triangle.
            for h in 0..H {
                ring.settle_all(&mut tile[h]);
                for later in (h + 1..H).filter(|_| i + h < known) {
                    let (multiplier, solved) = (self.elements[(i + later) * self.stride + i + h], tile[h]);
                    for (value, &known) in tile[later].iter_mut().zip(&solved) {
                        *value = value.minus(multiplier, known);
                    }
                }
            }
            panel[i..i + H].copy_from_slice(&tile);
        });
    }

    #[inline(always)]
    fn backward(&self, ring: Residues<S>, panel: &mut [PanelRow<S>]) {
        for_tiles!(done in 0..self.order, H in [4, 1] => {
            let i = self.order - done - H;
            let mut tile = self.less_products::<H>(ring, panel, i, i + H..self.order);
            for h in (0..H).rev() {
                for element in &mut tile[h] {
                    *element = ring.mul(ring.settle(*element), self.inverses[i + h]);
                }
                for earlier in 0..h {
                    let (multiplier, solved) = (self.elements[(i + earlier) * self.stride + i + h], tile[h]);
                    for (value, &known) in tile[earlier].iter_mut().zip(&solved) {
                        *value = value.minus(multiplier, known);
                    }
                }
            }
            panel[i..i + H].copy_from_slice(&tile);
        });
    }

    /// H rows of the panel from row i on, less the factors' rows times the panel's rows in `range`.
    /// The sums are unsettled, with room for three more products.
    #[inline(always)]
    fn less_products<const H: usize>(
        &self,
        ring: Residues<S>,
        panel: &[PanelRow<S>],
        i: usize,
        range: Range<usize>,
    ) -> [PanelRow<S>; H] {
        let chain = Residues::<S>::CHAIN - 3;
        let (mut tile, mut k) = (*panel[i..].first_chunk().expect("the tile is in the panel"), range.start);
        loop {
            let left = Strided::rows(&self.elements, i * self.stride + k, self.stride);
            let right = Strided { elements: panel.as_flattened(), start: k * PANEL, across: 1, along: PANEL };
            tile = subtract_products(ring, tile, left, right, chain.min(range.end - k));
            k += chain;
            if k >= range.end {
                return tile;
            }
            ring.settle_all(tile.as_flattened_mut());
        }
    }

    /// Brings a nonzero to row k of the panel's column c in every lane, or fails.
    #[cold]
    fn swap_zero_pivots(
        &mut self,
        panel: &mut [PanelRow<S>],
        k: usize,
        c: usize,
        signs: &mut Lanes<S>,
    ) -> Option<()> {
        for lane in 0..S::WIDTH {
            let row = (k..self.order).find(|&i| panel[i][c].values[lane] != 0.0)?;
            if row > k {
                (0..PANEL)
                    .for_each(|j| swap_lane(panel.as_flattened_mut(), k * PANEL + j, row * PANEL + j, lane));
                (0..k - c).for_each(|j| {
                    swap_lane(&mut self.elements, k * self.stride + j, row * self.stride + j, lane)
                });
                signs.values[lane] *= -1.0;
                self.swaps.push((k, row, lane));
            }
        }
        Some(())
    }
}
