//! The linear recurrence of a sequence modulo a prime, one sequence a lane, without a division.

use crate::number::{Lanes, Residues, Ring, Vectors};

/// For 2n terms aₖ: a multiple of the one monic q of degree n with Σ qᵢ·aₖ₊ᵢ = 0 for k < n, from s⁰ up.
/// `None` where a leading minor of the Hankel matrix is zero in some lane. If none is, no shorter
/// recurrence exists, so for aₖ = uᵀMᵏv with M of order n, q is the characteristic polynomial.
///
/// With ⟨sᵏ⟩ = aₖ, the polynomial pₖ is orthogonal to all lower powers, and q is pₙ.
#[inline(always)]
pub(crate) fn shortest_recurrence<S: Vectors>(
    ring: Residues<S>,
    terms: &[Lanes<S>],
) -> Option<Vec<Lanes<S>>> {
    let (n, zero, one) = (terms.len() / 2, ring.constant(0.0), ring.constant(1.0));
    let (mut earlier, mut current) = (vec![zero; n + 1], vec![zero; n + 1]);
    current[0] = one;
    let (mut earlier_e, mut earlier_f) = (one, zero);
    for k in 0..n {
        // eₖ = ⟨sᵏpₖ⟩, which is the ratio of two leading minors but for a factor, and fₖ = ⟨sᵏ⁺¹pₖ⟩.
        let (e, f) = (ring.dot(&current[..=k], &terms[k..]), ring.dot(&current[..=k], &terms[k + 1..]));
        if e.any_zero() {
            return None;
        }
        // pₖ₊₁ = (αs + β)·pₖ − γ·pₖ₋₁ is orthogonal to sᵏ⁻¹ and sᵏ too. It takes the place of pₖ₋₁.
        let (alpha, gamma) = (ring.mul(e, earlier_e), ring.mul(e, e));
        let beta = ring.settle((e * earlier_f).minus(earlier_e, f));
        let mut below = zero;
        for (next, &own) in earlier[..k + 2].iter_mut().zip(&current) {
            *next = ring.settle((alpha * below).plus(beta, own).minus(gamma, *next));
            below = own;
        }
        std::mem::swap(&mut earlier, &mut current);
        (earlier_e, earlier_f) = (e, f);
    }
    Some(current)
}
