//! Roots, stable intervals, regions and loci in every format.

use std::fmt;
use std::io::{self, Write};
use std::ops::Range;

use num_complex::Complex64;

use super::crossings::{crossing_fields, extent, extent_fields};
use super::{Cell, Format, Printer, Table};
use crate::control::{Fraction, Locus, Remarks, Root, Roots, Side, Stability, Subject, Sweep, Time};
use crate::names::counted;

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

/// Says where the roots, poles or zeros lie. For the first two that is the verdict on stability.
fn verdict(roots: &Roots) -> String {
    let (noun, inside) = (roots.remarks().subject().noun(), roots.time().stable_side());
    let (on, outside) = match roots.time() {
        Time::Continuous => ("the imaginary axis", "in the right half-plane"),
        Time::Discrete => ("the unit circle", "outside the unit circle"),
    };
    let counted = |side, place: &str| match roots.judged().filter(|root| root.side() == side).count() {
        0 => None,
        1 => Some(format!("1 {noun} is {place}")),
        count => Some(format!("{count} {noun}s are {place}")),
    };
    let on_boundary = counted(Side::Boundary, &format!("exactly on {on}"));
    let (word, reason) = match (
        counted(Side::Unstable, outside),
        on_boundary,
        counted(Side::Unknown, &format!("too near {on}")),
    ) {
        (Some(outside), Some(on), _) => ("unstable", format!("{outside}, and {on}")),
        (Some(outside), None, _) => ("unstable", outside),
        (None, Some(on), _) => ("not asymptotically stable", on),
        (None, None, Some(near)) => ("cannot tell", near),
        _ if roots.as_slice().is_empty() && roots.right_of().is_none() => {
            ("stable", format!("there are no {noun}s"))
        }
        _ => ("stable", format!("every {noun} is {inside}")),
    };
    match roots.remarks().subject() {
        Subject::Zeros => reason,
        Subject::Poles if word == "stable" && roots.remarks().hides_unstable_mode() => {
            format!("stable from input to output only: {reason}, but a mode that is not stable cancels")
        }
        _ => format!("{word}: {reason}"),
    }
}

/// The fields that say what a verdict on a system is about, and any that rests on a random check.
pub(super) fn remark_fields(remarks: &Remarks, time: Time) -> Vec<(&'static str, Cell)> {
    let mut fields = Vec::new();
    if remarks.subject() != Subject::Roots {
        fields.extend([("subject", remarks.subject().name().into()), ("time", time.name().into())]);
    }
    fields.extend(remarks.hides_unstable_mode().then(|| ("hides_unstable_mode", true.into())));
    fields.extend(remarks.is_probabilistic().then(|| ("probabilistic", true.into())));
    fields
}

/// Which arithmetic found the roots, and why.
fn report_fields(roots: &Roots) -> [(&'static str, Cell); 3] {
    let arithmetic = if roots.in_floating_point() > 0 { "floating-point" } else { "exact" };
    [
        ("arithmetic", arithmetic.into()),
        ("in_floating_point", roots.in_floating_point().into()),
        ("reason", roots.reason().into()),
    ]
}

/// The fields of a fraction's JSON beside its polynomials.
pub(super) fn fraction_fields(fraction: &Fraction) -> Vec<(&'static str, Cell)> {
    let fields = [
        ("time", fraction.time().map(|time| time.name().into())),
        ("sample_time", fraction.sample_time().map(Cell::from)),
        ("cancelled", fraction.cancelled_modes().map(|modes| Table::of_roots(modes).into())),
        ("probabilistic", fraction.remarks().is_probabilistic().then(|| true.into())),
    ];
    fields.into_iter().filter_map(|(name, cell)| Some((name, cell?))).collect()
}

impl Fraction {
    /// Says in a line which modes a minimal transfer function lost, and which of them were not stable.
    pub fn cancellation(&self) -> Option<String> {
        const MOST_SHOWN: usize = 80;
        let (factor, modes) = (self.cancelled()?, self.cancelled_modes()?);
        let listed = |side| {
            let modes: Vec<_> =
                modes.into_iter().filter(|mode| mode.side() == side).map(Root::to_string).collect();
            Some(modes.join(", ")).filter(|list| !list.is_empty())
        };
        let sides =
            [(Side::Unstable, "unstable"), (Side::Boundary, "marginal"), (Side::Unknown, "undecided")];
        let mut found: Vec<_> = sides
            .into_iter()
            .filter_map(|(side, word)| Some(format!("{word} at {}", listed(side)?)))
            .collect();
        if factor.occurring().len() > 1 {
            found.push("of a stability that depends on the parameters".into());
        }
        let text = factor.to_string();
        let what = if text.len() > MOST_SHOWN { "a common factor".into() } else { text };
        Some(match found.is_empty() {
            true => format!("cancelled {what}, whose modes are all stable"),
            false => format!("cancelled {what}, with modes {}", found.join("; ")),
        })
    }
}

pub(super) fn pairs(intervals: &[Range<f64>]) -> Cell {
    intervals.iter().map(|interval| vec![interval.start, interval.end]).collect()
}

pub(super) fn text(value: f64) -> String {
    Cell::from(value).spell(Format::Text, None)
}

pub(super) fn spans(interval: &Range<f64>) -> String {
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

    /// The roots and, where there are poles beside them, those too, told apart by a last column.
    fn of_roots_and_poles(roots: &Roots) -> Self {
        let Some(poles) = roots.poles() else { return Self::of_roots(roots) };
        let mut table = Self::new(["re", "im", "error", "multiplicity", "side", "kind"]);
        for list in [roots, poles] {
            for root in list {
                let rest = [root.multiplicity().into(), side(root), list.remarks().subject().noun().into()];
                table.push(decimals(root).into_iter().chain(rest));
            }
        }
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
    /// Writes roots, poles or zeros with their error bounds, and the verdict, which CSV leaves out.
    pub fn roots(&self, out: &mut dyn Write, roots: &Roots) -> io::Result<()> {
        let judged = roots.poles().unwrap_or(roots);
        let stable =
            (judged.remarks().subject() != Subject::Zeros).then(|| ("stable", judged.is_stable().into()));
        let mut fields = Vec::new();
        match self.format {
            Format::Csv => return self.table(out, &Table::of_roots_and_poles(roots)),
            Format::Text => {
                for list in
                    [roots].into_iter().chain(roots.poles()).filter(|list| !list.as_slice().is_empty())
                {
                    let mut table = Table::new([list.remarks().subject().noun(), "error"]);
                    for root in list {
                        let [_, _, error] = decimals(root);
                        table.push([root.to_string().into(), error]);
                    }
                    self.table(out, &table)?;
                }
                [roots].into_iter().chain(roots.poles()).try_for_each(|list| extent(out, list))?;
                writeln!(out, "{}", verdict(judged))?;
                let mut shown = report_fields(judged).into_iter().filter(|_| self.report);
                return shown.try_for_each(|(name, cell)| {
                    writeln!(out, "# {}: {}", name.replace('_', " "), cell.spell(Format::Text, None))
                });
            }
            Format::Json => {
                fields.push(("roots", Table::of_roots(roots).into()));
                fields.extend(roots.poles().map(|poles| ("poles", Table::of_roots(poles).into())));
                fields.extend(stable);
                fields.extend(remark_fields(&judged.remarks().clone().and(roots.remarks()), roots.time()));
                let is_reported = self.report || judged.in_floating_point() > 0;
                fields.extend(is_reported.then(|| ("report", Cell::record(report_fields(judged)))));
            }
            _ => {
                for list in [roots].into_iter().chain(roots.poles()) {
                    let parts =
                        list.into_iter().map(decimals).map(|[re, im, error]| (Cell::complex(re, im), error));
                    let (values, errors): (Vec<_>, Vec<_>) = parts.unzip();
                    let names = match list.remarks().subject() {
                        // `zeros` is a function in both languages.
                        Subject::Zeros => ["system_zeros", "zero_errors"],
                        _ => ["poles", "errors"],
                    };
                    fields.extend(names.into_iter().zip([values.into(), errors.into()]));
                }
                fields.extend(stable);
            }
        }
        fields.extend(extent_fields(roots));
        self.record(out, &fields)
    }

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

    /// The line of text that says what a system's verdict is about.
    pub(super) fn meaning_of_stable(
        &self,
        out: &mut dyn Write,
        remarks: &Remarks,
        time: Time,
    ) -> io::Result<()> {
        match (self.format, remarks.subject()) {
            (Format::Text, Subject::Poles) => {
                writeln!(out, "stable means that every pole is {}", time.stable_side())
            }
            _ => Ok(()),
        }
    }

    pub(super) fn intervals_and(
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
