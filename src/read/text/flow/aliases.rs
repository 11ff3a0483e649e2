//! Which names may share an array, in Python and Julia, anywhere in a script.

use rustc_hash::FxHashMap;

use crate::read::text::dialect::Dialect;
use crate::read::text::syntax::{Action, Expr, Node, Program, Statement};
use crate::read::text::tokens::{Bracket, Name};
use crate::read::text::vocabulary::{self, Package};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Link {
    /// The other name may be the same array, or a view of it.
    Same,
    /// The other is an item of this list, or has this one as an item.
    Item,
    Holder,
}

pub(super) struct Aliases<'p> {
    program: &'p Program<'p>,
    dialect: Dialect,
    links: FxHashMap<Name, Vec<(Name, Link)>>,
}

impl<'p> Aliases<'p> {
    pub fn new(program: &'p Program<'p>, dialect: Dialect) -> Self {
        let mut aliases = Self { program, dialect, links: FxHashMap::default() };
        if dialect.shares_arrays() {
            program.statements.iter().for_each(|statement| aliases.collect(statement));
        }
        aliases
    }

    fn collect(&mut self, statement: &Statement) {
        match &statement.action {
            Action::Assign { targets, value } => {
                for (index, target) in targets.iter().enumerate() {
                    targets[..index].iter().take(8).for_each(|earlier| self.bind(target, earlier));
                    self.bind(target, value);
                }
            }
            Action::For { target, range, .. } => {
                self.bind(target, range);
                if let Node::List(_, items) = &range.node {
                    items.iter().for_each(|item| self.bind(target, item));
                }
            }
            Action::Value(Expr { node: Node::Call { callee, arguments, .. }, .. }) => {
                if let (Node::Member(..), Some(holder)) = (&callee.node, callee.root())
                    && callee.last_name().is_some_and(|name| self.program.names.spelling(name) == "append")
                {
                    arguments.iter().for_each(|item| self.link(holder, item, Link::Item));
                }
            }
            Action::Define(function) => {
                for inner in &function.body {
                    self.collect(inner);
                }
            }
            _ => {}
        }
        statement.action.inner().into_iter().for_each(|inner| self.collect(inner));
    }

    fn bind(&mut self, target: &Expr, value: &Expr) {
        match (&target.node, &value.node) {
            (Node::List(_, targets), Node::List(_, values)) if targets.len() == values.len() => {
                targets.iter().zip(values).for_each(|(target, value)| self.bind(target, value));
            }
            (Node::List(_, targets), _) => targets.iter().for_each(|target| self.bind(target, value)),
            (Node::Name(name), _) => self.link(*name, value, Link::Same),
            // Entries are copied into an array, but a field or a key holds the very value.
            (Node::Call { arguments, .. }, _) if arguments.len() > 1 => {}
            _ => target.root().into_iter().for_each(|holder| self.link(holder, value, Link::Item)),
        }
    }

    /// Links a name to each name whose array the value may be, or hold.
    fn link(&mut self, name: Name, value: &Expr, link: Link) {
        let spelling = |name| self.program.names.spelling(name);
        match &value.node {
            Node::Name(other) if *other != name => {
                self.links.entry(name).or_default().push((*other, link));
                self.links
                    .entry(*other)
                    .or_default()
                    .push((name, if link == Link::Item { Link::Holder } else { link }));
            }
            Node::Member(_, field) if ["shape", "size"].contains(&spelling(*field)) => {}
            Node::Group(inner)
            | Node::Member(inner, _)
            | Node::Keyword(_, inner)
            | Node::Transpose { operand: inner, .. } => {
                self.link(name, inner, link);
            }
            Node::Call { callee, bracket: Bracket::Square, arguments, .. } => {
                let has_slice = arguments.iter().any(|argument| matches!(argument.node, Node::Range(_)));
                // Julia copies its slices.
                if if has_slice { self.dialect == Dialect::Python } else { arguments.len() == 1 } {
                    self.link(name, callee, link);
                }
            }
            Node::Call { callee, .. } => {
                let function = callee.last_name().map_or("", spelling);
                let keeps = matches!(callee.node, Node::Import(Package::Signal, _))
                    || ["dict", "SimpleNamespace"].contains(&function);
                let is_known = vocabulary::builtin(function).is_some()
                    || vocabulary::is_inert(function)
                    || vocabulary::is_design(function)
                    || matches!(callee.node, Node::Import(package, _) if package != Package::Other);
                if keeps || vocabulary::is_view(function) || !is_known {
                    value.for_each_child(&mut |child| {
                        if !matches!(child.node, Node::Name(_)) || !std::ptr::eq(child, &**callee) {
                            self.link(name, child, if keeps { Link::Item } else { link });
                        }
                    });
                }
            }
            Node::Choice(parts) => parts[1..].iter().for_each(|part| self.link(name, part, link)),
            Node::List(..) | Node::Dictionary(_) | Node::Each(_) => {
                value.for_each_child(&mut |item| self.link(name, item, Link::Item));
            }
            _ => {}
        }
    }

    /// The other names that change with this one, or `None` where there are too many to follow. A
    /// shallow change, such as `list[0] = x`, leaves the items of a list as they are.
    pub fn sharing(&self, name: Name, is_shallow: bool) -> Option<Vec<Name>> {
        const MOST_LINKS: usize = 4096;
        // The flag says whether the items of a name may change.
        let (mut found, mut next, mut followed) = (vec![(name, !is_shallow)], 0, 0);
        while let Some(&(name, reaches_items)) = found.get(next) {
            next += 1;
            for &(other, link) in self.links.get(&name).into_iter().flatten() {
                followed = Some(followed + found.len()).filter(|&followed| followed < 16 * MOST_LINKS)?;
                let entry = (other, link != Link::Holder && (reaches_items || next == 1));
                if (link != Link::Item || reaches_items) && !found.contains(&entry) {
                    found.push(entry);
                }
            }
        }
        Some(found.into_iter().map(|entry| entry.0).filter(|&other| other != name).collect())
    }
}
