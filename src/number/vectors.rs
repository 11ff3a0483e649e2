//! The operations on vectors of doubles that the kernels are written in.

use std::ops::IndexMut;

/// The width of [`Simd`] vectors.
pub(crate) const LANES: usize = 4;

/// Operations on a vector of doubles. A value of the type is proof that the processor has them,
/// and is aligned as a vector is.
pub(crate) trait Vectors: Copy + Send + 'static {
    type Doubles: Copy + Send + IndexMut<usize, Output = f64> + AsRef<[f64]> + AsMut<[f64]>;
    /// The same operations on twice as many singles, which are carried in the bits of the doubles.
    type Singles: Vectors<Doubles = Self::Doubles>;
    /// One single for each lane of doubles.
    type Packed: Copy + Default + IndexMut<usize, Output = f32>;
    const WIDTH: usize = size_of::<Self::Doubles>() / size_of::<f64>();

    /// `None` where they would be no quicker. The next two are then not called.
    #[inline(always)]
    fn singles(self) -> Option<Self::Singles> {
        None
    }
    /// One vector of singles from two of doubles.
    fn narrow(self, _: Self::Doubles, _: Self::Doubles) -> Self::Doubles {
        unreachable!("there are no singles")
    }
    fn widen(self, _: Self::Doubles) -> [Self::Doubles; 2] {
        unreachable!("there are no singles")
    }

    #[inline(always)]
    fn pack(self, doubles: Self::Doubles) -> Self::Packed {
        let mut singles = Self::Packed::default();
        (0..Self::WIDTH).for_each(|lane| singles[lane] = doubles[lane] as f32);
        singles
    }
    #[inline(always)]
    fn unpack(self, singles: Self::Packed) -> Self::Doubles {
        let mut doubles = self.splat(0.0);
        (0..Self::WIDTH).for_each(|lane| doubles[lane] = singles[lane].into());
        doubles
    }

    fn splat(self, value: f64) -> Self::Doubles;
    fn add(self, a: Self::Doubles, b: Self::Doubles) -> Self::Doubles;
    fn sub(self, a: Self::Doubles, b: Self::Doubles) -> Self::Doubles;
    fn mul(self, a: Self::Doubles, b: Self::Doubles) -> Self::Doubles;
    fn div(self, a: Self::Doubles, b: Self::Doubles) -> Self::Doubles;
    fn max(self, a: Self::Doubles, b: Self::Doubles) -> Self::Doubles;
    fn min(self, a: Self::Doubles, b: Self::Doubles) -> Self::Doubles;
    fn abs(self, a: Self::Doubles) -> Self::Doubles;
    fn sqrt(self, a: Self::Doubles) -> Self::Doubles;
    /// c + a·b, with one rounding or two.
    fn mul_add(self, a: Self::Doubles, b: Self::Doubles, c: Self::Doubles) -> Self::Doubles;
    /// c − a·b, with one rounding or two.
    fn mul_sub(self, a: Self::Doubles, b: Self::Doubles, c: Self::Doubles) -> Self::Doubles;
    fn if_greater(
        self,
        a: Self::Doubles,
        b: Self::Doubles,
        yes: Self::Doubles,
        no: Self::Doubles,
    ) -> Self::Doubles;
    fn if_equal(
        self,
        a: Self::Doubles,
        b: Self::Doubles,
        yes: Self::Doubles,
        no: Self::Doubles,
    ) -> Self::Doubles;
    /// One bit for each lane of doubles where a > b.
    #[inline(always)]
    fn greater_lanes(self, a: Self::Doubles, b: Self::Doubles) -> u32 {
        (0..Self::WIDTH).fold(0, |bits, lane| bits | u32::from(a[lane] > b[lane]) << lane)
    }
    /// For each of a and b, the sum of the top 29 bits of its doubles, which are close to their logarithms.
    #[inline(always)]
    fn log_products(self, a: Self::Doubles, b: Self::Doubles) -> [u32; 2] {
        [a, b].map(|values| values.as_ref().iter().map(|value| (value.to_bits() >> 35) as u32).sum())
    }
    /// Runs an `#[inline(always)]` closure as a function of its own, with these instructions.
    fn outlined<R>(self, body: impl FnOnce() -> R) -> R;
}

/// Vectors of [`LANES`] doubles, which every processor has in some form.
/// A struct asks only for [`Vectors`], since this bound on one crashes rustdoc 1.95.
pub(crate) trait Simd: Vectors<Doubles = Four> {}

impl<S: Vectors<Doubles = Four>> Simd for S {}

pub(super) type Four = [f64; LANES];
