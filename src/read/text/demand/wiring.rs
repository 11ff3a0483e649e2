//! From statements to steps. Only a condition that decides which statements count is evaluated here.

use std::rc::Rc;

use super::steps::{Ending, Steps, Task};
use crate::read::text::dialect::Dialect;
use crate::read::text::evaluate::{Evaluator, Flow};
use crate::read::text::fault::{Fault, Outcome};
use crate::read::text::flow::{Looks, Reckoner};
use crate::read::text::syntax::{Action, Expr, Function, Node, Statement, Voice};
use crate::read::text::tokens::Name;
use crate::read::text::values::Value;

struct Wirer<'p> {
    steps: Steps<'p>,
    reckoner: Reckoner<'p>,
    /// Why the script may have stopped before this.
    doubt: Option<Fault>,
    /// The ending of the statement before, where that was typed in a session.
    typed: Option<Ending<'p>>,
}

pub(super) fn wire(evaluator: Evaluator<'_>) -> Outcome<Steps<'_>> {
    let (program, dialect) = (evaluator.program, evaluator.options.dialect);
    let mut wirer = Wirer {
        steps: Steps::new(evaluator),
        reckoner: Reckoner::new(program, dialect),
        doubt: None,
        typed: None,
    };
    if !program.has_assignments {
        // A text that is only a value has nothing to pass over.
        let is_session = program.statements.iter().any(|statement| statement.voice != Voice::Plain);
        for statement in program.statements.iter().filter(|_| !is_session) {
            if let Action::Unparsed { fault, is_inert: false, .. } = &statement.action {
                return Err(fault.clone());
            }
        }
    }
    let functions = || {
        program.statements.iter().filter_map(|statement| match &statement.action {
            Action::Define(function) => Some((statement, &**function)),
            _ => None,
        })
    };
    functions().for_each(|(statement, function)| wirer.define(statement, function));
    let outside =
        program.statements.iter().filter(|statement| !matches!(statement.action, Action::Define(_)));
    wirer.block(outside.collect());
    // A file of functions alone stands for the first that holds a model, with variables for its arguments.
    let has_model = wirer
        .steps
        .endings
        .iter()
        .any(|ending| ending.looks >= Looks::Dynamic || wirer.is_state_matrix(ending.name));
    let has_value = wirer.steps.endings.iter().any(|ending| wirer.is_bracketed(ending));
    if !has_model {
        let holds_model = |function: &&Function| {
            wirer.reckoner.has_model(function.name) || wirer.assigns_state_matrix(function)
        };
        let chosen = functions().map(|found| found.1).find(holds_model);
        let first =
            functions().next().map(|found| found.1).filter(|_| !has_value && wirer.steps.endings.is_empty());
        let is_file = dialect == Dialect::Matlab && wirer.steps.endings.is_empty();
        if let Some(function) = if is_file { first } else { chosen.filter(|_| !has_value).or(first) } {
            wirer.enter(function);
        }
    }
    Ok(wirer.steps)
}

impl<'p> Wirer<'p> {
    fn is_state_matrix(&self, name: Option<Name>) -> bool {
        name.is_some_and(|name| self.steps.evaluator.spelling(name) == "A")
    }

    fn assigns_state_matrix(&self, function: &Function) -> bool {
        let mut writes =
            function.body.iter().flat_map(|statement| &self.steps.evaluator.effects[statement.id].writes);
        writes.any(|&name| self.is_state_matrix(Some(name)))
    }

    /// Whether a statement may give a matrix.
    fn is_bracketed(&self, ending: &Ending) -> bool {
        let text = |expr| self.steps.evaluator.text(expr);
        ending.looks != Looks::Aside && ending.statement.action.expressions().last().is_some_and(|value| {
            text(value).contains('[') || matches!(&value.node, Node::Call { callee, .. } if callee.as_name().is_some_and(|name| self.steps.evaluator.functions.contains_key(&name)))
        })
    }

    fn define(&mut self, statement: &'p Statement, function: &'p Function) {
        self.reckoner.statement(statement, &mut Vec::new());
        self.steps
            .evaluator
            .functions
            .entry(function.name)
            .and_modify(|known| *known = None)
            .or_insert(Some(function));
    }

    /// Takes the body of a function as the rest of the script.
    fn enter(&mut self, function: &'p Function) {
        for (parameter, default) in &function.parameters {
            let evaluator = &mut self.steps.evaluator;
            let variable = Ok(Rc::new(evaluator.variable(*parameter)));
            let slot = default.as_ref().map_or(variable, |default| evaluator.default(default));
            self.steps.preset(
                *parameter,
                slot.map_err(|fault| fault.spoiling(self.steps.evaluator.spelling(*parameter))),
            );
        }
        if let Some(name) = self.steps.evaluator.program.names.find("nargin") {
            let given = function.parameters.iter().filter(|parameter| parameter.1.is_none()).count();
            self.steps.preset(name, Ok(Rc::new(Value::count(given))));
        }
        self.steps.has_skipped = true;
        self.block(function.body.iter().collect());
    }

    /// The function that a statement such as `main()` calls, where its names hide none of the script's.
    fn sole_call(&self, statement: &Statement) -> Option<&'p Function> {
        let Action::Value(Expr { node: Node::Call { callee, arguments, .. }, .. }) = &statement.action else {
            return None;
        };
        let function = (*self.steps.evaluator.functions.get(&callee.as_name()?)?)?;
        let mut writes =
            function.body.iter().flat_map(|inner| &self.steps.evaluator.effects[inner.id].writes);
        let is_plain = arguments.is_empty()
            && function
                .parameters
                .iter()
                .all(|(name, default)| default.is_some() && !self.steps.latest.contains_key(name));
        (is_plain && !writes.any(|name| self.steps.latest.contains_key(name))).then_some(function)
    }

    fn block(&mut self, statements: Vec<&'p Statement>) {
        let mut rest: Vec<_> = statements.into_iter().rev().collect();
        while let Some(statement) = rest.pop() {
            if let Some(function) =
                self.sole_call(statement).filter(|_| rest.iter().all(|later| self.is_idle(later)))
            {
                self.steps.evaluator.functions.insert(function.name, None);
                return self.enter(function);
            }
            match &statement.action {
                Action::Block(body) => rest.extend(body.iter().rev()),
                Action::If { branches, otherwise }
                    if let Some(body) = self.settled(statement, branches, otherwise) =>
                {
                    self.hazards(statement);
                    rest.extend(body.iter().rev());
                }
                Action::Define(function) => self.define(statement, function),
                Action::Clear(names) if names.is_empty() => {
                    (self.steps.latest, self.steps.barrier) = Default::default();
                    self.reckoner.forget(self.steps.endings.drain(..).filter_map(|ending| ending.name));
                }
                Action::Nothing => {}
                _ => {
                    if !self.statement(statement) {
                        return;
                    }
                }
            }
        }
    }

    fn is_idle(&self, statement: &Statement) -> bool {
        let effects = &self.steps.evaluator.effects[statement.id];
        effects.writes.is_empty()
            && effects.touches.is_empty()
            && effects.load.is_none()
            && !matches!(&statement.action, Action::Value(value) if self.reckoner.of(value) != Looks::Aside)
    }

    /// The branch that is taken, where that is known without a long evaluation.
    fn settled(
        &mut self,
        statement: &Statement,
        branches: &'p [(Expr, Vec<Statement>)],
        otherwise: &'p [Statement],
    ) -> Option<&'p [Statement]> {
        // A function's own reads are not among those that a condition mentions.
        let calls_own =
            statement.mentions.iter().any(|name| self.steps.evaluator.functions.contains_key(name));
        let step = self.steps.push(Task::Nothing, statement.mentions.iter().copied(), calls_own);
        if self.steps.list[step].is_heavy {
            return None;
        }
        self.steps.evaluator.frame = std::mem::take(&mut self.steps.force(step).frame);
        let body = self.steps.evaluator.branch(branches, otherwise).ok();
        self.steps.evaluator.algebra.notes.clear();
        body
    }

    /// Adds the steps of a statement, and says whether the script goes on after it.
    fn statement(&mut self, statement: &'p Statement) -> bool {
        let effects = &self.steps.evaluator.effects[statement.id];
        let inner_touches = || effects.touches[effects.own_touches..].iter().map(|touch| touch.name);
        let is_compound = !statement.action.inner().is_empty();
        let mut reads = effects.reads.clone();
        if is_compound {
            reads.extend(effects.writes.iter().copied().chain(inner_touches()));
            reads.sort_unstable();
            reads.dedup();
        }
        let mut assigned = Vec::new();
        let looks = match &statement.action {
            Action::Value(_) if effects.has_own_load => Some(Looks::Aside),
            Action::Value(value) | Action::Return(Some(value)) => Some(self.reckoner.of(value)),
            Action::Unparsed { targets, is_inert, .. } if targets.is_empty() => {
                Some(if *is_inert { Looks::Aside } else { self.reckoner.of_mentions(statement) })
            }
            _ => None,
        };
        self.reckoner.statement(statement, &mut assigned);
        let is_aside = !assigned.is_empty() && assigned.iter().all(|found| found.1 == Looks::Aside);
        let is_series = is_aside
            && matches!(&statement.action, Action::Assign { value, .. } if matches!(value.node, Node::Range(_) | Node::Call { .. }));
        let step = self.steps.push(Task::Run(statement), reads, effects.loops || is_series);
        let ending = |name, looks| Ending { name, step, statement, looks };
        let mut endings: Vec<_> =
            assigned.into_iter().map(|(name, looks)| ending(Some(name), looks)).collect();
        endings.extend(looks.map(|looks| ending(None, looks)));
        let previous = std::mem::replace(
            &mut self.typed,
            endings.last().copied().filter(|_| statement.voice != Voice::Plain),
        );
        if let (Some(typed), [echo], Voice::Plain) = (previous, &endings[..], statement.voice)
            && self.is_echo(typed, *echo)
        {
            return true;
        }
        self.steps.has_skipped |= looks == Some(Looks::Aside) || is_aside;
        self.steps.endings.extend(endings);
        for name in effects.writes.iter().copied().chain(inner_touches()) {
            match self.doubt.clone() {
                Some(doubt) => {
                    _ = self.steps.preset(name, Err(doubt.spoiling(self.steps.evaluator.spelling(name))))
                }
                None => _ = self.steps.latest.insert(name, step),
            }
        }
        if let Action::Declare(names) = &statement.action {
            self.steps.declared.extend(names);
        }
        self.hazards(statement);
        if let Some(fault) = &effects.load {
            self.steps.barrier = Some((self.steps.list.len(), fault.clone()));
        }
        if !effects.returns || matches!(statement.action, Action::Return(_)) {
            return !effects.returns;
        }
        match self.steps.force(step).flow.take() {
            Some(Flow::Return(_)) => return false,
            Some(Flow::Lost(fault, _)) => {
                self.doubt =
                    Some(fault.explaining("the script may have stopped before it is set").at(statement.start))
            }
            _ => {}
        }
        true
    }

    /// Spoils the names that a statement itself may change in ways that are not evaluated.
    fn hazards(&mut self, statement: &'p Statement) {
        let effects = &self.steps.evaluator.effects[statement.id];
        let is_assignment = matches!(statement.action, Action::Assign { .. } | Action::Update { .. });
        for touch in &effects.touches[..effects.own_touches] {
            let is_moot = touch.is_in_place && !self.steps.latest.contains_key(&touch.name);
            if !(is_moot || is_assignment && effects.writes.contains(&touch.name)) {
                let step = self.steps.push(Task::Touch(touch), [touch.name], false);
                self.steps.latest.insert(touch.name, step);
            }
        }
        if let Some(fault) = effects.load.as_ref().filter(|_| effects.has_own_load) {
            self.steps.barrier = Some((self.steps.list.len(), fault.clone()));
        }
    }

    /// Whether a statement is what a session printed for the one before, which has more digits.
    fn is_echo(&mut self, typed: Ending<'p>, echo: Ending<'p>) -> bool {
        let shown = typed.name.or(typed.shown());
        let is_about_it = echo.name.is_none_or(|name| {
            shown.map_or(self.steps.evaluator.spelling(name) == "ans", |shown| shown == name)
        });
        let mut outline = |ending: Ending| {
            let done = self.steps.force(ending.step);
            let slot = ending.name.map_or(done.value.as_ref(), |name| done.frame.slots.get(&name))?.clone();
            Some(match Rc::unwrap_or_clone(slot.ok()?) {
                Value::Asked(..) | Value::System(_) => None,
                value => self
                    .steps
                    .evaluator
                    .algebra
                    .array(value)
                    .ok()
                    .map(|array| (array.size(), array.variables())),
            })
        };
        is_about_it && outline(typed).is_some_and(|known| known.is_none() || outline(echo) == Some(known))
    }
}
