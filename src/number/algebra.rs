//! Sums, products, inverses, roots and powers of exact numbers.

use std::ops::{Add, Mul, Sub};

use dashu_base::UnsignedAbs;
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use super::exact::{Number, flipped};
use super::forward_operator;
use super::irrational::Unit;

impl Number {
    /// 1/self, or `None` for zero and for sums such as 1 + π, whose inverse has no such form.
    pub(crate) fn inverse(&self) -> Option<Self> {
        // Each conjugate doubles the number of parts.
        const MOST_PARTS: usize = 256;
        if let Some(value) = self.as_rational() {
            return (!value.is_zero()).then(|| Self::rational(dashu_base::Inverse::inv(value)));
        }
        // Invariant: 1/self = numerator/denominator. Each round rids the denominator of one root.
        let (mut numerator, mut denominator) = (Self::ONE, self.clone());
        loop {
            let parts = Self::independent_parts([&denominator]).pop()?;
            if let [(unit, factor)] = &*parts {
                let inverse = Unit { pi: -unit.pi, roots: unit.roots.clone() };
                let square: IBig = unit.roots.iter().product();
                return Some(numerator * Self::from_parts([(inverse, RBig::ONE / (factor * square))]));
            }
            let conjugate = flipped(&parts, parts.iter().find_map(|(unit, _)| unit.roots.last())?);
            numerator = numerator * &conjugate;
            denominator = &denominator * conjugate;
            if numerator.parts().len() > MOST_PARTS {
                return None;
            }
        }
    }

    /// The principal square root of a rational number, and `None` for any other.
    pub fn sqrt(&self) -> Option<Self> {
        let value = self.as_rational()?;
        if value.is_zero() {
            return Some(Self::ZERO);
        }
        let square = value.numerator().unsigned_abs() * value.denominator();
        let (integer, unit) = Unit::split_square_root(square);
        let root = Self::from_parts([(unit, RBig::from_parts(integer.into(), value.denominator().clone()))]);
        Some(if *value < RBig::ZERO { root * Self::i() } else { root })
    }

    /// The caller limits the size of the result, as by [`Self::power_bits`].
    pub(crate) fn pow(&self, power: u32) -> Self {
        if let Some(value) = self.as_rational() {
            return Self::rational(value.pow(power as _));
        }
        (0..u32::BITS - power.leading_zeros()).rev().fold(Self::ONE, |raised, bit| {
            let square = &raised * &raised;
            if power >> bit & 1 == 1 { square * self } else { square }
        })
    }

    /// About how many bits a power takes, with each part counted once for every other, as a product does.
    pub(crate) fn power_bits(&self, power: u32) -> f64 {
        let (parts, power) = (self.parts(), f64::from(power));
        let logarithm = |integer: &UBig| super::Wide::from_natural(integer).log2();
        let length = |(unit, x): &(Unit, RBig)| {
            logarithm(&x.numerator().unsigned_abs()) + logarithm(x.denominator()) + unit.bits()
        };
        let growth = parts.iter().map(length).sum::<f64>() + (parts.len().max(1) as f64).log2();
        // Each part with a root may double the count, and each power of π in the span adds to it.
        let pi = || parts.iter().map(|part| part.0.pi);
        let span = pi().max().zip(pi().min()).map_or(0, |(high, low)| high - low) as f64;
        let rooted = parts.iter().filter(|part| !part.0.roots.is_empty()).count().min(parts.len().max(1) - 1);
        let count = ((span * power + 1.0) * (rooted as f64).exp2()).min((parts.len() as f64).powf(power));
        growth * power * if power > 1.0 { (count * count / 4.0).max(1.0) } else { 1.0 }
    }
}

impl Add for &Number {
    type Output = Number;
    fn add(self, other: Self) -> Number {
        match (self.as_rational(), other.as_rational()) {
            (Some(a), Some(b)) if a.is_int() && b.is_int() => Number::rational(a.numerator() + b.numerator()),
            _ if self.is_zero() => other.clone(),
            _ if other.is_zero() => self.clone(),
            (Some(a), Some(b)) => Number::rational(a + b),
            _ => match self.as_complex_rational().zip(other.as_complex_rational()) {
                Some(((a, b), (c, d))) => Number::complex(a + c, b + d),
                None => Number::from_parts(self.parts().iter().chain(other.parts().iter()).cloned()),
            },
        }
    }
}

impl Sub for &Number {
    type Output = Number;
    fn sub(self, other: Self) -> Number {
        self + -other
    }
}

impl Mul for &Number {
    type Output = Number;
    fn mul(self, other: Self) -> Number {
        match (self.as_rational(), other.as_rational()) {
            (Some(a), Some(b)) if a.is_int() && b.is_int() => {
                return Number::rational(a.numerator() * b.numerator());
            }
            (Some(a), _) if a.is_one() => return other.clone(),
            (_, Some(b)) if b.is_one() => return self.clone(),
            (Some(a), Some(b)) => return Number::rational(a * b),
            _ => {}
        }
        if let Some(((a, b), (c, d))) = self.as_complex_rational().zip(other.as_complex_rational()) {
            return Number::complex(&a * &c - &b * &d, a * d + b * c);
        }
        let (left, right) = (self.parts(), other.parts());
        Number::from_parts(left.iter().flat_map(|(a, x)| {
            right.iter().map(move |(b, y)| {
                let (integer, unit) = a.times(b);
                (unit, x * y * integer)
            })
        }))
    }
}

forward_operator!(Number: Add add, Sub sub, Mul mul);
