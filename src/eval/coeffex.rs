//! Dingle's CoeffEx matrix, and its evaluation on a grid.

use std::mem::size_of;

use ndarray::ArrayD;
use num_complex::Complex64;
use rayon::prelude::*;

use super::{Evaluator, Grid, Layers, Layout, PowerMask, SplitMatrix};
use crate::degree::Points;
use crate::error::{Error, Result};
use crate::limits::check_memory;
use crate::number::{Complexes, LANES, Reals, Ring, Simd, WithSimd, dispatch};
use crate::poly::{PolyMatrix, Variables};

/// A polynomial matrix as arrays of doubles indexed by exponents, ready to evaluate at many points.
///
/// Only the exponents in the [`PowerMask`] are stored. Values carry the usual rounding of doubles.
///
/// ```
/// use polydet::{CoeffEx, Grid, PolyMatrix};
/// let matrix: PolyMatrix = "[x^2 + 2*x*y - 1, 8*y^2; x^2 - 3, y]".parse()?;
/// let grid = Grid::new().axis("x", [5.0]).axis("y", [6.0, 7.0]);
/// let tensor = CoeffEx::new(&matrix).evaluate(&grid)?;
/// assert_eq!(tensor.shape(), [1, 2, 2, 2]);
/// assert_eq!(tensor[[0, 1, 0, 0]], 94.0);
/// # Ok::<(), polydet::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct CoeffEx {
    variables: Variables,
    matrix: SplitMatrix,
}

impl CoeffEx {
    /// Rounds the coefficients of a matrix to doubles and arranges them by exponent.
    pub fn new(matrix: &PolyMatrix) -> Self {
        Self { variables: matrix.table().clone(), matrix: SplitMatrix::new(matrix) }
    }

    /// The variables, in the order of the axes of every array that this gives.
    pub fn variables(&self) -> &[String] {
        &self.variables
    }

    /// Whether every coefficient is real.
    pub fn is_real(&self) -> bool {
        self.matrix.is_real
    }

    /// An array with an axis for the powers of each variable, then the `extra` axes.
    fn by_exponents<T: Clone + Default>(&self, extra: &[usize]) -> Result<ArrayD<T>> {
        let highest =
            |axis| self.matrix.pattern.monomials.iter().map(|m| m.power(axis) as usize).max().unwrap_or(0);
        let shape: Vec<usize> =
            (0..self.variables.len()).map(|axis| highest(axis) + 1).chain(extra.iter().copied()).collect();
        let bytes = shape.iter().map(|&length| length as f64).product::<f64>() * size_of::<T>() as f64;
        check_memory("the array of all exponents", bytes, "evaluation does not need it")?;
        Ok(ArrayD::default(shape))
    }

    fn exponents_of(&self, term: usize) -> Vec<usize> {
        (0..self.variables.len())
            .map(|axis| self.matrix.pattern.monomial_of(term).power(axis) as usize)
            .collect()
    }

    /// All coefficients. The axes are the powers of each variable, then row and column.
    ///
    /// # Errors
    /// Where the array would be too large.
    pub fn coefficients(&self) -> Result<ArrayD<Complex64>> {
        let SplitMatrix { pattern, values, .. } = &self.matrix;
        let mut array = self.by_exponents::<Complex64>(&[pattern.rows, pattern.columns])?;
        for cell in pattern.cells.iter() {
            for term in cell.terms() {
                let value =
                    &mut array[&[self.exponents_of(term), vec![cell.row(), cell.column()]].concat()[..]];
                let is_imaginary = pattern.monomial_of(term).power(self.variables.len()) == 1;
                *(if is_imaginary { &mut value.im } else { &mut value.re }) = values[term].to_f64();
            }
        }
        Ok(array)
    }

    /// The products of powers that some entry uses.
    ///
    /// # Errors
    /// Where the array would be too large.
    pub fn mask(&self) -> Result<PowerMask> {
        let mut mask = self.by_exponents(&[])?;
        (0..self.matrix.values.len()).for_each(|term| mask[&self.exponents_of(term)[..]] = true);
        Ok(PowerMask(mask))
    }

    /// The real matrix at every point of a grid. The axes are the variables, then row and column.
    ///
    /// # Errors
    /// Where the matrix is complex, the grid does not give each variable once, the tensor would be
    /// too large, or a value overflows.
    pub fn evaluate(&self, grid: &Grid<f64>) -> Result<ArrayD<f64>> {
        if !self.is_real() {
            return Err(Error::input("the matrix is complex; use evaluate_complex"));
        }
        self.tensor(grid, None)
    }

    /// As [`evaluate`](Self::evaluate), for a complex matrix or complex points.
    ///
    /// # Errors
    /// Where the grid does not give each variable once, the tensor would be too large, or a value overflows.
    pub fn evaluate_complex(&self, grid: &Grid<Complex64>) -> Result<ArrayD<Complex64>> {
        self.tensor(grid, (!self.is_real()).then_some(Complex64::I))
    }

    fn tensor<T: Element>(&self, grid: &Grid<T>, unit: Option<T>) -> Result<ArrayD<T>> {
        const POINTS_A_TASK: usize = 1024;
        let pattern = &self.matrix.pattern;
        crate::poly::delay::refuse(&self.variables, "evaluation on a grid")?;
        let mut nodes = grid.values_of(&self.variables)?;
        let shape: Vec<usize> = nodes.iter().map(Vec::len).chain([pattern.rows, pattern.columns]).collect();
        let entries = pattern.rows * pattern.columns;
        let count: f64 = nodes.iter().map(|values| values.len() as f64).product();
        let bytes = count * (entries * size_of::<T>() + 4 * nodes.len() + 8) as f64;
        check_memory(format_args!("a grid of {count:.3e} points"), bytes, "evaluate it in parts")?;
        nodes.extend(unit.map(|i| vec![i]));
        let points = Points::in_box(&nodes.iter().map(Vec::len).collect::<Vec<_>>());
        let layout = Layout::new(pattern, pattern.columns, &points);
        let layers = layout.layers(self.matrix.values.iter().map(|value| value.to_f64()));
        let tile = layout.tile_length(POINTS_A_TASK, LANES);
        let mut values = vec![T::default(); points.len() * entries];
        values.par_chunks_mut(tile * entries.max(1)).enumerate().for_each(|(index, values)| {
            dispatch(
                false,
                Tile {
                    layout: &layout,
                    layers: &layers,
                    points: &points,
                    nodes: &nodes,
                    start: index * tile,
                    entries,
                    values,
                },
            );
        });
        if let Some(at) = values.iter().position(|&value| !value.into().is_finite()) {
            let (row, column) = (at % entries / pattern.columns + 1, at % pattern.columns + 1);
            return Err(Error::limit(format!(
                "the entry in row {row}, column {column} passes a double's limit of 1.8e308 at point {} of the grid; scale the variables",
                at / entries + 1
            )));
        }
        Ok(ArrayD::from_shape_vec(shape, values).expect("one value for each index"))
    }
}

/// A value of a tensor, and the arithmetic that computes it.
trait Element: Copy + Into<Complex64> + Default + Send + Sync {
    type Ring<S: Simd>: Ring<Scalar = Self>;
    fn ring<S: Simd>(simd: S) -> Self::Ring<S>;
    fn from_lane<S: Simd>(vector: &<Self::Ring<S> as Ring>::Vector, lane: usize) -> Self;
}

macro_rules! element {
    ($type:ty, $ring:ident, |$vector:ident, $lane:ident| $value:expr) => {
        impl Element for $type {
            type Ring<S: Simd> = $ring<S>;
            #[inline(always)]
            fn ring<S: Simd>(simd: S) -> $ring<S> {
                $ring { simd }
            }
            #[inline(always)]
            fn from_lane<S: Simd>($vector: &<$ring<S> as Ring>::Vector, $lane: usize) -> Self {
                $value
            }
        }
    };
}

element!(f64, Reals, |vector, lane| vector.values[lane]);
element!(Complex64, Complexes, |vector, lane| vector.lane(lane));

struct Tile<'a, T> {
    layout: &'a Layout,
    layers: &'a Layers,
    points: &'a Points,
    nodes: &'a [Vec<T>],
    start: usize,
    entries: usize,
    values: &'a mut [T],
}

impl<T: Element> WithSimd for Tile<'_, T> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        let ring = T::ring(simd);
        let run = self.start..self.start + self.values.len() / self.entries;
        let mut evaluator = Evaluator::new(ring, self.layout, self.layers, self.points, self.nodes);
        evaluator.begin(run);
        let mut matrix = vec![ring.constant(0.0); self.layout.size];
        let mut outputs = self.values.chunks_exact_mut(self.entries);
        while let Some(batch) = evaluator.advance() {
            evaluator.write(&mut matrix);
            for (lane, output) in outputs.by_ref().take(batch.len()).enumerate() {
                output
                    .iter_mut()
                    .zip(&matrix)
                    .for_each(|(value, vector)| *value = T::from_lane::<S>(vector, lane));
            }
        }
    }
}
