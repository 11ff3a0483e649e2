//! From exact numbers to integers and back: i, each square root and π become axes of their own.

use std::collections::BTreeSet;
use std::ops::Range;

use dashu_int::IBig;
use dashu_ratio::RBig;

use super::clearing;
use super::matrix::IntegerMatrix;
use super::polynomial::IntegerPolynomial;
use crate::degree::{Pattern, PatternBuilder};
use crate::det::exact::cost::RESULT_TERM;
use crate::det::work::Work;
use crate::error::Result;
use crate::number::{Coefficient, Held, HeldList, Number, Unit};
use crate::poly::{BoundedPolynomial, Monomial, Variables};

/// What the axes stand for: the variables, then the square roots, then π.
#[derive(Clone, Debug)]
pub struct Symbols {
    pub variables: Variables,
    radicands: Vec<IBig>,
    /// Every entry was multiplied by π to this power, to leave no negative one.
    pi_shift: i64,
}

impl Symbols {
    pub fn lower(
        variables: &Variables,
        pattern: Pattern,
        numbers: &HeldList,
        order: usize,
    ) -> Result<(Self, IntegerMatrix)> {
        let mut symbols = Self { variables: variables.clone(), radicands: Vec::new(), pi_shift: 0 };
        match numbers {
            HeldList::Doubles(list) if let Some(reals) = list.as_reals() => {
                let clear = |row, integers: &mut _| clearing::doubles(&reals[row], list.rule, integers);
                return Ok((symbols, IntegerMatrix::new(pattern, clear, order, Vec::new())));
            }
            HeldList::Exact(list) if list.iter().all(|number| number.as_rational().is_some()) => {
                let clear = |row: Range<usize>, integers: &mut _| {
                    clearing::rationals(list[row].iter().flat_map(|number| number.as_rational()), integers)
                };
                return Ok((symbols, IntegerMatrix::new(pattern, clear, order, Vec::new())));
            }
            _ => {}
        }
        let numbers: Vec<_> = numbers.iter().map(Held::number).collect();
        let parts = Number::independent_parts(numbers.iter().map(|number| &**number));
        let units = parts.iter().flat_map(|parts| parts.iter().map(|part| &part.0));
        symbols.radicands =
            units.clone().flat_map(|unit| unit.roots.clone()).collect::<BTreeSet<_>>().into_iter().collect();
        symbols.pi_shift = units.map(|unit| -unit.pi).fold(0, i64::max);
        let (first_root, pi_axis) = (pattern.axes, pattern.axes + symbols.radicands.len());
        let mut builder = PatternBuilder::new(pattern.rows, pattern.columns, pi_axis + 1);
        let mut rationals = Vec::new();
        for cell in pattern.cells.iter() {
            for term in cell.terms() {
                for (unit, factor) in parts[term].iter() {
                    let roots = unit
                        .roots
                        .iter()
                        .map(|root| (first_root + symbols.radicands.partition_point(|d| d < root), 1));
                    let pi = u32::try_from(unit.pi + symbols.pi_shift)
                        .map_err(|_| crate::poly::power_overflow())?;
                    let factors = pattern.monomial_of(term).factors().chain(roots).chain([(pi_axis, pi)]);
                    builder.push(cell.row(), cell.column(), &Monomial::new(factors));
                    rationals.push(factor);
                }
            }
        }
        let roots = (first_root..).zip(symbols.radicands.iter().cloned()).collect();
        let clear = |row: Range<usize>, integers: &mut _| {
            clearing::rationals(rationals[row].iter().copied(), integers)
        };
        Ok((symbols, IntegerMatrix::new(builder.finish(), clear, order, roots)))
    }

    /// The determinant of a matrix of this order, in the user's variables.
    pub fn lift(&self, polynomial: IntegerPolynomial, order: usize) -> Result<BoundedPolynomial> {
        let width = self.variables.len();
        if polynomial.axes == width {
            let (factor, denominator) = polynomial.scale.into_parts();
            let scaled = |integer: IBig| if factor.is_one() { integer } else { integer * &factor };
            // An integer that is only moved keeps its memory, if it stays on this thread.
            let cost = if factor.is_one() && denominator.is_one() { 0.0 } else { RESULT_TERM };
            let coefficients = Work::map(polynomial.integers, cost, |integer| {
                Coefficient::ratio(scaled(integer), denominator.clone())
            });
            return Ok(BoundedPolynomial::new(self.variables.clone(), polynomial.powers, coefficients));
        }
        let mut terms: Vec<_> =
            polynomial.powers.chunks_exact(polynomial.axes).zip(&polynomial.integers).collect();
        terms.sort_by(|a, b| b.0.cmp(a.0));
        let part = |&(powers, integer): &(&[u32], &IBig)| {
            let roots = self
                .radicands
                .iter()
                .zip(&powers[width..])
                .filter(|root| *root.1 == 1)
                .map(|root| root.0.clone());
            let pi = i64::from(powers[powers.len() - 1]) - self.pi_shift * order as i64;
            (Unit { pi, roots: roots.collect() }, RBig::from(integer.clone()) * &polynomial.scale)
        };
        let (mut powers, mut coefficients) = (Vec::new(), Vec::new());
        for like in terms.chunk_by(|a, b| a.0[..width] == b.0[..width]) {
            let number = Number::from_parts(like.iter().map(part));
            powers.extend(&like[0].0[..width]);
            coefficients.push(number.into());
        }
        Ok(BoundedPolynomial::new(self.variables.clone(), powers, coefficients))
    }
}
