//! From a guess to a small disc that is proved to hold a root: Newton's method, then Rouché's theorem.

use num_complex::Complex64;

use super::disc::{Short, may_vanish};
use super::function::{Function, PRECISIONS};
use crate::control::isolate::ACCURATE_BITS;
use crate::number::{ComplexBall, Wide};

const MOST_STEPS: usize = 40;

/// A disc that holds exactly `count` roots. Where it touches an axis, its centre is on that axis.
#[derive(Clone, Debug)]
pub(super) struct Found {
    pub disc: ComplexBall,
    pub count: usize,
}

/// Where Newton's method in doubles leads once the `known` roots are divided out (Maehly's way).
/// It stops early where doubles cannot show the value.
pub(super) fn guess(function: &Function, mut point: Complex64, known: &[Complex64]) -> Option<Complex64> {
    for _ in 0..MOST_STEPS {
        let series = function.short.taylor(&Short::point(point), 2);
        let Some(series) = series.filter(|series| series[0].centre.norm() > 4.0 * series[0].radius) else {
            return Some(point);
        };
        let pull: Complex64 = known.iter().map(|root| (point - root).finv()).sum();
        let step = (series[1].centre.fdiv(series[0].centre) - pull).finv();
        point = Some(point - step).filter(|next| next.is_finite())?;
        if step.norm() <= 1e-9 * point.norm() {
            return Some(point);
        }
    }
    None
}

/// The cluster of `count` roots that Newton's method finds from a point, at the precision `level`
/// or a higher one. The root at 0 is never found.
pub(super) fn refine(function: &Function, start: &ComplexBall, count: usize, level: usize) -> Option<Found> {
    let mut point = start.midpoint();
    for (level, bits) in PRECISIONS.into_iter().enumerate().skip(level) {
        point = converged(function, level, point.with_bits(bits).midpoint(), count)?;
        let Some(mut disc) = enclosure(function, level, &point, count) else { continue };
        let (re, im) = disc.centre.to_wide();
        if disc.touches(im) || disc.touches(re) {
            let on_axis =
                if disc.touches(im) { point.re().into() } else { ComplexBall::from(point.im()).turned(1) };
            let Some(moved) = enclosure(function, level, &on_axis, count) else { continue };
            disc = moved;
        }
        if disc.is_accurate(ACCURATE_BITS as usize) {
            return Some(Found { disc, count });
        }
    }
    None
}

/// Newton's method on the derivative of order `count` − 1, as far as this precision goes.
fn converged(function: &Function, level: usize, mut point: ComplexBall, count: usize) -> Option<ComplexBall> {
    let (bits, start) = (PRECISIONS[level] as i64, point.upper_bound());
    for _ in 0..MOST_STEPS {
        let series = function.long(level).taylor(&point, count + 1)?;
        if may_vanish(&series[count - 1]) || may_vanish(&series[count]) {
            return Some(point);
        }
        let step = (&series[count - 1] * series[count].inverse()?).over(count as u64);
        point = (point - &step).midpoint();
        if function.origin > 0 && point.upper_bound() < start.shifted(-20) {
            return None;
        }
        if step.upper_bound() <= point.lower_bound().shifted(-bits * 3 / 8) {
            return Some(point);
        }
    }
    None
}

/// A disc about the point that holds exactly `count` roots.
fn enclosure(function: &Function, level: usize, point: &ComplexBall, count: usize) -> Option<ComplexBall> {
    let expansion = function.long(level).about(point, usize::MAX).expansion(point, count + 1)?;
    let (series, size) = (&expansion.series, point.upper_bound().log2());
    // At four times each of these, the lower terms add up to a third of the chosen one.
    let spread = |k: usize| (series.most[k].log2() - series.least[count].log2()) / (count - k) as f64;
    let radius =
        4.0 * (0..count).map(spread).fold((size - PRECISIONS[level] as f64).max(-1000.0), f64::max).exp2();
    (radius.is_finite() && expansion.holds(count, radius))
        .then(|| point.midpoint().widened(Wide::from(radius)))
}
