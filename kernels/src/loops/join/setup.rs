//! Sets up the join loop, and turns its sum into the integral.

use super::{JoinRun, STEP};
use crate::arithmetic::{Complex, INVERSES, Turns};
use crate::loops::Vectors;
use crate::terms::Join;
use std::f64::consts::{FRAC_1_SQRT_2, LOG2_E, TAU};

/// The path ends where the Gaussian has fallen by e^this. At the least height, the cubic term gives
/// back up to e³ of that, which still leaves 6e-16.
const DECAY: f64 = 38.0;
/// The exponent's series ends where a term is below `NEGLIGIBLE`, at this share of the path's length.
/// Further out, the Gaussian falls faster than any missing term grows.
const SERIES_SHARE: f64 = 0.6;
const NEGLIGIBLE: f64 = 1e-16;
/// The most coefficients of that series. The least height needs 18.
const MAX_ORDER: usize = 24;

/// J, for a cut that is one of [`Join::cuts`].
pub fn value(vectors: Vectors, join: &Join) -> f64 {
    let (t, x0, (slope, curve)) = (join.rs.cycles_pair.0 * TAU, join.centre().to_f64(), join.slope_and_curve());
    let reach = (DECAY / curve).sqrt();

    // The exponent is −(½ + it)·ln(1 + u/x₀) = (½ + it)·Σ (−u/x₀)^k/k, but with i·slope·u and
    // i·curve·u² for its first two imaginary parts. Each u is s times `ray`.
    let (ray, ratio) = (Complex(FRAC_1_SQRT_2, FRAC_1_SQRT_2), -x0.recip());
    let (mut exponent, mut length) = ([[0.0; 2]; MAX_ORDER], 0);
    let (mut direction, mut power, mut size) = (Complex(1.0, 0.0), 1.0, t);
    while length < MAX_ORDER && (size > NEGLIGIBLE || length % 2 == 1) {
        (direction, power, size) = (direction * ray, power * ratio, size * (SERIES_SHARE * reach * -ratio));
        let logarithm = power * INVERSES[length + 1];
        let radians = *[slope, curve].get(length).unwrap_or(&(t * logarithm));
        let Complex(real, imaginary) = Complex(0.5 * logarithm, radians) * direction;
        exponent[length] = [real * LOG2_E, imaginary * (1.0 / TAU)];
        length += 1;
    }
    let [real, imaginary] =
        vectors.join(&JoinRun { exponent: &exponent[..length], nodes: (reach / STEP) as usize + 1 });

    // At x₀ the phase is θ − t·ln x₀ − π/4 + π·E/2, and sin πx = (−1)^n·cos πu. The direction of dx adds π/4.
    let half_turns = u128::from(join.half_even + join.last_n);
    let (sine, cosine) = (join.rs.phase_at(join.centre()) + Turns::QUARTER * (2 * half_turns)).sin_cos();
    2.0 * STEP / x0.sqrt() * (real * sine + imaginary * cosine)
}
