//! Counts of roots by the argument principle.
//!
//! A path is covered by pieces on each of which the function is proved to stay within 88° of one
//! direction. Neighbours share a point, so their directions differ by under 180°, and the
//! differences add up to the whole turn, whatever the rounding.

use std::cell::Cell;
use std::f64::consts::{PI, TAU};

use num_complex::Complex64;

use super::disc::{Disc, Short, long_point};
use super::expansion::{Enclosed, SHARE, deviation};
use super::function::{Function, PRECISIONS};
use crate::det::Work;
use crate::error::{Error, Result};
use crate::number::Wide;

/// The order to which exponentials are expanded, besides that of a root at 0.
const ORDER: usize = 7;
/// A piece is at least this much of its distance from 0, so that doubles can mark its ends.
const LEAST_RADIUS: f64 = 1e-13;
/// The limit on the arithmetic of one counter, in products of doubles: about a minute.
const MOST_PRODUCTS: f64 = 5e9;

#[derive(Clone, Copy, Debug)]
pub(super) struct Rectangle {
    pub low: Complex64,
    pub high: Complex64,
}

impl Rectangle {
    pub fn new(re: [f64; 2], im: [f64; 2]) -> Self {
        Self { low: Complex64::new(re[0], im[0]), high: Complex64::new(re[1], im[1]) }
    }

    /// Whether the point is inside, with the sides moved out by `margin`.
    pub fn holds(&self, point: Complex64, margin: f64) -> bool {
        let (before, after) = (point - self.low, self.high - point);
        [before.re, before.im, after.re, after.im].iter().all(|&gap| gap > -margin)
    }

    fn corners(&self) -> [Complex64; 4] {
        [
            self.low,
            Complex64::new(self.high.re, self.low.im),
            self.high,
            Complex64::new(self.low.re, self.high.im),
        ]
    }
}

/// Counts the roots of a function. A count is `None` where a root is on the path or too near it, or
/// where there seem to be more than `most`.
pub(super) struct Counter<'a> {
    pub function: &'a Function,
    work: &'a Work,
    most: usize,
    products: Cell<f64>,
}

enum Step {
    Cover(Complex64, Complex64),
    Turn(f64),
}

impl<'a> Counter<'a> {
    pub fn new(function: &'a Function, most: usize, work: &'a Work) -> Self {
        Self { function, work, most, products: Cell::new(0.0) }
    }

    pub fn inside(&self, rectangle: &Rectangle) -> Result<Option<usize>> {
        let [a, b, c, d] = rectangle.corners();
        Ok(self.follow(&[a, d, c, b, a])?.map(|(first, last)| ((first - last) / TAU).round() as usize))
    }

    /// The number of roots right of a line that is not right of 0.
    pub fn right_of(&self, line: f64) -> Result<Option<usize>> {
        let reach = self.function.reach(line).filter(|_| line != 0.0 || self.function.origin == 0);
        let Some(reach) = reach else { return Ok(None) };
        // The function is real at both ends of the upper half, and the lower half turns as much.
        let [a, b, c, d] = Rectangle::new([line.max(-reach), reach], [0.0, reach]).corners();
        Ok(self
            .follow(&[a, d, c, b])?
            .map(|(first, last)| ((first / PI).round() - (last / PI).round()) as usize))
    }

    /// The directions on the first and the last piece of a path, the latter with its whole turns.
    /// Paths go up their left side first, where too many roots show soonest.
    fn follow(&self, corners: &[Complex64]) -> Result<Option<(f64, f64)>> {
        let mut steps: Vec<_> = corners.windows(2).rev().map(|ends| Step::Cover(ends[0], ends[1])).collect();
        let (mut angles, most_turn) = (None, TAU * (self.most + self.function.terms[0].1.len()) as f64);
        while let Some(step) = steps.pop() {
            match step {
                Step::Turn(angle) => {
                    let (first, last): (f64, f64) = angles.unwrap_or((angle, angle));
                    angles = Some((first, angle + TAU * ((last - angle) / TAU).round()));
                    if (last - first).abs() > most_turn {
                        return Ok(None);
                    }
                }
                Step::Cover(from, to) => {
                    let (centre, half) = ((from + to) / 2.0, (to - from).l1_norm() / 2.0);
                    let least = (LEAST_RADIUS * centre.l1_norm()).max(1e-250);
                    let wanted = (1.02 * half).max(least);
                    let Some((radius, angle)) = self.cover(centre, [least, wanted], from.re != to.re)? else {
                        return Ok(None);
                    };
                    // The hundredth that is left unused covers the rounding of the ends.
                    let along = (to - from) * (0.495 * radius / half);
                    match radius < wanted && 0.99 * radius < half {
                        true => steps.extend([
                            Step::Cover(centre + along, to),
                            Step::Turn(angle),
                            Step::Cover(from, centre - along),
                        ]),
                        false => steps.push(Step::Turn(angle)),
                    }
                }
            }
        }
        Ok(angles)
    }

    /// A radius within the two `radii`, and the direction that the function keeps to within it.
    fn cover(&self, centre: Complex64, radii: [f64; 2], is_level: bool) -> Result<Option<(f64, f64)>> {
        let (function, order) = (self.function, ORDER + self.function.origin);
        let piece = Piece { left: centre.re, radii, is_level, order };
        self.spend(1.0)?;
        if let Some(found) = piece.cover(&function.short, &Short::point(centre)) {
            return Ok(found);
        }
        for (level, bits) in PRECISIONS.into_iter().enumerate() {
            self.spend(bits as f64 / 4.0)?;
            if let Some(found) = piece.cover(function.long(level), &long_point(centre, bits)) {
                return Ok(found);
            }
        }
        Ok(None)
    }

    /// Counts an expansion that costs this many in doubles.
    pub fn spend(&self, expansions: f64) -> Result<()> {
        let products: usize = self.function.terms.iter().map(|term| (term.1.len() + 2 * ORDER).pow(2)).sum();
        let (before, after) = (self.products.get(), self.products.get() + expansions * products as f64);
        self.products.set(after);
        if after > MOST_PRODUCTS {
            return Err(Error::limit(format!(
                "counting the roots is over the limit of {MOST_PRODUCTS:e} operations; reduce the model, or ask about fewer roots"
            )));
        }
        if (before / 1e5).floor() == (after / 1e5).floor() { Ok(()) } else { self.work.advance(0) }
    }
}

struct Piece {
    /// The real part of the centre.
    left: f64,
    radii: [f64; 2],
    /// Whether the real part varies along it.
    is_level: bool,
    order: usize,
}

impl Piece {
    /// `None` where more digits are needed, and `Some(None)` where a root is too near.
    fn cover<D: Disc>(&self, function: &Enclosed<D>, centre: &D) -> Option<Option<(f64, f64)>> {
        let shifted = function.about(centre, usize::MAX);
        // Far from the roots the undelayed term outweighs the others, however they turn.
        let sizes = shifted.sizes()?;
        let outweighs = |radius: f64| {
            let left = if self.is_level { self.left - radius } else { self.left };
            deviation(&sizes, 0, radius, left).is_some_and(|rest| rest < sizes[0].least[0] * SHARE.into())
        };
        let far = outweighs(0.0).then(|| self.largest(sizes[0].reach(), outweighs)).flatten();
        let far = far.map(|radius| (radius, shifted.0[0].coefficients[0].angle()));
        let longest = sizes[sizes.len() - 1].delay;
        if far.is_some_and(|(radius, _)| radius >= self.radii[1] || radius * longest >= 1.0) {
            return Some(far);
        }
        let expansion = shifted.expansion(centre, self.order)?;
        if expansion.series.least[0] < expansion.series.most[0] * Wide::from(0.999) {
            return None;
        }
        let near =
            self.largest(expansion.series.reach().min(4.0 / longest), |radius| expansion.holds(0, radius));
        Some(
            near.map(|radius| (radius, expansion.angle))
                .into_iter()
                .chain(far)
                .max_by(|a, b| a.0.total_cmp(&b.0)),
        )
    }

    /// Nearly the largest radius up to `most` that passes.
    fn largest(&self, most: f64, passes: impl Fn(f64) -> bool) -> Option<f64> {
        let radii = std::iter::successors(Some(self.radii[1].min(0.9 * most)), |radius| Some(0.7 * radius));
        radii.take_while(|&radius| radius >= self.radii[0]).find(|&radius| passes(radius))
    }
}
