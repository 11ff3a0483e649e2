//! Complex numbers of about 106 bits, one to a lane, and sums of their products.
//!
//! Each real part is high + low, with |low| ≤ u·|high|. A sum starts from an offset that is so large
//! that any two of its running values are within a factor of 2. Their difference is then exact, and
//! one fused multiply-add recovers what a step rounded off: six operations a product, and no branch.

use num_complex::Complex64;

use crate::number::{ComplexLanes, Lanes, ROUNDOFF, Vectors, WithVectors, dispatch_up_to};

/// u², the unit of every error here.
pub(super) const UNIT: f64 = ROUNDOFF * ROUNDOFF;
/// The relative error of [`Twofold::times`]. Each `norm_above` is within √2 of the modulus.
pub(super) const PRODUCT_ERROR: f64 = 2.0 * sum_error(2);
/// The relative error of [`Twofold::reciprocal`]: that of its two sums, and Newton's (6u)².
pub(super) const RECIPROCAL_ERROR: f64 = (2.1 + 1.5) * sum_error(2) + 36.0 * UNIT;
/// The offset over the bound. Running values stay from 2.09 to 4.11 times the bound.
const OFFSET: f64 = 3.1;

/// The most modulus of the error of a [`Sum`], over its bound B, after m real products in each part.
///
/// A step rounds off at most w = 4.2u·B. That meets three roundings, and joins a low part of at most
/// (j + 1)·w + 2u·B at step j. A part so errs by (2.1m² + 21m + 10)·u²·B, and the modulus by √2 more.
pub(super) const fn sum_error(products: usize) -> f64 {
    let shifted = products as f64 + 5.0;
    3.2 * shifted * shifted * UNIT
}

/// Whether the kernels' multiply-add rounds once, as everything here needs.
pub(super) fn is_fused(portable: bool) -> bool {
    struct Probe;
    impl WithVectors for Probe {
        type Output = bool;
        #[inline(always)]
        fn with_vectors<S: Vectors>(self, simd: S) -> bool {
            let [one, over, under] = [0.0, f64::EPSILON, -f64::EPSILON].map(|x| Lanes::splat(simd, 1.0 + x));
            one.minus(over, under).values[0] != 0.0
        }
    }
    dispatch_up_to(usize::MAX, portable, Probe)
}

/// One number: its high and low parts.
pub(super) type Scalar = [Complex64; 2];

#[derive(Clone, Copy)]
pub(super) struct Twofold<S: Vectors> {
    pub high: ComplexLanes<S>,
    pub low: ComplexLanes<S>,
}

impl<S: Vectors> Twofold<S> {
    #[inline(always)]
    pub fn real(value: Lanes<S>) -> Self {
        let zero = value.constant(0.0);
        Self { high: ComplexLanes { re: value, im: zero }, low: ComplexLanes { re: zero, im: zero } }
    }

    #[inline(always)]
    pub fn splat(simd: S, [high, low]: Scalar) -> Self {
        Self {
            high: ComplexLanes { re: Lanes::splat(simd, high.re), im: Lanes::splat(simd, high.im) },
            low: ComplexLanes { re: Lanes::splat(simd, low.re), im: Lanes::splat(simd, low.im) },
        }
    }

    #[inline(always)]
    pub fn lane(&self, lane: usize) -> Scalar {
        [self.high.lane(lane), self.low.lane(lane)]
    }

    #[inline(always)]
    pub fn set_lane(&mut self, lane: usize, [high, low]: Scalar) {
        (self.high.re.values[lane], self.high.im.values[lane]) = (high.re, high.im);
        (self.low.re.values[lane], self.low.im.values[lane]) = (low.re, low.im);
    }

    #[inline(always)]
    pub fn parts_mut(&mut self) -> [&mut Lanes<S>; 4] {
        [&mut self.high.re, &mut self.high.im, &mut self.low.re, &mut self.low.im]
    }

    #[inline(always)]
    pub fn times(&self, other: &Self) -> Self {
        let mut sum = Sum::new(self.high.norm_above() * other.high.norm_above());
        sum.take::<ADD>(self, other);
        sum.finish()
    }

    /// One step of Newton's method from the reciprocal in doubles, for a modulus within 1e±100.
    #[inline(always)]
    pub fn reciprocal(&self) -> Self {
        let one = Self::real(self.high.re.constant(1.0));
        let guess = Self { high: self.high.reciprocal(), ..one };
        let mut residual = Sum::starting_at(&one, one.high.re.constant(2.1));
        residual.take::<SUBTRACT>(self, &guess);
        let mut sum = Sum::starting_at(&guess, guess.high.norm_above());
        sum.take::<ADD>(&guess, &residual.finish());
        sum.finish()
    }

    #[inline(always)]
    fn re(&self) -> Pair<S> {
        Pair { high: self.high.re, low: self.low.re }
    }

    #[inline(always)]
    fn im(&self) -> Pair<S> {
        Pair { high: self.high.im, low: self.low.im }
    }
}

pub(super) const ADD: bool = true;
pub(super) const SUBTRACT: bool = false;

/// One real part of a number or of a sum.
#[derive(Clone, Copy)]
struct Pair<S: Vectors> {
    high: Lanes<S>,
    low: Lanes<S>,
}

impl<S: Vectors> Pair<S> {
    #[inline(always)]
    fn with_offset(self, offset: Lanes<S>) -> Self {
        let high = offset + self.high;
        Self { high, low: (self.high - (high - offset)) + self.low }
    }

    #[inline(always)]
    fn take(&mut self, adds: bool, a: Self, b: Self) {
        #[inline(always)]
        fn fused<S: Vectors>(adds: bool, sum: Lanes<S>, a: Lanes<S>, b: Lanes<S>) -> Lanes<S> {
            if adds { sum.plus(a, b) } else { sum.minus(a, b) }
        }
        let high = fused(adds, self.high, a.high, b.high);
        let lost = fused(adds, self.high - high, a.high, b.high);
        let rest = fused(adds, fused(adds, lost, a.high, b.low), a.low, b.high);
        *self = Self { high, low: self.low + rest };
    }

    /// Exact, since the high part less the offset is a multiple of the low part's last place.
    #[inline(always)]
    fn without_offset(self, offset: Lanes<S>) -> Self {
        let coarse = self.high - offset;
        let high = coarse + self.low;
        Self { high, low: self.low - (high - coarse) }
    }
}

/// A sum under way. The moduli of its start and of all its products add up to at most 1.01 times
/// the bound that it was given.
pub(super) struct Sum<S: Vectors> {
    offset: Lanes<S>,
    re: Pair<S>,
    im: Pair<S>,
}

impl<S: Vectors> Sum<S> {
    #[inline(always)]
    pub fn new(bound: Lanes<S>) -> Self {
        let offset = bound * bound.constant(OFFSET);
        let zero = Pair { high: offset, low: bound.constant(0.0) };
        Self { offset, re: zero, im: zero }
    }

    #[inline(always)]
    pub fn starting_at(start: &Twofold<S>, bound: Lanes<S>) -> Self {
        let offset = bound * bound.constant(OFFSET);
        Self { offset, re: start.re().with_offset(offset), im: start.im().with_offset(offset) }
    }

    /// Adds or subtracts a·b, which is two real products in each part.
    #[inline(always)]
    pub fn take<const ADDS: bool>(&mut self, a: &Twofold<S>, b: &Twofold<S>) {
        self.re.take(ADDS, a.re(), b.re());
        self.im.take(ADDS, a.re(), b.im());
        self.re.take(!ADDS, a.im(), b.im());
        self.im.take(ADDS, a.im(), b.re());
    }

    /// Adds a real multiple of b, which is one real product in each part.
    #[inline(always)]
    pub fn add_multiple(&mut self, [high, low]: [f64; 2], b: &Twofold<S>) {
        let factor = Pair { high: self.offset.constant(high), low: self.offset.constant(low) };
        self.re.take(ADD, factor, b.re());
        self.im.take(ADD, factor, b.im());
    }

    /// Adds or subtracts Σ aⱼ·bⱼ, and finishes.
    #[inline(always)]
    pub fn finish_with<const ADDS: bool>(mut self, a: &[Twofold<S>], b: &[Twofold<S>]) -> Twofold<S> {
        for (a, b) in a.iter().zip(b) {
            self.take::<ADDS>(a, b);
        }
        self.finish()
    }

    #[inline(always)]
    pub fn finish(self) -> Twofold<S> {
        let (re, im) = (self.re.without_offset(self.offset), self.im.without_offset(self.offset));
        Twofold {
            high: ComplexLanes { re: re.high, im: im.high },
            low: ComplexLanes { re: re.low, im: im.low },
        }
    }
}
