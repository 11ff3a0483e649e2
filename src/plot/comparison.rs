//! How the methods compare.

use super::conditions::{no_digit_left, style_of};
use super::{Axis, Chart, Colour, Marker, Plot, Rule, Series};
use crate::compare::{Accuracy, Comparison, Run};
use crate::det::Method;
use crate::number::Wide;
use crate::write::{Cell, Table};

/// (degree, error, bound).
type Curve = Vec<(u64, Wide, Wide)>;

impl Plot {
    /// A row for each run: its condition, its true error beside its bound, and its time.
    pub fn comparison(comparison: &Comparison) -> Self {
        const ROW_HEIGHT: f64 = 16.0;
        const NO_DIGIT: &str = "1/ε, or an error of 1";
        let runs = || comparison.runs().iter().rev();
        let name = |run: &Run| run.name() + if run.outcome.is_ok() { "" } else { " (refused)" };
        let chart =
            |label: &str| Chart::new(Axis::logarithmic(label), Axis::names(runs().map(name).collect()));
        let points = |of: fn(&Accuracy) -> Option<Wide>| {
            let point =
                |(row, run): (usize, &Run)| Some((of(run.outcome.as_ref().ok()?)?.log10(), row as f64));
            runs().enumerate().filter_map(point).collect()
        };
        let conditions = chart("condition number")
            .series([Series::scatter("", points(Accuracy::condition), Colour::BLACK, Marker::Square)])
            .rule(Rule::Vertical(no_digit_left(), NO_DIGIT.into()));
        let errors = chart("worst relative error").rule(Rule::Vertical(0.0, NO_DIGIT.into())).series([
            Series::scatter("true error", points(|run| Some(run.error())), Colour::BLUE, Marker::Circle),
            Series::scatter(
                "reported bound",
                points(|run| Some(run.bound())),
                Colour::VERMILION,
                Marker::Cross,
            ),
        ]);
        let times = points(|run| Some(run.seconds().max(1e-9).into()));
        let times = chart("seconds").series([Series::scatter("", times, Colour::BLACK, Marker::Diamond)]);
        let mut plot = Self::new("Methods and nodes on one matrix", [conditions, errors, times]);
        plot.height = ROW_HEIGHT * (runs().len() as f64).max(10.0);
        plot.table(comparison.into())
    }

    /// The true error and the bound against the total degree of the term, for one matrix.
    /// There is a panel for each method that works axis by axis, and a line for each set of nodes.
    pub fn errors_by_term(comparison: &Comparison) -> Self {
        let curves = comparison.named().map(|(run, accuracy)| (run, accuracy.by_degree().collect()));
        against_degree("degree of the term", curves.collect())
    }

    /// As [`errors_by_term`](Self::errors_by_term), but the worst term of each of several matrices,
    /// against the total degree of its determinant.
    pub fn errors_by_degree(comparisons: &[Comparison]) -> Self {
        let mut curves: Vec<(&Run, Curve)> = Vec::new();
        for (run, accuracy) in comparisons.iter().flat_map(Comparison::named) {
            let degree = accuracy.by_degree().last().map_or(0, |term| term.0);
            let point = (degree, accuracy.error(), accuracy.bound());
            match curves
                .iter_mut()
                .find(|(known, _)| (known.method, &known.nodes) == (run.method, &run.nodes))
            {
                Some((_, curve)) => curve.push(point),
                None => curves.push((run, vec![point])),
            }
        }
        curves.iter_mut().for_each(|(_, curve)| curve.sort_by_key(|point| point.0));
        against_degree("degree of the determinant", curves)
    }
}

fn against_degree(label: &str, curves: Vec<(&Run, Curve)>) -> Plot {
    let points = |curve: &Curve, of: fn(&(u64, Wide, Wide)) -> Wide| {
        curve.iter().map(|point| (point.0 as f64, of(point).log10())).collect()
    };
    let panel = |method: Method| {
        let mut chart =
            Chart::new(Axis::whole(label), Axis::logarithmic("relative error")).heading(method.name());
        let own = curves.iter().filter(|(run, _)| run.method == method);
        for (place, (nodes, curve)) in
            own.filter_map(|(run, curve)| Some((run.nodes.as_ref()?, curve))).enumerate()
        {
            let error = Series::nth(style_of(nodes, place), nodes.name(), points(curve, |point| point.1));
            let mut bound = Series::line("", points(curve, |point| point.2), error.colour).dashed();
            bound.marker = (curve.len() == 1).then_some(Marker::Ring);
            chart = chart.series([bound, error]);
        }
        chart
    };
    let mut panels = [Method::Lagrange, Method::Vandermonde, Method::Newton].map(panel);
    panels[2].series.push(Series::line("true error", Vec::new(), Colour::GREY));
    panels[2].series.push(Series::line("reported bound", Vec::new(), Colour::GREY).dashed());
    let mut table = Table::new(["method", "nodes", "degree", "error", "bound"]);
    for (run, curve) in &curves {
        for &(degree, error, bound) in curve {
            let nodes = run.nodes.as_ref().map(|nodes| nodes.name());
            table.push([
                run.method.name().into(),
                nodes.into(),
                degree.into(),
                Cell::size(error),
                Cell::size(bound),
            ]);
        }
    }
    Plot::new("True error and reported bound, by method and nodes", panels).table(table)
}
