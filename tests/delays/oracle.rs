//! Plain floating-point references that share no code with the library.

use std::f64::consts::{PI, TAU};

use polydet::num_complex::Complex64;
use proptest::prelude::*;

/// Every branch of Lambert's W at a real x whose imaginary part is up to about `branches` turns.
pub fn lambert(x: f64, branches: i32) -> Vec<Complex64> {
    let near_origin = [(-0.5, 0.9), (-0.5, -0.9), (0.0, 0.0), (1.0, 0.0), (-3.0, 0.0)];
    let far =
        (-branches..=branches).map(|k| Complex64::from(x).ln() + Complex64::new(0.0, TAU * f64::from(k)));
    let mut values = Vec::<Complex64>::new();
    for mut w in far.map(|log| log - log.ln()).chain(near_origin.map(|(re, im)| Complex64::new(re, im))) {
        for _ in 0..200 {
            w -= (w - x * (-w).exp()) / (w + 1.0);
        }
        if (w * w.exp() - x).norm() < 1e-11 * x.abs() && values.iter().all(|known| (known - w).norm() > 1e-6)
        {
            values.push(w);
        }
    }
    values
}

/// sⁿ + Σ rows[j](s)·exp(−j·s·T), with n coefficients in each row, in tenths and lowest power first.
#[derive(Clone, Debug)]
pub struct Retarded(pub Vec<Vec<i32>>);

impl Retarded {
    /// Often stable without delay, and with delayed terms of a like size.
    pub fn any() -> impl Strategy<Value = Self> {
        (1..=3usize, 1..=3usize).prop_flat_map(|(order, delays)| {
            let delayed = prop::collection::vec(prop::collection::vec(-12..=12, order), delays);
            (prop::collection::vec(-3..=40, order), delayed)
                .prop_map(|(first, rest)| Self([vec![first], rest].concat()))
        })
    }

    /// The equation, with the row j times `factor(j)`.
    pub fn text(&self, factor: impl Fn(usize) -> String) -> String {
        let row = |(j, row): (usize, &Vec<i32>)| {
            let terms: Vec<_> =
                row.iter().enumerate().map(|(power, tenths)| format!("({tenths}/10)*s^{power}")).collect();
            format!(" + ({})*{}", terms.join(" + "), factor(j))
        };
        format!("s^{}{}", self.0[0].len(), self.0.iter().enumerate().map(row).collect::<String>())
    }

    /// The number of unstable roots where the row j has the weight and the delay `term(j)`, from the
    /// turn of the value along the axis. `None` where a root is too near that for its samples.
    pub fn unstable(&self, term: impl Fn(usize) -> (f64, f64)) -> Option<usize> {
        let (order, terms) = (self.0[0].len(), (0..self.0.len()).map(term).collect::<Vec<_>>());
        let value = |s: Complex64| {
            let part = |(row, &(weight, delay)): (&Vec<i32>, &(f64, f64))| {
                row.iter().rev().fold(Complex64::ZERO, |sum, &x| sum * s + f64::from(x) / 10.0)
                    * weight
                    * (-s * delay).exp()
            };
            s.powi(order as i32) + self.0.iter().zip(&terms).map(part).sum::<Complex64>()
        };
        let sizes = self
            .0
            .iter()
            .zip(&terms)
            .map(|(row, term)| f64::from(row.iter().map(|x| x.abs()).sum::<i32>()) * term.0.abs());
        let (top, longest) =
            (1.0 + sizes.sum::<f64>() / 5.0, terms.iter().map(|term| term.1).fold(1.0, f64::max));
        let (mut turn, mut frequency, mut step, mut last) = (0.0, 0.0, 1e-3, value(Complex64::ZERO));
        while frequency < top {
            let next = value(Complex64::new(0.0, frequency + step));
            if (next - last).norm() < 0.1 * last.norm() {
                (turn, frequency, last) = (turn + (next / last).arg(), frequency + step, next);
                step = (1.5 * step).min(0.1 / longest);
            } else {
                step = Some(step / 4.0).filter(|&step| step > 1e-9)?;
            }
        }
        Some((order as f64 / 2.0 - turn / PI).round() as usize)
    }
}
