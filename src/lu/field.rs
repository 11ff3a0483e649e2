//! Plain elimination modulo a large prime. It shares no code with the vector kernels that it checks.

use crate::number::Field;

/// The rank of a matrix and, where it is square, its determinant.
///
/// Each row in turn is reduced by the independent rows before it, one dot product an element.
pub(crate) fn rank_and_determinant(field: Field, matrix: &[Vec<u64>]) -> (usize, u64) {
    let columns = matrix.first().map_or(0, Vec::len);
    // upper[j] is column order[j] of the reduced rows, each divided by its pivot.
    let (mut upper, mut order): (Vec<Vec<u64>>, Vec<usize>) =
        (vec![Vec::new(); columns], (0..columns).collect());
    let (mut rank, mut determinant) = (0, 1);
    let mut reduced = vec![0; columns];
    for row in matrix {
        for j in 0..columns {
            let known = reduced[..j.min(rank)].iter().copied().zip(upper[j].iter().copied());
            reduced[j] = field.sub(row[order[j]], field.dot(known));
        }
        let Some(pivot) = (rank..columns).find(|&j| reduced[j] != 0) else {
            determinant = 0;
            continue;
        };
        if pivot != rank {
            reduced.swap(rank, pivot);
            upper.swap(rank, pivot);
            order.swap(rank, pivot);
            determinant = field.sub(0, determinant);
        }
        determinant = field.mul(determinant, reduced[rank]);
        let inverse = field.inverse(reduced[rank]);
        rank += 1;
        (rank..columns).for_each(|j| upper[j].push(field.mul(reduced[j], inverse)));
    }
    (rank, determinant)
}
