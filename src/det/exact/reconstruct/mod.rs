//! From values modulo primes to integer coefficients: interpolation, Chinese remaindering, and a check.

mod check;
mod interpolate;
mod remainder;
mod tables;

pub use check::Check;
pub use interpolate::Interpolation;
pub use remainder::MixedRadix;
pub use tables::AxisTables;
