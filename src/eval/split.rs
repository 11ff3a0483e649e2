//! A matrix with real floating-point coefficients: the imaginary unit is one more variable.

use crate::degree::{Pattern, PatternBuilder};
use crate::number::{Number, Wide};
use crate::poly::Monomial;

/// The terms of a matrix, each rounded within 1.01u of its modulus.
#[derive(Debug)]
pub(crate) struct SplitMatrix {
    /// For a complex matrix the last axis is i.
    pub pattern: Pattern,
    pub values: Vec<Wide>,
    pub is_real: bool,
}

impl SplitMatrix {
    pub fn new(pattern: Pattern, numbers: &[&Number]) -> Self {
        if numbers.iter().all(|number| number.is_real()) {
            let values = numbers.iter().map(|number| number.to_wide().0).collect();
            return Self { pattern, values, is_real: true };
        }
        let mut builder = PatternBuilder::new(pattern.rows, pattern.columns, pattern.axes + 1);
        let mut values = Vec::new();
        for cell in &pattern.cells {
            for term in cell.terms.clone() {
                let (re, im) = numbers[term].to_wide();
                for (value, power) in [(re, 0), (im, 1)].into_iter().filter(|part| !part.0.is_zero()) {
                    let monomial =
                        Monomial::new(pattern.monomial_of(term).factors().chain([(pattern.axes, power)]));
                    builder.push(cell.row, cell.column, &monomial);
                    values.push(value);
                }
            }
        }
        Self { pattern: builder.finish(), values, is_real: false }
    }
}
