//! The join loop, written plainly. It takes the same inputs, and a test holds the two equal.

use super::{JoinRun, STEP};
use crate::arithmetic::{Complex, polynomial};
use std::f64::consts::{FRAC_1_SQRT_2, PI, TAU};

pub fn run(run: &JoinRun) -> [f64; 2] {
    let [doublings, turns] = [0, 1].map(|part| run.exponent.iter().map(|c| c[part]).collect::<Vec<_>>());
    let node = |s: f64| {
        let (size, angle) = ((s * polynomial(&doublings, s)).exp2(), TAU * s * polynomial(&turns, s));
        // πu = w + iw.
        let w = PI * FRAC_1_SQRT_2 * s;
        Complex(angle.cos(), angle.sin()) * (0.5 * size) / Complex(w.cos() * w.cosh(), -w.sin() * w.sinh())
    };
    let nodes = (0..run.nodes).map(|k| (k as f64 + 0.5) * STEP);
    let Complex(real, imaginary) = nodes.fold(Complex(0.0, 0.0), |sum, s| sum + node(s) + node(-s));
    [real, imaginary]
}
