//! Four doubles that move together, on whatever vector instructions the processor has.

use std::ops::{Add, Div, Mul, Neg, Sub};

use super::Simd;

/// The same on every processor, so that points are grouped alike everywhere.
pub(crate) const LANES: usize = 4;

#[derive(Clone, Copy, Debug)]
#[repr(C, align(32))]
pub(crate) struct Lanes<S> {
    pub values: [f64; LANES],
    simd: S,
}

impl<S: Simd> Lanes<S> {
    #[inline(always)]
    pub fn new(simd: S, values: [f64; LANES]) -> Self {
        Self { values, simd }
    }

    #[inline(always)]
    pub fn splat(simd: S, value: f64) -> Self {
        Self::new(simd, simd.splat(value))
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
        Self { values: self.simd.mul_add(a.values, b.values, self.values), ..self }
    }

    /// self − a·b, with one rounding or two.
    #[inline(always)]
    pub fn minus(self, a: Self, b: Self) -> Self {
        Self { values: self.simd.mul_sub(a.values, b.values, self.values), ..self }
    }

    #[inline(always)]
    pub fn abs(self) -> Self {
        Self { values: self.simd.abs(self.values), ..self }
    }

    #[inline(always)]
    pub fn sqrt(self) -> Self {
        Self { values: self.simd.sqrt(self.values), ..self }
    }

    #[inline(always)]
    pub fn max(self, other: Self) -> Self {
        Self { values: self.simd.max(self.values, other.values), ..self }
    }

    #[inline(always)]
    pub fn min(self, other: Self) -> Self {
        Self { values: self.simd.min(self.values, other.values), ..self }
    }

    /// The product of the four lanes, in each.
    #[inline(always)]
    pub fn product(self) -> Self {
        let pairs = self * Self { values: self.simd.swap_neighbours(self.values), ..self };
        pairs * Self { values: self.simd.swap_halves(pairs.values), ..self }
    }

    /// `yes` in the lanes where self > other, and `no` in the rest.
    #[inline(always)]
    pub fn if_greater(self, other: Self, yes: Self, no: Self) -> Self {
        Self { values: self.simd.if_greater(self.values, other.values, yes.values, no.values), ..self }
    }

    /// `yes` in the lanes where self = other, and `no` in the rest.
    #[inline(always)]
    pub fn if_equal(self, other: Self, yes: Self, no: Self) -> Self {
        Self { values: self.simd.if_equal(self.values, other.values, yes.values, no.values), ..self }
    }

    #[inline(always)]
    pub fn any_zero(self) -> bool {
        let [a, b, c, d] = self.values;
        (a == 0.0) | (b == 0.0) | (c == 0.0) | (d == 0.0)
    }
}

macro_rules! operators {
    ($($trait:ident $method:ident),*) => {$(
        impl<S: Simd> $trait for Lanes<S> {
            type Output = Self;
            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                Self { values: self.simd.$method(self.values, other.values), ..self }
            }
        }
    )*};
}

operators!(Add add, Sub sub, Mul mul, Div div);

impl<S: Simd> Neg for Lanes<S> {
    type Output = Self;
    #[inline(always)]
    fn neg(self) -> Self {
        self.constant(0.0) - self
    }
}

/// Exchanges one lane of two elements.
#[inline(always)]
pub(crate) fn swap_lane<S>(elements: &mut [Lanes<S>], a: usize, b: usize, lane: usize) {
    let held = elements[a].values[lane];
    elements[a].values[lane] = std::mem::replace(&mut elements[b].values[lane], held);
}

/// Runs a block for each tile of a range, with the tile's start and its length as a constant:
/// as many of the first length as fit, then of the next.
macro_rules! for_tiles {
    ($start:ident in $range:expr, $length:ident in [$($size:literal),+] => $body:block) => {{
        let std::ops::Range { start: mut $start, end } = $range;
        $({
            const $length: usize = $size;
            while $start + $length <= end {
                $body
                $start += $length;
            }
        })+
    }};
}
pub(crate) use for_tiles;
