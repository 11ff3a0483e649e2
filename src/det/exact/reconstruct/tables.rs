//! The nodes c, cq, cq², … of one axis modulo a prime, and the tables to interpolate on them.
//!
//! With uⱼ = (q − 1)⋯(qʲ − 1) and tₘ = (−1)ᵐ q^(m(m−1)/2)/uₘ, both halves of Newton's scheme
//! are convolutions with t:
//!
//! - divided differences: gₖ = uₖ·q^(−k(k−1)/2)·Σⱼ tₖ₋ⱼ·Fⱼ/uⱼ
//! - monomial coefficients: aⱼ = c⁻ʲ/uⱼ·Σₖ tₖ₋ⱼ·gₖ
//!
//! Both are triangular, so they also serve a set that is no box but holds all points below each
//! of its own, provided that every axis takes the first half before any takes the second.

use crate::degree::Axis;
use crate::number::{Field, LANES, Random};

/// A convolution makes this many outputs at a time.
pub(super) const STRIP: usize = 2 * LANES;

/// The nodes of one axis, and what its interpolation needs. The tables end in `STRIP` zeros.
#[derive(Debug, Default)]
pub struct AxisTables {
    pub nodes: Vec<f64>,
    /// t, after `STRIP` zeros.
    pub(super) kernel: Vec<f64>,
    /// 1/uⱼ, over the power of the node that divides the determinant.
    pub(super) before: Vec<f64>,
    pub(super) between: Vec<f64>,
    /// c⁻ʲ/uⱼ, by descending j.
    pub(super) after: Vec<f64>,
}

impl AxisTables {
    /// The length of the transforms for an axis of so many nodes, where they are quicker than plain sums.
    pub fn transform_length(nodes: usize) -> Option<usize> {
        const FEWEST_NODES: usize = 600;
        (FEWEST_NODES..1 << 21).contains(&nodes).then(|| (2 * nodes - 1).next_power_of_two())
    }

    /// Whether the prime has enough distinct powers xˢᵗʳⁱᵈᵉ.
    pub fn fit(field: Field, axis: Axis) -> bool {
        (field.prime - 1) / dashu_base::Gcd::gcd(field.prime - 1, axis.stride) > 4 * axis.length as u64
    }

    /// Random nodes, or ±√d on an axis that stands for that root. An axis of length 1 has the node 1.
    pub fn new(field: Field, axis: Axis, root: Option<u64>, random: &mut Random) -> Self {
        if axis.length == 1 {
            return Self { nodes: vec![1.0], ..Self::default() };
        }
        loop {
            let (start, ratio) = match root {
                Some(root) => (root, field.prime - 1),
                None => (field.random_nonzero(random), field.random_nonzero(random)),
            };
            if let Some(tables) = Self::on_nodes(field, axis, start, ratio) {
                return tables;
            }
        }
    }

    /// `None` where two nodes have the same power xˢᵗʳⁱᵈᵉ.
    fn on_nodes(field: Field, axis: Axis, start: u64, ratio: u64) -> Option<Self> {
        let geometric = |first: u64, ratio: u64| {
            std::iter::successors(Some(first), move |&x| Some(field.mul(x, ratio))).take(axis.length)
        };
        let running_products = |factors: &[u64]| -> Vec<u64> {
            let products = factors
                .iter()
                .scan(1, |product, &factor| Some(std::mem::replace(product, field.mul(*product, factor))));
            products.collect()
        };
        // A step of the axis is a power xˢᵗʳⁱᵈᵉ, so that is the ratio which the scheme sees.
        let q = field.pow(ratio, axis.stride);
        let q_powers: Vec<u64> = geometric(1, q).collect();
        let steps: Vec<u64> = q_powers.iter().map(|&power| field.sub(field.mul(power, q), 1)).collect();
        let u = running_products(&steps);
        if u[axis.length - 1] == 0 {
            return None;
        }
        // One inversion gives every 1/uⱼ, from the last down.
        let inverses = field.inverses(&[start, ratio, u[axis.length - 1]]);
        let mut u_inverse = vec![inverses[2]; axis.length];
        (1..axis.length).rev().for_each(|j| u_inverse[j - 1] = field.mul(u_inverse[j], steps[j - 1]));
        let inverse_power = |which: usize, power: u64| field.pow(inverses[which], power);
        let table = |a: &[u64], b: &mut dyn Iterator<Item = u64>| -> Vec<f64> {
            a.iter().zip(b).map(|(&a, b)| field.centered(field.mul(a, b))).collect()
        };
        // Running products of −qᵏ and of q⁻ᵏ give (−1)ᵐ·q^(m(m−1)/2) and q^(−k(k−1)/2).
        let signed: Vec<u64> = q_powers.iter().map(|&power| field.sub(0, power)).collect();
        let q_inverse_powers: Vec<u64> = geometric(1, inverse_power(1, axis.stride)).collect();
        let mut tables = Self {
            nodes: geometric(start, ratio).map(|node| field.centered(node)).collect(),
            kernel: [vec![0.0; STRIP], table(&u_inverse, &mut running_products(&signed).into_iter())]
                .concat(),
            before: table(&u_inverse, &mut geometric(inverse_power(0, axis.low), inverse_power(1, axis.low))),
            between: table(&u, &mut running_products(&q_inverse_powers).into_iter()),
            after: table(&u_inverse, &mut geometric(1, inverse_power(0, axis.stride))),
        };
        tables.after.reverse();
        for table in [&mut tables.kernel, &mut tables.before, &mut tables.between, &mut tables.after] {
            table.extend([0.0; STRIP]);
        }
        Some(tables)
    }
}
