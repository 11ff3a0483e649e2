//! The independent check of a result: its value at a witness, against plain elimination of the
//! matrix there.

use super::remainder::MixedRadix;
use crate::degree::{Points, Support};
use crate::det::exact::integers::{IntegerMatrix, values_at};
use crate::det::exact::witness::Witness;
use crate::lu::rank_and_determinant;
use crate::number::{Field, Random};
use crate::poly::Monomial;

pub struct Check {
    field: Field,
    /// The value of the monomial at each point of the support.
    monomials: Vec<u64>,
    /// What each output is multiplied by: its expanded monomial, and its determinant's random weight.
    weights: Vec<u64>,
    /// The true value less that of the digits so far.
    rest: u64,
    primes_seen: usize,
    place_value: u64,
}

impl Check {
    /// For coefficients that come point by point, then determinant by determinant, and then one for
    /// each of the `expanded` monomials.
    pub fn new(matrix: &IntegerMatrix, support: &Support, points: &Points, expanded: &[Monomial]) -> Self {
        let Witness { field, point } = Witness::draw(matrix);
        let mut numeric = matrix.at(field, &point);
        let determinants = match matrix.has_border() {
            true => merge_border(field, &mut numeric, matrix.order, &mut Random::unpredictable()),
            false => vec![1],
        };
        let expanded = values_at(field, expanded, &point);
        let weights = determinants.iter().flat_map(|&a| expanded.iter().map(move |&b| field.mul(a, b)));
        Self {
            field,
            weights: weights.collect(),
            monomials: monomials_at(support, points, field, point),
            rest: rank_and_determinant(field, &numeric).1,
            primes_seen: 0,
            place_value: 1,
        }
    }

    /// Whether the digits so far give the true value.
    pub fn accepts(&mut self, radix: &MixedRadix) -> bool {
        let field = self.field;
        // The value is linear in the digits, so each new prime takes its own share from the rest.
        for prime in self.primes_seen..radix.fields.len() {
            let of_output = |output: usize| {
                let digits = radix.digits(prime)[output..].iter().step_by(self.weights.len());
                let products = digits
                    .zip(&self.monomials)
                    .map(|(&digit, &monomial)| i128::from(digit as i64) * i128::from(monomial as i64));
                products.sum::<i128>().rem_euclid(field.prime.into()) as u64
            };
            let value = field.dot((0..self.weights.len()).map(of_output).zip(self.weights.iter().copied()));
            self.rest = field.sub(self.rest, field.mul(value, self.place_value));
            self.place_value = field.mul(self.place_value, radix.fields[prime].prime);
        }
        self.primes_seen = radix.fields.len();
        self.rest == 0
    }
}

/// Makes [A B; C D] into [A Bβ; γC γDβ + δ] for random β, γ and δ. Its determinant is
/// δ·det A + Σ γᵢβⱼ·det [A bⱼ; cᵢ dᵢⱼ], and these weights are returned.
fn merge_border(field: Field, matrix: &mut Vec<Vec<u64>>, order: usize, random: &mut Random) -> Vec<u64> {
    let mut draw = |count: usize| (0..count).map(|_| field.random_nonzero(random)).collect::<Vec<_>>();
    let (beta, gamma, delta) = (draw(matrix[0].len() - order), draw(matrix.len() - order), draw(1)[0]);
    for row in matrix.iter_mut() {
        let merged = field.dot(row.drain(order..).zip(beta.iter().copied()));
        row.push(merged);
    }
    let border = matrix.split_off(order);
    matrix.push(
        (0..=order).map(|j| field.dot(border.iter().map(|row| row[j]).zip(gamma.iter().copied()))).collect(),
    );
    matrix[order][order] = field.add(matrix[order][order], delta);
    [delta]
        .into_iter()
        .chain(gamma.iter().flat_map(|&g| beta.iter().map(move |&b| field.mul(g, b))))
        .collect()
}

fn monomials_at(support: &Support, points: &Points, field: Field, mut point: Vec<u64>) -> Vec<u64> {
    let axes = &support.axes;
    // products[a] is the product of the factors of the axes before a.
    let mut products = vec![1; axes.len() + 1];
    if let Some((axis, set, degree)) = &support.implied {
        let inverse = field.inverse(point[*axis]);
        products[0] = field.pow(point[*axis], *degree);
        set.iter().for_each(|&other| point[other] = field.mul(point[other], inverse));
    }
    let table = |(axis, &x): (&crate::degree::Axis, &u64)| -> Vec<u64> {
        let step = field.pow(x, axis.stride);
        std::iter::successors(Some(field.pow(x, axis.low)), |&power| Some(field.mul(power, step)))
            .take(axis.length)
            .collect()
    };
    let tables: Vec<_> = axes.iter().zip(&point).map(table).collect();
    let value = |index: usize| {
        for axis in points.breaks[index] as usize..axes.len() {
            let factor = tables[axis][points.get(index)[axis] as usize];
            products[axis + 1] = if factor == 1 { products[axis] } else { field.mul(products[axis], factor) };
        }
        products[axes.len()]
    };
    (0..points.len()).map(value).collect()
}
