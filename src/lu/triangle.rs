//! |T⁻¹|·weights for a unit lower triangular T, and how far the computed value can be off.
//!
//! The computed inverse X has TX = I + R with |R| ≤ γ|T||X|. So a = |T⁻¹|w and â = |X|w obey
//! a ≤ â + |T⁻¹|·γ|T|â, and a ≤ â/(1 − δ) wherever γ(|T|â)ᵢ ≤ δ·wᵢ. The last is bounded by Cauchy's
//! inequality, from the 2-norms of â and of each row of T. The unit diagonal rounds nothing, so
//! |T| here leaves it out. Only γ depends on the precision.

use crate::number::{ComplexLanes, Complexes, Lanes, Ring, Vectors};

/// A 2×2 block, row after row.
type Block<T> = [[ComplexLanes<T>; 2]; 2];

/// Space for a triangle of even order, as rows of blocks. Each vector has one value for each row.
pub(crate) struct Triangle<T: Vectors> {
    ring: Complexes<T>,
    blocks: Vec<Block<T>>,
    /// Σₘ ωₘ·|Tᵢₘ|² for m < i. The caller then puts the weights w here, and gets â.
    pub values: Vec<[Lanes<T>; 2]>,
    /// The ω above.
    pub column_weights: Vec<[Lanes<T>; 2]>,
    squares: Vec<[Lanes<T>; 2]>,
}

impl<T: Vectors> Triangle<T> {
    /// An odd order is made even by a row of the identity.
    #[inline(always)]
    pub fn new(simd: T, order: usize) -> Self {
        let (ring, pairs) = (Complexes { simd }, order.div_ceil(2));
        let (zero, rows) = (ring.constant(0.0), vec![[Lanes::splat(simd, 1.0); 2]; pairs]);
        let blocks = vec![[[zero; 2]; 2]; pairs * (pairs + 1) / 2];
        Self { ring, blocks, values: rows.clone(), column_weights: rows.clone(), squares: rows }
    }

    /// Takes in T and measures its rows: T(rows[h], m) is `of_rows(rows)(h, m)`. An added row gets
    /// the weight 0, and `max` passes over its 0/0.
    #[inline(always)]
    pub fn fill<E: Fn(usize, usize) -> ComplexLanes<T>>(
        &mut self,
        order: usize,
        of_rows: impl Fn([usize; 2]) -> E,
    ) {
        let zero = self.ring.constant(0.0);
        let mut rest = &mut self.blocks[..];
        for pair in 0..self.values.len() {
            let (diagonal, blocks) =
                rest.split_off_mut(..=pair).and_then(<[_]>::split_last_mut).expect("a triangle");
            let (rows, mut weighted, mut squares) =
                ([2 * pair, (2 * pair + 1).min(order - 1)], [zero.re; 2], [zero.re; 2]);
            let element = of_rows(rows);
            for (j, (block, weights)) in blocks.iter_mut().zip(&self.column_weights).enumerate() {
                for w in 0..2 {
                    let both = [element(0, 2 * j + w), element(1, 2 * j + w)];
                    for h in 0..2 {
                        let square = both[h].norm_squared();
                        (block[h][w], weighted[h], squares[h]) =
                            (both[h], weighted[h].plus(square, weights[w]), squares[h] + square);
                    }
                }
            }
            if rows[0] == rows[1] {
                blocks.iter_mut().for_each(|block| block[1] = [zero; 2]);
                (diagonal[1][0], weighted[1], squares[1]) = (zero, zero.re, zero.re);
            } else {
                diagonal[1][0] = element(1, rows[0]);
                let square = diagonal[1][0].norm_squared();
                (weighted[1], squares[1]) =
                    (weighted[1].plus(square, self.column_weights[pair][0]), squares[1] + square);
            }
            (self.values[pair], self.squares[pair]) = (weighted, squares);
        }
    }

    /// Turns the weights in `values` into â, and T into X. Gives (δ/γ)².
    #[inline(always)]
    #[allow(clippy::needless_range_loop, reason = "the indices are those of a 2×2 block")]
    pub fn weigh_inverse(&mut self) -> Lanes<T> {
        let (ring, zero, one) = (self.ring, self.ring.constant(0.0), self.ring.constant(1.0));
        let (mut steepest, mut total) = (zero.re, zero.re);
        // The weights stay in the place of the ω, which have been used.
        self.column_weights.copy_from_slice(&self.values);
        for pair in 0..self.values.len() {
            // Invariant: the rows before this pair hold X and their â; the rest still hold T and w.
            let (earlier, own) = self.blocks.split_at_mut(pair * (pair + 1) / 2);
            let (diagonal, blocks) = own[..=pair].split_last_mut().expect("a triangle");
            let (link, weights) = (diagonal[1][0], self.values[pair]);
            let mut sums = [weights[0], weights[1].plus(link.norm_above(), weights[0])];
            for j in 0..pair {
                // Block (j, j) of X is [1 0; x 1].
                let (mut at, [[a, b], [c, d]]) = (j * (j + 3) / 2, blocks[j]);
                let x = earlier[at][1][0];
                let mut tile = [[ring.minus(-a, b, x), -b], [ring.minus(-c, d, x), -d]];
                // Xᵢⱼ = −Σ Tᵢₘ·Xₘⱼ over j ≤ m < i. It replaces Tᵢⱼ, which no later column needs.
                for (m, lower) in (j + 1..).zip(&blocks[j + 1..]) {
                    at += m;
                    let known = &earlier[at];
                    tile = ring.less_outer_product(tile, [lower[0][0], lower[1][0]], known[0]);
                    tile = ring.less_outer_product(tile, [lower[0][1], lower[1][1]], known[1]);
                }
                // The second row of the pair also depends on the first. Then âᵢ gains |Xᵢⱼ|·wⱼ.
                for w in 0..2 {
                    tile[1][w] = ring.minus(tile[1][w], link, tile[0][w]);
                    for h in 0..2 {
                        sums[h] = sums[h].plus(tile[h][w].norm_above(), self.column_weights[j][w]);
                    }
                }
                blocks[j] = tile;
            }
            *diagonal = [[one, zero], [-link, one]];
            self.values[pair] = sums;
            // (δ/γ)² = maxᵢ(‖Tᵢ‖²/wᵢ²)·‖â‖². `max` passes over a NaN, but the sum keeps it.
            for h in 0..2 {
                steepest = (self.squares[pair][h] / (weights[h] * weights[h])).max(steepest);
                total = total.plus(sums[h], sums[h]);
            }
        }
        steepest * total
    }
}
