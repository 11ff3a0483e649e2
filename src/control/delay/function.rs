//! A function Σ pⱼ(s)·exp(−τⱼ·s) with exact real numbers, and how far out its roots can lie.

use std::cell::OnceCell;
use std::cmp::Ordering;

use super::disc::{Short, exp_above};
use super::expansion::{Enclosed, Part, Sizes};
use super::terms::{Term, advanced, at_origin, sign};
use crate::control::isolate::check_degree;
use crate::error::{Error, Result};
use crate::number::{ComplexBall, Number, Wide};
use crate::poly::Polynomial;

/// The precisions that are tried in turn.
pub(super) const PRECISIONS: [usize; 4] = [128, 256, 512, 1024];
/// Delays and roots beyond this size or its inverse are refused, so that their products fit in doubles.
const MOST_SIZE: f64 = 1e100;

/// The terms by ascending delay, less the shortest, which moves no root. The delays must be numbers.
pub(super) fn ordered(mut terms: Vec<Term>) -> Result<Vec<(Number, Polynomial)>> {
    let delay = |term: &Term| term.delay.as_constant().expect("the delay is fixed");
    terms.sort_by(|a, b| sign(&(delay(a) - delay(b))));
    let shortest = terms.first().map(delay).unwrap_or_default();
    let ordered: Vec<_> = terms.into_iter().map(|term| (delay(&term) - &shortest, term.factor)).collect();
    match ordered.iter().skip(1).find(|term| !(1.0 / MOST_SIZE..MOST_SIZE).contains(&term.0.to_complex().re))
    {
        Some(term) => Err(Error::limit(format!(
            "a delay of {} is past the limits of 1e-100 and 1e100; change the unit of time",
            term.0.to_wide().0
        ))),
        None => Ok(ordered),
    }
}

/// The coefficients, lowest power first.
pub(super) fn dense(polynomial: &Polynomial, variable: &str) -> Result<Vec<Polynomial>> {
    check_degree(polynomial.degree(variable).into(), &format!("the determinant, in {variable},"))?;
    let mut all = vec![Polynomial::default(); polynomial.degree(variable) as usize + 1];
    polynomial
        .collect_in(variable)
        .into_iter()
        .for_each(|(power, coefficient)| all[power as usize] = coefficient);
    Ok(all)
}

/// The coefficients of a polynomial in this variable alone.
pub(super) fn numbers(polynomial: &Polynomial, variable: &str) -> Result<Vec<Number>> {
    Ok(dense(polynomial, variable)?
        .iter()
        .map(|x| x.as_constant().expect("the parameters are fixed"))
        .collect())
}

pub(super) fn part(delay: &Number, coefficients: Vec<ComplexBall>, bits: usize) -> Part<ComplexBall> {
    Part { rate: (-delay).to_ball(bits), delay: delay.to_complex().re, coefficients }
}

pub(super) struct Function {
    /// By ascending delay, from 0.
    pub terms: Vec<(Number, Vec<Number>)>,
    /// The multiplicity of the root at 0.
    pub origin: usize,
    pub short: Enclosed<Short>,
    long: [OnceCell<Enclosed<ComplexBall>>; PRECISIONS.len()],
}

impl Function {
    /// From terms without parameters, of which there is at least one.
    pub fn new(terms: Vec<Term>, variable: &str) -> Result<Self> {
        let exact = |(delay, factor): (Number, Polynomial)| Ok((delay, numbers(&factor, variable)?));
        let ordered = ordered(terms.clone())?.into_iter().map(exact).collect::<Result<Vec<_>>>()?;
        // A power of two brings the coefficients near 1.
        let lead = ordered[0].1.last().map_or(0, |lead| lead.to_wide().0.parts().1);
        let short = |(delay, coefficients): &(Number, Vec<Number>)| Part {
            rate: Short::from(&(-delay).to_ball(64)),
            delay: delay.to_complex().re,
            coefficients: coefficients.iter().map(|x| Short::from(&x.to_ball(64).shifted(-lead))).collect(),
        };
        let (short, origin) = (Enclosed(ordered.iter().map(short).collect()), at_origin(&terms, variable).0);
        Ok(Self { terms: ordered, origin, short, long: Default::default() })
    }

    /// The function at the precision `PRECISIONS[level]`.
    pub fn long(&self, level: usize) -> &Enclosed<ComplexBall> {
        let bits = PRECISIONS[level];
        let long = |(delay, all): &(Number, Vec<Number>)| {
            part(delay, all.iter().map(|x| x.to_ball(bits)).collect(), bits)
        };
        self.long[level].get_or_init(|| Enclosed(self.terms.iter().map(long).collect()))
    }

    pub fn longest_delay(&self) -> f64 {
        self.short.0.last().map_or(0.0, |part| part.delay)
    }

    /// Whether −s̄ is a root wherever s is.
    pub fn is_symmetric(&self) -> bool {
        let span = &self.terms[self.terms.len() - 1].0;
        [0, 1].into_iter().any(|parity| {
            self.terms.iter().zip(self.terms.iter().rev()).all(|(term, image)| {
                let reflected =
                    image.1.iter().enumerate().map(|(k, x)| if k % 2 == parity { -x } else { x.clone() });
                &term.0 + &image.0 == *span && term.1.iter().cloned().eq(reflected)
            })
        })
    }

    /// No root with a real part of `line` or more has this modulus or a greater one.
    pub fn reach(&self, line: f64) -> Option<f64> {
        reach(&self.sizes(), line)
    }

    fn sizes(&self) -> Vec<Sizes> {
        self.long(0).sizes().expect("long numbers do not overflow")
    }

    /// Why no bound holds the roots right of this line, if the type of the equation is the reason.
    pub fn check_type(&self, variable: &str, line: f64) -> Result<()> {
        let sizes = self.sizes();
        if sizes.iter().any(|part| part.most.len() > sizes[0].most.len()) {
            return Err(advanced(variable));
        }
        if sizes.iter().skip(1).all(|part| part.most.len() < sizes[0].most.len())
            || lead(&sizes, line).is_some()
        {
            return Ok(());
        }
        // Bisection finds where the undelayed leading term begins to outweigh the delayed ones.
        let mut ends = [line, 1.0 / self.longest_delay()];
        while lead(&sizes, ends[1]).is_none() && ends[1] < MOST_SIZE {
            ends[1] *= 2.0;
        }
        for _ in 0..2000 {
            let middle = ends[0].midpoint(ends[1]);
            ends[usize::from(lead(&sizes, middle).is_some())] = middle;
        }
        let is_chain = sizes.iter().filter(|part| part.most.len() == sizes[0].most.len()).count() == 2;
        let edge = if (ends[1] * self.longest_delay()).abs() < 1e-7 { 0.0 } else { rounded(ends[1], 4) };
        let (verb, advice) =
            (if is_chain { "has" } else { "may have" }, "; give ⟨right_of⟩ a line right of that");
        Err(Error::input(format!(
            "the equation is of neutral type, since its highest power of {variable} is delayed too, and it {verb} infinitely many roots near the line Re {variable} = {edge}{}",
            if edge < 0.0 {
                advice
            } else {
                "; only a neutral equation whose undelayed leading term outweighs the delayed ones is decided"
            }
        )))
    }
}

/// The value to this many significant digits.
pub(super) fn rounded(value: f64, digits: usize) -> f64 {
    format!("{value:.*e}", digits - 1).parse().unwrap_or(value)
}

/// The greatest modulus of the coefficient of s^power in the parts, right of the line.
fn weighted(parts: &[Sizes], power: usize, line: f64) -> Option<Wide> {
    let mut present = parts.iter().filter_map(|part| Some((part.delay, *part.most.get(power)?)));
    present.try_fold(Wide::ZERO, |sum, (delay, size)| Some((sum + size * exp_above(-delay * line)?).padded()))
}

/// The least modulus of the whole coefficient of the highest power of s right of the line, if positive.
fn lead(parts: &[Sizes], line: f64) -> Option<Wide> {
    let degree = parts[0].most.len() - 1;
    let least = parts[0].least[degree] - weighted(&parts[1..], degree, line)?;
    (least.partial_cmp(&Wide::ZERO) == Some(Ordering::Greater)).then_some(least)
}

/// Fujiwara's bound: where |s| > 2·(Aₖ/lead)^(1/(n − k)) for each k, the highest power outweighs the rest.
pub(super) fn reach(parts: &[Sizes], line: f64) -> Option<f64> {
    let (degree, lead) = (parts[0].most.len() - 1, lead(parts, line)?);
    let least = 0.1 / parts[parts.len() - 1].delay.max(1.0);
    let radius = (0..degree).try_fold(least, |radius, power| {
        let size = (weighted(parts, power, line)? / lead).log2() / (degree - power) as f64;
        Some(radius.max(2.03 * size.exp2()))
    })?;
    (radius < MOST_SIZE && parts.iter().all(|part| part.most.len() <= degree + 1)).then_some(radius)
}
