//! The stable values of a gain, or of any other parameter outside the exponents, for fixed delays.

use std::ops::Range;

use dashu_ratio::RBig;

use super::algebraic::{distinct_roots, real_roots};
use super::boundary::{Boundary, Gained, condition};
use super::cells::{BITS, Cut, Span, Windows, double, stable_cells};
use super::disc::nearest;
use super::equation::Equation;
use super::factored::Factored;
use super::far::{Led, only_outward_above, quiet_above};
use super::function::{ordered, reach};
use super::terms::{advanced, at_origin, distinct_factors, mirror, terms};
use crate::control::Sweep;
use crate::control::remarks::Remarks;
use crate::control::sweep::exactly;
use crate::error::{Error, Result};
use crate::number::{Number, RealBall, Wide};
use crate::poly::Polynomial;

/// The most times that a range is halved to bound the roots over it.
const MOST_HALVINGS: usize = 16;

type Undelayed<'a> = dyn Fn(Polynomial, &mut Remarks) -> Result<Vec<Range<f64>>> + 'a;

struct Gains<'a> {
    equation: &'a Equation<'a>,
    /// The distinct factors whose roots the gain moves.
    moving: Polynomial,
    sweep: &'a Sweep,
    boundary: Boundary<'a>,
    /// Where a root is at 0, or the model is undefined.
    exact: Vec<Cut>,
}

impl Equation<'_> {
    /// The product of the distinct factors that hold the gain and the variable, and the values at
    /// which the model is undefined or has a root at 0. `None` where no gain is stable.
    fn moving(&self, gain: &str, remarks: &mut Remarks) -> Result<Option<(Polynomial, Vec<Cut>)>> {
        let all = terms(self.polynomial, self.variable)?;
        let degrees: Vec<_> = ordered(all.clone())?.iter().map(|term| term.1.degree(self.variable)).collect();
        if degrees.iter().any(|&degree| degree > degrees[0]) {
            return Err(advanced(self.variable));
        }
        let (origin, lowest) = at_origin(&all, self.variable);
        let fixed = self.polynomial.content(&[gain])?;
        if origin > self.cancellation.at_origin || self.unstable(&fixed)? > 0 {
            remarks.note(format!("a root that {gain} does not move is not stable"));
            return Ok(None);
        }
        let alone = |polynomial: &Polynomial| {
            let others: Vec<_> = polynomial.occurring().into_iter().filter(|&name| name != gain).collect();
            polynomial.content(&others)
        };
        let (scale, mut cuts) = (alone(self.polynomial)?, Vec::new());
        let undefined =
            self.denominators.iter().map(alone).chain([Ok(scale.clone())]).map(|factor| (factor, None));
        for (condition, frequency) in undefined.chain([(lowest.quotient(&scale), Some(0.0))]) {
            let cut = |at| Cut { at, change: None, is_certain: true, frequency, period: None };
            cuts.extend(real_roots(&condition?, gain)?.into_iter().map(cut));
        }
        let rest = self.polynomial.quotient(&fixed)?.quotient(&scale)?;
        let factors = distinct_factors(&rest)?.into_iter();
        Ok(Some((factors.fold(Polynomial::from(1), |product, factor| product * factor.0), cuts)))
    }

    /// For a sweep of a parameter that stands in no exponent. Where it moves only a factor without
    /// delays, `undelayed` gives the intervals of that.
    pub fn gains(&self, sweep: &Sweep, remarks: &mut Remarks, undelayed: &Undelayed) -> Result<Windows> {
        let (variable, gain, (low, high)) = (self.variable, sweep.name(), sweep.range().into_inner());
        let Some((moving, exact)) = self.moving(gain, remarks)? else { return Ok(Windows::default()) };
        if !moving.has_delay() {
            let rest = self.polynomial.quotient(&self.polynomial.content(&[gain])?)?;
            return Ok(Windows { intervals: undelayed(rest, remarks)?, crossings: Vec::new() });
        }
        let condition = condition(&moving, [variable, gain], self.options, remarks)?;
        if condition.vanishes() {
            // A factor is its own mirror image, so its roots are never all on the left.
            return Ok(Windows::default());
        }
        let (gained, condition) =
            (Gained::new(&moving, variable, gain)?, Factored::new(&condition, variable, self.work)?);
        let symmetric = condition.plain().gcd(&mirror(condition.plain(), variable, &[]))?;
        let on_axis = distinct_roots(&symmetric, variable, |disc| disc.centre.to_wide().0)?;
        let algebraic = on_axis
            .into_iter()
            .filter(|(s, on)| *on && nearest(s).im > 0.0)
            .map(|root| root.0.im())
            .collect();
        let boundary = Boundary { gained: &gained, condition, algebraic, work: self.work };
        let gains = Gains { equation: self, moving, sweep, boundary, exact };
        let Some(span) = gains.span([low, high])? else { return Ok(Windows::default()) };
        let range = RealBall::from_rational(&((&span.ends[0] + &span.ends[1]) / RBig::from(2)), BITS)
            .widened(Wide::from_rational(&(&span.ends[1] - &span.ends[0])).shifted(-1).padded());
        let top = gains.highest_frequency(&range, 0)?;
        let cuts = [gains.boundary.cuts(top, Some(&range))?, gains.exact.clone()].concat();
        self.work.begin("stable gains", cuts.len() + 1)?;
        stable_cells(sweep, &span, cuts, &mut |before, cuts, inside| {
            self.work.advance(cuts.len())?;
            match (before, cuts) {
                (Some(before), [Cut { change: Some(change), .. }]) => Ok(before + change),
                _ => gains.unstable_at(inside()),
            }
        })
    }
}

impl Gains<'_> {
    fn unstable_at(&self, gain: RBig) -> Result<i64> {
        self.equation.unstable(&self.moving.substitute(self.sweep.name(), &Number::rational(gain))?)
    }

    fn floor(&self) -> f64 {
        0.01 / self.boundary.gained.longest_delay()
    }

    /// A frequency above which no gain of the range puts a root on the axis. Its existence also
    /// shows that no root comes in from infinity on the right.
    fn highest_frequency(&self, range: &RealBall, halvings: usize) -> Result<f64> {
        let function = self.boundary.gained.over(&range.clone().into());
        if let Some(top) = reach(&function.sizes().expect("long numbers do not overflow"), 0.0) {
            return Ok(quiet_above(&function, top, self.floor()));
        }
        let (variable, gain) = (self.equation.variable, self.sweep.name());
        if halvings == MOST_HALVINGS {
            return Err(Error::input(format!(
                "near {gain} = {:.4} the highest power of {variable} vanishes, or its delayed terms outweigh the undelayed one; such a neutral equation is not decided, so keep the range clear of that",
                double(range)
            )));
        }
        let quarter = range.radius.shifted(-1);
        let offset = RealBall::from_rational(&quarter.to_rational(), BITS);
        let halves =
            [range.midpoint() - &offset, range.midpoint() + offset].map(|centre| centre.widened(quarter));
        Ok(self
            .highest_frequency(&halves[0], halvings + 1)?
            .max(self.highest_frequency(&halves[1], halvings + 1)?))
    }

    /// The part of the range that needs its cuts, or `None` where all of it is unstable.
    fn span(&self, range: [f64; 2]) -> Result<Option<Span>> {
        let (mut ends, mut shown) = (range, range);
        if let Some(tail) = self.tail(range)? {
            for (side, sign) in [-1.0, 1.0].into_iter().enumerate() {
                let Some((edge, is_stable)) = self.edge(&tail, sign, sign * range[side])? else { continue };
                ends[side] = sign * edge;
                if !is_stable {
                    shown[side] = ends[side];
                } else if ends[0] >= ends[1] {
                    ends[side] = ends[1 - side] + sign * ends[1 - side].abs();
                }
            }
        }
        if ends.iter().any(|end| end.is_infinite()) {
            return Err(Error::input(format!(
                "with a delay, an infinite range needs a single loop gain, and {} is not one; give the range finite ends",
                self.sweep.name()
            )));
        }
        Ok((ends[0] < ends[1]).then(|| Span { ends: ends.map(exactly), shown }))
    }

    /// For a + k·b, what large gains do. `None` where that is not known, or the range is short anyway.
    fn tail(&self, range: [f64; 2]) -> Result<Option<Tail>> {
        let gained = self.boundary.gained;
        let led = [0, 1].map(|power| Led::new(gained.coefficient(power)));
        let ([Some(a), Some(b)], 1) = (led, gained.degree) else { return Ok(None) };
        let is_delayed = b.delay() > 0.0;
        let is_covered = a.delay() == 0.0 && (b.degree < a.degree || b.degree == a.degree && is_delayed);
        let Some(top) = only_outward_above(&a, &b, self.floor()).filter(|_| is_covered) else {
            return Ok(None);
        };
        let widest = RealBall::integer(0).widened(range[0].abs().max(range[1].abs()).min(1e300).into());
        if self.highest_frequency(&widest, MOST_HALVINGS).is_ok_and(|highest| highest < 4.0 * top) {
            return Ok(None);
        }
        let lead = |led: &Led, power| gained.coefficient(power).0[led.part].coefficients[led.degree].clone();
        let limit = if a.degree == b.degree {
            lead(&a, 0).upper_bound().over(lead(&b, 1).lower_bound())
        } else {
            f64::INFINITY
        };
        Ok(Some(Tail {
            cuts: [self.boundary.cuts(top, None)?, self.exact.clone()].concat(),
            is_delayed,
            limit,
        }))
    }

    /// A size of gain of this sign beyond which stability does not change, and whether it may be
    /// stable there. `None` where the range, which ends at the size `end`, is over first.
    fn edge(&self, tail: &Tail, sign: f64, end: f64) -> Result<Option<(f64, bool)>> {
        let sizes = tail.cuts.iter().map(|cut| (sign * double(&cut.at), cut)).filter(|cut| cut.0 > 0.0);
        let sizes: Vec<_> = sizes.collect();
        if !tail.is_delayed {
            let beyond = 2.0 * sizes.iter().map(|cut| cut.0).fold(1.0, f64::max);
            return Ok((beyond < end).then_some((beyond, true)));
        }
        // Beyond the limit a neutral chain of roots is on the right. Below it, the count can only
        // fall at the cuts that are known.
        let mut size = sizes.iter().map(|cut| cut.0).fold(tail.limit.min(1e3), f64::min) * 0.61;
        while size < end.min(tail.limit * (1.0 - 1e-4)).min(1e100) {
            let falls = sizes.iter().filter(|cut| cut.0 >= 0.999 * size).map(|(_, cut)| match cut.change {
                Some(change) => Some((-change * sign as i64).max(0)),
                None => cut.frequency.is_none().then_some(0),
            });
            if let Some(falls) = falls.sum::<Option<i64>>()
                && self.unstable_at(exactly(sign * size))? > falls
            {
                return Ok(Some((size, false)));
            }
            size = (2.0 * size).min(size.midpoint(tail.limit.min(f64::MAX)));
        }
        Ok(None)
    }
}

/// What is known of a + k·b at all gains.
struct Tail {
    /// Every cut at which a growing |k| may lower the number of unstable roots.
    cuts: Vec<Cut>,
    /// Whether there are other cuts, which all raise it.
    is_delayed: bool,
    /// The size of gain at which the equation's neutral chain of roots reaches the axis.
    limit: f64,
}
