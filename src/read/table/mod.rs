//! CSV and TSV as spreadsheets save them.

mod cells;
mod doubts;
mod labels;
mod numbers;

pub(super) use cells::looks_tabular;
pub(super) use doubts::fortran_exponent;

use super::array::{Array, ragged};
use super::text::CellReader;
use super::{Document, limits};
use crate::error::{Error, Result};

/// What a caller has said about a table.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Hints {
    pub header: Option<bool>,
    pub decimal_comma: Option<bool>,
}

pub(super) fn read(source: &str, hints: Hints, imaginary: &[String]) -> Result<Document> {
    let (delimiter, mut rows) = cells::split(source)?;
    let mut notes = Vec::new();
    labels::remove_titles(source, &mut rows, &mut notes);
    cells::trim_margins(&mut rows);
    if hints.header.is_some() || !labels::remove_column_numbers(source, &mut rows, &mut notes) {
        labels::remove_headers(source, &mut rows, hints.header, &mut notes)?;
    }
    let Some(width) = rows.first().map(Vec::len) else {
        return Err(Error::input("the input is empty: it holds no matrix").at(source, 0));
    };
    for (index, row) in rows.iter().enumerate() {
        if let Some(blank) = row.iter().find(|cell| cell.is_empty()) {
            return Err(Error::input("this cell is empty; write 0 for a zero").at(source, blank.start));
        }
        if row.len() != width {
            return Err(
                ragged(index + 1, row.len(), width).at(source, row.first().map_or(0, |cell| cell.start))
            );
        }
    }
    let shape = vec![rows.len(), width];
    limits::entry_count(&shape)?;
    let cells = rows.concat();
    let plain = numbers::with_decimal_points(source, &cells, delimiter, hints.decimal_comma, &mut notes)?;
    let mut cell_reader = CellReader::new(&plain, imaginary);
    let entries = cell_reader.read(cells)?;
    notes.append(&mut cell_reader.notes);
    Ok(Document { notes, ..Array { shape, entries: entries.into() }.into() })
}
