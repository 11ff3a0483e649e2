//! From P(s) and B to the block companion matrix M and to A_d⁻¹B.
//!
//! Where A_d is singular, P gives way to Q(z) = zᵈ·P(σ + 1/z) for a random σ. Its leading matrix
//! is P(σ), which is regular unless det P is zero.

use super::pencil::{Entries, Entry, Pencil, is_dense};
use super::solver::{ATTEMPTS, Feed};
use crate::degree::is_odd_permutation;
use crate::det::exact::integers::IntegerMatrix;
use crate::det::work::Work;
use crate::error::Result;
use crate::lu::{Companion, Factors, PANEL};
use crate::number::{Lanes, Random, Residues, Ring, Vectors, outlined};

pub struct NormalForm<'a, S: Vectors> {
    pub companion: Companion<S>,
    /// A_d⁻¹B, column after column.
    pub inputs: Vec<Lanes<S>>,
    /// σ, once some batch has needed one.
    pub shift: Option<Lanes<S>>,
    order: usize,
    degree: usize,
    entries: &'a Entries,
    leading: Leading<'a, S>,
}

enum Leading<'a, S: Vectors> {
    /// Row i has its one entry in `columns[i]`.
    Diagonal {
        columns: &'a [usize],
        rows: Vec<Row<'a>>,
    },
    General {
        factors: Factors<S>,
        panel: Vec<[Lanes<S>; PANEL]>,
    },
}

/// A row of P that has one entry in A_d.
struct Row<'a> {
    entries: &'a [Entry],
    /// Where that one is stored.
    leading: usize,
    /// Its index among the dense rows of M, unless it is listed.
    dense_index: Option<usize>,
}

impl<'a, S: Vectors> NormalForm<'a, S> {
    pub fn new(zero: Lanes<S>, matrix: &IntegerMatrix, pencil: &'a Pencil, entries: &'a Entries) -> Self {
        let (n, size) = (matrix.order, matrix.order * pencil.degree);
        let (mut dense_rows, mut listed) = (Vec::new(), Vec::new());
        let leading = if let Some(columns) = &pencil.diagonal {
            let mut rows = Vec::with_capacity(n);
            for (row, &column) in entries.square.chunk_by(|a, b| a.row() == b.row()).zip(columns) {
                let leading = row.iter().find(|entry| entry.column() >= size).expect("A_d has one").place();
                let (target, is_dense) = (size - n + column, is_dense(row.len() - 1, size));
                rows.push(Row { entries: row, leading, dense_index: is_dense.then_some(dense_rows.len()) });
                match is_dense {
                    true => dense_rows.push(target),
                    false => {
                        listed.extend(row.iter().filter(|e| e.column() < size).map(|e| (target, e.column())))
                    }
                }
            }
            Leading::Diagonal { columns, rows }
        } else {
            dense_rows.extend(size - n..size);
            Leading::General { factors: Factors::new(zero, n), panel: vec![[zero; PANEL]; n] }
        };
        Self {
            companion: Companion::new(zero, size, n, dense_rows, &listed),
            inputs: vec![zero; n * (matrix.pattern.columns - n)],
            shift: None,
            order: n,
            degree: pencil.degree,
            entries,
            leading,
        }
    }

    /// Takes in a batch, and gives the determinant of its leading matrix. `None` where no regular one is found.
    pub fn fill(
        &mut self,
        feed: &mut dyn Feed<S>,
        stored: &mut [Lanes<S>],
        work: &Work,
    ) -> Result<Option<Lanes<S>>> {
        let ring = feed.ring();
        self.inputs.fill(ring.constant(0.0));
        if let Leading::Diagonal { .. } = self.leading {
            feed.write(stored);
            return Ok(outlined!(ring.simd(), self.divide_rows(ring, stored)));
        }
        let mut random = Random(0);
        for attempt in usize::from(self.shift.is_some())..=ATTEMPTS {
            self.shift = (attempt > 0).then(|| ring.scattered(&mut random));
            feed.write(stored);
            if let Some(determinant) = outlined!(ring.simd(), self.solve(ring, stored, work))? {
                return Ok(Some(determinant));
            }
        }
        Ok(None)
    }

    #[inline(always)]
    fn divide_rows(&mut self, ring: Residues<S>, stored: &[Lanes<S>]) -> Option<Lanes<S>> {
        let Leading::Diagonal { columns, rows } = &self.leading else { return None };
        let mut inverses: Vec<_> = rows.iter().map(|row| stored[row.leading]).collect();
        let product = ring.invert_all(&mut inverses, &mut Vec::with_capacity(rows.len()))?;
        let mut listed = 0;
        for (row, &inverse) in rows.iter().zip(&inverses) {
            let (lower, factor) = (row.entries.iter().filter(|entry| entry.place() != row.leading), -inverse);
            if let Some(index) = row.dense_index {
                let mut set = self.companion.row_setter(index);
                for entry in lower {
                    set(entry.column(), ring.mul(stored[entry.place()], factor));
                }
            } else {
                for entry in lower {
                    self.companion.listed[listed] = ring.mul(stored[entry.place()], factor);
                    listed += 1;
                }
            }
        }
        for entry in &self.entries.inputs {
            let (row, column, place) = (entry.row(), entry.column(), entry.place());
            self.inputs[column * self.order + columns[row]] = ring.mul(stored[place], inverses[row]);
        }
        Some(if is_odd_permutation(columns) { -product } else { product })
    }

    #[inline(always)]
    fn solve(&mut self, ring: Residues<S>, stored: &mut [Lanes<S>], work: &Work) -> Result<Option<Lanes<S>>> {
        let Leading::General { factors, panel } = &mut self.leading else { return Ok(None) };
        let (n, degree, area) = (self.order, self.degree, self.order * self.order);
        let layers = &mut stored[..(degree + 1) * area];
        if let Some(shift) = self.shift {
            // The layers of P(σ + t) by Horner's rule, and then in the reverse order for z = 1/t.
            for power in (0..degree).flat_map(|done| (done..degree).rev()) {
                let (lower, upper) = layers[power * area..].split_at_mut(area);
                for (element, &above) in lower.iter_mut().zip(&*upper) {
                    *element = ring.settle(element.plus(shift, above));
                }
            }
            layers.reverse();
            layers.chunks_exact_mut(area).for_each(<[_]>::reverse);
        }
        let (lower, top) = layers.split_at(degree * area);
        let Some(determinant) = factors.factor(ring, top, panel) else { return Ok(None) };
        // The last rows of M are −A_d⁻¹·[A₀ … A_(d−1)].
        for (first, columns) in (0..).step_by(PANEL).zip(lower.chunks(PANEL * n)) {
            factors.solve(ring, columns, panel);
            let width = columns.len() / n;
            for (row, solved) in panel.iter().enumerate() {
                let mut set = self.companion.row_setter(row);
                for (column, &value) in (first..).zip(&solved[..width]) {
                    set(column, -value);
                }
            }
            if (first / PANEL + 1).is_multiple_of(64) {
                work.advance(0)?;
            }
        }
        self.entries
            .inputs
            .iter()
            .for_each(|entry| self.inputs[entry.column() * n + entry.row()] = stored[entry.place()]);
        for columns in self.inputs.chunks_mut(PANEL * n) {
            factors.solve(ring, columns, panel);
            columns.iter_mut().enumerate().for_each(|(at, element)| *element = panel[at % n][at / n]);
        }
        Ok(Some(determinant))
    }
}
