//! Statements about polynomials on a box, and what their enclosures on one cell show of them.

use rustc_hash::FxHashSet;

use super::value_set::{self, Step, shares};
use crate::basis::enclosure::{Bounded, Enclosure};
use crate::poly::Polynomial;

pub(super) enum Claim {
    /// The polynomial has no zero, but perhaps at the ends of the axes that are marked open.
    Nonzero {
        polynomial: Polynomial,
        open: Vec<bool>,
    },
    NotNegative(Polynomial),
    /// The two polynomials have no common zero.
    Apart([Polynomial; 2]),
}

impl Claim {
    pub fn nonzero(polynomial: Polynomial) -> Self {
        Self::Nonzero { polynomial, open: Vec::new() }
    }

    pub fn polynomials(&self) -> &[Polynomial] {
        match self {
            Self::Nonzero { polynomial, .. } | Self::NotNegative(polynomial) => {
                std::slice::from_ref(polynomial)
            }
            Self::Apart(pair) => pair,
        }
    }

    /// `is_outer(axis, end)` says whether an end of the cell is one of the whole box.
    pub fn judge(&self, enclosures: &[Enclosure], is_outer: impl Fn(usize, usize) -> bool) -> Step {
        let enclosure = &enclosures[0];
        let all = |test: &dyn Fn(&Bounded) -> bool| enclosure.coefficients.iter().all(test);
        let (sign, open) = match self {
            Self::Apart(_) => return value_set::judge(enclosure, &enclosures[1]),
            Self::NotNegative(_) if all(&|c| c.middle >= c.radius) => return Step::Proved,
            Self::NotNegative(_) => return at_least_coefficient(enclosure, 1.0),
            Self::Nonzero { open, .. } => {
                (enclosure.coefficients.iter().map(|c| c.middle).sum::<f64>().signum(), open)
            }
        };
        if all(&|c| sign * c.middle > c.radius) {
            return Step::Proved;
        }
        if open.is_empty() || !all(&|c| sign * c.middle >= c.radius) {
            return at_least_coefficient(enclosure, sign);
        }
        let spared = (0..open.len()).map(|axis| [0, 1].map(|end| open[axis] && is_outer(axis, end)));
        if vanishes_only_on(enclosure, sign, &spared.collect::<Vec<_>>()) {
            return Step::Proved;
        }
        Step::Split { scores: vec![0.0; open.len()], hint: vec![0.5; open.len()], by_rounding: false }
    }
}

/// The split that best raises the least coefficient: where it bends most, or at a vertex, which
/// is a true value, where it climbs most.
fn at_least_coefficient(enclosure: &Enclosure, sign: f64) -> Step {
    let coefficients = &enclosure.coefficients;
    let bound = |at: &usize| sign * coefficients[*at].middle - coefficients[*at].radius;
    let least = (0..coefficients.len()).min_by(|a, b| bound(a).total_cmp(&bound(b))).unwrap_or(0);
    let axes: Vec<_> = enclosure.indices(least).into_iter().zip(enclosure.degrees.iter().copied()).collect();
    let is_vertex = axes.iter().all(|&(index, degree)| index == 0 || index == degree);
    let score = |(axis, &(index, degree)): (usize, &(usize, usize))| {
        let rise = |at: usize| (coefficients[at].middle - coefficients[least].middle).abs();
        let below = (index > 0).then(|| rise(least - enclosure.stride(axis)));
        let above = (index < degree).then(|| rise(least + enclosure.stride(axis)));
        match (below, above) {
            (Some(below), Some(above)) => below + above,
            (Some(rise), _) | (_, Some(rise)) if is_vertex => rise,
            _ => 0.0,
        }
    };
    let by_rounding =
        coefficients.iter().all(|c| sign * c.middle + c.radius >= 0.0) && coefficients[least].radius > 0.0;
    Step::Split {
        scores: axes.iter().enumerate().map(score).collect(),
        hint: shares(enclosure, least),
        by_rounding,
    }
}

/// Whether a polynomial whose coefficients all have one sign, or are zero, vanishes only on the
/// spared ends. It is nonzero inside a face just where one coefficient of that face is, so the
/// smallest faces that lie on no spared end decide.
fn vanishes_only_on(enclosure: &Enclosure, sign: f64, spared: &[[bool; 2]]) -> bool {
    let degrees = &enclosure.degrees;
    let face_of = |place: usize| {
        let mut face = Vec::new();
        for (axis, index) in enclosure.indices(place).into_iter().enumerate() {
            match (spared[axis], index == 0, index == degrees[axis]) {
                (_, true, true)
                | ([true, true], ..)
                | ([true, false], _, true)
                | ([false, true], true, _) => {}
                ([false, false], low, high) if low || high => face.push(high),
                _ => return None,
            }
        }
        Some(face)
    };
    let nonzero = enclosure.coefficients.iter().enumerate().filter(|(_, c)| sign * c.middle > c.radius);
    let faces: FxHashSet<_> = nonzero.filter_map(|(place, _)| face_of(place)).collect();
    let closed = (0..degrees.len()).filter(|&axis| degrees[axis] > 0 && spared[axis] == [false; 2]);
    faces.len() == 1 << closed.count()
}
