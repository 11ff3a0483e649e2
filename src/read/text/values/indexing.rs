//! Parts of a matrix: taking them, and assigning to them.

use super::algebra::Algebra;
use super::value::{Origin, Value};
use crate::read::array::Array;
use crate::read::text::dialect::Dialect;
use crate::read::text::fault::{Fault, Outcome};

/// Places along one axis, counted from 0.
pub(in crate::read::text) enum Subscript {
    One(usize),
    All,
    Range(Vec<usize>),
    List(Vec<usize>),
}

impl Subscript {
    pub fn places(&self, length: usize) -> Vec<usize> {
        match self {
            Self::One(place) => vec![*place],
            Self::All => (0..length).collect(),
            Self::Range(places) | Self::List(places) => places.clone(),
        }
    }

    fn end(&self, length: usize) -> usize {
        match self {
            Self::One(place) => place + 1,
            Self::All => length,
            Self::Range(places) | Self::List(places) => places.iter().max().map_or(0, |last| last + 1),
        }
    }

    fn is_one(&self) -> bool {
        matches!(self, Self::One(_))
    }
}

fn outside(array: &Array) -> Fault {
    Fault::invalid(format!("this index is outside the {} matrix", array.size()))
}

impl Algebra {
    /// The length of the axis that one of `count` subscripts runs along.
    pub fn extent(&self, (rows, columns): (usize, usize), is_flat: bool, axis: usize, count: usize) -> usize {
        match (count, axis) {
            (1, _) if self.dialect != Dialect::Python || is_flat => rows * columns,
            (_, 0) => rows,
            (_, 1) => columns,
            _ => 1,
        }
    }

    /// The places among the entries that subscripts choose, and the shape that they make.
    fn chosen(
        &mut self,
        array: &Array,
        origin: Origin,
        subscripts: &[Subscript],
    ) -> Outcome<(Vec<usize>, Vec<usize>)> {
        let (rows, columns) = array.sides()?;
        let is_python = self.dialect == Dialect::Python;
        let (down, across) = match subscripts {
            [only] if !is_python || array.shape.len() < 2 => {
                if only.end(rows * columns) > rows * columns {
                    return Err(outside(array));
                }
                let places: Vec<_> = only
                    .places(rows * columns)
                    .into_iter()
                    .map(|at| at % rows * columns + at / rows)
                    .collect();
                let is_column = self.dialect == Dialect::Julia
                    || !is_python && (matches!(only, Subscript::All) || columns == 1 && rows > 1);
                let shape = match () {
                    () if only.is_one() => Vec::new(),
                    () if is_column => vec![places.len(), 1],
                    () => vec![places.len()],
                };
                return Ok((places, shape));
            }
            // SymPy counts entries here, and NumPy's matrices count rows.
            [_] if origin == Origin::Matrix && columns > 1 => {
                return Err(Fault::unknown("give this matrix two subscripts"));
            }
            [down] => (down, &Subscript::All),
            [Subscript::List(_), Subscript::List(_)] if is_python => {
                return Err(Fault::unknown("two lists of subscripts are not evaluated"));
            }
            [down, across] => (down, across),
            _ => return Err(Fault::unknown("only one or two subscripts are evaluated")),
        };
        if down.end(rows) > rows || across.end(columns) > columns {
            return Err(outside(array));
        }
        let (is, js) = (down.places(rows), across.places(columns));
        self.budget.keep(crate::read::limits::entry_count(&[is.len(), js.len()])?)?;
        let places: Vec<_> = is.iter().flat_map(|i| js.iter().map(move |j| i * columns + j)).collect();
        let shape = match (down.is_one(), across.is_one()) {
            (true, true) => Vec::new(),
            (true, _) | (_, true) if is_python && origin != Origin::Matrix => vec![places.len()],
            (true, _) if self.dialect == Dialect::Julia => vec![places.len(), 1],
            _ => vec![is.len(), js.len()],
        };
        Ok((places, shape))
    }

    pub fn index(&mut self, array: &Array, origin: Origin, subscripts: &[Subscript]) -> Outcome<Value> {
        let (places, shape) = self.chosen(array, origin, subscripts)?;
        let mut entries = Vec::with_capacity(places.len());
        for place in places {
            self.pay_for_entries(&array.entries[place..=place])?;
            entries.push(array.entries[place].clone());
        }
        Ok(if shape.is_empty() {
            Value::Scalar(entries.remove(0))
        } else {
            Value::Array(Array { shape, entries: entries.into() }, origin)
        })
    }

    /// Assigns to a part of an array, which grows or loses rows and columns as in MATLAB.
    pub fn assign(
        &mut self,
        array: &mut Array,
        origin: Origin,
        subscripts: &[Subscript],
        value: Value,
    ) -> Outcome<()> {
        let mut part = self.array(value)?;
        if !self.dialect.shares_arrays() {
            if part.entries.is_empty() {
                return self.delete(array, subscripts);
            }
            self.grow(array, subscripts, &part)?;
        }
        let is_whole = |entry| Value::Scalar(Clone::clone(entry)).to_integer().is_ok();
        if origin == Origin::Integers
            && !part.entries.iter().all(is_whole)
            && array.entries.iter().all(is_whole)
        {
            return Err(Fault::unknown(
                "NumPy cuts this to a whole number if the array holds integers; make it with dtype=float",
            ));
        }
        let (places, shape) = self.chosen(array, origin, subscripts)?;
        let long_sides =
            |shape: &[usize]| shape.iter().copied().filter(|&side| side != 1).collect::<Vec<_>>();
        if part.entries.len() == 1 {
            (0..places.len()).try_for_each(|_| self.pay_for_entries(&part.entries))?;
            part.entries = vec![part.entries.remove(0); places.len()].into();
        } else if long_sides(&shape) != long_sides(&part.shape) {
            return Err(Array { shape, entries: Vec::new().into() }.mismatch("equate", &part).into());
        }
        places.into_iter().zip(part.entries).for_each(|(place, entry)| array.entries[place] = entry);
        Ok(())
    }

    fn grow(&mut self, array: &mut Array, subscripts: &[Subscript], part: &Array) -> Outcome<()> {
        let (rows, columns) = if array.entries.is_empty() { (0, 0) } else { array.sides()? };
        let (height, width) = match subscripts {
            [only] if only.end(0) <= rows * columns => return Ok(()),
            [only] if columns == 1 && rows > 1 || self.dialect == Dialect::Scilab && columns <= 1 => {
                (only.end(0), 1)
            }
            [only] if rows <= 1 => (1, only.end(0)),
            [down, across] => {
                // In an empty matrix a colon takes its length from what is assigned.
                let fresh =
                    |other: &Subscript, side: usize| if other.is_one() { part.entries.len() } else { side };
                let (tall, wide) = if rows == 0 {
                    (fresh(across, part.sides()?.0), fresh(down, part.sides()?.1))
                } else {
                    (rows, columns)
                };
                (down.end(tall).max(rows), across.end(wide).max(columns))
            }
            _ => return Ok(()),
        };
        if (height, width) != (rows, columns) {
            let old = std::mem::replace(array, self.zeros(height, width)?);
            for (at, entry) in old.entries.into_iter().enumerate() {
                array.entries[at / columns * width + at % columns] = entry;
            }
        }
        Ok(())
    }

    fn delete(&mut self, array: &mut Array, subscripts: &[Subscript]) -> Outcome<()> {
        let (rows, columns) = array.sides()?;
        let others = |dropped: &Subscript, length: usize| {
            let mut is_kept = vec![true; length];
            for place in dropped.places(length) {
                *is_kept.get_mut(place).ok_or_else(|| outside(array))? = false;
            }
            Ok::<_, Fault>(Subscript::Range((0..length).filter(|&place| is_kept[place]).collect()))
        };
        let kept = match subscripts {
            [only] => vec![others(only, rows * columns)?],
            [down, Subscript::All] => vec![others(down, rows)?, Subscript::All],
            [Subscript::All, across] => vec![Subscript::All, others(across, columns)?],
            _ => return Err(Fault::invalid("only whole rows or columns can be deleted")),
        };
        let rest = self.index(array, Origin::Matrix, &kept)?;
        *array = self.array(rest)?;
        Ok(())
    }
}
