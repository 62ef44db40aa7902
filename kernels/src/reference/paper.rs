//! The paper's own algorithm (§3.2), in plain doubles and in radians.

use std::f64::consts::{FRAC_PI_8, PI, TAU};

/// The RS term for each n, with the phase of (63).
pub fn rs(t: f64, indices: impl Iterator<Item = u64>) -> impl Iterator<Item = f64> {
    let theta = 0.5 * t * (t / TAU).ln() - 0.5 * t - FRAC_PI_8;
    indices.map(|n| n as f64).map(move |n| 2.0 * (theta - t * n.ln()).cos() / n.sqrt())
}

/// The term (72) for each odd α above a.
pub fn alpha(t: f64, alphas: impl Iterator<Item = u64>) -> impl Iterator<Item = f64> {
    let (a, c, y) = ((8.0 * t / PI).sqrt(), (8.0 * PI / t).sqrt().sqrt(), (t + FRAC_PI_8) % TAU);
    alphas.map(move |alpha| {
        let rho = alpha as f64 / a;
        let b = (rho * rho - 1.0).sqrt();
        c * (t * (b * (b - rho) + (b + rho).ln()) + y).cos() / b.sqrt()
    })
}
