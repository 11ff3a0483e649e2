//! From values modulo primes to integer coefficients: interpolation, Chinese remaindering, and a check.

mod check;
mod interpolate;
mod remainder;

pub use check::Check;
pub use interpolate::{AxisTables, Interpolation};
pub use remainder::MixedRadix;
