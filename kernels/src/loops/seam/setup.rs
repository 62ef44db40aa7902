//! Sets up the seam loop for one arc at one cut.

use super::SeamRun;
use crate::arithmetic::Wide;
use crate::loops::Vectors;
use crate::special::Fraction;
use crate::terms::{Cut, DualTerms, SEAM_TERMS};
use std::f64::consts::{PI, TAU};

/// The corrections to the arc's terms from m = `first` on. `edge` is the cut's [`Cut::edge`] for this arc.
#[inline]
pub fn corrections(vectors: Vectors, cut: &Cut, terms: &DualTerms, edge: Wide, first: u128) -> [f64; SEAM_TERMS] {
    let Fraction { p, q } = terms.fraction;
    // The phase at m is θ − t·ln x₀ + (m − p·x₀)·x₀/2q + arg c_m: the last two are n/8q.
    let modulus = 8 * q;
    let (m, x) = ((first % u128::from(modulus)) as u64, cut.position % modulus);
    let quadratic = modulus - terms.gauss.quadratic;
    let linear = quadratic * m % modulus;
    let value = 4 * x * ((m + (modulus - x) * (p % modulus)) % modulus) + terms.gauss.constant + linear * m;
    let differences = [value, 8 * x + 4 * (linear + quadratic), 8 * quadratic].map(|n| n % modulus);
    let [mut value, mut slope, curve] = differences;
    let reduced = |n: u64| if n >= modulus { n - modulus } else { n };
    let (base, unit) = ((cut.phase + terms.shift).fraction(), 1.0 / modulus as f64);
    let mut phases = [0.0; SEAM_TERMS];
    for phase in &mut phases {
        *phase = base + value as f64 * unit;
        (value, slope) = (reduced(value + slope), reduced(slope + curve));
    }
    let excess = cut.frequency * Wide::from(q) - Wide::from(u128::from(p) * u128::from(cut.position));
    let unit_slope = PI * cut.width / q as f64;
    let run = SeamRun {
        curve: TAU * excess.to_f64() / (q as f64 * cut.position as f64) * cut.width * cut.width,
        first_slope: (Wide::from(first) - edge).to_f64() * unit_slope,
        slope_step: 2.0 * unit_slope,
        phases,
        polynomial: &cut.polynomial[..cut.length],
        scale: 2.0 * cut.width / (q as f64 * cut.position as f64).sqrt(),
    };
    vectors.seam(&run)
}
