//! Functions that make matrices: `eye`, `zeros`, `diag`, `kron`, `Matrix`, ranges and their kin.

use dashu_ratio::RBig;

use super::algebra::{Algebra, Call, wrong_arguments};
use super::value::{Origin, Value};
use crate::error::{Error, Result};
use crate::number::Number;
use crate::poly::RationalFunction;
use crate::read::array::Array;
use crate::read::limits;
use crate::read::text::dialect::Dialect;
use crate::read::text::fault::{Fault, Outcome};
use crate::read::text::syntax::Operator;
use crate::read::text::vocabulary::{Builder, Package};

fn integers(arrays: &[Array]) -> Result<Vec<i64>> {
    let entries = arrays.iter().flat_map(|array| array.entries.iter()).take(limits::AXES.most);
    entries.map(|entry| Value::Scalar(entry.clone()).to_integer()).collect()
}

fn sizes(arrays: &[Array]) -> Result<Vec<usize>> {
    integers(arrays)?.into_iter().map(|size| Value::constant(size).to_size()).collect()
}

fn is_vector(array: &Array) -> bool {
    array.sides().is_ok_and(|(rows, columns)| rows == 1 || columns == 1)
}

impl Algebra {
    pub fn build(&mut self, builder: Builder, call: &mut Call) -> Outcome<Value> {
        let (mut arguments, mut origin) = (std::mem::take(&mut call.arguments), call.origin);
        let is_python = self.dialect == Dialect::Python;
        let is_joining = matches!(builder, Builder::Beside | Builder::Stacked | Builder::Concatenated);
        if is_joining && is_python && matches!(arguments.len(), 1 | 2) && call.package != Some(Package::SymPy)
        {
            call.options.extend(arguments.drain(1..).map(|axis| ("axis".into(), axis)));
            arguments = self.items(arguments.remove(0))?;
        }
        if builder == Builder::Matrix && matches!(arguments[..], [Value::Cells(..)]) {
            arguments = vec![self.blocks(arguments.remove(0), call.name.ends_with("array"))?];
        }
        if (is_joining
            || matches!(builder, Builder::Reshaped | Builder::Flat | Builder::Flipped | Builder::Kronecker))
            && arguments.iter().any(|argument| matches!(argument, Value::Array(_, Origin::Matrix)))
        {
            origin = Origin::Matrix;
        }
        let mut arrays = self.arrays(arguments)?;
        let array = match (builder, &arrays[..]) {
            (_, []) => return Err(wrong_arguments()),
            (Builder::Identity | Builder::Zeros | Builder::Ones, _) => {
                self.constant_matrix(builder, call, &arrays)?
            }
            (Builder::Matrix, [_, _, ..]) if arrays.iter().all(|row| !row.shape.is_empty()) => {
                // Maxima gives each row as an argument.
                return Ok(Value::Array(Array::stacked(arrays)?, Origin::Entrywise));
            }
            (Builder::Matrix | Builder::Vector, _) => self.shaped(builder, call, arrays)?,
            (Builder::Diagonal, _) => self.diagonal(call, arrays)?,
            (Builder::BlockDiagonal, _) => self.block_diagonal(arrays)?,
            (Builder::Beside | Builder::Stacked | Builder::Concatenated, _) => {
                let is_flat = is_python
                    && builder != Builder::Stacked
                    && arrays.iter().all(|array| array.shape.len() < 2);
                let axis = call.option(&["axis"]).map(|axis| axis.to_integer()).transpose()?;
                let is_beside = is_flat || builder == Builder::Beside || axis.is_some_and(|axis| axis != 0);
                let array = if is_beside { Array::beside(arrays)? } else { Array::stacked(arrays)? };
                let (rows, columns) = array.sides()?;
                Array { shape: if is_flat { vec![columns] } else { vec![rows, columns] }, ..array }
            }
            (Builder::Kronecker, [a, b]) => self.kronecker(a, b)?,
            (Builder::Repeated, [block, counts @ ..]) => match sizes(counts)?[..] {
                [rows, .., columns] | [rows @ columns] if counts.len() < 3 => {
                    let ones = self.filled(rows, columns, |_, _| true)?;
                    self.kronecker(&ones, block)?
                }
                _ => return Err(wrong_arguments()),
            },
            (Builder::Reshaped, _) => self.reshaped(arrays)?,
            (Builder::Flat, [only]) => {
                Array { shape: vec![only.entries.len()], entries: arrays.remove(0).entries }
            }
            (Builder::Flipped, [only]) => {
                let ((rows, columns), sideways) = (only.sides()?, call.name == "fliplr");
                let mirrored = |i: usize, j: usize| {
                    if sideways { i * columns + columns - 1 - j } else { (rows - 1 - i) * columns + j }
                };
                if is_python && only.shape.len() < 2 {
                    return Err(wrong_arguments());
                }
                Array::from_fn(rows, columns, |i, j| Ok(only.entries[mirrored(i, j)].clone()))?
            }
            (Builder::Range | Builder::Spaced, _) => return self.sequence(builder, arrays),
            _ => return Err(wrong_arguments()),
        };
        Ok(Value::Array(array, origin))
    }

    /// A list of rows of blocks, as `np.block` takes it.
    fn blocks(&mut self, rows: Value, must_be_entries: bool) -> Outcome<Value> {
        let mut bands = Vec::new();
        let mut is_one_band = false;
        for row in self.items(rows)? {
            is_one_band |= matches!(&row, Value::Array(array, _) if array.shape.len() > 1);
            let blocks = if matches!(row, Value::Cells(..)) { self.items(row)? } else { vec![row] };
            if must_be_entries && (is_one_band || blocks.len() > 1 && !blocks.iter().all(Value::is_single)) {
                return Err(Fault::unknown("an array of matrices is not evaluated; `np.block` joins them"));
            }
            bands.push(Array::beside(self.arrays(blocks)?)?);
        }
        Ok(Value::matrix(if is_one_band { Array::beside(bands)? } else { Array::stacked(bands)? }))
    }

    /// `Matrix(list)`, or `Matrix(rows, columns, list)`.
    fn shaped(&mut self, builder: Builder, call: &Call, mut arrays: Vec<Array>) -> Outcome<Array> {
        let mut last = arrays.pop().ok_or_else(wrong_arguments)?;
        let makes_row = matches!(call.name, "matrix" | "mat" | "asmatrix");
        match sizes(&arrays)?[..] {
            _ if self.dialect == Dialect::Scilab => Err(wrong_arguments()),
            [] if last.shape.is_empty() && self.dialect == Dialect::Python && call.name != "Matrix" => {
                Ok(last)
            }
            _ if last.shape.is_empty() => Err(wrong_arguments()),
            [] if last.shape.len() == 1 && makes_row => {
                last.shape.insert(0, 1);
                Ok(last)
            }
            // SymPy makes a column of a flat list.
            [] if last.shape.len() == 1 && (builder == Builder::Vector || call.origin == Origin::Matrix) => {
                Ok(last.transposed()?)
            }
            [] => Ok(last),
            ref sides @ ([_] | [_, _]) if builder == Builder::Matrix => {
                let shape =
                    vec![sides[0], sides.get(1).copied().unwrap_or(last.entries.len() / sides[0].max(1))];
                if limits::entry_count(&shape)? != last.entries.len()
                    || last.shape.len() > 1 && last.shape != shape
                {
                    let cause = format!(
                        "the entries are {}, which does not fill {}×{}",
                        last.size(),
                        shape[0],
                        shape[1]
                    );
                    return Err(Fault::invalid(cause));
                }
                Ok(Array { shape, entries: last.entries })
            }
            _ => Err(wrong_arguments()),
        }
    }

    fn constant_matrix(&mut self, builder: Builder, call: &mut Call, arguments: &[Array]) -> Outcome<Array> {
        let is_flat =
            builder != Builder::Identity && (call.origin.is_entrywise() || self.dialect == Dialect::Julia);
        // Scilab's `eye(A)` has the shape of A, and so its `zeros(3)` is one zero.
        let is_like = call.name == "zeros_like" || self.dialect == Dialect::Scilab && arguments.len() == 1;
        let sides =
            if is_like { <[usize; 2]>::from(arguments[0].sides()?).to_vec() } else { sizes(arguments)? };
        let (rows, columns) = match sides[..] {
            [side] => (side, if is_flat { 1 } else { side }),
            [rows, columns] => (rows, columns),
            _ => return Err(wrong_arguments()),
        };
        let mut array =
            match (builder, call.option(&["k"])) {
                (Builder::Identity, Some(offset)) => {
                    let offset = offset.to_integer()?;
                    self.budget.keep(limits::entry_count(&[rows, columns])?)?;
                    Array::from_fn(rows, columns, |i, j| {
                        Ok(self.entry(i32::from(j as i64 - i as i64 == offset)))
                    })?
                }
                (Builder::Identity, None) => self.filled(rows, columns, |i, j| i == j)?,
                (Builder::Ones, None) => self.filled(rows, columns, |_, _| true)?,
                (_, None) => self.zeros(rows, columns)?,
                _ => return Err(wrong_arguments()),
            };
        if is_like {
            array.shape = arguments[0].shape.clone();
        } else if is_flat && sides.len() == 1 && self.dialect == Dialect::Python {
            array.shape.pop();
        }
        Ok(array)
    }

    fn diagonal(&mut self, call: &mut Call, mut arrays: Vec<Array>) -> Outcome<Array> {
        let is_python = self.dialect == Dialect::Python;
        let is_sympy = is_python && !call.origin.is_entrywise();
        let offset = match (&arrays[..], call.option(&["k"])) {
            ([_], Some(offset)) => offset.to_integer()?,
            ([only], None) if !is_sympy || only.shape.len() < 2 => 0,
            ([vector, offset], None) if !is_sympy && !vector.shape.is_empty() && offset.shape.is_empty() => {
                integers(&arrays[1..])?[0]
            }
            _ => return Ok(self.block_diagonal(arrays)?),
        };
        let (source, shift) = (arrays.swap_remove(0), offset.unsigned_abs() as usize);
        let (down, right) = if offset < 0 { (shift, 0) } else { (0, shift) };
        if !is_vector(&source) || is_python && source.shape.len() > 1 {
            let (rows, columns) = source.sides()?;
            let length = rows.saturating_sub(down).min(columns.saturating_sub(right));
            let entries =
                (0..length).map(|i| source.entries[(i + down) * columns + i + right].clone()).collect();
            return Ok(Array { shape: if is_python { vec![length] } else { vec![length, 1] }, entries });
        }
        let side = source.entries.len().saturating_add(shift);
        let mut matrix = self.zeros(side, side)?;
        for (i, entry) in source.entries.into_iter().enumerate() {
            matrix.entries[(i + down) * side + i + right] = entry;
        }
        Ok(matrix)
    }

    pub fn block_diagonal(&mut self, blocks: Vec<Array>) -> Result<Array> {
        let sides = blocks.iter().map(Array::sides).collect::<Result<Vec<_>>>()?;
        let width = sides.iter().map(|side| side.1).sum();
        let mut matrix = self.zeros(sides.iter().map(|side| side.0).sum(), width)?;
        let mut corner = 0;
        for (block, (rows, columns)) in blocks.into_iter().zip(sides) {
            for (index, entry) in block.entries.into_iter().enumerate() {
                matrix.entries[corner + index / columns * width + index % columns] = entry;
            }
            corner += rows * width + columns;
        }
        Ok(matrix)
    }

    fn kronecker(&mut self, a: &Array, b: &Array) -> Result<Array> {
        let ((m, n), (p, q)) = (a.sides()?, b.sides()?);
        Array::from_fn(m * p, n * q, |i, j| {
            self.budget.keep(1)?;
            a.entries[i / p * n + j / q].product(&b.entries[i % p * q + j % q], &mut self.budget)
        })
    }

    /// Python fills the new shape by rows, and the others by columns. A side of −1 or `[]` is what is left.
    fn reshaped(&mut self, mut arrays: Vec<Array>) -> Outcome<Array> {
        let source = arrays.remove(0);
        arrays
            .iter_mut()
            .filter(|side| side.entries.is_empty())
            .for_each(|side| side.entries.push(self.entry(-1)));
        let sides = integers(&arrays)?;
        let known = sides
            .iter()
            .filter(|&&side| side > 0)
            .fold(1usize, |all, &side| all.saturating_mul(side as usize));
        let shape: Vec<_> =
            sides.iter().map(|&side| usize::try_from(side).unwrap_or(source.entries.len() / known)).collect();
        if limits::entry_count(&shape)? != source.entries.len() {
            return Err(Fault::invalid(format!("a {} matrix does not fill this shape", source.size())));
        }
        match shape[..] {
            _ if self.dialect == Dialect::Python => Ok(Array { shape, entries: source.entries }),
            [rows, columns] => {
                Ok(Array { shape: vec![columns, rows], entries: source.transposed()?.entries }
                    .transposed()?)
            }
            _ => Err(wrong_arguments()),
        }
    }

    /// Python's `range`, which stops short of its end, and `linspace`.
    fn sequence(&mut self, builder: Builder, arrays: Vec<Array>) -> Outcome<Value> {
        let mut ends: Vec<_> = arrays.into_iter().map(Value::matrix).collect();
        if builder == Builder::Spaced {
            let [first, last, count] = ends.try_into().map_err(|_| wrong_arguments())?;
            let (count, start) = (count.to_size()?, self.negate(first.clone())?);
            let span = self.sum(vec![last, start])?;
            let step = self.divide(span, Value::count(count.saturating_sub(1)), Operator::Over, &[])?;
            let entries = self.progression(first, step, count)?;
            return Ok(self.row(entries));
        }
        if ends.len() == 1 {
            ends.insert(0, Value::constant(0));
        }
        ends.resize(ends.len().max(3), Value::constant(1));
        let [first, stop, step] =
            ends.try_into().ok().filter(|_| self.dialect == Dialect::Python).ok_or_else(wrong_arguments)?;
        let count = Self::steps(&first, &step, &stop, false)?;
        let entries = self.progression(first, step, count)?;
        Ok(self.row(entries))
    }

    /// How many values a range has.
    pub fn steps(first: &Value, step: &Value, stop: &Value, includes_stop: bool) -> Outcome<usize> {
        let [Some(first), Some(step), Some(stop)] = [first, step, stop].map(Value::as_rational) else {
            return Err(Fault::unknown("a range is evaluated only between rational numbers"));
        };
        if step == RBig::ZERO {
            return Ok(0);
        }
        let quotient = (stop - first) / step;
        let count = if includes_stop { quotient.floor() + 1u8 } else { quotient.ceil() };
        Ok(usize::try_from(count.max(0.into())).unwrap_or(usize::MAX))
    }

    /// first, first + step, ….
    pub fn progression(&mut self, first: Value, step: Value, count: usize) -> Result<Vec<RationalFunction>> {
        let (Some(first), Some(step)) = (first.as_constant(), step.as_constant()) else {
            return Err(Error::input("the ends of a range must be numbers"));
        };
        self.budget.keep(4 * limits::ENTRIES.check(count)?)?;
        let value = |index: usize| {
            self.budget.combine(&first, &step)?;
            Ok(self.entry(&first + &step * Number::from(index as i64)))
        };
        (0..count).map(value).collect()
    }
}
