//! The scaled gcd modulo a prime, from its images in one variable, by Zippel's sparse interpolation.
//!
//! The work follows the number of terms, not the product of the degrees. An unlucky point gives
//! `None`, or very rarely a wrong result, which the caller's trial division turns away.

use super::image::{Reduction, value_at};
use crate::error::Result;
use crate::number::{Field, Random};
use crate::poly::Monomial;

/// For each slot of [`Reduction::gcds`], a polynomial in the variables other than the main one.
pub(super) type Slots<T> = Vec<Vec<(Monomial, T)>>;

pub(super) struct Interpolation<'a> {
    reduction: &'a Reduction<'a>,
    main: usize,
    /// The variables that are not yet interpolated stay at this point.
    anchor: Vec<u64>,
    /// The gcd at the anchor.
    anchored: Vec<u64>,
}

impl<'a> Interpolation<'a> {
    pub fn new(reduction: &'a Reduction<'a>, variables: usize, main: usize) -> Result<Option<Self>> {
        let anchor = reduction.point(variables, main);
        let anchored = reduction.gcds(main, &anchor, &vec![1; variables], 1)?;
        Ok(anchored.map(|mut all| Self { reduction, main, anchor, anchored: all.remove(0) }))
    }

    pub fn slots(&self) -> usize {
        self.anchored.len()
    }

    /// The gcd, given a bound on its degree in each other variable, as (variable, bound).
    pub fn discover(&self, degrees: &[(usize, u32)]) -> Result<Option<Slots<u64>>> {
        let (field, mut random) = (self.reduction.field, Random(!self.reduction.field.prime));
        let constant = |&value: &u64| Vec::from_iter((value != 0).then(|| (Monomial::default(), value)));
        let mut known: Slots<u64> = self.anchored.iter().map(constant).collect();
        // Invariant: `known` is the gcd with the variables from `done` on at the anchor. A monomial
        // that it lacks is taken to be absent at other values of those too.
        for (done, &(variable, degree)) in degrees.iter().enumerate() {
            let (terms, most) =
                known.iter().fold((0, 0), |(sum, most), slot| (sum + slot.len(), slot.len().max(most)));
            let (values, newton) = (f64::from(degree), terms as f64 * f64::from(degree).powi(2));
            self.reduction
                .meter
                .expect(values * (self.reduction.cost(most) + (2 * terms * most) as f64) + newton)?;
            self.reduction.meter.spend(newton + 200.0 * values * terms as f64)?;
            // The coefficients at degree + 1 values of the next variable, in geometric progression.
            let (mut fixed, step) = (self.anchor.clone(), field.random_nonzero(&mut random));
            let mut nodes = vec![fixed[variable]];
            let mut samples = vec![known.iter().flatten().map(|term| term.1).collect()];
            for _ in 0..degree {
                fixed[variable] = field.mul(fixed[variable], step);
                let Some(sample) = self.coefficients(&known, &degrees[..done], &fixed)? else {
                    return Ok(None);
                };
                nodes.push(fixed[variable]);
                samples.push(sample);
            }
            // Each coefficient is then a polynomial in that variable.
            let Some(mut polynomials) = interpolated(field, &nodes, samples) else { return Ok(None) };
            for slot in &mut known {
                for ((monomial, _), polynomial) in std::mem::take(slot).into_iter().zip(&mut polynomials) {
                    let raised = |power| monomial.checked_mul(&Monomial::new([(variable, power)]));
                    let nonzero = (0..).zip(polynomial).filter(|term| term.1 != 0);
                    slot.extend(nonzero.filter_map(|(power, value)| Some((raised(power)?, value))));
                }
            }
        }
        Ok(Some(known))
    }

    /// The gcd, if it has no monomials but these, which another prime has shown.
    pub fn refill<T>(&self, support: &Slots<T>, degrees: &[(usize, u32)]) -> Result<Option<Slots<u64>>> {
        Ok(self.coefficients(support, degrees, &self.anchor)?.map(|values| {
            let mut values = values.into_iter();
            support
                .iter()
                .map(|slot| slot.iter().map(|term| term.0.clone()).zip(&mut values).collect())
                .collect()
        }))
    }

    /// The coefficients of these monomials in the `free` variables, with the others at `fixed`.
    fn coefficients<T>(
        &self,
        support: &Slots<T>,
        free: &[(usize, u32)],
        fixed: &[u64],
    ) -> Result<Option<Vec<u64>>> {
        let field = self.reduction.field;
        // At the points β, β², … a slot has the values Σ c·m(β)ᵗ. One point more than its terms checks them.
        let mut ratio = vec![1; fixed.len()];
        free.iter().for_each(|&(variable, _)| ratio[variable] = fixed[variable]);
        let count = support.iter().map(Vec::len).fold(0, usize::max) + 1;
        self.reduction
            .meter
            .spend(support.iter().map(|slot| 2.0 * (slot.len() as f64 + 5.0).powi(2)).sum())?;
        let Some(images) = self.reduction.gcds(self.main, fixed, &ratio, count)? else { return Ok(None) };
        let solve = |(at, slot): (usize, &Vec<(Monomial, T)>)| {
            let nodes: Vec<u64> = slot.iter().map(|term| value_at(field, &term.0, &ratio)).collect();
            solve_power_sums(field, &nodes, &images.iter().map(|image| image[at]).collect::<Vec<_>>())
        };
        let fits = images[0].len() == support.len();
        let solved = fits.then(|| support.iter().enumerate().map(solve).collect::<Option<Vec<_>>>());
        Ok(solved.flatten().map(|slots| slots.concat()))
    }
}

/// The c with Σ cₖ·xₖᵗ⁺¹ = sums[t], where the nodes x are distinct and the one spare sum agrees.
fn solve_power_sums(field: Field, nodes: &[u64], sums: &[u64]) -> Option<Vec<u64>> {
    // M = ∏ (z − xₖ) vanishes at every node, so Σ Mₜ·sums[t] = 0.
    let mut master = vec![1];
    for &node in nodes {
        master.insert(0, 0);
        (1..master.len())
            .for_each(|t| master[t - 1] = (master[t - 1] + (field.prime - node) * master[t]) % field.prime);
    }
    (field.dot(master.iter().copied().zip(sums.iter().copied())) == 0).then_some(())?;
    // Q = M/(z − xₖ) vanishes at every other node, so Σ Qₜ·sums[t] = cₖ·xₖ·Q(xₖ).
    let (mut tops, mut bottoms) = (Vec::new(), Vec::new());
    for &node in nodes {
        let (mut quotient, mut top, mut bottom) = (0, 0u128, 0);
        for (&coefficient, &sum) in master[1..].iter().zip(sums).rev() {
            quotient = (quotient * node + coefficient) % field.prime;
            (top, bottom) = (top + u128::from(quotient * sum), (bottom * node + quotient) % field.prime);
        }
        tops.push(field.reduce(top));
        bottoms.push(Some(field.mul(bottom, node)).filter(|&bottom| bottom != 0)?);
    }
    Some(
        field
            .inverses(&bottoms)
            .into_iter()
            .zip(tops)
            .map(|(inverse, top)| field.mul(inverse, top))
            .collect(),
    )
}

/// For each place of the samples, the polynomial with those values at the nodes, lowest power first.
fn interpolated(
    field: Field,
    nodes: &[u64],
    mut samples: Vec<Vec<u64>>,
) -> Option<impl Iterator<Item = Vec<u64>> + use<>> {
    // Newton's divided differences, of all places at once.
    for level in 1..nodes.len() {
        let gaps: Vec<u64> = nodes[level..].iter().zip(nodes).map(|(&a, &b)| field.sub(a, b)).collect();
        (!gaps.contains(&0)).then_some(())?;
        for (offset, inverse) in field.inverses(&gaps).into_iter().enumerate().rev() {
            let [below, row] = samples.get_disjoint_mut([level + offset - 1, level + offset]).ok()?;
            row.iter_mut().zip(below).for_each(|(x, y)| *x = field.mul(field.sub(*x, *y), inverse));
        }
    }
    // From Newton's form to powers, innermost factor first.
    for (level, &node) in nodes.iter().enumerate().rev() {
        for j in level + 1..nodes.len() {
            let [row, above] = samples.get_disjoint_mut([j - 1, j]).ok()?;
            row.iter_mut().zip(above).for_each(|(x, y)| *x = field.sub(*x, field.mul(node, *y)));
        }
    }
    Some((0..samples[0].len()).map(move |place| samples.iter().map(|row| row[place]).collect()))
}
