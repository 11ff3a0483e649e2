//! The coefficients of a determinant, each within a tolerance, from the reductions of its blocks.

use rustc_hash::FxHashSet;

use super::attempt::{Attempt, PAD, Stop, Tick};
use super::block::Block;
use super::cauchy::{Deviation, errors};
use super::constant::{Product, determinant};
use super::cost;
use super::expansion::{Expansion, Fixed};
use super::reduction::Reduction;
use super::shape::Shape;
use super::split::Spectrum;
use super::symmetry::Mirror;
use crate::degree::is_odd_permutation;
use crate::error::Result;
use crate::number::{Coefficient, Number, ROUNDOFF, Wide};
use crate::poly::{BoundedPolynomial, PolyMatrix, Polynomial};

/// Coefficients are held in doubles, so no tolerance under this can be met.
pub(crate) const LEAST_TOLERANCE: f64 = 1e-15;
const STAGE: &str = "coefficients from the roots";
const UNRESOLVED: &str = "some coefficients are too small beside their neighbours";

/// What floating point asks of exact arithmetic.
pub(crate) trait Exact {
    /// The determinant of one block.
    fn determinant(&self, block: &PolyMatrix) -> Result<Polynomial>;
    /// The powers of the whole determinant's terms, by a few primes, where that is within the limits.
    fn nonzero_powers(&self) -> Result<Option<FxHashSet<Vec<u32>>>>;
}

/// A determinant whose coefficients are all within the tolerance, and how it was had.
pub(crate) struct Expanded {
    pub polynomial: BoundedPolynomial,
    pub worst_error: f64,
    pub refinements: usize,
    pub exact_blocks: usize,
    pub zeros_by_primes: bool,
}

/// The determinant as leading · s^zeros · ∏ det(sI − M) · ∏ exact.
struct Factors {
    leading: Product,
    zeros: usize,
    reductions: Vec<(Reduction, usize)>,
    exact: Vec<(Polynomial, usize)>,
}

/// A coefficient's centre and radius. `None` for a radius that is not known.
type Estimate = (Wide, Wide, Option<Wide>);

impl Spectrum<'_> {
    /// Small blocks that floating point cannot reduce are left to `exact`.
    pub fn coefficients(&self, tolerance: f64, exact: &dyn Exact, tick: Tick) -> Attempt<Expanded> {
        let mut factors = self.factors(tolerance, exact, tick)?;
        let (mut is_zero, mut was_asked, mut zeros_by_primes) = (Vec::new(), false, false);
        let mut estimates = factors.expand(tick)?;
        is_zero.resize(estimates.len(), false);
        loop {
            // Dropping a part and printing may each double a bound.
            let is_loose = |k: &usize| !is_zero[*k] && relative_error(&estimates[*k]) > tolerance / 5.0;
            let loose: Vec<usize> = (0..estimates.len()).filter(is_loose).collect();
            let top = estimates.len() - 1;
            let may_be_zero = |&k: &usize| k < top && relative_error(&estimates[k]) >= 1.0;
            if loose.is_empty() {
                break;
            } else if !is_zero.contains(&true)
                && top > 0
                && loose.contains(&(top - 1))
                && self.is_even(&factors)
            {
                is_zero.iter_mut().rev().skip(1).step_by(2).for_each(|is_zero| *is_zero = true);
            } else if !was_asked && loose.iter().all(may_be_zero) {
                was_asked = true;
                let Some(powers) = exact.nonzero_powers()? else { continue };
                for k in loose.into_iter().filter(|k| !powers.contains(&vec![(k + factors.zeros) as u32])) {
                    (is_zero[k], zeros_by_primes) = (true, true);
                }
            } else {
                factors.refine(tick)?;
                estimates = factors.expand(tick)?;
            }
        }
        let kept: Vec<usize> = (0..estimates.len()).rev().filter(|&k| !is_zero[k]).collect();
        let mut coefficients: Vec<_> = kept.iter().map(|&k| coefficient(&estimates[k])).collect();
        if let Some(leading) = self.exact_leading().filter(|_| factors.exact.is_empty()) {
            coefficients[0] = leading.into();
        }
        let variables = self.matrix.table().clone();
        let powers =
            kept.iter().filter(|_| !variables.is_empty()).map(|k| (k + factors.zeros) as u32).collect();
        Ok(Expanded {
            polynomial: BoundedPolynomial::in_order(variables, powers, coefficients),
            worst_error: 2.0 * kept.iter().map(|&k| relative_error(&estimates[k])).fold(0.0, f64::max),
            refinements: factors.reductions.iter().map(|pair| pair.0.refinements).max().unwrap_or(0),
            exact_blocks: factors.exact.iter().map(|pair| pair.1).sum(),
            zeros_by_primes,
        })
    }

    fn factors(&self, tolerance: f64, exact: &dyn Exact, tick: Tick) -> Attempt<Factors> {
        let leading = Product::sign(self.is_negative);
        let mut factors = Factors { leading, zeros: 0, reductions: Vec::new(), exact: Vec::new() };
        // Where exact arithmetic has to do most of the work, it may as well do all.
        let (mut allowance, mut failed) = (self.cost() / 2.0, Vec::new());
        for (block, shape) in &self.blocks {
            let reduce = || {
                let leading = leading_coefficient(block, shape, tolerance / 1e3, tick)?;
                Ok((leading, (shape.degree() > 0).then(|| Reduction::new(block, shape, tick)).transpose()?))
            };
            match reduce() {
                Ok((Product { mantissa, exponent, error }, reduction)) => {
                    (0..block.copies)
                        .for_each(|_| factors.leading = factors.leading.times((mantissa, exponent), error));
                    factors.zeros += block.copies * shape.zeros();
                    factors.reductions.extend(reduction.map(|reduction| (reduction, block.copies)));
                }
                Err(Stop::Unproved(_)) if cost::block(block, shape) <= allowance => {
                    allowance -= cost::block(block, shape);
                    failed.push(block);
                }
                Err(stop) => return Err(stop),
            }
        }
        for block in failed {
            let polynomial = exact.determinant(&block.within(self.matrix))?;
            if polynomial.is_zero() {
                return Err(Stop::Unproved("a block is singular"));
            }
            let common = polynomial.common_monomial();
            factors.zeros += block.copies * common.power(0) as usize;
            factors.exact.push((polynomial.without_monomial(&common), block.copies));
        }
        Ok(factors)
    }

    /// Whether the determinant is proved to be even or odd.
    fn is_even(&self, factors: &Factors) -> bool {
        factors.exact.is_empty() && self.blocks.iter().all(|(block, _)| block.is_symmetric_in(Mirror::Origin))
    }

    /// The leading coefficient, where it is a product of entries and there are others.
    fn exact_leading(&self) -> Option<Number> {
        let mut product = if self.is_negative { -Number::ONE } else { Number::ONE };
        for (block, shape) in &self.blocks {
            let entries: Vec<_> =
                block.entries().filter(|e| shape.is_leading(e)).take(block.order() + 1).collect();
            (entries.len() == block.order()
                && entries.iter().all(|e| e.number.number().as_rational().is_some()))
            .then_some(())?;
            let columns: Vec<usize> = entries.iter().map(|entry| entry.column).collect();
            let sign = if is_odd_permutation(&columns) { -Number::ONE } else { Number::ONE };
            product = product
                * entries
                    .iter()
                    .fold(sign, |own, entry| own * &*entry.number.number())
                    .pow(block.copies as u32);
        }
        Some(product)
    }
}

/// The determinant of a block's leading matrix, which is proved not to be zero.
pub(super) fn leading_coefficient(block: &Block, shape: &Shape, wanted: f64, tick: Tick) -> Attempt<Product> {
    let entries = block.entries().filter(|entry| shape.is_leading(entry));
    determinant(block.order(), entries, block.is_real, wanted, tick)
}

impl Factors {
    fn refine(&mut self, tick: Tick) -> Attempt<()> {
        let mut open = self.reductions.iter_mut().filter(|pair| pair.0.can_refine()).peekable();
        open.peek().ok_or(Stop::Unproved(UNRESOLVED))?;
        open.try_for_each(|pair| pair.0.refine(UNRESOLVED, tick))
    }

    /// The coefficients of the determinant over s^zeros, lowest power first.
    fn expand(&self, tick: Tick) -> Attempt<Vec<Estimate>> {
        let (mut factors, mut deviations, mut may_cancel) = (Vec::new(), Vec::new(), !self.exact.is_empty());
        for (reduction, copies) in &self.reductions {
            let Reduction { pencil, modes, coupling, .. } = reduction;
            let added = reduction.added()?;
            for at in (0..modes.listed.len()).filter(|&at| added[at].is_none()) {
                let centre = coupling.centres[at];
                may_cancel |= !modes.in_real_form || centre.high.re > 0.0;
                let factor = Fixed::of(centre, pencil.exponent).factor(at < modes.pairs);
                factors.extend(std::iter::repeat_n(factor, *copies));
            }
            deviations.push(Deviation::of(reduction, *copies)?);
        }
        let exact_degree =
            |(polynomial, _): &(Polynomial, usize)| polynomial.sparse_terms()[0].0.power(0) as usize;
        let degree = factors.iter().map(|factor| factor.len() - 1).sum::<usize>()
            + self.exact.iter().map(|pair| pair.1 * exact_degree(pair)).sum::<usize>();
        let bits = 120 + if may_cancel { degree } else { 0 };
        for pair @ (polynomial, copies) in &self.exact {
            let mut factor = vec![Fixed::default(); exact_degree(pair) + 1];
            for (monomial, number) in polynomial.sparse_terms() {
                factor[monomial.power(0) as usize] = Fixed::of_number(number, bits);
            }
            factors.extend(std::iter::repeat_n(factor, *copies));
        }
        factors.push(vec![Fixed::of(self.leading.mantissa, self.leading.exponent)]);
        let mut expansion = Expansion::one(bits);
        for (done, factor) in factors.iter().enumerate() {
            if done % 32 == 0 {
                tick(STAGE, (done as f64 / factors.len() as f64).powi(2))?;
            }
            expansion.multiply(factor);
        }
        let rounded: Vec<_> = expansion.rounded().collect();
        let most: Vec<_> = rounded.iter().map(|&(re, im, error)| (re.hypot(im) + error).padded()).collect();
        let share = Wide::from(self.leading.error.exp_m1() * PAD + 1.01 * ROUNDOFF);
        let radii = errors(&most, &deviations).into_iter().zip(&most);
        let estimate =
            |(&(re, im, rounding), (error, &most)): (&(Wide, Wide, Wide), (Option<Wide>, &Wide))| {
                (re, im, error.map(|error| (error + rounding + (most + error) * share).padded()))
            };
        Ok(rounded.iter().zip(radii).map(estimate).collect())
    }
}

fn relative_error(&(re, im, radius): &Estimate) -> f64 {
    let size = re.hypot(im);
    radius.filter(|_| !size.is_zero()).map_or(f64::INFINITY, |radius| radius.over(size))
}

/// A part that the bound cannot tell from zero becomes zero.
fn coefficient(&(re, im, radius): &Estimate) -> Coefficient {
    let radius = radius.unwrap_or_default();
    match (re.abs() <= radius, im.abs() <= radius) {
        (_, true) => Coefficient::disc(re, Wide::ZERO, (radius + im.abs()).padded()),
        (true, _) => Coefficient::disc(Wide::ZERO, im, (radius + re.abs()).padded()),
        _ => Coefficient::disc(re, im, radius),
    }
}
