//! Nodes, polynomial bases, the transforms between them and their condition numbers.

mod axis;
mod ball;
mod condition;
mod field;
mod float;
mod interval;
mod leja;
mod nodes;
mod precision;
mod recovery;
mod schemes;
mod tensor;

pub use condition::{Norm, condition};
pub use interval::Interval;
pub use nodes::Nodes;
pub(crate) use recovery::{Recovery, interpolate};

use crate::names::named_variants;

/// A basis of the polynomials of degree below n, where n is the number of nodes x₀, x₁, ….
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Basis {
    /// 1, x, x², …
    Monomial,
    /// Function i is 1 at node i and 0 at the others, so the coordinates are values.
    Lagrange,
    /// 1, (x − x₀), (x − x₀)(x − x₁), …, so the coordinates are divided differences.
    Newton,
    /// T₀, T₁, … of the first kind, on [−1, 1] or the interval given to [`Nodes::on`].
    Chebyshev,
    /// C(n − 1, j) tʲ (1 − t)ⁿ⁻¹⁻ʲ, on [0, 1] or the interval given to [`Nodes::on`].
    Bernstein,
}

named_variants!(Basis, "basis":
    Monomial => "monomial", Lagrange => "lagrange", Newton => "newton", Chebyshev => "chebyshev",
    Bernstein => "bernstein",
);
