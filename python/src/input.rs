//! Texts, files, arrays and systems, as the library's documents, matrices and models.

use std::path::PathBuf;
use std::sync::Arc;

use numpy::{Complex32, Complex64, PyReadonlyArrayDyn};
use polydet::control::{Model, Reading, StateSpace, Time};
use polydet::read::{Document, Reader};
use polydet::{PolyMatrix, Polynomial, RationalMatrix, Result};
use pyo3::prelude::*;

use crate::error::{OrRaise, usage};
use crate::job::Job;

enum Content {
    Document(Box<Document>),
    Matrix(RationalMatrix),
    /// With its transfer matrix, where it was given as one.
    System(Box<Model>, Option<RationalMatrix>),
}

/// What a question is asked of.
#[pyclass(frozen, from_py_object, module = "polydet._core")]
#[derive(Clone)]
pub struct Input(Arc<Content>);

/// An array of any layout, in one of the types that the library takes.
#[derive(FromPyObject)]
enum Array<'py> {
    Doubles(PyReadonlyArrayDyn<'py, f64>),
    Integers(PyReadonlyArrayDyn<'py, i64>),
    Complex(PyReadonlyArrayDyn<'py, Complex64>),
    Singles(PyReadonlyArrayDyn<'py, f32>),
    ComplexSingles(PyReadonlyArrayDyn<'py, Complex32>),
}

/// The keywords that say how a text or a file is read.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
struct ReaderKeywords {
    set: Vec<(String, Input)>,
    name: Option<String>,
    imaginary: Vec<String>,
    input_format: String,
    header: Option<bool>,
    decimal_comma: Option<bool>,
    encoding: Option<String>,
}

impl ReaderKeywords {
    fn reader(&self) -> Result<Reader> {
        let mut reader = Reader::new().format(self.input_format.parse()?);
        for (name, value) in &self.set {
            reader = reader.set(name, value.matrix(&mut Vec::new())?);
        }
        let reader = self.imaginary.iter().fold(reader, |reader, name| reader.imaginary(name));
        let reader = self.header.into_iter().fold(reader, Reader::header);
        let reader = self.decimal_comma.into_iter().fold(reader, Reader::decimal_comma);
        Ok(self.encoding.iter().fold(reader, |reader, label| reader.encoding(label)))
    }
}

#[pymethods]
impl Input {
    /// Reads the file, or else the text.
    #[staticmethod]
    fn read(
        py: Python,
        job: &Job,
        text: String,
        path: Option<PathBuf>,
        keywords: ReaderKeywords,
    ) -> PyResult<Self> {
        job.run(py, move |_| {
            let reader = keywords.reader()?;
            let mut document = path.map_or_else(|| reader.text(&text), |path| reader.file(path))?;
            keywords.name.map_or(Ok(()), |name| document.select(&name))?;
            Ok(Content::Document(document.into()).into())
        })
    }

    /// An array with an axis for the powers of each variable, and then row and column.
    #[staticmethod]
    fn array(py: Python, array: Array, variables: Vec<String>) -> PyResult<Self> {
        let names: Vec<_> = variables.iter().map(String::as_str).collect();
        let matrix = match array {
            Array::Doubles(array) => PolyMatrix::from_ndarray(&names, &array.as_array()),
            Array::Integers(array) => PolyMatrix::from_ndarray(&names, &array.as_array()),
            Array::Complex(array) => PolyMatrix::from_ndarray(&names, &array.as_array()),
            Array::Singles(array) => PolyMatrix::from_ndarray(&names, &array.as_array()),
            Array::ComplexSingles(array) => PolyMatrix::from_ndarray(&names, &array.as_array()),
        };
        Ok(Content::Matrix(matrix.or_raise(py)?.into()).into())
    }

    /// The system of A, B, C and perhaps D and E. A sample time of 0 is discrete time that has none stated.
    #[staticmethod]
    fn state_space(
        py: Python,
        abc: [Self; 3],
        de: [Option<Self>; 2],
        sample_time: Option<f64>,
    ) -> PyResult<Self> {
        let system = py.detach(|| {
            let matrix = |input: Self| input.matrix(&mut Vec::new());
            let ([a, b, c], [d, e]) = (abc.map(matrix), de.map(|input| input.map(matrix).transpose()));
            let system = d?.into_iter().try_fold(StateSpace::new(a?, b?, c?)?, StateSpace::feedthrough)?;
            e?.into_iter().try_fold(system, StateSpace::descriptor)
        });
        Ok(Content::System(timed(system.or_raise(py)?.into(), sample_time).into(), None).into())
    }

    /// The system whose transfer matrix has these numerators and denominators.
    #[staticmethod]
    fn transfer(
        py: Python,
        above: Self,
        below: Self,
        variable: &str,
        sample_time: Option<f64>,
    ) -> PyResult<Self> {
        let [above, below] =
            [above, below].map(|input| input.polynomial_matrix(&mut Vec::new()).or_raise(py));
        let below = below?;
        let matrix = RationalMatrix::from_quotients(&above?, &below).or_raise(py)?;
        // A lone denominator keeps any mode that the quotient cancels.
        let modes = if below.shape() == (1, 1) { below[(0, 0)].clone() } else { 1.into() };
        let model = Model::new(&matrix).read_as(Reading::System).variable(variable).modes(modes);
        Ok(Content::System(timed(model, sample_time).into(), Some(matrix)).into())
    }

    /// The notes on how the input was read.
    fn notes(&self) -> Vec<String> {
        crate::answer::in_keywords(self.document().map_or(&[], Document::notes))
    }

    fn uses_setting(&self, name: &str) -> bool {
        self.document().is_some_and(|document| document.uses_setting(name))
    }
}

fn timed(model: Model, sample_time: Option<f64>) -> Model {
    match sample_time {
        None => model,
        Some(0.0) => model.time(Time::Discrete),
        Some(seconds) => model.sampled(seconds),
    }
}

impl From<Content> for Input {
    fn from(content: Content) -> Self {
        Self(Arc::new(content))
    }
}

impl Input {
    pub fn document(&self) -> Option<&Document> {
        if let Content::Document(document) = &*self.0 { Some(document) } else { None }
    }

    /// The matrix, with any note on which one that is.
    pub fn matrix(&self, notes: &mut Vec<String>) -> Result<RationalMatrix> {
        match &*self.0 {
            Content::Document(document) => {
                notes.extend(document.matrix_note().map(String::from));
                document.matrix()
            }
            Content::Matrix(matrix) | Content::System(_, Some(matrix)) => Ok(matrix.clone()),
            Content::System(_, None) => Err(usage(
                "a state space is no single matrix; `charpoly`, `tf`, `poles` and `zeros` take one",
            )),
        }
    }

    pub fn polynomial_matrix(&self, notes: &mut Vec<String>) -> Result<PolyMatrix> {
        self.matrix(notes)?.try_into()
    }

    /// The A of a system, or else the matrix.
    pub fn state_matrix(&self, notes: &mut Vec<String>) -> Result<RationalMatrix> {
        match &*self.0 {
            Content::Document(document) => document.state_matrix().map(|(a, note)| {
                notes.extend(note);
                a
            }),
            Content::System(model, _) => match model.state_space() {
                Some(system) => Ok(system.matrices()[0].clone()),
                None => Err(usage("a transfer function has no matrix A; `tf` gives its denominator")),
            },
            Content::Matrix(matrix) => Ok(matrix.clone()),
        }
    }

    /// The model. Where `wants_system`, a script's system goes before a later equation.
    pub fn model(
        &self,
        variable: Option<&str>,
        reading: Option<Reading>,
        wants_system: bool,
    ) -> Result<Model> {
        let model = match (&*self.0, reading) {
            (Content::Document(document), None) if wants_system => return document.system(variable),
            (Content::Document(document), _) => return document.model(variable, reading),
            (Content::Matrix(matrix), _) => Model::new(matrix),
            (Content::System(model, _), _) => Model::clone(model),
        };
        Ok(reading.into_iter().fold(variable.into_iter().fold(model, Model::variable), Model::read_as))
    }
}

/// Whether a name reads as the variable of that name.
#[pyfunction]
pub fn is_name(name: &str) -> bool {
    name.parse::<Polynomial>().is_ok_and(|read| read == Polynomial::variable(name))
}
