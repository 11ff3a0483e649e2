//! Leja points: each is as far as it can be from those before it, by the product of distances.

use crate::number::{Wide, WideComplex};

/// The stretch between two neighbouring points.
struct Gap {
    low: f64,
    high: f64,
    /// At least the greatest product of distances in the gap.
    height: Wide,
    /// Where that product is reached, unless a point has been added since it was found.
    peak: Option<f64>,
}

impl Gap {
    fn new(low: f64, high: f64, points: &[f64]) -> Self {
        // The slope of the logarithm, Σ 1/(x − p), falls from +∞ to −∞ across the gap.
        let (mut left, mut right, mut x) = (low, high, low.midpoint(high));
        while left < x && x < right {
            let inverses = points.iter().map(|point| 1.0 / (x - point));
            let (slope, bend) = inverses.fold((0.0, 0.0), |(slope, bend), r| (slope + r, bend + r * r));
            let newton = x + slope / bend;
            if newton == x {
                break;
            }
            *(if slope > 0.0 { &mut left } else { &mut right }) = x;
            x = if left < newton && newton < right { newton } else { left.midpoint(right) };
        }
        let height = points.iter().fold(Wide::ONE, |product, point| product * Wide::from(x - point)).abs();
        Self { low, high, height, peak: Some(x) }
    }
}

/// The Leja sequence of [−1, 1] in doubles: 1, −1, 0, 1/√3, …
pub(super) fn points(count: usize) -> Vec<f64> {
    let mut points = vec![1.0, -1.0, 0.0];
    // Of two equal heights the later wins, which puts the positive one first in the only tie.
    let mut gaps = vec![Gap::new(-1.0, 0.0, &points), Gap::new(0.0, 1.0, &points)];
    gaps[0].height = gaps[1].height;
    while points.len() < count {
        let highest =
            (0..gaps.len()).fold(0, |best, k| if gaps[k].height >= gaps[best].height { k } else { best });
        let Gap { low, high, peak, .. } = gaps.swap_remove(highest);
        let Some(peak) = peak else {
            gaps.push(Gap::new(low, high, &points));
            continue;
        };
        points.push(peak);
        for gap in &mut gaps {
            gap.height = gap.height * Wide::from((peak - gap.low).abs().max((peak - gap.high).abs()));
            gap.peak = None;
        }
        gaps.extend([Gap::new(low, peak, &points), Gap::new(peak, high, &points)]);
    }
    points.truncate(count);
    points
}

/// The order that makes a Leja sequence of these points. Partial products of (x − xₖ) then stay small.
pub(super) fn order(points: &[WideComplex]) -> Vec<usize> {
    let mut rest: Vec<_> = points.iter().map(|point| point.abs()).enumerate().collect();
    let mut order = Vec::with_capacity(points.len());
    while !rest.is_empty() {
        let farthest = (0..rest.len()).fold(0, |best, k| if rest[k].1 > rest[best].1 { k } else { best });
        let chosen = rest.remove(farthest).0;
        for (k, product) in &mut rest {
            let before = if order.is_empty() { Wide::ONE } else { *product };
            *product = before * (points[*k] - points[chosen]).abs();
        }
        order.push(chosen);
    }
    order
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_sample_is_farther_than_the_next_point() {
        let points = points(40);
        approx::assert_relative_eq!(points[3], 3f64.sqrt().recip(), max_relative = 1e-15);
        for k in 1..points.len() {
            let product = |x: f64| points[..k].iter().map(|point| (x - point).abs()).product::<f64>();
            let sampled = (-2000..=2000).map(|i| product(f64::from(i) / 2000.0)).fold(0.0, f64::max);
            assert!(product(points[k]) >= sampled * (1.0 - 1e-12), "point {k}");
        }
    }
}
