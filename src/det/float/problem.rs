//! What every floating-point method starts from.

use dashu_base::BitTest;
use dashu_int::UBig;

use crate::basis::Nodes;
use crate::degree::Pattern;
use crate::det::options::Options;
use crate::det::work::Work;
use crate::error::{Error, Result};
use crate::eval::SplitMatrix;
use crate::number::least_common_multiple;
use crate::poly::{PolyMatrix, Variables};

/// A matrix ready for floating-point passes.
pub(in crate::det) struct Problem<'a> {
    pub variables: &'a Variables,
    pub matrix: SplitMatrix,
    pub options: &'a Options,
    pub work: &'a Work,
    /// Every coefficient of the determinant is a multiple of one over this, where it is known.
    pub denominator: Option<UBig>,
}

impl<'a> Problem<'a> {
    pub fn new(exact: &'a PolyMatrix, options: &'a Options, work: &'a Work) -> Self {
        let matrix = SplitMatrix::new(exact);
        let denominator = if matrix.is_integer { Some(1u8.into()) } else { common_denominator(exact) };
        Self { variables: exact.table(), matrix, options, work, denominator }
    }

    /// The nodes of each of `axes` axes: one choice serves all.
    pub fn nodes(&self, axes: usize, default: Nodes) -> Result<Vec<Nodes>> {
        match &self.options.placed_nodes()[..] {
            [] => Ok(vec![default; axes]),
            [one] => Ok(vec![one.clone(); axes]),
            several if several.len() == axes => Ok(several.to_vec()),
            several => Err(Error::input(format!(
                "{} sets of nodes are given, but the {} method has {axes} here; give one set, or one for each axis",
                several.len(),
                self.options.method
            ))),
        }
    }

    /// The least and greatest power of each variable. `None` for a determinant that is zero by structure.
    pub fn degree_ranges(&self) -> Option<Vec<(u64, u64)>> {
        let pattern = &self.matrix.pattern;
        if self.variables.is_empty() {
            pattern.greatest(|_| 0)?;
        }
        (0..self.variables.len()).map(|axis| pattern.axis_range(axis)).collect()
    }
}

/// The product of each row's common denominator, or of each column's if that is smaller.
/// `None` where a coefficient is irrational.
fn common_denominator(matrix: &PolyMatrix) -> Option<UBig> {
    let ((pattern, numbers), size) = (Pattern::of(matrix), matrix.shape().0);
    let (mut rows, mut columns) = (vec![UBig::ONE; size], vec![UBig::ONE; size]);
    for cell in pattern.cells.iter() {
        for number in cell.terms().map(|term| numbers.get(term)).filter(|number| !number.is_integer()) {
            let number = number.number();
            if !number.is_complex_rational() {
                return None;
            }
            for line in [&mut rows[cell.row()], &mut columns[cell.column()]] {
                *line = least_common_multiple(std::mem::take(line), &number.denominator());
            }
        }
    }
    [rows, columns]
        .into_iter()
        .min_by_key(|lines| lines.iter().map(BitTest::bit_len).sum::<usize>())
        .map(|lines| lines.into_iter().product())
}
