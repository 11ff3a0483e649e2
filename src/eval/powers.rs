//! Dingle's power table: each needed power of a variable is computed once, from the one before.

use crate::number::Ring;
use crate::poly::Monomial;

/// How to compute a list of monomials.
#[derive(Clone, Debug)]
pub(crate) struct PowerPlan {
    /// The distinct (axis, power) pairs, ascending.
    powers: Vec<(usize, u32)>,
    /// For each monomial, its factors as indices into `powers`.
    factors: Vec<Vec<usize>>,
}

impl PowerPlan {
    pub fn new(monomials: &[Monomial]) -> Self {
        let mut powers: Vec<_> = monomials.iter().flat_map(Monomial::factors).collect();
        powers.sort_unstable();
        powers.dedup();
        let indices = |monomial: &Monomial| {
            monomial.factors().map(|factor| powers.partition_point(|&p| p < factor)).collect()
        };
        Self { factors: monomials.iter().map(indices).collect(), powers }
    }
}

/// The values of a plan's monomials at one point a lane.
pub(crate) struct PowerTable<'a, R: Ring> {
    plan: &'a PowerPlan,
    powers: Vec<R::Vector>,
    pub values: Vec<R::Vector>,
}

impl<'a, R: Ring> PowerTable<'a, R> {
    #[inline(always)]
    pub fn new(ring: R, plan: &'a PowerPlan) -> Self {
        let ones = |count| vec![ring.constant(1.0); count];
        Self { plan, powers: ones(plan.powers.len()), values: ones(plan.factors.len()) }
    }

    /// Fills the table from `node(lane, axis)`.
    #[inline(always)]
    pub fn fill(&mut self, ring: R, node: impl Fn(usize, usize) -> R::Scalar) {
        let (mut base, mut last) = (ring.constant(1.0), (usize::MAX, 0));
        let mut raised = base;
        for (slot, &(axis, power)) in self.powers.iter_mut().zip(&self.plan.powers) {
            if axis == last.0 {
                raised = ring.mul(raised, ring.pow(base, power - last.1));
            } else {
                base = ring.gather(
                    #[inline(always)]
                    |lane| node(lane, axis),
                );
                raised = ring.pow(base, power);
            }
            (*slot, last) = (raised, (axis, power));
        }
        for (value, factors) in self.values.iter_mut().zip(&self.plan.factors) {
            let Some((&first, rest)) = factors.split_first() else { continue };
            let mut product = self.powers[first];
            for &factor in rest {
                product = ring.mul(product, self.powers[factor]);
            }
            *value = product;
        }
    }
}
