//! The vector operations with AVX2 and FMA.

use std::arch::x86_64::{__m256, __m256d, _CMP_EQ_OQ, _CMP_GT_OQ};

use pulp::cast;
use pulp::x86::V3;

use super::simd::{Four, Simd};

macro_rules! operations {
    ($vector:ty, |$this:ident| $simd:ident = $instructions:expr; $($name:ident($($operand:ident),+) = $result:expr;)*) => {
        #[inline(never)]
        fn outlined<R>($this, body: impl FnOnce() -> R) -> R {
            $instructions.vectorize(body)
        }

        $(#[inline(always)]
        fn $name($this, $($operand: Four),+) -> Four {
            let $simd = $instructions;
            $(let $operand: $vector = cast!($operand);)+
            cast!($result)
        })*
    };
}

impl Simd for V3 {
    type Singles = Singles;

    #[inline(always)]
    fn singles(self) -> Option<Singles> {
        Some(Singles(self))
    }

    #[inline(always)]
    fn narrow(self, low: Four, high: Four) -> Four {
        let (low, high) = (self.avx._mm256_cvtpd_ps(cast!(low)), self.avx._mm256_cvtpd_ps(cast!(high)));
        cast!(self.avx._mm256_set_m128(high, low))
    }

    #[inline(always)]
    fn widen(self, singles: Four) -> [Four; 2] {
        let [low, high]: [[f32; 4]; 2] = cast!(singles);
        cast!([self.avx._mm256_cvtps_pd(cast!(low)), self.avx._mm256_cvtps_pd(cast!(high))])
    }

    operations! { __m256d, |self| s = self;
        add(a, b) = s.avx._mm256_add_pd(a, b);
        sub(a, b) = s.avx._mm256_sub_pd(a, b);
        mul(a, b) = s.avx._mm256_mul_pd(a, b);
        div(a, b) = s.avx._mm256_div_pd(a, b);
        max(a, b) = s.avx._mm256_max_pd(a, b);
        min(a, b) = s.avx._mm256_min_pd(a, b);
        abs(a) = s.avx._mm256_andnot_pd(s.avx._mm256_set1_pd(-0.0), a);
        sqrt(a) = s.avx._mm256_sqrt_pd(a);
        swap_neighbours(a) = s.avx._mm256_permute_pd::<0b0101>(a);
        swap_halves(a) = s.avx._mm256_permute2f128_pd::<1>(a, a);
        mul_add(a, b, c) = s.fma._mm256_fmadd_pd(a, b, c);
        mul_sub(a, b, c) = s.fma._mm256_fnmadd_pd(a, b, c);
        if_greater(a, b, yes, no) = s.avx._mm256_blendv_pd(no, yes, s.avx._mm256_cmp_pd::<_CMP_GT_OQ>(a, b));
        if_equal(a, b, yes, no) = s.avx._mm256_blendv_pd(no, yes, s.avx._mm256_cmp_pd::<_CMP_EQ_OQ>(a, b));
    }
}

/// Eight singles in the bits of four doubles.
#[derive(Clone, Copy)]
pub(crate) struct Singles(V3);

impl Simd for Singles {
    type Singles = Self;

    #[inline(always)]
    fn splat(self, value: f64) -> Four {
        cast!([value as f32; 8])
    }

    operations! { __m256, |self| s = self.0;
        add(a, b) = s.avx._mm256_add_ps(a, b);
        sub(a, b) = s.avx._mm256_sub_ps(a, b);
        mul(a, b) = s.avx._mm256_mul_ps(a, b);
        div(a, b) = s.avx._mm256_div_ps(a, b);
        max(a, b) = s.avx._mm256_max_ps(a, b);
        min(a, b) = s.avx._mm256_min_ps(a, b);
        abs(a) = s.avx._mm256_andnot_ps(s.avx._mm256_set1_ps(-0.0), a);
        sqrt(a) = s.avx._mm256_sqrt_ps(a);
        swap_neighbours(a) = s.avx._mm256_permute_ps::<0b0100_1110>(a);
        swap_halves(a) = s.avx._mm256_permute2f128_ps::<1>(a, a);
        mul_add(a, b, c) = s.fma._mm256_fmadd_ps(a, b, c);
        mul_sub(a, b, c) = s.fma._mm256_fnmadd_ps(a, b, c);
        if_greater(a, b, yes, no) = s.avx._mm256_blendv_ps(no, yes, s.avx._mm256_cmp_ps::<_CMP_GT_OQ>(a, b));
        if_equal(a, b, yes, no) = s.avx._mm256_blendv_ps(no, yes, s.avx._mm256_cmp_ps::<_CMP_EQ_OQ>(a, b));
    }
}
