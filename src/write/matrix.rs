//! What is known of a matrix short of its determinant: a plan, a rank, degree bounds and values on a grid.

use std::io::{self, Write};

use super::{Cell, Format, Printer, Table};
use crate::degree::DegreeBounds;
use crate::det::{Plan, Rank};
use crate::eval::GridValues;

impl Printer {
    /// Writes a normal rank. JSON also says whether it rests on a random check.
    pub fn rank(&self, out: &mut dyn Write, rank: &Rank) -> io::Result<()> {
        let fields = [("rank", rank.value().into()), ("probabilistic", rank.is_probabilistic().into())];
        match self.format {
            Format::Text => writeln!(out, "{}", rank.value()),
            Format::Json => self.record(out, &fields),
            _ => self.record(out, &fields[..1]),
        }
    }

    /// Writes what a determinant would run, why, and at what cost.
    pub fn plan(&self, out: &mut dyn Write, plan: &Plan) -> io::Result<()> {
        let seconds = format!("{:.2e}", plan.estimated_seconds()).parse::<f64>();
        let fields = [
            ("route", plan.route().into()),
            ("plan", plan.steps().into()),
            ("reason", plan.reason().into()),
            ("most_terms", plan.most_terms().into()),
            ("estimated_seconds", seconds.map_or(Cell::MISSING, Cell::from)),
        ];
        self.record(out, &fields)
    }

    /// Writes the degree bounds of a matrix that has these variables.
    pub fn degree_bounds(
        &self,
        out: &mut dyn Write,
        variables: &[String],
        bounds: &DegreeBounds,
    ) -> io::Result<()> {
        let cells = |degrees: &[u64]| degrees.iter().map(|&degree| Cell::from(degree)).collect::<Vec<_>>();
        let columns = [
            ("variables", variables.iter().map(|name| name.as_str().into()).collect()),
            ("row_column", cells(bounds.row_column())),
            ("condensation", cells(bounds.condensation())),
            ("assignment", cells(bounds.assignment())),
        ];
        if self.format == Format::Json {
            return self.record(out, &columns.map(|(name, cells)| (name, cells.into_iter().collect())));
        }
        let mut table = Table::new(["variable", "row_column", "condensation", "assignment"]);
        for axis in 0..bounds.assignment().len() {
            table.push(columns.iter().map(|column| column.1.get(axis).cloned().unwrap_or(Cell::MISSING)));
        }
        self.table(out, &table)
    }

    /// Writes a matrix on a grid, with its variables and shape. CSV has the values alone.
    pub fn grid_values(&self, out: &mut dyn Write, values: &GridValues) -> io::Result<()> {
        let real = values.real().map(|tensor| Cell::tensor(tensor, |&value| value.into()));
        let complex = values.complex().map(|tensor| Cell::tensor(tensor, |z| Cell::complex(z.re, z.im)));
        let fields = [
            ("variables", values.variables().iter().map(|name| Cell::from(name.as_str())).collect()),
            ("shape", values.shape().iter().map(|&length| Cell::from(length)).collect()),
            ("values", real.or(complex).unwrap_or(Cell::MISSING)),
        ];
        self.record(out, if self.format == Format::Csv { &fields[2..] } else { &fields })
    }
}
