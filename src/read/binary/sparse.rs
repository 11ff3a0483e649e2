//! SciPy's sparse .npz: the arrays of one matrix, in any of the layouts that `save_npz` writes.

use super::bytes::damaged;
use crate::error::Result;
use crate::read::limits;
use crate::read::workspace::{Fields, Order, Stored, Value, Values, place_in_rows};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Layout {
    /// `csr`, and `bsr`, whose entries are dense blocks.
    Rows,
    Columns,
    Coordinates,
    Diagonals,
}

impl Layout {
    /// The layout that a .npy file names, as its one string of bytes or of UTF-32.
    pub fn named_in(file: &[u8]) -> Option<Self> {
        let after_header = file.rsplit(|&byte| byte == b'\n').next()?;
        match &after_header.iter().copied().filter(|&byte| byte != 0).collect::<Vec<_>>()[..] {
            b"csr" | b"bsr" => Some(Self::Rows),
            b"csc" => Some(Self::Columns),
            b"coo" => Some(Self::Coordinates),
            b"dia" => Some(Self::Diagonals),
            _ => None,
        }
    }
}

pub(super) fn assemble(layout: Layout, members: Fields<Stored>) -> Result<Value<Stored>> {
    let wrong = || damaged("the arrays of a sparse matrix disagree");
    let mut arrays = Vec::new();
    for (name, value) in members {
        match value {
            Value::Array(array) => arrays.push((name, array)),
            Value::Other(_) if name != "data" => {}
            _ => return Ok(value),
        }
    }
    let data = arrays.iter().position(|array| array.0 == "data").ok_or_else(wrong)?;
    let data = arrays.swap_remove(data).1;
    let member = |name: &str| arrays.iter().find(|array| array.0 == name).map(|array| &array.1.real);
    let shape = member("shape").and_then(Values::naturals).ok_or_else(wrong)?;
    limits::entry_count(&shape)?;
    let &[rows, columns] = &shape[..] else { return Ok(Value::other("a sparse array, but not of two axes")) };
    let mut cells = cells(layout, &data.shape, member).ok_or_else(wrong)?;
    if matches!(data.order, Order::Columns) && cells.len() == data.real.len() {
        cells = (0..cells.len()).map(|at| cells[place_in_rows(&data.shape, at)]).collect();
    }
    let inside = |&(row, column): &(usize, usize)| row < rows && column < columns;
    // A diagonal is padded to the matrix's width.
    if cells.len() != data.real.len() || layout != Layout::Diagonals && !cells.iter().all(inside) {
        return Err(wrong());
    }
    let kept = |values| match values {
        Values::Doubles(values) => Values::Doubles(those(values, &cells, inside)),
        Values::Integers(values) => Values::Integers(those(values, &cells, inside)),
    };
    let places = cells.iter().copied().filter(inside).map(|(row, column)| row * columns + column).collect();
    Ok(Value::Array(Stored {
        shape,
        real: kept(data.real),
        imaginary: data.imaginary.map(kept),
        order: Order::Places(places),
    }))
}

fn those<T, C>(values: Vec<T>, cells: &[C], keep: impl Fn(&C) -> bool) -> Vec<T> {
    values.into_iter().zip(cells).filter(|pair| keep(pair.1)).map(|pair| pair.0).collect()
}

/// The row and column of each value of `data`, an array of this shape.
fn cells<'a>(
    layout: Layout,
    data: &[usize],
    member: impl Fn(&str) -> Option<&'a Values>,
) -> Option<Vec<(usize, usize)>> {
    let indices = |name| member(name)?.naturals();
    match (layout, data) {
        (Layout::Coordinates, _) => Some(indices("row")?.into_iter().zip(indices("col")?).collect()),
        (Layout::Diagonals, &[count, width]) => {
            let Values::Integers(offsets) = member("offsets").filter(|all| all.len() == count)? else {
                return None;
            };
            let row = |column: usize, offset| usize::try_from(column as i128 - offset).unwrap_or(usize::MAX);
            Some(offsets.iter().flat_map(|&offset| (0..width).map(move |j| (row(j, offset), j))).collect())
        }
        (Layout::Rows | Layout::Columns, [count, block @ ..]) => {
            let (starts, minor) = (indices("indptr")?, indices("indices")?);
            let (height, width) = if let &[height, width] = block { (height, width) } else { (1, 1) };
            if starts.first() != Some(&0) || !starts.is_sorted() || minor.len() != *count {
                return None;
            }
            let mut cells = Vec::new();
            for (major, ends) in starts.windows(2).enumerate() {
                for &minor in minor.get(ends[0]..ends[1])? {
                    let (row, column) = if layout == Layout::Rows { (major, minor) } else { (minor, major) };
                    let (top, left) = (row.checked_mul(height)?, column.checked_mul(width)?);
                    let cell = |k: usize| (top.saturating_add(k / width), left.saturating_add(k % width));
                    cells.extend((0..height * width).map(cell));
                }
            }
            Some(cells)
        }
        _ => None,
    }
}
