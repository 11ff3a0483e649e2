//! A locus as a table, or as a summary.

use std::io::{self, Write};

use num_complex::Complex64;

use super::remarks::{remark_fields, text};
use super::roots::decimals;
use super::{Format, Printer, Table};
use crate::control::Locus;
use crate::names::counted;

impl Table {
    /// The parameter's column has this heading.
    pub(crate) fn of_locus(locus: &Locus, heading: &str) -> Self {
        let mut table = Self::new([heading, "branch", "re", "im", "error"]);
        for (value, branch, root) in locus.rows() {
            table.push([value.into(), (branch + 1).into()].into_iter().chain(decimals(root)));
        }
        table
    }
}

impl Printer {
    /// Writes a locus, with a row for each root at each value. Branches count from 1.
    pub fn locus(&self, out: &mut dyn Write, locus: &Locus) -> io::Result<()> {
        let name = locus.sweep().name();
        match self.format {
            Format::Json => {
                let fields =
                    vec![("parameter", name.into()), ("rows", Table::of_locus(locus, "value").into())];
                self.record(out, &[fields, remark_fields(locus.remarks(), locus.time())].concat())
            }
            _ => self.table(out, &Table::of_locus(locus, name)),
        }
    }

    /// Writes in a few lines of text where a locus starts and ends, and where it crosses the stability boundary.
    pub fn locus_summary(&self, out: &mut dyn Write, locus: &Locus) -> io::Result<()> {
        const MOST_SHOWN: usize = 8;
        let (name, noun, rows) = (locus.sweep().name(), locus.remarks().subject().noun(), locus.rows());
        let rows: Vec<_> = rows.collect();
        let branches = counted(locus.branches().len() as f64, "path");
        writeln!(
            out,
            "{branches} of {noun}s, at {} of {name}",
            counted(locus.values().len() as f64, "value")
        )?;
        for value in rows.first().into_iter().chain(rows.last()).map(|row| row.0) {
            let there: Vec<_> =
                rows.iter().filter(|row| row.0 == value).map(|row| short(row.2.to_complex())).collect();
            let more = if there.len() > MOST_SHOWN {
                format!(" and {} more", there.len() - MOST_SHOWN)
            } else {
                String::new()
            };
            writeln!(
                out,
                "at {name} = {}: {}{more}",
                text(value),
                there[..there.len().min(MOST_SHOWN)].join(", ")
            )?;
        }
        for crossing in locus.crossings() {
            let turns = if crossing.destabilises() { "unstable" } else { "stable" };
            writeln!(
                out,
                "at {name} = {}: a {noun} turns {turns} at {}",
                text(crossing.value()),
                short(crossing.point())
            )?;
        }
        Ok(())
    }
}

/// A point to five digits.
fn short(point: Complex64) -> String {
    let digits = |part: f64| text(format!("{part:.4e}").parse().unwrap_or(part));
    match (point.re, point.im) {
        (re, 0.0) => digits(re),
        (0.0, im) => format!("{}i", digits(im)),
        (re, im) => format!("{} {} {}i", digits(re), if im < 0.0 { '-' } else { '+' }, digits(im.abs())),
    }
}
