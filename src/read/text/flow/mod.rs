//! The third stage: what each statement may read and change, told without evaluating it.
//!
//! It errs on the side of caution, since passing over a statement must never change an answer.

mod aliases;
mod analyser;
mod effects;
mod looks;
mod mutations;

pub(super) use analyser::analyse;
pub(super) use effects::{Effects, Touch};
pub(super) use looks::{Looks, Reckoner};
