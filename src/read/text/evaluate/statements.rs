//! Running statements: assignments, branches, loops and the script's own functions.

use std::rc::Rc;

use super::evaluator::{Evaluator, Flow, Frame};
use crate::read::limits;
use crate::read::text::dialect::Dialect;
use crate::read::text::fault::{Cause, Fault, Outcome, Placed};
use crate::read::text::flow::Touch;
use crate::read::text::syntax::{Action, Expr, Lambda, Node, Operator, Statement};
use crate::read::text::tokens::Name;
use crate::read::text::values::{Closure, Slot, Value};

/// The steps that a statement or a turn of a loop costs, beyond its arithmetic.
const STEPS_PER_STATEMENT: f64 = 30.0;

impl Evaluator<'_> {
    fn block(&mut self, statements: &[Statement]) -> Flow {
        for statement in statements {
            if let Err(error) = self
                .algebra
                .budget
                .spend(STEPS_PER_STATEMENT + self.effects[statement.id].touches.len() as f64)
            {
                return Flow::Lost(Fault::from(error).at(statement.start), true);
            }
            let flow = self.run(statement);
            self.apply_hazards(statement);
            if !matches!(flow, Flow::Next) {
                return flow;
            }
        }
        Flow::Next
    }

    /// Spoils what the statement itself may have changed behind the back of the evaluation.
    fn apply_hazards(&mut self, statement: &Statement) {
        let effects = &self.effects[statement.id];
        let is_assignment = matches!(statement.action, Action::Assign { .. } | Action::Update { .. });
        let touches = effects.touches[..effects.own_touches].iter();
        touches
            .filter(|touch| !is_assignment || !effects.writes.contains(&touch.name))
            .for_each(|touch| self.touch(touch));
        if let Some(fault) = effects.load.as_ref().filter(|_| effects.has_own_load) {
            self.spoil_all(fault);
        }
    }

    pub fn touch(&mut self, Touch { name, fault, is_in_place }: &Touch) {
        let slot = self.frame.slots.get(name).or_else(|| self.callers.first()?.slots.get(name));
        let is_changeable = |value: &Rc<Value>| !value.is_scalar() && value.as_text().is_none();
        if !is_in_place || slot.is_some_and(|slot| slot.as_ref().is_ok_and(is_changeable)) {
            self.spoil(*name, fault);
        }
    }

    fn spoil(&mut self, name: Name, fault: &Fault) {
        self.frame.slots.insert(name, Err(fault.clone().spoiling(self.spelling(name))));
    }

    fn spoil_all(&mut self, fault: &Fault) {
        self.frame = Frame { slots: Default::default(), fallback: Some(fault.clone()) };
        // Nothing of the script's may be read past this.
        for name in self
            .callers
            .first()
            .map(|outer| outer.slots.keys().copied().collect::<Vec<_>>())
            .unwrap_or_default()
        {
            self.spoil(name, fault);
        }
    }

    /// Spoils all that a statement may change, where it is not known what it does.
    fn give_up(&mut self, statement: &Statement, fault: Fault) -> Flow {
        let (effects, fault) = (&self.effects[statement.id], fault.at(statement.start));
        effects.touches.iter().for_each(|touch| self.touch(touch));
        effects.writes.iter().for_each(|&name| self.spoil(name, &fault));
        effects.load.iter().for_each(|fault| self.spoil_all(fault));
        let is_spent = self.algebra.budget.spend(effects.writes.len() as f64).is_err();
        if effects.returns || effects.breaks || is_spent {
            Flow::Lost(fault, effects.returns || is_spent)
        } else {
            Flow::Next
        }
    }

    /// Runs a statement, but for its own hazards.
    pub fn run(&mut self, statement: &Statement) -> Flow {
        match &statement.action {
            // Only a function that ends with a value has a use for it.
            Action::Value(value) if self.repeats == 0 || self.options.dialect == Dialect::Julia => {
                self.last_value = Some(self.slot_of(value))
            }
            Action::Assign { targets, value } => {
                let count = if let Node::List(_, parts) = &targets[0].node { parts.len() } else { 1 };
                let slot = self.results(value, count.max(1)).map(Rc::new);
                targets[1..].iter().for_each(|target| self.store(target, slot.clone()));
                self.store(&targets[0], slot);
            }
            Action::Update { target, operator, value } => {
                let slot = self.updated(target, *operator, value).at(statement.start);
                self.store(target, slot.map(Rc::new));
            }
            Action::Declare(names) => names.iter().for_each(|&name| self.declare(name)),
            Action::Clear(names) => names.iter().for_each(|&name| self.restore(name, None)),
            Action::Global(_) => {
                _ = self.give_up(statement, Fault::unknown("it is global, and may be set elsewhere"))
            }
            Action::Load(_) => _ = self.give_up(statement, Fault::unknown("it is loaded from a file")),
            Action::Define(_) => {
                _ = self.give_up(statement, Fault::unknown("a function within a block is not evaluated"))
            }
            Action::Unparsed { fault, targets, .. } => {
                targets.iter().for_each(|&name| self.spoil(name, fault));
                self.last_value = Some(Err(fault.clone()));
            }
            Action::If { branches, otherwise } => {
                return match self.branch(branches, otherwise) {
                    Ok(body) => self.inner(statement, body),
                    Err(fault) => {
                        self.give_up(statement, fault.explaining("the condition of its branch is not known"))
                    }
                };
            }
            Action::For { .. } | Action::While { .. } => {
                self.repeats += 1;
                let flow = self.repeat(statement);
                self.repeats -= 1;
                return flow.unwrap_or_else(|fault| self.give_up(statement, fault));
            }
            Action::Block(body) => return self.inner(statement, body),
            Action::Opaque { fault, .. } => return self.give_up(statement, fault.clone()),
            Action::Return(value) => return Flow::Return(value.as_ref().map(|value| self.slot_of(value))),
            Action::Break => return Flow::Break,
            Action::Continue => return Flow::Continue,
            Action::Value(_) | Action::Nothing => {}
        }
        Flow::Next
    }

    /// Runs a block of a statement. If that may have stopped short, nothing that it assigns is known.
    fn inner(&mut self, statement: &Statement, body: &[Statement]) -> Flow {
        self.apply_hazards(statement);
        match self.block(body) {
            Flow::Lost(fault, leaves_function) => {
                self.give_up(statement, fault.clone());
                Flow::Lost(fault, leaves_function)
            }
            flow => flow,
        }
    }

    pub fn declare(&mut self, name: Name) {
        let is_unit = self.options.imaginary.iter().any(|unit| unit == self.spelling(name));
        self.restore(name, (!is_unit).then(|| Ok(Rc::new(self.variable(name)))));
    }

    /// The block of the first branch whose condition holds.
    pub fn branch<'s>(
        &mut self,
        branches: &'s [(Expr, Vec<Statement>)],
        otherwise: &'s [Statement],
    ) -> Outcome<&'s [Statement]> {
        for (condition, body) in branches {
            if self.holds(condition)? {
                return Ok(body);
            }
        }
        Ok(otherwise)
    }

    fn updated(&mut self, target: &Expr, operator: Option<Operator>, value: &Expr) -> Outcome<Value> {
        let (old, value) = (self.operand(target)?, self.operand(value)?);
        match (operator, &old, &value) {
            (Some(operator), ..) => Ok(self.algebra.operate(old, operator, value, &[])?),
            (None, Value::Array(old, _), Value::Array(new, _)) if old.size() == new.size() => Ok(value),
            (None, ..) if target.as_name().is_none() => Ok(value),
            (None, ..) => Err(Fault::unknown("spreading a value with `.=` is not evaluated")),
        }
    }

    fn repeat(&mut self, statement: &Statement) -> Outcome<Flow> {
        let unknown = |fault: Fault| fault.explaining("the turns of its loop are not known");
        let (mut values, body) = match &statement.action {
            Action::For { range, body, .. } => (self.iterated(range).map_err(unknown)?.into_iter(), body),
            Action::While { body, .. } => (Vec::new().into_iter(), body),
            _ => return Ok(Flow::Next),
        };
        // The variable of a loop in Julia is its own.
        let own = match &statement.action {
            Action::For { target, .. } if self.options.dialect == Dialect::Julia => target.targets(),
            _ => Vec::new(),
        };
        let outer: Vec<_> = own
            .into_iter()
            .filter_map(Expr::root)
            .map(|name| (name, self.frame.slots.get(&name).cloned()))
            .collect();
        let flow = loop {
            self.algebra.budget.spend(STEPS_PER_STATEMENT)?;
            self.apply_hazards(statement);
            match (&statement.action, values.next()) {
                (Action::For { target, .. }, Some(value)) => self.store(target, Ok(Rc::new(value))),
                (Action::While { condition, .. }, _) if self.holds(condition).map_err(unknown)? => {}
                _ => break Flow::Next,
            }
            match self.block(body) {
                Flow::Next | Flow::Continue => {}
                Flow::Break => break Flow::Next,
                Flow::Lost(fault, _) => return Err(fault),
                returned @ Flow::Return(_) => break returned,
            }
        };
        outer.into_iter().for_each(|(name, slot)| self.restore(name, slot));
        Ok(flow)
    }

    /// Runs something in a frame of its own.
    fn within<T>(&mut self, frame: Frame, run: impl FnOnce(&mut Self) -> Outcome<T>) -> Outcome<T> {
        limits::CHAIN.check(self.callers.len())?;
        self.algebra.budget.spend(STEPS_PER_STATEMENT + 2.0 * frame.slots.len() as f64)?;
        self.callers.push(std::mem::replace(&mut self.frame, frame));
        self.repeats += 1;
        let result = run(self);
        self.repeats -= 1;
        self.frame = self.callers.pop().unwrap_or_default();
        result
    }

    pub(super) fn closure(&mut self, lambda: &Lambda) -> Outcome<Value> {
        self.algebra.budget.keep((lambda.body.end - lambda.body.start) as usize)?;
        let fallback = self.fallback();
        let mut capture = |name: Name| {
            let is_function = crate::read::text::vocabulary::builtin(self.spelling(name)).is_some()
                || self.spelling(name) == "pi";
            Some((name, self.slot(name).or_else(|| fallback.clone().filter(|_| !is_function).map(Err))?))
        };
        let captured: Vec<_> = lambda.mentions.iter().filter_map(|&name| capture(name)).collect();
        let depths = captured
            .iter()
            .map(|(_, slot)| if let Ok(Value::Function(inner)) = slot.as_deref() { inner.depth } else { 0 });
        let depth = limits::CHAIN.check(1 + depths.max().unwrap_or(0))?;
        Ok(Value::Function(Rc::new(Closure { lambda: lambda.clone(), captured, depth })))
    }

    pub(super) fn call_closure(&mut self, closure: &Closure, arguments: Vec<Slot>) -> Outcome<Value> {
        if arguments.len() != closure.lambda.parameters.len() {
            return Err(Fault::invalid(format!(
                "this function takes {} arguments",
                closure.lambda.parameters.len()
            )));
        }
        let slots =
            closure.captured.iter().cloned().chain(closure.lambda.parameters.iter().copied().zip(arguments));
        self.within(Frame { slots: slots.collect(), fallback: None }, |this| this.value(&closure.lambda.body))
    }

    /// Calls one of the script's own functions.
    pub(super) fn call_function(&mut self, name: Name, arguments: &[Expr], results: usize) -> Outcome<Value> {
        let refuse = |cause: &str| Fault::unknown(format!("`{}` {cause}", self.program.names.spelling(name)));
        let function = self.functions[&name].filter(|function| function.is_callable);
        let function = function.ok_or_else(|| refuse("is defined in a way that is not evaluated"))?;
        let (unfit, no_value) = (
            refuse("does not take these arguments"),
            Fault::new(Cause::Aside, "this function gives no value"),
        );
        let mut frame = Frame::default();
        for (index, argument) in arguments.iter().enumerate() {
            let (parameter, value) = match &argument.node {
                Node::Keyword(key, value) => {
                    (function.parameters.iter().find(|known| known.0 == *key), &**value)
                }
                _ => (function.parameters.get(index), argument),
            };
            frame.slots.insert(parameter.ok_or_else(|| unfit.clone())?.0, self.slot_of(value));
        }
        if let Some(count) = self.program.names.find("nargin") {
            frame.slots.insert(count, Ok(Rc::new(Value::count(arguments.len()))));
        }
        self.within(frame, |this| {
            for (parameter, default) in &function.parameters {
                if !this.frame.slots.contains_key(parameter) {
                    let slot = default.as_ref().map_or(Err(unfit.clone()), |default| this.default(default));
                    this.frame.slots.insert(*parameter, slot);
                }
            }
            this.last_value = None;
            let mut named: Vec<_> = match this.block(&function.body) {
                Flow::Lost(fault, _) => return Err(fault),
                Flow::Return(Some(slot)) => vec![slot],
                _ if function.results.is_empty() => {
                    let ends_with_value =
                        matches!(function.body.last().map(|last| &last.action), Some(Action::Value(_)));
                    this.last_value.take().filter(|_| ends_with_value).into_iter().collect()
                }
                _ => function
                    .results
                    .iter()
                    .take(results)
                    .map(|name| this.frame.slots.get(name).cloned().unwrap_or(Err(no_value.clone())))
                    .collect(),
            };
            match named.len() {
                0 => Err(no_value),
                1 => named.remove(0).map(Rc::unwrap_or_clone),
                _ => Ok(Value::Cells(1, named)),
            }
        })
    }

    /// The default of a parameter. It was fixed when the function was defined, so it may use no name.
    pub fn default(&mut self, default: &Expr) -> Slot {
        let mut words = self.text(default).split(|c: char| !c.is_alphanumeric() && c != '_');
        match words.find(|word| {
            word.starts_with(char::is_alphabetic)
                && !["np", "pi", "math", "None", "True", "False", "true", "false"].contains(word)
        }) {
            Some(_) if !matches!(default.node, Node::Text) => {
                Err(Fault::unknown("a default that uses a name is not evaluated").at(default.start))
            }
            _ => self.slot_of(default),
        }
    }
}
