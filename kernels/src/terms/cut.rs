//! The cut between two neighbouring arcs.
//!
//! A cut is set up twice for each arc, so it avoids wide numbers. What it needs of t/2π are small
//! differences of large numbers, and integers that wrap at 2^128 give those exactly.

use super::{DualHeight, DualTerms};
use crate::arithmetic::{Wide, power_of_two};
use crate::special::Fraction;
use std::f64::consts::FRAC_2_SQRT_PI;

/// The indices corrected at a cut: half of them on each side of it.
pub const SEAM_TERMS: usize = 8;

/// The taper ½·erfc(±(x − x₀)/σ) between the arcs of two Farey neighbours.
#[derive(Clone, Copy, Debug)]
pub struct Cut {
    /// x₀ = ⌊√(t/2π · (q+q′)/(p+p′))⌋.
    pub position: u64,
    /// σ = (q+q′)/√π.
    pub width: f64,
    /// ln x₀.
    pub logarithm: Wide,
}

/// Where one arc's terms end at a cut: at the *edge* m = qt/πx₀ + 2px₀.
pub struct Edge {
    /// The number of the arc's terms on this side.
    pub count: u64,
    /// The m of the first term that the seam corrects.
    pub first: u128,
    /// That m less the edge.
    pub offset: f64,
    /// qt/2πx₀ − px₀, which is 0 at the arc's centre.
    pub excess: f64,
}

/// A double near this, without the call that `as` would make.
#[inline(always)]
fn rough(number: i128) -> f64 {
    let low = number as i64;
    (number.wrapping_sub(low.into()) >> 64) as i64 as f64 * power_of_two(64) + low as f64
}

/// qt/2π − px², which must be below 2^126 in size: its floor, and the rest in units of 2^-64.
#[inline(always)]
fn residual(height: &DualHeight, Fraction { p, q }: Fraction, x: u64) -> (i128, u64) {
    let (whole, fraction) = height.fixed_cycles;
    let fraction = u128::from(fraction) * u128::from(q);
    let square = u128::from(x).pow(2).wrapping_mul(p.into());
    (whole.wrapping_mul(q.into()).wrapping_add(fraction >> 64).wrapping_sub(square) as i128, fraction as u64)
}

impl Cut {
    /// The x₀ between two neighbours.
    #[inline]
    pub fn position(height: &DualHeight, left: Fraction, right: Fraction) -> u64 {
        let mediant = Fraction { p: left.p + right.p, q: left.q + right.q };
        let [p, q] = [mediant.p, mediant.q].map(|number| number as i64 as f64);
        let root = (height.rs.cycles_pair.0 * q / p).sqrt();
        let (mut x, residual) = (root as i64 as u64, |x: u64| residual(height, mediant, x).0);
        // Where a double is too coarse for x₀, one step of Newton's method comes within 1 of it.
        if root > power_of_two(50) {
            x = x.wrapping_add_signed((rough(residual(x)) / (2.0 * p * root)) as i64);
        }
        while residual(x) < 0 {
            x -= 1;
        }
        while residual(x + 1) >= 0 {
            x += 1;
        }
        x
    }

    /// The cut between two neighbours, placed for this height. It also serves the heights near that.
    #[inline]
    pub fn new(height: &DualHeight, left: Fraction, right: Fraction) -> Self {
        let (position, width) = (Self::position(height, left, right), (left.q + right.q) as i64 as f64);
        Self { position, width: width * (0.5 * FRAC_2_SQRT_PI), logarithm: Wide::from(position).ln() }
    }

    #[inline]
    pub(crate) fn edge(&self, terms: &DualTerms) -> Edge {
        // The edge is 4px₀ plus twice the excess. Doubles give that quotient's whole part, near enough.
        let ((whole, fraction), inverse) =
            (residual(terms.height, terms.fraction, self.position), (self.position as i64 as f64).recip());
        let fraction = (fraction >> 1) as i64 as f64 * power_of_two(-63);
        let excess = (rough(whole) + fraction) * inverse;
        let quotient = (2.0 * excess) as i64;
        let rest = (rough(2 * whole - i128::from(quotient) * i128::from(self.position)) + 2.0 * fraction) * inverse;
        let near = (u128::from(4 * terms.fraction.p) * u128::from(self.position)).wrapping_add_signed(quotient.into());
        let floor = rest as i64 - i64::from(rest < rest as i64 as f64);
        let count = terms.count_through(near.wrapping_add_signed(floor.into()));
        let first = terms.origin + 2 * u128::from(count) - SEAM_TERMS as u128;
        Edge { count, first, offset: first.wrapping_sub(near) as i64 as f64 - rest, excess }
    }
}
