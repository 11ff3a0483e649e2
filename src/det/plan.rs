//! A plan, as a plain value.

use std::fmt;

/// Floating point is tried where it is expected to take under this share of the exact route.
pub(super) const FLOAT_SHARE: f64 = 0.7;

/// What a determinant would run, and why.
///
/// ```
/// let matrix: polydet::PolyMatrix = "[a, b; c, d]".parse()?;
/// assert_eq!(matrix.plan(&polydet::Options::new())?.route(), "minors");
/// # Ok::<(), polydet::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Plan {
    pub(super) route: &'static str,
    pub(super) steps: String,
    pub(super) reason: String,
    pub(super) terms: f64,
    pub(super) nanoseconds: f64,
}

impl Plan {
    /// The route in one word: `grid`, `pencil`, `minors` or `structure` for exact arithmetic,
    /// `spectrum`, `circles` or `twofold` for floating point, or the name of a named method. Later releases may add others.
    pub fn route(&self) -> &str {
        self.route
    }

    /// What the route does for this matrix, in a sentence.
    pub fn steps(&self) -> &str {
        &self.steps
    }

    /// Why it was chosen, in a sentence.
    pub fn reason(&self) -> &str {
        &self.reason
    }

    /// The most terms that the determinant can have, as far as the plan knows.
    pub fn most_terms(&self) -> f64 {
        self.terms
    }

    /// The cost model's estimate, for one core.
    pub fn estimated_seconds(&self) -> f64 {
        self.nanoseconds * 1e-9
    }
}

impl fmt::Display for Plan {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}; {}", self.route, self.steps, self.reason)
    }
}

pub(super) fn milliseconds(nanoseconds: f64) -> String {
    format!("about {:.2} ms", nanoseconds * 1e-6)
}
