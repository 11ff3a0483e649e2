//! A name with a bracket after it: a known function, the script's own, an index, or a product.

use std::rc::Rc;

use super::evaluator::Evaluator;
use crate::read::array::Array;
use crate::read::text::dialect::Dialect;
use crate::read::text::fault::{Cause, Fault, Outcome};
use crate::read::text::syntax::{Expr, Node, Operator};
use crate::read::text::tokens::{Bracket, Name};
use crate::read::text::values::{Call, Origin, Value, wrong_arguments};
use crate::read::text::vocabulary::{
    self, Builder, Builtin, Constructor, Elementary, Package, Question, Utility,
};

/// Sage's rings and Julia's types, which come before the entries.
const RINGS: &[&str] =
    &["ZZ", "QQ", "RR", "CC", "SR", "RDF", "CDF", "QQbar", "Float64", "ComplexF64", "float", "complex"];
/// The methods that are their function with the object as its first argument.
const METHODS: &[&str] = &[
    "transpose",
    "det",
    "determinant",
    "dot",
    "expand",
    "simplify",
    "inv",
    "inverse",
    "copy",
    "reshape",
    "flatten",
    "ravel",
    "tolist",
    "subs",
    "trace",
    "conj",
    "conjugate",
    "eigenvals",
    "charpoly",
    "feedback",
    "pole",
    "poles",
    "zero",
    "zeros",
    "minreal",
    "sample",
    "to_tf",
    "to_ss",
];
/// The names that NumPy and SymPy both have, for arrays that multiply differently.
const SHARED: &[&str] = &["eye", "zeros", "ones", "diag"];

impl Evaluator<'_> {
    /// The two factors, where a name and a parenthesis are a product such as `s(s + 1)`.
    pub(super) fn as_product<'e>(&mut self, expr: &'e Expr) -> Option<(&'e Expr, &'e Expr)> {
        let Node::Call { callee, bracket: Bracket::Round, is_tight, arguments } = &expr.node else {
            return None;
        };
        let (name, [argument]) = (callee.as_name()?, &arguments[..]) else { return None };
        let (word, stands_alone) = (self.spelling(name), self.program.stands_alone[name as usize]);
        let is_lone = matches!(
            argument.node,
            Node::Name(_) | Node::Number { is_negative: false, .. } | Node::Text | Node::Range(_)
        );
        let is_code = self.program.has_assignments
            && !matches!(self.options.dialect, Dialect::Unknown | Dialect::Latex);
        let is_product = match self.slot(name) {
            Some(Ok(value)) => {
                let is_scalar = value.as_entry().is_some() || matches!(*value, Value::Term(..));
                self.options.dialect == Dialect::Latex
                    || is_scalar && (!is_tight || !is_lone) && !self.is_index(argument)
            }
            Some(Err(_)) => false,
            None if self.functions.contains_key(&name) => false,
            // `S(s + 1)` is the same value by either reading only where S is SymPy's function.
            None if vocabulary::builtin(word).is_some() && (word != "S" || !stands_alone) => {
                !is_tight && stands_alone
            }
            None if is_code && (vocabulary::is_inert(word) || self.is_index(argument)) => false,
            None => !is_tight || !is_lone && (stands_alone || word.chars().count() == 1 && word != "f"),
        };
        is_product.then_some((callee, argument))
    }

    /// Whether, in a programming language, an argument has only numbers and names with numbers in them.
    fn is_index(&mut self, argument: &Expr) -> bool {
        let mut is_index = self.options.dialect != Dialect::Unknown;
        match argument.as_name() {
            Some(name) => {
                is_index &= self.spelling(name) == "end"
                    || self.slot(name).is_some_and(|slot| slot.map_or(true, |x| x.as_constant().is_some()))
            }
            None => argument.for_each_child(&mut |child| is_index = is_index && self.is_index(child)),
        }
        is_index
    }

    pub(super) fn call(&mut self, expr: &Expr, results: usize) -> Outcome<Value> {
        let Node::Call { callee, bracket, arguments, .. } = &expr.node else { return Err(wrong_arguments()) };
        if let Some((first, second)) = self.as_product(expr) {
            let (first, second) = (self.operand(first)?, self.operand(second)?);
            return Ok(self.algebra.operate(first, Operator::Times, second, &[])?);
        }
        let dialect = self.options.dialect;
        let is_method =
            |word| *bracket == Bracket::Round && (dialect == Dialect::Python || METHODS.contains(&word));
        match callee.node {
            Node::Name(name) if self.slot(name).is_none() && self.functions.contains_key(&name) => {
                self.call_function(name, arguments, results)
            }
            Node::Name(name) if self.slot(name).is_none() => {
                self.known(name, None, *bracket, arguments, results)
            }
            Node::Import(package, name) => self.known(name, Some(package), *bracket, arguments, results),
            Node::Member(ref object, name)
                if is_method(self.spelling(name)) && self.options.dialect != Dialect::Matlab =>
            {
                self.method(object, self.spelling(name), arguments)
            }
            _ => match &*self.shared(callee)? {
                Value::Function(closure) => {
                    let values = arguments.iter().map(|argument| self.slot_of(argument)).collect();
                    self.call_closure(closure, values)
                }
                value => self.indexed(value, *bracket, arguments),
            },
        }
    }

    fn method(&mut self, object: &Expr, name: &str, arguments: &[Expr]) -> Outcome<Value> {
        let object = self.operand(object)?;
        if name == "astype" && arguments.iter().all(|kind| !self.text(kind).contains("int")) {
            let origin =
                if object.origin() == Origin::Integers { Origin::Entrywise } else { object.origin() };
            return Ok(Value::Array(self.algebra.array(object)?, origin));
        }
        let builtin = vocabulary::builtin(name).filter(|_| METHODS.contains(&name));
        let builtin =
            builtin.ok_or_else(|| Fault::unknown(format!("the method `{name}` is not evaluated")))?;
        let origin = object.origin();
        let call =
            Call { name, package: None, arguments: vec![object], options: Vec::new(), results: 1, origin };
        self.apply(builtin, call, arguments)
    }

    fn known(
        &mut self,
        name: Name,
        package: Option<Package>,
        bracket: Bracket,
        arguments: &[Expr],
        results: usize,
    ) -> Outcome<Value> {
        let word = self.spelling(name);
        let is_call =
            bracket == Bracket::Round || bracket == Bracket::Square && !self.options.dialect.shares_arrays();
        let builtin = match word {
            _ if !is_call || matches!(package, Some(Package::Other | Package::Inert)) => None,
            "I" if arguments.len() == 1
                && (self.options.dialect == Dialect::Julia
                    || matches!(arguments[0].node, Node::Number { .. })) =>
            {
                Some(Builtin::Build(Builder::Identity))
            }
            _ => vocabulary::builtin(word),
        };
        let Some(builtin) = builtin else { return Err(self.unknown(word, package)) };
        let opened = || self.program.opened.iter().rev().copied();
        let package = package.or_else(|| match builtin {
            Builtin::System(_) => {
                opened().find(|package| matches!(package, Package::Control | Package::Signal))
            }
            _ if SHARED.contains(&word) => {
                opened().find(|package| matches!(package, Package::NumPy | Package::SciPy | Package::SymPy))
            }
            _ => opened()
                .find(|package| *package == Package::NumPy)
                .filter(|_| !word.starts_with(char::is_uppercase)),
        });
        let is_numpy = matches!(package, Some(Package::NumPy | Package::SciPy))
            && !["matrix", "mat", "asmatrix", "bmat"].contains(&word);
        let is_entrywise =
            is_numpy || bracket == Bracket::Square || ["array", "ident", "zeromatrix"].contains(&word);
        let has_point = |argument: &Expr| {
            self.text(argument).contains(['.', '/'])
                || self.text(argument).contains("float")
                || self.text(argument).contains("complex")
        };
        let origin = match () {
            () if word == "array" && !arguments.iter().any(has_point) => Origin::Integers,
            () if is_entrywise => Origin::Entrywise,
            () => Origin::Matrix,
        };
        self.apply(
            builtin,
            Call { name: word, package, arguments: Vec::new(), options: Vec::new(), results, origin },
            arguments,
        )
    }

    fn unknown(&mut self, word: &str, package: Option<Package>) -> Fault {
        let passed = format!("`{word}` is not evaluated");
        match self.fallback() {
            _ if vocabulary::is_design(word) => Fault::new(Cause::Design, passed),
            _ if vocabulary::is_inert(word) || package == Some(Package::Inert) => {
                Fault::new(Cause::Aside, passed)
            }
            _ if package.is_some() || vocabulary::changes_model(word) || vocabulary::is_loader(word) => {
                Fault::unknown(passed)
            }
            _ if self.program.has_assignments && word.len() > 2 => {
                Fault::unknown(format!("`{word}` is not a known function"))
            }
            Some(fault) => fault.spoiling(word),
            None => {
                Fault::unknown(format!("`{word}` is not a known function; for a product write `{word}*(…)`"))
            }
        }
    }

    /// Whether an argument leaves the result as it is: a ring, a type, or a label.
    fn is_idle(&mut self, builtin: Builtin, argument: &Expr, leads: bool) -> bool {
        match &argument.node {
            Node::Keyword(..) if builtin == Builtin::Other(Utility::Record) => false,
            Node::Keyword(name, value) => match self.spelling(*name) {
                "dtype" => !self.text(value).contains("int") || builtin == Builtin::Build(Builder::Matrix),
                // Maple prints `order = Fortran_order, shape = []`; any other shape would change the entries.
                "order" => self.text(value).ends_with("_order"),
                "shape" => self.text(value) == "[]",
                word => vocabulary::is_cosmetic(word),
            },
            Node::Name(name) if matches!(builtin, Builtin::Build(_)) && self.slot(*name).is_none() => {
                let takes_ring =
                    matches!(builtin, Builtin::Build(Builder::Matrix | Builder::Identity | Builder::Vector));
                RINGS.contains(&self.spelling(*name))
                    || leads && takes_ring && self.options.dialect == Dialect::Python
            }
            // Sage's `R.<s> = QQ[]` makes R a variable here.
            Node::Name(name) => {
                leads
                    && builtin == Builtin::Build(Builder::Matrix)
                    && self
                        .named(*name)
                        .is_ok_and(|ring| matches!(ring, Value::Term(..)) && ring.as_constant().is_none())
            }
            _ => false,
        }
    }

    fn apply(&mut self, mut builtin: Builtin, mut call: Call, arguments: &[Expr]) -> Outcome<Value> {
        let (count, mut arguments) = (arguments.len(), arguments.iter().enumerate());
        while let Some((index, argument)) = arguments.next() {
            let is_label = matches!(builtin, Builtin::System(_))
                && matches!(argument.node, Node::Text)
                && index > 0
                && vocabulary::is_cosmetic(self.text(argument).trim_matches(['\'', '"']));
            match &argument.node {
                _ if is_label => _ = arguments.next(),
                _ if self.is_idle(builtin, argument, index == 0 && count > 1) => {}
                Node::Keyword(name, value) => {
                    call.options.push((self.spelling(*name).into(), self.operand(value)?))
                }
                Node::List(Bracket::Curly, entries)
                    if builtin == Builtin::Build(Builder::Matrix) && call.arguments.len() == 2 =>
                {
                    let [rows, columns] = call.exactly()?;
                    call.arguments.push(self.listed_entries(rows.to_size()?, columns.to_size()?, entries)?);
                }
                _ if builtin == Builtin::Other(Utility::Same)
                    || call.name == "solve" && call.package != Some(Package::NumPy) =>
                {
                    call.arguments.push(self.value(argument)?);
                }
                Node::Text
                    if self.options.dialect == Dialect::Python
                        && matches!(
                            builtin,
                            Builtin::Build(Builder::Matrix) | Builtin::System(Constructor::StateSpace)
                        ) =>
                {
                    call.arguments.push(self.algebra.quoted_matrix(self.text(argument))?);
                }
                _ => call.arguments.push(self.operand(argument)?),
            }
        }
        if builtin == Builtin::Build(Builder::Zeros) && matches!(call.arguments[..], [Value::System(_)]) {
            builtin = Builtin::Ask(Question::Poles);
        }
        let value = match (builtin, &call.arguments[..]) {
            (Builtin::Other(_), [Value::Asked(..), ..]) if call.name == "solve" => call.arguments.remove(0),
            (Builtin::Number(Elementary::Exp), [Value::System(_)]) => {
                self.algebra.delay(call.arguments.remove(0))?
            }
            (Builtin::Other(Utility::Inverse), [Value::System(_)]) => {
                self.algebra.operate(call.arguments.remove(0), Operator::Power, Value::constant(-1), &[])?
            }
            (Builtin::Number(Elementary::Atan), [_, _]) => self.algebra.utility(Utility::Angle, &mut call)?,
            (Builtin::Number(function), _) => call
                .exactly()
                .and_then(|[value]| Ok(self.algebra.elementary(function, call.name, value)?))?,
            (Builtin::Build(builder), _) => self.algebra.build(builder, &mut call)?,
            (Builtin::Other(utility), _) => self.algebra.utility(utility, &mut call)?,
            (Builtin::System(constructor), _) => self.algebra.construct(constructor, &mut call)?,
            (Builtin::Ask(question), _) => self.algebra.ask(question, &mut call)?,
        };
        call.options.first().map_or(Ok(value), |(name, _)| {
            Err(Fault::unknown(format!("the option `{name}` is not evaluated")))
        })
    }

    /// Maple's `{(1, 2) = k, …}`, for a matrix with these sides.
    fn listed_entries(&mut self, rows: usize, columns: usize, entries: &[Expr]) -> Outcome<Value> {
        let mut matrix: Array = self.algebra.zeros(rows, columns)?;
        for entry in entries {
            let misplaced = || {
                Fault::invalid(format!("expected `(row, column) = entry` within {rows}×{columns}"))
                    .at(entry.start)
            };
            let Node::Binary(place, value) = &entry.node else { return Err(misplaced()) };
            let (Node::List(_, place), Operator::Equation) = (&place.operand.node, place.operator) else {
                return Err(misplaced());
            };
            let place =
                place.iter().map(|index| Ok(self.operand(index)?.to_size()?)).collect::<Outcome<Vec<_>>>()?;
            let [row @ (1..), column @ (1..)] = place[..] else { return Err(misplaced()) };
            (row <= rows && column <= columns).then_some(()).ok_or_else(misplaced)?;
            let value = self.operand(value)?;
            matrix.entries[(row - 1) * columns + column - 1] = self.algebra.scalar(value)?;
        }
        Ok(Value::matrix(matrix))
    }

    /// The body of `A(s) = …` where the name stands alone, and any other value as it is.
    pub fn plain_formula(&mut self, value: Value) -> Outcome<Value> {
        match &value {
            Value::Function(closure) if closure.lambda.is_formula => {
                let captured = |name: &Name| {
                    closure.captured.iter().find(|known| known.0 == *name).map(|known| known.1.clone())
                };
                let own = |name: &Name| captured(name).unwrap_or_else(|| Ok(Rc::new(self.variable(*name))));
                self.call_closure(closure, closure.lambda.parameters.iter().map(own).collect())
            }
            _ => Ok(value),
        }
    }
}
