//! The images of the determinants modulo primes: evaluate on the grid, run the kernel, interpolate.

use std::sync::atomic::AtomicBool;

use super::chirp::{Series, Tabulation, transform_length};
use super::cost::{self, Filling, PassCost};
use super::feeds::TermList;
use super::tiles::{Luck, Source, Tiles};
use crate::degree::{Lines, Points, Support};
use crate::det::exact::integers::{IntegerMatrix, short_double};
use crate::det::exact::kernels::{Arranged, Kernel};
use crate::det::exact::reconstruct::{AxisTables, Interpolation};
use crate::det::work::Work;
use crate::error::Result;
use crate::eval::{Layers, Layout};
use crate::number::{
    Field, LANES, Random, Residues, Ring, Simd, WithSimd, dispatch, dispatch_up_to, primes,
    primes_for_transforms, width_up_to,
};

/// The widest vectors serve kernels that work on at most this many, which then stay in the cache.
const MOST_WIDE_VECTORS: f64 = 100_000.0;

/// The coefficients of the matrix, ready for one way to fill the lanes.
enum Coefficients {
    /// The layers are there where they need no reduction.
    Layers(Layout, Option<Layers>),
    Terms(TermList),
}

/// All that the passes of different primes share.
pub struct Images<'a> {
    pub points: Points,
    pub outputs: usize,
    matrix: &'a IntegerMatrix,
    support: &'a Support,
    lines: Vec<(usize, Lines)>,
    arranged: Arranged<'a>,
    coefficients: Coefficients,
    /// For the primes that have a transform, where that is quicker than the layers.
    series: Option<Series>,
    /// The estimated nanoseconds at one point.
    point_cost: f64,
    most_lanes: usize,
    has_served: AtomicBool,
}

impl<'a> Images<'a> {
    /// For about this many primes.
    pub fn new(
        matrix: &'a IntegerMatrix,
        support: &'a Support,
        kernel: &'a Kernel,
        primes: usize,
        work: &Work,
    ) -> Result<Self> {
        let (points, arranged) = (support.points(), Arranged::new(matrix, kernel, work)?);
        let varying: Vec<_> = (0..support.axes.len()).filter(|&axis| points.lengths[axis] > 1).collect();
        let sorting = points.len() as f64 * if points.is_box { 2.0 } else { 20.0 };
        let lines = Work::map(varying, sorting, |axis| (axis, points.lines(axis)));
        let cost = PassCost::new(matrix, kernel, support, points.len() as f64, primes);
        let coefficients = if cost.filling == Filling::Primes {
            Coefficients::Terms(TermList::new(matrix, &arranged))
        } else {
            let place = |cell: &_, term| arranged.place(cell, term);
            let layout = Layout::placed(&arranged.pattern, arranged.size, place, &points);
            let layers = layout
                .layers(matrix.integers.iter().map(|integer| short_double(integer).unwrap_or(f64::NAN)));
            let is_reduced =
                layers.0.iter().fold(true, |all, value| all & (value.abs() < f64::from(1 << 23)));
            Coefficients::Layers(layout, is_reduced.then_some(layers))
        };
        let series =
            if let Filling::Table(axis) = cost.filling { Some(Series::new(&arranged, axis)) } else { None };
        let is_wide = kernel.footprint(matrix) <= MOST_WIDE_VECTORS;
        Ok(Self {
            points,
            outputs: kernel.outputs(matrix),
            matrix,
            support,
            lines,
            arranged,
            coefficients,
            series,
            point_cost: cost.at_point,
            most_lanes: if is_wide { 2 * LANES } else { LANES },
            has_served: AtomicBool::new(false),
        })
    }

    /// Whether a prime has enough nodes for the grid.
    pub fn has_nodes(&self, field: Field) -> bool {
        self.support.axes.iter().all(|&axis| AxisTables::fit(field, axis))
    }

    /// The primes of this length that suit the matrix and the grid, those with the transforms first.
    pub fn primes(&self, bits: u32) -> impl Iterator<Item = Field> {
        let lengths = self.support.axes.iter().filter_map(|axis| AxisTables::transform_length(axis.length));
        let longest = lengths.chain(self.series.as_ref().map(|series| transform_length(series.degree))).max();
        let all: Box<dyn Iterator<Item = Field>> = match longest {
            Some(length) => Box::new(primes_for_transforms(bits, length, self.matrix.radicands())),
            None => Box::new(primes(bits, &mut self.matrix.random(), self.matrix.radicands())),
        };
        all.filter(|&field| self.has_nodes(field))
    }

    /// The number of coefficients for one prime.
    pub fn len(&self) -> usize {
        self.points.len() * self.outputs
    }

    /// The primes that the kernel could serve and, for each in turn, the coefficients at each point
    /// of the support, `outputs` a point. `LANES` spare values follow the last prime's.
    pub fn find(&self, fields: &[Field], work: &Work) -> Result<(Vec<Field>, Vec<f64>)> {
        let (length, luck) = (self.len(), Luck::new(fields.len(), &self.has_served));
        let mut all = vec![0.0; fields.len() * length + LANES];
        let values = &mut all[..fields.len() * length];
        match &self.coefficients {
            Coefficients::Layers(layout, shared) => {
                let prime_cost = self.point_cost * self.points.len() as f64;
                work.for_chunks(values, length, prime_cost, |prime, values| {
                    let (field, tables) = (fields[prime], [self.tables(fields[prime])]);
                    let mut solve =
                        |source| self.solve(&source, &[field], &tables, (&luck, prime), values, work);
                    let table = self.series.as_ref().and_then(|series| {
                        let (matrix, nodes) = (self.matrix, &tables[0][series.axis].nodes[..]);
                        Some((series, dispatch(work.portable, Tabulation { series, matrix, field, nodes })?))
                    });
                    let reduced;
                    match (&table, shared) {
                        (Some((series, table)), _) => solve(Source::Table(series, table))?,
                        (None, Some(layers)) => solve(Source::Points(layout, layers))?,
                        (None, None) => {
                            reduced = self.reduced_layers(layout, field, work);
                            solve(Source::Points(layout, &reduced))?;
                        }
                    }
                    self.interpolate(field, &tables[0], values, work);
                    Ok(())
                })?;
            }
            Coefficients::Terms(terms) => {
                let tables: Vec<_> = fields.iter().map(|&field| self.tables(field)).collect();
                self.solve(&Source::Primes(terms), fields, &tables, (&luck, 0), values, work)?;
                let cost = cost::interpolation(self.support, fields.len()) * length as f64;
                work.for_chunks(values, length, cost, |prime, values| {
                    self.interpolate(fields[prime], &tables[prime], values, work);
                    Ok(())
                })?;
            }
        }
        // Close the gaps that unlucky primes leave.
        let kept: Vec<usize> = (0..fields.len()).filter(|&prime| !luck.is_unlucky(prime)).collect();
        for (to, &from) in kept.iter().enumerate().filter(|&(to, &from)| to < from) {
            all.copy_within(from * length..(from + 1) * length, to * length);
        }
        all.truncate(kept.len() * length + LANES);
        Ok((kept.into_iter().map(|prime| fields[prime]).collect(), all))
    }

    /// The kernel's outputs at every point, modulo these primes.
    fn solve(
        &self,
        source: &Source,
        fields: &[Field],
        tables: &[Vec<AxisTables>],
        luck: (&Luck, usize),
        values: &mut [f64],
        work: &Work,
    ) -> Result<()> {
        let Self { arranged, points, .. } = self;
        let nodes_of = |tables: &Vec<AxisTables>| tables.iter().map(|tables| tables.nodes.clone()).collect();
        let (nodes, outputs): (&Vec<_>, _) = (&tables.iter().map(nodes_of).collect(), self.outputs);
        // Few matrices go in narrow vectors, so that there are batches for several threads.
        let lanes = if fields.len() * points.len() > 4 * LANES { self.most_lanes } else { LANES };
        let width = width_up_to(lanes, work.portable);
        let tile = match source {
            Source::Points(layout, _) => {
                layout.tile_length(Work::tile_length(self.point_cost, points.len()), width)
            }
            Source::Table(..) => Work::tile_length(self.point_cost, points.len()).next_multiple_of(width),
            Source::Primes(_) => width,
        };
        work.share(values, tile * outputs, tile as f64 * self.point_cost, |queue| {
            let tiles = Tiles { arranged, source, points, outputs, fields, nodes, luck, queue, work };
            dispatch_up_to(lanes, work.portable, tiles)
        })
    }

    fn tables(&self, field: Field) -> Vec<AxisTables> {
        let (mut random, roots) = (Random(field.prime), &self.matrix.roots);
        let root = |axis: usize| {
            roots.iter().find(|root| root.0 == axis).map(|root| field.sqrt(field.residue(&root.1)))
        };
        let axes = self.support.axes.iter().enumerate();
        axes.map(|(index, &axis)| AxisTables::new(field, axis, root(index), &mut random)).collect()
    }

    fn reduced_layers(&self, layout: &Layout, field: Field, work: &Work) -> Layers {
        let mut layers =
            layout.layers(self.matrix.integers.iter().map(|integer| field.centered(field.residue(integer))));
        dispatch(work.portable, Settle(field, &mut layers.0));
        layers
    }

    fn interpolate(&self, field: Field, tables: &[AxisTables], values: &mut [f64], work: &Work) {
        let (lines, is_box, outputs) = (&self.lines[..], self.points.is_box, self.outputs);
        dispatch(work.portable, Interpolation { field, tables, lines, is_box, outputs, values });
    }
}

/// Reduces sums of residues.
struct Settle<'a>(Field, &'a mut [f64]);

impl WithSimd for Settle<'_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        let ring = Residues::new(simd, |_| self.0);
        for values in self.1.as_chunks_mut().0 {
            *values = ring.settle(ring.gather(|lane| values[lane])).values;
        }
    }
}
