//! Determinants at points, with bounds that cover the rounding of the input, evaluation and LU.

use std::sync::{Arc, Mutex};

use ndarray::ArrayD;
use num_complex::Complex64;

use super::Problem;
use super::nodes::AxisNodes;
use super::scaling::Scaled;
use crate::degree::{Pattern, Points};
use crate::det::Options;
use crate::det::relay::{self, Tiles};
use crate::det::work::Work;
use crate::error::{Error, Result};
use crate::eval::{Evaluator, Grid, Layout, SplitMatrix};
use crate::limits::{check_memory, check_time};
use crate::lu::{Backend, Batch, Health, NEGLIGIBLE, Room, Sample, batch_stride};
use crate::number::{
    COMPLEX_PRODUCT_ERROR, Coefficient, Complexes, LANES, ROUNDOFF, Vectors, Wide, WithVectors,
    dispatch_up_to, outlined, power_of_two, split_double,
};
use crate::poly::PolyMatrix;

/// Eight matrices of a higher order overflow the cache, and take no less time than twice four.
const LARGEST_IN_WIDE_VECTORS: usize = 96;
const STAGE: &str = "determinants on the grid";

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
        "use ⟨method=auto⟩, or fix some variables with ⟨set⟩",
    );
    let matrices = 256.0 * (pattern.rows * pattern.rows) as f64;
    check_memory(what, points * (150.0 + 12.0 * pattern.axes as f64) + matrices, advice)?;
    let powers = pattern.monomials.len() as f64;
    check_time(what, points * (point_cost(pattern) + powers) * 1e-9, advice)
}

impl Problem<'_> {
    /// The determinant at each point, whose coordinates index the nodes.
    pub(super) fn sample(&self, nodes: &[AxisNodes], points: Points) -> Result<(Vec<Sample>, Health)> {
        let points = &Arc::new(points);
        let Some((blocks, sign)) = self.matrix.blocks() else {
            return self.sample_block(&self.matrix, nodes, points, || self.work.begin(STAGE, points.len()));
        };
        self.work.begin(STAGE, points.len() * blocks.len())?;
        let mut products = vec![Sample { value: sign.into(), ..Sample::default() }; points.len()];
        let mut worst = Health::default();
        for block in &blocks {
            let (samples, health) = self.sample_block(block, nodes, points, || Ok(()))?;
            products.iter_mut().zip(samples).for_each(|(product, sample)| *product = product.times(sample));
            worst = worst.worst(health);
        }
        Ok((products, worst))
    }

    /// Calls `begin` when all is ready for the threads.
    fn sample_block(
        &self,
        matrix: &SplitMatrix,
        nodes: &[AxisNodes],
        points: &Arc<Points>,
        begin: impl FnOnce() -> Result<()>,
    ) -> Result<(Vec<Sample>, Health)> {
        let (pattern, is_real) = (&matrix.pattern, matrix.is_real);
        let unit = (!is_real).then(|| AxisNodes::exactly(&[Complex64::I]));
        let nodes: Vec<&AxisNodes> = nodes.iter().chain(&unit).collect();
        let points = if is_real { points.clone() } else { Arc::new(points.with_fixed_axis()) };
        let (count, layout) = (points.len(), Layout::new(pattern, batch_stride(pattern.rows), &points));
        let scaled = Scaled::new(matrix, &nodes, &layout, self.options.method);
        let Some(scaled) = scaled.filter(|_| pattern.rows > 0) else {
            let value = f64::from(u8::from(pattern.rows == 0)).into();
            return Ok((vec![Sample { value, ..Sample::default() }; count], Health::default()));
        };
        let pass = Arc::new(Pass {
            scaled,
            layout,
            points,
            nodes: nodes.iter().map(|axis| axis.values.clone()).collect(),
            backend: self.options.backend,
            point_cost: point_cost(pattern),
            health: self.options.diagnostics.then(Mutex::default),
        });
        begin()?;
        let lanes = if pattern.rows > LARGEST_IN_WIDE_VECTORS { LANES } else { count };
        let samples = dispatch_up_to(lanes, self.work.portable, (&pass, self.work))?;
        if !samples.iter().all(|sample| sample.error.is_finite() && sample.value.is_finite()) {
            return Err(Error::limit(
                "an LU factorisation grew past the limit of double precision, so no bound holds; use ⟨method=exact⟩",
            ));
        }
        let health = pass.health.as_ref().and_then(|health| Some(*health.lock().ok()?));
        Ok((samples, health.unwrap_or_default()))
    }
}

/// All that a thread needs to take determinants.
struct Pass {
    scaled: Scaled,
    layout: Layout,
    points: Arc<Points>,
    nodes: Vec<Vec<Complex64>>,
    backend: Backend,
    point_cost: f64,
    /// The worst so far, where it is wanted.
    health: Option<Mutex<Health>>,
}

impl WithVectors for (&Arc<Pass>, &Work) {
    type Output = Result<Vec<Sample>>;

    #[inline(always)]
    fn with_vectors<S: Vectors>(self, simd: S) -> Self::Output {
        let ((pass, work), count) = (self, self.0.points.len());
        let tile = pass.layout.tile_length(Work::tile_length(pass.point_cost, count), S::WIDTH);
        relay::run(work, (count, tile), tile as f64 * pass.point_cost, || {
            let (pass, room) = (pass.clone(), Room::new(pass.scaled.errors.rows.len(), &pass.layout));
            move |tiles: &mut Tiles<Sample>| outlined!(simd, pass.fill(Complexes { simd }, room, tiles))
        })
    }
}

impl Pass {
    #[inline(always)]
    fn fill<S: Vectors>(&self, ring: Complexes<S>, room: Room<S>, tiles: &mut Tiles<Sample>) {
        let Scaled { layers, errors, exponent } = &self.scaled;
        let mut evaluator = Evaluator::new(ring, &self.layout, layers, &self.points, &self.nodes);
        let mut batch = Batch::new(ring, room);
        while let Some((start, samples)) = tiles.next() {
            // Health starts afresh with each tile, so that it does not depend on who took which.
            let mut health = self.health.is_some().then(Health::default);
            evaluator.begin(start..start + samples.len());
            while let Some(points) = evaluator.advance() {
                let samples = &mut samples[points.start - start..points.end - start];
                batch.determinants(&evaluator, errors, self.backend, health.as_mut(), samples);
                samples.iter_mut().for_each(|sample| sample.exponent += exponent);
            }
            if let (Some(own), Some(Ok(mut worst))) = (health, self.health.as_ref().map(Mutex::lock)) {
                *worst = worst.worst(own);
            }
        }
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
