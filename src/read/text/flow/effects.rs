//! The names that each statement may read, assign, or change in ways that are not evaluated.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::aliases::Aliases;
use crate::read::limits;
use crate::read::text::dialect::Dialect;
use crate::read::text::fault::Fault;
use crate::read::text::syntax::{Action, Expr, Function, Node, Program, Statement};
use crate::read::text::tokens::{Bracket, Name};
use crate::read::text::vocabulary::{self, Package};

/// Each field covers the blocks within a statement too, unless it says otherwise.
#[derive(Clone, Default)]
pub(in crate::read::text) struct Effects {
    pub reads: Vec<Name>,
    pub writes: Vec<Name>,
    /// The first `own_touches` come from the statement itself, and not from its blocks.
    pub touches: Vec<Touch>,
    pub own_touches: usize,
    /// Why any name at all may change.
    pub load: Option<Fault>,
    pub has_own_load: bool,
    pub loops: bool,
    /// Whether it may leave a loop around it, or its function.
    pub breaks: bool,
    pub returns: bool,
    /// The names that are assigned whole, changed in place, and declared global.
    binds: Vec<Name>,
    mutates: Vec<Name>,
    globals: Vec<Name>,
}

/// A change to a name that is not evaluated.
#[derive(Clone)]
pub(in crate::read::text) struct Touch {
    pub name: Name,
    pub fault: Fault,
    /// Whether it is a change in place, which a scalar cannot have.
    pub is_in_place: bool,
}

/// What a call of one of the script's own functions may do to its caller.
#[derive(Default)]
struct Summary {
    reads: Vec<Name>,
    mutates: Vec<Name>,
    assigns: Vec<Name>,
    mutates_arguments: bool,
    loads: bool,
    loops: bool,
}

struct Analyser<'p> {
    program: &'p Program<'p>,
    dialect: Dialect,
    aliases: Aliases<'p>,
    functions: FxHashMap<Name, Vec<&'p Function>>,
    summaries: FxHashMap<Name, Rc<Summary>>,
    /// The functions being summarised, one within another.
    open: Vec<Name>,
    assigned: FxHashSet<Name>,
    /// MATLAB's global variables so far.
    globals: Vec<Name>,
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

impl Effects {
    fn include(&mut self, inner: &Self) {
        self.reads.extend(&inner.reads);
        self.writes.extend(&inner.writes);
        self.binds.extend(&inner.binds);
        self.mutates.extend(&inner.mutates);
        self.globals.extend(&inner.globals);
        self.touches.extend(inner.touches.iter().cloned());
        self.load = self.load.take().or_else(|| inner.load.clone());
        self.loops |= inner.loops;
        self.breaks |= inner.breaks;
        self.returns |= inner.returns;
    }

    fn loads(&mut self, what: &str, at: u32) {
        self.load.get_or_insert_with(|| Fault::unknown(format!("{what} may set it")).at(at));
    }
}

impl<'p> Analyser<'p> {
    fn spelling(&self, name: Name) -> &'p str {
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
                names.for_each(|&name| {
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

    fn is_known(&self, name: Name) -> bool {
        let word = self.spelling(name);
        vocabulary::builtin(word).is_some()
            || vocabulary::is_inert(word)
            || vocabulary::is_design(word)
            || vocabulary::changes_model(word)
    }

    fn is_own(&self, name: Name) -> bool {
        self.assigned.contains(&name) || self.functions.contains_key(&name)
    }

    fn is_loader(&self, name: Name) -> bool {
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

    /// Notes that something may change an array in place, in a language where that can be.
    fn changes(&mut self, name: Name, is_shallow: bool, what: &str, at: u32, effects: &mut Effects) {
        if self.dialect.shares_arrays() && self.assigned.contains(&name) {
            let fault = Fault::unknown(format!("{what} may change it")).at(at);
            effects.touches.push(Touch { name, fault, is_in_place: true });
            self.changes_aliases(name, is_shallow, what, at, effects);
        }
    }

    fn changes_aliases(&mut self, name: Name, is_shallow: bool, what: &str, at: u32, effects: &mut Effects) {
        let Some(others) = self.aliases.sharing(name, is_shallow) else { return effects.loads(what, at) };
        effects.mutates.extend(others.iter().chain([&name]));
        let fault = Fault::unknown(format!("{what} may change it too, as they may be one array")).at(at);
        effects.touches.extend(others.into_iter().map(|name| Touch {
            name,
            fault: fault.clone(),
            is_in_place: true,
        }));
    }

    /// The same for each name that an argument hands over as it is.
    fn hands_over(&mut self, argument: &Expr, what: &str, at: u32, effects: &mut Effects) {
        match &argument.node {
            Node::Name(name) => self.changes(*name, false, what, at, effects),
            Node::Call { callee, bracket: Bracket::Square, .. } => self.hands_over(callee, what, at, effects),
            Node::Call { callee, .. }
                if !callee.last_name().is_some_and(|name| vocabulary::is_view(self.spelling(name))) => {}
            Node::Sum(_) | Node::Product(_) | Node::Binary(..) | Node::Negate(_) | Node::Rows(_) => {}
            _ => argument.for_each_child(&mut |child| self.hands_over(child, what, at, effects)),
        }
    }

    /// The calls in an expression that may change something.
    fn calls(&mut self, expr: &Expr, effects: &mut Effects) {
        expr.for_each_child(&mut |child| self.calls(child, effects));
        let Node::Call { callee, bracket: Bracket::Round, arguments, .. } = &expr.node else { return };
        let Some(name) = callee.last_name() else { return };
        let (word, at) = (self.spelling(name), expr.start);
        let what = format!("`{word}`");
        let is_option = |argument: &Expr, test: fn(&str) -> bool| matches!(argument.node, Node::Keyword(key, _) if test(self.spelling(key)));
        let positional = arguments.iter().filter(|argument| !is_option(argument, |_| true)).count();
        let writes_out = arguments
            .iter()
            .any(|argument| is_option(argument, |key| key == "out" || key.starts_with("overwrite")));
        let is_mutator = writes_out || vocabulary::is_mutator(word, positional);
        let is_known = self.is_known(name) || vocabulary::is_view(word);
        let changes_arguments = match (&callee.node, self.dialect) {
            (Node::Name(_), _) if self.is_loader(name) => {
                // `data = load(…)` sets only `data`.
                return if word == "load" && !effects.writes.is_empty() {
                } else {
                    effects.loads(&what, at)
                };
            }
            (Node::Name(_), _) if self.functions.contains_key(&name) => self.summary(name).mutates_arguments,
            (_, Dialect::Julia) => word.ends_with('!') && !is_known,
            (Node::Import(package, _), Dialect::Python) => is_mutator || *package == Package::Other,
            (Node::Member(receiver, _), Dialect::Python) => {
                let is_pure = is_known && word != "append" && word != "fill"
                    || ["astype", "zeros", "evalf"].contains(&word);
                if !is_pure && let Some(name) = receiver.root() {
                    self.changes(name, word == "append", &what, at, effects);
                }
                is_mutator || !is_pure && word != "append"
            }
            (_, Dialect::Python) => {
                is_mutator || !is_known && (self.program.opened.is_empty() || self.is_own(name))
            }
            _ => return self.calls_matlab(name, arguments, at, effects),
        };
        if changes_arguments {
            arguments.iter().for_each(|argument| self.hands_over(argument, &what, at, effects));
        }
    }

    /// A MATLAB function cannot change its arguments, but for `set`. It can change global variables.
    fn calls_matlab(&mut self, name: Name, arguments: &[Expr], at: u32, effects: &mut Effects) {
        let fault = Fault::unknown(format!("`{}` may change it", self.spelling(name))).at(at);
        let is_label = |key: &Expr| {
            let text = &self.program.source[key.start as usize..key.end as usize];
            vocabulary::is_cosmetic(text.trim_matches(['\'', '"']))
        };
        let names = match (self.spelling(name), arguments) {
            ("set", [object, pairs @ ..]) if !pairs.iter().step_by(2).all(is_label) => {
                object.root().into_iter().collect()
            }
            _ if self.is_known(name) || self.assigned.contains(&name) => Vec::new(),
            _ => self.globals.clone(),
        };
        effects.touches.extend(names.into_iter().map(|name| Touch {
            name,
            fault: fault.clone(),
            is_in_place: false,
        }));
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

    fn summary(&mut self, name: Name) -> Rc<Summary> {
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
