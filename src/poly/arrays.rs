//! Polynomial matrices from nalgebra and ndarray coefficient matrices.

use nalgebra::{Dim, Matrix, RawStorage};
use ndarray::{ArrayRef, ArrayView3, Dimension, IxDyn};
use num_complex::{Complex32, Complex64};

use super::{Monomial, PolyMatrix, Polynomial, Variables};
use crate::error::{Error, Result};
use crate::number::{Doubles, Number, typed_single};

/// An element of a coefficient array: `f64`, `f32`, their complex forms, `i32` or `i64`.
///
/// Where every double of an array has at most 15 significant digits, they stand for those
/// decimals (0.1 is 1/10). Otherwise they stand for their binary values. Singles of at most six
/// digits likewise become the doubles of those decimals.
pub trait Scalar: sealed::ToNumbers {}

mod sealed {
    use crate::{Number, Result};

    pub trait ToNumbers: nalgebra::Scalar + Copy {
        /// What each of these values stands for.
        fn rule(values: impl Iterator<Item = Self> + Clone) -> Result<impl Fn(Self) -> Number>;

        fn to_numbers(values: &[Self]) -> Result<Vec<Number>> {
            Ok(values.iter().copied().map(Self::rule(values.iter().copied())?).collect())
        }
    }
}

macro_rules! scalars {
    ($($type:ty => |$values:pat_param| $rule:expr),*) => {$(
        impl Scalar for $type {}
        impl sealed::ToNumbers for $type {
            fn rule($values: impl Iterator<Item = Self> + Clone) -> Result<impl Fn(Self) -> Number> {
                $rule
            }
        }
    )*};
}

/// The number that the real and imaginary parts of one of these singles stand for.
fn singles_rule(values: impl Iterator<Item = f32> + Clone) -> Result<impl Fn(f32, f32) -> Number> {
    let is_typed = values.clone().all(|single| typed_single(single).is_some());
    let widen = move |single: f32| is_typed.then(|| typed_single(single)).flatten().unwrap_or(single.into());
    Doubles::checked(values.map(widen)).map(|rule| move |re, im| rule.number(widen(re), widen(im)))
}

scalars!(
    f32 => |values| singles_rule(values).map(|number| move |x| number(x, 0.0)),
    Complex32 => |values| singles_rule(values.flat_map(|z| [z.re, z.im])).map(|number| move |z: Self| number(z.re, z.im)),
    f64 => |values| Doubles::checked(values).map(|rule| move |x| rule.number(x, 0.0)),
    Complex64 => |values| {
        Doubles::checked(values.flat_map(|z| [z.re, z.im])).map(|rule| move |z: Self| rule.number(z.re, z.im))
    },
    i32 => |_| Ok(Number::from),
    i64 => |_| Ok(Number::from)
);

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
        let ordered = array.as_standard_layout();
        let values = ordered.as_slice().expect("the layout is standard");
        let number = T::rule(values.iter().copied())?;
        Self::from_coefficients(variables, array.shape(), |place| number(values[place]))
    }

    /// From the number at each place of an array that is laid out as [`Self::from_ndarray`] wants it.
    fn from_coefficients(names: &[&str], shape: &[usize], number: impl Fn(usize) -> Number) -> Result<Self> {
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
        let monomial = |index: IxDyn| {
            let power = |name: &String| {
                names.iter().position(|given| given == name).map_or(0, |axis| index[axis] as u32)
            };
            Monomial::new(variables.iter().map(power).enumerate())
        };
        let count = rows * columns;
        let monomials: Vec<_> =
            ndarray::indices(lengths).into_iter().filter(|_| count > 0).map(monomial).collect();
        let entry = |place: usize| {
            let mut terms = Vec::new();
            let layers =
                monomials.iter().enumerate().rev().map(|(layer, m)| (m, number(layer * count + place)));
            terms.extend(
                layers.filter(|term| !term.1.is_zero()).map(|(monomial, number)| (monomial.clone(), number)),
            );
            Polynomial::from_terms(variables.clone(), terms)
        };
        Ok(Self::from_entries(rows, columns, (0..count).map(entry).collect()))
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
