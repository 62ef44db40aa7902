//! The value loop, which turns a transform F of size M into real samples.
//!
//! ```text
//! Z_i = gain(i/M)·Re(F_i·exp(2πi·phase(u))) + offset(u)      with u = i/half_width
//! ```
//!
//! The gain is 1 over the Fourier transform of the bump that the bins were spread with. The phase and
//! the offset are Chebyshev series that the caller fits: what is not linear in θ, and the remainder of
//! the Riemann–Siegel formula.
//!
//! The tuned form differs from the one in `plain.rs` in taking a row of eight samples at a time, with a
//! polynomial for the gain, Clenshaw's rule for the series, and the cosine that every loop shares.
//! It takes the rows in the order in which the FFT left them. A scattered load would stall, where a
//! scattered store does not.

use super::constants::GAIN;
use super::fft::{Fft, ROW};
use crate::loops::cosine::{TURNS_SCALE, cosine_of_turns};
use crate::simd::{Complex, Vector};

/// The greatest |i|/M that is read off a transform of spread bins, and so the turns by which neighbouring
/// bins then differ. The bump and its gain are made for it. At ¼ the FFT would be a quarter shorter, but
/// the aliases 60 times as strong.
pub const MAX_TURNS: f64 = 3.0 / 16.0;

/// What to read off a transform.
pub struct ValueRun<'a> {
    /// It holds the transform.
    pub fft: &'a Fft,
    /// The samples start at i = −`half_width`, which is a multiple of [`ROW`], and end by +`half_width`.
    pub half_width: usize,
    /// Whether the bins were filled by the spreading loop. If not, the gain is 1.
    pub is_spread: bool,
    /// In turns.
    pub phase: &'a [f64],
    /// It is empty where there is none.
    pub offset: &'a [f64],
}

/// Σ coefficient_k·T_k(u), by Clenshaw's rule.
#[inline(always)]
fn chebyshev<V: Vector>(u: V, coefficients: &[f64]) -> V {
    let (twice, mut sum, mut before) = (u.add(u), V::splat(0.0), V::splat(0.0));
    for &coefficient in coefficients.iter().rev() {
        (sum, before) = (twice.mul_add(sum, V::splat(coefficient).sub(before)), sum);
    }
    u.sub_product(before, sum)
}

/// `V` has [`ROW`] lanes.
#[inline(always)]
pub fn run<V: Vector>(run: &ValueRun, output: &mut [[f64; ROW]]) {
    let to_u = V::splat((run.half_width as f64).recip());
    let to_v = V::splat((MAX_TURNS * run.fft.size() as f64).recip());
    for (j, row) in run.fft.rows() {
        let Some(output) = output.get_mut((run.half_width / ROW).wrapping_add_signed(j)) else { continue };
        let i = V::ramp((j * ROW as isize) as f64, 1.0);
        let (u, v) = (i.mul(to_u), i.mul(to_v));
        let gain = if run.is_spread { v.mul(v).polynomial(&GAIN) } else { V::splat(1.0) };
        let turns = chebyshev(u, run.phase);
        let (cosine, sine) = (cosine_of_turns(turns), cosine_of_turns(turns.sub(V::splat(0.25))));
        let Complex(real, imaginary) = row.load::<V>(0);
        let value = imaginary.sub_product(sine, real.mul(cosine));
        value.mul_add(gain.mul(V::splat(TURNS_SCALE)), chebyshev(u, run.offset)).store(output);
    }
}
