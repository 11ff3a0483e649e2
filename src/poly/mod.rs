//! Polynomials, their matrices and their quotients, with named variables.

mod arrays;
mod bounded;
mod compact;
pub(crate) mod delay;
mod entries;
mod exponent;
mod gcd;
mod matrix;
mod monomial;
mod operators;
mod polynomial;
mod rational;
mod related;
mod terms;
mod variables;

pub use arrays::Scalar;
pub(crate) use bounded::Style;
pub use bounded::{BoundedPolynomial, Term};
pub(crate) use compact::{Compact, CompactBuilder, Layer};
pub(crate) use entries::Entries;
pub use matrix::PolyMatrix;
pub(crate) use monomial::Monomial;
pub use polynomial::Polynomial;
pub(crate) use polynomial::power_overflow;
pub use rational::RationalMatrix;
pub(crate) use rational::{Budget, RationalFunction};
pub(crate) use variables::Variables;
