//! Parts of a region that are too small for its cells to show.
//!
//! Every change of stability lies in undecided cells. A connected group of those is an ordinary
//! boundary if it is long and has both kinds of cell beside it. Any other is searched more closely.

use dashu_ratio::RBig;
use ndarray::Array2;

use super::budget::Budget;
use super::decimals::{Ranges, shortest_decimal, width};
use super::family::{Family, Member};
use super::patch::Patch;
use super::point::Point;
use crate::basis::enclosure::Enclosable;
use crate::error::Result;

/// A group of at most this many cells across is too small to see.
const SPECK: usize = 6;
/// The search keeps at most this many patches, and quarters them this often.
const MOST_PATCHES: usize = 64;
const DEPTH: usize = 32;
/// The most coefficients in the patches that are kept.
const MOST_COEFFICIENTS: f64 = 8e6;

/// A point of a part of a region that is tiny or thin, and unlike what surrounds it.
#[derive(Clone, Debug)]
pub struct Island {
    point: Point,
    stable: bool,
}

impl Island {
    /// The values of the two parameters.
    pub fn point(&self) -> &Point {
        &self.point
    }

    /// Whether the model is stable there, as a matter of proof.
    pub fn is_stable(&self) -> bool {
        self.stable
    }
}

pub(super) struct Survey<'a> {
    pub family: &'a Family<'a>,
    pub conditions: &'a [Enclosable<'a>],
    pub ranges: Ranges,
    pub budget: &'a Budget,
}

enum Finding {
    Island(Vec<RBig>),
    /// The cells are all like their surroundings.
    Uniform,
    Unknown,
}

impl Survey<'_> {
    /// Finds the islands, and fills in the cells that turn out to hide none.
    pub fn islands(&self, cells: &mut Array2<Option<bool>>) -> Result<Vec<Island>> {
        let (side, mut is_met, mut islands) = (cells.nrows(), cells.map(Option::is_some), Vec::new());
        for start in (0..side * side).map(|at| [at / side, at % side]) {
            if std::mem::replace(&mut is_met[start], true) || self.budget.is_spent() {
                continue;
            }
            let (group, beside) = group_from(start, cells, &mut is_met);
            let is_speck = (0..2).all(|axis| {
                let places = || group.iter().map(|cell| cell[axis]);
                places().max() < places().min().map(|least| least + SPECK)
            });
            if !is_speck && !beside.contains(&0) || beside == [0, 0] {
                continue;
            }
            let outside = beside[1] > beside[0];
            match self.search(&group, side, outside)? {
                Finding::Island(point) => {
                    islands.push(Island { point: self.family.point(&point), stable: !outside })
                }
                Finding::Uniform => group.iter().for_each(|&cell| cells[cell] = Some(outside)),
                Finding::Unknown => {}
            }
        }
        Ok(islands)
    }

    /// Looks in a group of cells for a point whose stability is not that of the `outside`.
    fn search(&self, group: &[[usize; 2]], side: usize, outside: bool) -> Result<Finding> {
        let count: f64 = self.conditions.iter().map(Enclosable::coefficient_count).sum();
        let most = MOST_PATCHES.min((MOST_COEFFICIENTS / count) as usize).max(1);
        let patch = |cell: &[usize; 2]| {
            let range = |(range, &at): (&[RBig; 2], &usize)| {
                [at, at + 1].map(|edge| &range[0] + width(range) * RBig::from(edge) / RBig::from(side))
            };
            Patch::new(self.conditions, self.ranges.iter().zip(cell).map(range).collect(), self.budget)
        };
        let named = |patch: &Patch| patch.ranges.iter().map(shortest_decimal).collect::<Vec<_>>();
        let mut is_whole = group.len() <= most;
        let mut patches =
            group.iter().step_by(group.len().div_ceil(most)).map(patch).collect::<Result<Vec<_>>>()?;
        for _ in (0..DEPTH).take_while(|_| !self.budget.is_spent()) {
            let mut undecided = Vec::new();
            for patch in patches {
                for mut quarter in patch.quarters(self.budget)? {
                    match quarter.verdict(self.budget)? {
                        Some(stable) if stable == outside => {}
                        Some(_) => return Ok(Finding::Island(named(&quarter))),
                        None => undecided.push(quarter),
                    }
                }
            }
            if undecided.is_empty() {
                return Ok(if is_whole { Finding::Uniform } else { Finding::Unknown });
            }
            is_whole &= undecided.len() <= most;
            let step = undecided.len().div_ceil(most);
            patches = undecided.into_iter().step_by(step).collect();
        }
        // What is not stable may be a lone point or a line. One on the frame is no island.
        for point in patches.iter().filter(|_| outside).step_by(patches.len().div_ceil(8)).map(named) {
            self.budget.spend(self.family.member_cost())?;
            let is_inside = point.iter().zip(&self.ranges).all(|(value, range)| !range.contains(value));
            if is_inside && matches!(self.family.member(&point)?, Member::Unstable(_)) {
                return Ok(Finding::Island(point));
            }
        }
        Ok(Finding::Unknown)
    }
}

/// The undecided cells that are connected to one, and how often they border an unstable and a stable cell.
fn group_from(
    start: [usize; 2],
    cells: &Array2<Option<bool>>,
    is_met: &mut Array2<bool>,
) -> (Vec<[usize; 2]>, [usize; 2]) {
    let (mut group, mut beside, mut done) = (vec![start], [0, 0], 0);
    while let Some(&[x, y]) = group.get(done) {
        for next in (0..9).map(|k| [(x + k / 3).wrapping_sub(1), (y + k % 3).wrapping_sub(1)]) {
            match cells.get(next) {
                Some(&Some(stable)) => beside[usize::from(stable)] += 1,
                Some(None) if !std::mem::replace(&mut is_met[next], true) => group.push(next),
                _ => {}
            }
        }
        done += 1;
    }
    (group, beside)
}
