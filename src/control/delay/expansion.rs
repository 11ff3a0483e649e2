//! Taylor expansions of Σ pⱼ(s)·exp(−τⱼ·s) with proved remainders, and what they show about roots.

use super::disc::{Disc, exp_above};
use crate::number::Wide;

/// p(s)·exp(−τ·s), with the coefficients of p lowest power first.
#[derive(Clone, Debug)]
pub(super) struct Part<D> {
    /// −τ.
    pub rate: D,
    /// τ, rounded.
    pub delay: f64,
    pub coefficients: Vec<D>,
}

/// A sum of parts whose numbers are discs. Each statement holds for every choice of points from them.
#[derive(Clone, Debug)]
pub(super) struct Enclosed<D>(pub Vec<Part<D>>);

impl<D: Disc> Enclosed<D> {
    /// A plain polynomial.
    pub fn polynomial(coefficients: Vec<D>) -> Self {
        Self(vec![Part { rate: D::integer(0), delay: 0.0, coefficients }])
    }

    /// The first `count` coefficients of each pⱼ(centre + h), by repeated synthetic division.
    pub fn about(&self, centre: &D, count: usize) -> Self {
        let shift = |part: &Part<D>| {
            let mut all = part.coefficients.clone();
            for lowest in 0..count.min(all.len()) {
                for at in (lowest..all.len() - 1).rev() {
                    all[at] = all[at].plus(&all[at + 1].times(centre));
                }
            }
            all.truncate(count);
            Part { rate: part.rate.clone(), delay: part.delay, coefficients: all }
        };
        Self(self.0.iter().map(shift).collect())
    }

    /// The first `count` Taylor coefficients at a point.
    pub fn taylor(&self, centre: &D, count: usize) -> Option<Vec<D>> {
        let mut series = self.about(centre, count).series(centre, count)?.0;
        series.resize(count, D::integer(0));
        Some(series)
    }

    /// For polynomials that are `about` the centre: the sum with each exp(−τ·h) cut before h^order,
    /// and the modulus of each exp(−τ·centre).
    fn series(&self, centre: &D, order: usize) -> Option<(Vec<D>, Vec<Wide>)> {
        let (mut sum, mut weights) = (Vec::new(), Vec::new());
        for Part { rate, delay, coefficients } in &self.0 {
            let (mut term, order) =
                if *delay == 0.0 { (D::integer(1), 1) } else { (rate.times(centre).exponential()?, order) };
            weights.push(term.moduli()?.1);
            sum.resize(sum.len().max(coefficients.len() + order - 1), D::integer(0));
            for power in 0..order {
                for (total, coefficient) in sum[power..].iter_mut().zip(coefficients) {
                    *total = total.plus(&coefficient.times(&term));
                }
                term = term.times(rate).divided(power + 1);
            }
        }
        Some((sum, weights))
    }

    /// The moduli of the coefficients.
    pub fn sizes(&self) -> Option<Vec<Sizes>> {
        self.0.iter().map(|part| Sizes::new(part.delay, &part.coefficients)).collect()
    }

    /// For polynomials that are `about` the centre: the expansion, with exponentials to this order.
    pub fn expansion(&self, centre: &D, order: usize) -> Option<Expansion> {
        let (series, weights) = self.series(centre, order)?;
        let parts = weights.into_iter().zip(self.sizes()?).collect();
        Some(Expansion { angle: series[0].angle(), series: Sizes::new(0.0, &series)?, parts, order })
    }
}

/// The least and the greatest modulus of each coefficient of a part.
pub(super) struct Sizes {
    pub delay: f64,
    pub least: Vec<Wide>,
    pub most: Vec<Wide>,
}

impl Sizes {
    fn new<D: Disc>(delay: f64, coefficients: &[D]) -> Option<Self> {
        let (least, most) = coefficients.iter().map(D::moduli).collect::<Option<_>>()?;
        Some(Self { delay, least, most })
    }

    /// Σ |aₖ|·rᵏ, without the term of the power `skipped`.
    pub fn bound(&self, radius: f64, skipped: Option<usize>) -> Wide {
        let (radius, terms) = (Wide::from(radius), self.most.iter().enumerate().rev());
        terms
            .fold(Wide::ZERO, |sum, (power, &size)| {
                sum * radius + if Some(power) == skipped { Wide::ZERO } else { size }
            })
            .padded()
    }

    /// Σ k·|aₖ|·rᵏ⁻¹.
    pub fn slope(&self, radius: f64) -> Wide {
        let terms = self.most.iter().enumerate().skip(1).rev();
        terms
            .fold(Wide::ZERO, |sum, (power, &size)| sum * radius.into() + size * (power as f64).into())
            .padded()
    }

    /// Past this radius the linear term alone outweighs the constant.
    pub fn reach(&self) -> f64 {
        self.most
            .get(1)
            .filter(|slope| !slope.is_zero())
            .map_or(f64::INFINITY, |&slope| self.least[0].over(slope))
    }
}

/// How far the sum can be from the constant term of the part `chosen`, within a radius of the centre
/// and right of the line Re s = `left`. The sum is taken over the exponential of that part.
pub(super) fn deviation(parts: &[Sizes], chosen: usize, radius: f64, left: f64) -> Option<Wide> {
    parts.iter().enumerate().try_fold(Wide::ZERO, |sum, (at, part)| {
        let weight = exp_above((parts[chosen].delay - part.delay) * left)?;
        Some(sum + part.bound(radius, (at == chosen).then_some(0)) * weight)
    })
}

/// The sizes of the Taylor coefficients at a point, with what bounds the remainder.
pub(super) struct Expansion {
    /// That of the value.
    pub angle: f64,
    pub series: Sizes,
    parts: Vec<(Wide, Sizes)>,
    order: usize,
}

/// One term must outweigh all others by this much. A value then stays within 88° of it.
pub(super) const SHARE: f64 = 0.999;

impl Expansion {
    /// Whether the term of degree `count` outweighs all the others on the circle of this radius.
    /// By Rouché's theorem the disc then holds exactly `count` roots, and the circle none.
    pub fn holds(&self, count: usize, radius: f64) -> bool {
        let mut others = self.series.bound(radius, Some(count));
        for (weight, part) in self.parts.iter().filter(|part| part.1.delay != 0.0) {
            // Σ xᵏ/k! from k = L on is under twice its first term, for x up to (L + 1)/2.
            let x = Wide::from(part.delay.abs()) * radius.into();
            if x > (0.499 * (self.order + 1) as f64).into() {
                return false;
            }
            let tail = (1..=self.order).fold(Wide::from(2.0), |term, k| term * x / (k as f64).into());
            others = others + *weight * part.bound(radius, None) * tail;
        }
        let power = (0..count).fold(Wide::from(SHARE), |power, _| power * radius.into());
        self.series.least.get(count).is_some_and(|&least| others < least * power)
    }
}
