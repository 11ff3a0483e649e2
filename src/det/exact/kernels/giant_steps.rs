//! The characteristic polynomial of a dense matrix of short integers, by baby steps and giant steps (Kaltofen).
//!
//! Where s is the only variable and leads just one entry of each row, the matrix is D·Π·(sI − N/L), with D
//! diagonal, Π a permutation and N a matrix of integers. The Krylov sequence of N is (uᵀNⁱ)·(Gʲv) for G = Nʳ.
//! That takes r + 2n/r products modulo each prime in place of 2n, and all the primes share the exact G.

use std::sync::Arc;

use dashu_base::Gcd;

use super::pencil::Pencil;
use super::solver::{ATTEMPTS, Feed, Scale, Solver};
use crate::degree::is_odd_permutation;
use crate::det::exact::integers::{IntegerMatrix, short_double};
use crate::det::work::Work;
use crate::error::Result;
use crate::lu::{Companion, HIGHEST_POWER, PowerStrip, ShortMatrix, reduce_power, shortest_recurrence};
use crate::number::{LIMB_BITS, Lanes, Random, Residues, Ring, Vectors, dispatch, outlined};

/// The nanoseconds for one entry of a product with N, in one lane.
const SHARED_PRODUCT: f64 = 0.05;

#[derive(Clone, Debug)]
pub struct GiantSteps {
    pub pencil: Pencil,
    matrix: Arc<ShortMatrix>,
    order: usize,
    /// The diagonal of D, with the sign of Π in its first entry.
    leading: Vec<f64>,
    /// L, their least common multiple.
    multiple: f64,
    /// The bits that a factor N adds.
    growth: f64,
    /// r.
    stride: usize,
}

impl GiantSteps {
    pub fn find(matrix: &IntegerMatrix, pencil: &Pencil) -> Option<Self> {
        let (pattern, n, columns) = (&matrix.pattern, matrix.order, pencil.diagonal.as_ref()?);
        let is_plain =
            pattern.monomials.iter().all(|monomial| monomial.factors().all(|f| f.0 == pencil.axis));
        (is_plain && pencil.degree == 1 && pencil.is_dense(matrix) && !matrix.has_border()).then_some(())?;
        let is_constant: Vec<_> = pattern.monomials.iter().map(|monomial| monomial.is_one()).collect();
        // Long integers are turned away before the space for N is taken.
        matrix.integers.iter().step_by(n).all(|integer| short_double(integer).is_some()).then_some(())?;
        let (mut leading, mut entries) = (vec![0.0; n], vec![0.0; n * n]);
        for cell in pattern.cells.iter() {
            for term in cell.terms() {
                *match is_constant[pattern.terms[term] as usize] {
                    true => &mut entries[columns[cell.row()] * n + cell.column()],
                    false => &mut leading[cell.row()],
                } += short_double(&matrix.integers[term])?;
            }
        }
        let widen = |all: u32, own: u32| (own > 0).then(|| (all / all.gcd(own)).checked_mul(own))?;
        let multiple = f64::from(leading.iter().map(|own| own.abs() as u32).try_fold(1, widen)?);
        for (&row, own) in columns.iter().zip(&leading) {
            let factor = -multiple / own;
            entries[row * n..][..n].iter_mut().for_each(|entry| *entry *= factor);
        }
        leading[0] *= if is_odd_permutation(columns) { -1.0 } else { 1.0 };
        let matrix = Arc::new(ShortMatrix::new(n, entries)?);
        let (pencil, growth) = (pencil.clone(), matrix.growth());
        let mut plan = Self { pencil, matrix, order: n, leading, multiple, growth, stride: 1 };
        plan.stride = (2..=HIGHEST_POWER).min_by(|&a, &b| plan.cost_with(a).total_cmp(&plan.cost_with(b)))?;
        Some(plan)
    }

    fn limbs(&self, stride: usize) -> f64 {
        stride as f64 * self.growth / LIMB_BITS as f64 + 0.5
    }

    /// For one prime. G takes about r·limbs/2 products of n rows, which n·growth/25 primes share.
    fn cost_with(&self, stride: usize) -> f64 {
        let (n, r, limbs) = (self.order as f64, stride as f64, self.limbs(stride));
        let shared_products = r + limbs + 0.5 * r * limbs * 25.0 / self.growth;
        n * n * (SHARED_PRODUCT * shared_products + 0.08 * 2.0 * n / r + 0.7) + 25.0 * n
    }

    pub fn cost(&self) -> f64 {
        self.cost_with(self.stride)
    }

    /// The vectors of four that one thread works on: G in singles, and its limbs.
    pub fn footprint(&self) -> f64 {
        (self.order as f64).powi(2) * (0.5 + 0.25 * (1.0 + self.limbs(self.stride)))
    }

    /// G.
    pub fn power(&self, work: &Work) -> Result<Vec<PowerStrip>> {
        let mut strips = vec![PowerStrip::default(); self.matrix.strips()];
        let products = 2.0 * self.stride as f64 * self.limbs(self.stride);
        work.for_chunks(
            &mut strips,
            1,
            SHARED_PRODUCT * products * (self.order as f64).powi(2),
            |at, strip| {
                strip[0] = dispatch(work.portable, self.matrix.power(self.stride, at));
                work.advance(0)
            },
        )?;
        Ok(strips)
    }
}

/// It takes only the primes from the feed.
pub struct GiantSolver<'a, S: Vectors> {
    plan: &'a GiantSteps,
    power: &'a [PowerStrip],
    /// G modulo the primes.
    giant: Companion<S>,
    work: &'a Work,
}

impl<'a, S: Vectors> GiantSolver<'a, S> {
    pub fn new(zero: Lanes<S>, plan: &'a GiantSteps, power: &'a [PowerStrip], work: &'a Work) -> Self {
        let n = plan.order;
        Self { plan, power, giant: Companion::new(zero, n, n, (0..n).collect(), &[]), work }
    }

    /// uᵀNᵏv for k < 2n, with random u and v.
    #[inline(always)]
    fn sequence(&self, ring: Residues<S>, random: &mut Random) -> Vec<Lanes<S>> {
        let (n, stride, zero) = (self.plan.order, self.plan.stride, ring.constant(0.0));
        let mut babies = vec![zero; stride * n];
        let [mut now, mut next, mut unused] = [(); 3].map(|()| vec![zero; n]);
        for element in babies[..n].iter_mut().chain(&mut now) {
            *element = ring.scattered(random);
        }
        for i in 1..stride {
            let (earlier, later) = babies[(i - 1) * n..][..2 * n].split_at_mut(n);
            outlined!(ring.simd(), self.plan.matrix.add_product(earlier, later));
            ring.settle_all(later);
        }
        let mut terms = vec![zero; 2 * n];
        for (j, terms) in terms.chunks_mut(stride).enumerate() {
            if j > 0 {
                outlined!(
                    ring.simd(),
                    self.giant.times::<true, false>(ring, [&now, &now], [&mut next, &mut unused])
                );
                std::mem::swap(&mut now, &mut next);
            }
            for (term, baby) in terms.iter_mut().zip(babies.chunks_exact(n)) {
                *term = ring.dot(baby, &now);
            }
        }
        terms
    }

    /// From a multiple of N's characteristic polynomial q to det(DΠ)·q(Ls)/Lⁿ. `None` where a prime divides L.
    #[inline(always)]
    fn rescale(&self, ring: Residues<S>, q: &mut [Lanes<S>]) -> Option<Scale<S>> {
        let (multiple, mut factor) = (ring.settle(ring.constant(self.plan.multiple)), ring.constant(1.0));
        let mut power = factor;
        for (coefficient, &leading) in q[1..].iter_mut().zip(&self.plan.leading) {
            (power, factor) = (ring.mul(power, multiple), ring.mul(factor, ring.constant(leading)));
            *coefficient = ring.mul(*coefficient, power);
        }
        (!multiple.any_zero()).then_some(Scale { factor, divisor: q[self.plan.order] })
    }
}

impl<S: Vectors> Solver<S> for GiantSolver<'_, S> {
    fn solve(&mut self, feed: &mut dyn Feed<S>, numerators: &mut Vec<Lanes<S>>) -> Result<Option<Scale<S>>> {
        let (ring, mut random) = (feed.ring(), Random(1));
        outlined!(ring.simd(), reduce_power(ring, self.power, &mut self.giant));
        for _ in 0..ATTEMPTS {
            let terms = outlined!(ring.simd(), self.sequence(ring, &mut random));
            if let Some(mut q) = outlined!(ring.simd(), shortest_recurrence(ring, &terms)) {
                let scale = outlined!(ring.simd(), self.rescale(ring, &mut q));
                numerators.extend(q);
                return Ok(scale);
            }
            self.work.advance(0)?;
        }
        Ok(None)
    }
}
