//! det(sI − A) modulo a prime for four matrices at once, by one reduction AL = LH.
//!
//! L is unit lower triangular and H is upper Hessenberg. Column k of H and column k + 1 of L
//! come from A·lₖ = Σ hⱼₖ·lⱼ, and take the place of A's column k.

use super::Bordered;
use super::products::{Strided, load_tile, subtract_products};
use crate::number::{LANES, Lanes, Residues, Ring, Simd, Vectors, for_tiles, outlined, swap_lane};

/// The most rows in a tile.
const TALLEST: usize = 8;

/// A square matrix of integers under 2²⁴, in strips of rows that are each read straight through.
pub(crate) struct Strips {
    order: usize,
    columns: Vec<[f64; TALLEST]>,
}

impl Strips {
    pub fn zeros(order: usize) -> Self {
        Self { order, columns: vec![[0.0; TALLEST]; order.div_ceil(TALLEST) * order] }
    }

    #[inline]
    pub fn entry(&mut self, row: usize, column: usize) -> &mut f64 {
        &mut self.columns[row / TALLEST * self.order + column][row % TALLEST]
    }

    #[inline(always)]
    fn strip(&self, index: usize) -> &[[f64; TALLEST]] {
        &self.columns[index * self.order..][..self.order]
    }
}

/// Four matrices that have most in common: row i is `row_factors[i]` times the sum of the rest.
pub(crate) struct Alike<'a, S: Vectors> {
    /// The entries of all four.
    pub common: &'a Strips,
    /// (row, column, settled value) for what is added to them.
    pub own: &'a [(usize, usize, Lanes<S>)],
    pub row_factors: &'a [Lanes<S>],
}

impl<S: Simd> Alike<'_, S> {
    /// Writes the columns from `first` on.
    #[inline(always)]
    fn spread(&self, ring: Residues<S>, a: &mut [Lanes<S>], stride: usize, first: usize) {
        let n = self.row_factors.len();
        for (i, (row, &factor)) in a.chunks_exact_mut(stride).zip(self.row_factors).enumerate() {
            for (element, column) in row[first..n].iter_mut().zip(&self.common.strip(i / TALLEST)[first..]) {
                *element = ring.mul(ring.constant(column[i % TALLEST]), factor);
            }
        }
        for &(i, j, value) in self.own.iter().filter(|own| own.1 >= first) {
            a[i * stride + j] = ring.settle(a[i * stride + j].plus(value, self.row_factors[i]));
        }
    }

    /// product = −A·factors over the columns from `first` on. It reads a quarter of the memory
    /// that the four matrices take.
    #[inline(always)]
    fn times(&self, ring: Residues<S>, factors: &[Lanes<S>], first: usize, product: &mut [Lanes<S>]) {
        let (simd, chain) = (ring.simd(), Residues::<S>::CHAIN);
        let rings = [ring.of_lane(0), ring.of_lane(1), ring.of_lane(2), ring.of_lane(3)];
        for (index, rows) in product.chunks_mut(TALLEST).enumerate() {
            // Here a vector is four rows of one matrix, so that each load serves all four matrices.
            let mut sums = [[ring.constant(0.0); TALLEST / LANES]; LANES];
            for (columns, factors) in
                self.common.strip(index)[first..].chunks(chain).zip(factors[first..].chunks(chain))
            {
                for (column, factor) in columns.iter().zip(factors) {
                    for (sums, &factor) in sums.iter_mut().zip(&factor.values) {
                        for (sum, entries) in sums.iter_mut().zip(column.as_chunks().0) {
                            *sum = sum.minus(Lanes::new(simd, *entries), ring.constant(factor));
                        }
                    }
                }
                for (sums, ring) in sums.iter_mut().zip(rings) {
                    ring.settle_all(sums);
                }
            }
            for (i, row) in rows.iter_mut().enumerate() {
                let of_lane = |lane: usize| sums[lane][i / LANES].values[i % LANES];
                row.values = [of_lane(0), of_lane(1), of_lane(2), of_lane(3)];
            }
        }
        for &(i, j, value) in self.own.iter().filter(|own| own.1 >= first) {
            product[i] = ring.settle(product[i].minus(value, factors[j]));
        }
        for (element, &factor) in product.iter_mut().zip(self.row_factors) {
            *element = ring.mul(*element, factor);
        }
    }
}

/// The coefficients of the characteristic polynomial, from s⁰ up to sⁿ. `a` is space for the matrix.
#[inline(always)]
pub(crate) fn characteristic_polynomial<S: Simd>(
    ring: Residues<S>,
    matrix: &Alike<S>,
    a: &mut [Lanes<S>],
    Bordered { order: n, stride, .. }: Bordered,
) -> Vec<Lanes<S>> {
    outlined!(ring.simd(), reduce(ring, matrix, a, n, stride));
    // pₖ₊₁ = s·pₖ − Σᵢ hᵢₖ·hᵢ₊₁,ᵢ⋯hₖ,ₖ₋₁·pᵢ. Once step k has read column k of H,
    // that column takes the coefficients of pₖ.
    let (zero, one) = (ring.constant(0.0), ring.constant(1.0));
    let subdiagonal: Vec<_> = (1..n).map(|k| a[k * stride + k - 1]).collect();
    let (mut products, mut weights) = (vec![one; n], vec![zero; n]);
    // The coefficients of pₖ end at `n`, so that they are also those of s·pₖ one place earlier.
    let mut ends = vec![zero; n + 1];
    ends[n] = one;
    for k in 0..n {
        for product in &mut products[..k] {
            *product = ring.mul(*product, subdiagonal[k - 1]);
        }
        for i in 0..=k {
            weights[i] = ring.mul(a[i * stride + k], products[i]);
            a[i * stride + k] = ends[n - k + i];
        }
        (k + 1..n.min(k + TALLEST)).for_each(|i| a[i * stride + k] = zero);
        let next = &mut ends[n - k - 1..];
        for_tiles!(i in 0..k + 1, H in [8, 4, 2, 1] => {
            let tile = less_products::<S, H>(ring, &next[i..], Strided::rows(a, i * stride + i, stride), &weights[i..=k]);
            next[i..i + H].copy_from_slice(&tile);
        });
    }
    ends
}

/// sums − rows·factors for the first H sums and rows, settled.
#[inline(always)]
fn less_products<S: Simd, const H: usize>(
    ring: Residues<S>,
    sums: &[Lanes<S>],
    mut rows: Strided<Lanes<S>>,
    factors: &[Lanes<S>],
) -> [Lanes<S>; H] {
    let mut tile = load_tile::<_, H, 1>(sums, 0, 1);
    for chain in factors.chunks(Residues::<S>::CHAIN) {
        tile = subtract_products(ring, tile, rows, Strided::line(chain), chain.len());
        ring.settle_all(tile.as_flattened_mut());
        rows.start += chain.len();
    }
    *tile.as_flattened().first_chunk().expect("one sum a row")
}

#[inline(always)]
fn reduce<S: Simd>(ring: Residues<S>, matrix: &Alike<S>, a: &mut [Lanes<S>], n: usize, stride: usize) {
    let (zeros, at) = ([ring.constant(0.0); TALLEST], |i: usize, j: usize| i * stride + j);
    // At step k this is h₁ₖ … hₖₖ, then −lₖ from its unit diagonal down.
    let mut factors = vec![zeros[0]; n];
    let mut product = factors.clone();
    // Once rows are swapped, or where little is common, the columns still to come are held in `a`.
    let mut is_spread = 8 * matrix.own.len() > n * n;
    if is_spread {
        matrix.spread(ring, a, stride, 0);
    }
    for k in 0..n {
        factors[k] = ring.constant(-1.0);
        if is_spread {
            for_tiles!(i in 0..n, H in [8, 4, 2, 1] => {
                let tile = less_products::<S, H>(ring, &zeros, Strided::rows(a, at(i, k), stride), &factors[k..]);
                product[i..i + H].copy_from_slice(&tile);
            });
        } else {
            outlined!(ring.simd(), matrix.times(ring, &factors, k, &mut product));
        }
        // Row i of L has its multipliers in the columns before i − 1, so each hᵢₖ needs those above it.
        for_tiles!(i in 0..k + 1, H in [8, 4, 2, 1] => {
            let known = &factors[..i.saturating_sub(1)];
            let mut tile = less_products::<S, H>(ring, &product[i..], Strided::rows(a, at(i, 0), stride), known);
            for h in 0..H {
                let sum = ring.settle(tile[h]);
                a[at(i + h, k)] = sum;
                let Some(column) = (i + h).checked_sub(1) else { continue };
                factors[column] = sum;
                for later in h + 1..H {
                    tile[later] = tile[later].minus(a[at(i + later, column)], sum);
                }
            }
        });
        for_tiles!(i in k + 1..n, H in [8, 4, 2, 1] => {
            let tile = less_products::<S, H>(ring, &product[i..], Strided::rows(a, at(i, 0), stride), &factors[..k]);
            (0..H).for_each(|h| a[at(i + h, k)] = tile[h]);
        });
        if k + 2 < n {
            if a[at(k + 1, k)].any_zero() {
                if !std::mem::replace(&mut is_spread, true) {
                    matrix.spread(ring, a, stride, k + 1);
                }
                swap_zero_pivots(a, n, stride, k);
            }
            let inverse = ring.inverse(a[at(k + 1, k)]);
            for i in k + 2..n {
                a[at(i, k)] = ring.mul(a[at(i, k)], inverse);
                factors[i] = -a[at(i, k)];
            }
        }
    }
}

/// Brings a nonzero to the subdiagonal of column k, by a similarity, in each lane that has one.
#[cold]
fn swap_zero_pivots<S: Simd>(a: &mut [Lanes<S>], n: usize, stride: usize, k: usize) {
    for lane in 0..LANES {
        if let Some(row) = (k + 1..n).find(|&i| a[i * stride + k].values[lane] != 0.0).filter(|&i| i > k + 1)
        {
            (0..n).for_each(|j| swap_lane(a, (k + 1) * stride + j, row * stride + j, lane));
            (0..n).for_each(|i| swap_lane(a, i * stride + k + 1, i * stride + row, lane));
        }
    }
}
