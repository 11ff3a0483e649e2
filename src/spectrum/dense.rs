//! Products, LU and eigenvectors of dense matrices: all the arithmetic that comes from faer.
//!
//! Each call of faer runs on one thread, and tiles are cut by size alone, so no result depends on the threads.

use faer::dyn_stack::{MemBuffer, MemStack};
use faer::linalg::evd::{self, ComputeEigenvectors};
use faer::linalg::lu::partial_pivoting::factor::{lu_in_place, lu_in_place_scratch};
use faer::linalg::triangular_solve::{solve_unit_lower_triangular_in_place, solve_upper_triangular_in_place};
use faer::traits::ComplexField;
use faer::{Accum, Col, Par};
pub(super) use faer::{Mat, MatMut, MatRef};
use num_complex::Complex64;
use rayon::prelude::*;

use crate::number::ROUNDOFF;

/// A real or complex double.
pub(super) trait Scalar: ComplexField + Copy + Send + Sync + 'static {
    /// The number of doubles in one.
    const PARTS: usize;
    /// A real type takes the real part.
    fn of(z: Complex64) -> Self;
    fn complex(self) -> Complex64;
    /// |re| + |im|.
    fn size(self) -> f64;
    /// The eigenvalues and right vectors. Of a real matrix, the columns of a conjugate pair
    /// hold the real and the imaginary part of the first one's vector.
    fn eigen(matrix: MatRef<Self>) -> Option<(Vec<Complex64>, Mat<Self>)>;

    /// A sum of this many products, in any order, errs by at most this share of the sum of their
    /// sizes, with a few roundings to spare.
    fn sum_error(terms: usize) -> f64 {
        (Self::PARTS * terms + 8) as f64 * ROUNDOFF
    }
}

fn eigen_scratch<T: Scalar>(order: usize) -> MemBuffer {
    let (no, yes) = (ComputeEigenvectors::No, ComputeEigenvectors::Yes);
    MemBuffer::new(evd::evd_scratch::<T>(order.max(4), no, yes, Par::Seq, Default::default()))
}

impl Scalar for f64 {
    const PARTS: usize = 1;
    #[inline(always)]
    fn of(z: Complex64) -> Self {
        z.re
    }
    #[inline(always)]
    fn complex(self) -> Complex64 {
        self.into()
    }
    #[inline(always)]
    fn size(self) -> f64 {
        self.abs()
    }
    fn eigen(matrix: MatRef<Self>) -> Option<(Vec<Complex64>, Mat<Self>)> {
        let n = matrix.nrows();
        let (mut re, mut im, mut vectors) = (Col::zeros(n), Col::zeros(n), Mat::zeros(n, n));
        let (values, right) = ((re.as_diagonal_mut(), im.as_diagonal_mut()), Some(vectors.as_mut()));
        let mut scratch = eigen_scratch::<Self>(n);
        let stack = MemStack::new(&mut scratch);
        evd::evd_real(matrix, values.0, values.1, None, right, Par::Seq, stack, Default::default()).ok()?;
        Some(((0..n).map(|i| Complex64::new(re[i], im[i])).collect(), vectors))
    }
}

impl Scalar for Complex64 {
    const PARTS: usize = 2;
    #[inline(always)]
    fn of(z: Complex64) -> Self {
        z
    }
    #[inline(always)]
    fn complex(self) -> Complex64 {
        self
    }
    #[inline(always)]
    fn size(self) -> f64 {
        self.re.abs() + self.im.abs()
    }
    fn eigen(matrix: MatRef<Self>) -> Option<(Vec<Complex64>, Mat<Self>)> {
        let n = matrix.nrows();
        let (mut values, mut vectors) = (Col::zeros(n), Mat::zeros(n, n));
        let mut scratch = eigen_scratch::<Self>(n);
        let (right, stack) = (Some(vectors.as_mut()), MemStack::new(&mut scratch));
        evd::evd_cplx(matrix, values.as_diagonal_mut(), None, right, Par::Seq, stack, Default::default())
            .ok()?;
        Some((values.iter().copied().collect(), vectors))
    }
}

/// Runs a task on tiles of columns, side by side. It gets the index of the tile's first column.
fn for_tiles<T: Scalar>(matrix: &mut Mat<T>, task: &(dyn Fn(usize, MatMut<T>) + Sync)) {
    let columns = matrix.ncols();
    if columns < 64 {
        return task(0, matrix.as_mut());
    }
    let width = columns.div_ceil(2 * columns.div_ceil(320)).next_multiple_of(8);
    let tiles: Vec<_> = matrix.as_mut().par_col_chunks_mut(width).collect();
    tiles.into_par_iter().enumerate().for_each(|(index, tile)| task(index * width, tile));
}

/// a·b, with each entry a sum of products in some order.
pub(super) fn product<T: Scalar>(a: MatRef<T>, b: MatRef<T>) -> Mat<T> {
    let mut result = Mat::zeros(a.nrows(), b.ncols());
    for_tiles(&mut result, &|first, tile| {
        let (b, one) = (b.subcols(first, tile.ncols()), T::of(Complex64::ONE));
        faer::linalg::matmul::matmul(tile, Accum::Replace, a, b, one, Par::Seq);
    });
    result
}

/// The matrix with these columns.
#[inline]
pub(super) fn from_columns<T: Scalar, I: Iterator<Item = T>>(
    (rows, columns): (usize, usize),
    mut column: impl FnMut(usize) -> I,
) -> Mat<T> {
    let mut matrix = Mat::zeros(rows, columns);
    for j in 0..columns {
        matrix.col_as_slice_mut(j).iter_mut().zip(column(j)).for_each(|(place, value)| *place = value);
    }
    matrix
}

/// The size of each entry.
pub(super) fn sizes<T: Scalar>(matrix: &Mat<T>) -> Mat<f64> {
    from_columns(matrix.shape(), |j| matrix.col_as_slice(j).iter().map(|x| x.size()))
}

/// Σ term(a, b), in eight running sums so that it takes vector instructions.
#[inline]
pub(super) fn sum_over<A: Copy, B: Copy>(a: &[A], b: &[B], term: impl Fn(A, B) -> f64) -> f64 {
    let ((whole_a, rest_a), (whole_b, rest_b)) = (a.as_chunks::<8>(), b.as_chunks::<8>());
    let mut sums = [0.0; 8];
    for (a, b) in whole_a.iter().zip(whole_b) {
        (0..8).for_each(|lane| sums[lane] += term(a[lane], b[lane]));
    }
    rest_a.iter().zip(rest_b).map(|(&a, &b)| term(a, b)).chain(sums).sum()
}

/// The Frobenius norm, rounded. It is not a number if any entry is none.
pub(super) fn norm<T: Scalar>(matrix: &Mat<T>) -> f64 {
    let columns = (0..matrix.ncols()).map(|j| matrix.col_as_slice(j));
    columns.map(|column| sum_over(column, column, |x, _| x.complex().norm_sqr())).sum::<f64>().sqrt()
}

/// L·U ≈ the matrix with its rows in the order `rows`.
pub(super) struct Lu<T> {
    pub factors: Mat<T>,
    pub rows: Vec<usize>,
}

impl<T: Scalar> Lu<T> {
    pub fn new(mut factors: Mat<T>) -> Self {
        let n = factors.nrows();
        let (mut rows, mut places) = (vec![0usize; n], vec![0; n]);
        let mut scratch = MemBuffer::new(lu_in_place_scratch::<usize, T>(n, n, Par::Seq, Default::default()));
        let stack = MemStack::new(&mut scratch);
        lu_in_place(factors.as_mut(), &mut rows, &mut places, Par::Seq, stack, Default::default());
        Self { factors, rows }
    }

    /// Solves L·U·x = b for columns that are zero above row `first`.
    fn substitute(&self, mut columns: MatMut<T>, first: usize) {
        let rest = self.rows.len() - first;
        let corner = self.factors.submatrix(first, first, rest, rest);
        solve_unit_lower_triangular_in_place(corner, columns.as_mut().subrows_mut(first, rest), Par::Seq);
        solve_upper_triangular_in_place(self.factors.as_ref(), columns, Par::Seq);
    }

    /// The matrix's inverse times `right`.
    pub fn solve(&self, right: &Mat<T>) -> Mat<T> {
        let mut result = self.permuted(right);
        for_tiles(&mut result, &|_, tile| self.substitute(tile, 0));
        result
    }

    /// (L·U)⁻¹.
    pub fn inverse(&self) -> Mat<T> {
        let mut result = Mat::identity(self.rows.len(), self.rows.len());
        for_tiles(&mut result, &|first, tile| self.substitute(tile, first));
        result
    }

    /// Another matrix with its rows in the same order.
    pub fn permuted(&self, matrix: &Mat<T>) -> Mat<T> {
        from_columns(matrix.shape(), |j| {
            let column = matrix.col_as_slice(j);
            self.rows.iter().map(move |&row| column[row])
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::number::{Random, power_of_two};
    use crate::spectrum::twofold::{Twofold, size};

    /// A scheme that saves multiplications would mix large entries into the small sums here.
    fn check_product<T: Scalar>(n: usize) {
        let mut random = Random(n as u64);
        let mut part = || random.next() as i64 as f64 * power_of_two(-((random.next() % 40) as i64));
        let mut graded = |grade: fn(usize, usize) -> usize| {
            Mat::from_fn(n, n, |i, j| {
                T::of(Complex64::new(part(), part()) * power_of_two(-(grade(i, j) as i64)))
            })
        };
        let (a, b) = (graded(|i, _| i), graded(|_, j| j));
        let found = product(a.as_ref(), b.as_ref());
        for (i, j) in (0..n).flat_map(|i| [(i, i), (i, n - 1 - i), (i, 7 * i % n)]) {
            let terms = || (0..n).map(|k| Twofold::from(a[(i, k)].complex()) * b[(k, j)].complex().into());
            let error = terms().fold(Twofold::from(-found[(i, j)].complex()), |sum, term| sum + term);
            assert!(size(error.high) <= T::sum_error(n) * terms().map(|term| size(term.high)).sum::<f64>());
        }
    }

    #[test]
    fn a_product_errs_as_a_plain_sum_does() {
        for n in [3, 17, 150] {
            check_product::<f64>(n);
            check_product::<Complex64>(n);
        }
    }
}
