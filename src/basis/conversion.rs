//! Coordinates from one basis to another by way of the values: new = V_to⁻¹ · V_from · old on each axis.

use ndarray::{Array2, ArrayD};

use super::arithmetic::{Rigorous, dot};
use super::axis::Axis;
use super::precision::{Effort, Task, compute, fraction_bits};
use super::tensor::map_fibres;
use super::{Basis, Nodes};
use crate::error::Result;
use crate::number::{Coefficient, Number};

/// V and V⁻¹ are held whole, at a precision that grows with their order.
pub(super) const MOST_CONVERTED_POINTS: usize = 500;

struct Conversion<'a> {
    from: Basis,
    to: Basis,
    nodes: &'a [Nodes],
    coordinates: &'a ArrayD<Number>,
}

/// Converts the leading axes, one for each of `nodes`, whose lengths have been checked.
pub(super) fn convert(
    from: Basis,
    to: Basis,
    nodes: &[Nodes],
    coordinates: &ArrayD<Number>,
) -> Result<ArrayD<Coefficient>> {
    if from == to {
        return Ok(coordinates.mapv(Coefficient::from));
    }
    // Where any nodes give the same result, rational ones can give it exactly.
    let rational = |given: &Nodes| given.interval().cloned().into_iter().fold(Nodes::equispaced(), Nodes::on);
    let nodes = &if from.needs_nodes() || to.needs_nodes() {
        nodes.to_vec()
    } else {
        nodes.iter().map(rational).collect()
    };
    let lengths = &coordinates.shape()[..nodes.len()];
    let stages = [from, to].iter().filter(|&&basis| basis != Basis::Lagrange).count();
    let products = lengths.iter().map(|&n| (stages * n) as f64 * (coordinates.len() + 2 * n) as f64).sum();
    let mut effort = effort(nodes, coordinates, products);
    if nodes.len() < coordinates.ndim() {
        // The identity matrix is nearly all zeros, so its first product is free.
        effort.products -= (lengths[0] - 1) as f64 * coordinates.len() as f64;
    }
    compute(&Conversion { from, to, nodes, coordinates }, &effort)
}

/// The size of a task on these coordinates.
pub(super) fn effort(nodes: &[Nodes], coordinates: &ArrayD<Number>, products: f64) -> Effort {
    let axes = || nodes.iter().zip(coordinates.shape());
    // A list's weights share no factors, so their common denominator is far longer than a family's.
    let growth = |(nodes, &n): (&Nodes, &usize)| {
        Some(nodes.fraction_bits(n)? * n * if nodes.list_length().is_some() { n.div_ceil(4) } else { 1 })
    };
    Effort {
        points: axes().map(|axis| *axis.1).max().unwrap_or(1),
        products,
        fraction_bits: axes().map(growth).chain([fraction_bits(coordinates)]).sum(),
    }
}

/// The coordinates in a field.
pub(super) fn entered<F: Rigorous>(coordinates: &ArrayD<Number>, bits: usize) -> Option<ArrayD<F>> {
    let entries = coordinates.iter().map(|number| F::from_number(number, bits)).collect::<Option<_>>()?;
    ArrayD::from_shape_vec(coordinates.raw_dim(), entries).ok()
}

impl Task for Conversion<'_> {
    fn run<F: Rigorous>(&self, bits: usize) -> Option<ArrayD<F>> {
        let mut array = entered::<F>(self.coordinates, bits)?;
        for (axis, nodes) in self.nodes.iter().enumerate() {
            let n = array.shape()[axis];
            let mut factors: Vec<Array2<F>> = Vec::new();
            if self.from != Basis::Lagrange {
                factors.push(Axis::new(self.from, nodes, n, bits)?.matrix(|entry| entry)?);
            }
            if self.to != Basis::Lagrange {
                factors.push(Axis::new(self.to, nodes, n, bits)?.inverse(|entry| entry)?);
            }
            map_fibres(&mut array, axis, |old| {
                let terms = old.iter().rposition(|entry| !entry.vanishes()).map_or(0, |last| last + 1);
                let apply =
                    |x: Vec<F>, factor: &Array2<F>| factor.outer_iter().map(|row| dot(row, &x)).collect();
                let mut new = factors.iter().fold(old, apply);
                if self.from.is_graded() && self.to.is_graded() {
                    // The degree does not change, which balls alone could never show.
                    new[terms..].fill(F::integer(0));
                }
                new
            });
        }
        Some(array)
    }
}
