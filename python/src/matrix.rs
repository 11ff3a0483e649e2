//! `det`, `degree`, `eval` and `rank`.

use polydet::basis::Nodes;
use polydet::num_complex::Complex64;
use polydet::plot::Plot;
use polydet::{Determinant, Grid, Options, Result};
use pyo3::prelude::*;

use crate::answer::{About, Answer};
use crate::input::Input;
use crate::job::Job;

/// The keywords that choose how a determinant is found.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct MethodKeywords {
    method: String,
    tol: Option<f64>,
    nodes: Vec<String>,
    interval: Option<String>,
    backend: String,
    raw: bool,
    pub report: bool,
}

impl MethodKeywords {
    pub fn onto(&self, options: Options) -> Result<Options> {
        let nodes =
            self.nodes.iter().map(|text| Nodes::parse_several(text)).collect::<Result<Vec<_>>>()?.concat();
        let options = options.method(self.method.parse()?).backend(self.backend.parse()?).nodes(nodes);
        let interval = self.interval.as_deref().map(str::parse).transpose()?;
        let options = interval.into_iter().fold(options, Options::interval);
        Ok(self.tol.into_iter().fold(options.raw(self.raw).diagnostics(self.report), Options::tolerance))
    }
}

/// Its polynomials are the numerator and then any denominator.
pub fn determinant(found: Determinant, report: bool, notes: Vec<String>) -> Result<Answer> {
    About::new(found, move |printer, out, found| printer.report(report).determinant(out, found))
        .polynomials(|found| [found.polynomial()].into_iter().chain(found.denominator()).cloned().collect())
        .notes(|found| found.report().warning().iter().map(ToString::to_string).collect())
        .draw(|found| Ok(Plot::coefficients(found.polynomial())))
        .after(notes)
}

#[pyfunction]
pub fn det(py: Python, job: &Job, input: Input, keywords: MethodKeywords, plan: bool) -> PyResult<Answer> {
    job.run(py, move |options| {
        let mut notes = Vec::new();
        let (matrix, options) = (input.matrix(&mut notes)?, keywords.onto(options)?);
        match plan {
            true => {
                About::new(matrix.plan(&options)?, |printer, out, plan| printer.plan(out, plan)).after(notes)
            }
            false => determinant(matrix.det_with(&options)?, keywords.report, notes),
        }
    })
}

#[pyfunction]
pub fn degree(py: Python, job: &Job, input: Input) -> PyResult<Answer> {
    job.run(py, move |_| {
        let mut notes = Vec::new();
        let matrix = input.polynomial_matrix(&mut notes)?;
        let names = matrix.variables().to_vec();
        About::new(matrix.degree_bounds()?, move |printer, out, bounds| {
            printer.degree_bounds(out, &names, bounds)
        })
        .after(notes)
    })
}

#[pyfunction]
pub fn eval(py: Python, job: &Job, input: Input, at: Vec<(String, Vec<(f64, f64)>)>) -> PyResult<Answer> {
    job.run(py, move |_| {
        let mut notes = Vec::new();
        let grid = at.into_iter().fold(Grid::new(), |grid, (name, values)| {
            grid.axis(&name, values.into_iter().map(|(re, im)| Complex64::new(re, im)))
        });
        let found = input.polynomial_matrix(&mut notes)?.values_on(&grid)?;
        About::new(found, |printer, out, found| printer.grid_values(out, found))
            .values(|found| found.complex().cloned().or_else(|| Some(found.real()?.mapv(Complex64::from))))
            .after(notes)
    })
}

#[pyfunction]
pub fn rank(py: Python, job: &Job, input: Input) -> PyResult<Answer> {
    job.run(py, move |_| {
        let mut notes = Vec::new();
        About::new(input.matrix(&mut notes)?.rank()?, |printer, out, rank| printer.rank(out, rank))
            .after(notes)
    })
}
