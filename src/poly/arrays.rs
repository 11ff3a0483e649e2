//! Polynomial matrices from nalgebra and ndarray coefficient matrices.

use nalgebra::{Dim, Matrix, RawStorage};
use ndarray::{ArrayRef, ArrayView3, Dimension};
use num_complex::Complex64;

use super::{Monomial, PolyMatrix, Polynomial, Variables};
use crate::error::{Error, Result};
use crate::number::Number;

/// An element of a coefficient array: `f64`, `Complex64`, `i32` or `i64`.
///
/// Where every double of an array has at most 15 significant digits, they stand for those
/// decimals (0.1 is 1/10). Otherwise they stand for their binary values.
pub trait Scalar: sealed::ToNumbers {}

mod sealed {
    pub trait ToNumbers: nalgebra::Scalar + Copy {
        fn to_numbers(values: &[Self]) -> crate::Result<Vec<crate::Number>>;
    }
}

macro_rules! scalars {
    ($($type:ty => $convert:expr),*) => {$(
        impl Scalar for $type {}
        impl sealed::ToNumbers for $type {
            fn to_numbers(values: &[Self]) -> Result<Vec<Number>> {
                $convert(values)
            }
        }
    )*};
}

fn from_integers<T: Copy + Into<Number>>(values: &[T]) -> Result<Vec<Number>> {
    Ok(values.iter().map(|&value| value.into()).collect())
}

scalars!(f64 => Number::from_doubles, Complex64 => Number::from_complex_doubles, i32 => from_integers, i64 => from_integers);

impl PolyMatrix {
    /// From a coefficient array with one axis for the powers of each variable, then row and column.
    ///
    /// ```
    /// use polydet::{PolyMatrix, ndarray::array};
    /// let stack = array![[[1.0, 0.5], [0.0, 2.0]], [[1.0, 0.0], [0.0, 1.0]]];
    /// let matrix = PolyMatrix::from_ndarray(&["s"], &stack)?;
    /// assert_eq!(matrix, "[s + 1, 0.5; 0, s + 2]".parse()?);
    /// # Ok::<(), polydet::Error>(())
    /// ```
    ///
    /// # Errors
    /// Where the axes do not match the variables, a name is repeated, or a value is not finite.
    pub fn from_ndarray<T: Scalar, D: Dimension>(variables: &[&str], array: &ArrayRef<T, D>) -> Result<Self> {
        let values: Vec<T> = array.iter().copied().collect();
        Self::from_coefficients(variables, array.shape(), T::to_numbers(&values)?)
    }

    /// From numbers laid out as [`Self::from_ndarray`] wants them.
    pub(crate) fn from_coefficients(names: &[&str], shape: &[usize], numbers: Vec<Number>) -> Result<Self> {
        let variables = Variables::new(names.iter().copied());
        if variables.len() != names.len() {
            return Err(Error::input(format!("a variable is repeated in {}", names.join(", "))));
        }
        let Some((lengths, &[rows, columns])) = shape.split_at_checked(names.len()) else {
            return Err(Error::input(format!(
                "the array has {} axes, but needs {}: one a variable, then row and column",
                shape.len(),
                names.len() + 2
            )));
        };
        let mut entries = vec![Vec::new(); rows * columns];
        let mut numbers = numbers.into_iter();
        for index in ndarray::indices(lengths) {
            let power = |name: &String| {
                names.iter().position(|given| given == name).map_or(0, |axis| index[axis] as u32)
            };
            let monomial = Monomial::new(variables.iter().map(power).enumerate());
            for (terms, number) in
                entries.iter_mut().zip(&mut numbers).filter(|(_, number)| !number.is_zero())
            {
                terms.push((monomial.clone(), number));
            }
        }
        let entries = entries.into_iter().map(|terms| Polynomial::from_terms(variables.clone(), terms));
        Ok(Self::from_entries(rows, columns, entries.collect()))
    }

    /// A₀ + A₁·x + A₂·x² + … from nalgebra matrices. One matrix alone gives a constant matrix.
    ///
    /// ```
    /// use polydet::{PolyMatrix, nalgebra::Matrix2};
    /// let stiffness = Matrix2::new(2.0, -1.0, -1.0, 2.0);
    /// let matrix = PolyMatrix::from_nalgebra("s", &[stiffness, Matrix2::zeros(), Matrix2::identity()])?;
    /// assert_eq!(matrix, "[s^2 + 2, -1; -1, s^2 + 2]".parse()?);
    /// # Ok::<(), polydet::Error>(())
    /// ```
    ///
    /// # Errors
    /// Where the shapes differ or a value is not finite.
    pub fn from_nalgebra<T: Scalar, R: Dim, C: Dim, S: RawStorage<T, R, C>>(
        variable: &str,
        coefficients: &[Matrix<T, R, C, S>],
    ) -> Result<Self> {
        let (rows, columns) = coefficients.first().map_or((0, 0), Matrix::shape);
        if let Some(power) = coefficients.iter().position(|matrix| matrix.shape() != (rows, columns)) {
            let (r, c) = coefficients[power].shape();
            return Err(Error::input(format!(
                "coefficient {power} is {r}×{c}, but coefficient 0 is {rows}×{columns}"
            )));
        }
        let by_columns: Vec<T> = coefficients.iter().flat_map(Matrix::iter).copied().collect();
        let stack = ArrayView3::from_shape((coefficients.len(), columns, rows), &by_columns);
        Self::from_ndarray(&[variable], &stack.expect("the shapes agree").permuted_axes([0, 2, 1]))
    }
}
