//! The cut between two neighbouring arcs, and its corrections to each of them.

use crate::dual::{DualHeight, DualTerms};
use crate::gauss::Fraction;
use crate::loops::seam::{SEAM_TERMS, SeamRun};
use crate::precise::{Turns, Wide};
use crate::{Kernels, reference};
use std::f64::consts::{FRAC_2_SQRT_PI, PI, TAU};

/// The most coefficients of the polynomial that the loop integrates.
const MAX_MOMENTS: usize = 25;

/// The window ½·erfc(±(x − x₀)/σ) between the arcs of two Farey neighbours.
#[derive(Clone, Copy, Debug)]
pub struct Cut {
    /// x₀ = ⌊√(t/2π · (q+q′)/(p+p′))⌋.
    pub position: u64,
    /// σ = (q+q′)/√π.
    pub width: f64,
    /// θ − t·ln x₀.
    phase: Turns,
    /// t/2πx₀.
    frequency: Wide,
    polynomial: [[f64; 2]; MAX_MOMENTS],
    length: usize,
}

impl Cut {
    /// The x₀ between two neighbours.
    pub fn position(height: &DualHeight, left: Fraction, right: Fraction) -> u64 {
        (height.rs.cycles * Wide::from(left.q + right.q)).over(left.p + right.p).floor().isqrt() as u64
    }

    /// The window at this x₀, between two neighbours.
    pub fn new(height: &DualHeight, position: u64, left: Fraction, right: Fraction) -> Self {
        let width = (left.q + right.q) as f64 * (0.5 * FRAC_2_SQRT_PI);
        // With u = (x − x₀)/σ, P = exp(−(½ + it)·ln(x/x₀)), less its phase up to u².
        let ratio = width / position as f64;
        let cubic = height.t * ratio.powi(3);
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
    fn edge(&self, Fraction { p, q }: Fraction) -> Wide {
        self.frequency * Wide::from(2 * q) + Wide::from(u128::from(2 * p) * u128::from(self.position))
    }

    /// The number of the arc's terms on this side, and the corrections to the four terms before
    /// that end and the four after.
    pub fn corrections(&self, kernels: Kernels, terms: &DualTerms) -> (u64, [f64; SEAM_TERMS]) {
        let Fraction { p, q } = terms.fraction;
        let edge = self.edge(terms.fraction);
        let count = terms.count_through(edge.floor() as u128);
        let first = terms.origin + 2 * u128::from(count) - SEAM_TERMS as u128;
        let Some(vectors) = kernels.vectors else {
            return (count, reference::seam(terms, self, first));
        };
        // The phase at m is θ − t·ln x₀ + (m − p·x₀)·x₀/2q + arg c_m: the last two are n/8q.
        let modulus = 8 * q;
        let (m, x) = ((first % u128::from(modulus)) as u64, self.position % modulus);
        let quadratic = modulus - terms.gauss.quadratic;
        let linear = quadratic * m % modulus;
        let value = 4 * x * ((m + (modulus - x) * (p % modulus)) % modulus) + terms.gauss.constant + linear * m;
        let differences = [value, 8 * x + 4 * (linear + quadratic), 8 * quadratic].map(|n| n % modulus);
        let [mut value, mut slope, curve] = differences;
        let reduced = |n: u64| if n >= modulus { n - modulus } else { n };
        let (base, unit) = ((self.phase + terms.shift).fraction(), 1.0 / modulus as f64);
        let mut phases = [0.0; SEAM_TERMS];
        for phase in &mut phases {
            *phase = base + value as f64 * unit;
            (value, slope) = (reduced(value + slope), reduced(slope + curve));
        }
        let excess = self.frequency * Wide::from(q) - Wide::from(u128::from(p) * u128::from(self.position));
        let unit_slope = PI * self.width / q as f64;
        let run = SeamRun {
            curve: TAU * excess.to_f64() / (q as f64 * self.position as f64) * self.width * self.width,
            first_slope: (Wide::from(first) - edge).to_f64() * unit_slope,
            slope_step: 2.0 * unit_slope,
            phases,
            polynomial: &self.polynomial[..self.length],
            scale: 2.0 * self.width / (q as f64 * self.position as f64).sqrt(),
        };
        (count, vectors.seam(&run))
    }
}
