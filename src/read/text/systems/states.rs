//! Connections of state spaces, which keep every state.

use crate::error::{Error, Result};
use crate::poly::RationalFunction;
use crate::read::array::Array;
use crate::read::text::values::{Algebra, States};

/// [left right], where either may have no columns.
fn beside(left: &Array, right: &Array) -> Result<Array> {
    let ((rows, first), (height, second)) = (left.sides()?, right.sides()?);
    if rows != height {
        return Err(left.mismatch("connect", right));
    }
    let entry =
        |i, j| if j < first { &left.entries[i * first + j] } else { &right.entries[i * second + j - first] };
    Array::from_fn(rows, first + second, |i, j| Ok(entry(i, j).clone()))
}

fn above(top: &Array, bottom: &Array) -> Result<Array> {
    beside(&top.clone().transposed()?, &bottom.clone().transposed()?)?.transposed()
}

impl Algebra {
    fn times(&mut self, left: &Array, right: &Array) -> Result<Array> {
        left.product(right, &mut self.budget)
    }

    /// Both systems side by side, with all their inputs and outputs.
    pub(super) fn appended(&mut self, first: States, second: States) -> Result<States> {
        let e = match (first.e, second.e) {
            (None, None) => None,
            (own, other) => {
                let own = own.map_or_else(|| self.identity(first.a.sides()?.0), Ok)?;
                let other = other.map_or_else(|| self.identity(second.a.sides()?.0), Ok)?;
                Some(self.block_diagonal(vec![own, other])?)
            }
        };
        let [a, b, c, d] =
            [(first.a, second.a), (first.b, second.b), (first.c, second.c), (first.d, second.d)]
                .map(|(own, other)| self.block_diagonal(vec![own, other]));
        Ok(States { a: a?, b: b?, c: c?, d: d?, e, are_given: false })
    }

    /// The sum of the outputs, for one input.
    pub(super) fn in_parallel(&mut self, first: States, second: States) -> Result<States> {
        let d = self.plus(first.d.clone(), second.d.clone())?;
        let (b, c) = (above(&first.b, &second.b)?, beside(&first.c, &second.c)?);
        Ok(States { b, c, d, ..self.appended(first, second)? })
    }

    /// left · right: the output of `right` drives `left`, whose states come first.
    pub(super) fn in_series(&mut self, left: States, right: States) -> Result<States> {
        let d = self.times(&left.d, &right.d)?;
        let b = above(&self.times(&left.b, &right.d)?, &right.b)?;
        let c = beside(&left.c, &self.times(&left.d, &right.c)?)?;
        let (own, other) = (left.a.sides()?.0, right.a.sides()?.0);
        let drive = beside(&self.zeros(own, own)?, &self.times(&left.b, &right.c)?)?;
        let coupling = above(&drive, &self.zeros(other, own + other)?)?;
        let both = self.appended(left, right)?;
        Ok(States { a: self.plus(both.a, coupling)?, b, c, d, e: both.e, are_given: false })
    }

    /// The loop u = r + sign·H·y. With M = (I − sign·D₂·D₁)⁻¹, u = F·x + M·r for F = sign·M·[D₂·C₁, C₂].
    pub(super) fn in_loop(&mut self, plant: States, path: States, sign: &RationalFunction) -> Result<States> {
        let (outputs, inputs) = plant.d.sides()?;
        if path.d.sides()? != (inputs, outputs) {
            return Err(plant.d.mismatch("close a loop of", &path.d));
        }
        let direct = self.times(&path.d, &plant.d)?;
        let (unit, direct) =
            (self.identity(inputs)?, self.scaled(&direct, &sign.map_coefficients(|number| -number))?);
        let m = self.plus(unit, direct).and_then(|difference| self.inverse(difference));
        let m = m.map_err(|error| Error::within(error, "the loop has no solution"))?;
        let seen = beside(&self.times(&path.d, &plant.c)?, &path.c)?;
        let f = self.times(&m, &seen).and_then(|f| self.scaled(&f, sign))?;
        let (own, through) =
            (beside(&plant.c, &self.zeros(outputs, path.a.sides()?.0)?)?, self.times(&plant.d, &f)?);
        let (c, d) = (self.plus(own, through)?, self.times(&plant.d, &m)?);
        let coupling = above(&self.times(&plant.b, &f)?, &self.times(&path.b, &c)?)?;
        let b = above(&self.times(&plant.b, &m)?, &self.times(&path.b, &d)?)?;
        let both = self.appended(plant, path)?;
        Ok(States { a: self.plus(both.a, coupling)?, b, c, d, e: both.e, are_given: false })
    }

    /// The zero-order hold: exp([A B; 0 0]·T) = [A′ B′; 0 I].
    pub(super) fn held(&mut self, states: States, period: &RationalFunction) -> Result<States> {
        let (order, inputs) = states.b.sides()?;
        let top = beside(&states.a, &states.b)?;
        let top = states.e.into_iter().try_fold(top, |top, e| self.solve(e, top))?;
        let whole = above(&top, &self.zeros(inputs, order + inputs)?)?;
        let whole = self.scaled(&whole, period).and_then(|whole| self.matrix_exponential(&whole))?;
        let block = |first: usize, columns| {
            Array::from_fn(order, columns, |i, j| Ok(whole.entries[i * (order + inputs) + first + j].clone()))
        };
        Ok(States { a: block(0, order)?, b: block(order, inputs)?, e: None, ..states })
    }
}
