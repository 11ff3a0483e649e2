//! The product of many short factors, in long integers, since its terms may cancel by a bit a factor.
//!
//! Beside each coefficient goes its majorant: what it would be if nothing cancelled. It is held to a
//! fixed number of bits below that, so each factor adds a fixed share of the majorant to the error.

use dashu_int::IBig;

use super::twofold::Twofold;
use crate::number::{Number, Wide};

/// (re + i·im) · 2^exponent, whose modulus is at most about `most`.
#[derive(Clone, Default)]
pub(super) struct Fixed {
    re: IBig,
    im: IBig,
    exponent: i64,
    most: Wide,
}

impl Fixed {
    fn new(re: IBig, im: IBig, exponent: i64) -> Self {
        let most = Wide::from_integer(&re).hypot(Wide::from_integer(&im)).shifted(exponent);
        Self { re, im, exponent, most }
    }

    fn one() -> Self {
        Self::new(IBig::ONE, IBig::ZERO, 0)
    }

    /// value · 2^shift, within 2⁻¹⁰⁹ of its modulus.
    pub fn of(value: Twofold, shift: i64) -> Self {
        let (re, im, exponent) = value.to_integers();
        Self::new(re.into(), im.into(), exponent + shift)
    }

    /// The number within 2^(2 − bits) of its modulus.
    pub fn of_number(number: &Number, bits: usize) -> Self {
        let (re, im, _) = number.enclose_relatively(bits);
        let exponent = Wide::from_rational(&re).hypot(Wide::from_rational(&im)).parts().1 - bits as i64;
        let [re, im] = [re, im].map(|part| shifted(part.numerator().clone(), -exponent) / part.denominator());
        Self::new(re, im, exponent)
    }

    /// The coefficients of s − self, or of its product with its conjugate, lowest power first.
    pub fn factor(&self, with_conjugate: bool) -> Vec<Self> {
        let Self { re, im, exponent, .. } = self;
        match with_conjugate {
            false => vec![Self::new(-re, -im, *exponent), Self::one()],
            true => vec![
                Self::new(re * re + im * im, IBig::ZERO, 2 * exponent),
                Self::new(-re, IBig::ZERO, exponent + 1),
                Self::one(),
            ],
        }
    }

    /// Adds a·b, with each of its four products rounded down to this one's unit.
    fn add_product(&mut self, a: &Self, b: &Self) {
        let shift = a.exponent + b.exponent - self.exponent;
        let part = |x: &IBig, y: &IBig| match y.is_one() {
            _ if x.is_zero() || y.is_zero() => IBig::ZERO,
            true => shifted(x.clone(), shift),
            false => shifted(x * y, shift),
        };
        self.re += part(&a.re, &b.re);
        if !(a.im.is_zero() && b.im.is_zero()) {
            self.re -= part(&a.im, &b.im);
            self.im += part(&a.re, &b.im);
            self.im += part(&a.im, &b.re);
        }
    }
}

/// ⌊integer · 2^shift⌋.
fn shifted(integer: IBig, shift: i64) -> IBig {
    let size = shift.unsigned_abs() as usize;
    if shift >= 0 { integer << size } else { integer >> size }
}

/// A product of polynomials, lowest power first.
pub(super) struct Expansion {
    coefficients: Vec<Fixed>,
    bits: i64,
    /// The error of each coefficient is at most this many times 2^−bits of its majorant.
    units: f64,
}

impl Expansion {
    pub fn one(bits: usize) -> Self {
        Self { coefficients: vec![Fixed::one()], bits: bits as i64, units: 0.0 }
    }

    /// Multiplies by a polynomial whose coefficients are exact, or within 2^(2 − bits) of their moduli.
    pub fn multiply(&mut self, factor: &[Fixed]) {
        let old = &mut self.coefficients;
        old.resize(old.len() + factor.len() - 1, Fixed::default());
        for power in (0..old.len()).rev() {
            let pairs = || old[..=power].iter().rev().zip(factor).filter(|(a, _)| !a.most.is_zero());
            let most = pairs().fold(Wide::ZERO, |sum, (a, b)| sum + a.most * b.most);
            let mut sum = Fixed { exponent: most.parts().1 - self.bits, most, ..Fixed::default() };
            pairs().for_each(|(a, b)| sum.add_product(a, b));
            old[power] = sum;
        }
        self.units += 4.0 + 3.0 * factor.len() as f64;
    }

    /// The real and the imaginary part of each coefficient, rounded once, and a bound on its error before that.
    pub fn rounded(&self) -> impl Iterator<Item = (Wide, Wide, Wide)> {
        let share = Wide::new(1.01 * self.units, -self.bits);
        self.coefficients.iter().map(move |Fixed { re, im, exponent, most }| {
            (
                Wide::from_integer(re).shifted(*exponent),
                Wide::from_integer(im).shifted(*exponent),
                *most * share,
            )
        })
    }
}
