//! The routes to the determinant of one irreducible block.

mod grid;
mod minors;

pub use grid::{GridPlan, too_large};
pub use minors::MinorsPlan;
