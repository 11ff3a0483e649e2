//! Transforms, coordinates and condition numbers in every format.

use std::io::{self, Write};

use dashu_base::BitTest;
use ndarray::{ArrayRef, Dimension};

use super::cell::Content;
use super::{Cell, Format, Printer, Table};
use crate::basis::ConditionSweep;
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
    /// Writes an array of computed numbers under `name`, their bounds under `errors`, then more fields.
    ///
    /// Text is the bare array with the rest as comments, so that it reads back in. CSV is the array alone.
    #[doc(hidden)]
    pub fn coordinates<D: Dimension>(
        &self,
        out: &mut dyn Write,
        name: &str,
        array: &ArrayRef<Coefficient, D>,
        more: &[(&str, Wide)],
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
        fields.extend(more.iter().map(|&(name, value)| (name, Cell::size(value))));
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

/// The columns basis, nodes, points and condition.
impl From<&ConditionSweep> for Table {
    fn from(sweep: &ConditionSweep) -> Self {
        let mut table = Self::new(["basis", "nodes", "points", "condition"]);
        for row in sweep.rows() {
            table.push([
                row.basis.name().into(),
                row.nodes.name().into(),
                row.points.into(),
                Cell::size(row.condition),
            ]);
        }
        table
    }
}
