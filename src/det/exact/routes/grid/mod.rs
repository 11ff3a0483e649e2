//! The route through a grid: a kernel at each point modulo each prime, and then reconstruction.

mod chirp;
mod cost;
mod feeds;
mod images;
mod plan;
mod probe;
mod run;
#[cfg(test)]
mod tests;
mod tiles;
mod zeros;

pub use plan::{GridPlan, too_large};
