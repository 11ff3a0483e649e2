//! Interpolation modulo a prime on the nodes c, cq, cq², …, axis by axis.
//!
//! With uⱼ = (q − 1)⋯(qʲ − 1) and tₘ = (−1)ᵐ q^(m(m−1)/2)/uₘ, both halves of Newton's scheme
//! are convolutions with t:
//!
//! - divided differences: gₖ = uₖ·q^(−k(k−1)/2)·Σⱼ tₖ₋ⱼ·Fⱼ/uⱼ
//! - monomial coefficients: aⱼ = c⁻ʲ/uⱼ·Σₖ tₖ₋ⱼ·gₖ
//!
//! Both are triangular, so they also serve a set that is no box but holds all points below each
//! of its own, provided that every axis takes the first half before any takes the second.

use crate::degree::{Axis, Lines};
use crate::number::{Field, LANES, Lanes, Random, Residues, Ring, Simd, WithSimd};

/// A convolution makes this many outputs at a time.
const STRIP: usize = 2 * LANES;

/// The nodes of one axis, and what its interpolation needs. The tables end in `STRIP` zeros.
#[derive(Debug, Default)]
pub(super) struct AxisTables {
    pub nodes: Vec<f64>,
    /// t, after `STRIP` zeros.
    kernel: Vec<f64>,
    /// 1/uⱼ, over the power of the node that divides the determinant.
    before: Vec<f64>,
    between: Vec<f64>,
    /// c⁻ʲ/uⱼ, by descending j.
    after: Vec<f64>,
}

impl AxisTables {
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
        let q = field.pow(ratio, axis.stride);
        let q_powers: Vec<u64> = geometric(1, q).collect();
        let steps: Vec<u64> = q_powers.iter().map(|&power| field.sub(field.mul(power, q), 1)).collect();
        let u = running_products(&steps);
        if u[axis.length - 1] == 0 {
            return None;
        }
        let inverses = field.inverses(&[start, ratio, u[axis.length - 1]]);
        let mut u_inverse = vec![inverses[2]; axis.length];
        (1..axis.length).rev().for_each(|j| u_inverse[j - 1] = field.mul(u_inverse[j], steps[j - 1]));
        let inverse_power = |which: usize, power: u64| field.pow(inverses[which], power);
        let table = |a: &[u64], b: &mut dyn Iterator<Item = u64>| -> Vec<f64> {
            a.iter().zip(b).map(|(&a, b)| field.centered(field.mul(a, b))).collect()
        };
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

/// Turns values into coefficients, in place. Each point has `outputs` values side by side.
pub(super) struct Interpolation<'a> {
    pub field: Field,
    pub tables: &'a [AxisTables],
    /// (axis, its lines) for each axis longer than 1.
    pub lines: &'a [(usize, Lines)],
    pub is_box: bool,
    pub outputs: usize,
    pub values: &'a mut [f64],
}

impl WithSimd for Interpolation<'_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        let ring = Residues::new(simd, [self.field.prime as f64; LANES]);
        let longest = self.tables.iter().map(|tables| tables.nodes.len()).max().unwrap_or(0);
        let (mut line, mut spare) = (vec![0.0; longest + STRIP], vec![0.0; longest + STRIP]);
        let sweeps: &[_] = if self.is_box { &[(true, true)] } else { &[(true, false), (false, true)] };
        for &(differences, monomials) in sweeps {
            for (axis, lines) in self.lines {
                let tables = &self.tables[*axis];
                let mut rest = &lines.members[..];
                for length in lines.lengths.iter().map(|&length| length as usize) {
                    let members = rest.split_off(..length).expect("the lengths add up");
                    for output in 0..self.outputs {
                        let place = |member: &u32| *member as usize * self.outputs + output;
                        line.iter_mut()
                            .zip(members)
                            .for_each(|(value, member)| *value = self.values[place(member)]);
                        if differences {
                            for at in (0..length).step_by(LANES) {
                                ring.mul(
                                    Lanes::load(simd, &line[at..]),
                                    Lanes::load(simd, &tables.before[at..]),
                                )
                                .store(&mut line[at..]);
                            }
                            convolve(ring, &tables.kernel, &line[..length], &tables.between, &mut spare);
                            std::mem::swap(&mut line, &mut spare);
                        }
                        if monomials {
                            line[..length].reverse();
                            convolve(
                                ring,
                                &tables.kernel,
                                &line[..length],
                                &tables.after[tables.nodes.len() - length..],
                                &mut spare,
                            );
                            members
                                .iter()
                                .rev()
                                .zip(&spare)
                                .for_each(|(member, value)| self.values[place(member)] = *value);
                        } else {
                            members
                                .iter()
                                .zip(&line)
                                .for_each(|(member, value)| self.values[place(member)] = *value);
                        }
                    }
                }
            }
        }
    }
}

/// output[k] = scales[k]·Σⱼ t[k − j]·input[j].
#[inline(always)]
fn convolve<S: Simd>(ring: Residues<S>, kernel: &[f64], input: &[f64], scales: &[f64], output: &mut [f64]) {
    let simd = ring.simd();
    for start in (0..input.len()).step_by(STRIP) {
        let used = input.len().min(start + STRIP);
        let mut windows = kernel[..start + 2 * STRIP].windows(STRIP).rev();
        let (mut low, mut high) = (ring.constant(0.0), ring.constant(0.0));
        for chain in input[..used].chunks(Residues::<S>::CHAIN) {
            for (&value, window) in chain.iter().zip(&mut windows) {
                let value = ring.constant(value);
                (low, high) = (
                    low.plus(value, Lanes::load(simd, window)),
                    high.plus(value, Lanes::load(simd, &window[LANES..])),
                );
            }
            (low, high) = (ring.settle(low), ring.settle(high));
        }
        ring.mul(low, Lanes::load(simd, &scales[start..])).store(&mut output[start..]);
        ring.mul(high, Lanes::load(simd, &scales[start + LANES..])).store(&mut output[start + LANES..]);
    }
}
