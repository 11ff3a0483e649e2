//! det(sI − A) modulo a prime for four matrices at once, by one reduction AL = LH.
//!
//! L is unit lower triangular and H is upper Hessenberg. Column k of H and column k + 1 of L
//! come from A·lₖ = Σ hⱼₖ·lⱼ, and take the place of A's column k.

use crate::number::{LANES, Lanes, Residues, Ring, Simd, swap_lane};

/// The coefficients of the characteristic polynomial of the n×n matrix `a`, from s⁰ up to sⁿ.
#[inline(always)]
pub(crate) fn characteristic_polynomial<S: Simd>(
    ring: Residues<S>,
    a: &mut [Lanes<S>],
    n: usize,
) -> Vec<Lanes<S>> {
    reduce(ring, a, n);
    // pₖ₊₁ = s·pₖ − Σᵢ hᵢₖ·hᵢ₊₁,ᵢ⋯hₖ,ₖ₋₁·pᵢ. Once step k has read column k of H,
    // that column takes the coefficients of pₖ.
    let (zero, one) = (ring.constant(0.0), ring.constant(1.0));
    let subdiagonal: Vec<_> = (1..n).map(|k| a[k * n + k - 1]).collect();
    let (mut products, mut weights, mut current) = (vec![one; n], vec![zero; n], vec![zero; n + 1]);
    current[0] = one;
    for k in 0..n {
        for i in 0..=k {
            if i < k {
                products[i] = ring.mul(products[i], subdiagonal[k - 1]);
            }
            weights[i] = ring.mul(a[i * n + k], products[i]);
            a[i * n + k] = current[i];
        }
        current[k + 1] = one;
        for degree in (0..=k).rev() {
            let shifted = if degree > 0 { current[degree - 1] } else { zero };
            current[degree] =
                ring.settle(shifted - ring.dot(&a[degree * n..][degree..=k], &weights[degree..]));
        }
    }
    current
}

#[inline(always)]
fn reduce<S: Simd>(ring: Residues<S>, a: &mut [Lanes<S>], n: usize) {
    let (zero, one) = (ring.constant(0.0), ring.constant(1.0));
    // At step k this is −h₁ₖ … −hₖₖ, then lₖ from its unit diagonal down.
    let mut factors = vec![zero; n];
    for k in 0..n {
        factors[k] = one;
        for i in 0..n {
            let row = &a[i * n..][..n];
            a[i * n + k] = if i > k {
                ring.dot(row, &factors)
            } else {
                let sum = ring.settle(
                    ring.dot(&row[k..], &factors[k..]) + ring.dot(&row[..i.saturating_sub(1)], &factors),
                );
                if i > 0 {
                    factors[i - 1] = -sum;
                }
                sum
            };
        }
        if k + 2 < n {
            if a[(k + 1) * n + k].any_zero() {
                swap_zero_pivots(a, n, k);
            }
            let inverse = ring.inverse(a[(k + 1) * n + k]);
            for i in k + 2..n {
                factors[i] = ring.mul(a[i * n + k], inverse);
                a[i * n + k] = factors[i];
            }
        }
    }
}

/// Brings a nonzero to the subdiagonal of column k, by a similarity, in each lane that has one.
#[cold]
fn swap_zero_pivots<S>(a: &mut [Lanes<S>], n: usize, k: usize) {
    for lane in 0..LANES {
        if let Some(row) = (k + 1..n).find(|&i| a[i * n + k].values[lane] != 0.0).filter(|&i| i > k + 1) {
            (0..n).for_each(|j| swap_lane(a, (k + 1) * n + j, row * n + j, lane));
            (0..n).for_each(|i| swap_lane(a, i * n + k + 1, i * n + row, lane));
        }
    }
}
