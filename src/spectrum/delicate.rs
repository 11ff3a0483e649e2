//! Exact residuals for a few modes whose roots are far smaller than the terms that cancel in them,
//! such as those of a rigid body in a rounded stiffness matrix.

use num_complex::Complex64;

use super::coupling::Coupling;
use super::modes::{Mode, Modes};
use super::pencil::Pencil;
use super::twofold::{Twofold, size};
use crate::number::{ComplexFloat, Wide};

/// A mode is delicate where its radius is over this share of its root.
const WIDE: f64 = 1e-19;
/// Each takes a product of long numbers for every term of the matrix.
const MOST: usize = 12;

/// Marks the modes that need it most.
pub(super) fn mark(pencil: &Pencil, modes: &mut Modes, coupling: &Coupling) {
    let width = |at: usize| coupling.radii[at] / size(coupling.centres[at].high);
    let is_open = |&at: &usize| pencil.is_exact && !modes.listed[at].is_delicate && width(at) > WIDE;
    let mut wanted: Vec<usize> = (0..modes.listed.len()).filter(is_open).collect();
    wanted.sort_by(|&a, &b| width(b).total_cmp(&width(a)));
    wanted.truncate(MOST.saturating_sub(modes.listed.iter().filter(|mode| mode.is_delicate).count()));
    wanted.iter().for_each(|&at| modes.listed[at].is_delicate = true);
}

/// P(λ)x with each part rounded once, for a pencil whose terms are exact doubles.
pub(super) fn residual(pencil: &Pencil, mode: &Mode) -> Vec<Complex64> {
    let (value, mut panel) = (exactly(mode.value), Vec::new());
    for (&x, &degree) in mode.vector.iter().zip(&pencil.degrees) {
        panel.extend(
            std::iter::successors(Some(exactly(x)), |state| Some(state.times(&value))).take(degree + 1),
        );
    }
    if !pencil.is_real {
        let i = ComplexFloat::from_integers(0, 1, 0);
        panel.extend(panel.iter().map(|state| state.times(&i)).collect::<Vec<_>>());
    }
    let rows = pencil.rows.iter().map(|terms| {
        let negated = terms.iter().map(|term| real(-term.high).times(&panel[term.row as usize]));
        let (re, im) = negated.fold(ComplexFloat::default(), |sum, term| sum.minus(&term)).to_wide();
        Complex64::new(re.to_f64(), im.to_f64())
    });
    rows.collect()
}

fn real(value: f64) -> ComplexFloat {
    ComplexFloat::from_wide(Wide::from(value))
}

fn exactly(Twofold { high, low }: Twofold) -> ComplexFloat {
    let minus_i = ComplexFloat::from_integers(0, -1, 0);
    real(high.re).minus(&real(-low.re)).minus(&minus_i.times(&real(high.im).minus(&real(-low.im))))
}
