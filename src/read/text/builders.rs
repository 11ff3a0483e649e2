//! Functions that make matrices: `eye`, `zeros`, `diag`, `kron`, `Matrix` and their kin.

use super::Dialect;
use super::functions::Function;
use super::parser::Parser;
use super::token::{Bracket, Kind};
use super::value::{Origin, Value};
use crate::error::{Error, Result};
use crate::number::Number;
use crate::read::array::Array;
use crate::read::limits;

impl Parser<'_> {
    pub fn build(&mut self, function: Function, origin: Origin, mut arrays: Vec<Array>) -> Result<Array> {
        let is_vector = |array: &Array| array.sides().is_ok_and(|(rows, columns)| rows == 1 || columns == 1);
        match (function, &arrays[..]) {
            (Function::Identity | Function::Zeros | Function::Ones, _) => {
                self.constant_matrix(function, origin, &arrays)
            }
            (Function::Matrix | Function::Vector, [only]) if !only.shape.is_empty() => {
                // SymPy makes a column of a flat list.
                let column =
                    only.shape.len() == 1 && (function == Function::Vector || origin == Origin::Matrix);
                if column { arrays.remove(0).transposed() } else { Ok(arrays.remove(0)) }
            }
            (Function::Matrix, [sides @ .., last])
                if matches!(sides.len(), 1 | 2) && !last.shape.is_empty() =>
            {
                let sides = sides.iter().map(|side| size(side, 0)).collect::<Result<Vec<_>>>()?;
                let shape =
                    vec![sides[0], sides.get(1).copied().unwrap_or(last.entries.len() / sides[0].max(1))];
                if limits::entry_count(&shape)? != last.entries.len()
                    || last.shape.len() > 1 && last.shape != shape
                {
                    return Err(Error::input(format!(
                        "the entries are {}, which does not fill {}×{}",
                        last.size(),
                        shape[0],
                        shape[1]
                    )));
                }
                Ok(Array { shape, entries: arrays.swap_remove(sides.len()).entries })
            }
            (Function::Diagonal, [only]) if is_vector(only) => self.diagonal(arrays.remove(0), 0),
            (Function::Diagonal, [only]) => {
                let (rows, columns) = only.sides()?;
                Array::from_fn(rows.min(columns), 1, |i, _| Ok(only.entries[i * columns + i].clone()))
            }
            (Function::Diagonal, [vector, offset])
                if is_vector(vector) && !vector.shape.is_empty() && offset.shape.is_empty() =>
            {
                let offset = integer(offset, 0)?;
                self.diagonal(arrays.remove(0), offset)
            }
            (Function::Diagonal | Function::BlockDiagonal, _) => self.block_diagonal(arrays),
            (Function::Beside, [_, _, ..]) => Array::beside(arrays),
            (Function::Stacked, [_, _, ..]) => Array::stacked(arrays),
            (Function::Kronecker, [a, b]) => {
                let ((m, n), (p, q)) = (a.sides()?, b.sides()?);
                Array::from_fn(m * p, n * q, |i, j| {
                    self.budget.keep(1)?;
                    a.entries[i / p * n + j / q].product(&b.entries[i % p * q + j % q], &mut self.budget)
                })
            }
            _ => Err(wrong_arguments()),
        }
    }

    /// `size(A)`, `size(A, 1)`, `length(A)` and `len(A)`.
    pub fn measure(&self, function: Function, arguments: &[Array]) -> Result<Value> {
        let (rows, columns) = arguments[0].sides()?;
        let count = |count: usize| Value::constant(count as i64);
        Ok(match (function, arguments.get(1).map(|axis| size(axis, 0)).transpose()?) {
            (Function::Size, None) => Value::matrix(Array::from_numbers(
                vec![2],
                vec![(rows as i64).into(), (columns as i64).into()],
            )),
            (Function::Size, Some(1)) if self.dialect != Dialect::Python => count(rows),
            (Function::Size, Some(2)) => count(columns),
            (Function::Length, None) if self.dialect == Dialect::Julia => count(rows * columns),
            (Function::Length, None) => count(rows.max(columns)),
            (Function::Height, None) => {
                count(arguments[0].shape.first().copied().ok_or_else(wrong_arguments)?)
            }
            _ => return Err(wrong_arguments()),
        })
    }

    /// Maple's `{(1, 2) = k, …}`, for a matrix with these sides.
    pub fn listed_entries(&mut self, sides: &[Array]) -> Result<Array> {
        let opening = self.take();
        let (rows, columns) = self.at_token(opening, |_| Ok((size(&sides[0], 0)?, size(&sides[1], 0)?)))?;
        let mut matrix = self.at_token(opening, |parser| parser.filled(rows, columns, |_, _| false))?;
        while !self.eat(Kind::Close(Bracket::Curly)) {
            let start = self.peek();
            self.at_token(start, |parser| {
                let place = parser.expression()?.into_array(&parser.table)?;
                let (row, column) = (size(&place, 0)?, size(&place, 1)?);
                if !parser.eat(Kind::Assign) || !(1..=rows).contains(&row) || !(1..=columns).contains(&column)
                {
                    return Err(Error::input(format!(
                        "expected `(row, column) = entry` within {rows}×{columns}"
                    )));
                }
                matrix.entries[(row - 1) * columns + column - 1] =
                    parser.expression()?.into_scalar(&parser.table)?;
                Ok(parser.eat(Kind::Comma))
            })?;
        }
        Ok(matrix)
    }

    fn constant_matrix(&mut self, function: Function, origin: Origin, arguments: &[Array]) -> Result<Array> {
        let flat =
            function != Function::Identity && (origin == Origin::Entrywise || self.dialect == Dialect::Julia);
        let (rows, columns) = match arguments {
            [one] if one.entries.len() == 1 => (size(one, 0)?, if flat { 1 } else { size(one, 0)? }),
            [pair] if pair.entries.len() == 2 => (size(pair, 0)?, size(pair, 1)?),
            [rows, columns] if rows.entries.len() == 1 && columns.entries.len() == 1 => {
                (size(rows, 0)?, size(columns, 0)?)
            }
            _ => return Err(wrong_arguments()),
        };
        match function {
            Function::Identity => self.filled(rows, columns, |i, j| i == j),
            Function::Ones => self.filled(rows, columns, |_, _| true),
            _ => self.filled(rows, columns, |_, _| false),
        }
    }

    /// The square matrix with a vector on the diagonal `offset` places above the main one.
    fn diagonal(&mut self, vector: Array, offset: i64) -> Result<Array> {
        let shift = offset.unsigned_abs() as usize;
        let side = vector.entries.len().saturating_add(shift);
        let mut matrix = self.filled(side, side, |_, _| false)?;
        let first = if offset < 0 { shift * side } else { shift };
        for (index, entry) in vector.entries.into_iter().enumerate() {
            matrix.entries[first + index * (side + 1)] = entry;
        }
        Ok(matrix)
    }

    fn block_diagonal(&mut self, blocks: Vec<Array>) -> Result<Array> {
        let sides = blocks.iter().map(Array::sides).collect::<Result<Vec<_>>>()?;
        let width = sides.iter().map(|side| side.1).sum();
        let mut matrix = self.filled(sides.iter().map(|side| side.0).sum(), width, |_, _| false)?;
        let mut corner = 0;
        for (block, (rows, columns)) in blocks.into_iter().zip(sides) {
            for (index, entry) in block.entries.into_iter().enumerate() {
                matrix.entries[corner + index / columns * width + index % columns] = entry;
            }
            corner += rows * width + columns;
        }
        Ok(matrix)
    }
}

pub(super) fn wrong_arguments() -> Error {
    Error::input("this function is not supported with these arguments")
}

fn integer(array: &Array, index: usize) -> Result<i64> {
    let constant = array.entries.get(index).and_then(|entry| entry.as_constant());
    let whole = constant.as_ref().and_then(Number::as_rational).filter(|value| value.denominator().is_one());
    let whole = whole.ok_or_else(|| Error::input("a size must be a whole number"))?;
    i64::try_from(whole.numerator()).map_err(|_| limits::ENTRIES.refuse("more than 1e18"))
}

fn size(array: &Array, index: usize) -> Result<usize> {
    usize::try_from(integer(array, index)?).map_err(|_| Error::input("a size cannot be negative"))
}
