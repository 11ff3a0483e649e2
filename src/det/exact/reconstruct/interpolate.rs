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
use crate::number::{
    Field, LANES, Lanes, Random, Residues, Ring, Simd, Vectors, WithSimd, for_tiles, outlined,
};

/// A convolution makes this many outputs at a time.
const STRIP: usize = 2 * LANES;

/// The nodes of one axis, and what its interpolation needs. The tables end in `STRIP` zeros.
#[derive(Debug, Default)]
pub struct AxisTables {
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

/// Turns values into coefficients, in place. Each point has `outputs` values side by side.
pub struct Interpolation<'a> {
    pub field: Field,
    pub tables: &'a [AxisTables],
    /// (axis, its lines) for each axis longer than 1.
    pub lines: &'a [(usize, Lines)],
    pub is_box: bool,
    pub outputs: usize,
    pub values: &'a mut [f64],
}

/// Which halves of the scheme a sweep over the axes takes: (divided differences, monomials).
type Halves = (bool, bool);

impl WithSimd for Interpolation<'_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(mut self, simd: S) {
        let ring = Residues::new(simd, |_| self.field);
        let sweeps: &[_] = if self.is_box { &[(true, true)] } else { &[(true, false), (false, true)] };
        for &halves in sweeps {
            for (axis, lines) in self.lines {
                let tables = &self.tables[*axis];
                match lines.lengths.len() * self.outputs > 3 * tables.nodes.len() {
                    true => outlined!(simd, self.across_lines(ring, tables, lines, halves)),
                    false => outlined!(simd, self.along_lines(ring, tables, lines, halves)),
                }
            }
        }
    }
}

impl Interpolation<'_> {
    #[inline(always)]
    fn along_lines<S: Simd>(
        &mut self,
        ring: Residues<S>,
        tables: &AxisTables,
        lines: &Lines,
        halves: Halves,
    ) {
        let mut scheme = Scheme::new(ring, tables, halves);
        for members in lines.iter() {
            for output in 0..self.outputs {
                let places = members.iter().map(|&member| member as usize * self.outputs + output);
                let line = scheme.apply(places.clone().map(|place| self.values[place]));
                places.zip(line).for_each(|(place, &value)| self.values[place] = value);
            }
        }
    }

    /// For many short lines: the scheme as a matrix, applied to one line a lane. A line that is cut
    /// short is padded with zeros, which a triangular matrix passes over.
    #[inline(always)]
    fn across_lines<S: Simd>(
        &mut self,
        ring: Residues<S>,
        tables: &AxisTables,
        lines: &Lines,
        halves: Halves,
    ) {
        let (longest, outputs) = (tables.nodes.len(), self.outputs);
        let mut scheme = Scheme::new(ring, tables, halves);
        // Column j of the matrix is what the scheme makes of the j-th unit vector.
        let mut columns = vec![0.0; longest * longest];
        for (j, column) in columns.chunks_exact_mut(longest).enumerate() {
            column.copy_from_slice(scheme.apply((0..longest).map(|k| f64::from(u8::from(k == j)))));
        }
        let mut line = vec![ring.constant(0.0); longest];
        let mut all = lines.iter().flat_map(|members| (0..outputs).map(move |output| (members, output)));
        while let Some(first) = all.next() {
            let mut next = || all.next().unwrap_or((&[], 0));
            let four = [first, next(), next(), next()];
            let length = four.iter().map(|(members, _)| members.len()).max().unwrap_or(0);
            let place = |lane: usize, k: usize| Some(*four[lane].0.get(k)? as usize * outputs + four[lane].1);
            for (k, vector) in line[..length].iter_mut().enumerate() {
                let value = |lane: usize| place(lane, k).map_or(0.0, |place| self.values[place]);
                *vector = ring.gather(value);
            }
            for_tiles!(k in 0..length, H in [8, 4, 2, 1] => {
                let mut sums = [ring.constant(0.0); H];
                for (chain, columns) in line[..length].chunks(Residues::<S>::CHAIN).zip(columns.chunks(Residues::<S>::CHAIN * longest)) {
                    for (j, &vector) in chain.iter().enumerate() {
                        for (sum, &factor) in sums.iter_mut().zip(&columns[j * longest + k..][..H]) {
                            *sum = sum.plus(vector, ring.constant(factor));
                        }
                    }
                    ring.settle_all(&mut sums);
                }
                for (k, sum) in (k..).zip(sums) {
                    for lane in 0..LANES {
                        if let Some(place) = place(lane, k) {
                            self.values[place] = sum.values[lane];
                        }
                    }
                }
            });
        }
    }
}

/// The scheme for one line at a time.
struct Scheme<'a, S: Vectors> {
    ring: Residues<S>,
    tables: &'a AxisTables,
    halves: Halves,
    line: Vec<f64>,
    spare: Vec<f64>,
}

impl<'a, S: Simd> Scheme<'a, S> {
    #[inline(always)]
    fn new(ring: Residues<S>, tables: &'a AxisTables, halves: Halves) -> Self {
        let line = vec![0.0; tables.nodes.len() + STRIP];
        Self { ring, tables, halves, spare: line.clone(), line }
    }

    #[inline(always)]
    fn apply(&mut self, values: impl ExactSizeIterator<Item = f64>) -> &[f64] {
        let (ring, simd, tables, length) = (self.ring, self.ring.simd(), self.tables, values.len());
        let Self { line, spare, .. } = self;
        line.iter_mut().zip(values).for_each(|(slot, value)| *slot = value);
        // From values to divided differences.
        if self.halves.0 {
            for at in (0..length).step_by(LANES) {
                let scales = Lanes::load(simd, &tables.before[at..]);
                ring.mul(Lanes::load(simd, &line[at..]), scales).store(&mut line[at..]);
            }
            convolve(ring, &tables.kernel, &line[..length], &tables.between, spare);
            std::mem::swap(line, spare);
        }
        // From those to monomials. The sum runs over k ≥ j, so it is a convolution of the reversed line.
        if self.halves.1 {
            line[..length].reverse();
            convolve(
                ring,
                &tables.kernel,
                &line[..length],
                &tables.after[tables.nodes.len() - length..],
                spare,
            );
            std::mem::swap(line, spare);
            line[..length].reverse();
        }
        &line[..length]
    }
}

/// output[k] = scales[k]·Σⱼ t[k − j]·input[j].
#[inline(always)]
fn convolve<S: Simd>(ring: Residues<S>, kernel: &[f64], input: &[f64], scales: &[f64], output: &mut [f64]) {
    let simd = ring.simd();
    for start in (0..input.len()).step_by(STRIP) {
        let used = input.len().min(start + STRIP);
        // Input j meets the window t[start − j ..], which the leading zeros pad.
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
