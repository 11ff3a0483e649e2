//! Running a plan: rounds of primes, until the bound is passed or the check is.

use super::images::Images;
use super::plan::{GridPlan, too_large};
use crate::det::exact::cost;
use crate::det::exact::demands::Outcome;
use crate::det::exact::integers::IntegerPolynomial;
use crate::det::exact::reconstruct::{Check, MixedRadix};
use crate::det::work::Work;
use crate::error::{Error, Result};
use crate::number::Field;

/// Where one prime takes this many nanoseconds, the result is checked on the way.
const SLOW_PRIME: f64 = 2e7;
/// A kernel is given up once it has lost this many more primes than it has served.
pub(super) const MOST_LOST: usize = 16;
/// The lanes of the widest vectors.
const WIDEST: usize = 8;

impl GridPlan {
    /// The determinants: det A, then the border's.
    pub fn run(&self, work: &Work) -> Result<(Vec<IntegerPolynomial>, Outcome)> {
        if let Some(found) = self.attempt(work)? {
            return Ok(found);
        }
        let next = self.fallback.as_deref().expect("only a plan with a fallback can fail");
        if !next.fits() {
            return Err(too_large(next.coefficients(), Some(next)));
        }
        let (polynomials, outcome) = next.run(work)?;
        let is_other = next.kernel.describe() != self.kernel.describe();
        let replacement = outcome.replacement.or(is_other.then(|| (next.name(), next.kernel.describe())));
        Ok((polynomials, Outcome { replacement, ..outcome }))
    }

    /// `None` where the kernel does not suit the matrix, or the check shows that a probe was wrong.
    pub(super) fn attempt(&self, work: &Work) -> Result<Option<(Vec<IntegerPolynomial>, Outcome)>> {
        let (stops_early, expected) = (self.stops_early(), self.expected_primes());
        let images = Images::new(&self.matrix, &self.support, &self.kernel, expected, work)?;
        let (mut primes, mut radix) = (images.primes(self.demands.prime_bits), MixedRadix::new(images.len()));
        let (mut checks, mut lost) = (Vec::new(), 0);
        let draw_checks = || -> Vec<Check> {
            let expanded = self.kernel.monomials(&self.matrix);
            (0..self.witnesses)
                .map(|_| Check::new(&self.matrix, &self.support, &images.points, &expanded))
                .collect()
        };
        work.begin("determinants modulo primes", expected * images.points.len())?;
        let is_proven = loop {
            let fields = take_primes(&mut primes, self.next_round(&radix))?;
            let needs_checks = checks.is_empty() && (stops_early || self.is_probed);
            let cost = self.prime_cost * fields.len() as f64;
            let (found, drawn) =
                work.join(cost, || images.find(&fields, work), || needs_checks.then(draw_checks));
            let (served, residues) = found?;
            checks.extend(drawn.unwrap_or_default());
            lost += fields.len() - served.len();
            radix.extend(&served, residues, work)?;
            if lost > MOST_LOST + radix.fields.len() {
                return Ok(None);
            }
            // The modulus must pass twice the bound, since coefficients have signs.
            let is_proven = radix.bits() > self.bits.proven + 1.05;
            let is_checked = (stops_early || is_proven)
                && !checks.is_empty()
                && checks.iter_mut().all(|check| check.accepts(&radix));
            if is_proven && self.is_probed && !is_checked {
                return Ok(None);
            }
            if is_proven || is_checked {
                break is_proven;
            }
        };
        let rests_on_check = self.is_probed || !is_proven;
        let outcome = Outcome { primes: radix.fields.len(), rests_on_check, replacement: None };
        Ok(Some((self.polynomials(&images, &radix, work)?, outcome)))
    }

    /// How many primes to take next.
    fn next_round(&self, radix: &MixedRadix) -> usize {
        let (used, is_slow) = (radix.fields.len(), self.stops_early() && self.prime_cost > SLOW_PRIME);
        let has_few_points = self.points <= WIDEST as f64;
        let wanted = match self.expected_primes().saturating_sub(used) {
            // A few points cannot keep the threads busy on one prime, so their primes double.
            rest @ 1.. if is_slow && has_few_points => rest.min(used.max(WIDEST)),
            rest @ 1.. if !is_slow => rest,
            _ => 1 + used / 8,
        };
        let filling_lanes =
            if has_few_points { wanted.next_multiple_of(WIDEST / self.points as usize) } else { wanted };
        filling_lanes.min(cost::primes_for(self.bits.proven - radix.bits()))
    }

    /// The determinants that these digits stand for.
    pub(super) fn polynomials(
        &self,
        images: &Images,
        radix: &MixedRadix,
        work: &Work,
    ) -> Result<Vec<IntegerPolynomial>> {
        let (count, axes) = (images.points.len(), self.support.axes.len());
        let expanded = self.kernel.monomials(&self.matrix);
        // Terms go by descending powers, as far as the kernel's axes all come before the grid's or all after.
        let first_of_grid = self.support.axes.iter().position(|axis| axis.length > 1);
        let is_kernel_first = self.kernel.axes().iter().all(|&axis| Some(axis) < first_of_grid);
        let terms = count * expanded.len();
        let place = |term: usize| match (terms - 1 - term, expanded.len()) {
            (from_end, 1) => (from_end, 0),
            (from_end, _) if is_kernel_first => (from_end % count, from_end / count),
            (from_end, monomials) => (from_end / monomials, from_end % monomials),
        };
        let polynomial = |(determinant, scale): (usize, _)| {
            work.advance(0)?;
            let mut integers = Work::map(0..terms, cost::remaindering(radix.fields.len() as f64), |term| {
                let (point, monomial) = place(term);
                radix.integer(point * images.outputs + determinant * expanded.len() + monomial)
            });
            let nonzero = || (0..terms).filter(|&term| !integers[term].is_zero());
            let mut powers = vec![0; nonzero().count() * axes];
            for (powers, (point, monomial)) in powers.chunks_exact_mut(axes.max(1)).zip(nonzero().map(place))
            {
                self.support.powers(images.points.get(point), powers);
                expanded[monomial].factors().for_each(|(axis, power)| powers[axis] = power);
            }
            integers.retain(|integer| !integer.is_zero());
            Ok(self.new_axes.join(IntegerPolynomial { axes, powers, integers, scale }))
        };
        self.matrix.scales().into_iter().enumerate().map(polynomial).collect()
    }
}

fn take_primes(primes: &mut impl Iterator<Item = Field>, count: usize) -> Result<Vec<Field>> {
    let fields: Vec<_> = primes.take(count).collect();
    if fields.len() == count {
        return Ok(fields);
    }
    Err(Error::limit(format!(
        "{count} more primes are needed, but the 25-bit primes that suit this matrix are used up; write its square roots as decimals, or shorten its numbers"
    )))
}
