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

/// A factorisation under way. Rows change places as slices, so nothing is copied.
struct Factoring<'a, S> {
    ring: Complexes<S>,
    rows: Vec<&'a mut [ComplexLanes<S>]>,
    starts: &'a mut [usize],
    reciprocals: &'a mut [ComplexLanes<S>],
    signs: Lanes<S>,
}

impl<S: Simd> Batch<S> {
    /// Fills `entries`, `starts`, `signs` and `reciprocals`.
    #[inline(always)]
    pub(super) fn factor_batched(&mut self) {
        let (n, simd) = (self.order, self.ring.simd);
        let mut state = Factoring {
            ring: self.ring,
            rows: self.entries[..n * self.stride].chunks_exact_mut(self.stride).collect(),
            starts: &mut self.starts,
            reciprocals: &mut self.reciprocals,
            signs: Lanes::splat(simd, 1.0),
        };
        let mut search = Search::from(0, simd);
        for (i, row) in state.rows.iter().enumerate() {
            search.see(i, row[0]);
        }
        let mut k = n % 2;
        if k == 1 {
            search = outlined!(simd, state.panel::<1>(0, search));
        }
        while n - k > FITS_CACHE {
            (search, k) = (outlined!(simd, state.panel::<6>(k, search)), k + 6);
        }
        while k < n {
            (search, k) = (state.panel::<2>(k, search), k + 2);
        }
        self.signs = state.signs;
    }
}

impl<S: Simd> Factoring<'_, S> {
    /// Takes R steps from step `first` on, which leave an even order. Searches the next column.
    #[inline(always)]
    fn panel<const R: usize>(&mut self, first: usize, mut search: Search<S>) -> Search<S> {
        let (n, ring) = (self.rows.len(), self.ring);
        let mut reciprocal = ring.constant(0.0);
        for t in 0..R {
            let k = first + t;
            reciprocal = self.take_pivot(k, &search);
            search = Search::from(k + 1, ring.simd);
            let (above, below) = self.rows[first..].split_at_mut(t);
            let (own, below) = below.split_first_mut().expect("row k");
            for (s, upper) in above.iter().enumerate() {
                let multiplier = own[first + s];
                for (element, &upper) in own[k + 1..n].iter_mut().zip(&upper[k + 1..n]) {
                    *element = ring.minus(*element, multiplier, upper);
                }
            }
            // The last multipliers are formed with the update below.
            if t + 1 == R {
                break;
            }
            let mut next_column = [own[k + 1]; R];
            (0..t).for_each(|s| next_column[s] = above[s][k + 1]);
            for (i, row) in (k + 1..).zip(below) {
                let row = &mut row[first..first + R];
                row[t] = ring.mul(row[t], reciprocal);
                let mut element = row[t + 1];
                for s in 0..=t {
                    element = ring.minus(element, row[s], next_column[s]);
                }
                row[t + 1] = element;
                search.see(i, element);
            }
        }
        let (end, pairs) = (first + R, (n - first - R) / 2);
        let (above, below) = self.rows[first..].split_at_mut(R);
        let mut upper: [&[[_; 2]]; R] = [&[]; R];
        (0..R).for_each(|s| upper[s] = &above[s][end..].as_chunks().0[..pairs]);
        for (i, [one, other]) in (end..).step_by(2).zip(below.as_chunks_mut().0) {
            let (one, other) =
                (&mut one[first..first + R + 2 * pairs], &mut other[first..first + R + 2 * pairs]);
            (one[R - 1], other[R - 1]) =
                (ring.mul(one[R - 1], reciprocal), ring.mul(other[R - 1], reciprocal));
            update_rows(ring, [one, other], upper, pairs);
            search.see(i, one[R]);
            search.see(i + 1, other[R]);
        }
        search
    }

    /// Brings the pivots to row k, and gives their reciprocals.
    #[inline(always)]
    fn take_pivot(&mut self, k: usize, search: &Search<S>) -> ComplexLanes<S> {
        let (mut pivot, largest) = (self.rows[search.row][k], search.largest);
        let shortfall = largest.minus(pivot.norm_squared(), largest.constant(SHARED_PIVOT));
        if shortfall.values.iter().fold(false, |any, &lane| any | (lane > 0.0)) {
            outlined!(self.ring.simd, self.pivot_each_lane(k));
            pivot = self.rows[k][k];
        } else {
            self.rows.swap(k, search.row);
            self.starts.swap(k, search.row);
            let sign = std::hint::select_unpredictable(search.row == k, 1.0, -1.0);
            self.signs = self.signs * largest.constant(sign);
        }
        self.reciprocals[k] = pivot.reciprocal();
        self.reciprocals[k]
    }

    /// Exchanges row k with the row of each lane's own largest element, the evaluation errors included.
    #[inline(always)]
    fn pivot_each_lane(&mut self, k: usize) {
        let (mut largest, mut pivot_rows) = (self.signs.constant(0.0), self.signs.constant(k as f64));
        for (i, row) in self.rows.iter().enumerate().skip(k) {
            let size = row[k].norm_squared();
            pivot_rows = size.if_greater(largest, size.constant(i as f64), pivot_rows);
            largest = largest.max(size);
        }
        self.signs = pivot_rows.if_equal(pivot_rows.constant(k as f64), self.signs, -self.signs);
        let (own, below) = self.rows[k..].split_first_mut().expect("row k");
        for lane in 0..LANES {
            let row = pivot_rows.values[lane];
            if row == k as f64 || pivot_rows.values[..lane].contains(&row) {
                continue;
            }
            let this = pivot_rows.constant(row);
            for (a, b) in own.iter_mut().zip(below[row as usize - k - 1].iter_mut()) {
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
