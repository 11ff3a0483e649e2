//! Least squares: the polynomial of given degrees that is nearest to samples on a grid.
//!
//! On a grid the problem separates, so each axis solves its normal equations VᴴV·c = Vᴴf in turn.
//! They square the condition, which costs only working precision here.

use ndarray::ArrayD;

use super::arithmetic::{Rigorous, dot};
use super::axis::Axis;
use super::conversion::{MOST_CONVERTED_POINTS, entered};
use super::kind::Basis;
use super::nodes::{MOST_POINTS, Nodes, one_for_each_axis};
use super::precision::{Effort, Task, compute, fraction_bits};
use super::tensor::map_fibres;
use crate::error::{Error, Result};
use crate::number::{Coefficient, Number};

/// The most samples on an axis, where a node costs little to find.
const MOST_SAMPLES: usize = 100_000;

struct Fit<'a> {
    samples: &'a ArrayD<Number>,
    nodes: Vec<Nodes>,
    degrees: Vec<usize>,
    basis: Basis,
}

/// The coordinates in `basis` of the polynomial of these degrees that fits the samples best by least
/// squares, each with a bound on its error. For the Lagrange basis they are its values at all the nodes.
///
/// One [`Nodes`] or one degree serves every axis; several go to the axes in order.
///
/// ```
/// use polydet::basis::{Basis, Nodes, fit};
/// let samples = polydet::ndarray::array![1, 2, 2, 4].mapv(polydet::Number::from).into_dyn();
/// let line = fit(&samples, &[Nodes::integer()], &[1], Basis::Monomial)?;
/// assert_eq!(line.iter().map(|c| c.to_f64()).collect::<Vec<_>>(), [0.9, 0.9]);
/// # Ok::<(), polydet::Error>(())
/// ```
///
/// # Errors
/// Where the nodes or degrees do not match the axes, or an axis has no more samples than its degree.
/// A limit error where the fit would take minutes.
pub fn fit(
    samples: &ArrayD<Number>,
    nodes: &[Nodes],
    degrees: &[usize],
    basis: Basis,
) -> Result<ArrayD<Coefficient>> {
    let nodes = one_for_each_axis(nodes, "sets of nodes", samples.shape())?;
    let degrees = one_for_each_axis(degrees, "degrees", samples.shape())?;
    let mut effort = Effort { points: 1, products: 0.0, fraction_bits: fraction_bits(samples) };
    for (axis, ((nodes, &degree), &count)) in nodes.iter().zip(&degrees).zip(samples.shape()).enumerate() {
        check_axis(nodes, degree, count).map_err(|error| error.within(format_args!("axis {}", axis + 1)))?;
        let (n, m) = (count as f64, degree as f64 + 1.0);
        effort.points = effort.points.max(degree + 1);
        effort.products += m * (n * (m / 2.0 + 8.0) + m * m / 3.0 + 3.0 * samples.len() as f64);
        // A minor of VᴴV has a degree of about m² in the nodes.
        let growth =
            nodes.fraction_bits(count).map(|bits| (bits + count.ilog2() as usize) * (degree + 1).pow(2));
        effort.fraction_bits = effort.fraction_bits.zip(growth).map(|(bits, more)| bits + more);
    }
    compute(&Fit { samples, nodes, degrees, basis }, &effort)
}

fn check_axis(nodes: &Nodes, degree: usize, count: usize) -> Result<()> {
    nodes.check_count(count, if nodes.is_searched_for() { MOST_POINTS } else { MOST_SAMPLES })?;
    if degree >= count {
        return Err(Error::input(format!(
            "a fit of degree {degree} needs more than {degree} samples, but there are {count}"
        )));
    }
    Nodes::integer().check_count(degree + 1, MOST_CONVERTED_POINTS)
}

impl Task for Fit<'_> {
    fn run<F: Rigorous>(&self, bits: usize) -> Option<ArrayD<F>> {
        let mut array = entered::<F>(self.samples, bits)?;
        let gives_values = self.basis == Basis::Lagrange;
        let basis = if gives_values { Basis::Monomial } else { self.basis };
        for (axis, (nodes, &degree)) in self.nodes.iter().zip(&self.degrees).enumerate() {
            let count = array.shape()[axis];
            let v = Axis::<F>::new(basis, nodes, count, bits)?.tall_matrix(degree + 1);
            let adjoint: Vec<Vec<F>> =
                (0..=degree).map(|j| v.iter().map(|row| row[j].conjugate()).collect()).collect();
            let upper =
                |j: usize| (j..=degree).map(|k| dot(v.iter().map(|row| &row[k]), &adjoint[j])).collect();
            let factors = Factors::new((0..=degree).map(upper).collect())?;
            map_fibres(&mut array, axis, |samples| {
                let mut fitted = factors.solve(adjoint.iter().map(|row| dot(row, &samples)).collect());
                if gives_values {
                    fitted = v.iter().map(|row| dot(row, &fitted)).collect();
                }
                fitted
            });
            if !gives_values {
                array.slice_axis_inplace(ndarray::Axis(axis), (..=degree).into());
            }
        }
        Some(array)
    }
}

/// A Hermitian positive definite matrix as Uᴴ·D⁻¹·U, where D is the diagonal of U. It needs no pivoting.
struct Factors<F> {
    /// The rows of U, from the diagonal on.
    rows: Vec<Vec<F>>,
    /// D⁻¹.
    inverses: Vec<F>,
}

impl<F: Rigorous> Factors<F> {
    /// From the rows of the matrix, from the diagonal on; `None` where a pivot cannot be told from zero.
    fn new(mut rows: Vec<Vec<F>>) -> Option<Self> {
        let mut inverses = Vec::new();
        for k in 0..rows.len() {
            let (pivot, below) = rows[k..].split_first_mut()?;
            inverses.push(pivot[0].inverse()?);
            for (offset, row) in (1..).zip(below) {
                let multiplier = pivot[offset].conjugate().times(&inverses[k]);
                row.iter_mut()
                    .zip(&pivot[offset..])
                    .for_each(|(x, above)| *x = x.minus(&multiplier.times(above)));
            }
        }
        Some(Self { rows, inverses })
    }

    fn solve(&self, mut x: Vec<F>) -> Vec<F> {
        for (k, row) in self.rows.iter().enumerate() {
            let scaled = x[k].times(&self.inverses[k]);
            x[k + 1..]
                .iter_mut()
                .zip(&row[1..])
                .for_each(|(x, u)| *x = x.minus(&u.conjugate().times(&scaled)));
        }
        for (k, row) in self.rows.iter().enumerate().rev() {
            x[k] = x[k].minus(&dot(&row[1..], &x[k + 1..])).times(&self.inverses[k]);
        }
        x
    }
}
