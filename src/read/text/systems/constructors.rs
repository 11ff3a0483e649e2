//! `ss`, `tf`, `zpk`, `pid`, `syslin` and their kin, with their sample times and options.

use crate::error::Result;
use crate::poly::{Polynomial, RationalFunction, delay};
use crate::read::array::Array;
use crate::read::meaning::Sampling;
use crate::read::text::dialect::Dialect;
use crate::read::text::fault::{Fault, Outcome};
use crate::read::text::syntax::Operator;
use crate::read::text::values::{Algebra, Call, Form, States, System, Timing, Value, wrong_arguments};
use crate::read::text::vocabulary::{Constructor, Package};

impl Algebra {
    pub fn construct(&mut self, constructor: Constructor, call: &mut Call) -> Outcome<Value> {
        // MATLAB gives its options as pairs of a name and a value.
        let is_pair =
            |pair: &[Value]| matches!(pair, [Value::Text(name), _] if name.len() > 1 && !name.contains(' '));
        while !self.dialect.shares_arrays()
            && call.arguments.len() > 2
            && is_pair(&call.arguments[call.arguments.len() - 2..])
        {
            if let (Some(value), Some(Value::Text(name))) = (call.arguments.pop(), call.arguments.pop()) {
                call.options.push((name, value));
            }
        }
        call.options.iter_mut().for_each(|option| option.0.make_ascii_lowercase());
        let system = match constructor {
            Constructor::Feedback => self.closed_loop(call)?,
            Constructor::Series | Constructor::Parallel | Constructor::Append => self.chained(call)?,
            Constructor::Syslin => self.syslin(call)?,
            Constructor::Pid => self.pid(call)?,
            Constructor::Delay if self.dialect == Dialect::Julia => {
                let [time] = call.exactly()?;
                let factor = delay::dead_time("s", &self.scalar(time)?)?;
                System {
                    form: Form::Transfer(factor.into(), None),
                    timing: Timing::made(Some(Sampling::Continuous)),
                }
            }
            Constructor::StateSpace
            | Constructor::Descriptor
            | Constructor::Transfer
            | Constructor::Filter
            | Constructor::Factored
            | Constructor::Linear => self.made(constructor, call)?,
            _ => return self.convert(constructor, call),
        };
        let options = std::mem::take(&mut call.options);
        let system = options
            .into_iter()
            .try_fold(system, |system, (name, value)| self.with_property(system, &name, value))?;
        if call.results == 1 { Ok(system.into_value()) } else { self.rows_of(system) }
    }

    /// The time that a sample time declares. Python's `True` is a 1 here, and its `None` leaves it open.
    pub(super) fn sampling(&mut self, time: Option<Value>) -> Outcome<Option<Sampling>> {
        Ok(match time {
            None => Some(Sampling::Continuous),
            Some(Value::Nothing) => None,
            Some(time) if time.is_empty() => Some(Sampling::Discrete(None)),
            Some(time) => {
                let time = self.scalar(time)?;
                Some(match self.ball(&time) {
                    Some(seconds) => Sampling::of(seconds.to_rationals().0.to_f64().value()),
                    None => Sampling::Discrete(None),
                })
            }
        })
    }

    fn made(&mut self, constructor: Constructor, call: &mut Call) -> Outcome<System> {
        let mut arguments = std::mem::take(&mut call.arguments);
        let is_scipy = call.package == Some(Package::Signal) || constructor == Constructor::Linear;
        let count = match (constructor, &arguments[..]) {
            (_, [Value::System(_)]) => {
                let mut system = self.system(arguments.remove(0))?;
                system.timing.is_made = true;
                return Ok(system);
            }
            (Constructor::Transfer | Constructor::Factored, [Value::Text(_), ..]) => 1,
            (Constructor::Linear, all) => all.len(),
            (Constructor::Transfer | Constructor::Filter, _) => 2,
            (Constructor::Factored, _) => 3,
            (Constructor::Descriptor, _) => 5,
            _ => 4,
        };
        if arguments.len() > count + usize::from(!is_scipy) {
            return Err(wrong_arguments());
        }
        let time = arguments
            .drain(count.min(arguments.len())..)
            .next()
            .or_else(|| call.option(&["dt", "ts", "tsam"]));
        let variable = call.option(&["variable"]);
        let is_discrete = |name: &Value| name.as_text().is_some_and(|name| name.starts_with(['z', 'q']));
        let is_ascending = constructor == Constructor::Filter
            || variable.as_ref().and_then(Value::as_text).is_some_and(|name| name.ends_with("^-1"));
        let is_sampled =
            is_ascending || call.name == "dlti" || variable.iter().chain(arguments.first()).any(is_discrete);
        let timing = Timing::made(if time.is_none() && is_sampled {
            Some(Sampling::Discrete(None))
        } else {
            self.sampling(time)?
        });
        let x = timing.variable().to_string();
        let form = match (count, &arguments[..]) {
            (1, [Value::Text(name)]) if *name == x || ["p", "q"].contains(&&**name) => {
                return Ok(
                    self.system(Self::transform_variable(timing.sampling.unwrap_or(Sampling::Continuous)))?
                );
            }
            (_, [_]) => Form::Transfer(self.array(arguments.remove(0))?, None),
            (2, [_, _]) => self.fractions(arguments.remove(0), arguments.remove(0), &x, is_ascending)?,
            (3, [zeros, poles, gain]) => {
                let (zeros, poles) = (
                    self.with_roots(&self.vector(zeros.clone())?)?,
                    self.with_roots(&self.vector(poles.clone())?)?,
                );
                let above =
                    self.polynomial_in(&x, &zeros)?.product(&self.scalar(gain.clone())?, &mut self.budget)?;
                let below = self.polynomial_in(&x, &poles)?;
                self.quotient(&above, &below)?
            }
            (5, [_, _, _, _, _]) if self.dialect == Dialect::Julia => {
                // Julia's order is A, E, B, C, D.
                arguments[1..].rotate_left(1);
                self.state_space(arguments)?
            }
            (4, [_, _, ..]) | (5, [_, _, _, _, _]) => self.state_space(arguments)?,
            _ => return Err(wrong_arguments()),
        };
        Ok(System { form, timing })
    }

    /// Rows of coefficients, or a table of such rows, over others. `is_ascending` reads powers of 1/z.
    pub(super) fn fractions(
        &mut self,
        above: Value,
        below: Value,
        variable: &str,
        is_ascending: bool,
    ) -> Outcome<Form> {
        let ((rows, above), (_, below)) = (self.table_of_rows(above)?, self.table_of_rows(below)?);
        if above.is_empty() || below.len() != above.len() && below.len() != 1 {
            return Err(Fault::invalid("the numerators and the denominators differ in number"));
        }
        let mut entries = Vec::new();
        let is_single = above.len() == 1;
        for (mut above, mut below) in above.into_iter().zip(below.into_iter().cycle()) {
            if is_ascending {
                let length = above.len().max(below.len());
                [&mut above, &mut below].into_iter().for_each(|row| row.resize(length, self.entry(0)));
            }
            let (above, below) =
                (self.polynomial_in(variable, &above)?, self.polynomial_in(variable, &below)?);
            match self.quotient(&above, &below)? {
                Form::Transfer(gain, _) if !is_single => entries.extend(gain.entries),
                form => return Ok(form),
            }
        }
        Ok(Form::Transfer(Array { shape: vec![rows, entries.len() / rows], entries: entries.into() }, None))
    }

    /// The number of outputs, and the coefficients of each entry.
    fn table_of_rows(&mut self, value: Value) -> Outcome<(usize, Vec<Vec<RationalFunction>>)> {
        let is_nested = match &value {
            Value::Cells(..) => self.dialect == Dialect::Python,
            Value::Array(array, _) => array.shape.len() == 3,
            _ => false,
        };
        let (rows, items) = match value {
            _ if is_nested => {
                let rows = self.items(value)?;
                let (count, rows) =
                    (rows.len(), rows.into_iter().map(|row| self.items(row)).collect::<Outcome<Vec<_>>>()?);
                rows.iter()
                    .all(|row| row.len() == rows[0].len())
                    .then_some(())
                    .ok_or_else(wrong_arguments)?;
                (count, rows.concat())
            }
            Value::Cells(rows, _) => (rows, self.items(value)?),
            // Braces of equal rows, in a language that could not be told.
            Value::Array(ref array, origin)
                if origin.is_entrywise() && self.dialect == Dialect::Unknown && array.shape.len() == 2 =>
            {
                (1, self.items(value)?)
            }
            _ => (1, vec![value]),
        };
        Ok((rows, items.into_iter().map(|item| self.vector(item)).collect::<Result<_>>()?))
    }

    /// A, B, and perhaps C, D and E. A flat B or C is turned to fit, and a lone 0 is a D of any shape.
    pub(super) fn state_space(&mut self, matrices: Vec<Value>) -> Outcome<Form> {
        let mut matrices = self.arrays(matrices)?.into_iter();
        let mut next = || matrices.next().filter(|matrix| !matrix.entries.is_empty());
        let (a, b, c, d, e) = (next(), next(), next(), next(), next());
        let Some(a) = a else { return Ok(Form::Transfer(d.ok_or_else(wrong_arguments)?, None)) };
        let (order, is_python) = (a.sides()?.0, self.dialect == Dialect::Python);
        let fitted = |matrix: Array, name: &str, rows: Option<usize>, columns: Option<usize>| {
            let fits = |(i, j): (usize, usize)| {
                rows.is_none_or(|rows| rows == i) && columns.is_none_or(|columns| columns == j)
            };
            let (i, j) = matrix.sides()?;
            let shape = [(i, j), (j, i)]
                .into_iter()
                .take(if is_python && matrix.shape.len() == 1 { 2 } else { 1 })
                .find(|&sides| fits(sides));
            let cause = || {
                Fault::invalid(format!(
                    "{name} is {i}×{j}, which does not fit a system of order {order} here"
                ))
            };
            shape.map(|(i, j)| Array { shape: vec![i, j], ..matrix }).ok_or_else(cause)
        };
        let (a, b) = (
            fitted(a, "A", None, Some(order))?,
            fitted(b.ok_or_else(wrong_arguments)?, "B", Some(order), None)?,
        );
        let is_unit = |c: &Array| *c.entries == [Polynomial::variable("I").into()];
        let c = match c.filter(|c| !is_unit(c)) {
            Some(c) => fitted(c, "C", None, Some(order))?,
            None => self.identity(order)?,
        };
        let (outputs, inputs) = (c.sides()?.0, b.sides()?.1);
        let d = match d.filter(|d| d.entries.len() > 1 || !d.entries[0].numerator.is_zero()) {
            Some(d) => fitted(d, "D", Some(outputs), Some(inputs))?,
            None => self.zeros(outputs, inputs)?,
        };
        let e = e.map(|e| fitted(e, "E", Some(order), Some(order))).transpose()?;
        Ok(Form::States(States { a, b, c, d, e, are_given: true }))
    }

    /// Scilab's `syslin(domain, A, B, C, D, x0)`, `syslin(domain, N, D)` and `syslin(domain, H)`.
    fn syslin(&mut self, call: &mut Call) -> Outcome<System> {
        let mut arguments = std::mem::take(&mut call.arguments).into_iter();
        let sampling = match arguments.next().ok_or_else(wrong_arguments)? {
            Value::Text(domain) if domain == "c" => Some(Sampling::Continuous),
            Value::Text(domain) if domain == "d" => Some(Sampling::Discrete(None)),
            domain if domain.is_empty() => None,
            period => self.sampling(Some(period))?,
        };
        let (mut arguments, mut timing) = (arguments.take(4).collect::<Vec<_>>(), Timing::made(sampling));
        let form = match arguments.len() {
            0 => return Err(wrong_arguments()),
            1 => self.system(arguments.remove(0))?.form,
            2 if arguments.iter().all(Value::is_single) => {
                let (above, below) = (self.scalar(arguments.remove(0))?, self.scalar(arguments.remove(0))?);
                self.quotient(&above, &below)?
            }
            2 => {
                let gains = self.divide(arguments.remove(0), arguments.remove(0), Operator::DotOver, &[])?;
                Form::Transfer(self.array(gains)?, None)
            }
            _ => self.state_space(arguments)?,
        };
        // The variable is whichever the polynomials were made in.
        if let Form::Transfer(gains, _) = &form {
            let names = gains.variables();
            let usual = ["s", "z", "p"].into_iter().find(|usual| names.iter().any(|name| name == usual));
            let variable =
                usual.map(String::from).or_else(|| names.first().filter(|_| names.len() == 1).cloned());
            timing.variable = variable.or(timing.variable);
        }
        Ok(System { form, timing })
    }

    /// Kp + Ki·F + Kd/(Tf + F), where F is 1/s, or Ts/(z − 1) by the forward Euler rule. The standard form,
    /// which is Julia's default, has Ki = Kp/Ti and Kd = Kp·Td.
    fn pid(&mut self, call: &mut Call) -> Outcome<System> {
        let is_julia = self.dialect == Dialect::Julia;
        let is_standard = match call.option(&["form"]).as_ref().map(Value::as_text) {
            None => is_julia || call.name == "pidstd",
            Some(Some(form @ ("standard" | "parallel"))) => form == "standard",
            Some(_) => return Err(wrong_arguments()),
        };
        let mut gains = std::mem::take(&mut call.arguments);
        let period = gains
            .drain(gains.len().min(4)..)
            .next()
            .or_else(|| if is_julia { None } else { call.option(&["ts"]) });
        if gains.is_empty() || is_julia && gains.len() > 3 {
            return Err(wrong_arguments());
        }
        let timing = Timing::made(self.sampling(period.clone())?);
        let x = Value::Scalar(Polynomial::variable(timing.variable()).into());
        let mut apply =
            |left: &Value, operator, right: &Value| self.operate(left.clone(), operator, right.clone(), &[]);
        let (zero, one) = (Value::constant(0), Value::constant(1));
        let integrator = match period.filter(|_| timing.variable() == "z") {
            Some(period) => {
                apply(&x, Operator::Minus, &one).and_then(|step| apply(&period, Operator::Over, &step))?
            }
            None => apply(&one, Operator::Over, &x)?,
        };
        gains.resize(4, zero);
        let is_given = |gain: &Value| !gain.as_constant().is_some_and(|gain| gain.is_zero());
        if is_standard {
            if is_given(&gains[3]) {
                gains[3] = apply(&gains[2], Operator::Over, &gains[3])?;
            }
            if is_given(&gains[1]) {
                gains[1] = apply(&gains[0], Operator::Over, &gains[1])?;
            }
            gains[2] = apply(&gains[0], Operator::Times, &gains[2])?;
        }
        let (integral, lag) =
            (apply(&gains[1], Operator::Times, &integrator)?, apply(&gains[3], Operator::Plus, &integrator)?);
        let derivative = apply(&gains[2], Operator::Over, &lag)?;
        let total = self.sum(vec![gains.swap_remove(0), integral, derivative])?;
        Ok(System { form: Form::Transfer(self.array(total)?, None), timing })
    }
}
