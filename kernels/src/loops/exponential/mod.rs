//! The exponential, in every lane.

#[rustfmt::skip]
mod constants;

use self::constants::EXP2;
use crate::simd::{ROUNDER, Vector};

/// 2^x, for −1000 < x < 1000. Its relative error is below 4e-16.
#[inline(always)]
pub fn exp2<V: Vector>(x: V) -> V {
    let rounder = V::splat(ROUNDER + 1023.0);
    let whole = x.add(rounder);
    x.sub(whole.sub(rounder)).polynomial(&EXP2).mul(whole.to_exponent())
}
