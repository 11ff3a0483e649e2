//! The choice for a determinant with many borders: all at once, or one by one.

use std::sync::Arc;

use super::blocks::Blocks;
use crate::degree::Pattern;
use crate::det::exact::demands::{Demands, Outcome};
use crate::det::exact::integers::{Scaled, Symbols};
use crate::det::exact::routes::{GridPlan, too_large};
use crate::det::work::Work;
use crate::error::Result;
use crate::poly::{PolyMatrix, Polynomial};

/// det A and each det [A bⱼ; cᵢ dᵢⱼ], for [A B; C D] with A of this order.
///
/// They share one factorisation or reduction at each point, unless they are cheaper one by one, as they are
/// where there are many variables and few terms.
pub fn bordered(
    matrix: &PolyMatrix,
    order: usize,
    demands: Demands,
    work: &Work,
) -> Result<(Vec<Polynomial>, Outcome)> {
    /// Below this many nanoseconds the alternative is not worth planning.
    const QUICK: f64 = 5e6;
    let (pattern, numbers) = Pattern::of(matrix);
    let (symbols, matrix) = Symbols::lower(matrix.table(), pattern, &numbers, order)?;
    matrix.pattern.check_powers()?;
    let matrix = Arc::new(matrix);
    let corners: Vec<_> = [None].into_iter().chain(matrix.border().map(Some)).collect();
    let alone = |corner: Option<(usize, usize)>| -> Result<_> {
        let with = |extra: Option<usize>| (0..order).chain(extra).collect::<Vec<_>>();
        let part = Arc::new(matrix.block(&with(corner.map(|c| c.0)), &with(corner.map(|c| c.1))));
        Ok((Blocks::plan(&part, demands)?, part))
    };
    let scaled = (corners.len() > 1 && order > 0).then(|| Scaled::new(&matrix));
    let shared =
        scaled.and_then(|scaled| Some((GridPlan::cheapest(&scaled.matrix, scaled.bits, demands)?, scaled)));
    let cost_alone = |corner| alone(corner).map_or(f64::INFINITY, |(blocks, part)| blocks.estimate(&part).0);
    let all_alone = || {
        corners.len() as f64
            * [0, corners.len() / 2, corners.len() - 1]
                .map(|at| cost_alone(corners[at]))
                .into_iter()
                .fold(0.0, f64::max)
    };
    let (polynomials, outcome) = match shared {
        Some((plan, scaled)) if plan.fits() && (plan.cost() < QUICK || plan.cost() < all_alone()) => {
            let (polynomials, outcome) = plan.run(work)?;
            (polynomials.into_iter().map(|polynomial| scaled.restore(polynomial)).collect(), outcome)
        }
        Some((plan, _))
            if !plan.fits() && plan.points < 1e6 && all_alone() * 1e-9 > crate::limits::MOST_SECONDS =>
        {
            return Err(too_large(plan.coefficients(), Some(&plan)));
        }
        _ => {
            let (mut bytes, mut outcome) = (0.0, Outcome::default());
            let one = |&corner: &_| {
                let (blocks, part) = alone(corner)?;
                let (polynomial, own) = blocks.run(&part, work)?;
                outcome = outcome.and(own);
                bytes += (4 * polynomial.powers.len() + 200 * polynomial.integers.len()) as f64;
                crate::limits::check_memory(
                    "the list of numerators",
                    bytes,
                    "fix some variables with ⟨set⟩",
                )?;
                Ok(polynomial)
            };
            (corners.iter().map(one).collect::<Result<Vec<_>>>()?, outcome)
        }
    };
    let lift = |(index, polynomial)| {
        let lifted = symbols.lift(polynomial, order + usize::min(index, 1))?;
        work.advance(0)?;
        Ok(lifted.exact().expect("exact arithmetic"))
    };
    Ok((polynomials.into_iter().enumerate().map(lift).collect::<Result<_>>()?, outcome))
}
