//! Verdicts on a box and margins, in every format.

use std::fmt;
use std::io::{self, Write};

use crate::control::robust::{Doubt, Flaw, Margin, Obstacle, Point, Robustness, Witness};
use crate::control::{Remarks, Side, Subject, Time};
use crate::number::{Number, terminating_decimal};
use crate::write::remarks::{remark_fields, text};
use crate::write::{Cell, Format, Printer, Table};

/// Every digit of a decimal, or else a fraction.
fn in_full(value: &Number) -> String {
    let decimal = |exact: &dashu_ratio::RBig| {
        terminating_decimal(exact.numerator(), exact.denominator(), usize::MAX)
            .unwrap_or_else(|| exact.to_string())
    };
    value.as_rational().map_or_else(|| value.to_string(), decimal)
}

impl fmt::Display for Point {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let settings: Vec<_> =
            self.values().map(|(name, value)| format!("{name} = {}", in_full(value))).collect();
        f.write_str(&settings.join(", "))
    }
}

pub(in crate::write) fn point_cell(point: &Point) -> Cell {
    Cell::record(point.values().map(|(name, value)| (name, Cell::decimal(in_full(value)))))
}

fn boundary(time: Time) -> &'static str {
    if time == Time::Discrete { "the unit circle" } else { "the imaginary axis" }
}

/// "every pole is in the open left half-plane", with a warning where that is not the whole truth.
pub(super) fn meaning(remarks: &Remarks, time: Time) -> String {
    let hidden = if remarks.hides_unstable_mode() { ", but a mode that is not stable cancels" } else { "" };
    format!("every {} is {}{hidden}", remarks.subject().noun(), time.stable_side())
}

/// "at k = 6, the root 1.4i is exactly on the imaginary axis".
fn describe(witness: &Witness, subject: Subject, time: Time) -> String {
    let flaw = match (witness.root(), witness.flaw()) {
        (Some(root), _) => {
            let place = match (root.side(), time) {
                (Side::Boundary, _) => format!("exactly on {}", boundary(time)),
                (_, Time::Continuous) => "in the right half-plane".into(),
                (_, Time::Discrete) => "outside the unit circle".into(),
            };
            format!("the {} {root} is {place}", subject.noun())
        }
        (None, Flaw::Undefined) => "a denominator is zero, so the model is undefined".into(),
        (None, _) => "the determinant is identically zero".into(),
    };
    format!("at {}\n  {flaw}", witness.point())
}

fn explain(doubt: &Doubt, budget: f64, subject: Subject, time: Time) -> String {
    let (point, noun) = (doubt.point(), subject.noun());
    match doubt.obstacle() {
        Obstacle::Budget => {
            format!("the budget of {budget:e} operations ran out near {point}; raise it, or narrow the box")
        }
        Obstacle::Memory => "a proof would pass the limit on memory; fix some of the parameters".into(),
        Obstacle::Touch => {
            format!(
                "near {point} a {noun} all but touches {}, or the model all but degenerates",
                boundary(time)
            )
        }
        Obstacle::Cancellation => format!(
            "at {point} a {noun} that is not stable cancels; the rest are stable there, but a system built this way is not internally stable"
        ),
    }
}

fn doubt_cell(doubt: &Doubt) -> Cell {
    let reason = match doubt.obstacle() {
        Obstacle::Budget => "budget",
        Obstacle::Memory => "memory",
        Obstacle::Touch => "touch",
        Obstacle::Cancellation => "cancellation",
    };
    Cell::record([("reason", reason.into()), ("near", point_cell(doubt.point()))])
}

/// The point, its flaw and its root, under these three names.
fn witness_fields(witness: &Witness, names: [&'static str; 3]) -> Vec<(&'static str, Cell)> {
    let flaw = match witness.flaw() {
        Flaw::Root => "root",
        Flaw::Undefined => "undefined",
        Flaw::Singular => "singular",
    };
    let root = witness
        .root()
        .map(|root| Cell::record(["re", "im", "error"].into_iter().zip(root.digits().map(Cell::decimal))));
    names.into_iter().zip([point_cell(witness.point()), flaw.into()].into_iter().chain(root)).collect()
}

impl Printer {
    /// Writes the verdict on a box, with its witness or its doubt, and any margin. CSV and LaTeX have a
    /// table with a row for each parameter.
    pub fn robustness(&self, out: &mut dyn Write, answer: &Robustness) -> io::Result<()> {
        match self.format {
            Format::Text => return writeln!(out, "{answer}"),
            Format::Csv | Format::Latex => return self.table(out, &Table::of_robustness(answer)),
            _ => {}
        }
        let mut fields = vec![("stable", answer.is_stable().into())];
        fields.extend(
            answer.witness().into_iter().flat_map(|w| witness_fields(w, ["witness", "flaw", "root"])),
        );
        fields.extend(answer.doubt().map(|doubt| ("doubt", doubt_cell(doubt))));
        if let Some(margin) = answer.margin() {
            fields.push(("margin", Vec::from(<[f64; 2]>::from(margin.bounds().into_inner())).into()));
            let names = ["worst", "worst_flaw", "worst_root"];
            fields.extend(margin.worst().into_iter().flat_map(|worst| witness_fields(worst, names)));
            fields.extend(margin.doubt().map(|doubt| ("margin_doubt", doubt_cell(doubt))));
        }
        fields.extend(remark_fields(answer.remarks(), answer.time()));
        self.record(out, &fields)
    }
}

impl Table {
    fn of_robustness(answer: &Robustness) -> Self {
        let points = [("witness", answer.witness()), ("worst", answer.margin().and_then(Margin::worst))];
        let points: Vec<_> =
            points.into_iter().filter_map(|(name, witness)| Some((name, witness?.point()))).collect();
        let bounds = answer.margin().map(|margin| <[f64; 2]>::from(margin.bounds().into_inner()));
        let columns =
            ["parameter", "low", "high", "stable"].into_iter().chain(points.iter().map(|point| point.0));
        let mut table = Self::new(columns.chain(bounds.iter().flat_map(|_| ["margin_low", "margin_high"])));
        for (at, parameter) in answer.tolerances().parameters().iter().enumerate() {
            let (low, high) = parameter.range().into_inner();
            let values = points
                .iter()
                .filter_map(|point| point.1.values().nth(at))
                .map(|v| Cell::decimal(in_full(v.1)));
            let row = [parameter.name().into(), low.into(), high.into(), answer.is_stable().into()];
            table.push(row.into_iter().chain(values).chain(bounds.into_iter().flatten().map(Cell::from)));
        }
        table
    }
}

/// The verdict and its evidence, and then any margin.
impl fmt::Display for Robustness {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (subject, time) = (self.remarks().subject(), self.time());
        let explain = |doubt| explain(doubt, self.tolerances().operations(), subject, time);
        match (self.witness(), self.doubt()) {
            (Some(witness), _) => write!(f, "not stable {}", describe(witness, subject, time))?,
            (_, Some(doubt)) => write!(f, "cannot tell: {}", explain(doubt))?,
            _ => write!(f, "stable on the whole box: {}", meaning(self.remarks(), time))?,
        }
        let Some(margin) = self.margin() else { return Ok(()) };
        match margin.bounds().into_inner() {
            (_, 0.0) => return write!(f, "\nmargin 0: the centre itself is not stable"),
            (low, f64::INFINITY) => {
                write!(f, "\nmargin at least {}: no larger box was found to fail", text(low))?
            }
            (low, high) => write!(f, "\nmargin between {} and {} times the box", text(low), text(high))?,
        }
        margin.worst().map_or(Ok(()), |worst| write!(f, "\nworst {}", describe(worst, subject, time)))?;
        margin.doubt().map_or(Ok(()), |doubt| write!(f, "\nthe bounds are apart because {}", explain(doubt)))
    }
}
