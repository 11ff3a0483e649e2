//! Polynomials with integer coefficients and a common scale.

use dashu_int::IBig;
use dashu_ratio::RBig;

use super::matrix::Roots;

/// scale · Σ integer·monomial. Powers are in rows of `axes`, and no integer is zero.
#[derive(Clone, Debug)]
pub struct IntegerPolynomial {
    pub axes: usize,
    pub powers: Vec<u32>,
    pub integers: Vec<IBig>,
    pub scale: RBig,
}

impl IntegerPolynomial {
    pub fn zero(axes: usize) -> Self {
        Self { axes, powers: Vec::new(), integers: Vec::new(), scale: RBig::ONE }
    }

    pub fn powers_of(&self, term: usize) -> &[u32] {
        &self.powers[term * self.axes..][..self.axes]
    }

    /// Keeps the first `axes` axes after `rewrite` has changed each term, and joins like terms.
    pub fn rewritten(mut self, axes: usize, rewrite: impl Fn(&mut [u32], &mut IBig)) -> Self {
        let integers = std::mem::take(&mut self.integers);
        let mut terms: Vec<_> = self.powers.chunks_exact_mut(self.axes).zip(integers).collect();
        terms.iter_mut().for_each(|(powers, integer)| rewrite(powers, integer));
        terms.sort_by(|a, b| b.0[..axes].cmp(&a.0[..axes]));
        let mut joined = Self { scale: self.scale, ..Self::zero(axes) };
        for like in terms.chunk_by(|a, b| a.0[..axes] == b.0[..axes]) {
            let sum: IBig = like.iter().map(|term| &term.1).sum();
            if !sum.is_zero() {
                joined.powers.extend(&like[0].0[..axes]);
                joined.integers.push(sum);
            }
        }
        joined
    }

    /// Replaces each (√d)² by d.
    pub fn with_roots_reduced(self, roots: &Roots) -> Self {
        if roots.is_empty() {
            return self;
        }
        let axes = self.axes;
        self.rewritten(axes, |powers, integer| {
            for (axis, square) in roots {
                *integer *= square.pow(powers[*axis] as usize / 2);
                powers[*axis] %= 2;
            }
        })
    }
}
