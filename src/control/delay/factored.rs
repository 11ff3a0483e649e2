//! The roots of an equation with fixed delays that lie right of a line, and its verdict.
//!
//! The factor without delays has exact roots, and repeated factors are taken once. With algebraic
//! numbers, Lindemann's theorem then leaves only 0 as a repeated root or a root on the axis.

use std::f64::consts::PI;

use dashu_ratio::RBig;

use super::disc::{conjugate, nearest};
use super::function::{Function, PRECISIONS, rounded};
use super::refine::{Found, refine};
use super::search::roots_in;
use super::terms::{delay_names, distinct_factors, terms};
use super::winding::{Counter, Rectangle};
use crate::control::isolate::ACCURATE_BITS;
use crate::control::{Root, Roots, Side, Time};
use crate::det::Work;
use crate::error::{Error, Result};
use crate::number::{ComplexBall, Number, Wide};
use crate::poly::Polynomial;

/// The most roots that are listed.
pub(super) const MOST_ROOTS: usize = 5000;
/// Unless a line is given, about this many stable roots are listed at most.
const FEW_ROOTS: usize = 12;

pub(super) struct Factored<'a> {
    variable: &'a str,
    /// Has no delay, and no root at 0.
    plain: Polynomial,
    /// Each with its multiplicity.
    delayed: Vec<(Function, usize)>,
    /// The multiplicity of the root at 0.
    pub origin: usize,
    work: &'a Work,
}

impl<'a> Factored<'a> {
    /// For a real polynomial in the variable and its fixed delays, which is not zero.
    pub fn new(polynomial: &Polynomial, variable: &'a str, work: &'a Work) -> Result<Self> {
        let polynomial = polynomial.clone().merged();
        let mut plain = polynomial.content(&delay_names(&polynomial))?;
        let mut delayed = Vec::new();
        for (factor, multiplicity) in distinct_factors(&polynomial.quotient(&plain)?)? {
            match &terms(&factor, variable)?[..] {
                [only] => plain = plain * only.factor.pow(multiplicity as u32),
                several => delayed.push((Function::new(several.to_vec(), variable)?, multiplicity)),
            }
        }
        let nonzero = plain.without_monomial(&plain.common_monomial());
        let origin = (plain.degree(variable) - nonzero.degree(variable)) as usize
            + delayed.iter().map(|(function, multiplicity)| function.origin * multiplicity).sum::<usize>();
        Ok(Self { variable, plain: nonzero, delayed, origin, work })
    }

    pub fn plain(&self) -> &Polynomial {
        &self.plain
    }

    pub fn functions(&self) -> impl Iterator<Item = &Function> {
        self.delayed.iter().map(|factor| &factor.0)
    }

    /// Every root on or right of a line that is not right of 0, and perhaps some others.
    pub fn roots(&self, line: f64) -> Result<Vec<Root>> {
        let mut roots = Roots::of(&self.plain, self.variable, Time::Continuous)?.as_slice().to_vec();
        roots.extend(vec![Root::new(&ComplexBall::default(), self.origin, Side::Boundary); self.origin]);
        for (function, multiplicity) in &self.delayed {
            for found in self.search(function, line)? {
                let (Found { disc, count }, side) = sided(function, found);
                let mirrored = (!disc.touches(disc.centre.to_wide().1)).then(|| conjugate(&disc));
                for disc in mirrored.into_iter().chain([disc]) {
                    roots.extend(vec![Root::new(&disc, count * multiplicity, side); count * multiplicity]);
                }
            }
        }
        Ok(roots)
    }

    fn search(&self, function: &Function, line: f64) -> Result<Vec<Found>> {
        function.check_type(self.variable, line)?;
        let counter = Counter::new(function, MOST_ROOTS / 2, self.work);
        // The rectangle begins a little left of the line, since a root may lie on that.
        for nudge in [0.013, 3.1e-4, 1.7e-6, 2.3e-9] {
            let left = line - nudge / function.longest_delay();
            let Some(reach) = function.reach(left).filter(|_| left < line) else { continue };
            let rectangle = Rectangle::new([left.max(-reach), reach], [-nudge * reach, reach]);
            if let Some(found) = roots_in(&counter, rectangle, 0)? {
                return Ok(found);
            }
        }
        Err(Error::limit(format!(
            "the roots right of {line} are over the limit of {MOST_ROOTS}, or too close to tell apart{}",
            if line < 0.0 { "; move ⟨right_of⟩ to the right" } else { "" }
        )))
    }

    /// A short negative number that has a few roots right of it, the rightmost among them wherever
    /// there is one. `None` where there are only finitely many roots.
    pub fn line(&self) -> Result<Option<f64>> {
        let Some(longest) = self.functions().map(Function::longest_delay).reduce(f64::max) else {
            return Ok(None);
        };
        self.functions().try_for_each(|function| function.check_type(self.variable, 0.0))?;
        let count = |line: f64, most: usize| {
            let each =
                self.functions().map(|function| Counter::new(function, most, self.work).right_of(line));
            each.sum::<Result<Option<usize>>>()
        };
        let unstable = count(0.0, MOST_ROOTS / 2)?.unwrap_or(0);
        let (few, many) = (unstable + FEW_ROOTS, unstable + 20 * FEW_ROOTS);
        // Go left in doubling steps until there are roots, and bisect if there are then too many.
        let (mut empty, mut crowded, mut line, mut halvings) = (0.0, None, rounded(-0.25 / longest, 1), 0);
        let mut fallback = None;
        while halvings < 8 && line * longest > -1e4 {
            match count(line, many)? {
                Some(0) => empty = line,
                Some(found) if found <= few => return Ok(Some(line)),
                found => (crowded, fallback) = (Some(line), found.map(|_| line).or(fallback)),
            }
            halvings += usize::from(crowded.is_some());
            line = crowded.map_or(2.0 * line, |crowded| rounded(crowded.midpoint(empty), 2 + halvings / 3));
        }
        Ok(Some(fallback.unwrap_or(empty)))
    }
}

/// The root with its real part to all digits, and its side.
fn sided(function: &Function, mut found: Found) -> (Found, Side) {
    let is_sharp = |disc: &ComplexBall| disc.radius.shifted(ACCURATE_BITS) <= disc.centre.to_wide().0.abs();
    for level in 1..PRECISIONS.len() {
        if is_sharp(&found.disc) {
            break;
        }
        if found.disc.touches(found.disc.centre.to_wide().0) && is_on_axis(function, &found) {
            return (found, Side::Boundary);
        }
        // A disc within the last one, and with as many roots, has the same ones.
        let is_within =
            |finer: &Found| (&finer.disc - found.disc.midpoint()).upper_bound() <= found.disc.radius;
        found = refine(function, &found.disc, found.count, level).filter(is_within).unwrap_or(found);
    }
    let side = match found.disc.centre.to_wide().0 {
        re if found.disc.touches(re) => Side::Unknown,
        re if re < Wide::ZERO => Side::Stable,
        _ => Side::Unstable,
    };
    (found, side)
}

/// Whether the disc holds a root iω at which each ω·τ is a multiple of π/12, as for s + exp(−sπ/2).
/// The exponentials there are exact numbers.
fn is_on_axis(function: &Function, found: &Found) -> bool {
    let number = |above: i64, below: i64| Number::rational(RBig::from(above) / RBig::from(below));
    let root = |square: i64| Number::from(square).sqrt().expect("it is rational");
    let turn = (root(6) + root(2) - (root(6) - root(2)) * Number::i()) * number(1, 4);
    let steps = |delay: &Number| (nearest(&found.disc).im * delay.to_complex().re * 12.0 / PI).round() as i64;
    let angle = |delay: &Number| Number::pi() * number(steps(delay), 12);
    let shortest = &function.terms[1].0;
    let Some(frequency) = shortest.inverse().map(|inverse| angle(shortest) * inverse) else { return false };
    let point = &frequency * Number::i();
    let value = function.terms.iter().try_fold(Number::ZERO, |sum, (delay, coefficients)| {
        let factor = coefficients.iter().rev().fold(Number::ZERO, |sum, x| sum * &point + x);
        (delay * &frequency == angle(delay))
            .then(|| sum + factor * turn.pow(steps(delay).rem_euclid(24) as u32))
    });
    let distance =
        (point.to_ball(2 * PRECISIONS[PRECISIONS.len() - 1]) - found.disc.midpoint()).upper_bound();
    value.is_some_and(|value| value.is_zero()) && distance <= found.disc.radius
}
