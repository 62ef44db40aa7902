//! The Riemann–Siegel theta function.

use super::constants::{STIRLING, THETA_TAIL};
use crate::arithmetic::{Wide, in_default_mode, polynomial};
use std::f64::consts::{PI, TAU};

/// Where the asymptotic series is good to 1e-16.
const SERIES_FROM: f64 = 12.0;

/// θ(t) − (t/2)·ln(t/2π) + t/2 + π/8, in radians, for t ≥ 10.
#[inline]
pub fn theta_tail(t: f64) -> f64 {
    let inverse = 1.0 / t;
    if t > 1e4 {
        return polynomial(&THETA_TAIL[..2], inverse * inverse) * inverse;
    }
    let reflection = if t < 16.0 { 0.5 * (-PI * t).exp() } else { 0.0 };
    polynomial(&THETA_TAIL, inverse * inverse) * inverse + reflection
}

/// Im ln Γ(¼ + it/2) − (t/2)·ln π, by Stirling's series eight places to the right.
fn by_gamma(t: f64) -> f64 {
    const SHIFT: u32 = 8;
    let (x, y) = (f64::from(SHIFT) + 0.25, 0.5 * t);
    let (modulus, angle) = (x.hypot(y), y.atan2(x));
    let series = STIRLING.iter().zip((1..).step_by(2));
    let tail: f64 = series.map(|(c, k)| c * (f64::from(k) * angle).sin() / modulus.powi(k)).sum();
    // Each step's angle is set against the main one, which keeps the partial sums small.
    let steps: f64 = (0..SHIFT).rev().map(|k| y.atan2(f64::from(k) + 0.25) - angle).sum();
    y * ((modulus / PI).ln() - 1.0) - 0.25 * angle - tail - steps
}

/// θ(t)/2π for any t. Its error is below 1e-15 turn, and below 1e-18 from t = 100 on.
pub fn theta_turns(t: Wide) -> Wide {
    let size = in_default_mode(|| turns_at(t.abs()));
    if t.is_negative() { -size } else { size }
}

/// The same for t ≥ 0.
fn turns_at(t: Wide) -> Wide {
    let rough = t.to_f64();
    if rough < SERIES_FROM {
        return Wide::from(by_gamma(rough)) * Wide::INVERSE_TAU;
    }
    let cycles = t * Wide::INVERSE_TAU;
    cycles.scaled(-1) * (cycles.ln() - Wide::ONE) - Wide::ONE.scaled(-4) + Wide::from(theta_tail(rough) / TAU)
}
