//! The bases.

use std::fmt;
use std::str::FromStr;

use super::interval::Interval;
use crate::error::{Error, Result};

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

impl Basis {
    /// Every basis, whichever are added.
    pub const EVERY: &'static [Self] =
        &[Self::Monomial, Self::Lagrange, Self::Newton, Self::Chebyshev, Self::Bernstein, Self::Legendre];

    /// The five bases of the first release. This list does not grow; [`Self::EVERY`] does.
    pub const ALL: &'static [Self] = Self::EVERY.split_at(5).0;

    /// The name on the command line and in JSON.
    pub fn name(self) -> &'static str {
        match self {
            Self::Monomial => "monomial",
            Self::Lagrange => "lagrange",
            Self::Newton => "newton",
            Self::Chebyshev => "chebyshev",
            Self::Bernstein => "bernstein",
            Self::Legendre => "legendre",
        }
    }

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

impl fmt::Display for Basis {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Basis {
    type Err = Error;
    fn from_str(text: &str) -> Result<Self> {
        let names: Vec<_> = Self::EVERY.iter().map(|basis| basis.name()).collect();
        let found = names.iter().position(|&name| name == text).map(|at| Self::EVERY[at]);
        found
            .ok_or_else(|| Error::input(format!("`{text}` is not a basis; choose from {}", names.join(", "))))
    }
}
