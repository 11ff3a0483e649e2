//! Bounds and structure: what a determinant can contain, judged without its coefficients.

mod assignment;
mod blocks;
mod bounds;
mod extremes;
mod pattern;
mod points;
mod support;

pub(crate) use assignment::{Assignment, is_odd_permutation};
pub(crate) use blocks::irreducible_blocks;
pub use bounds::DegreeBounds;
pub(crate) use pattern::{Cell, Pattern, PatternBuilder};
pub(crate) use points::{Lines, Points};
pub(crate) use support::{Axis, Support};
