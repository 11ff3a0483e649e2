//! Polynomial matrices from nalgebra and ndarray coefficient matrices.

use nalgebra::{Dim, Matrix, RawStorage};
use ndarray::{ArrayRef, ArrayView3, Dimension, IxDyn};
use num_complex::{Complex32, Complex64};

use super::{Compact, Monomial, PolyMatrix, Polynomial, Variables};
use crate::error::{Error, Result};
use crate::number::{Doubles, typed_single};

/// An element of a coefficient array: `f64`, `f32`, their complex forms, `i32` or `i64`.
///
/// Where every double of an array has at most 15 significant digits, they stand for those
/// decimals (0.1 is 1/10). Otherwise they stand for their binary values. Singles of at most six
/// digits likewise become the doubles of those decimals.
pub trait Scalar: sealed::ToNumbers {}

mod sealed {
    use num_complex::Complex64;

    use crate::number::Doubles;
    use crate::{Number, Result};

    pub trait ToNumbers: nalgebra::Scalar + Copy {
        /// The rule for these values, and the double that each is. An error unless they are finite.
        fn rule(values: &[Self]) -> Result<(Doubles, impl Fn(Self) -> Complex64)>;

        /// The value, where it is an integer that no double stands for.
        fn long_integer(self) -> Option<i64> {
            None
        }

        fn to_numbers(values: &[Self]) -> Result<Vec<Number>> {
            let (rule, double) = Self::rule(values)?;
            let number = |&value: &Self| {
                let z = double(value);
                value.long_integer().map_or_else(|| rule.number(z.re, z.im), Number::from)
            };
            Ok(values.iter().map(number).collect())
        }
    }
}

macro_rules! scalars {
    ($($type:ty => |$values:pat_param| $rule:expr $(, $more:item)?;)*) => {$(
        impl Scalar for $type {}
        impl sealed::ToNumbers for $type {
            fn rule($values: &[Self]) -> Result<(Doubles, impl Fn(Self) -> Complex64)> {
                $rule
            }
            $($more)?
        }
    )*};
}

/// The rule for these singles, and the double that each stands for.
fn singles_rule(values: impl Iterator<Item = f32> + Clone) -> Result<(Doubles, impl Fn(f32) -> f64)> {
    let is_typed = values.clone().all(|single| typed_single(single).is_some());
    let widen = move |single: f32| is_typed.then(|| typed_single(single)).flatten().unwrap_or(single.into());
    Ok((Doubles::checked(values.map(widen))?, widen))
}

scalars!(
    f32 => |values| singles_rule(values.iter().copied()).map(|(rule, widen)| (rule, move |x| widen(x).into()));
    Complex32 => |values| {
        let (rule, widen) = singles_rule(values.iter().flat_map(|z| [z.re, z.im]))?;
        Ok((rule, move |z: Self| Complex64::new(widen(z.re), widen(z.im))))
    };
    f64 => |values| Ok((Doubles::checked(values.iter().copied())?, Complex64::from));
    Complex64 => |values| Ok((Doubles::checked(values.iter().flat_map(|z| [z.re, z.im]))?, |z| z));
    i32 => |_| Ok((Doubles::Typed, |x| f64::from(x).into()));
    i64 => |_| Ok((Doubles::Typed, |x| (x as f64).into())),
        fn long_integer(self) -> Option<i64> {
            (self.unsigned_abs() > 1 << 53).then_some(self)
        };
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
        let (names, shape, ordered) = (variables, array.shape(), array.as_standard_layout());
        let values = ordered.as_slice().expect("the layout is standard");
        let (rule, double) = T::rule(values)?;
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
        let mut monomials: Vec<_> =
            ndarray::indices(lengths).into_iter().filter(|_| count > 0).map(monomial).collect();
        // The last layer comes first, since terms descend.
        monomials.reverse();
        let place = |entry: usize, monomial: usize| (monomials.len() - 1 - monomial) * count + entry;
        let coefficient = |entry, monomial| double(values[place(entry, monomial)]);
        if values.iter().all(|value| value.long_integer().is_none())
            && let Some(compact) = Compact::from_fn((&variables, &monomials), count, rule, coefficient)
        {
            return Ok(Self::from_compact(rows, columns, compact.into()));
        }
        let numbers = T::to_numbers(values)?;
        let entry = |entry: usize| {
            let terms =
                monomials.iter().enumerate().map(|(k, m)| (m.clone(), numbers[place(entry, k)].clone()));
            Polynomial::from_terms(variables.clone(), terms.collect())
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
