//! The characteristic equation det M = 0, of which the questions of stability are asked.

use dashu_ratio::RBig;

use super::delay::{Cancellation, Equation, without_common_delay};
use super::remarks::Remarks;
use super::roots::{Roots, Time, is_real};
use super::sweep::exactly;
use super::variable::{check_line, check_time, choose, usual_names};
use super::{Sweep, square_size};
use crate::det::rational::Factors;
use crate::det::{Options, Work};
use crate::error::{Error, Result};
use crate::number::Number;
use crate::poly::delay::{self, symbols, transform_variable};
use crate::poly::{Polynomial, RationalMatrix, Variables};

pub(super) const SINGULAR: &str =
    "the matrix is singular: its determinant is identically zero, so every number is a root";

/// The equation det M = 0, held exactly: its roots, its stability and their change with parameters.
///
/// Where entries have denominators, the determinant is brought to lowest terms, and the roots are
/// those of its numerator. [`Model::characteristic`](super::Model::characteristic) gives the
/// equation of a system's poles. Entries may hold delays: see [`delay`](super::delay).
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
    /// The variables and delays of the matrix, whether or not they reach the determinant.
    pub(super) names: Variables,
    variable: Option<String>,
    /// The roots that cancel through a delay.
    pub(super) cancellation: Cancellation,
    line: Option<f64>,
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
        let below = Factors::product(&multipliers).cancel(&mut numerator)?;
        let [polynomial] = numerator;
        if polynomial.vanishes() {
            return Ok(None);
        }
        let equation = Self::of_polynomial(polynomial, matrix, options, remarks);
        if transform_variable(&equation.names).is_none() {
            return Ok(Some(equation));
        }
        let cancellation = Cancellation::of_quotient(&equation.polynomial, &below.times(1.into())?)?;
        Ok(Some(equation.without(cancellation)))
    }

    /// The equation without the roots that cancel through a delay.
    pub(super) fn without(mut self, cancellation: Cancellation) -> Self {
        if let Some(variable) = transform_variable(&self.names) {
            self.cancellation = cancellation.apply(&mut self.polynomial, variable, &mut self.remarks);
        }
        self
    }

    /// The equation `polynomial` = 0 for a model with the variables and denominators of `matrix`.
    pub(super) fn of_polynomial(
        polynomial: Polynomial,
        matrix: &RationalMatrix,
        options: &Options,
        remarks: Remarks,
    ) -> Self {
        let (denominators, names) = (denominators(matrix).bases().cloned().collect(), matrix.all_variables());
        let names = names.union(&symbols(&names));
        let (polynomial, cancellation) = (without_common_delay(polynomial), Cancellation::default());
        let (time, options) = (Time::default(), options.clone());
        Self {
            polynomial,
            denominators,
            names,
            variable: None,
            cancellation,
            line: None,
            time,
            options,
            remarks,
        }
    }

    /// Allows these variables too, though they do not reach the determinant.
    pub(super) fn among(self, names: &Variables) -> Self {
        Self { names: self.names.union(names).union(&symbols(names)), ..self }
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

    /// Has [`roots`](Self::roots) list just those whose real part is above this line. The verdict is
    /// still about all.
    pub fn right_of(self, line: f64) -> Self {
        Self { line: Some(line), ..self }
    }

    /// Every root, each to 15 digits with a proved bound, and the verdict on stability.
    ///
    /// A delay brings infinitely many, so the list then ends at the line [`Roots::right_of`]. Unless
    /// that was given, it lies a little left of the axis or of the rightmost root.
    ///
    /// # Errors
    /// Where a second variable is left free, the degree is over 2000, or a delay is not covered.
    pub fn roots(&self) -> Result<Roots> {
        check_line(self.line, self.time)?;
        let variable = self.checked_variable(&[])?;
        let roots = match self.is_delayed() {
            true => self.with_delays(variable, |equation| equation.roots(self.line))?,
            false => {
                self.line.into_iter().fold(Roots::of(&self.polynomial, variable, self.time)?, Roots::cut_at)
            }
        };
        Ok(roots.with(self.remarks.clone()))
    }

    /// The greatest real part of a root at each step of a finite sweep, for a picture. It is NaN where
    /// the model is undefined or not covered, and where no root is seen.
    #[cfg_attr(not(feature = "plot"), allow(dead_code, reason = "for the picture"))]
    pub(crate) fn rightmost_along(&self, sweep: &Sweep) -> Result<Vec<(f64, f64)>> {
        const COST: f64 = 1e7;
        let work = Work::new(&self.options);
        work.begin("rightmost roots", sweep.steps + 1)?;
        work.try_map(0..=sweep.steps, COST, |step| {
            let value = sweep.at(step, sweep.steps);
            let point = self.at(sweep.name(), exactly(value))?;
            let roots = point.and_then(|point| Self { line: None, ..point }.roots().ok());
            let rightmost = roots.and_then(|roots| roots.as_slice().first().map(|root| root.real().to_f64()));
            Ok((value, rightmost.unwrap_or(f64::NAN)))
        })
    }

    /// Whether the roots are not simply those of a polynomial.
    pub(crate) fn is_delayed(&self) -> bool {
        self.polynomial.has_delay() || self.cancellation.may_be_on_axis
    }

    /// Asks a question of the equation with its delays.
    pub(super) fn with_delays<T>(
        &self,
        variable: &str,
        ask: impl FnOnce(&Equation) -> Result<T>,
    ) -> Result<T> {
        let polynomial = &self.polynomial.primitive();
        if !is_real(polynomial) {
            return Err(Error::input(
                "an equation with both a delay and complex coefficients is not covered",
            ));
        }
        let (denominators, cancellation, options) = (&self.denominators, self.cancellation, &self.options);
        ask(&Equation {
            polynomial,
            variable,
            denominators,
            cancellation,
            options,
            work: &Work::new(options),
        })
    }

    /// Refuses a delay, which `what` cannot take, unless it has no bearing on the roots.
    pub(super) fn refuse_delay(&self, what: &str) -> Result<()> {
        if self.is_delayed() { delay::refuse(&self.names, what) } else { Ok(()) }
    }

    /// As [`Self::checked_variable`], for a question that needs a polynomial.
    pub(super) fn root_variable(&self, sweeps: &[&Sweep]) -> Result<&str> {
        self.refuse_delay(if sweeps.len() == 1 {
            "a locus"
        } else {
            "a question about several parameters at once"
        })?;
        self.checked_variable(sweeps)
    }

    /// The variable of the roots, once it and the swept parameters are seen to be all there are.
    pub(super) fn checked_variable(&self, sweeps: &[&Sweep]) -> Result<&str> {
        check_time(&self.names, self.time)?;
        let swept: Vec<&str> = sweeps.iter().map(|sweep| sweep.name()).collect();
        let first = usual_names(self.time)[0];
        let variable = match choose(
            &self.names,
            &swept,
            self.variable.as_deref().or(transform_variable(&self.names)),
            self.time,
        )? {
            Some(variable) => variable,
            None if swept.is_empty() => first,
            None => {
                return Err(Error::input(format!(
                    "no variable is left for the roots besides {}; for a state matrix A, give {first}*eye(n) - A",
                    swept.join(" and ")
                )));
            }
        };
        let mut free: Vec<_> =
            self.names.iter().map(String::as_str).filter(|name| !delay::is_delay(name)).collect();
        free.retain(|name| *name != variable && !swept.contains(name) && self.polynomial.depends_on(name));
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
        Ok((fixed, self.with_polynomial(polynomial)))
    }

    /// The equation of a factor.
    pub(super) fn with_polynomial(&self, polynomial: Polynomial) -> Self {
        Self { polynomial, ..self.clone() }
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
        let (names, variable, remarks) = (self.names.clone(), self.variable.clone(), Remarks::default());
        Ok(Some(Self { polynomial, denominators, names, variable, options, remarks, ..*self }))
    }
}

/// A common multiple of the denominators of the entries.
pub(super) fn denominators(matrix: &RationalMatrix) -> Factors {
    if matrix.as_polynomial().is_some() {
        return Factors::default();
    }
    let each = matrix.entries().map(|entry| Factors::new(entry.denominator));
    Factors::common_multiple(&each.collect::<Vec<_>>())
}
