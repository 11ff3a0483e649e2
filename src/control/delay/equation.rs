//! An equation with delays, and its roots where nothing is left free.

use super::cancellation::Cancellation;
use super::factored::Factored;
use super::function::Function;
use super::terms::terms;
use super::winding::Counter;
use crate::control::{Root, Roots, Side, Time};
use crate::det::{Options, Work};
use crate::error::{Error, Result};
use crate::poly::Polynomial;

/// The most unstable roots that are counted without being found.
const MOST_COUNTED: usize = 100_000;

/// `polynomial` = 0, for a real polynomial in the variable, its delays and at most one parameter.
pub(in crate::control) struct Equation<'a> {
    pub polynomial: &'a Polynomial,
    pub variable: &'a str,
    /// The model is undefined where one of these is zero.
    pub denominators: &'a [Polynomial],
    pub cancellation: Cancellation,
    pub options: &'a Options,
    pub work: &'a Work,
}

impl Equation<'_> {
    /// The roots right of the line, or else of one that has the rightmost few, and the verdict.
    pub fn roots(&self, line: Option<f64>) -> Result<Roots> {
        self.work.begin("roots", 1)?;
        let mut factored = Factored::new(self.polynomial, self.variable, self.work)?;
        factored.origin = factored.origin.saturating_sub(self.cancellation.at_origin);
        let line = if line.is_some() { line } else { factored.line()? };
        let roots =
            Roots::listing(self.checked(factored.roots(line.unwrap_or(0.0).min(0.0))?)?, Time::Continuous);
        Ok(line.into_iter().fold(roots, Roots::cut_at))
    }

    /// The number of roots on or right of the axis, but for those at 0, of a polynomial without parameters.
    pub(super) fn unstable(&self, polynomial: &Polynomial) -> Result<i64> {
        if polynomial.has_delay() {
            let function = Function::new(terms(polynomial, self.variable)?, self.variable)?;
            function.check_type(self.variable, 0.0)?;
            if let Some(count) = Counter::new(&function, MOST_COUNTED, self.work).right_of(0.0)? {
                return Ok(count as i64);
            }
        }
        // A root is on the axis or very near it.
        let mut factored = Factored::new(polynomial, self.variable, self.work)?;
        factored.origin = 0;
        let count = |root: &Root| match root.side() {
            Side::Stable => Ok(0),
            Side::Unknown => {
                Err(Error::limit("cannot tell: a root is nearer the axis than the limit of precision shows"))
            }
            _ => Ok(1),
        };
        self.checked(factored.roots(0.0)?)?.iter().map(count).sum()
    }

    /// The roots, unless one may cancel.
    fn checked(&self, roots: Vec<Root>) -> Result<Vec<Root>> {
        let is_doubtful = |root: &&Root| root.real().is_zero() && !root.imaginary().is_zero();
        match roots.iter().find(is_doubtful).filter(|_| self.cancellation.may_be_on_axis) {
            Some(root) => Err(Error::input(format!(
                "the mode at {} = {root} may cancel through a delay, since the fraction holds pi, and that is not decided; give the characteristic equation without denominators",
                self.variable
            ))),
            None => Ok(roots),
        }
    }
}
