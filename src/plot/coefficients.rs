//! The size of each coefficient beside its error bound.

use ndarray::Array2;

use super::{Axis, Cells, Chart, Colour, Marker, Plot, Series};
use crate::number::{Coefficient, Wide};
use crate::poly::{BoundedPolynomial, Term};
use crate::write::{Cell, Table};

const TITLE: &str = "Coefficients and their error bounds";
/// A heat map with a longer side would have cells smaller than a pixel.
const LONGEST_SIDE: u32 = 340;

fn size(coefficient: &Coefficient) -> Wide {
    coefficient.real().hypot(coefficient.imaginary())
}

fn bound(coefficient: &Coefficient) -> Wide {
    if coefficient.is_exact() { Wide::ZERO } else { coefficient.error() }
}

impl Plot {
    /// Each coefficient's size beside its error bound: against the power for one variable, as heat
    /// maps for two, and against the total degree for more. An exact coefficient has the bound 0.
    ///
    /// ```
    /// let det = "[s + 1, 2; 3, 1e9*s]".parse::<polydet::PolyMatrix>()?.det()?;
    /// let plot = polydet::plot::Plot::coefficients(det.polynomial());
    /// assert!(plot.to_csv().starts_with("s,size,bound\n2,1.00000e9,0\n"));
    /// # Ok::<(), polydet::Error>(())
    /// ```
    pub fn coefficients(polynomial: &BoundedPolynomial) -> Self {
        let names = polynomial.variables();
        let degree = |axis: usize| polynomial.terms().map(|term| term.powers()[axis]).max().unwrap_or(0);
        let used: Vec<usize> = (0..names.len()).filter(|&axis| degree(axis) > 0).collect();
        let plot = match used[..] {
            [x, y] if degree(x).max(degree(y)) < LONGEST_SIDE => {
                heat_maps(polynomial, [x, y], [x, y].map(degree))
            }
            [only] => by_degree(polynomial, format!("power of {}", names[only])),
            _ => by_degree(polynomial, "total degree".into()),
        };
        let mut table = Table::new(names.iter().map(String::as_str).chain(["size", "bound"]));
        for term in polynomial.terms() {
            let sizes = [size, bound].map(|of| Cell::size(of(term.coefficient())));
            table.push(term.powers().iter().map(|&power| power.into()).chain(sizes));
        }
        plot.table(table)
    }
}

fn by_degree(polynomial: &BoundedPolynomial, label: String) -> Plot {
    let points = |of: fn(&Coefficient) -> Wide| {
        let point = |term: Term<'_>| {
            (term.powers().iter().copied().map(f64::from).sum(), of(term.coefficient()).log10())
        };
        polynomial.terms().map(point).collect()
    };
    let chart = Chart::new(Axis::whole(label), Axis::logarithmic("absolute value")).series([
        Series::scatter("coefficient", points(size), Colour::BLUE, Marker::Circle),
        Series::scatter("error bound", points(bound), Colour::VERMILION, Marker::Cross),
    ]);
    Plot::new(if polynomial.terms().len() == 0 { "Every coefficient is zero" } else { TITLE }, [chart])
}

fn heat_maps(polynomial: &BoundedPolynomial, axes: [usize; 2], degrees: [u32; 2]) -> Plot {
    let levels = polynomial.terms().flat_map(|term| [size, bound].map(|of| of(term.coefficient()).log10()));
    let range = levels.filter(|level| level.is_finite()).map(|level| (level, level));
    let (least, most) = range.reduce(|a, b| (a.0.min(b.0), a.1.max(b.1))).unwrap_or_default();
    let (low, high) = (least.floor(), most.ceil().max(least.floor() + 1.0));
    let zero = Colour::GREY.towards(Colour::WHITE, 0.65);
    let panel = |(heading, of): (&str, fn(&Coefficient) -> Wide)| {
        let mut colours = Array2::from_elem(degrees.map(|degree| degree as usize + 1), None);
        for term in polynomial.terms() {
            let level = of(term.coefficient()).log10();
            let colour = if level.is_finite() { Colour::scale((level - low) / (high - low)) } else { zero };
            colours[axes.map(|axis| term.powers()[axis] as usize)] = Some(colour);
        }
        let [across, up] = axes.map(|axis| Axis::whole(format!("power of {}", polynomial.variables()[axis])));
        let mut chart = Chart::new(across, up).heading(heading);
        for (name, colour) in [("0", Some(zero)), ("no term", None)] {
            if colours.iter().any(|&cell| cell == colour) {
                chart = chart.swatch(name, colour.unwrap_or(Colour::WHITE));
            }
        }
        let [x, y] = degrees.map(|degree| (-0.5, f64::from(degree) + 0.5));
        chart.cells(Cells { x, y, colours })
    };
    Plot::new(TITLE, [panel(("coefficient", size)), panel(("error bound", bound))])
        .colour_bar(Axis::logarithmic("absolute value").range(low, high))
}
