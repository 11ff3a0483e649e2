//! The gcd in one variable, from its images modulo primes.
//!
//! No image has a lower degree than the gcd, so a candidate of that degree that divides both
//! polynomials is proved to be the gcd.

use dashu_base::{BitTest, DivRem, UnsignedAbs};
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use super::image::Reduction;
use crate::error::{Error, Result};
use crate::number::{Number, Unit};
use crate::poly::{Monomial, Polynomial};

const MOST_PRIMES: usize = 1 << 14;

/// The gcd of polynomials in one variable whose coefficients have integer parts and no π.
pub(super) fn gcd(a: &Polynomial, b: &Polynomial, variable: usize, radicands: &[IBig]) -> Result<Polynomial> {
    let unit = |subset: usize| {
        let chosen = radicands.iter().enumerate().filter(|(at, _)| subset >> at & 1 == 1);
        Unit { pi: 0, roots: chosen.map(|(_, radicand)| radicand.clone()).collect() }
    };
    let units: Vec<Unit> = (0..1 << radicands.len()).map(unit).collect();
    let (mut residues, mut modulus, mut primes) = (Vec::<UBig>::new(), UBig::ONE, 0usize);
    for reduction in Reduction::all(radicands).take(MOST_PRIMES) {
        let field = reduction.field;
        let Some(image) = coordinates(&reduction, a, b, variable, &units) else { continue };
        if primes == 0 || image.len() < residues.len() {
            (residues, modulus, primes) = (vec![UBig::ZERO; image.len()], UBig::ONE, 0);
        } else if image.len() > residues.len() {
            continue;
        }
        let inverse = field.inverse(&modulus % field.prime);
        for (residue, value) in residues.iter_mut().zip(image) {
            *residue += &modulus * field.mul(field.sub(value, &*residue % field.prime), inverse);
        }
        modulus *= field.prime;
        primes += 1;
        let Some(parts) = primes.is_power_of_two().then(|| rationals(&residues, &modulus)).flatten() else {
            continue;
        };
        let terms = parts.chunks(units.len()).zip(0..).map(|(parts, power)| {
            let number = Number::from_parts(units.iter().cloned().zip(parts.iter().cloned()));
            (Monomial::new([(variable, power)]), number)
        });
        let candidate = Polynomial::from_terms(a.table().clone(), terms.collect()).primitive();
        if b.divide_exactly(&candidate).is_some() && a.divide_exactly(&candidate).is_some() {
            return Ok(candidate);
        }
    }
    Err(Error::limit(format!(
        "a common factor needs more than the limit of {MOST_PRIMES} primes; write the numbers as shorter decimals"
    )))
}

/// For each power in turn, the multiple of each unit in the monic gcd's coefficient.
///
/// Under a choice of signs σ the coefficient is Σ ±x_u·u, so x_u·u is a signed mean over σ.
fn coordinates(
    reduction: &Reduction,
    a: &Polynomial,
    b: &Polynomial,
    variable: usize,
    units: &[Unit],
) -> Option<Vec<u64>> {
    let images = (0..units.len()).map(|signs| reduction.conjugate(signs).gcd(a, b, variable));
    let images: Vec<Vec<u64>> = images.collect::<Option<_>>()?;
    let (field, length) = (reduction.field, images[0].len());
    if images.iter().any(|image| image.len() != length) {
        return None;
    }
    let mut coordinates = vec![0; length * units.len()];
    for (subset, unit) in units.iter().enumerate() {
        let scale = field.inverse(field.mul(units.len() as u64, reduction.root_product(&unit.roots)));
        for (signs, image) in images.iter().enumerate() {
            let weight = if (signs & subset).count_ones() % 2 == 1 { field.prime - scale } else { scale };
            for (sum, value) in coordinates[subset..].iter_mut().step_by(units.len()).zip(image) {
                *sum = (*sum + weight * value) % field.prime;
            }
        }
    }
    Some(coordinates)
}

/// The small fractions with these residues, by Wang's stopped Euclidean algorithm. The common
/// denominator so far is multiplied in, which leaves few steps for each.
fn rationals(residues: &[UBig], modulus: &UBig) -> Option<Vec<RBig>> {
    let half = modulus.bit_len() / 2 - 1;
    let mut common = UBig::ONE;
    let mut fraction = |residue: &UBig| {
        let mut last = (modulus.clone(), IBig::ZERO);
        let mut next = (residue * &common % modulus, IBig::ONE);
        while next.0.bit_len() > half {
            let (quotient, rest) = (&last.0).div_rem(&next.0);
            let cofactor = &last.1 - quotient * &next.1;
            last = std::mem::replace(&mut next, (rest, cofactor));
        }
        common *= (&next.1).unsigned_abs();
        (common.bit_len() <= half).then(|| (IBig::from_parts(next.1.sign(), next.0), common.clone()))
    };
    let fractions: Vec<_> = residues.iter().rev().map(&mut fraction).collect::<Option<_>>()?;
    Some(fractions.into_iter().rev().map(|(top, bottom)| RBig::from_parts(top, bottom)).collect())
}
