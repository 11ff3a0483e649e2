//! Which terms of a determinant are zero, from its images modulo a few random primes.
//!
//! A term is missed only where all of them divide it. A coefficient of b bits has at most b/24 prime
//! factors of 25 bits, out of nearly a million, so the number of primes follows the bound on b.

use std::sync::Arc;

use super::images::Images;
use super::plan::GridPlan;
use super::run::MOST_LOST;
use crate::det::exact::demands::Demands;
use crate::det::exact::integers::{Bits, IntegerMatrix, IntegerPolynomial, NewAxes};
use crate::det::exact::reconstruct::MixedRadix;
use crate::det::work::Work;
use crate::error::Result;
use crate::limits::MOST_SECONDS;
use crate::number::{Field, Random, random_prime};

/// The odds that any term is missed.
const MOST_ODDS: f64 = 1e-10;
/// Plans are priced for primes with this many bits between them.
const USUAL_BITS: f64 = 120.0;
/// The search ends after this many primes were drawn.
const MOST_DRAWS: usize = 200_000;

impl GridPlan {
    /// A plan for [`Self::nonzero_terms`]. It keeps the matrix's own variables, since terms in new
    /// ones could cancel.
    pub fn for_zeros(matrix: &Arc<IntegerMatrix>, demands: Demands) -> Option<Self> {
        let (bits, demands) =
            (Bits { proven: USUAL_BITS, likely: USUAL_BITS }, Demands { wants_proof: true, ..demands });
        Self::in_order_of_cost(Self::candidates(matrix, &NewAxes::default(), bits, demands, 1.0)?)
    }

    /// A polynomial with the determinant's terms, but other coefficients. `None` where that is past the limits.
    pub fn nonzero_terms(&self, work: &Work) -> Result<Option<IntegerPolynomial>> {
        if !self.fits() {
            return Ok(None);
        }
        let images = Images::new(&self.matrix, &self.support, &self.kernel, self.expected_primes(), work)?;
        let (bits, prime_bits) = (Bits::of(&self.matrix).proven, self.demands.prime_bits);
        let (mut random, radicands) = (Random::unpredictable(), self.matrix.radicands());
        let (mut radix, mut drawn, mut lost) = (MixedRadix::new(images.len()), 0, 0);
        let is_enough = |primes: usize, drawn: usize| {
            primes as f64 * f64::from(prime_bits - 1) > bits + 1.0
                || self.coefficients() * odds_of_a_miss(bits, prime_bits, primes, drawn) < MOST_ODDS
        };
        while radix.fields.is_empty() || !is_enough(radix.fields.len(), drawn) {
            let mut fields = Vec::<Field>::new();
            while fields.is_empty() || !is_enough(radix.fields.len() + fields.len(), drawn) {
                let field = random_prime(prime_bits, &mut random, &[]);
                let is_new = radix.fields.iter().chain(&fields).all(|other| other.prime != field.prime);
                fields.extend(
                    (is_new && field.has_square_roots(&radicands) && images.has_nodes(field))
                        .then_some(field),
                );
                drawn += 1;
                if drawn > MOST_DRAWS || fields.len() as f64 * self.prime_cost * 1e-9 > MOST_SECONDS {
                    return Ok(None);
                }
            }
            work.begin("zeros modulo primes", fields.len() * images.points.len())?;
            let (served, residues) = images.find(&fields, work)?;
            radix.extend(&served, residues, work)?;
            lost += fields.len() - served.len();
            if let Some(next) = self.fallback.as_ref().filter(|_| lost > MOST_LOST + radix.fields.len()) {
                return next.nonzero_terms(work);
            }
        }
        Ok(Some(self.polynomials(&images, &radix, work)?.remove(0)))
    }
}

/// The odds that some k = `primes` of the primes drawn all divide a given coefficient: C(drawn, k)·βᵏ,
/// where β is the share of primes that do. So it does not matter why the others were passed over.
/// A further 2ᵏ covers every k at which the search might have stopped.
fn odds_of_a_miss(bits: f64, prime_bits: u32, primes: usize, drawn: usize) -> f64 {
    let length = f64::from(prime_bits);
    let all_primes = (length - 1.0).exp2() / (length * std::f64::consts::LN_2);
    let share = bits / (length - 1.0) / all_primes;
    (0..primes).map(|k| (2.0 * share * (drawn - k) as f64 / (k + 1) as f64).ln()).sum::<f64>().exp()
}
