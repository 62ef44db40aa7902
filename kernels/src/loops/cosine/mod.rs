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

/// The steps of [`CosineStages`] from an argument to its cosine.
pub const DELAY: usize = 3;

/// [`half_cosine`] for a stream of arguments, cut into stages that each hold one of them.
///
/// One cosine is a chain of about 35 cycles, and the CPU looks too few instructions ahead to overlap
/// enough such chains. A step is [`advance`](Self::advance) and then [`start`](Self::start), and its stages do
/// not wait for each other.
pub struct CosineStages<V> {
    /// The newest argument's w.
    young: V,
    /// The next one's q, and its innermost product.
    middle: (V, V),
    finished: V,
}

impl<V: Vector> CosineStages<V> {
    #[inline(always)]
    pub fn new() -> Self {
        let zero = V::splat(0.0);
        Self { young: zero, middle: (zero, zero), finished: zero }
    }

    /// cos 2πx/[`SQUARE_SCALE`], for the x that was started [`DELAY`] steps ago.
    #[inline(always)]
    pub fn cosine(&self) -> V {
        self.finished.mul_add(self.finished, V::splat(-SQUARE_MEAN))
    }

    /// Takes each argument a stage further.
    #[inline(always)]
    pub fn advance(&mut self) {
        let ([_, r, a, b, c, d, e], w, (q, inner)) = (factored_constants::<V>(1.0), self.young, self.middle);
        // The two stages take turns, so that no operation follows the one that it waits for.
        let (outer, next_q) = (q.add(c), w.mul_add(w, r));
        let (product, next_factor) = (inner.mul_add(outer, d), next_q.add(a));
        self.finished = product.mul_add(q, e);
        self.middle = (next_q, next_factor.mul_add(w, b));
    }

    /// Starts on x, with |x| ≤ ½.
    #[inline(always)]
    pub fn start(&mut self, x: V) {
        self.young = x.mul_add(x, V::splat(COSINE_SHIFT));
    }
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
