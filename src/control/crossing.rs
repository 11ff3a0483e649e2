//! Where the branches of a locus pass the stability boundary.

use num_complex::Complex64;

use super::roots::{Root, Roots, Side, Time};
use crate::error::Result;

const MOST_CROSSINGS: usize = 64;
const MOST_STEPS: usize = 24;

/// A value of the parameter at which a root passes the imaginary axis or the unit circle.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct LocusCrossing {
    value: f64,
    point: Complex64,
    destabilises: bool,
}

impl LocusCrossing {
    /// The value of the parameter, to about eight digits.
    pub fn value(&self) -> f64 {
        self.value
    }

    /// The root there.
    pub fn point(&self) -> Complex64 {
        self.point
    }

    /// Whether the root leaves the stable side as the parameter grows.
    pub fn destabilises(&self) -> bool {
        self.destabilises
    }
}

/// The crossings between the samples of each branch, by ascending value.
pub(super) fn crossings(
    branches: &[Vec<(f64, Root)>],
    time: Time,
    roots_at: &dyn Fn(f64) -> Result<Option<Roots>>,
) -> Result<Vec<LocusCrossing>> {
    let mut steps = Vec::new();
    for branch in branches {
        let off: Vec<_> =
            branch.iter().filter(|point| matches!(point.1.side(), Side::Stable | Side::Unstable)).collect();
        let changes = off.windows(2).filter(|pair| pair[0].1.side() != pair[1].1.side());
        steps.extend(changes.map(|pair| [0, 1].map(|end| (pair[end].0, pair[end].1.to_complex()))));
    }
    steps.sort_by(|a, b| a[0].0.total_cmp(&b[0].0));
    steps.truncate(MOST_CROSSINGS);
    let refined = steps.into_iter().map(|ends| refine(ends, time, roots_at)).collect::<Result<Vec<_>>>()?;
    let mut crossings: Vec<_> = refined.into_iter().flatten().collect();
    crossings.sort_by(|a, b| a.value.total_cmp(&b.value));
    Ok(crossings)
}

/// Regula falsi on the distance past the boundary, with the Illinois rule. `None` where that does
/// not go to zero, as when the root changes sides through infinity.
fn refine(
    mut ends: [(f64, Complex64); 2],
    time: Time,
    roots_at: &dyn Fn(f64) -> Result<Option<Roots>>,
) -> Result<Option<LocusCrossing>> {
    let excess = |z: Complex64| if time == Time::Discrete { z.norm() - 1.0 } else { z.re };
    let mut weights = ends.map(|end| excess(end.1));
    let (destabilises, negligible) = (weights[0] < weights[1], 1e-10 * (weights[0] - weights[1]).abs());
    let mut last_moved = None;
    for _ in 0..MOST_STEPS {
        let share = weights[0] / (weights[0] - weights[1]);
        let (value, guess) =
            (ends[0].0 + share * (ends[1].0 - ends[0].0), ends[0].1 + share * (ends[1].1 - ends[0].1));
        let Some(roots) = (if value.is_finite() { roots_at(value)? } else { None }) else { break };
        let points = roots.into_iter().map(Root::to_complex);
        let Some(point) = points.min_by(|a, b| (a - guess).norm().total_cmp(&(b - guess).norm())) else {
            break;
        };
        if excess(point).abs() <= negligible.max(1e-15 * point.norm()) {
            let is_zero = value.abs() <= 1e-9 * (ends[1].0 - ends[0].0);
            let value = if is_zero { 0.0 } else { format!("{value:.7e}").parse().unwrap_or(value) };
            let point =
                if time == Time::Discrete { point / point.norm() } else { Complex64::new(0.0, point.im) };
            return Ok(Some(LocusCrossing { value, point, destabilises }));
        }
        let moved = usize::from((excess(point) > 0.0) == destabilises);
        (ends[moved], weights[moved]) = ((value, point), excess(point));
        if last_moved.replace(moved) == Some(moved) {
            weights[1 - moved] /= 2.0;
        }
    }
    Ok(None)
}
