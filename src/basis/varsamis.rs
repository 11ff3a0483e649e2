//! The matrices of Varsamis, Karampetakis and Mastorocostas, *Transformations between Two-Variable
//! Polynomial Bases with Applications* (2016), in doubles and in the paper's orientation.
//!
//! Let m, n and ℓ be the columns of monomial, Newton and Lagrange polynomials, and A, D and F the
//! coordinates of one polynomial in them, with a row for each function of x.
//!
//! | Matrix | Bases | Coordinates |
//! |---|---|---|
//! | [`v`] | m = Vᵀ ℓ | F = Vₓ A V_yᵀ |
//! | [`n`] | n = N ℓ | F = Nₓᵀ D N_y |
//! | [`l`] | m = L n | D = Lₓᵀ A L_y |
//! | [`t`] | ℓ = T m | A = Tₓᵀ F T_y |
//!
//! Vᵀ = L N is an LU decomposition, and so is its [`kronecker`] form in several variables.
//!
//! ```
//! use polydet::basis::{Nodes, varsamis};
//! use polydet::ndarray::array;
//! let (tx, ty) = (varsamis::t(&Nodes::integer(), 3)?, varsamis::t(&Nodes::integer(), 2)?);
//! let f = array![[-2.0, -2.0], [-4.0, 8.0], [-6.0, 48.0]];
//! let a = varsamis::along_axes(&[tx.t(), ty.t()], &f)?;
//! assert_eq!(a, array![[-2.0, 0.0], [-2.0, -3.0], [0.0, 15.0]]);
//! # Ok::<(), polydet::Error>(())
//! ```
//!
//! Nodes must be real here, and entries past a double's range are infinite.
//! [`Transform`] has neither restriction, and gives error bounds.

use ndarray::{Array, Array1, Array2, ArrayRef, ArrayView2, Axis, Dimension};

use super::{Basis, Nodes, Transform, schemes};
use crate::error::{Error, Result};
use crate::number::{Coefficient, WideComplex};

fn real_points(nodes: &Nodes, count: usize) -> Result<Vec<f64>> {
    let points = nodes.points(count)?;
    if points.iter().any(|point| point.im != 0.0) {
        return Err(Error::input(format!(
            "the nodes `{nodes}` are not all real; use a `Transform` for them"
        )));
    }
    Ok(points.iter().map(|point| point.re).collect())
}

fn real_transform(from: Basis, to: Basis, nodes: &Nodes, points: usize) -> Result<Array2<f64>> {
    real_points(nodes, points)?;
    Ok(Transform::new(from, to, nodes, points)?.matrix().map(Coefficient::to_f64))
}

/// The Vandermonde matrix: entry (i, j) is xᵢʲ.
///
/// # Errors
/// Where the nodes are complex, too few or past the limit; likewise for [`n`], [`l`] and [`t`].
pub fn v(nodes: &Nodes, points: usize) -> Result<Array2<f64>> {
    real_transform(Basis::Monomial, Basis::Lagrange, nodes, points)
}

/// The upper triangular N: entry (i, j) is Newton polynomial i at node j.
pub fn n(nodes: &Nodes, points: usize) -> Result<Array2<f64>> {
    Ok(real_transform(Basis::Newton, Basis::Lagrange, nodes, points)?.reversed_axes())
}

/// The unit lower triangular L: entry (i, j) is the sum of all products of degree i − j in x₀, …, xⱼ.
pub fn l(nodes: &Nodes, points: usize) -> Result<Array2<f64>> {
    Ok(real_transform(Basis::Monomial, Basis::Newton, nodes, points)?.reversed_axes())
}

/// T = V⁻ᵀ, by convolution in floating point: row i is the coefficients of Lagrange polynomial i.
pub fn t(nodes: &Nodes, points: usize) -> Result<Array2<f64>> {
    let nodes: Vec<_> =
        real_points(nodes, points)?.into_iter().map(|x| WideComplex::real(x.into())).collect();
    let rows = schemes::lagrange_rows(&nodes);
    // Adding zero turns −0 into 0.
    Ok(Array2::from_shape_fn((points, points), |(i, j)| rows[i][j].re().to_f64() + 0.0))
}

/// ⋯ ⊗ M_y ⊗ Mₓ from `[Mₓ, M_y, …]`. It does to [`vec()`] of an array what [`along_axes`] does to the array.
pub fn kronecker(matrices: &[ArrayView2<'_, f64>]) -> Array2<f64> {
    matrices.iter().fold(Array2::eye(1), |product, matrix| ndarray::linalg::kron(matrix, &product))
}

/// The entries in one column, the first axis varying fastest.
pub fn vec<D: Dimension>(array: &ArrayRef<f64, D>) -> Array1<f64> {
    array.t().iter().copied().collect()
}

/// Multiplies each axis by its matrix: Mₓ · array · M_yᵀ for two axes.
///
/// # Errors
/// Unless there is one square matrix for each axis, of that axis's length.
pub fn along_axes<D: Dimension>(
    matrices: &[ArrayView2<'_, f64>],
    array: &ArrayRef<f64, D>,
) -> Result<Array<f64, D>> {
    let shapes: Vec<_> = matrices.iter().map(|matrix| matrix.dim()).collect();
    if !shapes.iter().copied().eq(array.shape().iter().map(|&n| (n, n))) {
        return Err(Error::input(format!(
            "matrices of shapes {shapes:?} do not fit the axes of an array of shape {:?}",
            array.shape()
        )));
    }
    let mut product = array.to_owned();
    for (axis, matrix) in matrices.iter().enumerate() {
        for mut fibre in product.lanes_mut(Axis(axis)) {
            let image = matrix.dot(&fibre);
            fibre.assign(&image);
        }
    }
    Ok(product)
}

/// The Newton coordinates D of values F, by the paper's table of divided differences.
///
/// Step k differences the entries whose index is at least k, along each axis where that is so.
///
/// # Errors
/// Unless there is one set of real nodes for each axis, with enough of them.
pub fn divided_differences<D: Dimension>(
    nodes: &[Nodes],
    values: &ArrayRef<f64, D>,
) -> Result<Array<f64, D>> {
    if nodes.len() != values.ndim() {
        return Err(Error::input(format!(
            "there are {} sets of nodes for {} axes",
            nodes.len(),
            values.ndim()
        )));
    }
    let axes = nodes.iter().zip(values.shape()).map(|(nodes, &count)| real_points(nodes, count));
    let axes = axes.collect::<Result<Vec<_>>>()?;
    let mut table = values.to_owned();
    for k in 1..axes.iter().map(Vec::len).max().unwrap_or(0) {
        for (axis, x) in axes.iter().enumerate() {
            for mut d in table.lanes_mut(Axis(axis)) {
                (k..x.len()).rev().for_each(|i| d[i] = (d[i] - d[i - 1]) / (x[i] - x[i - k]));
            }
        }
    }
    Ok(table)
}
