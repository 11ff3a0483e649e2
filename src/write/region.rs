//! The stable region of two parameters, in every format.

use std::io::{self, Write};

use super::control::{pairs, spans};
use super::{Format, Printer, Table};
use crate::control::{Region, Sweep};

/// The text of a region shows about this many of its lines.
const SHOWN_LINES: usize = 10;

impl Table {
    pub(crate) fn of_region(region: &Region) -> Self {
        let mut table = Self::new(region.sweeps().map(Sweep::name).into_iter().chain(["stable"]));
        region.grid().for_each(|(x, y, stable)| table.push([x.into(), y.into(), u32::from(stable).into()]));
        table
    }
}

impl Printer {
    /// Writes a region: as text a summary, as CSV its grid with 1 for stable, and otherwise its lines.
    pub fn region(&self, out: &mut dyn Write, region: &Region) -> io::Result<()> {
        let [x, y] = region.sweeps().map(Sweep::name);
        match self.format {
            Format::Text => {
                let stable: Vec<_> = region.lines().filter(|line| !line.1.is_empty()).collect();
                if stable.is_empty() {
                    return writeln!(out, "not stable on any of the {} lines of {y}", region.lines().len());
                }
                let mut table = Table::new([y.to_string(), format!("stable {x}")]);
                for (value, intervals) in stable.iter().step_by(stable.len().div_ceil(SHOWN_LINES)) {
                    table.push([
                        (*value).into(),
                        intervals.iter().map(spans).collect::<Vec<_>>().join(" ").into(),
                    ]);
                }
                self.table(out, &table)?;
                let percent = 100.0 * region.stable_share();
                let share = if percent < 0.1 { "under 0.1".into() } else { format!("about {percent:.1}") };
                writeln!(out, "stable on {share}% of the rectangle")
            }
            Format::Csv => self.table(out, &Table::of_region(region)),
            _ => {
                let mut lines = Table::new(["value", "intervals"]);
                region.lines().for_each(|(value, intervals)| lines.push([value.into(), pairs(intervals)]));
                self.record(out, &[("parameters", vec![x, y].into()), ("lines", lines.into())])
            }
        }
    }
}
