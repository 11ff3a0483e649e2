//! Titles, headers and row labels. A name is also a fine entry, so each needs evidence.

use std::ops::Range;

use rustc_hash::FxHashSet;

use super::cells::Row;
use crate::error::{Error, Result};
use crate::write::GREEK;

const READ_AS_ENTRIES: &str = "the first row was read as entries; if it is a header, pass ⟨header=true⟩";

/// Whether a cell could be a label: it starts with a letter and has no arithmetic.
fn is_label(text: &str) -> bool {
    let words = text.split(['(', '[']).next().unwrap_or_default();
    let has_unit = words.len() < text.len() && (words.ends_with(' ') || text.ends_with(']'));
    text.starts_with(char::is_alphabetic)
        && !(if has_unit { words } else { text }).contains(['+', '-', '−', '*', '/', '^', '(', '²', '³', '·'])
}

/// Whether a cell is words: it has a long one, and a space or punctuation that no product has.
fn is_prose(text: &str) -> bool {
    let long_word = text.split(|c: char| !c.is_alphabetic()).any(|word| word.chars().count() > 3);
    let words = text.split_whitespace().collect::<Vec<_>>();
    let side_by_side = |pair: &[&str]| {
        pair[0].ends_with(char::is_alphanumeric)
            && pair[1].starts_with(|c: char| c.is_alphanumeric() || c == '(')
    };
    text.contains([':', '[', '=']) || long_word && words.windows(2).any(side_by_side)
}

/// Drops the leading rows that hold a single piece of text, above rows with more.
pub(super) fn remove_titles(source: &str, rows: &mut Vec<Row>, notes: &mut Vec<String>) {
    let filled = |row: &Row| row.iter().filter(|cell| !cell.is_empty()).count();
    let wide = rows.last().is_some_and(|row| filled(row) > 1);
    let is_title = |row: &&Row| {
        let text = row.last().map_or("", |cell| &source[cell.clone()]);
        filled(row) == 1 && (is_prose(text) || wide && is_label(text))
    };
    let count = rows[..rows.len().saturating_sub(1)].iter().take_while(is_title).count();
    if let Some(title) = rows.drain(..count).next().and_then(|mut row| row.pop()) {
        notes.push(format!("`{}` was skipped as a title", excerpt(source, &title)));
    }
}

fn excerpt(source: &str, cell: &Range<usize>) -> String {
    source[cell.clone()].chars().take(40).map(|c| if c.is_control() { ' ' } else { c }).collect()
}

/// Whether the cells count up from this number.
fn counts_from<'a>(from: usize, cells: impl Iterator<Item = &'a str>) -> bool {
    cells.zip(from..).all(|(cell, n)| cell.parse() == Ok(n))
}

/// Whether a cell names the row labels, as in pandas, and is hardly a variable.
fn is_index_name(text: &str) -> bool {
    let word = text.to_lowercase();
    let is_word = word.chars().count() > 3 && !word.contains(|c: char| c.is_ascii_digit() || c == '_');
    is_label(text) && (is_word || ["id", "idx", "row", "var", "key"].contains(&&*word)) && !is_greek(&word)
        || text.starts_with("Unnamed: ")
}

fn is_greek(word: &str) -> bool {
    GREEK.iter().any(|letter| word.starts_with(letter.0))
}

/// Drops the row 0, 1, 2, … that pandas writes over columns without names, and says whether it did.
/// `0, 1` is also the first row of many a state matrix, so the rest must speak for a header.
pub(super) fn remove_column_numbers(source: &str, rows: &mut Vec<Row>, notes: &mut Vec<String>) -> bool {
    let text = |cell: &Range<usize>| &source[cell.clone()];
    let Some((first, body)) = rows.split_first().filter(|split| !split.1.is_empty()) else { return false };
    // Whatever writes 2 as 2.0 would not write the header's 1 without its point.
    let are_floats = |cells: &mut dyn Iterator<Item = &Range<usize>>| {
        let mut has_whole = false;
        cells
            .map(text)
            .inspect(|cell| has_whole |= cell.ends_with(".0") || cell.ends_with(",0"))
            .all(|cell| cell.contains(['.', ',', 'e', 'E']))
            && has_whole
    };
    let width = first.len();
    if width > 1 && counts_from(0, rows.iter().map(|row| text(&row[0]))) {
        let rest_is_square = width == rows.len() + 1;
        if rest_is_square && rows.len() > 2 || are_floats(&mut rows.iter().flat_map(|row| &row[1..])) {
            notes.push(
                "the first column, 0, 1, …, was read as entries; if it numbers the rows, save without it"
                    .into(),
            );
        }
    }
    if !counts_from(0, first.iter().map(text)) {
        return false;
    }
    let (floats, is_square) = (are_floats(&mut body.iter().flatten()), width == rows.len());
    let fractions = body.iter().flatten().all(|cell| text(cell).contains(['.', ',', 'e', 'E']));
    let squares = width == body.len() && (width > 2 || width == 2 && fractions);
    if !is_square && (squares || floats && rows.len() > 2) {
        notes.push("the first row, which counts from 0, was skipped as a header; if it holds entries, pass ⟨header=false⟩".into());
        rows.remove(0);
        return true;
    }
    if floats || !is_square && (width > 1 || fractions) {
        notes.push(READ_AS_ENTRIES.into());
    }
    false
}

/// Drops a header row, and a column of labels under it. `stated` is the user's word on whether there is one.
pub(super) fn remove_headers(
    source: &str,
    rows: &mut Vec<Row>,
    stated: Option<bool>,
    notes: &mut Vec<String>,
) -> Result<()> {
    let Some((first, body)) = rows.split_first().filter(|split| !split.1.is_empty() && stated != Some(false))
    else {
        return Ok(());
    };
    let text = |cell: &Range<usize>| &source[cell.clone()];
    let width = body[0].len();
    let are_labels = |cells: &mut dyn Iterator<Item = &Range<usize>>| {
        let mut seen = FxHashSet::default();
        cells.map(text).all(|text| is_label(text) && seen.insert(text))
    };
    let named_rows = width > 1 && are_labels(&mut body.iter().map(|row| &row[0]));
    // pandas numbers its rows and columns, and R leaves the corner out.
    let counts = |cells: Vec<&str>| (0..2).any(|from| counts_from(from, cells.iter().copied()));
    // Where every column has a name, one of numbers is an index only if the rest is square.
    let names_index = width > 1
        && is_index_name(text(&first[0]))
        && (named_rows || width == body.len() + 1 || text(&first[0]).contains(':'));
    let corner = (first[0].is_empty() || names_index)
        && (are_labels(&mut first[1..].iter()) || counts(first[1..].iter().map(text).collect()))
        && (named_rows || counts(body.iter().map(|row| text(&row[0])).collect()));
    let mut has_labels = corner || named_rows && width == body.len() + 1;
    if !corner && stated.is_none() {
        if !are_labels(&mut first.iter()) || first.len() != width {
            return Ok(());
        }
        let headings: FxHashSet<&str> = first.iter().map(text).collect();
        let inner = || body.iter().flat_map(|row| &row[usize::from(named_rows).min(row.len())..]).map(text);
        let words = || inner().flat_map(|cell| cell.split(|c: char| !c.is_alphanumeric() && c != '_'));
        let numeric = !words().any(|word| word.starts_with(char::is_alphabetic));
        let prose = headings.iter().any(|heading| is_prose(heading));
        let place = |cause: &str| Error::input(cause).at(source, first[0].start);
        if headings.contains("coefficient") && headings.contains("error") {
            return Err(place("this is a list of terms, not a matrix; text and JSON results read back in"));
        }
        if !prose
            && (width == rows.len()
                || words().any(|word| headings.contains(word))
                || width != body.len() && !numeric)
        {
            let has_numbers = inner().any(|cell| cell.parse::<f64>().is_ok());
            let are_headings = !words().any(|word| headings.contains(word))
                || headings.iter().any(|heading| is_index_name(heading));
            if has_numbers && width == rows.len() && are_headings {
                notes.push(READ_AS_ENTRIES.into());
            }
            return Ok(());
        }
        if !prose && width != body.len() {
            return Err(place(
                "the first row may be a header or a row of variables; pass ⟨header=true⟩ or ⟨header=false⟩",
            ));
        }
        has_labels &= prose;
    }
    let shown = first.last().map_or(String::new(), |cell| excerpt(source, cell));
    notes.push(format!(
        "the row with `{shown}` was skipped as a header{}",
        if has_labels { ", and the first column as labels" } else { "" }
    ));
    rows.remove(0);
    if has_labels {
        rows.iter_mut().for_each(|row| _ = row.remove(0));
    }
    Ok(())
}
