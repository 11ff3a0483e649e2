//! Changes in place: by a call that is handed an array, or through another name for it.

use super::analyser::Analyser;
use super::effects::{Effects, Touch};
use crate::read::text::dialect::Dialect;
use crate::read::text::fault::Fault;
use crate::read::text::syntax::{Expr, Node};
use crate::read::text::tokens::{Bracket, Name};
use crate::read::text::vocabulary::{self, Package};

impl Analyser<'_> {
    /// Notes that something may change an array in place, in a language where that can be.
    pub(super) fn changes(
        &mut self,
        name: Name,
        is_shallow: bool,
        what: &str,
        at: u32,
        effects: &mut Effects,
    ) {
        if self.dialect.shares_arrays() && self.assigned.contains(&name) {
            let fault = Fault::unknown(format!("{what} may change it")).at(at);
            effects.touches.push(Touch { name, fault, is_in_place: true });
            self.changes_aliases(name, is_shallow, what, at, effects);
        }
    }

    pub(super) fn changes_aliases(
        &mut self,
        name: Name,
        is_shallow: bool,
        what: &str,
        at: u32,
        effects: &mut Effects,
    ) {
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
    pub(super) fn calls(&mut self, expr: &Expr, effects: &mut Effects) {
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
}
