//! JSON: our own polynomials, fractions and tensors, nested lists, and objects of named matrices.
//!
//! Values stay raw text until the expression parser reads them, so that no digit is lost.

mod arrays;
mod syntax;

use serde_json::value::RawValue;

use super::array::Array;
use super::meaning::{Meaning, Role, Sampling};
use super::workspace::{self, DEEPEST, Fields, Origin, Value};
use super::{Document, text};
use crate::error::{Error, ErrorKind, Result};
use crate::number::Number;
use crate::write::FORMAT_VERSION;
use arrays::Json;
use syntax::{IMAGINARY, Object, complex_parts, object, part, unescaped};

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
    let plain = unescaped(source);
    let mut json = Json { source, reader: text::CellReader::new(&plain, imaginary) };
    let mut document = json.document(whole)?;
    document.notes.append(&mut json.reader.notes);
    document.notes.dedup();
    Ok(document)
}

impl<'a> Json<'a> {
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
        if complex_parts(&fields).is_some() {
            return Ok(self.array(whole)?.into());
        }
        let main = ["numerators", "values", "matrix"].iter().find_map(|name| fields.get(*name).copied());
        let main = main.or(fields.contains_key("terms").then_some(whole));
        let Some(main) = main.filter(|_| !fields.contains_key("A")) else {
            return workspace::document(self.record(whole, 0)?, Origin::Json);
        };
        if let Some(imaginary) = part(&fields, &IMAGINARY) {
            return Err(self.error(imaginary, "write a complex array as {\"re\": […], \"im\": […]}"));
        }
        let (mut array, mut modes) = (self.array(main)?, None);
        if let Some(&given) = fields.get("denominator") {
            let denominator = self.scalar(given)?;
            let inverse = denominator.reciprocal(&[], &mut self.reader.budget);
            let inverse = inverse.map_err(|error| error.at(self.source, self.span(given).start))?;
            for entry in array.entries.iter_mut() {
                *entry = entry.product(&inverse, &mut self.reader.budget)?;
            }
            modes = Some(denominator.numerator);
        }
        let mut document = Document::from(array);
        if fields.contains_key("numerators") {
            let seconds = fields.get("sample_time").and_then(|seconds| seconds.get().parse().ok());
            let sampling = match fields.get("time").map(|time| time.get()) {
                Some("\"continuous\"") => Some(Sampling::Continuous),
                Some("\"discrete\"") => Some(Sampling::Discrete(seconds)),
                _ => seconds.map(Sampling::of),
            };
            document.meaning = Meaning { role: Role::Transfer, modes, sampling, ..Meaning::default() };
        }
        Ok(document)
    }

    /// The fields of an object, in the order of the text. One that is no matrix is no error until it is needed.
    fn record(&mut self, whole: &'a RawValue, depth: usize) -> Result<Fields<Array>> {
        let mut fields: Vec<_> = object(whole).unwrap_or_default().into_iter().collect();
        fields.sort_by_key(|field| self.span(field.1).start);
        let (mut values, mut end) = (Vec::new(), self.span(whole).start);
        for (name, value) in fields {
            // Of two fields with one name only the later is kept, which leaves the earlier in the gap before a value.
            let start = value.get().as_ptr().addr() - self.source.as_ptr().addr();
            let key = self.source[end..start].trim_matches(|c: char| c.is_whitespace() || "{,:".contains(c));
            if serde_json::from_str::<String>(key).is_err() {
                let place = key.as_ptr().addr() - self.source.as_ptr().addr();
                return Err(Error::input("this name comes twice in one object").at(self.source, place));
            }
            end = start + value.get().len();
            if name != "format_version" && value.get() != "null" {
                let value = self.value(&name, value, depth)?;
                values.push((name.replace(char::is_control, "?"), value));
            }
        }
        Ok(values)
    }

    fn value(&mut self, name: &str, value: &'a RawValue, depth: usize) -> Result<Value<Array>> {
        let text = value.get();
        let first = text.trim_start_matches(|c: char| c.is_whitespace() || c == '[');
        // A string is an entry under a name such as D or A0, but under a word it is mostly a remark.
        let is_symbol = name.trim_end_matches(|c: char| c.is_ascii_digit()).chars().count() <= 2;
        let is_rows =
            text.len() - first.len() > 1 && text[..text.len() - first.len()].matches('[').count() > 1;
        let is_remark = first.starts_with('"') && !is_symbol && !is_rows && !text.contains(['*', '^', '+']);
        let is_record = |fields: Object| complex_parts(&fields).is_none() && !fields.contains_key("terms");
        Ok(match text {
            // python-control's mark of discrete time with no stated period.
            "true" if name == "dt" => Value::Array(Array::from_numbers(Vec::new(), vec![Number::from(-1)])),
            "true" | "false" => Value::other("true or false, not a number"),
            _ if is_remark => Value::other("a string"),
            _ if depth < DEEPEST && object(value).is_some_and(is_record) => {
                Value::Record(None, self.record(value, depth + 1)?)
            }
            _ => match self.array(value) {
                Ok(array) => Value::Array(array),
                Err(error) if error.kind() == ErrorKind::Limit => return Err(error),
                Err(error) if is_symbol || is_rows => Value::Spoilt(error),
                Err(_) => Value::other("neither a matrix nor an expression"),
            },
        })
    }
}
