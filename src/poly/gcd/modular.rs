//! A multiple of the gcd with a known leading coefficient, from its images modulo primes.
//!
//! Let γ be the gcd of the leading coefficients in the main variable. That of the gcd G divides it,
//! so H = γ·G/lead(G) is a polynomial, and γ times the monic gcd of any lucky images is an image of H.

use dashu_base::{BitTest, DivRem, UnsignedAbs};
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;
use rustc_hash::FxHashMap;

use super::image::Lowered;
use super::meter::Meter;
use super::sparse::{Interpolation, Slots};
use crate::error::{Error, Result};
use crate::number::{Field, Number, Unit};
use crate::poly::{Monomial, Polynomial, Variables};

/// A fraction is taken only if this many bits shorter than the modulus, which few are by chance.
const SLACK_BITS: usize = 8;

/// Offers candidates for H to `accept` until it takes one. None has a lower degree in `main` than G.
///
/// The polynomials are the two, and γ. `degrees` bounds H in each other variable that it has.
pub(super) fn scaled_gcd(
    polynomials: [&Polynomial; 3],
    main: usize,
    degrees: &[(usize, u32)],
    meter: &Meter,
    accept: impl Fn(Polynomial) -> Result<Option<Polynomial>>,
) -> Result<Polynomial> {
    let (table, lowered) = (polynomials[0].table(), Lowered::new(&polynomials)?);
    let mut lifted = Lifted::default();
    for reduction in lowered.reductions(meter) {
        let reduction = reduction?;
        let Some(interpolation) = Interpolation::new(&reduction, table.len(), main)? else { continue };
        // Bad luck only raises the degree, so a lower one discards all that came before.
        if lifted.primes == 0 || interpolation.slots() < lifted.slots.len() {
            lifted = Lifted { slots: vec![Vec::new(); interpolation.slots()], modulus: UBig::ONE, primes: 0 };
        } else if interpolation.slots() > lifted.slots.len() {
            continue;
        }
        // The monomials of the earlier primes nearly always serve.
        let mut image = None;
        if lifted.primes > 0 && !degrees.is_empty() {
            image = interpolation.refill(&lifted.slots, degrees)?;
        }
        if image.is_none() {
            image = interpolation.discover(degrees)?;
        }
        let Some(image) = image else { continue };
        meter.spend((image.iter().map(Vec::len).sum::<usize>() * (20 + lifted.primes)) as f64)?;
        lifted.absorb(reduction.field, image);
        if !lifted.primes.is_power_of_two() {
            continue;
        }
        meter.spend(4.0 * (lifted.primes as f64).powi(2))?;
        if let Some(candidate) = lifted.candidate(table, main, &lowered.units())
            && let Some(accepted) = accept(candidate)?
        {
            return Ok(accepted);
        }
    }
    Err(Error::limit(
        "a common factor needs more primes than there are; write the numbers as shorter decimals",
    ))
}

/// H modulo a product of primes.
#[derive(Default)]
struct Lifted {
    slots: Slots<UBig>,
    modulus: UBig,
    primes: usize,
}

impl Lifted {
    /// Chinese remaindering with one more prime. A monomial that either side lacks is zero there.
    fn absorb(&mut self, field: Field, image: Slots<u64>) {
        let inverse = field.inverse(&self.modulus % field.prime);
        let correction = |old: u64, new: u64| &self.modulus * field.mul(field.sub(new, old), inverse);
        for (slot, image) in self.slots.iter_mut().zip(image) {
            let mut image: FxHashMap<_, _> = image.into_iter().collect();
            for (monomial, residue) in slot.iter_mut() {
                *residue += correction(&*residue % field.prime, image.remove(monomial).unwrap_or(0));
            }
            slot.extend(image.into_iter().map(|(monomial, value)| (monomial, correction(0, value))));
        }
        self.modulus *= field.prime;
        self.primes += 1;
    }

    /// The polynomial of short fractions that has these residues.
    fn candidate(&self, table: &Variables, main: usize, units: &[Unit]) -> Option<Polynomial> {
        let residues: Vec<&UBig> = self.slots.iter().flatten().map(|term| &term.1).collect();
        let places =
            self.slots.iter().enumerate().flat_map(|(at, slot)| slot.iter().map(move |term| (at, &term.0)));
        let terms = places.zip(rationals(&residues, &self.modulus)?).map(|((at, monomial), factor)| {
            let power = Monomial::new([(main, (at / units.len()) as u32)]);
            Some((
                monomial.checked_mul(&power)?,
                Number::from_parts([(units[at % units.len()].clone(), factor)]),
            ))
        });
        Some(Polynomial::from_terms(table.clone(), terms.collect::<Option<_>>()?))
    }
}

/// The small fractions with these residues, by Wang's stopped Euclidean algorithm. The common
/// denominator so far is multiplied in, which leaves few steps for each.
fn rationals(residues: &[&UBig], modulus: &UBig) -> Option<Vec<RBig>> {
    let half = (modulus.bit_len() - SLACK_BITS) / 2;
    let mut common = UBig::ONE;
    let mut fraction = |residue: &UBig| {
        let mut last = (modulus.clone(), IBig::ZERO);
        let mut next = (residue * &common % modulus, IBig::ONE);
        // Invariant: each remainder is its cofactor times the scaled residue, modulo the modulus.
        while next.0.bit_len() > half {
            let (quotient, rest) = (&last.0).div_rem(&next.0);
            let cofactor = &last.1 - quotient * &next.1;
            last = std::mem::replace(&mut next, (rest, cofactor));
        }
        common *= (&next.1).unsigned_abs();
        (common.bit_len() <= half).then(|| (IBig::from_parts(next.1.sign(), next.0), common.clone()))
    };
    let fractions: Vec<_> = residues.iter().rev().copied().map(&mut fraction).collect::<Option<_>>()?;
    Some(fractions.into_iter().rev().map(|(top, bottom)| RBig::from_parts(top, bottom)).collect())
}
