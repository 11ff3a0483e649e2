//! The bases.

use super::interval::Interval;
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
    /// T₀, T₁, … of the first kind, on [−1, 1] or the interval given to [`Nodes::on`](super::Nodes::on).
    Chebyshev,
    /// C(n − 1, j) tʲ (1 − t)ⁿ⁻¹⁻ʲ, on [0, 1] or the interval given to [`Nodes::on`](super::Nodes::on).
    Bernstein,
    /// P₀, P₁, … with Pⱼ(1) = 1, on [−1, 1] or the interval given to [`Nodes::on`](super::Nodes::on).
    Legendre,
}

named_variants!(Basis, "basis":
    Monomial => "monomial", Lagrange => "lagrange", Newton => "newton", Chebyshev => "chebyshev",
    Bernstein => "bernstein", Legendre => "legendre",
);

impl Basis {
    /// Whether the basis functions depend on the nodes.
    pub fn needs_nodes(self) -> bool {
        matches!(self, Self::Lagrange | Self::Newton)
    }

    /// Whether function j has degree j.
    pub(super) fn is_graded(self) -> bool {
        matches!(self, Self::Monomial | Self::Newton | Self::Chebyshev | Self::Legendre)
    }

    /// The usual interval of a basis that moves with its interval.
    pub(super) fn home(self) -> Option<Interval> {
        match self {
            Self::Chebyshev | Self::Legendre => Some(Interval::up_to_one(-1)),
            Self::Bernstein => Some(Interval::up_to_one(0)),
            Self::Monomial | Self::Lagrange | Self::Newton => None,
        }
    }
}
