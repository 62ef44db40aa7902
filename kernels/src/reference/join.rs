//! The join integral, by the bare trapezoid rule, with a step so short that its poles do no harm.

use super::logarithm::RunningLog;
use super::{exp, polar};
use crate::arithmetic::{Complex, Wide};
use crate::terms::Join;
use std::f64::consts::{FRAC_PI_4, PI, TAU};

/// The trapezoid rule errs by exp(−2.2/STEP).
const STEP: f64 = 0.05;
/// The path ends where the Gaussian has fallen by e^this.
const DECAY: f64 = 48.0;

/// J = 2·Re ∫ exp(i(θ − t·ln x − πx² + πEx))/(2i·√x·sin πx) dx, along x = x₀ + u.
pub fn join(join: &Join) -> f64 {
    let (cycles, x0, even) = (join.rs.cycles, join.centre(), Wide::from(2 * join.half_even));
    // The phase, in turns, and its first two Taylor coefficients, in radians.
    let phase = join.rs.phase + (((even - x0) * x0).scaled(-1) - cycles * RunningLog::new().of(x0)).to_turns();
    let slope = PI * (even - (x0 + cycles / x0).scaled(1)).to_f64();
    let curve = PI * (cycles / (x0 * x0) - Wide::ONE).to_f64();
    let (t, x0, ray) = (TAU * cycles.to_f64(), x0.to_f64(), polar(1.0, FRAC_PI_4));
    let integrand = |u: Complex| {
        let (one, i, w) = (Complex(1.0, 0.0), Complex(0.0, 1.0), u * x0.recip());
        // ln(1 + w) − w + w²/2.
        let cubic = (3..60).rev().fold(one * 0.0, |sum, k| one * f64::from(k).recip() + sum * w * -1.0) * w * w * w;
        let wave = exp(i * (u * slope + u * u * curve + cubic * -t));
        let sine = (exp(i * u * PI) + exp(i * u * -PI)) * if join.last_n.is_multiple_of(2) { 0.5 } else { -0.5 };
        wave / (i * ((one + w) * x0).sqrt() * sine * 2.0)
    };
    let last = ((DECAY / curve).sqrt() / STEP) as i32;
    let sum = (-last..=last).fold(Complex(0.0, 0.0), |sum, k| sum + integrand(ray * (f64::from(k) * STEP)));
    2.0 * (sum * ray * polar(STEP, phase.radians())).0
}
