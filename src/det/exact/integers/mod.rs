//! From the user's numbers to a matrix of integers that are as short as can be, and back.

mod clearing;
mod limbs;
mod matrix;
mod new_axes;
pub mod packed;
mod polynomial;
mod scaling;
mod size;
mod symbols;

pub use limbs::Limbs;
pub use matrix::{IntegerMatrix, short_double, values_at};
pub use new_axes::NewAxes;
pub use polynomial::IntegerPolynomial;
pub use scaling::Scaled;
pub use size::{Bits, minor_bits};
pub use symbols::Symbols;
