//! Fields and subscripts: reading a part of a value, and assigning to one.

use std::rc::Rc;

use super::evaluator::Evaluator;
use crate::read::array::Array;
use crate::read::meaning::Sampling;
use crate::read::text::dialect::Dialect;
use crate::read::text::fault::{Fault, Outcome, Placed};
use crate::read::text::syntax::{Expr, Node, Operator};
use crate::read::text::tokens::{Bracket, Name};
use crate::read::text::values::{Algebra, Form, Origin, Slot, Subscript, Value};
use crate::read::text::vocabulary::{self, Elementary, Package};

impl Evaluator<'_> {
    /// The value of an expression, with no copy where it is a name's.
    pub(super) fn shared(&mut self, expr: &Expr) -> Slot {
        expr.as_name().and_then(|name| self.slot(name)).unwrap_or_else(|| self.slot_of(expr))
    }

    pub(super) fn member(&mut self, expr: &Expr, object: &Expr, field: Name) -> Outcome<Value> {
        if let Some(value) = self.setting(self.text(expr)) {
            return self.copy(value);
        }
        if let (Node::Import(Package::Control, _), word @ ("s" | "z")) = (&object.node, self.spelling(field))
        {
            return Ok(Algebra::transform_variable(if word == "z" {
                Sampling::Discrete(None)
            } else {
                Sampling::Continuous
            }));
        }
        let object = self.shared(object).map_err(|fault| fault.respoiling(self.text(expr)))?;
        let (word, origin) = (self.spelling(field), object.origin());
        let is_product = self.options.dialect == Dialect::Unknown && self.slot(field).is_some();
        match (&*object, word) {
            (Value::Record(fields), _) => {
                self.field(fields, word).map_err(|fault| fault.spoiling(self.text(expr)))
            }
            (Value::System(system), _) => self.algebra.property(system, word),
            // Maxima's matrix product.
            (Value::Array(..), _) if is_product => {
                let (left, right) = (self.copy(object)?, self.named(field)?);
                Ok(self.algebra.multiply(left, right, Operator::Compose)?)
            }
            (Value::Array(..), "T" | "H") => {
                self.copy(object).and_then(|value| Ok(self.algebra.transpose(value, word == "H")?))
            }
            (Value::Array(array, Origin::Matrix), "I") => {
                Ok(Value::Array(self.algebra.inverse(array.clone())?, origin))
            }
            (Value::Array(array, _), "shape") => Ok(self
                .algebra
                .row(array.shape.iter().map(|&side| self.algebra.entry(side as i64)).collect())),
            (Value::Array(array, _), "size") => Ok(Value::count(array.entries.len())),
            (_, "real" | "imag") => {
                let (function, value) = (
                    if word == "real" { Elementary::Real } else { Elementary::Imaginary },
                    self.copy(object)?,
                );
                Ok(self.algebra.elementary(function, word, value)?)
            }
            _ => {
                Err(Fault::unknown(format!("`{}` has no value here", self.text(expr)))
                    .spoiling(self.text(expr)))
            }
        }
    }

    fn field(&mut self, fields: &[(String, Slot)], name: &str) -> Outcome<Value> {
        self.algebra.budget.spend(fields.len() as f64 / 8.0)?;
        let field = fields.iter().find(|field| field.0 == name);
        self.copy(field.ok_or_else(|| Fault::unknown(format!("there is no field `{name}`")))?.1.clone()?)
    }

    /// The subscripts of a value, counted from 0. Which bracket holds them tells where counting starts.
    fn subscripts(&mut self, value: &Value, bracket: Bracket, arguments: &[Expr]) -> Outcome<Vec<Subscript>> {
        let dialect = self.options.dialect;
        if dialect.shares_arrays() != (bracket == Bracket::Square)
            || matches!(dialect, Dialect::Mathematica | Dialect::Latex)
        {
            return Err(Fault::unknown(
                "indexing with these brackets is not evaluated in this language; name it with ⟨input-format⟩",
            ));
        }
        let (sides, is_flat) = match value {
            Value::Array(array, _) => (array.sides()?, array.shape.len() < 2),
            Value::Cells(rows, items) => ((*rows, items.len() / rows.max(&1)), true),
            Value::System(system) => (system.sides(), false),
            _ => ((1, 1), true),
        };
        // NumPy's `ix_` makes two lists choose a block, as they do elsewhere.
        if let [Expr { node: Node::Call { callee, arguments: lists, .. }, .. }] = arguments
            && callee.last_name().is_some_and(|name| self.spelling(name) == "ix_")
        {
            let lists = self.subscripts(value, bracket, lists)?;
            return Ok(lists
                .iter()
                .zip([sides.0, sides.1, 0])
                .map(|(list, length)| Subscript::Range(list.places(length)))
                .collect());
        }
        let subscript = |(axis, argument): (usize, &Expr)| {
            let length = self.algebra.extent(sides, is_flat, axis, arguments.len());
            self.ends.push(length);
            let subscript = self.subscript(argument, length);
            self.ends.pop();
            subscript.at(argument.start)
        };
        arguments.iter().enumerate().map(subscript).collect()
    }

    fn subscript(&mut self, argument: &Expr, length: usize) -> Outcome<Subscript> {
        let is_python = self.options.dialect == Dialect::Python;
        if let Node::Range(ends) = &argument.node {
            if ends.iter().all(Option::is_none) {
                return Ok(Subscript::All);
            }
            if is_python {
                return self.slice(ends, length as i64);
            }
        }
        if ["true", "True"].iter().any(|word| self.text(argument).contains(word)) {
            return Err(Fault::unknown("indexing by truth values is not evaluated"));
        }
        let place = |index: Value| {
            let index = index.to_integer()?;
            let place = if !is_python {
                index.saturating_sub(1)
            } else if index < 0 {
                index + length as i64
            } else {
                index
            };
            usize::try_from(place).map_err(|_| Fault::invalid(format!("{index} is not an index here")))
        };
        match self.operand(argument)? {
            index if index.is_scalar() => place(index).map(Subscript::One),
            list => self
                .algebra
                .vector(list)?
                .into_iter()
                .map(|index| place(Value::Scalar(index)))
                .collect::<Outcome<_>>()
                .map(Subscript::List),
        }
    }

    /// Python's `start:stop:step`, whose ends count from the back if negative, and are clipped.
    fn slice(&mut self, ends: &[Option<Expr>; 3], length: i64) -> Outcome<Subscript> {
        let mut integer =
            |end: &Option<Expr>| end.as_ref().map(|end| Ok(self.operand(end)?.to_integer()?)).transpose();
        let [start, step, stop]: [Outcome<Option<i64>>; 3] = ends.each_ref().map(&mut integer);
        let step = step?.unwrap_or(1);
        let (low, high) = if step < 0 { (-1, length - 1) } else { (0, length) };
        let clip = |end: i64| (if end < 0 { end + length } else { end }).clamp(low, high);
        let start = start?.map_or(if step < 0 { high } else { low }, clip);
        let stop = stop?.map_or(if step < 0 { low } else { high }, clip);
        let count =
            Algebra::steps(&Value::constant(start), &Value::constant(step), &Value::constant(stop), false)?;
        self.algebra.budget.spend(count as f64)?;
        Ok(Subscript::Range((0..count as i64).map(|k| (start + k * step) as usize).collect()))
    }

    /// The one item of a list or a cell array that subscripts choose.
    fn item_place(
        &self,
        (rows, count): (usize, usize),
        bracket: Bracket,
        subscripts: &[Subscript],
    ) -> Outcome<usize> {
        let columns = count / rows.max(1);
        match subscripts {
            _ if bracket == Bracket::Round => None,
            [Subscript::One(at)] if *at < count => Some(at % rows * columns + at / rows),
            [Subscript::One(i), Subscript::One(j)] if *i < rows && *j < columns => Some(i * columns + j),
            _ => None,
        }
        .ok_or_else(|| Fault::unknown("only one item that a list already has is evaluated"))
    }

    fn key(&mut self, arguments: &[Expr]) -> Outcome<String> {
        match arguments {
            [key] if let Value::Text(key) = self.value(key)? => Ok(key),
            _ => Err(Fault::unknown("an array of structs is not evaluated")),
        }
    }

    pub(super) fn indexed(&mut self, value: &Value, bracket: Bracket, arguments: &[Expr]) -> Outcome<Value> {
        if let Value::Record(fields) = value {
            return self.key(arguments).and_then(|key| self.field(fields, &key));
        }
        let subscripts = self.subscripts(value, bracket, arguments)?;
        match value {
            Value::Cells(rows, items) => {
                self.copy(items[self.item_place((*rows, items.len()), bracket, &subscripts)?].clone()?)
            }
            _ if bracket == Bracket::Curly => Err(Fault::invalid(format!("{} has no cells", value.kind()))),
            Value::Array(array, origin) => self.algebra.index(array, *origin, &subscripts),
            Value::System(system) => Ok(self.algebra.channels(system, &subscripts)?.into_value()),
            _ => {
                let scalar = self.as_operand(value.clone())?;
                self.algebra.index(&self.algebra.array(scalar)?, Origin::Matrix, &subscripts)
            }
        }
    }

    pub(super) fn restore(&mut self, name: Name, slot: Option<Slot>) {
        match slot {
            Some(slot) => self.frame.slots.insert(name, slot),
            None => self.frame.slots.remove(&name),
        };
    }

    /// Gives a target a value, or the fault that stands for it.
    pub(super) fn store(&mut self, target: &Expr, slot: Slot) {
        if let Node::List(_, parts) = &target.node {
            let items = slot.and_then(|value| match Rc::unwrap_or_clone(value) {
                Value::Cells(_, items) => Ok(items),
                value if self.options.dialect.shares_arrays() => {
                    let value = self.as_operand(value)?;
                    Ok(self.algebra.items(value)?.into_iter().map(|item| Ok(Rc::new(item))).collect())
                }
                value => self
                    .as_operand(value)
                    .and(Err(Fault::unknown("several results of this are not evaluated"))),
            });
            for (index, part) in parts.iter().enumerate() {
                let item = items.as_ref().map_err(Fault::clone).and_then(|items| {
                    items
                        .get(index)
                        .cloned()
                        .unwrap_or_else(|| Err(Fault::invalid("there are too few values for these names")))
                });
                self.store(part, item.at(target.start));
            }
        } else if let Some(name) = target.root() {
            let (old, fault) = (self.frame.slots.remove(&name), self.fallback());
            // A subscript may use the name itself, as in `x(length(x) + 1) = …`.
            let is_reread =
                target.as_name().is_none() && self.text(target).matches(self.spelling(name)).nth(1).is_some();
            self.restore(name, old.clone().filter(|_| is_reread));
            let old = old.or_else(|| self.slot(name)).or(fault.map(Err));
            let slot = self.replaced(target, old, Box::new(|_, _| slot)).at(target.start);
            self.frame.slots.insert(name, slot.map_err(|fault| fault.spoiling(self.spelling(name))));
        }
    }

    /// The root's value `old`, with `change` applied to the part that the target names.
    fn replaced<'c>(&mut self, target: &'c Expr, old: Option<Slot>, change: Change<'c, Self>) -> Slot {
        match &target.node {
            Node::Member(inner, field) => {
                let (word, text) = (self.spelling(*field).to_string(), self.text(target).to_string());
                self.replaced(
                    inner,
                    old,
                    Box::new(move |this, whole| this.with_field(whole, &word, &text, change)),
                )
            }
            Node::Call { callee, bracket, arguments, .. } => self.replaced(
                callee,
                old,
                Box::new(move |this, whole| this.with_part(whole, *bracket, arguments, change)),
            ),
            _ => change(self, old),
        }
    }

    fn owned(&mut self, value: Rc<Value>) -> Outcome<Value> {
        Rc::try_unwrap(value).or_else(|shared| self.copy(shared))
    }

    fn with_field(&mut self, whole: Option<Slot>, name: &str, path: &str, change: Change<'_, Self>) -> Slot {
        let whole = whole.map(|whole| self.owned(whole?)).transpose()?.filter(|whole| !whole.is_empty());
        Ok(Rc::new(match whole.unwrap_or(Value::Record(Vec::new())) {
            Value::Record(mut fields) => {
                self.algebra.budget.keep(fields.len() / 16)?;
                let old = fields.iter().position(|field| field.0 == name).map(|index| fields.remove(index).1);
                fields.insert(0, (name.into(), change(self, old).map_err(|fault| fault.spoiling(path))));
                Value::Record(fields)
            }
            system @ Value::System(_) if vocabulary::is_cosmetic(name) => system,
            Value::System(system) => {
                let old = self.algebra.property(&system, name).map(Rc::new);
                if name.to_lowercase().contains("delay") && system.has_delay() {
                    return Err(Fault::unknown(
                        "changing the delay of a system that has one is not evaluated",
                    ));
                }
                let value = change(self, Some(old)).and_then(|value| self.owned(value))?;
                self.algebra.with_property(*system, name, value)?.into_value()
            }
            other => {
                return Err(Fault::unknown(format!("setting a field of {} is not evaluated", other.kind())));
            }
        }))
    }

    fn with_part(
        &mut self,
        whole: Option<Slot>,
        bracket: Bracket,
        arguments: &[Expr],
        change: Change<'_, Self>,
    ) -> Slot {
        let whole =
            whole.map(|whole| self.owned(whole?)).transpose()?.unwrap_or(Value::matrix(Array::empty()));
        if matches!(whole, Value::Record(_)) {
            let key = self.key(arguments)?;
            return self.with_field(Some(Ok(Rc::new(whole))), &key, &key, change);
        }
        let subscripts = self.subscripts(&whole, bracket, arguments)?;
        let whole = match whole {
            empty if empty.is_empty() && bracket == Bracket::Curly => Value::Cells(1, Vec::new()),
            other => other,
        };
        if let Value::Cells(rows, mut items) = whole {
            if rows <= 1
                && bracket == Bracket::Curly
                && matches!(subscripts[..], [Subscript::One(at)] if at == items.len())
            {
                items.push(change(self, None));
            } else {
                let place = self.item_place((rows, items.len()), bracket, &subscripts)?;
                items[place] = change(self, Some(items[place].clone()));
            }
            return Ok(Rc::new(Value::Cells(rows.max(1), items)));
        }
        if bracket == Bracket::Curly
            || matches!(&whole, Value::System(system) if matches!(system.form, Form::States(_)))
        {
            return Err(Fault::unknown("assigning to this part is not evaluated"));
        }
        let (origin, mut timing) = (whole.origin(), None);
        let old = self.indexed_by(&whole, &subscripts).map(Rc::new);
        let mut array = self.algebra.block(whole, &mut timing)?;
        let part = change(self, Some(old))
            .and_then(|part| self.owned(part))
            .and_then(|part| self.as_operand(part))?;
        let part = Value::matrix(self.algebra.block(part, &mut timing)?);
        self.algebra.assign(&mut array, origin, &subscripts, part)?;
        Ok(Rc::new(if timing.is_some() {
            Algebra::of_blocks(array, timing)
        } else {
            Value::Array(array, origin)
        }))
    }

    fn indexed_by(&mut self, whole: &Value, subscripts: &[Subscript]) -> Outcome<Value> {
        match whole {
            Value::Array(array, origin) => self.algebra.index(array, *origin, subscripts),
            _ => Err(Fault::unknown("assigning to this part is not evaluated")),
        }
    }
}

/// Gives the new value of a part from the old one.
type Change<'c, E> = Box<dyn FnOnce(&mut E, Option<Slot>) -> Slot + 'c>;
