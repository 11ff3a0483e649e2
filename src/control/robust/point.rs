//! Points of a box: those that are not stable, and those that could not be decided.

use dashu_ratio::RBig;

use crate::control::{Root, Roots};
use crate::number::Number;

/// An exact value for each parameter. It prints as `m = 2.5, k = 1/3`.
#[derive(Clone, Debug, PartialEq)]
pub struct Point(Vec<(String, Number)>);

impl Point {
    pub(super) fn new(names: &[String], values: &[RBig]) -> Self {
        Self(names.iter().cloned().zip(values.iter().cloned().map(Number::rational)).collect())
    }

    /// Each name with its value, in the order of the box.
    pub fn values(&self) -> impl ExactSizeIterator<Item = (&str, &Number)> {
        self.0.iter().map(|(name, value)| (name.as_str(), value))
    }

    pub(crate) fn rationals(&self) -> Vec<RBig> {
        self.0.iter().filter_map(|value| value.1.as_rational().cloned()).collect()
    }
}

/// Why a model is not stable at a point.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Flaw {
    /// A root or a pole is on the boundary or past it.
    Root,
    /// A denominator of the model is zero.
    Undefined,
    /// The determinant is zero for every value of the variable.
    Singular,
}

/// A point at which the model is proved not to be stable.
#[derive(Clone, Debug)]
pub struct Witness {
    pub(super) point: Point,
    pub(super) flaw: Flaw,
    pub(super) roots: Option<Roots>,
}

impl Witness {
    /// The values of the parameters.
    pub fn point(&self) -> &Point {
        &self.point
    }

    /// What is wrong there.
    pub fn flaw(&self) -> Flaw {
        self.flaw
    }

    /// The roots or poles there, unless the model is undefined or singular.
    pub fn roots(&self) -> Option<&Roots> {
        self.roots.as_ref()
    }

    /// The least stable of them.
    pub fn root(&self) -> Option<&Root> {
        self.roots()?.as_slice().first()
    }
}

/// What kept a question open.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Obstacle {
    /// The budget ran out.
    Budget,
    /// A proof would pass the limit on memory.
    Memory,
    /// The family touches the boundary, or all but does, or a denominator vanishes, at a point that
    /// has no short name.
    Touch,
    /// A root that is not stable cancels at the point, and what is left is stable.
    Cancellation,
}

impl Obstacle {
    /// Whether it comes of the means at hand, and not of the family.
    pub(super) fn is_a_limit(self) -> bool {
        matches!(self, Self::Budget | Self::Memory)
    }
}

/// Why and where the answer is "cannot tell".
#[derive(Clone, Debug)]
pub struct Doubt {
    pub(super) point: Point,
    pub(super) obstacle: Obstacle,
}

impl Doubt {
    /// A point at or near the part of the box that is undecided.
    pub fn point(&self) -> &Point {
        &self.point
    }

    /// What stood in the way.
    pub fn obstacle(&self) -> Obstacle {
        self.obstacle
    }
}

/// The answer for one box.
#[derive(Clone, Debug)]
pub(super) enum Verdict {
    Stable,
    Unstable(Witness),
    Open(Doubt),
}
