//! Arrays as a file holds them, and the exact numbers that they stand for.

use num_complex::Complex64;

use super::value::{Fields, Value};
use crate::error::{Error, Result};
use crate::number::{Doubles, Number, typed_single};
use crate::poly::Compact;
use crate::read::array::Array;
use crate::read::limits;

pub(in crate::read) enum Values {
    Doubles(Vec<f64>),
    Integers(Vec<i128>),
}

impl Values {
    /// As with doubles: short decimals were typed, and are meant as decimals.
    pub fn from_singles(singles: Vec<f32>) -> Self {
        let typed: Option<_> = singles.iter().copied().map(typed_single).collect();
        Self::Doubles(typed.unwrap_or_else(|| singles.into_iter().map(f64::from).collect()))
    }

    pub fn len(&self) -> usize {
        match self {
            Self::Doubles(values) => values.len(),
            Self::Integers(values) => values.len(),
        }
    }

    /// The values as sizes or indices, where they are all natural numbers.
    pub fn naturals(&self) -> Option<Vec<usize>> {
        let natural = |&value: &f64| (value >= 0.0 && value.fract() == 0.0).then_some(value as usize);
        match self {
            Self::Doubles(values) => values.iter().map(natural).collect(),
            Self::Integers(values) => values.iter().map(|&value| usize::try_from(value).ok()).collect(),
        }
    }

    fn fit_doubles(&self) -> bool {
        !matches!(self, Self::Integers(values) if values.iter().any(|value| value.unsigned_abs() > 1 << 53))
    }

    /// For values that fit doubles.
    #[inline]
    fn double(&self, at: usize) -> f64 {
        match self {
            Self::Doubles(values) => values[at],
            Self::Integers(values) => values[at] as i64 as f64,
        }
    }

    fn number(&self, at: usize, rule: Doubles) -> Number {
        match self {
            Self::Doubles(values) => rule.number(values[at], 0.0),
            Self::Integers(values) => Number::rational(values[at]),
        }
    }

    fn doubles(&self) -> &[f64] {
        if let Self::Doubles(values) = self { values } else { &[] }
    }
}

/// An array as a file holds it.
pub(in crate::read) struct Stored {
    pub shape: Vec<usize>,
    pub real: Values,
    pub imaginary: Option<Values>,
    pub order: Order,
}

/// Where the stored values belong.
pub(in crate::read) enum Order {
    /// The last axis runs fastest.
    Rows,
    /// The first axis runs fastest.
    Columns,
    /// The place of each in row order. Other entries are zero, and values in one place add up.
    Places(Vec<usize>),
}

/// The place in row order of the value at this index of an array whose first axis runs fastest.
pub(in crate::read) fn place_in_rows(shape: &[usize], mut at: usize) -> usize {
    shape.iter().fold(0, |place, &length| {
        let index = at % length;
        at /= length;
        place * length + index
    })
}

/// What one file has used of the limit on entries.
#[derive(Default)]
pub(in crate::read) struct Allowance(usize);

impl Allowance {
    /// The number of entries of one more array, counted against the limit.
    pub fn admit(&mut self, shape: &[usize]) -> Result<usize> {
        // Even an empty array takes the memory of several entries.
        const LEAST: usize = 4;
        let count = limits::entry_count(shape)?;
        self.0 = limits::ENTRIES.check(self.0 + count.max(LEAST))?;
        Ok(count)
    }
}

impl Stored {
    fn doubles(&self) -> impl Iterator<Item = &[f64]> {
        std::iter::once(&self.real).chain(&self.imaginary).map(Values::doubles)
    }

    /// Spoilt by its first Inf or NaN, which the error places by indices counted from 1.
    fn checked(self) -> Value<Self> {
        let fault = |values: &[f64]| values.iter().copied().enumerate().find(|value| !value.1.is_finite());
        let Some((at, value)) = self.doubles().find_map(fault) else { return Value::Array(self) };
        if self.shape.iter().all(|&length| length == 1) {
            return Value::Other(format!("{value}, not a finite number"));
        }
        let mut place = self.place(at);
        let mut indices = Vec::new();
        for &length in self.shape.iter().rev() {
            indices.insert(0, (place % length + 1).to_string());
            place /= length;
        }
        Value::Spoilt(Error::input(format!("entry ({}) is {value}, not a finite number", indices.join(", "))))
    }

    /// The place in row order of a stored value.
    fn place(&self, at: usize) -> usize {
        match &self.order {
            Order::Rows => at,
            Order::Columns => place_in_rows(&self.shape, at),
            Order::Places(places) => places[at],
        }
    }

    /// The entries as doubles. `None` where an integer is too long for one, or values share a place.
    fn compact(&self, rule: Doubles) -> Option<Compact> {
        let size = self.shape.iter().product();
        std::iter::once(&self.real).chain(&self.imaginary).all(Values::fit_doubles).then_some(())?;
        let value = |at: usize| {
            Complex64::new(self.real.double(at), self.imaginary.as_ref().map_or(0.0, |im| im.double(at)))
        };
        match &self.order {
            Order::Rows => Compact::constants(size, rule, value),
            Order::Columns => {
                // With its axes reversed, the array in row order has its first axis fastest.
                let reversed: Vec<_> = self.shape.iter().rev().copied().collect();
                Compact::constants(size, rule, |place| value(place_in_rows(&reversed, place)))
            }
            Order::Places(places) => {
                let mut sources = vec![None; size];
                for (at, &place) in (0u32..).zip(places) {
                    sources[place].replace(at).is_none().then_some(())?;
                }
                Compact::constants(size, rule, |place| {
                    sources[place].map_or(Complex64::ZERO, |at| value(at as usize))
                })
            }
        }
    }

    fn into_array(self, rule: Doubles) -> Array {
        if let Some(compact) = self.compact(rule) {
            return Array { shape: self.shape, entries: compact.into() };
        }
        let mut numbers = vec![Number::ZERO; self.shape.iter().product()];
        let count = if let Order::Places(places) = &self.order { places.len() } else { numbers.len() };
        for at in 0..count {
            let imaginary =
                self.imaginary.as_ref().map_or(Number::ZERO, |im| im.number(at, rule) * Number::i());
            let sum = &mut numbers[self.place(at)];
            *sum = &*sum + self.real.number(at, rule) + imaginary;
        }
        Array::from_numbers(self.shape, numbers)
    }
}

/// One rule holds for all the doubles of a file.
pub(in crate::read) fn exact(variables: Fields<Stored>) -> Fields<Array> {
    let check = |(name, value): (String, Value<Stored>)| (name, value.map(&mut Stored::checked));
    let (variables, mut runs): (Vec<_>, _) = (variables.into_iter().map(check).collect(), Vec::new());
    variables.iter().for_each(|variable| variable.1.each(&mut |stored| runs.extend(stored.doubles())));
    let rule = Doubles::of(runs.into_iter().flatten().copied());
    let convert = &mut |stored: Stored| Value::Array(stored.into_array(rule));
    variables.into_iter().map(|(name, value)| (name, value.map(convert))).collect()
}
