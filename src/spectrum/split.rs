//! A matrix in one variable, ready for floating point: its blocks, their shapes, and the price.

use super::block::Block;
use super::cost;
use super::shape::Shape;
use crate::poly::PolyMatrix;

/// The plan for the roots or the coefficients of one determinant.
pub(crate) struct Spectrum<'a> {
    pub(super) matrix: &'a PolyMatrix,
    pub(super) blocks: Vec<(Block<'a>, Shape)>,
    pub(super) is_negative: bool,
}

impl<'a> Spectrum<'a> {
    /// For a square matrix. `None` where it has several variables, or a determinant that is zero by
    /// structure, or is past the limits of memory or of a power.
    pub fn new(matrix: &'a PolyMatrix) -> Option<Self> {
        let (blocks, is_negative) = (matrix.variables().len() <= 1).then(|| Block::split(matrix))??;
        let with_shape = |block| {
            let shape = Shape::of(&block);
            cost::fits(&shape).then_some((block, shape))
        };
        let blocks: Vec<_> = blocks.into_iter().map(with_shape).collect::<Option<_>>()?;
        let top: usize =
            blocks.iter().map(|(block, shape)| block.copies * (shape.zeros() + shape.degree())).sum();
        u32::try_from(top).is_ok().then_some(Self { matrix, blocks, is_negative })
    }

    /// The estimated nanoseconds on one core.
    pub fn cost(&self) -> f64 {
        self.blocks.iter().map(|(block, shape)| cost::block(block, shape)).sum()
    }

    /// Nanoseconds that the exact determinant is sure to exceed.
    pub fn least_exact_cost(&self) -> f64 {
        self.blocks.iter().map(|(block, shape)| cost::least_exact(block, shape)).sum()
    }

    pub fn matrix(&self) -> &'a PolyMatrix {
        self.matrix
    }

    /// The most roots other than zero.
    pub fn degree(&self) -> usize {
        self.blocks.iter().map(|(block, shape)| block.copies * shape.degree()).sum()
    }

    /// The number of irreducible blocks.
    pub fn block_count(&self) -> usize {
        self.blocks.iter().map(|(block, _)| block.copies).sum()
    }

    /// The order of the largest companion pencil or constant block.
    pub fn largest_order(&self) -> usize {
        self.blocks.iter().map(|(_, shape)| shape.states()).max().unwrap_or(0)
    }
}
