//! Pencils sD + A, with D a constant multiple of one entry in each row and column, and A free of s.
//!
//! det(sD + A) = det D · det(sI − (−D⁻¹A)), so one reduction gives every power of s. Lanes take
//! (prime, point) pairs, since a pencil with no parameters has only one point.

use super::integer::IntegerMatrix;
use super::pass::Passes;
use crate::degree::is_odd_permutation;
use crate::eval::{PowerPlan, PowerTable};
use crate::lu::characteristic_polynomial;
use crate::number::{Field, LANES, Lanes, Residues, Ring, Simd, WithSimd};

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
        let mut a = vec![zero; n * n];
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
            a.fill(zero);
            for cell in &pattern.cells {
                let mut entry = zero;
                for term in cell.terms.clone().filter(|&term| pattern.terms[term] != pencil_monomial) {
                    let coefficient = match doubles {
                        Some(doubles) => ring.settle(ring.constant(doubles[term])),
                        None => residues[term],
                    };
                    entry = ring.settle(entry.plus(coefficient, powers.values[pattern.terms[term] as usize]));
                }
                a[self.pencil.columns[cell.row] * n + cell.column] = ring.mul(entry, row_factors[cell.row]);
            }
            for (power, coefficient) in characteristic_polynomial(ring, &mut a, n).into_iter().enumerate() {
                let scaled = ring.mul(coefficient, leading);
                (0..=last).for_each(|lane| values[lane * outputs + power] = scaled.values[lane]);
            }
        }
    }
}
