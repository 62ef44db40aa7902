//! The Airy function Ai, to about 1e-15 absolutely.

use super::constants::{AIRY_ASYMPTOTIC, AIRY_NODES};
use crate::arithmetic::Turns;
use std::f64::consts::PI;

/// Ai(−z) is below 1e-18 for z under this.
pub const NEGLIGIBLE: f64 = -15.0;

/// Ai(−z). `angle` gives (2/3)·z^(3/2) radians, which a caller may know better than z tells.
pub fn airy_of_negative(z: f64, angle: impl FnOnce() -> Turns) -> f64 {
    if z < NEGLIGIBLE {
        0.0
    } else if z < 12.5 {
        near_node(-z)
    } else {
        oscillating(z, angle())
    }
}

/// The Taylor series about the nearest integer, whose terms follow from Ai″ = x·Ai.
fn near_node(x: f64) -> f64 {
    let index = (x + 12.5) as usize;
    let node = index as f64 - 12.0;
    let step = x - node;
    let [value, slope] = AIRY_NODES[index];
    let mut terms = [0.0, value, slope * step];
    let mut sum = terms[1] + terms[2];
    for k in 2..26 {
        let next = (node * terms[1] + step * terms[0]) * (step * step * (1.0 / f64::from(k * (k - 1))));
        terms = [terms[1], terms[2], next];
        sum += next;
    }
    sum
}

/// DLMF 9.7.9.
fn oscillating(z: f64, angle: Turns) -> f64 {
    let root = z.sqrt();
    let inverse = 1.5 / (z * root);
    let pairs = AIRY_ASYMPTOTIC.chunks_exact(2).rev();
    let step = -inverse * inverse;
    let (even, odd) = pairs.fold((0.0, 0.0), |(even, odd), u| (even * step + u[0], odd * step + u[1]));
    let (sine, cosine) = (angle - Turns::EIGHTH).sin_cos();
    (cosine * even + sine * odd * inverse) / (PI * root).sqrt()
}
