//! What is asked of a route, and what it reports.

use crate::number::SMALL_PRIME_BITS;

#[derive(Clone, Copy, Debug)]
pub struct Demands {
    /// Whether to use primes up to the proven bound rather than stop when the check passes.
    pub wants_proof: bool,
    /// Whether the degrees may be found by probing, which only a random check confirms.
    pub may_probe: bool,
    /// The length of the kernels' primes. Tests shorten them, so that bad luck is common.
    pub prime_bits: u32,
}

impl Demands {
    pub fn new(wants_proof: bool) -> Self {
        Self { wants_proof, may_probe: true, prime_bits: SMALL_PRIME_BITS }
    }
}

/// What a run did.
#[derive(Clone, Copy, Debug, Default)]
pub struct Outcome {
    pub primes: usize,
    pub rests_on_check: bool,
    /// The route and the kernel that took over, where a planned one did not suit the matrix.
    pub replacement: Option<(&'static str, &'static str)>,
}

impl Outcome {
    /// For a result that is made from both.
    pub fn and(self, other: Self) -> Self {
        Self {
            primes: self.primes.max(other.primes),
            rests_on_check: self.rests_on_check | other.rests_on_check,
            replacement: other.replacement.or(self.replacement),
        }
    }
}
