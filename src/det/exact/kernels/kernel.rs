//! The kernels side by side: what each gives, what it costs, and how it wants the matrix stored.

use std::borrow::Cow;

use super::elimination::{Elimination, dense_cost};
use super::gains::{Gains, GainsSolver};
use super::giant_steps::{GiantSolver, GiantSteps};
use super::pencil::{Entries, Pencil, Reduction};
use super::reduction::PencilSolver;
use super::solver::Solver;
use crate::degree::{Cell, Pattern};
use crate::det::exact::cost::MULTIPLY_ADD;
use crate::det::exact::integers::IntegerMatrix;
use crate::det::work::Work;
use crate::error::Result;
use crate::lu::{PowerStrip, SparseSteps};
use crate::number::{Residues, Ring, Vectors};
use crate::poly::Monomial;

/// A kernel may expand some variables itself, so that the grid needs no nodes for them. Its outputs
/// are the coefficients of their monomials in det A, and then in each of the border's determinants.
#[derive(Clone, Debug)]
pub enum Kernel {
    Eliminate(Option<SparseSteps>),
    Pencil(Pencil),
    GiantSteps(GiantSteps),
    Gains(Gains),
}

impl Kernel {
    /// The kernels that expand one of these axes, and the one for gains.
    pub fn expanding(matrix: &IntegerMatrix, axes: &[usize]) -> Vec<Self> {
        let pencils: Vec<_> = axes.iter().flat_map(|&axis| Pencil::find(matrix, axis)).collect();
        let giant = pencils.first().and_then(|pencil| GiantSteps::find(matrix, pencil)).map(Self::GiantSteps);
        giant
            .into_iter()
            .chain(pencils.into_iter().map(Self::Pencil))
            .chain(Gains::find(matrix).map(Self::Gains))
            .collect()
    }

    /// The pencil whose characteristic polynomial it finds.
    pub fn pencil(&self) -> Option<&Pencil> {
        match self {
            Self::Pencil(pencil) | Self::GiantSteps(GiantSteps { pencil, .. }) => Some(pencil),
            Self::Eliminate(_) | Self::Gains(_) => None,
        }
    }

    /// The terms that are evaluated for it.
    pub fn terms(&self, matrix: &IntegerMatrix) -> f64 {
        if matches!(self, Self::GiantSteps(_)) { 0.0 } else { matrix.integers.len() as f64 }
    }

    /// The axes that it expands.
    pub fn axes(&self) -> &[usize] {
        match self {
            Self::Eliminate(_) => &[],
            Self::Pencil(pencil) | Self::GiantSteps(GiantSteps { pencil, .. }) => {
                std::slice::from_ref(&pencil.axis)
            }
            Self::Gains(gains) => &gains.axes,
        }
    }

    /// The monomials in those axes, ascending.
    pub fn monomials(&self, matrix: &IntegerMatrix) -> Vec<Monomial> {
        match self {
            Self::Eliminate(_) => vec![Monomial::default()],
            Self::Pencil(pencil) | Self::GiantSteps(GiantSteps { pencil, .. }) => pencil.monomials(matrix),
            Self::Gains(gains) => gains.monomials(),
        }
    }

    pub fn outputs(&self, matrix: &IntegerMatrix) -> usize {
        matrix.determinants()
            * match self {
                Self::Eliminate(_) => 1,
                Self::Pencil(pencil) | Self::GiantSteps(GiantSteps { pencil, .. }) => {
                    1 + matrix.order * pencil.degree
                }
                Self::Gains(gains) => 1 << gains.axes.len(),
            }
    }

    /// The nanoseconds for one matrix, without its evaluation.
    pub fn cost(&self, matrix: &IntegerMatrix) -> f64 {
        match self {
            Self::Eliminate(None) => dense_cost(matrix.shape()),
            Self::Eliminate(Some(steps)) => dense_cost(steps.rest) + MULTIPLY_ADD * steps.cost() as f64,
            Self::Pencil(pencil) => pencil.cost(matrix),
            Self::GiantSteps(steps) => steps.cost(),
            Self::Gains(gains) => gains.cost(),
        }
    }

    /// The number of values that make one matrix, as far as a plan knows.
    pub fn entries(&self, matrix: &IntegerMatrix) -> f64 {
        let Pattern { rows, columns, cells, terms, .. } = &matrix.pattern;
        let count = match self {
            Self::Eliminate(None) => rows * columns,
            Self::Eliminate(Some(steps)) => steps.size(),
            Self::Pencil(pencil) if pencil.diagonal.is_none() => matrix.order.pow(2) * (pencil.degree + 1),
            Self::Pencil(pencil) => terms.len().min(cells.len() * (pencil.degree + 1)),
            Self::GiantSteps(_) => 0,
            Self::Gains(gains) => gains.shape.rows * gains.shape.stride,
        };
        count as f64
    }

    /// The vectors that one thread works on.
    pub fn footprint(&self, matrix: &IntegerMatrix) -> f64 {
        match self {
            Self::Pencil(pencil) => pencil.footprint(matrix),
            Self::GiantSteps(steps) => steps.footprint(),
            _ => self.entries(matrix),
        }
    }

    pub fn describe(&self) -> &'static str {
        match self {
            Self::Eliminate(None) => "LU",
            Self::Eliminate(Some(_)) => "sparse LU",
            Self::Pencil(pencil) if pencil.reduction == Reduction::Krylov => "a Krylov sequence",
            Self::Pencil(_) => "Hessenberg reduction",
            Self::GiantSteps(_) => "a Krylov sequence in giant steps",
            Self::Gains(_) => "LU and the principal minors of the gains",
        }
    }
}

/// A matrix as a kernel stores it.
pub struct Arranged<'a> {
    /// The terms that the kernel takes from a feed, without the axes that it expands.
    pub pattern: Cow<'a, Pattern>,
    /// The number of places.
    pub size: usize,
    matrix: &'a IntegerMatrix,
    storage: Storage<'a>,
}

enum Storage<'a> {
    Dense { stride: usize },
    Sparse(&'a SparseSteps),
    Pencil(&'a Pencil, Entries),
    GiantSteps(&'a GiantSteps, Vec<PowerStrip>),
    Gains(&'a Gains),
}

impl<'a> Arranged<'a> {
    pub fn new(matrix: &'a IntegerMatrix, kernel: &'a Kernel, work: &Work) -> Result<Self> {
        let shape = matrix.shape();
        let (size, storage) = match kernel {
            Kernel::Eliminate(None) => (shape.rows * shape.stride, Storage::Dense { stride: shape.stride }),
            Kernel::Eliminate(Some(steps)) => (steps.size(), Storage::Sparse(steps)),
            Kernel::Pencil(pencil) => {
                let entries = Entries::new(matrix, pencil);
                (entries.count, Storage::Pencil(pencil, entries))
            }
            Kernel::GiantSteps(steps) => (0, Storage::GiantSteps(steps, steps.power(work)?)),
            Kernel::Gains(gains) => (gains.shape.rows * gains.shape.stride, Storage::Gains(gains)),
        };
        let rest =
            |monomial: &Monomial| Monomial::new(monomial.factors().filter(|f| !kernel.axes().contains(&f.0)));
        let pattern = match kernel {
            Kernel::GiantSteps(_) => Cow::Owned(Pattern { axes: matrix.pattern.axes, ..Pattern::default() }),
            _ if kernel.axes().is_empty() => Cow::Borrowed(&matrix.pattern),
            _ => Cow::Owned(matrix.pattern.with_monomials(matrix.pattern.axes, rest)),
        };
        Ok(Self { pattern, size, matrix, storage })
    }

    #[inline]
    pub fn place(&self, cell: &Cell, term: usize) -> usize {
        match &self.storage {
            Storage::Dense { stride } => cell.row() * stride + cell.column(),
            Storage::Sparse(steps) => steps.place(cell.row(), cell.column()),
            Storage::Pencil(_, entries) => entries.places[term] as usize,
            Storage::GiantSteps(..) => unreachable!("its pattern has no terms"),
            Storage::Gains(gains) => gains.place(cell, self.matrix.pattern.terms[term] as usize),
        }
    }

    /// For a feed that writes `size` places, which may be more than the kernel uses.
    pub fn solver<S: Vectors>(
        &'a self,
        ring: Residues<S>,
        size: usize,
        work: &'a Work,
    ) -> Box<dyn Solver<S> + 'a> {
        match &self.storage {
            Storage::Dense { .. } => Box::new(Elimination::new(ring, self.matrix, None, size)),
            Storage::Sparse(steps) => Box::new(Elimination::new(ring, self.matrix, Some(steps), size)),
            Storage::Pencil(pencil, entries) => {
                Box::new(PencilSolver::new(ring.constant(0.0), self.matrix, (pencil, entries), size, work))
            }
            Storage::GiantSteps(steps, power) => {
                Box::new(GiantSolver::new(ring.constant(0.0), steps, power, work))
            }
            Storage::Gains(gains) => Box::new(GainsSolver::new(ring, gains, size)),
        }
    }
}
