//! The route through a grid: passes modulo as many primes as the coefficients need.

use std::sync::Arc;

use super::check::Check;
use super::cost;
use super::integer::{Bits, IntegerMatrix, IntegerPolynomial};
use super::pass::{Kernel, Passes};
use super::pencil::Pencil;
use super::probe;
use super::radix::NewAxes;
use super::remainder::MixedRadix;
use crate::degree::{Axis, Support};
use crate::det::work::Work;
use crate::error::{Error, Result};
use crate::lu::SparseSteps;
use crate::number::{Field, Random};

/// Probing may take this share of the route for each axis that it might shorten, and this many nanoseconds.
const PROBE_SHARE: f64 = 0.015;
const LONGEST_PROBING: f64 = 2e9;
/// Where one prime takes this many nanoseconds, the result is checked on the way.
const SLOW_PRIME: f64 = 2e7;

/// A plan for the grid route.
#[derive(Clone, Debug)]
pub(super) struct GridPlan {
    matrix: Arc<IntegerMatrix>,
    new_axes: NewAxes,
    pub kernel: Kernel,
    pub support: Support,
    pub points: f64,
    /// Whether the support rests on probes, and so needs the check.
    pub is_probed: bool,
    bits: Bits,
    /// Whether to use primes up to the proven bound rather than stop when the check passes.
    wants_proof: bool,
}

/// What a run did.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Outcome {
    pub primes: usize,
    pub rests_on_check: bool,
}

impl GridPlan {
    /// The cheapest way through a grid. `None` where the determinants are zero by structure.
    pub fn cheapest(matrix: &Arc<IntegerMatrix>, bits: Bits, wants_proof: bool) -> Option<Self> {
        let plan = |matrix, new_axes, kernel| Self::structural(matrix, new_axes, kernel, bits, wants_proof);
        let mut forms = vec![(NewAxes::default(), matrix.clone())];
        forms.extend(NewAxes::split(matrix).map(|(new_axes, split)| (new_axes, Arc::new(split))));
        let mut plans = Vec::new();
        for (new_axes, matrix) in forms {
            let sparse = SparseSteps::plan(&matrix.pattern, matrix.order);
            let matrix = sparse
                .as_ref()
                .map_or(matrix.clone(), |steps| Arc::new(matrix.reordered(&steps.rows, &steps.columns)));
            let pencil = Pencil::find(&matrix).map(Kernel::Pencil);
            for kernel in [Kernel::Eliminate(sparse.clone())].into_iter().chain(pencil) {
                plans.push((plan(matrix.clone(), new_axes.clone(), kernel)?, sparse.clone()));
            }
        }
        let (best, sparse) = plans.into_iter().min_by(|a, b| a.0.cost().total_cmp(&b.0.cost()))?;
        Some(best.probed(sparse.as_ref()).unwrap_or(best))
    }

    /// A plan on the support that the places of the terms allow, in the matrix's own variables.
    pub fn for_zeros(matrix: &Arc<IntegerMatrix>) -> Option<Self> {
        let bits = Bits { proven: 70.0, likely: 70.0 };
        let kernel = Pencil::find(matrix).map_or(Kernel::Eliminate(None), Kernel::Pencil);
        Self::structural(matrix.clone(), NewAxes::default(), kernel, bits, true)
    }

    fn structural(
        matrix: Arc<IntegerMatrix>,
        new_axes: NewAxes,
        kernel: Kernel,
        bits: Bits,
        wants_proof: bool,
    ) -> Option<Self> {
        let merged = matrix.has_border().then(|| matrix.pattern.with_merged_border(matrix.order));
        let support =
            Support::structural(merged.as_ref().unwrap_or(&matrix.pattern), &fixed_axes(&matrix, &kernel))?;
        Some(Self {
            points: support.count(),
            matrix,
            new_axes,
            kernel,
            support,
            is_probed: false,
            bits,
            wants_proof,
        })
    }

    /// The plan on the true degrees, where probing is cheap and finds them lower.
    fn probed(&self, sparse: Option<&SparseSteps>) -> Option<Self> {
        let matrix = &self.matrix;
        let point_cost = cost::at_one_point(matrix, &Kernel::Eliminate(sparse.cloned()));
        let lengths = self.support.axes.iter().filter(|axis| axis.length > 1).map(|axis| axis.length as f64);
        let axes = lengths.clone().count() as f64;
        let joint =
            if axes > 1.0 { 2.0 * cost::probe(matrix, point_cost, lengths.clone().sum()) } else { 0.0 };
        let probing = joint + lengths.map(|length| cost::probe(matrix, point_cost, length)).sum::<f64>();
        if matrix.has_border()
            || self.points <= 1.0
            || probing > (PROBE_SHARE * axes * self.cost()).min(LONGEST_PROBING)
        {
            return None;
        }
        let mut random = Random(!matrix.random().0);
        let range = |chosen: &[bool]| probe::degree_range(matrix, sparse, chosen, &mut random);
        let support = Support::new(&matrix.pattern, &fixed_axes(matrix, &self.kernel), range)?;
        let points = support.count();
        (points < 0.9 * self.points).then(|| Self { support, points, is_probed: true, ..self.clone() })
    }

    pub fn coefficients(&self) -> f64 {
        self.points * self.kernel.outputs(&self.matrix) as f64
    }

    pub fn prime_cost(&self) -> f64 {
        cost::one_prime(&self.matrix, &self.kernel, &self.support, self.points)
    }

    /// Whether stopping early is expected to save more than its check costs.
    fn stops_early(&self) -> bool {
        let saved =
            cost::primes_for(self.bits.proven).saturating_sub(cost::primes_for(self.bits.likely)) as f64;
        !self.wants_proof
            && (self.is_probed || saved * self.prime_cost() > cost::check(&self.matrix, self.points))
    }

    pub fn expected_primes(&self) -> usize {
        cost::primes_for(if self.stops_early() { self.bits.likely } else { self.bits.proven })
    }

    pub fn cost(&self) -> f64 {
        let primes = self.expected_primes() as f64;
        let check =
            if self.stops_early() || self.is_probed { cost::check(&self.matrix, self.points) } else { 0.0 };
        primes * self.prime_cost()
            + self.coefficients() * (cost::remaindering(primes) + cost::RESULT_TERM)
            + check
    }

    pub fn bytes(&self) -> f64 {
        let (primes, axes) = (self.expected_primes() as f64, self.support.axes.len() as f64);
        self.coefficients() * (12.0 * primes + 4.0 * axes + 80.0) + self.points * (12.0 * axes + 20.0)
    }

    /// The determinants: det A, then the border's.
    pub fn run(&self, work: &Work) -> Result<(Vec<IntegerPolynomial>, Outcome)> {
        let passes = Passes::new(&self.matrix, &self.support, &self.kernel);
        let mut random = self.matrix.random();
        let mut primes = passes.primes(&mut random);
        let (stops_early, expected) = (self.stops_early(), self.expected_primes());
        let mut radix = MixedRadix::new(passes.len());
        let mut check = None;
        let is_slow = stops_early && self.prime_cost() > SLOW_PRIME;
        work.begin("determinants modulo primes", expected * passes.points.len())?;
        let is_proven = loop {
            let (used, missing) = (radix.fields.len(), cost::primes_for(self.bits.proven - radix.bits()));
            let wanted = match expected.saturating_sub(used) {
                // A few points cannot keep the threads busy on one prime, so their primes double.
                rest @ 1.. if is_slow && self.points <= 8.0 => rest.min(used.max(8)),
                rest @ 1.. if !is_slow => rest,
                _ => 1 + used / 8,
            };
            let fields = take_primes(&mut primes, self.filling_lanes(wanted).min(missing))?;
            let needs_check = check.is_none() && (stops_early || self.is_probed);
            let prepare = || needs_check.then(|| Check::new(&passes, random.clone()));
            let (residues, prepared) =
                work.join(self.prime_cost() * fields.len() as f64, || passes.run(&fields, work), prepare);
            check = check.or(prepared);
            radix.extend(&fields, residues?, work.portable);
            let is_proven = radix.bits() > self.bits.proven + 1.05;
            let is_checked =
                (stops_early || is_proven) && check.as_mut().is_some_and(|check| check.accepts(&radix));
            if is_proven && self.is_probed && !is_checked {
                let plan = self.without_probes();
                return if plan.fits() {
                    plan.run(work)
                } else {
                    Err(super::route::too_large(plan.coefficients(), Some(&plan)))
                };
            }
            if is_proven || is_checked {
                break is_proven;
            }
        };
        let outcome = Outcome { primes: radix.fields.len(), rests_on_check: self.is_probed || !is_proven };
        Ok((self.polynomials(&passes, &radix), outcome))
    }

    /// A pencil with few points fills its lanes with primes.
    fn filling_lanes(&self, primes: usize) -> usize {
        if matches!(self.kernel, Kernel::Pencil(_)) && self.points == 1.0 {
            primes.next_multiple_of(4)
        } else {
            primes
        }
    }

    /// For the rare probe that met an unlucky point.
    fn without_probes(&self) -> Self {
        let plan = Self::structural(
            self.matrix.clone(),
            self.new_axes.clone(),
            self.kernel.clone(),
            self.bits,
            self.wants_proof,
        );
        plan.expect("it had a support before")
    }

    /// For a plan from [`Self::for_zeros`]: the determinant modulo three primes. A term is missed
    /// only if all three divide it.
    pub fn nonzero_terms(&self, work: &Work) -> Result<IntegerPolynomial> {
        let passes = Passes::new(&self.matrix, &self.support, &self.kernel);
        let fields = take_primes(&mut passes.primes(&mut self.matrix.random()), self.expected_primes())?;
        work.begin("zeros modulo primes", fields.len() * passes.points.len())?;
        let mut radix = MixedRadix::new(passes.len());
        radix.extend(&fields, passes.run(&fields, work)?, work.portable);
        Ok(self.polynomials(&passes, &radix).remove(0))
    }

    fn polynomials(&self, passes: &Passes, radix: &MixedRadix) -> Vec<IntegerPolynomial> {
        let (count, outputs, axes) = (passes.points.len(), passes.outputs, self.support.axes.len());
        let pencil = if let Kernel::Pencil(pencil) = &self.kernel { Some(pencil.axis) } else { None };
        let integer = radix.integers();
        let term_cost = cost::remaindering(radix.fields.len() as f64);
        let polynomial = |(index, scale)| {
            // Terms go by descending power: of the pencil's variable, then of the others.
            let place = |term: usize| match pencil {
                Some(_) => (count - 1 - term % count, outputs - 1 - term / count),
                None => (count - 1 - term, index),
            };
            let terms = 0..if pencil.is_some() { passes.len() } else { count };
            let mut integers = Work::map(terms, term_cost, |term| {
                let (point, output) = place(term);
                integer(point * outputs + output)
            });
            let nonzero = || (0..integers.len()).filter(|&term| !integers[term].is_zero());
            let mut powers = vec![0; nonzero().count() * axes];
            for (powers, (point, output)) in powers.chunks_exact_mut(axes.max(1)).zip(nonzero().map(place)) {
                self.support.powers(passes.points.get(point), powers);
                pencil.inspect(|&axis| powers[axis] = output as u32);
            }
            integers.retain(|integer| !integer.is_zero());
            self.new_axes.join(IntegerPolynomial { axes, powers, integers, scale })
        };
        self.matrix.scales().into_iter().enumerate().map(polynomial).collect()
    }
}

/// The axes that the support does not decide: each square root's two values, and the pencil's.
fn fixed_axes(matrix: &IntegerMatrix, kernel: &Kernel) -> Vec<(usize, Axis)> {
    let mut fixed: Vec<_> =
        matrix.roots.iter().map(|root| (root.0, Axis { length: 2, ..Axis::FIXED })).collect();
    if let Kernel::Pencil(pencil) = kernel {
        fixed.push((pencil.axis, Axis::FIXED));
    }
    fixed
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
