//! A matrix scaled for a pass, with the errors that its evaluation will have.
//!
//! Variables are scaled by powers of two until no node passes 1 in modulus. Rows and columns are
//! then scaled by the prices of the best assignment on the entries' exponents, which leaves every
//! entry about 1 at most, with one about 1 in each row and column. None of this rounds.

use super::nodes::AxisNodes;
use crate::degree::{Assignment, Cell};
use crate::det::Method;
use crate::eval::{Layers, Layout, SplitMatrix};
use crate::lu::{EvaluationErrors, NEGLIGIBLE};
use crate::number::{ROUNDOFF, power_of_two};
use crate::poly::Monomial;

/// Up to this order the sharp bound costs too little to matter.
const ALWAYS_SHARP: usize = 6;

pub(super) struct Scaled {
    pub layers: Layers,
    pub errors: EvaluationErrors,
    /// The determinant is 2 to this power times the scaled matrix's.
    pub exponent: i64,
}

impl Scaled {
    /// `None` for a determinant that is zero by structure.
    pub fn new(matrix: &SplitMatrix, nodes: &[&AxisNodes], layout: &Layout, method: Method) -> Option<Self> {
        let (pattern, values) = (&matrix.pattern, &matrix.values);
        // (exponent gained, greatest modulus, error in units of u) for each monomial. Its first factor
        // takes no product.
        let describe = |monomial: &Monomial| {
            monomial.factors().fold((0, 1.0, 0.0), |(shift, size, error), (axis, power)| {
                let (axis, k) = (nodes[axis], f64::from(power));
                let factor = if axis.largest == 1.0 { 1.0 } else { axis.largest.powf(k) };
                (shift + axis.shift * i64::from(power), size * factor, error + k * axis.error_a_factor())
            })
        };
        let monomials: Vec<(i64, f64, f64)> = pattern
            .monomials
            .iter()
            .map(describe)
            .map(|(shift, size, error): (i64, f64, f64)| (shift, size, (error - 5f64.sqrt()).max(0.0)))
            .collect();
        let terms_of = |cell: &Cell| {
            let monomial = |&index: &u32| monomials[index as usize];
            values[cell.terms()]
                .iter()
                .map(|value| value.parts())
                .zip(pattern.terms[cell.terms()].iter().map(monomial))
        };
        // An entry's weight is its largest term's exponent. No weight passes its row's and column's prices.
        let weight =
            |cell| terms_of(cell).map(|((_, exponent), (shift, ..))| exponent + shift).max().unwrap_or(0);
        let weights: Vec<i64> = pattern.cells.iter().map(weight).collect();
        let assignment = Assignment::best(pattern, &weights)?;
        let price = |row: usize, column: usize| assignment.row_prices[row] + assignment.column_prices[column];
        let n = pattern.rows;
        let large = pattern
            .cells
            .iter()
            .zip(&weights)
            .filter(|(cell, weight)| price(cell.row(), cell.column()) - **weight < 4)
            .count();
        // The quick bound treats the entries of a row as alike, so it is near the sharp one where most are.
        // The automatic method has a tolerance to meet, and a sharper bound saves it circles.
        let wants_sharp = method == Method::Auto || n <= ALWAYS_SHARP || 4 * large < 3 * n * n;
        let mut errors = EvaluationErrors {
            rows: vec![NEGLIGIBLE; n],
            entries: wants_sharp.then(|| vec![NEGLIGIBLE; n * n]),
        };
        let mut layers = layout.zeros();
        for cell in pattern.cells.iter() {
            let price = price(cell.row(), cell.column());
            // A term errs by its greatest modulus times the roundings of its coefficient (1.01), of its
            // monomial (`own`) and of the sum. NEGLIGIBLE covers a term that underflows.
            let roundings = 1.01 + layout.roundings(cell.terms().len());
            let mut error = 0.0;
            let scaled = terms_of(cell).map(|((mantissa, exponent), (shift, size, own))| {
                let value = mantissa * power_of_two(exponent + shift - price);
                error += value.abs() * (size * (own + roundings));
                value
            });
            layout.add(&mut layers, cell.terms().start, scaled);
            let error = 1.001 * ROUNDOFF * error + NEGLIGIBLE;
            errors.rows[cell.row()] = errors.rows[cell.row()].max(error);
            errors.entries.iter_mut().for_each(|entries| entries[cell.row() * n + cell.column()] = error);
        }
        Some(Self { layers, errors, exponent: assignment.total() })
    }
}
