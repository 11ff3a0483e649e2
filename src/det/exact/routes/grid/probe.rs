//! The true degrees of a determinant, from its restriction to a random line modulo a prime.
//!
//! Putting xₐ = rₐ·t for the chosen axes and xₐ = rₐ for the rest leaves a polynomial in t whose
//! least and greatest powers are, but for bad luck, those of the determinant in the chosen axes.
//! This finds low rank and homogeneity that the places of the terms hide. The result is always checked.

use super::images::Images;
use crate::degree::{Axis, Support};
use crate::det::exact::integers::{IntegerMatrix, values_at};
use crate::det::exact::kernels::Kernel;
use crate::det::exact::reconstruct::AxisTables;
use crate::det::work::Work;
use crate::lu::SparseSteps;
use crate::number::{Random, primes};
use crate::poly::Monomial;

/// As `Pattern::degree_range`, but with cancellation. A determinant that vanishes gets the range (0, 0).
pub(super) fn degree_range(
    matrix: &IntegerMatrix,
    sparse: Option<&SparseSteps>,
    chosen: &[bool],
    prime_bits: u32,
    random: &mut Random,
) -> Option<(u64, u64)> {
    let (low, high) = matrix.pattern.degree_range(chosen)?;
    let degree = |monomial: &Monomial| u32::try_from(monomial.degree_in(chosen));
    if low == high || matrix.pattern.monomials.iter().any(|monomial| degree(monomial).is_err()) {
        return Some((low, high));
    }
    let pattern =
        matrix.pattern.with_monomials(1, |monomial| Monomial::new([(0, degree(monomial).unwrap_or(0))]));
    let stride = pattern.stride(0).max(1);
    let axis = Axis { low, stride, length: ((high - low) / stride + 1) as usize };
    let fits = |&field: &_| AxisTables::fit(field, axis);
    let Some(field) = primes(prime_bits, random, matrix.radicands()).find(fits) else {
        return Some((low, high));
    };
    let values = values_at(field, &matrix.pattern.monomials, &matrix.random_point(field, random));
    let term =
        |(integer, &monomial): (_, &u32)| field.mul(field.residue(integer), values[monomial as usize]).into();
    let line = matrix.with_terms(
        pattern,
        matrix.integers.iter().zip(&matrix.pattern.terms).map(term).collect(),
        Vec::new(),
    );
    let (support, kernel) = (Support::of_box(vec![axis]), Kernel::Eliminate(sparse.cloned()));
    let work = Work::silent();
    let coefficients = Images::new(&line, &support, &kernel, 1, &work).ok()?.find(&[field], &work).ok()?.1;
    let mut powers = (0..axis.length).filter(|&k| coefficients[k] != 0.0).map(|k| low + stride * k as u64);
    Some(powers.next().map_or((0, 0), |least| (least, powers.next_back().unwrap_or(least))))
}
