//! Nested lists of numbers, expressions and polynomials.

use std::ops::Range;

use serde_json::value::RawValue;

use super::syntax::{IMAGINARY, REAL, complex_parts, list, object, part};
use crate::error::{Error, Result};
use crate::number::Number;
use crate::poly::{Monomial, Polynomial, RationalFunction, Variables, delay};
use crate::read::array::Array;
use crate::read::{limits, text};

pub(super) struct Json<'a> {
    pub source: &'a str,
    pub reader: text::CellReader<'a>,
}

impl<'a> Json<'a> {
    /// Where a value lies in the source, without its quotes.
    pub fn span(&self, value: &RawValue) -> Range<usize> {
        let text = value.get();
        let (start, quotes) =
            (text.as_ptr().addr() - self.source.as_ptr().addr(), usize::from(text.starts_with('"')));
        start + quotes..start + text.len() - quotes
    }

    pub fn error(&self, value: &RawValue, cause: impl Into<String>) -> Error {
        Error::input(cause).at(self.source, self.span(value).start)
    }

    pub fn array(&mut self, value: &'a RawValue) -> Result<Array> {
        if let Some((re, Some(im))) = object(value).as_ref().and_then(complex_parts)
            && re.get().starts_with('[')
            && im.get().starts_with('[')
        {
            let (real, imaginary) = (self.array(re)?, self.array(im)?);
            if real.shape != imaginary.shape {
                return Err(self.error(im, "the real and imaginary parts differ in shape"));
            }
            let (i, budget) = (Polynomial::from(Number::i()).into(), &mut self.reader.budget);
            let join = |(re, im): (RationalFunction, RationalFunction)| {
                RationalFunction::sum(vec![re, im.product(&i, budget)?], budget)
            };
            let entries = real.entries.into_iter().zip(imaginary.entries).map(join).collect::<Result<_>>()?;
            return Ok(Array { shape: real.shape, entries });
        }
        let (mut shape, mut level) = (Vec::new(), vec![value]);
        while let Some(length) = level.first().and_then(|first| list(first)).map(|items| items.len()) {
            shape.push(length);
            limits::entry_count(&shape)?;
            let items = |value: &'a RawValue| {
                let items = list(value).filter(|items| items.len() == length);
                items.ok_or_else(|| {
                    self.error(value, format!("the rows differ in length: expected a list of {length}"))
                })
            };
            level = level.into_iter().map(items).collect::<Result<Vec<_>>>()?.concat();
        }
        let entries = match level.iter().any(|value| value.get().starts_with('{')) {
            true => level.into_iter().map(|value| self.scalar(value)).collect::<Result<_>>()?,
            false => self.cells(&level)?,
        };
        Ok(Array { shape, entries: entries.into() })
    }

    fn cells(&mut self, values: &[&RawValue]) -> Result<Vec<RationalFunction>> {
        let spans: Vec<_> = values.iter().map(|value| self.span(value)).collect();
        self.reader.read(spans)
    }

    /// Complex numbers from their real parts and, where there are any, their imaginary parts.
    fn numbers(&mut self, parts: &[(&RawValue, Option<&RawValue>)]) -> Result<Vec<Number>> {
        let flat: Vec<_> = parts.iter().flat_map(|&(re, im)| std::iter::once(re).chain(im)).collect();
        let mut cells = self.cells(&flat)?.into_iter();
        let mut next = |value| {
            cells
                .next()
                .and_then(|cell| cell.as_constant())
                .ok_or_else(|| self.error(value, "expected a number"))
        };
        parts
            .iter()
            .map(|&(re, im)| {
                Ok(next(re)? + im.map_or(Ok(Number::ZERO), |im| Ok::<_, Error>(next(im)? * Number::i()))?)
            })
            .collect()
    }

    pub fn scalar(&mut self, value: &'a RawValue) -> Result<RationalFunction> {
        let Some(fields) = object(value) else { return Ok(self.cells(&[value])?.remove(0)) };
        if let Some(parts) = complex_parts(&fields) {
            return Ok(Polynomial::from(self.numbers(&[parts])?.remove(0)).into());
        }
        if part(&fields, &REAL).or(part(&fields, &IMAGINARY)).is_some() {
            return Err(self.error(value, "expected a complex number, with just \"re\" and \"im\""));
        }
        let names: Option<Vec<String>> =
            fields.get("variables").and_then(|names| serde_json::from_str(names.get()).ok());
        let (Some(names), Some(terms)) = (names, fields.get("terms").and_then(|terms| list(terms))) else {
            return Err(self.error(value, "expected a polynomial, with \"variables\" and \"terms\""));
        };
        let table = Variables::new(&names);
        let is_name = |name: &String| {
            name.starts_with(|c: char| c.is_alphabetic() || c == '_')
                && name.chars().all(text::continues_name)
                || delay::is_delay(name)
        };
        if table.len() != names.len() || !names.iter().all(is_name) {
            return Err(self.error(
                fields["variables"],
                "the variables must be distinct names, of letters, digits and underscores",
            ));
        }
        let mut order: Vec<usize> = (0..names.len()).collect();
        order.sort_by_key(|&given| table.index_of(&names[given]));
        let (mut monomials, mut parts, mut rounded) = (Vec::new(), Vec::new(), false);
        for term in terms {
            let fields = object(term).unwrap_or_default();
            let get = |name: &str| fields.get(name).copied();
            let powers: Option<Vec<u32>> =
                get("powers").and_then(|powers| serde_json::from_str(powers.get()).ok());
            let imaginary = part(&fields, &IMAGINARY);
            let exact = get("exact").filter(|_| imaginary.is_none() || get("exact_imaginary").is_some());
            let part =
                exact.map(|re| (re, get("exact_imaginary"))).or(get("coefficient").map(|re| (re, imaginary)));
            let (Some(powers), Some(part)) = (powers.filter(|powers| powers.len() == names.len()), part)
            else {
                return Err(self.error(
                    term,
                    "expected a term, with a \"coefficient\" and \"powers\" for each variable",
                ));
            };
            rounded |= exact.is_none() && get("error").is_some_and(|error| error.get() != "\"0\"");
            monomials.push(Monomial::new(order.iter().map(|&given| powers[given]).enumerate()));
            parts.push(part);
        }
        if rounded {
            self.reader
                .notes
                .push("rounded coefficients were read as printed, without their error bounds".into());
        }
        Ok(Polynomial::from_terms(table, monomials.into_iter().zip(self.numbers(&parts)?).collect()).into())
    }
}
