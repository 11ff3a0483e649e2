//! The questions of control.

use polydet::control::robust::{Conditions, Robustness, Tolerances, Uncertain};
use polydet::control::{self, Fraction, Locus, Model, Region, Roots, Stability, Sweep, Time};
use polydet::plot::Plot;
use polydet::{Options, Result};
use pyo3::prelude::*;

use crate::answer::{About, Answer};
use crate::error::usage;
use crate::input::Input;
use crate::job::Job;
use crate::matrix::{MethodKeywords, determinant};

/// Its polynomials are the denominator and then the numerators, row after row.
fn fraction(found: Fraction, notes: Vec<String>) -> Result<Answer> {
    About::new(found, |printer, out, found| printer.fraction(out, found))
        .polynomials(|found| [found.denominator()].into_iter().chain(found.numerators()).cloned().collect())
        .remarks(Fraction::remarks)
        .notes(|found| {
            let is_harmless = found.cancelled_modes().is_some_and(|modes| modes.is_stable() == Some(true));
            found.cancellation().into_iter().filter(|_| !is_harmless).collect()
        })
        .after(notes)
}

#[pyfunction]
pub fn charpoly(
    py: Python,
    job: &Job,
    input: Input,
    variable: String,
    keywords: MethodKeywords,
) -> PyResult<Answer> {
    job.run(py, move |options| {
        let mut notes = Vec::new();
        let found = control::charpoly(input.state_matrix(&mut notes)?, &variable, &keywords.onto(options)?)?;
        determinant(found, keywords.report, notes)
    })
}

#[pyfunction]
pub fn resultant(
    py: Python,
    job: &Job,
    pair: [Input; 2],
    variable: String,
    keywords: MethodKeywords,
) -> PyResult<Answer> {
    job.run(py, move |options| {
        let mut notes = Vec::new();
        let [p, q] = pair.map(|input| input.matrix(&mut notes));
        determinant(control::resultant(p?, q?, &variable, &keywords.onto(options)?)?, keywords.report, notes)
    })
}

#[pyfunction]
pub fn solve(py: Python, job: &Job, pair: [Input; 2], keywords: MethodKeywords) -> PyResult<Answer> {
    job.run(py, move |options| {
        let mut notes = Vec::new();
        let [matrix, rhs] = pair.map(|input| input.matrix(&mut notes));
        fraction(control::solve(matrix?, rhs?, &keywords.onto(options)?)?, notes)
    })
}

#[pyfunction]
pub fn inv(py: Python, job: &Job, input: Input, keywords: MethodKeywords) -> PyResult<Answer> {
    job.run(py, move |options| {
        let mut notes = Vec::new();
        fraction(control::inverse(input.matrix(&mut notes)?, &keywords.onto(options)?)?, notes)
    })
}

#[pyfunction]
pub fn tf(
    py: Python,
    job: &Job,
    question: Question,
    minimal: bool,
    keywords: MethodKeywords,
) -> PyResult<Answer> {
    job.run(py, move |options| {
        let ask = if minimal { Model::minimal_transfer_function } else { Model::transfer_function };
        fraction(ask(&question.model(true)?, &keywords.onto(options)?)?, Vec::new())
    })
}

/// An input, with the keywords that say what it means.
#[pyclass(frozen, from_py_object, module = "polydet._core")]
#[derive(Clone)]
pub struct Question {
    input: Input,
    variable: Option<String>,
    reading: Option<String>,
    discrete: bool,
}

impl Question {
    fn model(&self, wants_system: bool) -> Result<Model> {
        let reading = self.reading.as_deref().map(str::parse).transpose()?;
        let model = self.input.model(self.variable.as_deref(), reading, wants_system)?;
        Ok(if self.discrete { model.time(Time::Discrete) } else { model })
    }

    fn ask(
        &self,
        py: Python,
        job: &Job,
        wants_system: bool,
        ask: impl FnOnce(Model, Options) -> Result<Answer> + Send + 'static,
    ) -> PyResult<Answer> {
        let question = self.clone();
        job.run(py, move |options| ask(question.model(wants_system)?, options))
    }
}

fn sweep(text: &str, steps: usize) -> Result<Sweep> {
    text.parse::<Sweep>()?.steps(steps)
}

#[pymethods]
impl Question {
    #[new]
    fn new(input: Input, variable: Option<String>, reading: Option<String>, discrete: bool) -> Self {
        Self { input, variable, reading, discrete }
    }

    /// The "roots", "poles" or "zeros".
    fn roots(
        &self,
        py: Python,
        job: &Job,
        subject: &str,
        right_of: Option<f64>,
        keywords: MethodKeywords,
    ) -> PyResult<Answer> {
        let ask = match subject {
            "poles" => Model::poles,
            "zeros" => Model::zeros,
            _ => Model::roots,
        };
        self.ask(py, job, subject == "zeros", move |model, options| {
            let model = right_of.into_iter().fold(model, Model::right_of);
            let (found, report) = (ask(&model, &keywords.onto(options)?)?, keywords.report);
            About::new(found, move |printer, out, found| printer.report(report).roots(out, found))
                .remarks(Roots::remarks)
                .draw(move |found| Plot::of_model(&model, found, &Options::new()))
                .after(Vec::new())
        })
    }

    fn stability(&self, py: Python, job: &Job, over: Vec<String>, steps: usize) -> PyResult<Answer> {
        self.ask(py, job, false, move |model, options| {
            let sweeps = over.iter().map(|text| sweep(text, steps)).collect::<Result<Vec<_>>>()?;
            let equation =
                || model.characteristic(&sweeps.iter().map(Sweep::name).collect::<Vec<_>>(), &options);
            match &sweeps[..] {
                [sweep] => {
                    let equation = equation()?;
                    About::new(equation.stability(sweep)?, |printer, out, found| {
                        printer.stability(out, found)
                    })
                    .remarks(Stability::remarks)
                    .draw(move |found| Plot::stability(&equation, found))
                    .after(Vec::new())
                }
                [x, y] => About::new(equation()?.stable_region(x, y)?, |printer, out, found| {
                    printer.region(out, found)
                })
                .remarks(Region::remarks)
                .draw(|found| Ok(Plot::stable_region(found)))
                .after(Vec::new()),
                _ => Err(usage(
                    "⟨over⟩ takes one or two parameters; fix the others with ⟨set⟩, or use `robust`",
                )),
            }
        })
    }

    fn locus(&self, py: Python, job: &Job, over: String, steps: usize) -> PyResult<Answer> {
        self.ask(py, job, false, move |model, options| {
            About::new(model.locus(&sweep(&over, steps)?, &options)?, |printer, out, found| {
                printer.locus(out, found)
            })
            .summary(|printer, out, found| printer.locus_summary(out, found))
            .remarks(Locus::remarks)
            .draw(|found| Ok(Plot::root_locus(found)))
            .after(Vec::new())
        })
    }

    fn robust(
        &self,
        py: Python,
        job: &Job,
        over: Vec<String>,
        margin: bool,
        budget: Option<f64>,
    ) -> PyResult<Answer> {
        self.ask(py, job, false, move |model, options| {
            let parameters = over.iter().map(|text| text.parse()).collect::<Result<Vec<Uncertain>>>()?;
            let tolerances =
                budget.into_iter().fold(Tolerances::new(parameters).margin(margin), Tolerances::budget);
            About::new(model.robust(&tolerances, &options)?, |printer, out, found| {
                printer.robustness(out, found)
            })
            .remarks(Robustness::remarks)
            .draw(Plot::robustness)
            .after(Vec::new())
        })
    }

    fn hurwitz(&self, py: Python, job: &Job) -> PyResult<Answer> {
        self.ask(py, job, false, |model, options| {
            About::new(model.hurwitz(&options)?, |printer, out, found| printer.hurwitz(out, found))
                .polynomials(|found| found.positive().iter().cloned().map(Into::into).collect())
                .remarks(Conditions::remarks)
                .after(Vec::new())
        })
    }
}
