//! JSON's objects, lists and strings, left as raw text.

use std::borrow::Cow;
use std::collections::BTreeMap;

use serde_json::value::RawValue;

pub(super) type Object<'a> = BTreeMap<String, &'a RawValue>;

pub(super) const REAL: [&str; 2] = ["re", "real"];
pub(super) const IMAGINARY: [&str; 3] = ["im", "imag", "imaginary"];

pub(super) fn object(value: &RawValue) -> Option<Object<'_>> {
    value.get().starts_with('{').then(|| serde_json::from_str(value.get()).ok())?
}

pub(super) fn list(value: &RawValue) -> Option<Vec<&RawValue>> {
    value.get().starts_with('[').then(|| serde_json::from_str(value.get()).ok())?
}

/// The field with one of these names, in either case.
pub(super) fn part<'a>(fields: &Object<'a>, names: &[&str]) -> Option<&'a RawValue> {
    let is_named = |key: &str| names.iter().any(|name| key.eq_ignore_ascii_case(name));
    fields.iter().find(|field| is_named(field.0)).map(|field| *field.1)
}

/// The real part and perhaps the imaginary part, of an object that holds nothing else that could be one.
pub(super) fn complex_parts<'a>(fields: &Object<'a>) -> Option<(&'a RawValue, Option<&'a RawValue>)> {
    let (re, im) = (part(fields, &REAL)?, part(fields, &IMAGINARY));
    let is_whole = im.is_some() || fields.len() == 1 + usize::from(fields.contains_key("error"));
    (is_whole && !fields.contains_key("A")).then_some((re, im))
}

/// The source with the escapes of each string decoded, and spaces after it so that all keep their places.
pub(super) fn unescaped(source: &str) -> Cow<'_, str> {
    if !source.contains('\\') {
        return source.into();
    }
    let (mut plain, mut rest) = (String::with_capacity(source.len()), source);
    while let Some(quote) = rest.find('"') {
        let mut strings = serde_json::Deserializer::from_str(&rest[quote..]).into_iter::<String>();
        let Some(Ok(text)) = strings.next() else { break };
        let (text, length) = (text.replace(|c: char| c.is_ascii_control(), " "), strings.byte_offset());
        plain.extend([&rest[..=quote], &text, &" ".repeat(length - 2 - text.len()), "\""]);
        rest = &rest[quote + length..];
    }
    (plain + rest).into()
}
