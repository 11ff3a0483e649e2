//! Whether a statement could be a model, told from its form alone. So the choice of a model never
//! depends on what can be evaluated.

use rustc_hash::FxHashMap;

use crate::read::meaning::ROOT_VARIABLES;
use crate::read::text::dialect::Dialect;
use crate::read::text::syntax::{Action, Expr, Function, Node, Operator, Program, Statement};
use crate::read::text::tokens::{Bracket, Name};
use crate::read::text::vocabulary::{
    self, Builder, Builtin, Constructor, Elementary, Package, Question, Utility,
};

/// From the least like a model to the most.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::read::text) enum Looks {
    /// A plot, a simulation, a design, a string or a range.
    Aside,
    Plain,
    /// A sum with the matrix A, such as `A - B*K`.
    StateMatrix,
    /// `s` itself.
    Variable,
    /// A system, or anything in `s`.
    Dynamic,
    /// An equation, or a call that stands for its argument.
    Asked,
}

/// Keeps the looks of the names so far.
pub(in crate::read::text) struct Reckoner<'p> {
    program: &'p Program<'p>,
    dialect: Dialect,
    names: FxHashMap<Name, Looks>,
    functions: FxHashMap<Name, Results>,
}

/// The looks of what one of the script's own functions gives.
#[derive(Clone, Copy)]
struct Results {
    of_plain_arguments: Looks,
    of_dynamic_arguments: Looks,
    /// Whether its body has a model, be that its result or not.
    has_model: bool,
}

impl<'p> Reckoner<'p> {
    pub fn new(program: &'p Program<'p>, dialect: Dialect) -> Self {
        Self { program, dialect, names: FxHashMap::default(), functions: FxHashMap::default() }
    }

    /// Takes in a statement, and gives the names that it assigns with their looks, in order.
    pub fn statement(&mut self, statement: &Statement, assigned: &mut Vec<(Name, Looks)>) {
        let mut assign = |this: &mut Self, target: &Expr, looks: Looks| {
            let Some(name) = target.root() else { return };
            let before = this.names.get(&name).copied().filter(|_| target.as_name().is_none());
            let looks = before.map_or(looks, |before| before.max(looks).max(Looks::Plain));
            this.names.insert(name, looks);
            assigned.push((name, looks));
        };
        match &statement.action {
            Action::Assign { targets, value } => {
                for target in targets {
                    match (&target.node, &value.node) {
                        (Node::List(_, parts), Node::List(_, values)) if parts.len() == values.len() => {
                            parts
                                .iter()
                                .zip(values)
                                .for_each(|(part, value)| assign(self, part, self.of(value)));
                        }
                        (Node::List(..), _) => {
                            let looks = if self.of(value) == Looks::Aside || self.of(value) == Looks::Asked {
                                Looks::Aside
                            } else {
                                Looks::Plain
                            };
                            target.targets().into_iter().for_each(|part| assign(self, part, looks));
                        }
                        // A label does not make its system the last one.
                        (Node::Member(_, field), _)
                            if self.of(value) == Looks::Aside
                                && vocabulary::is_cosmetic(self.spelling(*field)) => {}
                        _ => assign(self, target, self.of(value)),
                    }
                }
            }
            Action::Update { target, value, .. } => {
                assign(self, target, self.operand(target).max(self.operand(value)))
            }
            Action::For { target, .. } => {
                target.targets().into_iter().for_each(|part| assign(self, part, Looks::Aside))
            }
            Action::Declare(names) | Action::Clear(names) => {
                names.iter().for_each(|name| _ = self.names.remove(name))
            }
            Action::Define(function) => {
                let ((of_plain_arguments, has_model), (of_dynamic_arguments, _)) =
                    (self.result(function, Looks::Plain), self.result(function, Looks::Dynamic));
                self.functions
                    .insert(function.name, Results { of_plain_arguments, of_dynamic_arguments, has_model });
            }
            Action::Unparsed { targets, .. } => {
                let looks = self.of_mentions(statement);
                self.names.extend(targets.iter().map(|&name| (name, looks)));
                assigned.extend(targets.iter().map(|&name| (name, looks)));
            }
            _ => {}
        }
        let inner =
            statement.action.inner().into_iter().filter(|inner| !matches!(inner.action, Action::Define(_)));
        inner.for_each(|inner| self.statement(inner, assigned));
    }

    pub fn forget(&mut self, names: impl Iterator<Item = Name>) {
        names.for_each(|name| _ = self.names.remove(&name));
    }

    /// The looks of a statement that could not be parsed.
    pub fn of_mentions(&self, statement: &Statement) -> Looks {
        let words = || statement.mentions.iter().map(|&name| self.spelling(name));
        let is_constructor = |word: &str| matches!(vocabulary::builtin(word), Some(Builtin::System(kind)) if kind != Constructor::Append);
        let is_dynamic = words().any(is_constructor)
            || statement.mentions.iter().any(|&name| self.of_name(name) >= Looks::Variable);
        if is_dynamic && !words().any(vocabulary::is_inert) { Looks::Dynamic } else { Looks::Plain }
    }

    pub fn has_model(&self, function: Name) -> bool {
        self.functions.get(&function).is_some_and(|results| results.has_model)
    }

    /// The looks of a function's result, given those of its arguments, and whether it makes a model on the way.
    fn result(&mut self, function: &Function, arguments: Looks) -> (Looks, bool) {
        let outer = self.names.clone();
        self.names.extend(function.parameters.iter().map(|parameter| (parameter.0, arguments)));
        let (mut assigned, mut open) = (Vec::new(), Vec::new());
        for statement in
            function.body.iter().filter(|statement| !matches!(statement.action, Action::Define(_)))
        {
            self.statement(statement, &mut assigned);
            open.push(statement);
        }
        let mut results: Vec<_> =
            function.results.first().map(|&name| self.of_name(name)).into_iter().collect();
        if let (Dialect::Julia, Some(Action::Value(last))) =
            (self.dialect, function.body.last().map(|last| &last.action))
        {
            results.push(self.operand(last));
        }
        while let Some(statement) = open.pop() {
            open.extend(statement.action.inner());
            if let Action::Return(Some(value)) = &statement.action {
                results.push(self.operand(value));
            }
        }
        self.names = outer;
        let result = results.into_iter().max().unwrap_or(Looks::Aside).min(Looks::Dynamic);
        (result, result == Looks::Dynamic || assigned.iter().any(|found| found.1 == Looks::Dynamic))
    }

    fn spelling(&self, name: Name) -> &'p str {
        self.program.names.spelling(name)
    }

    pub fn of_name(&self, name: Name) -> Looks {
        let free = if ROOT_VARIABLES.contains(&self.spelling(name).trim_start_matches('%')) {
            Looks::Variable
        } else {
            Looks::Plain
        };
        self.names.get(&name).copied().unwrap_or(free)
    }

    /// The looks that a value gives to arithmetic on it.
    fn operand(&self, expr: &Expr) -> Looks {
        match self.of(expr) {
            Looks::Variable | Looks::Dynamic => Looks::Dynamic,
            _ => Looks::Plain,
        }
    }

    fn of_operands(&self, expr: &Expr) -> Looks {
        let mut looks = Looks::Plain;
        expr.for_each_child(&mut |child| {
            if looks == Looks::Plain {
                looks = self.operand(child);
            }
        });
        looks
    }

    pub fn of(&self, expr: &Expr) -> Looks {
        match &expr.node {
            Node::Name(name) => self.of_name(*name),
            // The names of a run have tokens of their own nearby.
            Node::Number { .. } | Node::Import(..) | Node::Terms | Node::NumberAndTerms { .. } => {
                Looks::Plain
            }
            Node::Text | Node::Range(_) | Node::Cells(_) | Node::Dictionary(_) | Node::Unsupported(..) => {
                Looks::Aside
            }
            Node::Lambda(lambda) if !lambda.is_formula => Looks::Aside,
            Node::Group(inner) => self.of(inner),
            Node::Binary(left, _) if left.operator == Operator::Equation => Looks::Asked,
            Node::Sum(terms) => {
                let is_a = |term: &Expr| {
                    term.as_name().is_some_and(|name| {
                        self.spelling(name) == "A" || self.of_name(name) == Looks::StateMatrix
                    }) || matches!(term.node, Node::Member(_, name) if self.spelling(name) == "A")
                };
                let is_loop = !terms[0].0
                    && is_a(&terms[0].1)
                    && terms[1..].iter().all(|term| {
                        matches!(
                            term.1.node,
                            Node::Product(_) | Node::Group(_) | Node::Call { .. } | Node::Terms
                        )
                    });
                self.of_operands(expr).max(if is_loop { Looks::StateMatrix } else { Looks::Plain })
            }
            Node::Member(inner, field) => match self.spelling(*field) {
                "s" | "z" if matches!(inner.node, Node::Import(Package::Control, _)) => Looks::Variable,
                "poles" | "zeros" => Looks::Asked,
                "T" | "H" => self.operand(inner),
                field
                    if field.len() == 1 && "abcdABCD".contains(field)
                        || ["num", "den", "Ts", "dt", "shape"].contains(&field) =>
                {
                    Looks::Plain
                }
                _ => self.operand(inner),
            },
            Node::Call { callee, arguments, bracket, .. } => self.of_call(callee, *bracket, arguments),
            _ => self.of_operands(expr),
        }
    }

    fn of_call(&self, callee: &Expr, bracket: Bracket, arguments: &[Expr]) -> Looks {
        let has_dynamic = || arguments.iter().any(|argument| self.operand(argument) == Looks::Dynamic);
        if let Some(&own) = callee.as_name().and_then(|name| self.names.get(&name)) {
            // An index or a product. In Python and Julia, a system that is called gives its value at a point.
            let is_value = self.dialect.shares_arrays() && bracket == Bracket::Round;
            return if matches!(own, Looks::Variable | Looks::Dynamic) && !is_value || has_dynamic() {
                Looks::Dynamic
            } else {
                Looks::Plain
            };
        }
        if let Some(results) = callee.as_name().and_then(|name| self.functions.get(&name)) {
            return if has_dynamic() { results.of_dynamic_arguments } else { results.of_plain_arguments };
        }
        if !matches!(bracket, Bracket::Round) && callee.as_name().is_none() {
            return self.operand(callee);
        }
        let word = callee.last_name().map_or("", |name| self.spelling(name));
        let first = arguments.first().map(|first| self.of(first));
        let is_method = matches!(callee.node, Node::Member(..));
        let receiver = || {
            if let Node::Member(receiver, _) = &callee.node { self.operand(receiver) } else { Looks::Plain }
        };
        let of_arguments = || {
            arguments.iter().skip(1).map(|rest| self.operand(rest)).fold(receiver(), Looks::max).max(
                match first {
                    Some(Looks::Variable | Looks::Dynamic) => Looks::Dynamic,
                    _ => Looks::Plain,
                },
            )
        };
        let names_variable = matches!(
            arguments,
            [Expr { node: Node::Text, .. }, ..]
                | [Expr { node: Node::Number { .. }, .. }, Expr { node: Node::Text, .. }]
        );
        match vocabulary::builtin(word) {
            _ if matches!(callee.node, Node::Import(Package::Inert, _)) => Looks::Aside,
            Some(
                Builtin::System(Constructor::Transfer | Constructor::Factored)
                | Builtin::Other(Utility::FromRoots),
            ) if names_variable => Looks::Variable,
            Some(Builtin::System(Constructor::Append)) if is_method => Looks::Aside,
            Some(Builtin::System(Constructor::Append)) => of_arguments(),
            Some(Builtin::System(
                Constructor::SteadyGain | Constructor::StateData | Constructor::TransferData,
            )) => Looks::Plain,
            Some(Builtin::System(_)) => Looks::Dynamic,
            // The roots of a numerator are no verdict on its system.
            Some(Builtin::Ask(Question::Roots))
                if arguments
                    .first()
                    .and_then(Expr::root)
                    .is_some_and(|name| self.spelling(name).to_lowercase().starts_with("num")) =>
            {
                Looks::Aside
            }
            Some(Builtin::Ask(Question::Determinant)) if of_arguments() == Looks::Plain => Looks::Plain,
            Some(Builtin::Ask(_) | Builtin::Other(Utility::Equation)) => Looks::Asked,
            Some(Builtin::Build(Builder::Range | Builder::Spaced)) => Looks::Aside,
            Some(Builtin::Build(Builder::Zeros)) if of_arguments() == Looks::Dynamic => Looks::Asked,
            Some(Builtin::Other(Utility::FromRoots)) if arguments.len() > 1 => Looks::Dynamic,
            Some(Builtin::Other(Utility::Same))
                if arguments.len() == 1 && arguments[0].as_name().is_none() =>
            {
                first.unwrap_or(Looks::Plain)
            }
            Some(Builtin::Other(Utility::Same)) if vocabulary::is_printer(word) => {
                if arguments.len() == 1 && first != Some(Looks::Aside) { Looks::Plain } else { Looks::Aside }
            }
            Some(Builtin::Other(
                Utility::Size
                | Utility::Length
                | Utility::Count
                | Utility::Height
                | Utility::IsEmpty
                | Utility::ToCoefficients
                | Utility::Record,
            )) => Looks::Plain,
            Some(Builtin::Number(function)) if function != Elementary::Exp => Looks::Plain,
            Some(_) => of_arguments(),
            None if vocabulary::changes_model(word) => Looks::Dynamic,
            None if vocabulary::is_inert(word) || vocabulary::is_design(word) => Looks::Aside,
            // A product such as `s(s + 1)`.
            None if word.chars().count() == 1 && !is_method => of_arguments().max(self.operand(callee)),
            None => Looks::Plain,
        }
    }
}
