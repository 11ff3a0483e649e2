//! PA = LU for one complex matrix in each lane.
//!
//! Neighbouring points mostly agree on a good pivot, so the lanes share one pivot row, and only
//! those where it is far from the best take their own. Steps are taken a panel at a time, and
//! every sum runs over ascending steps.

use smallvec::SmallVec;

use super::batch::{Batch, Label};
use crate::number::{ComplexLanes, Complexes, Lanes, Ring, Vectors, lanes_in, outlined};

/// A lane keeps the shared pivot while no multiplier's square passes this.
const SHARED_PIVOT: f64 = 12.0;
/// What is left of a matrix takes wide panels while it has more bytes than this, to spare the cache.
const FITS_CACHE: usize = 20_000;

/// The search of one column for its pivot.
struct Search<S: Vectors> {
    /// The largest product of a row's lanes in the high half, and that row's complement in the low.
    best: u64,
    /// The largest square in each lane.
    largest: Lanes<S>,
}

impl<S: Vectors> Search<S> {
    #[inline(always)]
    fn new(simd: S) -> Self {
        Self { best: 0, largest: Lanes::splat(simd, 0.0) }
    }

    #[inline(always)]
    fn see(&mut self, rows: [usize; 2], [one, other]: [ComplexLanes<S>; 2]) {
        let (one, other) = (one.norm_squared(), other.norm_squared());
        for (row, merit) in rows.into_iter().zip(one.log_products(other)) {
            self.best = self.best.max(u64::from(merit) << 32 | u64::from(!(row as u32)));
        }
        self.largest = self.largest.max(one.max(other));
    }

    #[inline(always)]
    fn row(&self) -> usize {
        !(self.best as u32) as usize
    }
}

/// A factorisation under way. Rows change places as slices, so nothing is copied.
struct Factoring<'a, 'r, S: Vectors> {
    ring: Complexes<S>,
    rows: &'a mut [&'r mut [ComplexLanes<S>]],
    slots: &'a mut [usize],
    labels: &'a mut [Label<S>],
    reciprocals: &'a mut [ComplexLanes<S>],
    signs: Lanes<S>,
}

impl<S: Vectors> Batch<S> {
    /// Fills `entries`, `slots`, `labels`, `signs` and `reciprocals`.
    #[inline(always)]
    pub(super) fn factor_batched(&mut self) {
        let (n, simd) = (self.order, self.ring.simd);
        let mut rows: SmallVec<[_; 32]> = self.entries.chunks_mut(self.stride).take(n).collect();
        let mut state = Factoring {
            ring: self.ring,
            rows: &mut rows[..n],
            slots: &mut self.slots[..n],
            labels: &mut self.labels[..n],
            reciprocals: &mut self.reciprocals[..n],
            signs: Lanes::splat(simd, 1.0),
        };
        let mut search = Search::new(simd);
        for i in (0..n).step_by(2) {
            let next = (i + 1).min(n - 1);
            search.see([i, next], [state.rows[i][0], state.rows[next][0]]);
        }
        // Invariant: k steps are done, `search` has seen column k, and after the first an even order is left.
        let mut k = n % 2;
        if k == 1 {
            search = outlined!(simd, state.panel::<1>(0, search));
        }
        while (n - k).pow(2) * size_of::<ComplexLanes<S>>() > FITS_CACHE {
            (search, k) = (outlined!(simd, state.panel::<4>(k, search)), k + 4);
        }
        while k < n {
            (search, k) = (state.panel::<2>(k, search), k + 2);
        }
        self.signs = state.signs;
    }
}

impl<S: Vectors> Factoring<'_, '_, S> {
    /// Takes R steps from step `first` on, which leave an even order. Searches the next column.
    #[inline(always)]
    fn panel<const R: usize>(&mut self, first: usize, mut search: Search<S>) -> Search<S> {
        // Within the panel, only the next column is brought up to date before each pivot.
        if R > 1 {
            search = self.next_column::<1>(first, &search);
        }
        if R > 2 {
            search = self.next_column::<2>(first, &search);
            search = self.next_column::<3>(first, &search);
        }
        let (ring, reciprocal) = (self.ring, self.take_pivot::<R>(first, &search));
        let (end, pairs) = (first + R, (self.rows.len() - first - R) / 2);
        let (above, below) = self.rows[first..].split_at_mut(R);
        let mut upper: [&[[_; 2]]; R] = [&[]; R];
        (0..R).for_each(|s| upper[s] = &above[s][end..].as_chunks().0[..pairs]);
        let mut search = Search::new(ring.simd);
        // The rest takes all R steps at once, in 2×2 tiles and in ascending order, as the bounds assume.
        for (i, [one, other]) in (end..).step_by(2).zip(below.as_chunks_mut().0) {
            let (one_lower, one) = split_panel::<_, R>(one, first);
            let (other_lower, other) = split_panel::<_, R>(other, first);
            one_lower[R - 1] = ring.mul(one_lower[R - 1], reciprocal);
            other_lower[R - 1] = ring.mul(other_lower[R - 1], reciprocal);
            let (one, other) = (&mut one.as_chunks_mut().0[..pairs], &mut other.as_chunks_mut().0[..pairs]);
            let lower = [*one_lower, *other_lower];
            for j in 0..pairs {
                let mut tile = [one[j], other[j]];
                for s in 0..R {
                    tile = ring.less_outer_product(tile, [lower[0][s], lower[1][s]], upper[s][j]);
                }
                [one[j], other[j]] = tile;
            }
            search.see([i, i + 1], [one[0][0], other[0][0]]);
        }
        search
    }

    /// Takes the last of T steps from step `first` on, as far as the next column, and searches that.
    #[inline(always)]
    fn next_column<const T: usize>(&mut self, first: usize, search: &Search<S>) -> Search<S> {
        let (ring, reciprocal, end) = (self.ring, self.take_pivot::<T>(first, search), first + T);
        let (above, below) = self.rows[first..].split_at_mut(T);
        let upper: [_; T] = std::array::from_fn(|s| above[s][end]);
        let mut search = Search::new(ring.simd);
        let (pairs, last) = below.as_chunks_mut();
        for (i, [one, other]) in (end..).step_by(2).zip(pairs) {
            let one = advance_row(ring, one, first, reciprocal, &upper);
            search.see([i, i + 1], [one, advance_row(ring, other, first, reciprocal, &upper)]);
        }
        if let [row] = last {
            let element = advance_row(ring, row, first, reciprocal, &upper);
            search.see([self.rows.len() - 1; 2], [element; 2]);
        }
        search
    }

    /// For the last of T steps from step `first` on: brings the pivots to their row, makes it a row
    /// of U, and gives their reciprocals.
    #[inline(always)]
    fn take_pivot<const T: usize>(&mut self, first: usize, search: &Search<S>) -> ComplexLanes<S> {
        let (n, k, row, largest) = (self.rows.len(), first + T - 1, search.row(), search.largest);
        let mut pivot = self.rows[row][k];
        self.rows.swap(k, row);
        self.slots.swap(k, row);
        self.signs = self.signs * largest.constant(std::hint::select_unpredictable(row == k, 1.0, -1.0));
        // The bound comes from the factors, so a shared pivot can loosen it but never break it.
        let too_small = largest.greater_lanes(pivot.norm_squared() * largest.constant(SHARED_PIVOT));
        if too_small != 0 {
            outlined!(self.ring.simd, self.pivot_lanes(k, too_small));
            pivot = self.rows[k][k];
        }
        let reciprocal = pivot.reciprocal();
        self.reciprocals[k] = reciprocal;
        // The new row of U still lacks the earlier steps of this panel.
        if T > 1 {
            let (own, above) = self.rows[first..=k].split_last_mut().expect("row k");
            let (lower, own) = split_panel::<_, T>(&mut own[..n], first);
            let (lower, mut upper) = (*lower, [&[][..]; T]);
            (0..T - 1).for_each(|s| upper[s] = &above[s][k + 1..][..own.len()]);
            for (j, element) in own.iter_mut().enumerate() {
                for s in 0..T - 1 {
                    *element = self.ring.minus(*element, upper[s][j], lower[s]);
                }
            }
        }
        reciprocal
    }

    /// In each of these lanes, exchanges row k with the row of the largest element.
    #[inline(always)]
    fn pivot_lanes(&mut self, k: usize, lanes: u32) {
        let (own, below) = self.rows[k..].split_first_mut().expect("row k");
        let (mut index, none) = (self.signs.constant(0.0), self.signs.constant(-1.0));
        let (mut largest, mut best) = (own[k].norm_squared(), none);
        for row in below.iter() {
            let size = row[k].norm_squared();
            (best, largest, index) = (size.if_greater(largest, index, best), largest.max(size), index - none);
        }
        for lane in lanes_in(lanes) {
            let (this, at) = (best.constant(best.values[lane]), best.values[lane] as i32 as usize);
            let Some(other) = below.get_mut(at) else { continue };
            for (a, b) in own.iter_mut().zip(other.iter_mut()) {
                best.swap_if_equal(this, &mut a.re, &mut b.re);
                best.swap_if_equal(this, &mut a.im, &mut b.im);
            }
            let [a, b] =
                self.labels.get_disjoint_mut([self.slots[k], self.slots[k + 1 + at]]).expect("two rows");
            best.swap_if_equal(this, &mut a.error, &mut b.error);
            best.swap_if_equal(this, &mut a.row, &mut b.row);
            (self.signs, best) =
                (best.if_equal(this, -self.signs, self.signs), best.if_equal(this, none, best));
        }
    }
}

/// The R elements of a row from `first` on, and those after them.
#[inline(always)]
fn split_panel<T, const R: usize>(row: &mut [T], first: usize) -> (&mut [T; R], &mut [T]) {
    row[first..].split_first_chunk_mut().expect("a panel within the row")
}

/// Forms the last of a row's T multipliers from `first` on, and takes all T steps in the next element.
#[inline(always)]
fn advance_row<S: Vectors, const T: usize>(
    ring: Complexes<S>,
    row: &mut [ComplexLanes<S>],
    first: usize,
    reciprocal: ComplexLanes<S>,
    upper: &[ComplexLanes<S>; T],
) -> ComplexLanes<S> {
    let (lower, rest) = split_panel::<_, T>(row, first);
    let mut element = rest[0];
    lower[T - 1] = ring.mul(lower[T - 1], reciprocal);
    for s in 0..T {
        element = ring.minus(element, lower[s], upper[s]);
    }
    rest[0] = element;
    element
}
