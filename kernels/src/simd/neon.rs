//! NEON: two lanes.

use super::{Vector, intrinsics};
use std::arch::aarch64::*;

#[derive(Clone, Copy)]
pub struct Neon(float64x2_t);

#[inline]
#[target_feature(enable = "neon")]
fn pin(mut vector: float64x2_t) -> float64x2_t {
    // SAFETY: the assembly is empty.
    unsafe { std::arch::asm!("/* {0:v} */", inout(vreg) vector, options(nomem, nostack, preserves_flags)) };
    vector
}

impl Vector for Neon {
    const LANES: usize = 2;
    const CENTRE: u64 = 0;

    intrinsics! {
        fn splat(value: f64) { vdupq_n_f64(value) }
        fn load(values: &[f64]) { vld1q_f64(values[..2].as_ptr()) }
        fn load_integers(values: &[u64]) { vreinterpretq_f64_u64(vld1q_u64(values[..2].as_ptr())) }
        fn add(self, other: Self) { vaddq_f64(self.0, other.0) }
        fn sub(self, other: Self) { vsubq_f64(self.0, other.0) }
        fn mul(self, other: Self) { vmulq_f64(self.0, other.0) }
        fn div(self, other: Self) { vdivq_f64(self.0, other.0) }
        fn sqrt(self) { vsqrtq_f64(self.0) }
        fn abs(self) { vabsq_f64(self.0) }
        fn round(self) { vrndnq_f64(self.0) }
        fn mul_add(self, factor: Self, term: Self) { vfmaq_f64(term.0, self.0, factor.0) }
        fn sub_product(self, factor: Self, term: Self) { vfmsq_f64(term.0, self.0, factor.0) }
        fn residual(self, factor: Self, term: Self) { vfmaq_f64(vnegq_f64(term.0), self.0, factor.0) }
        fn inverse_sqrt(self) {
            // The estimate has 8 bits, and one Newton step makes that 15.
            let rough = vrsqrteq_f64(self.0);
            let estimate = vmulq_f64(rough, vrsqrtsq_f64(vmulq_f64(self.0, rough), rough));
            self.refine_inverse_sqrt::<3>(Self(estimate)).0
        }
        fn add_integers(self, other: Self) {
            vreinterpretq_f64_u64(vaddq_u64(vreinterpretq_u64_f64(self.0), vreinterpretq_u64_f64(other.0)))
        }
        fn negate_if_odd(self, parity: Self) {
            let sign = vshlq_n_u64::<63>(vreinterpretq_u64_f64(parity.0));
            vreinterpretq_f64_u64(veorq_u64(vreinterpretq_u64_f64(self.0), sign))
        }
        fn to_exponent(self) { vreinterpretq_f64_u64(vshlq_n_u64::<52>(vreinterpretq_u64_f64(self.0))) }
        fn to_turns(self) { vcvtq_n_f64_s64::<64>(vreinterpretq_s64_f64(self.0)) }
        fn exponent_bits(self) { vreinterpretq_f64_u64(vshrq_n_u64::<52>(vreinterpretq_u64_f64(self.0))) }
        fn pinned(self) { pin(self.0) }
        fn centred(self, _centring: &[Self; 2]) { vcvtq_n_f64_s64::<64>(vreinterpretq_s64_f64(self.0)) }
    }

    #[inline(always)]
    fn store(self, values: &mut [f64]) {
        // SAFETY: the CPU has NEON, as the trait's contract says, and the slice holds two values.
        unsafe { vst1q_f64(values[..2].as_mut_ptr(), self.0) }
    }
}
