//! A model with parameters, and the exact test of one of its members.

use dashu_ratio::RBig;

use super::factors::Parts;
use super::point::{Flaw, Point, Witness};
use crate::control::smith::pole_polynomial;
use crate::control::{Characteristic, Remarks, Roots, Subject, Time};
use crate::det::Options;
use crate::error::Result;
use crate::number::Number;
use crate::poly::{Polynomial, RationalMatrix};

/// What one member of a family is.
pub(super) enum Member {
    Stable,
    Unstable(Witness),
    /// A root that is not stable cancels, and the others are stable.
    Cancels,
    /// A root is too near the boundary to tell, or has left the unit circle for infinity.
    Undecided,
}

pub(super) struct Family<'a> {
    pub equation: &'a Characteristic,
    pub names: Vec<String>,
    pub parts: Parts,
    /// The model's fractions in the variable, in which roots may cancel at a point.
    fractions: Option<&'a RationalMatrix>,
}

impl<'a> Family<'a> {
    pub fn new(
        equation: &'a Characteristic,
        matrix: Option<&'a RationalMatrix>,
        names: &[&str],
        question: &str,
    ) -> Result<Self> {
        let parts = Parts::new(equation, names, question)?;
        let has_poles = equation.denominators.iter().any(|factor| factor.degree(&parts.variable) > 0);
        let names = names.iter().map(|&name| name.into()).collect();
        Ok(Self { equation, names, parts, fractions: matrix.filter(|_| has_poles) })
    }

    pub fn time(&self) -> Time {
        self.equation.time
    }

    pub fn point(&self, values: &[RBig]) -> Point {
        Point::new(&self.names, values)
    }

    /// About the operations that [`Self::member`] takes.
    pub fn member_cost(&self) -> usize {
        let degree = self.equation.polynomial.degree(&self.parts.variable) as usize;
        5000 * (degree + 2).pow(2) + 100 * self.names.len() * self.equation.polynomial.terms().len()
    }

    /// A polynomial with the parameters fixed.
    pub fn at(&self, polynomial: &Polynomial, values: &[RBig]) -> Result<Polynomial> {
        fixed(polynomial, &self.names, values)
    }

    /// Judges the model at a point as [`Model::roots`](crate::control::Model::roots) would.
    pub fn member(&self, values: &[RBig]) -> Result<Member> {
        let witness = |flaw, roots| Ok(Member::Unstable(Witness { point: self.point(values), flaw, roots }));
        for denominator in &self.equation.denominators {
            if self.at(denominator, values)?.is_zero() {
                return witness(Flaw::Undefined, None);
            }
        }
        let (polynomial, variable) = (self.at(&self.equation.polynomial, values)?, &*self.parts.variable);
        if polynomial.is_zero() {
            return witness(Flaw::Singular, None);
        }
        let mut roots = Roots::of(&polynomial, variable, self.time())?;
        let escapes = self.time() == Time::Discrete
            && polynomial.degree(variable) < self.equation.polynomial.degree(variable);
        match roots.is_stable() {
            Some(false) => {}
            Some(true) if !escapes => return Ok(Member::Stable),
            _ => return Ok(Member::Undecided),
        }
        if let Some(left) =
            self.uncancelled(values)?.filter(|left| left.degree(variable) < polynomial.degree(variable))
        {
            roots = Roots::of(&left, variable, self.time())?;
            if roots.is_stable() != Some(false) {
                return Ok(Member::Cancels);
            }
        }
        roots.remarks.subject = self.equation.remarks.subject;
        witness(Flaw::Root, Some(roots))
    }

    /// The polynomial that a model with fractions has once the parameters are fixed in it.
    fn uncancelled(&self, values: &[RBig]) -> Result<Option<Polynomial>> {
        let Some(matrix) = self.fractions else { return Ok(None) };
        let matrix = self.names.iter().zip(values).try_fold(matrix.clone(), |matrix, (name, value)| {
            matrix.substitute(name, &Number::rational(value.clone()))
        })?;
        let quiet = Options::new().method(self.equation.options.method);
        let polynomial = match self.equation.remarks.subject {
            Subject::Poles => Some(pole_polynomial(&matrix, &quiet, &mut Remarks::default())?),
            _ => Characteristic::unless_singular(&matrix, &quiet)?.map(|equation| equation.polynomial),
        };
        // A gain that is no parameter may still be a factor.
        let moving = |p: Polynomial| p.quotient(&p.content(&[&self.parts.variable])?);
        polynomial.map(moving).transpose()
    }
}

/// A polynomial with these variables fixed at these values.
pub(super) fn fixed(polynomial: &Polynomial, names: &[String], values: &[RBig]) -> Result<Polynomial> {
    let mut settings = names.iter().zip(values);
    settings.try_fold(polynomial.clone(), |rest, (name, value)| {
        rest.substitute(name, &Number::rational(value.clone()))
    })
}
