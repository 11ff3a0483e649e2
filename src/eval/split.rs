//! A matrix with real floating-point coefficients: the imaginary unit is one more variable.

use crate::degree::{Assignment, Pattern, PatternBuilder, irreducible_blocks, is_odd_permutation};
use crate::number::{Held, HeldList, Wide};
use crate::poly::{Monomial, PolyMatrix};

/// The terms of a matrix, each rounded within 1.01u of its modulus.
#[derive(Clone, Debug)]
pub(crate) struct SplitMatrix {
    /// For a complex matrix the last axis is i.
    pub pattern: Pattern,
    pub values: Vec<Wide>,
    pub is_real: bool,
    /// Whether every coefficient is a real integer.
    pub is_integer: bool,
}

impl SplitMatrix {
    pub fn new(matrix: &PolyMatrix) -> Self {
        let (pattern, numbers) = Pattern::of(matrix);
        if !numbers.is_real() {
            return Self::complex(&pattern, &numbers);
        }
        let round = |number: Held| match number {
            // The double is the nearest to the decimal that it may stand for, unless it is subnormal.
            Held::Double(z, _) if z.re.is_normal() => z.re.into(),
            _ => match number.number().as_rational().filter(|value| value.is_int()) {
                Some(integer) => Wide::from_integer(integer.numerator()),
                None => number.number().to_wide().0,
            },
        };
        let (values, is_integer) =
            (numbers.iter().map(round).collect(), numbers.iter().all(Held::is_integer));
        Self { pattern, values, is_real: true, is_integer }
    }

    /// The irreducible blocks of a square matrix, and the sign that makes the product of their
    /// determinants its own. `None` where there is just one, or the determinant is zero by structure.
    pub fn blocks(&self) -> Option<(Vec<Self>, f64)> {
        let pattern = Some(&self.pattern).filter(|pattern| !pattern.is_too_full_to_split())?;
        let assignment = Assignment::any(pattern)?;
        let blocks = Some(irreducible_blocks(pattern, &assignment)).filter(|blocks| blocks.len() > 1)?;
        let block = |rows: &Vec<usize>| {
            let (pattern, sources) = pattern.select(rows, &assignment.columns_of(rows));
            Self { pattern, values: sources.into_iter().map(|term| self.values[term]).collect(), ..*self }
        };
        let sign = if is_odd_permutation(&assignment.column_of_row) { -1.0 } else { 1.0 };
        Some((blocks.iter().map(block).collect(), sign))
    }

    fn complex(pattern: &Pattern, numbers: &HeldList) -> Self {
        let mut builder = PatternBuilder::new(pattern.rows, pattern.columns, pattern.axes + 1);
        let mut values = Vec::new();
        for cell in pattern.cells.iter() {
            for term in cell.terms() {
                let (re, im) = numbers.get(term).number().to_wide();
                for (value, power) in [(re, 0), (im, 1)].into_iter().filter(|part| !part.0.is_zero()) {
                    let monomial =
                        Monomial::new(pattern.monomial_of(term).factors().chain([(pattern.axes, power)]));
                    builder.push(cell.row(), cell.column(), &monomial);
                    values.push(value);
                }
            }
        }
        Self { pattern: builder.finish(), values, is_real: false, is_integer: false }
    }
}
