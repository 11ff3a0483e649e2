//! MATLAB's .mat format, versions 5 to 7: dense and sparse arrays, also within a struct or a cell array.

use flate2::bufread::ZlibDecoder;

use super::bytes::{Cursor, Type, Values, damaged};
use super::{Contents, Stored, column_major_places};
use crate::error::{Error, Result};
use crate::read::limits;

const HEADER_LENGTH: usize = 128;

// Types of element.
const MATRIX: usize = 14;
const COMPRESSED: usize = 15;

// Classes of array.
const CELL: usize = 1;
const STRUCT: usize = 2;
const CHARACTERS: usize = 4;
const SPARSE: usize = 5;
const NUMERIC: std::ops::RangeInclusive<usize> = 6..=15;
const OPAQUE: usize = 17;

const COMPLEX_FLAG: usize = 0x800;

/// A tagged run of bytes.
struct Element<'a> {
    kind: usize,
    data: Cursor<'a>,
}

fn element<'a>(cursor: &mut Cursor<'a>) -> Result<Element<'a>> {
    let tag = cursor.unsigned(4)?;
    // Up to four bytes of data share the tag's eight.
    let (kind, rest) = match tag >> 16 {
        0 => {
            let length = cursor.unsigned(4)?;
            let rest = cursor.take(length)?;
            let padding = if tag == COMPRESSED { 0 } else { length.wrapping_neg() % 8 };
            cursor.take(padding.min(cursor.rest.len()))?;
            (tag, rest)
        }
        length => (tag & 0xffff, cursor.take(4)?.get(..length).ok_or_else(|| damaged("a tag is wrong"))?),
    };
    Ok(Element { kind, data: Cursor { rest, ..*cursor } })
}

/// The numbers of the next element, of which the first `count` are kept, or all.
fn values(cursor: &mut Cursor, count: Option<usize>) -> Result<Values> {
    let Element { kind, mut data } = element(cursor)?;
    let kind = match kind {
        1 | 3 | 5 => Type::Signed(1 << (kind / 2)),
        2 | 4 | 6 => Type::Unsigned(1 << (kind / 2 - 1)),
        7 => Type::Single,
        9 => Type::Double,
        12 => Type::Signed(8),
        13 => Type::Unsigned(8),
        _ => return Err(damaged("numbers have an unknown type")),
    };
    let count = count.map_or_else(|| limits::ENTRIES.check(data.rest.len() / kind.width()), Ok)?;
    Ok(kind.decode(data.take(count * kind.width())?.chunks_exact(kind.width()), data.big_endian))
}

fn sizes(cursor: &mut Cursor) -> Result<Vec<usize>> {
    let sizes = match values(cursor, None)? {
        Values::Integers(integers) => {
            integers.into_iter().map(|integer| usize::try_from(integer).ok()).collect()
        }
        Values::Doubles(_) => None,
    };
    sizes.ok_or_else(|| damaged("a size or an index is not a natural number"))
}

fn text(bytes: &[u8]) -> String {
    String::from_utf8_lossy(bytes).trim_end_matches('\0').replace(char::is_control, "?")
}

pub(super) fn read(bytes: &[u8], contents: &mut Contents) -> Result<()> {
    let big_endian = match bytes.get(HEADER_LENGTH - 4..HEADER_LENGTH) {
        Some(b"\x00\x01IM") => false,
        Some(b"\x01\x00MI") => true,
        _ if bytes.starts_with(b"MATLAB 7.3") || bytes.starts_with(b"\x89HDF") => {
            return Err(Error::input(
                "this is a v7.3 .mat file (HDF5), which cannot be read; save it again with save('file.mat', '-v7')",
            ));
        }
        _ => {
            return Err(damaged(
                "it has no header of a .mat file of version 5 to 7; use save('file.mat', '-v7')",
            ));
        }
    };
    let mut cursor = Cursor { rest: &bytes[HEADER_LENGTH..], big_endian };
    while !cursor.rest.is_empty() {
        let outer = element(&mut cursor)?;
        if outer.kind == COMPRESSED {
            let unpacked = contents.inflate(ZlibDecoder::new(outer.data.rest))?;
            variable(element(&mut Cursor { rest: &unpacked, big_endian })?, None, contents)?;
        } else {
            variable(outer, None, contents)?;
        }
    }
    Ok(())
}

/// Reads one array. A member of a struct or a cell array is given its name.
fn variable(
    Element { kind, mut data }: Element,
    member: Option<String>,
    contents: &mut Contents,
) -> Result<()> {
    if kind != MATRIX {
        return Err(damaged("a variable is not an array"));
    }
    if data.rest.is_empty() {
        return Ok(());
    }
    let flags = element(&mut data)?.data.unsigned(4)?;
    let class = flags & 0xff;
    let shape = if class == OPAQUE { Vec::new() } else { sizes(&mut data)? };
    let own_name = text(element(&mut data)?.data.rest);
    let (outermost, name) = (member.is_none(), member.unwrap_or(own_name));
    let places = match class {
        // MATLAB keeps the insides of objects in an array with no name.
        _ if name.is_empty() || class == CHARACTERS => return Ok(()),
        CELL if outermost => {
            let cell = |index| variable(element(&mut data)?, Some(format!("{name}{index}")), contents);
            return (0..limits::entry_count(&shape)?).try_for_each(cell);
        }
        STRUCT if outermost && shape.iter().all(|&length| length == 1) => {
            let width = element(&mut data)?.data.unsigned(4)?.max(1);
            for field in element(&mut data)?.data.rest.chunks(width).map(text) {
                let taken = contents.arrays.iter().rev().take(1000).any(|known| known.name == field);
                variable(
                    element(&mut data)?,
                    Some(if taken { format!("{name}.{field}") } else { field }),
                    contents,
                )?;
            }
            return Ok(());
        }
        SPARSE => contents.admit(&shape).and_then(|_| sparse_places(&mut data, &shape))?,
        _ if NUMERIC.contains(&class) => contents.admit(&shape).map(|_| column_major_places(&shape))?,
        _ => {
            contents.skip(
                &name,
                "not a numeric array; save [A, B, C, D] = ssdata(sys), or paste a symbolic matrix as text",
            );
            return Ok(());
        }
    };
    let mut part = || {
        if class == SPARSE { values(&mut data, Some(places.len())) } else { exactly(&mut data, places.len()) }
    };
    let (real, imaginary) = (part()?, (flags & COMPLEX_FLAG != 0).then(part).transpose()?);
    contents.arrays.push(Stored { name, shape, real, imaginary, places: Some(places) });
    Ok(())
}

fn exactly(cursor: &mut Cursor, count: usize) -> Result<Values> {
    let values = values(cursor, None)?;
    let length = match &values {
        Values::Doubles(values) => values.len(),
        Values::Integers(values) => values.len(),
    };
    if length == count { Ok(values) } else { Err(damaged("an array's size and data disagree")) }
}

/// The places of the stored values, from the row of each and the start of each column among them.
fn sparse_places(data: &mut Cursor, shape: &[usize]) -> Result<Vec<usize>> {
    let (row_of, starts) = (sizes(data)?, sizes(data)?);
    let wrong = || damaged("the indices of a sparse matrix are wrong");
    let &[rows, columns] = shape else { return Err(wrong()) };
    if starts.len() != columns + 1 || starts[0] != 0 {
        return Err(wrong());
    }
    let mut places = Vec::new();
    for (column, ends) in starts.windows(2).enumerate() {
        let mut own = row_of.get(ends[0]..ends[1]).ok_or_else(wrong)?.to_vec();
        places.extend(own.iter().map(|row| row.saturating_mul(columns).saturating_add(column)));
        own.sort_unstable();
        if own.last().is_some_and(|&row| row >= rows) || own.windows(2).any(|pair| pair[0] == pair[1]) {
            return Err(wrong());
        }
    }
    Ok(places)
}
