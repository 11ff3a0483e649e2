//! A system's two forms, and the ways between them.

use crate::control::StateSpace;
use crate::det::Options;
use crate::error::{Error, Result};
use crate::poly::{Polynomial, RationalFunction};
use crate::read::array::Array;
use crate::read::meaning::Sampling;
use crate::read::text::values::{Algebra, Form, Ratio, States, System, Timing, Value};

impl Timing {
    /// That of what a constructor makes in this time.
    pub fn made(sampling: Option<Sampling>) -> Self {
        let variable = if matches!(sampling, Some(Sampling::Discrete(_))) { "z" } else { "s" };
        Self { variable: Some(variable.into()), sampling, is_made: true }
    }

    /// That of a connection of two systems.
    pub fn joined(&self, other: &Self) -> Result<Self> {
        let sampling = match (self.sampling, other.sampling) {
            (None, known) | (known, None) => known,
            (known @ Some(Sampling::Discrete(_)), Some(Sampling::Discrete(None)))
            | (Some(Sampling::Discrete(None)), known @ Some(Sampling::Discrete(_))) => known,
            (a, b) if a == b => a,
            _ => return Err(Error::input("these systems have different sample times")),
        };
        if self.variable.as_ref().zip(other.variable.as_ref()).is_some_and(|(a, b)| a != b) {
            return Err(Error::input("these systems are in different variables"));
        }
        let variable = self.variable.clone().or_else(|| other.variable.clone());
        Ok(Self { variable, sampling, is_made: self.is_made || other.is_made })
    }
}

impl System {
    /// The numbers of outputs and inputs.
    pub fn sides(&self) -> (usize, usize) {
        match &self.form {
            Form::Transfer(gains, _) | Form::States(States { d: gains, .. }) => {
                gains.sides().unwrap_or_default()
            }
        }
    }

    pub fn is_single(&self) -> bool {
        self.sides() == (1, 1)
    }

    pub fn has_delay(&self) -> bool {
        let is_delayed = |array: &Array| {
            array.entries.iter().flat_map(RationalFunction::polynomials).any(Polynomial::has_delay)
        };
        match &self.form {
            Form::Transfer(gains, _) => is_delayed(gains),
            Form::States(states) => states.matrices().any(is_delayed),
        }
    }

    /// A mere gain fits any time.
    pub fn into_value(mut self) -> Value {
        let variable = self.timing.variable();
        if let Form::Transfer(gains, ratio) = &self.form
            && self.timing.sampling == Some(Sampling::Continuous)
            && !gains
                .entries
                .iter()
                .flat_map(RationalFunction::polynomials)
                .any(|part| part.depends_on(variable))
            && ratio.as_ref().is_none_or(|ratio| !ratio.denominator.depends_on(variable))
        {
            (self.timing.variable, self.timing.sampling) = (None, None);
        }
        Value::System(Box::new(self))
    }
}

impl Algebra {
    /// What `tf('s')` or `tf('z', T)` gives.
    pub fn transform_variable(sampling: Sampling) -> Value {
        let timing = Timing { is_made: false, ..Timing::made(Some(sampling)) };
        let form =
            Form::Transfer(RationalFunction::from(Polynomial::variable(timing.variable())).into(), None);
        System { form, timing }.into_value()
    }

    /// A system, or a value as a gain.
    pub fn system(&self, value: Value) -> Result<System> {
        match value {
            Value::System(system) => Ok(*system),
            other => Ok(System { form: Form::Transfer(self.array(other)?, None), timing: Timing::default() }),
        }
    }

    /// An entry with its denominator multiplied out.
    pub fn expanded(&mut self, entry: &RationalFunction) -> Result<Ratio> {
        let mut denominator = Polynomial::from(1);
        for (factor, power) in &entry.denominator {
            let raised = self.budget.raise(factor, *power)?;
            denominator = self.budget.multiply(&denominator, &raised)?;
        }
        Ok(Ratio { numerator: entry.numerator.clone(), denominator })
    }

    /// numerator / denominator, which keeps what they have in common.
    pub fn quotient(&mut self, numerator: &RationalFunction, denominator: &RationalFunction) -> Result<Form> {
        let (above, below) = (self.expanded(numerator)?, self.expanded(denominator)?);
        let numerator = self.budget.multiply(&above.numerator, &below.denominator)?;
        let denominator = self.budget.multiply(&above.denominator, &below.numerator)?;
        self.of_ratio(Ratio { numerator, denominator })
    }

    pub fn of_ratio(&mut self, ratio: Ratio) -> Result<Form> {
        let inverse = RationalFunction::from(ratio.denominator.clone()).reciprocal(&[], &mut self.budget)?;
        let gain = RationalFunction::from(ratio.numerator.clone()).product(&inverse, &mut self.budget)?;
        Ok(Form::Transfer(gain.into(), Some(ratio)))
    }

    /// The transfer matrix and, if it is a single fraction, that with nothing cancelled.
    pub fn transfer(&mut self, system: System) -> Result<(Array, Option<Ratio>)> {
        let states = match system.form {
            Form::Transfer(gains, None) if gains.entries.len() == 1 => {
                return self.expanded(&gains.entries[0]).map(|ratio| (gains, Some(ratio)));
            }
            Form::Transfer(gains, ratio) => return Ok((gains, ratio)),
            Form::States(states) => states,
        };
        let (gains, mut numerators, denominator) =
            self.over_common_denominator(states, system.timing.variable())?;
        Ok((gains, (numerators.len() == 1).then(|| Ratio { numerator: numerators.remove(0), denominator })))
    }

    /// The transfer matrix, and its numerators over det(sE − A).
    pub fn over_common_denominator(
        &mut self,
        states: States,
        variable: &str,
    ) -> Result<(Array, Vec<Polynomial>, Polynomial)> {
        let order = states.a.sides()?.0;
        let pencil = self
            .identity(order)
            .and_then(|unit| self.scaled(&unit, &Polynomial::variable(variable).into()))?;
        self.pay_for_elimination(order, states.matrices().chain([&pencil]))?;
        let States { a, b, c, d, e, .. } = states;
        let plant = StateSpace::new(a.into_matrix()?, b.into_matrix()?, c.into_matrix()?)?
            .feedthrough(d.into_matrix()?)?;
        let plant = e.into_iter().try_fold(plant, |plant, e| plant.descriptor(e.into_matrix()?))?;
        self.entries_of(&plant.transfer_function(variable, &Options::new())?)
    }

    /// The state space of a system that is one, a gain, or a single proper fraction. That has the
    /// controller form: the denominator in the first row of A, and ones below the diagonal.
    pub fn realized(&mut self, system: &System, variable: &str) -> Result<Option<States>> {
        let (outputs, inputs) = system.sides();
        let (gains, ratio) = match &system.form {
            Form::States(states) => return Ok(Some(states.clone())),
            Form::Transfer(..) => self.transfer(system.clone())?,
        };
        let Some(Ratio { numerator, denominator }) = ratio else {
            if gains
                .entries
                .iter()
                .flat_map(RationalFunction::polynomials)
                .any(|part| part.degree(variable) > 0)
            {
                return Ok(None);
            }
            let (a, b, c) = (self.zeros(0, 0)?, self.zeros(0, inputs)?, self.zeros(outputs, 0)?);
            return Ok(Some(States {
                a,
                b,
                c,
                d: Array { shape: vec![outputs, inputs], ..gains },
                e: None,
                are_given: false,
            }));
        };
        let (above, below) =
            (self.coefficients(&numerator, variable)?, self.coefficients(&denominator, variable)?);
        if above.len() > below.len() || below[0].numerator.has_delay() {
            return Ok(None);
        }
        let (order, scale) = (below.len() - 1, below[0].reciprocal(&[], &mut self.budget)?);
        let row = |entries: &[RationalFunction]| Array {
            shape: vec![1, entries.len()],
            entries: entries.to_vec().into(),
        };
        let above = self.padded(above, below.len());
        let d = self.scaled(&row(&above[..1]), &scale)?;
        let first_row = self.scaled(&row(&below[1..]), &scale.map_coefficients(|number| -number))?;
        let (own, through) =
            (self.scaled(&row(&above[1..]), &scale)?, self.scaled(&first_row, &d.entries[0])?);
        let mut a = self.filled(order, order, |i, j| i == j + 1)?;
        a.entries.splice(..order, first_row.entries);
        Ok(Some(States {
            a,
            b: self.filled(order, 1, |i, _| i == 0)?,
            c: self.plus(own, through)?,
            d,
            e: None,
            are_given: false,
        }))
    }

    /// The greatest common divisor, paid for, and each polynomial without it.
    pub fn coprime(&mut self, a: &Polynomial, b: &Polynomial) -> Result<[Polynomial; 2]> {
        if a.as_constant().is_some() || b.as_constant().is_some() {
            return Ok([a.clone(), b.clone()]);
        }
        if a == b {
            return Ok([1.into(), 1.into()]);
        }
        let size = |p: &Polynomial| {
            p.occurring()
                .iter()
                .map(|x| f64::from(p.degree(x)) + 1.0)
                .product::<f64>()
                .min(1e4 * p.sparse_terms().len() as f64)
        };
        let degree = |p: &Polynomial| p.occurring().iter().map(|x| f64::from(p.degree(x))).sum::<f64>();
        self.budget.spend(500.0 + (size(a) + size(b)) * (degree(a) + degree(b)))?;
        self.budget.multiply(a, b)?;
        let common = a.gcd(b)?;
        Ok(match (a.divide_exactly(&common), b.divide_exactly(&common)) {
            (Some(a), Some(b)) => [a, b],
            _ => [a.clone(), b.clone()],
        })
    }
}
