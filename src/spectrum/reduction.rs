//! A block reduced to a nearly diagonal matrix, which can be refined while that helps.

use num_complex::Complex64;

use super::attempt::{Attempt, PAD, Stop, Tick, require};
use super::block::Block;
use super::coupling::Coupling;
use super::modes::Modes;
use super::pencil::Pencil;
use super::refine::{mark_delicate, refine};
use super::shape::Shape;
use super::twofold::{TWOFOLD_ERROR, size};

const MOST_REFINEMENTS: usize = 6;
/// Refinement ends after a step that gains fewer bits than this.
const LEAST_GAIN: f64 = 4.0;

pub(super) struct Reduction {
    pub pencil: Pencil,
    pub modes: Modes,
    pub coupling: Coupling,
    pub refinements: usize,
    has_stalled: bool,
}

impl Reduction {
    pub fn new(block: &Block, shape: &Shape, tick: Tick) -> Attempt<Self> {
        let pencil = Pencil::new(block, shape);
        let modes = Modes::of(&pencil, tick)?;
        let coupling = Coupling::of(&pencil, &modes, tick)?;
        Ok(Self { pencil, modes, coupling, refinements: 0, has_stalled: false })
    }

    /// Takes one more step, or else fails for the given reason. After a failure the modes no longer
    /// belong to the coupling.
    pub fn refine(&mut self, otherwise: &'static str, tick: Tick) -> Attempt<()> {
        if !self.can_refine() {
            return Err(Stop::Unproved(otherwise));
        }
        let before = self.coupling.levels();
        mark_delicate(&self.pencil, &mut self.modes, &self.coupling, self.refinements > 0);
        refine(&mut self.modes, &self.coupling)?;
        self.coupling = Coupling::of(&self.pencil, &self.modes, tick)?;
        self.refinements += 1;
        let after = self.coupling.levels();
        self.has_stalled = (0..2).all(|kind| after[kind] > before[kind] - LEAST_GAIN);
        Ok(())
    }

    pub fn can_refine(&self) -> bool {
        !self.has_stalled && self.refinements < MOST_REFINEMENTS
    }

    /// For each mode that is the nearest to an added root, a bound on the distance between them.
    pub fn added(&self) -> Attempt<Vec<Option<f64>>> {
        let centres = &self.coupling.centres;
        let mut added = vec![None; centres.len()];
        for &root in &self.pencil.added_roots {
            let distance = |at: usize| size(centres[at].minus(Complex64::from(root).into()));
            let nearest =
                (0..centres.len()).min_by(|&a, &b| distance(a).total_cmp(&distance(b))).unwrap_or(0);
            let is_paired = nearest < self.modes.pairs || nearest >= self.modes.listed.len();
            require(!is_paired && added[nearest].is_none(), "the roots at infinity are ill-conditioned")?;
            added[nearest] = Some(distance(nearest) * PAD + 4.0 * TWOFOLD_ERROR);
        }
        Ok(added)
    }
}
