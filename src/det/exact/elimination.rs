//! The determinants at a run of points, by evaluation and elimination modulo one prime.

use super::integer::IntegerMatrix;
use super::pass::Passes;
use crate::det::work::{Queue, Work};
use crate::error::Result;
use crate::eval::{Evaluator, Layers, Layout};
use crate::lu::{Bordered, Eliminator, SparseSteps};
use crate::number::{Field, LANES, Lanes, Residues, Ring, Simd, WithSimd, outlined};

impl IntegerMatrix {
    pub fn shape(&self) -> Bordered {
        Bordered::new(self.order, self.pattern.rows, self.pattern.columns)
    }
}

/// One thread's share of the points.
pub(super) struct EliminationTiles<'a, 'q> {
    pub passes: &'a Passes<'a>,
    pub field: Field,
    pub layout: &'a Layout,
    pub layers: &'a Layers,
    pub nodes: &'a [Vec<f64>],
    pub sparse: Option<&'a SparseSteps>,
    pub queue: &'a Queue<'q, f64>,
    pub work: &'a Work,
}

impl WithSimd for EliminationTiles<'_, '_> {
    type Output = Result<()>;

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) -> Result<()> {
        let Passes { matrix, points, outputs, .. } = self.passes;
        let ring = Residues::new(simd, [self.field.prime as f64; LANES]);
        let (zero, one) = (ring.constant(0.0), ring.constant(1.0));

        let mut evaluator = Evaluator::new(ring, self.layout, self.layers, points, self.nodes);
        let mut eliminator = Eliminator::new(ring, matrix.pattern.columns);
        let mut stored = vec![zero; self.layout.size];
        let mut spare = vec![zero; self.sparse.map_or(0, |steps| steps.rows.len() + steps.columns.len())];
        // For each batch: its points, its divisor, and its factor times the divisors before it.
        let (mut batches, mut numerators) = (Vec::new(), Vec::new());
        while let Some((first, values)) = self.queue.next() {
            let (count, mut divisors) = (values.len() / outputs, one);
            evaluator.begin(first / outputs..first / outputs + count);
            while let Some(batch) = evaluator.advance() {
                evaluator.write(&mut stored);
                let mut expanded;
                let (a, shape, factor) = match self.sparse {
                    None => (&mut stored, matrix.shape(), one),
                    Some(sparse) => match outlined!(simd, sparse.eliminate(ring, &mut stored, &mut spare)) {
                        Some(product) => (&mut stored, sparse.rest, product),
                        None => {
                            evaluator.write(&mut stored);
                            expanded = expand(matrix, sparse, &stored, zero);
                            (&mut expanded, matrix.shape(), one)
                        }
                    },
                };
                let quotient = outlined!(simd, eliminator.eliminate(a, shape));
                numerators.push(quotient.determinant);
                for i in shape.order..shape.rows {
                    numerators.extend(&a[i * shape.stride..][shape.order..shape.columns]);
                }
                let divisor = quotient.divisor.if_equal(zero, one, quotient.divisor);
                batches.push((
                    batch,
                    divisor,
                    quotient.divisor.if_equal(zero, zero, ring.mul(factor, divisors)),
                ));
                divisors = ring.mul(divisors, divisor);
            }
            // One inversion serves every divisor (Montgomery's trick).
            let mut inverse = ring.inverse(divisors);
            for (index, (batch, divisor, factor)) in batches.drain(..).enumerate().rev() {
                let factor = ring.mul(factor, inverse);
                inverse = ring.mul(inverse, divisor);
                let values = &mut values[batch.start * outputs - first..];
                for (output, &numerator) in numerators[index * outputs..][..*outputs].iter().enumerate() {
                    let divided = ring.mul(numerator, factor);
                    (0..batch.len()).for_each(|lane| values[lane * outputs + output] = divided.values[lane]);
                }
            }
            numerators.clear();
            self.work.advance(count)?;
        }
        Ok(())
    }
}

/// The whole matrix from its compact form, for points where a sparse pivot is zero.
#[cold]
fn expand<S: Simd>(
    matrix: &IntegerMatrix,
    sparse: &SparseSteps,
    compact: &[Lanes<S>],
    zero: Lanes<S>,
) -> Vec<Lanes<S>> {
    let shape = matrix.shape();
    let mut whole = vec![zero; shape.rows * shape.stride];
    for cell in &matrix.pattern.cells {
        whole[cell.row * shape.stride + cell.column] = compact[sparse.place(cell.row, cell.column)];
    }
    whole
}
