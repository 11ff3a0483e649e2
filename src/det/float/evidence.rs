//! What a floating-point determinant leaves for its report.

use crate::basis::Nodes;
use crate::lu::Health;
use crate::number::Wide;

/// What the floating-point passes of one determinant used and met.
#[derive(Clone, Debug, Default)]
pub(in crate::det) struct Evidence {
    /// The number of nodes on each axis.
    pub grid: Vec<usize>,
    pub nodes: Vec<Nodes>,
    pub conditions: Vec<Wide>,
    /// The number of numeric determinants.
    pub points: usize,
    /// log₂ of the radius on each axis, for each circle of the automatic method.
    pub radii: Vec<Vec<i64>>,
    pub zeros_by_primes: bool,
    pub health: Health,
    pub tally: Tally,
}

/// What rounding did.
#[derive(Clone, Copy, Debug, Default)]
pub(in crate::det) struct Tally {
    /// The furthest that a value moved, as a share of the spacing of the possible values.
    pub distance: Option<f64>,
    /// The coefficients that cannot be told from zero, and how large any may be.
    pub undecided: usize,
    pub undecided_size: Wide,
    /// The other coefficients that miss the tolerance.
    pub loose: usize,
    /// The greatest error over value among the coefficients that are neither exact nor undecided.
    pub relative_error: f64,
}

impl Tally {
    pub(super) fn merged(self, other: Self) -> Self {
        Self {
            distance: self.distance.into_iter().chain(other.distance).reduce(f64::max),
            undecided: self.undecided + other.undecided,
            undecided_size: self.undecided_size.max(other.undecided_size),
            loose: self.loose + other.loose,
            relative_error: self.relative_error.max(other.relative_error),
        }
    }
}
