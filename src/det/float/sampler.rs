//! Determinants at points, with bounds that cover the rounding of the input, evaluation and LU.
//!
//! Variables are scaled by powers of two until no node passes 1 in modulus. Rows and columns are
//! then scaled by the prices of the best assignment on the entries' exponents, which leaves every
//! entry about 1 at most, with one about 1 in each row and column. None of this rounds.

use std::sync::Mutex;

use ndarray::ArrayD;
use num_complex::Complex64;

use super::Problem;
use super::nodes::AxisNodes;
use crate::degree::{Assignment, Cell, Pattern, Points};
use crate::det::work::{Queue, Work};
use crate::det::{Method, Options};
use crate::error::{Error, Result};
use crate::eval::{Evaluator, Grid, Layers, Layout, SplitMatrix};
use crate::limits::{check_memory, check_time};
use crate::lu::{Batch, EvaluationErrors, Health, NEGLIGIBLE, Sample, batch_stride};
use crate::number::{
    COMPLEX_PRODUCT_ERROR, Coefficient, Complexes, LANES, MOST_LANES, ROUNDOFF, Vectors, Wide, WithVectors,
    dispatch_up_to, power_of_two, split_double,
};
use crate::poly::{Monomial, PolyMatrix};

/// Up to this order the sharp bound costs too little to matter.
const ALWAYS_SHARP: usize = 6;

/// The nanoseconds for the LU and the bound of one matrix of this order.
pub(in crate::det) fn factoring_cost(order: usize) -> f64 {
    let n = order as f64;
    0.2 * n.powi(3) + 3.0 * n * n + 30.0
}

/// The nanoseconds at one point, evaluation included.
pub(super) fn point_cost(pattern: &Pattern) -> f64 {
    factoring_cost(pattern.rows)
        + 0.1 * pattern.terms.len() as f64
        + 2.0 * pattern.monomials.len().min(200) as f64
}

/// Refuses a pass over this many points before anything is allocated.
pub(super) fn check_size(pattern: &Pattern, points: f64) -> Result<()> {
    let (what, advice) = (
        format_args!("a grid of {points:.3e} points"),
        "use --method auto, or fix some variables with --set",
    );
    let matrices = 256.0 * (pattern.rows * pattern.rows) as f64;
    check_memory(what, points * (150.0 + 12.0 * pattern.axes as f64) + matrices, advice)?;
    let powers = pattern.monomials.len() as f64;
    check_time(what, points * (point_cost(pattern) + powers) * 1e-9, advice)
}

impl Problem<'_> {
    /// The determinant at each point, whose coordinates index the nodes.
    pub(super) fn sample(&self, nodes: &[AxisNodes], points: &Points) -> Result<(Vec<Sample>, Health)> {
        let Some((blocks, sign)) = self.matrix.blocks() else {
            return self.sample_block(&self.matrix, nodes, points);
        };
        let mut products = vec![Sample { value: sign.into(), ..Sample::default() }; points.len()];
        let mut worst = Health::default();
        for block in &blocks {
            let (samples, health) = self.sample_block(block, nodes, points)?;
            products.iter_mut().zip(samples).for_each(|(product, sample)| *product = product.times(sample));
            worst = worst.worst(health);
        }
        Ok((products, worst))
    }

    fn sample_block(
        &self,
        matrix: &SplitMatrix,
        nodes: &[AxisNodes],
        points: &Points,
    ) -> Result<(Vec<Sample>, Health)> {
        let (pattern, is_real) = (&matrix.pattern, matrix.is_real);
        let unit = (!is_real).then(|| AxisNodes::exactly(&[Complex64::I]));
        let nodes: Vec<&AxisNodes> = nodes.iter().chain(&unit).collect();
        let with_unit = (!is_real).then(|| points.with_fixed_axis());
        let points = with_unit.as_ref().unwrap_or(points);
        let mut samples =
            vec![
                Sample { value: f64::from(u8::from(pattern.rows == 0)).into(), ..Sample::default() };
                points.len()
            ];
        let layout = Layout::new(pattern, batch_stride(pattern.rows), points);
        let Some(scaled) = self.scaled(matrix, &nodes, &layout).filter(|_| pattern.rows > 0) else {
            return Ok((samples, Health::default()));
        };
        let nodes: Vec<_> = nodes.iter().map(|axis| axis.values.clone()).collect();
        let cost = point_cost(pattern);
        let width = if points.len() > LANES { MOST_LANES } else { LANES };
        let tile = layout.tile_length(Work::tile_length(cost, points.len()), width);
        let health = Mutex::new(Health::default());
        self.work.begin("determinants on the grid", points.len());
        self.work.share(&mut samples, tile, tile as f64 * cost, |queue| {
            let tiles =
                Tiles { problem: self, scaled: &scaled, layout: &layout, points, nodes: &nodes, queue };
            let own = dispatch_up_to(width, self.work.portable, tiles)?;
            health.lock().iter_mut().for_each(|worst| **worst = worst.worst(own));
            Ok(())
        })?;
        if !samples.iter().all(|sample| sample.error.is_finite() && sample.value.is_finite()) {
            return Err(Error::limit(
                "an LU factorisation grew past the limit of double precision, so no bound holds; use --method exact",
            ));
        }
        Ok((samples, health.into_inner().unwrap_or_default()))
    }

    /// `None` for a determinant that is zero by structure.
    fn scaled(&self, matrix: &SplitMatrix, nodes: &[&AxisNodes], layout: &Layout) -> Option<Scaled> {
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
            values[cell.terms.clone()]
                .iter()
                .map(|value| value.parts())
                .zip(pattern.terms[cell.terms.clone()].iter().map(monomial))
        };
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
            .filter(|(cell, weight)| price(cell.row, cell.column) - **weight < 4)
            .count();
        // The quick bound treats the entries of a row as alike, so it is near the sharp one where most are.
        // The automatic method has a tolerance to meet, and a sharper bound saves it circles.
        let wants_sharp = self.options.method == Method::Auto || n <= ALWAYS_SHARP || 4 * large < 3 * n * n;
        let mut errors = EvaluationErrors {
            rows: vec![NEGLIGIBLE; n],
            entries: wants_sharp.then(|| vec![NEGLIGIBLE; n * n]),
        };
        let mut layers = layout.zeros();
        for cell in &pattern.cells {
            let price = price(cell.row, cell.column);
            let roundings = 1.01 + layout.roundings(cell.terms.len());
            let mut error = 0.0;
            let scaled = terms_of(cell).map(|((mantissa, exponent), (shift, size, own))| {
                let value = mantissa * power_of_two(exponent + shift - price);
                error += value.abs() * (size * (own + roundings));
                value
            });
            layout.add(&mut layers, cell.terms.start, scaled);
            let error = 1.001 * ROUNDOFF * error + NEGLIGIBLE;
            errors.rows[cell.row] = errors.rows[cell.row].max(error);
            errors.entries.iter_mut().for_each(|entries| entries[cell.row * n + cell.column] = error);
        }
        Some(Scaled { layers, errors, exponent: assignment.total() })
    }
}

struct Scaled {
    layers: Layers,
    errors: EvaluationErrors,
    /// The determinant is 2 to this power times the scaled matrix's.
    exponent: i64,
}

/// One thread's share of the points.
struct Tiles<'a, 'q> {
    problem: &'a Problem<'a>,
    scaled: &'a Scaled,
    layout: &'a Layout,
    points: &'a Points,
    nodes: &'a [Vec<Complex64>],
    queue: &'a Queue<'q, Sample>,
}

impl WithVectors for Tiles<'_, '_> {
    type Output = Result<Health>;

    #[inline(always)]
    fn with_vectors<S: Vectors>(self, simd: S) -> Result<Health> {
        let (ring, Scaled { layers, errors, exponent }) = (Complexes { simd }, self.scaled);
        let Problem { options, work, .. } = self.problem;
        let mut evaluator = Evaluator::new(ring, self.layout, layers, self.points, self.nodes);
        let mut batch = Batch::new(ring, errors.rows.len(), self.layout);
        let mut worst = Health::default();
        while let Some((start, samples)) = self.queue.next() {
            // Health starts afresh with each tile, so that it does not depend on who took which.
            let mut health = options.diagnostics.then(Health::default);
            evaluator.begin(start..start + samples.len());
            while let Some(points) = evaluator.advance() {
                let samples = &mut samples[points.start - start..points.end - start];
                batch.determinants(&evaluator, errors, options.backend, health.as_mut(), samples);
                samples.iter_mut().for_each(|sample| sample.exponent += exponent);
            }
            worst = worst.worst(health.unwrap_or_default());
            work.advance(samples.len())?;
        }
        Ok(worst)
    }
}

impl Sample {
    /// The product, with its value or its error about 1, so that whatever underflows is negligible.
    fn times(self, other: Self) -> Self {
        let (a, b) = (self.value.norm_sqr().sqrt(), other.value.norm_sqr().sqrt());
        let spread = a * other.error + (b + other.error) * self.error;
        let error = (spread + COMPLEX_PRODUCT_ERROR * a * b) * (1.0 + 16.0 * ROUNDOFF);
        let shift = split_double(a * b + error).1;
        let scale = power_of_two(-shift);
        Self {
            value: self.value * other.value * scale,
            error: error * scale,
            exponent: self.exponent + other.exponent + shift,
        }
    }

    /// Pass `is_real` where the true value is known to be real.
    pub(super) fn to_coefficient(self, is_real: bool) -> Coefficient {
        let wide = |x: f64| Wide::new(x, self.exponent);
        Coefficient::disc(
            wide(self.value.re),
            wide(if is_real { 0.0 } else { self.value.im }),
            wide(self.error),
        )
    }
}

/// Brings samples to one exponent, which is returned, with the largest value or error about 1.
/// What underflows is under [`NEGLIGIBLE`], which joins each error.
pub(super) fn align(samples: &mut [Sample]) -> i64 {
    let size = |sample: &Sample| {
        Some(sample.value.l1_norm() + sample.error)
            .filter(|&size| size > 0.0)
            .map(|size| split_double(size).1 + sample.exponent)
    };
    let Some(top) = samples.iter().filter_map(size).max() else { return 0 };
    for sample in samples {
        let scale = power_of_two((sample.exponent - top).min(1000));
        *sample =
            Sample { value: sample.value * scale, error: sample.error * scale + NEGLIGIBLE, exponent: top };
    }
    top
}

impl PolyMatrix {
    /// The determinant at every point of a grid, with bounds: the tensor F, one axis a variable.
    ///
    /// ```
    /// use polydet::{Grid, Options, PolyMatrix};
    /// let matrix: PolyMatrix = "[x, 1; 2, x]".parse()?;
    /// let values = matrix.det_on_grid(&Grid::new().axis("x", [0.0, 3.0]), &Options::new())?;
    /// assert!((values[[1]].to_f64() - 7.0).abs() <= values[[1]].error().to_f64());
    /// # Ok::<(), polydet::Error>(())
    /// ```
    ///
    /// # Errors
    /// Where the matrix is not square, or the grid does not give each variable once or is too large.
    pub fn det_on_grid<T: Copy + Into<Complex64>>(
        &self,
        grid: &Grid<T>,
        options: &Options,
    ) -> Result<ArrayD<Coefficient>> {
        self.square_size()?;
        options.backend.check_available()?;
        let values = grid.values_of(self.table())?;
        let nodes: Vec<_> = values
            .iter()
            .map(|axis| AxisNodes::exactly(&axis.iter().map(|&x| x.into()).collect::<Vec<_>>()))
            .collect();
        let work = Work::new(options);
        Ok(Problem::new(self, options, &work).tensor(&nodes)?.0)
    }
}
