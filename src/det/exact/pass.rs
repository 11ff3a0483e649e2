//! One pass for each prime: evaluate on the support's grid, eliminate, and interpolate.

use super::elimination::EliminationTile;
use super::integer::IntegerMatrix;
use super::interpolate::{AxisTables, Interpolation};
use super::pencil::{Pencil, PencilTile};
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

/// All that the passes of different primes share.
pub(super) struct Passes<'a> {
    pub matrix: &'a IntegerMatrix,
    pub support: &'a Support,
    pub kernel: &'a Kernel,
    pub points: Points,
    pub outputs: usize,
    pub doubles: Option<Vec<f64>>,
    lines: Vec<(usize, Lines)>,
    /// For elimination: the layout, and the layers where they need no reduction.
    layout: Option<(Layout, Option<Layers>)>,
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
        let doubles = matrix.doubles();
        let layout = matches!(kernel, Kernel::Eliminate(_)).then(|| {
            let layout = match kernel {
                Kernel::Eliminate(Some(sparse)) => {
                    Layout::placed(&matrix.pattern, sparse.size(), |i, j| sparse.place(i, j), &points)
                }
                _ => Layout::new(&matrix.pattern, matrix.shape().stride, &points),
            };
            let is_reduced = |values: &[f64]| {
                values.iter().fold(true, |all, value| all & (value.abs() < f64::from(1 << 23)))
            };
            let layers = doubles
                .as_ref()
                .filter(|values| is_reduced(values))
                .map(|values| layout.layers(values.iter().copied()));
            (layout, layers.filter(|layers| is_reduced(&layers.0)))
        });
        let (outputs, point_cost) = (kernel.outputs(matrix), super::cost::at_one_point(matrix, kernel));
        Self { matrix, support, kernel, points, outputs, doubles, lines, layout, point_cost }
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
        let prime_cost = self.point_cost * self.points.len() as f64;
        match (self.kernel, &self.layout) {
            (Kernel::Eliminate(sparse), Some((layout, shared))) => {
                work.for_chunks(values, self.len(), prime_cost, |prime, values| {
                    let (field, tables) = (fields[prime], self.tables(fields[prime]));
                    let reduced = shared.is_none().then(|| self.reduced_layers(layout, field, work));
                    let layers = shared.as_ref().or(reduced.as_ref()).expect("one or the other");
                    let nodes = nodes_of(&tables);
                    let tile = layout
                        .tile_length(&self.points, Work::tile_length(self.point_cost, self.points.len()));
                    work.for_chunks(
                        values,
                        tile * self.outputs,
                        tile as f64 * self.point_cost,
                        |index, values| {
                            let count = values.len() / self.outputs;
                            let (sparse, start) = (sparse.as_ref(), index * tile);
                            dispatch(
                                work.portable,
                                EliminationTile {
                                    passes: self,
                                    field,
                                    layout,
                                    layers,
                                    nodes: &nodes,
                                    sparse,
                                    start,
                                    values,
                                },
                            );
                            work.advance(count)
                        },
                    )?;
                    self.interpolate(field, &tables, values, work);
                    Ok(())
                })?
            }
            (Kernel::Pencil(pencil), _) => {
                let tables: Vec<_> = fields.iter().map(|&field| self.tables(field)).collect();
                let nodes: Vec<_> = tables.iter().map(|tables| nodes_of(tables)).collect();
                let tile = Work::tile_length(self.point_cost, fields.len() * self.points.len())
                    .next_multiple_of(LANES);
                work.for_chunks(
                    values,
                    tile * self.outputs,
                    tile as f64 * self.point_cost,
                    |index, values| {
                        let count = values.len() / self.outputs;
                        dispatch(
                            work.portable,
                            PencilTile {
                                passes: self,
                                pencil,
                                fields,
                                nodes: &nodes,
                                start: index * tile,
                                values,
                            },
                        );
                        work.advance(count)
                    },
                )?;
                work.for_chunks(
                    values,
                    self.len(),
                    super::cost::interpolation(self.support) * self.len() as f64,
                    |prime, values| {
                        self.interpolate(fields[prime], &tables[prime], values, work);
                        Ok(())
                    },
                )?;
            }
            (Kernel::Eliminate(_), None) => unreachable!("elimination has a layout"),
        }
        Ok(all)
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
            *values = ring.settle(ring.gather(*values)).values;
        }
    }
}
