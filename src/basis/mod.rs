//! Nodes, polynomial bases, the transforms between them and their condition numbers.
//!
//! | To get | Use |
//! |---|---|
//! | The matrix from one basis to another | [`Transform`] |
//! | A polynomial's coordinates in another basis, or its value | [`Expansion`] |
//! | Condition numbers | [`condition`], or a [`ConditionSweep`] for a table or a plot |
//! | V, N, L and T of the Varsamis paper | [`varsamis`] |
//!
//! Results are exact where the nodes are short fractions and the problem is small. Otherwise they
//! are computed at whatever precision makes them right to the last of 53 bits.

mod arithmetic;
mod axis;
mod condition;
mod conversion;
pub(crate) mod enclosure;
mod evaluation;
mod expansion;
mod interval;
mod leja;
mod nodes;
mod precision;
mod recovery;
mod schemes;
mod separated;
mod sweep;
mod tensor;
mod transform;
pub mod varsamis;

pub use condition::{Norm, condition};
pub use expansion::Expansion;
pub use interval::Interval;
pub use nodes::Nodes;
pub(crate) use recovery::{Recovery, interpolate};
pub use sweep::{ConditionRow, ConditionSweep};
pub use transform::Transform;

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

impl Basis {
    /// Whether the basis functions depend on the nodes.
    pub fn needs_nodes(self) -> bool {
        matches!(self, Self::Lagrange | Self::Newton)
    }

    /// Whether function j has degree j.
    fn is_graded(self) -> bool {
        matches!(self, Self::Monomial | Self::Newton | Self::Chebyshev)
    }
}
