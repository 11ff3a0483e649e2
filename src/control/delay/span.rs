//! The gains and the frequencies within which stability can change, however wide the range is.

use dashu_ratio::RBig;
use num_complex::Complex64;

use super::algebraic::positive_frequencies;
use super::boundary::Boundary;
use super::cells::{BITS, Cut, Span, double};
use super::disc::long_point;
use super::equation::Equation;
use super::far::{Led, only_outward_above, quiet_above};
use super::function::{ordered, reach};
use super::terms::{mirror, sign, terms};
use crate::control::Sweep;
use crate::control::sweep::exactly;
use crate::error::{Error, Result};
use crate::number::{Number, RealBall, Wide};
use crate::poly::Polynomial;

/// The most times that a range is halved to bound the roots over it.
const MOST_HALVINGS: usize = 16;

pub(super) struct Gains<'a> {
    pub equation: &'a Equation<'a>,
    /// The distinct factors whose roots the gain moves.
    pub moving: Polynomial,
    pub sweep: &'a Sweep,
    pub boundary: Boundary<'a>,
    /// Where a root is at 0, or the model is undefined.
    pub exact: Vec<Cut>,
}

impl Gains<'_> {
    /// The part of the range that needs its cuts, and a frequency above which it has none. `None`
    /// where all of the range is unstable.
    pub fn extent(&self) -> Result<Option<(Span, f64)>> {
        let range = <[f64; 2]>::from(self.sweep.range().into_inner());
        if let Some((limit, top)) = self.neutral_limit()? {
            let size = Wide::from_rational(&limit).to_f64();
            let clamp = |end: f64| match end.abs() >= size {
                true => {
                    if end < 0.0 {
                        -&limit
                    } else {
                        limit.clone()
                    }
                }
                false => exactly(end),
            };
            let span = Span { ends: range.map(clamp), shown: range.map(|end| end.clamp(-size, size)) };
            return Ok((span.ends[0] < span.ends[1]).then_some((span, top)));
        }
        self.span(range)?
            .map(|span| self.highest_frequency(&span.ball(), 0).map(|top| (span, top)))
            .transpose()
    }

    /// For p + k·q·exp(−τ·s) with equal degrees, a chain of roots passes the axis at the size of gain
    /// L = |pₙ/qₙ|, and a smaller gain puts a root at iω only where |p|² − L²·|q|² is negative. Gives L,
    /// and a frequency above which that is not so, if there is one.
    fn neutral_limit(&self) -> Result<Option<(RBig, f64)>> {
        let (variable, gain) = (self.equation.variable, self.sweep.name());
        let [(_, p), (_, q)] = &ordered(terms(&self.moving, variable)?)?[..] else { return Ok(None) };
        let in_gain = q.collect_in(gain);
        let q = in_gain.get(&1).filter(|q| {
            in_gain.len() == 1 && p.degree(gain) == 0 && q.degree(variable) == p.degree(variable)
        });
        let lead = |polynomial: &Polynomial| polynomial.collect_in(variable).pop_last()?.1.as_constant();
        let Some((q, ratio)) =
            q.and_then(|q| Some((q, (lead(p)? * lead(q)?.inverse()?).as_rational()?.clone())))
        else {
            return Ok(None);
        };
        let square = |polynomial: &Polynomial| polynomial * mirror(polynomial, variable, &[]);
        let excess = square(p) - square(q) * Number::rational(&ratio * &ratio);
        let mut top = self.floor();
        if let Some(lead) = lead(&excess) {
            // At s = iω the power s²ᵐ has the sign of (−1)ᵐ.
            if sign(&lead).is_gt() != excess.degree(variable).is_multiple_of(4) {
                return Ok(None);
            }
            top = positive_frequencies(&excess, variable)?.iter().map(double).fold(top, f64::max);
        }
        Ok(Some((if ratio < RBig::ZERO { -ratio } else { ratio }, top)))
    }

    pub fn unstable_at(&self, gain: RBig) -> Result<i64> {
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
                "with delays, an infinite range is covered only for a gain that multiplies one leading term, as in 1 + k*exp(-s)/(s + 1); give {} finite ends",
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
        let at_top = |power| {
            let series = gained.coefficient(power).taylor(&long_point(Complex64::new(0.0, top), BITS), 1);
            series.map_or(Wide::ONE, |series| series[0].upper_bound())
        };
        let scale = at_top(0).over(at_top(1)).max(1e-100);
        Ok(Some(Tail {
            scale,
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
        let mut size = sizes.iter().map(|cut| cut.0).fold(tail.limit.min(tail.scale), f64::min) * 0.61;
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
    /// About the size of gain at which those other cuts begin.
    scale: f64,
}
