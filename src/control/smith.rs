//! The polynomials of the Smith and Smith–McMillan forms, from determinants and gcds alone.
//!
//! A polynomial matrix of normal rank r falls below that rank at the roots of d_r, the gcd of its
//! minors of order r. The poles and zeros of a matrix of fractions follow from two such gcds.

use std::hash::{BuildHasher, RandomState};

use super::remarks::Remarks;
use crate::det::Options;
use crate::det::rational::Factors;
use crate::error::Result;
use crate::poly::{PolyMatrix, Polynomial, RationalMatrix};

/// Every minor is taken where there are at most this many, and this many steps of elimination in all.
const MOST_MINORS: f64 = 300.0;
const MOST_STEPS: f64 = 1e7;

/// The polynomial whose roots are the McMillan poles, up to a factor free of the variable.
///
/// With G = D⁻¹N, what D and N share on the left has the determinant d_m([D N]), and the rest of
/// det D is the poles.
pub(super) fn pole_polynomial(
    g: &RationalMatrix,
    options: &Options,
    remarks: &mut Remarks,
) -> Result<Polynomial> {
    let (numerators, multipliers) = wide(g).cleared()?;
    poles_of_cleared(&numerators, &multipliers, options, remarks)
}

fn poles_of_cleared(
    numerators: &PolyMatrix,
    multipliers: &[Factors],
    options: &Options,
    remarks: &mut Remarks,
) -> Result<Polynomial> {
    if multipliers.iter().all(|row| row.bases().next().is_none()) {
        return Ok(1.into());
    }
    let (rows, columns) = numerators.shape();
    let diagonal = multipliers.iter().map(|row| row.times(1.into())).collect::<Result<Vec<_>>>()?;
    let both = PolyMatrix::from_fn(rows, rows + columns, |i, j| match j.checked_sub(rows) {
        Some(j) => numerators[(i, j)].clone(),
        None if i == j => diagonal[i].clone(),
        None => Polynomial::default(),
    });
    Factors::product(multipliers).times(1.into())?.quotient(&gcd_of_minors(&both, rows, options, remarks)?)
}

/// The polynomial whose roots are the McMillan zeros, up to a factor free of the variable. For a
/// polynomial matrix they are the places where it falls below its normal rank.
///
/// The gcd of the minors of the greatest order is zeros / poles.
pub(super) fn zero_polynomial(
    g: &RationalMatrix,
    options: &Options,
    remarks: &mut Remarks,
) -> Result<Polynomial> {
    let (mut cleared, mut multipliers) = wide(g).cleared()?;
    let (rows, columns) = cleared.shape();
    let (rank, poles) = (cleared.normal_rank()?, poles_of_cleared(&cleared, &multipliers, options, remarks)?);
    if rank < rows {
        // Only a full rank is proved. And each choice of rows must now bring the same denominator.
        remarks.probabilistic = true;
        let common = Factors::common_multiple(&multipliers);
        let scaled = |at: usize| {
            common.without(&multipliers[at / columns]).times(cleared[(at / columns, at % columns)].clone())
        };
        cleared =
            PolyMatrix::from_entries(rows, columns, (0..rows * columns).map(scaled).collect::<Result<_>>()?);
        multipliers = vec![common; rank];
    }
    let product = gcd_of_minors(&cleared, rank, options, remarks)? * poles;
    product.quotient(&Factors::product(&multipliers).times(1.into())?)
}

/// The matrix or its transpose, whichever has no more rows than columns.
fn wide(matrix: &RationalMatrix) -> RationalMatrix {
    match matrix.shape() {
        (rows, columns) if rows <= columns => matrix.clone(),
        (rows, columns) => {
            let entries = (0..rows * columns).map(|at| matrix.entry(at % rows, at / rows));
            RationalMatrix::from_entries(columns, rows, entries.collect())
        }
    }
}

/// The gcd of the minors of order `rank`, which is the normal rank.
fn gcd_of_minors(
    matrix: &PolyMatrix,
    rank: usize,
    options: &Options,
    remarks: &mut Remarks,
) -> Result<Polynomial> {
    if rank == 0 {
        return Ok(1.into());
    }
    let (rows, columns) = matrix.shape();
    let choices = |size: usize| (0..size - rank).map(|k| (size - k) as f64 / (k + 1) as f64).product::<f64>();
    let count = choices(rows) * choices(columns);
    if count > 1.0 && (count > MOST_MINORS || count * (rank as f64).powi(3) > MOST_STEPS) {
        return gcd_of_mixtures(matrix, rank, options, remarks);
    }
    let mut common = Polynomial::default();
    for chosen_rows in subsets(rows, rank) {
        for chosen in subsets(columns, rank) {
            let minor = PolyMatrix::from_fn(rank, rank, |i, j| matrix[(chosen_rows[i], chosen[j])].clone());
            common = common.gcd(&remarks.determinant(&minor, options)?)?;
            if is_unit(&common) {
                return Ok(common);
            }
        }
    }
    Ok(common)
}

/// The gcd of two random combinations of all the minors.
///
/// By Cauchy–Binet, det([I U]·M·[I; V]) is a combination of the minors with weights that are
/// independent polynomials of degree 2r in U and V. So a factor of the first combination that is not
/// in every minor divides the second with odds under 2r / 2⁶³, and one of D factors does with odds
/// under 2rD / 2⁶³. A gcd of 1 is proved.
fn gcd_of_mixtures(
    matrix: &PolyMatrix,
    rank: usize,
    options: &Options,
    remarks: &mut Remarks,
) -> Result<Polynomial> {
    let (random, mut drawn) = (RandomState::new(), 0u64);
    let mut mixer = |size: usize| {
        PolyMatrix::from_fn(rank, size, |i, j| {
            drawn += 1;
            Polynomial::from(if j < rank { i64::from(i == j) } else { (random.hash_one(drawn) >> 1) as i64 })
        })
    };
    let (mut common, mut taken) = (Polynomial::default(), 0);
    while taken < 2 {
        let (left, right) = (mixer(matrix.shape().0), mixer(matrix.shape().1).transpose());
        let combination = remarks.determinant(&left.checked_mul(matrix)?.checked_mul(&right)?, options)?;
        taken += usize::from(!combination.is_zero());
        common = common.gcd(&combination)?;
    }
    remarks.probabilistic |= !is_unit(&common);
    Ok(common)
}

fn is_unit(polynomial: &Polynomial) -> bool {
    polynomial.as_constant().is_some_and(|constant| !constant.is_zero())
}

/// Each ascending choice of `count` indices below `size`, in lexicographic order.
fn subsets(size: usize, count: usize) -> impl Iterator<Item = Vec<usize>> {
    std::iter::successors(Some((0..count).collect::<Vec<_>>()), move |last| {
        let moved = (0..count).rfind(|&at| last[at] + count - at < size)?;
        Some((0..count).map(|at| if at < moved { last[at] } else { last[moved] + 1 + at - moved }).collect())
    })
}
