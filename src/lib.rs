//! Determinants of polynomial matrices in any number of variables, with an error bound on every
//! coefficient.
//!
//! ```
//! let matrix: polydet::PolyMatrix = "[s + 1, -2.5; k, s^2]".parse()?;
//! let det = matrix.det()?;
//! for term in det.terms() {
//!     println!("{:?}: {} ± {}", term.powers(), term.coefficient(), term.coefficient().error());
//! }
//! assert_eq!(det.to_string(), "s^3 + s^2 + 2.5*k");
//! # Ok::<(), polydet::Error>(())
//! ```
//!
//! Input is kept exactly as typed. By default each coefficient is within 1e-10 of the true one,
//! relatively, and no term is missing or invented; otherwise the call fails.
//!
//! | To | Use |
//! |---|---|
//! | Build a matrix | `str::parse`, operators on [`Polynomial`] and [`PolyMatrix`], [`PolyMatrix::from_nalgebra`], [`PolyMatrix::from_ndarray`] |
//! | Have variables in denominators | [`RationalMatrix`] |
//! | Choose a method, or see what ran | [`PolyMatrix::det_with`], [`Options`], [`Report`], [`Plan`] |
//! | Bound degrees, or evaluate on a grid | [`PolyMatrix::degree_bounds`], [`CoeffEx`] |
//! | Change basis, or find a condition number | [`basis`] |
//! | Compare methods on one matrix | [`compare`] |
//! | Find transfer functions, roots and stable gains | [`control`] |
//! | Read and write files | [`read`], [`write`](mod@write) |
//! | Draw any of these | `plot` |
//!
//! The default features are `cli` (the command), `plot` and `files` (binary files and legacy code
//! pages); the rest of the library needs none of them. `lapack` adds [`Backend::Lapack`].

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
mod spectrum;
mod spelling;
pub mod write;

pub use degree::DegreeBounds;
pub use det::{Determinant, Method, Options, Plan, Progress, Rank, Report};
pub use error::{Error, ErrorKind, Result};
pub use eval::{CoeffEx, Grid, GridValues, PowerMask};
pub use lu::Backend;
pub use number::{Coefficient, Number, Wide};
pub use poly::{BoundedPolynomial, PolyMatrix, Polynomial, RationalMatrix, Scalar, Term};
pub use spelling::Spelling;

pub use {nalgebra, ndarray, num_complex};

/// The README's program is a test.
#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
