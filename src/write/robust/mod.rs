//! Verdicts on a box, margins and conditions for stability.

mod hurwitz;
mod verdict;

pub(super) use verdict::point_cell;
