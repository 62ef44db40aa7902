//! The join integral, which makes the hybrid's sharp cut exact.

use super::RsTerms;
use crate::arithmetic::{Wide, power_of_two};
use std::f64::consts::{PI, TAU};
use std::ops::RangeInclusive;

/// The fewest α terms between the fold and the cut. With fewer, the integrand dies out too slowly
/// for the series of its phase.
const CLEARANCE: f64 = 4.0;
/// The greatest share of the RS sum that may come before the cut. Beyond it the path grows without
/// bound, and so do the exponents on it.
const NEAREST: f64 = 0.996;

/// The integral at the cut after one n.
///
/// ```text
/// J = 2·Re ∫ exp(i(θ − t·ln x − πx² + πEx))/(2i·√x·sin πx) dx
/// ```
///
/// x runs through x₀ = n + ½ at 45°, and E is the even number nearest to t/πx₀ + 2x₀. Z(t) is the RS
/// terms up to n, plus the α terms below E, less J.
#[derive(Clone, Copy, Debug)]
pub struct Join<'a> {
    pub(crate) rs: &'a RsTerms,
    pub(crate) last_n: u64,
    /// E/2.
    pub(crate) half_even: u64,
    /// t/2πx₀.
    frequency: Wide,
}

impl<'a> Join<'a> {
    /// The n that the cut may follow, at a height of 1e4 or more. They include the cuts of every Ω
    /// from 0.1 to 100, but for those within four α terms of the fold.
    pub fn cuts(rs: &RsTerms) -> RangeInclusive<u64> {
        let last = rs.last();
        last / 4..=(last as f64 - (CLEARANCE * last as f64).sqrt()).min(NEAREST * last as f64) as u64
    }

    /// The join after `last_n`. Only those of [`cuts`](Self::cuts) have a value.
    pub fn new(rs: &'a RsTerms, last_n: u64) -> Self {
        let frequency = rs.cycles.over(2 * last_n + 1).scaled(1);
        // E/2 is the whole number nearest to frequency + n + ½.
        Self { rs, last_n, half_even: frequency.floor() as u64 + last_n + 1, frequency }
    }

    /// E − 1, the last α before the cut.
    pub fn last_alpha(&self) -> u64 {
        2 * self.half_even - 1
    }

    /// x₀.
    pub(crate) fn centre(&self) -> Wide {
        Wide::from(2 * self.last_n + 1).scaled(-1)
    }

    /// With x = x₀ + u, the phase is its value at x₀, plus slope·u + curve·u², plus a little. These
    /// are that slope, which is from −π to π, and that curve, which is above 0. Both are in radians.
    pub(crate) fn slope_and_curve(&self) -> (f64, f64) {
        let excess = (self.frequency - self.centre()).to_f64();
        let fraction = (self.frequency.to_turns().0 >> 64) as u64 as f64 * power_of_two(-64);
        (TAU * (0.5 - fraction), PI * excess / self.centre().to_f64())
    }
}
