//! The statements of a script as steps, each of which runs only when its value is needed.

use rustc_hash::FxHashMap;

use crate::read::text::evaluate::{Evaluator, Flow, Frame};
use crate::read::text::fault::Fault;
use crate::read::text::flow::{Looks, Touch};
use crate::read::text::syntax::{Action, Expr, Node, Statement};
use crate::read::text::tokens::Name;
use crate::read::text::values::Slot;

pub(super) enum Task<'p> {
    Run(&'p Statement),
    Touch(&'p Touch),
    /// It only gathers its inputs, or its outputs are set beforehand.
    Nothing,
}

pub(super) struct Step<'p> {
    task: Task<'p>,
    /// For each name that it reads, the step that last set it.
    pub inputs: Vec<(Name, usize)>,
    /// Why names that it finds no value for may have one.
    pub barrier: Option<Fault>,
    /// Whether it needs a loop or a range, and so may be a long simulation.
    pub is_heavy: bool,
    readers: usize,
    pub outcome: Option<Done>,
}

#[derive(Default)]
pub(super) struct Done {
    pub frame: Frame,
    pub value: Option<Slot>,
    pub flow: Option<Flow>,
    pub notes: Vec<String>,
}

/// A statement that gave a name its value, or that is only a value.
#[derive(Clone, Copy)]
pub(super) struct Ending<'p> {
    pub name: Option<Name>,
    pub step: usize,
    pub statement: &'p Statement,
    pub looks: Looks,
}

impl<'p> Ending<'p> {
    /// The expression that gives the value, where the statement is that simple.
    pub fn value(self) -> Option<&'p Expr> {
        match &self.statement.action {
            Action::Value(value) | Action::Assign { value, .. } | Action::Return(Some(value)) => Some(value),
            _ => None,
        }
    }

    /// The name that the statement merely shows.
    pub fn shown(self) -> Option<Name> {
        self.value().filter(|_| self.name.is_none())?.as_name()
    }

    /// The function that the value is a call of.
    pub fn callee(self) -> Option<Name> {
        if let Node::Call { callee, .. } = &self.value()?.node { callee.last_name() } else { None }
    }

    /// The name that is the one argument of that call.
    pub fn argument(self) -> Option<Name> {
        match &self.value()?.node {
            Node::Call { arguments, .. } if arguments.len() == 1 => arguments[0].as_name(),
            _ => None,
        }
    }
}

pub(super) struct Steps<'p> {
    pub evaluator: Evaluator<'p>,
    pub list: Vec<Step<'p>>,
    /// The step that last set each name.
    pub latest: FxHashMap<Name, usize>,
    /// The last statement that may have set any name: how many steps came before it, and why.
    pub barrier: Option<(usize, Fault)>,
    pub endings: Vec<Ending<'p>>,
    /// Whether some statement was passed over that is more than a declaration.
    pub has_skipped: bool,
    /// The names that a statement made variables.
    pub declared: Vec<Name>,
}

impl<'p> Steps<'p> {
    pub fn new(evaluator: Evaluator<'p>) -> Self {
        let (list, latest, endings, declared) = Default::default();
        Self { evaluator, list, latest, barrier: None, endings, has_skipped: false, declared }
    }

    /// Adds a step that reads these names as they are now, and gives its number.
    pub fn push(&mut self, task: Task<'p>, reads: impl IntoIterator<Item = Name>, is_heavy: bool) -> usize {
        let mut inputs = Vec::new();
        for name in reads {
            inputs.extend(self.source(name).map(|step| (name, step)));
        }
        inputs.iter().for_each(|input| self.list[input.1].readers += 1);
        let is_heavy = is_heavy || inputs.iter().any(|input| self.list[input.1].is_heavy);
        let barrier = self.barrier.as_ref().map(|barrier| barrier.1.clone());
        self.list.push(Step { task, inputs, barrier, is_heavy, readers: 0, outcome: None });
        self.list.len() - 1
    }

    /// Gives a name a value that needs no evaluation.
    pub fn preset(&mut self, name: Name, slot: Slot) -> usize {
        let step = self.push(Task::Nothing, [], false);
        let frame = Frame { slots: [(name, slot)].into_iter().collect(), fallback: None };
        self.list[step].outcome = Some(Done { frame, ..Done::default() });
        self.latest.insert(name, step);
        step
    }

    /// The step that holds a name's value now. One from before a barrier is spoiled.
    pub fn source(&mut self, name: Name) -> Option<usize> {
        let step = *self.latest.get(&name)?;
        Some(match self.barrier.clone() {
            Some((count, fault)) if step < count => {
                self.preset(name, Err(fault.spoiling(self.evaluator.spelling(name))))
            }
            _ => step,
        })
    }

    /// Runs a step after all that it needs, which are earlier ones.
    pub fn force(&mut self, step: usize) -> &mut Done {
        let mut open = vec![step];
        while let Some(&next) = open.last() {
            let count = open.len();
            if self.list[next].outcome.is_none() {
                open.extend(
                    self.list[next]
                        .inputs
                        .iter()
                        .map(|input| input.1)
                        .filter(|&input| self.list[input].outcome.is_none()),
                );
            }
            if open.len() == count {
                open.pop();
                if self.list[next].outcome.is_none() {
                    self.list[next].outcome = Some(self.run(next));
                }
            }
        }
        self.list[step].outcome.get_or_insert_default()
    }

    fn run(&mut self, step: usize) -> Done {
        let mut frame = Frame { slots: FxHashMap::default(), fallback: self.list[step].barrier.clone() };
        let writes = match self.list[step].task {
            Task::Run(statement) => &self.evaluator.effects[statement.id].writes[..],
            _ => &[],
        };
        for (name, source) in self.list[step].inputs.clone() {
            // A value that nothing else can read any more is changed in place.
            let is_last_use = self.list[source].readers == 1 && writes.binary_search(&name).is_ok();
            let outputs = &mut self.list[source].outcome.get_or_insert_default().frame;
            let slot =
                if is_last_use { outputs.slots.remove(&name) } else { outputs.slots.get(&name).cloned() };
            frame.slots.extend(slot.or_else(|| outputs.fallback.clone().map(Err)).map(|slot| (name, slot)));
        }
        self.evaluator.frame = frame;
        let flow = match self.list[step].task {
            Task::Run(statement) => Some(self.evaluator.run(statement)),
            Task::Touch(touch) => {
                self.evaluator.touch(touch);
                None
            }
            Task::Nothing => None,
        };
        let evaluator = &mut self.evaluator;
        let mut frame = std::mem::take(&mut evaluator.frame);
        if let Task::Run(statement) = self.list[step].task {
            let effects = &evaluator.effects[statement.id];
            frame.slots.retain(|name, _| {
                writes.binary_search(name).is_ok() || effects.touches.iter().any(|touch| touch.name == *name)
            });
        }
        Done {
            frame,
            value: evaluator.last_value.take(),
            flow,
            notes: std::mem::take(&mut evaluator.algebra.notes),
        }
    }

    /// The value that a name has now, and its step.
    pub fn value_of(&mut self, name: Name) -> Option<(Slot, usize)> {
        let step = self.source(name)?;
        if let Some(value) = self.evaluator.setting(self.evaluator.spelling(name)) {
            return Some((Ok(value), self.push(Task::Nothing, [], false)));
        }
        let frame = &self.force(step).frame;
        Some((frame.slots.get(&name).cloned().or_else(|| frame.fallback.clone().map(Err))?, step))
    }

    /// The steps that these need, with themselves, in order.
    pub fn ancestors(&self, steps: impl IntoIterator<Item = usize>) -> Vec<usize> {
        let mut is_needed = vec![false; self.list.len()];
        steps.into_iter().for_each(|step| is_needed[step] = true);
        for step in (0..self.list.len()).rev() {
            if is_needed[step] {
                self.list[step].inputs.iter().for_each(|input| is_needed[input.1] = true);
            }
        }
        (0..self.list.len()).filter(|&step| is_needed[step]).collect()
    }

    /// The notes on how the values of these steps were read.
    pub fn notes(&self, steps: impl IntoIterator<Item = usize>) -> Vec<String> {
        const MOST_NOTES: usize = 10;
        let mut notes = Vec::new();
        for note in self
            .ancestors(steps)
            .into_iter()
            .filter_map(|step| self.list[step].outcome.as_ref())
            .flat_map(|done| &done.notes)
        {
            if notes.len() < MOST_NOTES && !notes.contains(note) {
                notes.push(note.clone());
            }
        }
        notes
    }
}
