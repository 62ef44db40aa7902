//! Elementary functions of our own, so that a backend gives the same bits on every system.
//!
//! The standard library hands `ln`, `cos`, `powi` and the like to the system's maths library, and
//! those differ in the last bit. These use only operations that IEEE 754 defines exactly. Each errs
//! by at most a few units in the last place. The sine and cosine are methods of [`Turns`](super::Turns).

use super::constants::ARCTANGENT;
use super::{INVERSES, polynomial, power_of_two};
use std::f64::consts::{FRAC_1_SQRT_2, FRAC_PI_2, FRAC_PI_4, LN_2, LOG2_E, PI, SQRT_2};
use wide::f64x2;

/// 1/k! at index k.
pub(super) const INVERSE_FACTORIALS: [f64; 18] = {
    let (mut table, mut factorial, mut k) = ([1.0; 18], 1u64, 1);
    while k < table.len() {
        factorial *= k as u64;
        table[k] = 1.0 / factorial as f64;
        k += 1;
    }
    table
};

/// x^exponent, by repeated squaring.
#[inline(always)]
pub const fn power(mut x: f64, mut exponent: usize) -> f64 {
    let mut product = 1.0;
    while exponent > 0 {
        if exponent % 2 == 1 {
            product *= x;
        }
        (x, exponent) = (x * x, exponent / 2);
    }
    product
}

/// The cube root, for 1e-300 < x < 1e300.
#[inline(always)]
pub fn cbrt(x: f64) -> f64 {
    // A third of the exponent and mantissa together is within 6%. Halley's method cubes that error twice.
    let mut root = f64::from_bits(x.to_bits() / 3 + 1f64.to_bits() / 3 * 2);
    for _ in 0..2 {
        let cube = root * root * root;
        root *= (cube + 2.0 * x) / (2.0 * cube + x);
    }
    // Newton's last step is a small correction, so it adds little rounding.
    root + (x / (root * root) - root) * (1.0 / 3.0)
}

/// The natural logarithm, for a normal x > 0.
#[inline]
pub fn ln(x: f64) -> f64 {
    // x = m·2^twos with m from √½ to √2, and ln m = 2·atanh z with |z| < 0.172.
    let twos = x.to_bits().wrapping_sub(FRAC_1_SQRT_2.to_bits()) as i64 >> 52;
    let m = f64::from_bits(x.to_bits().wrapping_sub((twos << 52) as u64));
    let z = (m - 1.0) / (m + 1.0);
    let tail = (1..10).rev().fold(0.0, |sum, k| (sum + INVERSES[2 * k + 1]) * (z * z));
    twos as f64 * LN_2 + 2.0 * (z + z * tail)
}

/// e^x, for |x| < 700. Its relative error is about 1e-16·(1 + |x|), as if x had been rounded.
#[inline]
pub fn exp(x: f64) -> f64 {
    let twos = (x * LOG2_E + 0.5f64.copysign(x)) as i32;
    polynomial(&INVERSE_FACTORIALS[..14], x - f64::from(twos) * LN_2) * power_of_two(twos.clamp(-1022, 1023))
}

/// The angle of each point (x, y) in radians, from −π to π. That of the origin is 0.
#[inline]
pub fn atan2(y: f64x2, x: f64x2) -> f64x2 {
    let (small, large) = (x.abs().fast_min(y.abs()), x.abs().fast_max(y.abs()));
    // Measure from the nearest multiple of π/4, so that the tangent is at most tan(π/8) = √2 − 1.
    let diagonal = small.simd_gt(large * (SQRT_2 - 1.0));
    let bottom = (large + (diagonal & small)).fast_max(f64x2::splat(f64::MIN_POSITIVE));
    let tangent = (small - (diagonal & large)) / bottom;
    let square = tangent * tangent;
    let tail = ARCTANGENT.iter().rev().fold(f64x2::ZERO, |sum, &c| (sum + c) * square);
    let angle = (diagonal & f64x2::splat(FRAC_PI_4)) + (tangent + tangent * tail);
    let angle = y.abs().simd_gt(x.abs()).select(FRAC_PI_2 - angle, angle);
    x.simd_lt(f64x2::ZERO).select(PI - angle, angle).copysign(y)
}

// The tolerances leave room only for a maths library that rounds almost correctly, as glibc's does.
// Our own functions have the same bits on every system, so one is enough to test them on.
#[cfg(all(test, target_os = "linux", target_env = "gnu"))]
mod tests {
    use super::*;
    use crate::arithmetic::Turns;
    use approx::{assert_abs_diff_eq, assert_relative_eq};
    use rand::rngs::Xoshiro256PlusPlus;
    use rand::{RngExt, SeedableRng};

    #[test]
    fn each_agrees_with_the_system() {
        let mut random = Xoshiro256PlusPlus::seed_from_u64(1);
        for _ in 0..100_000 {
            let (unit, other): (f64, f64) = (random.random_range(-1.0..1.0), random.random_range(-1.0..1.0));
            let large = (600.0 * unit.powi(5)).exp();
            assert_relative_eq!(cbrt(large), large.cbrt(), epsilon = 0.0, max_relative = 3e-16);
            assert_relative_eq!(ln(large), large.ln(), epsilon = 0.0, max_relative = 5e-16);
            assert_relative_eq!(exp(unit), unit.exp(), epsilon = 0.0, max_relative = 3e-16);
            assert_relative_eq!(exp(60.0 * unit), (60.0 * unit).exp(), epsilon = 0.0, max_relative = 6e-15);
            assert_relative_eq!(power(unit, 11), unit.powf(11.0), epsilon = 0.0, max_relative = 1.2e-15);
            let angle = atan2(f64x2::splat(unit), f64x2::splat(other)).to_array()[0];
            assert_relative_eq!(angle, unit.atan2(other), epsilon = 0.0, max_relative = 6e-16);
            // The system's are given an angle in radians, whose rounding is the larger error here.
            let turns = Turns(random.random());
            assert_abs_diff_eq!(turns.sin_cos().0, turns.radians().sin(), epsilon = 7e-16);
            assert_abs_diff_eq!(turns.cos(), turns.radians().cos(), epsilon = 7e-16);
        }
    }

    #[test]
    fn exact_values_are_exact() {
        assert_eq!([cbrt(27.0), ln(1.0), exp(0.0), power(0.0, 0)], [3.0, 0.0, 1.0, 1.0]);
        assert_eq!(atan2(f64x2::ZERO, f64x2::from_array([0.0, -1.0])).to_array(), [0.0, PI]);
        let quarters = [0, 1, 2, 3].map(|k| (Turns::QUARTER * k).sin_cos());
        assert_eq!(quarters, [(0.0, 1.0), (1.0, 0.0), (0.0, -1.0), (-1.0, 0.0)]);
        assert_abs_diff_eq!(Turns::ratio(5, 6).cos(), 0.5, epsilon = 1.2e-16);
    }
}
