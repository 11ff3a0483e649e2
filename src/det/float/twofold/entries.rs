//! A matrix in twofold precision, scaled for one pass and evaluated on its grid.
//!
//! Variables, rows and columns are scaled by powers of two, as for a pass in doubles. On a line the
//! matrix is Σ Aₚ·zᵖ in the inner variable z, so its layers Aₚ are formed once for all the line's points.

use super::constants::{CONSTANT_ERROR, Rounded, roots_of_unity};
use super::factors::Factors;
use super::grid::Grid;
use super::sum::{ADD, PRODUCT_ERROR, Scalar, Sum, Twofold, sum_error};
use crate::degree::{Assignment, Cell, Pattern};
use crate::number::{ComplexLanes, Lanes, Vectors};

/// The real and imaginary parts of each term of a pattern.
pub(super) type Values = [[Option<Rounded>; 2]];

/// A real multiple of a monomial, or of i times it.
struct Term {
    /// Its entry's index times the number of layers, plus its layer.
    place: usize,
    /// Twice its monomial's index, and 1 more with i.
    factor: usize,
    value: [f64; 2],
}

pub(super) struct Entries<'a> {
    pub pattern: &'a Pattern,
    pub grid: &'a Grid,
    /// The roots of unity of each axis.
    pub roots: Vec<Vec<Scalar>>,
    /// By place.
    terms: Vec<Term>,
    /// For each layer, the most that the moduli of one entry's terms add up to.
    bounds: Vec<f64>,
    /// The most error of an evaluated entry, but for underflow.
    pub error: f64,
    /// The determinant is 2 to this power times the scaled matrix's.
    pub exponent: i64,
}

impl<'a> Entries<'a> {
    /// On circles of radii 2^shifts. `None` for a determinant that is zero by structure.
    pub fn new(pattern: &'a Pattern, values: &Values, grid: &'a Grid, shifts: &[i64]) -> Option<Self> {
        let lifts =
            pattern.weights(|monomial| monomial.factors().map(|(axis, k)| shifts[axis] * i64::from(k)).sum());
        let layer_of = pattern.weights(|monomial| {
            grid.layers.partition_point(|&power| power < monomial.power(grid.inner)) as i64
        });
        let parts_of = |cell: &Cell| {
            let both = |term: usize| {
                let monomial = pattern.terms[term] as usize;
                (0..2).filter_map(move |part| Some((monomial, part, values[term][part]?)))
            };
            cell.terms().flat_map(both)
        };
        let weight = |cell| parts_of(cell).map(|(monomial, _, value)| value.exponent + lifts[monomial]).max();
        let weights = pattern.cells.iter().map(weight).collect::<Option<Vec<i64>>>()?;
        let assignment = Assignment::best(pattern, &weights)?;
        let (depth, mut terms) = (grid.layers.len(), Vec::with_capacity(values.len()));
        for cell in pattern.cells.iter() {
            let price = assignment.row_prices[cell.row()] + assignment.column_prices[cell.column()];
            let (start, first) = (terms.len(), (cell.row() * pattern.rows + cell.column()) * depth);
            terms.extend(parts_of(cell).map(|(monomial, part, value)| Term {
                place: first + layer_of[monomial] as usize,
                factor: 2 * monomial + part,
                value: value.shifted(lifts[monomial] - price),
            }));
            terms[start..].sort_by_key(|term| term.place);
        }
        let (mut bounds, mut most_terms) = (vec![0f64; depth], 0);
        for run in terms.chunk_by(|a, b| a.place == b.place) {
            let bound = &mut bounds[run[0].place % depth];
            *bound = bound.max(run.iter().map(|term| term.value[0].abs()).sum());
            most_terms = most_terms.max(run.len());
        }
        // A term meets its own rounding, a root and a product for each axis, and the two sums.
        let roundings = (pattern.axes + 1) as f64 * (CONSTANT_ERROR + PRODUCT_ERROR);
        let error =
            1.01 * bounds.iter().sum::<f64>() * (roundings + sum_error(most_terms) + sum_error(2 * depth));
        let mut roots: Vec<Vec<Scalar>> = Vec::new();
        for &length in &grid.lengths {
            let known = roots.iter().find(|roots| roots.len() == length).cloned();
            roots.push(known.unwrap_or_else(|| roots_of_unity(length)));
        }
        Some(Self { pattern, grid, roots, terms, bounds, error, exponent: assignment.total() })
    }

    /// The power of an axis's root number `index`.
    fn root_power(&self, axis: usize, index: usize, power: u32) -> Scalar {
        let roots = &self.roots[axis];
        roots[power as usize % roots.len() * index % roots.len()]
    }
}

/// The matrix on one line in each lane.
pub(super) struct Lines<'a, S: Vectors> {
    simd: S,
    entries: &'a Entries<'a>,
    /// Each monomial without its inner variable, and i times that.
    factors: Vec<Twofold<S>>,
    /// By place. Those with no term stay zero.
    layers: Vec<Twofold<S>>,
    inner_powers: Vec<Twofold<S>>,
}

impl<'a, S: Vectors> Lines<'a, S> {
    #[inline(always)]
    pub fn new(simd: S, entries: &'a Entries<'a>) -> Self {
        let (zero, depth) = (Twofold::real(Lanes::splat(simd, 0.0)), entries.bounds.len());
        Self {
            simd,
            entries,
            factors: vec![zero; 2 * entries.pattern.monomials.len()],
            layers: vec![zero; entries.pattern.rows.pow(2) * depth],
            inner_powers: vec![zero; depth - 1],
        }
    }

    /// Takes the lines from this one on. Past the last, they start again.
    #[inline(always)]
    pub fn begin(&mut self, first: usize) {
        let (entries, one) = (self.entries, Twofold::real(Lanes::splat(self.simd, 1.0)));
        self.factors.fill(one);
        let mut period = 1;
        for axis in entries.grid.outer_axes().rev() {
            let length = entries.grid.lengths[axis];
            for (monomial, factor) in entries.pattern.monomials.iter().zip(self.factors.iter_mut().step_by(2))
            {
                let (power, mut roots) = (monomial.power(axis), one);
                if power > 0 {
                    for lane in 0..S::WIDTH {
                        roots.set_lane(
                            lane,
                            entries.root_power(axis, (first + lane) / period % length, power),
                        );
                    }
                    *factor = factor.times(&roots);
                }
            }
            period *= length;
        }
        for [Twofold { high, low }, turned] in self.factors.as_chunks_mut().0 {
            turned.high = ComplexLanes { re: -high.im, im: high.re };
            turned.low = ComplexLanes { re: -low.im, im: low.re };
        }
        for run in entries.terms.chunk_by(|a, b| a.place == b.place) {
            let mut sum =
                Sum::new(Lanes::splat(self.simd, entries.bounds[run[0].place % entries.bounds.len()]));
            for term in run {
                sum.add_multiple(term.value, &self.factors[term.factor]);
            }
            self.layers[run[0].place] = sum.finish();
        }
    }

    /// Writes the matrices at one root of the inner axis.
    #[inline(always)]
    pub fn evaluate(&mut self, step: usize, factors: &mut Factors<S>) {
        let (entries, depth) = (self.entries, self.entries.bounds.len());
        for (value, &power) in self.inner_powers.iter_mut().zip(&entries.grid.layers[1..]) {
            *value = Twofold::splat(self.simd, entries.root_power(entries.grid.inner, step, power));
        }
        let bound = Lanes::splat(self.simd, entries.bounds.iter().sum());
        for (i, row) in self.layers.chunks_exact(factors.order * depth).enumerate() {
            for (element, layers) in factors.row_mut(i).iter_mut().zip(row.chunks_exact(depth)) {
                *element =
                    Sum::starting_at(&layers[0], bound).finish_with::<ADD>(&layers[1..], &self.inner_powers);
            }
        }
    }
}
