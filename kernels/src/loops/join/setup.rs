//! Sets up the join loop for the nodes and for the poles, and turns their sums into the integral.

use super::{Exponent, JoinRun};
use crate::arithmetic::{Complex, INVERSES, Turns};
use crate::loops::Vectors;
use crate::terms::Join;
use std::f64::consts::{FRAC_1_SQRT_2, LOG2_E, PI, TAU};

/// The step, in units where the Gaussian is exp(−s²), and the nodes on each side. The rule errs by
/// exp(−π²/STEP²), and the first node left out is as small: both are e^-39. At the least height the
/// phase's cubic term gives back up to e³ of that.
const STEP: f64 = 0.5;
const NODES: usize = 12;
/// A pole counts if it lies within this many steps of the centre. The next is below e^-37.
const POLE_STEPS: f64 = 8.4;
/// The polynomial ends where a term is below `NEGLIGIBLE`, this many steps from the centre. Further
/// out, the Gaussian falls faster than any missing term grows.
const POLYNOMIAL_STEPS: f64 = 7.5;
const NEGLIGIBLE: f64 = 1e-16;
/// The most pairs of coefficients that it may have. The least height needs 10.
const MAX_PAIRS: usize = 12;

fn exponent(Complex(real, radians): Complex) -> Exponent {
    [real * LOG2_E, radians * (1.0 / TAU)]
}

/// J, for a cut that is one of [`Join::cuts`].
pub fn value(vectors: Vectors, join: &Join) -> f64 {
    let (t, x0, (slope, curve)) = (join.rs.cycles_pair.0 * TAU, join.centre(), join.slope_and_curve());
    // At x₀ the phase is θ − t·ln x₀ − π/4 + π·E/2, and on the path sin πx = (−1)^n·cos πu.
    let half_turns = u128::from(join.half_even + join.last_n);
    let (sine, cosine) = (join.rs.phase_at(x0) - Turns::EIGHTH + Turns::QUARTER * (2 * half_turns)).sin_cos();
    let (x0, step) = (x0.to_f64(), STEP / curve.sqrt());
    let (d, ratio) = (Complex(FRAC_1_SQRT_2, FRAC_1_SQRT_2) * step, -x0.recip());

    // ln g = −(½ + it)·ln(1 + u/x₀) = (½ + it)·Σ (−u/x₀)^k/k, but with slope·u and curve·u² for its
    // first two imaginary parts. The poles have u = y, and the nodes u = y·d.
    let (mut at_poles, mut at_nodes) = ([[[0.0; 2]; 2]; MAX_PAIRS], [[[0.0; 2]; 2]; MAX_PAIRS]);
    let (mut power, mut d_power, mut size, mut orders) = (1.0, Complex(1.0, 0.0), t, 0);
    while orders < 2 * MAX_PAIRS && size > NEGLIGIBLE {
        (power, d_power, size) = (power * ratio, d_power * d, size * (POLYNOMIAL_STEPS * step * -ratio));
        let logarithm = power * INVERSES[orders + 1];
        let coefficient = Complex(0.5 * logarithm, *[slope, curve].get(orders).unwrap_or(&(t * logarithm)));
        at_poles.as_flattened_mut()[orders] = exponent(coefficient);
        at_nodes.as_flattened_mut()[orders] = exponent(coefficient * d_power);
        orders += 1;
    }

    let sum = |polynomial: &[[Exponent; 2]], numerator: Complex, denominator: Complex, count: usize| {
        let (numerator, denominator) = (exponent(numerator), exponent(denominator));
        let [real, imaginary] =
            vectors.join(&JoinRun { polynomial: &polynomial[..orders.div_ceil(2)], numerator, denominator, count });
        Complex(real, imaginary)
    };
    let half_turn = Complex(0.0, PI);
    let (of_nodes, of_poles) = (half_turn * d, half_turn * -2.0 / d);
    let integral = d * sum(&at_nodes, of_nodes, of_nodes * 2.0, NODES)
        + sum(&at_poles, half_turn + of_poles, of_poles, (POLE_STEPS * step + 0.5) as usize);
    2.0 / x0.sqrt() * (integral * Complex(cosine, sine)).1
}
