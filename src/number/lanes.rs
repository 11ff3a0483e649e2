//! Doubles that move together, on whatever vector instructions the processor has.

use std::ops::{Add, Div, Mul, Neg, Sub};

use super::Vectors;

#[derive(Clone, Copy)]
pub(crate) struct Lanes<S: Vectors> {
    pub values: S::Doubles,
    simd: S,
}

impl<S: Vectors> Lanes<S> {
    #[inline(always)]
    pub fn new(simd: S, values: S::Doubles) -> Self {
        Self { values, simd }
    }

    #[inline(always)]
    pub fn splat(simd: S, value: f64) -> Self {
        Self::new(simd, simd.splat(value))
    }

    #[inline(always)]
    pub fn from_fn(simd: S, mut value: impl FnMut(usize) -> f64) -> Self {
        let mut lanes = Self::splat(simd, 0.0);
        (0..S::WIDTH).for_each(|lane| lanes.values[lane] = value(lane));
        lanes
    }

    /// The first values of a slice.
    #[inline(always)]
    pub fn load(simd: S, values: &[f64]) -> Self {
        let mut lanes = Self::splat(simd, 0.0);
        lanes.values.as_mut().copy_from_slice(&values[..S::WIDTH]);
        lanes
    }

    #[inline(always)]
    pub fn store(self, values: &mut [f64]) {
        values[..S::WIDTH].copy_from_slice(self.values.as_ref());
    }

    /// As singles, which hold a settled residue exactly.
    #[inline(always)]
    pub fn packed(self) -> S::Packed {
        self.simd.pack(self.values)
    }

    #[inline(always)]
    pub fn unpacked(simd: S, singles: S::Packed) -> Self {
        Self::new(simd, simd.unpack(singles))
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

    /// For each of two vectors with no negative lane, a number that grows with the product of its lanes.
    #[inline(always)]
    pub fn log_products(self, other: Self) -> [u32; 2] {
        self.simd.log_products(self.values, other.values)
    }

    /// (2⁻ᵉ, e), where e is the exponent of a positive normal number under 2¹⁰²³.
    #[inline(always)]
    pub fn normaliser(self) -> (Self, Self) {
        let biased = |lane: usize| self.values[lane].to_bits() >> 52 & 0x7ff;
        let two_to_52 = (1u64 << 52) as f64;
        (
            Self::from_fn(self.simd, |lane| f64::from_bits(2046u64.wrapping_sub(biased(lane)) << 52)),
            Self::from_fn(self.simd, |lane| f64::from_bits(two_to_52.to_bits() | biased(lane)))
                - self.constant(two_to_52 + 1023.0),
        )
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

    /// Exchanges a and b in the lanes where self = other.
    #[inline(always)]
    pub fn swap_if_equal(self, other: Self, a: &mut Self, b: &mut Self) {
        (*a, *b) = (self.if_equal(other, *b, *a), self.if_equal(other, *a, *b));
    }

    /// One bit for each lane where self > other.
    #[inline(always)]
    pub fn greater_lanes(self, other: Self) -> u32 {
        self.simd.greater_lanes(self.values, other.values)
    }

    /// Whether every lane is under the limit, and so not NaN.
    #[inline(always)]
    pub fn is_under(self, limit: f64) -> bool {
        self.constant(limit).greater_lanes(self) == (1 << S::WIDTH) - 1
    }

    #[inline(always)]
    pub fn any_zero(self) -> bool {
        self.abs().greater_lanes(self.constant(0.0)) != (1 << S::WIDTH) - 1
    }
}

macro_rules! operators {
    ($($trait:ident $method:ident),*) => {$(
        impl<S: Vectors> $trait for Lanes<S> {
            type Output = Self;
            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                Self { values: self.simd.$method(self.values, other.values), ..self }
            }
        }
    )*};
}

operators!(Add add, Sub sub, Mul mul, Div div);

impl<S: Vectors> Neg for Lanes<S> {
    type Output = Self;
    #[inline(always)]
    fn neg(self) -> Self {
        self.constant(0.0) - self
    }
}

/// The lanes whose bits are set.
#[inline(always)]
pub(crate) fn lanes_in(mut bits: u32) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lane = (bits != 0).then(|| bits.trailing_zeros() as usize);
        bits &= bits.wrapping_sub(1);
        lane
    })
}

/// Exchanges one lane of two elements.
#[inline(always)]
pub(crate) fn swap_lane<S: Vectors>(elements: &mut [Lanes<S>], a: usize, b: usize, lane: usize) {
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
