//! Numbers with more precision or range than a double, and balls that are proved to hold a value.
//!
//! | | Real | Complex | Complex, in 53 bits |
//! |---|---|---|---|
//! | A point | [`Float`] | [`ComplexFloat`] | [`WideComplex`] |
//! | A point and a radius | [`RealBall`] | [`ComplexBall`] | [`WideBall`] |

mod arithmetic;
mod elementary;
mod float;
mod short;
#[cfg(test)]
mod tests;

pub(crate) use arithmetic::{ComplexBall, RealBall};
pub(crate) use float::{ComplexFloat, Float};
pub(crate) use short::{WideBall, WideComplex};
