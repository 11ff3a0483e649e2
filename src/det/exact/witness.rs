//! Random points modulo random 60-bit primes, at which a nonzero polynomial almost never vanishes.
//!
//! They come from the system's entropy, so the odds hold for every input.

use dashu_base::BitTest;

use super::integers::IntegerMatrix;
use crate::number::{Field, LARGE_PRIME_BITS, Random, random_prime};

/// The odds that a wrong result passes all its witnesses. A million such trials stay under 10⁻⁹.
const MOST_ODDS: f64 = 1e-15;
/// There are more primes of 60 bits than this.
const LARGE_PRIMES: f64 = 1.3e16;

pub struct Witness {
    pub field: Field,
    pub point: Vec<u64>,
}

impl Witness {
    pub fn draw(matrix: &IntegerMatrix) -> Self {
        let mut random = Random::unpredictable();
        let field = random_prime(LARGE_PRIME_BITS, &mut random, &matrix.radicands());
        Self { field, point: matrix.random_point(field, &mut random) }
    }

    /// How many witnesses it takes to trust a minor of the matrix, or a candidate for one, whose
    /// coefficients have this many bits.
    pub fn needed(matrix: &IntegerMatrix, bits: f64) -> usize {
        let (pattern, least_bits) = (&matrix.pattern, f64::from(LARGE_PRIME_BITS - 1));
        // The prime may divide the error. With r square roots that is an algebraic integer, whose
        // norm is 2ʳ times as long; and each prime that divides the norm takes 59 of its bits.
        let root_bits: usize = matrix.roots.iter().map(|root| root.1.bit_len() + 1).sum();
        let norm_bits = (bits.max(0.0) + root_bits as f64) * (matrix.roots.len() as f64).exp2();
        // Or the point may be a root of it (Schwartz and Zippel). A candidate for a homogeneous
        // determinant may have negative powers, which at most double the degree; a border adds two.
        let mut highest = vec![0; pattern.axes];
        for (axis, power) in pattern.monomials.iter().flat_map(|monomial| monomial.factors()) {
            highest[axis] = power.max(highest[axis]);
        }
        let degree = 2.0 * pattern.rows as f64 * highest.into_iter().map(f64::from).sum::<f64>() + 2.0;
        let odds = norm_bits / least_bits / LARGE_PRIMES + degree / least_bits.exp2();
        (MOST_ODDS.ln() / odds.min(0.5).ln()).ceil() as usize
    }
}
