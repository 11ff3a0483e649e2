//! Tables and records of plain values, in every format.

use std::io::{self, Write};

use super::cell::Content;
use super::names::{csv_text, latex_text, quoted, spellings};
use super::{Cell, Format, Printer, json};

/// Rows under named columns, ready for [`Printer::table`]: a caller's own, or those of a
/// [`ConditionSweep`](crate::basis::ConditionSweep) or a [`Comparison`](crate::compare::Comparison).
///
/// ```
/// use polydet::basis::{Basis, ConditionSweep, Nodes, Norm};
/// use polydet::write::{Format, Printer, Table};
/// let sweep = ConditionSweep::new(&[Basis::Monomial], &[Nodes::unity()], [8], Norm::Two)?;
/// let mut out = Vec::new();
/// Printer::new(Format::Csv).table(&mut out, &Table::from(&sweep))?;
/// assert!(out.starts_with(b"basis,nodes,points,condition\nmonomial,unity,8,1"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Table {
    columns: Vec<String>,
    rows: Vec<Vec<Cell>>,
}

impl Table {
    /// An empty table with these columns.
    pub fn new(columns: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self { columns: columns.into_iter().map(Into::into).collect(), rows: Vec::new() }
    }

    /// Adds a row.
    ///
    /// # Panics
    /// Where it does not have one cell for each column.
    pub fn push(&mut self, row: impl IntoIterator<Item = Cell>) {
        let row: Vec<_> = row.into_iter().collect();
        assert_eq!(row.len(), self.columns.len(), "a row needs one cell for each column");
        self.rows.push(row);
    }

    /// Adds the rows of a table that lacks the last column, which gets this word.
    #[cfg(feature = "plot")]
    pub(crate) fn append_with(&mut self, other: Self, word: &str) {
        other.rows.into_iter().for_each(|row| self.push(row.into_iter().chain([word.into()])));
    }
}

/// A list with a record for each row.
impl From<Table> for Cell {
    fn from(table: Table) -> Self {
        let record = |row| Self::record(table.columns.iter().map(String::as_str).zip(row));
        table.rows.into_iter().map(record).collect()
    }
}

/// Writes lines of fields in columns, two spaces apart.
pub(super) fn aligned(out: &mut dyn Write, prefix: &str, lines: &[Vec<String>]) -> io::Result<()> {
    let width = |column: usize| lines.iter().map(|line| line[column].chars().count()).max().unwrap_or(0);
    let widths: Vec<_> = (0..lines.first().map_or(0, Vec::len)).map(width).collect();
    for line in lines {
        let pad =
            |(field, width): (&String, &usize)| field.clone() + &" ".repeat(width - field.chars().count());
        writeln!(
            out,
            "{prefix}{}",
            line.iter().zip(&widths).map(pad).collect::<Vec<_>>().join("  ").trim_end()
        )?;
    }
    Ok(())
}

impl Printer {
    /// Writes a table. JSON is `{"rows": [{column: value}]}`; MATLAB and Python get a list for each column.
    pub fn table(&self, out: &mut dyn Write, table: &Table) -> io::Result<()> {
        let lines = |header: fn(&str) -> String| {
            let rows =
                table.rows.iter().map(|row| row.iter().map(|cell| cell.spell(self.format, None)).collect());
            std::iter::once(table.columns.iter().map(|name| header(name)).collect::<Vec<_>>()).chain(rows)
        };
        match self.format {
            Format::Json => self.record(out, &[("rows", table.clone().into())]),
            Format::Text => aligned(out, "", &lines(str::to_string).collect::<Vec<_>>()),
            Format::Csv => lines(csv_text).try_for_each(|line| writeln!(out, "{}", line.join(","))),
            Format::Latex => {
                writeln!(out, "\\begin{{tabular}}{{{}}}", "l".repeat(table.columns.len()))?;
                for (index, line) in lines(latex_text).enumerate() {
                    match index {
                        0 => writeln!(out, "  {} \\\\ \\hline", line.join(" & "))?,
                        _ => writeln!(out, "  ${}$ \\\\", line.join("$ & $"))?,
                    }
                }
                writeln!(out, "\\end{{tabular}}")
            }
            Format::Matlab | Format::Python => {
                let column = |index: usize| table.rows.iter().map(|row| row[index].clone()).collect();
                let fields =
                    table.columns.iter().enumerate().map(|(index, name)| (name.as_str(), column(index)));
                self.record(out, &fields.collect::<Vec<_>>())
            }
        }
    }

    /// Writes named values: the fields of a JSON object, or one assignment each.
    /// CSV has a line for each innermost list, after the name unless there is only one value.
    pub fn record(&self, out: &mut dyn Write, fields: &[(&str, Cell)]) -> io::Result<()> {
        let names: Vec<String> = fields.iter().map(|field| field.0.into()).collect();
        if self.format == Format::Json {
            json::begin(out)?;
        }
        for (name, (_, cell)) in spellings(&names, self.format).iter().zip(fields) {
            let value = |indent| cell.spell(self.format, Some(indent));
            match self.format {
                Format::Json => write!(out, ",\n {}: {}", quoted(name), value(name.len() + 5))?,
                Format::Csv if fields.len() == 1 => csv_lines(out, "", cell)?,
                Format::Csv => csv_lines(out, &(csv_text(name) + ","), cell)?,
                Format::Matlab => writeln!(out, "{name} = {};", value(name.len() + 3))?,
                _ => writeln!(out, "{name} = {}", value(name.len() + 3))?,
            }
        }
        if self.format == Format::Json { writeln!(out, "}}") } else { Ok(()) }
    }
}

fn csv_lines(out: &mut dyn Write, prefix: &str, cell: &Cell) -> io::Result<()> {
    let items = match &cell.0 {
        Content::List(items) if cell.depth() > 1 => {
            return items.iter().try_for_each(|item| csv_lines(out, prefix, item));
        }
        Content::List(items) => items,
        _ => std::slice::from_ref(cell),
    };
    writeln!(
        out,
        "{prefix}{}",
        items.iter().map(|item| item.spell(Format::Csv, None)).collect::<Vec<_>>().join(",")
    )
}
