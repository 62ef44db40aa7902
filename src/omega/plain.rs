//! The paper's own algorithm (§3.2), in plain scalar `f64`. At t = 1e11 it has about four digits.

use std::f64::consts::{FRAC_PI_8, PI, TAU};
use std::ops::Range;

/// The RS terms up to `last`, with the phase of (63).
pub fn rs_sum(t: f64, last: u64) -> f64 {
    let theta = 0.5 * t * (t / TAU).ln() - 0.5 * t - FRAC_PI_8;
    2.0 * (1..=last).map(|n| n as f64).map(|n| (theta - t * n.ln()).cos() / n.sqrt()).sum::<f64>()
}

/// The terms (72) for the odd α in a range that starts at an odd α above a.
pub fn alpha_sum(t: f64, alphas: Range<u64>) -> f64 {
    let (a, c, y) = ((8.0 * t / PI).sqrt(), (8.0 * PI / t).sqrt().sqrt(), (t + FRAC_PI_8) % TAU);
    let term = |alpha: u64| {
        let rho = alpha as f64 / a;
        let b = (rho * rho - 1.0).sqrt();
        (t * (b * (b - rho) + (b + rho).ln()) + y).cos() / b.sqrt()
    };
    c * alphas.step_by(2).map(term).sum::<f64>()
}
