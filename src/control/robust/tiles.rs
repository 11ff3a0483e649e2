//! The cells of a region, proved by quartering the rectangle until the conditions keep their signs.

use ndarray::{Array2, s};

use super::budget::Budget;
use super::family::Family;
use super::hurwitz::inequalities;
use super::islands::{Island, Survey};
use super::patch::Patch;
use crate::basis::enclosure::Enclosable;
use crate::control::{Characteristic, Remarks, Sweep};
use crate::error::{ErrorKind, Result};
use crate::poly::Polynomial;

/// The cells along each side: about one a pixel.
const SIDE: usize = 512;
/// The operations for the cells and the islands together.
const BUDGET: f64 = 1e10;
/// The most coefficients on one patch. Some thirty patches wait at a time, and 256 for an island.
const MOST_COEFFICIENTS: f64 = 2e6;

#[derive(Clone, Debug)]
pub(in crate::control) struct Tiles {
    pub cells: Array2<Option<bool>>,
    pub islands: Vec<Island>,
}

impl Tiles {
    /// The sweeps are bounded. Past a limit the cells stay undecided, with a note, since lines may still be found.
    pub fn new(equation: &Characteristic, sweeps: [&Sweep; 2], remarks: &mut Remarks) -> Result<Self> {
        let names = sweeps.map(Sweep::name);
        let family = Family::new(equation, None, &names, "a stability region")?;
        let conditions = match inequalities(equation, &family.parts, remarks) {
            Err(error) if error.kind() == ErrorKind::Limit => return Ok(Self::unproved(remarks)),
            conditions => conditions?,
        };
        let degrees = |condition: &Polynomial| names.map(|name| condition.degree(name) as usize).to_vec();
        let conditions: Vec<_> = conditions.iter().map(|p| Enclosable::new(p, &names, degrees(p))).collect();
        if conditions.iter().map(Enclosable::size).sum::<f64>() > MOST_COEFFICIENTS {
            return Ok(Self::unproved(remarks));
        }
        // A boundary takes some ten patches for each cell of a side, so high degrees get larger cells.
        let cost = conditions.iter().map(|p| p.coefficient_count().powf(1.5)).fold(0.0, f64::max);
        let side = (0..5).map(|halvings| SIDE >> halvings).find(|&side| 30.0 * cost * side as f64 <= BUDGET);
        let side = side.unwrap_or(SIDE >> 5);

        let budget = Budget::new("cells of the region", BUDGET, &equation.options)?;
        let (ranges, mut cells) = (sweeps.map(Sweep::ends).to_vec(), Array2::from_elem((side, side), None));
        let mut stack = vec![(Patch::new(&conditions, ranges.clone(), &budget)?, [0, 0], side)];
        while let Some((mut patch, [x, y], length)) = stack.pop() {
            match patch.verdict(&budget)? {
                Some(stable) => cells.slice_mut(s![x..x + length, y..y + length]).fill(Some(stable)),
                None if length == 1 || budget.is_spent() => {}
                None => {
                    let half = length / 2;
                    let corners = [[x, y], [x, y + half], [x + half, y], [x + half, y + half]];
                    stack.extend(
                        patch.quarters(&budget)?.zip(corners).map(|(patch, corner)| (patch, corner, half)),
                    );
                }
            }
        }
        let islands = Survey { family: &family, conditions: &conditions, ranges, budget: &budget }
            .islands(&mut cells)?;
        if budget.is_spent() {
            remarks.note("the budget for the region ran out, so some of its cells are undecided");
        }
        Ok(Self { cells, islands })
    }

    fn unproved(remarks: &mut Remarks) -> Self {
        remarks.note(
            "the conditions for stability are past a limit, so no cell is proved, and only the lines hold",
        );
        Self { cells: Array2::from_elem((1, 1), None), islands: Vec::new() }
    }
}
