//! The exact plan for one determinant, from the user's numbers to the result.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::blocks::Blocks;
use crate::degree::Pattern;
use crate::det::exact::demands::{Demands, Outcome};
use crate::det::exact::integers::{IntegerMatrix, Symbols};
use crate::det::exact::routes::GridPlan;
use crate::det::work::Work;
use crate::error::Result;
use crate::number::HeldList;
use crate::poly::{BoundedPolynomial, Variables};

pub struct Strategy {
    symbols: Symbols,
    matrix: Arc<IntegerMatrix>,
    demands: Demands,
    /// An error where some block is past the limits.
    blocks: Result<Blocks>,
}

impl Strategy {
    /// With `wants_proof`, primes go up to the proven bound on the coefficients.
    pub fn new(
        variables: &Variables,
        pattern: Pattern,
        numbers: &HeldList,
        wants_proof: bool,
    ) -> Result<Self> {
        let (order, demands) = (pattern.rows, Demands::new(wants_proof));
        let (symbols, matrix) = Symbols::lower(variables, pattern, numbers, order)?;
        matrix.pattern.check_powers()?;
        let matrix = Arc::new(matrix);
        Ok(Self { blocks: Blocks::plan(&matrix, demands), symbols, matrix, demands })
    }

    fn blocks(&self) -> Result<&Blocks> {
        self.blocks.as_ref().map_err(Clone::clone)
    }

    /// (nanoseconds, most terms), or the error that says why no plan fits.
    pub fn estimate(&self) -> Result<(f64, f64)> {
        Ok(self.blocks()?.estimate(&self.matrix))
    }

    /// The name of the costliest block's route, and a sentence on the whole.
    pub fn describe(&self) -> Result<(&'static str, String)> {
        let blocks = self.blocks()?;
        let Some(costliest) = blocks.routes().iter().max_by(|a, b| a.cost().total_cmp(&b.cost())) else {
            let why = if blocks.routes.is_some() {
                "the matrix is empty"
            } else {
                "every product of the determinant holds a zero entry"
            };
            return Ok(("structure", format!("no arithmetic: {why}")));
        };
        let split = match blocks.routes().len() {
            1 => String::new(),
            count => format!("{count} irreducible blocks, the costliest by "),
        };
        Ok((costliest.name(), format!("{split}{}", costliest.describe())))
    }

    /// The determinant, and what the run did.
    pub fn run(&self, work: &Work) -> Result<(BoundedPolynomial, Outcome)> {
        let (polynomial, outcome) = self.blocks()?.run(&self.matrix, work)?;
        Ok((self.symbols.lift(polynomial, self.matrix.order)?, outcome))
    }

    /// The powers of the terms that are not zero, by passes modulo a few random primes. A term is
    /// missed with odds under 10⁻¹⁰. `None` where that is past the limits.
    pub fn nonzero_powers(&self, work: &Work) -> Result<Option<FxHashSet<Vec<u32>>>> {
        let Some(plan) = GridPlan::for_zeros(&self.matrix, self.demands) else { return Ok(None) };
        let width = self.symbols.variables.len();
        Ok(plan.nonzero_terms(work)?.map(|terms| {
            (0..terms.integers.len()).map(|term| terms.powers_of(term)[..width].to_vec()).collect()
        }))
    }
}
