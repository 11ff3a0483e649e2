//! Gauss nodes: the zeros of the Legendre polynomial Pₙ, as proved balls.

use std::f64::consts::PI;

use dashu_int::{IBig, UBig};
use rayon::prelude::*;

use crate::number::{Float, RealBall, Wide};

/// The n zeros in ascending order, each within 2^−bits; `None` if they could not be told apart.
pub(super) fn points(n: usize, bits: usize) -> Option<Vec<RealBall>> {
    let coefficients = coefficients(n);
    let zero = |k| refined(&coefficients, n, estimate(n, k), bits);
    let positive: Vec<RealBall> =
        (0..n / 2).into_par_iter().with_min_len(16).map(zero).collect::<Option<_>>()?;
    let middle = (n % 2 == 1).then(|| RealBall::integer(0).with_bits(bits));
    let all: Vec<_> =
        positive.iter().map(|x| -x).chain(middle).chain(positive.iter().rev().cloned()).collect();
    // Each ball holds a zero, so n disjoint ones hold them all.
    all.windows(2).all(|pair| (&pair[1] - &pair[0]).sign().is_some_and(|sign| sign.is_gt())).then_some(all)
}

/// Zero k from the top in doubles, by Newton's method from its asymptotic place.
fn estimate(n: usize, k: usize) -> f64 {
    let order = n as f64;
    (0..6).fold(libm::cos(PI * (k as f64 + 0.75) / (order + 0.5)), |x, _| {
        let next =
            |(last, value): (f64, f64), j: f64| (value, ((2.0 * j + 1.0) * x * value - j * last) / (j + 1.0));
        let (last, value) = (1..n).map(|j| j as f64).fold((1.0, x), next);
        x - value * (1.0 - x * x) / (order * (last - x * value))
    })
}

/// Those of 2ⁿPₙ from the top: (−1)ᵏ C(n, k) C(2n − 2k, n) for xⁿ⁻²ᵏ.
fn coefficients(n: usize) -> Vec<IBig> {
    let mut all = vec![(1..=n).fold(IBig::ONE, |binomial, k| binomial * (n + k) / k)];
    for k in 0..n / 2 {
        all.push(-&all[k] * (n - 2 * k) * (n - 2 * k - 1) / (IBig::from(2 * (k + 1)) * (2 * (n - k) - 1)));
    }
    all
}

/// Newton's method in balls, where each step proves its own result.
fn refined(coefficients: &[IBig], n: usize, estimate: f64, bits: usize) -> Option<RealBall> {
    let mut x = RealBall::new(Float::from_wide(estimate.into()), Wide::ZERO, 0);
    for step in 0..20 {
        // The coefficients of Pₙ add up to under (1 + √2)ⁿ, and that much cancels.
        let goal = (128 << step).min(bits + 16);
        let working = goal + 13 * n / 10 + 40;
        // Pₙ is Q(x²) or x·Q(x²). Horner's rule gives Q and Q′.
        let point = x.midpoint().with_bits(working);
        let square = &point * &point;
        let (mut value, mut slope) = (RealBall::integer(0), RealBall::integer(0));
        for coefficient in coefficients {
            slope = slope * &square + &value;
            value = value * &square + RealBall::from_ratio(coefficient, &UBig::ONE, working);
        }
        let slope = (slope * &point).shifted(1);
        let (value, slope) =
            if n % 2 == 1 { (&value * &point, value + slope * &point) } else { (value, slope) };
        let inverse = slope.with_bits(goal).inverse()?;
        let change = value * &inverse;
        // Some zero lies within r = n·|P/P′|, and by Taylor's theorem within r²·max|P″|/(2|P′|) of the
        // next point. On [−1, 1], |Pₙ″| ≤ (n + 1)⁴/8.
        (point.upper_bound() < Wide::ONE).then_some(())?;
        let reach = change.upper_bound() * Wide::from(n as f64);
        let bend = Wide::new((n as f64 + 1.0).powi(4), n as i64 - 4) * inverse.upper_bound();
        x = (point - change).widened(reach * reach * bend).with_bits(goal);
        if x.radius <= Wide::ONE.shifted(-(bits as i64)) {
            return Some(x.with_bits(bits));
        }
    }
    None
}
