//! The one place that decides whether a model is an equation or a system.

use std::borrow::Cow;

use super::description::{Form, Model, Reading};
use crate::control::characteristic::denominators;
use crate::control::delay::check_causal;
use crate::control::pencil::pencil;
use crate::control::remarks::{Remarks, Subject};
use crate::control::variable::{check_line, check_time, choose, usual_names};
use crate::control::{StateSpace, Time, sized};
use crate::det::rational::Factors;
use crate::error::{Error, Result};
use crate::poly::delay::{is_delay, symbols, transform_variable};
use crate::poly::{Budget, Polynomial, RationalFunction, RationalMatrix, Variables};

/// What the matrix of a [`Meaning`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    /// M in det M = 0.
    Equation,
    /// sE − A.
    Pencil,
    /// A transfer matrix.
    Transfer,
}

/// A model with nothing left in doubt.
pub(super) struct Meaning<'a> {
    pub kind: Kind,
    pub matrix: Cow<'a, RationalMatrix>,
    pub variable: String,
    /// Every variable of the model, and that of the roots.
    pub names: Variables,
    pub time: Time,
    pub remarks: Remarks,
}

impl Model {
    /// Settles the reading, given the swept parameters. Fractions that could be either an equation
    /// or a system are read as `doubtful` says.
    pub(super) fn meaning(&self, parameters: &[&str], doubtful: Reading) -> Result<Meaning<'_>> {
        let mut meaning = match &self.form {
            Form::StateSpace(system) => self.of_state_space(system, parameters)?,
            Form::Matrix(matrix) => self.of_matrix(matrix, parameters, doubtful)?,
        };
        check_time(&meaning.names, meaning.time)?;
        check_line(self.line, meaning.time)?;
        if meaning.names.iter().any(|name| is_delay(name)) {
            self.check_delays(&meaning)?;
        }
        meaning.names = meaning.names.union(&Variables::new([&meaning.variable]));
        meaning.remarks.subject =
            if meaning.kind == Kind::Equation { Subject::Roots } else { Subject::Poles };
        match (self.time, &*meaning.variable) {
            (None, "z") => meaning.remarks.note(
                "the model is in z but declares no sample time, so it is judged by the half-plane; for the unit circle add ⟨discrete=true⟩",
            ),
            (Some(Time::Discrete), "s") => meaning.remarks.note("the model is in s, but is judged by the unit circle"),
            (Some(Time::Discrete), _) if self.sample_time.is_some() && meaning.kind == Kind::Equation => {
                meaning.remarks.note("the model declares a sample time, so it is judged by the unit circle");
            }
            _ => {}
        }
        Ok(meaning)
    }

    /// Refuses exponentials that are no delays of the model.
    fn check_delays(&self, meaning: &Meaning) -> Result<()> {
        if transform_variable(&meaning.names) != Some(&meaning.variable) {
            return Err(Error::input(format!(
                "the exponentials are not all delays in {}, the variable of the roots",
                meaning.variable
            )));
        }
        match (self.state_space(), meaning.kind) {
            (Some(system), _) => {
                system.matrices().iter().try_for_each(|matrix| check_causal(matrix, &meaning.variable))
            }
            (None, Kind::Transfer) => check_causal(&meaning.matrix, &meaning.variable),
            (None, _) => Ok(()),
        }
    }

    /// The variables that are left once that of the roots is taken out. A model without a usual or
    /// a named variable has only parameters, and so is a state matrix or a row of coefficients.
    pub fn parameters(&self) -> Vec<String> {
        let names = symbols(&self.names());
        let usual = usual_names(self.time.unwrap_or_default())
            .into_iter()
            .find(|name| names.index_of(name).is_some());
        let variable = self.variable.as_deref().or(usual).filter(|_| self.state_space().is_none());
        let variable = variable.or(transform_variable(&self.names()));
        names.iter().filter(|name| Some(name.as_str()) != variable).cloned().collect()
    }

    fn names(&self) -> Variables {
        match &self.form {
            Form::Matrix(matrix) => matrix.all_variables(),
            Form::StateSpace(system) => system
                .matrices()
                .iter()
                .fold(Variables::default(), |all, next| all.union(&next.all_variables())),
        }
    }

    /// The variable of a model that is written without one.
    pub(super) fn new_variable(&self) -> &str {
        let of_delays = || transform_variable(&self.names());
        self.variable.as_deref().or_else(of_delays).unwrap_or(usual_names(self.time.unwrap_or_default())[0])
    }

    fn settled<'a>(&self, kind: Kind, matrix: Cow<'a, RationalMatrix>, variable: &str) -> Meaning<'a> {
        let (time, remarks) = (self.time.unwrap_or_default(), self.remarks.clone());
        Meaning { kind, matrix, variable: variable.into(), names: self.names(), time, remarks }
    }

    fn of_state_space(&self, system: &StateSpace, parameters: &[&str]) -> Result<Meaning<'_>> {
        let (variable, [a, .., e]) = (self.new_variable(), system.matrices());
        let names = self.names();
        if names.index_of(variable).is_some() {
            return Err(Error::input(format!(
                "the state space already contains {variable}; name another variable with ⟨var⟩, or take the determinant's roots with ⟨as=equation⟩"
            )));
        }
        choose(
            &symbols(&names).union(&Variables::new([variable])),
            parameters,
            Some(variable),
            Time::default(),
        )?;
        Ok(self.settled(Kind::Pencil, Cow::Owned(pencil(a, Some(e), variable)?), variable))
    }

    fn of_matrix<'a>(
        &self,
        matrix: &'a RationalMatrix,
        parameters: &[&str],
        doubtful: Reading,
    ) -> Result<Meaning<'a>> {
        let (written, time) = (matrix.all_variables(), self.time.unwrap_or_default());
        let (names, named) = (symbols(&written), self.variable.as_deref().or(transform_variable(&written)));
        let Some(variable) = choose(&names, parameters, named, time)? else {
            return self.of_constants(matrix);
        };
        let (rows, columns) = matrix.shape();
        let is_only_in_delays =
            self.modes.is_none() && self.reading.is_none() && written.index_of(variable).is_none();
        if is_only_in_delays && rows == columns && rows > 1 {
            let mut meaning =
                self.settled(Kind::Pencil, Cow::Owned(pencil(matrix, None, variable)?), variable);
            meaning.remarks.note(format!(
                "the matrix holds {variable} only in its delays, so it was read as the A of a system; for the zeros of its own determinant add ⟨as=equation⟩"
            ));
            return Ok(meaning);
        }
        let mut meaning = self.settled(Kind::Equation, Cow::Borrowed(matrix), variable);
        if is_only_in_delays && matrix.as_polynomial().is_some() && rows == columns {
            meaning.remarks.note(format!(
                "this holds {variable} only in its delays, and was read as an equation; if it is the A of a system, give {variable} - A"
            ));
        }
        let is_guessed = named.is_none() && !usual_names(time).contains(&variable);
        if is_guessed && (matrix.shape() != (1, 1) || !parameters.is_empty()) {
            meaning.remarks.note(format!(
                "{variable} was taken as the variable of the roots; if it is a parameter, fix it with ⟨set={variable}=VALUE⟩"
            ));
        }
        let denominators = denominators(matrix);
        let moving: Vec<_> = denominators.bases().filter(|factor| factor.depends_on(variable)).collect();
        let reading = match self.reading {
            Some(reading) => reading,
            None if moving.is_empty() => Reading::Equation,
            None if is_plainly_a_system(matrix, variable)? => Reading::System,
            None => {
                // Powers of 1/z are only a way to write a polynomial.
                let are_shifts =
                    time == Time::Discrete && moving.iter().all(|factor| factor.terms().len() == 1);
                if doubtful == Reading::Equation && !are_shifts {
                    meaning.remarks.note(
                        "this was read as an equation, whose roots are the zeros of its determinant; for a transfer function use `poles`, or ⟨as=system⟩",
                    );
                }
                doubtful
            }
        };
        if reading == Reading::System {
            meaning.kind = Kind::Transfer;
        }
        Ok(meaning)
    }

    /// A matrix that has no variable but swept parameters.
    fn of_constants<'a>(&self, matrix: &'a RationalMatrix) -> Result<Meaning<'a>> {
        let (variable, (rows, columns)) = (self.new_variable(), matrix.shape());
        let settled = |kind, matrix, note: &str| {
            let mut meaning = self.settled(kind, matrix, variable);
            meaning.remarks.note(note);
            Ok(meaning)
        };
        let is_gain = !self.may_be_state_matrix || self.modes.is_some();
        match self.reading {
            Some(Reading::System) if is_gain => {
                settled(Kind::Transfer, Cow::Borrowed(matrix), "the system is a constant gain")
            }
            _ if rows == columns && (is_gain || self.reading == Some(Reading::Equation)) => settled(
                Kind::Equation,
                Cow::Borrowed(matrix),
                &format!("the matrix is constant; for the eigenvalues of A, give {variable}*eye(n) - A"),
            ),
            _ if rows == columns => settled(
                Kind::Pencil,
                Cow::Owned(pencil(matrix, None, variable)?),
                "the matrix is constant, so it was read as the A of a system, whose poles are its eigenvalues",
            ),
            _ if rows.min(columns) == 1 && !is_gain => settled(
                Kind::Equation,
                Cow::Owned(from_coefficients(matrix, variable)?),
                "the numbers were read as a polynomial's coefficients, highest power first",
            ),
            _ => Err(Error::input(format!(
                "{} and constant, so it is neither a state matrix nor a row of coefficients",
                sized("the matrix", matrix)
            ))),
        }
    }
}

/// The degree of the numerator less that of the denominator.
fn excess(entry: &RationalFunction, variable: &str) -> i64 {
    let below = entry
        .denominator
        .iter()
        .map(|(factor, power)| i64::from(factor.degree(variable)) * i64::from(*power));
    i64::from(entry.numerator.degree(variable)) - below.fold(0, i64::saturating_add)
}

pub(super) fn is_proper(matrix: &RationalMatrix, variable: &str) -> bool {
    matrix.entries().all(|entry| excess(&entry, variable) <= 0)
}

/// Whether the fractions are proper, and either not square or with a strictly proper determinant.
/// The determinant is strictly proper just where the value at infinity is singular.
fn is_plainly_a_system(matrix: &RationalMatrix, variable: &str) -> Result<bool> {
    let (rows, columns) = matrix.shape();
    if !is_proper(matrix, variable) {
        return Ok(false);
    }
    let lead = |polynomial: &Polynomial| polynomial.collect_in(variable).pop_last().unwrap_or_default().1;
    let at_infinity = |entry: RationalFunction| {
        if excess(&entry, variable) < 0 {
            return Ok(RationalFunction::default());
        }
        let below =
            Factors::new(entry.denominator.iter().map(|(factor, power)| (lead(factor), *power)).collect());
        Ok(RationalFunction {
            numerator: lead(&entry.numerator),
            denominator: vec![(below.times(1.into())?, 1)],
        })
    };
    let limit = RationalMatrix::from_entries(
        rows,
        columns,
        matrix.entries().map(at_infinity).collect::<Result<_>>()?,
    );
    Ok(rows != columns || limit.normal_rank()? < rows)
}

/// The polynomial with these coefficients, highest power first.
fn from_coefficients(vector: &RationalMatrix, variable: &str) -> Result<RationalMatrix> {
    let (coefficients, budget) = (vector.entries().collect::<Vec<_>>(), &mut Budget::new(0));
    let term = |(coefficient, power): (&RationalFunction, u32)| {
        coefficient.product(&Polynomial::variable(variable).pow(power).into(), budget)
    };
    let terms = coefficients.iter().rev().zip(0..).map(term).collect::<Result<_>>()?;
    Ok(RationalMatrix::from_entries(1, 1, vec![RationalFunction::sum(terms, budget)?]))
}
