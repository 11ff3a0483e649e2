//! Roots, poles and zeros in every format, with the verdict.

use std::fmt;
use std::io::{self, Write};

use super::crossings::{extent, extent_fields};
use super::remarks::{display, remark_fields};
use super::{Cell, Format, Printer, Table};
use crate::control::{Root, Roots, Side, Subject, Time};

pub(super) fn decimals(root: &Root) -> [Cell; 3] {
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

/// Which arithmetic found the roots, and why.
fn report_fields(roots: &Roots) -> [(&'static str, Cell); 3] {
    let arithmetic = if roots.in_floating_point() > 0 { "floating-point" } else { "exact" };
    [
        ("arithmetic", arithmetic.into()),
        ("in_floating_point", roots.in_floating_point().into()),
        ("reason", roots.reason().into()),
    ]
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
}

/// A line for each root, and then the verdict.
impl fmt::Display for Roots {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        display(f, |printer, out| printer.roots(out, self))
    }
}
