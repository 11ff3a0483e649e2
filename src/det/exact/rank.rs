//! The rank at almost every value of the variables.

use super::integers::{Symbols, minor_bits};
use super::witness::Witness;
use crate::degree::Pattern;
use crate::error::{Error, Result};
use crate::lu::rank_and_determinant;
use crate::poly::PolyMatrix;

/// Primes that have more square roots than this are too rare.
const MOST_ROOTS: usize = 18;

/// The rank of a matrix at almost every value of its variables, and how sure that is.
///
/// ```
/// let rank = "[s, 1; s^2, s]".parse::<polydet::RationalMatrix>()?.rank()?;
/// assert_eq!((rank.value(), rank.is_probabilistic()), (1, true));
/// # Ok::<(), polydet::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Rank {
    value: usize,
    is_probabilistic: bool,
}

impl Rank {
    /// The rank. It is never too high.
    pub fn value(&self) -> usize {
        self.value
    }

    /// Whether it rests on random points, and so is too low with odds under 10⁻¹⁵. A full rank is proved.
    pub fn is_probabilistic(&self) -> bool {
        self.is_probabilistic
    }
}

/// The greatest rank at some witnesses. It is too low only where a nonzero minor vanishes at them all.
pub fn rank(matrix: &PolyMatrix) -> Result<Rank> {
    let matrix = &*matrix.with_independent_delays()?;
    let (pattern, numbers) = Pattern::of(matrix);
    let matrix = Symbols::lower(matrix.table(), pattern, &numbers, 0)?.1;
    if matrix.roots.len() > MOST_ROOTS {
        let count = matrix.roots.len();
        return Err(Error::limit(format!(
            "the matrix has {count} independent square roots, over the limit of {MOST_ROOTS}; write some as decimals"
        )));
    }
    let (cells, mut is_used) = (&matrix.pattern.cells, vec![false; matrix.pattern.columns]);
    let columns = cells.iter().filter(|cell| !std::mem::replace(&mut is_used[cell.column()], true)).count();
    let full = columns.min(cells.chunk_by(|a, b| a.row() == b.row()).count());
    let mut value = 0;
    for _ in 0..Witness::needed(&matrix, minor_bits(&matrix)) {
        if value < full {
            let Witness { field, point } = Witness::draw(&matrix);
            value = value.max(rank_and_determinant(field, &matrix.at(field, &point)).0);
        }
    }
    Ok(Rank { value, is_probabilistic: value < full })
}
