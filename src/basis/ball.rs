//! Complex balls at any precision: the true value lies within `radius` of (re + i·im) · 2^exponent.
//!
//! Radii are computed in 53 bits without directed rounding; [`Ball::to_disc`] pads for that once.

use dashu_base::{BitTest, DivRem, UnsignedAbs};
use dashu_int::{IBig, Word};
use dashu_ratio::RBig;

use super::field::{Field, Rigorous};
use super::float::{Disc, Float};
use crate::number::{Number, ROUNDOFF, Wide};

#[derive(Clone, Debug)]
pub(super) struct Ball {
    re: IBig,
    im: IBig,
    exponent: i64,
    /// The modulus of the centre.
    size: Wide,
    radius: Wide,
    /// The working precision. A result takes the greater of its operands'.
    bits: usize,
}

/// The precision of a small integer, until it meets a longer number.
const LEAST_BITS: usize = 64;

/// |integer| to about 15 digits, without allocating.
fn magnitude(integer: &IBig) -> Wide {
    match integer.as_sign_words().1 {
        [] => Wide::ZERO,
        [word] => Wide::from(*word as f64),
        [rest @ .., next, top] => {
            let leading = *top as f64 * (Word::MAX as f64 + 1.0) + *next as f64;
            Wide::new(leading, rest.len() as i64 * i64::from(Word::BITS))
        }
    }
}

/// integer · 2^from in units of 2^to. What is cut off is added to the radius.
fn rescaled(integer: &IBig, from: i64, to: i64, radius: &mut Wide) -> IBig {
    let Some(zeros) = integer.trailing_zeros() else { return IBig::ZERO };
    let shift = from.abs_diff(to) as usize;
    if from >= to {
        return integer << shift;
    }
    if zeros < shift {
        *radius = *radius + Wide::ONE.shifted(to);
    }
    integer >> shift
}

impl Ball {
    fn new(mut re: IBig, mut im: IBig, mut exponent: i64, mut radius: Wide, bits: usize) -> Self {
        let excess = re.bit_len().max(im.bit_len()).saturating_sub(bits + 8) as i64;
        if excess > 0 {
            re = rescaled(&re, exponent, exponent + excess, &mut radius);
            im = rescaled(&im, exponent, exponent + excess, &mut radius);
            exponent += excess;
        }
        let size = magnitude(&re).hypot(magnitude(&im)).shifted(exponent);
        Self { re, im, exponent, size, radius, bits }
    }

    fn from_rational(value: &RBig, bits: usize) -> Self {
        let (numerator, denominator) = (value.numerator(), value.denominator());
        let twos = denominator.trailing_zeros().unwrap_or(0);
        if twos + 1 == denominator.bit_len() {
            return Self::new(numerator.clone(), IBig::ZERO, -(twos as i64), Wide::ZERO, bits);
        }
        let shift = bits + denominator.bit_len();
        let exponent = -(shift as i64);
        Self::new((numerator << shift) / denominator, IBig::ZERO, exponent, Wide::ONE.shifted(exponent), bits)
    }

    fn widened(self, extra: Wide) -> Self {
        Self { radius: self.radius + extra, ..self }
    }

    /// i^quarters · self.
    fn turned(self, quarters: usize) -> Self {
        (0..quarters % 4).fold(self, |z, _| Self { re: -z.im, im: z.re, ..z })
    }

    /// exp(self) by its series, for a modulus of at most 2.
    fn exp(&self) -> Self {
        let (mut sum, mut term) = (Self::integer(0), Self::integer(1));
        let mut order = 0u32;
        // From the fourth term on, each is at most half the last, so the tail is under twice its first.
        while order < 4 || term.size > Wide::ONE.shifted(-(self.bits as i64)) {
            sum = sum.plus(&term);
            order += 1;
            term = term.times(self).times(&Self::from_rational(&(RBig::ONE / IBig::from(order)), self.bits));
        }
        sum.widened((term.size + term.radius).shifted(1))
    }

    pub fn radius(&self) -> Wide {
        self.radius
    }

    /// The centre rounded to 53 bits, and a radius that covers the rounding.
    pub fn to_disc(&self) -> Disc {
        let mut radius = self.radius;
        let mut round = |part: &IBig| {
            let rounded = Wide::from_integer(part).shifted(self.exponent);
            if part.unsigned_abs().bit_len() > 53 + part.trailing_zeros().unwrap_or(0) {
                radius = radius + rounded.abs() * Wide::from(1.002 * ROUNDOFF);
            }
            rounded
        };
        let centre = Float { re: round(&self.re), im: round(&self.im) };
        Disc { centre, radius: radius * Wide::from(1.0 + 1e-6) }
    }
}

impl Rigorous for Ball {
    fn from_number(number: &Number, bits: usize) -> Option<Self> {
        if let Some(value) = number.as_rational() {
            return Some(Self::from_rational(value, bits));
        }
        let (re, im, radius) = number.enclose(bits);
        let centre = Self::from_rational(&re, bits).plus(&Self::from_rational(&im, bits).turned(1));
        Some(centre.widened(radius))
    }

    fn roots_of_unity(order: usize, count: usize, bits: usize) -> Option<Vec<Self>> {
        // A whole number of quarter turns is exact, so only the angle past the last one is computed.
        let step = Number::pi() * Number::rational(RBig::ONE / IBig::from(2 * order));
        let smallest = Self::from_number(&step, bits)?.turned(1).exp();
        let root = (0..2).fold(smallest, |z, _| z.times(&z));
        let mut power = Self::from_number(&Number::ONE, bits)?;
        let one = power.clone();
        let next = |k: usize| {
            let on_axis = (4 * k).is_multiple_of(order);
            power = if on_axis { one.clone().turned(4 * k / order) } else { power.times(&root) };
            power.clone()
        };
        Some((0..count).map(next).collect())
    }

    fn imaginary_part(&self) -> Self {
        Self::new(self.im.clone(), IBig::ZERO, self.exponent, self.radius, self.bits)
    }
}

impl Field for Ball {
    fn integer(value: i64) -> Self {
        Self::new(value.into(), IBig::ZERO, 0, Wide::ZERO, LEAST_BITS)
    }

    fn plus(&self, other: &Self) -> Self {
        let (bits, mut radius) = (self.bits.max(other.bits), self.radius + other.radius);
        if self.size.is_zero() || other.size.is_zero() {
            let kept = if self.size.is_zero() { other } else { self };
            return Self { radius, bits, ..kept.clone() };
        }
        let top = self.size.parts().1.max(other.size.parts().1);
        let exponent = self.exponent.min(other.exponent).max(top - bits as i64);
        let mut add = |a: &IBig, b: &IBig| {
            rescaled(a, self.exponent, exponent, &mut radius)
                + rescaled(b, other.exponent, exponent, &mut radius)
        };
        let (re, im) = (add(&self.re, &other.re), add(&self.im, &other.im));
        Self::new(re, im, exponent, radius, bits)
    }

    fn negated(&self) -> Self {
        Self { re: -&self.re, im: -&self.im, ..*self }
    }

    fn times(&self, other: &Self) -> Self {
        let (re, im) = if self.im.is_zero() && other.im.is_zero() {
            (&self.re * &other.re, IBig::ZERO)
        } else {
            (&self.re * &other.re - &self.im * &other.im, &self.re * &other.im + &self.im * &other.re)
        };
        let radius = self.radius * (other.size + other.radius) + self.size * other.radius;
        Self::new(re, im, self.exponent + other.exponent, radius, self.bits.max(other.bits))
    }

    fn inverse(&self) -> Option<Self> {
        if self.size <= self.radius.shifted(1) {
            return None;
        }
        let norm = self.re.sqr() + self.im.sqr();
        let shift = self.bits + norm.bit_len().div_ceil(2);
        let exponent = -self.exponent - shift as i64;
        let mut radius = self.radius / (self.size * (self.size - self.radius));
        let mut divide = |part: &IBig| {
            let (quotient, rest) = (part << shift).div_rem(&norm);
            if !rest.is_zero() {
                radius = radius + Wide::ONE.shifted(exponent);
            }
            quotient
        };
        let (re, im) = (divide(&self.re), -divide(&self.im));
        Some(Self::new(re, im, exponent, radius, self.bits))
    }

    fn size(&self) -> Wide {
        self.size
    }

    fn vanishes(&self) -> bool {
        self.size.is_zero() && self.radius.is_zero()
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    fn holds(ball: &Ball, number: &Number) -> bool {
        let (re, im) = number.as_complex_rational().unwrap();
        let unit = Wide::ONE.shifted(ball.exponent).to_rational();
        let off = |part: &IBig, exact: RBig| Wide::from_rational(&(&unit * part - exact));
        off(&ball.re, re).hypot(off(&ball.im, im)) <= ball.radius.padded()
    }

    fn complex() -> impl Strategy<Value = Number> {
        let part = || {
            (-999i64..999, 1u32..99, -30i64..30).prop_map(|(numerator, denominator, power)| {
                Number::decimal(numerator.into(), power)
                    * Number::rational(RBig::ONE / IBig::from(denominator))
            })
        };
        (part(), part()).prop_map(|(re, im)| re + im * Number::i())
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: prop::test_runner::RngSeed::Fixed(4), ..Default::default() })]
        #[test]
        fn balls_hold_the_exact_result(a in complex(), b in complex(), c in complex()) {
            let [x, y, z] = [&a, &b, &c].map(|number| Ball::from_number(number, 64).unwrap());
            let (ball, exact) = (x.times(&y).plus(&z).minus(&x), &a * &b + &c - &a);
            prop_assert!(holds(&ball, &exact));
            if let Some(inverse) = ball.inverse() {
                prop_assert!(holds(&inverse, &exact.inverse().unwrap()));
            }
        }
    }

    #[test]
    fn a_root_of_unity_has_its_order() {
        for order in [1, 2, 3, 7, 12] {
            let root = Ball::roots_of_unity(order, 2, 200).unwrap().remove(1);
            let power = (0..order).fold(Ball::integer(1), |power, _| power.times(&root));
            assert!(holds(&power, &Number::ONE) && power.radius < Wide::ONE.shifted(-180));
        }
    }
}
