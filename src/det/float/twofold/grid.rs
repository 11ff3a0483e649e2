//! The shape of one pass, and what it costs.
//!
//! One axis is the inner one. The points of the others make lines, one to a lane, and the lanes
//! walk the inner axis together. A real matrix takes conjugate values at conjugate points, so
//! half of that walk is enough.

use crate::degree::Pattern;

/// The nanoseconds for one real product of a sum, in one lane.
const PRODUCT: f64 = 0.18;
/// Costs are counted for this many lanes, so that a plan is the same on every processor.
const COUNTED_LANES: usize = 8;

pub(super) struct Grid {
    /// The number of roots of unity on each axis.
    pub lengths: Vec<usize>,
    pub inner: usize,
    /// How many of the inner axis's roots are used.
    pub steps: usize,
    /// The powers of the inner variable in the matrix, ascending, and 0 in any case.
    pub layers: Vec<u32>,
    /// The nanoseconds to begin a line, and at each of its points.
    line_cost: f64,
    pub point_cost: f64,
}

impl Grid {
    /// With the inner axis that costs least.
    pub fn new(pattern: &Pattern, lengths: &[usize], is_real: bool) -> Self {
        let n = pattern.rows as f64;
        let along = |inner: usize| {
            let layers = Self::layers(pattern, inner);
            let products = pattern.terms.len() as f64 * if is_real { 2.0 } else { 4.0 };
            let evaluation = 4.0 * PRODUCT * n * n * layers.len() as f64;
            Self {
                lengths: lengths.to_vec(),
                inner,
                steps: if is_real { lengths[inner] / 2 + 1 } else { lengths[inner] },
                layers,
                line_cost: 1.5 * PRODUCT * products + 10.0 * (pattern.monomials.len() * pattern.axes) as f64,
                point_cost: 0.26 * n.powi(3) + 2.5 * n * n + 100.0 + evaluation,
            }
        };
        (0..lengths.len()).map(along).min_by(|a, b| a.cost().total_cmp(&b.cost())).expect("there is an axis")
    }

    pub fn layers(pattern: &Pattern, inner: usize) -> Vec<u32> {
        let mut layers: Vec<u32> = pattern.monomials.iter().map(|monomial| monomial.power(inner)).collect();
        layers.push(0);
        layers.sort_unstable();
        layers.dedup();
        layers
    }

    pub fn outer_axes(&self) -> impl DoubleEndedIterator<Item = usize> {
        (0..self.lengths.len()).filter(|&axis| axis != self.inner)
    }

    /// Lines are numbered with the last outer axis running fastest.
    pub fn lines(&self) -> usize {
        self.outer_axes().map(|axis| self.lengths[axis]).product()
    }

    /// Where the transform leaves a term with these powers: the inner axis runs fastest, after the lines.
    pub fn class_of(&self, powers: &[u32]) -> usize {
        let place = |axis: usize| (powers[axis] % self.lengths[axis] as u32) as usize;
        self.outer_axes().chain([self.inner]).fold(0, |index, axis| index * self.lengths[axis] + place(axis))
    }

    /// The nanoseconds for the determinants and the transform.
    pub fn cost(&self) -> f64 {
        let transform: f64 = self.lengths.iter().map(|&length| 10.0 + 4.0 * PRODUCT * length as f64).sum();
        let lines = self.lines().next_multiple_of(COUNTED_LANES) as f64;
        lines * (self.line_cost + self.steps as f64 * (self.point_cost + transform))
    }
}
