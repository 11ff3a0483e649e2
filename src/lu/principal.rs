//! All the principal minors of a matrix modulo a prime, in a few operations each.

use crate::number::{Lanes, Residues, Ring, Vectors};

/// Scratch space for the minors of one matrix a lane.
pub(crate) struct PrincipalMinors<S: Vectors> {
    level: Vec<Lanes<S>>,
    next: Vec<Lanes<S>>,
    inverses: Vec<Lanes<S>>,
    spare: Vec<Lanes<S>>,
}

impl<S: Vectors> PrincipalMinors<S> {
    pub fn new() -> Self {
        Self { level: Vec::new(), next: Vec::new(), inverses: Vec::new(), spare: Vec::new() }
    }

    /// Sets `minors[set]` to `minors[0]` times the minor on the rows whose bits are in the set.
    /// `None` where a minor that divides is zero in some lane.
    #[inline(always)]
    pub fn find(&mut self, ring: Residues<S>, matrix: &[Lanes<S>], minors: &mut [Lanes<S>]) -> Option<()> {
        let order = minors.len().ilog2() as usize;
        self.level.clear();
        self.level.extend(matrix);
        // For each set of the rows before k, `level` has the Schur complement of that set on rows k and up.
        for k in 0..order {
            let (sets, size) = (1 << k, order - k);
            self.inverses.clear();
            self.inverses.extend(self.level.iter().step_by(size * size));
            for (set, &pivot) in self.inverses.iter().enumerate() {
                minors[sets + set] = ring.mul(minors[set], pivot);
            }
            if size == 1 {
                break;
            }
            ring.invert_all(&mut self.inverses, &mut self.spare)?;
            // A set without row k drops it, and a set with it eliminates it.
            let smaller = (size - 1) * (size - 1);
            self.next.resize(2 * sets * smaller, ring.constant(0.0));
            let (without, with) = self.next.split_at_mut(sets * smaller);
            let mut targets = without.chunks_exact_mut(size - 1).zip(with.chunks_exact_mut(size - 1));
            for (complement, &inverse) in self.level.chunks_exact(size * size).zip(&self.inverses) {
                let (top, rows) = complement.split_at(size);
                for (row, (without, with)) in rows.chunks_exact(size).zip(&mut targets) {
                    let multiplier = ring.mul(row[0], inverse);
                    for j in 1..size {
                        (without[j - 1], with[j - 1]) =
                            (row[j], ring.settle(row[j].minus(multiplier, top[j])));
                    }
                }
            }
            std::mem::swap(&mut self.level, &mut self.next);
        }
        Some(())
    }
}
