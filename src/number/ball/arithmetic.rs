//! Balls at any precision, and their four operations.
//!
//! The result of an operation holds its exact result at every choice of points from the operands.
//! Radii are computed in 53 bits, and each operation enlarges its own by more than those roundings.

use std::array::from_fn;
use std::cmp::Ordering;
use std::ops::{Add, Mul, Neg, Sub};

use dashu_base::{BitTest, DivRem, UnsignedAbs};
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use super::float::{ComplexFloat, Dyadic, shifted};
use super::short::WideBall;
use crate::number::{ROUNDOFF, Wide, forward_operator};

/// A value that lies within `radius` of `centre`.
#[derive(Clone, Debug, Default)]
pub(crate) struct Ball<const N: usize> {
    pub centre: Dyadic<N>,
    pub radius: Wide,
    /// The working precision. A result takes the greater of its operands'.
    bits: usize,
}

/// An interval, as its midpoint and half its width.
pub(crate) type RealBall = Ball<1>;
/// A disc of the complex plane.
pub(crate) type ComplexBall = Ball<2>;

/// The precision of a small integer, until it meets a longer number.
const LEAST_BITS: usize = 64;
/// A centre keeps this many bits more than the working precision.
const SPARE_BITS: usize = 8;

/// Above any value of which this is an estimate within 30u.
#[inline]
pub(super) fn above(estimate: Wide) -> Wide {
    estimate * Wide::from(1.0 + 32.0 * ROUNDOFF)
}

/// Below any positive value of which this is an estimate within 30u.
#[inline]
pub(super) fn below(estimate: Wide) -> Wide {
    estimate * Wide::from(1.0 - 32.0 * ROUNDOFF)
}

impl<const N: usize> Ball<N> {
    /// Cuts the centre to the precision. The radius may be short by some twenty roundings.
    pub fn new(mut centre: Dyadic<N>, mut radius: Wide, bits: usize) -> Self {
        let bits = bits.max(LEAST_BITS);
        let last = centre.top() - (bits + SPARE_BITS) as i64;
        if last > centre.exponent {
            radius = radius + centre.lost_at(last);
            centre = centre.cut_at(last);
        }
        Self { centre, radius: above(radius), bits }
    }

    /// An exact integer, which takes the precision of whatever it meets.
    pub fn integer(value: i64) -> Self {
        Self { centre: Dyadic::new(value, 0), radius: Wide::ZERO, bits: LEAST_BITS }
    }

    /// The ratio, with no radius where it is a binary fraction that fits.
    pub fn from_ratio(numerator: &IBig, denominator: &UBig, bits: usize) -> Self {
        let twos = denominator.trailing_zeros().unwrap_or(0);
        if twos + 1 == denominator.bit_len() {
            return Self::new(Dyadic::new(numerator.clone(), -(twos as i64)), Wide::ZERO, bits);
        }
        // The shift and the division each move the quotient by under a unit, and the first by a third at most.
        let shift =
            (bits.max(LEAST_BITS) + SPARE_BITS + denominator.bit_len()) as i64 - numerator.bit_len() as i64;
        let quotient = shifted(numerator, shift) / denominator;
        Self::new(Dyadic::new(quotient, -shift), Wide::new(1.5, -shift), bits)
    }

    pub fn from_rational(value: &RBig, bits: usize) -> Self {
        Self::from_ratio(value.numerator(), value.denominator(), bits)
    }

    pub fn bits(&self) -> usize {
        self.bits.max(LEAST_BITS)
    }

    /// The same ball at another working precision.
    pub fn with_bits(self, bits: usize) -> Self {
        Self::new(self.centre, self.radius, bits)
    }

    /// The centre alone, as an exact value.
    pub fn midpoint(&self) -> Self {
        Self { radius: Wide::ZERO, ..self.clone() }
    }

    pub fn widened(self, extra: Wide) -> Self {
        Self { radius: above(self.radius + extra), ..self }
    }

    /// self · 2^exponent, exactly.
    pub fn shifted(mut self, exponent: i64) -> Self {
        self.centre.exponent += exponent;
        Self { radius: self.radius.shifted(exponent), ..self }
    }

    /// No point of the ball has a greater modulus.
    pub fn upper_bound(&self) -> Wide {
        above(self.centre.abs() + self.radius)
    }

    /// No point of the ball has a smaller modulus. It is zero where the ball may hold zero.
    pub fn lower_bound(&self) -> Wide {
        below(below(self.centre.abs()) - self.radius).max(Wide::ZERO)
    }

    /// Whether the value is known to be exactly zero.
    pub fn is_zero(&self) -> bool {
        self.radius.is_zero() && self.centre.is_zero()
    }

    /// Whether the radius is at most 2^−bits of the centre's modulus.
    pub fn is_accurate(&self, bits: usize) -> bool {
        self.radius.shifted(bits as i64) <= below(self.centre.abs())
    }

    /// 1/self, or `None` where the ball may hold zero.
    pub fn inverse(&self) -> Option<Self> {
        let least = Some(self.lower_bound()).filter(|least| !least.is_zero())?;
        // |1/z − 1/c| = |z − c| / (|z|·|c|).
        let mut radius = self.radius / (self.centre.abs() * least);
        // 1/c = c̄/|c|², where each part's division loses under a unit.
        let [norm] = self.centre.norm().parts;
        let shift = self.bits() + SPARE_BITS + norm.bit_len().div_ceil(2);
        let exponent = -self.centre.exponent - shift as i64;
        let parts = from_fn(|k| {
            let (quotient, rest) = (&self.centre.parts[k] << shift).div_rem(&norm);
            if !rest.is_zero() {
                radius = radius + Wide::ONE.shifted(exponent);
            }
            if k == 0 { quotient } else { -quotient }
        });
        Some(Self::new(Dyadic { parts, exponent }, radius, self.bits))
    }

    /// self/divisor, for a divisor that is not zero.
    pub fn over(&self, divisor: u64) -> Self {
        let exponent = self.centre.top() - (self.bits() + SPARE_BITS) as i64 - 64;
        let parts = self.centre.cut_at(exponent).parts.map(|part| part / divisor);
        // The cut and the division each lose under a unit of each part.
        let lost = if self.centre.is_zero() { Wide::ZERO } else { Wide::new(3.0, exponent) };
        Self::new(Dyadic { parts, exponent }, self.radius / Wide::from(divisor as f64) + lost, self.bits)
    }

    pub fn pow(&self, power: u64) -> Self {
        (0..u64::BITS - power.leading_zeros()).rev().fold(Self::integer(1), |raised, bit| {
            let square = &raised * &raised;
            if power >> bit & 1 == 1 { &square * self } else { square }
        })
    }

    /// The real part.
    pub fn re(&self) -> RealBall {
        RealBall { centre: self.centre.re(), radius: self.radius, bits: self.bits }
    }
}

impl RealBall {
    /// How every point compares with zero, or `None` where they may differ.
    pub fn sign(&self) -> Option<Ordering> {
        (self.is_zero() || !self.lower_bound().is_zero()).then(|| self.centre.parts[0].cmp(&IBig::ZERO))
    }

    /// The two ends, exactly.
    pub fn to_rationals(&self) -> (RBig, RBig) {
        let (centre, radius) = (self.centre.to_rational(), self.radius.to_rational());
        (&centre - &radius, centre + radius)
    }
}

impl From<RealBall> for ComplexBall {
    fn from(Ball { centre: Dyadic { parts: [re], exponent }, radius, bits }: RealBall) -> Self {
        Self { centre: ComplexFloat::from_integers(re, 0, exponent), radius, bits }
    }
}

impl ComplexBall {
    /// A disc that holds re + i·im.
    pub fn from_parts(re: RealBall, im: RealBall) -> Self {
        Self::from(re) + Self::from(im).turned(1)
    }

    /// The imaginary part.
    pub fn im(&self) -> RealBall {
        RealBall { centre: self.centre.im(), radius: self.radius, bits: self.bits }
    }

    pub fn conjugate(&self) -> Self {
        let mut image = self.clone();
        image.centre.parts[1] = -&self.centre.parts[1];
        image
    }

    /// i^quarters · self.
    pub fn turned(mut self, quarters: usize) -> Self {
        for _ in 0..quarters % 4 {
            let [re, im] = self.centre.parts;
            self.centre.parts = [-im, re];
        }
        self
    }

    /// The centre rounded to 53 bits, and a radius that covers the rounding.
    pub fn rounded(&self) -> WideBall {
        let (re, im) = self.centre.to_wide();
        let mut radius = self.radius;
        for (part, rounded) in self.centre.parts.iter().zip([re, im]) {
            if part.unsigned_abs().bit_len() > 53 + part.trailing_zeros().unwrap_or(0) {
                radius = radius + rounded.abs() * Wide::from(1.002 * ROUNDOFF);
            }
        }
        WideBall::new(re, im, above(radius))
    }
}

impl<const N: usize> Add for &Ball<N> {
    type Output = Ball<N>;
    fn add(self, other: Self) -> Ball<N> {
        let (a, b, bits) = (&self.centre, &other.centre, self.bits().max(other.bits));
        let radius = self.radius + other.radius;
        if a.is_zero() || b.is_zero() {
            return Ball::new(if a.is_zero() { b } else { a }.clone(), radius, bits);
        }
        // Bits below the precision of the larger term are cut first, however far apart the two are.
        let last = a.exponent.min(b.exponent).max(a.top().max(b.top()) - (bits + SPARE_BITS - 1) as i64);
        Ball::new(a.add_at(b, last), radius + a.lost_at(last) + b.lost_at(last), bits)
    }
}

impl<const N: usize> Neg for &Ball<N> {
    type Output = Ball<N>;
    fn neg(self) -> Ball<N> {
        Ball { centre: self.centre.negated(), ..*self }
    }
}

impl<const N: usize> Sub for &Ball<N> {
    type Output = Ball<N>;
    fn sub(self, other: Self) -> Ball<N> {
        self + &-other
    }
}

impl<const N: usize> Mul for &Ball<N> {
    type Output = Ball<N>;
    fn mul(self, other: Self) -> Ball<N> {
        // |(a + δ)(b + ε) − ab| ≤ |δ|(|b| + |ε|) + |a||ε|.
        let radius = self.radius * (other.centre.abs() + other.radius) + self.centre.abs() * other.radius;
        Ball::new(self.centre.times(&other.centre), radius, self.bits.max(other.bits))
    }
}

forward_operator!(RealBall: Add add, Sub sub, Mul mul);
forward_operator!(ComplexBall: Add add, Sub sub, Mul mul);
