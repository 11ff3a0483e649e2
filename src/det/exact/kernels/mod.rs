//! What is done with the matrix at one point, modulo one prime. Lanes hold several such matrices.

mod elimination;
mod gains;
mod giant_steps;
mod kernel;
mod normal_form;
mod pencil;
mod reduction;
mod solver;

pub use kernel::{Arranged, Kernel};
pub use solver::{Feed, Scale};
