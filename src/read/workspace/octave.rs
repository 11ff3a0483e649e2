//! The text that Octave's `save` writes by default: for each value, `# key: value` lines and then its numbers.

use super::stored::{Allowance, Order, Stored, Values};
use super::value::{DEEPEST, Fields, Value};
use crate::error::{Error, Result};

/// The key and the value of a line such as `# rows: 2`.
fn keyed(line: &str) -> Option<(&str, &str)> {
    let (key, value) = line.strip_prefix(['#', '%'])?.split_once(':')?;
    Some((key.trim(), value.trim()))
}

/// Whether the comments at the top name a variable and give its type.
pub(in crate::read) fn is_octave_text(source: &str) -> bool {
    let head = source.lines().take(8).take_while(|line| line.starts_with(['#', '%']));
    let keys: Vec<_> = head.map(|line| keyed(line).map(|pair| pair.0)).collect();
    // A person's own table may have such remarks too, but hardly Octave's names for types.
    let is_type = |line: &str| {
        keyed(line)
            .is_some_and(|(key, kind)| key == "type" && ["scalar", "struct", "cell", "class"].contains(&kind))
    };
    keys.windows(2).any(|pair| pair == [Some("name"), Some("type")])
        && (source.get(1..).is_some_and(|rest| rest.starts_with(" Created by Octave"))
            || keys.iter().any(|key| matches!(key, Some("rows" | "ndims" | "nnz")))
            || source.lines().take(3).any(is_type))
}

pub(in crate::read) fn read(source: &str) -> Result<Fields<Stored>> {
    let mut text = Text { source, rest: source, allowance: Allowance::default() };
    let mut variables = Vec::new();
    while !text.rest.trim_start().is_empty() {
        match text.next_key() {
            Some("name") => variables.push(text.variable(0)?),
            _ if text.rest.trim_start().starts_with(['#', '%']) => _ = text.line(),
            _ => return Err(text.expected("`# name:`")),
        }
    }
    Ok(variables)
}

struct Text<'a> {
    source: &'a str,
    rest: &'a str,
    allowance: Allowance,
}

impl<'a> Text<'a> {
    fn placed(&self, error: Error) -> Error {
        error.at(self.source, self.source.len() - self.rest.trim_start().len())
    }

    fn expected(&self, what: &str) -> Error {
        self.placed(Error::input(format!("expected {what}, as Octave saves it")))
    }

    /// The next line that is not blank.
    fn line(&mut self) -> &'a str {
        let rest = self.rest.trim_start();
        let line;
        (line, self.rest) = rest.split_once('\n').unwrap_or((rest, ""));
        line
    }

    fn next_key(&self) -> Option<&'a str> {
        Some(keyed(self.rest.trim_start().lines().next()?)?.0)
    }

    fn field(&mut self, key: &str) -> Result<&'a str> {
        if self.next_key() != Some(key) {
            return Err(self.expected(&format!("`# {key}:`")));
        }
        Ok(keyed(self.line()).map_or("", |pair| pair.1))
    }

    fn count(&mut self, key: &str) -> Result<usize> {
        let before = self.rest;
        self.field(key)?.parse().map_err(|_| {
            self.rest = before;
            self.expected("a size")
        })
    }

    /// The next word, as `parse` reads it.
    fn word<T>(&mut self, what: &str, parse: impl Fn(&str) -> Option<T>) -> Result<T> {
        let rest = self.rest.trim_start();
        let (word, rest) = rest.split_at(rest.find(char::is_whitespace).unwrap_or(rest.len()));
        let value = parse(word).ok_or_else(|| self.expected(what))?;
        self.rest = rest;
        Ok(value)
    }

    /// An index that counts from 1 in the file, and from 0 here.
    fn index(&mut self, most: usize) -> Result<usize> {
        let parse = |word: &str| word.parse::<usize>().ok()?.checked_sub(1).filter(|&index| index < most);
        self.word("an index within the matrix", parse)
    }

    fn admit(&mut self, shape: &[usize]) -> Result<usize> {
        self.allowance.admit(shape).map_err(|error| self.placed(error))
    }

    /// `rows` and `columns`, or `ndims` and a line of lengths.
    fn shape(&mut self) -> Result<Vec<usize>> {
        if self.next_key() == Some("ndims") {
            return (0..self.count("ndims")?)
                .map(|_| self.word("a size", |word| word.parse().ok()))
                .collect();
        }
        Ok(vec![self.count("rows")?, self.count("columns")?])
    }

    fn variable(&mut self, depth: usize) -> Result<(String, Value<Stored>)> {
        if depth > DEEPEST {
            let cause = format!(
                "structs and cell arrays are nested past the limit of {DEEPEST}; save the matrices alone"
            );
            return Err(self.placed(Error::limit(cause)));
        }
        let name = self.field("name")?.replace(char::is_control, "?");
        let kind = self.field("type")?.trim_start_matches("global ");
        self.admit(&[])?;
        let value = match kind {
            "cell" => {
                let shape = self.shape()?;
                let count = self.admit(&shape)?;
                Value::Cells(shape, self.variables(count, depth)?.into_iter().map(|item| item.1).collect())
            }
            "scalar struct" | "struct" | "class" => self.record(kind, depth)?,
            "string" | "sq_string" | "null_string" | "null_sq_string" => self.string()?,
            "range" | "double_range" => Value::Array(self.range()?),
            "permutation matrix" => Value::Array(self.permutation()?),
            _ if kind == "bool" || kind.ends_with("scalar") || kind.ends_with("matrix") => {
                Value::Array(self.array(kind)?)
            }
            _ => self.unknown(kind, depth)?,
        };
        Ok((name, value))
    }

    fn variables(&mut self, count: usize, depth: usize) -> Result<Fields<Stored>> {
        (0..count).map(|_| self.variable(depth + 1)).collect()
    }

    fn record(&mut self, kind: &str, depth: usize) -> Result<Value<Stored>> {
        let class = (kind == "class").then(|| self.field("classname").map(String::from)).transpose()?;
        if self.next_key() == Some("ndims") {
            self.shape()?;
        }
        let count = self.count("length")?;
        let fields = self.variables(count, depth)?;
        if kind == "scalar struct" {
            return Ok(Value::Record(None, fields));
        }
        // Each field is a cell array, with an item for each struct of the array.
        let only = |(name, value)| match value {
            Value::Cells(_, mut items) if items.len() == 1 => Some((name, items.pop()?)),
            _ => None,
        };
        let fields: Option<_> = fields.into_iter().map(only).collect();
        Ok(fields.map_or(Value::other("an array of structs"), |fields| Value::Record(class, fields)))
    }

    /// Strings are skipped by their lengths, since they may hold anything.
    fn string(&mut self) -> Result<Value<Stored>> {
        let skip = |text: &mut Self, bytes: usize| {
            if bytes > text.rest.len() {
                return Err(text.expected("a string of that length"));
            }
            // A string that was decoded from a code page has grown, so the rest of its line goes too.
            let after = &text.rest[text.rest.ceil_char_boundary(bytes)..];
            text.rest = after.split_once('\n').map_or("", |split| split.1);
            Ok::<_, Error>(())
        };
        if self.next_key() == Some("elements") {
            for _ in 0..self.count("elements")? {
                let length = self.count("length")?;
                skip(self, length)?;
            }
        } else {
            let length = self.shape()?.into_iter().fold(1, usize::saturating_mul);
            self.rest = self.rest.split_once('\n').map_or("", |split| split.1);
            skip(self, length)?;
        }
        Ok(Value::other("a string"))
    }

    /// Passes over a value such as a function handle, and the variables that it has captured.
    fn unknown(&mut self, kind: &str, depth: usize) -> Result<Value<Stored>> {
        while !self.rest.trim_start().is_empty() && self.next_key() != Some("name") {
            if self.next_key() == Some("length") {
                let count = self.count("length")?;
                self.variables(count, depth)?;
            } else {
                self.line();
            }
        }
        Ok(Value::Other(format!("of type `{}`", kind.escape_debug())))
    }

    fn range(&mut self) -> Result<Stored> {
        self.line();
        let mut number = || self.word("a number", real);
        let (base, limit, step) = (number()?, number()?, number()?);
        // Octave lets the last value pass the limit by a few roundings, and then clips it.
        let steps = (limit - base) / step * (1.0 + 3.0 * f64::EPSILON);
        let count = if steps >= 0.0 && step != 0.0 { (steps as usize).saturating_add(1) } else { 0 };
        let value = |k: usize| (base + k as f64 * step).max(base.min(limit)).min(base.max(limit));
        let real = Values::Doubles((0..self.admit(&[count])?).map(value).collect());
        Ok(Stored { shape: vec![1, count], real, imaginary: None, order: Order::Rows })
    }

    fn permutation(&mut self) -> Result<Stored> {
        let (size, by_columns) = (self.count("size")?, self.field("orient")? == "c");
        self.admit(&[size, size])?;
        let place = |k: usize| {
            Ok(if by_columns { self.index(size)? * size + k } else { k * size + self.index(size)? })
        };
        let order = Order::Places((0..size).map(place).collect::<Result<_>>()?);
        Ok(Stored { shape: vec![size, size], real: Values::Integers(vec![1; size]), imaginary: None, order })
    }

    /// A scalar, or a full, diagonal or sparse matrix.
    fn array(&mut self, kind: &str) -> Result<Stored> {
        let nonzeros = kind.starts_with("sparse").then(|| self.count("nnz")).transpose()?;
        let by_columns = self.next_key() == Some("ndims");
        let shape = if kind.ends_with("matrix") { self.shape()? } else { vec![1, 1] };
        let size = self.admit(&shape)?;
        let mut places = match shape[..] {
            [_, _] if nonzeros.is_some() => Some(Vec::new()),
            [rows, columns] if kind.contains("diagonal") => {
                Some((0..rows.min(columns)).map(|k| k * columns + k).collect())
            }
            _ => None,
        };
        let (mut integers, mut parts) = (Vec::new(), [Vec::new(), Vec::new()]);
        let (is_integer, is_complex) = (kind.contains("int"), kind.contains("complex"));
        for _ in 0..nonzeros.or(places.as_ref().map(Vec::len)).unwrap_or(size) {
            if let (Some(_), Some(places), &[rows, columns]) = (nonzeros, &mut places, &shape[..]) {
                places.push(self.index(rows)? * columns + self.index(columns)?);
            }
            if is_integer {
                integers.push(self.word("an integer", |word| word.parse().ok())?);
            } else {
                let (re, im) = self.word("a number", complex)?;
                parts[0].push(re);
                parts[1].extend(is_complex.then_some(im));
            }
        }
        if nonzeros.is_some() && shape.len() != 2 {
            return Err(self.expected("a sparse matrix with two axes"));
        }
        let [real, imaginary] = parts.map(|values| match kind.starts_with("float") {
            true => Values::from_singles(values.into_iter().map(|value| value as f32).collect()),
            false => Values::Doubles(values),
        });
        let real = if is_integer { Values::Integers(integers) } else { real };
        let order = places.map_or(if by_columns { Order::Columns } else { Order::Rows }, Order::Places);
        Ok(Stored { shape, real, imaginary: is_complex.then_some(imaginary), order })
    }
}

fn real(word: &str) -> Option<f64> {
    if word == "NA" { Some(f64::NAN) } else { word.parse().ok() }
}

/// `(re,im)`, or a real number.
fn complex(word: &str) -> Option<(f64, f64)> {
    let Some(pair) = word.strip_prefix('(') else { return Some((real(word)?, 0.0)) };
    let (re, im) = pair.strip_suffix(')')?.split_once(',')?;
    Some((real(re)?, real(im)?))
}
