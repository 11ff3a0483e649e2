//! The effects of each statement, and of calling each of the script's own functions.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::aliases::Aliases;
use super::effects::{Effects, Touch};
use crate::read::limits;
use crate::read::text::dialect::Dialect;
use crate::read::text::fault::Fault;
use crate::read::text::syntax::{Action, Expr, Function, Node, Program, Statement};
use crate::read::text::tokens::Name;
use crate::read::text::vocabulary;

/// What a call of one of the script's own functions may do to its caller.
#[derive(Default)]
pub(super) struct Summary {
    reads: Vec<Name>,
    mutates: Vec<Name>,
    assigns: Vec<Name>,
    pub mutates_arguments: bool,
    loads: bool,
    loops: bool,
}

pub(super) struct Analyser<'p> {
    pub program: &'p Program<'p>,
    pub dialect: Dialect,
    pub aliases: Aliases<'p>,
    pub functions: FxHashMap<Name, Vec<&'p Function>>,
    summaries: FxHashMap<Name, Rc<Summary>>,
    /// The functions being summarised, one within another.
    open: Vec<Name>,
    pub assigned: FxHashSet<Name>,
    /// MATLAB's global variables so far.
    pub globals: Vec<Name>,
    all: Vec<Effects>,
}

/// The effects of every statement, by its number.
pub(in crate::read::text) fn analyse<'p>(program: &'p Program<'p>, dialect: Dialect) -> Vec<Effects> {
    let (aliases, all) = (Aliases::new(program, dialect), vec![Effects::default(); program.count]);
    let (functions, summaries, open, assigned, globals) = Default::default();
    let mut analyser =
        Analyser { program, dialect, aliases, functions, summaries, open, assigned, globals, all };
    program.statements.iter().for_each(|statement| analyser.find_names(statement));
    program.statements.iter().for_each(|statement| analyser.statement(statement));
    analyser.all
}

fn tidy(names: &mut Vec<Name>) {
    names.sort_unstable();
    names.dedup();
}

impl<'p> Analyser<'p> {
    pub(super) fn spelling(&self, name: Name) -> &'p str {
        self.program.names.spelling(name)
    }

    fn find_names(&mut self, statement: &'p Statement) {
        match &statement.action {
            Action::Define(function) => {
                self.functions.entry(function.name).or_default().push(function);
                self.assigned.extend(function.parameters.iter().map(|parameter| parameter.0));
                function.body.iter().for_each(|inner| self.find_names(inner));
            }
            Action::Assign { targets, .. } => {
                self.assigned.extend(targets.iter().flat_map(Expr::targets).filter_map(Expr::root))
            }
            Action::For { target, .. } => {
                self.assigned.extend(target.targets().into_iter().filter_map(Expr::root))
            }
            Action::Declare(names) | Action::Load(names) | Action::Unparsed { targets: names, .. } => {
                self.assigned.extend(names)
            }
            _ => {}
        }
        statement.action.inner().into_iter().for_each(|inner| self.find_names(inner));
    }

    fn statement(&mut self, statement: &'p Statement) {
        let mut effects = Effects { reads: statement.mentions.clone(), ..Effects::default() };
        self.own(statement, &mut effects);
        if self.program.has_assignments {
            statement.action.expressions().into_iter().for_each(|expr| self.calls(expr, &mut effects));
            statement.mentions.iter().for_each(|&name| self.mention(name, statement.start, &mut effects));
        }
        (effects.own_touches, effects.has_own_load) = (effects.touches.len(), effects.load.is_some());
        for inner in statement.action.inner() {
            self.statement(inner);
            effects.include(&self.all[inner.id]);
        }
        if matches!(statement.action, Action::For { .. } | Action::While { .. }) {
            (effects.loops, effects.breaks) = (true, false);
        }
        [&mut effects.reads, &mut effects.writes, &mut effects.mutates].into_iter().for_each(tidy);
        self.all[statement.id] = effects;
    }

    /// What the kind of the statement does.
    fn own(&mut self, statement: &'p Statement, effects: &mut Effects) {
        let at = statement.start;
        match &statement.action {
            Action::Assign { targets, .. } => {
                targets.iter().flat_map(Expr::targets).for_each(|target| self.assigns(target, false, effects))
            }
            Action::Update { target, operator, .. } => {
                self.assigns(target, self.dialect == Dialect::Python || operator.is_none(), effects)
            }
            Action::For { target, .. } => {
                target.targets().into_iter().for_each(|target| self.assigns(target, false, effects))
            }
            Action::Clear(names) | Action::Load(names) if names.is_empty() => effects.loads("this line", at),
            Action::Declare(names) | Action::Clear(names) | Action::Load(names) => {
                effects.writes.extend(names)
            }
            Action::Global(names) => {
                effects.globals.extend(names);
                if !self.dialect.shares_arrays() {
                    effects.writes.extend(names);
                    self.globals.extend(names.iter().take(limits::CHAIN.most));
                    tidy(&mut self.globals);
                }
            }
            Action::Define(function) => {
                effects.writes.push(function.name);
                self.summary(function.name);
            }
            Action::Return(_) => effects.returns = true,
            Action::Break | Action::Continue => effects.breaks = true,
            Action::Unparsed { targets, is_inert, .. } => {
                effects.writes.extend(targets);
                let names = statement.mentions.iter().filter(|_| !is_inert);
                if names.clone().any(|&name| self.is_loader(name)) {
                    effects.loads("this line", at);
                }
                // Julia changes arrays only by assignment, or by a function with a `!`.
                let is_mutator = |&name: &Name| self.spelling(name).ends_with('!') && !self.is_known(name);
                let may_mutate = self.dialect != Dialect::Julia || names.clone().any(is_mutator);
                names.filter(|name| may_mutate || targets.contains(name)).for_each(|&name| {
                    self.changes(name, false, "this line, which is not understood,", at, effects)
                });
            }
            // A lone word that is no variable runs the script of that name.
            Action::Value(Expr { node: Node::Name(name), .. })
                if self.may_be_script(*name) && self.spelling(*name).len() > 1 =>
            {
                effects.loads(&format!("the script `{}`", self.spelling(*name)), at);
            }
            Action::Value(Expr { node: Node::Call { callee, arguments, .. }, .. })
                if arguments.is_empty() =>
            {
                if let Some(name) = callee.as_name().filter(|&name| self.may_be_script(name)) {
                    effects.loads(&format!("the script `{}`", self.spelling(name)), at);
                }
            }
            _ => {}
        }
    }

    pub(super) fn is_known(&self, name: Name) -> bool {
        let word = self.spelling(name);
        vocabulary::builtin(word).is_some()
            || vocabulary::is_inert(word)
            || vocabulary::is_design(word)
            || vocabulary::changes_model(word)
    }

    pub(super) fn is_own(&self, name: Name) -> bool {
        self.assigned.contains(&name) || self.functions.contains_key(&name)
    }

    pub(super) fn is_loader(&self, name: Name) -> bool {
        vocabulary::is_loader(self.spelling(name)) && !self.is_own(name)
    }

    fn may_be_script(&self, name: Name) -> bool {
        matches!(self.dialect, Dialect::Matlab | Dialect::Unknown)
            && self.program.has_assignments
            && !self.is_own(name)
            && !self.is_known(name)
    }

    fn assigns(&mut self, target: &Expr, is_in_place: bool, effects: &mut Effects) {
        let Some(name) = target.root() else { return };
        effects.writes.push(name);
        if target.as_name().is_some() {
            effects.binds.push(name);
        }
        if self.dialect.shares_arrays() && (is_in_place || target.as_name().is_none()) {
            let is_shallow = matches!(&target.node, Node::Call { callee: inner, .. } | Node::Member(inner, _) if inner.as_name().is_some());
            let what = format!("this change to `{}`", self.spelling(name));
            self.changes_aliases(name, is_shallow, &what, target.start, effects);
        }
    }

    /// A function that is so much as named may be called.
    fn mention(&mut self, name: Name, at: u32, effects: &mut Effects) {
        if !self.functions.contains_key(&name) {
            return;
        }
        let (summary, what) = (self.summary(name), format!("`{}`", self.spelling(name)));
        effects.reads.extend(&summary.reads);
        effects.loops |= summary.loops;
        effects.globals.extend(&summary.assigns);
        effects.binds.extend(&summary.assigns);
        if summary.loads {
            effects.loads(&what, at);
        }
        summary.mutates.iter().for_each(|&name| self.changes(name, false, &what, at, effects));
        let fault = Fault::unknown(format!("{what} may set it")).at(at);
        effects.touches.extend(summary.assigns.iter().map(|&name| Touch {
            name,
            fault: fault.clone(),
            is_in_place: false,
        }));
    }

    pub(super) fn summary(&mut self, name: Name) -> Rc<Summary> {
        if let Some(summary) = self.summaries.get(&name) {
            return summary.clone();
        }
        if self.open.contains(&name) || self.open.len() > limits::CHAIN.most {
            // A function adds nothing to itself, but a longer cycle is not followed.
            return Rc::new(Summary { loads: self.open.last() != Some(&name), ..Summary::default() });
        }
        self.open.push(name);
        let (mut body, mut parameters) = (Effects::default(), Vec::new());
        for function in self.functions[&name].clone() {
            parameters.extend(function.parameters.iter().map(|parameter| parameter.0));
            for statement in &function.body {
                self.statement(statement);
                body.include(&self.all[statement.id]);
            }
        }
        self.open.pop();
        let set = |names: &[Name]| names.iter().copied().collect::<FxHashSet<_>>();
        let (binds, globals, parameters) = (set(&body.binds), set(&body.globals), set(&parameters));
        let is_outer =
            |name: &Name| !parameters.contains(name) && (!binds.contains(name) || globals.contains(name));
        let sees_outer = self.dialect != Dialect::Matlab;
        let reaches_out = |name: &Name| ["evalin", "assignin"].contains(&self.spelling(*name));
        let mut summary = Summary {
            reads: body
                .reads
                .iter()
                .copied()
                .filter(|name| sees_outer && (is_outer(name) || self.dialect == Dialect::Scilab))
                .collect(),
            mutates: body.mutates.iter().copied().filter(is_outer).collect(),
            assigns: body
                .writes
                .iter()
                .chain(&body.binds)
                .copied()
                .filter(|name| globals.contains(name))
                .collect(),
            mutates_arguments: body.mutates.iter().any(|name| parameters.contains(name)),
            loads: if sees_outer { body.load.is_some() } else { body.reads.iter().any(reaches_out) },
            loops: body.loops,
        };
        [&mut summary.reads, &mut summary.mutates, &mut summary.assigns].into_iter().for_each(tidy);
        self.summaries.entry(name).or_insert(Rc::new(summary)).clone()
    }
}
