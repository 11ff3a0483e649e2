//! The second stage: tokens to a tree. One grammar covers every language, and nothing is evaluated.
//!
//! A statement that cannot be parsed stays in the tree with its error, which counts only if it is needed.

mod assignments;
mod blocks;
mod brackets;
mod calls;
mod cursor;
mod expression;
mod functions;
mod imports;
mod printed;
mod statement;
mod tree;

pub(super) use statement::{parse, parse_cells};
pub(super) use tree::*;
