//! The remainder of the Riemann–Siegel formula (A75), for t ≥ 1000.

use crate::constants::RS_CORRECTIONS;
use hardyz_kernels::{RsTerms, Wide};

/// A polynomial by its even and odd terms, which halves the chain of operations to wait for.
fn in_halves(coefficients: &[f64], x: f64) -> f64 {
    let (pairs, top) = coefficients.as_chunks();
    let start = (top.first().copied().unwrap_or(0.0), 0.0);
    let (even, odd) = pairs.iter().rfold(start, |(even, odd), [a, b]| (even * (x * x) + a, odd * (x * x) + b));
    even + odd * x
}

/// The remainder where t/2π = last² + excess.
pub fn remainder(last: u64, excess: f64) -> f64 {
    let whole = last as f64;
    let root = (whole * whole + excess).sqrt();
    let z = 1.0 - 2.0 * excess / (whole + root);
    let (square, inverse) = (z * z, root.recip());
    let (mut sum, mut scale) = (0.0, inverse.sqrt());
    for (order, series) in RS_CORRECTIONS.iter().enumerate() {
        sum += scale * in_halves(series, square) * if order % 2 == 1 { z } else { 1.0 };
        scale *= inverse;
        // Each later C_n is below 0.04, and from C_4 on below 5e-4.
        if scale < if order < 3 { 1e-14 } else { 1e-12 } {
            break;
        }
    }
    if last % 2 == 1 { sum } else { -sum }
}

/// t/2π − last².
pub fn excess(cycles: Wide, last: u64) -> f64 {
    (cycles - Wide::from(u128::from(last).pow(2))).to_f64()
}

pub fn remainder_at(terms: &RsTerms) -> f64 {
    let last = terms.last();
    remainder(last, excess(terms.cycles(), last))
}
