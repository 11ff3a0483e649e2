//! Condition numbers and Lebesgue constants against the number of points.

use super::axis::Axis;
use super::chart::{Chart, Rule, Series};
use super::figure::Plot;
use crate::basis::{Basis, ConditionRow, ConditionSweep, Nodes, Norm};
use crate::number::Wide;

/// The decimal logarithm of 1/ε, the condition at which a double has no digit left.
pub(super) fn no_digit_left() -> f64 {
    -f64::EPSILON.log10()
}

/// One basis on one family of nodes and one interval.
#[derive(Clone)]
struct Curve {
    /// The basis, the nodes and the interval, in words. The last may be empty.
    names: [String; 3],
    /// The usual colour and marker of the basis and of the nodes.
    styles: [Option<usize>; 2],
    /// (number of points, decimal logarithm).
    points: Vec<(f64, f64)>,
}

const BASIS: usize = 0;
const NODES: usize = 1;
const INTERVAL: usize = 2;

fn curves(sweep: &ConditionSweep, value: fn(&ConditionRow) -> Option<Wide>) -> Vec<Curve> {
    let curve = |rows: &[ConditionRow]| {
        let (basis, nodes) = (rows[0].basis, &rows[0].nodes);
        let mut points: Vec<_> =
            rows.iter().filter_map(|row| Some((row.points as f64, value(row)?.log10()))).collect();
        points.sort_by(|a, b| a.0.total_cmp(&b.0));
        let interval =
            rows[0].interval().map(|on| format!("[{}, {}]", on.low(), on.high()).replace('-', "−"));
        let family = Nodes::every_family().iter().position(|family| family.name() == nodes.name());
        Curve {
            names: [basis.name().into(), nodes.name(), interval.unwrap_or_default()],
            styles: [Basis::EVERY.iter().position(|&known| known == basis), family],
            points,
        }
    };
    let all = sweep.rows().chunk_by(|a, b| a.basis == b.basis && a.nodes == b.nodes).map(curve);
    all.filter(|curve| !curve.points.is_empty()).collect()
}

/// The different items, in the order in which they first come.
fn distinct<T: PartialEq>(items: impl Iterator<Item = T>) -> Vec<T> {
    items.fold(Vec::new(), |mut seen, item| {
        if !seen.contains(&item) {
            seen.push(item);
        }
        seen
    })
}

/// Such as "newton basis at leja nodes on [0, 1]", with only the chosen parts.
fn described(curve: &Curve, is_chosen: impl Fn(usize) -> bool) -> String {
    let has = |part: usize| is_chosen(part) && !curve.names[part].is_empty();
    let [basis, nodes, interval] = &curve.names;
    let at = if has(BASIS) { "at " } else { "" };
    let words = [format!("{basis} basis"), format!("{at}{nodes} nodes"), format!("on {interval}")];
    (0..3).filter(|&part| has(part)).map(|part| &*words[part]).collect::<Vec<_>>().join(" ")
}

/// Rows of panels, and what all their curves have in common. Lines differ in one of nodes, interval
/// and basis, and rows in the others.
fn panels(curves: &[Curve], label: &str, limit: Option<Rule>) -> (Vec<Vec<Chart>>, String) {
    let values = |part: usize| distinct(curves.iter().map(|curve| &curve.names[part]));
    // Integers and the roots of unity lie on no interval, which is not another interval.
    let varies = |part: usize| values(part).iter().filter(|name| !name.is_empty()).count() > 1;
    let by_line = [NODES, INTERVAL, BASIS].into_iter().find(|&part| varies(part)).unwrap_or(NODES);
    let heading = |curve: &Curve| described(curve, |part| part != by_line && varies(part));
    let line = |curve: &Curve| {
        let (name, usual) = (&curve.names[by_line], curve.styles.get(by_line).copied());
        let place = values(by_line).iter().position(|known| *known == name).unwrap_or(0);
        // Lists come after the families.
        let style = usual.map_or(place, |usual| usual.unwrap_or(Nodes::every_family().len() + place));
        Series::nth(style, if name.is_empty() { "no interval" } else { name }, curve.points.clone())
    };
    let row = |name: String| {
        let lines = curves.iter().filter(|curve| heading(curve) == name).map(line).collect();
        magnified(lines, &name, label, limit.clone())
    };
    let rows = distinct(curves.iter().map(heading)).into_iter().map(row).collect();
    let is_common = |part: usize| values(part).len() == 1;
    let mut common = curves.first().map(|curve| described(curve, is_common)).unwrap_or_default();
    if !is_common(INTERVAL) && !varies(INTERVAL) {
        common.extend(values(INTERVAL).into_iter().max().map(|on| format!(", with movable nodes on {on}")));
    }
    (rows, common)
}

/// A panel of all the lines, then up to two of those that the panel before has flattened.
fn magnified(mut lines: Vec<Series>, heading: &str, label: &str, limit: Option<Rule>) -> Vec<Chart> {
    /// A line is flat if it stays within this share of a panel's height.
    const FLAT: f64 = 0.15;
    let peak = |line: &Series| line.points.iter().map(|point| point.1).fold(0.0, f64::max);
    let highest = |lines: &[Series]| lines.iter().map(peak).fold(0.0, f64::max);
    let chart = |lines: &[Series], is_even: bool| {
        let up = if is_even { Axis::linear(label) } else { Axis::logarithmic(label) };
        let undone = |point: &(f64, f64)| (point.0, if is_even { 10f64.powf(point.1) } else { point.1 });
        let line =
            |line: &Series| Series { points: line.points.iter().map(undone).collect(), ..line.clone() };
        Chart::new(Axis::whole("number of points"), up.unshared()).series(lines.iter().map(line))
    };
    let mut top = highest(&lines).max(if limit.is_some() { no_digit_left() } else { 0.0 });
    let whole = chart(&lines, top < 1.5).heading(heading);
    let mut charts = vec![limit.into_iter().fold(whole, Chart::rule)];
    while charts.len() < 3 && top >= 2.5 {
        lines.retain(|line| peak(line) < FLAT * top);
        top = highest(&lines);
        // A line that is 1 throughout looks the same at any scale.
        if top < 1e-6 {
            break;
        }
        let heading =
            if heading.is_empty() { "the lowest, magnified".into() } else { format!("{heading}, magnified") };
        charts.push(chart(&lines, top < 1.5).heading(heading).detail());
    }
    charts
}

/// Rows that differ much in length would leave gaps, so their panels follow each other instead.
fn arranged(title: String, rows: Vec<Vec<Chart>>) -> Plot {
    let (count, longest) =
        (rows.iter().map(Vec::len).sum::<usize>(), rows.iter().map(Vec::len).max().unwrap_or(1));
    if longest == 1 || count + 1 < longest * rows.len() {
        Plot::tiled(title, rows.concat())
    } else {
        Plot::in_rows(title, rows)
    }
}

fn titled(subject: &str, common: &str) -> String {
    match common {
        _ if common.is_empty() || common.starts_with(',') => format!("{subject}{common}"),
        _ if common.starts_with("on ") => format!("{subject} {common}"),
        _ if common.contains(" basis") => format!("{subject} of the {common}"),
        _ => format!("{subject} at {common}"),
    }
}

impl Plot {
    /// Condition against number of points: a line for each family of nodes and a panel for each basis
    /// and interval, or a line for each of those where there is only one family. Lines that larger ones
    /// flatten are drawn again beside them, magnified. Lebesgue constants come first, where the sweep has them.
    ///
    /// ```
    /// use polydet::basis::{Basis, Nodes, Norm, ConditionSweep};
    /// let sweep = ConditionSweep::new(Basis::ALL, &[Nodes::chebyshev()], 2..=12, Norm::Two)?;
    /// assert!(polydet::plot::Plot::conditions(&sweep).to_svg().contains("bernstein"));
    /// # Ok::<(), polydet::Error>(())
    /// ```
    pub fn conditions(sweep: &ConditionSweep) -> Self {
        let norm = if sweep.norm() == Norm::Infinity { "∞" } else { sweep.norm().name() };
        let (label, limit) =
            (format!("condition number ({norm}-norm)"), Rule::Horizontal(no_digit_left(), "1/ε".into()));
        let (rows, common) = panels(&curves(sweep, |row| Some(row.condition)), &label, Some(limit));
        let (constants, _) = lebesgue_panels(sweep);
        let subject =
            if constants.is_empty() { "Conditioning" } else { "Lebesgue constants, and conditioning" };
        arranged(titled(subject, &common), [constants, rows].concat()).table(sweep.into())
    }

    /// The Lebesgue constants of a sweep that has them, against the number of points.
    pub fn lebesgue(sweep: &ConditionSweep) -> Self {
        let (rows, common) = lebesgue_panels(sweep);
        arranged(titled("Lebesgue constants", &common), rows).table(sweep.into())
    }
}

fn lebesgue_panels(sweep: &ConditionSweep) -> (Vec<Vec<Chart>>, String) {
    // They are the same for every basis.
    let mut curves = curves(sweep, |row| row.lebesgue);
    let first = curves.first().map(|curve| curve.names[BASIS].clone());
    curves.retain(|curve| Some(&curve.names[BASIS]) == first.as_ref());
    curves.iter_mut().for_each(|curve| curve.names[BASIS].clear());
    panels(&curves, "Lebesgue constant", None)
}
