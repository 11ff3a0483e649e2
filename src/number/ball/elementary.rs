//! π, square roots, exponentials and angles of balls.
//!
//! Each function is computed at the centre with some bits to spare, and then widened by a bound on
//! how far it moves within the radius. Sines, cosines and angles are accurate absolutely.

use std::cmp::Ordering;

use dashu_base::{Sign, SquareRootRem, UnsignedAbs};
use dashu_int::IBig;

use super::arithmetic::{Ball, ComplexBall, RealBall, above};
use super::float::{Dyadic, Float};
use crate::number::Wide;

const GUARD_BITS: usize = 24;
/// The greatest modulus whose exponential is taken, which keeps exponents far from overflow.
const MOST_EXPONENT: f64 = 1e12;

impl<const N: usize> Ball<N> {
    /// The exponential, or `None` where the ball reaches past a modulus of 10¹².
    pub fn exp(&self) -> Option<Self> {
        let size = Some(self.upper_bound()).filter(|&size| size <= MOST_EXPONENT.into())?;
        // exp(c) = exp(c/2ᵏ)^(2ᵏ). The halvings shorten the series, and each squaring costs a bit.
        let halvings = (size.parts().1 + 2 + self.bits().isqrt() as i64 / 2).max(0) as usize;
        let working = self.bits() + halvings + GUARD_BITS;
        let small = self.midpoint().with_bits(working).shifted(-(halvings as i64));
        let (mut sum, mut term, mut order) = (Self::integer(0), Self::integer(1).with_bits(working), 0);
        while term.upper_bound() > Wide::ONE.shifted(-(working as i64)) {
            sum = &sum + &term;
            order += 1;
            term = (&term * &small).over(order);
        }
        // Each term is at most half the last, so the tail is under twice its first.
        let series = sum.widened(term.upper_bound().shifted(1));
        let value = (0..halvings).fold(series, |value, _| &value * &value);
        // |exp(c + δ) − exp(c)| ≤ |exp(c)|·(eʳ − 1), and eʳ − 1 ≤ r + r² up to r = 1. Past that, e < 2^1.45.
        let growth = match self.radius <= Wide::ONE {
            true => self.radius * (Wide::ONE + self.radius),
            false => Wide::ONE.shifted((1.45 * self.radius.to_f64()).ceil() as i64),
        };
        let moved = value.upper_bound() * growth;
        Some(value.widened(moved).with_bits(self.bits()))
    }
}

/// Terms `from..to` of the Chudnovskys' series by binary splitting, as (P, Q, T): their sum is T/Q
/// times the product of the earlier ratios P/Q.
fn chudnovsky(from: u64, to: u64) -> [IBig; 3] {
    if to - from > 1 {
        let middle = from.midpoint(to);
        let ([p, q, t], [next_p, next_q, next_t]) = (chudnovsky(from, middle), chudnovsky(middle, to));
        return [&p * next_p, q * &next_q, t * next_q + p * next_t];
    }
    let k = from;
    let (p, q) = match k {
        0 => (IBig::ONE, IBig::ONE),
        _ => (
            -IBig::from(6 * k - 5) * (2 * k - 1) * (6 * k - 1),
            IBig::from(k).pow(3) * (640_320u64.pow(3) / 24),
        ),
    };
    let t = &p * (13_591_409 + 545_140_134 * k);
    [p, q, t]
}

impl RealBall {
    pub fn pi(bits: usize) -> Self {
        let working = bits + GUARD_BITS;
        // The terms alternate, and each is under 2⁻⁴⁵ of the last. The first is under 2²⁴.
        let terms = working as u64 / 45 + 2;
        let [_, q, t] = chudnovsky(0, terms);
        let sum = Self::from_ratio(&t, &q.unsigned_abs(), working)
            .widened(Wide::ONE.shifted(24 - 45 * terms as i64));
        let root = Self::integer(10_005).with_bits(working).sqrt().expect("it is positive");
        (root * Self::integer(426_880) * sum.inverse().expect("it is positive")).with_bits(bits)
    }

    /// The square roots of the points that are not negative, or `None` where there is none.
    pub fn sqrt(&self) -> Option<Self> {
        match self.sign() {
            Some(Ordering::Less) => return None,
            Some(Ordering::Greater) => {}
            _ => {
                let half = above(self.upper_bound().sqrt()).shifted(-1);
                return Some(Self::new(Float::from_wide(half), half, self.bits()));
            }
        }
        // An integer of twice the precision, at an even exponent, has a root that is off by under a unit.
        let last = (self.centre.top() - 2 * (self.bits() + GUARD_BITS) as i64).min(self.centre.exponent) & !1;
        let [square] = self.centre.cut_at(last).parts;
        let (root, rest) = square.unsigned_abs().sqrt_rem();
        let lost = if rest.is_zero() { Wide::ZERO } else { Wide::ONE.shifted(last / 2) };
        // |√x − √c| = |x − c| / (√x + √c).
        let moved = self.radius / (self.lower_bound().sqrt() + self.centre.abs().sqrt());
        Some(Self::new(Float::new(root, last / 2), lost + moved, self.bits()))
    }

    /// The sine and the cosine.
    pub fn sin_cos(&self) -> (Self, Self) {
        match ComplexBall::from(self.midpoint()).turned(1).exp() {
            // Neither has a slope above 1.
            Some(turn) if self.radius < Wide::ONE => {
                (turn.im().widened(self.radius), turn.re().widened(self.radius))
            }
            _ => [(); 2].map(|()| Self::new(Dyadic::default(), Wide::ONE, self.bits())).into(),
        }
    }

    pub fn atan(&self) -> Self {
        let point = ComplexBall::from_parts(Self::integer(1), self.midpoint());
        let least = self.lower_bound();
        point.arg().expect("1 + ix is far from zero").widened(self.radius / (Wide::ONE + least * least))
    }
}

impl ComplexBall {
    /// The angle, or `None` where the disc may hold zero. It is in (−π, π] at the centre and
    /// continuous over the disc, so it passes ±π where the disc crosses the negative axis.
    pub fn arg(&self) -> Option<RealBall> {
        (!self.lower_bound().is_zero()).then_some(())?;
        // Turning back by the angle in doubles leaves one whose tangent t is about 2⁻⁵⁰.
        let working = self.bits() + GUARD_BITS;
        let rough = self.centre.rounded().mantissa();
        let guess = libm::atan2(rough.im.abs(), rough.re);
        let guess = if self.centre.parts[1].sign() == Sign::Negative { -guess } else { guess };
        let mut angle = RealBall::new(Float::from_wide(guess.into()), Wide::ZERO, working);
        let rest = self.midpoint() * Self::from(angle.clone()).turned(3).exp()?;
        let tangent = rest.im() * rest.re().inverse()?;
        // atan t = t − t³/3 + …, whose tail is under its first term.
        let (factor, mut power, mut odd) = (-&(&tangent * &tangent), tangent, 1);
        while power.upper_bound() > Wide::ONE.shifted(-(working as i64)) {
            angle = angle + power.over(odd);
            (power, odd) = (power * &factor, odd + 2);
        }
        // From the origin the disc is seen within asin(x) ≤ x + 0.58x³ of its centre, for x = r/|c|.
        let x = above(self.radius / self.centre.abs());
        let seen = x + x * x * x * Wide::from(0.58);
        Some(angle.widened(power.upper_bound() + seen).with_bits(self.bits()))
    }
}
