//! The choice between the grid and minors, for one irreducible block.

use std::sync::Arc;

use super::grid::{GridPlan, Outcome};
use super::integer::{IntegerMatrix, IntegerPolynomial};
use super::minors::MinorsPlan;
use super::pass::Kernel;
use crate::det::work::Work;
use crate::error::{Error, Result};
use crate::limits::{MOST_BYTES, MOST_SECONDS};
use crate::names::counted;

/// An expansion this cheap, in nanoseconds, is quicker than planning a grid.
const TRIFLE: f64 = 15_000.0;
/// Planning a grid takes an assignment for each axis, so its cost is about axes × terms.
const MOST_GRID_PLANNING: usize = 20_000_000;
/// Primes that have more square roots than this are too rare.
const MOST_ROOTS: usize = 12;

#[derive(Clone, Debug)]
pub(super) enum Route {
    Grid(Box<GridPlan>),
    Minors(MinorsPlan),
}

impl Route {
    /// The cheaper route for a square matrix that is not zero by structure.
    pub fn choose(matrix: &Arc<IntegerMatrix>, wants_proof: bool) -> Result<Self> {
        let bits = matrix.bits();
        if let Some(minors) =
            (matrix.order <= 6).then(|| MinorsPlan::new(matrix, bits, f64::INFINITY, TRIFLE)).flatten()
        {
            return Ok(Self::Minors(minors));
        }
        let grid =
            Self::can_plan_grid(matrix).then(|| GridPlan::cheapest(matrix, bits, wants_proof)).flatten();
        let most_terms = grid.as_ref().map_or(f64::INFINITY, GridPlan::coefficients);
        let fitting = grid.clone().filter(GridPlan::fits);
        let budget = fitting.as_ref().map_or(f64::INFINITY, GridPlan::cost);
        let pattern = &matrix.pattern;
        // Where no two terms share a variable nothing cancels, so the estimate is the true size.
        let is_certain = pattern.monomials.iter().filter(|monomial| !monomial.is_one()).count()
            == pattern.terms.len()
            && pattern.monomials.iter().map(|monomial| monomial.factors().count()).sum::<usize>()
                <= pattern.axes;
        let answer_fits =
            |terms: f64| !is_certain || super::packed::check_answer(terms, pattern.axes).is_ok();
        let minors = (likely_steps(matrix) < budget)
            .then(|| MinorsPlan::new(matrix, bits, most_terms, budget))
            .flatten();
        match (minors, fitting) {
            (Some(minors), _) if answer_fits(minors.terms) => Ok(Self::Minors(minors)),
            (_, Some(grid)) => Ok(Self::Grid(Box::new(grid))),
            (minors, None) => Err(too_large(
                minors.map_or(likely_terms(matrix), |plan| plan.terms).min(most_terms),
                grid.as_ref(),
            )),
        }
    }

    pub fn can_plan_grid(matrix: &IntegerMatrix) -> bool {
        matrix.pattern.axes * matrix.integers.len() <= MOST_GRID_PLANNING && matrix.roots.len() <= MOST_ROOTS
    }

    pub fn cost(&self) -> f64 {
        match self {
            Self::Grid(plan) => plan.cost(),
            Self::Minors(plan) => plan.cost,
        }
    }

    /// At most this many terms in the determinant.
    pub fn terms(&self) -> f64 {
        match self {
            Self::Grid(plan) => plan.coefficients(),
            Self::Minors(plan) => plan.terms,
        }
    }

    pub fn name(&self) -> &'static str {
        match self {
            Self::Grid(plan) if matches!(plan.kernel, Kernel::Pencil(_)) => "pencil",
            Self::Grid(_) => "grid",
            Self::Minors(_) => "minors",
        }
    }

    pub fn describe(&self) -> String {
        match self {
            Self::Minors(plan) => format!("expansion by {} remembered minors", plan.minors()),
            Self::Grid(plan) => {
                let kernel = match plan.kernel {
                    Kernel::Pencil(_) => "Hessenberg reduction",
                    Kernel::Eliminate(None) => "LU",
                    Kernel::Eliminate(Some(_)) => "sparse LU",
                };
                let (points, primes) =
                    (counted(plan.points, "point"), counted(plan.expected_primes() as f64, "prime"));
                let probed = if plan.is_probed { ", on degrees found by probing" } else { "" };
                format!("{kernel} at {points} modulo about {primes}{probed}")
            }
        }
    }

    pub fn run(&self, work: &Work) -> Result<(IntegerPolynomial, Outcome)> {
        match self {
            Self::Grid(plan) => {
                plan.run(work).map(|(mut polynomials, outcome)| (polynomials.remove(0), outcome))
            }
            Self::Minors(plan) => Ok((plan.run(work)?, Outcome::default())),
        }
    }
}

impl GridPlan {
    pub fn fits(&self) -> bool {
        self.bytes() <= MOST_BYTES && self.cost() * 1e-9 <= MOST_SECONDS
    }
}

/// A floor on the cost of minors, so that none are planned for a dense matrix: where every row has
/// k entries there are some 2ᵏ minors, each of which meets every term of a row.
fn likely_steps(matrix: &IntegerMatrix) -> f64 {
    let rows = matrix.pattern.cells.chunk_by(|a, b| a.row == b.row);
    let fewest = rows.map(<[_]>::len).min().unwrap_or(0).min(1000);
    let terms_an_entry = matrix.integers.len() as f64 / matrix.pattern.cells.len() as f64;
    2f64.powi(fewest as i32 - 1)
        * fewest as f64
        * terms_an_entry.powi(2)
        * super::cost::term_product(0.0, 0.0)
}

/// The number of products in the determinant, as van der Waerden's bound estimates a permanent.
fn likely_terms(matrix: &IntegerMatrix) -> f64 {
    let terms_in = |row| matrix.pattern.row(row).iter().map(|cell| cell.terms.len()).sum::<usize>() as f64;
    (0..matrix.order)
        .map(|row| (terms_in(row) * (row + 1) as f64 / matrix.order as f64).ln())
        .sum::<f64>()
        .exp()
}

pub(super) fn too_large(terms: f64, grid: Option<&GridPlan>) -> Error {
    let size = if terms.is_finite() { format!("about {terms:.1e}") } else { "over 1e308".into() };
    let grid = grid.filter(|plan| plan.cost().is_finite());
    let needs = grid.map_or(String::new(), |plan| {
        format!(" (a grid needs {:.1e} bytes and {:.1e} seconds)", plan.bytes(), plan.cost() * 1e-9)
    });
    Error::limit(format!(
        "the answer may have {size} terms, and no plan{needs} is within the limits of {MOST_BYTES:.1e} bytes and {MOST_SECONDS} seconds; fix some variables with ⟨set⟩"
    ))
}
