//! Euler–Maclaurin summation of ζ(½ + it), for low heights.

use crate::constants::BERNOULLI;
use hardyz_kernels::{RsTerms, Wide};
use num_complex::Complex64;

/// Where the tail may start, so that each of its terms is under a quarter of the one before.
pub fn tail_start(t: f64) -> u64 {
    (t / 3.0) as u64 + 10
}

/// Re exp(iθ)·Σ_{n ≥ start} n^(-s).
pub fn tail(t: f64, terms: &RsTerms, start: u64) -> f64 {
    let (s, n) = (Complex64::new(0.5, t), start as f64);
    let mut sum = n / (s - 1.0) + 0.5;
    let mut rising = s / n;
    for (k, bernoulli) in (1..).zip(BERNOULLI) {
        let term = rising * bernoulli;
        sum += term;
        if term.l1_norm() < 1e-17 {
            break;
        }
        rising *= (s + f64::from(2 * k - 1)) * (s + f64::from(2 * k)) / (n * n);
    }
    (sum * Complex64::from_polar(n.sqrt().recip(), terms.phase_at(Wide::from(start)).radians())).re
}
