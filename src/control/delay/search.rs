//! Every root in a rectangle.
//!
//! Bisection and Newton's method only look for roots. The proof is that the discs found are
//! disjoint, and hold as many roots as the argument principle counts.

use num_complex::Complex64;

use super::disc::{conjugate, long_point, may_vanish, nearest};
use super::refine::{Found, guess, refine};
use super::winding::{Counter, Rectangle};
use crate::error::Result;

/// Where a rectangle is cut. Roots of simple models lie at simple fractions, and these are none.
const CUTS: [f64; 3] = [0.4871, 0.5613, 0.3947];

struct Search<'a> {
    counter: &'a Counter<'a>,
    whole: Rectangle,
    level: usize,
    /// On and above the real axis, but for the root at 0.
    found: Vec<Found>,
    /// Every known root, once for each time it occurs.
    points: Vec<Complex64>,
}

/// The roots on and above the real axis in a rectangle that reaches a little below it, but for the
/// root at 0. They are refined at the precision `level` or a higher one. `None` where a root is too
/// near a side, or two are too near each other.
pub(super) fn roots_in(counter: &Counter, whole: Rectangle, level: usize) -> Result<Option<Vec<Found>>> {
    let Some(total) = counter.inside(&whole)? else { return Ok(None) };
    let points = vec![Complex64::ZERO; counter.function.origin];
    let mut search = Search { counter, whole, level, found: Vec::new(), points };
    let mut pending = vec![(whole, total)];
    while let Some((rectangle, count)) = pending.pop() {
        let centre = (rectangle.low + rectangle.high) / 2.0;
        while search.known_in(&rectangle) < count && search.try_from(centre)? {}
        let missing = count.saturating_sub(search.known_in(&rectangle));
        if missing == 0 {
            continue;
        }
        match halves(counter, &rectangle, count)? {
            Some(halves) => pending.extend(halves),
            None if search.add(centre, missing)? => {}
            None => return Ok(None),
        }
    }
    let is_clear = |point: &Complex64| [1e-15, -1e-15].map(|side| whole.holds(*point, side * point.norm()));
    let is_proved =
        search.known_in(&whole) == total && search.points.iter().map(is_clear).all(|[a, b]| a == b);
    Ok(is_proved.then_some(search.found))
}

/// The two parts of a rectangle and their counts, or `None` where it is too small to cut.
fn halves(counter: &Counter, rectangle: &Rectangle, count: usize) -> Result<Option<[(Rectangle, usize); 2]>> {
    let size = rectangle.high - rectangle.low;
    for share in CUTS.into_iter().filter(|_| size.norm() > 1e-12 * rectangle.high.norm()) {
        let (mut first, mut second) = (*rectangle, *rectangle);
        let cut = rectangle.low + size * share;
        if size.re > size.im {
            (first.high.re, second.low.re) = (cut.re, cut.re);
        } else {
            (first.high.im, second.low.im) = (cut.im, cut.im);
        }
        if let Some(part) = counter.inside(&second)? {
            return Ok(Some([(second, part), (first, count.saturating_sub(part))]));
        }
    }
    Ok(None)
}

impl Search<'_> {
    fn known_in(&self, rectangle: &Rectangle) -> usize {
        self.points.iter().filter(|point| rectangle.holds(**point, 0.0)).count()
    }

    fn is_wanted(&self, point: Complex64) -> bool {
        self.whole.holds(Complex64::new(point.re, point.im.abs()), 0.0)
    }

    /// Whether Newton's method leads from here to a new root.
    fn try_from(&mut self, start: Complex64) -> Result<bool> {
        self.counter.spend(10.0)?;
        match guess(self.counter.function, start, &self.points).filter(|point| self.is_wanted(*point)) {
            Some(point) => self.add(point, 1),
            None => Ok(false),
        }
    }

    /// Whether there is a new cluster of this many roots near the point.
    fn add(&mut self, point: Complex64, count: usize) -> Result<bool> {
        self.counter.spend(100.0)?;
        let start = long_point(Complex64::new(point.re, point.im.abs()), 64);
        let Some(Found { mut disc, .. }) = refine(self.counter.function, &start, count, self.level) else {
            return Ok(false);
        };
        if nearest(&disc).im < 0.0 {
            disc = conjugate(&disc);
        }
        let point = nearest(&disc);
        let is_near = |known: &Complex64| (known - point).l1_norm() <= 1e-14 * point.l1_norm();
        let is_known = self.points.iter().any(is_near)
            && self.found.iter().any(|known| may_vanish(&(&known.disc - &disc)));
        if is_known || !self.is_wanted(point) {
            return Ok(false);
        }
        let images =
            if disc.touches(disc.centre.to_wide().1) { &[point][..] } else { &[point, point.conj()] };
        self.points.extend(images.iter().flat_map(|image| std::iter::repeat_n(*image, count)));
        self.found.push(Found { disc, count });
        Ok(true)
    }
}
