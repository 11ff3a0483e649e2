//! The value of a polynomial from its coordinates, by each basis's own algorithm.

use ndarray::ArrayD;

use super::arithmetic::{Arithmetic, Rigorous};
use super::axis::{Axis, clenshaw_sums, horner_sums};
use super::conversion::{effort, entered};
use super::precision::{Task, compute, fraction_bits};
use super::{Basis, Nodes};
use crate::error::Result;
use crate::number::{Coefficient, Number};

struct Evaluation<'a> {
    basis: Basis,
    nodes: &'a [Nodes],
    coordinates: &'a ArrayD<Number>,
    point: &'a [Number],
}

/// The point has one number an axis.
pub(super) fn evaluate(
    basis: Basis,
    nodes: &[Nodes],
    coordinates: &ArrayD<Number>,
    point: &[Number],
) -> Result<Coefficient> {
    let longest = coordinates.shape().iter().copied().max().unwrap_or(1);
    let products = match basis {
        Basis::Bernstein => longest * coordinates.len(),
        Basis::Lagrange => longest * longest + 4 * coordinates.len(),
        _ => 2 * coordinates.len(),
    };
    let mut effort = effort(nodes, coordinates, products as f64);
    effort.fraction_bits = effort.fraction_bits.zip(fraction_bits(point)).map(|(own, at)| own + longest * at);
    let value = compute(&Evaluation { basis, nodes, coordinates, point }, &effort)?;
    Ok(value.into_iter().next().expect("an array with no axes has one entry"))
}

impl Task for Evaluation<'_> {
    fn run<F: Rigorous>(&self, bits: usize) -> Option<ArrayD<F>> {
        let mut array = entered::<F>(self.coordinates, bits)?;
        for (nodes, x) in self.nodes.iter().zip(self.point) {
            let n = array.shape()[0];
            let axis = Axis::new(self.basis, nodes, n, bits)?;
            let t = axis.local(F::from_number(x, bits)?);
            let weighted = if axis.basis == Basis::Lagrange { n } else { 0 };
            let weights: Vec<F> = (0..weighted).map(|i| axis.weight(i)).collect::<Option<_>>()?;
            array = array.map_axis(ndarray::Axis(0), |fibre| value(&axis, &weights, fibre.to_vec(), &t));
        }
        Some(array)
    }
}

fn value<F: Arithmetic>(axis: &Axis<F>, weights: &[F], mut coordinates: Vec<F>, t: &F) -> F {
    let distances = axis.nodes.iter().map(|node| t.minus(node));
    match axis.basis {
        Basis::Monomial => horner_sums(coordinates.iter().rev(), t).pop().expect("there is a coordinate"),
        Basis::Newton => coordinates
            .iter()
            .zip(distances)
            .rfold(F::integer(0), |sum, (c, distance)| sum.times(&distance).plus(c)),
        // The barycentric ω(t) Σ wᵢ fᵢ/(t − xᵢ), over a common denominator so that t may be a node.
        Basis::Lagrange => {
            let (mut sum, mut product) = (F::integer(0), axis.one.clone());
            for ((value, weight), distance) in coordinates.iter().zip(weights).zip(distances) {
                sum = sum.times(&distance).plus(&value.times(weight).times(&product));
                product = product.times(&distance);
            }
            sum
        }
        Basis::Chebyshev => {
            let sums = clenshaw_sums(&coordinates, t);
            sums[0].minus(&t.times(&sums[1]))
        }
        Basis::Legendre => axis.legendre.divide(&coordinates, t).1,
        // De Casteljau.
        Basis::Bernstein => {
            let rest = axis.one.minus(t);
            while coordinates.len() > 1 {
                coordinates =
                    coordinates.windows(2).map(|pair| pair[0].times(&rest).plus(&pair[1].times(t))).collect();
            }
            coordinates.remove(0)
        }
    }
}
