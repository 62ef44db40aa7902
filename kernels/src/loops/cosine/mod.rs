//! The cosine that every loop shares: seven operations for degree 14.
//!
//! The polynomial is monic and has no second-highest term, which saves two operations over
//! Horner's rule. It is evaluated in Knuth's factored form, in which two of the seven are plain
//! additions: AMD's cores have pipes to spare for those. The block loop keeps its adders busy with
//! other work, and takes the monic form as it stands. The error, rounding included, is below 4e-15 of the full scale.

#[rustfmt::skip]
mod constants;

use self::constants::{COSINE_FACTORED, COSINE_MONIC, COSINE_NESTED, COSINE_SCALE, COSINE_SHIFT};
use crate::arithmetic::elementary::power;
use crate::arithmetic::power_of_two;
use crate::simd::{ROUNDER, Vector};

/// cos 2πx = `TURNS_SCALE`·[`cosine_of_turns`].
pub const TURNS_SCALE: f64 = COSINE_SCALE * 16384.0;
/// cos 2πx = `SQUARE_SCALE`·([`half_cosine`]² − `SQUARE_MEAN`).
pub const SQUARE_SCALE: f64 = 2.0 * COSINE_SCALE * COSINE_SCALE;
pub const SQUARE_MEAN: f64 = 1.0 / SQUARE_SCALE;

/// [`COSINE_NESTED`] for x in units of 2^-64, then the factor of w in its innermost sum. That factor
/// takes the scale out at no cost. The monic form has none, and its square would overflow.
pub const UNSCALED: [f64; 8] = {
    let (mut constants, powers) = ([power_of_two(-7 * 128); 8], [1, 2, -6, -4, -3, -1, 0]);
    let mut index = 0;
    while index < powers.len() {
        constants[index] = COSINE_NESTED[index] * power_of_two(128 * powers[index]);
        index += 1;
    }
    constants
};

/// The shift, then the coefficients, of the monic form of [`half_cosine`].
#[inline(always)]
pub fn monic_constants<V: Vector>() -> [V; 7] {
    let mut constants = [V::splat(COSINE_SHIFT); 7];
    for (vector, coefficient) in constants[1..].iter_mut().zip(COSINE_MONIC) {
        *vector = V::splat(coefficient);
    }
    constants
}

/// The shift, then the constants, of the factored form at x/√`unit`, times `unit`⁷. `unit` is a
/// power of two, so it folds in exactly.
#[inline(always)]
fn factored_constants<V: Vector>(unit: f64) -> [V; 7] {
    const DEGREES_IN_W: [usize; 6] = [2, 2, 3, 2, 5, 7];
    let mut constants = [V::splat(COSINE_SHIFT * unit); 7];
    for k in 0..DEGREES_IN_W.len() {
        constants[k + 1] = V::splat(COSINE_FACTORED[k] * power(unit, DEGREES_IN_W[k]));
    }
    constants
}

#[inline(always)]
fn factored<V: Vector>(x: V, &[shift, r, a, b, c, d, e]: &[V; 7]) -> V {
    let w = x.mul_add(x, shift);
    let q = w.mul_add(w, r);
    q.add(a).mul_add(w, b).mul_add(q.add(c), d).mul_add(q, e)
}

/// A constant times cos πx, for |x| ≤ ½.
#[inline(always)]
pub fn half_cosine<V: Vector>(x: V) -> V {
    factored(x, &factored_constants(1.0))
}

/// A constant times cos 2πx, for |x| < 2^49.
///
/// Half a turn changes only the sign, so the error has mean zero. That matters: a bias of 1e-16
/// in each term would add up to 1e-11 at t = 1e18.
#[inline(always)]
pub fn cosine_of_turns<V: Vector>(x: V) -> V {
    let TurnsConstants { rounder, factored: constants } = TurnsConstants::new();
    let half_turns = x.add(rounder);
    factored(x.sub(half_turns.sub(rounder)), &constants).negate_if_odd(half_turns)
}

/// The constants of [`cosine_of_turns`], for a loop that takes it in stages.
pub struct TurnsConstants<V> {
    pub rounder: V,
    pub factored: [V; 7],
}

impl<V: Vector> TurnsConstants<V> {
    #[inline(always)]
    pub fn new() -> Self {
        Self { rounder: V::splat(ROUNDER / 2.0), factored: factored_constants(0.25) }
    }
}
