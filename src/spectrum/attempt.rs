//! How an attempt at a proof ends, and how it tells of its progress.

use crate::error::Error;

/// Takes a stage and the share of it that is done, and fails where the work is cancelled.
pub(crate) type Tick<'a> = &'a (dyn Fn(&'static str, f64) -> crate::Result<()> + Sync);

/// Why there is no result.
#[derive(Clone, Debug)]
pub(crate) enum Stop {
    /// Floating point cannot prove it, for this reason. Exact arithmetic can.
    Unproved(&'static str),
    Failed(Error),
}

pub(crate) type Attempt<T> = Result<T, Stop>;

impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        Self::Failed(error)
    }
}

/// 2⁻³⁰⁰. It is added to every bound, and covers all underflow among values up to [`HUGE`].
pub(super) const TINY: f64 = f64::from_bits((1023 - 300) << 52);
/// 2²⁰⁰. No matrix is used whose entries add up to more, so no product of three overflows.
pub(super) const HUGE: f64 = f64::from_bits((1023 + 200) << 52);
/// Covers the rounding of a bound that is made of up to 2³⁰ sums and products of positive numbers.
pub(super) const PAD: f64 = 1.0 + 1.0 / (1 << 20) as f64;

pub(super) fn require(holds: bool, otherwise: &'static str) -> Attempt<()> {
    if holds { Ok(()) } else { Err(Stop::Unproved(otherwise)) }
}

/// Fails where a size is past [`HUGE`] or not a number.
pub(super) fn require_in_range(size: f64) -> Attempt<()> {
    require(size <= HUGE, "the numbers span too wide a range")
}
