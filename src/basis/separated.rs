//! V and V⁻¹ in 53 bits, for nodes that are well apart. Each is right in norm to about ten digits,
//! which is all that a condition number needs, and many times faster than in ball arithmetic.
//!
//! Products of differences of such nodes lose nothing to cancellation. That covers V, the Newton
//! basis's V⁻¹, and the values of a Lagrange polynomial anywhere. Its monomial or Chebyshev
//! coordinates are then a Fourier transform of its values, which is perfectly conditioned.

use std::f64::consts::TAU;

use ndarray::{Array2, ArrayView1};
use num_complex::Complex64;
use rustfft::FftPlanner;

use super::axis::Axis;
use super::{Basis, Nodes};
use crate::number::{ComplexBall, Wide, WideBall, WideComplex};

/// The axis in 53 bits, unless rounding its nodes would cost their differences over five digits.
pub(super) fn rounded_axis(basis: Basis, nodes: &Nodes, points: usize) -> Option<Axis<WideComplex>> {
    let discs: Vec<WideBall> =
        Axis::<ComplexBall>::new(basis, nodes, points, 120)?.nodes.iter().map(ComplexBall::rounded).collect();
    // A difference keeps 36 bits if it is above 2⁻¹⁷ of each node, and 2³⁵ times their radii.
    let clearances: Vec<Wide> =
        discs.iter().map(|disc| disc.centre.abs().shifted(-17) + disc.radius.shifted(35)).collect();
    let apart =
        |i: usize, j: usize| (discs[i].centre - discs[j].centre).abs() > clearances[i].max(clearances[j]);
    let known = |disc: &WideBall| disc.radius.shifted(50) <= disc.centre.abs().max(Wide::ONE);
    let sound = discs.iter().all(known) && (0..points).all(|i| (0..i).all(|j| apart(i, j)));
    sound.then(|| Axis::of_local_nodes(basis, discs.iter().map(|disc| disc.centre).collect()))
}

/// V⁻¹, or `None` for the Bernstein and Legendre bases, whose coordinates have no such stable formula.
pub(super) fn inverse(axis: &Axis<WideComplex>) -> Option<Array2<WideComplex>> {
    let n = axis.nodes.len();
    // Σ cₖ Tₖ(cos θ) = Σ cₖ cos kθ, so 2n angles give c₀ and the halves of the others.
    let (samples, cosines) = match axis.basis {
        Basis::Monomial => (n, false),
        Basis::Chebyshev => (2 * n, true),
        Basis::Bernstein | Basis::Legendre => return None,
        Basis::Newton | Basis::Lagrange => return axis.inverse(|entry| entry),
    };
    // The values of every Lagrange polynomial round the unit circle, or at its cosines. The second
    // half mirrors the first where it can.
    let weights: Vec<WideComplex> = (0..n).map(|i| axis.weight(i)).collect::<Option<_>>()?;
    let real = axis.nodes.iter().all(|node| node.is_real());
    let mut values = Array2::from_elem((samples, n), WideComplex::ZERO);
    for k in 0..samples {
        let z = Complex64::cis(TAU * k as f64 / samples as f64);
        let row = match 2 * k > samples {
            true if cosines => values.row(samples - k).to_vec(),
            true if real => values.row(samples - k).iter().map(|z| z.conjugate()).collect(),
            _ => lagrange_values(
                &axis.nodes,
                &weights,
                if cosines { WideComplex::real(z.re.into()) } else { z.into() },
            ),
        };
        values.row_mut(k).assign(&ArrayView1::from(&row));
    }
    // One scale brings them into doubles, since only the norm of the result has to be right.
    let exponent = values.fold(Wide::ZERO, |most, z| most.max(z.abs())).parts().1;
    let mut spectra: Vec<Complex64> = values.t().iter().map(|z| z.to_complex(-exponent)).collect();
    FftPlanner::new().plan_fft_forward(samples).process(&mut spectra);
    Some(Array2::from_shape_fn((n, n), |(k, i)| {
        let z = spectra[i * samples + k] * if cosines && k > 0 { 2.0 } else { 1.0 } / samples as f64;
        WideComplex::new(if real { z.re.into() } else { z }, exponent)
    }))
}

/// wᵢ ∏ (z − xⱼ) over j ≠ i, for each i, from the products before i and after it.
fn lagrange_values(nodes: &[WideComplex], weights: &[WideComplex], z: WideComplex) -> Vec<WideComplex> {
    let (mut values, mut before, mut after) = (weights.to_vec(), WideComplex::ONE, WideComplex::ONE);
    for (up, down) in (0..nodes.len()).zip((0..nodes.len()).rev()) {
        values[up] = values[up] * before;
        values[down] = values[down] * after;
        (before, after) = (before * (z - nodes[up]), after * (z - nodes[down]));
    }
    values
}

#[cfg(test)]
mod tests {
    use super::*;

    fn assert_near(fast: &Array2<WideComplex>, sure: &Array2<WideComplex>) {
        let largest = sure.fold(Wide::ZERO, |most, entry| most.max(entry.abs()));
        assert!(fast.iter().zip(sure).all(|(&a, &b)| (a - b).abs() <= largest * Wide::from(1e-10)));
    }

    #[test]
    fn both_matrices_match_ball_arithmetic_in_norm() {
        let moved = Nodes::every_family().into_iter().map(|nodes| nodes.on("0.1:30".parse().unwrap()));
        for nodes in Nodes::every_family().into_iter().chain(moved) {
            for (&basis, n) in Basis::EVERY.iter().flat_map(|basis| [(basis, 1), (basis, 2), (basis, 37)]) {
                let fast = rounded_axis(basis, &nodes, n).unwrap();
                let (sure, centre) =
                    (Axis::<ComplexBall>::new(basis, &nodes, n, 600).unwrap(), |z: ComplexBall| {
                        z.rounded().centre
                    });
                assert_near(&fast.matrix(|entry| entry).unwrap(), &sure.matrix(centre).unwrap());
                inverse(&fast).inspect(|fast| assert_near(fast, &sure.inverse(centre).unwrap()));
            }
        }
    }

    #[test]
    fn close_nodes_are_left_to_ball_arithmetic() {
        assert!(rounded_axis(Basis::Newton, &"1,1.000001,2".parse().unwrap(), 3).is_none());
    }
}
