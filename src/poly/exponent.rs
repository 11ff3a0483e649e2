//! The exponent of one delay variable, and the name that spells it.

use std::collections::BTreeMap;

use dashu_base::Abs;
use dashu_int::IBig;
use dashu_ratio::RBig;

use super::{Monomial, Polynomial, Variables};
use crate::error::{Error, Result};
use crate::number::{Number, Unit, terminating_decimal};

/// The highest power of a variable or of π in an exponent.
const MOST_POWER: i64 = 64;

/// An irrational unit and the nonzero powers of some variables. Exponents of distinct directions
/// are linearly independent over the rationals, so their exponentials are algebraically independent.
pub(crate) type Direction = (Unit, Vec<(String, i64)>);

/// A nonzero rational multiple of a direction.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Exponent {
    pub direction: Direction,
    pub rate: RBig,
}

impl Exponent {
    /// The exponents that add up to `number` · ∏ variable^power.
    pub fn split(number: &Number, powers: impl IntoIterator<Item = (String, i64)>) -> Vec<Self> {
        let mut sums = BTreeMap::<String, i64>::new();
        powers.into_iter().for_each(|(name, power)| *sums.entry(name).or_default() += power);
        sums.retain(|_, power| *power != 0);
        let powers: Vec<_> =
            Variables::new(sums.keys()).iter().map(|name| (name.clone(), sums[name])).collect();
        let part = |(unit, rate): &(Unit, RBig)| Self {
            direction: (unit.clone(), powers.clone()),
            rate: rate.clone(),
        };
        number.parts().iter().map(part).collect()
    }

    /// The exponent of the variable with this name, if it is an exponential.
    pub fn of(name: &str) -> Option<Self> {
        let inside = name.strip_prefix("exp(")?.strip_suffix(')')?;
        let (mut number, mut powers) =
            (Number::from(if inside.starts_with('-') { -1 } else { 1 }), Vec::new());
        for (at, part) in inside.trim_start_matches('-').split('/').enumerate() {
            for factor in part.split('*') {
                let (base, power) = factor.split_once('^').unwrap_or((factor, "1"));
                let power = power.parse::<i64>().ok().filter(|power| (1..=MOST_POWER).contains(power))?;
                let is_name = base.starts_with(|c: char| c.is_alphabetic() || c == '_')
                    && !base.contains(|c: char| c.is_ascii() && !c.is_ascii_alphanumeric() && c != '_');
                match constant(base).map(|value| value.pow(power as u32)) {
                    Some(value) => number = number * if at == 0 { value } else { value.inverse()? },
                    None if is_name => powers.push((base.to_string(), if at == 0 { power } else { -power })),
                    None => return None,
                }
            }
        }
        Self::split(&number, powers).pop().filter(|exponent| exponent.name() == name)
    }

    /// The one spelling of the exponential, such as `exp(-0.4*s)` or `exp(-2*s*L/3/v)`.
    pub fn name(&self) -> String {
        let (size, (unit, powers)) = (self.rate.clone().abs(), &self.direction);
        let decimal =
            terminating_decimal(size.numerator(), size.denominator(), 20).filter(|text| !text.contains('e'));
        let (mut above, mut below) = match decimal {
            Some(decimal) => (vec![decimal], Vec::new()),
            None => (vec![size.numerator().to_string()], vec![size.denominator().to_string()]),
        };
        above.extend(unit.roots.iter().map(|radicand| format!("sqrt({radicand})")));
        for (base, power) in
            [("pi", unit.pi)].into_iter().chain(powers.iter().map(|(name, power)| (&**name, *power)))
        {
            let side = if power > 0 { &mut above } else { &mut below };
            match power.abs() {
                0 => {}
                1 => side.push(base.into()),
                size => side.push(format!("{base}^{size}")),
            }
        }
        if above.len() > 1 && above[0] == "1" {
            above.remove(0);
        }
        let below: String =
            below.iter().filter(|factor| *factor != "1").flat_map(|factor| ["/", factor]).collect();
        format!("exp({}{}{below})", if self.rate < RBig::ZERO { "-" } else { "" }, above.join("*"))
    }

    /// The exponent without its variables.
    pub fn number(&self) -> Number {
        Number::from_parts([(self.direction.0.clone(), self.rate.clone())])
    }

    /// The variables with their nonzero powers, `s` first.
    pub fn powers(&self) -> &[(String, i64)] {
        &self.direction.1
    }

    pub fn power(&self, variable: &str) -> i64 {
        self.powers().iter().find(|factor| factor.0 == variable).map_or(0, |factor| factor.1)
    }

    /// The exponents that add up to this one at a value of a variable.
    pub fn fixed(&self, variable: &str, value: &Number) -> Result<Vec<Self>> {
        let power = self.power(variable);
        let refusal = |cause: &str| Error::input(format!("{} {cause}", self.name()));
        let base = if power < 0 { value.inverse() } else { Some(value.clone()) };
        let base = base.ok_or_else(|| refusal("divides by zero, or by a sum that has no exact inverse"))?;
        let others = self.powers().iter().filter(|factor| factor.0 != variable).cloned();
        let parts = Self::split(&(self.number() * base.pow(power.unsigned_abs() as u32)), others);
        // exp(iπ) = −1 is a relation that no direction shows.
        if parts.iter().any(|Self { direction: (unit, powers), .. }| {
            unit.is_imaginary() && unit.pi != 0 && powers.is_empty()
        }) {
            return Err(refusal(
                "would have an imaginary multiple of pi as its exponent, which is not covered",
            ));
        }
        Ok(parts)
    }

    /// The product of the exponentials.
    pub fn product(exponents: &[Self]) -> Result<Polynomial> {
        exponents.iter().try_fold(Polynomial::from(1), |product, exponent| {
            let name = exponent.name();
            if Self::of(&name).as_ref() != Some(exponent) {
                return Err(Error::input(format!(
                    "{name} needs plain names and powers of at most {MOST_POWER}; give the delay a name of its own"
                )));
            }
            product.checked_mul(&Polynomial::variable(&name))
        })
    }
}

/// A decimal, `pi` or the square root of an integer.
fn constant(text: &str) -> Option<Number> {
    let integer = |digits: &str| IBig::from_str_radix(digits, 10).ok().filter(|_| !digits.contains('_'));
    if text == "pi" {
        return Some(Number::pi());
    }
    if let Some(radicand) = text.strip_prefix("sqrt(") {
        return Number::rational(integer(radicand.strip_suffix(')')?)?).sqrt();
    }
    let (whole, decimals) = text.split_once('.').unwrap_or((text, ""));
    Some(Number::decimal(integer(&[whole, decimals].concat())?, -(decimals.len() as i64)))
}

/// The exponent of a monomial's exponentials taken together, as a sum with one term a direction.
/// `exponents` has an entry for each variable.
pub(crate) fn total_exponent(exponents: &[Option<Exponent>], monomial: &Monomial) -> Vec<Exponent> {
    let mut rates = BTreeMap::<&Direction, RBig>::new();
    for (index, power) in monomial.factors() {
        if let Some(exponent) = &exponents[index] {
            *rates.entry(&exponent.direction).or_default() += &exponent.rate * RBig::from(power);
        }
    }
    rates.retain(|_, rate| !rate.is_zero());
    rates.into_iter().map(|(direction, rate)| Exponent { direction: direction.clone(), rate }).collect()
}
