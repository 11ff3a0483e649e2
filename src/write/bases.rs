//! Transforms, coordinates and condition numbers in every format.

use std::io::{self, Write};

use dashu_base::BitTest;
use ndarray::{ArrayRef, Dimension};

use super::cell::Content;
use super::{Cell, Format, Printer, Table};
use crate::basis::{ConditionRow, ConditionSweep, Converted, Interval, Transform};
use crate::number::{Coefficient, Number, ROUNDOFF, Wide, terminating_decimal, upward};

impl Cell {
    /// Six digits of a size that may pass a double's range, as in 13.9125 and 1.27257e44.
    pub(crate) fn size(value: Wide) -> Self {
        let digits = format!("{value:.5}");
        match digits.parse::<f64>() {
            Ok(short) if (1e-3..1e6).contains(&short) => Self::decimal(short),
            _ => Self::decimal(digits),
        }
    }
}

/// A number as it is printed, and a bound on how far that is from the truth.
struct Entry {
    value: Cell,
    error: String,
}

/// Digits as a JSON number where a double has the range for them, and as a string otherwise.
fn number(digits: &str) -> Cell {
    let in_range = digits == "0" || digits.parse().is_ok_and(f64::is_normal);
    Cell(Content::Number(digits.into(), !in_range))
}

impl Entry {
    /// For a person: a short fraction whole, and anything else to the digits that its bound supports.
    fn text(coefficient: &Coefficient) -> Self {
        const MOST_BITS: usize = 64;
        let short = |exact: &Number| {
            exact
                .as_rational()
                .is_some_and(|x| x.numerator().bit_len() + x.denominator().bit_len() <= MOST_BITS)
        };
        match coefficient.exact().filter(short) {
            Some(exact) => Self { value: exact.to_string().into(), error: "0".into() },
            None => Self { value: coefficient.to_string().into(), error: coefficient.digits(17).error },
        }
    }

    /// For a program: the bound holds for the digits, and for the double that they are read as.
    fn double(coefficient: &Coefficient, complex: bool) -> Self {
        let pair = |re: Cell, im: Cell| if complex { Cell::complex(re, im) } else { re };
        let (re, im, mut error) = coefficient.to_disc();
        let fits = |part: Wide| part.is_zero() || part.to_f64().is_normal();
        if coefficient.integer().is_some() || !(fits(re) && fits(im)) {
            let digits = coefficient.digits(17);
            let value = pair(number(&digits.real), number(digits.imaginary.as_deref().unwrap_or("0")));
            return Self { value, error: digits.error };
        }
        if coefficient
            .exact()
            .is_some_and(|exact| exact.as_complex_rational() == Some((re.to_rational(), im.to_rational())))
        {
            error = Wide::ZERO;
        }
        for part in [re, im] {
            // The shortest digits of a double are within half its last bit, or are exactly it if few.
            let exact = part.to_rational();
            if terminating_decimal(exact.numerator(), exact.denominator(), 15).is_none() {
                error = error + part.abs() * Wide::from(ROUNDOFF);
            }
        }
        Self { value: pair(re.to_f64().into(), im.to_f64().into()), error: upward(error) }
    }
}

impl Printer {
    /// Writes computed coordinates as `values`, with their bounds as `errors`, and any `variables`
    /// that name the axes.
    ///
    /// Text is the bare array with the rest as comments, so that it reads back in. CSV is the array alone.
    pub fn coordinates(&self, out: &mut dyn Write, converted: &Converted) -> io::Result<()> {
        let variables = converted.variables();
        let names = (!variables.is_empty()).then(|| ("variables", variables.to_vec().into()));
        self.bounded_array(out, "values", converted.values(), names)
    }

    /// Writes the `matrix` of a transform as [`Self::coordinates`] does, and its `condition`.
    pub fn transform(&self, out: &mut dyn Write, transform: &Transform, condition: Wide) -> io::Result<()> {
        self.bounded_array(out, "matrix", transform.matrix(), Some(("condition", Cell::size(condition))))
    }

    /// Writes the table of a sweep. In JSON a row that is for no interval has no such field.
    pub fn conditions(&self, out: &mut dyn Write, sweep: &ConditionSweep) -> io::Result<()> {
        if self.format != Format::Json {
            return self.table(out, &sweep.into());
        }
        let record =
            |row| Cell::record(COLUMNS.into_iter().zip(cells(row)).filter(|field| field.1 != Cell::MISSING));
        self.record(out, &[("rows", sweep.rows().iter().map(record).collect::<Vec<_>>().into())])
    }

    fn bounded_array<D: Dimension>(
        &self,
        out: &mut dyn Write,
        name: &str,
        array: &ArrayRef<Coefficient, D>,
        more: Option<(&str, Cell)>,
    ) -> io::Result<()> {
        let complex = array.iter().any(|entry| !entry.imaginary().is_zero());
        let entries = array.map(|entry| match self.format {
            Format::Text => Entry::text(entry),
            _ => Entry::double(entry, complex),
        });
        let mut fields = vec![
            (name, Cell::tensor(&entries, |entry| entry.value.clone())),
            ("errors", Cell::tensor(&entries, |entry| number(&entry.error))),
        ];
        fields.extend(more);
        match self.format {
            Format::Text => {
                writeln!(out, "{}", fields[0].1.spell(Format::Text, Some(0)))?;
                if entries.iter().all(|entry| entry.error == "0") {
                    fields[1].1 = "0 (exact)".into();
                }
                let mut comments = Vec::new();
                self.record(&mut comments, &fields[1..])?;
                String::from_utf8_lossy(&comments).lines().try_for_each(|line| writeln!(out, "# {line}"))
            }
            Format::Csv => self.record(out, &fields[..1]),
            _ => self.record(out, &fields),
        }
    }
}

const COLUMNS: [&str; 6] = ["basis", "nodes", "points", "condition", "interval", "lebesgue"];

fn cells(row: &ConditionRow) -> [Cell; 6] {
    let end = |end: &Number| Entry::double(&end.clone().into(), false).value;
    let ends = |interval: Interval| vec![end(interval.low()), end(interval.high())];
    [
        row.basis.name().into(),
        row.nodes.name().into(),
        row.points.into(),
        Cell::size(row.condition),
        row.interval().map(ends).into(),
        row.lebesgue.map(Cell::size).into(),
    ]
}

/// The columns basis, nodes, points and condition, and then interval and lebesgue where some row has them.
impl From<&ConditionSweep> for Table {
    fn from(sweep: &ConditionSweep) -> Self {
        let rows: Vec<_> = sweep.rows().iter().map(cells).collect();
        let is_shown = |&column: &usize| column < 4 || rows.iter().any(|row| row[column] != Cell::MISSING);
        let shown: Vec<_> = (0..COLUMNS.len()).filter(is_shown).collect();
        let mut table = Self::new(shown.iter().map(|&column| COLUMNS[column]));
        rows.iter().for_each(|row| table.push(shown.iter().map(|&column| row[column].clone())));
        table
    }
}
