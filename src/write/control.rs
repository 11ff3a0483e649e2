//! Roots, stable intervals, regions and loci in every format.

use std::fmt;
use std::io::{self, Write};
use std::ops::Range;

use super::{Cell, Format, Printer, Table};
use crate::control::{Fraction, Locus, Region, Root, Roots, Side, Sweep, Time};

/// The text of a region shows about this many of its lines.
const SHOWN_LINES: usize = 10;

fn decimals(root: &Root) -> [Cell; 3] {
    root.digits().map(Cell::decimal)
}

fn side(root: &Root) -> Cell {
    Cell::from(match root.side() {
        Side::Stable => "stable",
        Side::Boundary => "boundary",
        Side::Unstable => "unstable",
        Side::Unknown => "unknown",
    })
}

fn verdict(roots: &Roots) -> String {
    let (inside, on, outside) = match roots.time() {
        Time::Continuous => ("in the open left half-plane", "the imaginary axis", "in the right half-plane"),
        Time::Discrete => ("inside the unit circle", "the unit circle", "outside the unit circle"),
    };
    let counted = |side, place: &str| match roots.into_iter().filter(|root| root.side() == side).count() {
        0 => None,
        1 => Some(format!("1 root is {place}")),
        count => Some(format!("{count} roots are {place}")),
    };
    let on_boundary = counted(Side::Boundary, &format!("exactly on {on}"));
    match (counted(Side::Unstable, outside), on_boundary, counted(Side::Unknown, &format!("too near {on}"))) {
        (Some(outside), Some(on), _) => format!("unstable: {outside}, and {on}"),
        (Some(outside), None, _) => format!("unstable: {outside}"),
        (None, Some(on), _) => format!("not asymptotically stable: {on}"),
        (None, None, Some(near)) => format!("cannot tell: {near}"),
        _ if roots.as_slice().is_empty() => "stable: there are no roots".into(),
        _ => format!("stable: every root is {inside}"),
    }
}

fn pairs(intervals: &[Range<f64>]) -> Cell {
    intervals.iter().map(|interval| vec![interval.start, interval.end]).collect()
}

fn text(value: f64) -> String {
    Cell::from(value).spell(Format::Text, None)
}

fn spans(interval: &Range<f64>) -> String {
    format!("({}, {})", text(interval.start), text(interval.end))
}

impl Table {
    pub(crate) fn of_roots(roots: &Roots) -> Self {
        let mut table = Self::new(["re", "im", "error", "multiplicity", "side"]);
        for root in roots {
            table.push(decimals(root).into_iter().chain([root.multiplicity().into(), side(root)]));
        }
        table
    }

    pub(crate) fn of_region(region: &Region) -> Self {
        let mut table = Self::new(region.sweeps().map(Sweep::name).into_iter().chain(["stable"]));
        region.grid().for_each(|(x, y, stable)| table.push([x.into(), y.into(), u32::from(stable).into()]));
        table
    }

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
    /// Writes roots with their error bounds, and the verdict, which CSV leaves out.
    pub fn roots(&self, out: &mut dyn Write, roots: &Roots) -> io::Result<()> {
        let stable = ("stable", roots.is_stable().into());
        match self.format {
            Format::Json => self.record(out, &[("roots", Table::of_roots(roots).into()), stable]),
            Format::Csv => self.table(out, &Table::of_roots(roots)),
            Format::Text => {
                let mut table = Table::new(["root", "error"]);
                for root in roots {
                    let [_, _, error] = decimals(root);
                    table.push([root.to_string().into(), error]);
                }
                if !roots.as_slice().is_empty() {
                    self.table(out, &table)?;
                }
                writeln!(out, "{}", verdict(roots))
            }
            _ => {
                let parts =
                    roots.into_iter().map(decimals).map(|[re, im, error]| (Cell::complex(re, im), error));
                let (values, errors): (Vec<_>, Vec<_>) = parts.unzip();
                self.record(out, &[("poles", values.into()), ("errors", errors.into()), stable])
            }
        }
    }

    /// Writes the stable intervals of a sweep.
    pub fn intervals(&self, out: &mut dyn Write, sweep: &Sweep, intervals: &[Range<f64>]) -> io::Result<()> {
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
            _ => self.record(out, &[("parameter", name.into()), ("intervals", pairs(intervals))]),
        }
    }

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

    /// Writes a locus, with a row for each root at each value. Branches count from 1.
    pub fn locus(&self, out: &mut dyn Write, locus: &Locus) -> io::Result<()> {
        let name = locus.sweep().name();
        match self.format {
            Format::Json => self
                .record(out, &[("parameter", name.into()), ("rows", Table::of_locus(locus, "value").into())]),
            _ => self.table(out, &Table::of_locus(locus, name)),
        }
    }
}

/// Writes through a printer of text, less the last line's end.
fn display(
    f: &mut fmt::Formatter<'_>,
    write: impl FnOnce(Printer, &mut dyn Write) -> io::Result<()>,
) -> fmt::Result {
    let mut bytes = Vec::new();
    write(Printer::new(Format::Text), &mut bytes).map_err(|_| fmt::Error)?;
    f.write_str(String::from_utf8_lossy(&bytes).trim_end())
}

impl fmt::Display for Fraction {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        display(f, |printer, out| printer.fraction(out, self))
    }
}

/// A line for each root, and then the verdict.
impl fmt::Display for Roots {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        display(f, |printer, out| printer.roots(out, self))
    }
}
