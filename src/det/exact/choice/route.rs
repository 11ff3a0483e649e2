//! The choice between the grid and minors, for one irreducible block.

use std::sync::Arc;

use crate::det::exact::cost;
use crate::det::exact::demands::{Demands, Outcome};
use crate::det::exact::integers::packed::check_answer;
use crate::det::exact::integers::{Bits, IntegerMatrix, IntegerPolynomial, Scaled};
use crate::det::exact::routes::{GridPlan, MinorsPlan, too_large};
use crate::det::work::Work;
use crate::error::Result;

/// An expansion this cheap, in nanoseconds, is quicker than planning a grid.
const TRIFLE: f64 = 15_000.0;

pub struct Route {
    scaled: Scaled,
    way: Way,
}

enum Way {
    Grid(Box<GridPlan>),
    Minors(MinorsPlan),
}

impl Way {
    fn cheapest(matrix: &Arc<IntegerMatrix>, bits: Bits, demands: Demands) -> Result<Self> {
        if let Some(minors) =
            (matrix.order <= 6).then(|| MinorsPlan::new(matrix, bits, f64::INFINITY, TRIFLE)).flatten()
        {
            return Ok(Self::Minors(minors));
        }
        let grid = GridPlan::cheapest(matrix, bits, demands);
        let most_terms = grid.as_ref().map_or(f64::INFINITY, |plan| plan.most_terms);
        let fitting = grid.clone().filter(GridPlan::fits);
        let budget = fitting.as_ref().map_or(f64::INFINITY, GridPlan::cost);
        let pattern = &matrix.pattern;
        // Where no two terms share a variable nothing cancels, so the estimate is the true size.
        let is_certain = pattern.monomials.iter().filter(|monomial| !monomial.is_one()).count()
            == pattern.terms.len()
            && pattern.monomials.iter().map(|monomial| monomial.factors().count()).sum::<usize>()
                <= pattern.axes;
        let answer_fits = |terms: f64| !is_certain || check_answer(terms, pattern.axes).is_ok();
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
}

impl Route {
    /// The cheaper route for a square matrix that is not zero by structure.
    pub fn choose(matrix: &Arc<IntegerMatrix>, demands: Demands) -> Result<Self> {
        let scaled = Scaled::new(matrix);
        Ok(Self { way: Way::cheapest(&scaled.matrix, scaled.bits, demands)?, scaled })
    }

    pub fn cost(&self) -> f64 {
        match &self.way {
            Way::Grid(plan) => plan.cost(),
            Way::Minors(plan) => plan.cost,
        }
    }

    /// At most this many terms in the determinant.
    pub fn terms(&self) -> f64 {
        match &self.way {
            Way::Grid(plan) => plan.most_terms,
            Way::Minors(plan) => plan.terms,
        }
    }

    pub fn name(&self) -> &'static str {
        match &self.way {
            Way::Grid(plan) => plan.name(),
            Way::Minors(_) => "minors",
        }
    }

    pub fn describe(&self) -> String {
        match &self.way {
            Way::Grid(plan) => plan.describe(),
            Way::Minors(plan) => format!("expansion by {} remembered minors", plan.minors()),
        }
    }

    pub fn run(&self, work: &Work) -> Result<(IntegerPolynomial, Outcome)> {
        let (polynomial, outcome) = match &self.way {
            Way::Grid(plan) => plan.run(work).map(|(mut all, outcome)| (all.remove(0), outcome))?,
            Way::Minors(plan) => (plan.run(work)?, Outcome::default()),
        };
        Ok((self.scaled.restore(polynomial), outcome))
    }
}

/// A floor on the cost of minors, so that none are planned for a dense matrix: where every row has
/// k entries there are some 2ᵏ minors, each of which meets every term of a row.
fn likely_steps(matrix: &IntegerMatrix) -> f64 {
    let rows = matrix.pattern.cells.chunk_by(|a, b| a.row() == b.row());
    let fewest = rows.map(<[_]>::len).min().unwrap_or(0).min(1000);
    let terms_an_entry = matrix.integers.len() as f64 / matrix.pattern.cells.len() as f64;
    2f64.powi(fewest as i32 - 1) * fewest as f64 * terms_an_entry.powi(2) * cost::term_product(0.0, 0.0)
}

/// The number of products in the determinant, as van der Waerden's bound estimates a permanent.
fn likely_terms(matrix: &IntegerMatrix) -> f64 {
    let terms_in = |row| matrix.pattern.row(row).iter().map(|cell| cell.terms().len()).sum::<usize>() as f64;
    (0..matrix.order)
        .map(|row| (terms_in(row) * (row + 1) as f64 / matrix.order as f64).ln())
        .sum::<f64>()
        .exp()
}
