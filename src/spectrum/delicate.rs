//! Exact residuals for a few modes whose roots are far smaller than the terms that cancel in them,
//! such as those of a rigid body in a rounded stiffness matrix.

use num_complex::Complex64;

use super::modes::Mode;
use super::pencil::Pencil;
use super::twofold::Twofold;
use crate::number::{ComplexFloat, Wide};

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
