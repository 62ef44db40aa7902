//! AVX2 with FMA: four lanes.

use super::{SHIFTED_CENTRE, Vector, intrinsics};
use std::arch::x86_64::*;

#[derive(Clone, Copy)]
#[repr(transparent)]
pub struct Avx2(pub __m256d);

#[inline]
#[target_feature(enable = "avx")]
fn pin(mut vector: __m256d) -> __m256d {
    // SAFETY: the assembly is empty.
    unsafe { std::arch::asm!("/* {0} */", inout(ymm_reg) vector, options(nomem, nostack, preserves_flags)) };
    vector
}

impl Vector for Avx2 {
    const LANES: usize = 4;
    const CENTRE: u64 = SHIFTED_CENTRE;
    const FEW_REGISTERS: bool = true;

    intrinsics! {
        fn splat(value: f64) { _mm256_set1_pd(value) }
        fn load(values: &[f64]) { _mm256_loadu_pd(values[..4].as_ptr()) }
        fn load_integers(values: &[u64]) { _mm256_loadu_pd(values[..4].as_ptr().cast()) }
        fn add(self, other: Self) { _mm256_add_pd(self.0, other.0) }
        fn sub(self, other: Self) { _mm256_sub_pd(self.0, other.0) }
        fn mul(self, other: Self) { _mm256_mul_pd(self.0, other.0) }
        fn div(self, other: Self) { _mm256_div_pd(self.0, other.0) }
        fn sqrt(self) { _mm256_sqrt_pd(self.0) }
        fn abs(self) { _mm256_andnot_pd(_mm256_set1_pd(-0.0), self.0) }
        fn round(self) { _mm256_round_pd::<{ _MM_FROUND_TO_NEAREST_INT | _MM_FROUND_NO_EXC }>(self.0) }
        fn mul_add(self, factor: Self, term: Self) { _mm256_fmadd_pd(self.0, factor.0, term.0) }
        fn sub_product(self, factor: Self, term: Self) { _mm256_fnmadd_pd(self.0, factor.0, term.0) }
        fn residual(self, factor: Self, term: Self) { _mm256_fmsub_pd(self.0, factor.0, term.0) }
        fn inverse_sqrt(self) {
            let estimate = _mm256_cvtps_pd(_mm_rsqrt_ps(_mm256_cvtpd_ps(self.0)));
            self.refine_inverse_sqrt::<4>(Self(estimate)).0
        }
        fn add_integers(self, other: Self) {
            _mm256_castsi256_pd(_mm256_add_epi64(_mm256_castpd_si256(self.0), _mm256_castpd_si256(other.0)))
        }
        fn negate_if_odd(self, parity: Self) {
            let sign = _mm256_slli_epi64::<63>(_mm256_castpd_si256(parity.0));
            _mm256_xor_pd(self.0, _mm256_castsi256_pd(sign))
        }
        fn to_exponent(self) { _mm256_castsi256_pd(_mm256_slli_epi64::<52>(_mm256_castpd_si256(self.0))) }
        fn to_turns(self) {
            _mm256_or_pd(_mm256_castsi256_pd(_mm256_srli_epi64::<12>(_mm256_castpd_si256(self.0))), _mm256_set1_pd(1.0))
        }
        fn exponent_bits(self) { _mm256_castsi256_pd(_mm256_srli_epi64::<52>(_mm256_castpd_si256(self.0))) }
        fn pinned(self) { pin(self.0) }
        fn centred(self, centring: &[Self; 2]) {
            let mantissa = _mm256_castsi256_pd(_mm256_srli_epi64::<12>(_mm256_castpd_si256(self.0)));
            _mm256_sub_pd(_mm256_or_pd(mantissa, centring[0].0), centring[1].0)
        }
    }

    #[inline(always)]
    fn store(self, values: &mut [f64]) {
        // SAFETY: the CPU has AVX, as the trait's contract says, and the slice holds four values.
        unsafe { _mm256_storeu_pd(values[..4].as_mut_ptr(), self.0) }
    }
}
