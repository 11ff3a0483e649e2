//! `transform`, `convert`, `cond` and `compare`.

use polydet::basis::{Change, Coordinates, NodeChoice, Nodes, Study};
use polydet::compare::Comparison;
use polydet::ndarray::ArrayD;
use polydet::plot::Plot;
use polydet::{Options, Result};
use pyo3::prelude::*;

use crate::answer::{About, Answer};
use crate::error::usage;
use crate::input::Input;
use crate::job::Job;

/// The texts of `nodes` and of `interval`.
#[derive(FromPyObject)]
pub struct NodeKeywords(Vec<String>, Vec<String>);

impl NodeKeywords {
    fn choice(&self) -> Result<NodeChoice> {
        let add_nodes =
            |choice: NodeChoice, text: &String| Nodes::parse_several(text).map(|sets| choice.nodes(sets));
        let choice = self.0.iter().try_fold(NodeChoice::new(), add_nodes)?;
        self.1.iter().try_fold(choice, |choice, text| Ok(choice.interval(text.parse()?)))
    }
}

/// The old basis, the new one and the nodes.
#[derive(FromPyObject)]
pub struct ChangeKeywords(Option<String>, String, NodeKeywords);

impl ChangeKeywords {
    fn change(&self) -> Result<Change> {
        let old = self.0.as_deref().map(str::parse).transpose()?;
        Ok(old.into_iter().fold(Change::to(self.1.parse()?), Change::from).nodes(self.2.choice()?))
    }
}

#[pyfunction]
pub fn transform(
    py: Python,
    job: &Job,
    change: ChangeKeywords,
    points: Option<usize>,
    norm: String,
) -> PyResult<Answer> {
    job.run(py, move |_| {
        let found = change.change()?.transform(points)?;
        let condition = found.condition(norm.parse()?)?;
        About::new(found, move |printer, out, found| printer.transform(out, found, condition))
            .notes(|found| found.notes().to_vec())
            .after(Vec::new())
    })
}

/// An array of coordinates comes as one row, with its shape beside it.
#[pyfunction]
pub fn convert(
    py: Python,
    job: &Job,
    input: Input,
    shape: Option<Vec<usize>>,
    change: ChangeKeywords,
    degree: Vec<usize>,
) -> PyResult<Answer> {
    job.run(py, move |_| {
        let mut notes = Vec::new();
        let old = match (shape, input.document().and_then(|document| document.array().ok())) {
            (Some(shape), _) => {
                let row = input.polynomial_matrix(&mut notes)?;
                let numbers = (0..row.shape().1).filter_map(|at| row[(0, at)].as_constant()).collect();
                Coordinates::Array(
                    ArrayD::from_shape_vec(shape, numbers)
                        .map_err(|_| usage("coordinates must be numbers"))?,
                )
            }
            (None, Some(array)) => Coordinates::Array(array),
            (None, None) => input.matrix(&mut notes)?.try_into()?,
        };
        About::new(change.change()?.degree(degree).convert(old)?, |printer, out, found| {
            printer.coordinates(out, found)
        })
        .notes(|found| [found.notes(), found.warnings()].concat())
        .after(notes)
    })
}

#[pyfunction]
pub fn cond(
    py: Python,
    job: &Job,
    bases: Vec<String>,
    nodes: NodeKeywords,
    points: Vec<String>,
    norm: String,
    lebesgue: bool,
) -> PyResult<Answer> {
    job.run(py, move |_| {
        let study = Study::new(nodes.choice()?).norm(norm.parse()?).lebesgue(lebesgue);
        let study =
            bases.iter().try_fold(study, |study, name| name.parse().map(|basis| study.basis(basis)))?;
        let study = points
            .iter()
            .try_fold(study, |study, text| Study::parse_points(text).map(|range| study.points(range)))?;
        About::new(study.run()?, |printer, out, found| printer.conditions(out, found))
            .notes(|found| found.notes().to_vec())
            .draw(|found| Ok(Plot::conditions(found)))
            .after(Vec::new())
    })
}

#[pyfunction]
pub fn compare(
    py: Python,
    job: &Job,
    input: Input,
    nodes: NodeKeywords,
    tol: Option<f64>,
    by_degree: bool,
) -> PyResult<Answer> {
    job.run(py, move |options| {
        let mut notes = Vec::new();
        let (nodes, options) = (
            nodes.choice()?.paired_or(Nodes::every_family())?,
            tol.into_iter().fold(options, Options::tolerance),
        );
        let found = Comparison::new(&input.polynomial_matrix(&mut notes)?, &nodes, &options)?;
        let draw = if by_degree { Plot::errors_by_term } else { Plot::comparison };
        About::new(found, |printer, out, found| printer.comparison(out, found))
            .draw(move |found| Ok(draw(found)))
            .after(notes)
    })
}
