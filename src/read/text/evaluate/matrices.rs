//! What brackets hold: matrices, lists, cells, dictionaries and ranges.

use std::rc::Rc;

use super::evaluator::Evaluator;
use crate::read::array::Array;
use crate::read::limits;
use crate::read::text::dialect::Dialect;
use crate::read::text::fault::{Cause, Fault, Outcome, Placed};
use crate::read::text::syntax::{Expr, Node, Operator, Rows};
use crate::read::text::tokens::Bracket;
use crate::read::text::values::{Algebra, Origin, Slot, Timing, Value};

/// What stands in a bracket, and whether it is a list, where it is a bracket itself.
type Item = Outcome<(Value, Option<bool>)>;

impl Evaluator<'_> {
    pub(super) fn collection(&mut self, expr: &Expr) -> Outcome<Value> {
        match &expr.node {
            Node::Rows(rows) => self.matrix(rows),
            Node::List(bracket, items) => self.list(*bracket, items).map(|list| list.0),
            Node::Angle(groups, by_rows) => self.angle(groups, *by_rows),
            Node::Cells(rows) if rows.iter().all(|row| row.len() == rows[0].len()) => {
                Ok(Value::Cells(rows.len(), rows.iter().flatten().map(|item| self.slot_of(item)).collect()))
            }
            Node::Dictionary(pairs) => self.dictionary(pairs),
            Node::Each(parts) => self.each(parts),
            Node::Range(ends) => match &**ends {
                [Some(first), step, Some(last)] => {
                    let step = step.as_ref().map_or(Ok(Value::constant(1)), |step| self.operand(step))?;
                    let (first, last) = (self.operand(first)?, self.operand(last)?);
                    let count = Algebra::steps(&first, &step, &last, true)?;
                    let entries = self.algebra.progression(first, step, count)?;
                    Ok(self.algebra.row(entries))
                }
                _ => Err(Fault::invalid("a lone colon is not a value")),
            },
            _ => Err(Fault::invalid("the rows of these cells differ in length")),
        }
    }

    pub(super) fn slot_of(&mut self, expr: &Expr) -> Slot {
        self.value(expr).map(Rc::new)
    }

    fn matrix(&mut self, Rows { rows, alternative, is_column, scale }: &Rows) -> Outcome<Value> {
        let value = match (self.rows(rows), alternative) {
            (Err(fault), Some(alternative)) if fault.cause() == Cause::Invalid && !fault.is_limit() => {
                let value = self.rows(alternative).map_err(|_| fault)?;
                self.algebra.note("spaces between factors were read as products, since the rows fit only so");
                value
            }
            (value, _) => value?,
        };
        match (value, scale) {
            (Value::Array(array, origin), _) if *is_column && array.shape.len() == 1 => {
                Ok(Value::Array(array.transposed()?, origin))
            }
            (value, Some(scale)) => {
                self.algebra.note("the matrix was printed with a common factor, which hides digits; save it to a file to keep them");
                let scale = self.operand(scale)?;
                Ok(self.algebra.multiply(scale, value, Operator::Times)?)
            }
            (value, None) => Ok(value),
        }
    }

    /// Rows of entries and blocks. With a system among them, the whole is a system.
    fn rows(&mut self, rows: &[(u32, Vec<Expr>)]) -> Outcome<Value> {
        let (mut all, mut timing) = (Array::empty(), None::<Timing>);
        for (start, items) in rows {
            let (mut entries, mut blocks) =
                (Vec::with_capacity(limits::ENTRIES.check(items.len()).at(*start)?), Vec::new());
            for item in items {
                match self.operand(item)? {
                    Value::Text(_) if self.program.has_assignments => {
                        return Err(Fault::new(Cause::Aside, "strings are not joined"));
                    }
                    value if value.is_scalar() && blocks.is_empty() => {
                        entries.push(self.algebra.scalar(value)?)
                    }
                    value => blocks.push(self.algebra.block(value, &mut timing).at(item.start)?),
                }
            }
            let mut row = Array { shape: vec![entries.len()], entries: entries.into() };
            if !blocks.is_empty() {
                blocks.insert(0, row);
                row = Array::beside(blocks).at(*start)?;
            }
            all.append_rows(row).at(*start)?;
        }
        Ok(Algebra::of_blocks(all, timing))
    }

    /// A list, and whether it holds only scalars or lists of them.
    fn list(&mut self, bracket: Bracket, items: &[Expr]) -> Outcome<(Value, bool)> {
        let is_plain = |item: &Expr| {
            matches!(item.node, Node::Number { .. } | Node::NumberAndTerms { .. } | Node::Sum(_))
        };
        if !self.program.has_assignments
            && self.settings.is_empty()
            && items.iter().all(is_plain)
            && let Some(row) = self.plain_row(items)?
        {
            return Ok((Value::Array(row, self.origin_of(bracket)), true));
        }
        let mut values = Vec::with_capacity(items.len());
        for item in items {
            let is_python = self.options.dialect == Dialect::Python;
            let value = match &item.node {
                Node::List(inner, items) if *inner == bracket || is_python => {
                    self.list(*inner, items).map(|(value, is_plain)| (value, Some(is_plain))).at(item.start)
                }
                _ if self.keeps_items(bracket) => self.value(item).map(|value| (value, None)),
                _ => self.operand(item).map(|value| (value, None)),
            };
            values.push((item.start, if self.keeps_items(bracket) { value } else { Ok(value?) }));
        }
        self.listed(bracket, values)
    }

    /// The short way through a row of a long matrix, which has no brackets within it.
    fn plain_row(&mut self, items: &[Expr]) -> Outcome<Option<Array>> {
        let is_flat = |item: &Expr| {
            !matches!(item.node, Node::Sum(_)) || !self.text(item).contains(['(', '[', '{', '<', '\\'])
        };
        if !items.iter().all(is_flat) {
            return Ok(None);
        }
        let mut entries = Vec::with_capacity(limits::ENTRIES.check(items.len())?);
        for item in items {
            let value = self.value(item)?;
            entries.push(self.algebra.scalar(value).at(item.start)?);
        }
        Ok(Some(Array { shape: vec![entries.len()], entries: entries.into() }))
    }

    fn origin_of(&self, bracket: Bracket) -> Origin {
        match bracket {
            Bracket::Curly => Origin::Entrywise,
            _ if self.options.dialect == Dialect::Python => Origin::List,
            _ => Origin::Matrix,
        }
    }

    /// Whether a list may hold anything, and need not be an array.
    fn keeps_items(&self, bracket: Bracket) -> bool {
        self.program.has_assignments
            && match self.options.dialect {
                Dialect::Python => true,
                Dialect::Julia => bracket == Bracket::Round,
                dialect => dialect == Dialect::Unknown && bracket == Bracket::Curly,
            }
    }

    fn listed(&mut self, bracket: Bracket, items: Vec<(u32, Item)>) -> Outcome<(Value, bool)> {
        let shape = |item: &Item| match item {
            Ok((value, _)) if value.is_scalar() => Some(Vec::new()),
            Ok((Value::Array(array, _), is_list)) if is_list.is_some() || array.shape.len() == 1 => {
                Some(array.shape.clone())
            }
            _ => None,
        };
        let first = items.first().and_then(|item| shape(&item.1));
        if self.keeps_items(bracket) && !items.iter().all(|item| first.is_some() && shape(&item.1) == first) {
            let slots = items.into_iter().map(|item| item.1.map(|item| Rc::new(item.0)));
            return Ok((Value::Cells(1, slots.collect()), false));
        }
        let items =
            items.into_iter().map(|(start, item)| item.map(|(value, is_list)| (start, value, is_list)));
        let (array, is_plain) = self.algebra.nested(items.collect::<Outcome<_>>()?)?;
        Ok((Value::Array(array, self.origin_of(bracket)), is_plain))
    }

    fn angle(&mut self, groups: &[Vec<Expr>], by_rows: bool) -> Outcome<Value> {
        let join = |blocks, is_beside| if is_beside { Array::beside(blocks) } else { Array::stacked(blocks) };
        let mut joined = Vec::new();
        for group in groups {
            let blocks = group.iter().map(|block| self.operand(block)).collect::<Outcome<_>>()?;
            joined.push(join(self.algebra.arrays(blocks)?, by_rows)?);
        }
        Ok(Value::matrix(join(joined, !by_rows)?))
    }

    /// A record, or for keys that are not strings, as `subs` takes them, a table of pairs.
    fn dictionary(&mut self, pairs: &[(Expr, Expr)]) -> Outcome<Value> {
        if pairs.iter().all(|pair| matches!(pair.0.node, Node::Text)) {
            let field = |(key, value): &(Expr, Expr)| {
                (self.text(key).trim_matches(['"', '\'']).to_string(), self.slot_of(value))
            };
            return Ok(Value::Record(pairs.iter().rev().map(field).collect()));
        }
        let mut entries = Vec::new();
        for (key, value) in pairs {
            let (key, value) = (self.operand(key)?, self.operand(value)?);
            self.algebra.variable_of(key.clone())?;
            entries.extend([self.algebra.scalar(key)?, self.algebra.scalar(value)?]);
        }
        Ok(Value::Array(Array { shape: vec![pairs.len(), 2], entries: entries.into() }, Origin::List))
    }

    /// `[item for target in range]`, whose target is its own.
    fn each(&mut self, [item, target, range]: &[Expr; 3]) -> Outcome<Value> {
        let names: Vec<_> = target.targets().into_iter().filter_map(Expr::root).collect();
        let outer: Vec<_> = names.iter().map(|name| self.frame.slots.get(name).cloned()).collect();
        let (values, mut items) = (self.iterated(range)?, Vec::new());
        self.repeats += 1;
        for value in values {
            self.store(target, Ok(Rc::new(value)));
            items.push((item.start, self.value(item).map(|value| (value, None))));
        }
        self.repeats -= 1;
        names.into_iter().zip(outer).for_each(|(name, slot)| self.restore(name, slot));
        self.listed(Bracket::Square, items).map(|list| list.0)
    }

    /// The values that a loop runs over: MATLAB's columns, or Python's items.
    pub(super) fn iterated(&mut self, range: &Expr) -> Outcome<Vec<Value>> {
        match self.operand(range)? {
            value if self.options.dialect == Dialect::Python => self.algebra.items(value),
            value if value.is_scalar() => Ok(vec![value]),
            Value::Array(array, _) if array.sides()?.0 <= 1 || self.options.dialect == Dialect::Julia => {
                Ok(array.transposed()?.entries.into_iter().map(Value::Scalar).collect())
            }
            Value::Array(array, _) => {
                let rows = self.algebra.items(Value::matrix(array.transposed()?))?;
                Ok(rows
                    .into_iter()
                    .map(|row| self.algebra.transpose(row, false))
                    .collect::<Result<_, _>>()?)
            }
            other => Err(Fault::unknown(format!("a loop over {} is not evaluated", other.kind()))),
        }
        .at(range.start)
    }
}
