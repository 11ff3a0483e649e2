//! Four doubles that move together, on whatever vector instructions the processor has.
//!
//! Every function that takes [`Lanes`] is `#[inline(always)]`, so that it is compiled with the
//! instructions that [`dispatch`] enabled.

use std::ops::{Add, Div, Mul, Neg, Sub};

use pulp::Simd;

/// The same on every processor, so that points are grouped alike everywhere.
pub(crate) const LANES: usize = 4;

#[derive(Clone, Copy, Debug)]
#[repr(C, align(32))]
pub(crate) struct Lanes<S> {
    pub values: [f64; LANES],
    simd: S,
}

/// Runs a kernel with AVX2 and FMA or with NEON where they exist, and portably elsewhere.
pub(crate) fn dispatch<K: pulp::WithSimd>(portable: bool, kernel: K) -> K::Output {
    #[cfg(target_arch = "x86_64")]
    if let Some(simd) = pulp::x86::V3::try_new().filter(|_| !portable) {
        return Simd::vectorize(simd, kernel);
    }
    #[cfg(target_arch = "aarch64")]
    if let Some(simd) = pulp::aarch64::Neon::try_new().filter(|_| !portable) {
        return Simd::vectorize(simd, kernel);
    }
    let _ = portable;
    kernel.with_simd(pulp::Scalar::new())
}

/// Applies an expression in native vectors to each native vector's worth of the operands.
macro_rules! lanewise {
    ($simd:ident = $token:expr; $($name:ident = $operand:expr),+ => $result:expr) => {{
        let $simd = $token;
        let mut values = [0.0; LANES];
        let mut at = 0;
        while at < LANES {
            $(let $name: S::f64s =
                bytemuck::pod_read_unaligned(bytemuck::cast_slice(&$operand.values[at..at + S::F64_LANES]));)+
            let result: S::f64s = $result;
            bytemuck::cast_slice_mut(&mut values[at..at + S::F64_LANES]).copy_from_slice(bytemuck::bytes_of(&result));
            at += S::F64_LANES;
        }
        Lanes { values, simd: $simd }
    }};
}

impl<S: Simd> Lanes<S> {
    #[inline(always)]
    pub fn new(simd: S, values: [f64; LANES]) -> Self {
        Self { values, simd }
    }

    #[inline(always)]
    pub fn splat(simd: S, value: f64) -> Self {
        Self::new(simd, [value; LANES])
    }

    /// The first four values of a slice.
    #[inline(always)]
    pub fn load(simd: S, values: &[f64]) -> Self {
        Self::new(simd, *values.first_chunk().expect("a slice of at least four values"))
    }

    #[inline(always)]
    pub fn store(self, values: &mut [f64]) {
        values[..LANES].copy_from_slice(&self.values);
    }

    /// A constant on the same instructions.
    #[inline(always)]
    pub fn constant(self, value: f64) -> Self {
        Self::splat(self.simd, value)
    }

    /// self + a·b, with one rounding or two.
    #[inline(always)]
    pub fn plus(self, a: Self, b: Self) -> Self {
        lanewise!(s = self.simd; x = a, y = b, z = self => s.mul_add_e_f64s(x, y, z))
    }

    /// self − a·b, with one rounding or two.
    #[inline(always)]
    pub fn minus(self, a: Self, b: Self) -> Self {
        lanewise!(s = self.simd; x = a, y = b, z = self => s.negate_mul_add_e_f64s(x, y, z))
    }

    #[inline(always)]
    pub fn abs(self) -> Self {
        lanewise!(s = self.simd; x = self => s.abs_f64s(x))
    }

    #[inline(always)]
    pub fn sqrt(self) -> Self {
        lanewise!(s = self.simd; x = self => s.sqrt_f64s(x))
    }

    #[inline(always)]
    pub fn max(self, other: Self) -> Self {
        lanewise!(s = self.simd; x = self, y = other => s.max_f64s(x, y))
    }

    #[inline(always)]
    pub fn min(self, other: Self) -> Self {
        lanewise!(s = self.simd; x = self, y = other => s.min_f64s(x, y))
    }

    /// `yes` in the lanes where self > other, and `no` in the rest.
    #[inline(always)]
    pub fn if_greater(self, other: Self, yes: Self, no: Self) -> Self {
        lanewise!(s = self.simd; x = self, y = other, a = yes, b = no => s.select_f64s(s.greater_than_f64s(x, y), a, b))
    }

    /// `yes` in the lanes where self = other, and `no` in the rest.
    #[inline(always)]
    pub fn if_equal(self, other: Self, yes: Self, no: Self) -> Self {
        lanewise!(s = self.simd; x = self, y = other, a = yes, b = no => s.select_f64s(s.equal_f64s(x, y), a, b))
    }

    #[inline(always)]
    pub fn any_zero(self) -> bool {
        let [a, b, c, d] = self.values;
        (a == 0.0) | (b == 0.0) | (c == 0.0) | (d == 0.0)
    }
}

macro_rules! operators {
    ($($trait:ident $method:ident $native:ident),*) => {$(
        impl<S: Simd> $trait for Lanes<S> {
            type Output = Self;
            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                lanewise!(s = self.simd; x = self, y = other => s.$native(x, y))
            }
        }
    )*};
}

operators!(Add add add_f64s, Sub sub sub_f64s, Mul mul mul_f64s, Div div div_f64s);

impl<S: Simd> Neg for Lanes<S> {
    type Output = Self;
    #[inline(always)]
    fn neg(self) -> Self {
        lanewise!(s = self.simd; x = self => s.neg_f64s(x))
    }
}

/// Exchanges one lane of two elements.
#[inline(always)]
pub(crate) fn swap_lane<S>(elements: &mut [Lanes<S>], a: usize, b: usize, lane: usize) {
    let held = elements[a].values[lane];
    elements[a].values[lane] = std::mem::replace(&mut elements[b].values[lane], held);
}
