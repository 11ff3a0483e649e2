//! JSON: our own polynomials, fractions and tensors, and nested lists of numbers or expressions.
//!
//! Values stay raw text until the expression parser reads them, so that no digit is lost.

use std::collections::BTreeMap;
use std::ops::Range;

use serde_json::value::RawValue;

use super::array::Array;
use super::{Document, limits, text};
use crate::error::{Error, Result};
use crate::number::Number;
use crate::poly::{Monomial, Polynomial, RationalFunction, Variables};
use crate::write::FORMAT_VERSION;

type Object<'a> = BTreeMap<String, &'a RawValue>;

pub(super) fn looks_like_json(source: &str) -> bool {
    let inside = source.trim_start_matches(|c: char| c.is_whitespace() || "[{".contains(c));
    let quotes_in_list =
        source.trim_start().starts_with('[') && source.contains('"') && !source.contains(['(', '#', '%']);
    inside.len() < source.trim_start().len() && inside.starts_with('"') || quotes_in_list
}

pub(super) fn read(source: &str, imaginary: &[String]) -> Result<Document> {
    let whole: &RawValue = serde_json::from_str(source).map_err(|error| {
        let line: usize =
            source.split_inclusive('\n').take(error.line().saturating_sub(1)).map(str::len).sum();
        let cause = error.to_string();
        Error::input(format!("bad JSON: {}", cause.split(" at line").next().unwrap_or_default()))
            .at(source, line + error.column().saturating_sub(1))
    })?;
    let mut json = Json { source, reader: text::CellReader::new(source, imaginary) };
    let mut document = json.document(whole)?;
    document.notes = json.reader.notes;
    document.notes.dedup();
    Ok(document)
}

struct Json<'a> {
    source: &'a str,
    reader: text::CellReader<'a>,
}

fn object(value: &RawValue) -> Option<Object<'_>> {
    value.get().starts_with('{').then(|| serde_json::from_str(value.get()).ok())?
}

fn list(value: &RawValue) -> Option<Vec<&RawValue>> {
    value.get().starts_with('[').then(|| serde_json::from_str(value.get()).ok())?
}

impl<'a> Json<'a> {
    /// Where a value lies in the source, without its quotes.
    fn span(&self, value: &RawValue) -> Range<usize> {
        let text = value.get();
        let (start, quotes) =
            (text.as_ptr().addr() - self.source.as_ptr().addr(), usize::from(text.starts_with('"')));
        start + quotes..start + text.len() - quotes
    }

    fn error(&self, value: &RawValue, cause: impl Into<String>) -> Error {
        Error::input(cause).at(self.source, self.span(value).start)
    }

    fn document(&mut self, whole: &'a RawValue) -> Result<Document> {
        let Some(fields) = object(whole) else { return Ok(self.array(whole)?.into()) };
        if let Some(version) =
            fields.get("format_version").filter(|version| version.get() != FORMAT_VERSION.to_string())
        {
            return Err(self.error(
                version,
                format!("only format version {FORMAT_VERSION} can be read; update polydet"),
            ));
        }
        let main = ["numerators", "values", "matrix"].iter().find_map(|name| fields.get(*name).copied());
        let Some(main) = main.or(fields.contains_key("terms").then_some(whole)) else {
            let is_value = |field: &(&String, &&RawValue)| {
                !field.1.get().starts_with('"') && field.0 != "format_version"
            };
            let named =
                fields.iter().filter(is_value).map(|(name, value)| Ok((name.clone(), self.array(value)?)));
            return Ok(Document { named: named.collect::<Result<_>>()?, ..Document::default() });
        };
        let mut array = self.array(main)?;
        if let Some(denominator) = fields.get("denominator") {
            let inverse = self.scalar(denominator)?.reciprocal(&[], &mut self.reader.budget);
            let inverse = inverse.map_err(|error| error.at(self.source, self.span(denominator).start))?;
            for entry in &mut array.entries {
                *entry = entry.product(&inverse, &mut self.reader.budget)?;
            }
        }
        Ok(array.into())
    }

    fn array(&mut self, value: &'a RawValue) -> Result<Array> {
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
        Ok(Array { shape, entries })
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

    fn scalar(&mut self, value: &'a RawValue) -> Result<RationalFunction> {
        let Some(fields) = object(value) else { return Ok(self.cells(&[value])?.remove(0)) };
        if let (Some(&re), im) = (fields.get("re"), fields.get("im").copied()) {
            return Ok(Polynomial::from(self.numbers(&[(re, im)])?.remove(0)).into());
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
            let exact =
                get("exact").filter(|_| get("imaginary").is_none() || get("exact_imaginary").is_some());
            let part = exact
                .map(|re| (re, get("exact_imaginary")))
                .or(get("coefficient").map(|re| (re, get("imaginary"))));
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
