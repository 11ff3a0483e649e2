//! Determinants of polynomial matrices, with an error bound on every coefficient.

#![warn(missing_docs)]
#![deny(unsafe_code)]

pub mod basis;
pub mod compare;
pub mod control;
mod degree;
mod det;
mod error;
mod eval;
mod limits;
mod lu;
mod names;
mod number;
#[cfg(feature = "plot")]
pub mod plot;
mod poly;
pub mod read;
pub mod write;

pub use degree::DegreeBounds;
pub use det::{Determinant, Method, Options, Plan, Progress, Report};
pub use error::{Error, ErrorKind, Result};
pub use eval::{CoeffEx, Grid, PowerMask};
pub use lu::Backend;
pub use number::{Coefficient, Number, Wide};
pub use poly::{BoundedPolynomial, PolyMatrix, Polynomial, RationalMatrix, Scalar, Term};

pub use {nalgebra, ndarray, num_complex};
