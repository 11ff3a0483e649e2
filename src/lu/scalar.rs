//! Factorisations of one matrix at a time: nalgebra's, LAPACK's, and one with complete pivoting.
//!
//! Each takes A with the evaluation errors as one more column, leaves L and U in place of A with
//! that column permuted alike, and gives the sign of the permutations.

use nalgebra::DMatrix;
use num_complex::Complex64;

use super::batch::NEGLIGIBLE;

pub(super) type Factor = fn(&mut DMatrix<Complex64>) -> f64;

pub(super) fn by_nalgebra(a: &mut DMatrix<Complex64>) -> f64 {
    let n = a.nrows();
    let lu = a.columns(0, n).into_owned().lu();
    lu.p().permute_rows(a);
    a.columns_mut(0, n).copy_from(lu.lu_internal());
    lu.p().determinant()
}

/// An exactly singular matrix gives NaN, which sends it on to complete pivoting.
#[cfg(feature = "lapack")]
pub(super) fn by_lapack(a: &mut DMatrix<Complex64>) -> f64 {
    use ndarray_linalg::{Lapack, MatrixLayout};
    let n = a.nrows();
    let layout = MatrixLayout::F { col: n as i32, lda: n as i32 };
    let Ok(pivots) = Complex64::lu(layout, &mut a.as_mut_slice()[..n * n]) else {
        a.fill(f64::NAN.into());
        return 1.0;
    };
    let swaps = pivots.iter().enumerate().map(|(k, &row)| (k, row as usize - 1)).filter(|(k, row)| k != row);
    swaps.fold(1.0, |sign, (k, row)| {
        a.swap((k, n), (row, n));
        -sign
    })
}

/// Complete pivoting keeps L⁻¹ and Ũ⁻¹ modest however close A is to singular.
pub(super) fn with_complete_pivoting(a: &mut DMatrix<Complex64>) -> f64 {
    let n = a.nrows();
    let mut sign = 1.0;
    for k in 0..n {
        // The pivot is the largest element left, so no element of L or Ũ passes 1.
        let places = (k..n).flat_map(|j| (k..n).map(move |i| (i, j)));
        let sized = places.map(|place| (a[place].norm_sqr(), place));
        let (size, (row, column)) =
            sized.fold((0.0, (k, k)), |best, next| if next.0 > best.0 { next } else { best });
        if size < (1e-6 * NEGLIGIBLE).powi(2) {
            // Every evaluation error includes NEGLIGIBLE, which covers what is dropped here.
            a.view_mut((k, k), (n - k, n - k)).fill(Complex64::ZERO);
            break;
        }
        a.swap_rows(k, row);
        a.swap_columns(k, column);
        if (row == k) != (column == k) {
            sign = -sign;
        }
        let reciprocal = a[(k, k)].inv();
        let (done, rest) = a.as_mut_slice()[..n * n].split_at_mut((k + 1) * n);
        let multipliers = &mut done[k * n + k + 1..];
        multipliers.iter_mut().for_each(|l| *l *= reciprocal);
        for column in rest.chunks_exact_mut(n) {
            let above = column[k];
            column[k + 1..].iter_mut().zip(&*multipliers).for_each(|(x, l)| *x -= l * above);
        }
    }
    sign
}

/// The condition number of a square matrix in the 1-norm; infinite where it is singular.
pub(super) fn condition(a: DMatrix<Complex64>) -> f64 {
    let norm = |m: &DMatrix<Complex64>| {
        m.column_iter().map(|c| c.iter().map(|z| z.norm()).sum()).fold(0.0, f64::max)
    };
    let size = norm(&a);
    a.lu().try_inverse().map_or(f64::INFINITY, |inverse| size * norm(&inverse))
}
