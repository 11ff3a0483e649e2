//! PA = LU in twofold precision, for one matrix in each lane.
//!
//! This is Crout's order: step k makes column k of L and row k of U, each element by a single sum.
//! The lanes share a pivot row, and only those where it is far from the best take their own.

use super::sum::{PRODUCT_ERROR, RECIPROCAL_ERROR, SUBTRACT, Sum, Twofold, sum_error};
use crate::number::{Lanes, Vectors, lanes_in, outlined};

/// A lane keeps the shared pivot while no multiplier's square passes this.
const SHARED_PIVOT: f64 = 9.0;
/// A smaller pivot is replaced by this, so that none is zero and no product underflows.
const LEAST_PIVOT: f64 = 1e-60;

/// Space to factor matrices whose entries are scaled to about 1.
pub(super) struct Factors<S: Vectors> {
    pub simd: S,
    pub order: usize,
    /// The matrix, whose elements under the diagonal become L.
    entries: Vec<Twofold<S>>,
    /// For each row of the factors, where it starts in `entries`.
    starts: Vec<usize>,
    /// U above its diagonal, column after column.
    upper: Vec<Twofold<S>>,
    pub pivots: Vec<Twofold<S>>,
    pub signs: Lanes<S>,
    /// The squared 2-norm of each row of the matrix as given.
    pub row_squares: Vec<Lanes<S>>,
    /// Ascending εₖ, with |LU − PA|ᵢⱼ ≤ ε at min(i, j) for the true matrix A.
    pub errors: Vec<Lanes<S>>,
    /// For each row, the squared norm of its part of L so far, and the square of its candidate for the pivot.
    lower_squares: Vec<[Lanes<S>; 2]>,
    /// For each column, the squared norm of its part of U so far.
    upper_squares: Vec<Lanes<S>>,
}

fn column_start(column: usize) -> usize {
    column * column.saturating_sub(1) / 2
}

impl<S: Vectors> Factors<S> {
    #[inline(always)]
    pub fn new(simd: S, order: usize) -> Self {
        let zero = Lanes::splat(simd, 0.0);
        // An odd row length spreads a column over the cache.
        let (stride, element) = (order | 1, Twofold::real(zero));
        Self {
            simd,
            order,
            entries: vec![element; order * stride],
            starts: (0..order).map(|row| row * stride).collect(),
            upper: vec![element; column_start(order)],
            pivots: vec![element; order],
            signs: zero,
            row_squares: vec![zero; order],
            errors: vec![zero; order],
            lower_squares: vec![[zero; 2]; order],
            upper_squares: vec![zero; order],
        }
    }

    /// Row i of the matrix, to be filled before each [`Self::factor`].
    #[inline(always)]
    pub fn row_mut(&mut self, i: usize) -> &mut [Twofold<S>] {
        &mut self.entries[self.starts[i]..][..self.order]
    }

    /// Row i of L, left of the diagonal.
    #[inline(always)]
    pub fn lower_row(&self, i: usize) -> &[Twofold<S>] {
        &self.entries[self.starts[i]..][..i]
    }

    /// Column j of U, above the diagonal.
    #[inline(always)]
    pub fn upper_column(&self, j: usize) -> &[Twofold<S>] {
        &self.upper[column_start(j)..][..j]
    }

    /// Factors a matrix whose entries are within `entry_error` of the true ones.
    #[inline(always)]
    pub fn factor(&mut self, entry_error: f64) {
        let (n, simd, zero) = (self.order, self.simd, self.signs.constant(0.0));
        let mut largest = zero;
        for (&start, total) in self.starts.iter().zip(&mut self.row_squares) {
            *total = zero;
            for entry in &self.entries[start..][..n] {
                let square = entry.high.norm_squared();
                (*total, largest) = (*total + square, largest.max(square));
            }
        }
        self.lower_squares.fill([zero; 2]);
        self.upper_squares.fill(zero);
        self.signs = zero.constant(1.0);
        // The floor covers a pivot that is replaced, and all underflow.
        let (floor, largest) = (zero.constant(3.0 * LEAST_PIVOT), largest.sqrt());
        let (mut error, mut longest_row, mut longest_column) = (zero, zero, zero);
        for k in 0..n {
            // By Cauchy's inequality this bounds |aᵢⱼ| + Σ|lᵢₘ||uₘⱼ| in every sum of the step.
            let bound = largest + floor + (longest_row * longest_column).sqrt();
            let candidate = outlined!(simd, self.take_pivot(k, bound));
            longest_row = outlined!(simd, self.divide_column(k));
            longest_column = outlined!(simd, self.make_upper_row(k, bound));
            let division = candidate * zero.constant(RECIPROCAL_ERROR + PRODUCT_ERROR);
            error = error.max(division.plus(bound, zero.constant(sum_error(2 * k))));
            self.errors[k] = error + floor + zero.constant(entry_error);
        }
    }

    /// Brings column k up to date, and its pivots to row k. Gives its largest modulus.
    #[inline(always)]
    fn take_pivot(&mut self, k: usize, bound: Lanes<S>) -> Lanes<S> {
        let column = &self.upper[column_start(k)..][..k];
        let (mut largest, mut best) = (bound.constant(0.0), (0, k));
        for i in k..self.order {
            let (lower, rest) = self.entries[self.starts[i]..].split_at_mut(k);
            rest[0] = Sum::starting_at(&rest[0], bound).finish_with::<SUBTRACT>(lower, column);
            let square = rest[0].high.norm_squared();
            (self.lower_squares[i][1], largest) = (square, largest.max(square));
            best = best.max((square.log_products(square)[0], i));
        }
        self.starts.swap(k, best.1);
        self.lower_squares.swap(k, best.1);
        self.signs = self.signs * bound.constant(if best.1 == k { 1.0 } else { -1.0 });
        for lane in lanes_in(largest.greater_lanes(self.lower_squares[k][1] * bound.constant(SHARED_PIVOT))) {
            let square = |i: usize| self.lower_squares[i][1].values[lane];
            if largest.values[lane] > SHARED_PIVOT * square(k)
                && let Some(row) = (k + 1..self.order).find(|&i| square(i) == largest.values[lane])
            {
                self.exchange_where_larger(k, row);
            }
        }
        let (square, least) = (self.lower_squares[k][1], bound.constant(LEAST_PIVOT * LEAST_PIVOT));
        let mut stand_in = Twofold::real(bound.constant(LEAST_PIVOT));
        self.pivots[k] = self.entries[self.starts[k] + k];
        for (part, other) in self.pivots[k].parts_mut().into_iter().zip(stand_in.parts_mut()) {
            *part = least.if_greater(square, *other, *part);
        }
        largest.sqrt()
    }

    /// Exchanges row k with a later one, in the lanes where that has the larger candidate.
    #[inline(always)]
    fn exchange_where_larger(&mut self, k: usize, row: usize) {
        let (n, zero, one) = (self.order, self.signs.constant(0.0), self.signs.constant(1.0));
        let [own, other] = self.lower_squares.get_disjoint_mut([k, row]).expect("two rows");
        let flags = other[1].if_greater(own[1], one, zero);
        for (a, b) in own.iter_mut().zip(other) {
            flags.swap_if_equal(one, a, b);
        }
        let rows = [k, row].map(|i| self.starts[i]..self.starts[i] + n);
        let [own, other] = self.entries.get_disjoint_mut(rows).expect("two rows");
        for (a, b) in own.iter_mut().zip(other) {
            let (a, b) = (a.parts_mut(), b.parts_mut());
            for part in 0..4 {
                flags.swap_if_equal(one, a[part], b[part]);
            }
        }
        self.signs = flags.if_equal(one, -self.signs, self.signs);
    }

    /// Makes column k of L. Gives the largest squared norm of a later row of L.
    #[inline(always)]
    fn divide_column(&mut self, k: usize) -> Lanes<S> {
        let (reciprocal, mut longest) = (self.pivots[k].reciprocal(), self.signs.constant(0.0));
        for (&start, [total, _]) in self.starts.iter().zip(&mut self.lower_squares).skip(k + 1) {
            let element = &mut self.entries[start + k];
            *element = element.times(&reciprocal);
            *total = *total + element.high.norm_squared();
            longest = longest.max(*total);
        }
        longest
    }

    /// Makes row k of U. Gives the largest squared norm of a later column of U.
    #[inline(always)]
    fn make_upper_row(&mut self, k: usize, bound: Lanes<S>) -> Lanes<S> {
        let (row, mut longest) = (&self.entries[self.starts[k]..][..self.order], bound.constant(0.0));
        for (j, total) in self.upper_squares.iter_mut().enumerate().skip(k + 1) {
            let (column, rest) = self.upper[column_start(j)..].split_at_mut(k);
            rest[0] = Sum::starting_at(&row[j], bound).finish_with::<SUBTRACT>(&row[..k], column);
            *total = *total + rest[0].high.norm_squared();
            longest = longest.max(*total);
        }
        longest
    }
}
