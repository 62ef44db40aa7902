//! Sets up the seam loop for one arc at one cut.

use super::{MAX_MOMENTS, SeamRun, SeamTerms};
use crate::arithmetic::elementary::power;
use crate::arithmetic::{INVERSES, remainder};
use crate::loops::Vectors;
use crate::special::Fraction;
use crate::terms::{Cut, DualTerms, Edge, SEAM_TERMS};
use std::f64::consts::{PI, TAU};

/// The coefficients of P(u) = exp(−(½ + it)·ln(x/x₀)), less its phase up to u². `ratio` is σ/x₀.
#[inline(always)]
fn smooth_factor(t: f64, ratio: f64, memory: &mut [[f64; 2]; MAX_MOMENTS]) -> &[[f64; 2]] {
    // Each three coefficients hold one more power of the cubic. The rest add under 2e-14 of a term.
    let cubic = t * power(ratio, 3);
    let length = match cubic {
        ..4e-4 => 10,
        ..2e-3 => 13,
        ..6e-3 => 16,
        _ => MAX_MOMENTS,
    };
    // P′ = P·(−ratio/2 − i·cubic·u²)/(1 + ratio·u) gives each from the last and from the third last.
    let mut latest = [[1.0, 0.0], [0.0; 2], [0.0; 2]];
    for (coefficient, share) in memory[..length].iter_mut().zip(&INVERSES[1..]) {
        let [[re, im], before, [far_re, far_im]] = latest;
        let (near, far) = (ratio * (0.5 * share - 1.0), cubic * share);
        *coefficient = [re, im];
        latest = [[near * re + far * far_im, near * im - far * far_re], [re, im], before];
    }
    &memory[..length]
}

/// The corrections to the arc's terms about its edge at this cut.
#[inline]
pub fn corrections(vectors: Vectors, cut: &Cut, terms: &DualTerms, edge: &Edge) -> SeamTerms {
    let Fraction { p, q } = terms.fraction;
    let (ratio, mut memory) = (cut.width / cut.position as i64 as f64, [[0.0; 2]; MAX_MOMENTS]);
    let polynomial = smooth_factor(terms.height.t, ratio, &mut memory);
    // The phase at m is θ − t·ln x₀ + (m − p·x₀)·x₀/2q + arg c_m: the last two are n/8q.
    let modulus = 8 * q;
    let (m, x) = (remainder(edge.first, modulus), cut.position % modulus);
    let quadratic = modulus - terms.gauss.quadratic;
    let linear = quadratic * m % modulus;
    let value = 4 * x * ((m + (modulus - x) * p) % modulus) + terms.gauss.constant + linear * m;
    let differences = [value, 8 * x + 4 * (linear + quadratic), 8 * quadratic].map(|n| n % modulus);
    let [mut value, mut slope, curve] = differences;
    let reduced = |n: u64| if n >= modulus { n - modulus } else { n };
    let rs = &terms.height.rs;
    let base = (rs.phase - (rs.cycles * cut.logarithm).to_turns() + terms.shift).fraction();
    let unit = (modulus as i64 as f64).recip();
    let mut phases = [0.0; SEAM_TERMS];
    for phase in &mut phases {
        *phase = base + value as i64 as f64 * unit;
        (value, slope) = (reduced(value + slope), reduced(slope + curve));
    }
    let over_q = 8.0 * unit * cut.width;
    let run = SeamRun {
        curve: TAU * edge.excess * over_q * ratio,
        first_slope: PI * over_q * edge.offset,
        slope_step: TAU * over_q,
        phases,
        polynomial,
        scale: 2.0 * (over_q * ratio).sqrt(),
    };
    vectors.seam(&run)
}
