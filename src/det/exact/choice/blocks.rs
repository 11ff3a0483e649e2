//! The irreducible blocks of a matrix, a route for each, and the product of their determinants.

use std::sync::Arc;

use dashu_ratio::RBig;
use rustc_hash::FxHashSet;

use super::route::Route;
use crate::degree::{Assignment, irreducible_blocks, is_odd_permutation};
use crate::det::exact::cost;
use crate::det::exact::demands::{Demands, Outcome};
use crate::det::exact::integers::packed::{Packing, check_answer, product};
use crate::det::exact::integers::{Bits, IntegerMatrix, IntegerPolynomial};
use crate::det::work::Work;
use crate::error::Result;

/// A route for each block, cheapest first. `None` for a determinant that is zero by structure.
pub struct Blocks {
    pub routes: Option<Vec<Route>>,
    is_negative: bool,
}

impl Blocks {
    pub fn plan(matrix: &Arc<IntegerMatrix>, demands: Demands) -> Result<Self> {
        let Some(assignment) = Assignment::any(&matrix.pattern) else {
            return Ok(Self { routes: None, is_negative: false });
        };
        let blocks = irreducible_blocks(&matrix.pattern, &assignment);
        if blocks.len() == 1 {
            return Ok(Self { routes: Some(vec![Route::choose(matrix, demands)?]), is_negative: false });
        }
        let route = |rows: &Vec<usize>| {
            Route::choose(&Arc::new(matrix.block(rows, &assignment.columns_of(rows))), demands)
        };
        let mut routes = blocks.iter().map(route).collect::<Result<Vec<_>>>()?;
        routes.sort_by(|a, b| a.terms().total_cmp(&b.terms()));
        Ok(Self { routes: Some(routes), is_negative: is_odd_permutation(&assignment.column_of_row) })
    }

    pub fn routes(&self) -> &[Route] {
        self.routes.as_deref().unwrap_or_default()
    }

    /// (nanoseconds, most terms) for the blocks and their product.
    pub fn estimate(&self, matrix: &IntegerMatrix) -> (f64, f64) {
        match self.routes() {
            [] => (0.0, f64::from(u8::from(self.routes.is_some()))),
            [route] => (route.cost(), route.terms()),
            routes => {
                let most: f64 =
                    matrix.pattern.row_degree_sums().iter().map(|&degree| degree as f64 + 1.0).product();
                let bits = Bits::of(matrix).likely;
                let product_cost = cost::term_product(bits / 2.0, bits / routes.len() as f64);
                routes.iter().fold((0.0, 1.0), |(cost, terms), route| {
                    (
                        cost + route.cost() + terms * route.terms() * product_cost,
                        (terms * route.terms()).min(most),
                    )
                })
            }
        }
    }

    pub fn run(&self, matrix: &IntegerMatrix, work: &Work) -> Result<(IntegerPolynomial, Outcome)> {
        let axes = matrix.pattern.axes;
        let mut outcome = Outcome::default();
        let mut factors = Vec::new();
        for route in self.routes() {
            let (factor, own) = route.run(work)?;
            outcome = outcome.and(own);
            if factor.integers.is_empty() {
                return Ok((factor, outcome));
            }
            factors.push(factor);
        }
        // Refuses at once what the multiplication would come to only after a while.
        if check_answer(factors.iter().map(|factor| factor.integers.len() as f64).product(), axes).is_err() {
            check_answer(fewest_terms_in_product(&factors, axes), axes)?;
        }
        let mut factors = factors.into_iter();
        let mut all = match (factors.next(), &self.routes) {
            (Some(first), _) => first,
            (None, Some(_)) => {
                IntegerPolynomial { axes, powers: vec![0; axes], integers: vec![1.into()], scale: RBig::ONE }
            }
            (None, None) => IntegerPolynomial::zero(axes),
        };
        if factors.len() > 0 {
            let packing = Packing::new(&matrix.pattern.row_degree_sums())?;
            work.begin("product of the blocks", factors.len())?;
            for factor in factors {
                all = product(&packing, all, factor, work)?.with_roots_reduced(&matrix.roots);
                work.advance(1)?;
            }
        }
        if self.is_negative {
            all.scale = -all.scale;
        }
        Ok((all, outcome))
    }
}

/// Terms that differ in variables which only their own factor has cannot meet in the product.
fn fewest_terms_in_product(factors: &[IntegerPolynomial], axes: usize) -> f64 {
    let occurs = |factor: &IntegerPolynomial, axis: usize| {
        factor.powers.iter().skip(axis).step_by(axes).any(|&power| power > 0)
    };
    let own: Vec<usize> =
        (0..axes).filter(|&axis| factors.iter().filter(|factor| occurs(factor, axis)).count() == 1).collect();
    let distinct = |factor: &IntegerPolynomial| {
        let own_powers =
            |term: usize| own.iter().map(|&axis| factor.powers_of(term)[axis]).collect::<Vec<_>>();
        (0..factor.integers.len()).map(own_powers).collect::<FxHashSet<_>>().len() as f64
    };
    factors.iter().map(distinct).product()
}
