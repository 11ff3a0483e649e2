//! Binary files: NumPy's .npy and .npz, and MATLAB's .mat.
//!
//! Every size in a header is checked against the bytes that are there, and against the limits,
//! before anything is allocated.

mod bytes;
mod mat;
mod npy;
mod zip;

use super::array::Array;
use super::document::Main;
use super::{Document, Format, limits};
use crate::error::{Error, Result};
use crate::number::Number;
use bytes::Values;

/// An array as a file holds it.
struct Stored {
    name: String,
    shape: Vec<usize>,
    real: Values,
    imaginary: Option<Values>,
    /// The place of each value in row order, where they are not simply in that order.
    places: Option<Vec<usize>>,
}

/// The arrays of one file, and what it has used of the limits.
#[derive(Default)]
struct Contents {
    arrays: Vec<Stored>,
    notes: Vec<String>,
    entries: usize,
    inflated: usize,
}

pub(super) fn read(bytes: &[u8], format: Format) -> Result<Document> {
    let mut contents = Contents::default();
    match format {
        Format::Mat => mat::read(bytes, &mut contents)?,
        Format::Npz => zip::read(bytes, &mut contents)?,
        _ => npy::read(bytes, "", &mut contents)?,
    }
    let mut document = contents.into_document()?;
    document.pages_last = format == Format::Mat;
    if format == Format::Npy
        && let Some((_, array)) = document.named.pop()
    {
        document.main = Main::Value(array);
    }
    Ok(document.with_note_on_cubes())
}

/// The place in row order of each value of an array that is stored with its first axis fastest.
fn column_major_places(shape: &[usize]) -> Vec<usize> {
    let (mut places, mut stride) = (vec![0], shape.iter().product::<usize>());
    for &length in shape {
        stride /= length.max(1);
        places =
            (0..length).flat_map(|index| places.iter().map(move |place| place + index * stride)).collect();
    }
    places
}

impl Contents {
    /// The number of entries of one more array, counted against the limit for the file.
    fn admit(&mut self, shape: &[usize]) -> Result<usize> {
        let count = limits::entry_count(shape)?;
        self.entries = limits::ENTRIES.check(self.entries + count.max(1))?;
        Ok(count)
    }

    fn skip(&mut self, name: &str, what: &str) {
        const MOST_NOTES: usize = 10;
        if self.notes.len() < MOST_NOTES {
            self.notes.push(format!("`{}` was skipped: it is {what}", name.escape_debug()));
        }
    }

    /// All the doubles of the file become numbers together, so that one rule holds for them all.
    fn into_document(self) -> Result<Document> {
        if self.arrays.is_empty() {
            let reasons: String = self.notes.iter().map(|note| format!("; {note}")).collect();
            return Err(Error::input(format!("the file holds no numeric matrix{reasons}")));
        }
        let mut doubles = Vec::new();
        for stored in &self.arrays {
            for values in std::iter::once(&stored.real).chain(&stored.imaginary) {
                let Values::Doubles(values) = values else { continue };
                if let Some(at) = values.iter().position(|value| !value.is_finite()) {
                    return Err(Error::input(format!(
                        "{} is {}, not a finite number",
                        stored.describe(at),
                        values[at]
                    )));
                }
                doubles.extend(values);
            }
        }
        let mut converted = Number::from_doubles(&doubles)?.into_iter();
        let mut numbers = |values: Values| -> Vec<Number> {
            match values {
                Values::Doubles(values) => converted.by_ref().take(values.len()).collect(),
                Values::Integers(values) => values.into_iter().map(Number::rational).collect(),
            }
        };
        let (mut named, i) = (Vec::new(), Number::i());
        for stored in self.arrays {
            let mut values = numbers(stored.real);
            for (value, imaginary) in
                values.iter_mut().zip(stored.imaginary.map(&mut numbers).unwrap_or_default())
            {
                *value = &*value + imaginary * &i;
            }
            if let Some(places) = stored.places {
                let mut placed = vec![Number::ZERO; stored.shape.iter().product()];
                places.into_iter().zip(values).for_each(|(place, value)| placed[place] = value);
                values = placed;
            }
            named.push((stored.name, Array::from_numbers(stored.shape, values)));
        }
        Ok(Document { named, notes: self.notes, ..Document::default() })
    }
}

impl Stored {
    /// Names a stored value by its indices, counted from 1.
    fn describe(&self, at: usize) -> String {
        let mut place = self.places.as_ref().map_or(at, |places| places[at]);
        let mut indices = Vec::new();
        for &length in self.shape.iter().rev() {
            indices.insert(0, (place % length + 1).to_string());
            place /= length;
        }
        format!("entry {}({})", self.name, indices.join(", "))
    }
}
