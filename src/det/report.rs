//! A determinant and the evidence that comes with it.

use serde_json::{Value, json};

use super::float::{Evidence, Tally};
use super::options::{DEFAULT_TOLERANCE, Method, Options};
use super::plan::Plan;
use crate::basis::Nodes;
use crate::degree::DegreeBounds;
use crate::lu::Backend;
use crate::names::counted;
use crate::number::{Coefficient, Wide, upward};
use crate::poly::{BoundedPolynomial, Term};

/// A determinant and its report. It prints as the polynomial.
///
/// ```
/// let det = "[s + 1, -2.5; k, s^2]".parse::<polydet::PolyMatrix>()?.det()?;
/// assert_eq!(det.variables(), ["s", "k"]);
/// assert_eq!(det.coefficient(&[0, 1]).unwrap().to_f64(), 2.5);
/// assert!(det.report().tolerance_met());
/// # Ok::<(), polydet::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Determinant {
    pub(super) polynomial: BoundedPolynomial,
    pub(super) denominator: Option<BoundedPolynomial>,
    pub(super) report: Report,
}

impl Determinant {
    /// The determinant, or its numerator where there is a denominator.
    pub fn polynomial(&self) -> &BoundedPolynomial {
        &self.polynomial
    }

    /// The denominator, where entries have variables in theirs.
    pub fn denominator(&self) -> Option<&BoundedPolynomial> {
        self.denominator.as_ref()
    }

    /// The variables of [`polynomial`](Self::polynomial).
    pub fn variables(&self) -> &[String] {
        self.polynomial.variables()
    }

    /// The terms of [`polynomial`](Self::polynomial), highest powers first.
    pub fn terms(&self) -> impl ExactSizeIterator<Item = Term<'_>> + DoubleEndedIterator {
        self.polynomial.terms()
    }

    /// The coefficient in [`polynomial`](Self::polynomial) of the term with these powers, where there is one.
    pub fn coefficient(&self, powers: &[u32]) -> Option<&Coefficient> {
        self.polynomial.coefficient(powers)
    }

    /// What ran, and how far the result can be trusted.
    pub fn report(&self) -> &Report {
        &self.report
    }
}

/// What ran, and how far the result can be trusted.
///
/// The parts that cost time are there only with [`Options::diagnostics`].
#[derive(Clone, Debug)]
pub struct Report {
    method: Method,
    backend: Backend,
    tolerance: f64,
    is_raw: bool,
    plan: Plan,
    /// `None` for exact arithmetic.
    evidence: Option<Evidence>,
    primes: usize,
    is_probabilistic: bool,
    pub(super) seconds: f64,
    pub(super) degree_bounds: Option<DegreeBounds>,
    pub(super) residual: Option<f64>,
}

impl Report {
    pub(super) fn exact(options: &Options, plan: Plan, primes: usize, is_proven: bool) -> Self {
        Self {
            method: options.method,
            backend: if options.backend == Backend::Portable { Backend::Portable } else { Backend::Batched },
            tolerance: options.tolerance.unwrap_or(DEFAULT_TOLERANCE),
            is_raw: options.raw,
            plan,
            evidence: None,
            primes,
            is_probabilistic: !is_proven,
            seconds: 0.0,
            degree_bounds: None,
            residual: None,
        }
    }

    pub(super) fn in_floating_point(options: &Options, plan: Plan, evidence: Evidence) -> Self {
        let common = Self::exact(options, plan, 0, !evidence.zeros_by_primes);
        Self { backend: options.backend, evidence: Some(evidence), ..common }
    }

    fn tally(&self) -> Tally {
        self.evidence.as_ref().map_or(Tally::default(), |evidence| evidence.tally)
    }

    /// The method that was asked for.
    pub fn method(&self) -> Method {
        self.method
    }

    /// The backend that ran. Exact arithmetic is always batched.
    pub fn backend(&self) -> Backend {
        self.backend
    }

    /// Whether the coefficients were found in floating point, and not in exact arithmetic.
    pub fn is_floating_point(&self) -> bool {
        self.evidence.is_some()
    }

    /// The relative tolerance that each coefficient was to meet.
    pub fn tolerance(&self) -> f64 {
        self.tolerance
    }

    /// The most primes that exact arithmetic took for one block; 0 where it took none.
    pub fn primes(&self) -> usize {
        self.primes
    }

    /// The plan that ran.
    pub fn plan(&self) -> &Plan {
        &self.plan
    }

    /// Whether every coefficient is within the tolerance, with no term missing or invented.
    pub fn tolerance_met(&self) -> bool {
        self.tally().undecided == 0 && self.tally().loose == 0
    }

    /// Whether the result rests on a check modulo random primes, which errs with odds under 10⁻⁹.
    pub fn is_probabilistic(&self) -> bool {
        self.is_probabilistic
    }

    /// The wall time from the matrix to the coefficients and bounds, planning included.
    pub fn seconds(&self) -> f64 {
        self.seconds
    }

    /// The significant digits to trust in every coefficient; `None` where all are exact.
    pub fn digits(&self) -> Option<u32> {
        let tally = self.tally();
        let worst = if tally.undecided > 0 { 1.0 } else { tally.relative_error };
        (worst > 0.0).then(|| -worst.log10() as u32)
    }

    /// How large a coefficient that cannot be told from zero may be, where there is one.
    pub fn omitted_bound(&self) -> Option<Wide> {
        (self.tally().undecided > 0).then(|| self.tally().undecided_size)
    }

    /// The furthest that a coefficient was rounded, as a share of the spacing of the possible values.
    pub fn rounding_distance(&self) -> Option<f64> {
        self.tally().distance
    }

    /// The number of nodes on each axis of a floating-point grid.
    pub fn grid(&self) -> &[usize] {
        self.evidence.as_ref().map_or(&[], |evidence| &evidence.grid)
    }

    /// The nodes on each axis of a floating-point grid.
    pub fn nodes(&self) -> &[Nodes] {
        self.evidence.as_ref().map_or(&[], |evidence| &evidence.nodes)
    }

    /// For each circle of the `circles` or `twofold` route, log₂ of its radius on each axis.
    pub fn radii_log2(&self) -> &[Vec<i64>] {
        self.evidence.as_ref().map_or(&[], |evidence| &evidence.radii)
    }

    /// The 2-norm condition number of each axis's Vandermonde matrix (diagnostics). The `support`
    /// method has one, in the ∞-norm, or none where it is past 1/ε.
    pub fn conditions(&self) -> &[Wide] {
        self.evidence.as_ref().map_or(&[], |evidence| &evidence.conditions)
    }

    /// The worst max |U| / max |A| of the floating-point LUs (diagnostics).
    pub fn pivot_growth(&self) -> Option<f64> {
        self.evidence.as_ref().map(|evidence| evidence.health.growth).filter(|&growth| growth > 0.0)
    }

    /// The worst 1-norm condition number found among the scaled matrices (diagnostics).
    pub fn lu_condition(&self) -> Option<f64> {
        self.evidence.as_ref().map(|evidence| evidence.health.condition).filter(|&condition| condition > 0.0)
    }

    /// The three degree bounds (diagnostics).
    pub fn degree_bounds(&self) -> Option<&DegreeBounds> {
        self.degree_bounds.as_ref()
    }

    /// The distance from the result to an LU determinant at points off the grid, over the sum of
    /// the coefficients' moduli (diagnostics).
    pub fn residual(&self) -> Option<f64> {
        self.residual
    }

    /// What a user must be told, where the tolerance is not met.
    pub fn warning(&self) -> Option<String> {
        let Tally { undecided, loose, relative_error, undecided_size, .. } = self.tally();
        let count = |count: usize| counted(count as f64, "coefficient");
        let loose = (loose > 0)
            .then(|| format!("{} may be wrong by up to {relative_error:.1e} relatively", count(loose)));
        let fate = if self.is_raw { "" } else { ", and so left out" };
        let size = upward(undecided_size);
        let unseen = (undecided > 0)
            .then(|| format!("{} as large as {size} cannot be told from zero{fate}", count(undecided)));
        let verdict = if self.digits() == Some(0) {
            "has lost all the digits of some coefficients"
        } else {
            "has lost digits"
        };
        let faults: Vec<String> = loose.into_iter().chain(unseen).collect();
        (!faults.is_empty()).then(|| {
            let (method, tolerance, faults) = (self.method, self.tolerance, faults.join("; "));
            format!("the {method} method {verdict} and misses the tolerance of {tolerance:e}: {faults}. The auto method meets it")
        })
    }

    /// Every field, in the order of printing. Those that do not apply are null.
    pub(crate) fn fields(&self) -> Vec<(&'static str, Value)> {
        let rough = |value: Option<f64>| value.map(|value| format!("{value:.2e}"));
        let listed = |values: Vec<Value>| if values.is_empty() { Value::Null } else { values.into() };
        let bounds = |pick: fn(&DegreeBounds) -> &[u64]| json!(self.degree_bounds.as_ref().map(pick));
        vec![
            ("method", json!(self.method.name())),
            ("backend", json!(self.backend.name())),
            ("route", json!(self.plan.route())),
            ("plan", json!(self.plan.steps())),
            ("reason", json!(self.plan.reason())),
            ("arithmetic", json!(if self.is_floating_point() { "floating-point" } else { "exact" })),
            ("probabilistic", json!(self.is_probabilistic)),
            ("primes", json!((self.primes > 0).then_some(self.primes))),
            ("degree_row_column", bounds(DegreeBounds::row_column)),
            ("degree_condensation", bounds(DegreeBounds::condensation)),
            ("degree_assignment", bounds(DegreeBounds::assignment)),
            ("grid", listed(self.grid().iter().map(|&length| length.into()).collect())),
            ("nodes", listed(self.nodes().iter().map(|nodes| nodes.to_string().into()).collect())),
            ("radii_log2", listed(self.radii_log2().iter().map(|shifts| json!(shifts)).collect())),
            (
                "conditions",
                listed(self.conditions().iter().map(|condition| format!("{condition:.2}").into()).collect()),
            ),
            ("pivot_growth", json!(rough(self.pivot_growth()))),
            ("lu_condition", json!(rough(self.lu_condition()))),
            ("rounding_distance", json!(rough(self.rounding_distance()))),
            ("digits", self.digits().map_or(json!("all"), |digits| json!(digits))),
            ("omitted_bound", json!(self.omitted_bound().map(upward))),
            ("residual", json!(rough(self.residual))),
            ("tolerance", json!(self.tolerance)),
            ("tolerance_met", json!(self.tolerance_met())),
            ("warning", json!(self.warning())),
            ("seconds", json!(self.seconds)),
        ]
    }
}
