//! The choice among the routes, by their estimated cost.

mod blocks;
mod bordered;
mod route;
mod strategy;

pub use bordered::bordered;
pub use strategy::Strategy;
