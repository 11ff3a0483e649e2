//! Arrays as a file holds them, and the exact numbers that they stand for.

use super::value::{Fields, Value};
use crate::error::{Error, Result};
use crate::number::Number;
use crate::read::array::Array;
use crate::read::limits;

pub(in crate::read) enum Values {
    Doubles(Vec<f64>),
    Integers(Vec<i128>),
}

impl Values {
    /// As with doubles: short decimals were typed, and are meant as decimals.
    pub fn from_singles(singles: Vec<f32>) -> Self {
        let typed = |single: &f32| {
            format!("{single:.5e}").parse().ok().filter(|&short: &f64| short as f32 == *single)
        };
        let typed: Option<_> = singles.iter().map(typed).collect();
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

    fn doubles(&self) -> &[f64] {
        if let Self::Doubles(values) = self { values } else { &[] }
    }
}

/// An array as a file holds it.
pub(in crate::read) struct Stored {
    pub shape: Vec<usize>,
    pub real: Values,
    pub imaginary: Option<Values>,
    /// The place of each value in row order, where they are not simply in that order.
    /// Other entries are zero, and values in one place add up.
    pub places: Option<Vec<usize>>,
}

/// The place in row order of each value of an array that is stored with its first axis fastest.
pub(in crate::read) fn column_major_places(shape: &[usize]) -> Vec<usize> {
    let (mut places, mut stride) = (vec![0], shape.iter().product::<usize>());
    for &length in shape {
        stride /= length.max(1);
        places =
            (0..length).flat_map(|index| places.iter().map(move |place| place + index * stride)).collect();
    }
    places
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
        let mut place = self.places.as_ref().map_or(at, |places| places[at]);
        let mut indices = Vec::new();
        for &length in self.shape.iter().rev() {
            indices.insert(0, (place % length + 1).to_string());
            place /= length;
        }
        Value::Spoilt(Error::input(format!("entry ({}) is {value}, not a finite number", indices.join(", "))))
    }

    /// The array, with its doubles taken from `converted`.
    fn into_array(self, converted: &mut impl Iterator<Item = Number>) -> Array {
        let mut numbers = |values: Values| -> Vec<Number> {
            match values {
                Values::Doubles(values) => converted.by_ref().take(values.len()).collect(),
                Values::Integers(values) => values.into_iter().map(Number::rational).collect(),
            }
        };
        let (mut values, i) = (numbers(self.real), Number::i());
        for (value, imaginary) in values.iter_mut().zip(self.imaginary.map(numbers).unwrap_or_default()) {
            *value = &*value + imaginary * &i;
        }
        if let Some(places) = self.places {
            let mut placed = vec![Number::ZERO; self.shape.iter().product()];
            for (place, value) in places.into_iter().zip(values) {
                placed[place] = if placed[place].is_zero() { value } else { &placed[place] + value };
            }
            values = placed;
        }
        Array::from_numbers(self.shape, values)
    }
}

/// All the doubles of a file become numbers together, so that one rule holds for them all.
pub(in crate::read) fn exact(variables: Fields<Stored>) -> Result<Fields<Array>> {
    let whole = Value::Record(None, variables).map(&mut Stored::checked);
    let mut doubles = Vec::new();
    whole.each(&mut |stored| stored.doubles().for_each(|values| doubles.extend(values)));
    let mut converted = Number::from_doubles(&doubles)?.into_iter();
    match whole.map(&mut |stored| Value::Array(stored.into_array(&mut converted))) {
        Value::Record(_, variables) => Ok(variables),
        _ => unreachable!("a record maps to a record"),
    }
}
