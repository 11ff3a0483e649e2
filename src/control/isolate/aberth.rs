//! Approximations of roots. Nothing here needs to be right, since the discs prove the result.

use num_complex::Complex64;

use crate::number::{Wide, WideComplex};

const MOST_SWEEPS: usize = 60;

/// Bini's starting points: each edge of the Newton polygon gives a circle, and its length says
/// how many roots lie near it. The first and last coefficients are not zero.
pub(super) fn starts(coefficients: &[WideComplex]) -> Vec<WideComplex> {
    let slope = |a: (usize, f64), b: (usize, f64)| (b.1 - a.1) / (b.0 - a.0) as f64;
    // The upper convex hull of the points (k, log |aₖ|).
    let mut hull = Vec::<(usize, f64)>::new();
    for (power, coefficient) in coefficients.iter().enumerate().filter(|(_, a)| !a.is_zero()) {
        let point = (power, coefficient.abs().log2());
        while matches!(hull[..], [.., a, b] if slope(a, b) <= slope(b, point) + 1e-9) {
            hull.pop();
        }
        hull.push(point);
    }
    let mut points = Vec::new();
    for edge in hull.windows(2) {
        let (count, size) = (edge[1].0 - edge[0].0, -slope(edge[0], edge[1]));
        // The turn keeps the points from being symmetric, as they would then stay.
        let turn = 0.7 + 2.4 * edge[0].0 as f64;
        let angles = (0..count).map(|k| turn + std::f64::consts::TAU * k as f64 / count as f64);
        points.extend(
            angles.map(|angle| {
                WideComplex::new(Complex64::from_polar(size.fract().exp2(), angle), size as i64)
            }),
        );
    }
    points
}

/// Starting points beside some nonzero guesses. Each turns by its own small angle, so that equal
/// guesses part and real ones can leave the axis.
pub(super) fn starts_near(guesses: &[(Wide, Wide)]) -> Vec<WideComplex> {
    let turn = |index: usize| WideComplex::new(Complex64::cis(1e-6 * (1.0 + index as f64).sqrt()), 0);
    guesses
        .iter()
        .enumerate()
        .map(|(index, &(re, im))| WideComplex::from_parts(re, im) * turn(index))
        .collect()
}

/// The step δᵢ from each `moving` point bᵢ toward a root, by Aberth's iteration on
///
/// p(x) = a·∏(x − bⱼ)·(1 + Σ wⱼ/(x − bⱼ)),
///
/// given the corrections w and the differences bᵢ − bⱼ. This form is well conditioned once the
/// points are near the roots, so doubles do, however ill-conditioned the coefficients are.
pub(super) fn steps(
    corrections: &[WideComplex],
    differences: &[Vec<WideComplex>],
    moving: &[usize],
) -> Vec<WideComplex> {
    let mut steps = vec![WideComplex::ZERO; corrections.len()];
    let mut active = moving.to_vec();
    for _ in 0..MOST_SWEEPS {
        // A point drops out once its step has settled to some 50 bits.
        active.retain(|&i| {
            let (change, done) = aberth_step(i, corrections, &differences[i], &steps);
            steps[i] = steps[i] - change;
            !done && change.exponent() > steps[i].exponent() - 50
        });
    }
    steps
}

/// The change to δᵢ, and whether the residual is already at the level of rounding.
///
/// With S = Σ_{j≠i} wⱼ/(x − bⱼ) and h = δᵢ(1 + S) + wᵢ, p′/p = h′/h + Σ_{j≠i} 1/(x − bⱼ).
fn aberth_step(
    i: usize,
    corrections: &[WideComplex],
    differences: &[WideComplex],
    steps: &[WideComplex],
) -> (WideComplex, bool) {
    let (mut sum, mut slope, mut repulsion, mut largest) =
        (WideComplex::ONE, WideComplex::ZERO, WideComplex::ZERO, 0);
    for j in (0..corrections.len()).filter(|&j| j != i) {
        let apart = differences[j] + steps[i];
        let inverse = apart.reciprocal();
        let term = corrections[j] * inverse;
        (sum, slope, largest) = (sum + term, slope + term * inverse, largest.max(term.exponent()));
        // The pole at bⱼ is traded for the repulsion of the moved point bⱼ + δⱼ.
        if !steps[j].is_zero() {
            repulsion = repulsion + inverse - (apart - steps[j]).reciprocal();
        }
    }
    let residual = steps[i] * sum + corrections[i];
    let noise = (steps[i].exponent() + largest).max(corrections[i].exponent()) - 48;
    if residual.exponent() < noise {
        return (WideComplex::ZERO, true);
    }
    (residual * (sum - steps[i] * slope + residual * repulsion).reciprocal(), false)
}
