//! The exact plan for a whole matrix: its irreducible blocks, a route for each, and their product.

use std::sync::Arc;

use dashu_ratio::RBig;
use rustc_hash::FxHashSet;

use super::cost;
use super::grid::{GridPlan, Outcome};
use super::integer::{IntegerMatrix, IntegerPolynomial};
use super::packed::{Packing, check_answer, product};
use super::route::{Route, too_large};
use super::symbols::Symbols;
use crate::degree::{Assignment, Pattern, irreducible_blocks, is_odd_permutation};
use crate::det::work::Work;
use crate::error::Result;
use crate::lu::rank_and_determinant;
use crate::number::{LARGE_PRIME_BITS, Number, primes};
use crate::poly::{BoundedPolynomial, PolyMatrix, Variables};

pub(in crate::det) struct Strategy {
    symbols: Symbols,
    matrix: Arc<IntegerMatrix>,
    /// An error where some block is past the limits.
    blocks: Result<Blocks>,
}

/// A route for each block, cheapest first. `None` for a determinant that is zero by structure.
struct Blocks {
    routes: Option<Vec<Route>>,
    is_negative: bool,
}

impl Blocks {
    fn plan(matrix: &Arc<IntegerMatrix>, wants_proof: bool) -> Result<Self> {
        let Some(assignment) = Assignment::any(&matrix.pattern) else {
            return Ok(Self { routes: None, is_negative: false });
        };
        let blocks = irreducible_blocks(&matrix.pattern, &assignment);
        if blocks.len() == 1 {
            return Ok(Self { routes: Some(vec![Route::choose(matrix, wants_proof)?]), is_negative: false });
        }
        let route = |rows: &Vec<usize>| {
            Route::choose(&Arc::new(matrix.block(rows, &assignment.columns_of(rows))), wants_proof)
        };
        let mut routes = blocks.iter().map(route).collect::<Result<Vec<_>>>()?;
        routes.sort_by(|a, b| a.terms().total_cmp(&b.terms()));
        Ok(Self { routes: Some(routes), is_negative: is_odd_permutation(&assignment.column_of_row) })
    }

    fn routes(&self) -> &[Route] {
        self.routes.as_deref().unwrap_or_default()
    }

    /// (nanoseconds, most terms) for the blocks and their product.
    fn estimate(&self, matrix: &IntegerMatrix) -> (f64, f64) {
        match self.routes() {
            [] => (0.0, f64::from(u8::from(self.routes.is_some()))),
            [route] => (route.cost(), route.terms()),
            routes => {
                let most: f64 =
                    matrix.pattern.row_degree_sums().iter().map(|&degree| degree as f64 + 1.0).product();
                let bits = matrix.bits().likely;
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

    fn run(&self, matrix: &IntegerMatrix, work: &Work) -> Result<(IntegerPolynomial, Outcome)> {
        let axes = matrix.pattern.axes;
        let mut outcome = Outcome::default();
        let mut factors = Vec::new();
        for route in self.routes() {
            let (factor, own) = route.run(work)?;
            outcome = Outcome {
                primes: outcome.primes.max(own.primes),
                rests_on_check: outcome.rests_on_check | own.rests_on_check,
            };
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

fn lower(
    variables: &Variables,
    pattern: Pattern,
    numbers: &[&Number],
    order: usize,
) -> Result<(Symbols, Arc<IntegerMatrix>)> {
    let (symbols, matrix) = Symbols::lower(variables, pattern, numbers, order)?;
    matrix.pattern.check_powers()?;
    Ok((symbols, Arc::new(matrix)))
}

impl Strategy {
    /// With `wants_proof`, primes go up to the proven bound on the coefficients.
    pub fn new(
        variables: &Variables,
        pattern: Pattern,
        numbers: &[&Number],
        wants_proof: bool,
    ) -> Result<Self> {
        let order = pattern.rows;
        let (symbols, matrix) = lower(variables, pattern, numbers, order)?;
        Ok(Self { blocks: Blocks::plan(&matrix, wants_proof), symbols, matrix })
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

    /// The determinant, the most primes that a block took, and whether it is proven.
    pub fn run(&self, work: &Work) -> Result<(BoundedPolynomial, usize, bool)> {
        let (polynomial, outcome) = self.blocks()?.run(&self.matrix, work)?;
        Ok((self.symbols.lift(polynomial, self.matrix.order)?, outcome.primes, !outcome.rests_on_check))
    }

    /// The powers of the terms that are not zero, by passes modulo three primes. `None` where that
    /// is past the limits.
    pub fn nonzero_powers(&self, work: &Work) -> Result<Option<FxHashSet<Vec<u32>>>> {
        let plan = Route::can_plan_grid(&self.matrix).then(|| GridPlan::for_zeros(&self.matrix)).flatten();
        let Some(plan) = plan.filter(GridPlan::fits) else { return Ok(None) };
        let terms = plan.nonzero_terms(work)?;
        let width = self.symbols.variables.len();
        Ok(Some((0..terms.integers.len()).map(|term| terms.powers_of(term)[..width].to_vec()).collect()))
    }
}

/// det A and each det [A bⱼ; cᵢ dᵢⱼ], for [A B; C D] with A of this order.
///
/// They share one factorisation at each point, unless they are cheaper one by one, as they are
/// where there are many variables and few terms.
pub(in crate::det) fn bordered(
    matrix: &PolyMatrix,
    order: usize,
    wants_proof: bool,
    work: &Work,
) -> Result<Vec<BoundedPolynomial>> {
    /// Below this many nanoseconds the alternative is not worth planning.
    const QUICK: f64 = 5e6;
    let (pattern, numbers) = Pattern::of(matrix);
    let (symbols, matrix) = lower(matrix.table(), pattern, &numbers, order)?;
    let corners: Vec<_> = [None].into_iter().chain(matrix.border().map(Some)).collect();
    let alone = |corner: Option<(usize, usize)>| -> Result<_> {
        let with = |extra: Option<usize>| (0..order).chain(extra).collect::<Vec<_>>();
        let part = Arc::new(matrix.block(&with(corner.map(|c| c.0)), &with(corner.map(|c| c.1))));
        Ok((Blocks::plan(&part, wants_proof)?, part))
    };
    let can_share = corners.len() > 1 && order > 0 && Route::can_plan_grid(&matrix);
    let shared = can_share.then(|| GridPlan::cheapest(&matrix, matrix.bits(), wants_proof)).flatten();
    let cost_alone = |corner| alone(corner).map_or(f64::INFINITY, |(blocks, part)| blocks.estimate(&part).0);
    let all_alone = || {
        corners.len() as f64
            * [0, corners.len() / 2, corners.len() - 1]
                .map(|at| cost_alone(corners[at]))
                .into_iter()
                .fold(0.0, f64::max)
    };
    let polynomials = match shared {
        Some(plan) if plan.fits() && (plan.cost() < QUICK || plan.cost() < all_alone()) => plan.run(work)?.0,
        Some(plan)
            if !plan.fits() && plan.points < 1e6 && all_alone() * 1e-9 > crate::limits::MOST_SECONDS =>
        {
            return Err(too_large(plan.coefficients(), Some(&plan)));
        }
        _ => {
            let mut bytes = 0.0;
            let one = |&corner: &_| {
                let (blocks, part) = alone(corner)?;
                let polynomial = blocks.run(&part, work)?.0;
                bytes += (4 * polynomial.powers.len() + 200 * polynomial.integers.len()) as f64;
                crate::limits::check_memory(
                    "the list of numerators",
                    bytes,
                    "fix some variables with ⟨set⟩",
                )?;
                Ok(polynomial)
            };
            corners.iter().map(one).collect::<Result<_>>()?
        }
    };
    polynomials
        .into_iter()
        .enumerate()
        .map(|(index, polynomial)| symbols.lift(polynomial, order + index.min(1)))
        .collect()
}

/// The rank at a random point modulo a random 60-bit prime, twice.
pub(in crate::det) fn normal_rank(matrix: &PolyMatrix) -> Result<usize> {
    const MOST_ROOTS: usize = 18;
    let (pattern, numbers) = Pattern::of(matrix);
    let matrix = Symbols::lower(matrix.table(), pattern, &numbers, 0)?.1;
    if matrix.roots.len() > MOST_ROOTS {
        let count = matrix.roots.len();
        return Err(crate::Error::limit(format!(
            "the matrix has {count} independent square roots, over the limit of {MOST_ROOTS}; write some as decimals"
        )));
    }
    let mut random = matrix.random();
    let fields = primes(LARGE_PRIME_BITS, &mut random, matrix.radicands()).take(2);
    Ok(fields
        .map(|field| {
            rank_and_determinant(field, &matrix.at(field, &matrix.random_point(field, &mut random))).0
        })
        .max()
        .unwrap_or(0))
}
