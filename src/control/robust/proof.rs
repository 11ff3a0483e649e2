//! The claims that together make a family stable on a box.
//!
//! Let p = a₀ + … + aₙsⁿ = e(−s²) + s·o(−s²) be stable at the centre, with a₀ > 0 there. It is stable
//! on the whole box if a₀ ≠ 0 and aₙ ≥ 0 on it, and e and o have no common zero x = ω² in [0, ∞].
//! For then no root of p + εsⁿ can reach the axis or infinity, and none of p lies on the axis.
//!
//! At ∞ that asks that aₙ and aₙ₋₁ do not vanish together. Where they do, as with two lags that may
//! both be zero, the inside of the box is proved by the Hurwitz determinant, and each face by itself.

use dashu_ratio::RBig;
use rustc_hash::FxHashSet;

use super::budget::Budget;
use super::claim::Claim;
use super::decimals::{Ranges, centre};
use super::factors::{factors, leads_negative, odd_part};
use super::family::Family;
use super::kharitonov::is_stable_as_intervals;
use super::point::{Obstacle, Verdict, Witness};
use super::probe::{Probe, root_exponent, shifts};
use super::search::settle;
use super::witness::Examiner;
use crate::control::boundary::{half_plane_coefficients, hurwitz_determinant};
use crate::control::{Remarks, Time};
use crate::error::Result;
use crate::number::{Number, Wide};
use crate::poly::Polynomial;

/// Returns at once where a step has found a witness.
macro_rules! unless_found {
    ($step:expr) => {
        if let Some(witness) = $step? {
            return Ok(Some(witness));
        }
    };
}

/// With this many parameters in one factor, independent intervals are worth a try first.
const MANY_PARAMETERS: usize = 10;

/// The Hurwitz determinant is tried only if it cannot have more terms than this.
const MOST_HURWITZ_TERMS: f64 = 4e6;

struct Proof<'a> {
    examiner: Examiner<'a>,
    remarks: &'a mut Remarks,
}

/// Proves a family stable on a box, or finds a witness, which is sought first near the `suspects`.
pub(super) fn prove(
    family: &Family,
    probe: &Probe,
    budget: &Budget,
    ranges: &[[RBig; 2]],
    suspects: &[Vec<RBig>],
    remarks: &mut Remarks,
) -> Result<Verdict> {
    let mut proof = Proof { examiner: Examiner::new(family, probe, budget, ranges), remarks };
    Ok(match (proof.whole(suspects)?, proof.examiner.doubt) {
        (Some(witness), _) => Verdict::Unstable(witness),
        (None, Some(doubt)) => Verdict::Open(doubt),
        (None, None) => Verdict::Stable,
    })
}

impl Proof<'_> {
    fn whole(&mut self, suspects: &[Vec<RBig>]) -> Result<Option<Witness>> {
        let (family, ranges) = (self.examiner.family, self.examiner.ranges);
        unless_found!(self.examiner.at(&centre(ranges)));
        for suspect in suspects {
            unless_found!(self.examiner.around(suspect));
        }
        for mode in &family.parts.modes {
            unless_found!(self.mode(&self.on(mode, ranges)?, ranges, &mut FxHashSet::default()));
        }
        for guard in &family.parts.guards {
            unless_found!(self.settle(&Claim::nonzero(self.on(guard, ranges)?), ranges));
        }
        Ok(None)
    }

    /// A polynomial without the parameters whose range is a point.
    fn on(&self, polynomial: &Polynomial, ranges: &[[RBig; 2]]) -> Result<Polynomial> {
        let mut fixed = self.examiner.family.names.iter().zip(ranges).filter(|(_, [low, high])| low == high);
        fixed.try_fold(polynomial.clone(), |rest, (name, [value, _])| {
            rest.substitute(name, &Number::rational(value.clone()))
        })
    }

    fn settle(&mut self, claim: &Claim, ranges: &[[RBig; 2]]) -> Result<Option<Witness>> {
        settle(&mut self.examiner, claim, with_frequency(0, ranges), false)
    }

    /// Whether a short search shows that a polynomial has no zero.
    fn is_plainly_nonzero(&self, polynomial: Polynomial, ranges: &[[RBig; 2]]) -> Result<bool> {
        let Examiner { family, probe, budget, .. } = self.examiner;
        let mut trial = Examiner::new(family, probe, budget, ranges);
        let (claim, ranges) = (Claim::nonzero(polynomial), with_frequency(0, ranges));
        budget.within(budget.left() / 8, || settle(&mut trial, &claim, ranges, true))?;
        Ok(trial.doubt.is_none())
    }

    /// Proves one factor stable on a box at whose centre the model is stable, or in doubt already.
    fn mode(
        &mut self,
        mode: &Polynomial,
        ranges: &[[RBig; 2]],
        seen: &mut FxHashSet<Ranges>,
    ) -> Result<Option<Witness>> {
        let family = self.examiner.family;
        let variable = &*family.parts.variable;
        if mode.occurring().iter().all(|&name| name == variable) {
            return Ok(None);
        }
        let mut a = half_plane_coefficients(mode, variable, family.time());
        if leads_negative(&family.at(&a[0], &centre(ranges))?) {
            a = a.into_iter().map(|coefficient| -coefficient).collect();
        }
        if mode.occurring().len() > MANY_PARAMETERS {
            self.examiner.budget.spend(4 * family.member_cost())?;
            if is_stable_as_intervals(&a, &family.names, ranges)? {
                return Ok(None);
            }
        }
        let n = a.len() - 1;
        unless_found!(self.settle(&Claim::nonzero(a[0].clone()), ranges));
        if family.time() == Time::Discrete {
            // Here infinity is the image of −1, which is no more stable than the rest of the circle.
            unless_found!(self.settle(&Claim::nonzero(a[n].clone()), ranges));
        } else if !self.is_plainly_nonzero(a[n].clone(), ranges)? {
            unless_found!(self.settle(&Claim::NotNegative(odd_part(&a[n])?), ranges));
            if n >= 2
                && !self.is_plainly_nonzero(a[n - 1].clone(), ranges)?
                && !self.is_plainly_nonzero(&a[n] + &a[n - 1], ranges)?
            {
                return self.inside_and_faces(mode, &a, ranges, seen);
            }
        }
        if n < 2 { Ok(None) } else { self.no_crossing(&a, ranges) }
    }

    /// Proves that no pair of roots is on the axis. Value sets suit many parameters and high degrees,
    /// and the Hurwitz determinant a family that comes very near, so the two take turns.
    fn no_crossing(&mut self, a: &[Polynomial], ranges: &[[RBig; 2]]) -> Result<Option<Witness>> {
        let (budget, order, size) = (self.examiner.budget, a.len() - 2, self.determinant_size(a));
        if size > MOST_HURWITZ_TERMS {
            return self.value_sets(a, ranges);
        }
        // What an attempt that fails leaves in doubt is forgotten.
        let (doubt, doubts) = (self.examiner.doubt.clone(), self.examiner.doubts);
        let first = (2e6 + size * (order as f64 + 5.0).powi(3)) as u64;
        unless_found!(budget.within(first.min(budget.left() / 2), || self.value_sets(a, ranges)));
        if self.examiner.doubts == doubts {
            return Ok(None);
        }
        self.examiner.doubt = doubt.clone();
        let (claim, share) = (Claim::nonzero(self.determinant(a)?), budget.left() / 2);
        unless_found!(budget.within(share, || self.settle(&claim, ranges)));
        if doubt.is_some() || self.examiner.doubt.take_if(|doubt| doubt.obstacle.is_a_limit()).is_none() {
            return Ok(None);
        }
        self.value_sets(a, ranges)
    }

    /// A bound on the terms of [`Self::determinant`].
    fn determinant_size(&self, a: &[Polynomial]) -> f64 {
        let degree = |name: &String| a.iter().map(|p| p.degree(name)).max().unwrap_or(0);
        self.examiner
            .family
            .names
            .iter()
            .map(|name| 1.0 + (a.len() - 2) as f64 * f64::from(degree(name)))
            .product()
    }

    /// The last Hurwitz determinant but one, which is zero where two roots add up to zero.
    fn determinant(&mut self, a: &[Polynomial]) -> Result<Polynomial> {
        let options = &self.examiner.family.equation.options;
        let determinant = hurwitz_determinant(a, a.len() - 2, options, self.remarks)?;
        self.examiner.budget.spend(100 * a.len() * determinant.terms().len())?;
        Ok(determinant)
    }

    /// Proves that the even and the odd part have no common zero.
    fn value_sets(&mut self, a: &[Polynomial], ranges: &[[RBig; 2]]) -> Result<Option<Witness>> {
        let family = self.examiner.family;
        let variable = &*family.parts.variable;
        // The frequencies below a typical root are x, and those above it 1/x.
        let exponent = 2 * root_exponent(a, &family.names, &shifts(ranges));
        for is_high in [false, true] {
            let part = |parity: usize| {
                let coefficients: Vec<_> = a.iter().skip(parity).step_by(2).collect();
                let term = |(k, &coefficient): (usize, &&Polynomial)| {
                    let power = if is_high { coefficients.len() - 1 - k } else { k };
                    (-Polynomial::variable(variable)).pow(power as u32) * coefficient
                };
                coefficients.iter().enumerate().map(term).sum()
            };
            let ranges = with_frequency(if is_high { -exponent } else { exponent }, ranges);
            unless_found!(settle(&mut self.examiner, &Claim::Apart([part(0), part(1)]), ranges, false));
        }
        Ok(None)
    }

    /// The proof for a factor, with the coefficients `a`, whose degree may drop by two or more.
    fn inside_and_faces(
        &mut self,
        mode: &Polynomial,
        a: &[Polynomial],
        ranges: &[[RBig; 2]],
        seen: &mut FxHashSet<Ranges>,
    ) -> Result<Option<Witness>> {
        let (family, n) = (self.examiner.family, a.len() - 1);
        let open: Vec<bool> = family.names.iter().map(|name| a[n].degree(name) > 0).collect();
        let with = |axis: usize, range: [&RBig; 2]| {
            let mut part = ranges.to_vec();
            part[axis] = range.map(RBig::clone);
            part
        };
        // A degree usually drops where a parameter is zero, so make that a face.
        let straddles =
            |&axis: &usize| open[axis] && ranges[axis][0] < RBig::ZERO && RBig::ZERO < ranges[axis][1];
        let parts: Vec<Ranges> = if let Some(axis) = (0..open.len()).find(straddles) {
            ranges[axis]
                .iter()
                .enumerate()
                .map(|(side, end)| with(axis, [[end, &RBig::ZERO], [&RBig::ZERO, end]][side]))
                .collect()
        } else if self.determinant_size(a) > 10.0 * MOST_HURWITZ_TERMS {
            self.examiner.note_doubt(Obstacle::Memory, &centre(ranges));
            return Ok(None);
        } else {
            for polynomial in [a[n].clone(), self.determinant(a)?] {
                let open = [&[false][..], &open].concat();
                unless_found!(self.settle(&Claim::Nonzero { polynomial, open }, ranges));
            }
            let ends = (0..open.len()).filter(|&axis| open[axis]).flat_map(|axis| [(axis, 0), (axis, 1)]);
            ends.map(|(axis, end)| with(axis, [&ranges[axis][end]; 2])).collect()
        };
        for part in parts {
            if self.examiner.budget.is_spent() {
                self.examiner.note_doubt(Obstacle::Budget, &centre(&part));
                break;
            }
            if seen.insert(part.clone()) {
                unless_found!(self.examiner.at(&centre(&part)));
                let pieces = factors(&self.on(mode, &part)?)?;
                for (piece, _) in &pieces {
                    // Each of several pieces needs the faces of the part for itself.
                    let mut own = FxHashSet::default();
                    unless_found!(self.mode(
                        piece,
                        &part,
                        if pieces.len() == 1 { &mut *seen } else { &mut own }
                    ));
                }
            }
        }
        Ok(None)
    }
}

/// The box with a first axis from 0 to 2^exponent.
fn with_frequency(exponent: i64, ranges: &[[RBig; 2]]) -> Ranges {
    [[RBig::ZERO, Wide::ONE.shifted(exponent).to_rational()]]
        .into_iter()
        .chain(ranges.iter().cloned())
        .collect()
}
