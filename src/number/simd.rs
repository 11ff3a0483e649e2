//! The instructions behind [`Lanes`](super::Lanes), and their choice at run time.

use super::LANES;

pub(super) type Four = [f64; LANES];

/// Operations on four doubles. A value of the type is proof that the processor has them.
pub(crate) trait Simd: Copy {
    /// The same operations on eight singles, which are carried in the bits of four doubles.
    type Singles: Simd;

    /// `None` where they would be no quicker. The next two are then not called.
    #[inline(always)]
    fn singles(self) -> Option<Self::Singles> {
        None
    }
    /// Eight singles from twice four doubles.
    fn narrow(self, _: Four, _: Four) -> Four {
        unreachable!("there are no singles")
    }
    fn widen(self, _: Four) -> [Four; 2] {
        unreachable!("there are no singles")
    }

    #[inline(always)]
    fn splat(self, value: f64) -> Four {
        [value; LANES]
    }
    fn add(self, a: Four, b: Four) -> Four;
    fn sub(self, a: Four, b: Four) -> Four;
    fn mul(self, a: Four, b: Four) -> Four;
    fn div(self, a: Four, b: Four) -> Four;
    fn max(self, a: Four, b: Four) -> Four;
    fn min(self, a: Four, b: Four) -> Four;
    fn abs(self, a: Four) -> Four;
    fn sqrt(self, a: Four) -> Four;
    /// Lanes 1, 0, 3, 2.
    fn swap_neighbours(self, a: Four) -> Four;
    /// Lanes 2, 3, 0, 1.
    fn swap_halves(self, a: Four) -> Four;
    /// c + a·b, with one rounding or two.
    fn mul_add(self, a: Four, b: Four, c: Four) -> Four;
    /// c − a·b, with one rounding or two.
    fn mul_sub(self, a: Four, b: Four, c: Four) -> Four;
    fn if_greater(self, a: Four, b: Four, yes: Four, no: Four) -> Four;
    fn if_equal(self, a: Four, b: Four, yes: Four, no: Four) -> Four;
    /// Runs an `#[inline(always)]` closure as a function of its own, with these instructions.
    fn outlined<R>(self, body: impl FnOnce() -> R) -> R;
}

/// A kernel, written once for any instructions. `with_simd` and all that it calls with vectors
/// must be `#[inline(always)]`, so as to be compiled with the instructions that [`dispatch`] enables.
pub(crate) trait WithSimd {
    type Output;
    fn with_simd<S: Simd>(self, simd: S) -> Self::Output;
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
    if let Some(simd) = pulp::x86::V3::try_new().filter(|_| !portable) {
        return outlined!(simd, kernel.with_simd(simd));
    }
    let _ = portable;
    kernel.with_simd(Portable)
}

/// Plain arithmetic, which the compiler turns into SSE2 or NEON.
#[derive(Clone, Copy)]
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

impl Simd for Portable {
    type Singles = Self;
    #[inline(never)]
    fn outlined<R>(self, body: impl FnOnce() -> R) -> R {
        body()
    }
    #[inline]
    fn swap_neighbours(self, [a, b, c, d]: Four) -> Four {
        [b, a, d, c]
    }

    #[inline]
    fn swap_halves(self, [a, b, c, d]: Four) -> Four {
        [c, d, a, b]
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
