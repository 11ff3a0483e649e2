//! The choice of a plan: decided first from the structure and the cost model, and run second.

use super::exact::Strategy;
use super::float::{self, Circles, Problem, TwofoldCircles};
use super::options::{Method, Options};
use super::plan::{FLOAT_SHARE, Plan, milliseconds};
use super::reduced::{LazyStrategy, Reduced};
use super::report::Report;
use super::work::Work;
use crate::degree::Pattern;
use crate::error::{Error, Result};
use crate::lu::Backend;
use crate::names::counted;
use crate::poly::delay::are_related;
use crate::poly::{BoundedPolynomial, PolyMatrix};

/// The nanoseconds to make a plan, whichever it is.
const PLANNING: f64 = 20_000.0;
const PLANNING_A_TERM: f64 = 100.0;

pub(super) fn of_named_method(matrix: &PolyMatrix, method: Method, points: f64) -> Plan {
    let nanoseconds = points * float::factoring_cost(matrix.shape().0);
    let steps = format!("one floating-point pass of LU for {points} coefficients");
    Plan { route: method.name(), steps, reason: "the method was named".into(), terms: points, nanoseconds }
}

/// What the automatic or the exact method tries first.
pub(super) fn plan(matrix: &PolyMatrix, options: &Options) -> Result<Plan> {
    let exact = LazyStrategy::new(matrix, options);
    reduced(options, &exact)
        .map_or_else(|| Choice::new(options, &exact)?.plan(), |reduced| Ok(reduced.plan()))
}

/// Runs the automatic or the exact method.
pub(super) fn run(
    matrix: &PolyMatrix,
    options: &Options,
    work: &Work,
) -> Result<(BoundedPolynomial, Report)> {
    let exact = LazyStrategy::new(matrix, options);
    let failure =
        match reduced(options, &exact).map(|reduced| reduced.coefficients(options, work)).transpose()? {
            Some(Ok(result)) => return Ok(result),
            Some(Err(reason)) => Some(reason),
            None => None,
        };
    let mut choice = Choice::new(options, &exact)?;
    if let (Some(reason), Ok(plan)) = (failure, &mut choice.exact) {
        plan.reason = format!("floating point was tried, but {reason}");
        choice.circles = None;
    }
    choice.run(work)
}

fn reduced<'a>(options: &Options, exact: &LazyStrategy<'a>) -> Option<Reduced<'a>> {
    let may_round = exact.matrix.variables().len() <= 1 && !needs_exact(exact.matrix, options);
    may_round.then(|| Reduced::for_coefficients(options, exact))?
}

/// Whether exact coefficients were asked for, or are needed, as for integer entries.
fn needs_exact(matrix: &PolyMatrix, options: &Options) -> bool {
    // Terms in related delays may cancel once they are merged.
    options.method == Method::Exact
        || are_related(matrix.variables())
        || options.tolerance.is_none() && matrix.is_integer()
}

/// The exact plan and the circles for one matrix.
struct Choice<'a> {
    matrix: &'a PolyMatrix,
    options: &'a Options,
    strategy: &'a Strategy,
    /// The exact plan, or why there is none.
    exact: Result<Plan>,
    /// The floating-point plan where it is to be tried first, and the most circles it may spend.
    circles: Option<(Plan, f64)>,
    /// Tried first in the place of `circles`, where one double is too short.
    twofold: Option<TwofoldCircles<'a>>,
    needs_exact: bool,
}

impl<'a> Choice<'a> {
    fn new(options: &'a Options, exact: &'a LazyStrategy) -> Result<Self> {
        let (matrix, needs_exact) = (exact.matrix, needs_exact(exact.matrix, options));
        // Another library's LU runs only in floating point, so asking for it asks for that.
        let is_asked =
            options.method == Method::Auto && matches!(options.backend, Backend::Nalgebra | Backend::Lapack);
        let strategy = exact.get()?;
        let estimate = strategy.estimate();
        let exact_cost = estimate.as_ref().map_or(f64::INFINITY, |estimate| estimate.0);
        let (tolerance, worth_planning) = (options.checked_tolerance()?, is_asked || exact_cost > 100_000.0);
        let forecast = ((is_asked || !needs_exact) && worth_planning && matrix.variables().len() <= 24)
            .then(|| Circles::forecast(&Pattern::of(matrix).0, tolerance))
            .flatten();
        let reason = match forecast {
            _ if options.method == Method::Exact => "the method was named".into(),
            _ if are_related(matrix.variables()) => "related delays need exact arithmetic".into(),
            _ if needs_exact => "an integer matrix gives exact integers".into(),
            Some(float) if float.odds > 0.5 => {
                format!("floating point would take {}", milliseconds(float.cost()))
            }
            _ if worth_planning => {
                "floating point is not expected to meet the tolerance within the limits".into()
            }
            _ => "exact arithmetic is as quick as floating point here".into(),
        };
        let planning = PLANNING + PLANNING_A_TERM * matrix.coefficients().count() as f64;
        let exact = estimate.and_then(|(nanoseconds, terms)| {
            let (route, steps) = strategy.describe()?;
            Ok(Plan { route, steps, reason, terms, nanoseconds: planning + nanoseconds })
        });
        let circles = forecast
            .filter(|float| is_asked || float.cost() < FLOAT_SHARE * float.odds * exact_cost)
            .map(|float| {
                let reason = match is_asked {
                    true => format!("the {} backend was named", options.backend),
                    false if exact.is_err() => "exact arithmetic is past the limits".into(),
                    false => format!("exact arithmetic would take {}", milliseconds(exact_cost)),
                };
                let steps = format!(
                    "floating-point LU and an FFT on about {}",
                    counted(float.circles.round(), "circle")
                );
                let terms = exact.as_ref().map_or(f64::INFINITY, |plan| plan.terms);
                let most_circles = (exact_cost / float.circle_cost).max(if is_asked { 16.0 } else { 0.0 });
                (
                    Plan { route: "circles", steps, reason, terms, nanoseconds: planning + float.cost() },
                    most_circles,
                )
            });
        let twofold = (circles.is_none() && !needs_exact && !is_asked)
            .then(|| TwofoldCircles::new(matrix, options, exact.as_ref().ok()))
            .flatten();
        Ok(Self { matrix, options, strategy, exact, circles, twofold, needs_exact })
    }

    /// What is tried first.
    fn plan(&self) -> Result<Plan> {
        if let Some(twofold) = &self.twofold {
            return Ok(twofold.plan());
        }
        self.circles.as_ref().map_or_else(|| self.exact.clone(), |circles| Ok(circles.0.clone()))
    }

    fn run(self, work: &Work) -> Result<(BoundedPolynomial, Report)> {
        if let Some((plan, most_circles)) = &self.circles {
            let problem = Problem::new(self.matrix, self.options, work);
            if let Some((polynomial, evidence)) =
                Circles::run(&problem, *most_circles, self.needs_exact, || {
                    self.strategy.nonzero_powers(work)
                })?
            {
                let steps = format!(
                    "floating-point LU and an FFT on {}",
                    counted(evidence.radii.len() as f64, "circle")
                );
                return Ok((
                    polynomial,
                    Report::in_floating_point(self.options, Plan { steps, ..plan.clone() }, evidence),
                ));
            }
        }
        if let Some(twofold) = &self.twofold
            && let Some((polynomial, evidence, plan)) =
                twofold.run(work, || self.strategy.nonzero_powers(work))?
        {
            return Ok((polynomial, Report::in_floating_point(self.options, plan, evidence)));
        }
        let mut plan = self.exact?;
        if self.circles.is_some() || self.twofold.is_some() {
            plan.reason = "floating point was tried, and did not resolve every coefficient".into();
        }
        let (polynomial, outcome) = self.strategy.run(work)?;
        if let Some((route, kernel)) = outcome.replacement {
            plan.route = route;
            plan.steps = format!("{kernel} in place of {}, which did not suit the matrix", plan.steps);
        }
        Ok((polynomial, Report::exact(self.options, plan, outcome.primes, !outcome.rests_on_check)))
    }
}

pub(super) fn run_named(
    matrix: &PolyMatrix,
    options: &Options,
    work: &Work,
) -> Result<(BoundedPolynomial, Report)> {
    let (polynomial, evidence) = float::by_named_method(matrix, options, work)?;
    let coefficients =
        if options.method == Method::Support { evidence.points } else { evidence.grid.iter().product() };
    let plan = of_named_method(matrix, options.method, coefficients as f64);
    Ok((polynomial, Report::in_floating_point(options, plan, evidence)))
}

/// Fails where the options contradict each other or the matrix is not square.
pub(super) fn check(matrix: &PolyMatrix, options: &Options) -> Result<()> {
    matrix.square_size()?;
    options.checked_tolerance()?;
    options.backend.check_available()?;
    if !options.placed_nodes().is_empty() && !options.method.is_floating_point() {
        return Err(Error::input(format!(
            "the {} method chooses its own nodes; name a method such as lagrange to use others",
            options.method
        )));
    }
    Ok(())
}

impl crate::poly::RationalMatrix {
    /// What [`det_with`](Self::det_with) would run once the denominators are cleared.
    ///
    /// # Errors
    /// As [`PolyMatrix::plan`].
    pub fn plan(&self, options: &Options) -> Result<Plan> {
        self.cleared()?.0.plan(options)
    }
}
