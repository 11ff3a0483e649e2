//! Discs that are proved to hold a complex value: quick ones in doubles, and long ones.

use num_complex::Complex64;

use crate::number::{ComplexBall, ROUNDOFF, RealBall, Wide, WideComplex};

/// Covers every underflow in a product or a modulus.
const TINY: f64 = 1e-150;

pub(super) trait Disc: Clone {
    fn integer(value: i64) -> Self;
    fn plus(&self, other: &Self) -> Self;
    fn times(&self, other: &Self) -> Self;
    fn divided(&self, divisor: usize) -> Self;
    fn exponential(&self) -> Option<Self>;
    /// The least and the greatest modulus, or `None` after an overflow.
    fn moduli(&self) -> Option<(Wide, Wide)>;
    /// The angle of the centre, rounded.
    fn angle(&self) -> f64;
}

/// A disc in doubles. An overflow leaves a radius that is not finite.
#[derive(Clone, Copy, Debug)]
pub(super) struct Short {
    pub centre: Complex64,
    pub radius: f64,
}

impl Short {
    /// The radius may be short by ten roundings, and the centre off by `roundings` of its own.
    fn new(centre: Complex64, radius: f64, roundings: f64) -> Self {
        Self {
            centre,
            radius: (radius + roundings * ROUNDOFF * modulus(centre)) * (1.0 + 16.0 * ROUNDOFF) + TINY,
        }
    }

    pub fn point(centre: Complex64) -> Self {
        Self { centre, radius: 0.0 }
    }
}

fn modulus(z: Complex64) -> f64 {
    z.norm_sqr().sqrt() + TINY
}

impl From<&ComplexBall> for Short {
    fn from(ball: &ComplexBall) -> Self {
        Self::new(nearest(ball), ball.radius.to_f64(), 1.1)
    }
}

impl Disc for Short {
    fn integer(value: i64) -> Self {
        Self::point((value as f64).into())
    }

    fn plus(&self, other: &Self) -> Self {
        Self::new(self.centre + other.centre, self.radius + other.radius, 1.1)
    }

    fn times(&self, other: &Self) -> Self {
        let radius =
            self.radius * (modulus(other.centre) + other.radius) + modulus(self.centre) * other.radius;
        Self::new(self.centre * other.centre, radius, 3.0)
    }

    fn divided(&self, divisor: usize) -> Self {
        Self::new(self.centre / divisor as f64, self.radius / divisor as f64, 1.1)
    }

    /// libm's exp, sin and cos are each within an ulp, and eʳ − 1 ≤ 2r up to r = 1.
    fn exponential(&self) -> Option<Self> {
        let (size, (sine, cosine)) = (libm::exp(self.centre.re), libm::sincos(self.centre.im));
        let value = Complex64::new(cosine, sine) * size;
        (self.radius <= 1.0).then(|| Self::new(value, 2.0 * self.radius * (size + TINY), 10.0))
    }

    fn moduli(&self) -> Option<(Wide, Wide)> {
        let size = modulus(self.centre);
        let spread = (self.radius + 2.0 * TINY) * (1.0 + 4.0 * ROUNDOFF) + 8.0 * ROUNDOFF * size;
        (size + spread).is_finite().then(|| ((size - spread).max(0.0).into(), (size + spread).into()))
    }

    fn angle(&self) -> f64 {
        self.centre.arg()
    }
}

impl Disc for ComplexBall {
    fn integer(value: i64) -> Self {
        Self::integer(value)
    }

    fn plus(&self, other: &Self) -> Self {
        self + other
    }

    fn times(&self, other: &Self) -> Self {
        self * other
    }

    fn divided(&self, divisor: usize) -> Self {
        self.over(divisor as u64)
    }

    fn exponential(&self) -> Option<Self> {
        self.exp()
    }

    fn moduli(&self) -> Option<(Wide, Wide)> {
        Some((self.lower_bound(), self.upper_bound()))
    }

    fn angle(&self) -> f64 {
        WideComplex::mantissa(self.centre.rounded()).arg()
    }
}

/// The centre in doubles.
pub(super) fn nearest(ball: &ComplexBall) -> Complex64 {
    let (re, im) = ball.centre.to_wide();
    Complex64::new(re.to_f64(), im.to_f64())
}

/// Exactly this finite point.
pub(super) fn long_point(point: Complex64, bits: usize) -> ComplexBall {
    let part = |value: f64| RealBall::from_rational(&Wide::from(value).to_rational(), bits);
    ComplexBall::from_parts(part(point.re), part(point.im)).midpoint()
}

/// Whether the ball may hold zero.
pub(super) fn may_vanish(ball: &ComplexBall) -> bool {
    ball.lower_bound().is_zero()
}

/// A bound on eʸ, for a y that is known within a few roundings. `None` where it is enormous.
pub(super) fn exp_above(y: f64) -> Option<Wide> {
    let power = y.max(-1e6) * std::f64::consts::LOG2_E;
    (y <= 1e6).then(|| Wide::new(libm::exp2(power - power.floor()) * (1.0 + 1e-8), power.floor() as i64))
}

pub(super) fn conjugate(ball: &ComplexBall) -> ComplexBall {
    let centre = ball.midpoint();
    ComplexBall::from_parts(centre.re(), -&centre.im()).widened(ball.radius)
}
