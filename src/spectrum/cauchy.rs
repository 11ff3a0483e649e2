//! How far the coefficients of det(sI − M) are from those of ∏(s − μᵢ), by Cauchy's estimate.
//!
//! On a circle at a distance dᵢ from each μᵢ, their ratio is det(I − K), with Kᵢⱼ = (M − diag μ)ᵢⱼ/√(dᵢdⱼ)
//! in modulus. Its logarithm is at most |tr K| + ‖K‖², in the Frobenius norm. No gap between roots enters.

use super::attempt::{Attempt, PAD, TINY};
use super::coupling::Coupling;
use super::dense::sum_over;
use super::reduction::Reduction;
use super::twofold::modulus;
use crate::number::{ROUNDOFF, Wide, power_of_two};

/// Of one block: the logarithm of that ratio is at most Σ firstᵢ/dᵢ + secondᵢ/dᵢ².
pub(super) struct Deviation {
    exponent: i64,
    copies: f64,
    moduli: Vec<f64>,
    first: Vec<f64>,
    second: Vec<f64>,
}

impl Deviation {
    pub fn of(reduction: &Reduction, copies: usize) -> Attempt<Self> {
        let Coupling { centres, radii, bounds, .. } = &reduction.coupling;
        let moduli: Vec<f64> = centres.iter().map(|centre| modulus(centre.high)).collect();
        // 2/(dᵢdⱼ) ≤ (wᵢ/wⱼ)/dᵢ² + (wⱼ/wᵢ)/dⱼ² for any weights, and the moduli are those that lose least.
        let weight = |j: usize| moduli[j] + radii[j] + bounds.col_as_slice(j).iter().sum::<f64>();
        let weights: Vec<f64> = (0..centres.len()).map(weight).collect();
        let inverses: Vec<f64> = weights.iter().map(|weight| 1.0 / weight).collect();
        let mut sums = vec![0.0; centres.len()];
        for (j, inverse) in inverses.iter().enumerate() {
            let column = bounds.col_as_slice(j);
            sums.iter_mut().zip(column).for_each(|(sum, bound)| *sum += bound * inverse * bound);
            sums[j] += sum_over(column, &inverses, |bound, inverse| bound * inverse * bound);
        }
        let second = (0..sums.len()).map(|i| 0.5 * sums[i] * weights[i] + radii[i] * radii[i] + TINY * TINY);
        // To divide by s − c, and not by s − μ, for an added root c is a further factor of first order.
        let added = reduction.added()?;
        let first = radii.iter().zip(added).map(|(radius, added)| radius + 1.2 * added.unwrap_or(0.0));
        let (first, second) = (first.collect(), second.collect());
        Ok(Self { exponent: reduction.pencil.exponent, copies: copies as f64, moduli, first, second })
    }

    /// The bound on the circle of radius 2^logarithm.
    fn on_circle(&self, logarithm: f64) -> f64 {
        // A circle that is clamped only comes nearer to the roots, or is so small that the bound is useless.
        let whole = logarithm.floor();
        let radius =
            (logarithm - whole).exp2() * power_of_two((whole as i64 - self.exponent).clamp(-900, 400));
        let terms =
            self.moduli.iter().zip(&self.first).zip(&self.second).map(|((modulus, first), second)| {
                let distance = (radius - modulus).abs() - 16.0 * ROUNDOFF * (radius + modulus) - TINY;
                let inverse = 1.0 / distance.max(0.0);
                (first + second * inverse) * inverse
            });
        terms.sum::<f64>() * self.copies * PAD
    }
}

/// For each coefficient of the product over the centres, a bound on its distance from the true one, if
/// any circle gives one. `most` bounds their moduli, lowest power first.
pub(super) fn errors(most: &[Wide], deviations: &[Deviation]) -> Vec<Option<Wide>> {
    if deviations.is_empty() {
        return vec![Some(Wide::ZERO); most.len()];
    }
    let heights: Vec<f64> = most.iter().map(|most| most.log2()).collect();
    let mut least = vec![f64::INFINITY; most.len()];
    // A coefficient is best seen where its term is the largest. Two circles lie about each such
    // radius, in case one passes through a root.
    let aside = 0.7 / most.len() as f64;
    for radius in corner_radii(&heights).into_iter().flat_map(|radius| [radius - aside, radius + aside]) {
        let deviation: f64 = deviations.iter().map(|deviation| deviation.on_circle(radius)).sum();
        if deviation <= 0.1 {
            let terms = || (0..).zip(&heights).map(|(k, height)| height + k as f64 * radius);
            let top = terms().fold(f64::MIN, f64::max);
            // The product is at most the sum of its terms' moduli, each taken as 2⁻¹² of the largest at least.
            let share = |term: f64| if term < top - 12.0 { 1.0 / 4096.0 } else { (term - top).exp2() };
            // eˣ − 1 ≤ 1.06x here, and the rest of the factor covers the rounding of the logarithms.
            let error = top + (1.1 * (deviation + TINY) * terms().map(share).sum::<f64>()).log2();
            (0..).zip(&mut least).for_each(|(k, least)| *least = least.min(error - k as f64 * radius));
        }
    }
    let power = |logarithm: f64| Wide::new((logarithm - logarithm.floor()).exp2(), logarithm.floor() as i64);
    least.into_iter().map(|logarithm| logarithm.is_finite().then(|| power(logarithm))).collect()
}

/// log₂ of the radii at which the largest term changes: the slopes of the Newton polygon.
fn corner_radii(heights: &[f64]) -> Vec<f64> {
    let radius = |a: usize, b: usize| (heights[a] - heights[b]) / (b - a) as f64;
    let mut hull: Vec<usize> = Vec::new();
    for next in (0..heights.len()).filter(|&power| heights[power].is_finite()) {
        while matches!(hull[..], [.., a, b] if radius(a, b) >= radius(b, next)) {
            hull.pop();
        }
        hull.push(next);
    }
    hull.windows(2).map(|pair| radius(pair[0], pair[1])).collect()
}
