//! Roots and coefficients in one variable, proved from one reduction in doubles.
//!
//! | Step | Files |
//! |---|---|
//! | Split into blocks, and take each to a pencil with an invertible leading matrix | split, block, shape, pencil |
//! | Find eigenvectors in doubles | modes |
//! | Turn their accurate residuals into a nearly diagonal matrix with the same roots | residual, solve, coupling |
//! | Improve the vectors, where a bound is too wide | refine, delicate, reduction |
//! | Prove a disc about each root, and its side | discs, symmetry, roots |
//! | Or multiply the factors out, and bound each coefficient | constant, expansion, cauchy, coefficients |
//!
//! docs/spectrum.md has the argument.

mod accurate;
mod attempt;
mod block;
mod cauchy;
mod coefficients;
mod constant;
mod cost;
mod coupling;
mod delicate;
mod dense;
mod discs;
mod expansion;
mod modes;
mod pencil;
mod reduction;
mod refine;
mod residual;
mod roots;
mod scaling;
mod shape;
mod solve;
mod split;
mod symmetry;
mod twofold;

pub(crate) use attempt::Stop;
pub(crate) use coefficients::{Exact, Expanded, LEAST_TOLERANCE};
pub(crate) use roots::{Boundary, Found, Located, near_one_another};
pub(crate) use split::Spectrum;
