//! From values on a grid to monomial coefficients, in floating point, one axis at a time.
//!
//! The chosen scheme gives the digits. The bound comes from a second product with V⁻¹ known to the
//! last bit: |scheme − reference| + |V⁻¹| · (input radius + rounding). It is rigorous however
//! unstable the scheme, and it shows that instability as it really is.

use ndarray::{Array2, ArrayD, Zip};
use num_complex::Complex64;

use super::axis::Axis;
use super::nodes::MOST_POINTS;
use super::precision::{Rounded, is_settled, refine};
use super::schemes::{self, Vandermonde};
use super::tensor::map_fibres;
use super::{Basis, Nodes, leja};
use crate::error::{Error, Result};
use crate::number::{Coefficient, ComplexBall, Number, Wide, WideBall, WideComplex};

/// Products of an entry of V⁻¹ and a value: some tens of seconds.
const MOST_PRODUCTS: f64 = 5e8;

/// A scheme for the coefficients along one axis.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Recovery {
    /// Tᵀ f, with T by convolution.
    Lagrange,
    /// A solve with the LU factors of V.
    Vandermonde,
    /// Divided differences, then Newton to monomial.
    Newton,
}

impl Recovery {
    /// Refuses a grid that [`interpolate`] would, so that a caller can ask before evaluating on it.
    pub(crate) fn check_grid(nodes: &[Nodes], shape: &[usize]) -> Result<()> {
        nodes.iter().zip(shape).try_for_each(|(nodes, &count)| nodes.check_count(count, MOST_POINTS))?;
        let lengths = shape.iter().map(|&count| count as f64);
        let products = lengths.clone().product::<f64>() * lengths.sum::<f64>();
        if products > MOST_PRODUCTS {
            return Err(Error::limit(format!(
                "interpolating on a grid of shape {shape:?} takes {products:.1e} products, over the limit of \
                 {MOST_PRODUCTS:e}; use the method `auto` or `fourier`"
            )));
        }
        Ok(())
    }

    fn apply(self, nodes: &[WideComplex], array: &mut ArrayD<WideComplex>, axis: usize) {
        match self {
            Self::Lagrange => {
                let rows = schemes::lagrange_rows(nodes);
                map_fibres(array, axis, |values| schemes::combine_rows(&rows, &values));
            }
            Self::Vandermonde => {
                let factors = Vandermonde::new(nodes);
                map_fibres(array, axis, |values| factors.solve(&values));
            }
            Self::Newton => {
                // Going round a circle in order would lose every digit by some 50 nodes.
                let real = nodes.iter().all(|node| node.is_real());
                let order = if real { (0..nodes.len()).collect() } else { leja::order(nodes) };
                map_fibres(array, axis, |values| schemes::newton(nodes, &order, &values));
            }
        }
    }
}

/// The monomial coefficients of the polynomial with these values, given one [`Nodes`] an axis.
///
/// The values are those at exactly the doubles of [`Nodes::points`], or at the true roots of unity.
pub(crate) fn interpolate(
    recovery: Recovery,
    nodes: &[Nodes],
    values: ArrayD<Coefficient>,
) -> Result<ArrayD<Coefficient>> {
    assert_eq!(nodes.len(), values.ndim());
    Recovery::check_grid(nodes, values.shape())?;
    let mut reference = values.map(WideBall::from);
    drop(values);
    let mut computed = reference.map(|disc| disc.centre);
    for (axis, nodes) in nodes.iter().enumerate() {
        let points = nodes.points(computed.shape()[axis])?;
        if points.len() == 1 {
            continue;
        }
        // Invariant: `reference` holds the true array after these axes, and `computed` is the scheme's.
        let inverse = accurate_inverse(nodes, &points)?;
        map_fibres(&mut reference, axis, |values| {
            inverse.outer_iter().map(|row| WideBall::dot(row, &values)).collect()
        });
        recovery.apply(&points.into_iter().map(WideComplex::from).collect::<Vec<_>>(), &mut computed, axis);
    }
    // Moving each ball to the scheme's value adds their distance to its radius.
    Ok(Zip::from(&reference).and(&computed).map_collect(|disc, &centre| disc.about(centre).into()))
}

fn accurate_inverse(nodes: &Nodes, points: &[Complex64]) -> Result<Array2<WideBall>> {
    let stored = |part: f64| Number::rational(Wide::from(part).to_rational());
    let sampled = match nodes.is_unity() {
        true => Nodes::unity(),
        false => Nodes::list(points.iter().map(|z| stored(z.re) + stored(z.im) * Number::i()))?,
    };
    let n = points.len();
    refine(n, 4.0 * (n * n) as f64, |bits| {
        let inverse = Axis::<ComplexBall>::new(Basis::Monomial, &sampled, n, bits)?.inverse(Rounded::from)?;
        // A row gives one coefficient, so each row is held to its own scale.
        let settled = inverse.outer_iter().all(is_settled);
        settled.then(|| inverse.map(|entry| entry.disc).as_standard_layout().into_owned())
    })
}

#[cfg(test)]
mod tests {
    use dashu_ratio::RBig;
    use ndarray::{Dimension, IxDyn};

    use super::*;
    use crate::basis::arithmetic::{Arithmetic, Rigorous};

    const SCHEMES: [Recovery; 3] = [Recovery::Lagrange, Recovery::Vandermonde, Recovery::Newton];

    fn coefficient(index: &[usize]) -> i64 {
        index.iter().fold(5, |hash, &k| (hash * 31 + (k * k) as i64) % 19) - 9
    }

    /// The worst error and the worst bound in recovering a known polynomial, times 2^5000.
    fn recover(recovery: Recovery, nodes: &Nodes, shape: &[usize]) -> (f64, f64) {
        let scale = Number::from(2).pow(5000);
        let ball = |number: &Number| ComplexBall::from_number(number, 4000).unwrap();
        let mut values =
            ArrayD::from_shape_fn(IxDyn(shape), |at| ball(&(&scale * Number::from(coefficient(at.slice())))));
        for (axis, &n) in shape.iter().enumerate() {
            let stored = |z: Complex64| ball(&Number::rational(Wide::from(z.re).to_rational()));
            let points = match nodes.is_unity() {
                true => nodes.values(n, 200).unwrap(),
                false => nodes.points(n).unwrap().into_iter().map(stored).collect(),
            };
            let value = |fibre: &[ComplexBall], x| {
                fibre.iter().rfold(ComplexBall::integer(0), |sum, c| sum.times(x).plus(c))
            };
            map_fibres(&mut values, axis, |fibre| points.iter().map(|x| value(&fibre, x)).collect());
        }
        let values = values.map(|ball| ball.rounded().into());
        let found = interpolate(recovery, &vec![nodes.clone(); shape.len()], values).unwrap();
        found.indexed_iter().fold((0.0, 0.0), |(worst, widest), (at, found)| {
            let (re, im, bound) = found.to_disc();
            let off = re.shifted(-5000).to_rational() - RBig::from(coefficient(at.slice()));
            let (error, bound) = (Wide::from_rational(&off).hypot(im.shifted(-5000)), bound.shifted(-5000));
            assert!(error <= bound, "{recovery:?} on {nodes} at {at:?}: {error} > {bound}");
            assert!(nodes.is_unity() || im.is_zero());
            (error.to_f64().max(worst), bound.to_f64().max(widest))
        })
    }

    #[test]
    fn bounds_hold_for_every_scheme_and_family() {
        for nodes in Nodes::every_family() {
            for shape in [&[][..], &[1], &[2], &[4, 1, 3]] {
                assert!(SCHEMES.iter().all(|&recovery| recover(recovery, &nodes, shape).1 < 1e-10));
            }
            // One scheme may beat the rounding of its data by luck, so tightness is against the worst.
            let results = SCHEMES.map(|recovery| recover(recovery, &nodes, &[61]));
            let worst = results.iter().fold(0.0, |worst, result| result.0.max(worst));
            assert!(results.iter().all(|result| result.1 < 1e3 * worst), "{nodes}: {results:?}");
        }
    }

    #[test]
    fn every_scheme_is_stable_on_roots_of_unity() {
        for recovery in SCHEMES {
            assert!(recover(recovery, &Nodes::unity(), &[101]).1 < 1e-10, "{recovery:?}");
        }
    }
}
