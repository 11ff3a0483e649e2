//! Numbers as spreadsheets spell them: decimal commas and grouped thousands.

use std::borrow::Cow;
use std::ops::Range;

use super::doubts::doubt;
use crate::error::{Error, Result};

/// Whether the digits are grouped in threes by `mark`, as in 1,234,567.
fn is_grouped(digits: &str, mark: char) -> bool {
    let mut groups = digits.split(mark);
    let all_digits = |group: &str| group.bytes().all(|byte| byte.is_ascii_digit());
    groups
        .next()
        .is_some_and(|lead| (1..=3).contains(&lead.len()) && !lead.starts_with('0') && all_digits(lead))
        && groups.all(|group| group.len() == 3 && all_digits(group))
}

/// Whether a run of digits and marks is a number with this decimal mark and this mark for thousands.
fn fits(run: &str, decimal: char, thousands: char) -> bool {
    let (whole, fraction) = run.split_once(decimal).unwrap_or((run, ""));
    !fraction.contains([decimal, thousands]) && (!whole.contains(thousands) || is_grouped(whole, thousands))
}

/// The runs of digits with a point or a comma among them. The commas of a call are left out.
fn marked_runs<'a>(source: &'a str, cell: &Range<usize>) -> impl Iterator<Item = (usize, &'a str)> + use<'a> {
    let text = &source[cell.clone()];
    let is_call = text.contains("al(") || text.contains("ex(") || text.contains("on(");
    let runs = text.split(move |c: char| !(c.is_ascii_digit() || c == '.' || c == ',' && !is_call));
    let marked = runs.filter(|run| run.contains([',', '.']) && run.ends_with(|c: char| c.is_ascii_digit()));
    marked.map(move |run| (run.as_ptr().addr() - source.as_ptr().addr(), run))
}

/// The source with decimal points, and `_` between thousands, so that every cell keeps its place.
pub(super) fn with_decimal_points<'a>(
    source: &'a str,
    cells: &[Range<usize>],
    delimiter: u8,
    stated_comma: Option<bool>,
    notes: &mut Vec<String>,
) -> Result<Cow<'a, str>> {
    if let Some((cause, cell)) = cells.iter().find_map(|cell| Some((doubt(&source[cell.clone()])?, cell))) {
        return Err(Error::input(cause).at(source, cell.start));
    }
    let has_comma = cells.iter().any(|cell| source[cell.clone()].contains(','));
    let runs = || cells.iter().flat_map(|cell| marked_runs(source, cell));
    let needs_comma = has_comma.then(|| runs().find(|run| !fits(run.1, '.', ','))).flatten();
    let needs_point = runs().find(|run| !fits(run.1, ',', '.'));
    let refuse =
        |(at, run): (usize, &str), cause: &str| Err(Error::input(format!("`{run}` {cause}")).at(source, at));
    let comma = match (stated_comma, needs_comma, needs_point) {
        (Some(true), _, Some(run)) | (Some(false), Some(run), _) => {
            return refuse(run, "does not have the decimal mark that was given");
        }
        (Some(comma), ..) => comma,
        (None, Some(run), Some(_)) => {
            return refuse(run, "does not fit decimal points, which the table has too; use one decimal mark");
        }
        (None, None, Some(_)) => false,
        (None, comma, None) => {
            // 1.234 among decimal commas, or 1,234 with no other evidence, has two readings.
            let mark = if comma.is_some() || delimiter == b';' && has_comma { '.' } else { ',' };
            let grouped_elsewhere = || runs().any(|run| run.1.contains('.') && run.1.contains(','));
            if let Some(run) = runs().find(|run| is_grouped(run.1, mark)).filter(|_| !grouped_elsewhere()) {
                return refuse(
                    run,
                    "may have a decimal mark or a mark for thousands; pass ⟨decimal=point⟩ or ⟨decimal=comma⟩",
                );
            }
            if delimiter == b';'
                && !has_comma
                && let Some((_, run)) = runs().next()
            {
                notes.push(format!("the point in `{run}` was read as a decimal point; if it groups thousands, pass ⟨decimal=comma⟩"));
            }
            mark == '.'
        }
    };
    if !comma && !has_comma {
        return Ok(source.into());
    }
    let mut plain = source.as_bytes().to_vec();
    for (start, run) in runs() {
        for mark in plain[start..start + run.len()].iter_mut().filter(|byte| !byte.is_ascii_digit()) {
            *mark = if (*mark == b',') == comma { b'.' } else { b'_' };
        }
    }
    Ok(String::from_utf8(plain).expect("only ASCII marks changed").into())
}
