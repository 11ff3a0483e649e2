//! What a caller can choose about a determinant.

use std::fmt;
use std::ops::ControlFlow;
use std::sync::Arc;

use crate::basis::{Interval, Nodes};
use crate::error::{Error, Result};
use crate::lu::Backend;
use crate::names::named_variants;
use crate::poly::Style;

pub(super) const DEFAULT_TOLERANCE: f64 = 1e-10;

/// How the coefficients are recovered.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Method {
    /// The cheapest plan that gives every coefficient within the tolerance.
    #[default]
    Auto,
    /// One floating-point pass on roots of unity.
    Fourier,
    /// A = Tₓᵀ F T_y, with T built by convolution (Varsamis).
    Lagrange,
    /// Vandermonde solves, axis by axis.
    Vandermonde,
    /// Divided differences, then Newton to monomial.
    Newton,
    /// Substitution down to one variable, and recovery (Dingle).
    Kronecker,
    /// One linear system over a set of monomials (Quaeghebeur).
    Support,
    /// Exact coefficients, by arithmetic modulo primes.
    Exact,
}

named_variants!(Method, "method":
    Auto => "auto", Fourier => "fourier", Lagrange => "lagrange", Vandermonde => "vandermonde",
    Newton => "newton", Kronecker => "kronecker", Support => "support", Exact => "exact",
);

impl Method {
    /// Whether this is one of the named methods that make a single floating-point pass.
    pub(crate) fn is_floating_point(self) -> bool {
        !matches!(self, Self::Auto | Self::Exact)
    }
}

/// How far one stage of a computation has come.
#[derive(Clone, Copy, Debug)]
pub struct Progress {
    pub(super) stage: &'static str,
    pub(super) done: u64,
    pub(super) total: u64,
}

impl Progress {
    /// What is being done, in a few words.
    pub fn stage(&self) -> &str {
        self.stage
    }

    /// The share of the stage that is finished, from 0 to 1.
    pub fn fraction(&self) -> f64 {
        (self.done as f64 / self.total.max(1) as f64).min(1.0)
    }
}

#[derive(Clone)]
pub(super) struct Callback(pub Arc<dyn Fn(Progress) -> ControlFlow<()> + Send + Sync>);

impl fmt::Debug for Callback {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Callback")
    }
}

/// Choices for a determinant. Work runs in the current [rayon](https://docs.rs/rayon) thread pool.
///
/// ```
/// use polydet::{Method, Options, PolyMatrix};
/// let matrix: PolyMatrix = "[s + 1, 2; k, s]".parse()?;
/// let det = matrix.det_with(&Options::new().method(Method::Lagrange))?;
/// assert_eq!(det.to_string(), "s^2 + s - 2*k");
/// # Ok::<(), polydet::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Options {
    pub(crate) method: Method,
    pub(crate) nodes: Vec<Nodes>,
    interval: Option<Interval>,
    pub(crate) backend: Backend,
    pub(crate) tolerance: Option<f64>,
    pub(crate) raw: bool,
    pub(crate) diagnostics: bool,
    pub(super) progress: Option<Callback>,
}

impl Options {
    /// The defaults: the automatic method, a tolerance of 1e-10, and exact integers for integers.
    pub fn new() -> Self {
        Self::default()
    }

    /// Chooses the method.
    pub fn method(self, method: Method) -> Self {
        Self { method, ..self }
    }

    /// Chooses the nodes of a named method: one set for every axis, or one for each in turn.
    pub fn nodes(self, nodes: impl IntoIterator<Item = Nodes>) -> Self {
        Self { nodes: nodes.into_iter().collect(), ..self }
    }

    /// Places all the [`nodes`](Self::nodes) on an interval. Where none are chosen, they are Chebyshev's.
    pub fn interval(self, interval: Interval) -> Self {
        Self { interval: Some(interval), ..self }
    }

    /// Chooses the LU of floating-point passes.
    pub fn backend(self, backend: Backend) -> Self {
        Self { backend, ..self }
    }

    /// Sets the relative tolerance of each coefficient. An integer matrix may then be rounded too.
    pub fn tolerance(self, tolerance: f64) -> Self {
        Self { tolerance: Some(tolerance), ..self }
    }

    /// Makes a named floating-point method keep every coefficient that it computed, unrounded.
    pub fn raw(self, raw: bool) -> Self {
        Self { raw, ..self }
    }

    /// Adds the parts of the report that cost time: all degree bounds, conditions and the residual.
    pub fn diagnostics(self, diagnostics: bool) -> Self {
        Self { diagnostics, ..self }
    }

    /// Sets a callback for when a stage begins and as it advances. `ControlFlow::Break` cancels the
    /// computation.
    ///
    /// Any thread may call it, and often, so it should be quick. A caller that is not itself in a
    /// rayon pool keeps calling it while the pool works, and so can watch for a signal.
    pub fn progress(self, callback: impl Fn(Progress) -> ControlFlow<()> + Send + Sync + 'static) -> Self {
        Self { progress: Some(Callback(Arc::new(callback))), ..self }
    }

    /// The nodes that were chosen, on their interval.
    pub(super) fn placed_nodes(&self) -> Vec<Nodes> {
        match (&self.nodes[..], &self.interval) {
            (nodes, None) => nodes.to_vec(),
            ([], Some(interval)) => vec![Nodes::chebyshev().on(interval.clone())],
            (nodes, Some(interval)) => nodes.iter().map(|nodes| nodes.clone().on(interval.clone())).collect(),
        }
    }

    /// The tolerance in force, checked.
    pub(crate) fn checked_tolerance(&self) -> Result<f64> {
        match self.tolerance.unwrap_or(DEFAULT_TOLERANCE) {
            tolerance if tolerance > 0.0 && tolerance < 1.0 => Ok(tolerance),
            other => Err(Error::input(format!("the tolerance must lie between 0 and 1, but it is {other}"))),
        }
    }

    /// How results print: with enough digits for the tolerance.
    pub(crate) fn style(&self) -> Style {
        match self.method {
            Method::Exact => Style::Exact,
            _ if self.raw && self.method != Method::Auto => Style::Raw,
            _ => Style::Rounded(
                self.tolerance.map_or(0, |t| (2.0 - t.log10()).ceil().min(400.0) as usize).max(17),
            ),
        }
    }
}
