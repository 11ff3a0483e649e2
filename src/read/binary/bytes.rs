//! Checked reading of bytes: integers, runs of numbers, and compressed streams.

use std::io::Read;

use crate::error::{Error, Result};
use crate::read::limits;
use crate::read::workspace::Values;

pub(super) fn damaged(what: &str) -> Error {
    Error::input(format!("the file is damaged or cut short: {what}"))
}

/// The bytes not yet read, and their order.
#[derive(Clone, Copy)]
pub(super) struct Cursor<'a> {
    pub rest: &'a [u8],
    pub big_endian: bool,
}

impl<'a> Cursor<'a> {
    /// A little-endian cursor at an offset.
    pub fn at(bytes: &'a [u8], offset: usize) -> Result<Self> {
        let mut cursor = Self { rest: bytes, big_endian: false };
        cursor.take(offset).map(|_| cursor)
    }

    pub fn take(&mut self, count: usize) -> Result<&'a [u8]> {
        let short = || damaged(&format!("{count} bytes are announced where {} are left", self.rest.len()));
        let (taken, rest) = self.rest.split_at_checked(count).ok_or_else(short)?;
        self.rest = rest;
        Ok(taken)
    }

    /// An unsigned integer of up to eight bytes.
    pub fn unsigned(&mut self, width: usize) -> Result<usize> {
        Ok(usize::try_from(bits(self.take(width)?, self.big_endian)).unwrap_or(usize::MAX))
    }
}

/// A name that the file gives, fit to be shown.
pub(super) fn name(bytes: &[u8]) -> String {
    let before_zero = bytes.split(|&byte| byte == 0).next().unwrap_or_default();
    String::from_utf8_lossy(before_zero).replace(char::is_control, "?")
}

#[inline]
fn bits(bytes: &[u8], big_endian: bool) -> u64 {
    if let Ok(word) = bytes.try_into() {
        return if big_endian { u64::from_be_bytes(word) } else { u64::from_le_bytes(word) };
    }
    let push = |all: u64, byte: &u8| all << 8 | u64::from(*byte);
    if big_endian { bytes.iter().fold(0, push) } else { bytes.iter().rev().fold(0, push) }
}

/// A type of number, with its width in bytes.
#[derive(Clone, Copy)]
pub(super) enum Type {
    Signed(usize),
    Unsigned(usize),
    Single,
    Double,
}

impl Type {
    pub fn width(self) -> usize {
        match self {
            Self::Signed(width) | Self::Unsigned(width) => width,
            Self::Single => 4,
            Self::Double => 8,
        }
    }

    /// The values in these chunks, each of this type's width.
    pub fn decode<'a>(self, chunks: impl Iterator<Item = &'a [u8]>, big_endian: bool) -> Values {
        let words = chunks.map(|chunk| bits(chunk, big_endian));
        match self {
            Self::Unsigned(_) => Values::Integers(words.map(i128::from).collect()),
            Self::Signed(width) => {
                let spare = 64 - 8 * width;
                Values::Integers(words.map(|word| ((word << spare).cast_signed() >> spare).into()).collect())
            }
            Self::Double => Values::Doubles(words.map(f64::from_bits).collect()),
            Self::Single => Values::from_singles(words.map(|word| f32::from_bits(word as u32)).collect()),
        }
    }
}

/// What one file has used of the limit on unpacked bytes.
#[derive(Default)]
pub(super) struct Inflater {
    inflated: usize,
}

impl Inflater {
    /// Unpacks a stream, counting its bytes against the limit for the file.
    pub fn inflate(&mut self, stream: impl Read) -> Result<Vec<u8>> {
        let mut bytes = Vec::new();
        let room = (limits::UNPACKED.most - self.inflated) as u64;
        stream.take(room + 1).read_to_end(&mut bytes).map_err(|error| damaged(&error.to_string()))?;
        self.inflated += bytes.len();
        if self.inflated > limits::UNPACKED.most {
            return Err(limits::UNPACKED.refuse(format_args!("at least {}", self.inflated)));
        }
        Ok(bytes)
    }
}
