//! det(sI − A) modulo a prime for one matrix a lane, by one reduction AL = LH.
//!
//! L is unit lower triangular and H is upper Hessenberg. Column k of H and column k + 1 of L
//! come from A·lₖ = Σ hⱼₖ·lⱼ, and take the place of A's column k.

use super::Bordered;
use super::products::{Strided, load_tile, subtract_products};
use crate::number::{Lanes, Residues, Ring, Vectors, for_tiles, outlined, swap_lane};

/// The most rows in a tile.
const TALLEST: usize = 8;

/// The coefficients of the characteristic polynomial, from s⁰ up to sⁿ. The matrix is spoilt.
#[inline(always)]
pub(crate) fn characteristic_polynomial<S: Vectors>(
    ring: Residues<S>,
    a: &mut [Lanes<S>],
    Bordered { order: n, stride, .. }: Bordered,
) -> Vec<Lanes<S>> {
    outlined!(ring.simd(), reduce(ring, a, n, stride));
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
fn less_products<S: Vectors, const H: usize>(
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
fn reduce<S: Vectors>(ring: Residues<S>, a: &mut [Lanes<S>], n: usize, stride: usize) {
    let (zeros, at) = ([ring.constant(0.0); TALLEST], |i: usize, j: usize| i * stride + j);
    // At step k this is h₁ₖ … hₖₖ, then −lₖ from its unit diagonal down.
    let mut factors = vec![zeros[0]; n];
    let mut product = factors.clone();
    for k in 0..n {
        // A·lₖ, from the columns that are still A's.
        factors[k] = ring.constant(-1.0);
        for_tiles!(i in 0..n, H in [8, 4, 2, 1] => {
            let tile = less_products::<S, H>(ring, &zeros, Strided::rows(a, at(i, k), stride), &factors[k..]);
            product[i..i + H].copy_from_slice(&tile);
        });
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
        // What is left below the diagonal is hₖ₊₁,ₖ·lₖ₊₁.
        for_tiles!(i in k + 1..n, H in [8, 4, 2, 1] => {
            let tile = less_products::<S, H>(ring, &product[i..], Strided::rows(a, at(i, 0), stride), &factors[..k]);
            (0..H).for_each(|h| a[at(i + h, k)] = tile[h]);
        });
        if k + 2 < n {
            if a[at(k + 1, k)].any_zero() {
                swap_zero_pivots(a, n, stride, k);
            }
            // Where the whole column is zero, the inverse is 0 and lₖ₊₁ is a unit vector: H splits there.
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
fn swap_zero_pivots<S: Vectors>(a: &mut [Lanes<S>], n: usize, stride: usize, k: usize) {
    for lane in 0..S::WIDTH {
        if let Some(row) = (k + 1..n).find(|&i| a[i * stride + k].values[lane] != 0.0).filter(|&i| i > k + 1)
        {
            (0..n).for_each(|j| swap_lane(a, (k + 1) * stride + j, row * stride + j, lane));
            (0..n).for_each(|i| swap_lane(a, i * stride + k + 1, i * stride + row, lane));
        }
    }
}
