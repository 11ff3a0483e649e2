//! Branch and bound: a claim is proved cell by cell, and each cell that resists is probed for a witness.

use dashu_ratio::RBig;

use super::claim::Claim;
use super::decimals::{Ranges, centre, double, halves, width};
use super::point::{Obstacle, Witness};
use super::value_set::Step;
use super::witness::Examiner;
use crate::basis::enclosure::{Enclosable, Enclosure};
use crate::control::sweep::exactly;
use crate::error::Result;
use crate::number::Wide;

/// The most coefficients in one cell, and in the cells that wait. Each takes 16 bytes, and a split
/// needs three cells' worth, so together they stay under the limit on memory.
const MOST_COEFFICIENTS: f64 = 1.6e7;
const MOST_WAITING: usize = 1 << 24;
/// The most coefficients that are computed in integers.
const MOST_EXACT: f64 = 5e5;
/// The operations that a cell costs apart from its coefficients.
const OVERHEAD: usize = 1500;
/// After a doubt a search goes on, for a witness, in cells of at most this many splits.
const COARSE: u32 = 10;
const MOST_DOUBTS: usize = 12;

/// Axis 0 is the frequency, and the others are the parameters.
struct Cell {
    ranges: Ranges,
    splits: Vec<u32>,
    /// Empty where they were dropped to save memory.
    enclosures: Vec<Enclosure>,
}

impl Cell {
    fn point(&self, shares: &[f64]) -> Vec<RBig> {
        let along = |(range, share): (&[RBig; 2], &f64)| &range[0] + width(range) * exactly(*share);
        self.ranges.iter().zip(shares).skip(1).map(along).collect()
    }

    /// Whether an axis is too short for a split to tell anything more.
    fn is_tiny(&self, axis: usize) -> bool {
        let [width, end] = [&width(&self.ranges[axis]), &self.ranges[axis][1]].map(Wide::from_rational);
        self.splits[axis] > 250 || self.splits[axis] > 20 && width.shifted(100) < end.abs()
    }
}

/// Looks for a witness until the claim is proved. Where it is not, the examiner is left with a doubt.
/// A `trial` looks for no witness, and gives up at the first cell that is too deep.
pub(super) fn settle(
    examiner: &mut Examiner,
    claim: &Claim,
    ranges: Ranges,
    trial: bool,
) -> Result<Option<Witness>> {
    let (family, budget, doubts) = (examiner.family, examiner.budget, examiner.doubts);
    let names: Vec<&str> =
        [&family.parts.variable].into_iter().chain(&family.names).map(String::as_str).collect();
    let degree = |name| claim.polynomials().iter().map(|p| p.degree(name) as usize).max().unwrap_or(0);
    let degrees: Vec<usize> = names.iter().copied().map(degree).collect();
    let sources: Vec<_> =
        claim.polynomials().iter().map(|p| Enclosable::new(p, &names, degrees.clone())).collect();
    let (size, spend) =
        (sources.iter().map(Enclosable::size).sum::<f64>(), |operations| budget.spend(operations));
    if size > MOST_COEFFICIENTS {
        examiner.note_doubt(Obstacle::Memory, &centre(&ranges[1..]));
        return Ok(None);
    }
    let count = sources.len() * degrees.iter().map(|degree| degree + 1).product::<usize>();
    let mut stack =
        vec![Cell { ranges: ranges.clone(), splits: vec![0; names.len()], enclosures: Vec::new() }];
    while let Some(mut cell) = stack.pop() {
        if budget.is_spent() {
            examiner.note_doubt(Obstacle::Budget, &centre(&cell.ranges[1..]));
            break;
        }
        // Judge the cell in doubles, and again in integers if rounding is in the way.
        if cell.enclosures.is_empty() {
            cell.enclosures =
                sources.iter().map(|p| p.rounded(&cell.ranges, &spend)).collect::<Result<_>>()?;
        }
        let judge = |cell: &Cell| {
            claim.judge(&cell.enclosures, |axis, end| cell.ranges[axis][end] == ranges[axis][end])
        };
        let mut step = judge(&cell);
        spend(OVERHEAD + 4 * count)?;
        if let Step::Split { by_rounding, .. } = step
            && size <= MOST_EXACT
            && (by_rounding || cell.enclosures.iter().any(Enclosure::is_blurred))
        {
            cell.enclosures = sources.iter().map(|p| p.exact(&cell.ranges, &spend)).collect::<Result<_>>()?;
            step = judge(&cell);
        }
        let Step::Split { scores, hint, .. } = step else { continue };

        // Choose the axis, and look for a witness, harder in the last cell of a dive.
        let by_promise = |&a: &usize, &b: &usize| {
            scores[a].total_cmp(&scores[b]).then(cell.splits[b].cmp(&cell.splits[a]))
        };
        let axis = (0..names.len()).filter(|&axis| degrees[axis] > 0).max_by(by_promise);
        let axis = axis.filter(|&axis| !cell.is_tiny(axis) && (!trial || cell.splits[axis] < 12));
        let before = examiner.doubts;
        if !trial && let Some(witness) = probe(examiner, &cell, &hint, axis)? {
            return Ok(Some(witness));
        }
        let Some(axis) = axis.filter(|_| examiner.doubts == before) else {
            examiner.note_doubt(Obstacle::Touch, &cell.point(&hint));
            stack.retain(|cell| !trial && cell.splits.iter().sum::<u32>() <= COARSE);
            if examiner.doubts > doubts + MOST_DOUBTS {
                break;
            }
            continue;
        };

        // Split it, so that the half with the hint comes next.
        spend((degrees[axis] + 1) * count)?;
        cell.splits[axis] += 1;
        let mut children = halves(&cell.ranges, axis).map(|ranges| Cell {
            ranges,
            splits: cell.splits.clone(),
            enclosures: Vec::new(),
        });
        for enclosure in cell.enclosures {
            children
                .iter_mut()
                .zip(enclosure.halves(axis))
                .for_each(|(child, half)| child.enclosures.push(half));
        }
        if hint[axis] <= 0.5 {
            children.reverse();
        }
        stack.extend(children);
        if let Some(oldest) = stack.len().checked_sub(2 + MOST_WAITING / count) {
            stack[oldest].enclosures = Vec::new();
        }
    }
    Ok(None)
}

/// Probes a cell at its hint and its centre. One that is to be split no more has no `axis`.
fn probe(examiner: &mut Examiner, cell: &Cell, hint: &[f64], axis: Option<usize>) -> Result<Option<Witness>> {
    const SUSPICIOUS: f64 = 1e-9;
    let ends: Vec<[f64; 2]> = cell.ranges[1..].iter().map(|range| range.each_ref().map(double)).collect();
    // A coefficient such as k² cancels nowhere, so a long dive is suspicious too.
    let is_deep = axis.is_none_or(|axis| cell.splits[axis] == 24);
    for (shares, is_deep) in [(hint, is_deep), (&vec![0.5; hint.len()], false)] {
        let along = |([low, high], share): (&[f64; 2], &f64)| low * (1.0 - share) + high * share;
        let slack = examiner.slack(&ends.iter().zip(&shares[1..]).map(along).collect::<Vec<_>>())?;
        if (axis.is_none() || (slack < SUSPICIOUS || is_deep) && examiner.is_due())
            && let Some(witness) = examiner.around(&cell.point(shares))?
        {
            return Ok(Some(witness));
        }
    }
    // Doubles may be blind to what is wrong here.
    if axis.is_none() { examiner.at(&cell.point(hint)) } else { Ok(None) }
}
