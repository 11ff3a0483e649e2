//! NumPy's .npy format, versions 1 to 3.

use super::bytes::{Cursor, Type, damaged};
use crate::error::Result;
use crate::read::workspace::{Allowance, Order, Stored, Value};

/// What follows `'key':` in the header, which is a Python dictionary.
fn field<'a>(header: &'a str, key: &str) -> Result<&'a str> {
    let after = header.split_once(key).and_then(|(_, rest)| rest.split_once(':'));
    after.map(|(_, value)| value.trim_start()).ok_or_else(|| damaged(&format!("the header has no {key}")))
}

fn shape(header: &str) -> Result<Vec<usize>> {
    let inside = field(header, "shape")?.strip_prefix('(').and_then(|rest| rest.split_once(')'));
    let lengths =
        inside.map(|(inside, _)| inside.split(',').map(str::trim).filter(|length| !length.is_empty()));
    let shape =
        lengths.and_then(|lengths| lengths.map(|length| length.trim_end_matches('L').parse().ok()).collect());
    shape.ok_or_else(|| damaged("the shape is not a list of sizes"))
}

/// The type of a real part, and the number of parts.
fn element(code: &str) -> Option<(Type, usize)> {
    let width = code.get(1..)?.parse().ok()?;
    Some(match (code.get(..1)?, width) {
        ("f", 8) | ("c", 16) => (Type::Double, width / 8),
        ("f", 4) | ("c", 8) => (Type::Single, width / 4),
        ("i", 1 | 2 | 4 | 8) => (Type::Signed(width), 1),
        ("u" | "b", 1 | 2 | 4 | 8) => (Type::Unsigned(width), 1),
        _ => return None,
    })
}

pub(super) fn read(bytes: &[u8], allowance: &mut Allowance) -> Result<Value<Stored>> {
    let length_width = match bytes.strip_prefix(b"\x93NUMPY") {
        Some([1, ..]) => 2,
        Some([2 | 3, ..]) => 4,
        _ => return Err(damaged("it does not start as a .npy file of version 1 to 3 does")),
    };
    let mut cursor = Cursor::at(bytes, 8)?;
    let length = cursor.unsigned(length_width)?;
    let header = String::from_utf8_lossy(cursor.take(length)?);
    let description =
        field(&header, "descr")?.strip_prefix(['\'', '"']).and_then(|rest| rest.split(['\'', '"']).next());
    let description = description.unwrap_or("record");
    let Some((kind, parts)) = element(description.trim_start_matches(['<', '>', '|', '='])) else {
        return Ok(Value::Other(format!(
            "of type {}; convert it with astype(float), or paste symbolic entries as text",
            description.escape_debug()
        )));
    };
    let shape = shape(&header)?;
    let size = match allowance.admit(&shape) {
        Ok(count) => count * parts * kind.width(),
        Err(error) => return Ok(Value::Spoilt(error)),
    };
    let data = cursor.take(size)?;
    if !cursor.rest.is_empty() {
        return Err(damaged("there are more bytes than the header announces; save one array in a file"));
    }
    let part = |index: usize| {
        kind.decode(data.chunks_exact(kind.width()).skip(index).step_by(parts), description.starts_with('>'))
    };
    let order =
        if field(&header, "fortran_order")?.starts_with("True") { Order::Columns } else { Order::Rows };
    Ok(Value::Array(Stored { shape, real: part(0), imaginary: (parts == 2).then(|| part(1)), order }))
}
