//! Elimination, perhaps with sparse steps first. It serves every matrix and every prime.

use super::solver::{Feed, Scale, Solver};
use crate::det::exact::cost::MULTIPLY_ADD;
use crate::det::exact::integers::IntegerMatrix;
use crate::error::Result;
use crate::lu::{Bordered, Eliminator, SparseSteps};
use crate::number::{Lanes, Residues, Ring, Vectors, outlined};

/// The nanoseconds for one dense matrix.
pub fn dense_cost(shape: Bordered) -> f64 {
    let [n, rows, columns] = [shape.order, shape.rows, shape.columns].map(|size| size as f64);
    let multiply_adds = rows * columns * n - (rows + columns) * n * n / 2.0 + n.powi(3) / 3.0;
    MULTIPLY_ADD * multiply_adds + 0.3 * n * (rows + columns) / 2.0 + 4.0 * n
}

pub struct Elimination<'a, S: Vectors> {
    matrix: &'a IntegerMatrix,
    sparse: Option<&'a SparseSteps>,
    eliminator: Eliminator<S>,
    stored: Vec<Lanes<S>>,
    spare: Vec<Lanes<S>>,
}

impl<'a, S: Vectors> Elimination<'a, S> {
    pub fn new(
        ring: Residues<S>,
        matrix: &'a IntegerMatrix,
        sparse: Option<&'a SparseSteps>,
        size: usize,
    ) -> Self {
        let zeros = |count: usize| vec![ring.constant(0.0); count];
        let spare = zeros(sparse.map_or(0, |steps| steps.rows.len() + steps.columns.len()));
        Self {
            matrix,
            sparse,
            eliminator: Eliminator::new(ring, matrix.pattern.columns),
            stored: zeros(size),
            spare,
        }
    }

    /// The whole matrix from its compact form, for points where a sparse pivot is zero.
    #[cold]
    fn expand(&self, sparse: &SparseSteps, zero: Lanes<S>) -> Vec<Lanes<S>> {
        let shape = self.matrix.shape();
        let mut whole = vec![zero; shape.rows * shape.stride];
        for cell in self.matrix.pattern.cells.iter() {
            whole[cell.row() * shape.stride + cell.column()] =
                self.stored[sparse.place(cell.row(), cell.column())];
        }
        whole
    }
}

impl<S: Vectors> Solver<S> for Elimination<'_, S> {
    fn solve(&mut self, feed: &mut dyn Feed<S>, numerators: &mut Vec<Lanes<S>>) -> Result<Option<Scale<S>>> {
        let ring = feed.ring();
        let (simd, one) = (ring.simd(), ring.constant(1.0));
        feed.write(&mut self.stored);
        let mut expanded;
        let (a, shape, factor) = match self.sparse {
            None => (&mut self.stored, self.matrix.shape(), one),
            Some(sparse) => {
                match outlined!(simd, sparse.eliminate(ring, &mut self.stored, &mut self.spare)) {
                    Some(product) => (&mut self.stored, sparse.rest, product),
                    None => {
                        feed.write(&mut self.stored);
                        expanded = self.expand(sparse, ring.constant(0.0));
                        (&mut expanded, self.matrix.shape(), one)
                    }
                }
            }
        };
        let quotient = self.eliminator.eliminate(ring, a, shape);
        numerators.push(quotient.determinant);
        for i in shape.order..shape.rows {
            numerators.extend(&a[i * shape.stride..][shape.order..shape.columns]);
        }
        Ok(Some(Scale { factor, divisor: quotient.divisor }))
    }
}
