//! The choice for a determinant with many borders: all at once, or one by one.

use std::sync::Arc;

use super::blocks::Blocks;
use crate::degree::Pattern;
use crate::det::exact::cost::RESULT_TERM;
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
    // Judged from three of them.
    let alone_costs_over = |limit: f64| {
        let samples = [0, corners.len() / 2, corners.len() - 1];
        samples.into_iter().any(|at| corners.len() as f64 * cost_alone(corners[at]) > limit)
    };
    let (polynomials, outcome) = match shared {
        Some((plan, scaled)) if plan.fits() && (plan.cost() < QUICK || alone_costs_over(plan.cost())) => {
            let (polynomials, outcome) = plan.run(work)?;
            (polynomials.into_iter().map(|polynomial| scaled.restore(polynomial)).collect(), outcome)
        }
        Some((plan, _))
            if !plan.fits() && plan.points < 1e6 && alone_costs_over(crate::limits::MOST_SECONDS * 1e9) =>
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
    // Lowest terms take a gcd for each coefficient.
    let words = polynomials[0].integers.first().map_or(0, |integer| integer.as_sign_words().1.len()) as f64;
    let cost = polynomials[0].integers.len() as f64 * (RESULT_TERM + 3.0 * words * words);
    work.begin("lowest terms", polynomials.len())?;
    let lift = |(index, polynomial)| {
        Ok(symbols.lift(polynomial, order + usize::min(index, 1))?.exact().expect("exact arithmetic"))
    };
    Ok((work.try_map(polynomials.into_iter().enumerate(), cost, lift)?, outcome))
}
