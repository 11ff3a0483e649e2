//! The determinant of a constant matrix: a blocked LU, corrected by its accurate residual.
//!
//! With R = PA − LU and K = (PA)⁻¹R, det LU = det PA · det(I − K), and log det(I − K) is −tr K
//! within ‖K‖², in the Frobenius norm, while that is under ½.

use num_complex::Complex64;
use rayon::prelude::*;

use super::accurate::{Panel, Term, WIDTH};
use super::attempt::{Attempt, PAD, TINY, Tick, require, require_in_range};
use super::block::Entry;
use super::dense::{Lu, Mat, Scalar, norm, product};
use super::scaling::Scales;
use super::solve::{Enclosure, solve};
use super::twofold::{TWOFOLD_ERROR, Twofold, size};
use crate::degree::is_odd_permutation;
use crate::number::{ROUNDOFF, split_double};

/// mantissa · 2^exponent · exp(z), for some |z| ≤ error.
#[derive(Clone, Copy)]
pub(super) struct Product {
    pub mantissa: Twofold,
    pub exponent: i64,
    pub error: f64,
}

impl Product {
    pub fn sign(is_negative: bool) -> Self {
        Self { mantissa: if is_negative { -Twofold::ONE } else { Twofold::ONE }, exponent: 0, error: 0.0 }
    }

    pub fn times(self, (factor, exponent): (Twofold, i64), error: f64) -> Self {
        let mantissa = self.mantissa * factor;
        let excess = split_double(size(mantissa.high)).1;
        Self {
            mantissa: mantissa.shifted(-excess),
            exponent: self.exponent + exponent + excess,
            error: self.error + error + 2.0 * TWOFOLD_ERROR,
        }
    }
}

const STAGE: &str = "blocked LU";
const SINGULAR: &str = "a constant or leading matrix is too nearly singular";

/// The determinant of the matrix with these entries, which are in row order and have an assignment.
/// It is proved not to be zero. The bound is `wanted` or less where that can be had.
pub(super) fn determinant<'a>(
    order: usize,
    entries: impl Iterator<Item = Entry<'a>> + Clone,
    is_real: bool,
    wanted: f64,
    tick: Tick,
) -> Attempt<Product> {
    if entries.clone().nth(order).is_none() {
        let columns: Vec<usize> = entries.clone().map(|entry| entry.column).collect();
        let sign = Product::sign(is_odd_permutation(&columns));
        return Ok(entries.fold(sign, |product, entry| product.times(Twofold::split(entry.number), 0.0)));
    }
    match is_real {
        true => corrected(Scaled::<f64>::new(order, entries), wanted, tick),
        false => corrected(Scaled::<Complex64>::new(order, entries), wanted, tick),
    }
}

/// The scaled matrix, transposed so that it is filled column after column.
struct Scaled<T> {
    high: Mat<T>,
    /// `None` where the entries are doubles.
    low: Option<Mat<T>>,
    exponent: i64,
}

impl<T: Scalar> Scaled<T> {
    fn new<'a>(order: usize, entries: impl Iterator<Item = Entry<'a>> + Clone) -> Self {
        let scales = Scales::new(order, entries.clone().map(|e| (e.row, e.column, e.number.exponent())));
        let (mut high, mut low) = (Mat::zeros(order, order), None);
        entries.for_each(|Entry { row, column, number, .. }| {
            let value = scales.apply(row, column, Twofold::split(number));
            high[(column, row)] = T::of(value.high);
            if value.low != Complex64::ZERO {
                low.get_or_insert_with(|| Mat::zeros(order, order))[(column, row)] = T::of(value.low);
            }
        });
        Self { high, low, exponent: scales.total() }
    }
}

fn corrected<T: Scalar>(matrix: Scaled<T>, wanted: f64, tick: Tick) -> Attempt<Product> {
    tick(STAGE, 0.0)?;
    let lu = Lu::new(matrix.high.clone());
    let n = lu.rows.len();
    let pivots = || (0..n).map(|i| lu.factors[(i, i)].complex());
    require(pivots().all(|pivot| size(pivot) > TINY), SINGULAR)?;
    require_in_range(norm(&lu.factors))?;
    let Scaled { high, low, exponent } = matrix;
    let (a, low) = (lu.permuted(&high), low.map(|low| lu.permuted(&low)));
    drop(high);
    let residual = residual(&lu, &a, low.as_ref(), tick)?;
    let (trace, error) = match trace_by_norms(&lu, &a, &residual, tick)? {
        Some(found) if found.1 <= wanted => found,
        _ => trace_by_entries(a, residual, tick)?,
    };
    require(error < 0.01 && size(trace) < 0.01, SINGULAR)?;
    // exp(t) = (1 + t + t²/2 + t³/6)·exp(z) with |z| < |t|⁴/16, and the sum is rounded.
    let rest = trace + trace * trace * (0.5 + trace / 6.0);
    let error = (error + size(trace).powi(4) / 16.0 + 4.0 * ROUNDOFF * size(trace)) * PAD;
    let start = Product::sign(is_odd_permutation(&lu.rows));
    let start = start.times((Twofold::sum(Complex64::ONE, rest), exponent), error);
    Ok(pivots().fold(start, |product, pivot| product.times((pivot.into(), 0), 0.0)))
}

/// Encloses A − LU.
fn residual<T: Scalar>(lu: &Lu<T>, a: &Mat<T>, low: Option<&Mat<T>>, tick: Tick) -> Attempt<Enclosure<T>> {
    let (n, width) = (a.nrows(), WIDTH / T::PARTS);
    // Row k of U is row 2k of a panel, and i times it comes next.
    let row_of_l = |i: usize| {
        let entries = (0..i).map(|k| lu.factors[(i, k)].complex()).chain([Complex64::ONE]).enumerate();
        let mut terms = Vec::with_capacity(T::PARTS * (i + 1));
        entries.for_each(|(k, entry)| terms.extend(Term::parts(entry.into(), T::PARTS * k, 2 * k + 1)));
        terms
    };
    let rows_of_l: Vec<Vec<Term>> = (0..n).into_par_iter().with_min_len(64).map(row_of_l).collect();
    let mut residual = Enclosure::<T>::zeros(n, n);
    let tiles = residual.centre.par_col_chunks_mut(width).zip(residual.radius.par_col_chunks_mut(width));
    tiles.enumerate().with_max_len(1).try_for_each(|(index, (mut centres, mut radii))| {
        let (first, end) = (index * width, index * width + centres.ncols());
        let mut panel = Panel::new(T::PARTS * end);
        for j in first..end {
            for (k, entry) in lu.factors.col_as_slice(j)[..=j].iter().enumerate() {
                match T::PARTS {
                    1 => panel.set_real(k, j - first, entry.complex().re),
                    _ => panel.set(2 * k, j - first, entry.complex().into()),
                }
            }
        }
        if T::PARTS == 2 {
            (0..end).for_each(|k| panel.turn(2 * k, 2 * k + 1));
        }
        for (i, terms) in rows_of_l.iter().enumerate() {
            let sums =
                panel.combine(&terms[..terms.partition_point(|t| (t.row as usize) < T::PARTS * end)], 0.0);
            for (lane, j) in (first..end).enumerate() {
                let (sum, error) = if T::PARTS == 1 { sums.real(lane) } else { sums.complex(lane) };
                let low = low.map_or(Complex64::ZERO, |low| low[(i, j)].complex());
                let entry = Twofold { high: a[(i, j)].complex(), low };
                let difference = entry.minus(sum);
                centres[(i, lane)] = T::of(difference);
                let rounding = 2.0 * TWOFOLD_ERROR * (size(entry.high) + size(sum.high));
                radii[(i, lane)] = error + rounding + 3.0 * ROUNDOFF * size(difference);
            }
        }
        tick(STAGE, 0.2)
    })?;
    Ok(residual)
}

/// tr K, and a bound on its distance from −log det(I − K), from norms alone.
///
/// For V ≈ A⁻¹ and Δ = I − AV, the matrix RA⁻¹ is similar to K and equals RV + RA⁻¹Δ.
fn trace_by_norms<T: Scalar>(
    lu: &Lu<T>,
    a: &Mat<T>,
    residual: &Enclosure<T>,
    tick: Tick,
) -> Attempt<Option<(Complex64, f64)>> {
    let (n, inverse) = (a.nrows(), lu.inverse());
    tick(STAGE, 0.7)?;
    let mut delta = product(a.as_ref(), inverse.as_ref());
    (0..n).for_each(|i| delta[(i, i)] = T::of(delta[(i, i)].complex() - 1.0));
    // A size is at most √2 moduli. The spare roundings cover A's low parts.
    let (inverse_norm, parts) = (norm(&inverse) * PAD + TINY, T::PARTS as f64);
    let delta = (norm(&delta) + parts * T::sum_error(n) * norm(a) * inverse_norm) * PAD + TINY;
    let (centre_norm, radius_norm) = (norm(&residual.centre) + TINY, norm(&residual.radius));
    let k = inverse_norm * (centre_norm + radius_norm) / (1.0 - delta) * PAD;
    let transposed = residual.centre.transpose().to_owned();
    let column = |j: usize| {
        let pairs = transposed.col_as_slice(j).iter().zip(inverse.col_as_slice(j));
        pairs.map(|(&r, &v)| (r * v).complex()).sum::<Complex64>()
    };
    let error = inverse_norm * (radius_norm + parts * T::sum_error(2 * n) * centre_norm) + delta * k + k * k;
    Ok((delta < 0.5 && k < 0.5).then(|| ((0..n).map(column).sum(), error * PAD)))
}

/// As [`trace_by_norms`], at twice the price, for an ill-conditioned matrix. No eigenvalue of K changes
/// under a diagonal similarity, so its norm is taken after one.
fn trace_by_entries<T: Scalar>(a: Mat<T>, residual: Enclosure<T>, tick: Tick) -> Attempt<(Complex64, f64)> {
    let n = a.nrows();
    let radius = Mat::from_fn(n, n, |i, j| 2.0 * ROUNDOFF * a[(i, j)].size() + TINY);
    let k = solve(Enclosure { centre: a, radius }, residual, &|_| tick(STAGE, 0.9))?;
    let mut bounds = Mat::from_fn(n, n, |i, j| k.centre[(i, j)].size() + k.radius[(i, j)]);
    super::scaling::balance(&mut bounds);
    let square = norm(&bounds).powi(2) + TINY;
    let errors = (0..n).map(|i| k.radius[(i, i)] + T::sum_error(n) * k.centre[(i, i)].size());
    Ok(((0..n).map(|i| k.centre[(i, i)].complex()).sum(), (errors.sum::<f64>() + square) * PAD))
}
