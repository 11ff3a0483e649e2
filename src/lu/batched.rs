//! PA = LU for four complex matrices at once.
//!
//! Neighbouring points mostly agree on a good pivot, so the lanes share one pivot row while it is
//! near the best in each, and otherwise each takes its own. Steps are taken a panel at a time, and
//! every sum runs over ascending steps.

use super::Batch;
use crate::number::{ComplexLanes, Complexes, LANES, Lanes, Ring, Simd, outlined};

/// One pivot row serves all lanes while no multiplier's square passes this.
const SHARED_PIVOT: f64 = 16.0;
/// What is left of a matrix takes wide panels while its order is over this, to spare the cache.
const FITS_CACHE: usize = 40;

/// The search of one column for its pivot.
struct Search<S> {
    /// The row whose lanes have the largest product, and the bits of that product.
    row: usize,
    merit: u64,
    /// The largest square in each lane.
    largest: Lanes<S>,
}

impl<S: Simd> Search<S> {
    #[inline(always)]
    fn from(row: usize, simd: S) -> Self {
        Self { row, merit: 0, largest: Lanes::splat(simd, 0.0) }
    }

    #[inline(always)]
    fn see(&mut self, row: usize, element: ComplexLanes<S>) {
        let size = element.norm_squared();
        // Positive doubles are ordered as their bits are.
        let merit = size.product().values[0].to_bits();
        self.row = std::hint::select_unpredictable(merit > self.merit, row, self.row);
        (self.merit, self.largest) = (self.merit.max(merit), self.largest.max(size));
    }
}

impl<S: Simd> Batch<S> {
    /// Fills `entries`, `signs` and `reciprocals`.
    #[inline(always)]
    pub(super) fn factor_batched(&mut self) {
        let (n, simd) = (self.order, self.ring.simd);
        self.signs = Lanes::splat(simd, 1.0);
        let mut search = Search::from(0, simd);
        for i in 0..n {
            search.see(i, self.entries[i * self.stride]);
        }
        let mut k = n % 2;
        if k == 1 {
            search = outlined!(simd, self.panel::<1>(0, search));
        }
        while n - k > FITS_CACHE {
            (search, k) = (outlined!(simd, self.panel::<6>(k, search)), k + 6);
        }
        while k < n {
            (search, k) = (self.panel::<2>(k, search), k + 2);
        }
    }

    /// Takes R steps from step `first` on, which leave an even order. Searches the next column.
    #[inline(always)]
    fn panel<const R: usize>(&mut self, first: usize, mut search: Search<S>) -> Search<S> {
        let (n, stride, ring) = (self.order, self.stride, self.ring);
        for t in 0..R {
            let k = first + t;
            let reciprocal = self.take_pivot(k, &search);
            search = Search::from(k + 1, ring.simd);
            let (above, below) = self.entries[first * stride..n * stride].split_at_mut(t * stride);
            let (own, below) = below.split_at_mut(stride);
            for s in 0..t {
                let multiplier = own[first + s];
                for (element, &upper) in own[k + 1..n].iter_mut().zip(&above[s * stride + k + 1..]) {
                    *element = ring.minus(*element, multiplier, upper);
                }
            }
            let mut next_column = [own[k + 1]; R];
            (0..t).for_each(|s| next_column[s] = above[s * stride + k + 1]);
            for i in k + 1..n {
                let row = &mut below[(i - k - 1) * stride + first..][..R];
                row[t] = ring.mul(row[t], reciprocal);
                if t + 1 < R {
                    let mut element = row[t + 1];
                    for s in 0..=t {
                        element = ring.minus(element, row[s], next_column[s]);
                    }
                    row[t + 1] = element;
                    search.see(i, element);
                }
            }
        }
        let (end, pairs) = (first + R, (n - first - R) / 2);
        let (above, mut below) = self.entries[first * stride..].split_at_mut(R * stride);
        let mut upper: [&[[_; 2]]; R] = [&[]; R];
        (0..R).for_each(|s| upper[s] = &above[s * stride + end..].as_chunks().0[..pairs]);
        for i in (end..n).step_by(2) {
            let (one, other) =
                below.split_off_mut(..2 * stride).expect("the order is even").split_at_mut(stride);
            update_rows(ring, [&mut one[first..], &mut other[first..]], upper, pairs);
            search.see(i, one[end]);
            search.see(i + 1, other[end]);
        }
        search
    }

    /// Brings the pivots to row k, and gives their reciprocals.
    #[inline(always)]
    fn take_pivot(&mut self, k: usize, search: &Search<S>) -> ComplexLanes<S> {
        let (n, stride, largest) = (self.order, self.stride, search.largest);
        let mut pivot = self.entries[search.row * stride + k];
        let shortfall = largest.minus(pivot.norm_squared(), largest.constant(SHARED_PIVOT));
        if shortfall.values.iter().fold(false, |any, &lane| any | (lane > 0.0)) {
            outlined!(self.ring.simd, self.pivot_each_lane(k));
            pivot = self.entries[k * stride + k];
        } else if search.row != k {
            // One of the two rows is negated, which keeps the sign of the determinant.
            let (above, below) = self.entries.split_at_mut(search.row * stride);
            for (a, b) in above[k * stride..][..n].iter_mut().zip(&mut below[..n]) {
                let negated = -*a;
                *a = *b;
                *b = negated;
            }
            std::mem::swap(&mut above[k * stride + n], &mut below[n]);
        }
        self.reciprocals[k] = pivot.reciprocal();
        self.reciprocals[k]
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
                (a.re, b.re) = (pivot_rows.if_equal(this, b.re, a.re), pivot_rows.if_equal(this, a.re, b.re));
                (a.im, b.im) = (pivot_rows.if_equal(this, b.im, a.im), pivot_rows.if_equal(this, a.im, b.im));
            }
        }
    }
}

/// For two rows that start with their R multipliers: the rest, less multipliers·upper.
#[inline(always)]
fn update_rows<S: Simd, const R: usize>(
    ring: Complexes<S>,
    [one, other]: [&mut [ComplexLanes<S>]; 2],
    upper: [&[[ComplexLanes<S>; 2]]; R],
    pairs: usize,
) {
    let ((one_lower, one), (other_lower, other)) = (one.split_at_mut(R), other.split_at_mut(R));
    let (one, other) = (&mut one.as_chunks_mut().0[..pairs], &mut other.as_chunks_mut().0[..pairs]);
    for j in 0..pairs {
        let mut tile = [one[j], other[j]];
        for s in 0..R {
            tile = ring.less_outer_product(tile, [one_lower[s], other_lower[s]], upper[s][j]);
        }
        [one[j], other[j]] = tile;
    }
}
