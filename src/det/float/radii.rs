//! The radii on which one term is the largest share of Σ|aₑ|·rᵉ: the face of the Newton polytope that it
//! lies on. The walk is a heuristic that affects only the speed.

use crate::number::Wide;

/// A move must gain this many bits for each doubling of a radius.
const LEAST_GAIN: f64 = 0.2;
/// Moves of two radii at once are sought where the target is still this many bits under the sum.
const FAR_UNDER: f64 = 16.0;

/// What a move adds to log₂ of the radius on each of two axes.
type Direction = [(usize, i64); 2];

struct Walk<'a> {
    target: &'a [u32],
    /// The powers of each known term, and log₂ of it over the target at the current radii.
    terms: Vec<(&'a [u32], f64)>,
    shifts: Vec<i64>,
}

/// log₂ of the radii, from a start at `shifts` where the terms have these heights over the target.
pub(super) fn walk_radii(target: &[u32], terms: Vec<(&[u32], f64)>, shifts: &[i64]) -> Vec<i64> {
    let (mut walk, mut has_moved) = (Walk { target, terms, shifts: shifts.to_vec() }, true);
    // Each move lowers log₂ of the sum over the target, which is never under 0.
    while has_moved {
        has_moved = false;
        for axis in 0..shifts.len() {
            has_moved |= walk.try_moving([(axis, 1), (axis, 0)]);
        }
        has_moved = has_moved || walk.follow_ridge();
    }
    walk.shifts
}

/// What one step in a direction adds to a term's height over the target.
fn slope(direction: Direction, powers: &[u32], target: &[u32]) -> i64 {
    direction.iter().map(|&(axis, step)| (i64::from(powers[axis]) - i64::from(target[axis])) * step).sum()
}

fn from_height(height: f64) -> Wide {
    let whole = height as i64;
    Wide::new((height - whole as f64).exp2(), whole)
}

impl Walk<'_> {
    /// Takes the best of one or four steps either way, if that gains enough.
    fn try_moving(&mut self, direction: Direction) -> bool {
        // Terms with one slope move together, so they are summed first.
        let slopes: Vec<i64> = self.terms.iter().map(|term| slope(direction, term.0, self.target)).collect();
        let (least, most) = slopes.iter().fold((0, 0), |(least, most), &own| (own.min(least), own.max(most)));
        let mut sums = vec![Wide::ZERO; (most - least) as usize + 1];
        for (&(_, height), slope) in self.terms.iter().zip(&slopes) {
            let sum = &mut sums[(slope - least) as usize];
            *sum = *sum + from_height(height);
        }
        let price = |steps: i64| {
            let total = sums
                .iter()
                .zip(least..)
                .fold(Wide::ONE, |all, (sum, slope)| all + sum.shifted(slope * steps));
            total.log2() + LEAST_GAIN * steps.abs() as f64
        };
        let trials = [0, 1, -1, 4, -4].map(|steps| (price(steps), steps));
        let steps = trials.into_iter().min_by(|a, b| a.0.total_cmp(&b.0)).map_or(0, |best| best.1);
        self.terms.iter_mut().zip(slopes).for_each(|(term, slope)| term.1 += (slope * steps) as f64);
        direction.iter().for_each(|&(axis, step)| self.shifts[axis] += step * steps);
        steps != 0
    }

    /// A slanted face stops every move of one radius. This tries the two axes on which the largest term
    /// is furthest from the target.
    fn follow_ridge(&mut self) -> bool {
        let largest = self.terms.iter().max_by(|a, b| a.1.total_cmp(&b.1)).filter(|term| term.1 > FAR_UNDER);
        let Some(&(powers, _)) = largest else { return false };
        let mut axes: Vec<usize> = (0..powers.len()).collect();
        axes.sort_by_key(|&axis| powers[axis].abs_diff(self.target[axis]));
        let [.., a, b] = axes[..] else { return false };
        let ratios = [(1, 1), (1, -1), (1, 2), (1, -2), (2, 1), (2, -1)];
        ratios.into_iter().any(|(along_a, along_b)| self.try_moving([(a, along_a), (b, along_b)]))
    }
}
