//! det(sI − A) modulo a prime for one matrix a lane, by one reduction AL = LH.
//!
//! L is unit lower triangular and H is upper Hessenberg. Column k of H and column k + 1 of L
//! come from A·lₖ = Σ hⱼₖ·lⱼ, and take the place of A's column k. Each element that is read serves
//! only one product, so memory sets the pace, and the matrix is held in singles.

use crate::number::{Lanes, Residues, Ring, Vectors, for_tiles, outlined};

/// The most rows in a tile.
const TALLEST: usize = 8;

/// A square matrix of residues, row after row.
pub(crate) struct Square<S: Vectors> {
    order: usize,
    stride: usize,
    elements: Vec<S::Packed>,
}

impl<S: Vectors> Square<S> {
    pub fn new(order: usize) -> Self {
        Self { order, stride: order | 1, elements: vec![S::Packed::default(); order * (order | 1)] }
    }

    pub fn clear(&mut self) {
        self.elements.fill(S::Packed::default());
    }

    #[inline(always)]
    pub fn set(&mut self, row: usize, column: usize, value: Lanes<S>) {
        self.elements[row * self.stride + column] = value.packed();
    }

    #[inline(always)]
    fn get(&self, ring: Residues<S>, row: usize, column: usize) -> Lanes<S> {
        Lanes::unpacked(ring.simd(), self.elements[row * self.stride + column])
    }

    /// The coefficients of the characteristic polynomial, from s⁰ up to sⁿ. The matrix is spoilt.
    /// `poll` is called once a column, and may end the work.
    pub fn characteristic_polynomial<E>(
        &mut self,
        ring: Residues<S>,
        poll: &dyn Fn(usize) -> Result<(), E>,
    ) -> Result<Vec<Lanes<S>>, E> {
        outlined!(ring.simd(), self.reduce(ring, poll))?;
        Ok(outlined!(ring.simd(), self.expand(ring)))
    }

    #[inline(always)]
    fn reduce<E>(&mut self, ring: Residues<S>, poll: &dyn Fn(usize) -> Result<(), E>) -> Result<(), E> {
        let (n, zero) = (self.order, ring.constant(0.0));
        // At step k this is h₁ₖ … hₖₖ, then −lₖ from its unit diagonal down.
        let (mut factors, mut product) = (vec![zero; n], vec![zero; n]);
        for k in 0..n {
            // A·lₖ, from the columns that are still A's.
            factors[k] = ring.constant(-1.0);
            for_tiles!(i in 0..n, H in [8, 4, 1] => {
                let tile = self.less_products::<H>(ring, &[zero; H], (i, k), &factors[k..]);
                product[i..i + H].copy_from_slice(&tile);
            });
            // Row i of L has its multipliers in the columns before i − 1, so each hᵢₖ needs those above it.
            for_tiles!(i in 0..k + 1, H in [8, 4, 1] => {
                let known = &factors[..i.saturating_sub(1)];
                let mut tile = self.less_products::<H>(ring, &product[i..], (i, 0), known);
                for h in 0..H {
                    let sum = ring.settle(tile[h]);
                    self.set(i + h, k, sum);
                    let Some(column) = (i + h).checked_sub(1) else { continue };
                    factors[column] = sum;
                    for (later, value) in tile.iter_mut().enumerate().skip(h + 1) {
                        *value = value.minus(self.get(ring, i + later, column), sum);
                    }
                }
            });
            // What is left below the diagonal is hₖ₊₁,ₖ·lₖ₊₁.
            for_tiles!(i in k + 1..n, H in [8, 4, 1] => {
                let tile = self.less_products::<H>(ring, &product[i..], (i, 0), &factors[..k]);
                for (row, sum) in (i..).zip(tile) {
                    self.set(row, k, sum);
                }
            });
            if k + 2 < n {
                if self.get(ring, k + 1, k).any_zero() {
                    self.swap_zero_pivots(k);
                }
                // Where the whole column is zero, the inverse is 0 and lₖ₊₁ is a unit vector: H splits there.
                let inverse = ring.inverse(self.get(ring, k + 1, k));
                for (i, factor) in factors.iter_mut().enumerate().skip(k + 2) {
                    let multiplier = ring.mul(self.get(ring, i, k), inverse);
                    self.set(i, k, multiplier);
                    *factor = -multiplier;
                }
            }
            poll(k)?;
        }
        Ok(())
    }

    /// pₖ₊₁ = s·pₖ − Σᵢ hᵢₖ·hᵢ₊₁,ᵢ⋯hₖ,ₖ₋₁·pᵢ. Once step k has read column k of H, that column takes
    /// the coefficients of pₖ.
    #[inline(always)]
    fn expand(&mut self, ring: Residues<S>) -> Vec<Lanes<S>> {
        let (n, zero, one) = (self.order, ring.constant(0.0), ring.constant(1.0));
        let subdiagonal: Vec<_> = (1..n).map(|k| self.get(ring, k, k - 1)).collect();
        let (mut products, mut weights) = (vec![one; n], vec![zero; n]);
        // The coefficients of pₖ end at `n`, so that they are also those of s·pₖ one place earlier.
        let mut ends = vec![zero; n + 1];
        ends[n] = one;
        for k in 0..n {
            for product in &mut products[..k] {
                *product = ring.mul(*product, subdiagonal[k - 1]);
            }
            for i in 0..=k {
                weights[i] = ring.mul(self.get(ring, i, k), products[i]);
                self.set(i, k, ends[n - k + i]);
            }
            // A tile reads a few places below the triangle.
            for i in k + 1..n.min(k + TALLEST) {
                self.set(i, k, zero);
            }
            let next = &mut ends[n - k - 1..];
            for_tiles!(i in 0..k + 1, H in [8, 4, 1] => {
                let tile = self.less_products::<H>(ring, &next[i..], (i, i), &weights[i..=k]);
                next[i..i + H].copy_from_slice(&tile);
            });
        }
        ends
    }

    /// The first H sums less H rows, from this element on, times the factors. They are settled.
    #[inline(always)]
    fn less_products<const H: usize>(
        &self,
        ring: Residues<S>,
        sums: &[Lanes<S>],
        (row, column): (usize, usize),
        factors: &[Lanes<S>],
    ) -> [Lanes<S>; H] {
        let (mut tile, mut start) =
            (*sums.first_chunk::<H>().expect("one sum a row"), row * self.stride + column);
        for chain in factors.chunks(Residues::<S>::CHAIN) {
            let mut rows = [&self.elements[..0]; H];
            for (h, row) in rows.iter_mut().enumerate() {
                *row = &self.elements[start + h * self.stride..][..chain.len()];
            }
            for (j, &factor) in chain.iter().enumerate() {
                for h in 0..H {
                    tile[h] = tile[h].minus(Lanes::unpacked(ring.simd(), rows[h][j]), factor);
                }
            }
            ring.settle_all(&mut tile);
            start += chain.len();
        }
        tile
    }

    /// Brings a nonzero to the subdiagonal of column k, by a similarity, in each lane that has one.
    #[cold]
    fn swap_zero_pivots(&mut self, k: usize) {
        let (n, stride, a) = (self.order, self.stride, &mut self.elements);
        #[allow(clippy::needless_range_loop, reason = "a lane is the last index of many elements")]
        for lane in 0..S::WIDTH {
            let Some(row) = (k + 1..n).find(|&i| a[i * stride + k][lane] != 0.0).filter(|&i| i > k + 1)
            else {
                continue;
            };
            let rows = (0..n).map(|j| ((k + 1) * stride + j, row * stride + j));
            for (x, y) in rows.chain((0..n).map(|i| (i * stride + k + 1, i * stride + row))) {
                (a[x][lane], a[y][lane]) = (a[y][lane], a[x][lane]);
            }
        }
    }
}
