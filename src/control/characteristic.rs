//! The characteristic equation det M = 0, of which the questions of stability are asked.

use dashu_ratio::RBig;

use super::remarks::Remarks;
use super::roots::{Roots, Time};
use super::variable::{choose, usual_names};
use super::{Sweep, square_size};
use crate::det::Options;
use crate::det::rational::Factors;
use crate::error::{Error, Result};
use crate::number::Number;
use crate::poly::{Polynomial, RationalMatrix, Variables};

pub(super) const SINGULAR: &str =
    "the matrix is singular: its determinant is identically zero, so every number is a root";

/// The equation det M = 0, held exactly: its roots, its stability and their change with parameters.
///
/// Where entries have denominators, the determinant is brought to lowest terms, and the roots are
/// those of its numerator. [`Model::characteristic`](super::Model::characteristic) gives the
/// equation of a system's poles.
///
/// ```
/// use polydet::control::{Characteristic, Time};
/// use polydet::{Options, RationalMatrix};
///
/// let filter: RationalMatrix = "1 - z^-1 + 0.5*z^-2".parse()?;
/// let roots = Characteristic::new(filter, &Options::new())?.time(Time::Discrete).roots()?;
/// assert_eq!(roots.as_slice()[0].to_string(), "0.5 + 0.5i");
/// assert_eq!(roots.is_stable(), Some(true));
/// # Ok::<(), polydet::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Characteristic {
    /// The numerator of the determinant.
    pub(super) polynomial: Polynomial,
    /// The factors of the entries' denominators. The model is undefined where one is zero.
    pub(super) denominators: Vec<Polynomial>,
    /// The variables of the matrix, whether or not they reach the determinant.
    names: Variables,
    variable: Option<String>,
    pub(super) time: Time,
    pub(super) options: Options,
    pub(super) remarks: Remarks,
}

impl Characteristic {
    /// Takes the exact determinant. Time is continuous at first.
    ///
    /// # Errors
    /// Where the matrix is not square, its determinant is identically zero, or a limit is passed.
    pub fn new(matrix: impl Into<RationalMatrix>, options: &Options) -> Result<Self> {
        Self::unless_singular(&matrix.into(), options)?.ok_or_else(|| Error::input(SINGULAR))
    }

    pub(super) fn unless_singular(matrix: &RationalMatrix, options: &Options) -> Result<Option<Self>> {
        square_size("the matrix", matrix)?;
        let (cleared, multipliers) = matrix.cleared()?;
        let mut remarks = Remarks::default();
        let mut numerator = [remarks.determinant(&cleared, options)?];
        Factors::product(&multipliers).cancel(&mut numerator)?;
        let [polynomial] = numerator;
        Ok((!polynomial.is_zero()).then(|| Self::of_polynomial(polynomial, matrix, options, remarks)))
    }

    /// The equation `polynomial` = 0 for a model with the variables and denominators of `matrix`.
    pub(super) fn of_polynomial(
        polynomial: Polynomial,
        matrix: &RationalMatrix,
        options: &Options,
        remarks: Remarks,
    ) -> Self {
        let (denominators, names) = (denominators(matrix).bases().cloned().collect(), matrix.all_variables());
        let (time, options) = (Time::default(), options.clone());
        Self { polynomial, denominators, names, variable: None, time, options, remarks }
    }

    /// Allows these variables too, though they do not reach the determinant.
    pub(super) fn among(self, names: &Variables) -> Self {
        Self { names: self.names.union(names), ..self }
    }

    /// Whether the equation is that of roots or of poles, with any notes on how the model was read.
    pub fn remarks(&self) -> &Remarks {
        &self.remarks
    }

    /// Names the variable whose roots are meant. Without this it is `s`, `z` or `lambda` (`z` first
    /// in discrete time), or else the only variable that is not a parameter.
    pub fn variable(self, name: &str) -> Self {
        Self { variable: Some(name.into()), ..self }
    }

    /// Chooses continuous or discrete time.
    pub fn time(self, time: Time) -> Self {
        Self { time, ..self }
    }

    /// Every root, each to 15 digits with a proved bound, and the verdict on stability.
    ///
    /// # Errors
    /// Where a second variable is left free, or the degree is over 2000.
    pub fn roots(&self) -> Result<Roots> {
        Ok(Roots::of(&self.polynomial, self.root_variable(&[])?, self.time)?.with(self.remarks.clone()))
    }

    /// The variable of the roots, once it and the swept parameters are seen to be all there are.
    pub(super) fn root_variable(&self, sweeps: &[&Sweep]) -> Result<&str> {
        let swept: Vec<&str> = sweeps.iter().map(|sweep| sweep.name()).collect();
        let first = usual_names(self.time)[0];
        let variable = match choose(&self.names, &swept, self.variable.as_deref(), self.time)? {
            Some(variable) => variable,
            None if swept.is_empty() => first,
            None => {
                return Err(Error::input(format!(
                    "no variable is left for the roots besides {}; for a state matrix A, give {first}*eye(n) - A",
                    swept.join(" and ")
                )));
            }
        };
        let mut free = self.polynomial.occurring();
        free.retain(|name| *name != variable && !swept.contains(name));
        if free.is_empty() {
            return Ok(variable);
        }
        let settings: Vec<_> = free.iter().map(|name| format!("⟨set={name}=VALUE⟩")).collect();
        Err(Error::input(format!(
            "the {} in {variable} depend on {}, left free where a number is needed; add {}",
            self.remarks.subject,
            free.join(", "),
            settings.join(" ")
        )))
    }

    /// The factor whose roots a parameter does not move, and the equation of the rest.
    pub(super) fn split(&self, parameter: &str) -> Result<(Polynomial, Self)> {
        let fixed = self.polynomial.content(&[parameter])?;
        let polynomial = self.polynomial.quotient(&fixed)?;
        Ok((fixed, Self { polynomial, ..self.clone() }))
    }

    /// The equation at one value of a parameter, or `None` where the model is undefined or singular there.
    pub(super) fn at(&self, parameter: &str, value: RBig) -> Result<Option<Self>> {
        let value = Number::rational(value);
        let fix = |polynomial: &Polynomial| polynomial.substitute(parameter, &value);
        let denominators: Vec<_> = self.denominators.iter().map(fix).collect::<Result<_>>()?;
        let polynomial = fix(&self.polynomial)?;
        if polynomial.is_zero() || denominators.iter().any(Polynomial::is_zero) {
            return Ok(None);
        }
        // It is one of many, so their caller reports the progress.
        let options = Options::new().method(self.options.method);
        let (names, variable) = (self.names.clone(), self.variable.clone());
        let (time, remarks) = (self.time, Remarks::default());
        Ok(Some(Self { polynomial, denominators, names, variable, time, options, remarks }))
    }
}

/// A common multiple of the denominators of the entries.
pub(super) fn denominators(matrix: &RationalMatrix) -> Factors {
    if matrix.as_polynomial().is_some() {
        return Factors::default();
    }
    let (rows, columns) = matrix.shape();
    let each =
        (0..rows * columns).map(|at| Factors::new(matrix.entry(at / columns, at % columns).denominator));
    Factors::common_multiple(&each.collect::<Vec<_>>())
}
