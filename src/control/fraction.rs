//! Matrices of polynomials over one denominator, from Schur complements.
//!
//! det [P q; r w] = det P · (w − r·P⁻¹·q), so bordered determinants give every numerator.

use ndarray::Array2;

use super::remarks::Remarks;
use super::roots::{Roots, Time};
use crate::det::Options;
use crate::det::exact::{Found, bordered_determinants};
use crate::det::rational::{Factors, decimal_scale};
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
    pub(super) cancelled: Option<(Polynomial, Roots)>,
    pub(super) time: Option<Time>,
    pub(super) sample_time: Option<f64>,
    pub(super) remarks: Remarks,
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

    /// The factor that a minimal transfer function lost, if it lost one.
    pub fn cancelled(&self) -> Option<&Polynomial> {
        self.cancelled.as_ref().map(|cancelled| &cancelled.0)
    }

    /// The roots of that factor, but for those that depend on a parameter.
    pub fn cancelled_modes(&self) -> Option<&Roots> {
        self.cancelled.as_ref().map(|cancelled| &cancelled.1)
    }

    /// The kind of time, where the system declared one.
    pub fn time(&self) -> Option<Time> {
        self.time
    }

    /// The seconds between samples, where the system declared them.
    pub fn sample_time(&self) -> Option<f64> {
        self.sample_time
    }

    /// Any notes on how the model was read, and whether a random check is behind the fraction.
    pub fn remarks(&self) -> &Remarks {
        &self.remarks
    }

    /// From the denominator and then the numerators, row after row.
    pub(super) fn from_parts(shape: (usize, usize), parts: Vec<Polynomial>, options: &Options) -> Self {
        let table = parts.iter().fold(Variables::default(), |table, next| table.union(next.table()));
        let bounded =
            |exact: Polynomial| BoundedPolynomial::from(exact.into_over(&table)).with_style(options.style());
        let mut numerators: Vec<_> = parts.into_iter().map(bounded).collect();
        let denominator = numerators.remove(0);
        let numerators = Array2::from_shape_vec(shape, numerators).expect("one for each entry");
        Self {
            numerators,
            denominator,
            cancelled: None,
            time: None,
            sample_time: None,
            remarks: Remarks::default(),
        }
    }

    /// The denominator and then the numerators, row after row.
    pub(super) fn exact_parts(&self) -> Vec<Polynomial> {
        let parts = [&self.denominator].into_iter().chain(&self.numerators);
        parts.map(|part| part.exact().expect("a fraction is exact")).collect()
    }

    /// The same fraction in other terms.
    pub(super) fn with_parts(self, parts: Vec<Polynomial>, options: &Options) -> Self {
        let Self { numerators, denominator, .. } = Self::from_parts(self.numerators.dim(), parts, options);
        Self { numerators, denominator, ..self }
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
        let Found { value: (det, bordered), is_probabilistic } =
            bordered_determinants(blocks, order, options)?;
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
        let mut fraction = Self::from_parts(shape, all, options);
        fraction.remarks.probabilistic = is_probabilistic;
        Ok(fraction)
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
