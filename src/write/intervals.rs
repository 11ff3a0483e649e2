//! Stable intervals in every format.

use std::io::{self, Write};
use std::ops::Range;

use super::crossings::crossing_fields;
use super::remarks::{remark_fields, text};
use super::{Cell, Format, Printer, Table};
use crate::control::{Stability, Sweep};

pub(super) fn pairs(intervals: &[Range<f64>]) -> Cell {
    intervals.iter().map(|interval| vec![interval.start, interval.end]).collect()
}

pub(super) fn spans(interval: &Range<f64>) -> String {
    format!("({}, {})", text(interval.start), text(interval.end))
}

impl Printer {
    /// Writes the stable intervals of a sweep.
    pub fn intervals(&self, out: &mut dyn Write, sweep: &Sweep, intervals: &[Range<f64>]) -> io::Result<()> {
        self.intervals_and(out, sweep, intervals, Vec::new())
    }

    /// Writes stable intervals and, for a system, what they are about.
    pub fn stability(&self, out: &mut dyn Write, stability: &Stability) -> io::Result<()> {
        let (remarks, time) = (stability.remarks(), stability.time());
        let fields = [crossing_fields(stability, self.format), remark_fields(remarks, time)].concat();
        self.intervals_and(out, stability.sweep(), stability.intervals(), fields)?;
        self.crossings(out, stability)?;
        self.meaning_of_stable(out, remarks, time)
    }

    fn intervals_and(
        &self,
        out: &mut dyn Write,
        sweep: &Sweep,
        intervals: &[Range<f64>],
        more: Vec<(&str, Cell)>,
    ) -> io::Result<()> {
        let (name, (low, high)) = (sweep.name(), sweep.range().into_inner());
        match self.format {
            Format::Text if intervals.is_empty() => {
                writeln!(out, "not stable in any interval of {name} from {} to {}", text(low), text(high))
            }
            Format::Text => intervals.iter().try_for_each(|interval| {
                let note = match (interval.start == low, interval.end == high) {
                    (true, true) => ", the whole range",
                    (true, false) => ", from the start of the range",
                    (false, true) => ", to the end of the range",
                    (false, false) => "",
                };
                writeln!(out, "stable for {name} in {}{note}", spans(interval))
            }),
            Format::Csv => {
                let mut table = Table::new(["low", "high"]);
                intervals
                    .iter()
                    .for_each(|interval| table.push([interval.start.into(), interval.end.into()]));
                self.table(out, &table)
            }
            _ => self.record(
                out,
                &[vec![("parameter", name.into()), ("intervals", pairs(intervals))], more].concat(),
            ),
        }
    }
}
