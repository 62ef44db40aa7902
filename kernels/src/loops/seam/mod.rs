//! What the erfc taper at a cut adds to an arc's sharply cut terms, an index in each lane.
//!
//! With u = (x − x₀)/σ, an index contributes ∫ P(u)·exp(i(slope·u + curve·u²/2))·(taper − step) du.
//! The moments of that integral follow a three-term recurrence from one complex erfc. A Gaussian
//! is a factor of them all, and is applied last.
//!
//! `plain.rs` is that for one index at a time. The tuned form differs in two ways. The eight indices
//! share their lanes' work, so all that depends on `curve` alone is computed once. And the
//! exponential and the cosine are polynomials, so that no lane leaves the vector.

#[rustfmt::skip]
mod constants;
#[cfg(test)]
pub mod plain;
pub mod setup;

use self::constants::{ERFC, ERFC_POLE};
use super::cosine::{TURNS_SCALE, cosine_of_turns};
use super::exponential::exp2;
use crate::simd::{Complex, Vector};
use crate::terms::SEAM_TERMS;
use std::f64::consts::{LOG2_E, PI, TAU};

pub struct SeamRun<'a> {
    /// Positive for a cut below the arc's centre, negative for one above.
    pub curve: f64,
    pub first_slope: f64,
    pub slope_step: f64,
    /// Each index's phase at the cut, in turns.
    pub phases: [f64; SEAM_TERMS],
    /// P's coefficients, real and imaginary.
    pub polynomial: &'a [[f64; 2]],
    pub scale: f64,
}

/// 1/√(1 + iy).
#[inline(always)]
fn inverse_root(y: f64) -> [f64; 2] {
    let modulus = (1.0 + y * y).sqrt();
    let re = (0.5 * (modulus + 1.0)).sqrt();
    [re / modulus, -0.5 * y / (re * modulus)]
}

/// exp(z²)·erfc z, for |arg z| ≤ π/8.
#[inline(always)]
fn scaled_erfc<V: Vector>(z: Complex<V>) -> Complex<V> {
    let pole = Complex(z.0.add(V::splat(ERFC_POLE)), z.1).recip();
    let ratio = pole.scaled(V::splat(2.0 * ERFC_POLE));
    let ratio = Complex(ratio.0.sub(V::splat(1.0)), ratio.1);
    let mut sum = Complex::splat([0.0; 2]);
    for &coefficient in ERFC.iter().rev() {
        sum = sum.mul_add(ratio, Complex::splat([coefficient, 0.0]));
    }
    sum.mul(pole)
}

#[inline(always)]
pub fn run<V: Vector>(run: &SeamRun) -> [f64; SEAM_TERMS] {
    const SIGNS: [f64; SEAM_TERMS] = [-1.0, -1.0, -1.0, -1.0, 1.0, 1.0, 1.0, 1.0];
    let (curve, sign) = (run.curve, run.curve.signum());
    let inverse_curve = 1.0 / curve;
    // The Gaussian is exp(−slope²/4w), with w = 1 − i·curve/2.
    let decay = 1.0 / (4.0 + curve * curve);
    let fresnel = 0.5 * (PI * inverse_curve.abs()).sqrt();
    let mut terms = [0.0; SEAM_TERMS];
    for first in (0..SEAM_TERMS).step_by(V::LANES) {
        let slope = V::ramp(run.first_slope + first as f64 * run.slope_step, run.slope_step);
        let signs = V::load(&SIGNS[first..]);
        let saddle = slope.mul(V::splat(-inverse_curve));
        let distance = saddle.mul(signs).mul(V::splat(-sign));
        let erfc = scaled_erfc(Complex::splat(inverse_root(2.0 * inverse_curve)).scaled(distance));
        let zero = Complex::splat([0.0; 2]);
        let mut moment = (erfc.mul(Complex::splat([fresnel, sign * fresnel])).scaled(signs), zero);
        let mut bump = (Complex::splat(inverse_root(-0.5 * curve)).scaled(V::splat(sign)), zero);
        let mut value = zero;
        for (k, &coefficient) in run.polynomial.iter().enumerate() {
            let k = V::splat(k as f64);
            value = moment.0.mul_add(Complex::splat(coefficient), value);
            let source = Complex(k.mul_add(moment.1.0, bump.0.0), k.mul_add(moment.1.1, bump.0.1));
            let source = source.scaled(V::splat(inverse_curve));
            let drift = moment.0.scaled(saddle);
            moment = (Complex(drift.0.sub(source.1), drift.1.add(source.0)), moment.0);
            let next = bump.1.scaled(k);
            let next = Complex(slope.sub_product(bump.0.1, next.0), slope.mul_add(bump.0.0, next.1));
            bump = (next.mul(Complex::splat([2.0 * decay, curve * decay])), bump.0);
        }
        let exponent = slope.mul(slope).mul(V::splat(-decay));
        let phase = exponent.mul_add(V::splat(0.5 * curve / TAU), V::load(&run.phases[first..]));
        let phase = phase.sub(phase.round());
        let sine = cosine_of_turns(phase.sub(V::splat(0.25)));
        let real = value.1.sub_product(sine, value.0.mul(cosine_of_turns(phase)));
        let size = exp2(exponent.mul(V::splat(LOG2_E))).mul(V::splat(run.scale * TURNS_SCALE));
        real.mul(size).store(&mut terms[first..]);
    }
    terms
}
