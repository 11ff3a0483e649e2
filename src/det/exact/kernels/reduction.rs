//! The determinants of [P(s) B; C D] from one characteristic polynomial q of the companion matrix M.
//!
//! det [P bⱼ; cᵢ dᵢⱼ] is det P times dᵢⱼ − cᵢP⁻¹bⱼ, whose series in 1/s has the Markov parameters
//! cᵢMᵏbⱼ. So each numerator is the polynomial part of q times that series.

use super::normal_form::NormalForm;
use super::pencil::{Entries, Pencil, Reduction};
use super::solver::{ATTEMPTS, Feed, Scale, Solver};
use crate::det::exact::integers::IntegerMatrix;
use crate::det::work::Work;
use crate::error::Result;
use crate::lu::{Bordered, Square, shortest_recurrence};
use crate::number::{Lanes, Random, Residues, Ring, Vectors, outlined};

/// The callback may cancel after this many products with M.
const PRODUCTS_A_CALL: usize = 128;

pub struct PencilSolver<'a, S: Vectors> {
    pencil: &'a Pencil,
    entries: &'a Entries,
    shape: Bordered,
    /// The order of M.
    size: usize,
    form: NormalForm<'a, S>,
    stored: Vec<Lanes<S>>,
    /// Space for M as a whole, where it is reduced.
    square: Option<Square<S>>,
    work: &'a Work,
}

impl<'a, S: Vectors> PencilSolver<'a, S> {
    pub fn new(
        zero: Lanes<S>,
        matrix: &IntegerMatrix,
        (pencil, entries): (&'a Pencil, &'a Entries),
        stored: usize,
        work: &'a Work,
    ) -> Self {
        let (form, size) = (NormalForm::new(zero, matrix, pencil, entries), matrix.order * pencil.degree);
        Self {
            pencil,
            entries,
            shape: matrix.shape(),
            size,
            form,
            stored: vec![zero; stored],
            square: None,
            work,
        }
    }

    fn poll(&self, products: usize) -> Result<()> {
        if (products + 1).is_multiple_of(PRODUCTS_A_CALL) { self.work.advance(0) } else { Ok(()) }
    }

    /// A multiple of q, from uᵀMᵏv for random u and v. Both move, so N readings of M give 2N terms.
    #[inline(always)]
    fn by_krylov(&self, ring: Residues<S>, random: &mut Random) -> Result<Option<Vec<Lanes<S>>>> {
        let mut space = vec![ring.constant(0.0); 6 * self.size];
        let (vectors, terms) = space.split_at_mut(4 * self.size);
        let (mut now, mut next) = vectors.split_at_mut(2 * self.size);
        for element in &mut *now {
            *element = ring.scattered(random);
        }
        for (k, pair) in terms.chunks_exact_mut(2).enumerate() {
            let ((v, u), (next_v, next_u)) = (now.split_at(self.size), next.split_at_mut(self.size));
            outlined!(ring.simd(), self.form.companion.times::<true, true>(ring, [v, u], [next_v, next_u]));
            (pair[0], pair[1]) = (ring.dot(u, v), ring.dot(u, next_v));
            std::mem::swap(&mut now, &mut next);
            self.poll(k)?;
        }
        Ok(outlined!(ring.simd(), shortest_recurrence(ring, terms)))
    }

    fn by_hessenberg(&mut self, ring: Residues<S>) -> Result<Vec<Lanes<S>>> {
        let mut square = self.square.take().unwrap_or_else(|| Square::new(self.size));
        outlined!(ring.simd(), self.form.companion.write(ring, &mut square));
        let q = square.characteristic_polynomial(ring, &|column| self.poll(column));
        self.square = Some(square);
        q
    }

    /// Subtracts cᵢMᵏbⱼ from term k + 1 of each series. After a shift P⁻¹ is zᵈ·Q⁻¹, so it goes d terms earlier.
    /// Either the columns of B move (RIGHT) or the rows of C (LEFT). B meets the last block of the
    /// companion's state, and C the first.
    #[inline(always)]
    fn subtract_markov<const RIGHT: bool, const LEFT: bool>(
        &self,
        ring: Residues<S>,
        series: &mut [Lanes<S>],
    ) -> Result<()> {
        let (Bordered { order: n, rows, columns, .. }, size) = (self.shape, self.size);
        let (zero, early) =
            (ring.constant(0.0), if self.form.shift.is_some() { self.pencil.degree } else { 0 });
        let [mut now, mut next, mut unused] = [(); 3].map(|()| vec![zero; size]);
        for moving in 0..if RIGHT { columns - n } else { rows - n } {
            now.fill(zero);
            if RIGHT {
                now[size - n..].copy_from_slice(&self.form.inputs[moving * n..][..n]);
            } else {
                let row = self.entries.outputs.iter().filter(|entry| entry.row() == moving);
                row.for_each(|entry| now[entry.column()] = self.stored[entry.place()]);
            }
            for k in 0..size + early {
                let at = |i: usize, j: usize| (i * (columns - n) + j) * (size + 1) + k + 1 - early;
                if k + 1 >= early && RIGHT {
                    for row in self.entries.outputs.chunk_by(|a, b| a.row() == b.row()) {
                        let term = &mut series[at(row[0].row(), moving)];
                        for chain in row.chunks(Residues::<S>::CHAIN) {
                            let mut sum = *term;
                            for entry in chain {
                                sum = sum.minus(self.stored[entry.place()], now[entry.column()]);
                            }
                            *term = ring.settle(sum);
                        }
                    }
                } else if k + 1 >= early {
                    for (j, input) in self.form.inputs.chunks_exact(n).enumerate() {
                        series[at(moving, j)] =
                            ring.settle(series[at(moving, j)] - ring.dot(input, &now[size - n..]));
                    }
                }
                let targets = if RIGHT { [&mut next[..], &mut unused] } else { [&mut unused[..], &mut next] };
                outlined!(ring.simd(), self.form.companion.times::<RIGHT, LEFT>(ring, [&now, &now], targets));
                std::mem::swap(&mut now, &mut next);
                self.poll(k)?;
            }
        }
        Ok(())
    }

    /// The numerators for this multiple of q.
    #[inline(always)]
    fn border(&self, ring: Residues<S>, q: &[Lanes<S>], series: &mut [Lanes<S>]) -> Result<()> {
        let Bordered { order: n, rows, columns, .. } = self.shape;
        for entry in &self.entries.through {
            series[(entry.row() * (columns - n) + entry.column()) * q.len()] = self.stored[entry.place()];
        }
        match columns <= rows {
            true => outlined!(ring.simd(), self.subtract_markov::<true, false>(ring, series))?,
            false => outlined!(ring.simd(), self.subtract_markov::<false, true>(ring, series))?,
        }
        let mut terms = q.to_vec();
        for numerator in series.chunks_exact_mut(q.len()) {
            terms.copy_from_slice(numerator);
            for (power, coefficient) in numerator.iter_mut().enumerate() {
                *coefficient = ring.dot(&q[power..], &terms);
            }
        }
        Ok(())
    }
}

/// From Σ qₖ·zᵏ to Σ qₖ·(s − σ)ᴺ⁻ᵏ, by Horner's rule.
#[inline(always)]
fn undo_shift<S: Vectors>(ring: Residues<S>, shift: Lanes<S>, coefficients: &mut [Lanes<S>]) {
    for k in 0..coefficients.len() {
        // The first k places hold the polynomial so far, and place k the next coefficient.
        let mut below = std::mem::replace(&mut coefficients[k], ring.constant(0.0));
        for own in &mut coefficients[..=k] {
            (*own, below) = (ring.settle(below.minus(shift, *own)), *own);
        }
    }
}

impl<S: Vectors> Solver<S> for PencilSolver<'_, S> {
    fn solve(&mut self, feed: &mut dyn Feed<S>, numerators: &mut Vec<Lanes<S>>) -> Result<Option<Scale<S>>> {
        let (ring, mut random) = (feed.ring(), Random(1));
        let simd = ring.simd();
        let Some(factor) = self.form.fill(feed, &mut self.stored, self.work)? else { return Ok(None) };
        let q = match self.pencil.reduction {
            Reduction::Hessenberg => Some(self.by_hessenberg(ring)?),
            Reduction::Krylov => (0..ATTEMPTS)
                .find_map(|_| outlined!(simd, self.by_krylov(ring, &mut random)).transpose())
                .transpose()?,
        };
        let Some(q) = q else { return Ok(None) };
        let (start, Bordered { order, rows, columns, .. }) = (numerators.len(), self.shape);
        numerators.extend(&q);
        numerators.resize(start + q.len() * (1 + (rows - order) * (columns - order)), ring.constant(0.0));
        if numerators.len() > start + q.len() {
            outlined!(simd, self.border(ring, &q, &mut numerators[start + q.len()..]))?;
        }
        if let Some(shift) = self.form.shift {
            for coefficients in numerators[start..].chunks_exact_mut(q.len()) {
                outlined!(simd, undo_shift(ring, shift, coefficients));
            }
        }
        Ok(Some(Scale { factor, divisor: q[self.size] }))
    }
}
