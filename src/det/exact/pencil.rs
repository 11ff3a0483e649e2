//! Pencils sD + A, with D a constant multiple of one entry in each row and column, and A free of s.
//!
//! det(sD + A) = det D · det(sI − (−D⁻¹A)), so one reduction gives every power of s. Lanes take
//! (prime, point) pairs, since a pencil with no parameters has only one point.

use super::integer::{IntegerMatrix, short_double};
use super::pass::Passes;
use crate::degree::is_odd_permutation;
use crate::det::work::{Queue, Work};
use crate::error::Result;
use crate::eval::{PowerPlan, PowerTable};
use crate::lu::{Alike, Strips, characteristic_polynomial};
use crate::number::{Field, LANES, Lanes, Residues, Ring, Simd, WithSimd, outlined};

#[derive(Clone, Debug)]
pub(super) struct Pencil {
    pub axis: usize,
    /// For each row, the column and the term of its multiple of s.
    columns: Vec<usize>,
    terms: Vec<usize>,
}

impl Pencil {
    pub fn find(matrix: &IntegerMatrix) -> Option<Self> {
        let pattern = &matrix.pattern;
        if matrix.has_border() {
            return None;
        }
        let mut uses = vec![0usize; pattern.monomials.len()];
        pattern.terms.iter().for_each(|&monomial| uses[monomial as usize] += 1);
        let mut candidates = (0..uses.len()).filter(|&monomial| uses[monomial] == matrix.order);
        candidates.find_map(|monomial| {
            let [(axis, 1)] = pattern.monomials[monomial].factors().collect::<Vec<_>>()[..] else {
                return None;
            };
            let is_alone = pattern.monomials.iter().filter(|other| other.power(axis) > 0).count() == 1;
            let mut pencil = Self { axis, columns: Vec::new(), terms: Vec::new() };
            let mut taken = vec![false; matrix.order];
            for cell in &pattern.cells {
                for term in cell.terms.clone().filter(|&term| pattern.terms[term] as usize == monomial) {
                    if cell.row != pencil.terms.len() || std::mem::replace(&mut taken[cell.column], true) {
                        return None;
                    }
                    pencil.columns.push(cell.column);
                    pencil.terms.push(term);
                }
            }
            (is_alone && matrix.roots.iter().all(|root| root.0 != axis)).then_some(pencil)
        })
    }

    /// Whether D is invertible modulo a prime.
    pub fn survives(&self, matrix: &IntegerMatrix, field: Field) -> bool {
        self.terms.iter().all(|&term| field.residue(&matrix.integers[term]) != 0)
    }
}

/// A's terms, with row i moved to the column of its multiple of s.
pub(super) struct PencilTerms {
    /// The constants that are short enough to need no reduction.
    common: Strips,
    /// (row, column, term) for the others.
    others: Vec<(usize, usize, usize)>,
    powers: PowerPlan,
}

impl PencilTerms {
    pub fn new(matrix: &IntegerMatrix, pencil: &Pencil) -> Self {
        let (pattern, n) = (&matrix.pattern, matrix.order);
        let (mut common, mut others) = (Strips::zeros(n), Vec::new());
        for cell in &pattern.cells {
            let row = pencil.columns[cell.row];
            for term in cell.terms.clone().filter(|&term| term != pencil.terms[cell.row]) {
                let entry = common.entry(row, cell.column);
                match short_double(&matrix.integers[term]) {
                    Some(short) if *entry == 0.0 && pattern.monomial_of(term).is_one() => *entry = short,
                    _ => others.push((row, cell.column, term)),
                }
            }
        }
        Self { common, others, powers: PowerPlan::new(&pattern.monomials) }
    }
}

/// The characteristic polynomials of one thread's share of the (prime, point) pairs, four to a chunk.
pub(super) struct PencilTiles<'a, 'q> {
    pub passes: &'a Passes<'a>,
    pub pencil: &'a Pencil,
    pub terms: &'a PencilTerms,
    pub fields: &'a [Field],
    /// For each prime, the nodes of each axis.
    pub nodes: &'a [Vec<Vec<f64>>],
    pub queue: &'a Queue<'q, f64>,
    pub work: &'a Work,
}

impl WithSimd for PencilTiles<'_, '_> {
    type Output = Result<()>;

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) -> Result<()> {
        let (Passes { matrix, points, outputs, .. }, PencilTerms { common, others, powers }) =
            (self.passes, self.terms);
        let (shape, zero) = (matrix.shape(), Lanes::splat(simd, 0.0));
        let mut powers = PowerTable::new(Residues::new(simd, [1.0; LANES]), powers);
        let mut a = vec![zero; shape.order * shape.stride];
        let mut own: Vec<_> = others.iter().map(|&(i, j, _)| (i, j, zero)).collect();
        // What depends only on the primes: the other terms' residues, each row's −1/d, and det D.
        let (mut primes, mut residues) = ([usize::MAX; LANES], Vec::new());
        let (mut row_factors, mut leading) = (vec![zero; shape.order], zero);
        while let Some((first, values)) = self.queue.next() {
            let last = values.len() / outputs - 1;
            let pairs: [usize; LANES] = std::array::from_fn(|lane| first / outputs + lane.min(last));
            let wanted = pairs.map(|pair| pair / points.len());
            let fields = wanted.map(|prime| self.fields[prime]);
            let ring = Residues::new(simd, fields.map(|field| field.prime as f64));
            let residue = |term: usize| {
                Lanes::new(simd, fields.map(|field| field.centered(field.residue(&matrix.integers[term]))))
            };
            if std::mem::replace(&mut primes, wanted) != wanted {
                residues = others.iter().map(|other| residue(other.2)).collect();
                leading = ring.constant(if is_odd_permutation(&self.pencil.columns) { -1.0 } else { 1.0 });
                let (mut d, mut factor) = (zero, zero);
                for (&row, &term) in self.pencil.columns.iter().zip(&self.pencil.terms) {
                    if std::mem::replace(&mut d, residue(term)).values != d.values {
                        factor = -ring.inverse(d);
                    }
                    (row_factors[row], leading) = (factor, ring.mul(leading, d));
                }
            }
            let nodes = wanted.map(|prime| &self.nodes[prime][..]);
            let at = pairs.map(|pair| points.get(pair % points.len()));
            powers.fill(ring, |lane, axis| nodes[lane][axis][at[lane][axis] as usize]);
            for ((own, other), &residue) in own.iter_mut().zip(others).zip(&residues) {
                own.2 = ring.mul(residue, powers.values[matrix.pattern.terms[other.2] as usize]);
            }
            let alike = Alike { common, own: &own, row_factors: &row_factors };
            let coefficients = outlined!(simd, characteristic_polynomial(ring, &alike, &mut a, shape));
            for (power, coefficient) in coefficients.into_iter().enumerate() {
                let scaled = ring.mul(coefficient, leading);
                (0..=last).for_each(|lane| values[lane * outputs + power] = scaled.values[lane]);
            }
            self.work.advance(last + 1)?;
        }
        Ok(())
    }
}
