//! MATLAB's .mat format, versions 5 to 7: dense and sparse arrays, also within structs, objects and cell arrays.

use flate2::bufread::ZlibDecoder;

use super::bytes::{Cursor, Inflater, Type, damaged, name};
use crate::error::{Error, ErrorKind, Result};
use crate::read::limits;
use crate::read::workspace::{Allowance, DEEPEST, Fields, OPAQUE_OBJECT, Order, Stored, Value, Values};

const HEADER_LENGTH: usize = 128;
const TAG_LENGTH: usize = 8;

// Types of element.
const INT32: usize = 5;
const MATRIX: usize = 14;
const COMPRESSED: usize = 15;

// Classes of array.
const CELL: usize = 1;
const STRUCT: usize = 2;
const OBJECT: usize = 3;
const CHARACTERS: usize = 4;
const SPARSE: usize = 5;
const NUMERIC: std::ops::RangeInclusive<usize> = 6..=15;
const OPAQUE: usize = 17;

const LOGICAL_FLAG: usize = 0x200;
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
    values(cursor, None)?.naturals().ok_or_else(|| damaged("a size or an index is not a natural number"))
}

pub(super) fn read(bytes: &[u8], allowance: &mut Allowance) -> Result<Fields<Stored>> {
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
                "it has no header of a .mat file of version 4 to 7; use save('file.mat', '-v7')",
            ));
        }
    };
    let mut cursor = Cursor { rest: &bytes[HEADER_LENGTH..], big_endian };
    let (mut variables, mut inflater) = (Vec::new(), Inflater::default());
    while !cursor.rest.is_empty() {
        let variable = if { cursor }.unsigned(4)? == COMPRESSED {
            let unpacked = inflater.inflate(ZlibDecoder::new(element(&mut cursor)?.data.rest))?;
            variable(&mut Cursor { rest: &unpacked, big_endian }, 0, allowance)?
        } else {
            variable(&mut cursor, 0, allowance)?
        };
        // MATLAB keeps the insides of its objects in an array with no name.
        variables.extend(Some(variable).filter(|variable| !variable.0.is_empty()));
    }
    Ok(variables)
}

/// Reads the next array and its name.
fn variable(cursor: &mut Cursor, depth: usize, allowance: &mut Allowance) -> Result<(String, Value<Stored>)> {
    let (start, mut data) = (*cursor, *cursor);
    if data.unsigned(4)? != MATRIX {
        return Err(damaged("a variable is not an array"));
    }
    if data.unsigned(4)? == 0 {
        *cursor = data;
        allowance.admit(&[])?;
        let real = Values::Integers(Vec::new());
        return Ok((
            String::new(),
            Value::Array(Stored { shape: vec![0, 0], real, imaginary: None, order: Order::Rows }),
        ));
    }
    let flags = element(&mut data)?.data.unsigned(4)?;
    let class = flags & 0xff;
    let shape = if class == OPAQUE { Vec::new() } else { sizes(&mut data)? };
    let own_name = name(element(&mut data)?.data.rest);
    // Octave overstates the length of an object, so whatever may hold one ends where its members do.
    if matches!(class, CELL | STRUCT | OBJECT) && depth < DEEPEST {
        match members(&mut data, class, shape, depth, allowance) {
            Ok(value) => {
                *cursor = data;
                return Ok((own_name, value));
            }
            Err(error) if error.kind() == ErrorKind::Limit && depth == 0 => {
                element(cursor)?;
                return Ok((own_name, Value::Spoilt(error)));
            }
            Err(error) => return Err(error),
        }
    }
    let length = element(cursor)?.data.rest.len();
    let used = start.rest.len() - data.rest.len() - TAG_LENGTH;
    data.rest = data.take(length.checked_sub(used).ok_or_else(|| damaged("a variable is too short"))?)?;
    let is_numeric = class == SPARSE || NUMERIC.contains(&class);
    let value = match allowance.admit(if is_numeric { &shape } else { &[] }) {
        Err(error) if depth == 0 => Value::Spoilt(error),
        Err(error) => return Err(error),
        Ok(_) if is_numeric => Value::Array(numeric(&mut data, flags, shape)?),
        Ok(_) if class == CHARACTERS => Value::other("a string"),
        Ok(_) if class == OPAQUE => Value::other(OPAQUE_OBJECT),
        Ok(_) => Value::other("not a numeric array"),
    };
    Ok((own_name, value))
}

/// The rest of a cell array, a struct or an object.
fn members(
    data: &mut Cursor,
    class: usize,
    shape: Vec<usize>,
    depth: usize,
    allowance: &mut Allowance,
) -> Result<Value<Stored>> {
    let count = allowance.admit(&shape)?;
    let mut member = |data: &mut Cursor| Ok(variable(data, depth + 1, allowance)?.1);
    if class == CELL {
        return Ok(Value::Cells(shape, (0..count).map(|_| member(data)).collect::<Result<_>>()?));
    }
    let class = (class == OBJECT).then(|| element(data)).transpose()?.map(|class| name(class.data.rest));
    let width = element(data)?.data.unsigned(4)?.max(1);
    let names = element(data)?.data.rest.chunks(width);
    let mut fields = Vec::new();
    for _ in 0..count {
        fields = names.clone().map(|field| Ok((name(field), member(data)?))).collect::<Result<_>>()?;
    }
    Ok(if count == 1 { Value::Record(class, fields) } else { Value::other("an array of structs") })
}

/// The rest of a dense or sparse array.
fn numeric(data: &mut Cursor, flags: usize, shape: Vec<usize>) -> Result<Stored> {
    // Octave gives a sparse logical array the class of bytes, but indices follow all the same.
    let has_indices = || {
        let mut ahead = *data;
        element(&mut ahead).is_ok_and(|first| first.kind == INT32) && !ahead.rest.is_empty()
    };
    let is_sparse = flags & 0xff == SPARSE || flags & LOGICAL_FLAG != 0 && has_indices();
    let places = is_sparse.then(|| sparse_places(data, &shape)).transpose()?;
    let count = places.as_ref().map_or_else(|| shape.iter().product(), Vec::len);
    let order = places.map_or(Order::Columns, Order::Places);
    // The stored values of a logical array are all true, and MATLAB tags them with the wrong type.
    if is_sparse && flags & LOGICAL_FLAG != 0 {
        return Ok(Stored { shape, real: Values::Integers(vec![1; count]), imaginary: None, order });
    }
    let mut part = || match values(data, is_sparse.then_some(count))? {
        values if values.len() == count => Ok(values),
        _ => Err(damaged("an array's size and data disagree")),
    };
    let (real, imaginary) = (part()?, (flags & COMPLEX_FLAG != 0).then(part).transpose()?);
    Ok(Stored { shape, real, imaginary, order })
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
