//! Legendre polynomials, by the recurrence t·Pₖ = aₖ·Pₖ₊₁ + cₖ·Pₖ₋₁.

use super::arithmetic::Arithmetic;

/// The recurrence's constants, from k = 0.
pub(super) struct Legendre<F> {
    /// aₖ = (k + 1)/(2k + 1).
    up: Vec<F>,
    /// 1/aₖ.
    over_up: Vec<F>,
    /// cₖ = k/(2k + 1).
    down: Vec<F>,
}

impl<F: Arithmetic> Legendre<F> {
    /// For polynomials up to this degree, at the precision of `one`.
    pub fn new(degree: usize, one: &F) -> Self {
        let ratios = |ratio: fn(i64) -> (i64, i64)| {
            let divide = |(top, bottom)| {
                one.times(&F::integer(bottom)).inverse().expect("it is positive").times(&F::integer(top))
            };
            (0..=degree as i64 + 1).map(ratio).map(divide).collect()
        };
        Self {
            up: ratios(|k| (k + 1, 2 * k + 1)),
            over_up: ratios(|k| (2 * k + 1, k + 1)),
            down: ratios(|k| (k, 2 * k + 1)),
        }
    }

    /// P₀(t), P₁(t), …: `count` of them.
    pub fn values(&self, t: &F, count: usize, one: &F) -> Vec<F> {
        let mut row = vec![one.clone(), t.clone()];
        for k in 1..count.saturating_sub(1) {
            row.push(t.times(&row[k]).minus(&self.down[k].times(&row[k - 1])).times(&self.over_up[k]));
        }
        row.truncate(count);
        row
    }

    /// Coordinate k of t·p, from coordinates k − 1 and k + 1 of p.
    pub fn raised(&self, k: usize, below: &F, above: &F) -> F {
        self.up[k.saturating_sub(1)].times(below).plus(&self.down[k + 1].times(above))
    }

    /// The quotient by x − t, and the remainder, which is the value at t. This is Clenshaw's recurrence.
    pub fn divide(&self, coordinates: &[F], t: &F) -> (Vec<F>, F) {
        // Coordinate k of (x − t)·q is aₖ₋₁qₖ₋₁ − t·qₖ + cₖ₊₁qₖ₊₁, which gives each qₖ₋₁ from the top down.
        let mut quotient = vec![F::integer(0); coordinates.len() + 1];
        let rest = |q: &[F], k: usize| {
            coordinates[k].plus(&t.times(&q[k])).minus(&self.down[k + 1].times(&q[k + 1]))
        };
        for k in (1..coordinates.len()).rev() {
            quotient[k - 1] = rest(&quotient, k).times(&self.over_up[k - 1]);
        }
        let value = rest(&quotient, 0);
        quotient.truncate(coordinates.len() - 1);
        (quotient, value)
    }
}
