//! AVX-512 F and DQ: eight lanes.

use super::{Vector, intrinsics};
use crate::arithmetic::power_of_two;
use std::arch::x86_64::*;

#[derive(Clone, Copy)]
pub struct Avx512(__m512d);

#[inline]
#[target_feature(enable = "avx512f")]
fn pin(mut vector: __m512d) -> __m512d {
    // SAFETY: the assembly is empty.
    unsafe { std::arch::asm!("/* {0} */", inout(zmm_reg) vector, options(nomem, nostack, preserves_flags)) };
    vector
}

impl Vector for Avx512 {
    const LANES: usize = 8;
    const CENTRE: u64 = 0;
    const SCALING_COSTS: bool = true;

    intrinsics! {
        fn splat(value: f64) { _mm512_set1_pd(value) }
        fn load(values: &[f64]) { _mm512_loadu_pd(values[..8].as_ptr()) }
        fn load_integers(values: &[u64]) { _mm512_loadu_pd(values[..8].as_ptr().cast()) }
        fn add(self, other: Self) { _mm512_add_pd(self.0, other.0) }
        fn sub(self, other: Self) { _mm512_sub_pd(self.0, other.0) }
        fn mul(self, other: Self) { _mm512_mul_pd(self.0, other.0) }
        fn div(self, other: Self) { _mm512_div_pd(self.0, other.0) }
        fn sqrt(self) { _mm512_sqrt_pd(self.0) }
        fn abs(self) { _mm512_abs_pd(self.0) }
        fn round(self) { _mm512_roundscale_pd::<{ _MM_FROUND_TO_NEAREST_INT | _MM_FROUND_NO_EXC }>(self.0) }
        fn mul_add(self, factor: Self, term: Self) { _mm512_fmadd_pd(self.0, factor.0, term.0) }
        fn sub_product(self, factor: Self, term: Self) { _mm512_fnmadd_pd(self.0, factor.0, term.0) }
        fn residual(self, factor: Self, term: Self) { _mm512_fmsub_pd(self.0, factor.0, term.0) }
        fn inverse_sqrt(self) { self.refine_inverse_sqrt::<3>(Self(_mm512_rsqrt14_pd(self.0))).0 }
        fn add_integers(self, other: Self) {
            _mm512_castsi512_pd(_mm512_add_epi64(_mm512_castpd_si512(self.0), _mm512_castpd_si512(other.0)))
        }
        fn negate_if_odd(self, parity: Self) {
            let sign = _mm512_slli_epi64::<63>(_mm512_castpd_si512(parity.0));
            _mm512_xor_pd(self.0, _mm512_castsi512_pd(sign))
        }
        fn to_exponent(self) { _mm512_castsi512_pd(_mm512_slli_epi64::<52>(_mm512_castpd_si512(self.0))) }
        fn to_turns(self) {
            _mm512_or_pd(_mm512_castsi512_pd(_mm512_srli_epi64::<12>(_mm512_castpd_si512(self.0))), _mm512_set1_pd(1.0))
        }
        fn exponent_bits(self) { _mm512_castsi512_pd(_mm512_srli_epi64::<52>(_mm512_castpd_si512(self.0))) }
        fn pinned(self) { pin(self.0) }
        fn centred(self, centring: &[Self; 2]) { _mm512_mul_pd(self.unscaled(centring).0, _mm512_set1_pd(power_of_two(-64))) }
        fn unscaled(self, _centring: &[Self; 2]) { _mm512_cvtepi64_pd(_mm512_castpd_si512(self.0)) }
    }

    #[inline(always)]
    fn store(self, values: &mut [f64]) {
        // SAFETY: the CPU has AVX-512, as the trait's contract says, and the slice holds eight values.
        unsafe { _mm512_storeu_pd(values[..8].as_mut_ptr(), self.0) }
    }
}
