//! A linear solve with a proved bound on every entry.

use num_complex::Complex64;

use super::attempt::{Attempt, PAD, TINY, require, require_in_range};
use super::dense::{Lu, Mat, Scalar, from_columns, norm, product, sizes};

/// Each entry of the true matrix is within `radius` of `centre`.
pub(super) struct Enclosure<T> {
    pub centre: Mat<T>,
    pub radius: Mat<f64>,
}

impl<T: Scalar> Enclosure<T> {
    pub fn zeros(rows: usize, columns: usize) -> Self {
        Self { centre: Mat::zeros(rows, columns), radius: Mat::zeros(rows, columns) }
    }

    /// share·|centre| + radius.
    fn spread(&self, share: f64) -> Mat<f64> {
        from_columns(self.centre.shape(), |j| {
            let pairs = self.centre.col_as_slice(j).iter().zip(self.radius.col_as_slice(j));
            pairs.map(move |(centre, radius)| share * centre.size() + radius)
        })
    }

    fn check_range(&self) -> Attempt<()> {
        require_in_range(norm(&self.centre) + norm(&self.radius))
    }
}

/// Encloses F = B⁻¹C, and so proves B invertible. C may have fewer rows than B; the rest are zero.
/// `tick` is called between the products, with the share that is done.
///
/// For any W, F = WC + ΔF with Δ = I − WB. If |Δ|v ≤ δv for some v > 0 and δ < 1, then column j of |F|
/// is at most v·cⱼ/(1 − δ), where cⱼ = maxᵢ |WC|ᵢⱼ/vᵢ. So |F − WC| ≤ |Δ||WC| + δ²·v·cⱼ/(1 − δ).
pub(super) fn solve<T: Scalar>(
    b: Enclosure<T>,
    c: Enclosure<T>,
    tick: &dyn Fn(f64) -> crate::Result<()>,
) -> Attempt<Enclosure<T>> {
    b.check_range()?;
    c.check_range()?;
    let (order, rows) = (b.centre.nrows(), c.centre.nrows());
    let w = left_inverse(&b.centre);
    require(norm(&w) <= super::attempt::HUGE, SINGULAR)?;
    let w_sizes = sizes(&w);
    tick(0.3)?;

    // |Δ| ≤ |I − fl(WB)| + |W|(γ|B| + the radius of B).
    let near_identity = product(w.as_ref(), b.centre.as_ref());
    let mut delta = product(w_sizes.as_ref(), b.spread(T::sum_error(order)).as_ref());
    for j in 0..order {
        let pairs = delta.col_as_slice_mut(j).iter_mut().zip(near_identity.col_as_slice(j));
        for (i, (bound, entry)) in pairs.enumerate() {
            let entry = if i == j { T::of(entry.complex() - 1.0) } else { *entry };
            *bound = (*bound + entry.size()) * PAD + TINY;
        }
    }
    drop((b, near_identity));
    let (weights, contraction) = contraction(&delta);
    require(contraction < 0.9, SINGULAR)?;
    tick(0.6)?;

    let centre = product(w.subcols(0, rows), c.centre.as_ref());
    let radius = product(w_sizes.subcols(0, rows), c.spread(T::sum_error(rows)).as_ref());
    drop((c, w, w_sizes));
    tick(0.85)?;
    let mut f = Enclosure { centre, radius };
    let most = f.spread(1.0);
    let second_order = product(delta.as_ref(), most.as_ref());
    for j in 0..most.ncols() {
        let column = most.col_as_slice(j).iter().zip(&weights);
        let greatest =
            column.fold(0.0, |greatest: f64, (entry, weight)| greatest.max((entry + TINY) / weight));
        let rest = greatest * contraction * contraction / (1.0 - contraction);
        let parts = second_order.col_as_slice(j).iter().zip(&weights);
        for (radius, (second, weight)) in f.radius.col_as_slice_mut(j).iter_mut().zip(parts) {
            *radius = (*radius + second + rest * weight) * PAD + TINY;
        }
    }
    f.check_range()?;
    Ok(f)
}

const SINGULAR: &str = "a matrix of the reduction is too nearly singular";

/// A W that makes I − WB small, whatever the scale of B's rows.
fn left_inverse<T: Scalar>(b: &Mat<T>) -> Mat<T> {
    let lu = Lu::new(b.transpose().to_owned());
    let transposed = lu.inverse();
    let mut w = lu.factors;
    for (i, &row) in lu.rows.iter().enumerate() {
        for (j, &entry) in transposed.col_as_slice(i).iter().enumerate() {
            w[(row, j)] = if entry.size() < TINY { T::of(Complex64::ZERO) } else { entry };
        }
    }
    w
}

/// Weights v between 2⁻¹⁰⁰ and 2, from a few steps of the power method, and a δ with Δv ≤ δv.
fn contraction(delta: &Mat<f64>) -> (Vec<f64>, f64) {
    let times = |vector: &[f64]| {
        let mut image = vec![0.0; vector.len()];
        for (j, factor) in vector.iter().enumerate() {
            image.iter_mut().zip(delta.col_as_slice(j)).for_each(|(sum, entry)| *sum += entry * factor);
        }
        image
    };
    let mut weights = vec![1.0; delta.nrows()];
    for _ in 0..2 {
        let image = times(&weights);
        let total: f64 = image.iter().sum();
        weights = image.iter().map(|entry| entry / total + 1e-30).collect();
    }
    let ratios = times(&weights).into_iter().zip(&weights).map(|(image, weight)| image / weight);
    let greatest = ratios.fold(0.0, f64::max) * PAD;
    (weights, greatest)
}
