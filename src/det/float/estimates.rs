//! The best disc yet seen around each coefficient, and the choice of a loose one to aim at.
//!
//! The choice is a heuristic: it affects how soon the tolerance is met, never
//! whether a bound holds.

use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use super::evidence::Evidence;
use super::radii::walk_radii;
use super::rounding::{Disc, Rounder, Verdict};
use crate::error::Result;
use crate::number::Wide;
use crate::poly::BoundedPolynomial;

/// A coefficient with no more error over value than this has a known size.
const SIZE_KNOWN: f64 = 0.5;
/// An unseen coefficient is guessed to be this many bits under its bound.
const GUESS_BELOW: f64 = 12.0;
/// A coefficient that is still loose after this many circles of its own is given up.
const MOST_AIMS: u8 = 6;

/// The powers of the terms that are not zero, or `None` where finding them is past the limits.
pub(in crate::det) type Nonzero = Result<Option<FxHashSet<Vec<u32>>>>;

pub(super) struct Estimate {
    pub powers: SmallVec<[u32; 4]>,
    pub disc: Disc,
    /// Error over value; 0 once it is exact.
    pub looseness: f64,
    pub is_zero: bool,
    times_aimed_at: u8,
}

impl Estimate {
    /// What radii of 2^shifts add to the term's exponent.
    pub fn lift(&self, shifts: &[i64]) -> i64 {
        self.powers.iter().zip(shifts).map(|(&power, shift)| i64::from(power) * shift).sum()
    }

    /// log₂ of the modulus, or a guess.
    pub fn size(&self) -> f64 {
        match self.looseness <= SIZE_KNOWN {
            true => self.disc.0.hypot(self.disc.1).log2(),
            false => self.disc.2.log2() - GUESS_BELOW,
        }
    }

    pub fn is_known(&self) -> bool {
        !self.is_zero && self.looseness <= SIZE_KNOWN
    }
}

pub(super) struct Estimates {
    rounder: Rounder,
    /// By descending powers. Each disc holds its coefficient.
    pub all: Vec<Estimate>,
}

impl Estimates {
    /// For every term with powers in these ranges, of which nothing is known yet.
    pub fn new(rounder: Rounder, ranges: &[(u64, u64)]) -> Self {
        let count = ranges.iter().map(|(low, high)| (high - low + 1) as usize).product();
        let mut next: SmallVec<_> = ranges.iter().map(|range| range.1 as u32).collect();
        let unknown = |_| {
            let (powers, disc) = (next.clone(), (Wide::ZERO, Wide::ZERO, Wide::from(f64::INFINITY)));
            for (power, &(low, high)) in next.iter_mut().zip(ranges).rev() {
                if u64::from(*power) > low {
                    *power -= 1;
                    break;
                }
                *power = high as u32;
            }
            Estimate { powers, disc, looseness: f64::INFINITY, is_zero: false, times_aimed_at: 0 }
        };
        Self { rounder, all: (0..count).map(unknown).collect() }
    }

    pub fn keep_best(&mut self, index: usize, disc: Disc) {
        let estimate = &mut self.all[index];
        if !estimate.is_zero && disc.2 <= estimate.disc.2 {
            estimate.disc = disc;
            (estimate.looseness, estimate.is_zero) = match self.rounder.judge(disc) {
                Verdict::Exact(re, im, _) => (0.0, re == 0 && im == 0),
                Verdict::Inexact(relative) => (relative, false),
            };
        }
    }

    /// No circle can prove a zero, so once some coefficient cannot be told from it, `nonzero` is taken
    /// and asked. Says whether any became zero.
    pub fn settle_zeros(&mut self, nonzero: &mut Option<impl FnOnce() -> Nonzero>) -> Result<bool> {
        let has_unseen = self.all.iter().any(|estimate| estimate.looseness >= 1.0);
        let Some(present) = nonzero.take_if(|_| has_unseen).map(|ask| ask()).transpose()?.flatten() else {
            return Ok(false);
        };
        let is_absent =
            |estimate: &&mut Estimate| estimate.looseness >= 1.0 && !present.contains(&estimate.powers[..]);
        let absent = self.all.iter_mut().filter(is_absent);
        Ok(absent.map(|estimate| (estimate.looseness, estimate.is_zero) = (0.0, true)).count() > 0)
    }

    /// The loosest coefficient of known size, since it lies furthest out; or else any unseen one.
    pub fn next_target(&self, allowance: f64) -> Option<usize> {
        let priority = |&index: &usize| {
            Some(self.all[index].looseness).filter(|&looseness| looseness <= SIZE_KNOWN).unwrap_or(0.0)
        };
        let loose = (0..self.all.len()).filter(|&index| self.all[index].looseness > allowance);
        loose.max_by(|a, b| priority(a).total_cmp(&priority(b)))
    }

    /// Radii near these on which the target stands out. `None` for a target that was often missed.
    pub fn aim_at(&mut self, target: usize, shifts: &[i64]) -> Option<Vec<i64>> {
        self.all[target].times_aimed_at += 1;
        let target = Some(&self.all[target]).filter(|target| target.times_aimed_at <= MOST_AIMS)?;
        let height = |estimate: &Estimate| estimate.size() + estimate.lift(shifts) as f64;
        let (known, level) = (self.all.iter().filter(|estimate| estimate.is_known()), height(target));
        let terms = known.map(|known| (&known.powers[..], height(known) - level)).collect();
        Some(walk_radii(&target.powers, terms, shifts))
    }

    pub fn finish(mut self, evidence: Evidence) -> (BoundedPolynomial, Evidence) {
        self.rounder.reserve(self.all.len());
        for estimate in self.all.iter().filter(|estimate| !estimate.is_zero) {
            self.rounder.push(&estimate.powers, estimate.disc);
        }
        Rounder::finish_all(vec![self.rounder], evidence)
    }
}
