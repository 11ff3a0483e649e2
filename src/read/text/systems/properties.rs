//! The properties and channels of a system: `sys.A`, `G.InputDelay = 2`, `G(1, 2)`.

use std::rc::Rc;

use crate::poly::{Polynomial, delay};
use crate::read::array::Array;
use crate::read::meaning::{Role, Sampling};
use crate::read::text::dialect::Dialect;
use crate::read::text::fault::{Cause, Fault, Outcome};
use crate::read::text::values::{Algebra, Form, Origin, States, Subscript, System, Value};
use crate::read::text::vocabulary;

impl Algebra {
    pub fn property(&mut self, system: &System, name: &str) -> Outcome<Value> {
        let name = name.to_ascii_lowercase();
        let item = |values: Value, index: usize| match values {
            Value::Cells(_, mut items) => items.swap_remove(index).map(Rc::unwrap_or_clone),
            other => Ok(other),
        };
        match (&*name, system.timing.sampling) {
            ("a" | "b" | "c" | "d", _) => {
                item(self.matrices_of(system)?, usize::from(name.as_bytes()[0] - b'a'))
            }
            ("ts" | "dt", Some(Sampling::Continuous)) => Ok(Value::constant(0)),
            ("ts" | "dt", Some(Sampling::Discrete(Some(seconds)))) => {
                Ok(Value::constant(crate::Number::try_from(seconds)?))
            }
            ("poles" | "zeros", _) => {
                Ok(Value::Asked(Box::new(Value::System(Box::new(system.clone()))), Role::Transfer))
            }
            // MATLAB keeps each row in a cell.
            ("num" | "numerator" | "den" | "denominator", _)
                if self.dialect == Dialect::Matlab && system.is_single() =>
            {
                Ok(Value::several([item(self.rows_of(system.clone())?, usize::from(name.starts_with('d')))?]))
            }
            _ => Err(Fault::new(Cause::Aside, format!("the property `{name}` of a system is not evaluated"))),
        }
    }

    /// The system with a property set, by a constructor's option or by an assignment.
    pub fn with_property(&mut self, mut system: System, name: &str, value: Value) -> Outcome<System> {
        let name = name.to_ascii_lowercase();
        match (&*name, &system.form) {
            _ if vocabulary::is_cosmetic(&name) => {}
            ("inputdelay" | "outputdelay" | "iodelay" | "iodelaymatrix" | "indelay" | "outdelay", _) => {
                return self.delayed(system, &name, value);
            }
            ("a" | "b" | "c" | "d" | "e", Form::States(states)) if states.are_given => {
                let mut matrices: Vec<_> = states.matrices().cloned().map(Value::matrix).collect();
                let index = usize::from(name.as_bytes()[0] - b'a');
                matrices.splice(index..matrices.len().min(index + 1), [value]);
                system.form = self.state_space(matrices)?;
            }
            _ => return Err(Fault::unknown(format!("setting `{name}` of a system is not evaluated"))),
        }
        Ok(system)
    }

    /// Multiplies each input, output or entry by exp(−sT), or by z⁻ⁿ in discrete time.
    fn delayed(&mut self, mut system: System, kind: &str, times: Value) -> Outcome<System> {
        let is_discrete = matches!(system.timing.sampling, Some(Sampling::Discrete(_)));
        let (variable, (outputs, inputs)) = (system.timing.variable().to_string(), system.sides());
        let times = self.array(times)?.entries;
        let (on_inputs, on_outputs) = (kind.starts_with("in"), kind.starts_with("out"));
        let count = if on_inputs {
            inputs
        } else if on_outputs {
            outputs
        } else {
            inputs * outputs
        };
        if times.len() != 1 && times.len() != count {
            return Err(Fault::invalid(format!("expected one delay or {count}")));
        }
        let mut factors = Vec::new();
        for time in times.iter().cycle().take(count) {
            factors.push(match is_discrete {
                true => {
                    let power = self.negate(Value::Scalar(time.clone()))?;
                    let factor =
                        self.raise(Value::Scalar(Polynomial::variable(&variable).into()), power, false)?;
                    self.scalar(factor)?
                }
                false => delay::dead_time(&variable, time)?,
            });
        }
        system.timing.variable = Some(variable);
        let mut delay = |array: &mut Array| -> Outcome<()> {
            let columns = array.sides()?.1;
            for (at, entry) in array.entries.iter_mut().enumerate() {
                let place = if on_outputs {
                    at / columns
                } else if on_inputs {
                    at % columns
                } else {
                    at % count
                };
                *entry = entry.product(&factors[place], &mut self.budget)?;
            }
            Ok(())
        };
        match &mut system.form {
            Form::States(States { b, c, d, .. })
                if !is_discrete && (on_inputs || on_outputs || count == 1) =>
            {
                [if on_outputs { c } else { b }, d].into_iter().try_for_each(&mut delay)?;
            }
            Form::States(_) => return Err(Fault::unknown("this delay of a state space is not evaluated")),
            Form::Transfer(gains, ratio) => {
                delay(gains)?;
                if let Some(ratio) = ratio {
                    let factor = self.expanded(&factors[0])?;
                    ratio.numerator = self.budget.multiply(&ratio.numerator, &factor.numerator)?;
                    ratio.denominator = self.budget.multiply(&ratio.denominator, &factor.denominator)?;
                }
            }
        }
        Ok(system)
    }

    /// Some outputs and inputs of a system. A state space keeps all its states.
    pub fn channels(&mut self, system: &System, subscripts: &[Subscript]) -> Outcome<System> {
        let (outputs, inputs) = system.sides();
        let (down, across) = match subscripts {
            [down, across] => (down.places(outputs), across.places(inputs)),
            [only] if inputs == 1 && self.dialect != Dialect::Python => (only.places(outputs), vec![0]),
            [only] if outputs == 1 && self.dialect != Dialect::Python => (vec![0], only.places(inputs)),
            _ => return Err(Fault::unknown("give a system an output and an input")),
        };
        let mut part = |array: &Array, down: Option<&[usize]>, across: Option<&[usize]>| {
            let axis = |places: Option<&[usize]>| {
                places.map_or(Subscript::All, |places| Subscript::Range(places.to_vec()))
            };
            let whole =
                Array { shape: <[usize; 2]>::from(array.sides()?).into(), entries: array.entries.clone() };
            let part = self.index(&whole, Origin::Matrix, &[axis(down), axis(across)])?;
            Some(self.array(part)?)
                .filter(|part| !part.entries.is_empty())
                .ok_or_else(|| Fault::invalid("no channel is chosen"))
        };
        let (down, across) = (Some(&down[..]), Some(&across[..]));
        let form = match &system.form {
            Form::Transfer(gains, ratio) => {
                let gains = part(gains, down, across)?;
                let ratio = ratio.clone().filter(|_| gains.entries.len() == 1);
                Form::Transfer(gains, ratio)
            }
            Form::States(states) => {
                let (b, c) = (part(&states.b, None, across)?, part(&states.c, down, None)?);
                Form::States(States {
                    b,
                    c,
                    d: part(&states.d, down, across)?,
                    a: states.a.clone(),
                    e: states.e.clone(),
                    are_given: states.are_given,
                })
            }
        };
        Ok(System { form, timing: system.timing.clone() })
    }
}
