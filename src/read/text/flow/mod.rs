//! The third stage: what each statement may read and change, told without evaluating it.
//!
//! It errs on the side of caution, since passing over a statement must never change an answer.

mod aliases;
mod effects;
mod looks;

pub(super) use effects::{Effects, Touch, analyse};
pub(super) use looks::{Looks, Reckoner};
