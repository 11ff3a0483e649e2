//! Where p(s, z) has a root with s on the imaginary axis and z on the unit circle.
//!
//! Such a root is one of the mirror image p(−s, 1/z) too, so s and z are roots of the two resultants.
//! As the delay grows through z = exp(−sT), the number of unstable roots changes by the degree of the
//! map (ω, T) ↦ p. That is the number of roots z that leave the unit disc there as ω grows, so it
//! is the same in every period, and right for tangent and repeated crossings as well.

use dashu_ratio::RBig;

use super::algebraic::{distinct_roots, horner};
use super::cells::BITS;
use super::disc::{may_vanish, nearest};
use super::expansion::Enclosed;
use super::function::{dense, numbers};
use super::terms::mirror;
use crate::control::remarks::Remarks;
use crate::control::resultant::sylvester;
use crate::control::{Roots, Side, Time};
use crate::det::{Options, Work};
use crate::error::{Error, Result};
use crate::number::{ComplexBall, Number, RealBall, Wide};
use crate::poly::Polynomial;

/// The name of z. No text can spell it.
pub(super) const SHIFT: &str = "(z)";

/// A frequency ω > 0 and an angle θ in [0, 2π) at which p(iω, exp(−iθ)) may be zero.
pub(super) struct Family {
    pub frequency: RealBall,
    pub angle: RealBall,
    /// How many more roots above the real axis are unstable after it.
    pub change: i64,
    /// Whether it is proved zero.
    pub is_certain: bool,
}

/// The resultant of two polynomials in one of their variables.
pub(super) fn eliminated(
    pair: [&Polynomial; 2],
    variable: &str,
    options: &Options,
    remarks: &mut Remarks,
) -> Result<Polynomial> {
    let matrix = sylvester(&pair[0].clone().into(), &pair[1].clone().into(), variable)?.try_into()?;
    remarks.determinant(&matrix, options)
}

/// p(s, z) in balls: for each power of z, the coefficients in s.
struct Rows(Vec<Vec<ComplexBall>>);

impl Rows {
    fn new(polynomial: &Polynomial, variable: &str) -> Result<Self> {
        let row = |row: &Polynomial| Ok(numbers(row, variable)?.iter().map(|x| x.to_ball(BITS)).collect());
        Ok(Self(dense(polynomial, SHIFT)?.iter().map(row).collect::<Result<_>>()?))
    }

    /// The coefficients in z.
    fn at(&self, s: &ComplexBall) -> Vec<ComplexBall> {
        self.0.iter().map(|row| horner(row, s)).collect()
    }
}

/// Every family of a real p that has no factor in common with its mirror image, and whose leading
/// coefficient in s has no root on the unit circle.
pub(super) fn families(
    p: &Polynomial,
    variable: &str,
    options: &Options,
    remarks: &mut Remarks,
) -> Result<Vec<Family>> {
    let (image, work) = (mirror(p, variable, &[SHIFT]), Work::new(options));
    let in_s = eliminated([p, &image], SHIFT, options, remarks)?;
    let points = distinct_roots(&in_s, variable, |disc| disc.centre.to_wide().0)?;
    let is_crossing = |(s, on_axis): &(ComplexBall, bool)| *on_axis && nearest(s).im > 0.0;
    if !points.iter().any(is_crossing) {
        return Ok(Vec::new());
    }
    let in_z = eliminated([p, &image], variable, options, remarks)?;
    let shifts = distinct_roots(&in_z, SHIFT, |disc| disc.centre.beyond_unit_circle())?;
    let both = [Rows::new(p, variable)?, Rows::new(&image, variable)?];
    let at_points: Vec<_> =
        points.iter().map(|point| both.each_ref().map(|rows| rows.at(&point.0))).collect();
    let may_share =
        |s: usize, z: usize| at_points[s].iter().all(|in_z| may_vanish(&horner(in_z, &shifts[z].0)));
    let mut families = Vec::new();
    work.begin("crossings", points.len())?;
    for (at, point) in points.iter().enumerate() {
        work.advance(1)?;
        let partners: Vec<_> =
            (0..shifts.len()).filter(|&z| is_crossing(point) && may_share(at, z)).collect();
        for &partner in partners.iter().filter(|&&z| shifts[z].1) {
            let (s, z) = (&point.0, &shifts[partner].0);
            let rivals = partners.iter().filter(|&&other| other != partner).map(|&other| &shifts[other].0);
            let gaps = [
                gap(s, points.iter().map(|point| &point.0).filter(|&other| !std::ptr::eq(other, s))),
                gap(z, rivals),
            ];
            let change = leaving(p, variable, &both[0], [s, z], gaps)?;
            // A root of a resultant has a partner, unless both leading coefficients vanish there.
            // So a pair is proved where either member has no other, or only its conjugate.
            let is_real = z.touches(z.centre.to_wide().1);
            let is_finite =
                at_points[at].iter().any(|in_z| in_z.last().is_some_and(|lead| !may_vanish(lead)));
            let sharing = (0..points.len()).filter(|&other| may_share(other, partner)).count();
            let is_pair = (0..points.len())
                .any(|other| may_share(other, partner) && may_vanish(&(&points[other].0 + s)));
            let is_certain = change != 0
                || partners.len() == 1 && is_finite
                || sharing == 1 + usize::from(is_real && is_pair);
            families.push(Family { frequency: s.im(), angle: angle(z, is_real), change, is_certain });
        }
    }
    Ok(families)
}

/// At most the distance from a point to 0 and to each of the others.
fn gap<'a>(point: &ComplexBall, others: impl Iterator<Item = &'a ComplexBall>) -> Wide {
    others
        .map(|other| (other - point).lower_bound())
        .fold(point.lower_bound(), |a, b| if b < a { b } else { a })
}

/// The θ in [0, 2π) of z = exp(−iθ).
fn angle(z: &ComplexBall, is_real: bool) -> RealBall {
    let (rough, pi) = (z.centre.to_wide(), RealBall::pi(BITS));
    match is_real {
        true if rough.0 > Wide::ZERO => RealBall::integer(0),
        true => pi,
        false => {
            let angle = -&z.arg().expect("it is on the unit circle");
            if rough.1 > Wide::ZERO { angle + pi.shifted(1) } else { angle }
        }
    }
}

/// How many roots of p(iω, ·) near z leave the unit disc as iω passes s. The `gaps` are the distances
/// from s and from z to the next place where one could.
fn leaving(
    p: &Polynomial,
    variable: &str,
    rows: &Rows,
    [s, z]: [&ComplexBall; 2],
    gaps: [Wide; 2],
) -> Result<i64> {
    for narrowing in [4, 12, 24, 40] {
        let radius = gaps[1].shifted(-narrowing).to_f64();
        for closeness in [16, 40, 80, 140, 200] {
            // Over this stretch of the axis, the roots within the radius must all stay within half of it.
            let stretch = gaps[0].shifted(-closeness);
            let over_stretch = Enclosed::polynomial(rows.at(&s.clone().widened(stretch)));
            let centre = z.midpoint();
            let expansion =
                over_stretch.about(&centre, usize::MAX).expansion(&centre, 1).expect("it is a polynomial");
            let is_kept = |count| expansion.holds(count, radius) && expansion.holds(count, radius / 2.0);
            if !(0..rows.0.len()).any(is_kept) || radius < 1e-13 || stretch <= s.radius.shifted(4) {
                continue;
            }
            let inside = |side: i32| {
                let (middle, step) = (s.im().centre.to_rational(), stretch.to_rational() * RBig::from(side));
                let frequency = RBig::simplest_in(&middle + &step / RBig::from(2), middle + step);
                let in_z = p.substitute(variable, &(Number::rational(frequency) * Number::i()))?;
                let roots = Roots::of(&in_z, SHIFT, Time::Discrete)?;
                let near =
                    roots.into_iter().filter(|root| (root.to_complex() - nearest(z)).norm() < 0.75 * radius);
                near.map(|root| match root.side() {
                    Side::Stable => Ok(1),
                    Side::Unstable => Ok(0),
                    _ => Err(too_close()),
                })
                .sum::<Result<i64>>()
            };
            return Ok(inside(-1)? - inside(1)?);
        }
    }
    Err(too_close())
}

fn too_close() -> Error {
    Error::limit(
        "cannot tell: two crossings of the axis are closer than the limit of precision shows; write the numbers with fewer digits",
    )
}
