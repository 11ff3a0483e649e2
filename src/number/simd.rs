//! The instructions behind [`Lanes`](super::Lanes), and their choice at run time.

use super::vectors::{Four, LANES, Simd, Vectors};

/// A kernel, written once for any instructions. `with_simd` and all that it calls with vectors
/// must be `#[inline(always)]`, so as to be compiled with the instructions that [`dispatch`] enables.
pub(crate) trait WithSimd {
    type Output;
    fn with_simd<S: Simd>(self, simd: S) -> Self::Output;
}

/// As [`WithSimd`], for a kernel that takes vectors of any width.
pub(crate) trait WithVectors {
    type Output;
    fn with_vectors<S: Vectors>(self, simd: S) -> Self::Output;
}

/// Evaluates an expression in a function of its own. A kernel made of small functions keeps its
/// loops in registers, and compiles sooner.
macro_rules! outlined {
    ($simd:expr, $body:expr) => {
        $simd.outlined(
            #[inline(always)]
            || $body,
        )
    };
}
pub(crate) use outlined;

/// Runs a kernel with AVX2 and FMA where they exist, unless it is to be `portable`.
pub(crate) fn dispatch<K: WithSimd>(portable: bool, kernel: K) -> K::Output {
    #[cfg(target_arch = "x86_64")]
    if let Some(simd) = super::x86::Avx2::detect().filter(|_| !portable) {
        return outlined!(simd, kernel.with_simd(simd));
    }
    let _ = portable;
    kernel.with_simd(Portable)
}

/// As [`dispatch`], but with AVX-512 where it exists and over [`LANES`] lanes are of use.
pub(crate) fn dispatch_up_to<K: WithVectors>(lanes: usize, portable: bool, kernel: K) -> K::Output {
    struct Narrow<K>(K);
    impl<K: WithVectors> WithSimd for Narrow<K> {
        type Output = K::Output;
        #[inline(always)]
        fn with_simd<S: Simd>(self, simd: S) -> K::Output {
            self.0.with_vectors(simd)
        }
    }
    #[cfg(target_arch = "x86_64")]
    if let Some(simd) = super::x86::Avx512::detect().filter(|_| !portable && lanes > LANES) {
        return outlined!(simd, kernel.with_vectors(simd));
    }
    let _ = lanes;
    dispatch(portable, Narrow(kernel))
}

/// The width of the vectors that [`dispatch_up_to`] gives a kernel.
pub(crate) fn width_up_to(lanes: usize, portable: bool) -> usize {
    struct Width;
    impl WithVectors for Width {
        type Output = usize;
        fn with_vectors<S: Vectors>(self, _: S) -> usize {
            S::WIDTH
        }
    }
    dispatch_up_to(lanes, portable, Width)
}

/// Plain arithmetic, which the compiler turns into SSE2 or NEON.
#[derive(Clone, Copy)]
#[repr(align(32))]
struct Portable;

/// c + a·b, fused on the targets where that is always one instruction.
#[inline]
fn mul_add(a: f64, b: f64, c: f64) -> f64 {
    if cfg!(target_arch = "aarch64") { a.mul_add(b, c) } else { c + a * b }
}

macro_rules! portable {
    ($($name:ident($($operand:ident),+) = $result:expr;)*) => {$(
        #[inline]
        fn $name(self, $($operand: Four),+) -> Four {
            let lane = |$($operand: f64),+| $result;
            [lane($($operand[0]),+), lane($($operand[1]),+), lane($($operand[2]),+), lane($($operand[3]),+)]
        }
    )*};
}

impl Vectors for Portable {
    type Doubles = Four;
    type Packed = [f32; LANES];
    type Singles = Self;
    #[inline(never)]
    fn outlined<R>(self, body: impl FnOnce() -> R) -> R {
        body()
    }
    #[inline]
    fn splat(self, value: f64) -> Four {
        [value; LANES]
    }

    portable! { add(a, b) = a + b;
        sub(a, b) = a - b;
        mul(a, b) = a * b;
        div(a, b) = a / b;
        max(a, b) = if a > b { a } else { b };
        min(a, b) = if a < b { a } else { b };
        abs(a) = a.abs();
        sqrt(a) = a.sqrt();
        mul_add(a, b, c) = mul_add(a, b, c);
        mul_sub(a, b, c) = mul_add(-a, b, c);
        if_greater(a, b, yes, no) = if a > b { yes } else { no };
        if_equal(a, b, yes, no) = if a == b { yes } else { no };
    }
}
