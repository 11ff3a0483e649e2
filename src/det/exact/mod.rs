//! Exact determinants. Each part uses only those above it here.
//!
//! - `cost`, `demands`: the prices of steps; what a caller asks for, and what it is told.
//! - `integers`: from the user's numbers to a matrix of integers, and back.
//! - `witness`, `rank`: random points modulo large primes, and the rank that they show.
//! - `transform`: fast convolution modulo a prime, for high degrees.
//! - `kernels`: what is done with the matrix at one point, modulo one prime.
//! - `reconstruct`: from values modulo primes to integer coefficients, and their check.
//! - `routes`: through a grid of points, or by minors.
//! - `choice`: blocks, and the cheapest route for each.

mod choice;
mod cost;
mod demands;
mod integers;
mod kernels;
mod rank;
mod reconstruct;
mod routes;
mod transform;
mod witness;

pub(super) use choice::Strategy;
use demands::Demands;
pub use rank::Rank;
pub(crate) use rank::rank;

use super::options::{Method, Options};
use super::work::Work;
use crate::error::Result;
use crate::poly::{PolyMatrix, Polynomial};

/// An exact result, and whether it rests on a random check.
pub(crate) struct Found<T> {
    pub value: T,
    pub is_probabilistic: bool,
}

/// The exact determinant by the cheapest plan.
pub(crate) fn determinant(matrix: &PolyMatrix, options: &Options) -> Result<Found<Polynomial>> {
    let Found { value, is_probabilistic } = bordered_determinants(matrix, matrix.square_size()?, options)?;
    Ok(Found { value: value.0, is_probabilistic })
}

/// For M = [A B; C D] with A of order `order`: det A and, row after row, each det [A bⱼ; cᵢ dᵢⱼ].
pub(crate) fn bordered_determinants(
    matrix: &PolyMatrix,
    order: usize,
    options: &Options,
) -> Result<Found<(Polynomial, Vec<Polynomial>)>> {
    let (demands, work) = (Demands::new(options.method == Method::Exact), Work::new(options));
    let (all, outcome) = choice::bordered(matrix, order, demands, &work)?;
    let mut all: Vec<_> = all.into_iter().map(Polynomial::merged).collect();
    work.check_cancelled()?;
    Ok(Found { value: (all.remove(0), all), is_probabilistic: outcome.rests_on_check })
}

/// The determinant by a plan that rests on no random check.
pub(super) fn proved_determinant(matrix: &PolyMatrix, work: &Work) -> Result<Polynomial> {
    let demands = Demands { may_probe: false, ..Demands::new(true) };
    Ok(choice::bordered(matrix, matrix.square_size()?, demands, work)?.0.remove(0))
}
