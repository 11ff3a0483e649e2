//! Matrix Market files: coordinate and array, with every field and symmetry.

use std::ops::Range;

use super::array::Array;
use super::table::fortran_exponent;
use super::text::CellReader;
use super::{Document, limits};
use crate::error::{Error, Result};
use crate::number::Number;

/// What follows the name of the format in a line, however many `%` and spaces it was typed with.
fn after_name(line: &str) -> Option<String> {
    let line = line.to_ascii_lowercase();
    let name = line.trim_start_matches(['%', '#', ' ', '\t']).strip_prefix("matrix")?;
    let rest = name.trim_start_matches([' ', '-', '_']).strip_prefix("market")?;
    // A script's remark may start with these words too.
    let has_layout = rest.split_whitespace().take(2).any(|word| ["array", "coordinate"].contains(&word));
    (has_layout || line.starts_with("%%matrixmarket")).then(|| rest.into())
}

/// The banner, which only remarks may come before.
fn banner_line(source: &str) -> Option<&str> {
    let is_remark =
        |line: &&str| line.is_empty() || line.starts_with(['%', '#']) || after_name(line).is_some();
    source.lines().map(str::trim).take_while(is_remark).find(|line| after_name(line).is_some())
}

pub(super) fn has_banner(source: &str) -> bool {
    banner_line(source).is_some()
}

/// What the first line says.
struct Banner {
    sparse: bool,
    /// How many numbers make a value: none for a pattern, two for a complex one.
    numbers: usize,
    /// The entry across the diagonal from a stored one.
    mirror: Option<fn(&Number) -> Number>,
    stores_diagonal: bool,
}

fn banner(line: &str) -> Option<Banner> {
    let line = after_name(line)?;
    let ["matrix", layout, field, symmetry] = line.split_whitespace().collect::<Vec<_>>()[..] else {
        return None;
    };
    let sparse = ["array", "coordinate"].iter().position(|known| *known == layout)? == 1;
    let numbers = match field {
        "pattern" if sparse => 0,
        "real" | "double" | "integer" | "unsigned-integer" => 1,
        "complex" => 2,
        _ => return None,
    };
    let mirror: Option<fn(&Number) -> Number> = match symmetry {
        "general" => None,
        "symmetric" => Some(Number::clone),
        "skew-symmetric" => Some(|number| -number),
        "hermitian" => Some(Number::conjugate),
        _ => return None,
    };
    Some(Banner { sparse, numbers, mirror, stores_diagonal: symmetry != "skew-symmetric" })
}

pub(super) fn read(source: &str) -> Result<Document> {
    let span = |word: &str| {
        let start = word.as_ptr().addr() - source.as_ptr().addr();
        start..start + word.len()
    };
    let refuse = |word: &str, cause: String| Error::input(cause).at(source, span(word).start);
    let first = banner_line(source).or(source.trim_start().lines().next()).unwrap_or(source);
    let wanted = "%%MatrixMarket matrix coordinate|array real|integer|complex|pattern general|symmetric|skew-symmetric|hermitian";
    let banner = banner(first).ok_or_else(|| refuse(first, format!("expected `{wanted}`")))?;
    let lines = source[span(first).end..].lines().map(str::trim);
    let mut lines = lines.filter(|line| !line.is_empty() && !line.starts_with('%'));
    let size_line = lines.next().unwrap_or(&source[source.len()..]);
    let sizes: Option<Vec<usize>> =
        size_line.split_whitespace().take(4).map(|word| word.parse().ok()).collect();
    let (rows, columns, listed) = match (sizes.as_deref(), banner.sparse) {
        (Some(&[rows, columns, count]), true) => (rows, columns, Some(count)),
        (Some(&[rows, columns]), false) => (rows, columns, None),
        _ => {
            return Err(refuse(
                size_line,
                "expected the numbers of rows and columns and, for coordinates, of entries".into(),
            ));
        }
    };
    let size =
        limits::entry_count(&[rows, columns]).map_err(|error| error.at(source, span(size_line).start))?;
    if banner.mirror.is_some() && rows != columns {
        return Err(refuse(size_line, "a matrix with a symmetry must be square".into()));
    }
    // An array goes down each column, from the diagonal if it has a symmetry.
    let top = |column: usize| {
        if banner.mirror.is_some() { column + usize::from(!banner.stores_diagonal) } else { 0 }
    };
    let mut in_order = (0..columns).flat_map(|column| (top(column)..rows).map(move |row| (row, column)));
    let expected = limits::ENTRIES.check(listed.unwrap_or_else(|| in_order.clone().count()))?;
    let (mut places, mut spans) = (Vec::new(), Vec::<Range<usize>>::new());
    for line in lines {
        let words: Vec<_> = line.split_whitespace().take(5).collect();
        let indices = if banner.sparse { 2 } else { 0 };
        if places.len() == expected || words.len() != indices + banner.numbers {
            return Err(refuse(
                line,
                format!("expected {expected} lines of {} numbers each", indices + banner.numbers),
            ));
        }
        let index = |word: &str, most: usize| {
            let index = word.parse::<usize>().ok().filter(|index| (1..=most).contains(index));
            index
                .map(|index| index - 1)
                .ok_or_else(|| refuse(word, format!("expected an index from 1 to {most}")))
        };
        places.extend(if banner.sparse {
            Some((index(words[0], rows)?, index(words[1], columns)?))
        } else {
            in_order.next()
        });
        spans.extend(words[indices..].iter().map(|word| span(word)));
    }
    if places.len() < expected {
        return Err(refuse(
            size_line,
            format!("the file should hold {expected} entries, but ends after {}", places.len()),
        ));
    }
    let cells = CellReader::new(source, &[]).read(spans.iter().cloned())?;
    let number = |at: usize| {
        let word = &source[spans[at].clone()];
        if let Some((mantissa, exponent)) = fortran_exponent(word) {
            return format!("{mantissa}e{exponent}").parse();
        }
        // A sign within a number belongs to its exponent, and is never arithmetic.
        let is_sum =
            word.as_bytes().windows(2).any(|pair| b"+-".contains(&pair[1]) && !b"eEdD".contains(&pair[0]));
        cells[at].as_constant().filter(|_| !is_sum).ok_or_else(|| refuse(word, "expected a number".into()))
    };
    let (mut numbers, mut sides) = (vec![Number::ZERO; size], [false; 2]);
    for (entry, &(row, column)) in places.iter().enumerate() {
        let value = match banner.numbers {
            0 => Number::ONE,
            1 => number(entry)?,
            _ => number(2 * entry)? + number(2 * entry + 1)? * Number::i(),
        };
        // Repeated coordinates add up, as in SciPy and MATLAB.
        let mut add = |at: usize, value: Number| numbers[at] = &numbers[at] + value;
        if let Some(mirror) = banner.mirror.filter(|_| row != column) {
            sides[usize::from(row < column)] = true;
            add(column * columns + row, mirror(&value));
        }
        add(row * columns + column, value);
    }
    if sides == [true; 2] {
        return Err(refuse(
            first,
            "a file with a symmetry lists one triangle, but this one has entries in both".into(),
        ));
    }
    Ok(Array::from_numbers(vec![rows, columns], numbers).into())
}
