//! The estimate of a value's rounding error. It is calibrated by tests, not proved.
//!
//! Each term errs by a small multiple of its amplitude, nearly independently of the others. The
//! squares of the amplitudes add up to about 2·ln t, whichever method has them.

use crate::Algorithm;
use hardyz_kernels::{RsTerms, Wide};

/// At least eight standard deviations of a term's error over its amplitude, in the table loop
/// and in the others.
const TABLE_LOOP: f64 = 2.4e-14;
const OTHER_LOOPS: f64 = 7e-14;
/// The part of the error that grows with the value, where the terms line up.
const RELATIVE: f64 = 1e-14;

/// |ζ| as the first primes of Euler's product suggest it. Beside a great peak the terms line up,
/// and their errors with them, even where Z itself passes through 0.
fn resonance(terms: &RsTerms) -> f64 {
    let theta = terms.phase_at(Wide::ONE);
    let primes = (2u64..48).filter(|&n| [2, 3, 5].iter().all(|&p| n == p || n % p != 0));
    let factor = |p: u64| {
        let size = (p as f64).sqrt().recip();
        1.0 - 2.0 * size * (terms.phase_at(Wide::from(p)) - theta).cos() + size * size
    };
    primes.map(factor).product::<f64>().sqrt().recip()
}

pub fn rounding_error(algorithm: Algorithm, t: f64, terms: &RsTerms, z: f64) -> f64 {
    let per_term = match algorithm {
        Algorithm::EulerMaclaurin => 0.7 * TABLE_LOOP,
        Algorithm::Wheel => TABLE_LOOP,
        Algorithm::Rs if t < 1e11 => TABLE_LOOP,
        _ => OTHER_LOOPS,
    };
    let size = if t < 1e13 { z.abs() } else { z.abs().max(resonance(terms)) };
    per_term * (2.0 * (t + 10.0).ln()).sqrt() + RELATIVE * size
}
