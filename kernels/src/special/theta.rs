//! The Riemann–Siegel theta function.

use super::constants::{STIRLING, THETA_TAIL};
use crate::arithmetic::elementary::{atan2, exp, ln};
use crate::arithmetic::{Complex, Wide, in_default_mode, polynomial};
use std::f64::consts::{PI, TAU};
use wide::f64x2;

/// Where the asymptotic series is good to 1e-16.
const SERIES_FROM: f64 = 12.0;
/// From here the series' third term is below 4e-24.
const TWO_TERMS_FROM: f64 = 1e4;
/// From here ½·exp(−πt), which no power of 1/t shows, is below 1e-22.
const REFLECTION_BELOW: f64 = 16.0;

/// θ(t) − (t/2)·ln(t/2π) + t/2 + π/8, in radians, for t ≥ 10.
#[inline]
pub fn theta_tail(t: f64) -> f64 {
    let inverse = 1.0 / t;
    if t > TWO_TERMS_FROM {
        return polynomial(&THETA_TAIL[..2], inverse * inverse) * inverse;
    }
    let reflection = if t < REFLECTION_BELOW { 0.5 * exp(-PI * t) } else { 0.0 };
    polynomial(&THETA_TAIL, inverse * inverse) * inverse + reflection
}

/// Im ln Γ(¼ + it/2) − (t/2)·ln π, by Stirling's series eight places to the right.
fn by_gamma(t: f64) -> f64 {
    const SHIFT: u32 = 8;
    let (x, y) = (f64::from(SHIFT) + 0.25, 0.5 * t);
    let angle_at = |x: f64| atan2(f64x2::splat(y), f64x2::splat(x)).to_array()[0];
    let (modulus, angle, inverse) = ((x * x + y * y).sqrt(), angle_at(x), Complex(1.0, 0.0) / Complex(x, y));
    let series = STIRLING.iter().rev().fold(Complex(0.0, 0.0), |sum, &c| sum * inverse * inverse + Complex(c, 0.0));
    // Each step's angle is set against the main one, which keeps the partial sums small.
    let steps: f64 = (0..SHIFT).rev().map(|k| angle_at(f64::from(k) + 0.25) - angle).sum();
    y * (ln(modulus / PI) - 1.0) - 0.25 * angle + (series * inverse).1 - steps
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
