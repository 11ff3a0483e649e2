//! How the methods compare.

use super::conditions::no_digit_left;
use super::{Axis, Chart, Colour, Marker, Plot, Rule, Series};
use crate::basis::Nodes;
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
        Self::new("Methods and nodes on one matrix", [conditions, errors, times])
            .panel_height(ROW_HEIGHT * (runs().len() as f64).max(10.0))
            .table(comparison.into())
    }

    /// How many digits of each coefficient are right, up to a double's 16: by the default method, and
    /// by plain interpolation, which is one FFT or a Vandermonde solve on each set of nodes.
    pub fn correct_digits(comparison: &Comparison) -> Self {
        let curve = |run: &Run| {
            let name = match run.method {
                Method::Auto => "polydet's default".into(),
                Method::Fourier => "plain FFT on the unit circle".into(),
                Method::Vandermonde => format!("plain solve on {} nodes", run.nodes.as_ref()?.name()),
                _ => return None,
            };
            let point = |(degree, error, _): (u64, Wide, Wide)| {
                (degree as f64, (-error.log10()).clamp(0.0, 16.0) + 0.0)
            };
            Some((name, run.outcome.as_ref().ok()?.by_degree().map(point).collect()))
        };
        let curves = comparison.runs().iter().filter_map(curve).enumerate();
        let chart =
            Chart::new(Axis::whole("degree of the term"), Axis::whole("correct digits").range(-0.6, 17.0))
                .series(curves.map(|(style, (name, points))| Series::nth(style, name, points)));
        Self::new("Correct digits of each coefficient", [chart])
    }

    /// The true error and the bound against the total degree of the term, for one matrix.
    /// There is a panel for each set of nodes, and a line for each method that works axis by axis.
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
    /// Panels share their scale unless that would put more decades than this in each.
    const MOST_DECADES: f64 = 45.0;
    const METHODS: [Method; 3] = [Method::Lagrange, Method::Vandermonde, Method::Newton];
    let points = |curve: &Curve, of: fn(&(u64, Wide, Wide)) -> Wide| {
        curve.iter().map(|point| (point.0 as f64, of(point).log10())).collect()
    };
    let shown: Vec<_> = curves.iter().filter(|curve| METHODS.contains(&curve.0.method)).collect();
    let levels = shown.iter().flat_map(|curve| &curve.1).map(|point| point.2.log10());
    let is_shared = levels.fold(0.0, f64::max) + no_digit_left() < MOST_DECADES;
    let mut families = Vec::new();
    for nodes in shown.iter().filter_map(|curve| curve.0.nodes.as_ref()) {
        if !families.contains(&nodes) {
            families.push(nodes);
        }
    }
    let panel = |nodes: &Nodes| {
        let up = Axis::logarithmic("relative error");
        let mut chart = Chart::new(Axis::whole(label), if is_shared { up } else { up.unshared() })
            .heading(format!("{} nodes", nodes.name()))
            .rule(Rule::Horizontal(0.0, "no digit is right".into()));
        for (run, curve) in shown.iter().filter(|curve| curve.0.nodes.as_ref() == Some(nodes)) {
            let style = METHODS.iter().position(|&method| method == run.method).unwrap_or(0);
            let error = Series::nth(style, run.method.name(), points(curve, |point| point.1));
            let mut bound = Series::line("", points(curve, |point| point.2), error.colour).dashed();
            bound.marker = (curve.len() == 1).then_some(Marker::Ring);
            chart = chart.series([bound, error]);
        }
        chart
    };
    let mut panels: Vec<_> = families.into_iter().map(panel).collect();
    if let Some(last) = panels.last_mut() {
        last.series.push(Series::line("bound, in the method's colour", Vec::new(), Colour::GREEN).dashed());
    }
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
    Plot::tiled("True error and reported bound of the named methods, by nodes", panels).table(table)
}
