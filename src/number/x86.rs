//! The vector operations with AVX2 and FMA, and with AVX-512.

use std::arch::x86_64::{__m128i, __m256, __m256d, __m256i, __m512, __m512d, _CMP_EQ_OQ, _CMP_GT_OQ};

use pulp::cast;
use pulp::x86::{V3, V4};

use super::Vectors;

macro_rules! operations {
    ($vector:ty, $element:ty, |$simd:ident| $($name:ident($($operand:ident),+) = $result:expr;)*) => {
        #[inline(never)]
        fn outlined<R>(self, body: impl FnOnce() -> R) -> R {
            self.0.vectorize(body)
        }

        #[inline(always)]
        fn splat(self, value: f64) -> Self::Doubles {
            cast([value as $element; size_of::<$vector>() / size_of::<$element>()])
        }

        $(#[inline(always)]
        fn $name(self, $($operand: Self::Doubles),+) -> Self::Doubles {
            let $simd = self.0;
            $(let $operand: $vector = cast!($operand);)+
            cast!($result)
        })*
    };
}

#[inline(always)]
fn sum_of_pairs(V3 { sse2, .. }: V3, pairs: __m256i) -> [u32; 2] {
    let [low, high]: [__m128i; 2] = cast!(pairs);
    let two = sse2._mm_add_epi32(low, high);
    let [sums, _]: [u64; 2] = cast!(sse2._mm_add_epi32(two, sse2._mm_unpackhi_epi64(two, two)));
    [sums as u32, (sums >> 32) as u32]
}

#[derive(Clone, Copy)]
#[repr(align(32))]
pub(crate) struct Avx2(V3);

impl Avx2 {
    pub fn detect() -> Option<Self> {
        V3::try_new().map(Self)
    }
}

impl Vectors for Avx2 {
    type Doubles = [f64; 4];
    type Packed = [f32; 4];
    type Singles = Avx2Singles;

    #[inline(always)]
    fn singles(self) -> Option<Avx2Singles> {
        Some(Avx2Singles(self.0))
    }

    #[inline(always)]
    fn narrow(self, low: [f64; 4], high: [f64; 4]) -> [f64; 4] {
        let avx = self.0.avx;
        cast!(avx._mm256_set_m128(avx._mm256_cvtpd_ps(cast!(high)), avx._mm256_cvtpd_ps(cast!(low))))
    }

    #[inline(always)]
    fn widen(self, singles: [f64; 4]) -> [[f64; 4]; 2] {
        let [low, high]: [[f32; 4]; 2] = cast!(singles);
        cast!([self.0.avx._mm256_cvtps_pd(cast!(low)), self.0.avx._mm256_cvtps_pd(cast!(high))])
    }

    #[inline(always)]
    fn pack(self, doubles: [f64; 4]) -> [f32; 4] {
        cast!(self.0.avx._mm256_cvtpd_ps(cast!(doubles)))
    }

    #[inline(always)]
    fn unpack(self, singles: [f32; 4]) -> [f64; 4] {
        cast!(self.0.avx._mm256_cvtps_pd(cast!(singles)))
    }

    #[inline(always)]
    fn greater_lanes(self, a: [f64; 4], b: [f64; 4]) -> u32 {
        self.0.avx._mm256_movemask_pd(self.0.avx._mm256_cmp_pd::<_CMP_GT_OQ>(cast!(a), cast!(b))) as u32
    }

    #[inline(always)]
    fn log_products(self, a: [f64; 4], b: [f64; 4]) -> [u32; 2] {
        let avx2 = self.0.avx2;
        let tops = avx2._mm256_blend_epi32::<0b1010_1010>(avx2._mm256_srli_epi64::<32>(cast!(a)), cast!(b));
        sum_of_pairs(self.0, avx2._mm256_srli_epi32::<3>(tops))
    }

    operations! { __m256d, f64, |s|
        add(a, b) = s.avx._mm256_add_pd(a, b);
        sub(a, b) = s.avx._mm256_sub_pd(a, b);
        mul(a, b) = s.avx._mm256_mul_pd(a, b);
        div(a, b) = s.avx._mm256_div_pd(a, b);
        max(a, b) = s.avx._mm256_max_pd(a, b);
        min(a, b) = s.avx._mm256_min_pd(a, b);
        abs(a) = s.avx._mm256_andnot_pd(s.avx._mm256_set1_pd(-0.0), a);
        sqrt(a) = s.avx._mm256_sqrt_pd(a);
        mul_add(a, b, c) = s.fma._mm256_fmadd_pd(a, b, c);
        mul_sub(a, b, c) = s.fma._mm256_fnmadd_pd(a, b, c);
        if_greater(a, b, yes, no) = s.avx._mm256_blendv_pd(no, yes, s.avx._mm256_cmp_pd::<_CMP_GT_OQ>(a, b));
        if_equal(a, b, yes, no) = s.avx._mm256_blendv_pd(no, yes, s.avx._mm256_cmp_pd::<_CMP_EQ_OQ>(a, b));
    }
}

#[derive(Clone, Copy)]
#[repr(align(32))]
pub(crate) struct Avx2Singles(V3);

impl Vectors for Avx2Singles {
    type Doubles = [f64; 4];
    type Packed = [f32; 4];
    type Singles = Self;

    operations! { __m256, f32, |s|
        add(a, b) = s.avx._mm256_add_ps(a, b);
        sub(a, b) = s.avx._mm256_sub_ps(a, b);
        mul(a, b) = s.avx._mm256_mul_ps(a, b);
        div(a, b) = s.avx._mm256_div_ps(a, b);
        max(a, b) = s.avx._mm256_max_ps(a, b);
        min(a, b) = s.avx._mm256_min_ps(a, b);
        abs(a) = s.avx._mm256_andnot_ps(s.avx._mm256_set1_ps(-0.0), a);
        sqrt(a) = s.avx._mm256_sqrt_ps(a);
        mul_add(a, b, c) = s.fma._mm256_fmadd_ps(a, b, c);
        mul_sub(a, b, c) = s.fma._mm256_fnmadd_ps(a, b, c);
        if_greater(a, b, yes, no) = s.avx._mm256_blendv_ps(no, yes, s.avx._mm256_cmp_ps::<_CMP_GT_OQ>(a, b));
        if_equal(a, b, yes, no) = s.avx._mm256_blendv_ps(no, yes, s.avx._mm256_cmp_ps::<_CMP_EQ_OQ>(a, b));
    }
}

#[derive(Clone, Copy)]
#[repr(align(64))]
pub(crate) struct Avx512(V4);

impl Avx512 {
    pub fn detect() -> Option<Self> {
        V4::try_new().map(Self)
    }
}

impl Vectors for Avx512 {
    type Doubles = [f64; 8];
    type Packed = [f32; 8];
    type Singles = Avx512Singles;

    #[inline(always)]
    fn singles(self) -> Option<Avx512Singles> {
        Some(Avx512Singles(self.0))
    }

    #[inline(always)]
    fn narrow(self, low: [f64; 8], high: [f64; 8]) -> [f64; 8] {
        let V4 { avx512f, avx512dq, .. } = self.0;
        let low = avx512f._mm512_castps256_ps512(avx512f._mm512_cvtpd_ps(cast!(low)));
        cast!(avx512dq._mm512_insertf32x8::<1>(low, avx512f._mm512_cvtpd_ps(cast!(high))))
    }

    #[inline(always)]
    fn widen(self, singles: [f64; 8]) -> [[f64; 8]; 2] {
        let [low, high]: [[f32; 8]; 2] = cast!(singles);
        cast!([self.0.avx512f._mm512_cvtps_pd(cast!(low)), self.0.avx512f._mm512_cvtps_pd(cast!(high))])
    }

    #[inline(always)]
    fn pack(self, doubles: [f64; 8]) -> [f32; 8] {
        cast!(self.0.avx512f._mm512_cvtpd_ps(cast!(doubles)))
    }

    #[inline(always)]
    fn unpack(self, singles: [f32; 8]) -> [f64; 8] {
        cast!(self.0.avx512f._mm512_cvtps_pd(cast!(singles)))
    }

    #[inline(always)]
    fn greater_lanes(self, a: [f64; 8], b: [f64; 8]) -> u32 {
        self.0.avx512f._mm512_cmp_pd_mask::<_CMP_GT_OQ>(cast!(a), cast!(b)).into()
    }

    #[inline(always)]
    fn log_products(self, a: [f64; 8], b: [f64; 8]) -> [u32; 2] {
        let V4 { avx2, avx512f, .. } = self.0;
        let tops = avx512f._mm512_mask_shuffle_epi32::<0b1111_0101>(cast!(b), 0x5555, cast!(a));
        let [low, high]: [__m256i; 2] = cast!(avx512f._mm512_srli_epi32::<3>(tops));
        sum_of_pairs(*self.0, avx2._mm256_add_epi32(low, high))
    }

    operations! { __m512d, f64, |s|
        add(a, b) = s.avx512f._mm512_add_pd(a, b);
        sub(a, b) = s.avx512f._mm512_sub_pd(a, b);
        mul(a, b) = s.avx512f._mm512_mul_pd(a, b);
        div(a, b) = s.avx512f._mm512_div_pd(a, b);
        max(a, b) = s.avx512f._mm512_max_pd(a, b);
        min(a, b) = s.avx512f._mm512_min_pd(a, b);
        abs(a) = s.avx512f._mm512_abs_pd(a);
        sqrt(a) = s.avx512f._mm512_sqrt_pd(a);
        mul_add(a, b, c) = s.avx512f._mm512_fmadd_pd(a, b, c);
        mul_sub(a, b, c) = s.avx512f._mm512_fnmadd_pd(a, b, c);
        if_greater(a, b, yes, no) =
            s.avx512f._mm512_mask_blend_pd(s.avx512f._mm512_cmp_pd_mask::<_CMP_GT_OQ>(a, b), no, yes);
        if_equal(a, b, yes, no) =
            s.avx512f._mm512_mask_blend_pd(s.avx512f._mm512_cmp_pd_mask::<_CMP_EQ_OQ>(a, b), no, yes);
    }
}

#[derive(Clone, Copy)]
#[repr(align(64))]
pub(crate) struct Avx512Singles(V4);

impl Vectors for Avx512Singles {
    type Doubles = [f64; 8];
    type Packed = [f32; 8];
    type Singles = Self;

    operations! { __m512, f32, |s|
        add(a, b) = s.avx512f._mm512_add_ps(a, b);
        sub(a, b) = s.avx512f._mm512_sub_ps(a, b);
        mul(a, b) = s.avx512f._mm512_mul_ps(a, b);
        div(a, b) = s.avx512f._mm512_div_ps(a, b);
        max(a, b) = s.avx512f._mm512_max_ps(a, b);
        min(a, b) = s.avx512f._mm512_min_ps(a, b);
        abs(a) = s.avx512f._mm512_abs_ps(a);
        sqrt(a) = s.avx512f._mm512_sqrt_ps(a);
        mul_add(a, b, c) = s.avx512f._mm512_fmadd_ps(a, b, c);
        mul_sub(a, b, c) = s.avx512f._mm512_fnmadd_ps(a, b, c);
        if_greater(a, b, yes, no) =
            s.avx512f._mm512_mask_blend_ps(s.avx512f._mm512_cmp_ps_mask::<_CMP_GT_OQ>(a, b), no, yes);
        if_equal(a, b, yes, no) =
            s.avx512f._mm512_mask_blend_ps(s.avx512f._mm512_cmp_ps_mask::<_CMP_EQ_OQ>(a, b), no, yes);
    }
}
