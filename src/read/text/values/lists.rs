//! Lists, whose lists give them more axes.

use std::rc::Rc;

use super::algebra::Algebra;
use super::value::{Origin, Value};
use crate::error::{Error, Result};
use crate::read::array::{Array, ragged};
use crate::read::limits;
use crate::read::text::dialect::Dialect;
use crate::read::text::fault::{Fault, Outcome, Placed};
use crate::read::text::syntax::Operator;
use crate::read::text::tokens::literal;

impl Algebra {
    /// The array of a list's items, each with its place and whether it is a list of mere scalars or of
    /// such lists. Those and flat arrays give one more axis; other arrays are blocks. The flag of the
    /// result is that of such an item.
    pub fn nested(&mut self, items: Vec<(u32, Value, Option<bool>)>) -> Outcome<(Array, bool)> {
        if items.iter().all(|item| item.1.is_scalar()) {
            let shape = vec![limits::ENTRIES.check(items.len())?];
            let entries = items.into_iter().map(|item| self.scalar(item.1)).collect::<Result<_>>()?;
            return Ok((Array { shape, entries }, true));
        }
        let plain = items.iter().all(|item| item.2 != Some(false));
        let (mut parts, mut nested) = (Vec::with_capacity(items.len()), true);
        for (start, value, is_list) in items {
            let array = self.array(value).at(start)?;
            nested &= is_list.is_some() || array.shape.len() == 1;
            parts.push((start, array));
        }
        if !nested {
            return Ok((Array::beside(parts.into_iter().map(|part| part.1).collect())?, false));
        }
        let (inner, mut all) = (parts[0].1.shape.clone(), Array::empty());
        if plain {
            all.shape = [&[parts.len()], &inner[..]].concat();
            all.entries.reserve(limits::entry_count(&all.shape)?);
        }
        for (index, (start, part)) in parts.into_iter().enumerate() {
            if !plain {
                all.append_rows(part).at(start)?;
            } else if part.shape == inner {
                all.entries.extend(part.entries);
            } else if let ([length], [expected]) = (&part.shape[..], &inner[..]) {
                return Err(ragged(index + 1, *length, *expected)).at(start);
            } else {
                return Err(
                    Fault::invalid("this list differs in shape from the first one beside it").at(start)
                );
            }
        }
        Ok((all, plain))
    }

    /// The items of a list or a cell array, or the slices of an array along its first axis.
    pub fn items(&mut self, value: Value) -> Outcome<Vec<Value>> {
        match value {
            Value::Cells(_, items) => items
                .into_iter()
                .map(|item| {
                    let item = item?;
                    self.pay_for(&item)?;
                    Ok(Rc::unwrap_or_clone(item))
                })
                .collect(),
            Value::Array(array, _) if array.shape.len() < 2 => {
                Ok(array.entries.into_iter().map(Value::Scalar).collect())
            }
            Value::Array(array, origin) => {
                let (inner, mut entries) = (&array.shape[1..], array.entries.into_iter());
                let slice = |_| Array {
                    shape: inner.to_vec(),
                    entries: entries.by_ref().take(inner.iter().product()).collect(),
                };
                Ok((0..array.shape[0]).map(slice).map(|slice| Value::Array(slice, origin)).collect())
            }
            other => Err(Fault::unknown(format!("expected a list, but found {}", other.kind()))),
        }
    }

    /// NumPy's `"0 1; -2 -3"`, with its quotes.
    pub fn quoted_matrix(&mut self, text: &str) -> Outcome<Value> {
        let mut all = Array::empty();
        for row in text.trim_matches(['"', '\'', '[', ']']).split(';') {
            let mut entries = Vec::new();
            for word in row.split([' ', ',']).filter(|word| !word.is_empty()) {
                let digits = word.strip_prefix(['-', '+']).unwrap_or(word);
                if !digits.contains(|c: char| c.is_ascii_digit())
                    || digits.starts_with(char::is_alphabetic)
                    || literal::length(digits, self.dialect) != digits.len()
                {
                    return Err(Fault::invalid("a matrix in quotes may hold only numbers"));
                }
                let number = literal::value(digits, &mut self.budget)?;
                entries.push(self.entry(if word.starts_with('-') { -number } else { number }));
            }
            all.append_rows(Array { shape: vec![1, entries.len()], entries: entries.into() })?;
        }
        Ok(Value::matrix(all))
    }

    /// Python's sum of lists, which joins them.
    pub(super) fn joined(&mut self, lists: Vec<Value>) -> Result<Value> {
        let mut lists = self.arrays(lists)?.into_iter().filter(|list| !list.entries.is_empty());
        let mut all = lists.next().unwrap_or(Array { shape: vec![0], entries: Vec::new().into() });
        for list in lists {
            if all.shape.len() > 1 || list.shape.len() > 1 {
                return Err(Error::input("`+` joins Python's lists; make them arrays to add them"));
            }
            all.entries.extend(list.entries);
            all.shape = vec![limits::ENTRIES.check(all.entries.len())?];
        }
        Ok(Value::Array(all, Origin::List))
    }

    /// Python's product of a list and a whole number, which repeats the list.
    pub(super) fn repeated(
        &mut self,
        left: &Value,
        right: &Value,
        operator: Operator,
    ) -> Result<Option<Value>> {
        let ((Value::Array(list, Origin::List), count) | (count, Value::Array(list, Origin::List))) =
            (left, right)
        else {
            return Ok(None);
        };
        if self.dialect != Dialect::Python || operator != Operator::Times || !count.is_scalar() {
            return Ok(None);
        }
        let Ok(count) = count.to_integer().map(|count| count.max(0) as usize) else { return Ok(None) };
        if list.shape.len() > 1 {
            return Err(Error::input("`*` repeats Python's lists; make this an array to multiply it"));
        }
        let length = limits::ENTRIES.check(list.entries.len().saturating_mul(count))?;
        (0..count.min(length)).try_for_each(|_| self.pay_for_entries(&list.entries))?;
        let entries = list.entries.iter().cycle().take(length).cloned().collect();
        Ok(Some(Value::Array(Array { shape: vec![length], entries }, Origin::List)))
    }
}
