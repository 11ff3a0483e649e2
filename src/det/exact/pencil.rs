//! Pencils sD + A, with D a constant multiple of one entry in each row and column, and A free of s.
//!
//! det(sD + A) = det D · det(sI − (−D⁻¹A)), so one reduction gives every power of s. Lanes take
//! (prime, point) pairs, since a pencil with no parameters has only one point.

use super::integer::IntegerMatrix;
use super::pass::Passes;
use crate::degree::is_odd_permutation;
use crate::eval::{PowerPlan, PowerTable};
use crate::lu::characteristic_polynomial;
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

/// The characteristic polynomials of a run of (prime, point) pairs.
pub(super) struct PencilTile<'a> {
    pub passes: &'a Passes<'a>,
    pub pencil: &'a Pencil,
    pub fields: &'a [Field],
    /// For each prime, the nodes of each axis.
    pub nodes: &'a [Vec<Vec<f64>>],
    pub start: usize,
    pub values: &'a mut [f64],
}

impl WithSimd for PencilTile<'_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        let Passes { matrix, points, outputs, doubles, .. } = self.passes;
        let (pattern, n) = (&matrix.pattern, matrix.order);
        let zero = Lanes::splat(simd, 0.0);
        let plan = PowerPlan::new(&pattern.monomials);
        let mut powers = PowerTable::new(Residues::new(simd, [1.0; LANES]), &plan);
        let pencil_monomial = pattern.terms[self.pencil.terms[0]];
        let constant_monomial =
            (0..).zip(&pattern.monomials).find(|(_, monomial)| monomial.is_one()).map(|found| found.0);
        let stride = matrix.shape().stride;
        let mut a = vec![zero; n * stride];
        // What depends only on the primes: long integers' residues, each row's −1/d, and det D.
        let (mut primes, mut residues, mut row_factors, mut leading) =
            ([usize::MAX; LANES], Vec::new(), vec![zero; n], zero);
        for (batch, values) in self.values.chunks_mut(LANES * outputs).enumerate() {
            let last = values.len() / outputs - 1;
            let pairs: [usize; LANES] =
                std::array::from_fn(|lane| self.start + batch * LANES + lane.min(last));
            let wanted = pairs.map(|pair| pair / points.len());
            let fields = wanted.map(|prime| self.fields[prime]);
            let ring = Residues::new(simd, fields.map(|field| field.prime as f64));
            let residue = |term: usize| {
                Lanes::new(simd, fields.map(|field| field.centered(field.residue(&matrix.integers[term]))))
            };
            if std::mem::replace(&mut primes, wanted) != wanted {
                if doubles.is_none() {
                    residues = (0..pattern.terms.len()).map(residue).collect();
                }
                leading = ring.constant(if is_odd_permutation(&self.pencil.columns) { -1.0 } else { 1.0 });
                let (mut d, mut factor) = (zero, zero);
                for (row_factor, &term) in row_factors.iter_mut().zip(&self.pencil.terms) {
                    if std::mem::replace(&mut d, residue(term)).values != d.values {
                        factor = -ring.inverse(d);
                    }
                    (*row_factor, leading) = (factor, ring.mul(leading, d));
                }
            }
            powers.fill(
                ring,
                wanted.map(|prime| &self.nodes[prime][..]),
                pairs.map(|pair| points.get(pair % points.len())),
            );
            if pattern.cells.len() < n * n {
                a.fill(zero);
            }
            let coefficient = |term: usize| {
                doubles.as_ref().map_or_else(|| residues[term], |doubles| ring.constant(doubles[term]))
            };
            for cell in &pattern.cells {
                let mut entry = zero;
                for term in cell.terms.clone() {
                    let monomial = pattern.terms[term];
                    if Some(monomial) == constant_monomial {
                        entry = ring.settle(entry + coefficient(term));
                    } else if monomial != pencil_monomial {
                        entry = ring.settle(
                            entry.plus(ring.settle(coefficient(term)), powers.values[monomial as usize]),
                        );
                    }
                }
                a[self.pencil.columns[cell.row] * stride + cell.column] = entry;
            }
            for (&row, &factor) in self.pencil.columns.iter().zip(&row_factors) {
                for entry in &mut a[row * stride..][..n] {
                    *entry = ring.mul(*entry, factor);
                }
            }
            for (power, coefficient) in
                outlined!(simd, characteristic_polynomial(ring, &mut a, matrix.shape()))
                    .into_iter()
                    .enumerate()
            {
                let scaled = ring.mul(coefficient, leading);
                (0..=last).for_each(|lane| values[lane * outputs + power] = scaled.values[lane]);
            }
        }
    }
}
