//! Functions of a number: exact where they can be, and otherwise the nearest double.

use std::cmp::Ordering;

use dashu_base::{Abs, BitTest};
use dashu_ratio::RBig;

use super::algebra::Algebra;
use super::value::Value;
use crate::error::{Error, Result};
use crate::number::{ComplexBall, Number, RealBall, Wide};
use crate::poly::{Polynomial, RationalFunction, delay};
use crate::read::text::dialect::Dialect;
use crate::read::text::vocabulary::Elementary;

/// The working precision, and the steps that one function takes in it.
const BITS: usize = 256;
const STEPS: f64 = 1500.0;

fn ratio(numerator: i64, denominator: u64) -> Number {
    Number::rational(RBig::from_parts(numerator.into(), denominator.into()))
}

/// sin(twelfths·π/12), for the multiples of π/6 and π/4.
fn exact_sine(twelfths: i64) -> Option<Number> {
    let turned = twelfths.rem_euclid(24);
    let quarters_of_square = match (turned % 12).min(12 - turned % 12) {
        0 => 0,
        2 => 1,
        3 => 2,
        4 => 3,
        6 => 4,
        _ => return None,
    };
    ratio(quarters_of_square, 4).sqrt().map(|sine| if turned > 12 { -sine } else { sine })
}

fn exact_value(function: Elementary, x: &Number) -> Option<Number> {
    let twelfths = || {
        let multiple = x * Number::pi().inverse()? * Number::from(12);
        Some(multiple.as_rational().filter(|k| k.denominator().is_one())?.numerator() % 24i64)
    };
    let tangent = |k: i64| Some(exact_sine(k)? * exact_sine(k + 6)?.inverse()?);
    let angle = |k: i64| Number::pi() * ratio(k, 12);
    match function {
        Elementary::Sqrt => x.sqrt(),
        Elementary::Sin => exact_sine(twelfths()?),
        Elementary::Cos => exact_sine(twelfths()? + 6),
        Elementary::Tan => tangent(twelfths()?),
        Elementary::Asin => (-6..=6).find(|&k| exact_sine(k).as_ref() == Some(x)).map(angle),
        Elementary::Acos => (0..=12).find(|&k| exact_sine(k + 6).as_ref() == Some(x)).map(angle),
        Elementary::Atan => (-5..=5).find(|&k| tangent(k).as_ref() == Some(x)).map(angle),
        Elementary::Exp | Elementary::Cosh => x.is_zero().then_some(Number::ONE),
        Elementary::Sinh | Elementary::Tanh => x.is_zero().then_some(Number::ZERO),
        Elementary::Log | Elementary::Log10 => (*x == Number::ONE).then_some(Number::ZERO),
        Elementary::Conjugate => Some(x.conjugate()),
        Elementary::Real => Some((x + x.conjugate()) * ratio(1, 2)),
        Elementary::Imaginary => Some((x.conjugate() - x) * ratio(1, 2) * Number::i()),
        Elementary::Abs if !x.is_real() => (x * x.conjugate()).sqrt(),
        _ => None,
    }
}

/// Newton's method on exp, from the logarithm in doubles. Each step doubles the digits.
fn logarithm(x: &RealBall) -> Option<RealBall> {
    x.sign().filter(|sign| sign.is_gt())?;
    let guess = Wide::from(x.upper_bound().log2() * std::f64::consts::LN_2).to_rational();
    (0..3).try_fold(RealBall::from_rational(&guess, BITS), |y, _| {
        Some((x * &(-&y).exp()? + y - RealBall::integer(1)).midpoint())
    })
}

fn approximate(function: Elementary, x: &RealBall) -> Option<RealBall> {
    let angle = |re: RealBall, im: RealBall| ComplexBall::from_parts(re, im).arg();
    let cosine = || (RealBall::integer(1) - x * x).sqrt();
    let (up, down) = (|| x.exp(), || (-x).exp());
    match function {
        Elementary::Sqrt => x.sqrt(),
        Elementary::Exp => up(),
        Elementary::Log => logarithm(x),
        Elementary::Log10 => {
            Some(logarithm(x)? * logarithm(&RealBall::integer(10).with_bits(BITS))?.inverse()?)
        }
        Elementary::Sin | Elementary::Cos | Elementary::Tan => {
            let (sine, cosine) = Some(x).filter(|x| x.upper_bound() < 1e11.into())?.sin_cos();
            match function {
                Elementary::Sin => Some(sine),
                Elementary::Cos => Some(cosine),
                _ => Some(sine * cosine.inverse()?),
            }
        }
        Elementary::Sinh => Some((up()? - down()?).over(2)),
        Elementary::Cosh => Some((up()? + down()?).over(2)),
        Elementary::Tanh => Some((up()? - down()?) * (up()? + down()?).inverse()?),
        Elementary::Asin => angle(cosine()?, x.clone()),
        Elementary::Acos => angle(x.clone(), cosine()?),
        Elementary::Atan => Some(x.atan()),
        _ => None,
    }
}

impl Algebra {
    /// A real constant, be it a quotient such as 1/(1 + π).
    pub fn ball(&self, entry: &RationalFunction) -> Option<RealBall> {
        let ball = |part: &Polynomial| {
            let (re, _, radius) = part.as_constant().filter(Number::is_real)?.enclose_relatively(BITS);
            Some(RealBall::from_rational(&re, BITS).widened(radius))
        };
        let divide = |all: RealBall, (factor, power): &(Polynomial, u32)| {
            Some(all * ball(factor)?.pow((*power).into()).inverse()?)
        };
        entry.denominator.iter().try_fold(ball(&entry.numerator)?, divide)
    }

    /// The nearest double, with a note that names what was rounded.
    pub fn rounded(&mut self, ball: &RealBall, what: &str) -> Result<RationalFunction> {
        if ball.upper_bound() > f64::MAX.into() {
            return Err(Error::input(format!("{what} is not a finite number in doubles")));
        }
        self.note(format!("{what} has no exact form here, and was taken as the nearest double"));
        if ball.lower_bound() < f64::MIN_POSITIVE.into() {
            return Ok(self.entry(0));
        }
        Ok(self.entry(Number::rational(Wide::from(ball.to_rationals().0.to_f64().value()).to_rational())))
    }

    /// The sign of a real constant.
    pub fn sign(&mut self, entry: &RationalFunction) -> Result<Ordering> {
        if let Some(rational) = entry.as_constant().as_ref().and_then(Number::as_rational) {
            return Ok(rational.cmp(&RBig::ZERO));
        }
        self.budget.spend(STEPS)?;
        let sign = self.ball(entry).and_then(|ball| ball.sign());
        sign.ok_or_else(|| Error::input(format!("the sign of `{:.40}` is not known", entry.to_string())))
    }

    pub fn elementary(&mut self, function: Elementary, name: &str, value: Value) -> Result<Value> {
        let in_degrees = matches!(name, "sind" | "cosd" | "tand");
        self.map(value, |algebra, entry| {
            let degree = Number::pi() * ratio(1, 180);
            let times = |factor: Number| entry.map_coefficients(|number| number * &factor);
            match function {
                Elementary::ToRadians => Ok(times(degree)),
                Elementary::ToDegrees => Ok(times(degree.inverse().unwrap_or_default())),
                _ if in_degrees => algebra.of_entry(function, name, &times(degree)),
                _ => algebra.of_entry(function, name, entry),
            }
        })
    }

    fn of_entry(
        &mut self,
        function: Elementary,
        name: &str,
        entry: &RationalFunction,
    ) -> Result<RationalFunction> {
        if entry.polynomials().any(|part| part.as_constant().is_none()) {
            return match function {
                Elementary::Exp => delay::exponential(entry),
                Elementary::Sqrt => Err(Error::input(
                    "only a number may stand under a square root; fix its variables with ⟨set⟩",
                )),
                _ => Err(Error::input(format!(
                    "`{name}` of a variable is not polynomial; fix the variable with ⟨set⟩"
                ))),
            };
        }
        let constant = entry.as_constant();
        if let (Elementary::Sqrt, Some(rational)) =
            (function, constant.as_ref().and_then(Number::as_rational))
        {
            // Square factors are found by trial division, up to 2¹⁶.
            let bits = (rational.numerator().bit_len() + rational.denominator().bit_len()) as f64;
            self.budget.spend((bits / 2.0).min(16.0).exp2() * (0.2 + bits / 640.0))?;
        } else {
            self.budget.spend(STEPS / 10.0)?;
        }
        if let Some(exact) = constant.as_ref().and_then(|x| exact_value(function, x)) {
            return Ok(self.entry(exact));
        }
        let undefined = || Error::input(format!("`{name}` is worked out only where it is real and finite"));
        let ball = self.ball(entry).ok_or_else(undefined)?;
        let x =
            constant.as_ref().and_then(Number::as_rational).cloned().unwrap_or_else(|| ball.to_rationals().0);
        let whole = match function {
            Elementary::Abs if x < RBig::ZERO => return Ok(entry.map_coefficients(|number| -number)),
            Elementary::Abs => return Ok(entry.clone()),
            Elementary::Sign => (x.cmp(&RBig::ZERO) as i8).into(),
            Elementary::Floor => x.floor(),
            Elementary::Ceiling => x.ceil(),
            Elementary::Truncate => x.trunc(),
            // Python and Julia round a half to the even side.
            Elementary::Round
                if self.dialect.shares_arrays() && x.fract().abs() * RBig::from(2) == RBig::ONE =>
            {
                (x / RBig::from(2)).round() * 2u8
            }
            Elementary::Round => x.round(),
            _ => {
                self.budget.spend(4.0 * STEPS)?;
                return self.rounded(
                    &approximate(function, &ball).ok_or_else(undefined)?,
                    &format!("`{name}` of a number"),
                );
            }
        };
        Ok(self.entry(Number::rational(whole)))
    }

    /// `atan2(y, x)`.
    pub fn angle(&mut self, y: &RationalFunction, x: &RationalFunction) -> Result<RationalFunction> {
        self.budget.spend(4.0 * STEPS)?;
        if y.numerator.is_zero() {
            return self
                .sign(x)
                .map(|sign| self.entry(if sign.is_lt() { Number::pi() } else { Number::ZERO }));
        }
        let angle = self.ball(x).zip(self.ball(y)).and_then(|(x, y)| ComplexBall::from_parts(x, y).arg());
        self.rounded(&angle.ok_or_else(|| Error::input("`atan2` needs real numbers"))?, "`atan2` of numbers")
    }

    /// A power that is not whole, of a number: exact for halves, and otherwise exp(y·ln x).
    pub(super) fn fractional_power(
        &mut self,
        base: Value,
        exponent: Value,
        entrywise: bool,
    ) -> Result<Value> {
        let not_whole = || Error::input("a power must be a whole number, or the entry is not a polynomial");
        if !exponent.is_single()
            || !(base.is_single()
                || entrywise
                || base.origin().is_entrywise() && self.dialect == Dialect::Python)
        {
            return Err(not_whole());
        }
        let exponent = self.scalar(exponent)?;
        let doubled = Value::Scalar(exponent.map_coefficients(|number| number * Number::from(2)));
        self.map(base, |algebra, entry| {
            if entry.as_constant().is_some_and(|x| x.as_rational().is_some()) && doubled.to_integer().is_ok()
            {
                let root = algebra.of_entry(Elementary::Sqrt, "sqrt", entry)?;
                let raised = algebra.raise(Value::Scalar(root), doubled.clone(), false)?;
                return algebra.scalar(raised);
            }
            algebra.budget.spend(5.0 * STEPS)?;
            let (x, y) = algebra.ball(entry).zip(algebra.ball(&exponent)).ok_or_else(not_whole)?;
            let power = logarithm(&x).and_then(|logarithm| (logarithm * y).exp()).ok_or_else(not_whole)?;
            algebra.rounded(&power, "a power that is not whole")
        })
    }
}
