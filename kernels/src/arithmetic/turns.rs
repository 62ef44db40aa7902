//! Angles as fractions of a turn.

use super::elementary::INVERSE_FACTORIALS;
use super::power_of_two;
use std::f64::consts::TAU;
use std::ops::{Add, Mul, Neg, Sub};

/// An angle of `self.0`/2^128 turns. Arithmetic wraps, so it is exact modulo one turn.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Turns(pub u128);

impl Turns {
    /// 1/8 turn.
    pub const EIGHTH: Self = Self(1 << 125);
    /// 1/4 turn.
    pub const QUARTER: Self = Self(1 << 126);

    /// numerator/denominator turns.
    #[inline]
    pub fn ratio(numerator: u64, denominator: u64) -> Self {
        if denominator.is_power_of_two() {
            return Self((u128::from(numerator) << 64) << (64 - denominator.ilog2()));
        }
        let denominator = u128::from(denominator);
        let shifted = u128::from(numerator) << 64;
        let high = shifted / denominator;
        let low = ((shifted - high * denominator) << 64) / denominator;
        Self(high << 64 | low)
    }

    /// The top 64 bits, rounded.
    #[inline]
    pub fn top(self) -> u64 {
        (self.0.wrapping_add(1 << 63) >> 64) as u64
    }

    /// The angle in turns, from −½ to ½.
    #[inline]
    pub fn fraction(self) -> f64 {
        self.top() as i64 as f64 * power_of_two(-64)
    }

    /// The angle in radians, from −π to π.
    #[inline]
    pub fn radians(self) -> f64 {
        self.fraction() * TAU
    }

    /// The sine and the cosine, to 2e-16 and with the same bits on every system.
    ///
    /// Quarter turns are taken out exactly, which leaves the Taylor series at most π/4. Half a turn
    /// changes only the signs, so the errors have no bias for a long sum to pile up.
    #[inline]
    pub fn sin_cos(self) -> (f64, f64) {
        let quarters = (self + Self::EIGHTH).0 >> 126;
        let x = (self - Self(quarters << 126)).radians();
        let pairs = INVERSE_FACTORIALS[2..].chunks_exact(2).rev();
        let step = -x * x;
        let (even, odd) = pairs.fold((0.0, 0.0), |(even, odd), c| ((even + c[0]) * step, (odd + c[1]) * step));
        let (sine, cosine) = (x + x * odd, 1.0 + even);
        let wave = [sine, cosine, -sine, -cosine, sine];
        (wave[quarters as usize], wave[quarters as usize + 1])
    }

    /// The cosine of [`sin_cos`](Self::sin_cos).
    #[inline]
    pub fn cos(self) -> f64 {
        self.sin_cos().1
    }
}

impl Add for Turns {
    type Output = Self;
    #[inline]
    fn add(self, other: Self) -> Self {
        Self(self.0.wrapping_add(other.0))
    }
}

impl Sub for Turns {
    type Output = Self;
    #[inline]
    fn sub(self, other: Self) -> Self {
        Self(self.0.wrapping_sub(other.0))
    }
}

impl Neg for Turns {
    type Output = Self;
    #[inline]
    fn neg(self) -> Self {
        Self(self.0.wrapping_neg())
    }
}

impl Mul<u128> for Turns {
    type Output = Self;
    #[inline]
    fn mul(self, times: u128) -> Self {
        Self(self.0.wrapping_mul(times))
    }
}
