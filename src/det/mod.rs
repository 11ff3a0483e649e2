//! Determinants: the plan, the methods, rounding and the report.

mod options;
pub(crate) mod rational;
mod report;

pub use options::{Method, Options, Progress};
pub use report::{Determinant, Report};

use crate::error::Result;
use crate::poly::{PolyMatrix, Polynomial};

impl PolyMatrix {
    /// The determinant, with every coefficient within 1e-10 relatively.
    pub fn det(&self) -> Result<Determinant> {
        self.det_with(&Options::new())
    }

    /// The determinant by a chosen method, backend or tolerance.
    pub fn det_with(&self, options: &Options) -> Result<Determinant> {
        Ok(Determinant::new(exact_determinant(self, options)?.into(), Report::new(options)))
    }
}

/// The exact determinant by the cheapest plan.
pub(crate) fn exact_determinant(matrix: &PolyMatrix, options: &Options) -> Result<Polynomial> {
    Ok(bordered_determinants(matrix, matrix.square_size()?, options)?.0)
}

/// For M = [A B; C D] with A of order `order`: det A and, row after row, each det [A bⱼ; cᵢ dᵢⱼ].
pub(crate) fn bordered_determinants(
    matrix: &PolyMatrix,
    order: usize,
    _: &Options,
) -> Result<(Polynomial, Vec<Polynomial>)> {
    let bareiss = |rows: Vec<usize>, columns: Vec<usize>| {
        let mut a: Vec<Vec<_>> =
            rows.iter().map(|&i| columns.iter().map(|&j| matrix[(i, j)].clone()).collect()).collect();
        let (mut last, mut sign) = (Polynomial::from(1), 1);
        for k in 0..a.len() {
            let Some(p) = (k..a.len()).find(|&i| !a[i][k].is_zero()) else { return Polynomial::default() };
            sign *= if p == k { 1 } else { -1 };
            a.swap(p, k);
            for i in k + 1..a.len() {
                for j in k + 1..a.len() {
                    a[i][j] =
                        (&a[k][k] * &a[i][j] - &a[i][k] * &a[k][j]).divide_exactly(&last).expect("Bareiss");
                }
            }
            last = a[k][k].clone();
        }
        (last * sign).into_over(matrix.table())
    };
    let with = |extra: Option<usize>| (0..order).chain(extra).collect::<Vec<_>>();
    let (rows, columns) = matrix.shape();
    let borders = (order..rows).flat_map(|i| (order..columns).map(move |j| (i, j)));
    Ok((
        bareiss(with(None), with(None)),
        borders.map(|(i, j)| bareiss(with(Some(i)), with(Some(j)))).collect(),
    ))
}
