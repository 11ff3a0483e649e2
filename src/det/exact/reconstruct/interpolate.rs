//! Interpolation modulo a prime, axis by axis, by the two convolutions that `tables` describes.

use super::tables::{AxisTables, STRIP};
use crate::degree::Lines;
use crate::det::exact::transform::Transform;
use crate::number::{Field, LANES, Lanes, Residues, Ring, Simd, Vectors, WithSimd, for_tiles, outlined};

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
                let has_many_lines = lines.lengths.len() * self.outputs > 3 * tables.nodes.len();
                match AxisTables::transform_length(tables.nodes.len())
                    .and_then(|length| Transform::new(ring, self.field, length))
                {
                    Some(transform) => {
                        outlined!(simd, self.long_lines(ring, &transform, tables, lines, halves))
                    }
                    None if has_many_lines => outlined!(simd, self.across_lines(ring, tables, lines, halves)),
                    None => outlined!(simd, self.along_lines(ring, tables, lines, halves)),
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

    /// The convolutions by a transform.
    #[inline(always)]
    fn long_lines<S: Simd>(
        &mut self,
        ring: Residues<S>,
        transform: &Transform<S>,
        tables: &AxisTables,
        lines: &Lines,
        halves: Halves,
    ) {
        let (longest, outputs) = (tables.nodes.len(), self.outputs);
        let (filter, mut spectrum) =
            (transform.filter(&tables.kernel[STRIP..][..longest]), transform.space());
        let mut line = vec![0.0; longest + LANES];
        for members in lines.iter() {
            for output in 0..outputs {
                let (length, places) =
                    (members.len(), members.iter().map(|&at| at as usize * outputs + output));
                line.iter_mut().zip(places.clone()).for_each(|(value, place)| *value = self.values[place]);
                if halves.0 {
                    ring.scale(&mut line, &tables.before, length);
                    transform.forward(&line[..length], &mut spectrum);
                    transform.convolve(&mut spectrum, &filter, 0, &mut line[..length]);
                    ring.scale(&mut line, &tables.between, length);
                }
                if halves.1 {
                    line[..length].reverse();
                    transform.forward(&line[..length], &mut spectrum);
                    transform.convolve(&mut spectrum, &filter, 0, &mut line[..length]);
                    ring.scale(&mut line, &tables.after[longest - length..], length);
                    line[..length].reverse();
                }
                line.iter().zip(places).for_each(|(&value, place)| self.values[place] = value);
            }
        }
    }

    /// For many short lines: the scheme as a matrix, applied to one line a lane. Where lines are cut
    /// short the matrix is triangular, so they take its leading part.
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
        let mut rest = &lines.members[..];
        for alike in lines.lengths.chunk_by(|a, b| a == b) {
            let (length, mut next) = (alike[0] as usize, (0, 0));
            let (members, line) =
                (rest.split_off(..alike.len() * length).unwrap_or_default(), &mut line[..length]);
            while next.0 < members.len() {
                // (members, output) for each lane. Spare lanes repeat the first.
                let mut four = [(&members[next.0..][..length], next.1); LANES];
                for lane in &mut four {
                    if next.0 < members.len() {
                        *lane = (&members[next.0..][..length], next.1);
                        next = if next.1 + 1 < outputs { (next.0, next.1 + 1) } else { (next.0 + length, 0) };
                    }
                }
                self.multiply(ring, (&columns, longest), four, line);
            }
        }
    }

    /// Replaces one line a lane by its product with the leading part of a matrix. `line` is space for them.
    #[inline(always)]
    fn multiply<S: Simd>(
        &mut self,
        ring: Residues<S>,
        (columns, stride): (&[f64], usize),
        four: [(&[u32], usize); LANES],
        line: &mut [Lanes<S>],
    ) {
        let (outputs, values) = (self.outputs, &mut *self.values);
        let place = |lane: usize, k: usize| four[lane].0[k] as usize * outputs + four[lane].1;
        // Outputs of one line lie side by side, and move as a whole vector.
        let is_whole = four[0].1 + LANES <= outputs;
        for (k, vector) in line.iter_mut().enumerate() {
            *vector = match is_whole {
                true => Lanes::load(ring.simd(), &values[place(0, k)..]),
                false => ring.gather(|lane| values[place(lane, k)]),
            };
        }
        for_tiles!(k in 0..line.len(), H in [8, 4, 2, 1] => {
            let (mut sums, mut at) = ([ring.constant(0.0); H], k);
            for chain in line.chunks(Residues::<S>::CHAIN) {
                for &vector in chain {
                    for (sum, &factor) in sums.iter_mut().zip(&columns[at..at + H]) {
                        *sum = sum.plus(vector, ring.constant(factor));
                    }
                    at += stride;
                }
                ring.settle_all(&mut sums);
            }
            for (k, sum) in (k..).zip(sums) {
                match is_whole {
                    true => sum.store(&mut values[place(0, k)..]),
                    false => (0..LANES).for_each(|lane| values[place(lane, k)] = sum.values[lane]),
                }
            }
        });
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
        let (ring, tables, length) = (self.ring, self.tables, values.len());
        let Self { line, spare, .. } = self;
        line.iter_mut().zip(values).for_each(|(slot, value)| *slot = value);
        // From values to divided differences.
        if self.halves.0 {
            ring.scale(line, &tables.before, length);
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
