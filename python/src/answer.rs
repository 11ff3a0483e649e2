//! A result that Python can print, draw and take apart.

use std::io::{self, Write};
use std::path::PathBuf;
use std::sync::Arc;

use numpy::{Complex64, PyArrayDyn, ToPyArray};
use polydet::control::Remarks;
use polydet::ndarray::ArrayD;
use polydet::plot::Plot;
use polydet::write::Printer;
use polydet::{BoundedPolynomial, Error, ErrorKind, Number, Result, Spelling};
use pyo3::prelude::*;

use crate::error::{OrRaise, usage};
use crate::job::Job;

type Print = dyn Fn(Printer, &mut dyn Write) -> io::Result<()> + Send + Sync;
type Draw = dyn Fn() -> Result<Plot> + Send + Sync;
/// (p, q, d, k) of p/q·√d·πᵏ, with each long integer in two's complement, lowest byte first.
type Summand = (Vec<u8>, Vec<u8>, Vec<u8>, i64);

#[pyclass(frozen, module = "polydet._core")]
pub struct Answer {
    print: Arc<Print>,
    summary: Option<Arc<Print>>,
    draw: Option<Arc<Draw>>,
    polynomials: Vec<BoundedPolynomial>,
    values: Option<ArrayD<Complex64>>,
    notes: Vec<String>,
}

/// Builds an [`Answer`] about one result of the library.
pub struct About<T>(Arc<T>, Answer);

impl<T: Send + Sync + 'static> About<T> {
    pub fn new(
        result: T,
        print: impl Fn(Printer, &mut dyn Write, &T) -> io::Result<()> + Send + Sync + 'static,
    ) -> Self {
        let result = Arc::new(result);
        let shared = result.clone();
        let print = Arc::new(move |printer, out: &mut dyn Write| print(printer, out, &shared));
        Self(
            result,
            Answer {
                print,
                summary: None,
                draw: None,
                polynomials: Vec::new(),
                values: None,
                notes: Vec::new(),
            },
        )
    }

    /// How the result shows itself where all of it would be too long.
    pub fn summary(self, print: fn(Printer, &mut dyn Write, &T) -> io::Result<()>) -> Self {
        let shared = self.0.clone();
        let summary = Arc::new(move |printer, out: &mut dyn Write| print(printer, out, &shared));
        Self(self.0, Answer { summary: Some(summary), ..self.1 })
    }

    pub fn draw(self, draw: impl Fn(&T) -> Result<Plot> + Send + Sync + 'static) -> Self {
        let shared = self.0.clone();
        Self(self.0, Answer { draw: Some(Arc::new(move || draw(&shared))), ..self.1 })
    }

    pub fn polynomials(mut self, list: impl FnOnce(&T) -> Vec<BoundedPolynomial>) -> Self {
        self.1.polynomials = list(&self.0);
        self
    }

    pub fn values(mut self, values: impl FnOnce(&T) -> Option<ArrayD<Complex64>>) -> Self {
        self.1.values = values(&self.0);
        self
    }

    pub fn notes(mut self, notes: impl FnOnce(&T) -> Vec<String>) -> Self {
        self.1.notes.extend(notes(&self.0));
        self
    }

    pub fn remarks(self, remarks: fn(&T) -> &Remarks) -> Self {
        self.notes(|result| remarks(result).all_notes().map(String::from).collect())
    }

    /// The answer, after these notes on its input.
    pub fn after(mut self, notes: Vec<String>) -> Result<Answer> {
        self.1.notes.splice(..0, notes);
        Ok(self.1)
    }
}

pub fn in_keywords(notes: &[String]) -> Vec<String> {
    notes.iter().map(|note| Spelling::Keywords.apply(note)).collect()
}

fn summands(number: &Number) -> Option<Vec<Summand>> {
    let summand = |(factor, radicand, power): (Number, Number, i64)| {
        let (above, below) = factor.to_ratio()?;
        Some((above.to_le_bytes()?, below.to_le_bytes()?, radicand.to_le_bytes()?, power))
    };
    number.summands().into_iter().map(summand).collect()
}

#[pymethods]
impl Answer {
    /// The result in a format, or its summary if that is wanted and there is one.
    fn render(&self, py: Python, format: &str, collect: Option<&str>, summary: bool) -> PyResult<String> {
        let printer = collect.into_iter().fold(Printer::new(format.parse().or_raise(py)?), Printer::collect);
        let (print, mut bytes) =
            (self.summary.as_ref().filter(|_| summary).unwrap_or(&self.print), Vec::new());
        let printed = py.detach(|| print(printer, &mut bytes));
        printed.map_err(|error| Error::new(ErrorKind::Input, error.to_string())).or_raise(py)?;
        Ok(String::from_utf8_lossy(&bytes).into_owned())
    }

    fn notes(&self) -> Vec<String> {
        in_keywords(&self.notes)
    }

    /// For each term of one of the result's polynomials, its coefficient where that is known exactly.
    fn exact_terms(&self, index: usize) -> Vec<Option<Vec<Summand>>> {
        let terms = self.polynomials.get(index).into_iter().flat_map(BoundedPolynomial::terms);
        terms.map(|term| summands(&term.coefficient().exact()?)).collect()
    }

    /// One of the result's polynomials, as an answer of its own.
    fn polynomial(&self, py: Python, index: usize) -> PyResult<Self> {
        let polynomial =
            self.polynomials.get(index).ok_or_else(|| usage("the result has no such polynomial"));
        let about =
            About::new(polynomial.or_raise(py)?.clone(), |printer, out, p| printer.polynomial(out, p));
        about
            .polynomials(|p| vec![p.clone()])
            .draw(|p| Ok(Plot::coefficients(p)))
            .after(Vec::new())
            .or_raise(py)
    }

    fn values<'py>(&self, py: Python<'py>) -> Option<Bound<'py, PyArrayDyn<Complex64>>> {
        self.values.as_ref().map(|values| values.to_pyarray(py))
    }

    fn draw(
        &self,
        py: Python,
        job: &Job,
        title: Option<String>,
        limits: [Option<(f64, f64)>; 2],
        size: Option<(u32, u32)>,
    ) -> PyResult<Picture> {
        let draw = self.draw.clone().ok_or_else(|| usage("this result has no plot")).or_raise(py)?;
        job.run(py, move |_| {
            let [x, y] = limits.map(|limits| limits.map(|(low, high)| low..=high));
            let plot = x.into_iter().try_fold(title.iter().fold(draw()?, Plot::title), Plot::x_limits)?;
            let plot = y.into_iter().try_fold(plot, Plot::y_limits)?;
            size.into_iter().try_fold(plot, |plot, (width, height)| plot.size(width, height)).map(Picture)
        })
    }
}

#[pyclass(frozen, module = "polydet._core")]
pub struct Picture(Plot);

#[pymethods]
impl Picture {
    fn svg(&self, py: Python) -> String {
        py.detach(|| self.0.to_svg())
    }

    fn png(&self, py: Python) -> Vec<u8> {
        py.detach(|| self.0.to_png())
    }

    fn save(&self, py: Python, path: PathBuf) -> PyResult<()> {
        py.detach(|| self.0.save(path)).or_raise(py)
    }
}
