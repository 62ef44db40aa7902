//! What the erfc taper at a cut adds to an arc's sharply cut terms, an index in each lane.
//!
//! With u = (x − x₀)/σ, an index contributes ∫ P(u)·exp(i(slope·u + curve·u²/2))·(taper − step) du.
//! The moments of that integral follow a three-term recurrence from one complex erfc. A Gaussian
//! is a factor of them all, and is applied last.
//!
//! `plain.rs` is that for one index at a time. The tuned form differs in three ways:
//! - The eight indices share their lanes' work, so all that depends on `curve` alone is computed once.
//! - The recurrences run backwards over P's coefficients, as in Clenshaw's rule. That gives the weights
//!   of the two zeroth moments in half the operations, and does not wait for the erfc.
//! - The exponential and the cosine are polynomials, so that no lane leaves the vector.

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

/// The most coefficients of P.
pub const MAX_MOMENTS: usize = 25;

/// The corrections, and what they would be with a quarter turn taken from every phase: their imaginary parts.
pub type SeamTerms = [[f64; SEAM_TERMS]; 2];

pub struct SeamRun<'a> {
    /// Positive for a cut below the arc's centre, negative for one above.
    pub curve: f64,
    pub first_slope: f64,
    pub slope_step: f64,
    /// Each index's phase at the cut, in turns.
    pub phases: [f64; SEAM_TERMS],
    /// P's coefficients, real and imaginary. There are at most [`MAX_MOMENTS`].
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
    // The coefficients are real, so dividing by (z − ratio)·(z − its conjugate) takes half of Horner's work.
    let (twice_real, norm) = (ratio.0.add(ratio.0), ratio.0.mul_add(ratio.0, ratio.1.mul(ratio.1)));
    let (mut latest, mut before) = (V::splat(0.0), V::splat(0.0));
    for &coefficient in ERFC[1..].iter().rev() {
        (latest, before) = (latest.mul_add(twice_real, before.sub_product(norm, V::splat(coefficient))), latest);
    }
    let sum = Complex(latest.mul_add(ratio.0, before.sub_product(norm, V::splat(ERFC[0]))), latest.mul(ratio.1));
    sum.mul(pole)
}

/// What the zeroth moments of the taper and of its derivative, the *bump*, add to the integral.
///
/// The moments obey M′ = saddle·M + i·(k·M″ + B)/curve and B′ = (i·slope·B + k·B″)·`inverse_width`, where
/// one prime is the next order and two are the order before. The bump's weight lacks the factor i/curve.
#[inline(always)]
fn weights<V: Vector>(run: &SeamRun, inverse_width: [f64; 2], slope: V, saddle: V) -> [Complex<V>; 2] {
    let (zero, inverse_curve) = (Complex::splat([0.0; 2]), 1.0 / run.curve);
    // Each pair is the weight of order k + 1, and that of order k + 2.
    let (mut of_moment, mut of_bump, mut order) = ((zero, zero), (zero, zero), run.polynomial.len() as f64);
    for &[re, im] in run.polynomial.iter().rev() {
        let (next, later) = (of_bump.0, of_bump.1.scaled(V::splat(order)));
        let sum = Complex(slope.sub_product(next.1, later.0), slope.mul_add(next.0, later.1));
        of_bump = (sum.mul_add(Complex::splat(inverse_width), of_moment.0), next);
        let ((next, later), factor) = (of_moment, V::splat(order * inverse_curve));
        let sum = Complex(factor.sub_product(later.1, V::splat(re)), factor.mul_add(later.0, V::splat(im)));
        of_moment = (Complex(saddle.mul_add(next.0, sum.0), saddle.mul_add(next.1, sum.1)), next);
        order -= 1.0;
    }
    [of_moment.0, of_bump.0]
}

#[inline(always)]
pub fn run<V: Vector>(run: &SeamRun) -> SeamTerms {
    const SIGNS: [f64; SEAM_TERMS] = [-1.0, -1.0, -1.0, -1.0, 1.0, 1.0, 1.0, 1.0];
    let (curve, sign) = (run.curve, run.curve.signum());
    let inverse_curve = 1.0 / curve;
    // The Gaussian is exp(−slope²/4w), with w = 1 − i·curve/2.
    let decay = 1.0 / (4.0 + curve * curve);
    let fresnel = 0.5 * (PI * inverse_curve.abs()).sqrt();
    // The bump's zeroth moment, times i/curve.
    let [re, im] = inverse_root(-0.5 * curve);
    let bump = [-im * inverse_curve.abs(), re * inverse_curve.abs()];
    let mut terms = SeamTerms::default();
    for first in (0..SEAM_TERMS).step_by(V::LANES) {
        let slope = V::ramp(run.first_slope + first as f64 * run.slope_step, run.slope_step);
        let signs = V::load(&SIGNS[first..]);
        let saddle = slope.mul(V::splat(-inverse_curve));
        let distance = saddle.mul(signs).mul(V::splat(-sign));
        let erfc = scaled_erfc(Complex::splat(inverse_root(2.0 * inverse_curve)).scaled(distance));
        let moment = erfc.mul(Complex::splat([fresnel, sign * fresnel])).scaled(signs);
        let [of_moment, of_bump] = weights(run, [2.0 * decay, curve * decay], slope, saddle);
        let value = of_moment.mul_add(moment, of_bump.mul(Complex::splat(bump)));
        let exponent = slope.mul(slope).mul(V::splat(-decay));
        let phase = exponent.mul_add(V::splat(0.5 * curve / TAU), V::load(&run.phases[first..]));
        let phase = phase.sub(phase.round());
        let wave = Complex(cosine_of_turns(phase), cosine_of_turns(phase.sub(V::splat(0.25))));
        let size = exp2(exponent.mul(V::splat(LOG2_E))).mul(V::splat(run.scale * TURNS_SCALE));
        let Complex(real, imaginary) = value.mul(wave).scaled(size);
        real.store(&mut terms[0][first..]);
        imaginary.store(&mut terms[1][first..]);
    }
    terms
}
