//! MATLAB's .mat format of version 4, which Scilab and Modelica tools still write: matrices, one after another.

use super::bytes::{Cursor, Type, damaged, name};
use crate::error::Result;
use crate::read::workspace::{Allowance, Fields, Order, Stored, Value, Values};

// The last digit of a matrix's code.
const TEXT: usize = 1;
const SPARSE: usize = 2;

struct Header {
    name: String,
    form: usize,
    kind: Type,
    shape: [usize; 2],
    is_complex: bool,
}

/// Five integers and a name. The first has the digits: byte order, 0, type of number, form.
fn header(cursor: &mut Cursor) -> Option<Header> {
    const LONGEST_NAME: usize = 4096;
    cursor.big_endian = cursor.rest.get(2..4)? != [0, 0];
    let mut next = || cursor.unsigned(4).ok();
    let (code, shape, imaginary, length) = (next()?, [next()?, next()?], next()?, next()?);
    let code = code.checked_sub(if cursor.big_endian { 1000 } else { 0 })?;
    let kinds =
        [Type::Double, Type::Single, Type::Signed(4), Type::Signed(2), Type::Unsigned(2), Type::Unsigned(1)];
    let (kind, form) = (*kinds.get(code / 10)?, code % 10);
    let fits = form <= SPARSE && imaginary <= 1 && (2..=LONGEST_NAME).contains(&length);
    let letters = cursor.take(length).ok().filter(|letters| fits && letters.ends_with(&[0]))?;
    Some(Header { name: name(letters), form, kind, shape, is_complex: imaginary == 1 })
}

/// The format has no signature, but no text starts as its header does.
pub(super) fn has_header(bytes: &[u8]) -> bool {
    header(&mut Cursor { rest: bytes, big_endian: false }).is_some()
}

pub(super) fn read(bytes: &[u8], allowance: &mut Allowance) -> Result<Fields<Stored>> {
    let (mut cursor, mut variables) = (Cursor { rest: bytes, big_endian: false }, Vec::new());
    while !cursor.rest.is_empty() {
        let Header { name, form, kind, shape, is_complex } =
            header(&mut cursor).ok_or_else(|| damaged("a matrix has no header"))?;
        let size = shape[0].saturating_mul(shape[1]).saturating_mul(kind.width());
        let (real, imaginary) = (cursor.take(size)?, is_complex.then(|| cursor.take(size)).transpose()?);
        let decode = |bytes: &[u8]| kind.decode(bytes.chunks_exact(kind.width()), cursor.big_endian);
        allowance.admit(&[])?;
        let value = match form {
            TEXT => Value::other("a string"),
            _ if let Err(error) = allowance.admit(&shape) => Value::Spoilt(error),
            SPARSE => sparse(real, shape[0] * kind.width(), kind.width(), decode, allowance)?,
            _ => Value::Array(Stored {
                shape: shape.into(),
                real: decode(real),
                imaginary: imaginary.map(decode),
                order: Order::Columns,
            }),
        };
        variables.push((name, value));
    }
    Ok(variables)
}

/// A table whose columns are the rows, the columns, the real parts and perhaps the imaginary parts
/// of the entries. Its last line gives the shape.
fn sparse(
    table: &[u8],
    column_bytes: usize,
    width: usize,
    decode: impl Fn(&[u8]) -> Values,
    allowance: &mut Allowance,
) -> Result<Value<Stored>> {
    let wrong = || damaged("the indices of a sparse matrix are wrong");
    let columns: Vec<_> = table.chunks(column_bytes.max(1)).collect();
    let [rows, across, real, ref imaginary @ ..] = columns[..] else { return Err(wrong()) };
    let indices =
        |bytes| decode(bytes).naturals().and_then(|mut all| Some((all.pop()?, all))).ok_or_else(wrong);
    let ((height, rows), (breadth, across)) = (indices(rows)?, indices(across)?);
    if let Err(error) = allowance.admit(&[height, breadth]) {
        return Ok(Value::Spoilt(error));
    }
    let place = |(row, column): (usize, usize)| {
        ((1..=height).contains(&row) && (1..=breadth).contains(&column))
            .then(|| (row - 1) * breadth + column - 1)
    };
    let places = rows.into_iter().zip(across).map(place).collect::<Option<_>>().ok_or_else(wrong)?;
    let values = |column: &[u8]| decode(&column[..column_bytes - width]);
    let imaginary = imaginary.first().copied().map(values);
    Ok(Value::Array(Stored {
        shape: vec![height, breadth],
        real: values(real),
        imaginary,
        order: Order::Places(places),
    }))
}
