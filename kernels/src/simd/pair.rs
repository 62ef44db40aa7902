//! Numbers of about 100 bits in each lane, as the sum of two doubles.

use super::{ROUNDER, Vector};
use crate::arithmetic::power_of_two;

/// `high` + `low`, where `low` is within a few units of the last place of `high`.
///
/// No operation tidies its result, so each loses a bit or so. That suits a short formula.
#[derive(Clone, Copy)]
pub struct Pair<V> {
    pub high: V,
    pub low: V,
}

impl<V: Vector> Pair<V> {
    #[inline(always)]
    pub fn splat((high, low): (f64, f64)) -> Self {
        Self { high: V::splat(high), low: V::splat(low) }
    }

    /// The exact sum of two doubles, the first of which is no smaller than the second.
    #[inline(always)]
    pub fn sum(large: V, small: V) -> Self {
        let high = large.add(small);
        Self { high, low: large.sub(high).add(small) }
    }

    /// The sum with a pair that is no larger.
    #[inline(always)]
    pub fn plus_smaller(self, other: Self) -> Self {
        Self::sum(self.high, other.high).plus_tiny(self.low.add(other.low))
    }

    /// Adds a double to the low part. If it is not tiny beside the high part, the sum has only its precision.
    #[inline(always)]
    pub fn plus_tiny(self, tiny: V) -> Self {
        Self { high: self.high, low: self.low.add(tiny) }
    }

    /// The product with a power of two.
    #[inline(always)]
    pub fn scaled(self, factor: f64) -> Self {
        Self { high: self.high.mul(V::splat(factor)), low: self.low.mul(V::splat(factor)) }
    }

    #[inline(always)]
    pub fn mul(self, other: Self) -> Self {
        let high = self.high.mul(other.high);
        let lost = self.high.residual(other.high, high);
        Self { high, low: self.high.mul_add(other.low, self.low.mul_add(other.high, lost)) }
    }

    /// The quotient, given 1/`divisor` as a double.
    #[inline(always)]
    pub fn div(self, divisor: Self, inverse: V) -> Self {
        let high = self.high.mul(inverse);
        let rest = high.sub_product(divisor.low, self.low.sub(high.residual(divisor.high, self.high)));
        Self { high, low: rest.mul(inverse) }
    }

    /// The square root, and its reciprocal as a double.
    #[inline(always)]
    pub fn sqrt(self) -> (Self, V) {
        let high = self.high.add(self.low).sqrt();
        let inverse = V::splat(1.0).div(high);
        let rest = self.low.sub(high.residual(high, self.high));
        (Self { high, low: rest.mul(inverse).mul(V::splat(0.5)) }, inverse)
    }

    /// This many turns modulo 1, as an integer in units of 2^-64 turn. The low part may be a few turns.
    #[inline(always)]
    pub fn to_integer_turns(self) -> V {
        // Adding a rounder leaves an integer in the low bits of a double. That gives the top 12 bits
        // of the fraction, and then the other 52.
        const COARSE: f64 = ROUNDER * power_of_two(-12);
        const FINE: f64 = ROUNDER * power_of_two(-64);
        let fraction = self.high.sub(self.high.round());
        let top = fraction.add(self.low).add(V::splat(COARSE));
        let rest = fraction.sub(top.sub(V::splat(COARSE))).add(self.low).add(V::splat(FINE));
        top.to_exponent().add_integers(rest).add_integers(V::splat_integer(FINE.to_bits().wrapping_neg()))
    }
}
