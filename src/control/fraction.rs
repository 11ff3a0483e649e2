//! Matrices of polynomials over one denominator, from Schur complements.
//!
//! det [P q; r w] = det P · (w − r·P⁻¹·q), so bordered determinants give every numerator.

use ndarray::Array2;

use crate::det::rational::{Factors, decimal_scale};
use crate::det::{Options, bordered_determinants};
use crate::error::{Error, Result};
use crate::number::Number;
use crate::poly::{BoundedPolynomial, PolyMatrix, Polynomial, RationalFunction, RationalMatrix, Variables};

/// A matrix of polynomials over a common denominator. Every coefficient is known exactly.
///
/// Factors that the numerators share with the denominator stay, apart from those that came from
/// clearing the denominators of the input.
#[derive(Clone, Debug)]
pub struct Fraction {
    numerators: Array2<BoundedPolynomial>,
    denominator: BoundedPolynomial,
}

impl Fraction {
    /// The numerators, by row and column.
    pub fn numerators(&self) -> &Array2<BoundedPolynomial> {
        &self.numerators
    }

    /// The common denominator, which is not zero.
    pub fn denominator(&self) -> &BoundedPolynomial {
        &self.denominator
    }

    /// W − R·P⁻¹·Q for `blocks` = [P Q; R W], whose rows have been multiplied by `multipliers`.
    /// `singular` is the message for det P = 0.
    pub(super) fn schur_complement(
        blocks: &PolyMatrix,
        multipliers: &[Factors],
        order: usize,
        singular: &str,
        options: &Options,
    ) -> Result<Self> {
        options.checked_tolerance()?;
        let (det, bordered) = bordered_determinants(blocks, order, options)?;
        if det.is_zero() {
            return Err(Error::input(singular));
        }
        // The multipliers of P's rows are in every determinant. Each later row has its own.
        let (inner, outer) = multipliers.split_at(order);
        let common = Factors::common_multiple(outer);
        let shape = (outer.len(), blocks.shape().1 - order);
        let mut all = vec![common.times(det)?];
        for (at, numerator) in bordered.into_iter().enumerate() {
            all.push(common.without(&outer[at / shape.1]).times(numerator)?);
        }
        let factors = Factors::product(inner.iter().chain([&common]));
        let is_rescaled = factors.bases().any(|factor| decimal_scale(factor) != Number::ONE);
        factors.cancel(&mut all)?;
        if is_rescaled {
            let scale = decimal_scale(&all[0]);
            all.iter_mut().for_each(|polynomial| *polynomial = &*polynomial * scale.clone());
        }
        let table = all.iter().fold(Variables::default(), |table, next| table.union(next.table()));
        let bounded =
            |exact: Polynomial| BoundedPolynomial::from(exact.into_over(&table)).with_style(options.style());
        let mut numerators: Vec<_> = all.into_iter().map(bounded).collect();
        let denominator = numerators.remove(0);
        Ok(Self {
            numerators: Array2::from_shape_vec(shape, numerators).expect("one for each border"),
            denominator,
        })
    }
}

/// The matrix made of these rows of blocks, whose shapes fit.
pub(super) fn from_blocks<const WIDTH: usize>(blocks: [[&RationalMatrix; WIDTH]; 2]) -> RationalMatrix {
    let mut entries = Vec::new();
    for band in blocks {
        for (row, block) in (0..band[0].shape().0).flat_map(|row| band.map(|block| (row, block))) {
            entries.extend((0..block.shape().1).map(|column| block.entry(row, column)));
        }
    }
    let rows = blocks.iter().map(|band| band[0].shape().0).sum();
    RationalMatrix::from_entries(rows, blocks[0].iter().map(|block| block.shape().1).sum(), entries)
}

pub(super) fn zeros(rows: usize, columns: usize) -> RationalMatrix {
    RationalMatrix::from_entries(rows, columns, vec![RationalFunction::default(); rows * columns])
}
