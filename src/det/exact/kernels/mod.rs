//! What is done with the matrix at one point, modulo one prime. Lanes hold several such matrices.

mod elimination;
mod gains;
mod kernel;
mod normal_form;
mod pencil;
mod reduction;
mod solver;

pub use gains::Gains;
pub use kernel::{Arranged, Kernel};
pub use pencil::Pencil;
pub use solver::{Feed, Scale};
