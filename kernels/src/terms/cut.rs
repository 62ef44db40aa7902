//! The cut between two neighbouring arcs.

use super::{DualHeight, DualTerms};
use crate::arithmetic::elementary::power;
use crate::arithmetic::{Turns, Wide};
use crate::special::Fraction;
use std::f64::consts::FRAC_2_SQRT_PI;

/// The indices corrected at a cut: half of them on each side of it.
pub const SEAM_TERMS: usize = 8;
/// The most coefficients of the polynomial that the loop integrates.
const MAX_MOMENTS: usize = 25;

/// The taper ½·erfc(±(x − x₀)/σ) between the arcs of two Farey neighbours.
#[derive(Clone, Copy, Debug)]
pub struct Cut {
    /// x₀ = ⌊√(t/2π · (q+q′)/(p+p′))⌋.
    pub position: u64,
    /// σ = (q+q′)/√π.
    pub width: f64,
    /// θ − t·ln x₀.
    pub(crate) phase: Turns,
    /// t/2πx₀.
    pub(crate) frequency: Wide,
    pub(crate) polynomial: [[f64; 2]; MAX_MOMENTS],
    pub(crate) length: usize,
}

impl Cut {
    /// The x₀ between two neighbours.
    pub fn position(height: &DualHeight, left: Fraction, right: Fraction) -> u64 {
        (height.rs.cycles * Wide::from(left.q + right.q)).over(left.p + right.p).floor().isqrt() as u64
    }

    /// The taper at this x₀, between two neighbours.
    pub fn new(height: &DualHeight, position: u64, left: Fraction, right: Fraction) -> Self {
        let width = (left.q + right.q) as f64 * (0.5 * FRAC_2_SQRT_PI);
        // With u = (x − x₀)/σ, P = exp(−(½ + it)·ln(x/x₀)), less its phase up to u².
        let ratio = width / position as f64;
        let cubic = height.t * power(ratio, 3);
        let length = match cubic {
            ..2e-4 => 10,
            ..2e-3 => 13,
            ..6e-3 => 16,
            _ => MAX_MOMENTS,
        };
        // P′ = P·(−ratio/2 − i·cubic·u²)/(1 + ratio·u) gives each coefficient from two before.
        let mut polynomial = [[0.0; 2]; MAX_MOMENTS];
        polynomial[0][0] = 1.0;
        for k in 1..length {
            let share = 1.0 / k as f64;
            let ([re, im], factor) = (polynomial[k - 1], ratio * (0.5 * share - 1.0));
            let [far_re, far_im] = if k >= 3 { polynomial[k - 3] } else { [0.0; 2] };
            polynomial[k] = [factor * re + cubic * share * far_im, factor * im - cubic * share * far_re];
        }
        let phase = height.rs.phase_at(Wide::from(position));
        Self { position, width, phase, frequency: height.rs.cycles.over(position), polynomial, length }
    }

    /// qt/πx₀ + 2px₀: an arc's terms on this side run up to this m.
    pub(crate) fn edge(&self, Fraction { p, q }: Fraction) -> Wide {
        self.frequency * Wide::from(2 * q) + Wide::from(u128::from(2 * p) * u128::from(self.position))
    }

    /// The number of the arc's terms on this side, and the m of the first term that the seam corrects.
    pub(crate) fn seam_start(&self, terms: &DualTerms, edge: Wide) -> (u64, u128) {
        let count = terms.count_through(edge.floor() as u128);
        (count, terms.origin + 2 * u128::from(count) - SEAM_TERMS as u128)
    }
}
