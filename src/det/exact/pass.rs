//! One pass for each prime: evaluate on the support's grid, eliminate, and interpolate.

use std::borrow::Cow;

use super::elimination::EliminationTiles;
use super::integer::{IntegerMatrix, short_double};
use super::interpolate::{AxisTables, Interpolation};
use super::pencil::{Pencil, PencilTerms, PencilTiles};
use crate::degree::{Lines, Points, Support};
use crate::det::work::Work;
use crate::error::Result;
use crate::eval::{Layers, Layout};
use crate::lu::SparseSteps;
use crate::number::{
    Field, LANES, Random, Residues, Ring, SMALL_PRIME_BITS, Simd, WithSimd, dispatch, primes,
};

/// What is done at each point.
#[derive(Clone, Debug)]
pub(super) enum Kernel {
    /// Elimination, perhaps with sparse steps first. It gives det A, then the border's determinants.
    Eliminate(Option<SparseSteps>),
    /// One reduction, which gives the coefficient of each power of the pencil's variable.
    Pencil(Pencil),
}

impl Kernel {
    pub fn outputs(&self, matrix: &IntegerMatrix) -> usize {
        match self {
            Self::Eliminate(_) => {
                1 + (matrix.pattern.rows - matrix.order) * (matrix.pattern.columns - matrix.order)
            }
            Self::Pencil(_) => 1 + matrix.order,
        }
    }
}

/// A kernel with the matrix arranged for it.
enum Prepared<'a> {
    /// The layers are there where they need no reduction.
    Eliminate(Option<&'a SparseSteps>, Layout, Option<Layers>),
    Pencil(&'a Pencil, PencilTerms),
}

/// All that the passes of different primes share.
pub(super) struct Passes<'a> {
    pub matrix: &'a IntegerMatrix,
    pub support: &'a Support,
    pub kernel: &'a Kernel,
    pub points: Points,
    pub outputs: usize,
    lines: Vec<(usize, Lines)>,
    prepared: Prepared<'a>,
    /// The estimated nanoseconds at one point.
    point_cost: f64,
}

impl<'a> Passes<'a> {
    pub fn new(matrix: &'a IntegerMatrix, support: &'a Support, kernel: &'a Kernel) -> Self {
        let points = support.points();
        let lines = (0..support.axes.len())
            .filter(|&axis| points.lengths[axis] > 1)
            .map(|axis| (axis, points.lines(axis)))
            .collect();
        let prepared = match kernel {
            Kernel::Pencil(pencil) => Prepared::Pencil(pencil, PencilTerms::new(matrix, pencil)),
            Kernel::Eliminate(sparse) => {
                let layout = match sparse {
                    Some(steps) => {
                        Layout::placed(&matrix.pattern, steps.size(), |i, j| steps.place(i, j), &points)
                    }
                    None => Layout::new(&matrix.pattern, matrix.shape().stride, &points),
                };
                let layers = layout
                    .layers(matrix.integers.iter().map(|integer| short_double(integer).unwrap_or(f64::NAN)));
                let is_reduced =
                    layers.0.iter().fold(true, |all, value| all & (value.abs() < f64::from(1 << 23)));
                Prepared::Eliminate(sparse.as_ref(), layout, is_reduced.then_some(layers))
            }
        };
        let (outputs, point_cost) = (kernel.outputs(matrix), super::cost::at_one_point(matrix, kernel));
        Self { matrix, support, kernel, points, outputs, lines, prepared, point_cost }
    }

    /// The primes that these passes can use.
    pub fn primes(&self, random: &mut Random) -> impl Iterator<Item = Field> + use<'a> {
        let (support, kernel, matrix) = (self.support, self.kernel, self.matrix);
        primes(SMALL_PRIME_BITS, random, matrix.radicands()).filter(move |&field| {
            let keeps_pencil = match kernel {
                Kernel::Pencil(pencil) => pencil.survives(matrix, field),
                Kernel::Eliminate(_) => true,
            };
            keeps_pencil && support.axes.iter().all(|&axis| AxisTables::fit(field, axis))
        })
    }

    /// The number of coefficients for one prime.
    pub fn len(&self) -> usize {
        self.points.len() * self.outputs
    }

    /// For each prime in turn, the coefficients at each point of the support, `outputs` a point.
    /// `LANES` spare values follow the last prime's.
    pub fn run(&self, fields: &[Field], work: &Work) -> Result<Vec<f64>> {
        let mut all = vec![0.0; fields.len() * self.len() + LANES];
        let values = &mut all[..fields.len() * self.len()];
        match &self.prepared {
            Prepared::Eliminate(sparse, layout, shared) => {
                let prime_cost = self.point_cost * self.points.len() as f64;
                work.for_chunks(values, self.len(), prime_cost, |prime, values| {
                    let field = fields[prime];
                    let layers = shared
                        .as_ref()
                        .map_or_else(|| Cow::Owned(self.reduced_layers(layout, field, work)), Cow::Borrowed);
                    self.eliminate(field, *sparse, layout, &layers, values, work)
                })?;
            }
            Prepared::Pencil(pencil, terms) => self.reduce(pencil, terms, fields, values, work)?,
        }
        Ok(all)
    }

    /// One prime's pass by elimination.
    fn eliminate(
        &self,
        field: Field,
        sparse: Option<&SparseSteps>,
        layout: &Layout,
        layers: &Layers,
        values: &mut [f64],
        work: &Work,
    ) -> Result<()> {
        let tables = self.tables(field);
        let nodes = &nodes_of(&tables);
        let tile = layout.tile_length(Work::tile_length(self.point_cost, self.points.len()), LANES);
        work.share(values, tile * self.outputs, tile as f64 * self.point_cost, |queue| {
            dispatch(
                work.portable,
                EliminationTiles { passes: self, field, layout, layers, nodes, sparse, queue, work },
            )
        })?;
        self.interpolate(field, &tables, values, work);
        Ok(())
    }

    /// The passes of all the primes of a pencil.
    fn reduce(
        &self,
        pencil: &Pencil,
        terms: &PencilTerms,
        fields: &[Field],
        values: &mut [f64],
        work: &Work,
    ) -> Result<()> {
        let tables: Vec<_> = fields.iter().map(|&field| self.tables(field)).collect();
        let nodes: &Vec<_> = &tables.iter().map(|tables| nodes_of(tables)).collect();
        work.share(values, LANES * self.outputs, LANES as f64 * self.point_cost, |queue| {
            dispatch(work.portable, PencilTiles { passes: self, pencil, terms, fields, nodes, queue, work })
        })?;
        let cost = super::cost::interpolation(self.support) * self.len() as f64;
        work.for_chunks(values, self.len(), cost, |prime, values| {
            self.interpolate(fields[prime], &tables[prime], values, work);
            Ok(())
        })
    }

    fn tables(&self, field: Field) -> Vec<AxisTables> {
        let mut random = Random(field.prime);
        let root = |axis: usize| {
            self.matrix
                .roots
                .iter()
                .find(|root| root.0 == axis)
                .map(|root| field.sqrt(field.residue(&root.1)))
        };
        self.support
            .axes
            .iter()
            .enumerate()
            .map(|(index, &axis)| AxisTables::new(field, axis, root(index), &mut random))
            .collect()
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

fn nodes_of(tables: &[AxisTables]) -> Vec<Vec<f64>> {
    tables.iter().map(|tables| tables.nodes.clone()).collect()
}

/// Reduces sums of residues.
struct Settle<'a>(Field, &'a mut [f64]);

impl WithSimd for Settle<'_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        let ring = Residues::new(simd, [self.0.prime as f64; LANES]);
        for values in self.1.as_chunks_mut().0 {
            *values = ring.settle(ring.gather(|lane| values[lane])).values;
        }
    }
}
