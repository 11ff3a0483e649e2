//! The last stage: the values of expressions, and what statements do to names.
//!
//! A statement that cannot be evaluated leaves a fault in each name that it may change.

mod calls;
mod evaluator;
mod expressions;
mod matrices;
mod names;
mod parts;
mod statements;

pub(super) use evaluator::{Evaluator, Flow, Frame, Options};
