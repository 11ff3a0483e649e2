//! A value as the contents of a document, with what it means.

use std::rc::Rc;

use crate::poly::RationalFunction;
use crate::read::Document;
use crate::read::document::Main;
use crate::read::meaning::{Meaning, Role};
use crate::read::text::dialect::Dialect;
use crate::read::text::evaluate::Evaluator;
use crate::read::text::fault::{Fault, Outcome};
use crate::read::text::syntax::{Expr, Node};
use crate::read::text::tokens::Name;
use crate::read::text::values::{Form, Ratio, Slot, States, System, Value};
use crate::read::text::vocabulary::{self, Builder, Builtin};

impl Evaluator<'_> {
    /// Whether a value is written `1 + …` or `I + …`.
    pub(super) fn is_return_difference(&self, mut value: &Expr) -> bool {
        while let Node::Group(inner) = &value.node {
            value = inner;
        }
        if let Node::NumberAndTerms { digits, is_negative: false, .. } = &value.node {
            return self.program.source[digits.start as usize..digits.end as usize].parse() == Ok(1.0);
        }
        let Node::Sum(terms) = &value.node else { return false };
        let first = &terms[0].1;
        let word = |name: Option<Name>| name.map_or("", |name| self.spelling(name));
        match &first.node {
            Node::Number { .. } => self.text(first).parse() == Ok(1.0),
            Node::Call { callee, .. } => {
                vocabulary::builtin(word(callee.last_name())) == Some(Builtin::Build(Builder::Identity))
            }
            _ => word(first.as_name()) == "I",
        }
    }

    /// The document that holds just this value. A role that is given overrides the value's own.
    pub(super) fn contents(&mut self, slot: Slot, role: Option<Role>) -> Outcome<Document> {
        let value = self.plain_formula(Rc::unwrap_or_clone(slot?))?;
        Ok(match value {
            Value::Asked(inner, Role::Unstated) => {
                self.algebra.note("the matrix within `det` was taken as the input");
                return self.contents(Ok(Rc::new(*inner)), Some(Role::Equation));
            }
            Value::Asked(inner, role) => return self.contents(Ok(Rc::new(*inner)), Some(role)),
            Value::System(system) => self.of_system(*system, role)?,
            Value::Record(fields) => {
                let mut document = Document::default();
                for (name, slot) in fields.into_iter().rev() {
                    self.algebra.budget.keep(64)?;
                    match self.contents(slot, None) {
                        Ok(Document {
                            main: Main::Value(array),
                            meaning: Meaning { variable: None, .. },
                            ..
                        }) => document.named.push((name, array)),
                        Ok(part) => document.parts.push((name, part)),
                        Err(fault) if document.unusable.len() < 16 => {
                            document.unusable.push((name, fault.into_error(self.program.source)))
                        }
                        Err(fault) => document.unusable.push((name, crate::Error::input(fault.message()))),
                    }
                }
                document
            }
            // A list that is no array has a fault of its own to tell.
            Value::Cells(_, items) => {
                let fault = items.into_iter().find_map(Result::err);
                return Err(fault.unwrap_or_else(|| {
                    Fault::invalid("this list is not a matrix: its items differ in shape or kind")
                }));
            }
            value => {
                let mut document = Document::from(self.algebra.array(value)?);
                let is_constant = || document.arrays().all(|array| array.variables().is_empty());
                document.meaning.role =
                    role.filter(|role| *role != Role::Equation || !is_constant()).unwrap_or_default();
                document
            }
        })
    }

    fn of_system(&mut self, system: System, role: Option<Role>) -> Outcome<Document> {
        let timing = system.timing.clone();
        let meaning = |role| Meaning {
            role,
            sampling: timing.sampling,
            variable: timing.variable.clone(),
            modes: None,
            is_in_variable: true,
        };
        if let (Form::States(States { a, b, c, d, e, .. }), true) =
            (system.form.clone(), role != Some(Role::Equation))
        {
            let named = ["A", "B", "C", "D", "E"]
                .map(String::from)
                .into_iter()
                .zip([a, b, c, d].into_iter().chain(e));
            return Ok(Document {
                named: named.collect(),
                meaning: meaning(Role::StateSpace),
                ..Document::default()
            });
        }
        let (gains, ratio) = self.algebra.transfer(system)?;
        let below = |entry: &RationalFunction| {
            entry.polynomials().skip(1).any(|part| part.depends_on(timing.variable()))
        };
        let is_fraction = gains.entries.iter().any(below)
            || ratio.as_ref().is_some_and(|ratio| ratio.denominator.depends_on(timing.variable()));
        let role = match role {
            Some(Role::Equation) => Role::Equation,
            None if !timing.is_made && !is_fraction => Role::Unstated,
            _ => Role::Transfer,
        };
        let modes = match ratio.filter(|_| is_fraction) {
            // What cancels is hidden whether the fraction turns out to be a system or an equation.
            Some(Ratio { numerator, denominator }) if self.options.finds_cancelled => {
                let [_, kept] = self.algebra.coprime(&numerator, &denominator)?;
                denominator.divide_exactly(&kept).filter(|common| common.degree(timing.variable()) > 0)
            }
            ratio => {
                ratio.map(|ratio| if role == Role::Equation { ratio.numerator } else { ratio.denominator })
            }
        };
        Ok(Document { meaning: Meaning { modes, ..meaning(role) }, ..gains.into() })
    }
}

/// Says how `i`, `I` and `j` were read, where they ended up as variables that nothing declared.
pub(in crate::read::text) fn note_bare_units<'e>(
    evaluator: &mut Evaluator,
    declared: &[Name],
    entries: impl Iterator<Item = &'e RationalFunction> + Clone,
) {
    // Julia's `I` is the identity.
    let is_julia = evaluator.options.dialect == Dialect::Julia;
    for name in ["i", "I", "j", "im"].into_iter().filter(|name| !is_julia || *name != "I") {
        let occurs =
            || entries.clone().flat_map(RationalFunction::polynomials).any(|part| part.degree(name) > 0);
        if evaluator.program.names.find(name).is_some_and(|name| !declared.contains(&name)) && occurs() {
            evaluator.algebra.note(format!(
                "`{name}` was read as a variable; for the imaginary unit, pass ⟨imaginary={name}⟩ or write 1i"
            ));
        }
    }
}
