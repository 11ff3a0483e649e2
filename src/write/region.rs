//! The stable region of two parameters, in every format.

use std::io::{self, Write};

use super::intervals::{pairs, spans};
use super::remarks::remark_fields;
use super::robust::point_cell;
use super::{Format, Printer, Table};
use crate::control::{Region, Sweep};

/// The text of a region shows about this many of its lines.
const SHOWN_LINES: usize = 10;
const SHOWN_ISLANDS: usize = 10;

impl Table {
    pub(crate) fn of_region(region: &Region) -> Self {
        let mut table = Self::new(region.sweeps().map(Sweep::name).into_iter().chain(["stable"]));
        region.grid().for_each(|(x, y, stable)| table.push([x.into(), y.into(), u32::from(stable).into()]));
        table
    }
}

impl Printer {
    /// Writes a region: as text a summary, as CSV its grid with 1 for stable, and otherwise its lines,
    /// the bounds on its stable share and its islands.
    pub fn region(&self, out: &mut dyn Write, region: &Region) -> io::Result<()> {
        let [x, y] = region.sweeps().map(Sweep::name);
        match self.format {
            Format::Text => self.summary(out, region),
            Format::Csv => self.table(out, &Table::of_region(region)),
            _ => {
                let mut lines = Table::new(["value", "intervals"]);
                region.lines().for_each(|(value, intervals)| lines.push([value.into(), pairs(intervals)]));
                let mut islands = Table::new(["point", "stable"]);
                for island in region.islands() {
                    islands.push([point_cell(island.point()), island.is_stable().into()]);
                }
                let (low, high) = region.stable_share_bounds().into_inner();
                let fields = vec![
                    ("parameters", vec![x, y].into()),
                    ("lines", lines.into()),
                    ("stable_share", vec![low, high].into()),
                    ("islands", islands.into()),
                ];
                self.record(out, &[fields, remark_fields(region.remarks(), region.time())].concat())
            }
        }
    }

    fn summary(&self, out: &mut dyn Write, region: &Region) -> io::Result<()> {
        let [x, y] = region.sweeps().map(Sweep::name);
        let stable: Vec<_> = region.lines().filter(|line| !line.1.is_empty()).collect();
        if stable.is_empty() {
            writeln!(out, "not stable on any of the {} lines of {y}", region.lines().len())?;
        } else {
            let mut table = Table::new([y.to_string(), format!("stable {x}")]);
            for (value, intervals) in stable.iter().step_by(stable.len().div_ceil(SHOWN_LINES)) {
                table.push([
                    (*value).into(),
                    intervals.iter().map(spans).collect::<Vec<_>>().join(" ").into(),
                ]);
            }
            self.table(out, &table)?;
        }
        match region.stable_share_bounds().into_inner() {
            (1.0, _) => writeln!(out, "stable on the whole rectangle")?,
            (_, 0.0) => writeln!(out, "stable on 0% of the rectangle")?,
            (low, high) => {
                let (low, high) = ((1e3 * low).floor() / 10.0, (1e3 * high).ceil() / 10.0);
                writeln!(out, "stable on {low}% to {high}% of the rectangle")?;
            }
        }
        for island in region.islands().iter().take(SHOWN_ISLANDS) {
            let kind = if island.is_stable() { "stable" } else { "not stable" };
            writeln!(out, "{kind} on a small island at {}", island.point())?;
        }
        if region.islands().len() > SHOWN_ISLANDS {
            writeln!(out, "and {} more islands", region.islands().len() - SHOWN_ISLANDS)?;
        }
        self.meaning_of_stable(out, region.remarks(), region.time())
    }
}
