//! Operators on any values, and the connections of systems. A connection cancels no mode.

use crate::error::{Error, Result};
use crate::poly::{Polynomial, RationalFunction};
use crate::read::array::Array;
use crate::read::text::dialect::Dialect;
use crate::read::text::fault::Outcome;
use crate::read::text::syntax::Operator;
use crate::read::text::values::{Algebra, Call, Form, Ratio, States, System, Timing, Value, wrong_arguments};
use crate::read::text::vocabulary::Elementary;

const UNTRACKED: &str =
    "a mode that cancels in a connection of transfer matrices is not seen; connect state spaces to keep it";

fn has_states(system: &System) -> bool {
    matches!(system.form, Form::States(_))
}

impl Algebra {
    /// `left operator right`. `likely_factors` are those of a divisor.
    pub fn operate(
        &mut self,
        left: Value,
        operator: Operator,
        right: Value,
        likely_factors: &[Polynomial],
    ) -> Result<Value> {
        if operator == Operator::Feedback {
            let (plant, path) = (self.system(left)?, self.system(right)?);
            return self.feedback(plant, path, &self.entry(-1)).map(System::into_value);
        }
        if !matches!(left, Value::System(_)) && !matches!(right, Value::System(_)) {
            return self.on_plain(left, operator, right, likely_factors);
        }
        if matches!(operator, Operator::Power | Operator::DotPower) {
            return self.system_power(left, right, operator == Operator::DotPower);
        }
        let (left, right) = (self.system(left)?, self.system(right)?);
        self.connect(left, operator, right, likely_factors).map(System::into_value)
    }

    fn on_plain(
        &mut self,
        left: Value,
        operator: Operator,
        right: Value,
        likely_factors: &[Polynomial],
    ) -> Result<Value> {
        match operator {
            Operator::Plus => self.sum(vec![left, right]),
            Operator::Minus => self.negate(right).and_then(|right| self.sum(vec![left, right])),
            Operator::Over | Operator::DotOver => self.divide(left, right, operator, likely_factors),
            Operator::Under if left.is_single() => self.divide(right, left, Operator::Over, &[]),
            Operator::Under => self.solve(self.array(left)?, self.array(right)?).map(Value::matrix),
            Operator::Modulo | Operator::Floor => self.whole_division(&left, &right, operator),
            Operator::Power | Operator::DotPower => self.raise(left, right, operator == Operator::DotPower),
            _ => self.multiply(left, right, operator),
        }
    }

    pub fn opposite(&mut self, value: Value) -> Result<Value> {
        match value {
            Value::System(_) => self.operate(Value::constant(-1), Operator::Times, value, &[]),
            _ => self.negate(value),
        }
    }

    /// exp(−s·T), in a toolbox's `s`.
    pub fn delay(&mut self, exponent: Value) -> Result<Value> {
        let mut timing = None;
        let exponent = self.block(exponent, &mut timing)?;
        let delay = self.elementary(Elementary::Exp, "exp", Value::matrix(exponent))?;
        Ok(Self::of_blocks(self.array(delay)?, timing))
    }

    fn system_power(&mut self, base: Value, exponent: Value, entrywise: bool) -> Result<Value> {
        let mut system = self.system(base)?;
        let (timing, power) = (std::mem::take(&mut system.timing), exponent.to_integer()?);
        let (gains, ratio) = self.transfer(System { timing: timing.clone(), ..system })?;
        let gains = self.raise(Value::matrix(gains), exponent, entrywise)?;
        let mut raised = |part| self.budget.raise(&part, power.unsigned_abs() as u32);
        let ratio = match ratio {
            Some(Ratio { numerator: a, denominator: b }) => {
                let (above, below) = if power < 0 { (b, a) } else { (a, b) };
                Some(Ratio { numerator: raised(above)?, denominator: raised(below)? })
            }
            None => None,
        };
        Ok(System { form: Form::Transfer(self.array(gains)?, ratio), timing }.into_value())
    }

    /// Both as state spaces, where one is and the other can be. A lone gain is `size` of them, side by side.
    fn as_states(
        &mut self,
        systems: [&System; 2],
        sizes: [usize; 2],
        timing: &Timing,
    ) -> Result<Option<[States; 2]>> {
        if !systems.into_iter().any(has_states) {
            return Ok(None);
        }
        let mut both = Vec::new();
        for (system, size) in systems.into_iter().zip(sizes) {
            let Some(one) = self.realized(system, timing.variable())? else { return Ok(None) };
            let copies = if system.is_single() { size } else { 1 };
            both.push((1..copies).try_fold(one.clone(), |all, _| self.appended(all, one.clone()))?);
        }
        Ok(both.try_into().ok())
    }

    fn connect(
        &mut self,
        left: System,
        operator: Operator,
        right: System,
        likely_factors: &[Polynomial],
    ) -> Result<System> {
        let timing = left.timing.joined(&right.timing)?;
        let is_gain = |system: &System| system.timing.variable.is_none() && !has_states(system);
        match operator {
            Operator::Minus => {
                let right = self.opposite(Value::System(Box::new(right)))?;
                return self.connect(left, Operator::Plus, self.system(right)?, &[]);
            }
            Operator::Over if has_states(&left) && is_gain(&right) => {
                let inverse = self.transfer(right).and_then(|(gain, _)| self.inverse(gain))?;
                return self.connect(left, Operator::Times, self.system(Value::matrix(inverse))?, &[]);
            }
            Operator::Plus => {
                if let Some([left, right]) = self.as_states([&left, &right], [1, 1], &timing)? {
                    return Ok(System { form: Form::States(self.in_parallel(left, right)?), timing });
                }
            }
            Operator::Times | Operator::Beside | Operator::Compose => {
                if let Some([left, right]) =
                    self.as_states([&left, &right], [right.sides().0, left.sides().1], &timing)?
                {
                    return Ok(System { form: Form::States(self.in_series(left, right)?), timing });
                }
            }
            _ => {}
        }
        let is_connection =
            left.timing.is_made && right.timing.is_made && !is_gain(&left) && !is_gain(&right);
        let loses_states = [&left, &right].iter().any(|system| has_states(system) && !system.is_single());
        let ((left, a), (right, b)) = (self.transfer(left)?, self.transfer(right)?);
        let gains = self.on_plain(Value::matrix(left), operator, Value::matrix(right), likely_factors)?;
        let ratio = a.zip(b).map(|(a, b)| self.on_ratios(a, operator, b)).transpose()?;
        if ratio.is_none() && (is_connection || loses_states) {
            self.note(UNTRACKED);
        }
        Ok(System { form: Form::Transfer(self.array(gains)?, ratio), timing })
    }

    /// A product keeps every factor. A sum or a quotient counts once what both denominators have, so
    /// that G/(1 + G) has just the modes of the closed loop.
    fn on_ratios(&mut self, a: Ratio, operator: Operator, b: Ratio) -> Result<Ratio> {
        if operator == Operator::Under {
            return self.on_ratios(b, Operator::Over, a);
        }
        if !matches!(operator, Operator::Plus | Operator::Over | Operator::DotOver) {
            let numerator = self.budget.multiply(&a.numerator, &b.numerator)?;
            return Ok(Ratio {
                numerator,
                denominator: self.budget.multiply(&a.denominator, &b.denominator)?,
            });
        }
        let [own, other] = self.coprime(&a.denominator, &b.denominator)?;
        let (left, right) =
            (self.budget.multiply(&a.numerator, &other)?, self.budget.multiply(&b.numerator, &own)?);
        Ok(match operator {
            Operator::Plus => {
                Ratio { numerator: left + right, denominator: self.budget.multiply(&a.denominator, &other)? }
            }
            _ => Ratio { numerator: left, denominator: right },
        })
    }

    /// (I − sign·G·H)⁻¹·G.
    pub(super) fn feedback(
        &mut self,
        plant: System,
        path: System,
        sign: &RationalFunction,
    ) -> Result<System> {
        let timing = Timing { is_made: true, ..plant.timing.joined(&path.timing)? };
        let outputs = plant.sides().0;
        if let Some([plant, path]) = self.as_states([&plant, &path], [1, outputs], &timing)? {
            return Ok(System { form: Form::States(self.in_loop(plant, path, sign)?), timing });
        }
        let minus = sign.map_coefficients(|number| -number);
        let form = match (self.transfer(plant)?, self.transfer(path)?) {
            ((_, Some(g)), (_, Some(h))) => {
                let numerator = self.budget.multiply(&g.numerator, &h.denominator)?;
                let open = self.on_ratios(g, Operator::Times, h)?;
                let denominator =
                    open.denominator + self.budget.multiply(&open.numerator, &minus.numerator)?;
                self.of_ratio(Ratio { numerator, denominator })?
            }
            ((g, _), (h, _)) => {
                self.note(UNTRACKED);
                let open = self.multiply(Value::matrix(g.clone()), Value::matrix(h), Operator::Times)?;
                let (unit, open) = (self.identity(outputs)?, self.scaled(&self.array(open)?, &minus)?);
                let difference = self.plus(unit, open)?;
                Form::Transfer(self.solve(difference, g)?, None)
            }
        };
        Ok(System { form, timing })
    }

    /// The systems among a call's arguments. With two results, as in `[n, d] = series(n1, d1, n2, d2)`,
    /// each is a pair of rows.
    fn operands(&mut self, call: &mut Call, most: usize) -> Outcome<Vec<System>> {
        let mut systems = Vec::new();
        while systems.len() < most && call.arguments.len() >= call.results {
            let first = call.arguments.remove(0);
            systems.push(match call.results {
                1 => self.system(first)?,
                2 => System {
                    form: self.fractions(first, call.arguments.remove(0), "s", false)?,
                    timing: Timing::made(None),
                },
                _ => return Err(wrong_arguments()),
            });
        }
        Ok(systems)
    }

    /// `feedback(G, H, sign)` and `cloop(G, sign)`.
    pub(super) fn closed_loop(&mut self, call: &mut Call) -> Outcome<System> {
        let named = call.option(&["sys2", "other"]);
        call.arguments.extend(named);
        let mut systems = self.operands(call, if call.name == "cloop" { 1 } else { 2 })?.into_iter();
        let plant = systems.next().ok_or_else(wrong_arguments)?;
        let path = systems.next().map_or_else(|| self.system(Value::constant(1)), Ok)?;
        let is_positive = call.option(&["pos_feedback"]).map(|flag| self.truth(&flag)).transpose()?;
        let sign = match call.arguments.pop().or_else(|| call.option(&["sign"])) {
            Some(Value::Text(sign)) if ["+", "-"].contains(&&*sign) => {
                if sign == "+" {
                    1
                } else {
                    -1
                }
            }
            Some(sign) => {
                sign.to_integer().ok().filter(|sign| [1, -1].contains(sign)).ok_or_else(wrong_arguments)?
            }
            None => {
                if is_positive == Some(true) {
                    1
                } else {
                    -1
                }
            }
        };
        if !call.arguments.is_empty() {
            return Err(wrong_arguments());
        }
        Ok(self.feedback(plant, path, &self.entry(sign))?)
    }

    /// `series`, `parallel` and `append`. MATLAB's further arguments choose channels, and are refused.
    pub(super) fn chained(&mut self, call: &mut Call) -> Outcome<System> {
        let takes_many = self.dialect == Dialect::Python || call.name == "append";
        let mut systems = self.operands(call, if takes_many { usize::MAX } else { 2 })?.into_iter();
        let has_system = call.results > 1
            || systems
                .as_slice()
                .iter()
                .any(|system| system.timing.is_made || system.timing.variable.is_some());
        let first =
            systems.next().filter(|_| call.arguments.is_empty() && has_system).ok_or_else(wrong_arguments)?;
        let mut all = systems.try_fold(first, |all, next| match call.name {
            "series" => self.connect(next, Operator::Times, all, &[]),
            "parallel" => self.parallel(all, next),
            _ => self.append(all, next),
        })?;
        all.timing.is_made = true;
        Ok(all)
    }

    /// Unlike a sum, two blocks in parallel have a common pole twice.
    fn parallel(&mut self, first: System, second: System) -> Result<System> {
        if has_states(&first) || has_states(&second) || !first.is_single() || !second.is_single() {
            return self.connect(first, Operator::Plus, second, &[]);
        }
        let timing = first.timing.joined(&second.timing)?;
        let (Some(a), Some(b)) = (self.transfer(first)?.1, self.transfer(second)?.1) else {
            return Err(Error::input("these systems do not fit"));
        };
        let numerator = self.budget.multiply(&a.numerator, &b.denominator)?
            + self.budget.multiply(&b.numerator, &a.denominator)?;
        let denominator = self.budget.multiply(&a.denominator, &b.denominator)?;
        Ok(System { form: self.of_ratio(Ratio { numerator, denominator })?, timing })
    }

    fn append(&mut self, first: System, second: System) -> Result<System> {
        let timing = first.timing.joined(&second.timing)?;
        if let Some([first, second]) = self.as_states([&first, &second], [1, 1], &timing)? {
            return Ok(System { form: Form::States(self.appended(first, second)?), timing });
        }
        let blocks = vec![self.transfer(first)?.0, self.transfer(second)?.0];
        Ok(System { form: Form::Transfer(self.block_diagonal(blocks)?, None), timing })
    }

    /// A block of a matrix. If it is a system, `timing` takes note, and the matrix is a system too.
    pub fn block(&mut self, value: Value, timing: &mut Option<Timing>) -> Result<Array> {
        let Value::System(system) = value else { return self.array(value) };
        if has_states(&system) {
            self.note(UNTRACKED);
        }
        *timing = Some(system.timing.joined(&timing.take().unwrap_or_default())?);
        Ok(self.transfer(*system)?.0)
    }

    /// The matrix of such blocks.
    pub fn of_blocks(array: Array, timing: Option<Timing>) -> Value {
        match timing {
            Some(timing) => System { form: Form::Transfer(array, None), timing }.into_value(),
            None => Value::matrix(array),
        }
    }
}
