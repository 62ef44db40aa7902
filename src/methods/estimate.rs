//! The estimate of a value's rounding error. It is calibrated by tests, not proved.
//!
//! Each term errs by a small multiple of its amplitude, nearly independently of the others. The
//! squares of the amplitudes add up to about 2·ln t, whichever method has them.

use super::Point;
use hardyz_kernels::{RsTerms, Wide};

/// At least eight standard deviations of a term's error over its amplitude in the table loop, as
/// measured against FLINT at random heights.
pub const TABLE_LOOP: f64 = 2.4e-14;
/// The same for the other loops.
pub const OTHER_LOOPS: f64 = 7e-14;
/// The error that grows with the value, where the terms line up, over that value.
const RELATIVE: f64 = 1e-14;
/// Below this height no peak is great enough for [`resonance`] to matter, and it would cost as much
/// as a good fraction of the sum.
const RESONANCE_FROM: f64 = 1e13;
/// The primes of that short Euler product.
const FIRST_PRIMES: [u64; 15] = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43, 47];

/// |ζ| as the first primes of Euler's product suggest it. Beside a great peak the terms line up,
/// and their errors with them, even where Z itself passes through 0.
fn resonance(terms: &RsTerms) -> f64 {
    let theta = terms.phase_at(Wide::ONE);
    // |1 − p^(-s)|².
    let factor = |p: u64| {
        let size = (p as f64).sqrt().recip();
        1.0 - 2.0 * size * (terms.phase_at(Wide::from(p)) - theta).cos() + size * size
    };
    FIRST_PRIMES.into_iter().map(factor).product::<f64>().sqrt().recip()
}

/// The rounding error of a total `z`, whose terms each err by `per_term` of their amplitude.
#[inline]
pub fn rounding_error(per_term: f64, point: &Point, z: f64) -> f64 {
    let size = if point.t < RESONANCE_FROM { z.abs() } else { z.abs().max(resonance(&point.terms)) };
    per_term * (2.0 * libm::log(point.t + 10.0)).sqrt() + RELATIVE * size
}
