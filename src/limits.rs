//! Limits on the memory and time of a computation, checked before it starts.

use std::fmt::Display;

use crate::error::{Error, Result};

/// The most bytes that one array or answer may take.
pub(crate) const MOST_BYTES: f64 = 1.5e9;
/// The most time that a plan may be estimated to take on one core.
pub(crate) const MOST_SECONDS: f64 = 1800.0;

pub(crate) fn check_memory(what: impl Display, bytes: f64, advice: &str) -> Result<()> {
    if bytes <= MOST_BYTES {
        return Ok(());
    }
    Err(Error::limit(format!(
        "{what} needs about {bytes:.1e} bytes, over the limit of {MOST_BYTES:.1e}; {advice}"
    )))
}

pub(crate) fn check_time(what: impl Display, seconds: f64, advice: &str) -> Result<()> {
    if seconds <= MOST_SECONDS {
        return Ok(());
    }
    Err(Error::limit(format!(
        "{what} needs about {seconds:.1e} seconds, over the limit of {MOST_SECONDS}; {advice}"
    )))
}
