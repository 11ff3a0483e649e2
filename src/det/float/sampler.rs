//! Determinants at points, with bounds that cover the rounding of the input, evaluation and LU.

use std::sync::{Mutex, PoisonError};

use num_complex::Complex64;

use super::nodes::AxisNodes;
use super::problem::Problem;
use super::scaling::Scaled;
use crate::degree::{Pattern, Points};
use crate::det::work::{Queue, Work};
use crate::error::{Error, Result};
use crate::eval::{Evaluator, Layout, SplitMatrix};
use crate::limits::{check_memory, check_time};
use crate::lu::{Backend, Batch, Health, NEGLIGIBLE, Sample, batch_stride};
use crate::number::{
    COMPLEX_PRODUCT_ERROR, Coefficient, Complexes, LANES, ROUNDOFF, Vectors, Wide, WithVectors,
    dispatch_up_to, power_of_two, split_double, width_up_to,
};

/// Eight matrices of a higher order overflow the cache, and take no less time than twice four.
const LARGEST_IN_WIDE_VECTORS: usize = 96;
/// Progress is told within a tile too, once this many nanoseconds of work have gone untold.
const LONGEST_UNTOLD: f64 = 1e6;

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
        let blocks = self.matrix.blocks();
        let count = blocks.as_ref().map_or(1, |(blocks, _)| blocks.len());
        self.work.begin("determinants on the grid", points.len() * count)?;
        let Some((blocks, sign)) = blocks else { return self.sample_block(&self.matrix, nodes, &points) };
        let mut products = vec![Sample { value: sign.into(), ..Sample::default() }; points.len()];
        let mut worst = Health::default();
        for block in &blocks {
            let (samples, health) = self.sample_block(block, nodes, &points)?;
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
        let (pattern, work) = (&matrix.pattern, self.work);
        // A complex matrix is a real one in one more variable, whose only node is i.
        let unit = (!matrix.is_real).then(|| (AxisNodes::exactly(&[Complex64::I]), points.with_fixed_axis()));
        let nodes: Vec<&AxisNodes> = nodes.iter().chain(unit.as_ref().map(|unit| &unit.0)).collect();
        let points = unit.as_ref().map_or(points, |unit| &unit.1);
        let (count, layout) = (points.len(), Layout::new(pattern, batch_stride(pattern.rows), points));
        let scaled = Scaled::new(matrix, &nodes, &layout, self.options.method);
        // A matrix with no rows has the determinant 1, and one that is singular by structure 0.
        let Some(scaled) = scaled.filter(|_| pattern.rows > 0) else {
            let value = f64::from(u8::from(pattern.rows == 0)).into();
            return Ok((vec![Sample { value, ..Sample::default() }; count], Health::default()));
        };
        let pass = Pass {
            scaled,
            layout,
            points,
            nodes: nodes.iter().map(|axis| axis.values.clone()).collect(),
            backend: self.options.backend,
            point_cost: point_cost(pattern),
            health: self.options.diagnostics.then(Mutex::default),
            work,
        };
        // Tiles hold whole vectors, so the same points share their pivots on any number of threads.
        let lanes = if pattern.rows > LARGEST_IN_WIDE_VECTORS { LANES } else { count };
        let width = width_up_to(lanes, work.portable);
        let tile = pass.layout.tile_length(Work::tile_length(pass.point_cost, count), width);
        let mut samples = vec![Sample::default(); count];
        work.share(&mut samples, tile, tile as f64 * pass.point_cost, |queue| {
            dispatch_up_to(lanes, work.portable, Tiles { pass: &pass, queue })
        })?;
        if !samples.iter().all(|sample| sample.error.is_finite() && sample.value.is_finite()) {
            return Err(Error::limit(
                "an LU factorisation grew past the limit of double precision, so no bound holds; use ⟨method=exact⟩",
            ));
        }
        let health = pass.health.map(|health| health.into_inner().unwrap_or_else(PoisonError::into_inner));
        Ok((samples, health.unwrap_or_default()))
    }
}

/// All that a thread needs to take determinants.
struct Pass<'a> {
    scaled: Scaled,
    layout: Layout,
    points: &'a Points,
    nodes: Vec<Vec<Complex64>>,
    backend: Backend,
    point_cost: f64,
    /// The worst so far, where it is wanted.
    health: Option<Mutex<Health>>,
    work: &'a Work,
}

/// One thread's share of a pass.
struct Tiles<'a, 'q> {
    pass: &'a Pass<'a>,
    queue: &'a Queue<'q, Sample>,
}

impl WithVectors for Tiles<'_, '_> {
    type Output = Result<()>;

    #[inline(always)]
    fn with_vectors<S: Vectors>(self, simd: S) -> Result<()> {
        let (Self { pass, queue }, ring) = (self, Complexes { simd });
        let Scaled { layers, errors, exponent } = &pass.scaled;
        let mut evaluator = Evaluator::new(ring, &pass.layout, layers, pass.points, &pass.nodes);
        let mut batch = Batch::new(ring, errors.rows.len(), pass.layout.size);
        while let Some((start, samples)) = queue.next() {
            // Health starts afresh with each tile, so that it does not depend on who took which.
            let (mut health, mut untold) = (pass.health.is_some().then(Health::default), 0);
            evaluator.begin(start..start + samples.len());
            while let Some(points) = evaluator.advance() {
                let samples = &mut samples[points.start - start..points.end - start];
                batch.determinants(&evaluator, errors, pass.backend, health.as_mut(), samples);
                samples.iter_mut().for_each(|sample| sample.exponent += exponent);
                untold += samples.len();
                if untold as f64 * pass.point_cost > LONGEST_UNTOLD {
                    pass.work.advance(std::mem::take(&mut untold))?;
                }
            }
            if let (Some(own), Some(Ok(mut worst))) = (health, pass.health.as_ref().map(Mutex::lock)) {
                *worst = worst.worst(own);
            }
            pass.work.advance(untold)?;
        }
        Ok(())
    }
}

impl Sample {
    /// The product, with its value or its error about 1, so that whatever underflows is negligible.
    fn times(self, other: Self) -> Self {
        let (a, b) = (self.value.norm_sqr().sqrt(), other.value.norm_sqr().sqrt());
        // |xy − x̂ŷ| ≤ |x̂|·e_y + (|ŷ| + e_y)·e_x. The product rounds, and 16u cover the bound's own roundings.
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
