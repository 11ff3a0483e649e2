//! Splitting a table into cells. Each is a span of the source, so that an error can point into it.

use std::ops::Range;

use crate::error::{Error, Result};
use crate::read::limits;

pub(super) type Row = Vec<Range<usize>>;

/// Whether a line is a remark, as NumPy's `savetxt` writes one. `#DIV/0!`, `%s` and a cell `####` are not.
fn is_comment(line: &str) -> bool {
    let line = line.trim_start();
    let is_narrow_cell =
        line.starts_with("##") && line.trim_start_matches(['#', ' ']).starts_with([',', ';', '\t']);
    let mut characters = line.chars();
    !is_narrow_cell
        && matches!(characters.next(), Some('#' | '%'))
        && characters.next().is_none_or(|c| c.is_whitespace() || "#%".contains(c))
}

/// The delimiter of a line: the first of tab, semicolon and comma that parts it outside quotes and parentheses.
fn delimiter_of(line: &str) -> Option<u8> {
    let (mut quoted, mut depth, mut previous, mut found) = (false, 0, b',', [false; 3]);
    for byte in line.trim().bytes() {
        match byte {
            b'"' => quoted = !quoted,
            _ if quoted => {}
            b'(' => depth += 1,
            b')' => depth -= 1,
            b'\t' if !b",;\t".contains(&previous) => found[0] = true,
            b';' => found[1] = true,
            b',' if depth == 0 => found[2] = true,
            _ => {}
        }
        previous = if byte == b' ' { previous } else { byte };
    }
    b"\t;,".iter().zip(found).find(|pair| pair.1).map(|pair| *pair.0)
}

/// Titles come first and may hold any punctuation, so the last lines decide.
fn delimiter(source: &str) -> Option<u8> {
    let has_content =
        |line: &&str| !is_comment(line) && line.contains(|c: char| !c.is_whitespace() && !",;\"".contains(c));
    source.lines().rev().filter(has_content).take(2).find_map(delimiter_of)
}

/// Whether a text is delimited cells, with nothing of a script in them. A title may hold anything but a matrix.
pub(in crate::read) fn looks_tabular(source: &str) -> bool {
    let is_code = |line: &str| {
        line.bytes().any(|byte| b"[]{}\\<>".contains(&byte)) || line.contains(" =") || line.ends_with('=')
    };
    let mut lines = source.lines().filter(|line| !is_comment(line) && !line.trim().is_empty());
    let Some(first) = lines.next() else { return false };
    if lines.clone().any(is_code) || is_code(first) && lines.clone().nth(1).is_none() {
        return false;
    }
    let is_title = first.starts_with(|c: char| c.is_alphabetic() || c == '"')
        && !first.contains('=')
        && first.matches('[').count() == first.matches(']').count();
    let assigns =
        |line: &str| line.split_once('=').is_some_and(|(name, _)| name.ends_with(char::is_alphanumeric));
    first.starts_with("sep=")
        || (is_title || !is_code(first) && !assigns(first))
            && !lines.any(assigns)
            && delimiter(source).is_some()
}

/// The delimiter and the rows that hold anything, without quotes, padding or blank cells at the end.
pub(super) fn split(source: &str) -> Result<(u8, Vec<Row>)> {
    let (delimiter, mut at) = match source.as_bytes() {
        [b's', b'e', b'p', b'=', declared @ ..0x80, b'\r' | b'\n', ..] => (*declared, 5),
        _ => (delimiter(source).unwrap_or(b','), 0),
    };
    // There a line of #### is a cell, unless it frames other remarks.
    let one_column = !source.as_bytes().contains(&delimiter) && !source.contains("# ");
    let (mut rows, mut count) = (Vec::new(), 0);
    while at < source.len() {
        let line = &source[at..at + source[at..].find('\n').unwrap_or(source.len() - at)];
        let is_narrow_cell =
            one_column && line.starts_with("##") && line.trim_end().bytes().all(|byte| byte == b'#');
        if is_comment(line) && !is_narrow_cell || line.trim().is_empty() {
            at += line.len() + 1;
            continue;
        }
        let mut row = Row::new();
        loop {
            let (cell, end) = cell(source, at, delimiter)?;
            row.push(cell);
            at = end + 1;
            count += 1;
            if count > 2 * limits::ENTRIES.most {
                return Err(limits::ENTRIES.refuse(format_args!("at least {count}")).at(source, end));
            }
            if source.as_bytes().get(end) != Some(&delimiter) {
                break;
            }
        }
        row.truncate(row.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1));
        row.shrink_to_fit();
        rows.extend((!row.is_empty()).then_some(row));
    }
    Ok((delimiter, rows))
}

/// The contents of the cell at `start`, and the place of the delimiter or line end after it.
fn cell(source: &str, start: usize, delimiter: u8) -> Result<(Range<usize>, usize)> {
    let bytes = source.as_bytes();
    let end_from = |from: usize| {
        let mut depth = 0;
        let ends = |&byte: &u8| {
            depth += i32::from(byte == b'(') - i32::from(byte == b')');
            byte == b'\n' || byte == delimiter && (depth <= 0 || delimiter != b',')
        };
        bytes[from..].iter().position(ends).map_or(bytes.len(), |length| from + length)
    };
    // Excel guards text as ="…".
    let lead = bytes[start..].iter().take_while(|&&byte| byte != delimiter && b" =".contains(&byte)).count();
    if bytes.get(start + lead) != Some(&b'"') {
        let end = end_from(start);
        return Ok((trimmed(source, start..end), end));
    }
    let mut close = start + lead + 1;
    loop {
        let unclosed = || Error::input("this quote is never closed").at(source, start + lead);
        close += source[close..].find('"').ok_or_else(unclosed)?;
        if bytes.get(close + 1) != Some(&b'"') {
            break;
        }
        close += 2;
    }
    let end = end_from(close + 1);
    if !source[close + 1..end].trim().is_empty() {
        return Err(Error::input("expected a delimiter after the closing quote").at(source, close + 1));
    }
    Ok((trimmed(source, start + lead + 1..close), end))
}

/// Without padding, or the `'` or `=` that a spreadsheet puts first.
fn trimmed(source: &str, span: Range<usize>) -> Range<usize> {
    let text = source[span.clone()].trim_start().trim_start_matches(['\'', '=']);
    span.end - text.len()..span.end - text.len() + text.trim_end().len()
}

/// Drops the columns on the left that are blank in every row.
pub(super) fn trim_margins(rows: &mut [Row]) {
    let margin =
        rows.iter().map(|row| row.iter().take_while(|cell| cell.is_empty()).count()).min().unwrap_or(0);
    rows.iter_mut().for_each(|row| drop(row.drain(..margin)));
}
