//! Bytes to text.

use std::borrow::Cow;

use crate::error::{Error, Result};

/// A text, and whether its code page was a guess.
pub(super) struct Decoded<'a> {
    pub text: Cow<'a, str>,
    pub guessed: bool,
}

/// Decodes by the byte-order mark, the given label or the look of the bytes, in that order.
pub(super) fn decode<'a>(bytes: &'a [u8], label: Option<&str>) -> Result<Decoded<'a>> {
    let certain = |text| Ok(Decoded { text, guessed: false });
    match (bytes, label) {
        ([0xef, 0xbb, 0xbf, rest @ ..], _) => return certain(utf8(rest)?.into()),
        ([0xff, 0xfe, 0, 0, rest @ ..], _) => return certain(utf32(rest, u32::from_le_bytes)?.into()),
        ([0, 0, 0xfe, 0xff, rest @ ..], _) => return certain(utf32(rest, u32::from_be_bytes)?.into()),
        ([0xff, 0xfe, rest @ ..], _) => return certain(utf16(rest, u16::from_le_bytes)?.into()),
        ([0xfe, 0xff, rest @ ..], _) => return certain(utf16(rest, u16::from_be_bytes)?.into()),
        (_, Some(label)) => return certain(by_label(bytes, label)?),
        _ => {}
    }
    // In UTF-16, most characters of a matrix have a zero byte on one side.
    let head = &bytes[..bytes.len().min(256)];
    let zeros = |side: usize| head.iter().skip(side).step_by(2).filter(|&&byte| byte == 0).count();
    match (zeros(0), zeros(1)) {
        (0, odd) if 4 * odd > head.len() => certain(utf16(bytes, u16::from_le_bytes)?.into()),
        (even, 0) if 4 * even > head.len() => certain(utf16(bytes, u16::from_be_bytes)?.into()),
        (0, 0) => match str::from_utf8(bytes) {
            Ok(text) => certain(text.into()),
            Err(_) => Ok(Decoded { text: by_label(bytes, "windows-1252")?, guessed: true }),
        },
        _ => Err(Error::input(
            "this is not text, .npy, .npz or a .mat file of version 4 to 7; from MATLAB, use save(file, '-v7')",
        )),
    }
}

fn damaged(encoding: &str) -> Error {
    Error::input(format!("the text is not valid {encoding}; save it again as UTF-8"))
}

fn utf8(bytes: &[u8]) -> Result<&str> {
    str::from_utf8(bytes).map_err(|_| damaged("UTF-8"))
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String> {
    let (units, []) = bytes.as_chunks() else { return Err(damaged("UTF-16")) };
    char::decode_utf16(units.iter().copied().map(unit))
        .collect::<Result<_, _>>()
        .map_err(|_| damaged("UTF-16"))
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> Result<String> {
    let (units, []) = bytes.as_chunks() else { return Err(damaged("UTF-32")) };
    units
        .iter()
        .map(|&bytes| char::from_u32(unit(bytes)))
        .collect::<Option<_>>()
        .ok_or_else(|| damaged("UTF-32"))
}

#[cfg(feature = "files")]
fn by_label<'a>(bytes: &'a [u8], label: &str) -> Result<Cow<'a, str>> {
    let encoding = encoding_rs::Encoding::for_label(label.as_bytes());
    let unknown = || {
        Error::input(format!("`{label}` is not a known encoding; try windows-1253, macintosh or shift_jis"))
    };
    encoding
        .ok_or_else(unknown)?
        .decode_without_bom_handling_and_without_replacement(bytes)
        .ok_or_else(|| damaged(label))
}

#[cfg(not(feature = "files"))]
fn by_label<'a>(_: &'a [u8], label: &str) -> Result<Cow<'a, str>> {
    Err(Error::input(format!("reading {label} needs the `files` feature")))
}

/// The text within Markdown's fences, where it has them. Lines keep their numbers.
fn unfenced(text: &str) -> &str {
    let inside = text.trim().strip_prefix("```").and_then(|rest| rest.strip_suffix("```"));
    inside.and_then(|inside| Some(&inside[inside.find(['\r', '\n'])?..])).unwrap_or(text)
}

/// The text with every kind of line end as `\n` or `\r\n`, and without DOS's mark at the end.
pub(super) fn with_plain_lines(text: &str) -> Cow<'_, str> {
    let text = unfenced(text.trim_start_matches('\u{feff}').trim_end_matches(['\u{1a}', '\0']));
    let lone_return = text.match_indices('\r').any(|(at, _)| !text[at + 1..].starts_with('\n'));
    if lone_return || !text.is_ascii() && text.contains(['\u{85}', '\u{2028}', '\u{2029}']) {
        return text.replace("\r\n", "\n").replace(['\r', '\u{85}', '\u{2028}', '\u{2029}'], "\n").into();
    }
    text.into()
}
