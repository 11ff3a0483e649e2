//! What a kernel is given, and what it gives.

use std::ops::Range;

use crate::error::Result;
use crate::number::{Lanes, Residues, Vectors};

/// A source of numeric matrices, a batch of lanes at a time.
pub trait Feed<S: Vectors> {
    /// Goes to just before a run of matrices.
    fn begin(&mut self, run: Range<usize>);
    /// Moves to the next batch, and gives its indices. Spare lanes repeat the last.
    fn advance(&mut self) -> Option<Range<usize>>;
    /// The primes of the batch, which are the same throughout a run.
    fn ring(&self) -> Residues<S>;
    /// Writes the batch, settled, with each term at the place that the kernel gave it.
    fn write(&mut self, stored: &mut [Lanes<S>]);
}

/// The true outputs are a solver's numerators times `factor` over `divisor`, or 0 where that is 0.
#[derive(Clone, Copy)]
pub struct Scale<S: Vectors> {
    pub factor: Lanes<S>,
    pub divisor: Lanes<S>,
}

/// A kernel with one thread's scratch space.
pub trait Solver<S: Vectors> {
    /// Appends a numerator for each output of the feed's batch. `None` where the kernel cannot
    /// serve some lane: an unlucky prime, or a matrix that needs another kernel.
    fn solve(&mut self, feed: &mut dyn Feed<S>, numerators: &mut Vec<Lanes<S>>) -> Result<Option<Scale<S>>>;
}

/// How often a kernel makes new random choices before it gives up on a batch.
pub const ATTEMPTS: usize = 3;
