//! The limits on input. `Budget` holds the one on expansion.

use crate::error::{Error, Result};

/// A most that input may ask for, with the words for refusing more.
pub(super) struct Limit {
    pub most: usize,
    what: &'static str,
    advice: &'static str,
}

pub(super) const BYTES: Limit = Limit {
    most: 64 << 20,
    what: "the size of the input in bytes",
    advice: "save only the matrices that are needed",
};
#[cfg(feature = "files")]
pub(super) const UNPACKED: Limit = Limit { most: 128 << 20, what: "the unpacked size in bytes", ..BYTES };
pub(super) const TOKENS: Limit = Limit {
    most: 16_000_000,
    what: "the count of numbers, names and signs",
    advice: "save numeric coefficients as .npy or .mat",
};
pub(super) const ENTRIES: Limit =
    Limit { most: 4_000_000, what: "the number of entries", advice: "split the matrix into its blocks" };
pub(super) const NESTING: Limit =
    Limit { most: 1000, what: "the nesting of brackets", advice: "expand the expression, or name its parts" };
pub(super) const CHAIN: Limit =
    Limit { most: 48, what: "the nesting of blocks, calls or operators", advice: "name the parts" };
pub(super) const DEPTH: Limit = Limit { most: 5000, what: "the depth of the evaluation", ..CHAIN };
pub(super) const AXES: Limit =
    Limit { most: 32, what: "the number of axes", advice: "drop the spare brackets" };
pub(super) const DIGITS: Limit =
    Limit { most: 100_000, what: "the number of digits", advice: "round the number" };
pub(super) const EXPONENT: Limit =
    Limit { most: 100_000, what: "the size of a number's exponent", advice: "change the units" };
pub(super) const POWER: Limit = Limit {
    most: u32::MAX as usize,
    what: "the power",
    advice: "substitute a new variable for the high power",
};

impl Limit {
    pub fn check(&self, asked: usize) -> Result<usize> {
        if asked <= self.most { Ok(asked) } else { Err(self.refuse(asked)) }
    }

    pub fn refuse(&self, asked: impl std::fmt::Display) -> Error {
        Error::limit(format!("{} is {asked}, over the limit of {}; {}", self.what, self.most, self.advice))
    }
}

/// The number of entries of an array of this shape, checked.
pub(super) fn entry_count(shape: &[usize]) -> Result<usize> {
    AXES.check(shape.len())?;
    ENTRIES.check(shape.iter().fold(1usize, |count, &length| count.saturating_mul(length.max(1))))?;
    Ok(shape.iter().product())
}
