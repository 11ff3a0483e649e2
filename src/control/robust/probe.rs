//! A quick guess at stability in doubles. It only steers: no verdict rests on it.

use dashu_ratio::RBig;

use super::family::Family;
use crate::control::boundary::half_plane_coefficients;
use crate::number::{Wide, power_of_two};
use crate::poly::Polynomial;

/// A coefficient, and the place of each of its factors in the table of powers.
type Term = (f64, Vec<usize>);

/// Routh's test, on a family scaled so that its parameters, roots and terms are all near 1.
pub(super) struct Probe {
    /// Parameter i is about 2^shifts[i], and has its powers from starts[i] to starts[i + 1].
    shifts: Vec<i64>,
    starts: Vec<usize>,
    modes: Vec<Vec<Vec<Term>>>,
    guards: Vec<Vec<Term>>,
    /// About the operations that one guess takes.
    pub cost: usize,
}

/// The binary exponent of the size of each parameter.
pub(super) fn shifts(ranges: &[[RBig; 2]]) -> Vec<i64> {
    let size = |[low, high]: &[RBig; 2]| Wide::from_rational(low).abs().max(Wide::from_rational(high).abs());
    ranges.iter().map(|range| size(range).parts().1).collect()
}

/// Each term's size where the parameters have these exponents, and its (parameter, power) pairs.
fn scaled_terms(polynomial: &Polynomial, names: &[String], shifts: &[i64]) -> Vec<(Wide, Vec<(usize, u32)>)> {
    let axes: Vec<_> =
        polynomial.variables().iter().map(|own| names.iter().position(|name| name == own)).collect();
    let terms = polynomial.sparse_terms().iter().map(|(monomial, number)| {
        let factors: Vec<_> = monomial.factors().filter_map(|(at, power)| Some((axes[at]?, power))).collect();
        let shift = factors.iter().map(|&(axis, power)| shifts[axis] * i64::from(power)).sum();
        (number.to_wide().0.shifted(shift), factors)
    });
    terms.collect()
}

fn largest_exponent(polynomial: &Polynomial, names: &[String], shifts: &[i64]) -> Option<i64> {
    scaled_terms(polynomial, names, shifts).iter().map(|term| term.0.parts().1).max()
}

/// The binary exponent of a typical root: that of the geometric mean, (a₀/aₙ)^(1/n).
pub(super) fn root_exponent(coefficients: &[Polynomial], names: &[String], shifts: &[i64]) -> i64 {
    let degree = coefficients.len() - 1;
    let [low, high] =
        [0, degree].map(|power| largest_exponent(&coefficients[power], names, shifts).unwrap_or(0));
    (low - high) / degree.max(1) as i64
}

impl Probe {
    pub fn new(family: &Family, ranges: &[[RBig; 2]]) -> Self {
        let (names, shifts, parts) = (&family.names, shifts(ranges), &family.parts);
        let half_plane = |mode| half_plane_coefficients(mode, &parts.variable, family.time());
        let modes: Vec<_> = parts.modes.iter().map(half_plane).collect();
        let all = || modes.iter().flatten().chain(&parts.guards);
        let mut starts = vec![0];
        for name in names {
            starts.push(
                starts[starts.len() - 1] + 1 + all().map(|p| p.degree(name) as usize).max().unwrap_or(0),
            );
        }
        let compile = |polynomial: &Polynomial, shift: i64| -> Vec<Term> {
            let place = |&(axis, power): &(usize, u32)| starts[axis] + power as usize;
            let terms = scaled_terms(polynomial, names, &shifts).into_iter();
            terms
                .map(|(size, factors)| (size.shifted(shift).to_f64(), factors.iter().map(place).collect()))
                .collect()
        };
        let level = |polynomial: &Polynomial| -largest_exponent(polynomial, names, &shifts).unwrap_or(0);
        let mode = |coefficients: &Vec<Polynomial>| {
            let (root, level) = (root_exponent(coefficients, names, &shifts), level(&coefficients[0]));
            (0..)
                .zip(coefficients)
                .map(|(power, coefficient)| compile(coefficient, level + power * root))
                .collect()
        };
        let cost = 200
            + all().map(|polynomial| 4 * polynomial.terms().len()).sum::<usize>()
            + modes.iter().map(|mode| mode.len().pow(2)).sum::<usize>();
        let guards = parts.guards.iter().map(|guard| compile(guard, level(guard))).collect();
        let modes = modes.iter().map(mode).collect();
        Self { shifts, starts, modes, guards, cost }
    }

    /// The least share of any sum in the test that survives cancellation: negative where the point
    /// seems unstable, and near zero where it seems marginal.
    pub fn slack(&self, point: &[f64]) -> f64 {
        let mut powers = vec![1.0; self.starts[point.len()]];
        for (axis, value) in point.iter().enumerate() {
            let scaled = value * power_of_two(-self.shifts[axis]);
            (self.starts[axis] + 1..self.starts[axis + 1])
                .for_each(|at| powers[at] = powers[at - 1] * scaled);
        }
        // The value, and the sum of the sizes of the terms.
        let evaluate = |terms: &Vec<Term>| {
            let mut sums = (0.0, 0.0);
            for (coefficient, places) in terms {
                let term = places.iter().fold(*coefficient, |product, &at| product * powers[at]);
                sums = (sums.0 + term, sums.1 + term.abs());
            }
            sums
        };
        let guards = self.guards.iter().map(evaluate).map(|(value, size)| share(value, size).abs());
        let modes = self.modes.iter().map(|mode| routh(mode.iter().rev().map(evaluate).collect()));
        guards.chain(modes).fold(1.0, f64::min)
    }
}

fn share(value: f64, size: f64) -> f64 {
    if size == 0.0 { 0.0 } else { value / size }
}

/// The slack of Routh's array, from the coefficients and their sizes, highest power first.
fn routh(coefficients: Vec<(f64, f64)>) -> f64 {
    let Some(start) = coefficients.iter().position(|coefficient| coefficient.0 != 0.0) else { return 0.0 };
    let sign = coefficients[start].0.signum();
    let shares = coefficients[start..].iter().map(|&(value, size)| share(sign * value, size));
    let (mut slack, mut array): (f64, Vec<f64>) =
        (shares.fold(1.0, f64::min), coefficients[start..].iter().map(|entry| sign * entry.0).collect());
    // Two rows of the array lie interleaved from `top` on.
    for top in 0..array.len().saturating_sub(3) {
        if slack <= 0.0 {
            break;
        }
        let ratio = array[top] / array[top + 1];
        for at in (top + 2..array.len() - 1).step_by(2) {
            let taken = ratio * array[at + 1];
            slack = slack.min(share(array[at] - taken, array[at].abs() + taken.abs()));
            array[at] -= taken;
        }
    }
    slack
}
