//! The characteristic equation det M = 0, of which the questions of stability are asked.

use dashu_ratio::RBig;

use super::roots::{Roots, Time};
use super::{Sweep, square_size};
use crate::det::rational::Factors;
use crate::det::{Options, exact_determinant};
use crate::error::{Error, Result};
use crate::number::Number;
use crate::poly::{Polynomial, RationalMatrix, Variables};

/// The equation det M = 0, held exactly: its roots, its stability and their change with parameters.
///
/// Where entries have denominators, the determinant is brought to lowest terms, and the roots are
/// those of its numerator.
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
}

impl Characteristic {
    /// Takes the exact determinant. Time is continuous at first.
    ///
    /// # Errors
    /// Where the matrix is not square, its determinant is identically zero, or a limit is passed.
    pub fn new(matrix: impl Into<RationalMatrix>, options: &Options) -> Result<Self> {
        let matrix = matrix.into();
        square_size("the matrix", &matrix)?;
        let (cleared, multipliers) = matrix.cleared()?;
        let mut numerator = [exact_determinant(&cleared, options)?];
        let factors = Factors::product(&multipliers);
        let denominators = factors.bases().cloned().collect();
        factors.cancel(&mut numerator)?;
        let [polynomial] = numerator;
        if polynomial.is_zero() {
            return Err(Error::input(
                "the matrix is singular: its determinant is identically zero, so every number is a root",
            ));
        }
        let (names, options) = (matrix.all_variables(), options.clone());
        Ok(Self { polynomial, denominators, names, variable: None, time: Time::default(), options })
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
        Roots::of(&self.polynomial, self.root_variable(&[])?, self.time)
    }

    /// The variable of the roots, once it and the swept parameters are seen to be all there are.
    pub(super) fn root_variable(&self, sweeps: &[&Sweep]) -> Result<&str> {
        let swept: Vec<&str> = sweeps.iter().map(|sweep| sweep.name()).collect();
        let asked = swept.iter().copied().chain(self.variable.as_deref());
        for (at, name) in asked.enumerate() {
            if self.names.index_of(name).is_none() {
                let known = if self.names.is_empty() { "none".into() } else { self.names.join(", ") };
                return Err(Error::input(format!("the matrix has no variable {name}; it has {known}")));
            }
            if swept[..at].contains(&name) {
                return Err(Error::input(format!(
                    "{name} is given twice; each parameter and the variable must differ"
                )));
            }
        }
        let others: Vec<&str> =
            self.names.iter().map(String::as_str).filter(|name| !swept.contains(name)).collect();
        let first = if self.time == Time::Discrete { "z" } else { "s" };
        let usual = [first, "s", "z", "lambda", "λ"].into_iter().find(|name| others.contains(name));
        let variable = match (self.variable.as_deref().or(usual), &others[..]) {
            (Some(variable), _) | (None, &[variable]) => variable,
            (None, []) if swept.is_empty() => first,
            (None, []) => {
                return Err(Error::input(format!(
                    "no variable is left for the roots besides {}; for a state matrix A, give {first}*eye(n) - A",
                    swept.join(" and ")
                )));
            }
            (None, _) => {
                return Err(Error::input(format!(
                    "the roots could be in any of {}; choose one with ⟨var⟩ and fix the others with ⟨set⟩",
                    others.join(", ")
                )));
            }
        };
        let free: Vec<_> =
            others.into_iter().filter(|&name| name != variable && self.polynomial.degree(name) > 0).collect();
        if free.is_empty() {
            return Ok(variable);
        }
        let settings: Vec<_> = free.iter().map(|name| format!("⟨set={name}=VALUE⟩")).collect();
        Err(Error::input(format!(
            "the roots in {variable} depend on {}, left free where a number is needed; add {}",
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
        Ok(Some(Self { polynomial, denominators, names, variable, time: self.time, options }))
    }
}
