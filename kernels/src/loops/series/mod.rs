//! The phase tξ of the paper's identity (72), as a series that a vector can sum.
//!
//! ```text
//! ξ = ρb − ln(ρ + b) = (4√2/3)·ε^(3/2)·H(ε),      ε = ρ − 1,   b = √(ρ² − 1)
//! ```
//!
//! H is a power series, so the logarithm is gone and one square root is left. The per-term loop
//! sums it at every term, and the short-block loop at every anchor.
//!
//! The variable is not ε, which no double holds exactly, but x = (m − F)/2^k, where F is the fold
//! and 2^k the power of two just below it. Each term's x is a double, plus an offset that they all
//! share. In turns, tξ = x^(3/2)·G(x).

#[rustfmt::skip]
mod constants;

use self::constants::{AREA, AREA_SCALE, AREA_WIDE};
use crate::arithmetic::{Turns, Wide, polynomial, power_of_two};
use crate::simd::{MAX_LANES, Vector};
use crate::terms::Product;
use std::ops::Range;

/// A term of the series is left out once it is below this many turns: about one rounding of the rest.
const NEGLIGIBLE_TURNS: f64 = 2e-16;
/// A coefficient is a pair of doubles if its term exceeds this many turns. A pair costs five
/// operations, and a single double one.
const PAIRED_TURNS: f64 = 1.0;

/// The ε up to which [`small_phase`] is good, and the terms of H that it then needs.
pub const SMALL_EPSILON: f64 = 0.01;
const SMALL_LENGTH: usize = 8;

/// tξ for one term, where that is under a hundred turns and ε is at most [`SMALL_EPSILON`].
///
/// Only the leading power needs more than a double there, and one step of Newton's method gives its root.
pub fn small_phase(cycles: Wide, epsilon: Wide) -> Turns {
    // Nine times the square of the leading power, (t/2π)·(4√2/3)·ε^(3/2).
    let product = cycles * epsilon;
    let square = (product * product * epsilon).scaled(5);
    let (root, epsilon) = (square.to_f64().sqrt() * (1.0 / 3.0), epsilon.to_f64());
    let triple = Wide::from(root) * Wide::from(3u64);
    let newton = (square - triple * triple).to_f64() / (18.0 * root);
    let rest = newton + root * epsilon * polynomial(&AREA[1..SMALL_LENGTH], epsilon);
    Wide::from(root).to_turns() + Wide::from(rest).to_turns()
}

/// G(x) for one range of terms, and the x of each.
pub struct Series {
    /// The range's first term, and the double in its x.
    origin: (u64, f64),
    /// What x gains from one term to the next: 2^(1 − k).
    pub step: f64,
    /// What every x has beyond its double.
    pub offset: f64,
    /// The high parts of the coefficients up to `last_paired`.
    high: [f64; AREA_WIDE.len()],
    /// Their low parts, then the later coefficients whole. They take the double, and make up for the offset.
    low: [f64; AREA.len()],
    last_paired: usize,
    length: usize,
}

impl Series {
    /// For a range that starts above the fold, and ends by [`DualHeight::series_to`](crate::terms::DualHeight).
    pub fn new(terms: &Product, range: Range<u64>) -> Self {
        let shift = terms.fold.to_digits().1 + 191;
        let step = power_of_two(1 - shift);
        let (high, low) = terms.offset(range.start).scaled(-shift).to_pair();
        let last = high + (range.end - range.start) as f64 * step;
        // Round the first x so that every later one is a double too, even in a pack's spare lanes.
        let coarse = last + (2 * MAX_LANES) as f64 * step;
        let first = (high + coarse) - coarse;
        let offset = (high - first) + low;
        let mut series = Self {
            origin: (range.start, first),
            step,
            offset,
            high: [0.0; AREA_WIDE.len()],
            low: [0.0; AREA.len()],
            last_paired: 0,
            length: 1,
        };

        // With ε = ratio·x, coefficient k is (t/2π)·(4√2/3)·ratio^(k + 3/2)·H_k.
        let ratio = terms.inverse_fold.scaled(shift);
        let mut power = AREA_SCALE * terms.height.rs.cycles * ratio * ratio.sqrt();
        (series.high[0], series.low[0]) = power.to_pair();
        let (rough_ratio, mut rough_power, mut last_power) = (ratio.to_f64(), series.high[0], last * last.sqrt());
        for k in 1..AREA.len() {
            (rough_power, last_power) = (rough_power * rough_ratio, last_power * last);
            let coefficient = rough_power * AREA[k];
            let turns = (coefficient * last_power).abs();
            if turns < NEGLIGIBLE_TURNS {
                break;
            } else if turns > PAIRED_TURNS {
                power = power * ratio;
                (series.high[k], series.low[k]) = (power * AREA_WIDE[k]).to_pair();
                series.last_paired = k;
            } else {
                series.low[k] = coefficient;
            }
            series.low[k - 1] += offset * k as f64 * coefficient;
            series.length = k + 1;
        }
        series
    }

    /// The double in the x of term i. It is exact, and so is each half step from it within the range.
    #[inline(always)]
    pub fn x(&self, i: u64) -> f64 {
        self.origin.1 + (i - self.origin.0) as i64 as f64 * self.step
    }

    /// ψ = tξ − π/4 in turns, reduced to a few, and √x.
    #[inline(always)]
    pub fn phase<V: Vector>(&self, x: V) -> (V, V) {
        let root = x.add(V::splat(self.offset)).sqrt();
        // Horner's rule. Each coefficient outweighs the sum of those after it, so `sum − next` is exact.
        let mut high = V::splat(self.high[self.last_paired]);
        let mut low = x.polynomial(&self.low[self.last_paired..self.length]);
        for (&next_high, &next_low) in self.high.iter().zip(&self.low[..self.last_paired]).rev() {
            let next = V::splat(next_high);
            let sum = high.mul_add(x, next);
            low = low.mul_add(x, high.residual(x, sum.sub(next)).add(V::splat(next_low)));
            high = sum;
        }
        // (x + offset)^(3/2) = root·(x + 1.5·offset + (x − root²)/2), with no division.
        let excess = root.residual(root, x).mul_add(V::splat(-0.5), V::splat(1.5 * self.offset));
        let product = high.mul(x);
        let small = high.mul_add(excess, low.mul_add(x, high.residual(x, product)));
        let reduced = product.residual(root, product.mul(root).round().add(V::splat(0.125)));
        (small.mul_add(root, reduced), root)
    }

    /// The same ψ in wide arithmetic, for the loops' plain versions.
    #[cfg(test)]
    pub fn plain_phase(&self, x: f64) -> Turns {
        let coefficient = |k: usize| Wide::from(*self.high.get(k).unwrap_or(&0.0)) + Wide::from(self.low[k]);
        let g = (0..self.length).rev().fold(Wide::ZERO, |sum, k| sum * Wide::from(x) + coefficient(k));
        let x = Wide::from(x) + Wide::from(self.offset);
        (x.sqrt() * x * g).to_turns() - Turns::EIGHTH
    }
}
