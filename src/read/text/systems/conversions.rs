//! Calls that change a system or take it apart: `c2d`, `minreal`, `ss2tf`, `tfdata` and their kin.

use dashu_ratio::RBig;

use crate::number::Number;
use crate::poly::{Polynomial, RationalFunction};
use crate::read::array::Array;
use crate::read::meaning::Sampling;
use crate::read::text::dialect::Dialect;
use crate::read::text::fault::{Cause, Fault, Outcome};
use crate::read::text::values::{
    Algebra, Call, Form, Origin, Ratio, States, Subscript, System, Timing, Value, wrong_arguments,
};
use crate::read::text::vocabulary::{Constructor, Package};

impl Algebra {
    pub(super) fn convert(&mut self, constructor: Constructor, call: &mut Call) -> Outcome<Value> {
        let mut arguments = std::mem::take(&mut call.arguments);
        let loose = |form| System { form, timing: Timing::made(None) };
        let is_system = matches!(arguments.first(), Some(Value::System(_)));
        match (constructor, arguments.len()) {
            (Constructor::Pade, 1 | 2) if !is_system => self.pade(arguments),
            (Constructor::Sampled, 1..=3) if is_system => {
                self.sampled(arguments, call).map(System::into_value)
            }
            (Constructor::Sampled, 3) if call.results == 2 => {
                let period = self.scalar(arguments.remove(2))?;
                let Form::States(states) = self.state_space(arguments)? else {
                    return Err(wrong_arguments());
                };
                let States { a, b, .. } = self.held(states, &period)?;
                Ok(Value::several([a, b].map(Value::matrix)))
            }
            (Constructor::Minimal, 1) if is_system && call.results == 1 => {
                self.minimal(self.system(arguments.remove(0))?)
            }
            (Constructor::ToTransfer | Constructor::ToStates, 1) if call.results == 1 => {
                Ok(arguments.remove(0))
            }
            (Constructor::ToTransfer, 4 | 5) => {
                let first = i64::from(self.dialect != Dialect::Python);
                let input = arguments.drain(4..).next().or_else(|| call.option(&["input"]));
                let input = input.map_or(Ok(0), |input| {
                    Value::constant(input.to_integer()?.saturating_sub(first)).to_size()
                })?;
                let system = loose(self.state_space(arguments)?);
                if call.results == 1 && call.package == Some(Package::Control) {
                    return Ok(system.into_value());
                }
                let channel = self.channels(&system, &[Subscript::All, Subscript::One(input)])?;
                // Alone, the call stands for its argument.
                if call.results == 1 && self.dialect != Dialect::Python {
                    Ok(channel.into_value())
                } else {
                    self.rows_of(channel)
                }
            }
            (Constructor::ToStates, 2) => {
                let system = loose(self.fractions(arguments.remove(0), arguments.remove(0), "s", false)?);
                if call.results == 1 {
                    return Ok(system.into_value());
                }
                self.note("`tf2ss` was taken to give the controller form, as in MATLAB and SciPy");
                let states = self.realized(&system, "s")?.ok_or_else(wrong_arguments)?;
                self.matrices_of(&loose(Form::States(States { are_given: true, ..states })))
            }
            (Constructor::SteadyGain, 1) if is_system => {
                let system = self.system(arguments.remove(0))?;
                let variable = system.timing.variable().to_string();
                let (at_rest, gains) = (Number::from(i32::from(variable == "z")), self.transfer(system)?.0);
                let gains = self.map(Value::matrix(gains), |_, entry| entry.substitute(&variable, &at_rest));
                gains.map_err(|_| Fault::new(Cause::Aside, "this steady gain is not finite"))
            }
            (Constructor::StateData, 1) => self.matrices_of(&self.system(arguments.remove(0))?),
            (Constructor::TransferData, 2)
                if arguments[1].as_text().is_some_and(|form| form.starts_with('v')) =>
            {
                self.rows_of(self.system(arguments.remove(0))?)
            }
            _ => Err(wrong_arguments()),
        }
    }

    /// A, B, C and D.
    pub(super) fn matrices_of(&self, system: &System) -> Outcome<Value> {
        let Form::States(States { a, b, c, d, e: None, are_given: true }) = &system.form else {
            return Err(Fault::new(Cause::Realization, "each tool chooses its own states for this system"));
        };
        let origin = if self.dialect == Dialect::Python { Origin::Entrywise } else { Origin::Matrix };
        Ok(Value::several([a, b, c, d].map(|matrix| Value::Array(matrix.clone(), origin))))
    }

    /// The coefficients of the numerators, a row for each output, and those of the denominator, at one length.
    pub(super) fn rows_of(&mut self, system: System) -> Outcome<Value> {
        let variable = system.timing.variable().to_string();
        let (above, below) = match system.form {
            _ if system.has_delay() || system.sides().1 != 1 => return Err(wrong_arguments()),
            Form::States(states) => {
                let (_, above, below) = self.over_common_denominator(states, &variable)?;
                // Toolboxes give det(sI − A) itself, whatever was cleared from it.
                let lead = self.coefficients(&below, &variable)?.remove(0).numerator;
                let monic = |part: &Polynomial| part.divide_exactly(&lead).ok_or_else(wrong_arguments);
                (above.iter().map(monic).collect::<Outcome<_>>()?, monic(&below)?)
            }
            Form::Transfer(..) => {
                let Ratio { numerator, denominator } =
                    self.transfer(system)?.1.ok_or_else(wrong_arguments)?;
                (vec![numerator], denominator)
            }
        };
        let length =
            above.iter().chain([&below]).map(|part| part.degree(&variable) as usize + 1).max().unwrap_or(1);
        let mut rows = Vec::new();
        for part in above.iter().chain([&below]) {
            let coefficients = self.coefficients(part, &variable)?;
            rows.push(self.padded(coefficients, length));
        }
        let below = self.row(rows.pop().unwrap_or_default());
        let above = Array { shape: vec![rows.len(), length], entries: rows.concat().into() };
        Ok(Value::several([Value::Array(above, below.origin()), below]))
    }

    /// The rows of p(−s)/p(s) ≈ exp(−sT), where p has cₖ₊₁ = cₖ·T·(n − k)/((2n − k)(k + 1)) and leads with 1.
    fn pade(&mut self, mut arguments: Vec<Value>) -> Outcome<Value> {
        const MOST_ORDER: usize = 100;
        let order = arguments.drain(1..).next().map_or(Ok(1), |order| order.to_size())?;
        let time = self.scalar(arguments.remove(0))?;
        if order > MOST_ORDER || self.dialect == Dialect::Julia {
            return Err(wrong_arguments());
        }
        let (inverse, mut below) = (time.reciprocal(&[], &mut self.budget)?, vec![self.entry(1)]);
        for k in (0..order).rev() {
            let growth =
                Number::rational(RBig::from_parts(((2 * order - k) * (k + 1)).into(), (order - k).into()));
            below.push(
                below[order - 1 - k]
                    .product(&inverse, &mut self.budget)?
                    .map_coefficients(|number| number * &growth),
            );
        }
        let signed = |(at, c): (usize, &RationalFunction)| {
            c.map_coefficients(|x| if (order - at) % 2 == 1 { -x } else { x.clone() })
        };
        Ok(Value::several([self.row(below.iter().enumerate().map(signed).collect()), self.row(below)]))
    }

    fn minimal(&mut self, system: System) -> Outcome<Value> {
        self.note("`minreal` cancelled only what is exactly common, with no tolerance");
        let timing = Timing { is_made: true, ..system.timing.clone() };
        let form = match self.transfer(system)? {
            (_, Some(ratio)) => {
                let [numerator, denominator] = self.coprime(&ratio.numerator, &ratio.denominator)?;
                self.of_ratio(Ratio { numerator, denominator })?
            }
            (gains, None) => Form::Transfer(gains, None),
        };
        Ok(System { form, timing }.into_value())
    }

    /// `c2d` by a zero-order hold, or exactly by Tustin's or Euler's rule.
    fn sampled(&mut self, mut arguments: Vec<Value>, call: &mut Call) -> Outcome<System> {
        let system = self.system(arguments.remove(0))?;
        let mut arguments = arguments.into_iter();
        let period = arguments.next().or_else(|| call.option(&["ts", "dt"])).ok_or_else(wrong_arguments)?;
        let method =
            arguments.next().or_else(|| call.option(&["method"])).unwrap_or(Value::Text("zoh".into()));
        if system.has_delay() || system.timing.variable() != "s" {
            return Err(Fault::unknown("only a continuous system with no delay is sampled"));
        }
        let timing =
            Timing::made(self.sampling(Some(period.clone()))?.filter(|time| *time != Sampling::Continuous));
        let (period, z) = (self.scalar(period)?, Polynomial::variable("z"));
        let rule = match method.as_text().unwrap_or_default() {
            _ if timing.sampling.is_none() => return Err(wrong_arguments()),
            "zoh" | "z" => {
                let states = self.realized(&system, "s")?.ok_or_else(wrong_arguments)?;
                let form = if states.a.entries.is_empty() {
                    system.form
                } else {
                    Form::States(self.held(states, &period)?)
                };
                return Ok(System { form, timing });
            }
            "tustin" | "bilinear" | "t" => (2 * &z - 2, &z + 1),
            "euler" | "forward_diff" | "fwdeuler" => (&z - 1, 1.into()),
            "backward_diff" => (&z - 1, z),
            method => {
                return Err(Fault::unknown(format!("sampling by the method `{method}` is not evaluated")));
            }
        };
        // s = above/below, and each polynomial is cleared by the same power of `below`.
        let below = RationalFunction::from(rule.1).product(&period, &mut self.budget)?;
        let s = RationalFunction::from(rule.0)
            .product(&below.reciprocal(&[], &mut self.budget)?, &mut self.budget)?;
        let is_state_space = matches!(system.form, Form::States(_));
        let form = match self.transfer(system)? {
            (_, Some(Ratio { numerator, denominator })) => {
                let clear =
                    below.power(numerator.degree("s").max(denominator.degree("s")), &mut self.budget)?;
                let [above, below] = [numerator, denominator]
                    .map(|part| self.composed(&part.into(), "s", &s)?.product(&clear, &mut self.budget));
                self.quotient(&above?, &below?)?
            }
            _ if is_state_space => {
                return Err(Fault::unknown("this method is evaluated only for one input and one output"));
            }
            (gains, None) => {
                let gains =
                    self.map(Value::matrix(gains), |algebra, entry| algebra.composed(entry, "s", &s))?;
                Form::Transfer(self.array(gains)?, None)
            }
        };
        Ok(System { form, timing })
    }
}
