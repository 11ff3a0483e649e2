//! The inner loop of every factorisation: a small tile of sums, each less a dot product.

use crate::number::Ring;

/// A matrix in a slice: element (line, k) is at `start + line·across + k·along`.
#[derive(Clone, Copy)]
pub(super) struct Strided<'a, T> {
    pub elements: &'a [T],
    pub start: usize,
    pub across: usize,
    pub along: usize,
}

impl<'a, T> Strided<'a, T> {
    /// Lines are the rows of a matrix with this stride, from `start` on.
    #[inline(always)]
    pub fn rows(elements: &'a [T], start: usize, stride: usize) -> Self {
        Self { elements, start, across: stride, along: 1 }
    }

    /// The one line that a slice is.
    #[inline(always)]
    pub fn line(elements: &'a [T]) -> Self {
        Self::rows(elements, 0, 0)
    }

    #[inline(always)]
    fn holds(&self, lines: usize, depth: usize) -> bool {
        self.start + (lines - 1) * self.across + (depth - 1) * self.along < self.elements.len()
    }
}

/// sums[i][j] − Σₖ left(i, k)·right(j, k) for k < depth, unsettled.
#[inline(always)]
#[allow(unsafe_code, clippy::needless_range_loop)]
pub(super) fn subtract_products<R: Ring, const H: usize, const W: usize>(
    ring: R,
    mut sums: [[R::Vector; W]; H],
    left: Strided<R::Vector>,
    right: Strided<R::Vector>,
    depth: usize,
) -> [[R::Vector; W]; H] {
    assert!(depth == 0 || left.holds(H, depth) && right.holds(W, depth));
    for k in 0..depth {
        for i in 0..H {
            for j in 0..W {
                // SAFETY: indices grow with i, j and k, and the last of each operand was checked
                // above. A check at every load would take as long as the arithmetic.
                let (a, b) = unsafe {
                    (
                        left.elements.get_unchecked(left.start + i * left.across + k * left.along),
                        right.elements.get_unchecked(right.start + j * right.across + k * right.along),
                    )
                };
                sums[i][j] = ring.minus(sums[i][j], *a, *b);
            }
        }
    }
    sums
}
