//! The `spectrum` route for one variable: when it is worth trying, and how it is run.

use std::cell::OnceCell;

use rustc_hash::FxHashSet;

use super::exact::{self, Strategy};
use super::float::{Evidence, Tally};
use super::options::{Method, Options};
use super::plan::{FLOAT_SHARE, Plan, milliseconds};
use super::report::Report;
use super::work::Work;
use crate::degree::Pattern;
use crate::error::Result;
use crate::lu::Backend;
use crate::names::counted;
use crate::number::Held;
use crate::poly::{BoundedPolynomial, PolyMatrix, Polynomial};
use crate::spectrum::{Boundary, Exact, Expanded, Found, LEAST_TOLERANCE, Spectrum, Stop};

/// A matrix of a lower order is left to the other routes without a look.
const LEAST_ORDER: usize = 8;
/// Exact arithmetic that takes fewer nanoseconds than this is always preferred.
const QUICK: f64 = 5e6;
/// The same for the coefficients of short decimals, which a reader may want to the last digit.
const QUICK_FOR_DECIMALS: f64 = 2e9;

/// A matrix for which one reduction in doubles is expected to beat exact arithmetic.
pub(crate) struct Reduced<'a> {
    spectrum: Spectrum<'a>,
    /// The nanoseconds of the exact route; at least as many where `is_rough`.
    exact_cost: f64,
    is_rough: bool,
}

/// The exact plan of a matrix, made when it is first needed, since it converts every entry.
pub(super) struct LazyStrategy<'a> {
    pub matrix: &'a PolyMatrix,
    wants_proof: bool,
    strategy: OnceCell<Result<Strategy>>,
}

impl<'a> LazyStrategy<'a> {
    pub fn new(matrix: &'a PolyMatrix, options: &Options) -> Self {
        Self { matrix, wants_proof: options.method == Method::Exact, strategy: OnceCell::new() }
    }

    fn make(&self) -> Result<Strategy> {
        let (pattern, numbers) = Pattern::of(self.matrix);
        Strategy::new(self.matrix.table(), pattern, &numbers, self.wants_proof)
    }

    pub fn get(&self) -> Result<&Strategy> {
        self.strategy.get_or_init(|| self.make()).as_ref().map_err(Clone::clone)
    }

    fn cost(&self) -> f64 {
        self.get().and_then(Strategy::estimate).map_or(f64::INFINITY, |estimate| estimate.0)
    }
}

impl<'a> Reduced<'a> {
    /// For a square matrix whose coefficients may be rounded.
    pub(super) fn for_coefficients(options: &Options, exact: &LazyStrategy<'a>) -> Option<Self> {
        options.tolerance.is_none_or(|tolerance| tolerance >= LEAST_TOLERANCE).then_some(())?;
        let is_typed = options.tolerance.is_none() && exact.matrix.coefficients().all(Held::is_short);
        (!is_typed || exact.cost() > QUICK_FOR_DECIMALS).then_some(())?;
        Self::if_cheaper(Self::spectrum(exact.matrix, options)?, exact, 0.0)
    }

    /// For a square matrix. The exact route must isolate the roots too, which takes long coefficients.
    pub fn for_roots(matrix: &'a PolyMatrix, options: &Options) -> Option<Self> {
        let spectrum = Self::spectrum(matrix, options)?;
        let degree = spectrum.degree() as f64;
        let isolation = degree * degree * (1500.0 + 10.0 * degree);
        Self::if_cheaper(spectrum, &LazyStrategy::new(matrix, options), isolation)
    }

    fn spectrum(matrix: &'a PolyMatrix, options: &Options) -> Option<Spectrum<'a>> {
        let is_free = options.method == Method::Auto && options.backend == Backend::Batched;
        (is_free && matrix.shape().0 >= LEAST_ORDER).then(|| Spectrum::new(matrix))?
    }

    fn if_cheaper(spectrum: Spectrum<'a>, exact: &LazyStrategy, extra: f64) -> Option<Self> {
        let needed = QUICK.max(spectrum.cost() / FLOAT_SHARE);
        let least = extra + spectrum.least_exact_cost();
        let is_rough = least > needed;
        let exact_cost = if is_rough { least } else { extra + exact.cost() };
        (exact_cost > needed).then_some(Self { spectrum, exact_cost, is_rough })
    }

    /// Whatever the price.
    #[cfg(test)]
    pub fn forced(matrix: &'a PolyMatrix) -> Option<Self> {
        Some(Self { spectrum: Spectrum::new(matrix)?, exact_cost: f64::INFINITY, is_rough: false })
    }

    /// Why it was chosen.
    pub fn reason(&self) -> String {
        match self.exact_cost.is_finite() {
            true if self.is_rough => {
                format!("exact arithmetic would take {} at least", milliseconds(self.exact_cost))
            }
            true => format!("exact arithmetic would take {}", milliseconds(self.exact_cost)),
            false => "exact arithmetic is past the limits".into(),
        }
    }

    pub(super) fn plan(&self) -> Plan {
        let spectrum = &self.spectrum;
        let split = match spectrum.block_count() {
            1 => String::new(),
            count => format!("{count} irreducible blocks, the largest by "),
        };
        let method = if spectrum.degree() == 0 { "a blocked LU" } else { "the eigenvectors of a pencil" };
        let order = spectrum.largest_order();
        let steps = format!("{split}{method} of order {order} in doubles, corrected by an accurate residual");
        let terms = spectrum.degree() as f64 + 1.0;
        Plan { route: "spectrum", steps, reason: self.reason(), terms, nanoseconds: spectrum.cost() }
    }

    /// The determinant, or why floating point cannot prove it.
    pub fn coefficients(
        &self,
        options: &Options,
        work: &Work,
    ) -> Result<Result<(BoundedPolynomial, Report), &'static str>> {
        let (tolerance, fallback) =
            (options.checked_tolerance()?, Fallback { matrix: self.spectrum.matrix(), work });
        let expand =
            || self.spectrum.coefficients(tolerance, &fallback, &|stage, done| work.reach(stage, done));
        let Expanded { polynomial, worst_error, refinements, exact_blocks, zeros_by_primes } =
            match work.in_pool(self.spectrum.cost(), expand) {
                Ok(expanded) => expanded,
                Err(Stop::Unproved(reason)) => return Ok(Err(reason)),
                Err(Stop::Failed(error)) => return Err(error),
            };
        let mut plan = self.plan();
        if refinements > 0 {
            plan.steps += &format!(", with {}", counted(refinements as f64, "Newton step"));
        }
        if exact_blocks > 0 {
            plan.steps += &format!(", and {} in exact arithmetic", counted(exact_blocks as f64, "block"));
        }
        let tally = Tally { relative_error: worst_error, ..Tally::default() };
        let evidence = Evidence { zeros_by_primes, tally, ..Evidence::default() };
        Ok(Ok((polynomial, Report::in_floating_point(options, plan, evidence))))
    }

    /// The roots of the blocks that floating point can prove, and the other blocks.
    pub fn roots(&self, boundary: Boundary, work: &Work) -> Result<Found> {
        work.in_pool(self.spectrum.cost(), || {
            self.spectrum.roots(boundary, &|stage, done| work.reach(stage, done))
        })
    }
}

struct Fallback<'a> {
    matrix: &'a PolyMatrix,
    work: &'a Work,
}

impl Exact for Fallback<'_> {
    fn determinant(&self, block: &PolyMatrix) -> Result<Polynomial> {
        exact::proved_determinant(block, self.work)
    }

    fn nonzero_powers(&self) -> Result<Option<FxHashSet<Vec<u32>>>> {
        LazyStrategy::new(self.matrix, &Options::new()).get()?.nonzero_powers(self.work)
    }
}
