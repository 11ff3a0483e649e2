//! What becomes of a computed coefficient: rounded where its bound leaves one choice, left out
//! where it cannot be told from zero, and otherwise kept with its bound.

use dashu_int::UBig;
use dashu_ratio::RBig;

use super::evidence::{Evidence, Tally};
use super::problem::Problem;
use crate::det::{Method, Options};
use crate::error::Result;
use crate::number::{Coefficient, Number, ROUNDOFF, Wide};
use crate::poly::{BoundedPolynomial, Variables};

/// (real, imaginary, error).
pub(super) type Disc = (Wide, Wide, Wide);

pub(super) enum Verdict {
    /// The real and imaginary numerators over the common denominator, and the distance moved.
    Exact(i64, i64, f64),
    /// The error over the value.
    Inexact(f64),
}

#[derive(Clone)]
pub(super) struct Rounder {
    variables: Variables,
    denominator: Option<(UBig, Wide)>,
    is_real: bool,
    is_raw: bool,
    /// The most error over value that stays within the tolerance once printed.
    pub allowance: f64,
    powers: Vec<u32>,
    coefficients: Vec<Coefficient>,
    tally: Tally,
}

impl Rounder {
    pub fn new(problem: &Problem) -> Result<Self> {
        let denominator = problem.denominator.as_ref().map(|d| (d.clone(), Wide::from_natural(d)));
        Ok(Self { denominator, ..Self::inexact(problem.variables, problem.matrix.is_real, problem.options)? })
    }

    /// For coefficients with no known denominator, none of which can be made exact.
    pub fn inexact(variables: &Variables, is_real: bool, options: &Options) -> Result<Self> {
        let tolerance = options.checked_tolerance()?;
        Ok(Self {
            variables: variables.clone(),
            denominator: None,
            is_real,
            is_raw: options.raw && options.method != Method::Auto,
            // Printing moves each of two parts by half the error at most, and rounds the bound up by a tenth.
            allowance: tolerance / (1.0 + tolerance) / 2.25,
            powers: Vec::new(),
            coefficients: Vec::new(),
            tally: Tally::default(),
        })
    }

    pub fn reserve(&mut self, terms: usize) {
        self.powers.reserve(terms * self.variables.len());
        self.coefficients.reserve(terms);
    }

    #[inline(always)]
    pub fn judge(&self, (re, im, error): Disc) -> Verdict {
        if let Some((_, scale)) = self
            .denominator
            .as_ref()
            .filter(|(_, scale)| error.is_zero() || error.parts().1 + scale.parts().1 < 0)
        {
            // In units of the spacing, the true parts are integers within `radius` of x and y, and the
            // scaling adds 3u of each. Under a half in all, only the nearest integers are left.
            let [x, y, radius] = [re, im, error].map(|part| (part * *scale).to_f64());
            if radius + 3.0 * ROUNDOFF * (x.abs() + y.abs()) < 0.499 {
                let nearest = |part: f64| (part + 0.5f64.copysign(part)) as i64;
                let (a, b) = (nearest(x), nearest(y));
                return Verdict::Exact(a, b, (x - a as f64).abs().max((y - b as f64).abs()));
            }
        }
        if error.is_zero() && re.is_zero() && im.is_zero() {
            return Verdict::Exact(0, 0, 0.0);
        }
        Verdict::Inexact(error.over(re.hypot(im)))
    }

    #[inline]
    pub fn push(&mut self, powers: &[u32], (re, im, error): Disc) {
        let im = if self.is_real { Wide::ZERO } else { im };
        let relative = match self.judge((re, im, error)) {
            Verdict::Exact(a, b, distance) if !self.is_raw => return self.push_exact(powers, a, b, distance),
            Verdict::Exact(..) => error.over(re.hypot(im)),
            Verdict::Inexact(relative) => relative,
        };
        // A disc that excludes 0 proves that the term is there. Any other may hide one as large as its far edge.
        if relative < 1.0 {
            self.tally.relative_error = self.tally.relative_error.max(relative);
            self.tally.loose += usize::from(relative > self.allowance);
        } else {
            self.tally.undecided += 1;
            self.tally.undecided_size = self.tally.undecided_size.max((re.hypot(im) + error).padded());
            if !self.is_raw {
                return;
            }
        }
        powers.iter().for_each(|&power| self.powers.push(power));
        self.coefficients.extend(std::iter::once_with(|| Coefficient::disc(re, im, error)));
    }

    /// Takes (a + b·i) over the common denominator.
    fn push_exact(&mut self, powers: &[u32], a: i64, b: i64, distance: f64) {
        self.tally.distance = Some(self.tally.distance.map_or(distance, |most| most.max(distance)));
        let Some((denominator, _)) = self.denominator.as_ref().filter(|_| a != 0 || b != 0) else { return };
        let part = |numerator: i64| Number::rational(RBig::from_parts(numerator.into(), denominator.clone()));
        self.powers.extend(powers);
        self.coefficients.push(match b {
            0 => Coefficient::ratio(a.into(), denominator.clone()),
            _ => (part(a) + part(b) * Number::i()).into(),
        });
    }

    /// As [`Self::finish`], for rounders that each took a run of the terms in descending order.
    pub fn finish_all(parts: Vec<Self>, evidence: Evidence) -> (BoundedPolynomial, Evidence) {
        let finished = parts.into_iter().map(|part| {
            (BoundedPolynomial::in_order(part.variables, part.powers, part.coefficients), part.tally)
        });
        let joined = finished.reduce(|(mut polynomial, earlier), (later, tally)| {
            polynomial.append(later);
            (polynomial, earlier.merged(tally))
        });
        let (polynomial, tally) = joined.expect("there is a part");
        (polynomial, Evidence { tally, ..evidence })
    }

    pub fn finish(self, evidence: Evidence) -> (BoundedPolynomial, Evidence) {
        (
            BoundedPolynomial::new(self.variables, self.powers, self.coefficients),
            Evidence { tally: self.tally, ..evidence },
        )
    }
}
